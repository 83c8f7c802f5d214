// Where a piece comes nearest to an obstacle. A piece that lies behind a facet has passed through
// it only if it was in front of it in the last accepted state, so each search refers to that one.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <curvebeam/element/contact/geometry/surface.hpp>
#include <span>

namespace curvebeam::detail {

/// Where the normal through a point meets a sector, or the tangent at its nearer end.
struct Foot {
  double along;  ///< from 0 to 1 within it
  double gap;
  Point<> normal;
  bool is_within = true;
};

inline Foot foot_on(const Sector& sector, const Point<>& point) {
  constexpr int most_passes = 8;
  constexpr double settled = 1e-5;       // the gap's error is of second order in this
  constexpr double least_bending = 0.2;  // near the centre of curvature, any foot will do
  constexpr double overlap = 1e-9;       // so that rounding leaves no crack between two sectors
  const Quintic& arc = sector.arc;
  double x = dot(point - arc.c[0], arc.c[1]) / dot(arc.c[1], arc.c[1]);
  if (sector.is_endless) return {x, cross(arc.c[1], point - arc.c[0]), left_of(arc.c[1])};
  for (int pass = 0;; ++pass) {
    x = std::clamp(x, 0.0, 1.0);
    const TrailPoint here = arc.at(x);
    const Point<> away = point - here.position;
    const double square = dot(here.velocity, here.velocity);
    const double change = dot(away, here.velocity) /
                          std::max(square - dot(away, here.acceleration), least_bending * square);
    if (std::abs(std::clamp(x + change, 0.0, 1.0) - x) < settled || pass == most_passes) {
      const Point<> normal = left_of(1 / std::sqrt(square) * here.velocity);
      return {x + change, dot(normal, away), normal, std::abs(x + change - 0.5) <= 0.5 + overlap};
    }
    x += change;
  }
}

struct SurfaceSpot {
  std::uint32_t facet = 0;
  double tau = 0;
  double distance = std::numeric_limits<double>::max();  ///< negative inside
};

/// Behind an open outline, inside is wherever the nearest point is not an end of it.
template <Scalar T>
SurfaceSpot nearest_spot(const Surface<T>& surface, const Point<>& point) {
  SurfaceSpot nearest;
  const auto offer = [&](const SurfaceSpot& spot) {
    if (std::abs(spot.distance) < std::abs(nearest.distance)) nearest = spot;
  };
  for (const Sector& sector : surface.sectors) {
    const Foot foot = foot_on(sector, point);
    if (foot.is_within && !sector.is_back)
      offer({sector.facet, sector.arc.distance(foot.along), foot.gap});
  }
  for (const Post& post : surface.posts) {
    const Point<> away = point - post.centre;
    if (post.is_back) continue;
    if (post.is_hollow) {
      offer({post.facet, post.tau, -size_of(away)});
    } else if (surface.is_round(post.facet)) {
      offer({post.facet, surface.angle_of(post.facet, away), size_of(away) - post.radius});
    }
  }
  return nearest;
}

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

/// What a search is told beside the two shapes.
struct SearchSetting {
  std::span<const double> vertices;  ///< the piece's ends and kinks, by their distance
  double offset;
  double slack;  ///< how far in an accepted state may be
};

template <Scalar T>
class ClearanceSearch {
 public:
  /// Without a `last` state, nothing has passed through anything.
  ClearanceSearch(const Surface<T>& surface, Trail trail, const Clearance* last,
                  const SearchSetting& setting)
      : surface_(&surface), last_(last), setting_(setting), found_{std::move(trail)} {
    for (const Quintic& arc : found_.trail.arcs) {
      reaches_.push_back(arc.reach());
      for (const double x : shares) points_.push_back(arc.at(x));
      for (const double x : {0.0, 0.5, 1.0})
        travel_ = std::max(travel_, size_of(arc.at(x).position - earlier(arc.distance(x))));
    }
  }

