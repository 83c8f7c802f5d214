#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <curvebeam/evolution/event_drift.hpp>
#include <curvebeam/evolution/fall.hpp>
#include <curvebeam/evolution/step_control.hpp>
#include <memory>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// An evolution through equilibria, as the load factor changes.
template <Scalar T>
class StaticEvolution final : public Evolution<T> {
 public:
  StaticEvolution(Corrector<T>& corrector, std::unique_ptr<Memory<T>> memory, double accuracy)
      : memory_(std::move(memory)), control_({corrector, *memory_, accuracy}) {
    memory_->aim_at(accuracy);
  }

  [[nodiscard]] const PathPoint<T>& here() const override { return control_.here; }

  [[nodiscard]] std::shared_ptr<const Onward<T>> onward() const override {
    return std::make_shared<const Onward<T>>(Onward<T>{here().tangent, here().load_slope,
                                                       here().unstable, control_.solver.largest,
                                                       control_.has_met_fork});
  }

  Status adopt(PathPoint<T>& point, bool is_passed) override {
    solver().include(point.state.coordinates);
    memory_->expect(is_passed ? Use::passed : Use::shown);
    // Its first cells are so coarse that a ring on them is not round, and would roll.
    const Status status = conclude_at_load(solver(), point, memory_->is_firmed());
    memory_->expect(Use::shown);
    if (status == Status::ok) solver().accept(point);
    return status;
  }

  [[nodiscard]] bool is_near_rest(PathPoint<T> point) const override {
    StepSolver<T> own = control_.solver;
    own.include(point.state.coordinates);
    return own.relax(point, 0) == Status::ok;
  }

  Status settle(PathPoint<T>& point, double drag, double travel) override {
    StepSolver<T> own = solver();
    own.largest = {1, own.problem().units().force};
    memory_->expect(Use::fallen);
    const Status status = Fall<T>(own, {tuning::farthest_settling, travel}).run(point, {}, drag);
    memory_->expect(Use::shown);
    return status;
  }

  Status start(PathPoint<T> point, bool flows, const Onward<T>& before,
               GoalList<T> goals) override {
    solver().largest = before.largest;
    control_.has_met_fork = before.has_met_fork;
    solver().include(point.state.coordinates);
    if (flows) {
      control_.restart(std::move(point), evolution_tuning::flowing_step);
      return Status::ok;
    }
    const Increment<T> change = first_change(point, goals);
    solver().include(change);
    const double size = solver().metric().peak(change);
    const auto layout = point.state.layout;
    Status status = solver().problem().adapt(point.state, point.load, change);
    if (status == Status::ok && point.state.layout != layout) {
      const bool rises = point.load_slope > 0;
      status = solver().corrector().find_tangent(point);
      if (!rises) point.reverse();
    }
    if (status == Status::ok && !solver().corrector().is_at(point))
      status = solver().corrector().linearise(point, {solver().accuracy()});
    if (status != Status::ok) return status;
    // Whatever it was as it came, it now has the stability of unloading.
    point.unstable = solver().corrector().unstable_modes(point);
    control_.restart(std::move(point), size);
    return Status::ok;
  }

  void watch(Marks<T> marks) override { marks_ = std::move(marks); }

  Arrival<T> step(GoalList<T> goals, const StepWish<T>& wish, bool minds_collapse) override {
    is_passing_ = wish.is_passing;
    Arrival<T> arrival = marks_.differ ? watched_step(goals, wish) : control_.step(goals, wish);
    if (arrival.status != Status::ok) return arrival;
    if constexpr (is_autodiff<T>) {
      if (arrival.singularity && !arrival.goal && !arrival.is_interpolated)
        arrival.singularity = drifted(*arrival.singularity);
    }
    if (!arrival.is_minor && !arrival.singularity && !control_.is_closing_in()) vain_falls_ = 0;
    const bool was_on_plateau = std::exchange(is_on_plateau_, control_.is_on_plateau());
    if (minds_collapse && is_on_plateau_ && !was_on_plateau && !arrival.goal &&
        !arrival.singularity && plateau_is_endless(goals)) {
      arrival.singularity =
          std::make_shared<const Singularity<T>>(control_.singularity(here(), {}));
      arrival.is_collapse = true;
    }
    return arrival;
  }

