#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/analysis/tracing/branch_policy.hpp>
#include <curvebeam/analysis/tracing/settling.hpp>
#include <curvebeam/continuation/descent.hpp>
#include <curvebeam/core/inlining.hpp>
#include <memory>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// Records the start of a stage, and readies the follower for its first step. The start may be
/// slack, unstable or critical, or be the goal already.
template <Scalar T, Geometry G>
class StartUp {
 public:
  /// `singularity` is that of the start, if it is a critical point.
  StartUp(Course<T, G>& course, Failures<T, G>& failures, Journal<T, G>& journal,
          BranchPolicy<T, G>& branches, Client<T>& client,
          std::shared_ptr<const Singularity<T>> singularity)
      : course_(&course),
        failures_(&failures),
        journal_(&journal),
        branches_(&branches),
        client_(&client),
        singularity_(std::move(singularity)) {}

  Status run() {
    PathPoint<T> here = std::move(course_->start);
    const bool rose = here.load_slope > 0;
    const bool rises = course_->analysis == Analysis::solve
                           ? *course_->options.load_factor > here.load
                           : rose != course_->options.backward;
    if (must_settle(here) && !has_settled(here)) {
      Settler<T, G> settler(*course_->model, *course_->assembly, course_->follower.corrector(),
                            course_->evolution.get(), here);
      if (settler.is_needed()) return settle(settler, here, rises);
      if (!course_->model->looseness.empty() && !course_->model->is_preloaded())
        refuse({course_->model->looseness});
      course_->assembly->forget_scales();
    }
    const int unstable = here.unstable;
    const Status status = course_->follower.corrector().find_tangent(here);
    size_ = here.tangent.size();
    // With a history, that is the tangent of unloading.
    const bool gives_way =
        std::exchange(here.unstable, unstable) > 0 && course_->must_stay_stable();
    if (!rises) here.reverse();
    journal_->begin(here, singularity_);
    if (status != Status::ok) return status;
    if (course_->model->is_preloaded() && !is_unmoved_by_load(here)) note_preload(here);
    if (unstable > 0 && course_->must_stay_stable() && !course_->evolution)
      return fall(std::move(here));
    if (course_->evolution && gives_way && !is_at_rough_rest(here)) {
      course_->set_out(std::move(here));
      return Status::ok;
    }
    if (course_->is_at_goal(here)) return stay(std::move(here));
    if (is_unmoved_by_load(here)) return load_the_supports(std::move(here));
    if (singularity_ && !course_->evolution)
      return branches_->leave_critical_start(*singularity_, rises);
    if (course_->goals.opposes_control(here)) here.reverse();
    course_->set_out(std::move(here));
    return Status::ok;
  }

  /// Of the first point's increments.
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  [[nodiscard]] bool is_unmoved_by_load(const PathPoint<T>& point) const {
    const Sizes rate = sizes_of(course_->assembly->units(), point.tangent);
    return rate.motion == 0 && rate.force == 0;
  }

  /// Whether only the roughness of contacts makes a start unstable, which no load will move.
  CURVEBEAM_DETAIL_COLD bool is_at_rough_rest(PathPoint<T> start) {
    return course_->assembly->units().is_one_sided && is_unmoved_by_load(start) &&
           course_->evolution->is_near_rest(std::move(start));
  }

  /// After constant loads or an earlier stage, a critical point may come at a load factor that is
  /// next to nothing. So those count as the load factor that would have led here at the present
  /// rate.
  CURVEBEAM_DETAIL_COLD void note_preload(const PathPoint<T>& start) {
    const Metric metric = course_->follower.stepper().measure(start).metric();
    const double whole = metric.peak(start.state.coordinates) / metric.peak(start.tangent);
    course_->assembly->set_preload(std::max(0.0, whole - magnitude(start.load)));
  }

  [[nodiscard]] bool must_settle(const PathPoint<T>& start) const {
    if (!course_->model->may_be_slack || start.load != 0 || start.unstable > 0 || singularity_)
      return false;
    return !course_->is_at_goal(start) || !course_->model->is_preloaded();
  }

  /// Whether an earlier stage has left every part held, so that the path goes on as from any state.
  CURVEBEAM_DETAIL_COLD bool has_settled(PathPoint<T> start) {
    if (!course_->model->may_start_settled) return false;
    if (course_->model->may_drift()) return true;
    const Units& units = course_->assembly->units();
    Corrector<T>& corrector = course_->follower.corrector();
    const double drag = tuning::settling_drag(units.noise) * units.stiffness;
    return corrector.linearise(start, {tuning::step_accuracy(units.tolerance, 0), drag}) ==
               Status::ok &&
           corrector.softest(tuning::fair_search).distance > tuning::held_by_drag * drag;
  }

