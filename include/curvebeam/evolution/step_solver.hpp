#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/continuation/corrector.hpp>
#include <curvebeam/continuation/switching.hpp>
#include <curvebeam/evolution/evolution.hpp>
#include <curvebeam/evolution/memory.hpp>
#include <curvebeam/evolution/relaxation.hpp>
#include <curvebeam/evolution/tuning.hpp>
#include <optional>

namespace curvebeam::detail {

/// The end of a step that has not been accepted.
template <Scalar T>
struct Trial {
  PathPoint<T> end;
  Status status = Status::ok;
  std::optional<std::size_t> goal{};
  double length = 0;  ///< by the step's parameter

  bool is_by_load = false;
  bool may_relax = false;
  bool has_relaxed = false;
  double slack = 0;  ///< that it was solved with

  [[nodiscard]] bool failed() const { return status != Status::ok; }
};

/// Takes one step, with no say in its size. It is a value, so that a copy can look ahead.
template <Scalar T>
class StepSolver {
 public:
  StepSolver(Corrector<T>& corrector, Memory<T>& memory, double accuracy)
      : corrector_(&corrector), memory_(&memory), accuracy_(accuracy) {}

  Sizes largest;      ///< of the accepted states
  double leeway = 0;  ///< of the motion: how much farther than usual a state may relax
  double slack = 0;   ///< Newton's tolerance, while states are only passed through

  [[nodiscard]] Corrector<T>& corrector() const { return *corrector_; }
  [[nodiscard]] Problem<T>& problem() const { return corrector_->problem(); }
  [[nodiscard]] Memory<T>& memory() const { return *memory_; }
  [[nodiscard]] double accuracy() const { return accuracy_; }

  /// Whether only a snap or a new mesh makes a state with contacts jump.
  [[nodiscard]] bool is_clean() const {
    return problem().units().is_one_sided && !memory_->may_yield() && !problem().is_steadied();
  }

  /// Of the motion.
  [[nodiscard]] double least_snap() const {
    return is_clean() ? evolution_tuning::least_clean_snap : evolution_tuning::least_snap;
  }

  void include(const Increment<T>& x) {
    const Sizes own = sizes_of(problem().units(), x);
    largest = {std::max(largest.motion, own.motion), std::max(largest.force, own.force)};
  }

  /// Forces count against themselves, since a part may yield long before it would buckle.
  [[nodiscard]] Metric metric() const {
    Units units = problem().units();
    const double least = memory_->may_yield() ? evolution_tuning::least_scale
                                              : evolution_tuning::least_elastic_scale;
    const double idle = problem().is_steadied() ? evolution_tuning::least_delicate_motion : 0;
    const double motion =
        std::min(std::max({largest.motion, least * largest.force / units.force, idle}), 1.0);
    units.force = std::max(largest.force, least * units.force * motion);
    units.tolerance =
        std::max({units.tolerance, evolution_tuning::newton_tolerance * accuracy_, slack});
    return {units, {motion, 0}, motion};
  }

  /// Goes so far along a tangent, or to the first goal on the way.
  [[nodiscard]] Trial<T> solve(const Parameter<T>& along, double length, GoalList<T> goals,
                               Finish finish) const {
    const PathPoint<T>& from = along.origin();
    Trial<T> trial{.end = {}, .length = length, .is_by_load = along.is_by_load(), .slack = slack};
    trial.may_relax = problem().units().is_one_sided && from.unstable == 0;
    double nearest = tuning::landing_stretch * length;
    for (std::size_t i = 0; i < goals.size(); ++i) {
      const double way = to_double(T(-miss(goals[i], from) / goals[i].slope(problem(), from)));
      if (!(way > 0 && way < nearest)) continue;
      trial.goal = i;
      trial.length = nearest = way;
    }
    trial.end = along_tangent(problem(), from, trial.length);
    for (std::size_t round = 0; round <= goals.size() + tuning::most_switches; ++round) {
      const Constraint<T> constraint =
          trial.goal           ? goals[*trial.goal]
          : along.is_by_load() ? Constraint<T>::load(along_tangent(problem(), from, length).load)
                               : Constraint<T>::arclength(static_cast<T>(length));
      const double size = along.metric().peak(from.tangent) * trial.length;
      const bool may_relax = trial.may_relax && constraint.kind == Constraint<T>::Kind::load;
      PathPoint<T> guess = may_relax ? trial.end : PathPoint<T>{};
      const Correction done = corrector_->correct(trial.end, along, constraint, size, finish);
      trial.status = done.status;
      if (done.has_stalled || (may_relax && trial.status == Status::diverged)) {
        if (!done.has_stalled) {
          trial.end = std::move(guess);
          trial.end.load = constraint.value;
        }
        trial.has_relaxed = !done.has_stalled || trial.end.unstable == 0;
        if (constraint.kind == Constraint<T>::Kind::displacement) return trial;
        trial.status = done.has_stalled ? finish_stalled(trial.end, size) : relax(trial.end, size);
        if (trial.failed()) return trial;
        trial.end.at = to_double(along.of(trial.end));
        trial.end.scale_tangent(T(1 / along.change(trial.end.tangent, T(1))));
      }
      if (trial.failed()) return trial;
      if (trial.goal) trial.length = trial.end.at;
      if (!(trial.length > 0 && trial.length < evolution_tuning::farthest_goal * length)) break;
      if (switch_active_set(problem(), trial.end).empty() &&
          !aim_at_passed_goal(from, goals, trial))
        return trial;
    }
    trial.status = Status::diverged;
    return trial;
  }

