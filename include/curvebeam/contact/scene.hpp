#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/cable/mesh.hpp>
#include <curvebeam/contact/geometry/body.hpp>
#include <curvebeam/contact/geometry/curve.hpp>
#include <curvebeam/contact/soft_obstacle.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/dynamic/slice.hpp>
#include <curvebeam/element/field/side.hpp>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/element/parts/obstacle_shape.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/element/track.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>

// All about contact that never changes, and where that stands in a state.

namespace curvebeam::detail::contact {

/// A body of a model.
template <Scalar T, Geometry G = Plane>
struct Party {
  Body<T, G> body;
  std::uint32_t index;                           ///< among the members, or else the obstacles
  std::optional<ObstacleMotion<T, G>> motion{};  ///< if it is an obstacle
  T radius = T(0);  ///< of a round obstacle; negative if it is touched from inside
  bool has_bays = false;
  bool is_shot = false;  ///< a beam that only soft obstacles touch, and that has no cells
  std::array<std::uint32_t, 2> strands{};  ///< of a cable: its first, and one past its last

  [[nodiscard]] bool is_cable() const { return strands[1] > strands[0]; }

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
  bool is_of_cable = false;  ///< its first party is one
  /// A soft obstacle acts as a field, and is only watched here.
  std::shared_ptr<const SoftObstacle<T>> soft{};
  std::array<std::array<std::optional<Sequel>, 2>, 2> sequels{};  ///< by party and end
  List<Junction> junctions{};

  /// From the first party's centreline to where friction acts.
  T arm = T(0);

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

/// A cable's node in a state. One stands for both ends that meet between two of its pieces.
template <Scalar T>
struct Bead {
  std::uint32_t node;  ///< in the mesh
  double home;
  T distance;
  CurvePoint<T> point;  ///< whose tangent bisects any kink
  T kink;
  bool flows;    ///< it is no end of a piece
  bool is_knot;  ///< and lies between two arcs
  bool may_be_railed;
};

/// A party in a state.
template <Scalar T, Geometry G = Plane>
struct Placed {
  Curve<T, G> curve;
  T radius = T(0);
  // Of an obstacle:
  TurnIn<T, G> angle{};
  Screw<T, G> rate{};     ///< by the load factor, at the `hub` of its spans
  T growth = T(0);        ///< of the radius, likewise
  List<Bead<T>> beads{};  ///< of a cable: one at the start of each span, and one at its end
};

template <Scalar T, Geometry G = Plane>
using Placing = List<std::shared_ptr<const Placed<T, G>>>;

/// Positions count from `origin`.
template <Scalar T, Geometry G = Plane>
struct Scene {
  List<Party<T, G>> parties;
  List<Pair<T>> pairs;
  List<Strand<T>> strands;  ///< in the order of their pieces
  std::shared_ptr<const CableMesh<T>> first_cable_mesh;
  std::span<const Beam<T>> beams;  ///< that are shot
  PointIn<T, G> origin;
  List<double> end_distances;  ///< of the ends of the model's pieces, along their members
  List<bool> is_fixed;         ///< each of those: supports alone decide where it is
  double size = 0;             ///< the model's
  double shortest = 0;         ///< of the members that may touch
  double longest = 0;
  bool has_friction = false;

  [[nodiscard]] const Body<T, G>& body(const Pair<T>& pair, std::size_t party) const {
    return parties[pair.parties[party]].body;
  }

  [[nodiscard]] std::array<std::string, 2> names(const Pair<T>& pair) const {
    return {parties[pair.parties[0]].name(), parties[pair.parties[1]].name()};
  }

  [[nodiscard]] std::shared_ptr<const Placed<T, G>> obstacle_at(const Party<T, G>& party,
                                                                Stage stage, const T& load) const {
    const auto& [amount, pivot, growth] = *party.motion;
    const Screw<T, G> move = amount.base(stage) + load * amount.rate(stage);
    const AxesIn<T, G> axis = turned_axes(move);
    const T outwards(party.body.kind == Body<T, G>::Kind::tube ? -1 : 1);
    const PointIn<T, G> hub = pivot - origin;
    auto placed = std::make_shared<Placed<T, G>>(Placed<T, G>{
        party.body.drawn,
        T(party.radius + outwards * growth.base(stage) + outwards * load * growth.rate(stage)),
        move.turn, amount.rate(stage), T(outwards * growth.rate(stage))});
    for (CurveSpan<T, G>& span : placed->curve.spans) {
      span = span.placed(axis, move.linear + (hub - from_axes(axis, hub)));
      span.hub = hub + move.linear;
      span.turns.fill(move.turn);
    }
    return placed;
  }

  /// Where two meet, it is the later.
  [[nodiscard]] std::size_t strand_at(std::size_t party, double distance) const {
    std::size_t strand = parties[party].strands[1] - 1;
    while (strand > parties[party].strands[0] &&
           distance < to_double(strands[strand].distance_of(0)))
      --strand;
    return strand;
  }

