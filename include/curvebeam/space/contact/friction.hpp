#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/contact/search/pair_view.hpp>
#include <curvebeam/space/rotation.hpp>
#include <tuple>

namespace curvebeam::detail::contact {

// In space, friction is a vector in the tangent plane. Each iteration bounds it along the way that
// it had in the last, and lets a slip across that turn it. That is Newton's method on F × u = 0.

/// A vector of one tangent plane in another, by the least rotation.
template <Scalar T>
Point3<T> carried(const Point3<T>& vector, const Point3<T>& from, const Point3<T>& to) {
  return vector - T(dot(to, vector) / (1 + dot(from, to))) * (from + to);
}

/// After a correction, which has also found some friction `across` the way.
template <Scalar T>
void turn_friction(ContactPoint<T, Space>& point, const T& across) {
  Bearing<T, Space>& own = point.bearing;
  const Point3<T> force =
      own.friction * own.rubbing.way + across * cross(point.normal, own.rubbing.way);
  if (!(size_of(force) > 0)) return;
  own.friction = T(own.friction < 0 ? -1 : 1) * norm(force);
  own.rubbing.way = T(1 / own.friction) * force;
}

/// Before the normal forces are added up.
template <Scalar T>
void inherit_friction(const ContactPoint<T, Space>& known, ContactPoint<T, Space>& heir) {
  const auto carry = [&](const Point3<T>& vector) {
    return carried(vector, known.normal, heir.normal);
  };
  Bearing<T, Space>& own = heir.bearing;
  const Point3<T> way = carry(known.bearing.rubbing.way);
  const Point3<T> sum = own.friction * own.rubbing.way + known.bearing.friction * way;
  if (known.bearing.normal >= own.normal) {
    own.rubbing.way = way;
    own.rubbing.place = known.bearing.rubbing.place;
    own.rubbing.slipped = carry(known.bearing.rubbing.slipped);
  }
  own.friction = dot(sum, own.rubbing.way);
  own.rubbing.held = own.rubbing.held + carry(known.bearing.rubbing.held);
}

/// As a state is accepted.
template <Scalar T>
void hold_friction(ContactPoint<T, Space>& point, const T& arm) {
  Bearing<T, Space>& own = point.bearing;
  own.rubbing.held = own.friction * own.rubbing.way;
  own.rubbing.place.reset();
  if (own.activity.touches()) own.rubbing.place = point.points[0].position - arm * point.normal;
  own.rubbing.slipped =
      own.activity.touches() && own.activity.slip != 0 ? own.rubbing.slip : Point3<T>{};
}

/// Of the material at a point of a curve, from as it is drawn.
template <Scalar T>
Quaternion<T> rotation_at(const Curve<T, Space>& curve, const CurvePoint<T, Space>& at) {
  const auto& [first, last] = curve.spans[at.span].turns;
  const Quaternion<T> start = quaternion_of(first);
  if (first == last) return start;
  return quaternion_of(at.share * rotation_of(quaternion_of(last) * start.inverse())) * start;
}

/// The slip is how far apart the two points of the surfaces were that now touch.
template <Scalar T>
void measure_slip(const Scene<T, Space>& scene, const std::array<const Swept<T, Space>*, 2>& swept,
                  ContactPoint<T, Space>& point) {
  const Pair<T>& pair = scene.pairs[point.pair];
  const Point3<T>& n = point.normal;
  const T height = point.height();
  const std::array<T, 2> arms{T(-pair.arm), T(height - pair.arm)};
  std::array<Point3<T>, 2> surface;
  std::array<Quaternion<T>, 2> back;
  for (const std::size_t party : {0U, 1U}) {
    const auto& [now_curve, last_curve] =
        std::tie(swept[party]->now->curve, swept[party]->then->curve);
    const CurvePoint<T, Space> now = now_curve.at(point.runs[party], point.distances[party]);
    const CurvePoint<T, Space> then = last_curve.at(point.runs[party], point.distances[party]);
    back[party] = rotation_at(last_curve, then) * rotation_at(now_curve, now).inverse();
    if (now_curve.spans[now.span].carrier >= Carrier::bar) {
      back[party] =
          quaternion_of(turn_between(Space{}, back[party].turned(now.tangent), then.tangent)) *
          back[party];
    }
    surface[party] = then.position + back[party].turned(point.points[party].position -
                                                        now.position + arms[party] * n);
  }
  // With these weights, the slip of a rod that rolls errs by the fourth power of its turn.
  const bool is_convex = scene.body(pair, 1).kind != Body<T, Space>::Kind::solid && height > 0;
  const T first = is_convex ? T(1 - pair.arm / height) : T(1);
  const Point3<T> mean =
      unit_vector(T(2 - first) * back[0].turned(n) + T(1 + first) * back[1].turned(n));
  const Point3<T> apart = normal_part(surface[1] - surface[0], mean);
  point.last_gap =
      to_double(dot(mean, surface[0] - surface[1])) + std::max(0.0, to_double(point.gap));

  Bearing<T, Space>& own = point.bearing;
  Rubbing<T, Space>& rubbing = own.rubbing;
  // Until the contact had come to them, those points also swung round it as their parties spun.
  const Point3<T> place = rubbing.place && !point.is_anchored ? *rubbing.place : surface[0];
  const auto swing_of = [&](std::size_t party) {
    return T(dot(back[party].v, mean) * T(back[party].w < 0 ? -1 : 1)) *
           cross(mean, surface[party] - place);
  };
  rubbing.slip = carried(apart + swing_of(0) - swing_of(1), mean, n);
  const T length = norm(rubbing.slip);
  if (own.friction == 0 && length > 0) {
    rubbing.way = T(1 / length) * rubbing.slip;
    own.activity.slip = own.activity.slip != 0 ? 1 : 0;
  }
  // Friction opposes the slip at the step's end, whose way follows from the last two steps.
  const T before = norm(rubbing.slipped);
  const Point3<T> rate =
      before > 0
          ? rubbing.slip - T(length * length / (before * (before + 2 * length))) * rubbing.slipped
          : rubbing.slip;
  point.slip = dot(rubbing.slip, rubbing.way);
  rubbing.side_slip = dot(rate, cross(n, rubbing.way));
  rubbing.pace = norm(rate);
  own.held_friction = dot(rubbing.held, rubbing.way);
}

/// What a step misses as its slip turns, where the tangents at its two ends would make the `sides`
/// across its last way.
template <Scalar T>
double missed_turn(const ContactPoint<T, Space>& point, const Activity& activity,
                   const std::array<double, 2>& sides) {
  if (activity.slip == 0) return 0;
  const Rubbing<T, Space>& own = point.bearing.rubbing;
  const double across = std::abs(sides[1] - sides[0]);
  const double length = size_of(own.slip);
  if (!(size_of(own.slipped) > 0 && across < length)) return across / 2;
  // If the turn is steady, the chord lies midway between the first way and the last.
  const double unsteady = to_double(dot(own.slip, cross(point.normal, own.way))) - sides[0] / 2;
  return std::max(steering::turning_slip * across * across / length,
                  steering::unsteady_turn * std::abs(unsteady));
}

}  // namespace curvebeam::detail::contact
