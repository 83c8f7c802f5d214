#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/continuation/corrector.hpp>
#include <curvebeam/continuation/hermite.hpp>
#include <curvebeam/continuation/step_error.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <limits>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// What the client asks of the next step.
template <Scalar T>
struct StepWish {
  double density = 0;  ///< 1 for a smooth plot, 0 for as few steps as are safe
  double longest = tuning::longest_step(0);
  double most_load = std::numeric_limits<double>::max();  ///< change in one step
  std::optional<T> load{};                                ///< to land on, if the step would pass it
  bool is_passing = false;                                ///< no state but the last is wanted
};

/// An accepted step, from the origin of `along`.
template <Scalar T>
struct Stride {
  Parameter<T> along;
  PathPoint<T> to;
  bool has_kink = false;  ///< the tangent jumps within it, and it is straight on both sides
};

/// Takes steps along the path, as long as still leaves no doubt that they stay on it.
template <Scalar T>
class Stepper {
 public:
  /// `largest_motion` is zero for a path that starts from rest.
  Stepper(Corrector<T>& corrector, double largest_motion)
      : corrector_(&corrector), largest_motion_(largest_motion), is_first_(largest_motion == 0) {}

  [[nodiscard]] const PathPoint<T>& here() const { return here_; }

  /// What motions are measured against.
  [[nodiscard]] double largest_motion() const { return largest_motion_; }

  [[nodiscard]] double largest_load() const { return largest_load_; }

  /// The parameter of a step from a point.
  [[nodiscard]] Parameter<T> measure(PathPoint<T> origin) const {
    return {problem(), std::move(origin), largest_motion_};
  }

  /// Goes on from a point that does not end the last step.
  void restart(PathPoint<T> point, double length) {
    here_ = std::move(point);
    length_ = length;
    higher_terms_.clear();
    hairpin_ = 0;
    if (largest_motion_ == 0) largest_motion_ = linear_range();
  }

  /// Goes on from the end of the last step, and keeps the rest of its cubic for the predictor.
  void advance(Stride<T> stride) {
    const Hermite<T> last(problem(), stride.along.origin(), stride.to);
    const auto w = static_cast<T>(last.width());
    const Cubic<T> load = last.load();
    higher_terms_.clear();
    higher_terms_.push_back({last.blend(T(-3), w, 2 * w), load.c[2] + 3 * load.c[3]});
    higher_terms_.push_back({last.blend(T(-2), w, w), load.c[3]});
    last_width_ = last.width();
    here_ = std::move(stride.to);
  }

  /// Takes a step from `here`, which it uses up. After `Status::not_neutral`, the stride ends on no
  /// equilibrium.
  Status step(const StepWish<T>& wish, std::optional<Stride<T>>& stride) {
    problem().accept(here_.state, here_.load);
    std::optional<Parameter<T>> along = measure(std::move(here_));
    largest_motion_ = along->metric().motion();
    double length = std::min(length_, longest(*along, wish));
    if (!is_kink_wide(along->metric(), length)) kink_refinements_ = 0;
    if (kink_refinements_ == 0) {
      const Status status = remesh(along, std::min(length, way_to_load(*along, wish)));
      if (status != Status::ok) return status;
    }
    if (leap_hairpin(*along, wish, stride)) return Status::ok;

    std::optional<Parameter<T>> unturned;  // while a step is tried along another first tangent
    for (;;) {
      const double way = way_to_load(*along, wish);
      const bool lands =
          missed_landings_ < tuning::most_missed_landings && way < tuning::landing_stretch * length;
      if (lands) length = way;
      PathPoint<T> next = predict(*along, length);
      const Correction done =
          corrector_->correct(next, *along,
                              lands ? Constraint<T>::load(*wish.load)
                                    : Constraint<T>::arclength(static_cast<T>(next.at)),
                              length, Finish::state);
      if (done.status == Status::exhausted) return done.status;
      if (done.status == Status::not_neutral && along->origin().unstable == 0) {
        stride = {std::move(*along), std::move(next)};
        return done.status;
      }
      if (done.status == Status::out_of_range) steps_since_out_of_range_ = 0;

      const Verdict verdict = judge(*along, next, done, wish);
      if (verdict.accepted) {
        length_ = next.at * verdict.factor;
        if (!verdict.has_kink) look_ahead(along->origin(), next, along->metric());
        accept(std::move(*along), std::move(next), stride);
        stride->has_kink = verdict.has_kink;
        return Status::ok;
      }
      if (unturned) {
        along = std::exchange(unturned, std::nullopt);
      } else if (!done.failed() && starts_at_kink(*along, next)) {
        unturned = along;
        PathPoint<T> origin = std::move(*along).origin();
        origin.tangent = std::move(next.tangent);
        origin.load_slope = next.load_slope;
        along = measure(std::move(origin));
        continue;
      }
      if (done.failed() && is_kink_wide(along->metric(), length) &&
          kink_refinements_++ < tuning::most_kink_refinements) {
        // The mesh may not suit what lies past a kink, and then no shorter step will help.
        const auto layout = along->origin().state.layout;
        if (const Status status = remesh(along, length); status != Status::ok) return status;
        if (along->origin().state.layout != layout) continue;
      }
      missed_landings_ += lands ? 1 : 0;
      length *= verdict.factor;
      if (const Status status = check_progress(along->metric(), length); status != Status::ok) {
        here_ = std::move(*along).origin();
        return status;
      }
      if (is_first_) shrink_linear_range(along, verdict.factor, length);
    }
  }

