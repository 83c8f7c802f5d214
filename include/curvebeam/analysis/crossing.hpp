#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/corrector.hpp>
#include <curvebeam/analysis/path_point.hpp>
#include <utility>
#include <vector>

// At a critical point the equations are singular and magnify every error. So they are solved only
// a little before and after it, and the point itself is found on the cubic between the two.

namespace curvebeam::detail {

/// A place where the tangent stiffness is singular.
template <Scalar T>
struct Singularity {
  T x;                          ///< in the bracket, from 0 to 1
  std::vector<Field<T>> modes;  ///< orthonormal
  bool turns = false;           ///< the load has an extreme here; its mode is the first
  bool limit = false;           ///< and no other branch crosses along that mode
};

/// A short bracket around the first critical points of a step.
template <Scalar T>
struct Crossing {
  PathPoint<T> before;
  PathPoint<T> after;
  /// Empty if the two do not lie on one branch: the step has jumped where the path turns sharply.
  std::vector<Singularity<T>> points;
};

template <Scalar T>
class CrossingFinder {
 public:
  explicit CrossingFinder(Corrector<T>& corrector) : corrector_(&corrector) {}

  /// `from` is the origin of the corrector's planes.
  Crossing<T> find(const PathPoint<T>& from, PathPoint<T> to) {
    step_ = to.at;
    Crossing<T> crossing{from, std::move(to), {}};
    if (narrow(crossing) && is_smooth({crossing.before, crossing.after})) {
      crossing.points = resolve({crossing.before, crossing.after});
    }
    if constexpr (is_autodiff<T>) {
      if (crossing.points.size() == 1 && crossing.points[0].limit) carry_along(crossing);
    }
    return crossing;
  }

  /// Corrects the point at x of a leg onto the path. False if it is not where one branch would be.
  bool probe(const Leg<T>& leg, double x, PathPoint<T>& found) {
    found = leg.point(static_cast<T>(x));
    Field<T> moved = found.field;
    if (corrector_->correct(found, 1 + 10 * leg.width(), true)) return false;
    add_to(moved, T(-1), found.field);
    const double allowed = 0.05 * leg.width() + std::sqrt(corrector_->noise());
    return corrector_->metric.norm(moved) <= allowed;
  }

 private:
  static bool is_plain_limit(const Leg<T>& leg) {
    return turns_between(leg.from, leg.to) && std::abs(leg.to.unstable - leg.from.unstable) == 1;
  }

  /// Near enough for the cubic to be exact, far enough for noise to stay small.
  [[nodiscard]] double clearance(const Leg<T>& leg) const {
    const double accurate = std::min(5 * std::cbrt(corrector_->tolerance()), 1.0 / 16) * step_;
    if (is_plain_limit(leg)) return accurate;
    const double noise = corrector_->noise();
    // On a buckled branch, the vanishing eigenvalue is quadratic in the distance, not linear.
    const double quiet =
        turns_between(leg.from, leg.to) ? 3 * std::cbrt(noise) : 3 * std::sqrt(noise);
    return std::max({accurate, std::min(quiet, step_ / 16), std::sqrt(noise)});
  }

  bool narrow(Crossing<T>& crossing) {
    const Leg<T> leg{crossing.before, crossing.after};
    std::array<std::pair<double, double>, 2> latest{
        {{leg.from.at, leg.from.eigenvalue}, {leg.to.at, leg.to.eigenvalue}}};
    std::array<double, 3> widths{};
    for (std::size_t round = 0; round < 200; ++round) {
      const double gap = clearance(leg) / leg.width();
      double x = leg.from.exact ? 1 : 0;
      if (gap < 0.35) {
        const bool stalls = round >= 3 && leg.width() > widths[round % 3] / 2;
        widths[round % 3] = leg.width();
        x = stalls ? 0.5 : estimate(leg, latest);
        x += x < 0.5 ? gap : -gap;
      } else if (leg.from.exact && leg.to.exact) {
        return true;
      }
      PathPoint<T> found;
      if (!probe(leg, x, found)) return false;
      if (!is_plain_limit(leg) || corrector_->scales.stiff) corrector_->assess(found, 6);
      latest = {latest[1], {found.at, found.eigenvalue}};
      const bool is_past = has_critical_point_between(leg.from, found);
      if (is_past ? x == 0 : x == 1) return false;
      if (!is_past && !is_plain_limit(leg) && corrector_->may_have_jumped(leg.from, found))
        return false;
      (is_past ? crossing.after : crossing.before) = std::move(found);
    }
    return false;
  }

  /// Makes the bracket move with its limit point as a parameter changes. In a bracket that stood
  /// still, each order of derivative would cost the cubic one order of its accuracy.
  void carry_along(Crossing<T>& crossing) {
    T drift(0);
    for (int pass = 0; pass < derivative_order<T>; ++pass) {
      Crossing<T> moved = crossing;
      const Leg<T> leg{moved.before, moved.after};
      const T& x = crossing.points[0].x;
      drift += (x - T(real_part(x))) * static_cast<T>(leg.width());
      for (PathPoint<T>* end : {&moved.before, &moved.after}) {
        const int unstable = end->unstable;
        if (corrector_->correct(*end, 1, true, nullptr, drift)) return;
        end->unstable = unstable;
      }
      if (!is_plain_limit(leg)) return;
      moved.points = resolve(leg);
      crossing = std::move(moved);
    }
  }

