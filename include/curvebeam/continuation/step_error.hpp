#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/continuation/corrector.hpp>
#include <curvebeam/continuation/hermite.hpp>
#include <curvebeam/continuation/tuning.hpp>

// The doubts that a converged step may leave. An *error ratio* grows in proportion to the step,
// and must not exceed 1.

namespace curvebeam::detail {

struct StepError {
  double ratio;
  double bend;        ///< the change of the tangent
  double load_bend;   ///< the change of the load's slope, times the step
  double load_slope;  ///< the larger of the two slopes, times the step
};

/// How well the tangents at a step's ends explain the way between them. A snap that lies between
/// shows in at least one of three defects, even where it is drowned in the other two.
template <Scalar T>
StepError step_error(const Hermite<T>& step, const Metric& metric) {
  const double length = step.width();
  // The share of the step that is lost in the tolerance of its ends.
  const double blur = tuning::end_error * metric.tolerance() / length;
  const auto ratio_of = [](double defect) {
    return std::sqrt(std::max(defect, 0.0) / tuning::most_defect);
  };

  const Increment<T> gap = step.defect();
  const double in_state = metric.norm(gap) / length - blur;

  // A large force that grows steadily would drown it there.
  const double pace = std::max({metric.travel(step.from.tangent), metric.travel(step.to.tangent),
                                tuning::least_pace * metric.motion()});
  const double in_motion = (metric.travel(gap)) / pace / length - blur;

  // The load is not in the metric at all.
  const Cubic<T> load = step.load();
  const double first = to_double(load.c[1]);
  const double last = to_double(load.derivative()(T(1)));
  const double slack = tuning::load_slack(metric.tolerance()) * magnitude(step.to.load);
  const double slope =
      std::max(std::abs(first), std::abs(last)) * (1 + tuning::end_error * blur) + slack;
  const double in_load = magnitude(load.c[3]) / 2 / slope;

  const double bend = metric.norm(step.bend());
  return {std::max({bend / tuning::most_bend, ratio_of(in_state), ratio_of(in_motion),
                    ratio_of(in_load)}),
          bend, std::abs(last - first), slope};
}

/// Whether the guess for `to` lay past a critical point that neither `from` nor `to` has passed. A
/// minor part may then have buckled to the wrong side, and hardly show in the metric.
template <Scalar T>
bool may_have_jumped(const PathPoint<T>& from, const PathPoint<T>& to, const Correction& correction,
                     const Metric& metric) {
  return correction.guess_unstable > std::max(from.unstable, to.unstable) &&
         to.at - from.at > tuning::shortest_telling_step(metric.noise());
}

/// Without a potential, two critical points in one step cancel in the determinant's sign. The
/// pivots still show them, but can also change in pairs for no reason; a short step passes.
template <Scalar T>
bool may_hide_a_pair(const PathPoint<T>& from, const PathPoint<T>& to, const Metric& metric) {
  return !metric.units().conservative && std::abs(to.negative_pivots - from.negative_pivots) > 1 &&
         to.at - from.at > tuning::shortest_telling_step(metric.noise());
}

}  // namespace curvebeam::detail