  Clearance run() && {
    for (const Sector& sector : surface_->sectors) search(sector);
    for (std::uint32_t post = 0; post < surface_->posts.size(); ++post) search(post);
    if (surface_->is_closed_outline()) {
      for (const double vertex : setting_.vertices) search_inside(vertex);
    }
    return std::move(found_);
  }

 private:
  /// Of each arc. A sag between two touches has one minimum, and a bulge one maximum. One that
  /// starts beside a touch, where the slope is zero, may be short.
  static constexpr std::array<double, 7> shares{0, 1.0 / 256, 0.25, 0.5, 0.75, 255.0 / 256, 1};

  [[nodiscard]] Point<> earlier(double distance) const {
    return (last_ ? last_->trail : found_.trail).at(distance).position;
  }

  /// Calls `visit(distance, point, side)` at each minimum of a function whose slope has the sign of
  /// `slope(distance, point)`, on the arcs that are `wanted`, and at each of their vertices. `side`
  /// is a vertex's direction of travel.
  template <class Wanted, class Slope, class Visit>
  void for_each_minimum(const Wanted& wanted, const Slope& slope, const Visit& visit) const {
    const List<Quintic>& arcs = found_.trail.arcs;
    const double* vertex = setting_.vertices.data();
    double before = 0;
    for (std::size_t a = 0; a < arcs.size(); ++a) {
      const Quintic& arc = arcs[a];
      const TrailPoint* const points = &points_[a * shares.size()];
      const bool starts_run = (arc.from + arc.to) / 2 > *vertex;
      while ((arc.from + arc.to) / 2 > *vertex) ++vertex;
      if (!wanted(a)) {
        before = 0;
        continue;
      }
      for (std::size_t i = 0; i < shares.size(); ++i) {
        const double now = slope(arc.distance(shares[i]), points[i]);
        if (i == 0 && starts_run) {
          TrailPoint corner = points[0];
          if (a > 0)
            corner.velocity = unit_along(corner.velocity) + unit_along(points[-1].velocity);
          visit(vertex[-1], corner, before <= 0 && now >= 0);
        } else if (before < 0 && now >= 0) {
          const double x =
              i == 0 ? 0 : refine(arc, slope, {shares[i - 1], shares[i]}, {before, now});
          visit(arc.distance(x), arc.at(x), true);
        }
        before = now;
      }
      if (a + 1 == arcs.size())
        visit(setting_.vertices.back(), points[shares.size() - 1], before < 0);
    }
  }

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

  void search(const Sector& sector) {
    const double reach = sector.arc.reach() + setting_.offset + travel_;
    for_each_minimum(
        [&](std::size_t a) {
          return sector.is_endless ||
                 size_of(found_.trail.arcs[a].c[0] - sector.arc.c[0]) < reach + 2 * reaches_[a];
        },
        [&](double distance, const TrailPoint& point) {
          const Foot foot = foot_on(sector, point.position);
          if (is_finite(distance) && foot.is_within)
            found_.samples.push_back({distance, foot.gap - setting_.offset, sector.facet});
          return dot(foot.normal, point.velocity);
        },
        [&](double distance, const TrailPoint& point, bool is_minimum) {
          const Foot now = foot_on(sector, point.position);
          const Point<> start = earlier(distance);
          const double gap = now.gap - setting_.offset;
          const Foot then = foot_near(sector, start);
          const double last_gap = then.gap - setting_.offset;
          const bool is_behind =
              now.gap <= setting_.slack && gap < -setting_.slack / 8 && !sector.is_endless;
          // From a vertex that is no minimum, the piece goes on deeper, or over a corner.
          if (is_behind ? !is_minimum ||
                              !has_crossed(sector, now, {start, point.position}, {last_gap, gap})
                        : !now.is_within)
            return;
          // What meets one side of a smooth body is behind the other too, but has not crossed that.
          if (is_behind && dot(then.normal, now.normal) < 0) return;
          found_.samples.push_back({distance, gap, sector.facet});
          found_.approaches.push_back(
              {distance, gap, last_gap, sector.facet,
               sector.arc.distance(now.is_within ? now.along : std::clamp(now.along, 0.0, 1.0)),
               now.is_within, is_minimum});
        });
  }

