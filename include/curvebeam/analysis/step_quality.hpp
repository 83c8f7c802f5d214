#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/analysis/path_point.hpp>
#include <curvebeam/element/beam/metric.hpp>

namespace curvebeam::detail {

/// How well the tangents at a step's ends explain the way between them.
struct StepQuality {
  double strain;      ///< above 1, the step may have left its branch
  double bend;        ///< the change of the tangent
  double load_bend;   ///< the change of the load's slope
  double load_slope;  ///< the larger of the two, with what the tolerance may add
};

/// `leg` starts at the origin of the corrector's planes.
template <Scalar T>
StepQuality quality_of(const Leg<T>& leg, const Metric& metric, double tolerance) {
  // Below this length, a step is lost in the tolerance of its ends.
  const double blur = 10 * tolerance / leg.to.at;
  const double bend = metric.norm(leg.blend(T(0), T(0), T(-1), T(1)));
  // A large force that grows steadily must not drown a snap elsewhere, so the largest jump in
  // displacement is also set against the displacements alone.
  const Field<T> gap = leg.defect();
  const auto move = [&](const Field<T>& x) { return peaks_of(x, metric.length).rotation; };
  const double jump =
      move(gap) / std::max({move(leg.from.slope), move(leg.to.slope), 0.2 * metric.rotation});
  const double defect = std::max(0.0, std::max(metric.norm(gap), jump) / leg.to.at - blur);

  // The load is not in the metric. A snap-through that is small in every other way shows here.
  const Cubic<T> load = leg.load();
  const double first = to_double(load.c[1]);
  const double last = to_double(load.derivative()(T(1)));
  const double slack = std::sqrt(tolerance) / 10 * magnitude(leg.to.load);
  const double slope = std::max(std::abs(first), std::abs(last)) * (1 + 10 * blur) + slack;
  const double load_defect = magnitude(load.c[3]) / 2 / slope;
  double dip = 0;
  const double lowest = -to_double(load.c[2]) / (3 * to_double(load.c[3]));
  if (first * last > 0 && lowest > 0 && lowest < 1 && magnitude(load.c[3]) > slack + blur * slope) {
    const double least = to_double(load.derivative()(static_cast<T>(lowest)));
    dip = 1 - least / (std::abs(first) < std::abs(last) ? first : last);
  }

  // Each of these grows in proportion to the step, and must stay below 1.
  const double strain = std::max(
      {bend / 0.8, std::sqrt(defect / 0.08), std::sqrt(load_defect / 0.08), dip > 0.7 ? 1.5 : 0});
  return {strain, bend, std::abs(last - first), slope};
}

}  // namespace curvebeam::detail