  [[nodiscard]] Singularity<T> dead_end() override {
    bool lacks_drift = false;
    if constexpr (is_autodiff<T>)
      lacks_drift = !drift_to(EventDrift<T>(solver(), here()).at_dead_end());
    Singularity<T> limit = control_.singularity(here(), {});
    limit.unstable_after = 1;
    limit.lacks_drift = lacks_drift;
    return limit;
  }

  Arrival<T> branch(const Increment<T>& mode, std::optional<bool> rises,
                    GoalList<T> goals) override {
    const Metric metric = solver().metric();
    const Parameter<T> along(across(mode, metric), solver().problem(), metric);
    const double pace = metric.peak(along.origin().tangent);
    const double longest = evolution_tuning::branch_travel / metric.travel(along.origin().tangent);
    // Steps grow until the load tells where the branch leads.
    for (double length = evolution_tuning::telling_load * solver().accuracy() / pace;;
         length *= evolution_tuning::branch_growth) {
      const bool is_last = !(length * evolution_tuning::branch_growth < longest);
      Trial<T> trial = solver().solve(along, length, goals, Finish::tangent);
      const double rise = to_double(T(trial.end.load - here().load));
      if (!is_last && !trial.goal && (trial.failed() || std::abs(rise) < telling_load())) continue;
      const auto suits = [&] {
        return !trial.failed() && (!rises || (trial.end.unstable == 0 && (rise > 0) == *rises &&
                                              (trial.end.load_slope > 0) == *rises));
      };
      if (suits()) solver().resolve(here(), {}, goals, trial);
      if (!suits()) return {Status::diverged};
      solver().accept(trial.end);
      control_.restart(std::move(trial.end),
                       std::min(length * pace, evolution_tuning::flowing_step));
      return {.goal = trial.goal};
    }
  }

  Arrival<T> fall(const Increment<T>& mode, bool rises, bool may_snap, GoalList<T> goals) override {
    if (vain_falls_ > evolution_tuning::most_vain_falls) return {Status::stopped};
    const double boldness = std::pow(evolution_tuning::branch_growth, vain_falls_);
    const double leap = (rises ? boldness : -boldness) * telling_load();
    const double barred = (rises ? 1 : -1) * control_.barred_load();
    const bool leaps_bar = std::abs(barred) > std::abs(leap);
    PathPoint<T> point{.state = here().state, .load = load_after(leaps_bar ? barred : leap, goals)};
    StepSolver<T> own = solver();
    const Metric metric = own.metric();
    const double near = own.least_snap() * metric.motion();
    Increment<T> push = mode;
    scale(push, static_cast<T>(std::min(boldness * evolution_tuning::critical_step(own.accuracy()),
                                        evolution_tuning::falling_step) /
                               metric.peak(mode)));
    Arrival<T> arrival{.is_rough = control_.is_firmed() || leaps_bar};
    const bool is_free = memory_->is_free() && own.problem().units().is_one_sided;
    typename Fall<T>::Limits limits{
        may_snap || arrival.is_rough ? tuning::farthest_settling : near,
        is_free ? evolution_tuning::elastic_falling_step : evolution_tuning::falling_step,
        is_free && arrival.is_rough};
    Fall<T> way(own, limits);
    memory_->expect(Use::fallen);
    own.slack = is_free ? evolution_tuning::rough_tolerance : 0;
    arrival.status = way.run(point, std::move(push));
    if (arrival.status == Status::ok && leaps_bar && way.travel() > near) {
      // A snap lands under the load that it takes off with. If that undoes it, it was none.
      PathPoint<T> back{.state = point.state, .load = load_after(leap, goals)};
      limits.farthest = evolution_tuning::undone_fall * way.travel();
      const Status status = Fall<T>(own, limits).run(back, {});
      arrival.is_minor = status == Status::stopped;
      if (status == Status::ok) point = std::move(back);
    }
    if (load_goal(goals) == point.load) arrival.goal = 0;
    const bool is_passed = is_passing_ && is_free && !arrival.goal;
    memory_->expect(is_passed ? Use::passed : Use::shown);
    own.slack =
        is_passed ? evolution_tuning::passing_tolerance(evolution_tuning::after_critical) : 0;
    if (arrival.status == Status::ok) arrival.status = come_to_rest(own, way, point);
    memory_->expect(Use::shown);
    own.slack = 0;
    if (arrival.status != Status::ok)
      return {!may_snap && way.travel() > near ? Status::stopped : arrival.status};
    own.accept(point);
    if (!rises) point.reverse();
    solver() = own;
    control_.restart(std::move(point), evolution_tuning::after_critical);
    arrival.is_minor = arrival.is_minor || way.travel() <= near;
    vain_falls_ = arrival.is_minor ? vain_falls_ + 1 : 0;
    return arrival;
  }

