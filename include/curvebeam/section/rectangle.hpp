#pragma once

#include <cmath>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/section/section.hpp>

namespace curvebeam {

/// Which Iκ a rectangle gives to the `Consistent` law.
enum class Inertia {
  exact,
  truncated  ///< I (1 + 0.15 h²κ²), as in the paper's tables
};

/// `depth` lies in the plane of bending.
template <Scalar T = double>
class Rectangle {
 public:
  using scalar_type = T;

  Rectangle(const NumberFor<T> auto& width, const NumberFor<T> auto& depth,
            Inertia inertia = Inertia::exact)
      : width_(detail::given<T>(width)), depth_(detail::given<T>(depth)), inertia_(inertia) {}

  [[nodiscard]] Extent<T> extent() const { return {T(-depth_ / 2), T(depth_ / 2)}; }
  [[nodiscard]] T area() const { return width_ * depth_; }
  [[nodiscard]] Inertia inertia() const { return inertia_; }

  [[nodiscard]] T second_moment(const T& curvature) const {
    using std::log;
    const T straight = width_ * depth_ * depth_ * depth_ / 12;
    const T t = depth_ * curvature;
    if (inertia_ == Inertia::truncated) return straight * (1 + 3 * t * t / 20);
    if (detail::magnitude(t) > 1)
      return straight * 12 * (log(T((2 + t) / (2 - t))) - t) / (t * t * t);
    // The logarithm cancels as t → 0; its series is Σ 3 (t/2)²ᵏ / (2k + 3).
    T sum(1);
    T power(1);
    for (int k = 1;
         k <= detail::derivative_order<T> + 1 || detail::to_double(power) > detail::epsilon<T>();
         ++k) {
      power *= t * t / 4;
      sum += 3 * power / T(2 * k + 3);
    }
    return straight * sum;
  }

  template <std::invocable<T, T> Visit>
  void for_each_fibre(const T& curvature, Visit&& visit) const {
    for_each_fibre(curvature, extent(), visit);
  }

  /// The same within a layer of the section.
  template <std::invocable<T, T> Visit>
  void for_each_fibre(const T& curvature, const Extent<T>& layer, Visit&& visit) const {
    detail::for_each_graded_point(layer.low, layer.high, curvature,
                                  [&](const T& z, const T& dz) { visit(z, T(width_ * dz)); });
  }

  void validate() const {
    detail::require_positive(width_, "the rectangle's width");
    detail::require_positive(depth_, "the rectangle's depth");
  }

 private:
  T width_;
  T depth_;
  Inertia inertia_;
};

template <detail::ScalarOrInteger Width, detail::ScalarOrInteger Depth>
Rectangle(Width, Depth, Inertia = Inertia::exact) -> Rectangle<detail::Promoted<Width, Depth>>;

}  // namespace curvebeam
