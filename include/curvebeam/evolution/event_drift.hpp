#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <curvebeam/evolution/step_solver.hpp>
#include <functional>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// Steps close in on an event by its value alone. With an autodiff scalar, this gives the point
/// beside it the derivatives of the event: it *drifts* along the path by a length that has
/// derivatives and no value. Such a model has no history, so its path may be walked both ways.
template <Scalar T>
class EventDrift {
 public:
  /// Changes sign at the event. The point has been accepted, and its factors are the present ones.
  using Test = std::function<T(const PathPoint<T>&)>;

  EventDrift(const StepSolver<T>& solver, const PathPoint<T>& point)
      : solver_(solver), along_(point, solver.problem(), solver.metric()) {}

  /// Of a critical point. Nothing if it is neither smooth nor a corner of the path.
  [[nodiscard]] std::optional<PathPoint<T>> after(const PathPoint<T>& before) {
    // Beside a bifurcation, the least imperfection of the cells turns the tangent off the path.
    is_by_load_ = !turns_between(before, along_.origin());
    auto smooth = to_zero([&](const PathPoint<T>& /*point*/) {
      return solver_.corrector().softest(tuning::exact_search).eigenvalue;
    });
    return smooth ? smooth : to_corner({before, solver_.problem(), along_.metric()});
  }

  /// Of a point from which no step leads on. Nothing unless a contact opens there.
  [[nodiscard]] std::optional<PathPoint<T>> at_dead_end() {
    return to_zero(
        [&](const PathPoint<T>& point) { return solver_.memory().least_force(point.state); },
        {-1, -2, -3});
  }

  /// By a parabola through three places, in brackets from the point. None is at the event, where
  /// the derivatives of a state may be singular. Nothing if the test jumps, or has no zero here.
  [[nodiscard]] std::optional<PathPoint<T>> to_zero(const Test& test,
                                                    const std::array<double, 3>& places = {-1, 1,
                                                                                           2}) {
    const double bracket = evolution_tuning::drift_bracket(solver_.accuracy()) /
                           along_.metric().peak(along_.origin().tangent);
    const Parameter<T> along = is_by_load_ ? along_.by_load() : along_;
    T drift(0);
    for (int pass = 0; pass < derivative_order<T>; ++pass) {
      std::array<T, 3> powers{T(0), T(0), T(0)};
      for (std::size_t i = 0; i < places.size(); ++i) {
        const auto point = at(along, T(drift + bracket * places[i]));
        if (!point) return std::nullopt;
        const double a = places[(i + 1) % 3];
        const double b = places[(i + 2) % 3];
        const T weight = test(*point) / ((places[i] - a) * (places[i] - b));
        powers = {T(powers[0] + a * b * weight), T(powers[1] - (a + b) * weight),
                  T(powers[2] + weight)};
      }
      const double slope = magnitude(powers[1]);
      if (!(magnitude(powers[0]) < slope / 2 &&
            magnitude(powers[2]) < evolution_tuning::smooth_bend * slope))
        return std::nullopt;
      drift += without_value(T(-bracket * powers[0] / powers[1]));
    }
    // Right at a bifurcation, Newton's method may not get past the rounding.
    for (const double aside : evolution_tuning::drift_asides) {
      if (auto point = at(along, T(drift + aside * bracket))) return point;
    }
    return std::nullopt;
  }

 private:
  static T without_value(const T& x) { return x - T(real_part(x)); }

  /// How far each of two points is from where their tangents meet, unless those are parallel.
  [[nodiscard]] std::optional<std::array<T, 2>> crossing(const PathPoint<T>& a,
                                                         const PathPoint<T>& b) const {
    const Problem<T>& problem = solver_.problem();
    const Metric& metric = along_.metric();
    const Increment<T> first = problem.outline(a.state, a.tangent);
    const Increment<T> second = problem.outline(b.state, b.tangent);
    const Increment<T> way = problem.apart(b.state, a.state);
    const T mixed = metric.dot(first, second);
    const std::array<T, 2> squares{metric.dot(first, first), metric.dot(second, second)};
    const T area = squares[0] * squares[1] - mixed * mixed;
    if (!(area > std::pow(evolution_tuning::corner_turn, 2) * squares[0] * squares[1]))
      return std::nullopt;
    const std::array<T, 2> shares{metric.dot(first, way), metric.dot(second, way)};
    return std::array{T((squares[1] * shares[0] - mixed * shares[1]) / area),
                      T((mixed * shares[0] - squares[0] * shares[1]) / area)};
  }

  [[nodiscard]] std::optional<PathPoint<T>> to_corner(const Parameter<T>& behind) {
    std::array<std::optional<PathPoint<T>>, 2> points{behind.origin(), along_.origin()};
    std::array<T, 2> drifts{T(0), T(0)};
    for (int pass = 0; pass < derivative_order<T>; ++pass) {
      const auto ways = crossing(*points[0], *points[1]);
      if (!ways) return std::nullopt;
      for (const std::size_t side : {0U, 1U}) {
        drifts[side] += without_value((*ways)[side]);
        points[side] = at(side == 0 ? behind : along_, drifts[side]);
        if (!points[side]) return std::nullopt;
      }
    }
    return points[1];
  }

  [[nodiscard]] std::optional<PathPoint<T>> at(const Parameter<T>& along, const T& length) {
    PathPoint<T> point = along_tangent(solver_.problem(), along.origin(), to_double(length));
    const double size = magnitude(length) * along.metric().peak(along.origin().tangent);
    const PathPoint<T>& from = along.origin();
    const auto plane = along.is_by_load()
                           ? Constraint<T>::load(from.load + length * from.load_slope)
                           : Constraint<T>::arclength(length);
    if (solver_.corrector().correct(point, along, plane, size, Finish::tangent).failed())
      return std::nullopt;
    solver_.accept(point);
    return point;
  }

  StepSolver<T> solver_;
  Parameter<T> along_;
  bool is_by_load_ = false;
};

}  // namespace curvebeam::detail
