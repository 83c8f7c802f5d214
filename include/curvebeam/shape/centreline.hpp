#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/quadrature.hpp>
#include <curvebeam/core/smooth_panels.hpp>
#include <curvebeam/shape/concept.hpp>

namespace curvebeam::detail {

/// A part of a shape's piece over which shape, section and loads are all smooth.
template <Scalar T, Geometry G = Plane>
struct Stretch {
  T t_from;  ///< in the piece's own parameter
  T t_width;
  T distance;  ///< arc length from the member's start
  T length;
  PointIn<T, G> offset;  ///< of its start from the member's start
  std::uint32_t piece;
  bool circular;
  bool sharp;                ///< it starts at a kink, or at a jump in curvature, section or load
  bool starts_span = false;  ///< a taper has changed the stiffness by all that one span may hold
};

/// A place on a member: `tau` runs from 0 to 1 over each stretch.
template <Scalar T>
struct Place {
  std::uint32_t stretch;
  T tau;
};

template <Scalar T, Geometry G = Plane>
struct LocalShape {
  PointIn<T, G> tangent;
  T speed;  ///< ds/dτ
  TurnIn<T, G> curvature;
};

template <Scalar T, Geometry G = Plane>
struct Advance {
  PointIn<T, G> chord;
  T length;
};

template <Scalar T, Geometry G>
LocalShape<T, G> local_shape(const Jet<T, G>& jet, const T& t_width) {
  const T speed = norm(jet.velocity);
  const T inverse = 1 / speed;
  const PointIn<T, G> tangent = inverse * jet.velocity;
  return {tangent, T(speed * t_width),
          TurnIn<T, G>(T(inverse * inverse) * cross(tangent, jet.acceleration))};
}

/// Chord and length between two parameters of a piece. Integrating the velocity keeps every digit
/// of the chord, however far from the origin the shape stands.
template <Scalar T, Geometry G = Plane, class Source>
Advance<T, G> advance_along(const Source& shape, std::size_t piece, bool circular, const T& t_from,
                            const T& t_width) {
  using std::sin;
  using std::sqrt;
  if (circular) {
    const LocalShape<T, G> middle = local_shape(shape.jet(piece, T(t_from + t_width / 2)), t_width);
    const TurnIn<T, G> half_turn = T(middle.speed / 2) * middle.curvature;
    const T square = dot(half_turn, half_turn);
    const bool flat = to_double(T(square * square * square)) < epsilon<T>();
    const T angle = flat ? T(0) : T(sqrt(square));
    const T sinc = flat ? T(1 - square / 6 + square * square / 120) : T(sin(angle) / angle);
    return {T(middle.speed * sinc) * middle.tangent, middle.speed};
  }
  Advance<T, G> sum{{}, T(0)};
  for_each_gauss_point(T(0), t_width, [&](const T& t, const T& weight) {
    const PointIn<T, G> velocity = shape.jet(piece, T(t_from + t)).velocity;
    sum.chord = sum.chord + weight * velocity;
    sum.length += weight * norm(velocity);
  });
  return sum;
}

/// A shape seen through its stretches: by arc length, angle and curvature. Holds references.
template <Scalar T, Geometry G = Plane, class Source = AnyShape<T, G>>
class Centreline {
 public:
  Centreline(const Source& shape, const List<Stretch<T, G>>& stretches)
      : shape_(&shape), stretches_(&stretches) {}

  [[nodiscard]] const Stretch<T, G>& stretch(std::size_t index) const {
    return (*stretches_)[index];
  }
  [[nodiscard]] T length() const { return stretches_->back().distance + stretches_->back().length; }
  [[nodiscard]] PointIn<T, G> origin() const { return shape_->jet(0, T(0)).position; }
  [[nodiscard]] Place<T> end() const {
    return {static_cast<std::uint32_t>(stretches_->size() - 1), T(1)};
  }

