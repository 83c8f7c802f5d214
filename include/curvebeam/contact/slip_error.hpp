#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <curvebeam/contact/record.hpp>

namespace curvebeam::detail::contact {

/// A step takes each slip as straight. That is exact unless a contact turns back within it, or
/// comes to stick after it has slipped or landed. `slips` are what the tangents at the step's two
/// ends would make, and `closing` is what the first would do to the gap.
template <Scalar T, Geometry G>
double missed_slip(const ContactPoint<T, G>& point, const Activity& activity,
                   const std::array<double, 2>& slips, double closing) {
  if (activity.slip != 0) {
    if (activity.slip * slips[1] >= 0) return 0;
    // One that has landed did not slip as the first tangent has it.
    if (activity.slip * slips[0] <= 0) return point.last_gap > 0 ? std::abs(slips[1]) / 2 : 0;
    // At worst it has turned at a stroke, as another contact began to slip.
    const double share_after = (slips[0] - to_double(point.slip)) / (slips[0] - slips[1]);
    return std::abs(slips[1]) * std::clamp(share_after, 0.5, 1.0);
  }
  if (point.bearing.last_slip != 0) {
    // A closed gap seems to change by as much as the first tangent is out of date, as in rolling.
    return std::max(0.0, point.bearing.last_slip * slips[0] - std::abs(closing)) / 2;
  }
  return point.last_gap > 0
             ? std::abs(slips[0]) * point.last_gap / std::max(point.last_gap, -closing)
             : 0;
}

}  // namespace curvebeam::detail::contact
