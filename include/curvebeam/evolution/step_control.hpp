#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/evolution/interpolation.hpp>
#include <curvebeam/evolution/step_solver.hpp>
#include <curvebeam/evolution/trial_error.hpp>
#include <memory>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// Chooses the size of each step, and closes in on critical points. It is a value too.
template <Scalar T>
class StepControl {
 public:
  explicit StepControl(const StepSolver<T>& its_solver) : solver(its_solver) {}

  StepSolver<T> solver;
  PathPoint<T> here;
  bool has_met_fork = false;

  /// Goes on from an accepted point.
  void restart(PathPoint<T> point, double size) {
    here = std::move(point);
    size_ = size;
    fence_.reset();
    bar_ = 0;
    was_shown_ = is_abrupt_ = false;
  }

  /// Whether the stability of the last accepted state is known only roughly.
  [[nodiscard]] bool is_firmed() const { return is_firmed_; }

  /// How far ahead the load is at which no rest was found nearby, or zero.
  [[nodiscard]] double barred_load() const { return bar_; }

  Arrival<T> step(GoalList<T> goals, const StepWish<T>& wish) {
    const Parameter<T> by_length(here, solver.problem(), solver.metric());
    const double pace = by_length.metric().peak(by_length.origin().tangent);
    const double load_rate = magnitude(by_length.origin().load_slope) / pace;
    const double travel_rate = by_length.metric().travel(by_length.origin().tangent) / pace;
    size_ = std::min({size_, evolution_tuning::longest_step * wish.longest,
                      evolution_tuning::most_travel(wish.density) / travel_rate,
                      std::max(wish.most_load / load_rate, evolution_tuning::least_plot_step)});
    if (has_corners()) size_ = std::max(size_, shortest());
    const double brisk =
        is_firmed_ ? evolution_tuning::brisk_firmed_load : evolution_tuning::brisk_load;
    const bool is_brisk = shuns_length_ || bar_ > 0 || load_rate > brisk * magnitude(here.load);
    Parameter<T> along = has_corners() && is_brisk ? by_length.by_load() : by_length;
    TrialError<T> error(solver, along);
    Status cause = Status::diverged;
    for (bool is_first_try = true;; is_first_try = false) {
      const bool is_at_bar = bar_ > 0 && bar_ <= shortest() * load_rate;
      if (bar_ > 0) size_ = std::min(size_, bar_ / load_rate / (is_at_bar ? 1 : 2));
      const double aim =
          fence_ ? std::min(size_, fence_->next_step(is_near(fence_->size, load_rate))) : size_;
      solver.slack = wish.is_passing ? passing_tolerance(aim) : 0;
      along.set_tolerance(solver.metric().tolerance());
      Trial<T> trial =
          solver.solve(along, aim / pace, goals, fence_ ? Finish::tangent : Finish::state);
      if (has_corners() && !trial.failed() && has_left_path(trial, along.metric()))
        trial.status = Status::diverged;
      const double size = trial.failed() ? std::min(aim, trial.length * pace) : trial.length * pace;
      const bool is_short = size < evolution_tuning::shortest_step(solver.accuracy());
      const double allowed = evolution_tuning::path_error(solver.accuracy(), size, debt_);
      const double bend = trial.failed() ? 0 : error.bend_ratio(trial, wish.density);
      if (has_corners() && !trial.failed() && error.has_jumped) trial.status = Status::diverged;
      const auto judge = [&] {
        const double found =
            trial.failed() ? 0 : std::max(lifting_ratio(size), error.ratio(trial, bend, allowed));
        return is_short ? std::min(found, 1.0) : found;
      };
      const auto is_fenced = [&] { return is_critical(trial.end) && !is_near(size, load_rate); };
      double ratio = judge();
      if (!trial.failed() && ratio <= 1 && may_interpolate(trial.end, size)) {
        if (auto point = Interpolation<T>(solver, along.origin(), trial.end).critical_point()) {
          solver.slack = 0;
          trial.end = std::move(*point);
          trial.goal.reset();
          return accept(std::move(trial), size, ratio, Passing::right_at);
        }
        is_abrupt_ = true;
        solver.return_to(trial);
      }
      const bool may_be_rough = has_corners() && solver.problem().is_delicate();
      if (!trial.failed() && ratio <= 1 && (!is_fenced() || may_be_rough)) {
        const auto layout = trial.end.state.layout;
        Increment<T> next = trial.end.tangent;
        scale(next, static_cast<T>(std::max(size * growth(ratio), size_) / pace));
        const auto is_shown = [&] {
          return !wish.is_passing || trial.goal || is_short || is_about_to_interpolate() ||
                 (is_critical(trial.end) && !is_fenced());
        };
        const bool was_shown = is_shown();
        finish(trial, next, goals, {size, was_shown, may_be_rough});
        // On the new mesh, it may have met a goal or a critical point.
        if (!was_shown && !trial.failed() && is_shown())
          finish(trial, {}, goals, {size, true, may_be_rough});
        if (has_corners() && !trial.failed() && is_firmed_ && has_gone_back(trial.end))
          trial.status = Status::diverged;
        // On a finer mesh, a hinge may have formed and turned its neighbours back.
        if (trial.end.state.layout != layout) ratio = judge();
      }
      solver.slack = 0;

      if (trial.failed()) {
        if (trial.status != Status::diverged) cause = trial.status;
        bar_ = 0;
        if (!(aim >= shortest()) || is_at_bar || cause == Status::exhausted) return {cause};
        if (trial.status == Status::diverged && along.is_by_load() && size * load_rate > 0 &&
            (is_firmed_ || solver.memory().is_firmed())) {
          bar_ = size * load_rate;
          continue;
        }
        shuns_length_ = has_corners() && !along.is_by_load();
        size_ = evolution_tuning::after_failure * (size > 0 ? std::min(size, aim) : aim);
        if (has_corners() && load_rate > 0)
          along = along.is_by_load() ? by_length : by_length.by_load();
      } else if (ratio > 1) {
        size_ = std::min(size, aim) * growth(ratio);
        if (is_critical(trial.end)) fence_ = Fence{size};
      } else if (is_fenced()) {
        fence_ = Fence{size};
        // Even if shorter steps find none: then a slight imperfection has only rounded it off.
        has_met_fork = has_met_fork || !turns_between(here, trial.end);
      } else {
        debt_ =
            std::max(0.0, debt_ + std::min(error.path_error, allowed) / solver.accuracy() - size);
        // After a refusal, to grow as usual would only bring the next.
        const double eased = std::sqrt(ratio * evolution_tuning::safety);
        return accept(std::move(trial), size, is_first_try ? ratio : std::max(ratio, eased));
      }
    }
  }

