#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <span>
#include <support/random_run.hpp>
#include <support/random_statics.hpp>
#include <vector>

// The strain energy must be the work done along the path.

namespace support {

/// A point of the curve y(x), which is parametrised by its chords so that it may turn vertical.
struct CurvePoint {
  double along;
  double x;
  double y;
};

/// ∫ y dx between two values of the parameter, on the polynomial through up to four points.
inline double area_under(std::span<const CurvePoint> points, double from, double to) {
  double area = 0;
  for (const auto& [place, share] : gauss_rule) {
    const double along = from + place * (to - from);
    double y = 0;
    double x_rate = 0;
    for (const CurvePoint& point : points) {
      double weight = 1;
      double rate = 0;
      for (const CurvePoint& other : points) {
        if (&other == &point) continue;
        rate = (rate * (along - other.along) + weight) / (point.along - other.along);
        weight *= (along - other.along) / (point.along - other.along);
      }
      y += weight * point.y;
      x_rate += rate * (point.x - points[0].x);
    }
    area += y * x_rate * (to - from) * share;
  }
  return area;
}

struct Estimate {
  double value = 0;
  double doubt = 0;
};

/// The area from point `i` of a smooth curve to the next, by a cubic where there are points enough.
/// The doubt is the most that it changes when an outer point is left out.
inline Estimate area_of_step(std::span<const CurvePoint> curve, std::size_t i) {
  const std::size_t count = std::min<std::size_t>(4, curve.size());
  const std::size_t first = std::min(std::max<std::size_t>(i, 1) - 1, curve.size() - count);
  const auto area = [&](std::size_t from, std::size_t size) {
    return area_under(curve.subspan(from, size), curve[i].along, curve[i + 1].along);
  };
  Estimate step{area(first, count)};
  if (count == 2) step.doubt = std::abs((curve[1].x - curve[0].x) * (curve[1].y - curve[0].y)) / 2;
  if (first < i) step.doubt = std::abs(step.value - area(first + 1, count - 1));
  if (first + count > i + 2)
    step.doubt = std::max(step.doubt, std::abs(step.value - area(first, count - 1)));
  return step;
}

/// ∫ conjugate dλ over each step. The path has a kink wherever it changes branch.
inline std::vector<Estimate> integrate_steps(const std::vector<cb::State<>>& states,
                                             const std::vector<double>& conjugates) {
  const auto [low, high] = std::ranges::minmax(conjugates);
  std::vector<CurvePoint> curve{{0, states[0].load_factor(), conjugates[0]}};
  for (std::size_t i = 1; i < states.size(); ++i) {
    const CurvePoint last = curve.back();
    const double chord =
        std::hypot((states[i].load_factor() - last.x) / states.back().load_factor(),
                   (conjugates[i] - last.y) / (high - low));
    curve.push_back({last.along + chord, states[i].load_factor(), conjugates[i]});
  }
  // A polynomial through two points that nearly coincide would magnify their rounding.
  constexpr double shortest = 1e-6;
  const auto is_short = [&](std::size_t i) {
    return curve[i + 1].along - curve[i].along < shortest;
  };
  const auto is_kink = [&](std::size_t i) {
    // The first step may be the one in which a slack structure settles.
    return i == 1 || changes_branch(states[i], states[i + 1]) || is_short(i - 1) || is_short(i);
  };
  std::vector<Estimate> steps;
  for (std::size_t first = 0, last = 1; last < curve.size(); ++last) {
    if (last + 1 < curve.size() && !is_kink(last)) continue;
    const auto smooth = std::span(curve).subspan(first, last - first + 1);
    for (std::size_t i = 0; i + 1 < smooth.size(); ++i) steps.push_back(area_of_step(smooth, i));
    first = last;
  }
  return steps;
}

/// The cheapest sums that are as good as the finest, since every state of a path needs them.
inline Statics coarse_statics(const BuiltFrame& built, const cb::State<>& sample) {
  constexpr double allowed = 1e-6;
  Statics finest(built, sample);
  const double exact = finest.conjugate(sample, false);
  for (const std::size_t stride : {32, 12, 4}) {
    Statics coarse(built, sample, stride);
    if (std::abs(coarse.conjugate(sample, false) - exact) <= allowed * std::abs(exact))
      return coarse;
  }
  return finest;
}

/// The work is λ times the loads' travel, less ∫ conjugate dλ. The most doubtful step is halved
/// until the integral is sharp and agrees, so a coarse path is never what is blamed.
inline void check_work(const BuiltFrame& built, const Statics& statics,
                       std::vector<cb::State<>> states, double energy) {
  constexpr double most_doubt = 1e-4;
  constexpr double error_of_sums = 1e-5;
  constexpr int most_halvings = 100;

  std::vector<double> conjugates;
  conjugates.reserve(states.size());
  for (const cb::State<>& state : states) conjugates.push_back(statics.conjugate(state, false));
  const double prestress = answer_of(built, states[0]).energy;
  const double outer =
      prestress + states.back().load_factor() * statics.conjugate(states.back(), true);
  for (int halvings = 0;; ++halvings) {
    const std::vector<Estimate> steps = integrate_steps(states, conjugates);
    Estimate integral;
    for (const Estimate& step : steps)
      integral = {integral.value + step.value, integral.doubt + step.doubt};
    const double work = outer - integral.value;
    const double size = energy + std::abs(integral.value);
    const bool agrees = std::abs(work - energy) <= integral.doubt + error_of_sums * size;
    if (agrees && integral.doubt <= most_doubt * size) return;
    if (halvings == most_halvings) {
      require(agrees, "the energy differs from the work by", energy / work - 1);
      require(false, "the integral of the work stays in doubt by", integral.doubt / size,
              Verdict::auxiliary_error);
    }
    const auto i = std::ranges::max_element(steps, {}, &Estimate::doubt) - steps.begin();
    const double middle = (states[i].load_factor() + states[i + 1].load_factor()) / 2;
    const cb::State<> state = state_between(built, states[i], states[i + 1], middle);
    require(!is_unstable(state), "a state between those of a trace is unstable, at", middle);
    conjugates.insert(conjugates.begin() + i + 1, statics.conjugate(state, false));
    states.insert(states.begin() + i + 1, state);
  }
}

/// Coarse sums may suit the last state alone, so only the finest can convict.
inline void check_work(const BuiltFrame& built, const std::vector<cb::State<>>& states,
                       double energy) {
  try {
    check_work(built, coarse_statics(built, states.back()), states, energy);
  } catch (const Complaint&) {
    check_work(built, Statics(built, states.back()), states, energy);
  }
}

}  // namespace support
