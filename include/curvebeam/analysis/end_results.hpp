#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/analysis/solution.hpp>
#include <curvebeam/core/force.hpp>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <memory>

// Results at one end, as `State` describes them.

namespace curvebeam::detail {

template <Scalar T>
Force<T> reaction_at(const Solution<T>& solution, std::size_t end) {
  const auto& model = solution.model;

  const auto& ends = model->freedoms.ends;
  const auto& own = ends[end];
  Triple<T> lacking;
  Triple<T> sprung;
  const auto add = [&](Triple<T>& sum, std::size_t other, const Triple<T>& force) {
    if (ends[other].joint == own.joint) sum.xy = sum.xy + force.xy;
    if (ends[other].hub == own.hub) sum.turn += force.turn;
  };
  for (std::size_t e = own.joint;; e = ends[e].next) {
    add(lacking, e, T(e % 2 == 0 ? 1 : -1) * solution.field[solution.node_of(e)].force);
    if (ends[e].next == 0) break;
  }
  solution.for_each_response(
      [&](const Link& link) {
        return ends[link[0]].joint == own.joint || ends[link[1]].joint == own.joint;
      },
      [&](const Link& link, const NodalResponse<T>& response) {
        for (std::size_t i = 0; i < 2; ++i) {
          add(lacking, link[i], T(-1) * response.forces[i]);
          if (response.is_support) add(sprung, link[i], response.forces[i]);
        }
      });
  const Triple<T> total = lacking - model->freedoms.free_part(end, lacking) + sprung;
  return {total.xy.x, total.xy.y, total.turn};
}

/// The structure's equations, factored at a state.
template <Scalar T>
struct FactoredState {
  Configuration<T> state;
  std::unique_ptr<PlaneAssembly<T>> assembly;

  explicit FactoredState(const Solution<T>& solution)
      : state(solution.point(solution.stage).state),
        assembly(assemble(*solution.model, solution.stage, &state, solution.scales)) {
    const Status status =
        assembly->linearise(state, solution.load, {solution.model->tolerance}).status;
    if (status != Status::ok) throw Error(assembly->explain(status));
  }

  [[nodiscard]] Increment<T> no_loads() const {
    return Increment<T>(state.coordinates.size(), T(0));
  }
  [[nodiscard]] std::size_t entry(std::size_t end, std::size_t dof) const {
    return assembly->index_of(state, plane_node_size * end + dof);
  }
};

template <Scalar T>
T stiffness_at(const Solution<T>& solution, std::size_t end, Dof dof) {
  const Model<T>& model = *solution.model;
  const auto& ends = model.freedoms.ends;
  const Triple<T> unit = unit_triple<T>(dof);
  if (dof == Dof::rotation && !model.skeleton.bends(ends[end].hub))
    refuse({model.skeleton.name(end), " is pin-ended, and its joint has no rotation to resist"});
  const bool held = magnitude(dot(unit, model.freedoms.free_part(end, unit))) < epsilon<T>();
  EndValues<T, plane_dofs> imposed(held ? ends.size() : 0, entries_of(Triple<T>{}));
  const auto group = dof == Dof::rotation ? &EndFreedom<T>::hub : &EndFreedom<T>::joint;
  for (std::size_t e = 0; e < imposed.size(); ++e) {
    if (ends[e].*group == ends[end].*group) imposed[e] = entries_of(unit);
  }
  const FactoredState<T> tangent(solution);
  Increment<T> x = tangent.no_loads();
  const std::size_t entry = tangent.entry(end, static_cast<std::size_t>(dof));
  x[entry] = T(held ? 0 : 1);
  const T work = tangent.assembly->probe(x, imposed);
  const double flexibility = dof == Dof::rotation ? 1 / model.size : model.size;
  if (!held && model.rigid_parts &&
      magnitude(x[entry]) * solution.scales.force <=
          tuning::least_answer * epsilon<T>() * flexibility)
    refuse({model.skeleton.name(end),
            " is held in that direction by rigid members, so its stiffness is infinite"});
  return work / (x[entry] * x[entry]);
}

template <Scalar T>
std::array<std::array<T, 3>, 3> compliance_at(const Solution<T>& solution, std::size_t end) {
  const FactoredState<T> tangent(solution);
  std::array<std::array<T, 3>, 3> compliance;
  for (std::size_t j = 0; j < plane_dofs; ++j) {
    Increment<T> x = tangent.no_loads();
    x[tangent.entry(end, j)] = T(1);
    tangent.assembly->solve(x, T(0), T(0));
    for (std::size_t i = 0; i < plane_dofs; ++i) compliance[i][j] = x[tangent.entry(end, i)];
  }
  return compliance;
}

}  // namespace curvebeam::detail
