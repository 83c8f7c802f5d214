#pragma once

#include <cmath>
#include <curvebeam/analysis.hpp>
#include <numbers>
#include <vector>

// Rough models whose number of contacts, or of facets, can be chosen.

namespace support {

namespace cb = curvebeam;

/// A heavy strip is drawn along a row of pegs, a unit apart.
inline cb::Structure<> strip_on_pegs(int count) {
  cb::Structure s;
  const auto strip = s.add(cb::Line{{0, 0}, {count + 0.3, 0}}, cb::Simplified{1e6, 1});
  s.clamp(strip.start);
  s.distributed(strip, {0, -10}, cb::Loading::constant);
  s.move(strip.start, cb::Dof::x, 0.1);
  for (int i = 1; i <= count; ++i)
    s.contact(strip, s.obstacle(cb::Disc{{1.0 * i, -0.1}, 0.1}), {.friction = 0.2});
  return s;
}

/// A tilted plate comes down on a row of leaning bristles, and touches one after the other.
inline cb::Structure<> brush(int count) {
  cb::Structure s;
  const auto plate = s.obstacle(cb::Wall{{0.5, 1.01}, {0.1 / count, -1}});
  for (int i = 0; i < count; ++i) {
    const auto bristle = s.add(cb::Line{{1.0 * i, 0}, {i + 0.5, 1}}, cb::Simplified{1e6, 1});
    s.clamp(bristle.start);
    s.contact(bristle, plate, {.friction = 0.2});
  }
  s.move(plate, {.y = -0.15});
  return s;
}

/// A cantilever is bent over a polygon that stands for a drum.
inline cb::Structure<> on_facets(int count) {
  std::vector<cb::Point<>> corners;
  for (int i = 0; i <= count; ++i) {
    const double angle = -2 * std::numbers::pi * (i % count) / count;
    corners.emplace_back(0.5 + 0.2 * std::cos(angle), -0.25 + 0.2 * std::sin(angle));
  }
  cb::Structure s;
  const auto arm = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1e6, 1});
  s.clamp(arm.start);
  s.contact(arm, s.obstacle(cb::Outline{cb::Polyline{corners}}), {.friction = 0.2});
  s.load(arm.end, {.y = -3});
  return s;
}

}  // namespace support
