#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/continuation/problem.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/linalg/wide.hpp>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

// All that the assembly knows of elements. They come in groups of one kind, so that a virtual call
// serves a whole batch, and they meet only at *ends*, each of which moves in `Dofs` ways.

namespace curvebeam::detail {

/// A displacement or a force for every end of the model.
template <Scalar T, std::size_t Dofs>
using EndValues = List<std::array<T, Dofs>>;

/// The two ends that an element couples. They may be the same.
using Link = std::array<std::uint32_t, 2>;

inline Link link_of(std::size_t a, std::size_t b) {
  return {static_cast<std::uint32_t>(a), static_cast<std::uint32_t>(b)};
}

/// The tangent stiffness between the ends of a link.
template <Scalar T, std::size_t Dofs>
using Block = std::array<std::array<T, 2 * Dofs>, 2 * Dofs>;

template <class Value, std::size_t Size>
void make_symmetric(std::array<std::array<Value, Size>, Size>& k) {
  for (std::size_t i = 1; i < Size; ++i) {
    for (std::size_t j = 0; j < i; ++j) k[i][j] = k[j][i] = (k[i][j] + k[j][i]) * Value(0.5);
  }
}

/// A group's part of a state, and what else it may need to know of that.
template <Scalar T, std::size_t Dofs>
struct GroupState {
  std::span<const T> own;
  const std::shared_ptr<const void>& mesh;
  const void* history;
  const EndValues<T, Dofs>& moves;
  const T& load;
  double force;  ///< the largest in the state, plus that of `rescale`
};

/// What is added to the block of a link.
template <Scalar T, std::size_t Dofs>
struct BlockChange {
  std::size_t link;
  Block<T, Dofs> block;
};

/// A group's last linearisation, with its inner unknowns eliminated in the precision W.
template <Scalar T, Scalar W, std::size_t Dofs>
class GroupTangent {
 public:
  virtual ~GroupTangent() = default;

  /// Eliminates them from K + drag · D.
  virtual PivotReport factor(double drag) = 0;

  /// One for each link.
  [[nodiscard]] virtual std::span<const Block<W, Dofs>> blocks() const = 0;

  /// Adds to `end_loads` what the drive, and the loads on the group's own nodes, come to there.
  virtual void reduce(std::span<const T> loads, const Drive<W>& drive,
                      EndValues<W, Dofs>& end_loads) = 0;

  /// Gives the change of the group's own nodes, once that of the ends is known. One `reduce` may
  /// be followed by several of these.
  virtual void recover(const EndValues<W, Dofs>& moves, const Drive<W>& drive,
                       std::span<T> change) = 0;

  /// Takes on the present active set of a group that is one-sided. Adds to `end_loads` what that
  /// changes in the last `reduce`.
  virtual std::span<const BlockChange<W, Dofs>> switch_set(EndValues<W, Dofs>& /*end_loads*/) {
    return {};
  }
};

/// The extremes of a group's stiffness, as forces: per radian, or per move by the model's size.
struct StiffnessRange {
  double buckling = std::numeric_limits<double>::max();  ///< at which an element may give way
  double stiffest = 0;

  [[nodiscard]] StiffnessRange with(const StiffnessRange& other) const {
    return {std::min(buckling, other.buckling), std::max(stiffest, other.stiffest)};
  }
};

template <Scalar T, std::size_t Dofs>
class HistoryKeeper;
template <Scalar T, std::size_t Dofs>
class OneSided;
template <Scalar T>
class BaySource;

/// The defaults are those of elements without nodes of their own.
template <Scalar T, std::size_t Dofs>
class ElementGroup {
 public:
  virtual ~ElementGroup() = default;

  [[nodiscard]] virtual List<Link> links() const = 0;

  /// Rises whenever they change.
  [[nodiscard]] virtual std::uint64_t wiring() const { return 0; }

  /// Linearises about the group's part of a state, and adds the forces that it puts on the ends.
  virtual Status linearise(std::span<const T> own, const EndValues<T, Dofs>& moves, const T& load,
                           EndValues<T, Dofs>& forces) = 0;

  /// These refer to the group.
  [[nodiscard]] virtual std::unique_ptr<GroupTangent<T, T, Dofs>> tangent() const = 0;
  [[nodiscard]] virtual std::unique_ptr<GroupTangent<T, Wide<T>, Dofs>> wide_tangent() const = 0;

  [[nodiscard]] virtual StiffnessRange stiffness_range() const = 0;

  /// The force whose rounding it passes on to the ends, in a state of the given size.
  [[nodiscard]] virtual double rounded_force(const Sizes& size) const { return size.force; }

  /// Whether the residual of its own equations is no more than rounding.
  [[nodiscard]] virtual bool is_at_rounding(const Sizes& /*size*/) const { return true; }

  /// Why the path could not be followed, if the group can tell.
  [[nodiscard]] virtual std::string explain(Status /*status*/) const { return {}; }

  /// Adds its nodes to the `size` of a state. For each end that is one of them, notes in `slots`
  /// where that node starts.
  virtual void lay_out(std::size_t& /*size*/, List<std::uint32_t>& /*slots*/) const {}

  /// Adds where those of its nodes start that are *inner* ends, given where its part does. They
  /// count on from the model's ends, and from those of the groups before.
  virtual void add_inner_ends(std::size_t /*first*/, List<std::uint32_t>& /*slots*/) const {}

  /// What it must be given back to linearise a state that has its present nodes.
  [[nodiscard]] virtual std::shared_ptr<const void> mesh() const { return nullptr; }
  virtual void use(const std::shared_ptr<const void>& /*mesh*/) {}

  /// As `Problem::adapt`. If it moves any node, the new part of the state goes to `carried`.
  virtual Status adapt(const GroupState<T, Dofs>& /*state*/, std::span<const T> /*change*/,
                       std::vector<T>& /*carried*/) {
    return Status::ok;
  }

  /// Adds its test functions, as for `Problem::events`. They are free of units.
  virtual void add_events(const GroupState<T, Dofs>& /*state*/, std::vector<T>& /*tests*/) const {}

  /// The state's mesh with the active set switched for those events that are its own, which count
  /// from `first`. Adds the number of its own to that.
  [[nodiscard]] virtual std::shared_ptr<const void> commit(const GroupState<T, Dofs>& state,
                                                           Events /*which*/,
                                                           std::size_t& /*first*/) const {
    return state.mesh;
  }

  /// Null unless its material has a history.
  [[nodiscard]] virtual HistoryKeeper<T, Dofs>* keeper() { return nullptr; }

  /// Null unless it finds its active set within each correction. Only one group may.
  [[nodiscard]] virtual OneSided<T, Dofs>* one_sided() { return nullptr; }

  [[nodiscard]] virtual BaySource<T>* bay_source() { return nullptr; }

  /// Shows it each group that comes before it.
  virtual void meet(ElementGroup& /*other*/) {}

  /// Tells it the force at which the structure stops being linear.
  virtual void rescale(double /*force*/) {}

  /// x ← D x.
  virtual void apply_damping(std::span<T> /*x*/) const {}
};

}  // namespace curvebeam::detail
