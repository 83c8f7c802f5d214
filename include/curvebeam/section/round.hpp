#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/section/section.hpp>

namespace curvebeam {

/// A solid round bar.
template <Scalar T = double>
class Circle {
 public:
  using scalar_type = T;

  explicit Circle(const NumberFor<T> auto& radius) : radius_(detail::given<T>(radius)) {}

  [[nodiscard]] Extent<T> extent() const { return {T(-radius_), radius_}; }
  [[nodiscard]] T area() const { return detail::pi<T>() * radius_ * radius_; }

  [[nodiscard]] T second_moment(const T& curvature) const {
    using std::sqrt;
    const T root = 1 + sqrt(T(1 - radius_ * radius_ * curvature * curvature));
    return area() * radius_ * radius_ / (root * root);
  }

  /// The Gauss-Chebyshev rule of the second kind, whose weight is the circle's width.
  template <std::invocable<T, T> Visit>
  void for_each_fibre(const T& curvature, Visit&& visit) const {
    // Each point gains a factor exp(2 acosh(R/r)) against the pole at the centre of curvature.
    const double clearance = 1 / std::max(detail::magnitude(T(radius_ * curvature)), 0.4);
    const int gaps =
        3 + static_cast<int>(-0.6 * std::log(detail::epsilon<T>()) / std::acosh(clearance));
    const Point<T> half = detail::direction<T>(detail::pi<T>() / T(2 * gaps));
    // Turning by (cos − 1, sin) keeps the arm's length, which a rounded cosine would let drift.
    const Point<T> turn = T(2 * half.y) * detail::left_of(half);
    const T weight = 2 * area() / T(gaps);
    Point<T> arm{1, 0};
    for (int i = 1; i < gaps; ++i) {
      arm = arm + detail::from_axes(turn, arm);
      visit(T(radius_ * arm.x), T(weight * arm.y * arm.y));
    }
  }

  /// The same within a layer, which may reach past the circle.
  template <std::invocable<T, T> Visit>
  void for_each_fibre(const T& curvature, const Extent<T>& layer, Visit&& visit) const {
    const T low = layer.low > -radius_ ? layer.low : T(-radius_);
    const T high = layer.high < radius_ ? layer.high : radius_;
    if (!(low < high)) return;
    detail::for_each_graded_panel(low, high, curvature, [&](const T& from, const T& to) {
      if (to - from <= radius_) return for_each_fibre_on_arc(rim_at(from), rim_at(to), visit);
      for_each_fibre_on_arc(rim_at(from), {1, 0}, visit);
      for_each_fibre_on_arc({1, 0}, rim_at(to), visit);
    });
  }

  void validate() const { detail::require_positive(radius_, "the circle's radius"); }

 private:
  /// The half width and z, in radii.
  [[nodiscard]] Point<T> rim_at(const T& z) const {
    using std::sqrt;
    const T square = (radius_ - z) * (radius_ + z);
    return {square > 0 ? T(sqrt(square) / radius_) : T(0), T(z / radius_)};
  }

  /// The width is smooth in t, the tangent of half the angle from the arc's middle. Near the top z
  /// goes as t², so the rule has half as many points again as a straight one.
  template <class Visit>
  void for_each_fibre_on_arc(const Point<T>& from, const Point<T>& to, Visit& visit) const {
    using std::sqrt;
    const Point<T> sum = from + to;
    const T size = sqrt(detail::dot(sum, sum));
    const Point<T> middle = T(1 / size) * sum;
    const T reach = detail::cross(middle, to - from) / (2 + size);
    const T scale = 4 * radius_ * radius_;
    detail::for_each_gauss_point<T, 3 * detail::gauss_order<T> / 2>(
        T(-reach), reach, [&](const T& t, const T& dt) {
          const T shrink = 1 / (1 + t * t);
          const Point<T> rim = detail::from_axes<T>(middle, {(1 - t * t) * shrink, 2 * t * shrink});
          visit(T(radius_ * rim.y), T(scale * rim.x * rim.x * shrink * dt));
        });
  }

  T radius_;
};

template <detail::ScalarOrInteger Radius>
Circle(Radius) -> Circle<detail::Promoted<Radius>>;

/// A hollow round bar.
template <Scalar T = double>
class Tube {
 public:
  using scalar_type = T;

  Tube(const NumberFor<T> auto& outer_radius, const NumberFor<T> auto& inner_radius)
      : outer_(outer_radius), inner_(inner_radius) {}

  [[nodiscard]] Extent<T> extent() const { return outer_.extent(); }
  [[nodiscard]] T area() const { return outer_.area() - inner_.area(); }
  [[nodiscard]] T second_moment(const T& curvature) const {
    return outer_.second_moment(curvature) - inner_.second_moment(curvature);
  }

  template <std::invocable<T, T> Visit>
  void for_each_fibre(const T& curvature, Visit&& visit) const {
    outer_.for_each_fibre(curvature, visit);
    inner_.for_each_fibre(curvature, [&](const T& z, const T& share) { visit(z, T(-share)); });
  }

  /// The same within a layer of the section.
  template <std::invocable<T, T> Visit>
  void for_each_fibre(const T& curvature, const Extent<T>& layer, Visit&& visit) const {
    outer_.for_each_fibre(curvature, layer, visit);
    inner_.for_each_fibre(curvature, layer,
                          [&](const T& z, const T& share) { visit(z, T(-share)); });
  }

  void validate() const {
    detail::require_positive(outer_.extent().high, "the tube's outer radius");
    detail::require_positive(inner_.extent().high, "the tube's inner radius");
    detail::require_positive<T>(outer_.extent().high - inner_.extent().high,
                                "the tube's wall, its outer less its inner radius,");
  }

 private:
  Circle<T> outer_;
  Circle<T> inner_;
};

template <detail::ScalarOrInteger Outer, detail::ScalarOrInteger Inner>
Tube(Outer, Inner) -> Tube<detail::Promoted<Outer, Inner>>;

}  // namespace curvebeam