  /// Records the start, and goes on from where a slight load brings the structure to rest.
  CURVEBEAM_DETAIL_COLD Status settle(Settler<T, G>& settler, const PathPoint<T>& start,
                                      bool rises) {
    journal_->begin(start);
    const std::optional<T>& goal = course_->options.load_factor;
    const bool is_solve = course_->analysis == Analysis::solve;
    if (course_->is_at_goal(start) && course_->model->looseness.empty()) return journal_->finish();
    T load = static_cast<T>((rises || course_->is_at_goal(start) ? 1 : -1) * settler.slight_load());
    if (goal && *goal * load > 0) {
      const T most = is_solve ? *goal : static_cast<T>(tuning::settling_share * to_double(*goal));
      if (magnitude(most) <= magnitude(load)) load = most;
    }

    PathPoint<T> rest;
    const bool has_arrived = is_solve && course_->model->is_convex && *goal != 0 &&
                             settler.run(*goal, rest) == Status::ok;
    Status status = has_arrived ? Status::ok : settler.run(load, rest);
    if (status == Status::ok && course_->options.control && opposes_control(rest)) {
      load = -load;
      status = settler.run(load, rest);
    }
    for (int i = 0;
         i < tuning::most_resettlings && status == Status::ok && course_->goals.is_skipped_by(rest);
         ++i) {
      load *= static_cast<T>(tuning::settling_share);
      status = settler.run(load, rest);
    }
    if (status == Status::ok && course_->evolution) {
      const bool is_passed = course_->is_passing() && !course_->is_at_goal(rest);
      status = course_->evolution->adopt(rest, is_passed);
      if (status == Status::ok && is_passed && is_unmoved_by_load(rest))
        status = course_->evolution->adopt(rest, false);
      if (course_->onward) course_->onward = course_->onward->halted();
    }
    if (status != Status::ok) failures_->fail_to_settle(status);
    if (course_->is_at_goal(start)) return journal_->finish();

    size_ = rest.tangent.size();
    if (is_unmoved_by_load(rest)) return load_the_supports(std::move(rest));
    if (load < 0) rest.reverse();
    course_->set_out(rest);
    course_->goals.resume_control(rest);
    if (course_->is_at_goal(rest)) return client_->reach(0, rest);
    if (!course_->goals.is_met_between(start, rest)) return client_->pass(rest);
    journal_->record(rest);
    return journal_->finish();
  }

  bool opposes_control(PathPoint<T>& rest) {
    const bool has_tangent = !course_->assembly->units().is_one_sided ||
                             course_->follower.corrector().find_tangent(rest) == Status::ok;
    return has_tangent && course_->goals.opposes_control(rest);
  }

  /// The goal of `solve` is the load that it starts from, but may have other derivatives.
  CURVEBEAM_DETAIL_COLD Status stay(PathPoint<T> here) {
    if (!is_autodiff<T> || Access::inside(course_->recorder.last())->singularity)
      return journal_->finish();
    const Metric metric(course_->assembly->units(),
                        sizes_of(course_->assembly->units(), course_->assembly->offset(here.state)),
                        1);
    here.load = *course_->options.load_factor;
    const Correction done = course_->follower.corrector().balance(here, metric, tuning::reach(0));
    if (done.failed()) return done.status;
    journal_->record(here);
    return journal_->finish();
  }

  /// Nothing deforms, whatever the load factor.
  Status load_the_supports(PathPoint<T> here) {
    if (course_->analysis == Analysis::trace) {
      refuse({"no load that grows with the load factor reaches a member, so there is no path to ",
              "trace; add one, or free the end that it acts on"});
    }
    here.load = *course_->options.load_factor;
    journal_->record(here);
    return journal_->finish();
  }

  /// The start is unstable, so the part drops from it.
  CURVEBEAM_DETAIL_COLD Status fall(PathPoint<T> here) {
    const bool rises = here.load_slope > 0;
    PathPoint<T> landing = here;
    const Status status =
        Descent<T>(course_->follower.corrector(), course_->follower.stepper().largest_motion())
            .run(landing);
    if (status != Status::ok) failures_->collapse(status);
    if (course_->options.control ? course_->goals.opposes_control(landing) : !rises)
      landing.reverse();
    course_->follower.start(landing, tuning::restart_step);
    journal_->take_off(std::move(here));
    const Status landed = client_->pass(landing);
    if (landed != Status::ok) return landed;
    if (course_->is_at_goal(landing)) return stay(std::move(landing));
    return is_unmoved_by_load(landing) ? load_the_supports(std::move(landing)) : Status::ok;
  }

  Course<T, G>* course_;
  Failures<T, G>* failures_;
  Journal<T, G>* journal_;
  BranchPolicy<T, G>* branches_;
  Client<T>* client_;
  std::shared_ptr<const Singularity<T>> singularity_;
  std::size_t size_ = 0;
};

}  // namespace curvebeam::detail
