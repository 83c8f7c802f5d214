// The middle of an obstacle, which no member may reach however soft that is.
#pragma once

#include <algorithm>
#include <curvebeam/element/contact/geometry/nearest.hpp>

namespace curvebeam::detail {

/// Discs along the middle of a solid, each halfway to its surface, that overlap one another. An
/// open outline has no middle, and a wall must not be asked.
template <Scalar T>
List<Ball> core_of(const Surface<T>& surface) {
  constexpr double most_balls = 200;
  constexpr int halvings = 12;       // of a radius, from the perimeter
  constexpr double touching = 0.95;  // of its radius: a ball that fits is about this far in
  constexpr double thinnest = 0.25;  // of the largest: the tip of a corner may be cut off
  List<Ball> balls;
  if (surface.sectors.empty())
    balls.push_back({surface.posts[0].centre, surface.posts[0].radius / 2});
  if (!surface.is_outline() || surface.is_open_outline()) return balls;
  double perimeter = 0;
  for (const Sector& sector : surface.sectors) perimeter += sector.arc.to - sector.arc.from;
  double ahead = perimeter / most_balls / 2;
  double largest = 0;
  for (const Sector& sector : surface.sectors) {
    const double length = sector.arc.to - sector.arc.from;
    while (ahead < length) {
      const TrailPoint point = sector.arc.at(ahead / length);
      const Point<> inwards = -1.0 * left_of(unit_along(point.velocity));
      std::array<double, 2> radius{0, perimeter / 2};
      for (int i = 0; i < halvings; ++i) {
        const double tried = (radius[0] + radius[1]) / 2;
        const double depth = -nearest_spot(surface, point.position + tried * inwards).distance;
        radius[depth >= touching * tried ? 0 : 1] = tried;
      }
      balls.push_back({point.position + radius[0] * inwards, radius[0] / 2});
      largest = std::max(largest, radius[0] / 2);
      ahead += std::max(radius[0] / 2, perimeter / most_balls);
    }
    ahead -= length;
  }
  balls.erase(std::remove_if(balls.begin(), balls.end(),
                             [&](const Ball& ball) { return ball.radius < thinnest * largest; }),
              balls.end());
  return balls;
}

}  // namespace curvebeam::detail