  /// Fails once steps have become too short to get anywhere.
  [[nodiscard]] Status check_progress(const Metric& metric, double length) const {
    const Sizes& sizes = metric.state_size();
    const double size = std::max(sizes.motion / metric.motion(), sizes.force / metric.force());
    const bool is_at_range = steps_since_out_of_range_ < tuning::range_memory;
    const double shortest = is_at_range ? tuning::closest_to_range * size : 0;
    if (length >= std::max(shortest, tuning::shortest_step<T>(size))) return Status::ok;
    return is_at_range ? Status::out_of_range : Status::diverged;
  }

 private:
  /// The coefficient of a power of the distance past the last step, in widths of that step.
  struct Term {
    Increment<T> state;
    T load;
  };

  struct Verdict {
    bool accepted;
    double factor;  ///< from this step's length to the next one's
    bool has_kink = false;
  };

  [[nodiscard]] Problem<T>& problem() const { return corrector_->problem(); }

  /// The longest step that is allowed from the origin of `along`.
  [[nodiscard]] double longest(const Parameter<T>& along, const StepWish<T>& wish) const {
    const PathPoint<T>& origin = along.origin();
    double length = std::min(wish.longest, way_past_switch(along));
    const auto limit = [&](double rate, double most) {
      if (rate * length > most) length = most / rate;
    };
    limit(along.metric().travel(origin.tangent), tuning::most_travel(wish.density));
    limit(magnitude(origin.load_slope), wish.most_load);
    return length;
  }

  /// A test function that heads for zero is not to be passed by much: it might cross and come back.
  [[nodiscard]] double way_past_switch(const Parameter<T>& along) const {
    const PathPoint<T>& origin = along.origin();
    const std::vector<T> now = problem().events(origin.state, origin.load);
    double way = std::numeric_limits<double>::max();
    if (now.empty()) return way;
    const PathPoint<T> next = along_tangent(problem(), origin, tuning::slope_step);
    const std::vector<T> then = problem().events(next.state, next.load);
    for (std::size_t i = 0; i < now.size(); ++i) {
      const double fall = to_double(T(now[i] - then[i])) / tuning::slope_step;
      if (fall > 0 && now[i] > 0) way = std::min(way, tuning::overshoot * to_double(now[i]) / fall);
    }
    return std::max(way, tuning::shortest_telling_step(along.metric().noise()));
  }

  /// The motion at which the forces would reach their own scale, if the path stayed straight.
  [[nodiscard]] double linear_range() const {
    const Units& units = corrector_->units();
    const Sizes rate = sizes_of(units, here_.tangent);
    if (rate.motion * units.force >= rate.force) return 1;
    return std::max(rate.motion * units.force / rate.force, tuning::least_linear_range);
  }

  /// A stiff structure may leave that range much sooner. Its first step finds out where.
  void shrink_linear_range(std::optional<Parameter<T>>& along, double factor, double& length) {
    const double share = along->metric().travel(along->origin().tangent) / largest_motion_;
    if (share < tuning::telling_motion || length > tuning::short_first_step ||
        largest_motion_ < std::sqrt(epsilon<T>())) {
      return;
    }
    largest_motion_ *= factor;
    along = measure(std::move(*along).origin());
    length *= along->speed();
  }

