#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/march/equations.hpp>
#include <curvebeam/element/march/lanes.hpp>
#include <curvebeam/element/march/warm_start.hpp>
#include <limits>
#include <utility>
#include <vector>

// One step of the `Adaptive` scheme: Gragg's midpoint rule with 2, 4, … 2k substeps, extrapolated
// to a substep of zero. The rule's error is a series in even powers, so the result has order 2k.

namespace curvebeam::detail {

template <Scalar T>
inline constexpr int most_stages = std::numeric_limits<Real<T>>::digits10 / 2 + 1;

/// The k that costs least for a tolerance.
template <Scalar T>
int stages_for(double tolerance) {
  return std::clamp(static_cast<int>(1.4 - 0.55 * std::log10(tolerance)), 3, most_stages<T>);
}

template <Scalar T>
struct ExtrapolationRule {
  struct Stage {
    T substep;
    T weight;
    T error_weight;           ///< less the weight in the rule of order 2k − 2
    List<std::size_t> nodes;  ///< at 0, 1, … substeps, up to the end
  };

  List<Stage> stages;
  std::vector<T> nodes;  ///< the distinct fractions of a step that the stages use; 0 and 1 first

  explicit ExtrapolationRule(int count) : nodes{T(0), T(1)} {
    List<int> numerators{0, 1};
    List<int> denominators{1, 1};
    for (int j = 1; j <= count; ++j) {
      T weight(1);
      for (int i = 1; i <= count; ++i) {
        if (i != j) weight *= T(j * j) / T(j * j - i * i);
      }
      Stage stage{T(1 / T(2 * j)), weight, T(weight / T(j * j)), {}};
      for (int m = 0; m <= 2 * j; ++m) {
        std::size_t node = 0;
        while (node < nodes.size() && numerators[node] * 2 * j != m * denominators[node]) ++node;
        if (node == nodes.size()) {
          nodes.push_back(T(m) / T(2 * j));
          numerators.push_back(m);
          denominators.push_back(2 * j);
        }
        stage.nodes.push_back(node);
      }
      stages.push_back(std::move(stage));
    }
  }

