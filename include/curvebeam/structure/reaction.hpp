#pragma once

#include <cstddef>
#include <curvebeam/structure/solution.hpp>

namespace curvebeam::detail {

/// What is put on a joint from outside.
template <Scalar T, Geometry G>
struct Reaction {
  Screw<T, G> of_supports;
  Screw<T, G> of_elements;  ///< springs to the ground, forks, and supports that are fading
};

template <Scalar T, Geometry G>
Reaction<T, G> reaction_at(const Solution<T, G>& solution, std::size_t end) {
  const auto& model = solution.model;

  const auto& ends = model->freedoms.ends;
  const auto& own = ends[end];
  Screw<T, G> lacking;
  Screw<T, G> sprung;
  const auto add = [&](Screw<T, G>& sum, std::size_t other, const Screw<T, G>& force) {
    if (ends[other].joint == own.joint) sum.linear = sum.linear + force.linear;
    if (ends[other].hub == own.hub) sum.turn = sum.turn + force.turn;
  };
  for (std::size_t e = own.joint;; e = ends[e].next) {
    add(lacking, e, T(e % 2 == 0 ? 1 : -1) * solution.field[solution.node_of(e)].force);
    if (model->is_track(e / 2)) add(lacking, e, T(-1) * model->contacts->push_on(solution, e));
    if (ends[e].next == 0) break;
  }
  solution.for_each_response(
      [&](const Link& link) {
        return ends[link[0]].joint == own.joint || ends[link[1]].joint == own.joint;
      },
      [&](const Link& link, const NodalResponse<T, G>& response) {
        for (std::size_t i = 0; i < 2; ++i) {
          add(lacking, link[i], T(-1) * response.forces[i]);
          if (response.is_support) add(sprung, link[i], response.forces[i]);
        }
      });
  return {lacking - model->freedoms.free_part(end, lacking), sprung};
}

}  // namespace curvebeam::detail
