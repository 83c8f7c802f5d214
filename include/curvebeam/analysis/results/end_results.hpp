#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/analysis/results/places.hpp>
#include <curvebeam/core/force.hpp>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <curvebeam/structure/reaction.hpp>
#include <memory>

// Results at one end, as `State` describes them.

namespace curvebeam::detail {

/// The structure's equations, factored at a state.
template <Scalar T, Geometry G = Plane>
struct FactoredState {
  Configuration<T> state;
  std::unique_ptr<ModelAssembly<T, G>> assembly;

  explicit FactoredState(const Solution<T, G>& solution)
      : state(solution.point(solution.stage).state),
        assembly(assemble(*solution.model, solution.stage, &state, solution.scales)) {
    if (auto* const contacts = assembly->one_sided()) contacts->hold();
    const Status status =
        assembly->linearise(state, solution.load, {solution.model->tolerance}).status;
    if (status != Status::ok) throw Error(assembly->explain(status));
  }

  [[nodiscard]] Increment<T> no_loads() const {
    return Increment<T>(state.coordinates.size(), T(0));
  }
  [[nodiscard]] std::size_t entry(std::size_t end, std::size_t dof) const {
    return assembly->index_of(state, node_size<G> * end + dof);
  }
};

template <Scalar T, Geometry G>
T stiffness_at(const Solution<T, G>& solution, std::size_t end, std::size_t dof) {
  const bool turns = dof >= G::axes;
  if (turns && !is_plane<G>)
    refuse({"in space an end turns in three ways; read them from compliance"});
  const Model<T, G>& model = *solution.model;
  const auto& ends = model.freedoms.ends;
  const Screw<T, G> unit = Screw<T, G>::unit(dof);
  if (turns && !model.skeleton.bends(ends[end].hub))
    refuse({model.skeleton.name(end), " is pin-ended, and its joint has no rotation to resist"});
  const bool held = magnitude(dot(unit, model.freedoms.free_part(end, unit))) < epsilon<T>();
  EndValues<T, G::dofs> imposed(held ? ends.size() : 0, entries_of(Screw<T, G>{}));
  const auto group = turns ? &EndFreedom<T, G>::hub : &EndFreedom<T, G>::joint;
  for (std::size_t e = 0; e < imposed.size(); ++e) {
    if (ends[e].*group == ends[end].*group) imposed[e] = entries_of(unit);
  }
  const FactoredState<T, G> tangent(solution);
  Increment<T> x = tangent.no_loads();
  const std::size_t entry = tangent.entry(end, dof);
  x[entry] = T(held ? 0 : 1);
  const T work = tangent.assembly->probe(x, imposed);
  const double flexibility = turns ? 1 / model.size : model.size;
  if (!held && model.rigid_parts &&
      magnitude(x[entry]) * solution.scales.force <=
          tuning::least_answer * epsilon<T>() * flexibility)
    refuse({model.skeleton.name(end),
            " is held in that direction by rigid members, so its stiffness is infinite"});
  return work / (x[entry] * x[entry]);
}

template <Scalar T, Geometry G>
std::array<std::array<T, G::dofs>, G::dofs> compliance_at(const Solution<T, G>& solution,
                                                          std::size_t end) {
  const FactoredState<T, G> tangent(solution);
  std::array<std::array<T, G::dofs>, G::dofs> compliance;
  for (std::size_t j = 0; j < G::dofs; ++j) {
    Increment<T> x = tangent.no_loads();
    x[tangent.entry(end, j)] = T(1);
    tangent.assembly->probe(x, {});
    for (std::size_t i = 0; i < G::dofs; ++i) compliance[i][j] = x[tangent.entry(end, i)];
  }
  return compliance;
}

}  // namespace curvebeam::detail
