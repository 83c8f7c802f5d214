#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/continuation/path_point.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <optional>

namespace curvebeam::detail {

/// A cubic on [0, 1].
template <Scalar T>
struct Cubic {
  std::array<T, 4> c;

  /// From the values and slopes at its ends.
  static Cubic hermite(const T& from, const T& to, const T& first_slope, const T& last_slope) {
    const T rise = to - from;
    return {{from, first_slope, T(3 * rise - 2 * first_slope - last_slope),
             T(first_slope + last_slope - 2 * rise)}};
  }

  [[nodiscard]] T operator()(const T& x) const { return c[0] + x * (c[1] + x * (c[2] + x * c[3])); }
  [[nodiscard]] Cubic derivative() const { return {{c[1], T(2 * c[2]), T(3 * c[3]), T(0)}}; }

  /// The x between `low` and `high` at which it passes `level`, given that it does so once. By
  /// Newton's method, which also gives an autodiff scalar the derivatives of x.
  [[nodiscard]] T solve(const T& level, double low, double high) const {
    const bool rises = (*this)(static_cast<T>(high)) > (*this)(static_cast<T>(low));
    const Cubic slope = derivative();
    auto x = static_cast<T>((low + high) / 2);
    int spare = tuning::polishing_passes + derivative_order<T>;
    for (int pass = 0; pass < tuning::most_bisections && spare > 0; ++pass) {
      const T miss = (*this)(x)-level;
      ((miss > 0) == rises ? high : low) = to_double(x);
      const T change = miss / slope(x);
      const double next = to_double(T(x - change));
      const bool settled = magnitude(change) <= tuning::settled_root * magnitude(x) ||
                           magnitude(change) < tuning::rounding * epsilon<T>();
      x = settled || (next > low && next < high) ? T(x - change) : static_cast<T>((low + high) / 2);
      spare -= settled ? 1 : 0;
    }
    return x;
  }

  /// Its extremes between `low` and `high` in order, filled up with `high`.
  [[nodiscard]] std::array<double, 3> monotonic_parts(double low, double high) const {
    const double a = 3 * to_double(c[3]);
    const double b = to_double(c[2]);
    const double slope = to_double(c[1]);
    std::array<double, 3> ends{high, high, high};
    if (b * b <= a * slope) return ends;
    const double q = -(b + std::copysign(std::sqrt(b * b - a * slope), b));
    const auto inside = [&](double x) { return x > low && x < high ? x : high; };
    ends[0] = inside(slope / q);
    if (a != 0) ends[1] = inside(q / a);
    if (ends[1] < ends[0]) std::swap(ends[0], ends[1]);
    return ends;
  }
};

/// The Hermite interpolant between two points of one step, over x from 0 to 1. It refers to them.
template <Scalar T>
class Hermite {
 public:
  Hermite(const Problem<T>& problem, const PathPoint<T>& first, const PathPoint<T>& last)
      : from(first),
        to(last),
        problem_(&problem),
        chord_(problem.minus(last.state, first.state)),
        width_(static_cast<T>(last.at) - static_cast<T>(first.at)) {}

  const PathPoint<T>& from;
  const PathPoint<T>& to;

  [[nodiscard]] double width() const { return to.at - from.at; }

  /// Of a quantity with these values and these slopes by the step's parameter.
  [[nodiscard]] Cubic<T> cubic(const T& first, const T& last, const T& first_slope,
                               const T& last_slope) const {
    return Cubic<T>::hermite(first, last, width_ * first_slope, width_ * last_slope);
  }

  [[nodiscard]] Cubic<T> load() const {
    return cubic(from.load, to.load, from.load_slope, to.load_slope);
  }

  /// The point at x, without its tangent.
  [[nodiscard]] PathPoint<T> point(const T& x) const {
    const T r = 1 - x;
    PathPoint<T> p{.state = from.state,
                   .load = load()(x),
                   .at = from.at + to_double(x) * width(),
                   .neutral = to.neutral};
    problem_->plus(p.state, T(1),
                   blend(x * x * (3 - 2 * x), width_ * x * r * r, -width_ * x * x * r));
    return p;
  }

  [[nodiscard]] PathPoint<T> point_with_tangent(const T& x) const {
    const T r = 1 - x;
    PathPoint<T> p = point(x);
    p.tangent = blend(6 * x * r / width_, r * (1 - 3 * x), x * (3 * x - 2));
    p.load_slope = load().derivative()(x) / width_;
    return p;
  }

  /// How far the ends' tangents are from explaining the way between them: O(width³) on one smooth
  /// branch.
  [[nodiscard]] Increment<T> defect() const { return blend(T(1), -width_ / 2, -width_ / 2); }

  /// The change of the tangent.
  [[nodiscard]] Increment<T> bend() const { return blend(T(0), T(-1), T(1)); }

  /// rise · (to − from) + first · from′ + last · to′.
  [[nodiscard]] Increment<T> blend(const T& rise, const T& first, const T& last) const {
    Increment<T> sum(chord_.size());
    transform_lanes(
        sum.size(), sum.data(),
        [=]<class S>(const S& chord, const S& a, const S& b) -> S {
          return S(rise) * chord + S(first) * a + S(last) * b;
        },
        chord_.data(), from.tangent.data(), to.tangent.data());
    return sum;
  }

 private:
  const Problem<T>* problem_;
  Increment<T> chord_;
  T width_;
};

}  // namespace curvebeam::detail
