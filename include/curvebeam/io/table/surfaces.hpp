#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/point.hpp>
#include <curvebeam/io/file_error.hpp>
#include <optional>
#include <span>
#include <vector>

// Lednicer's layout of an airfoil: a line that counts the points of two surfaces, then each
// surface from the nose. The counts look like a point, so the shape itself must bear them out.

namespace curvebeam::detail {

struct PlacedPoint {
  Point<double> point;
  std::size_t line = 0;
};

struct SurfaceCounts {
  std::array<std::size_t, 2> sizes{};
  std::size_t line = 0;
  bool is_spelt_apart = false;  ///< as "61." is, among numbers that have decimals
};

/// The box around some points, whose diagonal is the measure of near and far.
class Outline {
 public:
  explicit Outline(std::span<const PlacedPoint> points)
      : points_(points), low_(points.front().point), high_(low_) {
    for (const auto& [point, line] : points) {
      low_ = {std::min(low_.x, point.x), std::min(low_.y, point.y)};
      high_ = {std::max(high_.x, point.x), std::max(high_.y, point.y)};
    }
    size_ = size_of(high_ - low_);
  }

  bool is_outside(const Point<double>& point) const { return distance_to(point) > 0; }
  bool is_far(const Point<double>& point) const { return distance_to(point) > far_gap * size_; }

  /// Whether the points leap back to the nose at `index`, and go on from there.
  bool restarts_at(std::size_t index) const {
    return index >= 2 && index + 2 <= points_.size() && gap(0, index) <= nose_gap * size_ &&
           gap(index - 1, index) > least_leap * size_;
  }

  /// Whether both parts run towards the tail, wherever the second one starts.
  bool run_alike(std::size_t restart) const {
    return restart + 2 <= points_.size() && gap(0, restart - 1) > least_leap * size_ &&
           gap(0, restart) < gap(0, points_.size() - 1) && tails_meet(restart);
  }

  bool tails_meet(std::size_t restart) const {
    return gap(restart - 1, points_.size() - 1) <= tail_gap * size_;
  }

  /// The restart that is nearest to the nose.
  std::optional<std::size_t> find_restart() const {
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      if (restarts_at(i) && (!best || gap(0, i) < gap(0, *best))) best = i;
    }
    return best;
  }

 private:
  /// Some files give the nose once, so the second surface starts a coarse step away from it.
  static constexpr double nose_gap = 0.15;
  /// The leap from tail to nose is the chord, which is most of the diagonal.
  static constexpr double least_leap = 0.5;
  /// The bluntest trailing edges, on the roots of turbine blades, are about this thick.
  static constexpr double tail_gap = 0.25;
  /// A shape seldom starts with one leg that is twice as long as all the rest is wide.
  static constexpr double far_gap = 2;

  double gap(std::size_t a, std::size_t b) const {
    return size_of(points_[a].point - points_[b].point);
  }

  double distance_to(const Point<double>& point) const {
    return std::hypot(point.x - std::clamp(point.x, low_.x, high_.x),
                      point.y - std::clamp(point.y, low_.y, high_.y));
  }

  std::span<const PlacedPoint> points_;
  Point<double> low_;
  Point<double> high_;
  double size_ = 0;
};

/// Whether `points` are the two surfaces that `counts` announces. If not, the counts may be a
/// point after all, but it is an error if the file points the other way. `is_headed` says that the
/// user or a header has declared them to be x and y.
inline bool are_counted_surfaces(const SurfaceCounts& counts, std::span<const PlacedPoint> points,
                                 bool is_headed) {
  // Fewer points than a triangle's bear out nothing.
  if (points.size() < 3) return false;
  const auto [upper, lower] = counts.sizes;
  const Outline outline(points);
  const Point<double> as_point(static_cast<double>(upper), static_cast<double>(lower));
  const bool adds_up = upper + lower == points.size();
  const bool is_far = outline.is_far(as_point);
  if (adds_up && outline.restarts_at(upper) && (is_far || outline.tails_meet(upper))) return true;
  if (adds_up && is_far && outline.run_alike(upper) && !outline.find_restart()) return true;
  if (is_headed) return false;

  const char* const remedy =
      "; correct the counts or remove them or, if this is a point, name x and y in a header";
  const auto restart = outline.find_restart();
  if (restart && outline.is_outside(as_point) && (is_far || outline.tails_meet(*restart))) {
    refuse_line(counts.line,
                {"this line counts ", upper, " and ", lower, " points, but the two ",
                 "surfaces have ", *restart, " and ", points.size() - *restart, remedy});
  }
  const bool stands_apart =
      points[0].line > counts.line + 1 && points[1].line == points[0].line + 1;
  if (is_far && (adds_up || upper == points.size() || stands_apart || counts.is_spelt_apart)) {
    refuse_line(counts.line, {"this line seems to count ", upper, " and ", lower, " points, but ",
                              "the ", points.size(), " that follow are not two such surfaces ",
                              "from one nose", remedy});
  }
  return false;
}

/// Two blocks with the same ends may be an airfoil, or one curve measured twice.
inline void refuse_uncounted_surfaces(std::span<const PlacedPoint> points) {
  const Outline outline(points);
  for (std::size_t i = 2; i < points.size(); ++i) {
    const bool starts_block =
        points[i].line > points[i - 1].line + 1 && points[i - 1].line == points[i - 2].line + 1;
    if (starts_block && points[i].point == points[0].point && outline.restarts_at(i) &&
        outline.tails_meet(i)) {
      refuse_line(points[i].line,
                  {"a second curve starts here, from the first point; for an airfoil put the ",
                   "counts \"", i, " ", points.size() - i, "\" above the points, or remove the ",
                   "gap to read them in this order"});
    }
  }
}

}  // namespace curvebeam::detail
