#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/analysis/energy.hpp>
#include <curvebeam/analysis/goals.hpp>
#include <curvebeam/analysis/recorder.hpp>
#include <curvebeam/analysis/settling.hpp>
#include <curvebeam/continuation/follower.hpp>
#include <curvebeam/continuation/stable_way.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <curvebeam/structure/stability_watch.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

namespace curvebeam::detail {

/// `solve` is a trace that may not pass an unstable state, and goes whichever way its load lies.
enum class Analysis { solve, trace };

/// Leads the engine through one stage of loading, and turns what it meets into states and errors.
template <Scalar T, Geometry G = Plane>
class Tracer final : public Client<T> {
 public:
  /// Starts from `start`, or from rest.
  Tracer(std::shared_ptr<const Model<T, G>> model, Stage stage, const Solution<T, G>* start,
         const TraceOptions<T, G>& options, Analysis analysis, Recorder<T, G>& recorder)
      : model_(std::move(model)),
        options_(&options),
        analysis_(analysis),
        branch_(options.snap ? Branch::stable : options.branch),
        recorder_(&recorder),
        start_(start ? start->point(stage) : PathPoint<T>{.load_slope = T(1)}),
        singularity_(start && start->stage == stage ? start->singularity : nullptr),
        assembly_(assemble(*model_, stage, start ? &start_.state : nullptr,
                           start ? start->scales : Scales{}, options.solver)),
        goals_(*model_, *assembly_, options),
        follower_(*assembly_, *this, start ? start->largest_motion : 0) {
    if (!start) start_.state = assembly_->at_rest();
    if (model_->conservative || !model_->make_watch) return;
    watch_ = model_->make_watch();
    watch_->solution_at = [this](const PathPoint<T>& point) { return solution_at(point, nullptr); };
    watch_->starts_at_transition = start && start->transition;
    if (start) transition_ = start->transition;
  }

  void run() {
    Status status = set_out();
    const std::size_t first_size = size_;
    for (double work = 0; status == Status::ok;) {
      const PathPoint<T>& here = follower_.stepper().here();
      if (work == 0) set_out_away_ = !goals_.first_lies_ahead(here);
      hint_ = goals_.direction_hint(here, set_out_away_);
      if (work + surcharge() >= static_cast<double>(options_->max_steps)) fail_to_stop();
      StepWish<T> wish = goals_.wish(here);
      const bool runs_away =
          goals_.recede_from(here) && here.tangent.size() > tuning::runaway_growth * first_size;
      if (runs_away) wish = {.load = wish.load};
      work += runs_away ? tuning::runaway_work(here.tangent.size() / node_size<G>) : 1;
      status = follower_.step(wish);
      if (status != Status::diverged) continue;
      work += tuning::steps_per_rescue;
      status = rescue();
    }
    if (status != Status::stopped) give_up(status);
  }

 private:
  [[nodiscard]] bool must_stay_stable() const {
    return analysis_ == Analysis::solve || options_->snap;
  }
  [[nodiscard]] bool is_final() const { return assembly_->stage() == Stage::growing_loads; }

  /// A critical point that was not asked for counts as the steps that it costs, or a column that is
  /// traced the wrong way would go through thousands of them.
  [[nodiscard]] double surcharge() const {
    const std::size_t wanted = options_->critical_points;
    return tuning::steps_per_event *
           static_cast<double>(std::max(recorder_->critical_count(), wanted) - wanted);
  }

  Status set_out() {
    PathPoint<T> here = std::move(start_);
    const bool rose = here.load_slope > 0;
    const bool rises = analysis_ == Analysis::solve ? *options_->load_factor > here.load
                                                    : rose != options_->backward;
    if (must_settle(here)) {
      Settler<T, G> settler(*model_, *assembly_, follower_.corrector(), here);
      if (settler.is_needed()) return settle(settler, here, rises);
      if (!model_->looseness.empty() && !model_->loaded.constant) refuse({model_->looseness});
      assembly_->forget_scales();
    }
    const int unstable = here.unstable;
    const Status status = follower_.corrector().find_tangent(here);
    size_ = here.tangent.size();
    here.unstable = unstable;
    if (!rises) here.reverse();
    goals_.begin(here);
    record(here, singularity_);
    recorder_->show(goals_.progress(here), false);
    if (status != Status::ok) return status;
    if (unstable > 0 && must_stay_stable()) return fall(std::move(here));
    if (is_at_goal(here)) return stay(std::move(here));
    const Sizes rate = sizes_of(assembly_->units(), here.tangent);
    if (rate.motion == 0 && rate.force == 0) return load_the_supports(std::move(here));
    if (singularity_) return leave_critical_start(*singularity_, rises);
    if (goals_.opposes_control(here)) here.reverse();
    follower_.start(std::move(here));
    return Status::ok;
  }

