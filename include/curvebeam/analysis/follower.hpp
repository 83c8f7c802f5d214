#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/branching.hpp>
#include <curvebeam/analysis/crossing.hpp>
#include <curvebeam/analysis/itinerary.hpp>
#include <curvebeam/analysis/stepper.hpp>
#include <curvebeam/element/mesh/first_mesh.hpp>
#include <memory>
#include <utility>

namespace curvebeam::detail {

/// Gives a mode a largest rotation of about 1, and makes its largest translation positive.
template <Scalar T>
void normalise_mode(Field<T>& mode, double length) {
  const double peak = peaks_of(mode, length).rotation;
  double largest = 0;
  for (const Node<T>& node : mode) {
    for (std::size_t i = 0; i < 3; ++i) {
      const double value = to_double(node.displacement[i]) * (i < 2 ? 1 : length / 1000);
      // The margin keeps rounding from choosing between two humps of equal height.
      if (std::abs(value) > 1.001 * std::abs(largest)) largest = value;
    }
  }
  scale(mode, static_cast<T>(std::copysign(1 / peak, largest)));
}

/// Follows the path of one stage of loading. `solve` and `trace` are both this.
template <Scalar T>
class Follower {
 public:
  /// Starts from `start`, or from rest. With `must_stay_stable`, a limit is an error.
  Follower(const std::shared_ptr<const Model<T>>& model, Stage stage, const Solution<T>* start,
           const TraceOptions<T>& options, bool must_stay_stable, Recorder<T>& recorder)
      : options_(&options),
        recorder_(&recorder),
        must_stay_stable_(must_stay_stable),
        branch_(options.branch),
        assembly_(
            *model,
            start ? start->mesh : std::make_shared<const Mesh<T>>(first_mesh<T>(model->beams)),
            stage, Access::inside(options.solver)),
        corrector_(assembly_, start ? start->scales : Scales{}),
        stepper_(corrector_),
        itinerary_(model, options, corrector_, recorder) {
    itinerary_.is_final = stage == Stage::growing_loads;
    itinerary_.is_trace = !must_stay_stable;
    PathPoint<T>& here = stepper_.here();
    here.field = start ? start->field : Field<T>(assembly_.mesh().node_count());
    if (start && start->stage == stage) {
      here.load = start->load;
      rises_ = start->load_rises;
      fork_ = start->fork;
    }
    here.unstable = start ? start->unstable : 0;
    here.load_slope = T(rises_ != options.backward ? 1 : -1);
  }

  void run() {
    if (set_out()) return;
    // A critical point that was not asked for counts as the steps that it costs, or a column that
    // is traced the wrong way would go through thousands of them.
    const auto surcharge = [&] {
      return 10 * (std::max(recorder_->critical_count(), options_->critical_points) -
                   options_->critical_points);
    };
    for (std::size_t step = 0; step + surcharge() < options_->max_steps; ++step) {
      PathPoint<T> next;
      if (const Failure failure = stepper_.step(itinerary_.wish(stepper_.here()), next)) {
        itinerary_.fail(failure);
      }
      if (has_critical_point_between(stepper_.here(), next)) {
        if (cross(std::move(next))) return;
      } else {
        if (itinerary_.travel({stepper_.here(), next}) || itinerary_.pass(next)) return;
        stepper_.advance(std::move(next));
      }
    }
    itinerary_.fail_to_stop();
  }

 private:
  /// Records the start and finds the first tangent. Returns true if that is all there is to do.
  bool set_out() {
    PathPoint<T>& here = stepper_.here();
    const T heading = here.load_slope;
    const int unstable = here.unstable;
    const Failure failure = corrector_.visit(here);
    if (!failure && corrector_.scales.force == 0) corrector_.set_scales(scales_at_rest(assembly_));
    const Peaks rate = peaks_of(here.slope, corrector_.metric.length);
    Scales& scales = corrector_.scales;
    if (scales.rotation == 0 && !failure) {
      // The rotation at which the forces reach their own scale, in the linear range.
      const double rotation = rate.rotation * scales.force / rate.force;
      scales.rotation = rotation < 1 ? std::max(rotation, 0.01) : 1;
    }
    scale(here.slope, heading);
    here.load_slope = heading;
    here.unstable = unstable;
    itinerary_.begin(here, fork_);
    if (failure) itinerary_.fail(failure);
    if (must_stay_stable_ && *options_->load_factor == here.load) return itinerary_.finish();
    if (rate.rotation == 0 && rate.force == 0) return load_the_supports();
    if (fork_) return leave_start();
    corrector_.assess(here, 2);
    here.unstable = unstable;
    if (options_->control && itinerary_.control_sign(here) < 0) reverse(here);
    return false;
  }

  /// Nothing deforms, whatever the load factor.
  bool load_the_supports() {
    if (!must_stay_stable_) {
      refuse({"no load that grows with the load factor reaches a member, so there is no path to ",
              "trace; add one, or free the end that it acts on"});
    }
    stepper_.here().load = *options_->load_factor;
    itinerary_.record(stepper_.here(), nullptr);
    return itinerary_.finish();
  }

  static void reverse(PathPoint<T>& point) {
    scale(point.slope, T(-1));
    point.load_slope = -point.load_slope;
  }