 private:
  [[nodiscard]] StepSolver<T>& solver() { return control_.solver; }

  [[nodiscard]] double telling_load() {
    const double load = solver().problem().units().load_size(here().load);
    return evolution_tuning::telling_load * solver().accuracy() * load;
  }

  Arrival<T> watched_step(GoalList<T> goals, const StepWish<T>& wish) {
    for (;;) {
      StepControl<T> before = control_;
      Arrival<T> arrival = control_.step(goals, wish);
      if (arrival.status != Status::ok || arrival.singularity ||
          !marks_.differ(before.here, here()))
        return arrival;
      if (control_.has_stepped_finely()) {
        const bool lacks_drift = !arrival.goal && !drift_with_mark(before.here);
        return {.goal = arrival.goal, .is_mark = true, .lacks_drift = lacks_drift};
      }
      before.fence_off(control_);
      control_ = std::move(before);
    }
  }

  /// Gives the last accepted point the derivatives of a drifted copy, if there is one.
  bool drift_to(const std::optional<PathPoint<T>>& drifted) {
    if (!drifted) return false;
    control_.here.state = drifted->state;
    control_.here.load = drifted->load;
    return true;
  }

  std::shared_ptr<const Singularity<T>> drifted(Singularity<T> met) {
    met.lacks_drift = !drift_to(EventDrift<T>(solver(), here()).after(met.bracket->before));
    met.point.state = here().state;
    met.point.load = here().load;
    return std::make_shared<const Singularity<T>>(std::move(met));
  }

  bool drift_with_mark([[maybe_unused]] const PathPoint<T>& before) {
    if constexpr (is_autodiff<T>) {
      return drift_to(EventDrift<T>(solver(), here()).to_zero([&](const PathPoint<T>& at) {
        return marks_.test(before, here(), at);
      }));
    }
    return true;
  }

  /// No farther than the first goal.
  [[nodiscard]] T load_after(double change, GoalList<T> goals) const {
    const T load = here().load + static_cast<T>(change);
    const std::optional<T> goal = load_goal(goals);
    return goal && (*goal - here().load) * (*goal - load) <= 0 ? *goal : load;
  }

  [[nodiscard]] static std::optional<T> load_goal(GoalList<T> goals) {
    if (goals.empty() || goals[0].kind != Constraint<T>::Kind::load) return std::nullopt;
    return goals[0].value;
  }

  /// Refines the mesh of an equilibrium, and gives it its tangent by the load.
  static Status conclude_at_load(const StepSolver<T>& own, PathPoint<T>& point,
                                 bool stays = false) {
    Trial<T> trial{.end = std::move(point), .goal = 0};
    const std::array<Constraint<T>, 1> load{Constraint<T>::load(trial.end.load)};
    trial.may_relax = own.problem().units().is_one_sided;
    trial.status =
        trial.may_relax ? own.relax(trial.end, 0, stays) : own.corrector().find_tangent(trial.end);
    if (!trial.failed()) own.resolve(PathPoint<T>(trial.end), {}, load, trial);
    if (!trial.failed() && trial.may_relax && trial.end.unstable > 0)
      own.steady(PathPoint<T>(trial.end), load, trial);
    point = std::move(trial.end);
    return trial.status;
  }

