#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/geometry/curve.hpp>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/contact/tuning.hpp>
#include <limits>
#include <optional>
#include <span>

// A point that lies behind a curve has either gone through it, or come round its end. Only the way
// from the last accepted state tells which.

namespace curvebeam::detail::contact {

/// A point as a curve sees it, in the last accepted state and now.
struct Passage {
  std::array<double, 2> across;  ///< to its left
  std::array<double, 2> along;   ///< from its start, in lengths beyond its ends
  double length;
  std::array<bool, 2> is_open;  ///< each end of the curve

  template <Scalar T>
  static Passage of(const Foot<T>& then, const Foot<T>& now, const std::array<double, 2>& range,
                    const std::array<bool, 2>& is_open) {
    const double start = range[0] > -std::numeric_limits<float>::max() ? range[0] : 0;
    return {{to_double(then.across), to_double(now.across)},
            {to_double(then.distance) + then.excess - start,
             to_double(now.distance) + now.excess - start},
            range[1] - start,
            is_open};
  }

  /// Where it was as it came alongside.
  [[nodiscard]] double entry() const {
    const bool is_before = is_open[0] && along[0] < 0;
    if (!is_before && !(is_open[1] && along[0] > length)) return across[0];
    const double share = ((is_before ? 0 : length) - along[0]) / (along[1] - along[0]);
    return share > 0 ? std::lerp(across[0], across[1], std::min(share, 1.0)) : across[0];
  }

  /// Whether a point has gone through the curve at a steep angle, and not just cut the corner at
  /// one of its ends. No contact that slides does so, so a step has skipped something such as a
  /// tooth.
  [[nodiscard]] bool has_cut_through(double radius, double noise,
                                     const std::array<bool, 2>& is_convex) const {
    const std::array<double, 2> gaps{across[0] - radius, across[1] - radius};
    const double way = std::hypot(gaps[1] - gaps[0], along[1] - along[0]);
    if (std::max(gaps[0], gaps[1]) < -noise || std::min(gaps[0], gaps[1]) > -noise ||
        std::abs(gaps[1] - gaps[0]) < std::max(steering::steep_cut * way, steering::lying * noise))
      return false;
    const double place =
        std::lerp(along[0], along[1], std::clamp(gaps[0] / (gaps[0] - gaps[1]), 0.0, 1.0));
    const double corner = steering::swerve * std::min(way, length);
    return place > (is_convex[0] ? corner : -noise) &&
           length - place > (is_convex[1] ? corner : -noise);
  }

  /// Whether a point that is now beyond an end may have struck the curve on its way. `doubt`
  /// is how far that way may be from straight.
  [[nodiscard]] bool may_have_struck(double radius, double noise, double doubt) const {
    const double side = across[0] > 0 ? 1 : -1;
    const std::array<double, 2> gaps{side * across[0] - radius, side * across[1] - radius};
    if (!(gaps[0] > noise && gaps[1] < -noise)) return false;
    // A round one is struck until its centre has passed.
    const auto along_at = [&](double gap) {
      return std::lerp(along[0], along[1], std::min(1.0, (gaps[0] - gap) / (gaps[0] - gaps[1])));
    };
    const double rim = gaps[1] < -radius ? radius : 0;
    const auto [first, last] = std::minmax({along_at(0), along_at(-radius)});
    return last > -doubt - rim && first < length + doubt + rim;
  }
};

/// The contacts of the last iteration, by pair.
template <Scalar T, Geometry G = Plane>
class Precedents {
 public:
  Precedents(const Scene<T, G>& scene, const List<ContactPoint<T, G>>& points)
      : scene_(&scene), points_(&points) {}

  /// Those of a pair between two distances on its first party.
  [[nodiscard]] std::span<const ContactPoint<T, G>> between(std::uint32_t pair, double low,
                                                            double high) const {
    const auto from = [&](double distance) {
      return std::partition_point(
          points_->begin(), points_->end(), [&](const ContactPoint<T, G>& own) {
            return own.pair != pair ? own.pair < pair : to_double(own.distances[0]) < distance;
          });
    };
    return {from(low), from(high)};
  }

  /// The sign with which a new contact's normal agrees with one that touched within `reach` of it
  /// on the same ridge, or zero if there is none.
  [[nodiscard]] int side_of(const ContactPoint<T, G>& point, double reach) const {
    const Pair<T>& pair = scene_->pairs[point.pair];
    const double distance = to_double(point.distances[0]);
    int side = side_near(point, point.pair, distance, reach);
    for (const std::size_t end : {0U, 1U}) {
      const std::optional<Sequel>& sequel = pair.sequels[0][end];
      const double left = reach - (end == 0 ? distance : scene_->body(pair, 0).length() - distance);
      if (side == 0 && sequel && sequel->party == 0 && left > 0)
        side = side_near(point, sequel->pair, sequel->distance, reach);
    }
    return side;
  }

  /// Whether one within `reach` touched, whichever way it faced.
  [[nodiscard]] bool touches_near(const ContactPoint<T, G>& point, double reach) const {
    const double distance = to_double(point.distances[0]);
    return std::ranges::any_of(
        between(point.pair, distance - reach, distance + reach),
        [](const ContactPoint<T, G>& known) { return known.bearing.activity.touches(); });
  }

 private:
  [[nodiscard]] int side_near(const ContactPoint<T, G>& point, std::uint32_t pair, double distance,
                              double reach) const {
    const Body<T, G>& other = scene_->body(scene_->pairs[point.pair], 1);
    double nearest = 2 * reach;
    int side = 0;
    for (const ContactPoint<T, G>& known : between(pair, distance - reach, distance + reach)) {
      const double cosine = to_double(dot(known.normal, point.normal));
      const double apart =
          std::abs(to_double(known.distances[0]) - distance) +
          other.way_between(to_double(known.distances[1]), to_double(point.distances[1]));
      const bool touched = known.bearing.activity.touches() ||
                           to_double(known.least_gap()) < steering::touching * known.cell;
      if (!touched || apart >= nearest || std::abs(cosine) < steering::same_side ||
          !share_a_ridge(other, known, point))
        continue;
      nearest = apart;
      side = cosine > 0 ? 1 : -1;
    }
    return side;
  }

  /// A corner lies on the ridges of both its runs.
  static bool share_a_ridge(const Body<T, G>& body, const ContactPoint<T, G>& a,
                            const ContactPoint<T, G>& b) {
    const auto ridges = [&](const ContactPoint<T, G>& own) {
      const Run& run = body.runs[own.runs[1]];
      const bool has_two = own.is_on_point && own.points[1].share == 0 && run.neighbours[0];
      return std::array{run.ridge, has_two ? body.runs[*run.neighbours[0]].ridge : run.ridge};
    };
    const auto [first, second] = ridges(a);
    return std::ranges::any_of(ridges(b), [first = first, second = second](std::uint32_t ridge) {
      return ridge == first || ridge == second;
    });
  }

  const Scene<T, G>* scene_;
  const List<ContactPoint<T, G>>* points_;
};

}  // namespace curvebeam::detail::contact
