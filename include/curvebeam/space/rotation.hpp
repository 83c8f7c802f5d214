#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/space/geometry.hpp>

// Rotations in space: as vectors, which a state holds, and as quaternions, which multiply. A small
// one keeps all its digits in both. A *spin* is a small rotation in global axes, applied last.

namespace curvebeam::detail {

/// Σ (−a²)ᵏ/(n + 2k)! for n = 0 to `Count` − 1: cos a, sin(a)/a, (1 − cos a)/a², and so on.
template <std::size_t Count, Scalar T>
std::array<T, Count> trigonometric_series(const T& square) {
  using std::cos;
  using std::sin;
  using std::sqrt;
  constexpr double largest_for_series = 0.25;  // above it, the differences lose two digits at most
  std::array<T, Count> sums;
  T first(1);
  if (to_double(square) > largest_for_series) {
    const T angle = sqrt(square);
    sums[0] = cos(angle);
    sums[1] = sin(angle) / angle;
    for (std::size_t n = 2; n < Count; first /= static_cast<T>(n - 1), ++n)
      sums[n] = (first - sums[n - 2]) / square;
    return sums;
  }
  for (std::size_t n = 0; n < Count; first /= static_cast<T>(++n)) {
    T term = sums[n] = first;
    for (std::size_t k = 1; magnitude(term) > epsilon<T>() || k <= std::size_t{derivative_order<T>};
         ++k) {
      term *= -square / static_cast<T>((n + 2 * k - 1) * (n + 2 * k));
      sums[n] += term;
    }
  }
  return sums;
}

template <class U>
struct Quaternion {
  U w;
  Point3<U> v;

  friend Quaternion operator*(const Quaternion& a, const Quaternion& b) {
    return {U(a.w * b.w - dot(a.v, b.v)), a.w * b.v + b.w * a.v + cross(a.v, b.v)};
  }

  [[nodiscard]] Quaternion inverse() const { return {w, Point3<U>() - v}; }

  /// How far it moves the end of an arm.
  [[nodiscard]] Point3<U> swung(const Point3<U>& arm) const {
    const Point3<U> across = cross(v + v, arm);
    return w * across + cross(v, across);
  }

  [[nodiscard]] Point3<U> turned(const Point3<U>& arm) const { return arm + swung(arm); }

  [[nodiscard]] Frame<U> swung(const Frame<U>& axes) const {
    return {swung(axes.x), swung(axes.y), swung(axes.z)};
  }
};

template <Scalar T>
Quaternion<T> quaternion_of(const Point3<T>& rotation) {
  const std::array<T, 2> half = trigonometric_series<2, T>(dot(rotation, rotation) / 4);
  return {half[0], T(half[1] / 2) * rotation};
}

/// The vector with an angle of π at most.
template <Scalar T>
Point3<T> rotation_of(const Quaternion<T>& q) {
  using std::atan2;
  using std::sqrt;
  constexpr double largest_for_series = 1e-3;  // of tan² of half the angle
  const T square = dot(q.v, q.v);
  if (!(to_double(square) < largest_for_series * to_double(T(q.w * q.w)))) {
    const T sine = sqrt(square);
    const T sign(q.w < 0 ? -1 : 1);
    return T(2 * sign * atan2(sine, T(sign * q.w)) / sine) * q.v;
  }
  const T ratio = -square / (q.w * q.w);
  T sum(1);
  T power(1);
  for (int k = 1; magnitude(power) > epsilon<T>() || k <= derivative_order<T>; ++k) {
    power *= ratio;
    sum += power / T(2 * k + 1);
  }
  return T(2 * sum / q.w) * q.v;
}

/// A rotation b, and then a.
template <Scalar T>
Point3<T> after(Space /*geometry*/, const Point3<T>& a, const Point3<T>& b) {
  return rotation_of(quaternion_of(a) * quaternion_of(b));
}

template <Scalar T>
Point3<T> swung(Space /*geometry*/, const Point3<T>& rotation, const Point3<T>& arm) {
  return quaternion_of(rotation).swung(arm);
}

template <Scalar T>
Point3<T> turned(Space /*geometry*/, const Point3<T>& rotation, const Point3<T>& vector) {
  return quaternion_of(rotation).turned(vector);
}

template <Scalar T>
Frame<T> swung(Space /*geometry*/, const Point3<T>& rotation, const Frame<T>& axes) {
  return quaternion_of(rotation).swung(axes);
}

/// The same rotation, with as many whole turns as bring it nearest to `guess`.
template <Scalar T>
Point3<T> nearest_branch(Space /*geometry*/, const Point3<T>& rotation, const Point3<T>& guess) {
  if (size_of(guess - rotation) < pi<double>()) return rotation;
  constexpr double roundings = 1e3;  // a smaller rotation has no axis of its own
  const Point3<T> axis =
      unit_vector(size_of(rotation) > roundings * epsilon<T>() ? rotation : guess);
  const double turns = std::round(to_double(dot(axis, guess - rotation)) / (2 * pi<double>()));
  return rotation + T(static_cast<T>(2 * turns) * pi<T>()) * axis;
}

/// The least rotation that takes one unit vector to another.
template <Scalar T>
Point3<T> turn_between(Space geometry, const Point3<T>& from, const Point3<T>& to) {
  const Point3<T> halfway = from + to;
  if (size_of(halfway) < std::sqrt(epsilon<T>())) return pi<T>() * axes_along(geometry, from).z;
  return rotation_of<T>({T(dot(halfway, halfway) / 2), cross(from, to)});
}

/// J, which takes a change of a rotation vector to the spin that it amounts to. It is singular at
/// each whole turn.
template <Scalar T>
class SpinMap {
 public:
  /// The identity.
  SpinMap() = default;

  explicit SpinMap(const Point3<T>& rotation) : rotation_(rotation) {
    constexpr double least = 1e-6;  // keeps the inverse finite at a whole turn
    const std::array<T, 5> series = trigonometric_series<5>(dot(rotation, rotation));
    first_ = series[2];
    second_ = series[3];
    inverse_second_ = (series[3] - 2 * series[4]) / (2 * std::max(first_, static_cast<T>(least)));
  }

  [[nodiscard]] Point3<T> times(const Point3<T>& x, bool transposed = false) const {
    return apply(transposed ? T(-first_) : first_, second_, x);
  }
  [[nodiscard]] Point3<T> solve(const Point3<T>& x, bool transposed = false) const {
    return apply(T(transposed ? 0.5 : -0.5), inverse_second_, x);
  }

 private:
  [[nodiscard]] Point3<T> apply(const T& first, const T& second, const Point3<T>& x) const {
    const Point3<T> once = cross(rotation_, x);
    return x + first * once + second * cross(rotation_, once);
  }

  Point3<T> rotation_;
  T first_ = T(0);
  T second_ = T(0);
  T inverse_second_ = T(0);
};

/// That of a rotation vector, under a spin which is applied first.
template <Scalar T>
Point3<T> rotation_rate(Space /*geometry*/, const Point3<T>& rotation, const Point3<T>& spin) {
  return SpinMap<T>(rotation).solve(spin, true);
}

}  // namespace curvebeam::detail
