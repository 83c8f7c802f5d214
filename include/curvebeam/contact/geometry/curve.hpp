#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/geometry/box_tree.hpp>
#include <curvebeam/contact/tuning.hpp>
#include <curvebeam/core/geometry.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/element/group.hpp>
#include <limits>

// A member's centreline or an obstacle's boundary, as polynomial *spans*. A *distance* is the arc
// length along it as it is drawn, and so names a point of the material. A *run* has no kink.

namespace curvebeam::detail::contact {

/// What moves a span.
enum class Carrier {
  obstacle,  ///< the load factor
  body,      ///< one node, rigidly
  bar,       ///< the translations of two
  bay,       ///< two, as a `BayCurve`
  link       ///< two of a cable, which bears on nothing between them
};

template <Scalar T, Geometry G = Plane>
struct CurvePoint {
  PointIn<T, G> position;
  PointIn<T, G> tangent;
  T speed;  ///< by the distance
  TurnIn<T, G> curvature;
  std::uint32_t span;
  T share;
};

template <Scalar T, Geometry G = Plane>
struct CurveSpan {
  double from = 0;
  double to = 0;
  std::array<PointIn<T, G>, 6> c{};  ///< of the powers of the share
  Carrier carrier = Carrier::obstacle;
  Link nodes{};
  PointIn<T, G> hub{};  ///< where the node of a rigid one is
  std::uint32_t run = 0;
  double shear_length = 0;              ///< of a bay
  std::array<TurnIn<T, G>, 2> turns{};  ///< of the material at its ends

  [[nodiscard]] double length() const { return to - from; }

  [[nodiscard]] T share_at(const T& distance) const {
    return (distance - static_cast<T>(from)) / static_cast<T>(length());
  }

  /// The position, and its first two derivatives by the share.
  [[nodiscard]] std::array<PointIn<T, G>, 3> jet(const T& x) const {
    const std::size_t degree = carrier >= Carrier::bar ? 3 : 5;
    std::array<PointIn<T, G>, 3> p{c[degree], {}, {}};
    for (std::size_t i = degree; i-- > 0;)
      p = {x * p[0] + c[i], x * p[1] + p[0], x * p[2] + T(2) * p[1]};
    return p;
  }

  [[nodiscard]] PointIn<T, G> end() const { return c[0] + (c[1] + c[2] + c[3] + c[4] + c[5]); }

  /// No point of it is farther from its chord.
  [[nodiscard]] double bulge() const {
    return size_of(c[2]) / 4 + (size_of(c[3]) + size_of(c[4]) + size_of(c[5])) * 0.54;
  }

  /// Turned to the `axis` about the origin, and then shifted.
  [[nodiscard]] CurveSpan placed(const AxesIn<T, G>& axis, const PointIn<T, G>& shift) const {
    CurveSpan moved = *this;
    for (PointIn<T, G>& term : moved.c) term = from_axes(axis, term);
    moved.c[0] = moved.c[0] + shift;
    moved.hub = from_axes(axis, hub) + shift;
    return moved;
  }
};

/// Where the normal through a point meets a run, or else the tangent at its nearer end.
template <Scalar T, Geometry G = Plane>
struct Foot {
  CurvePoint<T, G> on;
  T distance;
  TurnIn<T, G> across;  ///< the tangent times the way to the point; in the plane, to the left
  double excess;        ///< how far that lies beyond the run; negative before its start
};

template <Scalar T, Geometry G = Plane>
struct Curve {
  List<CurveSpan<T, G>> spans;
  List<std::uint32_t> first_span;  ///< of each run, and one past the last
  bool is_endless = false;

  [[nodiscard]] std::array<double, 2> range(std::size_t run) const {
    constexpr double far = std::numeric_limits<float>::max();
    if (is_endless) return {-far, far};
    return {spans[first_span[run]].from, spans[first_span[run + 1] - 1].to};
  }

  [[nodiscard]] std::uint32_t span_at(std::size_t run, double distance) const {
    const CurveSpan<T, G>* const found =
        std::partition_point(&spans[first_span[run]], &spans[first_span[run + 1] - 1],
                             [&](const CurveSpan<T, G>& own) { return own.to <= distance; });
    return static_cast<std::uint32_t>(found - spans.begin());
  }

  [[nodiscard]] CurvePoint<T, G> in_span(std::uint32_t index, const T& share) const {
    const auto [position, velocity, acceleration] = spans[index].jet(share);
    const T speed = norm(velocity);
    const T inverse = speed > 0 ? T(1 / speed) : T(0);
    const PointIn<T, G> tangent = inverse * velocity;
    return {position,
            tangent,
            T(speed / static_cast<T>(spans[index].length())),
            TurnIn<T, G>(T(inverse * inverse) * cross(tangent, acceleration)),
            index,
            share};
  }

  [[nodiscard]] CurvePoint<T, G> at(std::size_t run, const T& distance) const {
    const std::uint32_t index = span_at(run, to_double(distance));
    return in_span(index, spans[index].share_at(distance));
  }

  [[nodiscard]] CurvePoint<T, G> end_of(std::size_t run, std::size_t side) const {
    return in_span(first_span[run + side] - static_cast<std::uint32_t>(side), T(side == 0 ? 0 : 1));
  }

  /// The one that Newton's method leads to from a distance.
  [[nodiscard]] Foot<T, G> foot(std::size_t run, const PointIn<T, G>& point, T distance) const {
    using std::abs;
    const auto [low, high] = range(run);
    const auto within = [low = static_cast<T>(low), high = static_cast<T>(high)](const T& own) {
      return std::clamp<T>(own, low, high);
    };
    distance = within(distance);
    std::uint32_t index = first_span[run];
    for (int pass = 0, spare = derivative_order<T>;; ++pass) {
      if (!(to_double(distance) >= spans[index].from && to_double(distance) < spans[index].to))
        index = span_at(run, to_double(distance));
      const CurvePoint<T, G> on = in_span(index, spans[index].share_at(distance));
      const T ahead = dot(on.tangent, point - on.position);
      const TurnIn<T, G> across = cross(on.tangent, point - on.position);
      const T focus =
          std::max<T>(1 - dot(on.curvature, across), static_cast<T>(steering::least_focus));
      T way = ahead / focus;
      const double turning = magnitude(way) * magnitude(on.curvature);
      if (turning > 2 * steering::most_turning)
        way *= static_cast<T>(2 * steering::most_turning / turning);
      const T next = within(T(distance + way / on.speed));
      const double rounding = 8 * epsilon<T>() * (size_of(point) + magnitude(distance));
      const bool has_settled = magnitude(T(next - distance)) <=
                               rounding + default_tolerance<T>() * spans[on.span].length();
      if ((has_settled && spare-- <= 0) || pass == steering::most_passes) {
        const bool is_beyond =
            (to_double(next) <= low && ahead < 0) || (to_double(next) >= high && ahead > 0);
        return {on, distance, across, is_beyond ? to_double(ahead) : 0};
      }
      distance = next;
    }
  }
};

}  // namespace curvebeam::detail::contact
