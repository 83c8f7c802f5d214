#pragma once

#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "newton.hpp"

namespace baseline {

struct LimitSettings {
  int elements;
  double step;            ///< Of the controlled displacement.
  double path_tolerance;  ///< Newton's, on the way up, where only staying near the path matters.
  double peak_tolerance;  ///< Newton's near the peak. Its square bounds the last rise in load.
};

struct LimitLoad {
  double load;
  int iterations;
};

struct PathPoint {
  double displacement;
  double load;
};

/// The vertex of the parabola through three points.
inline PathPoint vertex(const std::array<PathPoint, 3>& points) {
  const auto& [a, b, c] = points;
  const double slope_ab = (b.load - a.load) / (b.displacement - a.displacement);
  const double slope_bc = (c.load - b.load) / (c.displacement - b.displacement);
  const double bend = (slope_bc - slope_ab) / (c.displacement - a.displacement);
  const double slope = slope_bc + bend * (c.displacement - b.displacement);
  const double offset = -slope / (2 * bend);
  return {c.displacement + offset, c.load + slope * offset / 2};
}

/// The first peak of the load factor: equal steps of one displacement until the load falls, then
/// successive parabolas through the last three points. They use loads alone, because the tangent's
/// slope converges an iteration later than the load does.
inline LimitLoad first_limit_load(Chain chain, int dof, const LimitSettings& settings) {
  constexpr int max_steps = 10'000, max_parabolas = 30;

  Newton newton(std::move(chain));
  std::array<PathPoint, 3> points{};
  const auto move_to = [&](double displacement, double tolerance) {
    newton.step_to_displacement(dof, displacement, tolerance);
    points = {points[1], points[2], {displacement, newton.load_factor()}};
  };

  for (int i = 1; i <= max_steps && points[2].load >= points[1].load; ++i) {
    move_to(i * settings.step, settings.path_tolerance);
  }
  const double negligible_rise = settings.peak_tolerance * settings.peak_tolerance;
  for (int i = 0; i < max_parabolas; ++i) {
    const PathPoint peak = vertex(points);
    // The first two parabolas lean mostly on loosely converged points.
    if (i >= 2 && std::abs(peak.load - points[2].load) <= negligible_rise * peak.load) {
      return {peak.load, newton.iterations()};
    }
    move_to(peak.displacement, settings.peak_tolerance);
  }
  throw std::runtime_error("the limit load was not located; take smaller steps");
}

}  // namespace baseline
