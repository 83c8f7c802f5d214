#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/continuation/corrector.hpp>
#include <curvebeam/continuation/softest_mode.hpp>
#include <curvebeam/continuation/switching.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/core/inlining.hpp>
#include <limits>
#include <random>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Lets a state creep downhill at a fixed load, as a heavily damped part would: D ẋ = r(x), by
/// implicit steps. Each keeps K + drag · D positive definite, so the energy falls on each, and the
/// drag is eased until the iteration is Newton's. It can end only on a stable state.
template <Scalar T>
class Descent {
 public:
  /// Without a `first_drag`, it starts with one that suits a state near a critical point.
  Descent(Corrector<T>& corrector, double largest_motion, double first_drag = 0)
      : corrector_(&corrector), largest_motion_(largest_motion), first_drag_(first_drag) {}

  /// As `run`, for an equilibrium whose load is to change.
  CURVEBEAM_DETAIL_COLD Status reload(PathPoint<T>& p, const T& load, Increment<T> push = {},
                                      double farthest = std::numeric_limits<double>::max()) {
    p.load = load;
    return run(p, std::move(push), farthest);
  }

  /// Moves `p` to where it comes to rest at its load, and finds the tangent there, per unit of
  /// load. `push` gives it a start, if it is not empty. Ends with `Status::stopped` once any motion
  /// has covered `farthest`. After a failure, `p` is as far as it got.
  CURVEBEAM_DETAIL_COLD Status run(PathPoint<T>& p, Increment<T> push = {},
                                   double farthest = std::numeric_limits<double>::max()) {
    Problem<T>& problem = corrector_->problem();
    p = {.state = std::move(p.state), .load = p.load};
    Metric metric = metric_at(p);
    double drag =
        std::max(first_drag_, tuning::first_drag(metric.noise()) * metric.units().stiffness);
    const double most_drag = tuning::most_drag * std::max(drag, metric.units().stiffness);
    double last_size = std::numeric_limits<double>::max();
    bool is_on_ridge = false;
    Status cause = Status::diverged;
    for (int attempt = 0, refusals = 0;
         attempt < tuning::most_descent_steps && refusals < tuning::most_refusals; ++attempt) {
      // A trace of noise lets it leave a ridge that symmetry would keep it on.
      Increment<T> shift = push.empty() ? Increment<T>(problem.offset(p.state).size(), T(0)) : push;
      add_random_motions(metric.units(), dice_, metric.noise() * metric.motion(), shift);
      Configuration<T> anchor = p.state;
      problem.plus(anchor, T(1), shift);

      PathPoint<T> next = p;
      const Correction done = creep(next, metric, anchor, drag);
      if (done.status == Status::exhausted) return done.status;
      if (done.status == Status::out_of_range) cause = done.status;
      const Increment<T> step = problem.minus(next.state, p.state);
      const double ratio = error_ratio(done, next, metric.travel(step), metric);

      // Where only a switch makes it unstable, steps without one would ease the drag for ever.
      is_on_ridge = metric.travel(step) < tuning::ridge_width * metric.noise() * metric.motion() &&
                    (is_on_ridge || (next.unstable > 0 && next.state.layout != p.state.layout));
      drag *= std::clamp(ratio / tuning::safety, is_on_ridge ? 1 : 1 / tuning::most_growth,
                         1 / tuning::most_shrinking);
      drag = std::max(drag, tuning::least_drag * metric.noise() * metric.units().stiffness);
      if (ratio > 1) {
        scale(push, static_cast<T>(tuning::branch_shrinking));
        ++refusals;
        continue;
      }

      refusals = 0;
      push.clear();
      p = std::move(next);
      farthest -= metric.travel(step);
      if (farthest < 0) return Status::stopped;
      if (drag > most_drag) return Status::diverged;
      const double size = metric.peak(step);
      problem.accept(p.state, p.load);
      if (const Status status = problem.adapt(p.state, p.load, step); status != Status::ok)
        return status;
      metric = metric_at(p);
      const bool slows = size < std::exchange(last_size, size);
      if (slows && settle(p, metric, size)) return corrector_->find_tangent(p);
    }
    return cause;
  }

 private:
  Metric metric_at(const PathPoint<T>& p) {
    const Units& units = corrector_->units();
    const Metric metric(units, sizes_of(units, corrector_->problem().offset(p.state)),
                        largest_motion_);
    largest_motion_ = metric.motion();
    return metric;
  }

  /// One implicit step, with the active set that holds at its end.
  CURVEBEAM_DETAIL_COLD Correction creep(PathPoint<T>& p, const Metric& metric,
                                         const Configuration<T>& anchor, double coefficient) {
    const Drag<T> drag{anchor, coefficient};
    const std::vector<T> start = p.state.coordinates;
    List<bool> has_switched;
    // A front may pass down a chain one test at a time, so only rounds with no new one count.
    for (int repeats = 0; repeats < tuning::most_switches;) {
      const Correction done = corrector_->balance(p, metric, tuning::reach(1), &drag);
      if (done.failed()) return done;
      const List<std::size_t> switched = switch_active_set(corrector_->problem(), p);
      if (switched.empty()) return done;
      has_switched.resize(std::max(has_switched.size(), switched.back() + 1));
      bool is_repeat = true;
      for (const std::size_t event : switched)
        is_repeat = std::exchange(has_switched[event], true) && is_repeat;
      repeats += is_repeat ? 1 : 0;
      p.state.coordinates = start;
    }
    return {Status::diverged};
  }

  /// A step that is far from linear may have passed a hollow in which the part would have stayed.
  [[nodiscard]] double error_ratio(const Correction& done, const PathPoint<T>& next, double travel,
                                   const Metric& metric) const {
    if (done.failed()) return tuning::failed_ratio;
    if (done.guess_unstable > 0 || next.unstable > 0) return tuning::doubtful_ratio;
    const double bend = done.later / (tuning::descent_bend * done.first + metric.noise());
    const double way = travel / (tuning::descent_travel * metric.motion());
    if (metric.units().patience == 0) return std::max(bend, way);
    // What only starts to settle is in no hollow yet.
    return first_drag_ > 0 ? way : std::max(std::min(bend, way / tuning::linkage_step), way);
  }

  /// Tries Newton's method without drag, which must not go much farther than the last step did.
  CURVEBEAM_DETAIL_COLD bool settle(PathPoint<T>& p, const Metric& metric, double last_size) {
    const double reach = tuning::settling_reach * last_size + metric.noise();
    PathPoint<T> rest{.state = p.state, .load = p.load};
    Correction done = corrector_->balance(rest, metric, reach);
    const double least = tuning::neutral_stiffness(metric.noise()) * metric.units().stiffness;
    if (corrector_->is_at(rest) && corrector_->softest(tuning::fair_search).distance < least) {
      rest = {.state = p.state, .load = p.load, .neutral = true};
      done = corrector_->balance(rest, metric, reach);
    }

    if (done.failed() || rest.unstable > 0 ||
        !switch_active_set(corrector_->problem(), rest).empty())
      return false;
    p = std::move(rest);
    return true;
  }

  Corrector<T>* corrector_;
  double largest_motion_;
  double first_drag_;
  std::minstd_rand dice_;
};

}  // namespace curvebeam::detail
