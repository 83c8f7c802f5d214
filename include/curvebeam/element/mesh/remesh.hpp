#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/mesh/first_mesh.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/element/span/span_set.hpp>
#include <curvebeam/element/span/step_preparation.hpp>
#include <utility>
#include <vector>

// Where to cut a loaded member. A span is *tame* while Ω = √(∫ds/EI · ∫|F| ds) < π: it can then
// neither buckle between its ends nor grow an error by more than e^π. In space, EI is the least of
// the three stiffnesses to bending and twist, and a moment M adds M² over the next to |F|.

namespace curvebeam::detail {

inline constexpr double tame_omega = 3.14;
/// Where EI varies, only Lyapunov's bound Ω < 2 rules out buckling.
inline constexpr double varying_demand = 2.5;

/// What a part of a member asks of the spans, all of it additive along the member.
struct Demand {
  double flexibility = 0;
  double load = 0;  ///< ∫|F| ds
  double turn = 0;
  double length = 0;

  [[nodiscard]] double omega() const { return std::sqrt(flexibility * load); }
  [[nodiscard]] Demand plus(const Demand& other, double share = 1) const {
    return {flexibility + share * other.flexibility, load + share * other.load,
            turn + share * other.turn, length + share * other.length};
  }

  /// In new spans, which have room for the force to grow by 2.5 before they stop being tame.
  [[nodiscard]] double spans() const { return std::max(omega() / 2, turn / 1.6); }
};

/// `extra_force` and `extra_turn` are what is expected on top of the report.
template <Scalar T, Geometry G>
Demand demand_of(const Bar<T, G>& bar, const StepReport& step, double extra_force = 0,
                 double extra_turn = 0) {
  return {step.flexibility * (bar.varies ? varying_demand : 1),
          (step.force + extra_force) * step.stretch * step.length, step.turn + extra_turn,
          step.length};
}

/// How many steps would bring the error of one safely under the tolerance.
template <Scalar T, Geometry G>
double steps_needed(const Bar<T, G>& bar, double error) {
  return std::pow(30 * error / bar.resolution.tolerance, 1.0 / (2 * bar.stages - 1));
}

/// Plans a run of one beam afresh from its present steps. A position counts those steps: 2.5 is the
/// middle of the third.
template <Scalar T>
class Replanner {
 public:
  void add(const Step<T>& step, const Demand& demand, double steps) {
    steps_.push_back(step);
    demands_.push_back(demand);
    needed_.push_back(needed_.back() + steps);
  }

  /// The positions at which spans start, then the run's end. The whole beam is to have at least
  /// `beam_spans`.
  [[nodiscard]] std::vector<double> span_ends(std::size_t beam_spans, double beam_length) const {
    double length = 0;
    for (const Demand& demand : demands_) length += demand.length;
    const double longest =
        length / static_cast<double>(spans_for_share(beam_spans, length / beam_length));
    // Filling each span to the brim leaves a scrap, so a second pass spreads the slack.
    std::vector<double> ends;
    const double count = fill(longest, 1, ends);
    if (fill(longest, count / std::ceil(count - 1e-6), ends) <
            static_cast<double>(ends.size()) - 0.8 &&
        ends.size() > 1) {
      ends.pop_back();
    }
    ends.push_back(static_cast<double>(steps_.size()));
    return ends;
  }

  [[nodiscard]] Place<T> place(double position) const {
    const auto step = static_cast<std::size_t>(position);
    return within(steps_[step], static_cast<T>(position - std::floor(position)));
  }

  /// Adds steps of equal need between two positions.
  void add_steps(Mesh<T>& mesh, double from, double to) const {
    while (from < to) {
      auto last = static_cast<std::size_t>(from);
      while (static_cast<double>(last + 1) < to &&
             steps_[last + 1].from.stretch == steps_[last].from.stretch) {
        ++last;
      }
      const double end = std::min(to, static_cast<double>(last + 1));
      const double need = need_up_to(end) - need_up_to(from);
      const int count = std::max(1, static_cast<int>(std::ceil(need - 1e-6)));
      Place<T> start = place(from);
      for (int i = 1; i < count; ++i) {
        const Place<T> next = place(position_of(need_up_to(from) + need * i / count));
        mesh.add_step({std::exchange(start, next), next});
      }
      mesh.add_step({start, end < static_cast<double>(last + 1) ? place(end) : steps_[last].to});
      from = end;
    }
  }

 private:
  /// Cuts wherever a span is `full`. Returns the number of spans, with the last as a fraction.
  double fill(double longest, double full, std::vector<double>& starts) const {
    const auto fullness = [&](const Demand& d) {
      return std::max(d.spans(), d.length / longest) / full;
    };
    starts.assign(1, 0);
    Demand open;
    for (std::size_t i = 0; i < demands_.size(); ++i) {
      double used = 0;
      while (fullness(open.plus(demands_[i], 1 - used)) > 1 + 1e-6 &&
             starts.size() <= limits::spans) {
        used += room(open, demands_[i], full, longest);
        starts.push_back(static_cast<double>(i) + used);
        open = {};
      }
      open = open.plus(demands_[i], 1 - used);
    }
    return static_cast<double>(starts.size() - 1) + fullness(open);
  }

  /// The share of `step` that fills the open span. Ω² is a quadratic in it.
  static double room(const Demand& open, const Demand& step, double full, double longest) {
    const double a = step.flexibility * step.load;
    const double b = open.flexibility * step.load + open.load * step.flexibility;
    const double c = std::max(0.0, 4 * full * full - open.flexibility * open.load);
    double share = (full * longest - open.length) / step.length;
    if (step.turn > 0) share = std::min(share, (1.6 * full - open.turn) / step.turn);
    if (a + b > 0) share = std::min(share, c > 0 ? 2 * c / (b + std::sqrt(b * b + 4 * a * c)) : 0);
    return std::max(share, 0.0);
  }

  [[nodiscard]] double need_up_to(double position) const {
    const std::size_t i = std::min(static_cast<std::size_t>(position), steps_.size() - 1);
    return needed_[i] + (position - static_cast<double>(i)) * (needed_[i + 1] - needed_[i]);
  }

  [[nodiscard]] double position_of(double need) const {
    const auto after = std::upper_bound(needed_.begin(), needed_.end() - 1, need);
    return static_cast<double>(after - 1 - needed_.begin()) +
           (need - after[-1]) / (*after - after[-1]);
  }

  List<Step<T>> steps_;
  List<Demand> demands_;
  std::vector<double> needed_{0};  ///< steps needed up to the start of each present one
};

}  // namespace curvebeam::detail