  /// A vertex that sets out from a corner can get inside without having crossed any one sector.
  void search_inside(double vertex) {
    const SurfaceSpot now = nearest_spot(*surface_, found_.trail.at(vertex).position);
    const double gap = now.distance - setting_.offset;
    if (gap >= -setting_.slack / 8) return;
    const double last_gap = nearest_spot(*surface_, earlier(vertex)).distance - setting_.offset;
    const auto is_known = [&](const Approach& other) {
      return other.distance == vertex && other.gap < gap / 2;
    };
    if (last_gap > 2 * setting_.slack ||
        std::any_of(found_.approaches.begin(), found_.approaches.end(), is_known))
      return;
    found_.approaches.push_back({vertex, gap, last_gap, now.facet, now.tau});
  }

  /// On whichever sector between the same two corners has it.
  [[nodiscard]] Foot foot_near(const Sector& first, const Point<>& point) const {
    const Sector* sector = &first;
    Foot foot = foot_on(first, point);
    const std::size_t side = foot.along < 0 ? 0 : 1;
    for (std::size_t count = 0; count < surface_->sectors.size(); ++count) {
      if (foot.is_within || !sector->neighbours[side]) break;
      sector = &surface_->sectors[*sector->neighbours[side]];
      foot = foot_on(*sector, point);
      foot.is_within = foot.is_within || (foot.along < 0) != (side == 0);
    }
    return foot;
  }

  /// Whether a point that is now behind a sector has come there through the surface.
  [[nodiscard]] bool has_crossed(const Sector& sector, const Foot& now,
                                 const std::array<Point<>, 2>& way,
                                 const std::array<double, 2>& gaps) const {
    const bool is_elsewhere = !now.is_within && sector.neighbours[now.along < 0 ? 0 : 1];
    if (is_elsewhere || gaps[0] < -setting_.slack ||
        gaps[0] - gaps[1] > 2 * (size_of(way[1] - way[0]) + setting_.slack))
      return false;
    if (gaps[0] <= setting_.slack) return now.is_within;
    return foot_near(sector, way[0] + gaps[0] / (gaps[0] - gaps[1]) * (way[1] - way[0])).is_within;
  }

  void search(std::uint32_t index) {
    const Post& post = surface_->posts[index];
    const double radius = post.radius + setting_.offset;
    const bool is_round = surface_->is_round(post.facet);
    for_each_minimum([](std::size_t /*arc*/) { return true; },
                     [&](double distance, const TrailPoint& point) {
                       const Point<> away = point.position - post.centre;
                       if (is_round && is_finite(distance))
                         found_.samples.push_back({distance, size_of(away) - radius, post.facet});
                       return dot(away, point.velocity);
                     },
                     [&](double distance, const TrailPoint& point, bool is_minimum) {
                       const Point<> then = earlier(distance) - post.centre;
                       Point<> away = point.position - post.centre;
                       double gap = size_of(away) - radius;
                       const Point<> tangent = unit_along(point.velocity);
                       const Sighting* seen =
                           is_minimum ? &sight(index, distance, tangent, away) : nullptr;
                       const double last = last_gap(index, seen, size_of(then)) - radius;
                       if (seen && seen->is_on_left != (seen->across > 0)) {
                         gap = -std::abs(seen->across) - radius;
                         away = (seen->is_on_left ? -1.0 : 1.0) * left_of(tangent);
                       } else if (is_vertex(distance) && last > setting_.slack) {
                         head_on(then, radius, away, gap);
                       }
                       if (is_round) found_.samples.push_back({distance, gap, post.facet});
                       found_.approaches.push_back(approach(post, distance, unit_along(away)));
                       found_.approaches.back().gap = gap;
                       found_.approaches.back().is_minimum = is_minimum;
                       found_.approaches.back().last_gap = last;
                     });
  }

