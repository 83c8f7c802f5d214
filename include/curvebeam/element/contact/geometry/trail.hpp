// Curves as plain numbers, in which contacts are searched for. What is found is then solved for on
// the true shapes.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/shape/centreline.hpp>
#include <utility>

namespace curvebeam::detail {

/// A position, and its first two derivatives.
struct TrailPoint {
  Point<> position;
  Point<> velocity;
  Point<> acceleration;
};

/// The quintic between two points of a curve, over x from 0 to 1.
struct Quintic {
  double from = 0;  ///< in the arc length of the unloaded curve
  double to = 0;
  std::array<Point<>, 6> c{};

  /// The derivatives of `a` and `b` are by that arc length.
  static Quintic between(double from, const TrailPoint& a, double to, const TrailPoint& b) {
    const double h = to - from;
    const Point<> first = h * a.velocity;
    const Point<> second = h * h / 2 * a.acceleration;
    const Point<> gain = b.position - a.position - first - second;
    const Point<> slope = h * b.velocity - first - 2.0 * second;
    const Point<> bend = h * h / 2 * b.acceleration - second;
    return {from,
            to,
            {a.position, first, second, 10.0 * gain - 4.0 * slope + bend,
             7.0 * slope - 15.0 * gain - 2.0 * bend, 6.0 * gain - 3.0 * slope + bend}};
  }

  [[nodiscard]] TrailPoint at(double x) const {
    TrailPoint p{c[5], {}, {}};
    for (std::size_t i = 5; i-- > 0;)
      p = {x * p.position + c[i], x * p.velocity + p.position,
           x * p.acceleration + 2.0 * p.velocity};
    return p;
  }

  [[nodiscard]] double distance(double x) const { return from + x * (to - from); }

  /// No point of it is farther from its start.
  [[nodiscard]] double reach() const {
    return size_of(c[1]) + size_of(c[2]) + size_of(c[3]) + size_of(c[4]) + size_of(c[5]);
  }

  /// Turned to the `axis` about the origin, and then shifted.
  [[nodiscard]] Quintic placed(const Point<>& axis, const Point<>& shift) const {
    Quintic moved = *this;
    for (Point<>& term : moved.c) term = from_axes(axis, term);
    moved.c[0] = moved.c[0] + shift;
    return moved;
  }
};

/// A piece of a member.
struct Trail {
  List<Quintic> arcs;

  /// With derivatives by arc length. At a kink, `side` tells whether it is just before that (0) or
  /// just after it (1).
  [[nodiscard]] TrailPoint at(double distance, std::size_t side = 1) const {
    const Quintic& arc = *std::partition_point(arcs.begin(), arcs.end() - 1, [&](const Quintic& a) {
      return (a.from + a.to) / 2 < distance && a.to + (side == 0 ? slack() : -slack()) < distance;
    });
    const double per_length = 1 / (arc.to - arc.from);
    const TrailPoint p = arc.at((distance - arc.from) * per_length);
    return {p.position, per_length * p.velocity, per_length * per_length * p.acceleration};
  }

  [[nodiscard]] Trail placed(const Point<>& axis, const Point<>& shift) const {
    Trail moved = *this;
    for (Quintic& arc : moved.arcs) arc = arc.placed(axis, shift);
    return moved;
  }

 private:
  [[nodiscard]] double slack() const { return 8 * epsilon<double>() * arcs.back().to; }
};

inline Point<> unit_along(const Point<>& vector) {
  const double size = size_of(vector);
  return size > 0 ? 1 / size * vector : vector;
}

template <Scalar T>
double distance_to(const Centreline<T>& line, const Place<T>& place) {
  return to_double(T(line.fraction(place) * line.length()));
}

/// The place at an arc length, but within the first and the last of some stretches, and by how much
/// the arc length lies beyond those.
template <Scalar T>
std::pair<Place<T>, T> place_within(const Centreline<T>& line,
                                    const std::array<std::uint32_t, 2>& stretches,
                                    const T& distance) {
  const Stretch<T>& last = line.stretch(stretches[1]);
  const T before = distance - line.stretch(stretches[0]).distance;
  const T after = distance - (last.distance + last.length);
  if (before < 0) return {{stretches[0], T(0)}, before};
  if (after >= 0) return {{stretches[1], T(1)}, after};
  const Place<T> place = line.place_at(distance / line.length());
  return {place.stretch > stretches[1] ? Place<T>{stretches[1], T(1)} : place, T(0)};
}

/// Calls `visit(step, quintic)` for parts of an unloaded stretch that a quintic follows to within
/// `error`. Positions count from `origin`.
template <Scalar T, class Visit>
void follow_shape(const Centreline<T>& line, const Step<T>& step, const Point<T>& origin,
                  double error, const Visit& visit) {
  constexpr double most_turning = 0.6;  // so that a point near it has only one foot on it
  const auto point = [&](const Place<T>& place) {
    const LocalShape<T> local = line.at(place);
    return TrailPoint{plain(line.position(place) - origin), plain(local.tangent),
                      plain(local.curvature * left_of(local.tangent))};
  };
  const Quintic arc = Quintic::between(distance_to(line, step.from), point(step.from),
                                       distance_to(line, step.to), point(step.to));
  if (!(arc.to > arc.from)) return;
  const Place<T> middle{step.from.stretch, T((step.from.tau + step.to.tau) / 2)};
  const TrailPoint truth = point(middle);
  const double length = arc.to - arc.from;
  const TrailPoint guess = arc.at((distance_to(line, middle) - arc.from) / length);
  const double miss = std::abs(cross(truth.velocity, guess.position - truth.position)) +
                      std::abs(cross(truth.velocity, guess.velocity)) / 4;
  const double rounding = 16 * epsilon<T>() * (size_of(line.position(middle)) + arc.to);
  if (length <= rounding ||
      (miss <= error + rounding && size_of(truth.acceleration) * length <= most_turning))
    return visit(step, arc);
  follow_shape(line, {step.from, middle}, origin, error, visit);
  follow_shape(line, {middle, step.to}, origin, error, visit);
}

}  // namespace curvebeam::detail
