// What users say of obstacles in space.
#pragma once

#include <curvebeam/space/shape/concept.hpp>
#include <curvebeam/structure/contact_calls.hpp>
#include <optional>

namespace curvebeam::space {

/// Half of space.
template <Scalar T = double>
struct Wall {
  Point<T> point;
  Point<T> normal;  ///< into free space, of any length

  Wall(const Point<T>& its_point, const Point<T>& its_normal)
      : point(its_point), normal(its_normal) {}
};

template <Scalar T = double>
struct Sphere {
  Point<T> centre;
  T radius;

  template <NumberFor<T> R>
  Sphere(const Point<T>& its_centre, const R& its_radius)
      : centre(its_centre), radius(detail::given<T>(its_radius)) {}
};

/// A solid one without ends.
template <Scalar T = double>
struct Cylinder {
  Point<T> point;  ///< on its axis
  Point<T> axis;   ///< of any length
  T radius;

  template <NumberFor<T> R>
  Cylinder(const Point<T>& its_point, const Point<T>& its_axis, const R& its_radius)
      : point(its_point), axis(its_axis), radius(detail::given<T>(its_radius)) {}
};

/// The inside of a tube along a smooth shape. It is open at both ends, and has no outside.
template <Shape S>
struct Channel {
  S shape;
  detail::ScalarOf<S> radius;

  template <NumberFor<detail::ScalarOf<S>> R>
  Channel(const S& its_shape, const R& its_radius)
      : shape(detail::opaque(its_shape)), radius(detail::given<detail::ScalarOf<S>>(its_radius)) {}
};

template <Scalar T = double>
struct ContactOptions {
  /// How far the centreline stays away. If it is left out, it is the radius of a round section, or
  /// zero if the law has no section.
  std::optional<T> offset{};
  T friction = T(0);  ///< Coulomb's coefficient. It acts at the offset
};

template <Scalar T = double>
using MemberContactOptions = curvebeam::MemberContactOptions<T>;

}  // namespace curvebeam::space

namespace curvebeam::detail {

// space/contact/statements.hpp checks it.

template <Scalar T>
Obstacle add_checked_obstacle(Editor<T, Space>& editor, ObstacleShape<T, Space> shape);
template <Scalar T>
void add_rod_contact(Editor<T, Space>& editor, const Member& target, const Obstacle& obstacle,
                     const space::ContactOptions<T>& options);

}  // namespace curvebeam::detail