  /// Whether the last step was short enough to place what it has passed.
  [[nodiscard]] bool has_stepped_finely() const { return is_near(last_size_, secant_); }

  /// Closes in on something that a copy has passed in its one step.
  void fence_off(const StepControl& copy) { fence_ = Fence{copy.last_size_}; }

  /// Whether it is closing in on a critical point.
  [[nodiscard]] bool is_closing_in() const { return fence_.has_value(); }

  /// Whether the load has stopped changing, as far as the accuracy can tell.
  [[nodiscard]] bool is_on_plateau() const {
    const Metric metric = solver.metric();
    // The tangent of a hinge is a little too stiff, and the secant of a short step is noise.
    const double slope = std::min(magnitude(here.load_slope) / metric.peak(here.tangent), secant_);
    return slope * std::max(1.0, solver.largest.motion) <
           solver.accuracy() * metric.units().load_size(here.load);
  }

  /// The point that was accepted last, as a critical one with these modes.
  [[nodiscard]] Singularity<T> singularity(PathPoint<T> before, List<Increment<T>> others) const {
    using std::sqrt;
    const bool turns = others.empty() || turns_between(before, here);
    Singularity<T> made{.point = here,
                        .bracket = nullptr,
                        .modes = {},
                        .turns = turns,
                        .limit = turns,
                        .load_rose = before.load_slope > 0,
                        .unstable_before = before.unstable,
                        .unstable_after = here.unstable};
    made.point.unstable = std::min(before.unstable, here.unstable);
    if (turns) {
      Increment<T>& mode = made.modes.push_back(here.tangent);
      const T square = overlap(solver.problem().units(), mode, mode);
      if (square > 0) scale(mode, T(1 / sqrt(square)));
    }
    made.modes.append(others);
    made.is_abrupt = solver.problem().units().is_one_sided &&
                     solver.metric().force_share(solver.problem().apart(here.state, before.state)) >
                         evolution_tuning::least_forced_step;
    made.bracket = std::make_shared<const Bracket<T>>(Bracket<T>{std::move(before), here});
    return made;
  }

 private:
  /// A step of this size from here has passed a critical point.
  struct Fence {
    double size;
    int steps = 0;  ///< that have been accepted since it was last tried

