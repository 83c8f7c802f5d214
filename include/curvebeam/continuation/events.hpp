#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/continuation/corrector.hpp>
#include <curvebeam/continuation/locator.hpp>
#include <optional>
#include <utility>
#include <vector>

// The events at which the tangent is regular: a goal is reached, or the problem's active set
// switches.

namespace curvebeam::detail {

/// A value that the load or a displacement is to take.
template <Scalar T>
class GoalTest final : public EventTest<T> {
 public:
  /// It looks only past the step's parameter `after`.
  GoalTest(const Problem<T>& problem, const Constraint<T>& goal, double after)
      : problem_(&problem), goal_(goal), after_(after) {}

  /// The first x, up to `high`, at which the interpolant reaches the goal.
  [[nodiscard]] std::optional<T> passage(const Hermite<T>& span, double high = 1) const {
    const T last_value = goal_.reading(*problem_, span.to);
    const Cubic<T> curve =
        span.cubic(goal_.reading(*problem_, span.from), last_value,
                   goal_.slope(*problem_, span.from), goal_.slope(*problem_, span.to));
    const auto miss = [&](double x) {
      return real_part<T>((x == 1 ? last_value : curve(static_cast<T>(x))) - goal_.value);
    };
    double low = std::max(0.0, (after_ - span.from.at) / span.width());
    if (low >= high) return std::nullopt;
    for (const double end : curve.monotonic_parts(low, high)) {
      const Real<T> first = miss(low);
      const Real<T> last = miss(end);
      if (first != 0 && last == 0 && end == 1 && !is_autodiff<T>) return T(1);
      if (first != 0 && (last == 0 || (first < 0) != (last < 0)))
        return curve.solve(goal_.value, low, end);
      low = end;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<double> estimate(const Hermite<T>& span) const override {
    const std::optional<T> x = passage(span);
    return x ? std::optional(to_double(*x)) : std::nullopt;
  }

 private:
  const Problem<T>* problem_;
  Constraint<T> goal_;
  double after_;
};

/// Corrects a guess onto a goal. Returns whether that is in the span, past the parameter `after`.
template <Scalar T>
bool lands_within(Corrector<T>& corrector, const Parameter<T>& along, const Hermite<T>& span,
                  const Constraint<T>& goal, double after, PathPoint<T>& guess) {
  const double slack = tuning::landing_slack * span.width();
  return !corrector.correct(guess, along, goal, span.width(), Finish::state).failed() &&
         guess.at > std::max(span.from.at, after) - slack && guess.at < span.to.at + slack;
}

/// Finds where a span without critical points reaches a goal. Unlike other events, a goal is a
/// constraint, so the corrector can mostly go straight to it. If the goal is absent, `found.at`
/// tells how far that was seen.
template <Scalar T>
Narrowing reach_goal(Corrector<T>& corrector, const Parameter<T>& along, const Hermite<T>& span,
                     const Constraint<T>& goal, double after, PathPoint<T>& found) {
  const GoalTest<T> test(corrector.problem(), goal, after);
  const auto lands = [&](const Hermite<T>& within) {
    found = within.point(*test.passage(within));
    return lands_within(corrector, along, within, goal, after, found) &&
           !has_critical_point_between(found, span.to);
  };
  if (goal.reading(corrector.problem(), span.to) == goal.value &&
      goal.kind == Constraint<T>::Kind::load) {
    found = span.to;
    return Narrowing::found;
  }
  if (lands(span)) return Narrowing::found;

  Bracket<T> bracket{span.from, span.to};
  const Narrowing outcome = narrow<T>(corrector, along, test, bracket);
  found.at = bracket.after.at;
  if (outcome == Narrowing::absent) return outcome;
  const Hermite<T> close(corrector.problem(), bracket.before, bracket.after);
  if (lands(close)) return Narrowing::found;
  // Next to a bifurcation, Newton's method has nothing to hold on to, and the cubic is as good.
  if (outcome == Narrowing::broken &&
      close.width() > tuning::shortest_telling_step(along.metric().noise())) {
    return outcome;
  }
  found = close.point_with_tangent(*test.passage(close));
  found.unstable = span.to.unstable;
  return Narrowing::found;
}

/// One of the problem's own test functions turns negative.
template <Scalar T>
class SwitchTest final : public EventTest<T> {
 public:
  explicit SwitchTest(const Problem<T>& problem) : problem_(&problem) {}

  [[nodiscard]] std::optional<double> estimate(const Hermite<T>& span) const override {
    const std::vector<T> first = values(span.from);
    const std::vector<T> last = values(span.to);
    std::optional<double> earliest;
    for (std::size_t i = 0; i < last.size(); ++i) {
      if (last[i] >= 0) continue;
      const double x = first[i] > 0 ? to_double(T(first[i] / (first[i] - last[i]))) : 0;
      earliest = std::min(earliest.value_or(x), x);
    }
    return earliest;
  }

  /// The first switch in a narrow bracket and any within `same` after it, and its x.
  [[nodiscard]] std::pair<List<std::size_t>, T> first(const Hermite<T>& span, double accuracy,
                                                      double same) const {
    const std::vector<T> before = values(span.from);
    const std::vector<T> after = values(span.to);
    std::pair<List<std::size_t>, T> earliest{{}, T(1)};
    auto& [events, x] = earliest;
    std::vector<T> at_x = after;
    for (std::size_t i = 0; i < after.size(); ++i) {
      if (after[i] >= 0 || at_x[i] >= 0) continue;
      events = {i};
      x = before[i] > 0
              ? find_zero<T>([&](const T& at) { return values(span.point(at))[i]; }, {0, 1},
                             {real_part(before[i]), real_part(after[i])}, accuracy)
              : T(0);
      at_x = values(span.point(x));
    }
    at_x = values(span.point(x + static_cast<T>(same)));
    for (std::size_t i = 0; i < after.size(); ++i) {
      if (i != events[0] && after[i] < 0 && at_x[i] < 0) events.push_back(i);
    }
    return earliest;
  }

  [[nodiscard]] std::vector<T> values(const PathPoint<T>& p) const {
    return problem_->events(p.state, p.load);
  }

 private:
  const Problem<T>* problem_;
};

}  // namespace curvebeam::detail