  /// Refines the mesh until it suits a trial's end, and the `next` step beyond that. Its tangent
  /// keeps its size.
  void resolve(const PathPoint<T>& from, const Increment<T>& next, GoalList<T> goals,
               Trial<T>& trial) const {
    PathPoint<T>& end = trial.end;
    const double motion =
        std::max(largest.motion, sizes_of(problem().units(), end.state.coordinates).motion);
    Constraint<T> grip = trial.goal         ? goals[*trial.goal]
                         : trial.is_by_load ? Constraint<T>::load(end.load)
                                            : firmest_grip(end);
    bool rises = grip.slope(problem(), end) > 0;
    const double pace = metric().peak(end.tangent);
    std::uint64_t layout = end.state.layout;
    if (!next.empty()) trial.status = problem().adapt(end.state, end.load, next);
    for (int round = 0; round < evolution_tuning::most_refinements && !trial.failed(); ++round) {
      if (end.state.layout == layout) trial.status = memory_->refine(end.state, end.load, motion);
      const bool is_rough = std::exchange(trial.slack, slack) > slack;
      if (trial.failed()) return;
      if (end.state.layout == layout && !is_rough) {
        if (slack == 0 && memory_->has_lost_force(end.state)) trial.status = Status::diverged;
        return;
      }
      const bool may_relax = trial.may_relax && grip.kind == Constraint<T>::Kind::load;
      PathPoint<T> guess = trial.may_relax ? end : PathPoint<T>{};
      // A neutral mode would only leave the nodes that have just been put under its forces.
      const bool stays =
          (round >= 1 || slack > 0) && may_relax && end.unstable == 0 && memory_->is_firmed();
      const Correction done =
          stays ? Correction{Status::diverged} : corrector_->hold(end, metric(), grip);
      trial.status = done.status;
      if (done.has_stalled && (may_relax || !trial.goal)) {
        trial.status = finish_stalled(end, 0);
      } else if (may_relax && trial.status == Status::diverged) {
        trial.status = relax(end = std::move(guess), 0, stays);
      } else if (trial.may_relax && !trial.failed() && has_leapt(guess, end, trial.length * pace)) {
        trial.status = Status::diverged;
      }
      if (trial.failed()) return;
      const double way = (grip.slope(problem(), end) > 0) == rises ? 1 : -1;
      end.scale_tangent(static_cast<T>(way * pace / metric().peak(end.tangent)));
      layout = end.state.layout;
      if (!switch_active_set(problem(), end).empty()) continue;
      if (!aim_at_passed_goal(from, goals, trial)) continue;
      grip = goals[*trial.goal];
      rises = grip.slope(problem(), end) > 0;
      layout = 0;
    }
    if (!trial.failed()) trial.status = Status::diverged;
  }

  /// Lets a point go to a stable rest nearby, and gives it its tangent by the load.
  Status relax(PathPoint<T>& p, double size, bool stays = false) const {
    const Metric own = metric();
    const double jump =
        memory_->is_firmed() ? evolution_tuning::most_firmed_jump : evolution_tuning::most_jump;
    const double travel = least_snap() + leeway + jump * size;
    const double energy = problem().is_delicate() ? evolution_tuning::least_snap_energy : 0;
    const Status status = Relaxation<T>(*corrector_, own)
                              .run(p, {travel * own.motion(), energy, memory_->is_firmed(), stays});
    if (status != Status::ok) return status == Status::stopped ? Status::diverged : status;
    const Status found = corrector_->find_tangent(p);
    p.unstable = 0;
    return found;
  }

