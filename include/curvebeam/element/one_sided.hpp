#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/continuation/metric.hpp>
#include <curvebeam/continuation/problem.hpp>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/element/group.hpp>
#include <memory>
#include <span>

namespace curvebeam::detail {

/// What a group does whose active set is found anew within each correction. That set and its forces
/// are the `history` of a state, which is called its *record* here.
template <Scalar T, std::size_t Dofs>
class OneSided {
 public:
  using Record = std::shared_ptr<const void>;
  using Moves = EndValues<T, Dofs>;

  /// The next linearisation is of a state with this record, these coordinates and these sizes.
  virtual void prepare(const Record& record, std::span<const T> coordinates, const Sizes& size) = 0;

  /// From now on, closed contacts with friction are to stick, as they do in small motions.
  virtual void hold() = 0;

  /// What the last linearisation wants added to the drag, for motions that cost nothing.
  [[nodiscard]] virtual double steadying_drag() const = 0;

  /// Whether the last linearisation may have modes that cost next to nothing, and whose stiffness
  /// therefore depends on where the nodes are: a loose ring rolls, or the folds of a strip that is
  /// pressed flat slide along.
  [[nodiscard]] virtual bool is_delicate() const = 0;

  /// Whether it may have modes that cost nothing for that reason, or since cables may be slack.
  [[nodiscard]] virtual bool is_steadied() const = 0;

  /// Whether that has made any beam seem stiffer than it is.
  [[nodiscard]] virtual bool is_firmed() const = 0;

  /// Passes `Factoring::firming` on to the members, with what it wants added.
  virtual void firm(double share) = 0;

  /// Checks a correction against the linearised conditions, and changes the active set if they
  /// fail.
  virtual Revision revise(const Moves& change, const T& load_change) = 0;

  /// The record after the correction that `revise` has just let stand.
  [[nodiscard]] virtual Record corrected() const = 0;

  /// Whether something may have gone through something else on the way to the last linearisation.
  [[nodiscard]] virtual bool is_in_doubt() = 0;

  /// Whether the next factors are to have the slips of the active set, or those contacts stuck.
  /// Returns whether there are any.
  virtual bool let_slip(bool may_slip) = 0;

  /// The record with the gaps of a state whose mesh is the present one. If that `is_accepted`,
  /// slips and sides count from it.
  [[nodiscard]] virtual Record surveyed(const Record& record, std::span<const T> coordinates,
                                        const Moves& moves, const Moves& end_forces, const T& load,
                                        bool is_accepted) = 0;

  /// Whether the survey of a record has found no contact for one of its forces.
  [[nodiscard]] virtual bool has_lost_force(const Record& record) const = 0;

  /// The first with the forces at a share of the way to the second. Null unless the same contacts
  /// are closed in both.
  [[nodiscard]] virtual Record between(const Record& first, const Record& second,
                                       const T& share) const = 0;

  /// Takes out of its part of an increment what only moves nodes along a cable, in the state that
  /// was linearised last.
  virtual void drop_flow(std::span<T> own) const = 0;

  /// Of a record's closed contacts, or zero if it has none.
  [[nodiscard]] virtual T least_force(const Record& record) const = 0;

  /// By how much a step may have misjudged a slip, in sizes of the model. Its end was linearised
  /// last, and the changes are those that the tangents at its two ends would make over it.
  [[nodiscard]] virtual double slip_error(const std::array<Moves, 2>& changes,
                                          const std::array<T, 2>& load_changes) const = 0;

 protected:
  ~OneSided() = default;
};

}  // namespace curvebeam::detail