  /// The start is a critical point.
  bool leave_start() {
    const auto fork = std::exchange(fork_, nullptr);
    const bool back =
        options_->control ? itinerary_.control_sign(fork->after) < 0 : options_->backward;
    bool finished = false;
    if (!back && take_branch(*fork, finished)) return finished;
    PathPoint<T> from = fork->point;
    PathPoint<T> to = back ? fork->before : fork->after;
    if (back) {
      for (PathPoint<T>* point : {&from, &to}) {
        reverse(*point);
        point->at = -point->at;
      }
    }
    if (itinerary_.travel({from, to}, 0, 1, to.unstable) || itinerary_.pass(to)) return true;
    to.linearised = 0;
    stepper_.restart(std::move(to), 0.1);
    return false;
  }

  /// Passes the first critical points of a step. Returns true if the analysis ends.
  bool cross(PathPoint<T> next) {
    const double step = next.at;
    Crossing<T> crossing = CrossingFinder<T>(corrector_).find(stepper_.here(), std::move(next));
    const Leg<T> bracket{crossing.before, crossing.after};
    if (crossing.before.at > 0 && itinerary_.travel({stepper_.here(), crossing.before}))
      return true;
    if (crossing.points.empty()) {
      const double length = std::min(0.37 * bracket.width(), 0.37 * step);
      if (const Failure stuck = stepper_.check_progress(length)) itinerary_.fail(stuck);
      if (crossing.before.at > 0 && itinerary_.pass(crossing.before)) return true;
      stepper_.restart(std::move(crossing.before), length);
      return false;
    }
    double done = 0;
    int unstable = crossing.before.unstable;
    bool rises = crossing.before.load_slope > 0;
    const int sign = crossing.after.unstable > unstable ? 1 : -1;
    for (Singularity<T>& point : crossing.points) {
      if (itinerary_.travel(bracket, std::exchange(done, to_double(point.x)), to_double(point.x),
                            unstable)) {
        return true;
      }
      const int crossed = point.turns && !point.limit ? 0 : static_cast<int>(point.modes.size());
      const int before = std::exchange(unstable, unstable + sign * crossed);
      for (Field<T>& mode : point.modes) normalise_mode(mode, corrector_.metric.length);
      Fork<T> made{bracket.point_with_tangent(point.x),
                   crossing.before,
                   crossing.after,
                   std::move(point.modes),
                   point.turns,
                   point.limit,
                   rises,
                   std::max(before, unstable)};
      made.point.unstable = std::min(before, unstable);
      rises = rises != point.turns;
      const auto fork = std::make_shared<const Fork<T>>(std::move(made));
      bool finished = itinerary_.pass(fork);
      if (finished || take_branch(*fork, finished)) return finished;
    }
    if (itinerary_.travel(bracket, done, 1, unstable) || itinerary_.pass(crossing.after))
      return true;
    stepper_.restart(std::move(crossing.after), step / 2);
    return false;
  }

  /// Leaves the branch at a critical point if that is wanted, and returns whether it did.
  bool take_branch(const Fork<T>& fork, bool& finished) {
    const bool forks = !fork.limit || fork.modes.size() > 1;
    Brancher<T> brancher(corrector_, fork);
    std::optional<Departure<T>> departure;
    if (branch_ == Branch::stable) {
      const bool loses_stability =
          fork.point.unstable == 0 && (fork.turns || fork.after.unstable > 0);
      if (loses_stability && !fork.limit) {
        departure = brancher.leave_stably();
        if (!departure && !brancher.has_found_an_unstable_branch()) {
          recorder_->template fail<AnalysisFailed>(
              "the path forks too sharply to tell whether it goes on; a finer tolerance or a "
              "wider scalar may resolve it");
        }
      }
      if (!departure && must_stay_stable_) {
        recorder_->template fail<LimitReached>(
            fork.limit ? "the structure reaches a limit point and would snap; trace follows the "
                         "path through it"
                       : "the structure buckles, and no stable branch carries more load; trace "
                         "follows the unstable ones");
      }
    } else if (branch_ != Branch::same && forks) {
      const std::size_t mode = options_->mode + (fork.limit ? 1 : 0);
      if (mode < fork.modes.size())
        departure = brancher.leave(mode, branch_ == Branch::positive ? 1 : -1);
      if (!departure) {
        recorder_->template fail<AnalysisFailed>(message(
            {"no branch was found along mode ", options_->mode, " of this bifurcation, which has ",
             fork.modes.size() - (fork.limit ? 1 : 0)}));
      }
      branch_ = Branch::same;
    }
    if (!departure) return false;
    recorder_->branch_points.push_back(recorder_->last().load_factor());
    finished =
        itinerary_.travel({departure->from, departure->to}) || itinerary_.pass(departure->to);
    const double length = departure->to.at * corrector_.metric.norm(departure->to.slope);
    stepper_.restart(std::move(departure->to), std::min(length, 0.5));
    return true;
  }

  const TraceOptions<T>* options_;
  Recorder<T>* recorder_;
  bool must_stay_stable_;
  Branch branch_;
  bool rises_ = true;
  std::shared_ptr<const Fork<T>> fork_;
  Assembly<T> assembly_;
  Corrector<T> corrector_;
  Stepper<T> stepper_;
  Itinerary<T> itinerary_;
};

}  // namespace curvebeam::detail
