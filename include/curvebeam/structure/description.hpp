#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/dynamic/mass.hpp>
#include <curvebeam/element/nodal/on_ends.hpp>
#include <curvebeam/element/span/beam_loads.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/handles.hpp>
#include <curvebeam/structure/obstacles.hpp>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// A structure as the user stated it. An end is an index, as in `EndIdentity`.

namespace curvebeam::detail {

template <class Value>
Staged<Value> staged(const Value& value, Loading loading) {
  return loading == Loading::growing ? Staged<Value>{value, {}} : Staged<Value>{{}, value};
}

struct Connection {
  std::size_t a;
  std::size_t b;
  bool rigid;
  bool is_inherited = false;  ///< from an earlier stage, so that a hinge may be locked
};

/// Which call made a support. `move` displaces a pin, clamp or roller, but contradicts a `fix`.
enum class SupportKind { pin_or_clamp, fix, growing_move, constant_move };

/// Holds `direction` · displacement at `amount`. The direction is a unit translation or rotation.
template <Scalar T, Geometry G = Plane>
struct Support {
  std::size_t end;
  Screw<T, G> direction;
  T amount;
  SupportKind kind;
};

/// In space: a hinge, which lets `end` turn against `other` about the axis alone, or else a fork,
/// which keeps it from turning about the axis.
template <Scalar T, Geometry G>
struct Pivot {
  std::size_t end;
  std::optional<std::size_t> other;
  PointIn<T, G> axis;
  T stiffness = T(0);                   ///< of a spring in a hinge
  std::array<TurnIn<T, G>, 2> seats{};  ///< the rotations of `other` and `end` when it was made
  TurnIn<T, G> moment{};                ///< that it puts on `end` as the stage starts
};

/// A joint that has lost supports against moving, or else against turning.
template <Scalar T, Geometry G>
struct Release {
  std::size_t end;
  bool turns;
  TurnIn<T, G> of_forks{};  ///< the moment that those had
};

/// A load on a member: at the fraction `point`, or else per length, `varying` or uniform.
template <Scalar T, Geometry G = Plane>
struct MemberLoad {
  std::size_t member;
  Staged<LoadValues<T, G>> values{};
  std::optional<T> point{};
  std::function<Staged<LoadValues<T, G>>(const T&)> varying{};
  List<Break<T>> breaks{};
  std::shared_ptr<const ForceField<T, G>> field{};  ///< or else a foundation or a potential
  bool is_inherited = false;                        ///< from an earlier stage, and so wholly held
};

template <Scalar T, Geometry G>
struct Masses {
  List<std::pair<std::size_t, MemberMass<T, G>>> along_members{};
  List<EndMass<T, G>> at_ends{};
};

template <Scalar T, Geometry G>
struct Gravity {
  PointIn<T, G> acceleration;
  Loading loading;
};

/// A place along a member that is to be a joint.
template <Scalar T>
struct Cut {
  std::size_t member;
  T fraction;
};

/// Refuses a member that cannot have a joint between its ends.
template <Scalar T, Geometry G>
void require_room_for_node(const Bar<T, G>& bar) {
  if (bar.kind == MemberKind::truss) {
    refuse({"a Truss has joints at its ends only; make two of it, or make it a beam"});
  }
  if (!bar.is_adaptive()) {
    refuse(
        {"FiniteDifference, the paper's march, has joints at its ends only; use the default "
         "scheme, Adaptive"});
  }
}

/// Of a member's length. Cuts that are closer differ by rounding alone.
template <Scalar T>
double same_cut() {
  return 10 * jump_width<T>();
}

template <Scalar T>
std::string name_of(const Cut<T>& cut) {
  if (cut.fraction == 0 || cut.fraction == 1)
    return end_name(2 * cut.member + (cut.fraction == 0 ? 0 : 1));
  return message({"the node at ", cut.fraction, " of member ", cut.member});
}

template <Scalar T, Geometry G = Plane>
struct Solution;
template <Scalar T, Geometry G = Plane>
class Editor;

/// The state that a later stage starts as. structure/stage/ has what lies behind this, so that
/// programs of one stage do not compile it.
template <Scalar T, Geometry G>
class Inheritance {
 public:
  virtual ~Inheritance() = default;