    [[nodiscard]] double next_step(bool is_near) const {
      const bool probes = is_near || steps >= evolution_tuning::steps_between_probes;
      return probes ? size * (1 + evolution_tuning::past_fence) : size / 2;
    }
  };

  /// The ends of that step need their last digits.
  [[nodiscard]] bool is_about_to_interpolate() const {
    return fence_ && !is_abrupt_ && !is_firmed_ && solver.memory().is_free() &&
           fence_->size <=
               evolution_tuning::nearing * evolution_tuning::interpolated_step(solver.accuracy());
  }

  [[nodiscard]] bool may_interpolate(const PathPoint<T>& end, double size) const {
    return is_about_to_interpolate() && is_critical(end) && was_shown_ &&
           !solver.memory().is_firmed() &&
           size <= evolution_tuning::interpolated_step(solver.accuracy()) &&
           end.state.layout == here.state.layout && std::abs(end.unstable - here.unstable) == 1;
  }

  [[nodiscard]] bool has_corners() const {
    return solver.problem().units().is_one_sided && here.unstable == 0;
  }

  /// A flat that has lifted off within a step may have buckled, which moves it little.
  [[nodiscard]] double lifting_ratio(double size) const {
    if (!is_firmed_ || solver.memory().is_firmed()) return 0;
    return std::min(size / evolution_tuning::lifting_step, 2.0);
  }

  /// Or zero, if the end of a step of this size must be as good as any.
  [[nodiscard]] double passing_tolerance(double size) const {
    if (!has_corners() || !solver.memory().is_free()) return 0;
    if (is_firmed_) return evolution_tuning::rough_tolerance;
    return fence_ ? 0 : evolution_tuning::passing_tolerance(size);
  }

  struct Finishing {
    double size;
    bool is_shown;
    bool may_be_rough;  ///< then only the cells may have made it unstable
  };

  /// Gives the end of a trial its mesh, and its last digits if it is shown.
  void finish(Trial<T>& trial, const Increment<T>& next, GoalList<T> goals, const Finishing& how) {
    is_shown_ = how.is_shown;
    solver.memory().expect(how.is_shown ? Use::shown : Use::passed);
    if (how.is_shown) solver.slack = 0;
    const bool is_slight = has_corners() && how.size < evolution_tuning::slight_step;
    const std::optional<Trial<T>> unrefined =
        is_slight && !trial.goal ? std::optional(trial) : std::nullopt;
    solver.resolve(here, next, goals, trial);
    if (trial.status == Status::diverged && unrefined &&
        trial.end.state.layout != unrefined->end.state.layout) {
      trial = *unrefined;
      solver.return_to(trial);
      solver.check_forces(trial);
    }
    if (how.may_be_rough && !trial.failed() && trial.end.unstable > 0 &&
        !turns_between(here, trial.end) && !fence_)
      solver.steady(here, goals, trial);
    solver.memory().expect(Use::shown);
  }

  [[nodiscard]] double shortest() const {
    return is_firmed_ ? evolution_tuning::firmed_accuracy
                      : evolution_tuning::shortest_step(solver.accuracy());
  }

  [[nodiscard]] bool is_critical(const PathPoint<T>& end) const {
    return has_critical_point_between(here, end);
  }

  [[nodiscard]] bool has_gone_back(const PathPoint<T>& end) const {
    return end.unstable == 0 && (end.load - here.load) * here.load_slope < 0;
  }

  /// With contacts, Newton's method may find a state that the path does not lead to. Going back, a
  /// contact sticks, and that can be as far along the tangent. And a part that has slipped off is
  /// at rest at once, however short the step.
  [[nodiscard]] bool has_left_path(const Trial<T>& trial, const Metric& metric) const {
    if (has_gone_back(trial.end) || is_past_dead_end(trial.end, metric)) return true;
    const double size = trial.length * metric.peak(here.tangent);
    if (size >= evolution_tuning::shortest_step(solver.accuracy())) return false;
    Increment<T> way = solver.problem().minus(trial.end.state, here.state);
    solver.memory().drop_flow(trial.end.state, way);
    return metric.travel(way) > solver.least_snap() * metric.motion();
  }