  static const ExtrapolationRule& with(int count) {
    static const auto rules = [] {
      List<ExtrapolationRule> all;
      for (int k = 1; k <= most_stages<T>; ++k) all.push_back(ExtrapolationRule(k));
      return all;
    }();
    return rules[static_cast<std::size_t>(count - 1)];
  }
};

template <class S, class Section>
struct NodeSection {
  S speed;  ///< arc length per unit of the step's own parameter
  Section section;
};

/// The data of a step at the rule's nodes. What is the same at all of them has a stride of zero.
template <class S, class Section, class Axes = Vec<S>, Geometry G = Plane>
struct StepNodes {
  const Axes* tangents;
  const NodeSection<S, Section>* sections;
  std::size_t section_stride;
  const Ramp<S, G>* loads;
  std::size_t load_stride;
};

/// Returns the state at the step's end and an estimate of its error. `origin` is the unloaded
/// position of the step's start. The rule is blind to a kink near either end, so for equations
/// with `Kinks` the estimate takes in what Gragg's smoothing step would change.
template <bool Kinks = false, class T, class S, class Section, class Axes, Geometry G, class Rest,
          class From, class State>
std::array<State, 2> extrapolated_step(const ExtrapolationRule<T>& rule,
                                       const StepNodes<S, Section, Axes, G>& step,
                                       const Rest& origin, const From& start, const State& z) {
  using U = typename State::Number;
  struct Point {
    Rest rest;  // Marched too, so that its error is a series of the same kind.
    State state;
  };
  std::array<LastAnswer<S>, Iterates<Section> ? most_stages<T> : 1> answers;  // of each stage
  const auto rates_at = [&](std::size_t stage, std::size_t node, const Point& point) {
    return rates(point.rest, step.tangents[node],
                 warm(step.sections[node * step.section_stride].section,
                      answers[Iterates<Section> ? stage : 0]),
                 step.loads + node * step.load_stride, start, point.state);
  };
  const auto advance = [&](const Point& from, Point& to, std::size_t node, const S& substep,
                           const State& rate) {
    const S h = substep * step.sections[node * step.section_stride].speed;
    to.rest = moved_along(from.rest, h, step.tangents[node]);
    for_each_number([&](U& next, const U& now, const U& slope) { next = now + lift<U>(h) * slope; },
                    to.state, from.state, rate);
  };

  // In each stage, two points leap over one another, each with the slope at the other. The stages
  // take turns, so that the processor always has work that waits for nothing.
  const Point first{origin, z};
  const State first_rate = rates_at(0, 0, first);
  std::fill(answers.begin() + 1, answers.end(), answers[0]);
  const std::size_t count = rule.stages.size();
  std::array<std::array<Point, 2>, most_stages<T>> points;
  for (std::size_t j = 0; j < count; ++j) {
    advance(first, points[j][1], 0, S(rule.stages[j].substep), first_rate);
  }
  for (std::size_t m = 1; m < 2 * count; ++m) {
    for (std::size_t j = m / 2; j < count; ++j) {
      const auto& stage = rule.stages[j];
      Point& leaper = points[j][1 - m % 2];
      advance(m == 1 ? first : leaper, leaper, stage.nodes[m], S(T(2 * stage.substep)),
              rates_at(j, stage.nodes[m], points[j][m % 2]));
    }
  }

  std::array<State, 2> result{z, z};
  for_each_number([](U& number) { number = lift<U>(constant<S>(0)); }, result[1]);
  for (std::size_t j = 0; j < count; ++j) {
    const auto& stage = rule.stages[j];
    const U weight = lift<U>(S(stage.weight));
    const U error_weight = lift<U>(S(stage.error_weight));
    for_each_number(
        [&](U& sum, U& error, const U& end, const U& begin) {
          const U gain = end - begin;
          sum += weight * gain;
          error += error_weight * gain;
        },
        result[0], result[1], points[j][0].state, z);
    if constexpr (Kinks) {
      Point& other = points[j][1];
      advance(other, other, 1, S(stage.substep), rates_at(j, 1, points[j][0]));
      for_each_number([&](U& error, const U& a, const U& b) { error += weight * (a - b); },
                      result[1], other.state, points[j][0].state);
    }
  }
  return result;
}

/// The squared error of u, v, θ and of their derivatives by the start forces, each relative to
/// what is natural for a span of the given length and flexibility ∫ds/EI, or to itself if larger.
/// Where the section has gone soft, what is natural for a derivative follows from the diagonal.
template <class S, std::size_t Entries, std::size_t Columns>
S squared_error(const std::array<Carried<S, Entries, Columns>, 2>& stepped, const S& per_length,
                const S& per_flexibility) {
  const auto& z = stepped[0];
  const auto& error = stepped[1];
  const S one = constant<S>(1);
  const std::array<S, 3> units{per_length, per_length, one};
  S sum = constant<S>(0);
  const auto add = [&](const S& miss, const S& size, const S& natural) {
    sum += miss * miss / (natural + size * size);
  };
  std::array<S, 3> softness;
  unrolled<3>([&](auto e) {
    using std::abs;
    const S diagonal = abs(S(z.column[e][e] * units[e] * (units[e] * per_flexibility)));
    softness[e] = select(diagonal > one, diagonal, one);
  });
  unrolled<3>([&](auto e) {
    add(error.value[e] * units[e], z.value[e] * units[e], one);
    unrolled<3>([&](auto c) {
      const S unit = units[e] * (units[c] * per_flexibility);
      add(error.column[c][e] * unit, z.column[c][e] * unit, softness[e] * softness[c]);
    });
  });
  return sum;
}

}  // namespace curvebeam::detail
