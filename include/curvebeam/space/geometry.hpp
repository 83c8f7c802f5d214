#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/geometry.hpp>
#include <curvebeam/linalg/wide.hpp>

namespace curvebeam {
namespace space {

/// A force and a moment, in global axes.
template <Scalar T = double>
struct Force {
  T x = T(0);
  T y = T(0);
  T z = T(0);
  Point<T> moment{};
};

/// A displacement and a rotation, in global axes.
template <Scalar T = double>
struct Displacement {
  T x = T(0);
  T y = T(0);
  T z = T(0);
  Point<T> rotation{};  ///< its axis times its angle, in radians
};

/// `rotation` stands for all three ways of turning.
enum class Dof { x, y, z, rotation };

/// Three unit vectors at right angles. Those of a section have x along the member.
template <class T = double>
struct Axes {
  Point<T> x;
  Point<T> y;
  Point<T> z;
};

/// What a member takes on free of stress, in its section's axes.
template <Scalar T = double>
struct Eigenstrain {
  T strain = T(0);
  Point<T> curvature{};  ///< its x is a rate of twist
};

}  // namespace space

namespace detail {

/// A section's axes, or any others.
template <class T>
struct Frame {
  Point3<T> x;
  Point3<T> y;
  Point3<T> z;
};

struct Space {
  static constexpr std::size_t axes = 3;
  static constexpr std::size_t dofs = 6;

  template <class T>
  using Point = space::Point<T>;
  template <class T>
  using Turn = space::Point<T>;
  template <class T>
  using Axes = Frame<T>;
  template <class T>
  using Force = space::Force<T>;
  template <class T>
  using Displacement = space::Displacement<T>;
  using Dof = space::Dof;
};

template <class T>
inline Point3<T> from_axes(const Frame<T>& axes, const Point3<T>& a) {
  return a.x * axes.x + a.y * axes.y + a.z * axes.z;
}

template <class T>
inline Point3<T> into_axes(const Frame<T>& axes, const Point3<T>& a) {
  return {Computed{}, dot(axes.x, a), dot(axes.y, a), dot(axes.z, a)};
}

/// `map` of each axis.
template <class T, class Map>
auto mapped(const Frame<T>& axes, const Map& map) -> Frame<decltype(map(axes.x).x)> {
  return {map(axes.x), map(axes.y), map(axes.z)};
}

template <class T>
Frame<T> operator+(const Frame<T>& a, const Frame<T>& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <Scalar To, Scalar From>
Frame<To> convert(const Frame<From>& axes) {
  return mapped(axes, [](const Point3<From>& axis) { return convert<To>(axis); });
}

/// The part of a vector that is normal to a unit one.
template <Scalar T>
Point3<T> normal_part(const Point3<T>& a, const Point3<T>& unit) {
  return a - dot(a, unit) * unit;
}

template <Scalar T>
Point3<T> unit_vector(const Point3<T>& a) {
  return T(1 / norm(a)) * a;
}

/// The unit vector of a direction that the user has given.
template <Scalar T>
Point3<T> checked_direction(const Point3<T>& given, const char* name) {
  const Point3<T>& way = opaque(given);
  require_finite(way, name);
  const double largest = std::max({magnitude(way.x), magnitude(way.y), magnitude(way.z)});
  if (largest == 0) refuse({name, " is (0, 0, 0); give a direction"});
  return unit_vector(static_cast<T>(1 / largest) * way);
}

/// With x along a unit vector, and z the part of `z` that is normal to it.
template <Scalar T>
Frame<T> axes_with(const Point3<T>& tangent, const Point3<T>& z) {
  const Point3<T> y = unit_vector(cross(z, tangent));
  return {tangent, y, cross(tangent, y)};
}

/// With z as near to the global z as can be, or else with y along the global y.
template <Scalar T>
Frame<T> axes_along(Space /*geometry*/, const Point3<T>& tangent) {
  const bool is_upright = magnitude(tangent.x) + magnitude(tangent.y) < std::sqrt(epsilon<T>());
  return axes_with(tangent, is_upright ? cross(tangent, Point3<T>{0, 1, 0}) : Point3<T>{0, 0, 1});
}

}  // namespace detail
}  // namespace curvebeam
