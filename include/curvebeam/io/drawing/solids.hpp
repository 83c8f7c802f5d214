// Obstacles in a picture.
#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/io/drawing/svg.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// An obstacle in one state.
struct Solid {
  /// Its boundary, with the solid on the right. A wall has two points of it, and a point just one.
  std::vector<Point<>> points;
  bool is_wall = false;
  bool has_moved_on = false;           ///< it is only where the obstacle was drawn
  std::optional<std::size_t> state{};  ///< that it has moved to
  bool is_wire = false;                ///< one line of an obstacle in space
};

/// The line of a boundary and the hatching behind it, as far as they lie within a box.
class SolidPainter {
 public:
  SolidPainter(const Pixel& low, const Pixel& high) : low_(low), high_(high) {}

  std::string line;
  std::string hatching;

  CURVEBEAM_DETAIL_COLD void add(Pixels points, bool is_wall) {
    constexpr double spacing = 7;
    constexpr double depth = 5;
    if (is_wall) {
      const Pixel along = 1 / size_of(points[1] - points[0]) * (points[1] - points[0]);
      const Pixel middle = points[0] + dot(0.5 * (low_ + high_) - points[0], along) * along;
      points = {middle - size_of(high_ - low_) * along, middle + size_of(high_ - low_) * along};
    }
    double gone = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
      const Pixel edge = points[i] - points[i - 1];
      const double length = size_of(edge);
      const auto [first, last] = within(points[i - 1], edge);
      if (first < last && length > 0) {
        line += outline({points[i - 1] + first * edge, points[i - 1] + last * edge});
        // The page's y runs down, so that the right of the model is its left.
        const Pixel stroke = depth / length * (left_of(edge) - 0.6 * edge);
        for (double at = std::ceil((gone + first * length) / spacing) * spacing - gone;
             at < last * length; at += spacing) {
          const Pixel foot = points[i - 1] + at / length * edge;
          hatching += outline({foot, foot + stroke});
        }
      }
      gone += length;
    }
  }

 private:
  /// The shares of an edge between which it is in the box.
  [[nodiscard]] std::pair<double, double> within(const Pixel& from, const Pixel& edge) const {
    std::pair<double, double> range{0, 1};
    for (const auto axis : {&Pixel::x, &Pixel::y}) {
      const double rate = std::abs(edge.*axis) > 1e-9 ? edge.*axis : 1e-9;
      const double a = (low_.*axis - from.*axis) / rate;
      const double b = (high_.*axis - from.*axis) / rate;
      range = {std::max(range.first, std::min(a, b)), std::min(range.second, std::max(a, b))};
    }
    return range;
  }

  Pixel low_;
  Pixel high_;
};

}  // namespace curvebeam::detail
