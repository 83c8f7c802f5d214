#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/beam/beam_group.hpp>
#include <curvebeam/element/mesh/first_mesh.hpp>
#include <curvebeam/element/nodal/nodal_group.hpp>
#include <curvebeam/linalg/default_solvers.hpp>
#include <curvebeam/linalg/solver_choice.hpp>
#include <curvebeam/structure/assembly/assembly.hpp>
#include <curvebeam/structure/model.hpp>
#include <memory>
#include <utility>

// From a model to its groups of elements.

namespace curvebeam::detail {

template <Scalar T, Geometry G = Plane>
using ModelAssembly = Assembly<T, Freedoms<T, G>>;

/// The beams are the first group.
template <Scalar T>
std::shared_ptr<const Mesh<T>> beam_mesh(const Configuration<T>& state) {
  return std::static_pointer_cast<const Mesh<T>>(Layout::of(state).meshes[0]);
}

template <Scalar T, Geometry G>
GroupSetting setting_of(const Model<T, G>& model, Stage stage) {
  return {stage,           model.size,        1 / (model.length * model.size * model.size),
          model.symmetric, model.may_drift(), model.freedoms.ends.size()};
}

template <Scalar T, Geometry G>
List<std::unique_ptr<ElementGroup<T, G::dofs>>> groups_beside_beams(const Model<T, G>& model,
                                                                    Stage stage,
                                                                    const Configuration<T>* start) {
  const GroupSetting setting = setting_of(model, stage);
  List<std::unique_ptr<ElementGroup<T, G::dofs>>> groups;
  for (const Parts<T, G>* parts : model.parts()) groups.push_back(parts->group(setting));
  for (const auto& elements : model.nodal_elements) {
    groups.push_back(make_as<ElementGroup<T, G::dofs>, NodalGroup<T, G>>(*elements, setting));
  }
  for (std::size_t g = 0; start && g < groups.size(); ++g)
    groups[g]->use(Layout::of(*start).meshes[g + 1]);
  return groups;
}

/// For the nodes of `start`, or for the first mesh if there is none.
template <Scalar T, Geometry G>
std::unique_ptr<ModelAssembly<T, G>> assemble(const Model<T, G>& model, Stage stage,
                                              const Configuration<T>* start, const Scales& scales,
                                              const SparseSolver<Real<T>>& chosen = {}) {
  typename ModelAssembly<T, G>::Groups groups;
  groups.push_back(make_as<ElementGroup<T, G::dofs>, BeamGroup<T, G>>(
      model.beams,
      start ? beam_mesh(*start) : std::make_shared<const Mesh<T>>(first_mesh<T, G>(model.beams)),
      setting_of(model, stage)));
  for (auto& group : groups_beside_beams(model, stage, start)) groups.push_back(std::move(group));

  Units units = units_of<G>(model.size);
  units.tolerance = model.tolerance;
  units.noise = march_noise * model.coarsest;
  units.imperfection = model.imperfection;
  units.conservative = model.conservative;
  if (model.may_be_slack || model.rigid_parts || model.pivots || model.axial_parts ||
      model.contacts)
    units.patience = tuning::linkage_patience(model.skeleton.drawn);
  if (model.collocated) units.hidden_iterations = tuning::yielding_iterations;
  units.may_kink = model.has_potentials;
  for (const Beam<T, G>& piece : model.skeleton.pieces)
    units.may_kink |= piece.bar && piece.bar->may_kink;
  units.is_one_sided = model.contacts && model.collocated;
  if (units.is_one_sided) units.hidden_iterations = tuning::touching_iterations;
  // The tangent of a slip is unsymmetric.
  auto solvers = model.symmetric && !model.has_friction ? symmetric_solvers<Real<T>>()
                                                        : model.unsymmetric_solvers;
  if (Access::inside(chosen)) solvers.working = Access::inside(chosen);
  return std::make_unique<ModelAssembly<T, G>>(
      model.freedoms, std::move(groups),
      typename ModelAssembly<T, G>::Setup{stage, units, model.size, solvers, scales,
                                          start ? start->layout : 0,
                                          model.axial_parts || !model.fading.empty()});
}

}  // namespace curvebeam::detail
