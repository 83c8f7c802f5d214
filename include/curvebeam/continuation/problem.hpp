#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/continuation/metric.hpp>
#include <curvebeam/core/scalar.hpp>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

// All that path following knows of what it follows: equations r(state, λ) = 0, with the tangent
// stiffness K = −∂r/∂state. Lengths are measured in the state alone, so it must change with λ.

namespace curvebeam::detail {

/// A state. Only the problem knows what its coordinates mean, and they need not add.
template <Scalar T>
struct Configuration {
  std::vector<T> coordinates{};
  std::shared_ptr<const void> context{};  ///< the problem's own: a mesh, an active set
  std::uint64_t layout = 0;               ///< only states of one layout can be subtracted
  std::shared_ptr<const void> history{};  ///< what `Problem::accept` has noted on the way here
};

/// How an operation ended.
enum class Status {
  ok,
  stopped,       ///< because the client asked
  diverged,      ///< a shorter step may cure it
  out_of_range,  ///< likewise, but if none does, the problem can say why
  exhausted,     ///< nothing cures it, and the problem can say why
  not_neutral,   ///< a mode that was taken to have no stiffness has some
  closed_loop,
  retraced
};

/// What is wanted of a factorisation.
struct Factoring {
  double accuracy;  ///< that rounding must leave in the softest mode's stiffness
  double drag = 0;  ///< factor K + drag · D, for the damping matrix D
  /// Members that may touch resist a turn as if they were also pulled by this share of their
  /// forces.
  std::optional<double> firming{};
};

struct Linearisation {
  Status status = Status::ok;
  int negative_pivots = 0;
  std::size_t size = 0;  ///< of an increment
  double rounding = 0;   ///< the accuracy that the factors have, if a better one can be had
};

/// What a correction has done to an active set that is found anew within each.
enum class Revision { stands, changed, failed };

/// The test functions that have reached zero.
using Events = std::span<const std::size_t>;

/// The defaults are those of a smooth problem whose states add and whose mesh is fixed.
template <Scalar T>
class Problem {
 public:
  virtual ~Problem() = default;

  [[nodiscard]] virtual const Units& units() const = 0;

  /// Moves a state by `factor` times an increment.
  virtual void plus(Configuration<T>& state, const T& factor, const Increment<T>& x) const {
    add_to(state.coordinates, factor, x);
  }

  /// The increment that leads from `from` to `to`.
  [[nodiscard]] virtual Increment<T> minus(const Configuration<T>& to,
                                           const Configuration<T>& from) const {
    Increment<T> x = to.coordinates;
    add_to(x, T(-1), from.coordinates);
    return x;
  }

  /// The increment that leads from rest to a state.
  [[nodiscard]] virtual Increment<T> offset(const Configuration<T>& state) const {
    return state.coordinates;
  }

  /// Finds the residual and factors the tangent. May put prescribed parts of `state` in place.
  virtual Linearisation linearise(Configuration<T>& state, const T& load, const Factoring& how) = 0;

  /// Solves K x = f + closing · r + load_change · ∂r/∂λ. On entry `x` holds f.
  virtual void solve(Increment<T>& x, const T& closing, const T& load_change) = 0;

  /// Checks a correction of `state` against conditions that are one-sided. If it stands, the state
  /// is told its forces. If not, the tangent is factored with another active set. One at a fixed
  /// load, which has no `load_change` and was solved for last, is put right instead.
  virtual Revision revise(Configuration<T>& /*state*/, Increment<T>& /*change*/,
                          const std::optional<T>& /*load_change*/, int& /*negative_pivots*/) {
    return Revision::stands;
  }

  /// Whether the state that was linearised last may not be reached from the last accepted one.
  [[nodiscard]] virtual bool is_in_doubt() const { return false; }

  /// Whether that state may have modes which cost next to nothing. Its tangent has then been
  /// firmed.
  [[nodiscard]] virtual bool is_delicate() const { return false; }

  /// Whether its tangent has springs that the residual lacks, so that Newton's method may creep.
  [[nodiscard]] virtual bool is_steadied() const { return false; }

  /// x ← D x.
  virtual void apply_damping(Increment<T>& x) const { weigh_motions(units(), x); }

  /// Whether the last residual is no more than rounding in a state of the given size.
  [[nodiscard]] virtual bool is_at_rounding(const Sizes& /*size*/) const { return false; }

  /// Remeshes for the way from `state`, which was linearised last, by `change`. If that moves any
  /// node, `state` is carried over to a new layout.
  virtual Status adapt(Configuration<T>& /*state*/, const T& /*load*/,
                       const Increment<T>& /*change*/) {
    return Status::ok;
  }

  /// The nodes of an increment at `state` that every layout has.
  [[nodiscard]] virtual Increment<T> outline(const Configuration<T>& /*state*/,
                                             const Increment<T>& x) const {
    return x;
  }

  /// The outline of the way between two states, whatever their layouts.
  [[nodiscard]] virtual Increment<T> apart(const Configuration<T>& to,
                                           const Configuration<T>& from) const {
    Increment<T> x = outline(to, offset(to));
    add_to(x, T(-1), outline(from, offset(from)));
    return x;
  }

  /// Where an entry of the outline stands in the whole increment.
  [[nodiscard]] virtual std::size_t index_of(const Configuration<T>& /*state*/,
                                             std::size_t entry) const {
    return entry;
  }

  /// Test functions that stay positive while the state's active set is the right one. Each has to
  /// vary smoothly across its zero while that set is kept.
  [[nodiscard]] virtual std::vector<T> events(const Configuration<T>& /*state*/,
                                              const T& /*load*/) const {
    return {};
  }

  /// Switches the active set of a state.
  virtual void commit(Configuration<T>& /*state*/, const T& /*load*/, Events /*which*/) {}

  /// Steps are about to set out from this state.
  virtual void accept(Configuration<T>& /*state*/, const T& /*load*/) const {}
};

}  // namespace curvebeam::detail
