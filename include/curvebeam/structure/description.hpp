#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/dynamic/mass.hpp>
#include <curvebeam/element/field/force_field.hpp>
#include <curvebeam/element/nodal/end_loads.hpp>
#include <curvebeam/element/nodal/springs.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/linalg/counting_solver.hpp>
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
  T stiffness = T(0);  ///< of a spring in a hinge
};

/// What a constraint asks of one end: its multipliers, which are those of another, times the
/// motions.
template <Geometry G>
struct Binding {
  std::size_t end;
  std::size_t multipliers;
  std::array<std::array<double, G::dofs>, G::dofs> rows;  ///< for translations by the model's size
  std::string subject;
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
struct Skeleton;
template <Scalar T, Geometry G = Plane>
struct Model;
template <Scalar T, Geometry G>
class StabilityWatch;

template <Scalar T, Geometry G = Plane>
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
  List<StatedObstacle<T>> obstacles;
  List<StatedContact<T>> contacts;
  Masses<T, G> masses;         ///< their weights are among the loads
  Staged<bool> loaded;         ///< whether any load of each kind is not zero
  std::uint64_t revision = 0;  ///< new after every change

  // Each is set by the calls that can need it, so that other programs do not compile it.
  SolverChoice<Real<T>> unsymmetric_solvers{};
  void (*attach_loads)(const List<MemberLoad<T, G>>&, List<Beam<T, G>>&) = nullptr;
  void (*check_pointed_ends)(const Skeleton<T, G>&) = nullptr;
  void (*cut_into_pieces)(const Description&, List<Cut<T>>, Skeleton<T, G>&) = nullptr;
  void (*join_near_ends)(const Description&, Skeleton<T, G>&) = nullptr;
  void (*open_rigid_loops)(Skeleton<T, G>&) = nullptr;
  void (*add_rigid_parts)(Model<T, G>&, List<Binding<G>>&) = nullptr;
  void (*add_pivots)(Model<T, G>&, List<Tie<T, G>>&, List<Binding<G>>&) = nullptr;
  void (*check_constraints)(const Model<T, G>&, const List<Binding<G>>&) = nullptr;
  void (*add_axial_parts)(Model<T, G>&) = nullptr;
  void (*add_contacts)(const Description&, Model<T, G>&) = nullptr;
  void (*add_fields)(Model<T, G>&, List<Tie<T, G>>&) = nullptr;
  std::unique_ptr<StabilityWatch<T, G>> (*make_watch)() = nullptr;  ///< if there is mass

  [[nodiscard]] Cut<T> place_of(std::size_t end) const {
    return end < first_node ? Cut<T>{end / 2, T(end % 2 == 0 ? 0 : 1)} : nodes[end - first_node];
  }

  [[nodiscard]] Centreline<T, G> centreline(std::size_t member) const {
    return {*bars[member], bars[member]->stretches};
  }

  [[nodiscard]] PointIn<T, G> position(std::size_t end) const {
    const Cut<T> place = place_of(end);
    const Centreline<T, G> line = centreline(place.member);
    if (end >= first_node) return line.position(line.place_at(place.fraction));
    return end % 2 == 0 ? line.origin() : line.position(line.end());
  }

  [[nodiscard]] double length(std::size_t member) const {
    return to_double(centreline(member).length());
  }
};

}  // namespace curvebeam::detail