  [[nodiscard]] LocalShape<T, G> at(const Place<T>& place) const {
    return local_shape(jet(place), stretch(place.stretch).t_width);
  }

  [[nodiscard]] PointIn<T, G> position(const Place<T>& place) const { return jet(place).position; }

  [[nodiscard]] Advance<T, G> advance(const Place<T>& from, const Place<T>& to) const {
    const Stretch<T, G>& part = stretch(from.stretch);
    if (from.stretch == to.stretch) {
      return advance_along<T, G>(*shape_, part.piece, part.circular,
                                 part.t_from + from.tau * part.t_width,
                                 (to.tau - from.tau) * part.t_width);
    }
    const Stretch<T, G>& last = stretch(to.stretch);
    const Advance<T, G> head = advance({from.stretch, T(0)}, from);
    const Advance<T, G> tail = advance({to.stretch, T(0)}, to);
    return {last.offset - part.offset + tail.chord - head.chord,
            T(last.distance - part.distance + tail.length - head.length)};
  }

  [[nodiscard]] T fraction(const Place<T>& place) const {
    const Stretch<T, G>& part = stretch(place.stretch);
    const T within =
        part.circular ? T(place.tau * part.length) : advance({place.stretch, T(0)}, place).length;
    return (part.distance + within) / length();
  }

  /// Whether a stretch is too short to have an inside that is clear of jumps at its ends.
  [[nodiscard]] bool is_sliver(std::size_t index) const {
    return stretch(index).length < 4 * jump_margin() * length();
  }

  /// The fraction, kept just inside the stretch, so that a function which jumps at the stretch's
  /// end is asked on the right side of the jump.
  [[nodiscard]] T inner_fraction(const Place<T>& place) const {
    const Stretch<T, G>& part = stretch(place.stretch);
    const T margin = jump_margin();
    T exact = fraction(place);
    if (is_sliver(place.stretch)) return exact;
    if (exact < part.distance / length() + margin) return exact + margin;
    return exact > (part.distance + part.length) / length() - margin ? T(exact - margin) : exact;
  }

  /// The place at a fraction of the length. At a boundary, that is the later stretch's start.
  [[nodiscard]] Place<T> place_at(const T& wanted) const {
    if (wanted >= 1) return end();
    const T distance = wanted * length();
    const T reach = distance + static_cast<T>(jump_width<T>()) * length();
    const auto after = std::upper_bound(
        stretches_->begin() + 1, stretches_->end(), reach,
        [](const T& value, const Stretch<T, G>& part) { return value < part.distance; });
    const Stretch<T, G>& part = *(after - 1);
    Place<T> place{static_cast<std::uint32_t>(after - 1 - stretches_->begin()),
                   T((distance - part.distance) / part.length)};
    // Newton's method on s(τ), whose slope varies little over a stretch.
    int passes_left = part.circular ? 0 : 2 + derivative_order<T>;
    for (int i = 0; passes_left > 0 && i < 100; ++i) {
      const T covered = advance({place.stretch, T(0)}, place).length;
      const T change = (distance - part.distance - covered) / at(place).speed;
      place.tau += change;
      if (magnitude(change) < std::sqrt(epsilon<T>())) --passes_left;
    }
    // Rounding must not carry it out of its stretch. Its derivatives stay.
    const Real<T> tau = real_part(place.tau);
    place.tau += Real<T>(std::clamp<Real<T>>(tau, 0, 1) - tau);
    return place;
  }

 private:
  static T jump_margin() { return static_cast<T>(4 * jump_width<T>()); }

  [[nodiscard]] Jet<T, G> jet(const Place<T>& place) const {
    const Stretch<T, G>& part = stretch(place.stretch);
    return shape_->jet(part.piece, T(part.t_from + place.tau * part.t_width));
  }

  const Source* shape_;
  const List<Stretch<T, G>>* stretches_;
};

}  // namespace curvebeam::detail
