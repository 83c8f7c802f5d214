#pragma once

#include <cstddef>
#include <curvebeam/analysis/results/energy.hpp>
#include <curvebeam/analysis/results/modes.hpp>
#include <curvebeam/analysis/tracing/course.hpp>
#include <curvebeam/analysis/tracing/failures.hpp>
#include <curvebeam/analysis/tracing/flutter_guard.hpp>
#include <curvebeam/analysis/tracing/journal.hpp>
#include <curvebeam/evolution/evolution.hpp>
#include <curvebeam/evolution/tuning.hpp>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// Leads the evolution of a model that may yield or touch through one stage of loading, from the
/// start that a `StartUp` has recorded.
template <Scalar T, Geometry G>
class Evolver {
 public:
  Evolver(Course<T, G>& course, Failures<T, G>& failures, FlutterGuard<T, G>& flutter,
          Journal<T, G>& journal, Client<T>& client)
      : course_(&course),
        failures_(&failures),
        flutter_(&flutter),
        journal_(&journal),
        client_(&client),
        way_(course.evolution.get()),
        branch_(course.options.snap ? Branch::stable : course.options.branch) {}

  CURVEBEAM_DETAIL_COLD Status run() {
    const TraceOptions<T, G>& options = course_->options;
    // On a plateau, only a displacement can lead to any other stop.
    const bool minds_collapse =
        course_->must_stay_stable() || !(options.displacement || options.until || options.control);
    if (flutter_->is_watching()) {
      using Point = const PathPoint<T>&;
      way_->watch(
          {[this](Point from, Point to) { return flutter_->differ(before_mark_ = from, to); },
           [this](Point from, Point to, Point at) { return flutter_->test(from, to, at); }});
    }
    Status status = set_out();
    if (status == Status::ok && course_->must_stay_stable() && way_->here().unstable > 0)
      status = topple();
    for (std::size_t steps = 0; status == Status::ok; ++steps) {
      failures_->note_heading(way_->here(), steps == 0);
      if (steps >= options.max_steps) failures_->fail_to_stop();
      StepWish<T> wish = course_->goals.wish(way_->here());
      wish.is_passing = course_->is_passing() && !flutter_->is_watching();
      const Arrival<T> arrival = way_->step(goals(), wish, minds_collapse);
      if (arrival.status == Status::diverged && way_->here().unstable == 0) {
        status = rescue();
      } else {
        status = arrival.singularity ? meet(arrival) : report(arrival);
      }
    }
    return status;
  }

 private:
  [[nodiscard]] GoalList<T> goals() const { return course_->goals.all(); }

  /// A state that was yielding goes on as it came, or else unloads.
  Status set_out() {
    PathPoint<T> start = std::move(course_->start);
    const Onward<T> onward = course_->onward ? *course_->onward : Onward<T>{};
    bool flows = false;
    if (onward.tangent.size() == start.tangent.size()) {
      PathPoint<T> on = start;
      on.tangent = onward.tangent;
      on.load_slope = onward.load_slope;
      on.unstable = onward.unstable;
      if (course_->analysis == Analysis::solve) {
        flows = on.unstable == 0 && !turns_between(on, start);
      } else {
        flows = course_->options.control ? !course_->goals.opposes_control(on)
                                         : !course_->options.backward;
        const T agreement = overlap(course_->assembly->units(), on.tangent, start.tangent);
        if (!flows && !course_->options.control && agreement != 0) {
          if (agreement > 0) start.reverse();
        } else if (course_->must_stay_stable() && on.unstable > 0 && flows) {
          if (agreement < 0) start.reverse();
          flows = false;
        }
      }
      if (flows) start = std::move(on);
    }
    return way_->start(std::move(start), flows, onward, goals());
  }

  Status report(const Arrival<T>& arrival) {
    if (arrival.status != Status::ok) return arrival.status;
    course_->onward = way_->onward();
    if (arrival.lacks_drift) failures_->fail(abrupt_transition);
    if (arrival.is_mark) {
      flutter_->mark(before_mark_, way_->here());
      const Status status = client_->reach_mark(way_->here());
      if (status != Status::ok || !arrival.goal) return status;
    }
    if (arrival.goal) return client_->reach(*arrival.goal, way_->here());
    return arrival.is_minor ? Status::ok : client_->pass(way_->here());
  }

  Status meet(const Arrival<T>& arrival) {
    const Singularity<T>& met = *arrival.singularity;
    course_->onward = way_->onward();
    if (const Status status = journal_->visit(met.point, arrival.singularity); status != Status::ok)
      return status;
    if (arrival.is_collapse) failures_->fail_by_yielding();
    if (arrival.goal && !course_->goals.is_control(*arrival.goal)) return journal_->finish();
    if (arrival.goal) course_->goals.next_increment();

    const std::size_t own_modes = met.limit ? 1 : 0;
    if (branch_ == Branch::stable && met.unstable_before == 0) return keep_stable(met);
    if (branch_ == Branch::stable || branch_ == Branch::same || met.modes.size() == own_modes)
      return Status::ok;
    const std::size_t mode = course_->options.mode + own_modes;
    const int sign = std::exchange(branch_, Branch::same) == Branch::positive ? 1 : -1;
    if (mode < met.modes.size()) {
      const Arrival<T> onto = way_->branch(shown(met.modes[mode], sign), std::nullopt, goals());
      if (onto.status == Status::ok) return take_branch(onto);
    }
    failures_->fail_to_branch(met.modes.size() - own_modes);
  }

