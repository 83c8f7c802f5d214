// The point of a surface that is nearest to a given one.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <curvebeam/element/contact/geometry/surface.hpp>
#include <limits>

namespace curvebeam::detail {

/// Where the normal through a point meets a sector, or the tangent at its nearer end.
struct Foot {
  double along;  ///< from 0 to 1 within it
  double gap;
  Point<> normal;
  bool is_within = true;
};

inline Foot foot_on(const Sector& sector, const Point<>& point) {
  constexpr int most_passes = 8;
  constexpr double settled = 1e-5;       // the gap's error is of second order in this
  constexpr double least_bending = 0.2;  // near the centre of curvature, any foot will do
  constexpr double overlap = 1e-9;       // so that rounding leaves no crack between two sectors
  const Quintic& arc = sector.arc;
  double x = dot(point - arc.c[0], arc.c[1]) / dot(arc.c[1], arc.c[1]);
  if (sector.is_endless) return {x, cross(arc.c[1], point - arc.c[0]), left_of(arc.c[1])};
  for (int pass = 0;; ++pass) {
    x = std::clamp(x, 0.0, 1.0);
    const TrailPoint here = arc.at(x);
    const Point<> away = point - here.position;
    const double square = dot(here.velocity, here.velocity);
    const double change = dot(away, here.velocity) /
                          std::max(square - dot(away, here.acceleration), least_bending * square);
    if (std::abs(std::clamp(x + change, 0.0, 1.0) - x) < settled || pass == most_passes) {
      const Point<> normal = left_of(1 / std::sqrt(square) * here.velocity);
      return {x + change, dot(normal, away), normal, std::abs(x + change - 0.5) <= 0.5 + overlap};
    }
    x += change;
  }
}

struct SurfaceSpot {
  std::uint32_t facet = 0;
  double tau = 0;
  double distance = std::numeric_limits<double>::max();  ///< negative inside
  bool is_edge = false;  ///< an end of an open outline, which is on neither face
};

/// Of an open outline. Any other surface has only a front.
enum class Face { front, back };

/// Behind an open outline's face, inside is wherever the nearest point is not an end of it.
template <Scalar T>
SurfaceSpot nearest_spot(const Surface<T>& surface, const Point<>& point, Face face = Face::front) {
  const bool is_back = face == Face::back;
  SurfaceSpot nearest;
  const auto offer = [&](const SurfaceSpot& spot) {
    if (std::abs(spot.distance) < std::abs(nearest.distance)) nearest = spot;
  };
  for (const Sector& sector : surface.sectors) {
    if (sector.is_back != is_back) continue;
    const Foot foot = foot_on(sector, point);
    if (foot.is_within) offer({sector.facet, sector.arc.distance(foot.along), foot.gap});
  }
  for (const Post& post : surface.posts) {
    const Point<> away = point - post.centre;
    if (post.is_back != is_back && !post.is_edge) continue;
    if (post.is_hollow) {
      offer({post.facet, post.tau, -size_of(away)});
    } else if (surface.is_round(post.facet)) {
      offer({post.facet, surface.angle_of(post.facet, away), size_of(away) - post.radius,
             post.is_edge});
    }
  }
  return nearest;
}

}  // namespace curvebeam::detail
