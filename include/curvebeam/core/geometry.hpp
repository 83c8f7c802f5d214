#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/force.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/core/space_point.hpp>
#include <type_traits>

// Most of the library is written once, for a geometry G: the plane, or the `Space` of space/. A
// *turn* is a rotation or a moment, which is a number in the one and a vector in the other. Where a
// class differs, each geometry has a specialisation of it, and where a function does, an overload,
// which takes G itself if no other argument would lead to it.

namespace curvebeam::detail {

struct Plane {
  static constexpr std::size_t axes = 2;
  static constexpr std::size_t dofs = 3;

  template <class T>
  using Point = curvebeam::Point<T>;
  template <class T>
  using Turn = T;
  /// Local axes, by their x.
  template <class T>
  using Axes = curvebeam::Point<T>;
  template <class T>
  using Force = curvebeam::Force<T>;
  template <class T>
  using Displacement = curvebeam::Displacement<T>;
  using Dof = curvebeam::Dof;
};

template <class G>
concept Geometry = G::dofs == G::axes*(G::axes + 1) / 2;

template <class G>
inline constexpr bool is_plane = std::same_as<G, Plane>;

template <Scalar T, Geometry G>
using PointIn = typename G::template Point<T>;
template <Scalar T, Geometry G>
using TurnIn = typename G::template Turn<T>;
template <Scalar T, Geometry G>
using AxesIn = typename G::template Axes<T>;
template <Scalar T, Geometry G>
using ForceIn = typename G::template Force<T>;
template <Scalar T, Geometry G>
using DisplacementIn = typename G::template Displacement<T>;

/// A component of a point or a turn.
template <class V>
auto& entry(V& vector, [[maybe_unused]] std::size_t i) {
  if constexpr (requires { vector.z; }) {
    return i == 0 ? vector.x : i == 1 ? vector.y : vector.z;
  } else if constexpr (requires { vector.y; }) {
    return i == 0 ? vector.x : vector.y;
  } else {
    return vector;
  }
}

/// The vector of this length along one axis.
template <Geometry G, Scalar T>
PointIn<T, G> along_axis(std::size_t axis, const T& length) {
  PointIn<T, G> vector;
  entry(vector, axis) = length;
  return vector;
}

template <Scalar T>
T dot(const T& a, const T& b) {
  return a * b;
}

/// The velocity of a point at `arm` under a rate of turning.
template <Scalar T>
Point<T> swing(const T& spin, const Point<T>& arm) {
  return spin * left_of(arm);
}
template <class T>
Point3<T> swing(const Point3<T>& spin, const Point3<T>& arm) {
  return cross(spin, arm);
}

/// Some axes whose x is a unit vector.
template <Scalar T>
Point<T> axes_along(Plane /*geometry*/, const Point<T>& tangent) {
  return tangent;
}

/// The least turn that takes one unit vector to another.
template <Scalar T>
T turn_between(Plane /*geometry*/, const Point<T>& from, const Point<T>& to) {
  using std::atan2;
  return atan2(cross(from, to), dot(from, to));
}

/// A rotation b, and then a.
template <Scalar T>
T after(Plane /*geometry*/, const T& a, const std::type_identity_t<T>& b) {
  return a + b;
}

}  // namespace curvebeam::detail
