#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/access.hpp>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/section/section.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace curvebeam {

/// A section given by the corners of its outline, in either order and from any origin. Their y
/// points to the member's left, which is up for a member that runs along +x.
template <Scalar T = double>
class Polygon {
 public:
  using scalar_type = T;

  explicit Polygon(std::vector<Point<T>> corners) {
    const bool closed = corners.size() > 1 && corners.front() == corners.back() &&
                        detail::is_finite(T(corners.back().x + corners.back().y));
    if (closed) corners.pop_back();
    const Point<T> first = corners.empty() ? Point<T>{} : corners.front();
    T twice_area(0);
    T moment(0);
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Point<T> a = corners[i] - first;
      const Point<T> b = corners[(i + 1) % corners.size()] - first;
      twice_area += detail::cross(a, b);
      moment += detail::cross(a, b) * (a.y + b.y);
    }
    // Kept as (x, z), counter-clockwise in those axes.
    const T centroid = twice_area == 0 ? T(0) : T(moment / (3 * twice_area));
    for (Point<T>& corner : corners) {
      corner = {T(corner.x - first.x), T(centroid - (corner.y - first.y))};
      if (corner.y < lowest_.y) lowest_ = corner;
      if (corner.y > highest_.y) highest_ = corner;
    }
    if (twice_area > 0) std::reverse(corners.begin(), corners.end());
    area_ = twice_area > 0 ? T(twice_area / 2) : T(-twice_area / 2);
    inside_ = std::make_shared<const std::vector<Point<T>>>(std::move(corners));
  }

  [[nodiscard]] Extent<T> extent() const { return {lowest_.y, highest_.y}; }
  [[nodiscard]] T area() const { return area_; }

  template <std::invocable<T, T> Visit>
  void for_each_fibre(const T& curvature, Visit&& visit) const {
    for_each_fibre(curvature, extent(), visit);
  }

  /// The same within a layer of the section, by Green's theorem: ∫ f(z) dA = ∮ x f(z) dz.
  template <std::invocable<T, T> Visit>
  void for_each_fibre(const T& curvature, const Extent<T>& layer, Visit&& visit) const {
    // With x measured from the innermost corner, nothing cancels where f is largest.
    const T& origin = curvature > 0 ? lowest_.x : highest_.x;
    // A level edge counts only by its derivatives, and belongs to one layer alone.
    const auto holds = [&](const T& z) {
      return z >= layer.low && (z < layer.high || (z == layer.high && z == highest_.y));
    };
    for (std::size_t i = 0; i < inside_->size(); ++i) {
      const Point<T>& a = corner(i);
      const Point<T>& b = corner(i + 1);
      const Point<T> edge = b - a;
      if (edge.y == 0 ? !detail::is_autodiff<T> || !holds(a.y)
                      : std::max(a.y, b.y) <= layer.low || std::min(a.y, b.y) >= layer.high)
        continue;
      const auto way_to = [&](const T& z, int uncut) -> T {
        if (holds(z)) return T(uncut);
        return ((z < layer.low ? layer.low : layer.high) - a.y) / edge.y;
      };
      const T rate = curvature * edge.y / (1 + curvature * a.y);
      detail::for_each_graded_point(
          way_to(a.y, 0), way_to(b.y, 1), rate, [&](const T& t, const T& dt) {
            visit(T(a.y + t * edge.y), T((a.x - origin + t * edge.x) * edge.y * dt));
          });
    }
  }

  void validate() const {
    const std::size_t count = inside_->size();
    if (count < 3 || count > limits::corners) {
      detail::refuse({"the polygon has ", count, " corners; give from 3 to ", limits::corners});
    }
    for (std::size_t i = 0; i < count; ++i) {
      detail::require_finite(corner(i), "a corner of the polygon");
    }
    if (crosses_itself()) {
      detail::refuse({"the polygon's outline crosses itself; list the corners in order"});
    }
    const bool flat =
        detail::to_double(area_) <= noise() * detail::to_double(T(highest_.y - lowest_.y));
    detail::require_positive(flat ? T(0) : area_, "the polygon's area");
  }

 private:
  friend struct detail::Access;

  [[nodiscard]] const Point<T>& corner(std::size_t i) const {
    return (*inside_)[i % inside_->size()];
  }

  /// A width that is mere rounding.
  [[nodiscard]] double noise() const {
    double size = 0;
    for (const Point<T>& p : *inside_) size = std::max(size, detail::magnitude(p.x));
    return 16 * detail::epsilon<T>() * size;
  }

  [[nodiscard]] bool crosses_itself() const {
    std::vector<T> levels;
    for (std::size_t i = 0; i < inside_->size(); ++i) {
      levels.push_back(corner(i).y);
      for (std::size_t j = i + 2; j < inside_->size(); ++j) {
        if (separates(i, j) && separates(j, i)) return true;
      }
    }
    // A crossing at a corner separates no edge's ends, but leaves an area that counts twice or
    // negatively.
    std::sort(levels.begin(), levels.end());
    for (std::size_t i = 1; i < levels.size(); ++i) {
      if (levels[i - 1] < levels[i] && miscounts_at((levels[i - 1] + levels[i]) / 2)) return true;
    }
    return false;
  }

  /// Whether the outline winds round any stretch of the level z other than once or not at all.
  [[nodiscard]] bool miscounts_at(const T& z) const {
    detail::List<std::pair<double, int>> crossings;
    for (std::size_t i = 0; i < inside_->size(); ++i) {
      const Point<T>& a = corner(i);
      const Point<T>& b = corner(i + 1);
      if ((a.y < z) == (b.y < z)) continue;
      const T x = a.x + (b.x - a.x) * ((z - a.y) / (b.y - a.y));
      crossings.emplace_back(detail::to_double(x), b.y < z ? 1 : -1);
    }
    std::sort(crossings.begin(), crossings.end());
    const double least = std::sqrt(detail::epsilon<T>()) * detail::to_double(area_) /
                         detail::to_double(T(highest_.y - lowest_.y));
    int winding = 0;
    for (std::size_t i = 0; i + 1 < crossings.size(); ++i) {
      winding += crossings[i].second;
      const double width = crossings[i + 1].first - crossings[i].first;
      if (winding != 0 && winding != 1 && width > least && width > noise()) return true;
    }
    return false;
  }

  /// Whether the ends of one edge lie on opposite sides of another.
  [[nodiscard]] bool separates(std::size_t edge, std::size_t other) const {
    const Point<T> along = corner(edge + 1) - corner(edge);
    const auto side = [&](std::size_t i) {
      const Point<T> arm = corner(i) - corner(edge);
      const double area = detail::to_double(detail::cross(along, arm));
      const double rounding =
          16 * detail::epsilon<T>() * detail::size_of(along) * detail::size_of(arm);
      return static_cast<int>(area > rounding) - static_cast<int>(area < -rounding);
    };
    return side(other) * side(other + 1) < 0;
  }

  std::shared_ptr<const std::vector<Point<T>>> inside_;
  Point<T> lowest_;
  Point<T> highest_;
  T area_;
};

