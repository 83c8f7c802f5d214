#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/analysis/vibrations.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/structure/solution.hpp>
#include <vector>

// What pictures and files show of vibrations.

namespace curvebeam::detail {

/// The state that they are all about.
template <Scalar T, Geometry G>
const Solution<T, G>& common_state(const std::vector<Vibration<T, G>>& modes) {
  if (modes.empty()) refuse({"there are no modes to show; give at least one"});
  const auto& solution = Access::inside(modes[0].shape).solution;
  for (const Vibration<T, G>& mode : modes) {
    if (Access::inside(mode.shape).solution != solution)
      refuse({"the modes are about different states; show those of one state at a time"});
  }
  return *solution;
}

template <Scalar T, Geometry G>
struct ModePoint {
  Place<T> place;
  T fraction;
  Screw<T, G> move;                        ///< of the state
  PointIn<T, G> position;                  ///< in the state
  List<std::array<Screw<T, G>, 2>> modes;  ///< the shape and the quadrature of each
};

/// Close enough to follow the shortest waves.
template <Scalar T, Geometry G>
List<ModePoint<T, G>> mode_points(const std::vector<Vibration<T, G>>& modes, std::size_t member) {
  const Solution<T, G>& solution = *Access::inside(modes[0].shape).solution;
  const auto field = [](const Mode<T, G>& mode) { return Access::inside(mode).field.get(); };
  const List<Step<T>> steps = field(modes.back().shape)->steps(member);
  // A member that fills the page needs more points than one of a lattice.
  const int parts = solution.model->skeleton.drawn > 30 || steps.size() > 200 ? 4 : 16;
  List<Place<T>> places{steps[0].from};
  for (const Step<T>& step : steps) {
    for (int i = 1; i <= parts; ++i)
      places.push_back(i == parts ? step.to : within<T>(step, T(i) / T(parts)));
  }
  const Centreline<T, G> line = solution.member(member).centreline();
  const Field<T, G> nodes =
      solution.model->is_at_rest ? Field<T, G>(places.size()) : solution.nodes_at(member, places);
  List<ModePoint<T, G>> points;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Screw<T, G>& move = nodes[i].displacement;
    ModePoint<T, G>& point = points.push_back(
        {places[i], line.fraction(places[i]), move, line.position(places[i]) + move.linear, {}});
    for (const Vibration<T, G>& mode : modes)
      point.modes.push_back({field(mode.shape)->at(member, places[i]),
                             field(mode.quadrature)->at(member, places[i])});
  }
  return points;
}

}  // namespace curvebeam::detail
