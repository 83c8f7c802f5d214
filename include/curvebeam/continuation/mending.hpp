// For problems whose switches leave a state slightly out of balance, as when one more contact takes
// up a sag. One such switch may call for others.
#pragma once

#include <curvebeam/continuation/corrector.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>

namespace curvebeam::detail {

/// The test functions that are negative at a point, in order.
template <Scalar T>
List<std::size_t> failed_tests(const Problem<T>& problem, const PathPoint<T>& p) {
  const std::vector<T> tests = problem.events(p.state, p.load, Looking::here);
  List<std::size_t> failed;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    if (tests[i] < 0) failed.push_back(i);
  }
  return failed;
}

/// Switches those, and returns them.
template <Scalar T>
List<std::size_t> switch_active_set(Problem<T>& problem, PathPoint<T>& p, Switch manner) {
  List<std::size_t> failed = failed_tests(problem, p);
  manner.events = failed;
  if (!failed.empty()) problem.commit(p.state, p.load, manner);
  return failed;
}

/// Balances a point at its own load, with the active set that holds there. It must keep its count
/// of unstable modes.
template <Scalar T>
Status mend(Corrector<T>& corrector, const Metric& metric, int unstable, PathPoint<T>& p,
            const Switch& manner = {}) {
  for (int round = 0, doubts = 0; round < tuning::most_mendings; ++round) {
    const Correction done = corrector.balance(p, metric, tuning::reach(1));
    if (done.failed()) return done.status;
    if (switch_active_set(corrector.problem(), p, manner).empty())
      return p.unstable == unstable ? Status::ok : Status::diverged;
    if (p.unstable != unstable && ++doubts > tuning::most_doubts) break;
  }
  return Status::diverged;
}

/// Takes a point that has just been switched, on the way from `before`, onto the path beyond the
/// corner, and gives it the tangent there. The load turns back if the determinant changes its sign.
template <Scalar T>
CURVEBEAM_DETAIL_COLD Status leave_corner(Corrector<T>& corrector, double largest_motion,
                                          const PathPoint<T>& before, PathPoint<T>& p) {
  const Problem<T>& problem = corrector.problem();
  const auto turns = [&](const PathPoint<T>& at) {
    return (at.unstable - before.unstable) % 2 != 0;
  };
  const auto orient = [&](PathPoint<T>& at) {
    const Status status = corrector.find_tangent(at);
    if ((before.load_slope < 0) != turns(at)) at.scale_tangent(T(-1));
    return status;
  };
  PathPoint<T> corner = p;
  const Metric metric(problem.units(), sizes_of(problem.units(), problem.offset(p.state)),
                      largest_motion);
  const auto mends = [&](const Switch& manner) {
    return mend(corrector, metric, before.unstable, p, manner) == Status::ok &&
           metric.travel(problem.apart(p.state, corner.state)) <
               tuning::plain_snap * metric.motion();
  };
  if (mends({})) return orient(p);

  if (const Status status = orient(corner); status != Status::ok) return status;
  const Parameter<T> along(problem, corner, largest_motion);
  for (const double length : tuning::corner_steps) {
    p = along_tangent(problem, along.origin(), length);
    const auto plane = Constraint<T>::arclength(static_cast<T>(length));
    if (!corrector.correct(p, along, plane, length, Finish::tangent).failed() &&
        p.unstable == corner.unstable && p.unstable != before.unstable &&
        failed_tests(problem, p).empty())
      return Status::ok;
  }

  const Switch cautious{.events = {}, .is_cautious = true};
  p = corner;
  corrector.problem().commit(p.state, p.load, cautious);
  return mends(cautious) ? orient(p) : Status::diverged;
}

}  // namespace curvebeam::detail
