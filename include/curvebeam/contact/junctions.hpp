#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/contact/scene.hpp>
#include <optional>

namespace curvebeam::detail::contact {

/// A pair that has folded so far at a joint that it overlaps beyond the junction's reach.
template <Scalar T, Geometry G>
std::optional<std::size_t> folded_pair(const Scene<T, G>& scene, const Placing<T, G>& now) {
  for (std::size_t p = 0; p < scene.pairs.size(); ++p) {
    for (const Junction& junction : scene.pairs[p].junctions) {
      const auto arm = [&](std::size_t party) {
        const Curve<T, G>& curve = now[scene.pairs[p].parties[party]]->curve;
        const double sense = junction.senses[party];
        const double beside = junction.distances[party] + sense * steering::sliver * scene.shortest;
        const auto span =
            std::partition_point(curve.spans.begin(), curve.spans.end() - 1,
                                 [&](const CurveSpan<T, G>& own) { return own.to < beside; });
        return sense * plain(curve.at(span->run, static_cast<T>(beside)).tangent);
      };
      if (junction.least_opening > 0 && size_of(arm(0) - arm(1)) / 2 < junction.least_opening)
        return p;
    }
  }
  return std::nullopt;
}

}  // namespace curvebeam::detail::contact
