#pragma once

#include <curvebeam/core/scalar.hpp>
#include <curvebeam/element/span/span_set.hpp>

namespace curvebeam::detail {

struct NewtonGoal {
  double tolerance;
  double reach;  ///< a larger correction than this means that the guess was too far off
  /// Whether the last linearisation, too, must be within the tolerance of the answer. If not, the
  /// loop stops as soon as its rate of convergence vouches for the correction just made.
  bool strict;
};

struct NewtonOutcome {
  Failure failure;
  int iterations = 0;
};

/// The library's one Newton loop. `iterate(size)` linearises, corrects and gives the correction's
/// size; `at_rounding()` tells whether the residual that it saw was mere rounding.
template <Scalar T, class Iterate, class AtRounding>
NewtonOutcome newton(const NewtonGoal& goal, const Iterate& iterate,
                     const AtRounding& at_rounding) {
  const int patience = 10 + std::numeric_limits<Real<T>>::digits10 / 8 + derivative_order<T>;
  int spare_passes = derivative_order<T>;
  bool converged = false;
  double previous = 0;
  NewtonOutcome outcome;
  while (outcome.iterations < patience) {
    double size = 0;
    ++outcome.iterations;
    outcome.failure = iterate(size);
    if (outcome.failure) return outcome;
    if (!(size <= goal.reach)) break;
    const double rate = outcome.iterations > 1 ? size / previous : 1;
    const bool stalls = outcome.iterations > 1 && rate > 0.3;
    converged = converged || size <= goal.tolerance ||
                (!goal.strict && !is_autodiff<T> && size * rate <= goal.tolerance) ||
                (stalls && at_rounding());
    if (converged && spare_passes-- <= 0) return outcome;
    if (!converged && outcome.iterations > 3 && rate > 0.7) break;
    previous = size;
  }
  outcome.failure = {Fault::diverged};
  return outcome;
}

}  // namespace curvebeam::detail
