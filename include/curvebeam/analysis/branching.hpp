#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/corrector.hpp>
#include <curvebeam/analysis/path_point.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// A critical point, with what it takes to go on from it along any branch.
template <Scalar T>
struct Fork {
  PathPoint<T> point;
  PathPoint<T> before;  ///< the nearest regular points on the same branch
  PathPoint<T> after;
  std::vector<Field<T>> modes;
  bool turns = false;
  bool limit = false;
  bool load_rises = true;  ///< on the way to it
  int most_unstable = 0;   ///< on either side
};

/// The first step onto another branch. Both points are in the corrector's present planes.
template <Scalar T>
struct Departure {
  PathPoint<T> from;
  PathPoint<T> to;
};

template <Scalar T>
class Brancher {
 public:
  Brancher(Corrector<T>& corrector, const Fork<T>& fork)
      : corrector_(&corrector), fork_(&fork), was_neutral_(corrector.scales.neutral) {
    corrector.measure_at(fork.point.field);
  }

  /// Leaves along one mode, with the given sign.
  std::optional<Departure<T>> leave(std::size_t mode, int sign) {
    const auto direction = direction_of(mode, sign);
    for (int level = 1; direction && level < levels; ++level) {
      auto departure = depart(*direction, level);
      // A count outside this range means that the step has passed another critical point.
      if (departure && departure->to.unstable >= fork_->point.unstable &&
          departure->to.unstable <= fork_->most_unstable + (fork_->turns ? 1 : 0)) {
        return departure;
      }
    }
    return stay();
  }

  /// Leaves along a branch that is stable, and on which the load goes on as it went.
  std::optional<Departure<T>> leave_stably() {
    std::vector<PathPoint<T>> directions;
    for (std::size_t mode = 0; mode < std::min<std::size_t>(fork_->modes.size(), 3); ++mode) {
      for (const int sign : {1, -1}) {
        if (auto direction = direction_of(mode, sign)) directions.push_back(std::move(*direction));
      }
    }
    for (int level = 0; level < levels; ++level) {
      for (PathPoint<T> direction : directions) {
        // Where several modes become unstable together, a stable branch may need them all.
        const std::size_t tries = crowd() > 1 || level >= 3 ? 2 * crowd() + 4 : 1;
        for (std::size_t attempt = 0; attempt < tries; ++attempt) {
          auto departure = depart(direction, level);
          if (departure && (departure->to.unstable > 0 || rise_of(*departure) <= 0))
            unstable_level_ = std::min(unstable_level_, level);
          if (!departure || !carries_on(*departure, level)) break;
          if (departure->to.unstable == 0) return departure;
          if (!add_unstable_mode(*departure, direction)) break;
        }
      }
    }
    return stay();
  }

  /// Whether `leave_stably` met a branch that gives way. If not, its failure proves nothing.
  [[nodiscard]] bool has_found_an_unstable_branch() const { return unstable_level_ < levels; }

 private:
  static constexpr int levels = 12;

  /// How many modes turn unstable here or very near.
  [[nodiscard]] std::size_t crowd() const {
    const int change = std::abs(fork_->after.unstable - fork_->before.unstable);
    return std::max(fork_->modes.size(), static_cast<std::size_t>(change));
  }

  /// The direction, across the present branch, in which a mode leads.
  std::optional<PathPoint<T>> direction_of(std::size_t mode, int sign) {
    PathPoint<T> direction = fork_->point;
    if (fork_->turns && mode == 0) {
      // That mode is the present branch itself; the other one is the plain answer to more load.
      if (fork_->limit || corrector_->visit(direction)) return std::nullopt;
      sign *= fork_->load_rises ? 1 : -1;
    } else {
      direction.slope = fork_->modes[mode];
      direction.load_slope = T(0);
    }
    const Metric& metric = corrector_->metric;
    const PathPoint<T>& old = fork_->point;
    const T share = metric.dot(direction.slope, old.slope) / metric.dot(old.slope, old.slope);
    add_to(direction.slope, T(-share), old.slope);
    scale(direction.slope, T(sign));
    direction.load_slope = T(sign) * (direction.load_slope - share * old.load_slope);
    return direction;
  }