namespace detail {

/// A symmetric outline from its widths at levels of y, listed upwards.
template <Scalar T>
Polygon<T> symmetric_polygon(const std::vector<Point<T>>& width_and_level) {
  std::vector<Point<T>> corners;
  for (const Point<T>& p : width_and_level) {
    corners.emplace_back(T(p.x / 2), p.y);
    corners.emplace(corners.begin(), T(-p.x / 2), p.y);
  }
  return Polygon<T>(std::move(corners));
}

}  // namespace detail

/// A trapezoid, by its widths on the member's left and right. One of them may be zero.
template <Scalar T = double>
Polygon<T> trapezoid(const NumberFor<T> auto& left_width, const NumberFor<T> auto& right_width,
                     const NumberFor<T> auto& depth) {
  detail::require_positive(static_cast<T>(depth), "the trapezoid's depth");
  if (!(left_width >= 0 && right_width >= 0)) {
    detail::refuse({"a width of the trapezoid is negative or not a number; give zero or more"});
  }
  return detail::symmetric_polygon<T>({{right_width, 0}, {left_width, depth}});
}

/// A T with its flange on the member's left.
template <Scalar T = double>
Polygon<T> t_section(const NumberFor<T> auto& width, const NumberFor<T> auto& depth,
                     const NumberFor<T> auto& flange_thickness,
                     const NumberFor<T> auto& web_thickness) {
  const T web_depth = static_cast<T>(depth) - static_cast<T>(flange_thickness);
  detail::require_positive(static_cast<T>(width), "the T section's width");
  detail::require_positive(static_cast<T>(flange_thickness), "the T section's flange thickness");
  detail::require_positive(static_cast<T>(web_thickness), "the T section's web thickness");
  detail::require_positive(web_depth, "the T section's depth less its flange");
  return detail::symmetric_polygon<T>(
      {{web_thickness, 0}, {web_thickness, web_depth}, {width, web_depth}, {width, depth}});
}

/// An I with equal flanges.
template <Scalar T = double>
Polygon<T> i_section(const NumberFor<T> auto& width, const NumberFor<T> auto& depth,
                     const NumberFor<T> auto& flange_thickness,
                     const NumberFor<T> auto& web_thickness) {
  const auto low = static_cast<T>(flange_thickness);
  const T high = static_cast<T>(depth) - low;
  detail::require_positive(static_cast<T>(width), "the I section's width");
  detail::require_positive(low, "the I section's flange thickness");
  detail::require_positive(static_cast<T>(web_thickness), "the I section's web thickness");
  detail::require_positive<T>(high - low, "the I section's depth less its flanges");
  return detail::symmetric_polygon<T>({{width, 0},
                                       {width, low},
                                       {web_thickness, low},
                                       {web_thickness, high},
                                       {width, high},
                                       {width, depth}});
}

}  // namespace curvebeam
