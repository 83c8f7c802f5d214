#pragma once

#include <cmath>
#include <cstddef>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/contact/soft_obstacle.hpp>

namespace curvebeam::detail::contact {

/// Whether the member of a soft pair has been pressed halfway through its obstacle on the way
/// between two placings.
template <Scalar T>
bool has_pierced(const Scene<T>& scene, const Pair<T>& pair, const Placing<T>& before,
                 const Placing<T>& now) {
  if (!pair.soft->has_middle()) return false;
  const Point<T>& drawn = scene.body(pair, 1).drawn.spans[0].c[0];
  const auto seen = [&](const Placing<T>& all, std::size_t run, double distance) {
    const Placed<T>& obstacle = *all[pair.parties[1]];
    const Point<T> point = all[pair.parties[0]]->curve.at(run, static_cast<T>(distance)).position;
    return drawn + into_axes(direction(obstacle.angle), point - obstacle.curve.spans[0].c[0]);
  };
  for (const CurveSpan<T>& span : now[pair.parties[0]]->curve.spans) {
    const int count = 1 + static_cast<int>(2 * span.length() / pair.soft->half_width());
    for (int i = 0; i <= count; ++i) {
      const double distance = span.from + i * span.length() / count;
      if (pair.soft->is_pierced(scene.origin, seen(before, span.run, distance),
                                seen(now, span.run, distance)))
        return true;
    }
  }
  return false;
}

}  // namespace curvebeam::detail::contact