  /// The same for a trial that has ended unstable. It stays as it is if it has no such rest.
  void steady(const PathPoint<T>& from, GoalList<T> goals, Trial<T>& trial) const {
    if (trial.goal && goals[*trial.goal].kind != Constraint<T>::Kind::load) return;
    Trial<T> stable = trial;
    stable.status = relax(stable.end, 0);
    stable.is_by_load = true;
    if (!stable.failed()) {
      stable.end.scale_tangent(trial.end.load_slope);
      resolve(from, {}, goals, stable);
    }
    if (!stable.failed() && stable.end.unstable > 0) {
      const T slope = stable.end.load_slope;
      stable.status = relax(stable.end, 0);
      stable.end.scale_tangent(slope);
      check_forces(stable);
    }
    if (!stable.failed()) {
      trial = std::move(stable);
      return;
    }
    return_to(trial);
  }

  /// Fails a trial that has not been through `resolve`, if its last correction has lost a force.
  void check_forces(Trial<T>& trial) const {
    if (trial.failed() || slack > 0) return;
    Configuration<T> state = trial.end.state;
    memory_->survey(state, trial.end.load);
    if (memory_->has_lost_force(state)) trial.status = Status::diverged;
  }

  /// Makes an earlier trial the one that was linearised last.
  void return_to(Trial<T>& trial) const {
    const int unstable = trial.end.unstable;
    trial.status = corrector_->linearise(trial.end, {accuracy_});
    trial.end.unstable = unstable;
  }

  void accept(PathPoint<T>& end) {
    memory_->remember(end.state, end.load);
    include(end.state.coordinates);
  }

 private:
  /// Beside a limit, a new mesh may have no equilibrium nearby. Newton's method then finds that
  /// beyond the snap. Only a neutral mode may go far without one.
  [[nodiscard]] bool has_leapt(const PathPoint<T>& from, const PathPoint<T>& to,
                               double size) const {
    if (problem().is_steadied()) return false;
    const Metric own = metric();
    return own.travel(problem().minus(to.state, from.state)) >
           (evolution_tuning::least_snap + leeway + size) * own.motion();
  }

  /// A relaxation would leave an unstable state, which is as near as its cells let it be.
  Status finish_stalled(PathPoint<T>& p, double size) const {
    return p.unstable > 0 ? corrector_->find_tangent(p) : relax(p, size);
  }

  [[nodiscard]] T miss(const Constraint<T>& goal, const PathPoint<T>& point) const {
    return goal.reading(problem(), point) - goal.value;
  }

  /// Tells whether the trial must be corrected onto a goal. Of two that fall together, it gets the
  /// first.
  bool aim_at_passed_goal(const PathPoint<T>& from, GoalList<T> goals, Trial<T>& trial) const {
    std::optional<std::size_t> passed;
    double least = 1 - tuning::same_goal;
    for (std::size_t i = goals.size(); i-- > 0;) {
      const T before = miss(goals[i], from);
      const double share = to_double(T(before / (before - miss(goals[i], trial.end))));
      if (std::abs(share - 1) <= tuning::same_goal) trial.goal = i;
      if (!(share > 0 && share < least)) continue;
      passed = i;
      least = share;
    }
    if (passed) trial.goal = passed;
    return passed.has_value();
  }

  /// What changes fastest at a point, among those things that every layout has.
  [[nodiscard]] Constraint<T> firmest_grip(const PathPoint<T>& point) const {
    const Metric own = metric();
    const Units& units = own.units();
    Constraint<T> grip = Constraint<T>::load(point.load);
    double fastest = evolution_tuning::force_as_grip * magnitude(point.load_slope) /
                     (units.load_size(point.load) + magnitude(point.load_slope) * point.at);
    const Increment<T> rates = problem().outline(point.state, point.tangent);
    for (std::size_t i = 0; i < rates.size(); ++i) {
      const std::size_t entry = i % units.node_size;
      const double rate = magnitude(rates[i]) * std::sqrt(units.weights[entry]) *
                          (entry < units.motions ? 1 / own.motion()
                                                 : evolution_tuning::force_as_grip / own.force());
      if (!(rate > fastest)) continue;
      fastest = rate;
      grip = Constraint<T>::displacement(i, T(0));
    }
    grip.value = grip.reading(problem(), point);
    return grip;
  }

  Corrector<T>* corrector_;
  Memory<T>* memory_;
  double accuracy_;
};

}  // namespace curvebeam::detail
