#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/element/contact/touch.hpp>
#include <curvebeam/linalg/wide.hpp>

namespace curvebeam::detail {

/// A touch, with the track and the surface where it is.
template <Scalar T>
struct PlacedTouch {
  std::uint32_t index;
  Role role;
  TouchValues<T> values;
  SurfacePoint<T> surface;
  Triple<T> surface_rate;  ///< of that point of the obstacle, by the load factor
  Place<T> place{};
  T excess = T(0);  ///< by how much it has slid out of its run
  // What a march finds:
  std::size_t passages = 0;  ///< of its span before it
  Point<T> arm{};            ///< from the section that takes its force
  Point<T> miss{};           ///< from the surface's point to the track's
  Point<T> velocity{};       ///< r′
  Point<T> acceleration{};   ///< r″
  T shear_compliance = T(0);
  T overhang_compliance = T(0);  ///< in bending, where it has slid over a smooth vertex
  double yielding = 0;           ///< the least turn of the track there, for a unit moment
  T share = T(0);                ///< of the way along a truss bar

  [[nodiscard]] Point<T> push() const { return values.force * surface.normal; }
  /// Its force and moment about a point.
  [[nodiscard]] Triple<T> about(const Point<T>& point) const {
    return {push(), cross(surface.position - point, push())};
  }
};

/// Past a smooth end of its run, a beam is continued to the touch and back again. Where it lifts
/// off with the obstacle's own curvature, a rigid arm would leave the touch no place to be.
template <Scalar S>
struct Overhang {
  S length;  ///< signed
  S compliance;
  Point<S> velocity;

  template <Scalar T>
  explicit Overhang(const PlacedTouch<T>& touch)
      : length(convert<S>(touch.excess)),
        compliance(convert<S>(touch.overhang_compliance)),
        velocity(convert<S>(touch.velocity)) {}

  /// How the forces in the section at its root bend its tip.
  [[nodiscard]] Triple<S> out(const Triple<S>& force) const {
    const S shear = length * cross(velocity, force.linear);
    const S turn = compliance * length;
    return {S(turn * length * (shear / 6 - force.turn / 2)) * left_of(velocity),
            S(turn * (shear / 2 - force.turn))};
  }

  /// The touch's place has the curvature of that section, and the shear force adds to it.
  void bend(PlacedTouch<S>& touch, const Point<S>& force) const {
    const Triple<S> tip = out({force});
    const Point<S> normal = left_of(velocity);
    touch.arm = touch.arm + tip.linear;
    touch.miss = touch.miss + tip.linear;
    touch.velocity = velocity + tip.turn * normal;
    touch.acceleration =
        touch.acceleration + S(compliance * length * cross(velocity, force)) * normal;
  }

  /// How those that the touch adds move that section, on the way back.
  [[nodiscard]] Triple<S> back(const Triple<S>& force) const {
    const Triple<S> tip = out(force);
    return {S(length * tip.turn) * left_of(velocity) - tip.linear, S(-tip.turn)};
  }
};

/// With the surface's side alone.
template <Scalar T>
PlacedTouch<T> placed_touch(const ContactState<T>& state, std::uint32_t index,
                            const TouchValues<T>& values) {
  const Touch& touch = state.pattern->touches[index];
  const ContactPair<T>& pair = state.scene->pairs[touch.pair];
  const Pose<T> pose = state.scene->pose(pair.obstacle, state.stage, state.load);
  SurfacePoint<T> surface =
      pose.place(state.scene->surfaces[pair.surface].at(touch.facet, values.tau), pair.offset);
  // A point on a point would have no direction, so the corner is given a trace of a radius.
  const auto least = static_cast<T>(state.scene->sag_of(touch.pair) / 4);
  if (touch.role != Role::sliding && state.is_angle(index) && surface.speed < least) {
    surface.position = surface.position + T(least - surface.speed) * surface.normal;
    surface.speed = least;
  }
  return {index, touch.role, values, surface, {pose.velocity(surface.position), pose.rate.turn}};
}

template <Scalar T>
PlacedTouch<T> placed_touch(const ContactState<T>& state, std::uint32_t index) {
  return placed_touch(state, index, state.values(index));
}

}  // namespace curvebeam::detail
