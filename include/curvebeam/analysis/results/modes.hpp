#pragma once

#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/queries.hpp>
#include <curvebeam/analysis/results/read.hpp>
#include <memory>

// The shapes of modes.

namespace curvebeam::detail {

/// The factor that gives a mode a largest rotation of about 1, and makes its largest translation
/// positive. `length` is the model's size.
template <Geometry G, Scalar T>
double mode_factor(const Increment<T>& mode, double length) {
  constexpr double lever = 1e-3;    // so that rotations decide only if no node moves
  constexpr double margin = 1.001;  // keeps rounding from choosing between two equal humps
  double largest = 0;
  for (std::size_t node = 0; node < mode.size(); node += node_size<G>) {
    for (std::size_t i = 0; i < G::dofs; ++i) {
      const double value = to_double(mode[node + i]) * (i < G::axes ? 1 : lever * length);
      if (std::abs(value) > margin * std::abs(largest)) largest = value;
    }
  }
  return std::copysign(1 / sizes_of(units_of<G>(length), mode).motion, largest);
}

/// One of the modes of a critical state.
template <Scalar T, Geometry G>
ModeSource<T, G> critical_mode(const std::shared_ptr<const Solution<T, G>>& solution,
                               std::size_t index) {
  return {
      solution, nullptr, index,
      static_cast<T>(mode_factor<G>(solution->singularity->modes[index], solution->model->size))};
}

/// A central difference along such a mode. In space, its rotation is a spin.
template <Scalar T, Geometry G, class Move>
Screw<T, G> rate_along(const ModeSource<T, G>& mode, const Move& move) {
  const auto nudge = static_cast<T>(std::cbrt(epsilon<T>()));
  Solution<T, G> nudged = *mode.solution;
  const auto at_nudge = [&](const T& amount) {
    Increment<T> entries = entries_of(mode.solution->field);
    add_to(entries, T(amount * mode.factor), mode.solution->singularity->modes[mode.index]);
    nudged.field = field_of<G>(entries);
    return move(nudged);
  };
  const Screw<T, G> ahead = at_nudge(nudge);
  const Screw<T, G> behind = at_nudge(-nudge);
  return T(1 / (2 * nudge)) *
         Screw<T, G>{ahead.linear - behind.linear, after(G{}, ahead.turn, T(-1) * behind.turn)};
}

template <Scalar T, Geometry G>
DisplacementIn<T, G> Query<T, G>::displacement(const ModeSource<T, G>& mode, const End& end) {
  const Solution<T, G>& solution = *mode.solution;
  const std::size_t index = solution.model->end_of(end);
  if (mode.field) return as_displacement(mode.field->at_end(index));
  const Increment<T>& shape = solution.singularity->modes[mode.index];
  Screw<T, G> move =
      mode.factor * node_at<T, G>(&shape[node_size<G> * solution.node_of(index)]).displacement;
  if (!solution.model->skeleton.bends(index) || !is_plane<G>) {
    move.turn = rate_along(mode, [&](Solved nudged) { return nudged.own_move_of(index); }).turn;
  }
  return as_displacement(move);
}

template <Scalar T, Geometry G>
DisplacementIn<T, G> Query<T, G>::displacement(const ModeSource<T, G>& mode, const Member& member,
                                               const T& fraction) {
  require_fraction(fraction, "the position along the member");
  const std::size_t index = index_of(member, mode.solution->model->serials);
  const Place<T> place = mode.solution->member(index).centreline().place_at(fraction);
  if (mode.field) return as_displacement(mode.field->at(index, place));
  return as_displacement(rate_along(
      mode, [&](Solved nudged) { return nudged.nodes_at(index, {place})[0].displacement; }));
}

}  // namespace curvebeam::detail
