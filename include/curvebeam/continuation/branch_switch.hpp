#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/continuation/critical_points.hpp>
#include <curvebeam/continuation/follower.hpp>
#include <curvebeam/continuation/stepper.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// Takes the first step from a bifurcation onto a branch that crosses there.
template <Scalar T>
class BranchSwitch {
 public:
  CURVEBEAM_DETAIL_COLD BranchSwitch(Follower<T>& follower, const Singularity<T>& from,
                                     const StepWish<T>& wish)
      : corrector_(&follower.corrector()),
        stepper_(&follower.stepper()),
        from_(&from),
        wish_(wish) {
    // That limit was made for the present branch, along which the load stands still at a turn.
    if (from.turns) wish_.most_load = StepWish<T>{}.most_load;
    // The next fork is about that share of the load away, and a step past it could land on a stable
    // branch of its own.
    const double load = corrector_->units().load_size(from.point.load);
    if (from.next_softness < tuning::near_fork && from.modes.size() == 1 && load > 0) {
      wish_.most_load =
          std::min(wish_.most_load, std::max(from.next_softness, tuning::nearest_fork) * load);
    }
  }

  /// Along one mode, or against it.
  CURVEBEAM_DETAIL_COLD std::optional<Departure<T>> along(std::size_t mode, int sign) {
    const std::optional<Parameter<T>> direction = direction_of(mode, sign);
    if (!direction) return std::nullopt;
    // A count outside this range means that the step has passed another critical point.
    const int most =
        std::max(from_->unstable_before, from_->unstable_after) + (from_->turns ? 1 : 0);
    return first_of(
        {*direction},
        [&](const Departure<T>& step) {
          return step.to.unstable >= from_->point.unstable && step.to.unstable <= most;
        },
        [](const Departure<T>& /*step*/) { return false; });
  }

  /// Onto a stable branch on which the load goes on as it went, if the first mode leads to one. It
  /// tries the given sign of that mode first. If it `insists`, it tries the other only if that side
  /// is unstable from the start.
  CURVEBEAM_DETAIL_COLD std::optional<Departure<T>> stably(int side, bool insists) {
    List<Parameter<T>> directions;
    for (const int sign : {side, -side}) {
      if (auto direction = direction_of(0, sign)) directions.push_back(std::move(*direction));
    }
    if (directions.empty()) return std::nullopt;
    const auto suits = [&](const Departure<T>& step) {
      return step.to.unstable == 0 && carries_on(step);
    };
    // A branch on which the load rises may be stable only very near, until a second fork.
    const double quiet = tuning::quiet_distance(directions[0].metric().noise(), true);
    const auto is_hopeless = [&](const Departure<T>& step) {
      return step.to.at < quiet && !carries_on(step);
    };
    if (!insists) return first_of(directions, suits, is_hopeless);
    bool is_stable_nearby = false;
    auto step = first_of({directions.front()}, suits, [&](const Departure<T>& tried) {
      is_stable_nearby = tried.to.unstable == 0;
      return is_hopeless(tried);
    });
    return step || is_stable_nearby ? step : first_of({directions.back()}, suits, is_hopeless);
  }

  /// Whether the branch of such a step is unstable on the other side of the bifurcation.
  CURVEBEAM_DETAIL_COLD bool is_one_sided(const Departure<T>& step) {
    if (from_->turns || from_->is_corner || power_of(step) > tuning::symmetric_power) return false;
    const T side =
        overlap(corrector_->units(), step.start->along.origin().tangent, from_->modes[0]);
    const std::optional<Departure<T>> other = along(0, side > 0 ? -1 : 1);
    if (!other || other->to.unstable > 0) return other.has_value();
    // The load may dip on that side before it rises: by a²/4b, if it goes as a x + b x².
    const auto mean_slope = [&](const Departure<T>& way) {
      return magnitude(T(way.to.load - from_->point.load)) / way.to.at;
    };
    const double b = (mean_slope(step) + mean_slope(*other)) / (step.to.at + other->to.at);
    const double a = mean_slope(step) - b * step.to.at;
    return std::abs(step.to.at - other->to.at) < tuning::same_goal * step.to.at &&
           a * a > 4 * b * doubtful_share(corrector_->units().tolerance) *
                       corrector_->units().load_size(from_->point.load);
  }

 private:
  /// The direction, across the present branch, in which a mode leads.
  CURVEBEAM_DETAIL_COLD std::optional<Parameter<T>> direction_of(std::size_t mode, int sign) {
    const PathPoint<T>& old = from_->point;
    PathPoint<T> direction = old;
    if (from_->turns && mode == 0) {
      // That mode is the present branch itself; the other one is the answer to more load without
      // it.
      direction.neutral = true;
      if (from_->limit || corrector_->find_tangent(direction) != Status::ok) return std::nullopt;
      direction.neutral = old.neutral;
      direction.unstable = old.unstable;
      sign *= from_->load_rose ? 1 : -1;
    } else {
      direction.tangent = from_->modes[mode];
      direction.load_slope = T(0);
    }
    const Metric metric = stepper_->measure(old).metric();
    const T share =
        metric.dot(direction.tangent, old.tangent) / metric.dot(old.tangent, old.tangent);
    add_to(direction.tangent, T(-share), old.tangent);
    direction.load_slope -= share * old.load_slope;
    direction.scale_tangent(T(sign));
    return stepper_->measure(std::move(direction));
  }

