#pragma once

#include <cstddef>
#include <curvebeam/analysis/results/modes.hpp>
#include <curvebeam/analysis/tracing/journal.hpp>
#include <curvebeam/continuation/branch_switch.hpp>
#include <curvebeam/continuation/stable_way.hpp>
#include <curvebeam/core/inlining.hpp>
#include <memory>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// Chooses the way on from a critical point.
template <Scalar T, Geometry G>
class BranchPolicy {
 public:
  BranchPolicy(Course<T, G>& course, Failures<T, G>& failures, Journal<T, G>& journal)
      : course_(&course),
        failures_(&failures),
        journal_(&journal),
        branch_(course.options.snap ? Branch::stable : course.options.branch) {}

  /// Nothing to stay on the present branch.
  CURVEBEAM_DETAIL_COLD std::optional<Departure<T>> choose_way(const Singularity<T>& from) {
    const std::size_t own_modes = from.limit ? 1 : 0;
    std::optional<Departure<T>> departure;
    if (branch_ == Branch::stable) {
      if (loses_stability(from)) departure = stable_way(from);
      // Past such a turn lies only the mirror image of the way here.
      if (!departure && from.turns && !from.limit) {
        departure =
            BranchSwitch<T>(course_->follower, from, course_->goals.wish(from.point)).along(0, 1);
      }
    } else if (branch_ != Branch::same && from.modes.size() > own_modes) {
      departure = way_along(from, course_->options.mode + own_modes);
      if (!departure) failures_->fail_to_branch(from.modes.size() - own_modes);
      branch_ = Branch::same;
    }
    if (departure && !journal_->awaits_landing())
      course_->recorder.branch_points.push_back(course_->recorder.last().load_factor());
    return departure;
  }

  CURVEBEAM_DETAIL_COLD Status leave_critical_start(Singularity<T> from, bool rises) {
    bool back = course_->options.control ? course_->goals.opposes_control(from.bracket->after)
                                         : course_->options.backward;
    if (course_->analysis == Analysis::solve) {
      if (from.unstable_before > 0) from = from.reversed();
      back = rises != from.load_rose;
    } else if (course_->options.snap && back) {
      from = from.reversed();
      back = false;
    }
    std::optional<Departure<T>> departure;
    if (!back) departure = choose_way(from);
    return departure ? course_->follower.depart(std::move(*departure))
                     : course_->follower.start(from, back);
  }

  /// Where forks crowd within the noise, or a whole member lands on its ground at once, steps may
  /// fail on a stable path that descent can follow.
  CURVEBEAM_DETAIL_COLD Status rescue() {
    PathPoint<T> here = course_->follower.stepper().here();
    if ((branch_ != Branch::stable && !course_->model->may_be_slack) || here.tangent.empty() ||
        here.unstable > 0 || course_->follower.corrector().linearise(here, {0}) != Status::ok) {
      return Status::diverged;
    }
    Singularity<T> fork = as_fork(course_->follower.corrector(), here);
    StableWay<T> way =
        StableWayFinder<T>(course_->follower, fork).find(course_->goals.wish(here), 1, false);
    return way.departure ? course_->follower.depart(std::move(*way.departure)) : Status::diverged;
  }

 private:
  std::optional<Departure<T>> way_along(const Singularity<T>& from, std::size_t mode) {
    if (mode >= from.modes.size()) return std::nullopt;
    return BranchSwitch<T>(course_->follower, from, course_->goals.wish(from.point))
        .along(mode, positive_side(from, mode) * (branch_ == Branch::positive ? 1 : -1));
  }

  /// The sign that `Mode` shows a mode with. At a turn, the way of the load decides instead.
  [[nodiscard]] int positive_side(const Singularity<T>& from, std::size_t mode) const {
    return (from.turns && mode == 0) || mode_factor<G>(from.modes[mode], course_->model->size) > 0
               ? 1
               : -1;
  }

  CURVEBEAM_DETAIL_COLD std::optional<Departure<T>> stable_way(const Singularity<T>& from) {
    StableWay<T> way =
        StableWayFinder<T>(course_->follower, from)
            .find(course_->goals.wish(from.point), positive_side(from, 0), course_->options.snap);
    if (way.departure) {
      note_hazard(way.hazard, from.point.load);
      if (way.fate == Fate::snaps) journal_->take_off(from.point);
      return std::move(way.departure);
    }
    if (way.fate == Fate::unknown && (course_->options.snap || !from.limit)) {
      failures_->fail(
          "the path turns unstable, and it cannot be told where the structure goes from there: " +
          course_->assembly->explain(way.cause));
    }
    if (course_->options.snap) failures_->collapse(way.cause);
    if (!course_->must_stay_stable()) return std::nullopt;
    failures_->fail_at_limit(from);
  }

  void note_hazard(Hazard hazard, const T& load) {
    if (hazard == Hazard::none) return;
    course_->recorder.doubts.push_back(message(
        {"the way on from ", course_->is_final() ? "load factor " : "", load,
         course_->is_final() ? "" : " times the constant loads", " is in doubt: ",
         hazard == Hazard::one_sided
             ? "the fork there is stable on one side only, so the least imperfection the other way "
               "makes it a limit"
             : "the limit point there has a snap too slight to tell from none",
         "; give the model the imperfection that the part has"}));
  }

  Course<T, G>* course_;
  Failures<T, G>* failures_;
  Journal<T, G>* journal_;
  Branch branch_;
};

}  // namespace curvebeam::detail
