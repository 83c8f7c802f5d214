#pragma once

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>
#include <curvebeam/continuation/corrector.hpp>
#include <curvebeam/continuation/hermite.hpp>
#include <curvebeam/continuation/step_error.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <functional>
#include <optional>
#include <utility>

// Every event is found in the same way. The equations may be singular or switch right there, so
// they are solved only a little before and after it. In that bracket the Hermite interpolant is the
// path, to the tolerance, and the event is the zero of its test function on the interpolant.

namespace curvebeam::detail {

template <Scalar T>
struct Bracket {
  PathPoint<T> before;
  PathPoint<T> after;
};

/// What the locator asks about a kind of event.
template <Scalar T>
class EventTest {
 public:
  virtual ~EventTest() = default;

  /// Roughly the x of the first such event between two points, if there is one.
  [[nodiscard]] virtual std::optional<double> estimate(const Hermite<T>& span) const = 0;

  /// How far from it the equations are to be solved, within a step of the given length.
  [[nodiscard]] virtual double clearance(const Hermite<T>& /*span*/, const Metric& metric,
                                         double step) const {
    return tuning::exact_share(metric.tolerance()) * step;
  }

  /// Whether the estimate needs the eigenvalue nearest zero.
  [[nodiscard]] virtual bool needs_eigenvalue(const Hermite<T>& /*span*/) const { return false; }
};

enum class Narrowing {
  found,
  absent,  ///< the path only came close
  broken   ///< the ends do not lie on one branch: the step has jumped where the path turns sharply
};

/// Solves the equations at x, and fails if that point is not on the interpolant's branch.
template <Scalar T>
Correction probe_at(Corrector<T>& corrector, const Parameter<T>& along, const Hermite<T>& span,
                    double x, bool needs_eigenvalue, PathPoint<T>& probe) {
  const PathPoint<T> guess = probe = span.point(static_cast<T>(x));
  Correction done =
      corrector.correct(probe, along, Constraint<T>::arclength(static_cast<T>(probe.at)),
                        span.width(), Finish::tangent);
  if (done.failed()) return done;
  const double drift = along.metric().norm(corrector.problem().minus(probe.state, guess.state));
  if (drift > tuning::probe_drift * span.width() + std::sqrt(along.metric().noise())) {
    done.status = Status::diverged;
  } else if (needs_eigenvalue) {
    corrector.assess(probe, tuning::fair_search);
  }
  return done;
}

/// Roughly how far a probe is from a singular point, as a share of the span around both.
template <Scalar T>
double singular_distance(const Hermite<T>& span, const PathPoint<T>& probe) {
  const bool turns = turns_between(span.from, span.to);
  const auto test = [&](const PathPoint<T>& p) {
    return turns ? magnitude(p.load_slope) : std::abs(p.eigenvalue);
  };
  return test(probe) / (test(span.from) + test(span.to));
}

/// Shrinks a bracket, whose ends belong to `along`, around the first event in it.
template <Scalar T>
Narrowing narrow(Corrector<T>& corrector, const Parameter<T>& along, const EventTest<T>& test,
                 Bracket<T>& bracket) {
  const Problem<T>& problem = corrector.problem();
  const Metric& metric = along.metric();
  const double step = bracket.after.at - bracket.before.at;
  for (int round = 0, stalls = 0; round < tuning::most_bisections; ++round) {
    const Hermite<T> span(problem, bracket.before, bracket.after);
    const std::optional<double> estimate = test.estimate(span);
    if (!estimate) return Narrowing::absent;

    // Aim just past the event, as seen from the nearer end, so as to cut off the larger part.
    const double width = span.width();
    const double gap = test.clearance(span, metric, step) / width;
    double x = span.from.exact ? 1 : 0;
    if (gap < tuning::narrow_enough) {
      const double near = std::min(*estimate, 1 - *estimate);
      const double aim = stalls > 1 ? 0.5 : stalls > 0 ? std::min(2 * near + gap, 0.5) : near + gap;
      x = *estimate < 0.5 ? aim : 1 - aim;
    } else if (span.from.exact && span.to.exact) {
      return Narrowing::found;
    }

    const bool is_singular = test.needs_eigenvalue(span);
    PathPoint<T> probe;
    Correction done = probe_at(corrector, along, span, x, is_singular, probe);
    // So near the event, noise decides the tangent. A probe that lands there is moved clear.
    if (is_singular && x > 0 && x < 1 &&
        (done.failed() || singular_distance(span, probe) < tuning::least_clearance * gap)) {
      x += x < 0.5 ? gap : -gap;
      done = probe_at(corrector, along, span, x, is_singular, probe);
    }
    if (done.failed()) return Narrowing::broken;

    const bool is_past = x == 0 ? has_critical_point_between(span.from, probe)
                                : test.estimate({problem, span.from, probe}).has_value();
    if (!is_past && x == 1) return Narrowing::broken;
    if (is_past && x == 0) {  // The event is within the tolerance of that end, which must do.
      bracket.before.exact = true;
      continue;
    }
    if (!is_past && is_singular && may_have_jumped(span.from, probe, done, metric))
      return Narrowing::broken;
    (is_past ? bracket.after : bracket.before) = std::move(probe);
    stalls = bracket.after.at - bracket.before.at > width / 2 ? stalls + 1 : 0;
  }
  return Narrowing::broken;
}

/// The zero, to within `accuracy`, of a test function whose values at `low` and `high` are given
/// and differ in sign. For an autodiff scalar, secants across the zero supply its derivatives.
template <Scalar T>
T find_zero(const std::function<T(const T&)>& test, const std::array<Real<T>, 2>& ends,
            const std::array<Real<T>, 2>& values, double accuracy) {
  using R = Real<T>;
  std::uintmax_t most = tuning::most_bisections;
  const auto [low, high] = boost::math::tools::toms748_solve(
      [&](const R& x) { return real_part(test(T(x))); }, ends[0], ends[1], values[0], values[1],
      [&](const R& a, const R& b) { return magnitude(R(b - a)) <= accuracy; }, most);
  T x(R((low + high) / 2));
  const auto half = static_cast<T>(tuning::secant_half_width);
  for (int pass = 0; pass < derivative_order<T>; ++pass) {
    const T behind = test(x - half);
    const T ahead = test(x + half);
    const T zero = x - half * (ahead + behind) / (ahead - behind);
    x = zero + R(real_part(x) - real_part(zero));
  }
  return x;
}

}  // namespace curvebeam::detail