  /// Tries ever shorter steps in each direction, until one suits or all are hopeless.
  template <class Suits, class Hopeless>
  CURVEBEAM_DETAIL_COLD std::optional<Departure<T>> first_of(List<Parameter<T>> directions,
                                                             const Suits& suits,
                                                             const Hopeless& is_hopeless) {
    const Metric metric = directions[0].metric();
    const Sizes rate = sizes_of(metric.units(), directions[0].origin().tangent);
    double length = 1 / std::max({rate.motion / tuning::branch_travel,
                                  rate.force / metric.force() / tuning::branch_force});
    length /= std::max(1.0, wish_.density);
    // Where more forks follow at once, the new branch has turns that a long step would not show.
    if (from_->bracket->after.unstable > from_->unstable_after) length *= tuning::crowded_branch;
    // Among several modes, any one leads to a branch only by chance, and a shorter step is no help.
    const double shortest =
        from_->modes.size() > 1 ? tuning::quiet_distance(metric.noise(), true) : metric.noise();
    const double telling_travel =
        std::min(tuning::neutral_travel(metric.noise()),
                 tuning::branch_travel / 2 / std::max(1.0, wish_.density));
    for (; length > shortest && !directions.empty(); length *= tuning::branch_shrinking) {
      // A double mode may come of a continuous symmetry, which a short step cannot tell.
      const bool may_be_neutral = (from_->modes.size() == 2 || from_->point.neutral) &&
                                  length * rate.motion > telling_travel;
      for (auto direction = directions.begin(); direction != directions.end();) {
        std::optional<Departure<T>> step;
        if (may_be_neutral) step = step_off(*direction, length, true);
        if (!step) step = step_off(*direction, length, false);
        if (step && suits(*step)) return step;
        direction =
            step && is_hopeless(*step) ? directions.erase(direction, direction + 1) : direction + 1;
      }
    }
    return std::nullopt;
  }

  /// Nothing if the step lands on no branch from the bifurcation.
  CURVEBEAM_DETAIL_COLD std::optional<Departure<T>> step_off(const Parameter<T>& direction,
                                                             double length, bool neutral) {
    const Problem<T>& problem = corrector_->problem();
    const Metric& metric = direction.metric();
    PathPoint<T> from = direction.origin();
    from.neutral = neutral;
    PathPoint<T> to = along_tangent(problem, from, length);
    const auto plane = Constraint<T>::arclength(static_cast<T>(length));
    if (corrector_->correct(to, direction, plane, length, Finish::tangent).failed())
      return std::nullopt;
    if (magnitude(T(to.load - from.load)) > wish_.most_load) return std::nullopt;
    for (const T& test : problem.events(to.state, to.load)) {
      if (test < 0) return std::nullopt;  // The branch has a corner before this.
    }
    corrector_->assess(to, tuning::fair_search);

    // A parabola through both points gives the new branch's tangent at the bifurcation.
    const auto per_length = static_cast<T>(2 / length);
    Increment<T> tangent = Hermite<T>(problem, from, to).blend(per_length, T(0), T(-1));
    const double speed = metric.norm(to.tangent);
    const auto distance = [&](Increment<T> other) {
      add_to(other, T(-1), tangent);
      return metric.norm(other) / speed;
    };
    if (length > std::sqrt(metric.noise()) && speed < tuning::branch_speed &&
        distance(to.tangent) * std::max(1.0, wish_.density) < tuning::branch_bend) {
      from.tangent = std::move(tangent);
      from.load_slope = (to.load - from.load) * per_length - to.load_slope;
    } else if (wish_.density * distance(to.tangent) * speed * length > tuning::longest_step(0) ||
               !(distance(from.tangent) < tuning::branch_swerve)) {
      // A slender strut that buckles between stiff neighbours hands them its load at once. That
      // branch bends too sharply for any step, but is a parabola that leaves along the mode.
      return std::nullopt;
    }
    return Departure<T>{std::move(to), std::min(length * speed, tuning::first_step),
                        typename Departure<T>::Start{direction, std::move(from)}};
  }

  /// Whether the load rises all the way from the bifurcation, as the first or second power of the
  /// distance. A higher power could hide a dip.
  [[nodiscard]] bool carries_on(const Departure<T>& step) const {
    const double rise = to_double(T(step.to.load - from_->point.load));
    return (from_->load_rose ? rise : -rise) >
               corrector_->units().noise * corrector_->units().load_size(from_->point.load) &&
           power_of(step) > tuning::least_power && power_of(step) < tuning::most_power;
  }

  [[nodiscard]] double power_of(const Departure<T>& step) const {
    return to_double(T(step.to.load_slope / (step.to.load - from_->point.load))) * step.to.at;
  }

  Corrector<T>* corrector_;
  const Stepper<T>* stepper_;
  const Singularity<T>* from_;
  StepWish<T> wish_;
};

}  // namespace curvebeam::detail