  [[nodiscard]] bool is_at_goal(const PathPoint<T>& point) const {
    return analysis_ == Analysis::solve && *options_->load_factor == point.load;
  }

  [[nodiscard]] bool must_settle(const PathPoint<T>& start) const {
    if (!model_->may_be_slack || start.load != 0 || start.unstable > 0 || singularity_)
      return false;
    return !is_at_goal(start) || !model_->loaded.constant;
  }

  /// Records the start, and goes on from where a slight load brings the structure to rest.
  CURVEBEAM_DETAIL_COLD Status settle(Settler<T, G>& settler, const PathPoint<T>& start,
                                      bool rises) {
    goals_.begin(start);
    record(start);
    recorder_->show(goals_.progress(start), false);
    const std::optional<T>& goal = options_->load_factor;
    const bool is_solve = analysis_ == Analysis::solve;
    if (is_at_goal(start) && model_->looseness.empty()) return finish();
    T load = static_cast<T>((rises || is_at_goal(start) ? 1 : -1) * settler.slight_load());
    if (goal && *goal * load > 0) {
      const T most = is_solve ? *goal : static_cast<T>(tuning::settling_share * to_double(*goal));
      if (magnitude(most) <= magnitude(load)) load = most;
    }

    PathPoint<T> rest;
    const bool has_arrived =
        is_solve && model_->is_convex && *goal != 0 && settler.run(*goal, rest) == Status::ok;
    Status status = has_arrived ? Status::ok : settler.run(load, rest);
    if (status == Status::ok && options_->control && goals_.opposes_control(rest)) {
      load = -load;
      status = settler.run(load, rest);
    }
    for (int i = 0;
         i < tuning::most_resettlings && status == Status::ok && goals_.is_skipped_by(rest); ++i) {
      load *= static_cast<T>(tuning::settling_share);
      status = settler.run(load, rest);
    }
    if (status != Status::ok) fail_to_settle(status);
    if (is_at_goal(start)) return finish();

    size_ = rest.tangent.size();
    if (load < 0) rest.reverse();
    follower_.start(rest);
    goals_.resume_control(rest);
    if (is_at_goal(rest)) return reach(0, rest);
    if (!goals_.is_met_between(start, rest)) return pass(rest);
    record(rest);
    return finish();
  }

  [[noreturn]] void fail_to_settle(Status status) {
    const bool is_free = status == Status::not_neutral || status == Status::stopped;
    if (is_free && !model_->looseness.empty()) refuse({model_->looseness});
    if (status == Status::stopped) collapse(Status::diverged);
    fail(is_free
             ? "a part that only slack cables or lifted ground touch has no definite place; load "
               "it, or support it"
             : "the structure does not settle under a slight load: " + assembly_->explain(status) +
                   (model_->looseness.empty() ? "" : ". Without its loads, " + model_->looseness));
  }

  /// Where forks crowd within the noise, or a whole member lands on its ground at once, steps may
  /// fail on a stable path that descent can follow.
  CURVEBEAM_DETAIL_COLD Status rescue() {
    PathPoint<T> here = follower_.stepper().here();
    if ((branch_ != Branch::stable && !model_->may_be_slack && !model_->contacts) ||
        here.tangent.empty() || here.unstable > 0 ||
        follower_.corrector().linearise(here, {0}) != Status::ok) {
      return Status::diverged;
    }
    Singularity<T> fork = as_fork(follower_.corrector(), here);
    StableWay<T> way = StableWayFinder<T>(follower_, fork).find(goals_.wish(here), 1, false);
    if (!way.departure && model_->contacts && way.fate != Fate::unknown) {
      // It slips off an obstacle, and no path of equilibria leads on from there.
      fork.turns = fork.limit = true;
      fork.unstable_after = 1;
      const Status status =
          meet(std::make_shared<const Singularity<T>>(std::move(fork)), way.departure);
      if (status != Status::ok) return status;
      if (!way.departure) fail("the structure slips off an obstacle; set snap to let it jump");
    }
    return way.departure ? follower_.depart(std::move(*way.departure)) : Status::diverged;
  }

