#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/contact/search/pair_view.hpp>
#include <limits>

namespace curvebeam::detail::contact {

/// The slip is how far apart the two points of the surfaces were that now touch.
template <Scalar T>
void measure_slip(const Scene<T>& scene, const std::array<const Swept<T>*, 2>& swept,
                  ContactPoint<T>& point) {
  const Pair<T>& pair = scene.pairs[point.pair];
  const std::array<T, 2> arms{T(-pair.arm), T(point.height() - pair.arm)};
  std::array<Point<T>, 2> surface;
  std::array<Point<T>, 2> normals;
  for (const std::size_t party : {0U, 1U}) {
    const Swept<T>& own = *swept[party];
    const CurvePoint<T> then = own.then->curve.at(point.runs[party], point.distances[party]);
    const Point<T> back = party == 0 && point.grip == Grip::seat ? Point<T>{T(1), T(0)}
                          : scene.parties[pair.parties[party]].motion
                              ? direction(T(own.then->angle - own.now->angle))
                              : into_axes(point.points[party].tangent, then.tangent);
    normals[party] = from_axes(back, point.normal);
    surface[party] = then.position + arms[party] * normals[party];
  }
  // With these weights, the slip of a body that rolls errs by the fourth power of its turn.
  const double first = point.grip == Grip::vertex && !pair.is_of_cable
                           ? 1
                           : magnitude(T(point.curvature() * point.raised_speed())) /
                                 (magnitude(T(point.curvature() * point.raised_speed())) +
                                  magnitude(point.turning()) + std::numeric_limits<double>::min());
  const Point<T> mean =
      static_cast<T>(2 - first) * normals[0] + static_cast<T>(1 + first) * normals[1];
  const Point<T> normal = T(1 / norm(mean)) * mean;
  point.slip = cross(normal, surface[0] - surface[1]);
  point.last_gap =
      to_double(dot(normal, surface[0] - surface[1])) + std::max(0.0, to_double(point.gap));
}

}  // namespace curvebeam::detail::contact
