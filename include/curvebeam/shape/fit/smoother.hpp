#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/shape/fit/least_squares.hpp>
#include <curvebeam/shape/fit/parameters.hpp>
#include <curvebeam/shape/nurbs.hpp>
#include <curvebeam/shape/spline.hpp>
#include <optional>
#include <utility>
#include <vector>

// Fits splines with more and more pieces, halving those that miss their points most, and keeps the
// one that Schwarz's information criterion prefers.

namespace curvebeam::detail {

template <Scalar T>
class Smoother {
 public:
  Smoother(std::vector<Point<T>> points, std::optional<double> noise, bool closed) : noise_(noise) {
    if (points.size() > limits::steps) {
      refuse({"there are ", points.size(), " points to smooth; give at most ", limits::steps});
    }
    for (const Point<T>& point : points) {
      require_finite(point, "a point to smooth");
      rounding_ = std::max(rounding_, roundings * epsilon<T>() * size_of(point));
      extent_ = std::max(extent_, size_of(point - points[0]));
    }
    points.erase(std::unique(points.begin(), points.end()), points.end());
    if (closed && !points.empty() && points.back() != points.front()) points.push_back(points[0]);
    const std::size_t count = points.size() - (closed && !points.empty() ? 1 : 0);
    if (count < fewest_points) {
      refuse({"there are ", count, " different points to smooth, which cannot tell noise from ",
              "shape; give at least ", fewest_points, ", or use Spline"});
    }
    roughness_ = roughness(points);
    const double shortest = leg_in_deviations * noise.value_or(roughness_);
    data_ = by_chords(points, closed, std::min(shortest, longest_leg * extent_));
  }

  Nurbs<T> run() {
    Fit fit = best_fit();
    for (int pass = 1; pass < passes; ++pass) {
      data_ = by_arc_length(fit.curve, data_, fit.partition);
      fit = best_fit();
    }
    if (noise_ && fit.deviation > most_excess * std::max(*noise_, rounding_)) {
      refuse({"the best smooth curve misses the points by ", fit.deviation, ", far more than the ",
              "standard deviation of ", *noise_, "; leave that out, or cut them at any corners"});
    }
    const bool is_sparse = data_.count() < few_points * fit.partition.unknowns(data_.closed);
    if (!noise_ && fit.deviation > (is_sparse ? most_sparse_noise : most_noise) * extent_) {
      refuse({"the best smooth curve misses the points by ", fit.deviation, ", too much to take ",
              "for noise; give more points, in order along it, or their standard deviation; or ",
              "use Spline or Polyline"});
    }
    return std::move(fit.curve);
  }

 private:
  /// The least that leave two degrees of freedom beside one open piece.
  static constexpr std::size_t fewest_points = fit_degree + 3;
  /// A chord of so many standard deviations is lengthened by 2% through the noise of its ends.
  static constexpr double leg_in_deviations = 8;
  /// Of the extent. Longer legs would cut across the shape itself.
  static constexpr double longest_leg = 0.1;
  /// Each measures the points along the last one's curve. A fourth changes next to nothing.
  static constexpr int passes = 3;
  /// A piece is halved if it has this share of the worst one's squared misses.
  static constexpr double halving_share = 0.5;
  /// The smaller half of a piece has at least this share. A shorter one could follow a cluster.
  static constexpr double least_half = 0.2;
  /// The parameter is about the arc length. A fit whose speed is further from 1 has swung out.
  static constexpr double speed_slack = 0.5;
  static constexpr int speed_samples = 8;  ///< in a piece, enough for a quartic's extremes
  /// Misses below so many times the points' roughness leave no shape that more pieces could find.
  static constexpr double mere_noise = 2;
  /// Misses below so many roundings of the coordinates are the normal equations' own.
  static constexpr double roundings = 64;
  /// Of the extent. Larger misses are likelier to be points out of order than noise.
  static constexpr double most_noise = 0.03;
  /// The same where the curve has few points for each unknown, and the misses may be its shape.
  static constexpr double most_sparse_noise = 0.003;
  static constexpr std::size_t few_points = 4;
  /// Over the given deviation. Chance does not explain that, even with two degrees of freedom.
  static constexpr double most_excess = 4;

  struct Fit {
    Partition partition;
    Nurbs<T> curve;
    std::vector<double> squares;  ///< of the misses, summed over each piece
    double deviation = 0;
    double cost = 0;
  };