  /// The goal of `solve` is the load that it starts from, but may have other derivatives.
  CURVEBEAM_DETAIL_COLD Status stay(PathPoint<T> here) {
    if (!is_autodiff<T> || Access::inside(recorder_->last())->singularity) return finish();
    const Metric metric(assembly_->units(),
                        sizes_of(assembly_->units(), assembly_->offset(here.state)), 1);
    here.load = *options_->load_factor;
    const Correction done = follower_.corrector().balance(here, metric, tuning::reach(0));
    if (done.failed()) return done.status;
    record(here);
    return finish();
  }

  /// Nothing deforms, whatever the load factor.
  Status load_the_supports(PathPoint<T> here) {
    if (analysis_ == Analysis::trace) {
      refuse({"no load that grows with the load factor reaches a member, so there is no path to ",
              "trace; add one, or free the end that it acts on"});
    }
    here.load = *options_->load_factor;
    record(here);
    return finish();
  }

  CURVEBEAM_DETAIL_COLD Status leave_critical_start(Singularity<T> from, bool rises) {
    bool back =
        options_->control ? goals_.opposes_control(from.bracket->after) : options_->backward;
    if (analysis_ == Analysis::solve) {
      if (from.unstable_before > 0) from = from.reversed();
      back = rises != from.load_rose;
    } else if (options_->snap && back) {
      from = from.reversed();
      back = false;
    }
    std::optional<Departure<T>> departure;
    if (!back) departure = choose_way(from);
    return departure ? follower_.depart(std::move(*departure)) : follower_.start(from, back);
  }

  /// The start is unstable, so the part drops from it.
  CURVEBEAM_DETAIL_COLD Status fall(PathPoint<T> here) {
    const bool rises = here.load_slope > 0;
    PathPoint<T> landing = here;
    const Status status =
        Descent<T>(follower_.corrector(), follower_.stepper().largest_motion()).run(landing);
    if (status != Status::ok) collapse(status);
    if (options_->control ? goals_.opposes_control(landing) : !rises) landing.reverse();
    follower_.start(landing, tuning::restart_step);
    jumped_from_ = std::move(here);
    const Status landed = pass(landing);
    return landed == Status::ok && is_at_goal(landing) ? stay(std::move(landing)) : landed;
  }

  // What the engine asks and tells.

  [[nodiscard]] std::span<const Constraint<T>> goals() const override { return goals_.all(); }
  [[nodiscard]] bool goes_round() const override { return options_->critical_points > 0; }

  Status reach(std::size_t goal, const PathPoint<T>& point) override {
    if (goals_.is_control(goal)) {
      const Status status = visit(point);
      goals_.next_increment();
      if (status == Status::ok && goals_.increments() >= options_->max_steps) fail_to_stop();
      return status;
    }
    if (must_stay_stable() && point.unstable > 0)
      fail(
          "the path has turned unstable at a point that could not be found; trace it to see where");
    PathPoint<T> last = point;
    if (goal == 0 && options_->load_factor) last.load = *options_->load_factor;
    record(last);
    return finish();
  }

  Status pass(const PathPoint<T>& point) override {
    if (jumped_from_) return land(point);
    if (!options_->control) return visit(point);
    check_control(point);
    return Status::ok;
  }

  Status meet(const std::shared_ptr<const Singularity<T>>& singularity,
              std::optional<Departure<T>>& departure) override {
    check_control(singularity->bracket->before);
    if (const Status status = visit(singularity->point, singularity); status != Status::ok)
      return status;
    if (goals_.is_met_at(singularity->point)) return finish();
    departure = choose_way(*singularity);
    return Status::ok;
  }

  void shorten(const Parameter<T>& along, PathPoint<T>& end) override {
    watching([&] { watch_->shorten(follower_.corrector(), along, end); });
  }

