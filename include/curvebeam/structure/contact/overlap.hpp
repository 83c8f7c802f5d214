// Checks that a member is drawn clear of an obstacle.
#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/element/contact/touch.hpp>
#include <curvebeam/element/field/side.hpp>

namespace curvebeam::detail {

[[noreturn]] inline void refuse_overlap(double fraction, double depth) {
  refuse(
      {"they overlap at rest, ", depth > 0 ? message({"by ", depth, " "}) : "", "at ", fraction,
       " of the member's length; draw them apart, and mind that an outline is solid on its right"});
}

/// Refuses a trail that cuts through a sector, however thin the solid behind it is.
inline void require_no_crossing(const Sector& sector, const Trail& trail, double slack,
                                double length) {
  constexpr int samples = 8;
  for (const Quintic& arc : trail.arcs) {
    if (size_of(arc.c[0] - sector.arc.c[0]) > arc.reach() + sector.arc.reach()) continue;
    for (int i = 0; i < samples; ++i) {
      const std::array<Point<>, 2> ends{arc.at(1.0 * i / samples).position,
                                        arc.at((i + 1.0) / samples).position};
      const double a = foot_on(sector, ends[0]).gap;
      const double b = foot_on(sector, ends[1]).gap;
      if (std::min(a, b) >= -slack || std::max(a, b) <= slack) continue;
      const double x = (i + a / (a - b)) / samples;
      const Foot foot = foot_on(sector, arc.at(x).position);
      const double inside = slack / (sector.arc.to - sector.arc.from);
      if (foot.along > inside && foot.along < 1 - inside &&
          std::abs(foot.gap) < std::abs(a - b) / 4)
        refuse_overlap(arc.distance(x) / length, 0);
    }
  }
}

/// The first of a pair's history. `side` says where a point lies that is drawn on the member.
template <Scalar T>
Clearance clearance_at_rest(const ContactScene<T>& scene, std::size_t pair, Side side) {
  const Surface<T>& surface = scene.surface_of(pair);
  const Trail& trail = scene.track_of(pair).drawn;
  const double length = to_double(scene.track_of(pair).length);
  const double offset = to_double(scene.pairs[pair].offset);
  const double slack = scene.sag_of(pair) / 2;
  Clearance found = scene.clearance(pair, trail, {{}, Stage::growing_loads, T(0)}, nullptr);

  std::pair<double, double> deepest{slack, 0};
  const auto check = [&](double distance) {
    const double depth = offset - nearest_spot(surface, trail.at(distance).position).distance;
    deepest = std::max(deepest, {depth, distance});
  };
  for (const Quintic& arc : trail.arcs) check(arc.distance(0.5));
  for (const double distance : scene.track_of(pair).vertices) check(distance);
  for (const GapSample& sample : found.samples) {
    if (sample.gap < -slack) check(sample.distance);
  }
  for (const Approach& approach : found.approaches) {
    if (approach.gap < -slack) check(approach.distance);
  }
  if (deepest.first > slack) refuse_overlap(deepest.second / length, deepest.first);
  for (const Sector& sector : surface.sectors) {
    if (!sector.is_endless) require_no_crossing(sector, trail, slack, length);
  }

  for (Sighting& seen : found.sightings) {
    const std::vector<double>& vertices = scene.track_of(pair).vertices;
    const bool is_beside =
        seen.distance > vertices.front() - slack && seen.distance < vertices.back() + slack;
    if (std::abs(seen.across) > slack || !is_beside) continue;
    const Post& post = surface.posts[seen.post];
    const Facet<T>& facet = surface.facets[post.facet];
    if (side != Side::both) {
      seen.is_on_left = side == Side::left;
    } else if (surface.sectors.empty()) {
      refuse({"the disc has no radius and lies right on the member; say on which side of it, with ",
              "the option side"});
    } else {
      const double tau =
          surface.is_round(post.facet) ? (facet.range[0] + facet.range[1]) / 2 : post.tau;
      seen.is_on_left = cross(trail.at(seen.distance).velocity,
                              plain(surface.at(post.facet, static_cast<T>(tau)).normal)) < 0;
    }
  }
  return found;
}

}  // namespace curvebeam::detail
