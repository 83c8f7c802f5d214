#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <curvebeam/continuation/hermite.hpp>
#include <curvebeam/evolution/step_solver.hpp>
#include <utility>

namespace curvebeam::detail {

/// Judges the trials of one step. A *ratio* is about a trial's size over the greatest that would
/// do.
template <Scalar T>
class TrialError {
 public:
  TrialError(const StepSolver<T>& solver, const Parameter<T>& along)
      : solver_(&solver), along_(&along) {}

  // Of the last trial:
  double path_error = 0;
  bool has_jumped = false;  ///< by far more than its own size

  /// By how far its end lies from its guess. The two must have the same layout.
  double bend_ratio(const Trial<T>& trial, double density) {
    has_jumped = false;
    Increment<T> defect = solver_->problem().minus(trial.end.state, from().state);
    add_to(defect, static_cast<T>(-trial.length), from().tangent);
    const double most = evolution_tuning::most_defect(solver_->accuracy(), density);
    const double bend = solver_->problem().units().is_one_sided
                            ? cornered_ratio(trial, std::move(defect), most, density > 0)
                            : std::sqrt(along_->metric().peak(defect) / most);
    return is_finite(bend) ? bend : 1 / evolution_tuning::most_shrinking;
  }

  /// By that, and by what may have happened between its ends. It was linearised last.
  double ratio(const Trial<T>& trial, double bend, double allowed) {
    if (bend > 1) return bend;
    const auto length = static_cast<T>(trial.length);
    if (solver_->memory().may_yield() && may_hide_dip(trial.end, length))
      return 1 / evolution_tuning::after_dip;
    std::array<Increment<T>, 2> rates{from().tangent, trial.end.tangent};
    for (Increment<T>& rate : rates) scale(rate, length);
    path_error = solver_->memory().path_error({from().state, rates[0]}, {trial.end.state, rates[1]},
                                              trial.end.load);
    if (path_error > allowed * bend * bend * bend) {
      path_error = std::clamp(path_effect(trial.end), evolution_tuning::least_effect * path_error,
                              path_error);
    }
    if (from().state.layout == trial.end.state.layout) {
      slip_error_ = solver_->memory().slip_error(
                        {from().state, rates[0]}, {trial.end.state, rates[1]},
                        {T(length * from().load_slope), T(length * trial.end.load_slope)}) /
                    along_->metric().motion();
    }
    // The fibres that turn back are a share h of all, and each misses some h².
    double straying = std::cbrt(path_error / allowed);
    if (solver_->problem().units().is_one_sided) {
      const double size = trial.length * along_->metric().peak(from().tangent);
      straying = std::min(straying, size / evolution_tuning::ripple_step(solver_->accuracy()));
    }
    return std::max({bend, straying, std::sqrt(slip_error_ / allowed)});
  }

 private:
  [[nodiscard]] const PathPoint<T>& from() const { return along_->origin(); }

  /// Where a contact closes, the forces may rise at any rate. So what counts of them is the miss
  /// from the nearest way that leaves along one tangent and arrives along the other.
  double cornered_ratio(const Trial<T>& trial, Increment<T> defect, double most, bool is_plotted) {
    const Metric& metric = along_->metric();
    solver_->memory().drop_flow(trial.end.state, defect);
    const double whole = metric.peak(defect);
    const double motion = metric.travel(defect) / metric.motion();
    Increment<T> turn = trial.end.tangent;
    add_to(turn, T(-1), from().tangent);
    solver_->memory().drop_flow(trial.end.state, turn);
    const T square = metric.dot(turn, turn);
    const T way = square > 0 ? T(metric.dot(turn, defect) / square) : T(0);
    add_to(defect, T(-std::clamp<T>(way, T(0), static_cast<T>(trial.length))), turn);
    const double own_size = trial.length * metric.peak(from().tangent);
    const double least = solver_->least_snap();
    const double size = solver_->is_clean() ? std::min(std::max(whole, own_size),
                                                       own_size / evolution_tuning::most_jump)
                                            : std::max(whole, own_size);
    // Friction may turn a force round at once, but a motion jumps only in a snap.
    const double jump = metric.travel(defect) / metric.motion() /
                        std::max(evolution_tuning::most_jump * std::min(size, 1.0), least);
    // A relaxation has bounds of its own, so a short step that ends with one is always good enough.
    if (trial.has_relaxed && solver_->problem().is_delicate()) {
      return std::min(std::sqrt(motion / most),
                      std::max(own_size / evolution_tuning::least_snap, 0.5));
    }
    has_jumped = jump > 1 && motion > own_size && own_size < evolution_tuning::least_snap;
    const bool counts_all = (is_plotted || solver_->memory().may_yield()) &&
                            own_size > evolution_tuning::least_forced_step;
    return std::sqrt(std::max(jump, (counts_all ? whole : motion) / most));
  }

  /// How far the errors of a step move its end off the path. A hinge that goes on turning takes up
  /// most of those beside it.
  [[nodiscard]] double path_effect(const PathPoint<T>& end) const {
    const Problem<T>& problem = solver_->problem();
    const Metric& metric = along_->metric();
    Increment<T> effect = solver_->memory().path_effect(end.state);
    const T share = metric.dot(end.tangent, effect) / metric.dot(end.tangent, end.tangent);
    add_to(effect, T(-share), end.tangent);
    const double load =
        std::max(problem.units().load_size(end.load), problem.units().load_size(from().load));
    return metric.peak(problem.outline(end.state, effect)) +
           magnitude(T(share * end.load_slope)) / load;
  }

  /// Whether the load may have turned twice in a step. So it may if it has changed far less than
  /// either end would have it, as where a hinge forms and then hardens.
  [[nodiscard]] bool may_hide_dip(const PathPoint<T>& end, const T& length) const {
    if (turns_between(from(), end)) return false;
    const std::array<T, 2> rises{length * from().load_slope, length * end.load_slope};
    const auto load = Cubic<T>::hermite(from().load, end.load, rises[0], rises[1]);
    const std::array<double, 3> turns = load.monotonic_parts(0, 1);
    const double dip =
        magnitude(T(load(static_cast<T>(turns[0])) - load(static_cast<T>(turns[1]))));
    const double sag =
        evolution_tuning::least_mean_slope * std::min(magnitude(rises[0]), magnitude(rises[1])) -
        magnitude(T(end.load - from().load));
    return std::max(dip, sag) >
           solver_->accuracy() * solver_->problem().units().load_size(end.load);
  }

  const StepSolver<T>* solver_;
  const Parameter<T>* along_;
  double slip_error_ = 0;  ///< of the last trial, on the mesh that it set out with
};

}  // namespace curvebeam::detail