  Status mark(const Parameter<T>& along, const PathPoint<T>& from, const PathPoint<T>& to,
              List<PathPoint<T>>& marks) override {
    Status status = Status::ok;
    watching(
        [&] { status = watch_->find_transitions(follower_.corrector(), along, from, to, marks); });
    return status;
  }

  CURVEBEAM_DETAIL_COLD Status reach_mark(const PathPoint<T>& point) override {
    const bool is_static = transition_.emplace(watch_->take_transition()).is_static;
    record(point);
    const Status status = show(point, true);
    if (must_stay_stable())
      fail_by_growth(is_static ? "buckles in several modes at once" : "starts to flutter");
    return status;
  }

  // Ways on from a critical point.

  /// Nothing to stay on the present branch.
  std::optional<Departure<T>> choose_way(const Singularity<T>& from) {
    const std::size_t own_modes = from.limit ? 1 : 0;
    std::optional<Departure<T>> departure;
    if (branch_ == Branch::stable) {
      if (loses_stability(from)) departure = stable_way(from);
      // Past such a turn lies only the mirror image of the way here.
      if (!departure && from.turns && !from.limit) {
        departure = BranchSwitch<T>(follower_, from, goals_.wish(from.point)).along(0, 1);
      }
    } else if (branch_ != Branch::same && from.modes.size() > own_modes) {
      departure = way_along(from, options_->mode + own_modes);
      if (!departure) {
        fail(message({"no branch was found along mode ", options_->mode,
                      " of this bifurcation, which has ", from.modes.size() - own_modes}));
      }
      branch_ = Branch::same;
    }
    if (departure && !jumped_from_)
      recorder_->branch_points.push_back(recorder_->last().load_factor());
    return departure;
  }

  std::optional<Departure<T>> way_along(const Singularity<T>& from, std::size_t mode) {
    if (mode >= from.modes.size()) return std::nullopt;
    return BranchSwitch<T>(follower_, from, goals_.wish(from.point))
        .along(mode, positive_side(from, mode) * (branch_ == Branch::positive ? 1 : -1));
  }

  /// The sign that `Mode` shows a mode with. At a turn, the way of the load decides instead.
  [[nodiscard]] int positive_side(const Singularity<T>& from, std::size_t mode) const {
    return (from.turns && mode == 0) || mode_factor<G>(from.modes[mode], model_->size) > 0 ? 1 : -1;
  }

  std::optional<Departure<T>> stable_way(const Singularity<T>& from) {
    StableWay<T> way = StableWayFinder<T>(follower_, from)
                           .find(goals_.wish(from.point), positive_side(from, 0), options_->snap);
    if (way.departure) {
      if (way.fate == Fate::snaps) jumped_from_ = from.point;
      return std::move(way.departure);
    }
    if (way.fate == Fate::unknown && (options_->snap || !from.limit)) {
      fail("the path turns unstable, and it cannot be told where the structure goes from there: " +
           assembly_->explain(way.cause));
    }
    if (options_->snap) collapse(way.cause);
    if (!must_stay_stable()) return std::nullopt;
    recorder_->template fail<LimitReached>(
        from.limit
            ? "the structure reaches a limit point and would snap; set snap to let it, or trace "
              "the path through it"
            : "the structure buckles, and no stable branch carries more load; set snap to let "
              "it jump, or trace the unstable ones");
  }

  CURVEBEAM_DETAIL_COLD Status land(const PathPoint<T>& point) {
    const PathPoint<T> from = *std::exchange(jumped_from_, std::nullopt);
    const T released =
        energy_released(*Access::inside(recorder_->last()), solution_at(point, nullptr));
    recorder_->snaps.push_back({recorder_->last().load_factor(), released});
    goals_.resume_control(point);
    recorder_->keep_last();
    const Status status = visit(point);
    recorder_->keep_last();
    return status == Status::ok && goals_.is_met_between(from, point) ? finish() : status;
  }

  // States.

  Solution<T, G> solution_at(const PathPoint<T>& point,
                             std::shared_ptr<const Singularity<T>> singularity) {
    Configuration<T> state = point.state;
    assembly_->conform(state, point.load);
    const bool rises = (singularity ? singularity->bracket->after : point).load_slope > 0;
    return {.model = model_,
            .mesh = beam_mesh(state),
            .field = field_of<G>(state.coordinates),
            .load = point.load,
            .stage = assembly_->stage(),
            .unstable = point.unstable,
            .iterations = follower_.corrector().linearisations(),
            .layout = {{}, state.context, state.layout, state.history},
            .scales = assembly_->scales(),
            .largest_motion = follower_.stepper().largest_motion(),
            .load_rises = rises,
            .neutral = point.neutral,
            .singularity = std::move(singularity)};
  }

