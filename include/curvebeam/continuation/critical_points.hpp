#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/continuation/corrector.hpp>
#include <curvebeam/continuation/locator.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/core/list.hpp>
#include <memory>
#include <optional>
#include <utility>

// The events at which the tangent is singular. Their test functions are the load's slope and the
// eigenvalue nearest zero.

namespace curvebeam::detail {

/// A critical point, with what it takes to go on from it along any branch.
template <Scalar T>
struct Singularity {
  PathPoint<T> point;  ///< it counts as its more stable side
  std::shared_ptr<const Bracket<T>> bracket;
  List<Increment<T>> modes;
  bool turns = false;  ///< the load has an extreme here; its mode is the first
  bool limit = false;  ///< and no other branch crosses along that mode
  bool load_rose = true;
  int unstable_before = 0;
  int unstable_after = 0;
  bool is_abrupt = false;    ///< the forces differ widely over its bracket
  bool lacks_drift = false;  ///< its derivatives leave out that it moves along the path
  /// The stiffness of the next softest mode, beside the softest at rest, where that is known.
  double next_softness = 1;

  /// The active set switches there, or the path kinks, so that no interpolant leads across it.
  bool is_corner = false;

  /// How an imperfection that was too slight to follow bends the path. Before the point it draws
  /// the path to its side, and after it to the other.
  [[nodiscard]] Increment<T> lean(const Problem<T>& problem) const {
    const Increment<T> defect = Hermite<T>(problem, bracket->before, bracket->after).defect();
    Increment<T> sum(defect.size(), T(0));
    for (const Increment<T>& mode : modes)
      add_to(sum, T(-overlap(problem.units(), mode, defect)), mode);
    return sum;
  }

  /// As it is met from the other side.
  [[nodiscard]] Singularity reversed() const {
    Singularity other = *this;
    Bracket<T> ends{bracket->after, bracket->before};
    for (PathPoint<T>* p : {&other.point, &ends.before, &ends.after}) p->reverse();
    other.bracket = std::make_shared<const Bracket<T>>(std::move(ends));
    other.load_rose = load_rose == turns;
    std::swap(other.unstable_before, other.unstable_after);
    return other;
  }
};

template <Scalar T>
class CriticalTest final : public EventTest<T> {
 public:
  [[nodiscard]] std::optional<double> estimate(const Hermite<T>& span) const override {
    if (!has_critical_point_between(span.from, span.to)) return std::nullopt;
    if (turns_between(span.from, span.to)) return to_double(turning_point(span));
    const double first = span.from.eigenvalue;
    const double last = span.to.eigenvalue;
    return first * last < 0 ? first / (first - last) : 0.5;
  }

  /// Near enough for the cubic to be exact, far enough for noise to stay small.
  [[nodiscard]] double clearance(const Hermite<T>& span, const Metric& metric,
                                 double step) const override {
    const double exact = EventTest<T>::clearance(span, metric, step);
    if (is_plain_limit(span)) return exact;
    const double quiet = tuning::quiet_distance(metric.noise(), turns_between(span.from, span.to));
    return std::max(
        {exact, std::min(quiet, tuning::widest_share * step), std::sqrt(metric.noise())});
  }

  [[nodiscard]] bool needs_eigenvalue(const Hermite<T>& span) const override {
    return !is_plain_limit(span);
  }

  static bool is_plain_limit(const Hermite<T>& span) {
    return turns_between(span.from, span.to) &&
           std::abs(span.to.unstable - span.from.unstable) == 1;
  }

  static T turning_point(const Hermite<T>& span) {
    return span.load().derivative().solve(T(0), 0, 1);
  }
};

/// Finds the first critical points of a step: all those in one narrow bracket.
template <Scalar T>
class CriticalPointFinder {
 public:
  CriticalPointFinder(Corrector<T>& corrector, const Parameter<T>& along)
      : corrector_(&corrector), along_(&along) {}

  /// Narrows the bracket and returns them in order, or none if it does not lie on one branch.
  List<Singularity<T>> find(const std::shared_ptr<Bracket<T>>& bracket) {
    const double step = bracket->after.at - bracket->before.at;
    if (narrow<T>(*corrector_, *along_, CriticalTest<T>{}, *bracket) != Narrowing::found) return {};
    if (!is_smooth(span_of(*bracket), step)) return {};
    if constexpr (is_autodiff<T>) carry_along(*bracket);
    const Hermite<T> span = span_of(*bracket);
    const List<Root> roots = find_roots(span);

    List<Singularity<T>> points;
    int unstable = span.from.unstable;
    bool rises = span.from.load_slope > 0;
    for (const Root& root : roots) {
      const int before = unstable;
      unstable += span.to.unstable > span.from.unstable ? root.crossings : -root.crossings;
      PathPoint<T> point = span.point_with_tangent(root.x);
      point.unstable = std::min(before, unstable);
      auto modes = modes_at(span, root, point.tangent);
      points.push_back({std::move(point), bracket, std::move(modes), root.turns,
                        root.turns && root.crossings > 0, rises, before, unstable});
      if (!root.turns && !failed_)
        points.back().next_softness = softness_beside(points.back().modes);
      rises = rises != root.turns;
    }
    return failed_ ? List<Singularity<T>>{} : points;
  }

 private:
  struct Root {
    T x;
    int crossings;  ///< how many eigenvalues change sign
    bool turns = false;
  };

