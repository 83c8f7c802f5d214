#pragma once

#include <array>
#include <curvebeam/continuation/problem.hpp>

// All that an evolution knows of what it follows, beside a `Problem`: that its residual also
// depends on a history, which each state carries. A step starts from a state whose history is up to
// date, and every trial of it keeps that history.

namespace curvebeam::detail {

/// One end of a step, and the change that its tangent would make over all of the step.
template <Scalar T>
struct StepSide {
  const Configuration<T>& state;
  const Increment<T>& rate;
};

/// What becomes of the states that are being found.
enum class Use {
  shown,
  passed,  ///< they are only on the way, so that what leaves no history may be rough
  fallen   ///< and are not even in balance
};

template <Scalar T>
class Memory {
 public:
  virtual ~Memory() = default;

  /// The relative error that its own equations may have.
  virtual void aim_at(double accuracy) = 0;

  virtual void expect(Use use) = 0;

  /// About the share of a change from an accepted state that leaves its history as it is, but no
  /// less than `least`.
  [[nodiscard]] virtual double elastic_share(const Configuration<T>& state, const T& load,
                                             const Increment<T>& change, double least) = 0;

  /// A bound on the relative error of having taken a step straight. Its `end` was linearised last,
  /// and may have a finer layout.
  [[nodiscard]] virtual double path_error(const StepSide<T>& start, const StepSide<T>& end,
                                          const T& load) = 0;

  /// The same for slips, as a motion. The layouts are the same, and the loads would change so.
  [[nodiscard]] virtual double slip_error(const StepSide<T>& start, const StepSide<T>& end,
                                          const std::array<T, 2>& load_changes) = 0;

  /// Whether the stability of the state that was linearised last is known only roughly.
  [[nodiscard]] virtual bool is_firmed() const = 0;

  /// Whether nothing yields or rubs, so that a state does not depend on the way to it.
  [[nodiscard]] virtual bool is_free() const = 0;

  /// Whether it has a material that may yield.
  [[nodiscard]] virtual bool may_yield() const = 0;

  /// The change of that end, at its load, that those errors would make.
  [[nodiscard]] virtual Increment<T> path_effect(const Configuration<T>& end) = 0;

  /// Carries the end of a step, which was linearised last, to a finer layout if it needs one. The
  /// `motion` is the largest so far.
  virtual Status refine(Configuration<T>& end, const T& load, double motion) = 0;

  /// Only brings its contacts up to date, as that does first. It has the present mesh.
  virtual void survey(Configuration<T>& end, const T& load) const = 0;

  /// After either: whether the last correction has taken a loaded contact over an edge. The state
  /// is then no equilibrium, however slight that correction was.
  [[nodiscard]] virtual bool has_lost_force(const Configuration<T>& end) const = 0;

  /// Gives a state that has the history of one end of a step the contacts at a share of the way to
  /// the other. Fails unless the same ones are closed at both.
  virtual bool interpolate(Configuration<T>& state, const Configuration<T>& end,
                           const T& share) const = 0;

  /// Takes out of an increment what moves nodes and no material, in the state that was linearised
  /// last.
  virtual void drop_flow(const Configuration<T>& state, Increment<T>& x) const = 0;

  /// Of the closed contacts of an accepted state, or zero if it has none.
  [[nodiscard]] virtual T least_force(const Configuration<T>& state) const = 0;

  /// Brings the history of that end up to date. Increments keep their meaning.
  virtual void remember(Configuration<T>& end, const T& load) = 0;
};

}  // namespace curvebeam::detail
