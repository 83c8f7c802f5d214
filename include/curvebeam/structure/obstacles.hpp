// What users say of obstacles, and what they are told of contacts.
#pragma once

#include <array>
#include <curvebeam/element/field/side.hpp>
#include <curvebeam/element/parts/obstacle_shape.hpp>
#include <curvebeam/structure/handles.hpp>
#include <optional>
#include <tuple>
#include <utility>

namespace curvebeam {

/// Half of the plane.
template <Scalar T = double>
struct Wall {
  Point<T> point;
  Point<T> normal;  ///< into free space, of any length

  Wall(const Point<T>& its_point, const Point<T>& its_normal)
      : point(its_point), normal(its_normal) {}
};

/// A round peg. Its radius may be zero.
template <Scalar T = double>
struct Disc {
  Point<T> centre;
  T radius;

  template <NumberFor<T> R>
  Disc(const Point<T>& its_centre, const R& its_radius)
      : centre(its_centre), radius(detail::given<T>(its_radius)) {}
};

/// A body that is solid on the right of a shape, which may be open or closed.
template <Shape S>
struct Outline {
  S shape;

  explicit Outline(const S& its_shape) : shape(detail::opaque(its_shape)) {}
};

/// Valid in the structure that made it, its copies and their results.
class Obstacle {
 public:
  Obstacle() = default;

  /// Obstacles count from 0 in the order of adding. Messages name them by this.
  [[nodiscard]] std::size_t index() const { return inside_.index; }

  friend bool operator==(const Obstacle& a, const Obstacle& b) {
    return a.inside_.serial == b.inside_.serial && a.index() == b.index();
  }

 private:
  friend struct detail::Access;

  explicit Obstacle(const detail::EndIdentity& identity) : inside_(identity) {}

  detail::EndIdentity inside_;
};

template <Scalar T = double>
struct ContactOptions {
  T offset = T(0);  ///< how far the centreline stays away: half the member's depth
  /// Of soft ground: force per sinking and unloaded length. Without it, the obstacle is rigid.
  std::optional<T> stiffness{};
  Side side = Side::both;  ///< of the member, where a disc of no radius is drawn right on it
  T friction = T(0);       ///< Coulomb's coefficient. It acts at the offset
};

/// Of a contact between members.
template <Scalar T = double>
struct MemberContactOptions {
  /// How far each member's surface is from its centreline. If one is left out it is half the depth
  /// of the section, or zero if the law has none.
  std::optional<T> offset{};
  std::optional<T> other_offset{};
  T friction = T(0);  ///< Coulomb's coefficient
};

/// A point or a stretch of a member on which an obstacle or a member presses.
template <Scalar T = double, detail::Geometry G = detail::Plane>
struct Contact {
  T from;  ///< as a fraction of the member's unloaded length
  T to;
  detail::ForceIn<T, G> force;     ///< on the member, with the moment about `position`
  detail::PointIn<T, G> position;  ///< of the centreline, midway between `from` and `to`
  Obstacle obstacle;               ///< unless there is an `other`
  T normal_force = T(0);           ///< the size of the force without its friction
  bool slips = false;              ///< anywhere along it; false without friction
  std::optional<Member> other{};

  /// A structured binding takes the members from `from` to `obstacle`.
  template <std::size_t I>
  [[nodiscard]] auto& get() & {
    return std::get<I>(std::tie(from, to, force, position, obstacle));
  }
  template <std::size_t I>
  [[nodiscard]] const auto& get() const& {
    return std::get<I>(std::tie(from, to, force, position, obstacle));
  }
  template <std::size_t I>
  [[nodiscard]] auto&& get() && {
    return std::move(get<I>());
  }
};

/// A place where the centrelines of two members cross, or that of one crosses itself.
template <Scalar T = double>
struct Overlap {
  Member member;
  T fraction;  ///< of its unloaded length
  Member other;
  T other_fraction;
  Point<T> position;
};

namespace detail {

template <Scalar T, Geometry G = Plane>
struct StatedObstacle {
  ObstacleShape<T, G> shape;
  ObstacleMotion<T, G> motion{};
};

template <Scalar T>
struct StatedContact {
  std::size_t member;
  std::size_t obstacle;
  ContactOptions<T> options;
  std::size_t load = 0;  ///< if it is soft: its field among the loads on members
};

/// A contact between two members, which may be the same.
template <Scalar T>
struct StatedPair {
  std::array<std::size_t, 2> members;
  std::array<T, 2> offsets;
  T friction;
};

/// How far the load factor has moved an obstacle, and the force that does work on that.
template <Scalar T>
struct Stroke {
  T travel;
  T force;
  bool only_turns;  ///< so that they are an angle and a moment
};

template <Scalar T>
Force<T> as_force(const Triple<T>& wrench) {
  return {wrench.linear.x, wrench.linear.y, wrench.turn};
}

template <Scalar T>
void add_to(Force<T>& sum, const Triple<T>& more) {
  sum = {T(sum.x + more.linear.x), T(sum.y + more.linear.y), T(sum.moment + more.turn)};
}

inline Obstacle obstacle_handle(const Serials& serials, std::size_t index) {
  return Access::make<Obstacle>(EndIdentity{serials.obstacles[index], index});
}

inline std::size_t index_of(const Obstacle& obstacle, const Serials& serials) {
  const auto& [serial, index] = Access::inside(obstacle);
  if (index >= serials.obstacles.size() || serials.obstacles[index] != serial) {
    refuse({"the handle of ", obstacle_name(index),
            " is from another structure, or was never set; ",
            "use those that this structure's obstacle returned"});
  }
  return index;
}

}  // namespace detail
}  // namespace curvebeam

template <curvebeam::Scalar T, curvebeam::detail::Geometry G>
struct std::tuple_size<curvebeam::Contact<T, G>> : std::integral_constant<std::size_t, 5> {};

template <std::size_t I, curvebeam::Scalar T, curvebeam::detail::Geometry G>
struct std::tuple_element<I, curvebeam::Contact<T, G>>
    : std::tuple_element<I, std::tuple<T, T, curvebeam::detail::ForceIn<T, G>,
                                       curvebeam::detail::PointIn<T, G>, curvebeam::Obstacle>> {};