  /// `ends` are those of the nodes. Without them, each span names the start of its piece.
  [[nodiscard]] std::shared_ptr<const Placed<T, G>> cable_at(
      const Party<T, G>& party, const CableShape<T>& shape,
      std::span<const std::uint32_t> ends) const {
    auto placed = std::make_shared<Placed<T, G>>();
    Curve<T, G>& curve = placed->curve;
    const CableMesh<T>& mesh = *shape.mesh;
    const auto add_bead = [&](std::size_t strand, std::uint32_t n, std::size_t side) {
      const auto span = static_cast<std::uint32_t>(curve.spans.size() - 1);
      CurvePoint<T, G> point = curve.in_span(span, T(side == 0 ? 0 : 1));
      const PointIn<T, G> before =
          side == 0 && span > 0 ? curve.in_span(span - 1, T(1)).tangent : point.tangent;
      const T kink = angle_between(before, point.tangent);
      point.tangent = from_axes(direction(T(kink / 2)), before);
      const std::size_t depth =
          std::min<std::size_t>(n - mesh.first_node[strand], mesh.first_node[strand + 1] - 1 - n);
      placed->beads.push_back({n, to_double(mesh.nodes[n].home), shape.distances[n], point, kink,
                               depth > 0, depth > 0 && depth % 2 == 0, depth > 2});
    };
    const std::size_t count = mesh.first_node[party.strands[1]] - mesh.first_node[party.strands[0]];
    curve.spans.reserve(count);
    placed->beads.reserve(count);
    for (std::size_t strand = party.strands[0]; strand < party.strands[1]; ++strand) {
      const std::size_t start = 2 * strands[strand].piece->index;
      for (std::uint32_t n = mesh.first_node[strand]; n + 1 < mesh.first_node[strand + 1]; ++n) {
        const std::size_t link = (n - mesh.first_node[strand]) % 2;
        const CableArc<T> arc = shape.arc(n - link);
        const auto [first, second, third] =
            BayCurve<T, G>(arc.chords[link], {arc.tangent(link, T(0)), arc.tangent(link, T(1))})
                .coefficients();
        curve.spans.push_back({to_double(shape.distances[n]),
                               to_double(shape.distances[n + 1]),
                               {shape.positions[n], first, second, third},
                               Carrier::link,
                               ends.empty() ? link_of(start, start) : Link{ends[n], ends[n + 1]}});
        add_bead(strand, n, 0);
      }
    }
    add_bead(party.strands[1] - 1, mesh.first_node[party.strands[1]] - 1, 1);
    curve.first_span = {0, static_cast<std::uint32_t>(curve.spans.size())};
    return placed;
  }

  /// The polygon through the nodes of a beam that is shot, which are the first of a `state`.
  [[nodiscard]] std::shared_ptr<const Placed<T, G>> shot_beam_at(const Party<T, G>& party,
                                                                 const Mesh<T>& mesh,
                                                                 std::span<const T> state) const {
    auto placed = std::make_shared<Placed<T, G>>();
    for (const Span& span : mesh.spans) {
      if (beams[span.beam].member != party.index) continue;
      const Centreline<T, G> line = beams[span.beam].centreline();
      const std::array<Place<T>, 2> places{mesh.steps[span.first_step].from,
                                           mesh.steps[span.first_step + span.step_count - 1].to};
      const auto position = [&](std::size_t side) {
        return line.position(places[side]) - origin +
               node_at<T, G>(&state[node_size<G> * (span.node + side)]).displacement.linear;
      };
      placed->curve.spans.push_back({distance_along(line, places[0]),
                                     distance_along(line, places[1]),
                                     {position(0), position(1) - position(0)},
                                     Carrier::bar});
    }
    party.body.sort_into_runs(placed->curve);
    return placed;
  }

  [[nodiscard]] std::shared_ptr<const Placed<T, G>> as_drawn(const Party<T, G>& party) const {
    if constexpr (is_plane<G>) {
      if (party.is_cable())
        return cable_at(party, CableShape<T>::of(*first_cable_mesh, {}, size), {});
    }
    return std::make_shared<const Placed<T, G>>(Placed<T, G>{party.body.drawn, party.radius});
  }

  /// `bays` are its own, if it has any.
  [[nodiscard]] std::shared_ptr<const Placed<T, G>> member_at(
      const Party<T, G>& party, std::span<const Bay<T, G>> bays,
      const EndValues<T, G::dofs>& moves) const {
    auto placed = std::make_shared<Placed<T, G>>();
    List<CurveSpan<T, G>>& spans = placed->curve.spans;
    const auto move_of = [&](std::uint32_t node) { return screw_of<G>(moves[node]); };
    spans.reserve(party.has_bays ? bays.size() : party.body.drawn.spans.size());
    for (const Bay<T, G>& bay : bays) {
      const std::array<Screw<T, G>, 2> ends{move_of(bay.nodes[0]), move_of(bay.nodes[1])};
      const auto [first, second, third] = BayCurve<T, G>(bay, ends[0], ends[1]).coefficients();
      spans.push_back({bay.distances[0],
                       bay.distances[1],
                       {bay.positions[0] - origin + ends[0].linear, first, second, third},
                       Carrier::bay,
                       bay.nodes});
      spans.back().shear_length = bay.shear_length;
      spans.back().turns = {ends[0].turn, ends[1].turn};
    }
    for (std::size_t i = 0; !party.has_bays && i < party.body.drawn.spans.size(); ++i) {
      CurveSpan<T, G>& span = spans.push_back(party.body.drawn.spans[i]);
      const Screw<T, G> start = move_of(span.nodes[0]);
      if (span.carrier == Carrier::bar) {
        span.c = {span.c[0] + start.linear,
                  span.c[1] + (move_of(span.nodes[1]).linear - start.linear)};
      } else {
        const AxesIn<T, G> axis = turned_axes(start);
        span.turns.fill(start.turn);
        span = span.placed(axis, start.linear + (span.hub - from_axes(axis, span.hub)));
      }
    }
    party.body.sort_into_runs(placed->curve);
    return placed;
  }
};

}  // namespace curvebeam::detail::contact
