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
#include <utility>

// The contacts of a state. Each has a normal n, from the second party of its pair to the first, and
// a tangent t, which has n on its left.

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

/// What a contact keeps from one iteration to the next.
template <Scalar T>
struct Bearing {
  Activity activity{};
  T normal = T(0);
  T friction = T(0);      ///< on the first party, along t
  T rail = T(0);          ///< what holds a cable's node in its place, along t too
  bool is_faint = false;  ///< so that its force does not tell where it is
  // In the last accepted state:
  T held_friction = T(0);
  int last_slip = 0;
};

template <Scalar T>
struct ContactPoint {
  std::uint32_t pair;
  Grip grip;
  std::array<std::uint32_t, 2> runs;
  std::array<T, 2> distances;
  std::array<CurvePoint<T>, 2> points;
  bool is_on_point;  ///< of the second party: a corner, or the centre of a disc
  Point<T> normal;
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
  Bearing<T> bearing{};

  [[nodiscard]] Point<T> tangent() const { return T(-1) * left_of(normal); }
  [[nodiscard]] Point<T> force() const {
    return bearing.normal * normal + T(bearing.friction + bearing.rail) * tangent();
  }

  /// Whether a party runs along t, or against it.
  [[nodiscard]] T sense(std::size_t party) const {
    return T(cross(points[party].tangent, normal) > 0 ? 1 : -1);
  }

  /// Of the first party against t, and its curvature towards n.
  [[nodiscard]] T slope() const { return sense(0) * dot(normal, points[0].tangent); }
  [[nodiscard]] T curvature() const { return sense(0) * points[0].curvature; }

  /// As the contact moves along the second party: how far that goes, and how far n turns. The last
  /// is positive where it is convex.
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
  [[nodiscard]] T own_bend() const {
    return std::max<T>(curvature() + turning() / raised_speed(), T(0));
  }

  // At the centre of pressure:
  [[nodiscard]] T centre() const { return distances[0] + sense(0) * shift / points[0].speed; }
  [[nodiscard]] T centre_on(std::size_t party) const {
    if (party == 0 || is_on_point) return party == 0 ? centre() : distances[1];
    return distances[1] + sense(1) * shift / (raised_speed() * points[1].speed);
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

  /// The speed at that height.
  [[nodiscard]] T raised_speed() const {
    return std::max<T>(speed() + height() * turning(), speed() * T(steering::least_focus));
  }
};

/// What contacts put on the end of a piece directly.
template <Scalar T>
struct EndPush {
  std::uint32_t member;
  double distance;
  std::size_t side;
  Triple<T> wrench;
};

/// Of a cable's link.
template <Scalar T>
struct Tension {
  T force = T(0);
  bool is_taut = false;
  double end = 0;  ///< the distance at which the link ends
};

/// The `history` of a state.
template <Scalar T>
struct Record : Footprints {
  List<ContactPoint<T>> points;              ///< by pair, and then along its first party
  std::shared_ptr<const Placing<T>> before;  ///< the last accepted state
  // Once it is surveyed:
  std::shared_ptr<const Placing<T>> now{};
  List<EndPush<T>> pushes{};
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

}  // namespace curvebeam::detail::contact
