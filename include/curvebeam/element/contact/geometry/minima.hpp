// Finds the local minima of a gap along a trail.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <curvebeam/element/contact/geometry/trail.hpp>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// Points of a trail, so close that no hollow deeper than `depth` fits between two.
class TrailSamples {
 public:
  /// `vertices` are the trail's ends and kinks, by their distance.
  TrailSamples(const Trail& trail, std::span<const double> vertices, double depth)
      : trail_(&trail), vertices_(vertices), firsts_{0} {
    for (const Quintic& arc : trail.arcs) {
      const double wave = size_of(arc.c[3]) + size_of(arc.c[4]) + size_of(arc.c[5]);
      const auto add = [&](double x) { samples_.push_back({x, arc.at(x)}); };
      const auto is_needed = [&](std::size_t i) {
        return i == 0 || i + 2 >= ladder.size() || wave * std::pow(ladder[i + 1], 3) > depth;
      };
      add(0);
      for (std::size_t i = 0; i < ladder.size(); ++i) {
        if (is_needed(i)) add(ladder[i]);
      }
      for (std::size_t i = ladder.size() - 1; i-- > 0;) {
        if (is_needed(i)) add(1 - ladder[i]);
      }
      add(1);
      firsts_.push_back(samples_.size());
    }
  }

  /// Calls `visit(distance, point, is_minimum)` at each minimum of a function whose slope has the
  /// sign of `slope(distance, point)`, on the arcs that are `wanted`, and at each of their
  /// vertices. Between the samples, `slope` gets a distance that is not finite.
  template <class Wanted, class Slope, class Visit>
  void for_each_minimum(const Wanted& wanted, const Slope& slope, const Visit& visit) const {
    const List<Quintic>& arcs = trail_->arcs;
    const double* vertex = vertices_.data();
    double before = 0;
    for (std::size_t a = 0; a < arcs.size(); ++a) {
      const Quintic& arc = arcs[a];
      const bool starts_run = (arc.from + arc.to) / 2 > *vertex;
      while ((arc.from + arc.to) / 2 > *vertex) ++vertex;
      if (!wanted(a)) {
        before = 0;
        continue;
      }
      for (std::size_t i = firsts_[a]; i < firsts_[a + 1]; ++i) {
        const auto& [share, point] = samples_[i];
        const double now = slope(arc.distance(share), point);
        if (share == 0 && starts_run) {
          TrailPoint corner = point;
          if (a > 0)
            corner.velocity =
                unit_along(corner.velocity) + unit_along(samples_[i - 1].point.velocity);
          visit(vertex[-1], corner, before <= 0 && now >= 0);
        } else if (before < 0 && now >= 0) {
          const double x =
              share == 0 ? 0 : refine(arc, slope, {samples_[i - 1].share, share}, {before, now});
          visit(arc.distance(x), arc.at(x), true);
        }
        before = now;
      }
      if (a + 1 == arcs.size()) visit(vertices_.back(), samples_.back().point, before < 0);
    }
  }

 private:
  struct Sample {
    double share;  ///< of its arc
    TrailPoint point;
  };

  /// Shares of an arc, from either end. Beside a touch the gap may be x (x − a)², which rises up to
  /// a/3 and falls to a. So each is less than three times the last.
  static constexpr std::array ladder{1.0 / 256, 1.0 / 90, 1.0 / 32, 1.0 / 11, 0.25, 0.5};

  /// The zero of a slope, by the Illinois method.
  template <class Slope>
  static double refine(const Quintic& arc, const Slope& slope, std::array<double, 2> x,
                       std::array<double, 2> value) {
    constexpr int most_passes = 20;
    constexpr double settled = 1e-6;  // the gap's error is of second order in this
    double guess = x[0];
    for (int pass = 0, last_side = -1; pass < most_passes; ++pass) {
      // An end of the bracket may be next to a maximum, so the first pass halves it.
      const double next = pass == 0 ? (x[0] + x[1]) / 2
                                    : (x[0] * value[1] - x[1] * value[0]) / (value[1] - value[0]);
      const double change = std::abs(next - std::exchange(guess, next));
      if (change < settled && pass > 2) break;
      const double now = slope(std::nan(""), arc.at(guess));
      const int side = now < 0 ? 0 : 1;
      if (std::exchange(last_side, side) == side) value[side == 0 ? 1 : 0] /= 2;
      x[side == 0 ? 0 : 1] = guess;
      value[side == 0 ? 0 : 1] = now;
    }
    return guess;
  }

  const Trail* trail_;
  std::span<const double> vertices_;
  List<Sample> samples_;
  List<std::size_t> firsts_;  ///< of each arc's samples, and one past the last
};

}  // namespace curvebeam::detail
