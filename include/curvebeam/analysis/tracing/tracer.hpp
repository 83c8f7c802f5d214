#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/analysis/tracing/evolver.hpp>
#include <curvebeam/analysis/tracing/start_up.hpp>
#include <curvebeam/analysis/tracing/watchdog.hpp>
#include <curvebeam/core/inlining.hpp>
#include <memory>
#include <optional>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// Leads the engine through one stage of loading, and turns what it meets into states and errors.
template <Scalar T, Geometry G = Plane>
class Tracer final : public Client<T> {
 public:
  /// Starts from `start`, or from rest.
  Tracer(std::shared_ptr<const Model<T, G>> model, Stage stage, const Solution<T, G>* start,
         const TraceOptions<T, G>& options, Analysis analysis, Recorder<T, G>& recorder)
      : course_(std::move(model), stage, start, options, analysis, recorder, *this),
        failures_(course_),
        flutter_(course_, failures_, start),
        journal_(course_, flutter_),
        branches_(course_, failures_, journal_),
        start_up_(course_, failures_, journal_, branches_, *this,
                  start && start->stage == stage ? start->singularity : nullptr) {}

  void run() {
    Watchdog<T, G> watchdog(course_, failures_);
    Status status = start_up_.run();
    if (status == Status::ok) {
      status = course_.evolution
                   ? Evolver<T, G>(course_, failures_, flutter_, journal_, *this).run()
                   : follow();
    }
    if (status != Status::stopped) failures_.give_up(status);
  }

 private:
  Status follow() {
    Status status = Status::ok;
    for (double work = 0; status == Status::ok;) {
      const PathPoint<T>& here = course_.follower.stepper().here();
      failures_.note_heading(here, work == 0);
      if (work + surcharge() >= static_cast<double>(course_.options.max_steps))
        failures_.fail_to_stop();
      StepWish<T> wish = course_.goals.wish(here);
      const bool runs_away = course_.goals.recede_from(here) &&
                             here.tangent.size() > tuning::runaway_growth * start_up_.size();
      if (runs_away) wish = {.load = wish.load};
      work += runs_away ? tuning::runaway_work(here.tangent.size() / node_size<G>) : 1;
      status = course_.follower.step(wish);
      if (status != Status::diverged) continue;
      work += tuning::steps_per_rescue;
      status = branches_.rescue();
    }
    return status;
  }

  /// A critical point that was not asked for counts as the steps that it costs, or a column that is
  /// traced the wrong way would go through thousands of them.
  [[nodiscard]] double surcharge() const {
    const std::size_t wanted = course_.options.critical_points;
    return tuning::steps_per_event *
           static_cast<double>(std::max(course_.recorder.critical_count(), wanted) - wanted);
  }

  // What the engine asks and tells.

  [[nodiscard]] std::span<const Constraint<T>> goals() const override {
    return course_.goals.all();
  }
  [[nodiscard]] bool goes_round() const override { return course_.options.critical_points > 0; }

  Status reach(std::size_t goal, const PathPoint<T>& point) override {
    if (course_.goals.is_control(goal)) {
      const Status status = journal_.visit(point);
      course_.goals.next_increment();
      if (status == Status::ok && course_.goals.increments() >= course_.options.max_steps)
        failures_.fail_to_stop();
      return status;
    }
    if (course_.must_stay_stable() && point.unstable > 0)
      failures_.fail(
          "the path has turned unstable at a point that could not be found; trace it to see where");
    PathPoint<T> last = point;
    if (goal == 0 && course_.options.load_factor) last.load = *course_.options.load_factor;
    journal_.record(last);
    return journal_.finish();
  }

  Status pass(const PathPoint<T>& point) override {
    if (journal_.awaits_landing()) return journal_.land(point);
    if (!course_.options.control) return journal_.visit(point);
    check_control(point);
    return Status::ok;
  }

  Status meet(const std::shared_ptr<const Singularity<T>>& singularity,
              std::optional<Departure<T>>& departure) override {
    check_control(singularity->bracket->before);
    if (const Status status = journal_.visit(singularity->point, singularity); status != Status::ok)
      return status;
    if (course_.goals.is_met_at(singularity->point)) return journal_.finish();
    departure = branches_.choose_way(*singularity);
    return Status::ok;
  }

  void shorten(const Parameter<T>& along, PathPoint<T>& end) override {
    flutter_.shorten(along, end);
  }

  Status mark(const Parameter<T>& along, const PathPoint<T>& from, const PathPoint<T>& to,
              List<PathPoint<T>>& marks) override {
    return flutter_.mark(along, from, to, marks);
  }

  CURVEBEAM_DETAIL_COLD Status reach_mark(const PathPoint<T>& point) override {
    const char* event = flutter_.reach_mark();
    journal_.record(point);
    const Status status = journal_.show(point, true);
    if (course_.must_stay_stable()) failures_.fail_by_growth(event);
    return status;
  }

  void check_control(const PathPoint<T>& point) {
    if (!course_.goals.opposes_control(point)) return;
    journal_.record(point);
    failures_.fail(
        "the controlled displacement has turned back; leave control out to follow a snap-back");
  }

  Course<T, G> course_;
  Failures<T, G> failures_;
  FlutterGuard<T, G> flutter_;
  Journal<T, G> journal_;
  BranchPolicy<T, G> branches_;
  StartUp<T, G> start_up_;
};

}  // namespace curvebeam::detail