  /// Along the tangent, or very far if that load does not lie ahead.
  static double way_to_load(const Parameter<T>& along, const StepWish<T>& wish) {
    const PathPoint<T>& origin = along.origin();
    const bool is_ahead = wish.load && (*wish.load - origin.load) * origin.load_slope > 0;
    return is_ahead ? to_double(T((*wish.load - origin.load) / origin.load_slope))
                    : std::numeric_limits<double>::max();
  }

  /// Fits the mesh to a step of the given length.
  Status remesh(std::optional<Parameter<T>>& along, double length) {
    const PathPoint<T>& origin = along->origin();
    PathPoint<T> start{.state = origin.state, .load = origin.load, .neutral = origin.neutral};
    Status status = Status::ok;
    if (!corrector_->is_at(origin)) status = corrector_->linearise(start, {tuning::any_accuracy});
    Increment<T> change = origin.tangent;
    scale(change, static_cast<T>(length));
    if (status == Status::ok) status = problem().adapt(start.state, start.load, change);
    if (status != Status::ok || start.state.layout == origin.state.layout) return status;

    if (status = corrector_->find_tangent(start); status != Status::ok) return status;
    if (origin.load_slope < 0) start.reverse();
    corrector_->assess(start, tuning::quick_search);
    start.unstable = origin.unstable;
    along = measure(std::move(start));
    higher_terms_.clear();
    return Status::ok;
  }

  /// Extends the last step's cubic if that is of use, and else the tangent.
  [[nodiscard]] PathPoint<T> predict(const Parameter<T>& along, double length) const {
    const PathPoint<T>& origin = along.origin();
    // Nothing corrects a guess along a neutral mode, so the errors of a cubic would pile up there.
    const bool has_cubic = !higher_terms_.empty() && !origin.neutral;
    const double widths = has_cubic ? length / (last_width_ * along.speed()) : 0;
    PathPoint<T> guess = along_tangent(problem(), origin, length);
    if (!has_cubic || widths > tuning::farthest_extrapolation) return guess;
    auto power = static_cast<T>(widths);
    for (const Term& term : higher_terms_) {
      power *= static_cast<T>(widths);
      problem().plus(guess.state, power, term.state);
      guess.load += power * term.load;
    }
    guess.at = to_double(along.of(guess));
    if (std::abs(guess.at - length) < tuning::predictor_drift * length) return guess;
    return along_tangent(problem(), origin, length);
  }

  /// The rule of step control: the next length is this one times a safety factor over the largest
  /// error ratio.
  Verdict judge(const Parameter<T>& along, PathPoint<T>& next, const Correction& done,
                const StepWish<T>& wish) {
    const auto refuse = [](double ratio) {
      return Verdict{false, std::max(tuning::safety / ratio, tuning::most_shrinking)};
    };
    if (done.failed() || !(next.at > 0)) return refuse(tuning::failed_ratio);
    const PathPoint<T>& origin = along.origin();
    const Metric& metric = along.metric();
    const StepError error = step_error<T>({problem(), origin, next}, metric);
    if (!is_finite(error.ratio)) return refuse(tuning::failed_ratio);
    // A corrector that has wandered gets less benefit of the doubt.
    const int usual = tuning::usual_iterations<T> + metric.units().hidden_iterations;
    const double slowness = done.iterations > usual ? tuning::slow_ratio : 1;
    const bool is_rough = error.ratio * slowness > 1;
    if (is_rough && !passes_kink(origin, next, metric)) return refuse(error.ratio * slowness);
    corrector_->assess(next, tuning::search_after(next.at));
    if (is_rough) return {true, tuning::most_growth, true};
    if (may_have_jumped(origin, next, done, metric) || may_hide_a_pair(origin, next, metric)) {
      return refuse(tuning::doubtful_ratio);
    }

    // These shorten the next step, but are no reason to retake this one.
    largest_load_ = std::max(largest_load_, magnitude(next.load));
    const double plotted_load =
        tuning::plot_load_bend * largest_load_ + tuning::plot_slope_bend * error.load_slope;
    const double coarseness = wish.density * std::max(error.bend / tuning::plot_bend,
                                                      std::sqrt(error.load_bend / plotted_load));
    return {true, 1 / std::max({1 / tuning::most_growth, error.ratio / tuning::safety, coarseness,
                                slowness > 1 ? slowness : 0})};
  }

  [[nodiscard]] bool passes_kink(const PathPoint<T>& from, const PathPoint<T>& to,
                                 const Metric& metric) const {
    return metric.units().may_kink && !turns_between(from, to) &&
           is_kink_wide(metric, metric.norm(problem().minus(to.state, from.state)));
  }

