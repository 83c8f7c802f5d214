#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/geometry/body.hpp>
#include <curvebeam/contact/tuning.hpp>
#include <limits>
#include <optional>

namespace curvebeam::detail::contact {

/// An obstacle, as a point sees it.
template <Scalar T>
struct Nearest {
  /// Negative inside, and behind an open outline unless the nearest point is an end of that. That
  /// of a disc is from its centre.
  T distance;
  Point<T> normal;  ///< in which that grows
  T bend;           ///< how the normal turns as the point moves across it
};

template <Scalar T>
Nearest<T> nearest_on(const Body<T>& body, const Point<T>& point) {
  const Curve<T>& curve = body.drawn;
  const auto from_corner = [&](const Point<T>& corner, const T& sign) -> Nearest<T> {
    if (!(size_of(point - corner) > 0)) return {T(0), {T(1), T(0)}, T(0)};
    const T distance = sign * norm(point - corner);
    return {distance, T(1 / distance) * (point - corner), T(1 / distance)};
  };
  if (body.kind == Body<T>::Kind::disc) return from_corner(curve.spans[0].c[0], T(1));

  std::optional<Nearest<T>> best;
  for (const CurveSpan<T>& span : curve.spans) {
    const double least = size_of(point - span.c[0]) - span.length();
    if (best && least > magnitude(best->distance)) continue;
    const Foot<T> foot = curve.foot(span.run, point, static_cast<T>((span.from + span.to) / 2));
    if (best && size_of(point - foot.on.position) >= magnitude(best->distance)) continue;
    // Near a centre of curvature the foot may not have been found, and is then no nearer than it
    // is.
    if (foot.excess == 0 &&
        magnitude(dot(foot.on.tangent, point - foot.on.position)) >
            steering::sliver * magnitude(foot.across) + std::sqrt(epsilon<T>()) * span.length()) {
      best = from_corner(foot.on.position, T(foot.across < 0 ? -1 : 1));
      continue;
    }
    if (foot.excess == 0) {
      best = {foot.across, left_of(foot.on.tangent),
              T(-foot.on.curvature / (1 - foot.on.curvature * foot.across))};
      continue;
    }
    const std::size_t side = foot.excess < 0 ? 0 : 1;
    const std::optional<std::uint32_t>& next = body.runs[span.run].neighbours[side];
    const bool is_inside = next && cross(foot.on.tangent + curve.end_of(*next, 1 - side).tangent,
                                         point - foot.on.position) < 0;
    best = from_corner(foot.on.position, T(is_inside ? -1 : 1));
  }
  return *best;
}

/// About the radius of the largest disc that fits into a closed outline.
template <Scalar T>
double half_width_of(const Body<T>& body) {
  constexpr int samples = 50;
  constexpr int halvings = 16;       // of a radius, from the perimeter
  constexpr double touching = 0.95;  // of its radius: the centre of one that fits is so far in
  double widest = 0;
  for (int i = 0; i < samples; ++i) {
    const double distance = (i + 0.5) * body.length() / samples;
    const CurveSpan<T>& span =
        *std::partition_point(body.drawn.spans.begin(), body.drawn.spans.end() - 1,
                              [&](const auto& own) { return own.to < distance; });
    const CurvePoint<T> on = body.drawn.at(span.run, static_cast<T>(distance));
    std::array<double, 2> radii{widest, body.length() / 2};
    for (int pass = 0; pass < halvings; ++pass) {
      const double tried = (radii[0] + radii[1]) / 2;
      const Point<T> centre = on.position - static_cast<T>(tried) * left_of(on.tangent);
      radii[-to_double(nearest_on(body, centre).distance) >= touching * tried ? 0 : 1] = tried;
    }
    widest = radii[0];
  }
  return widest;
}

}  // namespace curvebeam::detail::contact