  void record(const PathPoint<T>& point,
              std::shared_ptr<const Singularity<T>> singularity = nullptr) {
    Solution<T, G> solution = solution_at(point, std::move(singularity));
    solution.transition = std::exchange(transition_, std::nullopt);
    watching([&] { watch_->judge(solution); });
    if (solution.growing > 0 && must_stay_stable() && point.unstable == 0 && !recorder_->is_empty())
      fail_by_growth("flutters or buckles just beyond");
    recorder_->add(std::move(solution));
  }

  /// Records a point on the way, and tells whether the analysis ends there.
  Status visit(const PathPoint<T>& point,
               const std::shared_ptr<const Singularity<T>>& singularity = nullptr) {
    record(point, singularity);
    return show(point, singularity != nullptr);
  }

  /// The same for the point that was recorded last.
  Status show(const PathPoint<T>& point, bool is_critical) {
    if (is_critical) recorder_->mark_critical();
    const std::size_t wanted = options_->critical_points;
    if (is_critical && wanted > 0 && recorder_->critical_count() >= wanted) return finish();
    if (options_->until && options_->until(recorder_->last())) return finish();
    recorder_->show(is_final() ? goals_.progress(point) : 0, false);
    return Status::ok;
  }

  Status finish() {
    recorder_->show(is_final() ? 1 : 0, is_final());
    return Status::stopped;
  }

  // Errors.

  void check_control(const PathPoint<T>& point) {
    if (!goals_.opposes_control(point)) return;
    record(point);
    fail("the controlled displacement has turned back; leave control out to follow a snap-back");
  }

  [[noreturn]] void fail(const std::string& why) { recorder_->template fail<AnalysisFailed>(why); }

  /// Runs `work` if there is a watch, and gives its errors the way so far.
  template <class Work>
  void watching(const Work& work) {
    try {
      if (watch_) work();
    } catch (const Error& error) {
      if (recorder_->is_empty()) throw;
      fail(error.what());
    }
  }

  [[noreturn]] void fail_by_growth(const char* how) {
    recorder_->template fail<LimitReached>(
        message({"the structure ", how, "; trace the path to go on through unstable states"}));
  }

  [[noreturn]] void collapse(Status cause) {
    recorder_->template fail<LimitReached>(
        "the structure gives way and comes to rest nowhere" +
        (cause == Status::diverged ? "" : ", before " + assembly_->explain(cause)));
  }

  [[noreturn]] void give_up(const std::string& why) {
    fail((analysis_ == Analysis::trace ? "with no stopping condition met so far, " : "") + why +
         hint_);
  }

  [[noreturn]] void give_up(Status status) {
    if (status == Status::closed_loop) {
      give_up("the path is a closed loop, and has come back to a critical point that it passed");
    }
    if (status == Status::retraced) {
      give_up("the path turns back along the way that it came; choose another branch");
    }
    give_up(assembly_->explain(status));
  }

  [[noreturn]] void fail_to_stop() {
    give_up(message({"the limit of ", options_->max_steps,
                     " steps is reached; raise max_steps if the path is that long"}));
  }

  std::shared_ptr<const Model<T, G>> model_;
  const TraceOptions<T, G>* options_;
  Analysis analysis_;
  Branch branch_;
  Recorder<T, G>* recorder_;
  PathPoint<T> start_;
  std::shared_ptr<const Singularity<T>> singularity_;  ///< if the start is a critical point
  std::unique_ptr<ModelAssembly<T, G>> assembly_;
  Goals<T, G> goals_;
  Follower<T> follower_;
  std::size_t size_ = 0;                     ///< of the start's increments
  std::optional<PathPoint<T>> jumped_from_;  ///< until the landing is passed
  std::unique_ptr<StabilityWatch<T, G>> watch_;
  std::optional<Transition<T, G>> transition_;  ///< of the next point to be recorded
  bool set_out_away_ = false;
  std::string hint_;
};

}  // namespace curvebeam::detail
