#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/nodal/end_loads.hpp>
#include <curvebeam/element/nodal/springs.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/linalg/counting_solver.hpp>
#include <curvebeam/structure/handles.hpp>
#include <functional>
#include <memory>
#include <optional>

// A structure as the user stated it. An end is an index: twice its member's, plus one at the end.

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
template <Scalar T>
struct Support {
  std::size_t end;
  Triple<T> direction;
  T amount;
  SupportKind kind;
};

/// A load on a member: at the fraction `point`, or else per length, `varying` or uniform.
template <Scalar T>
struct MemberLoad {
  std::size_t member;
  Staged<LoadValues<T>> values{};
  std::optional<T> point{};
  std::function<Staged<LoadValues<T>>(const T&)> varying{};
  List<Break<T>> breaks{};
};

template <Scalar T>
struct Description {
  List<std::shared_ptr<const Bar<T>>> bars;
  List<std::uint64_t> serials;
  List<Connection> connections;
  std::size_t coincident_members = 0;  ///< how many there were at the last `join_coincident`
  List<Support<T>> supports;
  List<Spring<T>> springs;
  List<EndLoad<T>> end_loads;
  List<MemberLoad<T>> member_loads;
  Staged<bool> loaded;         ///< whether any load of each kind is not zero
  std::uint64_t revision = 0;  ///< new after every change

  // Each is set by the calls that can need it, so that other programs do not compile it.
  SolverChoice<Real<T>> unsymmetric_solvers{};
  void (*attach_loads)(const List<MemberLoad<T>>&, List<Beam<T>>&) = nullptr;
  void (*check_pointed_ends)(const Description&, const List<Beam<T>>&) = nullptr;

  [[nodiscard]] Centreline<T> centreline(std::size_t member) const {
    return {*bars[member], bars[member]->stretches};
  }

  [[nodiscard]] Point<T> position(std::size_t end) const {
    const Centreline<T> line = centreline(end / 2);
    return end % 2 == 0 ? line.origin() : line.position(line.end());
  }

  [[nodiscard]] double length(std::size_t member) const {
    return to_double(centreline(member).length());
  }
};

template <Scalar T>
Triple<T> unit_triple(Dof dof) {
  Triple<T> unit;
  unit[static_cast<std::size_t>(dof)] = T(1);
  return unit;
}

}  // namespace curvebeam::detail
