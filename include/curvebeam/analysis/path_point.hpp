#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/beam/metric.hpp>
#include <curvebeam/element/span/span.hpp>
#include <optional>

namespace curvebeam::detail {

/// An equilibrium and the path's tangent there. Within one step, the path's parameter is the
/// distance `at` along the tangent at the step's start.
template <Scalar T>
struct PathPoint {
  Field<T> field;
  T load = T(0);
  Field<T> slope;
  T load_slope = T(0);
  double at = 0;
  int unstable = 0;
  int negative_pivots = 0;
  double eigenvalue = 0;       ///< of the tangent stiffness, the one nearest zero
  bool exact = false;          ///< the tangent, too, is as accurate as the tolerance
  std::size_t linearised = 0;  ///< which linearisation of the assembly was here
};

template <Scalar T>
bool turns_between(const PathPoint<T>& a, const PathPoint<T>& b) {
  return (a.load_slope > 0) != (b.load_slope > 0);
}

template <Scalar T>
bool has_critical_point_between(const PathPoint<T>& a, const PathPoint<T>& b) {
  return a.unstable != b.unstable || turns_between(a, b);
}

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

  /// The x between `low` and `high` at which it passes `level`, given that it does so once.
  [[nodiscard]] T solve(const T& level, double low, double high) const {
    const bool rises = (*this)(static_cast<T>(high)) > (*this)(static_cast<T>(low));
    const Cubic slope = derivative();
    auto x = static_cast<T>((low + high) / 2);
    for (int pass = 0, spare = 4 + derivative_order<T>; pass < 200 && spare > 0; ++pass) {
      const T miss = (*this)(x)-level;
      ((miss > 0) == rises ? high : low) = to_double(x);
      const T change = miss / slope(x);
      const double next = to_double(T(x - change));
      const bool settled =
          magnitude(change) <= 1e-7 * magnitude(x) || magnitude(change) < 4 * epsilon<T>();
      x = settled || (next > low && next < high) ? T(x - change) : static_cast<T>((low + high) / 2);
      spare -= settled ? 1 : 0;
    }
    return x;
  }
};

/// The cubic through two points of a step. Its own parameter runs from 0 to 1. Holds references.
template <Scalar T>
struct Leg {
  const PathPoint<T>& from;
  const PathPoint<T>& to;

  [[nodiscard]] double width() const { return to.at - from.at; }
  [[nodiscard]] T exact_width() const { return static_cast<T>(to.at) - static_cast<T>(from.at); }

  [[nodiscard]] Cubic<T> load() const {
    return Cubic<T>::hermite(from.load, to.load, exact_width() * from.load_slope,
                             exact_width() * to.load_slope);
  }

  [[nodiscard]] Cubic<T> displacement(std::size_t node, std::size_t dof) const {
    return Cubic<T>::hermite(from.field[node].displacement[dof], to.field[node].displacement[dof],
                             exact_width() * from.slope[node].displacement[dof],
                             exact_width() * to.slope[node].displacement[dof]);
  }

  /// The point at x, which may lie beyond the ends, without its tangent.
  [[nodiscard]] PathPoint<T> point(const T& x) const {
    const T r = 1 - x;
    const T w = exact_width();
    PathPoint<T> p;
    p.field = blend(T(1), x * x * (3 - 2 * x), w * x * r * r, -w * x * x * r);
    p.load = load()(x);
    p.at = from.at + to_double(x) * width();
    return p;
  }

  [[nodiscard]] PathPoint<T> point_with_tangent(const T& x) const {
    const T r = 1 - x;
    PathPoint<T> p = point(x);
    p.slope = blend(T(0), 6 * x * r / exact_width(), r * (1 - 3 * x), x * (3 * x - 2));
    p.load_slope = load().derivative()(x) / exact_width();
    return p;
  }

  /// How far the ends' tangents are from explaining the way between them: O(width³) on one smooth
  /// branch.
  [[nodiscard]] Field<T> defect() const {
    return blend(T(0), T(1), -exact_width() / 2, -exact_width() / 2);
  }

  /// start · from + rise · (to − from) + first · from′ + last · to′.
  [[nodiscard]] Field<T> blend(const T& start, const T& rise, const T& first, const T& last) const {
    Field<T> sum(from.field.size());
    for (std::size_t i = 0; i < sum.size(); ++i) {
      const auto mix = [&](Triple<T> Node<T>::*part) {
        return start * (from.field[i].*part) +
               (rise * (to.field[i].*part - from.field[i].*part) + first * (from.slope[i].*part) +
                last * (to.slope[i].*part));
      };
      sum[i] = {mix(&Node<T>::displacement), mix(&Node<T>::force)};
    }
    return sum;
  }
};

}  // namespace curvebeam::detail