  /// A material may be stiffer one way than the other, so that the tangent at rest is not the
  /// path's. The first step is then straight along the tangent at its end instead.
  [[nodiscard]] bool starts_at_kink(const Parameter<T>& along, const PathPoint<T>& to) const {
    const Metric& metric = along.metric();
    if (!is_first_ || !metric.units().may_kink || !(to.at > 0) ||
        has_critical_point_between(along.origin(), to))
      return false;
    const Hermite<T> step(problem(), along.origin(), to);
    const Increment<T> off_last = step.blend(T(1), T(0), static_cast<T>(-step.width()));
    return metric.norm(off_last) < tuning::straight_past_kink * metric.norm(step.defect());
  }

  static bool is_kink_wide(const Metric& metric, double length) {
    return metric.units().may_kink && length < tuning::kink_width(metric.tolerance());
  }

  void look_ahead(const PathPoint<T>& from, const PathPoint<T>& to, const Metric& metric) {
    // An eigenvalue that heads for zero is not to be passed by much: it might cross and come back.
    const double fall = from.eigenvalue / to.eigenvalue - 1;
    if (fall > 0 && metric.units().conservative) {
      const double shortest =
          std::max(tuning::most_braking * length_, tuning::shortest_telling_step(metric.noise()));
      length_ = std::min(length_, std::max(tuning::overshoot * to.at / fall, shortest));
    }
    // Before a hairpin, the state's change per unit of load falls linearly to zero.
    const double speeding = to_double(T(to.load_slope / from.load_slope)) - 1;
    if (speeding > 0 && is_as_stiff(from, to))
      hairpin_ = magnitude(T(to.load - from.load)) / speeding;
  }

  static bool is_as_stiff(const PathPoint<T>& a, const PathPoint<T>& b) {
    return std::abs(b.eigenvalue - a.eigenvalue) < tuning::same_stiffness * std::abs(a.eigenvalue);
  }

  /// Where a taut member passes through slack, its force turns round in a hairpin that may be too
  /// tight to follow. Nothing is singular there, and against the load it is a mere parabola. So one
  /// step by load goes as far past it as it lay ahead, and stands if it is smooth and as stiff.
  CURVEBEAM_DETAIL_COLD bool leap_hairpin(const Parameter<T>& along, const StepWish<T>& wish,
                                          std::optional<Stride<T>>& stride) {
    const PathPoint<T>& origin = along.origin();
    const Metric& metric = along.metric();
    const double load_change = std::min(2 * std::exchange(hairpin_, 0), wish.most_load);
    if (load_change == 0) return false;
    const double way = way_to_load(along, wish);
    const double length = std::min(load_change / magnitude(origin.load_slope), way);
    if (length > tuning::longest_leap ||
        length * metric.travel(origin.tangent) > tuning::leap_motion * metric.motion()) {
      return false;
    }
    Parameter<T> by_load = along.by_load();
    PathPoint<T> next = along_tangent(problem(), origin, length);
    const auto constraint = Constraint<T>::load(length == way ? *wish.load : next.load);
    if (corrector_->correct(next, by_load, constraint, 0, Finish::state).failed()) return false;
    corrector_->assess(next, tuning::quick_search);
    const double covered = next.at * std::max(1.0, metric.norm(next.tangent));
    if (next.negative_pivots != origin.negative_pivots || !is_as_stiff(origin, next) ||
        covered > 1 ||
        metric.norm(Hermite<T>(problem(), origin, next).defect()) > tuning::most_defect * covered) {
      return false;
    }
    length_ = tuning::after_leap * covered;
    accept(std::move(by_load), std::move(next), stride);
    return true;
  }

  void accept(Parameter<T> along, PathPoint<T> next, std::optional<Stride<T>>& stride) {
    is_first_ = false;
    ++steps_since_out_of_range_;
    stride = {std::move(along), std::move(next)};
  }

  Corrector<T>* corrector_;
  double largest_motion_;
  bool is_first_;
  PathPoint<T> here_;
  double length_ = 0;
  List<Term> higher_terms_;  ///< the square and the cube, or none
  double last_width_ = 0;
  double hairpin_ = 0;  ///< the change of load to one that seems to lie ahead
  double largest_load_ = 0;
  int missed_landings_ = 0;
  int kink_refinements_ = 0;  ///< of the mesh, which is kept until steps are long again
  int steps_since_out_of_range_ = tuning::range_memory;
};

}  // namespace curvebeam::detail