  /// Concludes a fall. Where contacts ask for another mesh, that may have no rest nearby, and the
  /// fall then goes on with it. Near a neutral mode each mesh asks for the next, so each has more
  /// leeway.
  static Status come_to_rest(StepSolver<T> own, Fall<T>& way, PathPoint<T>& point) {
    if (!own.problem().units().is_one_sided) return conclude_at_load(own, point);
    for (int round = 1;; ++round) {
      PathPoint<T> rough = point;
      Status status = conclude_at_load(own, point);
      if ((status == Status::ok && point.unstable == 0) || round == evolution_tuning::most_landings)
        return status;
      point = std::move(rough);
      status = own.corrector().linearise(point, {own.accuracy()});
      if (status == Status::ok)
        status = own.memory().refine(point.state, point.load, own.largest.motion);
      if (status == Status::ok) status = way.run(point, {});
      if (status != Status::ok) return status;
      own.leeway += own.least_snap();
    }
  }

  /// Along an elastic tangent: a little past first yield, unless a goal or the geometry ends it.
  [[nodiscard]] Increment<T> first_change(const PathPoint<T>& point, GoalList<T> goals) {
    const Problem<T>& problem = solver().problem();
    const Sizes rate = sizes_of(problem.units(), point.tangent);
    const Sizes& largest = solver().largest;
    double length =
        1 / std::max(rate.motion / evolution_tuning::first_travel,
                     rate.force /
                         (evolution_tuning::first_force * problem.units().force + largest.force));
    for (const Constraint<T>& goal : goals) {
      const double way =
          to_double(T((goal.value - goal.reading(problem, point)) / goal.slope(problem, point)));
      if (way > 0) length = std::min(length, way);
    }
    Increment<T> change = point.tangent;
    scale(change, static_cast<T>(length));
    const bool is_at_rest = largest.motion == 0 && largest.force == 0;
    const double least =
        std::max(evolution_tuning::least_first_step,
                 is_at_rest ? 0 : evolution_tuning::flowing_step / solver().metric().peak(change));
    const double share = solver().memory().elastic_share(point.state, point.load, change, least);
    scale(change,
          static_cast<T>(std::min(1.0, share * (is_at_rest ? evolution_tuning::past_yield : 1))));
    return change;
  }

  /// The part of a mode that leads off the present branch.
  [[nodiscard]] PathPoint<T> across(const Increment<T>& mode, const Metric& metric) const {
    PathPoint<T> direction = here();
    const T share = metric.dot(mode, here().tangent) / metric.dot(here().tangent, here().tangent);
    direction.scale_tangent(T(-share));
    add_to(direction.tangent, T(1), mode);
    return direction;
  }

  /// Looks ahead, and accepts nothing.
  [[nodiscard]] bool plateau_is_endless(GoalList<T> goals) const {
    StepControl<T> scout = control_;
    const double farthest = scout.solver.largest.motion + evolution_tuning::longest_plateau;
    for (int i = 0; i < tuning::most_descent_steps && scout.solver.largest.motion < farthest; ++i) {
      const Arrival<T> arrival = scout.step(goals, {});
      // Where a contact jams, only its force grows.
      const bool has_moved = !scout.solver.problem().units().is_one_sided ||
                             scout.solver.largest.motion >
                                 control_.solver.largest.motion * (1 + scout.solver.accuracy());
      if (arrival.status != Status::ok) return arrival.status == Status::out_of_range && has_moved;
      if (arrival.goal || arrival.singularity || !scout.is_on_plateau()) return false;
    }
    return true;
  }

  std::unique_ptr<Memory<T>> memory_;
  StepControl<T> control_;
  Marks<T> marks_;
  bool is_on_plateau_ = false;
  bool is_passing_ = false;  ///< as the last step was wished to be
  int vain_falls_ = 0;       ///< in a row, after each of which the path was critical again at once
};

}  // namespace curvebeam::detail