  /// With the sign that `Mode` shows it with, or the other.
  [[nodiscard]] Increment<T> shown(Increment<T> mode, int sign) const {
    scale(mode, T(mode_factor<G>(mode, course_->model->size) > 0 ? sign : -sign));
    return mode;
  }

  Status take_branch(const Arrival<T>& onto) {
    course_->recorder.branch_points.push_back(course_->recorder.last().load_factor());
    return report(onto);
  }

  Status keep_stable(const Singularity<T>& met) {
    for (const int sign : {1, -1}) {
      if (met.limit) break;
      const Arrival<T> onto = way_->branch(shown(met.modes[0], sign), met.load_rose, goals());
      if (onto.status == Status::ok) return take_branch(onto);
    }
    if (!course_->must_stay_stable()) return Status::ok;
    return drop(met.limit ? met.modes[0] : shown(met.modes[0], 1), met.load_rose, met);
  }

  /// From a start that is unstable even as it unloads.
  Status topple() {
    return drop(shown(course_->follower.corrector().unstable_mode(), 1),
                way_->here().load_slope > 0, {});
  }

  /// Where several hinges vie for the next increment, Newton's method may cycle however short the
  /// step. A fall lets them settle it.
  Status rescue() {
    if (course_->model->contacts) return slip_off();
    PathPoint<T> from = way_->here();
    course_->onward = way_->onward();
    if (course_->options.snap) journal_->record(from);
    const Arrival<T> landing = fall(from, from.tangent, from.load_slope > 0);
    if (landing.status != Status::stopped) return land(std::move(from), landing);
    if (!course_->must_stay_stable()) return Status::diverged;
    if (!course_->options.snap) journal_->record(from);
    Singularity<T> limit;
    limit.limit = true;
    give_way(limit, landing.status);
  }

  /// No step leads on from where a part slips off another, or a contact that opens lets it buckle.
  /// That is a limit, unless a fall ends close by.
  Status slip_off() {
    const auto limit = std::make_shared<const Singularity<T>>(way_->dead_end());
    PathPoint<T> from = way_->here();
    course_->onward = way_->onward();
    const Arrival<T> landing = fall(from, from.tangent, from.load_slope > 0);
    if (landing.status == Status::ok && landing.is_minor) return land(std::move(from), landing);
    if (landing.status != Status::ok && landing.status != Status::stopped) {
      journal_->record(from);
      return landing.status;
    }
    if (const Status status = journal_->visit(from, limit); status != Status::ok) return status;
    if (landing.status == Status::ok) return land(std::move(from), landing);
    if (course_->must_stay_stable()) give_way(*limit, landing.status);
    failures_->fail(
        "a contact gives way, and no path is found from there; set snap to let the structure jump");
  }

  Status drop(const Increment<T>& push, bool rises, const Singularity<T>& met) {
    PathPoint<T> from = way_->here();
    const Arrival<T> landing = fall(from, push, rises);
    if (landing.status != Status::ok) give_way(met, landing.status);
    return land(std::move(from), landing);
  }

  /// A neutral mode may go far in a fall, and release nothing. One that gains energy has leapt
  /// over something that it would have struck.
  Arrival<T> fall(const PathPoint<T>& from, const Increment<T>& push, bool rises) {
    Arrival<T> landing = way_->fall(push, rises, course_->options.snap, goals());
    if (landing.status != Status::ok || landing.is_minor || !course_->model->contacts)
      return landing;
    const Solution<T, G> before = course_->solution_at(from);
    const double released = to_double(energy_released(before, course_->solution_at(way_->here())));
    const double least = evolution_tuning::least_rough_snap * to_double(strain_energy(before));
    if (!landing.is_rough) {
      if (released < -least && least > 0 && course_->model->conservative)
        failures_->fail("a snap finds no rest that is lower than its start");
      return landing;
    }
    landing.is_minor = released < least;
    if (!landing.is_minor && !course_->options.snap) landing.status = Status::stopped;
    return landing;
  }

  [[noreturn]] void give_way(const Singularity<T>& met, Status cause) {
    // What seems unstable may then be only the cell that the hinge has drawn out.
    if (const auto neck = failures_->neck(); neck && neck->is_hinge)
      failures_->give_up(Status::diverged);
    if (!course_->options.snap) failures_->fail_at_limit(met);
    if (cause == Status::stopped) failures_->collapse(Status::diverged);
    if (cause == Status::out_of_range) failures_->collapse(cause);
    failures_->give_up(cause);
  }

  Status land(PathPoint<T> from, const Arrival<T>& landing) {
    if (landing.status != Status::ok) return landing.status;
    course_->onward = way_->onward();
    if (!landing.is_minor) {
      journal_->take_off(std::move(from));
      const Status status = client_->pass(way_->here());
      return status == Status::ok && landing.goal ? journal_->finish() : status;
    }
    course_->goals.resume_control(way_->here());
    if (landing.goal || !course_->goals.is_met_between(from, way_->here())) return report(landing);
    journal_->record(way_->here());
    return journal_->finish();
  }

  Course<T, G>* course_;
  Failures<T, G>* failures_;
  FlutterGuard<T, G>* flutter_;
  Journal<T, G>* journal_;
  Client<T>* client_;
  Evolution<T>* way_;
  Branch branch_;
  PathPoint<T> before_mark_;  ///< the start of the last step, if flutter is watched
};

}  // namespace curvebeam::detail