  /// A double mode may come of a continuous symmetry. That is tried first: see `Scales::neutral`.
  std::optional<Departure<T>> depart(const PathPoint<T>& direction, int level) {
    if (fork_->modes.size() == 2 && !was_neutral_ && level < 2) {
      corrector_->scales.neutral = true;
      if (auto departure = step_off(direction, level)) return departure;
    }
    corrector_->scales.neutral = was_neutral_;
    return step_off(direction, level);
  }

  std::optional<Departure<T>> stay() {
    corrector_->scales.neutral = was_neutral_;
    return std::nullopt;
  }

  /// One step, four times shorter for each level. Nothing if it lands on no branch from the fork.
  std::optional<Departure<T>> step_off(const PathPoint<T>& direction, int level) {
    origin_ = direction;
    corrector_->start_at(origin_);
    const Metric& metric = corrector_->metric;
    const Peaks rate = peaks_of(origin_.slope, metric.length);
    const double length =
        std::min(0.06 / rate.rotation, 0.1 * metric.force / rate.force) / std::pow(4.0, level);
    // Only a branch that no longer step could follow is worth looking for this close to the fork.
    const bool is_short = length < std::sqrt(corrector_->noise());
    if (is_short && (level > unstable_level_ + 1 || length < corrector_->noise()))
      return std::nullopt;
    Departure<T> step{origin_, origin_};
    add_to(step.to.field, static_cast<T>(length), origin_.slope);
    step.to.load += static_cast<T>(length) * origin_.load_slope;
    step.to.at = length;
    if (corrector_->correct(step.to, 1 + 10 * length, true)) return std::nullopt;
    corrector_->assess(step.to, 6);

    // A parabola through both points gives the new branch's tangent at the fork.
    const Leg<T> leg{step.from, step.to};
    step.from.slope = leg.blend(T(0), static_cast<T>(2 / length), T(0), T(-1));
    step.from.load_slope =
        (step.to.load - step.from.load) * static_cast<T>(2 / length) - step.to.load_slope;
    const double bend = metric.norm(leg.blend(T(0), T(0), T(-1), T(1)));
    const double speed = metric.norm(step.to.slope);
    if (!is_short && bend < 0.4 * speed && speed < 30) return step;

    // A slender strut that buckles between stiff neighbours hands them its load at once. That
    // branch bends too sharply for any step, but is a parabola that leaves the fork along the mode.
    Field<T> swerve = step.from.slope;
    add_to(swerve, T(-1), origin_.slope);
    if (!(metric.norm(swerve) < 0.03 * speed)) return std::nullopt;
    step.from = origin_;
    return step;
  }

  [[nodiscard]] double rise_of(const Departure<T>& step) const {
    return (fork_->load_rises ? 1 : -1) * to_double(T(step.to.load - step.from.load));
  }

  /// Whether the load rises all the way from the fork, as the first or second power of distance.
  [[nodiscard]] bool carries_on(const Departure<T>& step, int level) const {
    const double sign = fork_->load_rises ? 1 : -1;
    const double rise = rise_of(step);
    const double power = sign * to_double(step.to.load_slope) * step.to.at / rise;
    return rise > 3 * corrector_->tolerance() * magnitude(step.from.load) && power > 0.5 &&
           power < (level < 2 ? 2.3 : 4.3);
  }

  /// Aims `direction` at the step's end plus as much again of a mode that is unstable there.
  bool add_unstable_mode(const Departure<T>& step, PathPoint<T>& direction) {
    SoftestMode<T>& softest = corrector_->softest();
    std::vector<Field<T>> stable;
    for (softest.stir(1); softest.iterate(12, 1e-3, stable) > 0; softest.stir(1)) {
      if (stable.size() > crowd() + 2) return false;
      stable.push_back(softest.mode());
    }
    const double length = corrector_->metric.length;
    direction.slope = step.to.field;
    add_to(direction.slope, T(-1), step.from.field);
    direction.load_slope = step.to.load - step.from.load;
    const double ratio =
        peaks_of(direction.slope, length).rotation / peaks_of(softest.mode(), length).rotation;
    add_to(direction.slope, static_cast<T>(ratio), softest.mode());
    return true;
  }

  Corrector<T>* corrector_;
  const Fork<T>* fork_;
  bool was_neutral_;
  int unstable_level_ = levels;  ///< of the longest step that met such a branch
  PathPoint<T> origin_;
};

}  // namespace curvebeam::detail
