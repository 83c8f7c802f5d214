#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/geometry/curve.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/track.hpp>
#include <memory>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

// The contacts of a state. Each has a normal n, from the second party of its pair to the first, and
// a tangent t, which has n on its left in the plane, and runs along the first party in space.

namespace curvebeam::detail::contact {

/// What decides where on the first party a contact is.
enum class Grip : std::uint8_t {
  vertex,   ///< an end or a kink, or a node of a cable
  seat,     ///< a cable's knot that is drawn onto something sharp
  sliding,  ///< the tangency with something sharp
  /// The balance of a node's part of the member, which bears on a *pad* at each of its ends. It
  /// stands for a pressure or for a point force alike, and moves to the centre of that.
  skid
};

/// Which conditions of a contact hold as equations.
struct Activity {
  std::array<bool, 2> is_closed{};  ///< each pad; the first alone unless it is a skid
  int slip = 0;                     ///< its sense along t, or zero in stick
  bool is_lagged = false;  ///< friction is bounded by the normal force of the last iteration

  [[nodiscard]] bool touches() const { return is_closed[0] || is_closed[1]; }
  friend bool operator==(const Activity&, const Activity&) = default;
};

/// The two ways in which friction may act in space. The first follows it from one iteration to the
/// next, so that only that one has a bound.
template <Scalar T, Geometry G>
struct Rubbing {
  PointIn<T, G> way{};
  // Of the last accepted step:
  PointIn<T, G> held{};                  ///< the friction at its end
  PointIn<T, G> slipped{};               ///< unless it ended stuck
  std::optional<PointIn<T, G>> place{};  ///< where the surfaces touched, if they did
  // Since then:
  PointIn<T, G> slip{};
  T side_slip = T(0);  ///< along n × `way`, at the end's own rate
  T pace = T(0);       ///< that and the slip along the way together
};

/// A principal direction of the second party's surface. As the contact moves that way, the party's
/// point goes by `speed`, and n turns by `turning`, which is positive where it is convex.
template <Scalar T, Geometry G>
struct Principal {
  PointIn<T, G> way;
  T speed;
  T turning;

  /// The speed at a height.
  [[nodiscard]] T raised(const T& height) const {
    return speed > 0 ? std::max<T>(speed + height * turning, T(steering::least_focus))
                     : T(height * turning);
  }
};

template <Scalar T, Geometry G>
struct Surface {
  PointIn<T, G> tangent{};
  std::array<Principal<T, G>, G::axes - 1> ways{};  ///< only the last may have no raised speed
};

/// What follows from the rest in the plane.
template <Geometry G, class Own>
using InSpace = std::conditional_t<is_plane<G>, std::tuple<>, Own>;

/// What a contact keeps from one iteration to the next.
template <Scalar T, Geometry G = Plane>
struct Bearing {
  Activity activity{};
  T normal = T(0);
  T friction = T(0);      ///< on the first party, along t
  T rail = T(0);          ///< what holds a cable's node in its place, along t too
  bool is_faint = false;  ///< so that its force does not tell where it is
  // In the last accepted state:
  T held_friction = T(0);
  int last_slip = 0;
  [[no_unique_address]] InSpace<G, Rubbing<T, G>> rubbing{};
};

template <Scalar T, Geometry G = Plane>
struct ContactPoint {
  std::uint32_t pair;
  Grip grip;
  std::array<std::uint32_t, 2> runs;
  std::array<T, 2> distances;
  std::array<CurvePoint<T, G>, 2> points;
  bool is_on_point;  ///< of the second party: a corner, or the centre of a disc
  PointIn<T, G> normal;
  T gap;
  double cell;
  double home = 0;         ///< the distance of a skid's node, or of a cable's before any flow
  std::uint32_t node = 0;  ///< among a cable's beads
  /// A cable's node on a *rail* keeps its place on the second party, and the cable flows through
  /// it. It is `aside` of that place, along t.
  bool is_railed = false;
  T aside = T(0);
  /// A skid that is anchored keeps to its node, and takes the gap as a parabola. Its centre of
  /// pressure is then `shift` from there, along t.
  bool is_anchored = false;
  T shift = T(0);
  /// Of the parabola. It stays until a survey, as no tangent has its change.
  T anchored_bend = T(0);
  std::array<double, 2> pads{};  ///< from that centre
  T slip = T(0);                 ///< of the first party along t, since the last accepted state
  double last_gap = 0;           ///< between the same two points then
  Bearing<T, G> bearing{};

  [[no_unique_address]] InSpace<G, Surface<T, G>> surface{};

  [[nodiscard]] PointIn<T, G> tangent() const {
    if constexpr (is_plane<G>) {
      return T(-1) * left_of(normal);
    } else {
      return surface.tangent;
    }
  }

  /// That `friction` and `slip` count along.
  [[nodiscard]] PointIn<T, G> rubbing_way() const {
    if constexpr (is_plane<G>) {
      return tangent();
    } else {
      return bearing.rubbing.way;
    }
  }

  [[nodiscard]] PointIn<T, G> force() const {
    return bearing.normal * normal + T(bearing.friction + bearing.rail) * rubbing_way();
  }

  /// Whether a party runs along t, or against it.
  [[nodiscard]] T sense(std::size_t party) const {
    return T(dot(points[party].tangent, tangent()) > 0 ? 1 : -1);
  }

  /// Of the first party against t, and its curvature towards n.
  [[nodiscard]] T slope() const { return sense(0) * dot(normal, points[0].tangent); }
  [[nodiscard]] T curvature() const { return towards_normal(points[0].curvature); }
  [[nodiscard]] T towards_normal(const TurnIn<T, G>& curvature) const {
    if constexpr (is_plane<G>) {
      return sense(0) * curvature;
    } else {
      return dot(normal, swing(curvature, tangent()));
    }
  }

