#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/element/field/force_field.hpp>
#include <optional>

// Where a field in the plane starts to push, or jumps.

namespace curvebeam::detail {

/// Whether a load along a beam decides if it presses its ground.
template <Scalar T>
bool is_loaded_across(const Beam<T>& beam, const Point<T>& tangent) {
  const auto crosses = [&](const LoadValues<T>& q) {
    const Point<T> force{q.x, q.y};
    return q.pressure != 0 ||
           magnitude(cross(tangent, force)) > beam.bar->resolution.tolerance * size_of(force);
  };
  const auto loads = beam.loads->at(T(0.5));
  return crosses(loads.growing) || crosses(loads.constant) || crosses(loads.held);
}

/// Rounding bends a straight column, and all the more as it nears its buckling load. So a section
/// that has hardly been stirred across its `tangent` may sink this far, and is still free to leave.
/// That fades as it is stirred more, so that a real push keeps its digits.
template <Scalar T>
double grazing_depth(const ForceField<T>& field, const Bar<T>& bar, double member_length,
                     const Point<T>& tangent, const Node<T>& node, double motion) {
  constexpr double magnified = 1e4;  // by the nearest that a search comes to a buckling load
  constexpr double fading = 100;     // so slow that Newton's method hardly notices it
  const double length = member_length;
  // A rigid member gives way by what it stands on, which is taken to be softer than its ground.
  const double softness =
      bar.flexibility > 0 ? bar.flexibility * length * length : fading / (field.stiffness * length);
  const double thrust =
      std::clamp(to_double(dot(tangent, node.force.linear)) * softness, 0.0, length);
  // Even without thrust of its own, it may ride on a column.
  const double most = bar.resolution.tolerance * std::max(thrust, magnified * motion);
  const double stir = magnitude(cross(tangent, node.displacement.linear)) +
                      length * magnitude(node.displacement.turn) +
                      softness * (magnitude(cross(tangent, node.force.linear)) +
                                  magnitude(node.force.turn) / length);
  return std::max(0.0, most - stir / fading);
}

/// A section that only touches is free to lift off, and so does not press. Nor does one whose push
/// would be lost in the member's own force.
template <Scalar T>
double touch_of(const ForceField<T>& field, const Beam<T>& beam, double member_length,
                const Point<T>& tangent, const Node<T>& node) {
  if (!field.is_one_sided) return 0;
  constexpr double most = 20;  // in tolerances of its motion, so that a slight one keeps its digits
  const Bar<T>& bar = *beam.bar;
  const bool may_graze = !field.is_obstacle && !is_loaded_across(beam, tangent);
  const double force = size_of(node.force.linear);
  const double motion =
      size_of(node.displacement.linear) + force * bar.softness(T(0.5)).to_force * member_length;
  return bar.resolution.tolerance *
             std::min(force / (field.stiffness * member_length), most * motion) +
         tuning::residual_roundings * epsilon<T>() * motion +
         (may_graze ? grazing_depth(field, bar, member_length, tangent, node, motion) : 0);
}

/// Past an obstacle's corner the gap is a V, whose tip no cubic shows. It lies above its tangents,
/// so those close in on it. Returns a share of the step before it, and one where it is negative.
template <Scalar T, class Margin>
std::optional<std::array<double, 2>> find_dip(const Margin& margin_at,
                                              std::array<Sloped<T>, 2> ends, double tolerance) {
  std::array<double, 2> x{0, 1};
  for (int pass = 0; pass < tuning::most_bisections && x[1] - x[0] > tolerance; ++pass) {
    const double fall = -to_double(ends[0].slope);
    const double rise = to_double(ends[1].slope);
    if (!(fall > 0 && rise > 0)) break;
    const double way =
        (to_double(T(ends[0].value - ends[1].value)) + rise * (x[1] - x[0])) / (fall + rise);
    if (!(way > 0 && x[0] + way < x[1]) || to_double(ends[0].value) >= fall * way) break;
    const double at = x[0] + way;
    const Sloped<T> found = margin_at(static_cast<T>(at));
    if (found.value < 0) return std::array{x[0], at};
    const std::size_t side = found.slope < 0 ? 0 : 1;
    x[side] = at;
    ends[side] = found;
  }
  return std::nullopt;
}

template <Scalar T>
struct SpotMotion {
  Spot<T> spot;
  Triple<T> rate;  ///< of its move, by arc length
};

/// Where a force jumps by J while the energy stays continuous, as at a waterline, the place moves
/// with the member: by J · δ(move) over the jump in the energy's slope. That is a stiffness too.
template <Scalar T>
struct ForceJump {
  Triple<T> force;
  T kink;
  T way;  ///< from the first section to the jump

  [[nodiscard]] Triple<T> resist(const Triple<T>& move) const {
    return T(dot(force, move) / kink) * force;
  }
};

/// Between two sections that are a very short way `apart`.
template <Scalar T>
std::optional<ForceJump<T>> jump_between(const ForceField<T>& field,
                                         const std::array<SpotMotion<T>, 2>& ends, const T& apart,
                                         double member_length, double tolerance) {
  constexpr double clearly = 100;
  if (field.is_ground && !field.is_obstacle) return std::nullopt;
  const auto size = [&](const Triple<T>& f) {
    return size_of(f.linear) + magnitude(f.turn) / member_length;
  };
  const auto& [before, after] = ends;
  const double length = to_double(apart);
  const Pull<T> a = field.pull(before.spot);
  const Pull<T> b = field.pull(after.spot);
  const Triple<T> jump = b.force - a.force;
  const T last_slope = field.energy_slope(after.spot, after.rate);
  const T kink = last_slope - field.energy_slope(before.spot, before.rate);
  const double smooth = size(a.resist(before.rate)) + size(b.resist(after.rate));
  const double scale = size(a.force) + size(b.force);
  if (size(jump) <= clearly * length * smooth + std::sqrt(length / member_length) * scale ||
      magnitude(kink) <= tolerance * size(jump) ||
      magnitude(T(b.energy - a.energy)) >
          clearly * (length * scale + epsilon<T>() * magnitude(a.energy))) {
    return std::nullopt;
  }
  // The energy is continuous there, though a large constant in it may drown that.
  const T way = (last_slope * apart - (b.energy - a.energy)) / kink;
  return ForceJump<T>{
      jump, kink,
      T(way + (std::clamp(real_part(way), Real<T>(0), real_part(apart)) - real_part(way)))};
}

}  // namespace curvebeam::detail
