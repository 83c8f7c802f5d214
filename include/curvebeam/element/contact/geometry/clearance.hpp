// What is known of the gap between a piece and an obstacle in one state.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <curvebeam/element/contact/geometry/nearest.hpp>
#include <optional>

namespace curvebeam::detail {

/// A local minimum of the gap.
struct Approach {
  double distance;  ///< along the member
  double gap;       ///< negative if it has gone in
  double last_gap;  ///< of the same place, in the last accepted state
  std::uint32_t facet;
  double tau;
  bool faces = true;       ///< the facet has the normal that a contact there needs
  bool is_minimum = true;  ///< as a vertex need not be
};

/// The gap to a facet at one place of the member.
struct GapSample {
  double distance;
  double gap;
  std::uint32_t facet;
};

/// How a piece passes a post.
struct Sighting {
  std::uint32_t post;
  double distance;  ///< along the member, or along the tangent at its end
  double across;    ///< how far the post is to its left
  bool is_on_left;  ///< where the post belongs, which it may have left
};

struct Clearance {
  Trail trail;  ///< as the obstacle sees it
  List<Approach> approaches{};
  List<GapSample> samples{};
  List<Sighting> sightings{};
  List<std::optional<Face>> faces{};  ///< of an outline, that each vertex is outside of, if known

  /// The least and the greatest gap to a facet between two places.
  [[nodiscard]] std::array<double, 2> gaps(std::uint32_t facet, double from, double to) const {
    std::array<double, 2> range{0, 0};
    for (const GapSample& sample : samples) {
      if (sample.facet == facet && sample.distance >= from && sample.distance <= to)
        range = {std::min(range[0], sample.gap), std::max(range[1], sample.gap)};
    }
    return range;
  }

  [[nodiscard]] bool has_sample(std::uint32_t facet, double distance) const {
    return std::any_of(samples.begin(), samples.end(), [&](const GapSample& sample) {
      return sample.facet == facet && sample.distance == distance;
    });
  }

  /// Whether every place between two others, and those too, is within `gap` of some facet.
  [[nodiscard]] bool lies_on(double from, double to, double gap) const {
    return std::all_of(samples.begin(), samples.end(), [&](const GapSample& sample) {
      if (sample.distance < from || sample.distance > to || std::abs(sample.gap) <= gap)
        return true;
      return std::any_of(samples.begin(), samples.end(), [&](const GapSample& other) {
        return other.distance == sample.distance && std::abs(other.gap) <= 2 * gap;
      });
    });
  }
};

}  // namespace curvebeam::detail