  [[nodiscard]] std::array<Principal<T, G>, G::axes - 1> principals() const {
    if constexpr (is_plane<G>) {
      return {{{tangent(), speed(), turning()}}};
    } else {
      return surface.ways;
    }
  }

  /// The cosine between t and one of those.
  [[nodiscard]] T cosine(const Principal<T, G>& own) const {
    return is_plane<G> ? T(1) : dot(tangent(), own.way);
  }

  // Of the only one in the plane:
  [[nodiscard]] T speed() const { return T(is_on_point ? 0 : 1); }
  [[nodiscard]] T turning() const {
    return is_on_point ? T(1) : T(-sense(1) * points[1].curvature);
  }

  /// From the second party's point to the first's, but no less than where they touch.
  [[nodiscard]] T height() const {
    return dot(normal, points[0].position - points[1].position) - std::min<T>(gap, T(0));
  }

  /// The curvature of the gap, for a skid.
  [[nodiscard]] T bend() const { return is_anchored ? anchored_bend : own_bend(); }
  [[nodiscard]] T own_bend() const { return std::max<T>(curvature() + surface_bend(), T(0)); }
  [[nodiscard]] T surface_bend() const {
    T sum(0);
    for (const Principal<T, G>& own : principals())
      sum += cosine(own) * cosine(own) * own.turning / own.raised(height());
    return sum;
  }

  // At the centre of pressure:
  [[nodiscard]] T centre() const { return distances[0] + sense(0) * shift / points[0].speed; }
  [[nodiscard]] T centre_on(std::size_t party) const {
    if (party == 0 || is_on_point) return party == 0 ? centre() : distances[1];
    const Principal<T, G> along = principals()[0];
    const T cosine = is_plane<G> ? sense(1) : dot(tangent(), points[1].tangent);
    return distances[1] + cosine * shift / (along.raised(height()) * points[1].speed);
  }
  [[nodiscard]] T least_slope() const {
    return is_anchored ? T(slope() + bend() * shift) : slope();
  }
  [[nodiscard]] T least_gap() const {
    return is_anchored ? T(gap + shift * (slope() + bend() * shift / 2)) : gap;
  }

  /// Whether the second party is convex, with a radius of less than a size.
  [[nodiscard]] bool is_round(double size) const {
    return to_double(turning()) * size > to_double(raised_speed());
  }

  [[nodiscard]] T raised_speed() const { return principals()[0].raised(height()); }
};

/// What contacts put on the end of a piece directly.
template <Scalar T, Geometry G = Plane>
struct EndPush {
  std::uint32_t member;
  double distance;
  std::size_t side;
  Screw<T, G> wrench;
};

/// Of a cable's link.
template <Scalar T>
struct Tension {
  T force = T(0);
  bool is_taut = false;
  double end = 0;  ///< the distance at which the link ends
};

/// The `history` of a state.
template <Scalar T, Geometry G = Plane>
struct Record : Footprints {
  List<ContactPoint<T, G>> points;              ///< by pair, and then along its first party
  std::shared_ptr<const Placing<T, G>> before;  ///< the last accepted state
  // Once it is surveyed:
  std::shared_ptr<const Placing<T, G>> now{};
  List<EndPush<T, G>> pushes{};
  double compliance = 0;
  int age = 0;  ///< in corrections
  std::shared_ptr<const CableMesh<T>> cable_mesh{};
  List<Tension<T>> tensions{};  ///< of its links, by their first nodes
  bool has_lost_force = false;

  /// A state's history points to the base, which is all that cells know.
  static const Record* in(const std::shared_ptr<const void>& history) {
    return static_cast<const Record*>(static_cast<const Footprints*>(history.get()));
  }

  static std::shared_ptr<const void> as_history(Record record) {
    return std::shared_ptr<const Footprints>(std::make_shared<const Record>(std::move(record)));
  }
};

/// As `OneSided::between`.
template <Scalar T, Geometry G>
std::optional<Record<T, G>> record_between(Record<T, G> first, const Record<T, G>& second,
                                           const T& share) {
  const auto is_closed = [](const ContactPoint<T, G>& own) { return own.bearing.normal > 0; };
  const auto advance = [&](T& value, const T& end) { value += share * (end - value); };
  for (ContactPoint<T, G>& own : first.points) {
    if (!is_closed(own)) continue;
    const ContactPoint<T, G>* same = nullptr;
    double least = own.cell / 2;
    const auto others =
        with_key<ContactPoint<T, G>>(second.points, own.pair, &ContactPoint<T, G>::pair);
    for (const ContactPoint<T, G>& other : others) {
      const double apart = magnitude(T(other.distances[0] - own.distances[0]));
      if (!is_closed(other) || other.grip != own.grip || other.runs != own.runs ||
          other.is_anchored != own.is_anchored || apart >= least)
        continue;
      least = apart;
      same = &other;
    }
    if (!same) return std::nullopt;
    advance(own.bearing.normal, same->bearing.normal);
    advance(own.bearing.rail, same->bearing.rail);
    advance(own.distances[0], same->distances[0]);
    advance(own.shift, same->shift);
  }
  if (std::ranges::count_if(first.points, is_closed) !=
          std::ranges::count_if(second.points, is_closed) ||
      first.tensions.size() != second.tensions.size())
    return std::nullopt;
  for (std::size_t i = 0; i < first.tensions.size(); ++i) {
    if (first.tensions[i].is_taut != second.tensions[i].is_taut) return std::nullopt;
    advance(first.tensions[i].force, second.tensions[i].force);
  }
  return first;
}

}  // namespace curvebeam::detail::contact