  [[nodiscard]] Hermite<T> span_of(const Bracket<T>& bracket) const {
    return {corrector_->problem(), bracket.before, bracket.after};
  }

  /// An imperfection e shifts the ends of a bracket of width w apart by about e/w.
  [[nodiscard]] bool is_smooth(const Hermite<T>& span, double step) const {
    if (CriticalTest<T>::is_plain_limit(span)) return true;
    const Metric& metric = along_->metric();
    return metric.norm(span.defect()) <= tuning::bracket_defect(span.width(), step, metric.noise());
  }

  /// Makes the bracket move with its limit point as a parameter changes. In a bracket that stood
  /// still, each order of derivative would cost the cubic one order of its accuracy.
  void carry_along(Bracket<T>& bracket) {
    T drift(0);
    for (int pass = 0; pass < derivative_order<T>; ++pass) {
      const Hermite<T> span = span_of(bracket);
      if (!CriticalTest<T>::is_plain_limit(span)) return;
      const T x = CriticalTest<T>::turning_point(span);
      drift += (x - T(real_part(x))) * static_cast<T>(span.width());
      for (PathPoint<T>* end : {&bracket.before, &bracket.after}) {
        const auto plane = Constraint<T>::arclength(static_cast<T>(end->at) + drift);
        if (corrector_->correct(*end, *along_, plane, 0, Finish::tangent).failed()) failed_ = true;
      }
    }
  }

  /// Factors the tangent at x. Returns how many eigenvalues have crossed zero on the way there.
  int crossed_at(const Hermite<T>& span, const T& x) {
    PathPoint<T> p = span.point(x);
    if (corrector_->linearise(p, {along_->metric().tolerance()}) != Status::ok) failed_ = true;
    return (p.unstable - span.from.unstable) * (span.to.unstable > span.from.unstable ? 1 : -1);
  }

  /// The size of the eigenvalue nearest zero in the present factors.
  T distance_from_singular() {
    using std::abs;
    if (failed_) return T(1);
    const auto found = corrector_->softest(tuning::fair_search);
    if constexpr (is_autodiff<T>) {
      const T size = abs(found.eigenvalue);
      return size + Real<T>(found.distance - real_part(size));
    }
    return static_cast<T>(found.distance);
  }

  List<Root> find_roots(const Hermite<T>& span) {
    const int change = std::abs(span.to.unstable - span.from.unstable);
    const bool turns = turns_between(span.from, span.to);
    if (turns && change <= 1) return {{CriticalTest<T>::turning_point(span), change, true}};

    const Metric& metric = along_->metric();
    const double accuracy = tuning::root_accuracy * metric.tolerance() / span.width();
    const double same = tuning::same_point(metric.tolerance(), metric.noise()) / span.width();
    List<Root> roots;
    Real<T> low = 0;
    for (int crossed = 0; crossed < change && !failed_;) {
      // That size, with the sign that the count gives it, is continuous even among many modes.
      const auto test = [&](const T& x) {
        const bool is_past = crossed_at(span, x) > crossed;
        return is_past ? T(-distance_from_singular()) : distance_from_singular();
      };
      using std::abs;
      const T x = find_zero<T>(
          test, {low, 1}, {abs(real_part(test(T(low)))), -abs(real_part(test(T(1))))}, accuracy);
      low = real_part(x) + static_cast<Real<T>>(same);
      const int now = low < 1 ? std::clamp(crossed_at(span, T(low)), crossed + 1, change) : change;
      roots.push_back({x, now - std::exchange(crossed, now)});
    }
    if (turns && !failed_) add_turning_point(CriticalTest<T>::turning_point(span), same, roots);
    return roots;
  }

  /// The nearest crossing is the turning point's own.
  static void add_turning_point(const T& x, double same, List<Root>& roots) {
    const auto distance = [&](const Root& root) { return magnitude(T(root.x - x)); };
    const auto own =
        std::min_element(roots.begin(), roots.end(),
                         [&](const Root& a, const Root& b) { return distance(a) < distance(b); });
    if (own->crossings == 1 || distance(*own) < same) {
      *own = {x, own->crossings, true};
      return;
    }
    --own->crossings;
    roots.insert(x < own->x ? own : own + 1, {x, 1, true});
  }

  List<Increment<T>> modes_at(const Hermite<T>& span, const Root& root, Increment<T> tangent) {
    using std::sqrt;
    List<Increment<T>> known;
    if (root.turns) {
      scale(tangent, T(1 / sqrt(overlap(corrector_->units(), tangent, tangent))));
      known.push_back(std::move(tangent));
    }
    const int others = root.crossings - static_cast<int>(known.size());
    if (others <= 0) return known;
    // Right at the root, one mode of several could swamp the others.
    crossed_at(span, root.x + static_cast<T>(along_->metric().tolerance() / span.width()));
    if (failed_) return known;
    return corrector_->softest_modes(static_cast<std::size_t>(others), std::move(known));
  }

  /// In the factors that `modes_at` has left.
  double softness_beside(const List<Increment<T>>& modes) const {
    const auto next =
        SoftestMode<T>().find(corrector_->problem(), modes[0].size(), tuning::rest_search, modes);
    return next.distance / corrector_->units().stiffness;
  }

  Corrector<T>* corrector_;
  const Parameter<T>* along_;
  bool failed_ = false;
};

}  // namespace curvebeam::detail