  [[nodiscard]] bool is_vertex(double distance) const {
    return std::binary_search(setting_.vertices.begin(), setting_.vertices.end(), distance);
  }

  /// A vertex that has come from `then` may have gone right through a disc.
  void head_on(const Point<>& then, double radius, Point<>& away, double& gap) const {
    const Point<> way = away - then;
    if (dot(then, way) >= 0 || dot(away, way) <= 0) return;
    const double miss = std::abs(cross(then, unit_along(way)));
    // Its true way is curved, and may have gone round the rim.
    if (miss >= radius / 2) return;
    gap = miss - radius;
    away = then;
  }

  [[nodiscard]] Approach approach(const Post& post, double distance, const Point<>& normal) const {
    const Facet<T>& facet = surface_->facets[post.facet];
    if (!surface_->is_round(post.facet)) return {distance, 0, 0, post.facet, post.tau, false};
    const double tau = surface_->angle_of(post.facet, normal);
    return {distance, 0, 0, post.facet, tau, tau >= facet.range[0] && tau <= facet.range[1]};
  }

  /// A piece that slides over a post has been as near to it all along.
  [[nodiscard]] double last_gap(std::uint32_t post, const Sighting* seen, double own) const {
    const Sighting* then = seen ? last_sighting(post, seen->distance) : nullptr;
    return then && is_on_piece(then->distance) ? std::min(own, std::abs(then->across)) : own;
  }

  [[nodiscard]] bool is_on_piece(double distance) const {
    return distance >= setting_.vertices.front() && distance <= setting_.vertices.back();
  }

  [[nodiscard]] const Sighting* last_sighting(std::uint32_t post, double distance) const {
    if (!last_) return nullptr;
    const Sighting* nearest = nullptr;
    for (const Sighting* then =
             std::partition_point(last_->sightings.begin(), last_->sightings.end(),
                                  [&](const Sighting& other) { return other.post < post; });
         then != last_->sightings.end() && then->post == post; ++then) {
      if (!nearest || std::abs(then->distance - distance) < std::abs(nearest->distance - distance))
        nearest = then;
    }
    return nearest;
  }

  /// A post changes sides only by going round an end.
  const Sighting& sight(std::uint32_t post, double distance, const Point<>& tangent,
                        const Point<>& away) {
    const bool is_end =
        distance == setting_.vertices.front() || distance == setting_.vertices.back();
    const double across = -cross(tangent, away);
    Sighting now{post, distance - (is_end ? dot(tangent, away) : 0), across, across > 0};
    const Sighting* then = last_sighting(post, now.distance);
    if (then && then->is_on_left != now.is_on_left && has_swept(post, *then, now))
      now.is_on_left = then->is_on_left;
    return found_.sightings.push_back(now);
  }

  [[nodiscard]] bool has_swept(std::uint32_t post, const Sighting& then,
                               const Sighting& now) const {
    const double way = std::abs(then.across) + std::abs(now.across);
    if (way > 2 * (travel_ + setting_.slack)) return false;
    if (is_on_piece(then.distance) && is_on_piece(now.distance)) return true;
    // An end that slides along the surface passes its posts closely, and so does one that slips
    // off.
    if (!surface_->is_round(surface_->posts[post].facet) || std::abs(then.across) <= setting_.slack)
      return false;
    return is_on_piece(std::lerp(then.distance, now.distance, std::abs(then.across) / way));
  }

  const Surface<T>* surface_;
  const Clearance* last_;
  SearchSetting setting_;
  Clearance found_;
  List<TrailPoint> points_;
  std::vector<double> reaches_;  ///< of the arcs
  double travel_ = 0;            ///< the farthest that any point has moved since the last state
};

}  // namespace curvebeam::detail
