#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <limits>
#include <support/random_run.hpp>
#include <vector>

// A slightly imperfect frame has no forks, so it finds any stable way on without branching.

namespace support {

/// Uneven, so that no low mode is level at all of them.
inline constexpr std::array<double, 3> lean_fractions{0.17, 0.43, 0.79};

/// For each member, at each of `lean_fractions`: which way, and how much, to turn it.
using Lean = std::vector<std::array<double, lean_fractions.size()>>;

/// The rotations in a state, scaled to a greatest of 1.
inline Lean lean_of(const BuiltFrame& built, const cb::State<>& state) {
  Lean lean(built.frame.members.size());
  double largest = std::numeric_limits<double>::min();
  for (std::size_t i = 0; i < lean.size(); ++i) {
    for (std::size_t k = 0; k < lean_fractions.size(); ++k) {
      lean[i][k] = built.move_at(state, i, lean_fractions[k]).rotation;
      largest = std::max(largest, std::abs(lean[i][k]));
    }
  }
  for (auto& member : lean) {
    for (double& turn : member) turn /= largest;
  }
  return lean;
}

/// The moment that turns the frame's softest member by about a radian.
inline double softest_moment(const RandomFrame& frame) {
  double softest = std::numeric_limits<double>::infinity();
  for (const RandomMember& m : frame.members) {
    const double depth = m.depth_at(lean_fractions.back());
    double flexibility = std::pow(depth, m.profile.conical ? -4 : -3);
    for (const Notch& notch : m.profile.notches)
      flexibility += 2 * notch.half_width / std::pow(notch.depth, 3);
    softest = std::min(softest, m.bending / m.length / flexibility);
  }
  return softest;
}

/// The frame as drawn, under small constant moments.
inline BuiltFrame imperfect_copy(const RandomFrame& frame, const Lean& lean) {
  constexpr double radians = 1e-6;
  BuiltFrame copy(frame, Variant::as_drawn);
  Case& model = copy.model;
  const double size = radians * softest_moment(frame);
  for (std::size_t i = 0; i < lean.size(); ++i) {
    for (std::size_t k = 0; k < lean_fractions.size(); ++k) {
      model.structure.point_load(model.members[i], lean_fractions[k],
                                 model.restated({.moment = size * lean[i][k]}),
                                 cb::Loading::constant);
    }
  }
  return copy;
}

/// Whether an imperfect copy comes the same way as a run that ends at a fork, and passes it. It is
/// no test of a limit point, which may owe itself to an imperfection that ours would undo.
inline bool has_way_on(const BuiltFrame& built, const Run& run) {
  constexpr double well_past = 1.01;
  constexpr double just_short = 0.95;
  constexpr double same_way = 0.01;
  const double limit = run.answer.load_factor;
  // The copy leans the way that the run has buckled, with enough noise to stir every other mode.
  const double noise = run.buckled() ? 0.1 : 1;
  const double last_fork = run.buckled() ? run.end().branch_points().back() : 0;
  const double before = std::max(just_short * limit, (last_fork + limit) / 2);
  Lean lean(built.frame.members.size());
  if (run.buckled()) lean = lean_of(built, state_on(built, run, before));
  Dice dice(0);
  for (auto& member : lean) {
    for (double& turn : member) turn += noise * dice.between(-1, 1);
  }
  const BuiltFrame copy = imperfect_copy(built.frame, lean);
  const Run imperfect = solve_frame(copy, well_past * limit);
  if (imperfect.answer.verdict != Verdict::solved) return false;
  return !run.buckled() || distance(moves_of(built, state_on(built, run, before)),
                                    moves_of(copy, state_on(copy, imperfect, before))) < same_way;
}

}  // namespace support
