#pragma once

#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/element/span/span_set.hpp>
#include <string>

namespace curvebeam::detail {

inline std::string member_name(std::size_t member) { return message({"member ", member}); }

/// A failure in words, for the member that is called `member`.
CURVEBEAM_DETAIL_COLD inline std::string explain(const Failure& failure,
                                                 const std::string& member) {
  const double where = std::round(100 * failure.fraction) / 100;
  const char* remedy = "; use the default scheme, Adaptive, which cuts such a member into spans";
  switch (failure.fault) {
    case Fault::no_inverse:
      return message({"the section law of ", member, " has no inverse near ", where,
                      " of its length: the forces there pass what the section can carry"});
    case Fault::crushed:
      return message({"the section law of ", member, " has no inverse near ", where,
                      " of its length: the compression there leaves the centreline no length"});
    case Fault::no_energy:
      return message({"the potential on ", member, " is not finite, or has a pole, near ", where,
                      " of its length"});
    case Fault::kinked:
      return message({"the potential on ", member, " has a kink, a jump or a pole near ", where,
                      " of its length; in space it must be smooth, so round that off"});
    case Fault::buckled_inside:
      return message(
          {member, " would buckle between its ends, which FiniteDifference cannot follow", remedy});
    case Fault::too_taut:
      return message({member, " is too taut for FiniteDifference, whose errors grow ",
                      "exponentially in tension", remedy});
    case Fault::too_fine:
      return message({member, " would need more than the limit of ", limits::spans, " spans or ",
                      limits::steps, " steps: its forces are too large for its bending stiffness, ",
                      "or its law or shape is too rough for the tolerance"});
    default:
      return "Newton's method does not converge even on the smallest step; the stiffnesses may "
             "differ by more than the scalar's digits allow";
  }
}

/// The same with what the member's law knows of it.
template <Scalar T, Geometry G>
CURVEBEAM_DETAIL_COLD std::string explain(const Failure& failure, const std::string& member,
                                          const BarBase<T, G>& bar) {
  const bool is_law = failure.fault == Fault::no_inverse;
  return explain(failure, member) + (is_law ? bar.peak_hint(T(failure.fraction)) : "");
}

}  // namespace curvebeam::detail