  static double estimate(const Leg<T>& leg,
                         const std::array<std::pair<double, double>, 2>& latest) {
    if (turns_between(leg.from, leg.to))
      return to_double(leg.load().derivative().solve(T(0), 0, 1));
    if (!(leg.from.eigenvalue * leg.to.eigenvalue < 0)) return 0.5;
    const auto& [a, b] = latest;
    const double secant = b.first - b.second * (b.first - a.first) / (b.second - a.second);
    const double x = (secant - leg.from.at) / leg.width();
    return x > 0 && x < 1 ? x : leg.from.eigenvalue / (leg.from.eigenvalue - leg.to.eigenvalue);
  }

  /// An imperfection e shifts the ends of a bracket of width w apart by about e/w.
  bool is_smooth(const Leg<T>& leg) const {
    if (is_plain_limit(leg)) return true;
    const double w = leg.width();
    const double curving = std::min(0.5 * (w / step_) * (w / step_), 0.01);
    return corrector_->metric.norm(leg.defect()) <=
           w * (1e-3 + curving) + 8 * corrector_->noise() / w;
  }

  std::vector<Singularity<T>> resolve(const Leg<T>& leg) {
    using std::sqrt;
    const int change = std::abs(leg.to.unstable - leg.from.unstable);
    std::vector<Singularity<T>> points;
    std::vector<Field<T>> known;
    if (turns_between(leg.from, leg.to)) {
      const T x = leg.load().derivative().solve(T(0), 0, 1);
      Field<T> mode = leg.point_with_tangent(x).slope;
      scale(mode, T(1 / sqrt(corrector_->softest().overlap(mode, mode))));
      known.push_back(mode);
      points.push_back({x, {std::move(mode)}, true, change > 0});
    }
    const double same = std::max(100 * corrector_->tolerance(), corrector_->noise()) / leg.width();
    while (known.size() < static_cast<std::size_t>(change)) {
      T x(0);
      if (!find_root(leg, known, x)) return {};
      known.push_back(corrector_->softest().mode());
      const auto twin = std::find_if(points.begin(), points.end(),
                                     [&](const auto& p) { return magnitude(T(p.x - x)) < same; });
      if (twin == points.end()) {
        points.push_back({x, {known.back()}});
      } else {
        twin->modes.push_back(known.back());
      }
    }
    std::sort(points.begin(), points.end(), [](const auto& a, const auto& b) { return a.x < b.x; });
    return points;
  }

  struct Sample {
    T eigenvalue;
    int unstable;
  };

  bool sample(const Leg<T>& leg, const T& x, const std::vector<Field<T>>& known, Sample& out) {
    PathPoint<T> p = leg.point(x);
    if (corrector_->linearise(p)) return false;
    SoftestMode<T>& softest = corrector_->softest();
    softest.stir(0.05);
    const double factored = softest.iterate(12, std::sqrt(corrector_->tolerance()) / 10, known);
    out.eigenvalue = softest.accurate_eigenvalue();
    out.unstable = corrector_->mended_count(factored, to_double(out.eigenvalue));
    return true;
  }

  /// The zero of one more eigenvalue. The count brackets it until it is the one nearest zero.
  bool find_root(const Leg<T>& leg, const std::vector<Field<T>>& known, T& x) {
    std::array<Real<T>, 2> ends{0, 1};
    std::array<Sample, 2> at_end{};
    corrector_->softest().stir(1);
    if (!sample(leg, T(0), known, at_end[0])) return false;
    const Field<T> first_mode = corrector_->softest().mode();
    if (!sample(leg, T(1), known, at_end[1])) return false;
    const auto straddles = [&] { return (at_end[0].eigenvalue < 0) != (at_end[1].eigenvalue < 0); };
    const bool by_sign =
        straddles() &&
        (std::abs(leg.to.unstable - leg.from.unstable) > 1 ||
         magnitude(corrector_->softest().overlap(first_mode, corrector_->softest().mode())) > 0.7);
    const double accuracy = corrector_->tolerance() / 10 / leg.width();
    // A part of the structure may be singular at the same place, and spoil the factors right there.
    const auto shyness = static_cast<T>(std::sqrt(epsilon<T>()) / leg.width());
    Real<T> slope = 0;
    T asked(1);
    Sample now = at_end[1];
    x = T(2);
    for (int pass = 0, spare = 4 * derivative_order<T>; pass < 300; ++pass) {
      const Real<T> width = ends[1] - ends[0];
      if (straddles() && (slope == 0 || width > 1e-3)) {
        slope = real_part<T>(at_end[1].eigenvalue - at_end[0].eigenvalue) / width;
      }
      const T last = std::exchange(x, slope == 0 ? T(-1) : T(asked - now.eigenvalue / slope));
      const bool settled = slope != 0 && magnitude(T(x - last)) < accuracy;
      if (settled && spare-- <= 0) return true;
      asked = x + shyness;
      if (!settled && !(straddles() && pass % 6 != 5 && x > ends[0] && x < ends[1])) {
        x = asked = T(Real<T>((ends[0] + ends[1]) / 2));
        if (width < accuracy) return true;
      }
      if (!sample(leg, asked, known, now)) return false;
      const bool is_past =
          by_sign ? (now.eigenvalue < 0) == (at_end[1].eigenvalue < 0)
                  : std::abs(now.unstable - leg.from.unstable) > static_cast<int>(known.size());
      if (asked <= ends[0] || asked >= ends[1]) continue;
      ends[is_past] = real_part(asked);
      at_end[is_past] = now;
    }
    return false;
  }

  Corrector<T>* corrector_;
  double step_ = 0;
};

}  // namespace curvebeam::detail
