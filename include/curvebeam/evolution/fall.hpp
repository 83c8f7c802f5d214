#pragma once

#include <algorithm>
#include <curvebeam/evolution/step_solver.hpp>
#include <limits>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// Lets a state creep downhill at a fixed load, as a `Descent` does, and keeps the history of each
/// step. A state's own tangent is that of unloading, so each step sets out along the last.
template <Scalar T>
class Fall {
 public:
  struct Limits {
    double farthest;  ///< it ends with `Status::stopped` once any motion has covered this
    double step;      ///< a size
    /// No drag holds those back, so a step that goes too far is halted, and not taken again.
    bool has_folds = false;
  };

  Fall(StepSolver<T>& solver, const Limits& limits) : solver_(&solver), limits_(limits) {}

  /// The way that it has gone, in radians.
  [[nodiscard]] double travel() const { return travel_; }

  /// From an accepted point with a new load, to a stable one that is still on trial.
  Status run(PathPoint<T>& p, Increment<T> push, double first_drag = 0) {
    Problem<T>& problem = solver_->problem();
    Corrector<T>& corrector = solver_->corrector();
    double drag = std::max(first_drag, evolution_tuning::first_drag * problem.units().stiffness);
    Increment<T> way = push;
    constexpr double far = std::numeric_limits<double>::max();
    double last = far;
    double resumed = far;  // after a new mesh, which a contact that slides asks for at every step
    std::optional<Foothold> accepted;  // while steps since then wait for their mesh
    Status cause = Status::diverged;
    for (int attempt = 0, refusals = 0;
         attempt < tuning::most_descent_steps && refusals < tuning::most_refusals; ++attempt) {
      if (problem.units().is_one_sided &&
          drag > evolution_tuning::most_drag * problem.units().stiffness)
        break;
      const Metric metric = solver_->metric();
      const double aim = std::min(limits_.step * metric.motion(), limits_.farthest / 2);
      Configuration<T> anchor = p.state;
      if (!push.empty()) problem.plus(anchor, T(1), push);
      PathPoint<T> next = ahead_of(p, way);
      const Drag<T> pull{.anchor = anchor, .coefficient = drag, .is_rough = false};
      const Status status = balance(next, &pull, tuning::reach(evolution_tuning::falling_step));
      if (status == Status::exhausted) return status;
      if (status == Status::out_of_range) cause = status;
      Increment<T> step = problem.minus(next.state, p.state);
      const double size = metric.travel(step);
      if (status != Status::ok || next.unstable > 0 || (size > 2 * aim && !limits_.has_folds)) {
        drag *= evolution_tuning::drag_change;
        scale(way, static_cast<T>(1 / evolution_tuning::drag_change));
        if (status != Status::stopped)
          scale(push, static_cast<T>(1 / evolution_tuning::drag_change));
        if (++refusals < evolution_tuning::refusals_on_new_mesh || !accepted) continue;
        p = std::move(accepted->point);
        drag = accepted->drag * evolution_tuning::drag_change;
        travel_ = accepted->travel;
        accepted.reset();
        way.clear();
        resumed = far;
        continue;
      }
      refusals = 0;
      travel_ += size;
      if (travel_ > limits_.farthest) return Status::stopped;
      const double easing =
          std::clamp(aim / size, 1 / evolution_tuning::drag_change, evolution_tuning::drag_change);
      if (!accepted && problem.units().is_one_sided)
        accepted = {std::move(p), drag, travel_ - size};
      drag /= easing;
      p = std::move(next);
      way = std::move(step);
      push.clear();
      const auto layout = p.state.layout;
      const Status refined = solver_->memory().refine(p.state, p.load, solver_->largest.motion);
      if (refined != Status::ok) return refined;
      if (p.state.layout != layout) {
        way.clear();
        // The drag's anchor had the old mesh, so the step goes on a little, and is accepted then.
        if (problem.units().is_one_sided) resumed = std::min(resumed, drag);
        drag *= easing * evolution_tuning::drag_change;
        continue;
      }
      accepted.reset();
      drag = std::min(drag, std::exchange(resumed, far));
      if (const Status kept = keep(p, way); kept != Status::ok) return kept;
      if (!(size < std::exchange(last, size))) continue;

      PathPoint<T> rest = ahead_of(p, way);
      const double reach = tuning::settling_reach * size / metric.motion() + solver_->accuracy();
      if (balance(rest, nullptr, 2 * reach) != Status::ok) continue;
      if (rest.unstable == 0) {
        p = std::move(rest);
        return Status::ok;
      }
      // Symmetry has kept it on a ridge.
      push = corrector.unstable_mode();
      scale(push, static_cast<T>(std::max(size, evolution_tuning::ridge_push * aim) /
                                 metric.travel(push)));
    }
    return cause;
  }

 private:
  struct Foothold {
    PathPoint<T> point;
    double drag;
    double travel;
  };

  [[nodiscard]] PathPoint<T> ahead_of(const PathPoint<T>& p, const Increment<T>& way) const {
    PathPoint<T> guess{.state = p.state, .load = p.load};
    if (!way.empty()) solver_->problem().plus(guess.state, T(1), way);
    return guess;
  }

  /// With the active set that holds at its end.
  Status balance(PathPoint<T>& p, const Drag<T>* drag, double reach) {
    for (int round = 0; round < tuning::most_switches; ++round) {
      const Status status =
          solver_->problem().units().is_one_sided
              ? relax(p, drag, reach)
              : solver_->corrector().balance(p, solver_->metric(), reach, drag).status;
      if (status != Status::ok || switch_active_set(solver_->problem(), p).empty()) return status;
    }
    return Status::diverged;
  }

  /// In more than two steps' way, a correction could leap something that the fall would strike.
  Status relax(PathPoint<T>& p, const Drag<T>* drag, double reach) {
    if (drag || !limits_.has_folds)
      reach = drag ? 2 * limits_.step : std::min(reach, 2 * limits_.step);
    const Metric metric = solver_->metric();
    Relaxation<T> relaxation(solver_->corrector(), metric, drag);
    const Status status = relaxation.run(p, {reach * metric.motion(), 0, limits_.has_folds});
    return status == Status::stopped && drag && limits_.has_folds ? relaxation.halt(p) : status;
  }

  /// Accepts a step, and readies the elastic members for another like it.
  Status keep(PathPoint<T>& p, Increment<T>& way) {
    solver_->accept(p);
    const auto layout = p.state.layout;
    const Status status = solver_->problem().adapt(p.state, p.load, way);
    if (p.state.layout != layout) way.clear();
    return status;
  }

  StepSolver<T>* solver_;
  Limits limits_;
  double travel_ = 0;
};

}  // namespace curvebeam::detail