  /// Within Newton's tolerance of a corner, the active set that only leads back passes for one that
  /// leads on. It is unstable, and has another tangent.
  [[nodiscard]] bool is_past_dead_end(const PathPoint<T>& end, const Metric& metric) const {
    if (end.unstable == 0 || turns_between(here, end) || solver.memory().may_yield() ||
        metric.peak(solver.problem().apart(end.state, here.state)) >
            evolution_tuning::most_growth * evolution_tuning::shortest_step(solver.accuracy()))
      return false;
    Increment<T> turn = end.tangent;
    add_to(turn, T(-1), here.tangent);
    return metric.peak(turn) > evolution_tuning::most_jump * metric.peak(here.tangent);
  }

  /// Whether a step of this size places a critical point well enough.
  [[nodiscard]] bool is_near(double size, double load_rate) const {
    const double accuracy =
        std::max(solver.accuracy(), is_firmed_ ? evolution_tuning::firmed_accuracy : 0);
    const double load = solver.problem().units().load_size(here.load);
    return size <= evolution_tuning::shortest_step(accuracy) ||
           (size <= evolution_tuning::critical_step(accuracy) &&
            size * load_rate <= evolution_tuning::critical_load * accuracy * load);
  }

  static double growth(double ratio) {
    return std::clamp(evolution_tuning::safety / std::max(ratio, epsilon<double>()),
                      evolution_tuning::most_shrinking, evolution_tuning::most_growth);
  }

  enum class Passing { just_past, right_at };

  /// Where the trial ends, if it has met a critical point.
  Arrival<T> accept(Trial<T> trial, double size, double ratio,
                    Passing passing = Passing::just_past) {
    Arrival<T> arrival{.goal = trial.goal};
    const bool has_passed = is_critical(trial.end);
    List<Increment<T>> modes;
    if (has_passed) modes = modes_beside_turn(trial.end);
    if (std::exchange(is_firmed_, solver.memory().is_firmed()) && !is_firmed_) bar_ = 0;
    was_shown_ = is_shown_;
    solver.accept(trial.end);
    PathPoint<T> before = std::exchange(here, std::move(trial.end));
    const double change = magnitude(T(here.load - before.load));
    bar_ = !has_passed && change < (1 - evolution_tuning::past_fence) * bar_ ? bar_ - change : 0;
    last_size_ = size;
    secant_ = change / size;
    if (has_passed) {
      Singularity<T> met = singularity(std::move(before), std::move(modes));
      arrival.is_interpolated = passing == Passing::right_at;
      met.is_abrupt = met.is_abrupt && !arrival.is_interpolated;
      arrival.singularity = std::make_shared<const Singularity<T>>(std::move(met));
      size_ = std::min(size_, evolution_tuning::after_critical);
    }
    if (fence_ && !has_passed && size < fence_->size) {
      fence_ = Fence{fence_->size - size, fence_->steps + 1};
      arrival.is_minor = size < size_ / 2;
    } else {
      fence_.reset();
      is_abrupt_ = false;
    }
    // A step that was cut short tells only how long the next may not be.
    const double next = size * growth(ratio);
    size_ = size < size_ && growth(ratio) == evolution_tuning::most_growth ? std::max(size_, next)
                                                                           : next;
    return arrival;
  }

  /// Those that have become stable or unstable at a point whose factors are the present ones.
  [[nodiscard]] List<Increment<T>> modes_beside_turn(const PathPoint<T>& end) const {
    const int count = std::abs(end.unstable - here.unstable) - (turns_between(here, end) ? 1 : 0);
    if (count <= 0) return {};
    // After a jump in the tangent, the softest mode need not be the one that has given way.
    List<Increment<T>> known;
    if (here.unstable == 0) known.push_back(solver.corrector().unstable_mode());
    return solver.corrector().softest_modes(
        std::min<std::size_t>(static_cast<std::size_t>(count), tuning::most_kink_modes) -
            known.size(),
        known);
  }

  double size_ = 0;  ///< of the next step
  double last_size_ = 0;
  double secant_ = 0;       ///< the last step's change of load, over its size
  double debt_ = 0;         ///< in accuracies: what recent steps have erred by, beyond their sizes
  bool is_firmed_ = false;  ///< the last accepted state
  bool shuns_length_ = false;  ///< the last step to fail went by length, and not by load
  bool is_shown_ = false;      ///< the last trial has its last digits
  bool was_shown_ = false;     ///< and the last accepted state
  bool is_abrupt_ = false;     ///< the critical point ahead is not smooth
  std::optional<Fence> fence_;
  /// The change of load after which a firmed state has found no rest nearby. No tangent tells of
  /// such a limit, and only a step by the load can relax.
  double bar_ = 0;
};

}  // namespace curvebeam::detail
