#pragma once

#include <cmath>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/core/scalar.hpp>
#include <utility>

namespace curvebeam {
namespace detail {

/// Marks coordinates that the library has computed, which need no hiding from the optimiser.
struct Computed {
  explicit Computed() = default;
};

}  // namespace detail

/// A point or a vector in the plane: x to the right, y up.
template <Scalar T = double>
struct Point {
  T x;
  T y;

  Point() : x(0), y(0) {}
  template <NumberFor<T> X, NumberFor<T> Y>
  Point(const X& x_value, const Y& y_value)
      : x(detail::given<T>(x_value)), y(detail::given<T>(y_value)) {}
  Point(detail::Computed /*tag*/, T x_value, T y_value)
      : x(std::move(x_value)), y(std::move(y_value)) {}

  friend bool operator==(const Point& a, const Point& b) { return a.x == b.x && a.y == b.y; }
  friend Point operator+(const Point& a, const Point& b) {
    return {detail::Computed{}, T(a.x + b.x), T(a.y + b.y)};
  }
  friend Point operator-(const Point& a, const Point& b) {
    return {detail::Computed{}, T(a.x - b.x), T(a.y - b.y)};
  }
  friend Point operator*(const T& factor, const Point& a) {
    return {detail::Computed{}, T(factor * a.x), T(factor * a.y)};
  }
};

// Unconstrained, this guide would lose to the constructor on Clang, and always give double.
template <detail::ScalarOrInteger X, detail::ScalarOrInteger Y>
Point(X, Y) -> Point<detail::Promoted<X, Y>>;

namespace detail {

template <Scalar T>
T dot(const Point<T>& a, const Point<T>& b) {
  return a.x * b.x + a.y * b.y;
}

template <Scalar T>
T cross(const Point<T>& a, const Point<T>& b) {
  return a.x * b.y - a.y * b.x;
}

template <Scalar T>
T norm(const Point<T>& a) {
  using std::sqrt;
  return sqrt(dot(a, a));
}

/// The length of `a`, for steering only.
template <Scalar T>
double size_of(const Point<T>& a) {
  const double x = to_double(a.x);
  const double y = to_double(a.y);
  return std::sqrt(x * x + y * y);
}

template <Scalar T>
Point<> plain(const Point<T>& point) {
  return {Computed{}, to_double(point.x), to_double(point.y)};
}

template <Scalar T>
Point<T> left_of(const Point<T>& a) {
  return {Computed{}, T(-a.y), a.x};
}

template <Scalar T>
Point<T> direction(const T& angle) {
  using std::cos;
  using std::sin;
  return {T(cos(angle)), T(sin(angle))};
}

/// From the axes whose x is the unit vector `axis` to the axes in which `axis` is given.
template <Scalar T>
Point<T> from_axes(const Point<T>& axis, const Point<T>& a) {
  return {Computed{}, T(axis.x * a.x - axis.y * a.y), T(axis.y * a.x + axis.x * a.y)};
}

template <Scalar T>
Point<T> into_axes(const Point<T>& axis, const Point<T>& a) {
  return {Computed{}, dot(axis, a), cross(axis, a)};
}

/// How far apart two points may lie and still be one: half of T's digits of the shorter part's
/// length, plus the rounding of the coordinates.
template <Scalar T>
double meeting_tolerance(const Point<T>& where, double length) {
  return std::sqrt(epsilon<T>()) * length + 16 * epsilon<T>() * size_of(where);
}

}  // namespace detail
}  // namespace curvebeam
