#pragma once

#include <cmath>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/core/scalar.hpp>
#include <utility>

namespace curvebeam {
namespace space {

/// A point or a vector in space, in right-handed axes. Marches also fill it with SIMD batches.
template <class T = double>
struct Point {
  T x;
  T y;
  T z;

  Point() : x(), y(), z() {}
  template <NumberFor<T> X, NumberFor<T> Y, NumberFor<T> Z>
  Point(const X& x_value, const Y& y_value, const Z& z_value)
      : x(detail::given<T>(x_value)), y(detail::given<T>(y_value)), z(detail::given<T>(z_value)) {}
  Point(detail::Computed /*tag*/, T x_value, T y_value, T z_value)
      : x(std::move(x_value)), y(std::move(y_value)), z(std::move(z_value)) {}

  friend bool operator==(const Point& a, const Point& b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
  }
  friend Point operator+(const Point& a, const Point& b) {
    return {detail::Computed{}, T(a.x + b.x), T(a.y + b.y), T(a.z + b.z)};
  }
  friend Point operator-(const Point& a, const Point& b) {
    return {detail::Computed{}, T(a.x - b.x), T(a.y - b.y), T(a.z - b.z)};
  }
  friend Point operator*(const T& factor, const Point& a) {
    return {detail::Computed{}, T(factor * a.x), T(factor * a.y), T(factor * a.z)};
  }
};

template <detail::ScalarOrInteger X, detail::ScalarOrInteger Y, detail::ScalarOrInteger Z>
Point(X, Y, Z) -> Point<detail::Promoted<X, Y, Z>>;

}  // namespace space

namespace detail {

template <class T>
using Point3 = space::Point<T>;

// Without `inline`, GCC at -O2 leaves these as calls.

template <class T>
inline T dot(const Point3<T>& a, const Point3<T>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class T>
inline Point3<T> cross(const Point3<T>& a, const Point3<T>& b) {
  return {Computed{}, T(a.y * b.z - a.z * b.y), T(a.z * b.x - a.x * b.z), T(a.x * b.y - a.y * b.x)};
}

template <Scalar T>
T norm(const Point3<T>& a) {
  using std::sqrt;
  return sqrt(dot(a, a));
}

template <Scalar T>
double size_of(const Point3<T>& a) {
  const double x = to_double(a.x);
  const double y = to_double(a.y);
  const double z = to_double(a.z);
  return std::sqrt(x * x + y * y + z * z);
}

template <Scalar T>
Point3<double> plain(const Point3<T>& point) {
  return {Computed{}, to_double(point.x), to_double(point.y), to_double(point.z)};
}

/// Of a rotation or a moment.
template <Scalar T>
double magnitude(const Point3<T>& a) {
  return size_of(a);
}

template <Scalar T>
double meeting_tolerance(const Point3<T>& where, double length) {
  return meeting_tolerance(Point<T>{size_of(where), 0}, length);
}

}  // namespace detail
}  // namespace curvebeam
