#pragma once

#include <cstdint>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/beam/beam_group.hpp>
#include <curvebeam/element/mesh/first_mesh.hpp>
#include <curvebeam/element/nodal/nodal_group.hpp>
#include <curvebeam/linalg/sparse_solver.hpp>
#include <curvebeam/structure/assembly/assembly.hpp>
#include <curvebeam/structure/model.hpp>
#include <memory>
#include <utility>

// From a plane model to its groups of elements.

namespace curvebeam::detail {

template <Scalar T>
using PlaneAssembly = Assembly<T, Freedoms<T>>;

/// The beams are the first group.
template <Scalar T>
std::shared_ptr<const Mesh<T>> beam_mesh(const Configuration<T>& state) {
  return std::static_pointer_cast<const Mesh<T>>(Layout::of(state).meshes[0]);
}

/// For the nodes of `start`, or for the first mesh if there is none.
template <Scalar T>
std::unique_ptr<PlaneAssembly<T>> assemble(const Model<T>& model, Stage stage,
                                           const Configuration<T>* start, const Scales& scales,
                                           const SparseSolver<Real<T>>& chosen = {}) {
  const GroupSetting setting{stage, model.size, 1 / (model.length * model.size * model.size)};
  typename PlaneAssembly<T>::Groups groups;
  groups.push_back(make_as<ElementGroup<T, plane_dofs>, BeamGroup<T>>(
      model.beams,
      start ? beam_mesh(*start) : std::make_shared<const Mesh<T>>(first_mesh<T>(model.beams)),
      setting, model.symmetric));
  for (const auto& parts : {model.rigid_parts, model.axial_parts, model.gauge}) {
    if (!parts) continue;
    groups.push_back(parts->group(setting));
    if (start) groups.back()->use(Layout::of(*start).meshes[groups.size() - 1]);
  }
  for (const auto& elements : model.nodal_elements) {
    groups.push_back(
        make_as<ElementGroup<T, plane_dofs>, NodalGroup<T>>(*elements, stage, model.size));
  }

  Units units = plane_units(model.size);
  units.tolerance = model.tolerance;
  units.noise = march_noise * model.coarsest;
  units.imperfection = model.imperfection;
  units.conservative = model.conservative;
  if (model.may_be_slack || model.rigid_parts || model.axial_parts)
    units.patience = tuning::linkage_patience(model.skeleton.drawn);
  auto solvers = model.symmetric ? symmetric_solvers<Real<T>>() : model.unsymmetric_solvers;
  if (Access::inside(chosen)) solvers.working = Access::inside(chosen);
  return std::make_unique<PlaneAssembly<T>>(
      model.freedoms, std::move(groups),
      typename PlaneAssembly<T>::Setup{stage, units, model.size, solvers, scales,
                                       start ? start->layout : 0, model.axial_parts != nullptr});
}

}  // namespace curvebeam::detail
