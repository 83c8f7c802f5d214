#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/geometry/body.hpp>
#include <curvebeam/contact/geometry/curve.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/field/side.hpp>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/element/parts/obstacle_shape.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <curvebeam/element/track.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>

// All about contact that never changes, and where that stands in a state.

namespace curvebeam::detail::contact {

/// A body of a model.
template <Scalar T>
struct Party {
  Body<T> body;
  std::uint32_t index;                        ///< among the members, or else the obstacles
  std::optional<ObstacleMotion<T>> motion{};  ///< if it is an obstacle
  T radius = T(0);                            ///< of a disc
  bool has_bays = false;

  [[nodiscard]] std::string name() const {
    return motion ? obstacle_name(index) : member_name(index);
  }
};

/// Where two members, or two parts of one, are joined. They cannot touch while the way from one
/// point to the other through there is within the `reach`.
struct Junction {
  std::array<double, 2> distances;
  double reach;
  bool is_smooth;
  std::array<double, 2> senses{};  ///< in which the two arms of a hinge leave it
  double least_opening =
      0;  ///< the sine of half their angle, at which they overlap beyond the reach
};

/// The pair that takes over where a member goes on as another without a kink.
struct Sequel {
  std::uint32_t pair;
  std::size_t party;  ///< of that pair: 0 or 1
  double distance;    ///< of the joint on it
};

/// A member and what it may touch, which may be itself.
template <Scalar T>
struct Pair {
  std::array<std::uint32_t, 2> parties;
  std::array<T, 2> offsets;
  T friction;
  Side side = Side::both;
  std::array<std::array<std::optional<Sequel>, 2>, 2> sequels{};  ///< by party and end
  List<Junction> junctions{};

  /// Whether the points at two distances are too near along the material to touch. Of itself, a
  /// member sees only what lies ahead by more than the `noise`.
  [[nodiscard]] bool is_joined(const std::array<double, 2>& distances, double noise) const {
    if (parties[0] == parties[1] && distances[1] <= distances[0] + noise) return true;
    return std::ranges::any_of(junctions, [&](const Junction& own) {
      return std::abs(distances[0] - own.distances[0]) +
                 std::abs(distances[1] - own.distances[1]) <=
             own.reach;
    });
  }
};

/// A party in a state.
template <Scalar T>
struct Placed {
  Curve<T> curve;
  T radius = T(0);
  // Of an obstacle:
  T angle = T(0);
  Triple<T> rate{};  ///< by the load factor, at the `hub` of its spans
  T growth = T(0);   ///< of the radius, likewise
};

template <Scalar T>
using Placing = List<std::shared_ptr<const Placed<T>>>;

/// Positions count from `origin`.
template <Scalar T>
struct Scene {
  List<Party<T>> parties;
  List<Pair<T>> pairs;
  Point<T> origin;
  List<double> end_distances;  ///< of the ends of the model's pieces, along their members
  double size = 0;             ///< the model's
  double shortest = 0;         ///< of the members that may touch
  bool has_friction = false;

  [[nodiscard]] const Body<T>& body(const Pair<T>& pair, std::size_t party) const {
    return parties[pair.parties[party]].body;
  }

  [[nodiscard]] std::shared_ptr<const Placed<T>> obstacle_at(const Party<T>& party, Stage stage,
                                                             const T& load) const {
    const auto& [amount, pivot, growth] = *party.motion;
    const Triple<T> move = amount.base(stage) + load * amount.rate(stage);
    const Point<T> axis = direction(move.turn);
    const Point<T> hub = pivot - origin;
    auto placed = std::make_shared<Placed<T>>(Placed<T>{
        party.body.drawn, T(party.radius + growth.base(stage) + load * growth.rate(stage)),
        move.turn, amount.rate(stage), growth.rate(stage)});
    for (CurveSpan<T>& span : placed->curve.spans) {
      span = span.placed(axis, move.linear + (hub - from_axes(axis, hub)));
      span.hub = hub + move.linear;
    }
    return placed;
  }

  /// `bays` are its own, if it has any.
  [[nodiscard]] std::shared_ptr<const Placed<T>> member_at(
      const Party<T>& party, std::span<const Bay<T>> bays,
      const EndValues<T, Plane::dofs>& moves) const {
    auto placed = std::make_shared<Placed<T>>();
    List<CurveSpan<T>>& spans = placed->curve.spans;
    const auto move_of = [&](std::uint32_t node) { return screw_of<Plane>(moves[node]); };
    spans.reserve(party.has_bays ? bays.size() : party.body.drawn.spans.size());
    for (const Bay<T>& bay : bays) {
      const std::array<Triple<T>, 2> ends{move_of(bay.nodes[0]), move_of(bay.nodes[1])};
      const auto [first, second, third] =
          BayCurve<T>(bay.positions[1] - bay.positions[0] + (ends[1].linear - ends[0].linear),
                      {from_axes(direction(ends[0].turn), bay.tangents[0]),
                       from_axes(direction(ends[1].turn), bay.tangents[1])})
              .coefficients();
      spans.push_back({bay.distances[0],
                       bay.distances[1],
                       {bay.positions[0] - origin + ends[0].linear, first, second, third},
                       Carrier::bay,
                       bay.nodes});
    }
    for (std::size_t i = 0; !party.has_bays && i < party.body.drawn.spans.size(); ++i) {
      CurveSpan<T>& span = spans.push_back(party.body.drawn.spans[i]);
      const Triple<T> start = move_of(span.nodes[0]);
      if (span.carrier == Carrier::bar) {
        span.c = {span.c[0] + start.linear,
                  span.c[1] + (move_of(span.nodes[1]).linear - start.linear)};
      } else {
        const Point<T> axis = direction(start.turn);
        span = span.placed(axis, start.linear + (span.hub - from_axes(axis, span.hub)));
      }
    }
    party.body.sort_into_runs(placed->curve);
    return placed;
  }
};

}  // namespace curvebeam::detail::contact