  /// Zero on a member that has been added since.
  [[nodiscard]] virtual Screw<T, G> move_at(const Cut<T>& place) const = 0;
  /// Whether two places shared their translation, or else their rotation.
  [[nodiscard]] virtual bool were_joined(const Cut<T>& a, const Cut<T>& b,
                                         bool in_turning) const = 0;
  /// The same state, as one of the later stage's model.
  [[nodiscard]] virtual std::shared_ptr<const Solution<T, G>> start(
      const std::shared_ptr<const Model<T, G>>& model) const = 0;

  std::shared_ptr<const Solution<T, G>> solution;
  std::size_t members = 0;
};

template <Scalar T, Geometry G>
struct Description {
  List<std::shared_ptr<const Bar<T, G>>> bars;
  List<Cut<T>> nodes;
  Serials serials;
  List<Connection> connections;
  std::size_t coincident_members = 0;  ///< how many there were at the last `join_coincident`
  std::size_t coincident_nodes = 0;
  std::vector<double> join_tolerances;  ///< of the members, up to the last that was given one
  List<Support<T, G>> supports;
  List<Spring<T, G>> springs;
  List<Pivot<T, G>> pivots;
  List<EndLoad<T, G>> end_loads;
  List<MemberLoad<T, G>> member_loads;
  List<StatedObstacle<T, G>> obstacles;
  List<StatedContact<T>> contacts;
  List<StatedPair<T>> pairs;
  Masses<T, G> masses;  ///< their weights are among the loads
  List<Gravity<T, G>> gravities;
  /// A pointer, so that mass without gravity compiles no loads.
  void (*add_weights)(Editor<T, G>&, const Masses<T, G>&, const Gravity<T, G>&) = nullptr;
  // In a later stage:
  std::shared_ptr<const Inheritance<T, G>> earlier;
  List<std::size_t> stage_starts;  ///< how many members each but the first began with
  List<Cut<T>> inherited_cuts;     ///< that `join_coincident` has made
  List<Release<T, G>> releases;

  Features<T, G> features;
  Staged<bool> loaded;         ///< whether any load of each kind is not zero
  std::uint64_t revision = 0;  ///< new after every change

  [[nodiscard]] Cut<T> place_of(std::size_t end) const {
    return end < first_node ? Cut<T>{end / 2, T(end % 2 == 0 ? 0 : 1)} : nodes[end - first_node];
  }

  [[nodiscard]] Centreline<T, G> centreline(std::size_t member) const {
    return {*bars[member], bars[member]->stretches};
  }

  /// As it is drawn.
  [[nodiscard]] PointIn<T, G> position(std::size_t end) const {
    const Cut<T> place = place_of(end);
    const Centreline<T, G> line = centreline(place.member);
    if (end >= first_node) return line.position(line.place_at(place.fraction));
    return end % 2 == 0 ? line.origin() : line.position(line.end());
  }

  /// How far a place has moved when the stage starts.
  [[nodiscard]] Screw<T, G> seat_at(const Cut<T>& place) const {
    return earlier ? earlier->move_at(place) : Screw<T, G>{};
  }
  [[nodiscard]] Screw<T, G> seat_of(std::size_t end) const { return seat_at(place_of(end)); }

  /// Where an end is then.
  [[nodiscard]] PointIn<T, G> standing(std::size_t end) const {
    return position(end) + seat_of(end).linear;
  }

  [[nodiscard]] double length(std::size_t member) const {
    return to_double(centreline(member).length());
  }
};

template <Scalar T, Geometry G>
std::vector<std::string> warnings_about(const Description<T, G>& description);

}  // namespace curvebeam::detail
