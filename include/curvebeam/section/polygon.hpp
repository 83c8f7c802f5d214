#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/limits.hpp>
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
    if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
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
      extent_ = {std::min(extent_.low, corner.y), std::max(extent_.high, corner.y)};
    }
    if (twice_area > 0) std::reverse(corners.begin(), corners.end());
    area_ = twice_area > 0 ? T(twice_area / 2) : T(-twice_area / 2);
    corners_ = std::make_shared<const std::vector<Point<T>>>(std::move(corners));
  }

  [[nodiscard]] Extent<T> extent() const { return extent_; }
  [[nodiscard]] T area() const { return area_; }

  /// Green's theorem: ∫ f(z) dA = ∮ x f(z) dz.
  template <std::invocable<T, T> Visit>
  void for_each_fibre(const T& curvature, Visit&& visit) const {
    for (std::size_t i = 0; i < corners_->size(); ++i) {
      const Point<T>& a = corner(i);
      const Point<T> edge = corner(i + 1) - a;
      if (!detail::is_autodiff<T> && edge.y == 0) continue;
      const T rate = curvature * edge.y / (1 + curvature * a.y);
      detail::for_each_graded_point(T(0), T(1), rate, [&](const T& t, const T& dt) {
        visit(T(a.y + t * edge.y), T((a.x + t * edge.x) * edge.y * dt));
      });
    }
  }

  void validate() const {
    const std::size_t count = corners_->size();
    if (count < 3 || count > limits::corners) {
      detail::refuse({"the polygon has ", count, " corners; give from 3 to ", limits::corners});
    }
    for (std::size_t i = 0; i < count; ++i) {
      detail::require_finite(corner(i), "a corner of the polygon");
      for (std::size_t j = i + 2; j < count; ++j) {
        if (separates(i, j) && separates(j, i)) {
          detail::refuse({"the polygon's outline crosses itself; list the corners in order"});
        }
      }
    }
    detail::require_positive(area_, "the polygon's area");
  }

 private:
  [[nodiscard]] const Point<T>& corner(std::size_t i) const {
    return (*corners_)[i % corners_->size()];
  }

  /// Whether the ends of one edge lie on opposite sides of another.
  [[nodiscard]] bool separates(std::size_t edge, std::size_t other) const {
    const Point<T> along = corner(edge + 1) - corner(edge);
    const auto side = [&](std::size_t i) {
      const Point<T> arm = corner(i) - corner(edge);
      const double area = detail::to_double(detail::cross(along, arm));
      const double noise =
          16 * detail::epsilon<T>() * detail::size_of(along) * detail::size_of(arm);
      return static_cast<int>(area > noise) - static_cast<int>(area < -noise);
    };
    return side(other) * side(other + 1) < 0;
  }

  std::shared_ptr<const std::vector<Point<T>>> corners_;
  Extent<T> extent_{T(0), T(0)};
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