  [[nodiscard]] std::optional<Fit> fit(const Partition& partition) const {
    const auto count = static_cast<double>(data_.count());
    const auto unknowns = static_cast<double>(partition.unknowns(data_.closed));
    if (unknowns + 2 > count) return std::nullopt;
    std::optional<Nurbs<T>> curve = least_squares(data_, partition);
    if (!curve) return std::nullopt;
    Fit found{partition, std::move(*curve), std::vector<double>(partition.pieces())};
    double sum = 0;
    for_each_measured(data_, partition, [&](std::size_t piece, const Measured<T>& measured) {
      // A miss along the curve is the parameter's fault, not the shape's.
      const Jet<T> jet = fitted_jet(found.curve, data_, partition, measured.at);
      const double speed = size_of(jet.velocity);
      const double miss = to_double(cross(jet.velocity, measured.point - jet.position)) / speed;
      found.squares[piece] += miss * miss;
      sum += miss * miss;
    });
    if (!is_finite(sum)) return std::nullopt;
    sum += count * rounding_ * rounding_;
    found.deviation = std::sqrt(sum / (count - unknowns));
    // With few degrees of freedom left, the misses can be small by luck: so the price doubles.
    const double price = unknowns * std::log(count) * (1 + unknowns / count);
    found.cost =
        noise_ ? sum / (*noise_ * *noise_) + price : 2 * count * std::log(found.deviation) + price;
    return found;
  }

  [[nodiscard]] bool keeps_pace(const Fit& fit) const {
    const List<std::size_t>& firsts = fit.partition.firsts;
    for (std::size_t piece = 0; piece < fit.partition.pieces(); ++piece) {
      const double width = at(firsts[piece + 1]) - at(firsts[piece]);
      for (int i = 0; i <= speed_samples; ++i) {
        const double speed =
            size_of(Access::inside(fit.curve)[piece].jet(T(T(i) / speed_samples)).velocity);
        if (std::abs(speed / width - 1) > speed_slack) return false;
      }
    }
    return true;
  }

  [[nodiscard]] double at(std::size_t i) const { return to_double(data_.all[i].at); }

  /// The measurement that halves a piece best, or its first if none will do.
  [[nodiscard]] std::size_t middle(std::size_t first, std::size_t last) const {
    const auto offset = [&](std::size_t i) {
      return std::abs((at(i) - at(first)) / (at(last) - at(first)) - 0.5);
    };
    std::size_t best = first;
    for (std::size_t i = first + 1; i < last; ++i) {
      // Rounding must not choose between two that are as good.
      if (offset(i) < offset(best) - std::sqrt(epsilon<T>())) best = i;
    }
    return offset(best) <= 0.5 - least_half ? best : first;
  }

  /// Halves the worst pieces, as far as that leaves two degrees of freedom.
  [[nodiscard]] std::optional<Partition> finer(const Fit& fit) const {
    const List<std::size_t>& firsts = fit.partition.firsts;
    List<std::size_t> middles;
    std::vector<double> needs;
    for (std::size_t p = 0; p < fit.squares.size(); ++p) {
      middles.push_back(middle(firsts[p], firsts[p + 1]));
      needs.push_back(middles[p] > firsts[p] ? fit.squares[p] : 0);
    }
    std::vector<double> ranked = needs;
    std::sort(ranked.rbegin(), ranked.rend());
    const std::size_t spare = data_.count() - 2 - fit.partition.unknowns(data_.closed);
    const double bar =
        std::max(halving_share * ranked[0], spare < ranked.size() ? ranked[spare] : 0);
    if (!(ranked[0] > bar)) return std::nullopt;
    Partition next{fit.partition.degree, {0}};
    for (std::size_t p = 0; p < needs.size(); ++p) {
      if (needs[p] > bar) next.firsts.push_back(middles[p]);
      next.firsts.push_back(firsts[p + 1]);
    }
    return next;
  }

  [[nodiscard]] Fit best_fit() const {
    std::optional<Fit> best;
    std::optional<Fit> last;
    const auto attempt = [&](const Partition& partition) {
      std::optional<Fit> next = fit(partition);
      if (!next) return false;
      if ((!best || next->cost < best->cost) && keeps_pace(*next)) best = next;
      last = std::move(next);
      return true;
    };
    const std::size_t end = data_.all.size() - 1;
    if (data_.closed && !data_.all.empty()) {
      const std::size_t half = middle(0, end);
      attempt({fit_degree, {0, middle(0, half), half, middle(half, end), end}});
    } else if (!data_.all.empty()) {
      for (std::size_t degree = 1; degree <= fit_degree; ++degree) attempt({degree, {0, end}});
    }
    // A coarse fit can take a fine wave for noise, so a rise in cost alone is no reason to stop.
    const auto is_settled = [&] {
      return best && best->deviation <= mere_noise * roughness_ &&
             last->partition.pieces() > 2 * (best->partition.pieces() + fit_degree);
    };
    while (last && !is_settled()) {
      const std::optional<Partition> next = finer(*last);
      if (!next || !attempt(*next)) break;
    }
    if (!best) {
      refuse({"no smooth curve runs through the points to smooth; put them in order along it, ",
              "give more of them, or use Spline or Polyline"});
    }
    return std::move(*best);
  }

  std::optional<double> noise_;
  double rounding_ = 0;
  double extent_ = 0;
  double roughness_ = 0;
  Measurements<T> data_{};
};

template <Scalar T>
Nurbs<T> smooth(const std::vector<Point<T>>& points, std::optional<double> noise, Closure closure) {
  return Smoother<T>(points, noise, closure == Closure::closed).run();
}

}  // namespace curvebeam::detail
