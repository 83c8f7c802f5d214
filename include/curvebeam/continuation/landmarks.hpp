#pragma once

#include <cmath>
#include <curvebeam/continuation/critical_points.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/core/list.hpp>
#include <utility>

namespace curvebeam::detail {

/// The critical points of a path so far. The load turns only at these, so a path cannot run round a
/// loop, or back along itself, without meeting one of them again.
template <Scalar T>
class Landmarks {
 public:
  /// Notes a critical point that is left along the tangent of `onwards`, or else along its own.
  /// Tells whether that repeats a way that was gone before.
  Status visit(const Problem<T>& problem, const Metric& metric, const Singularity<T>& singularity,
               const PathPoint<T>* onwards) {
    const PathPoint<T>& point = singularity.point;
    const auto outline = [&](const Increment<T>& x) { return problem.outline(point.state, x); };
    // Without a potential, `unstable` is only a parity, which close neighbours share.
    const int counts = metric.units().conservative
                           ? singularity.unstable_before + singularity.unstable_after
                           : singularity.bracket->before.negative_pivots +
                                 singularity.bracket->after.negative_pivots;
    Landmark now{point.load, counts, outline(problem.offset(point.state)), outline(point.tangent),
                 outline(onwards ? onwards->tangent : point.tangent)};
    const auto cosine = [&](const Increment<T>& a, const Increment<T>& b) {
      return to_double(metric.dot(a, b)) / (metric.norm(a) * metric.norm(b));
    };
    Status verdict = Status::ok;
    for (const Landmark& then : known_) {
      if (!is_same_place(then, now, metric)) continue;
      // Close neighbours on one branch differ in their counts.
      const bool is_same_point = then.counts == now.counts;
      if (is_same_point && cosine(then.in, now.in) > tuning::same_direction)
        verdict = Status::closed_loop;
      if ((is_same_point || onwards) && -cosine(then.in, now.out) > tuning::same_direction)
        return Status::retraced;
    }
    known_.push_back(std::move(now));
    return verdict;
  }

 private:
  struct Landmark {
    T load;
    int counts;  ///< of the unstable modes before and after it, added
    Increment<T> place;
    Increment<T> in;
    Increment<T> out;
  };

  static bool is_same_place(const Landmark& a, const Landmark& b, const Metric& metric) {
    const double near = tuning::same_landmark(metric.units().noise);
    if (magnitude(T(a.load - b.load)) > near * magnitude(b.load)) return false;
    Increment<T> apart = a.place;
    add_to(apart, T(-1), b.place);
    return metric.peak(apart) < near;
  }

  List<Landmark> known_;
};

}  // namespace curvebeam::detail
