// Where a piece comes nearest to an obstacle. A piece that lies behind a facet has passed through
// it only if it was in front of it in the last accepted state, so each search refers to that one.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <curvebeam/element/contact/geometry/clearance.hpp>
#include <curvebeam/element/contact/geometry/minima.hpp>
#include <span>

namespace curvebeam::detail {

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
      : surface_(&surface),
        last_(last),
        setting_(setting),
        found_{std::move(trail)},
        samples_(found_.trail, setting.vertices, noticed()) {
    for (const Quintic& arc : found_.trail.arcs) {
      reaches_.push_back(arc.reach());
      for (const double x : {0.0, 0.5, 1.0})
        travel_ = std::max(travel_, size_of(arc.at(x).position - earlier(arc.distance(x))));
    }
  }

  Clearance run() && {
    for (const Sector& sector : surface_->sectors) search(sector);
    for (std::uint32_t post = 0; post < surface_->posts.size(); ++post) search(post);
    for (std::size_t v = 0; v < setting_.vertices.size() && surface_->is_outline(); ++v)
      found_.faces.push_back(keep_outside(v));
    return std::move(found_);
  }

 private:
  /// The least depth at which a point counts as being behind the surface.
  [[nodiscard]] double noticed() const { return setting_.slack / 8; }

  [[nodiscard]] Point<> earlier(double distance) const {
    return (last_ ? last_->trail : found_.trail).at(distance).position;
  }

  void search(const Sector& sector) {
    const double reach = sector.arc.reach() + setting_.offset + travel_;
    samples_.for_each_minimum(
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
              now.gap <= setting_.slack && gap < -noticed() && !sector.is_endless;
          // From a vertex that is no minimum, the piece goes on deeper, or over a corner.
          if (is_behind ? !is_minimum ||
                              !has_crossed(sector, now, {start, point.position}, {last_gap, gap})
                        : !now.is_within)
            return;
          // What meets one side of a smooth body is behind the other too, but has not crossed that.
          if (is_behind && dot(then.normal, now.normal) < 0) return;
          if (was_on_other_face(sector, distance, then)) return;
          found_.samples.push_back({distance, gap, sector.facet});
          found_.approaches.push_back(
              {distance, gap, last_gap, sector.facet,
               sector.arc.distance(now.is_within ? now.along : std::clamp(now.along, 0.0, 1.0)),
               now.is_within, is_minimum});
        });
  }

  /// An open outline has no thickness, so for a point that lay on it only the last state can tell.
  [[nodiscard]] bool was_on_other_face(const Sector& sector, double distance,
                                       const Foot& then) const {
    if (!surface_->is_open_outline() || then.gap > setting_.slack || !then.is_within) return false;
    if (then.gap < -setting_.slack) return true;
    if (!last_) return sector.is_back;
    const Approach* nearest = nullptr;
    for (const Approach& other : last_->approaches) {
      if (other.gap > setting_.slack || !other.faces || surface_->is_round(other.facet)) continue;
      if (!nearest || std::abs(other.distance - distance) < std::abs(nearest->distance - distance))
        nearest = &other;
    }
    return nearest && (surface_->facets[nearest->facet].sense < 0) != sector.is_back;
  }

  /// A vertex that sets out from the surface has crossed no sector if it ends beyond them all, so
  /// it is kept outside the face that it was on. Returns the face that it is outside of now.
  std::optional<Face> keep_outside(std::size_t index) {
    const double vertex = setting_.vertices[index];
    const Point<> position = found_.trail.at(vertex).position;
    const bool is_open = surface_->is_open_outline();
    const std::optional<Face> face = last_ && is_open ? last_->faces[index] : Face::front;
    const SurfaceSpot now = nearest_spot(*surface_, position, face.value_or(Face::front));
    const double gap = now.distance - setting_.offset;
    if (face && gap < -noticed()) {
      const double last_gap =
          nearest_spot(*surface_, earlier(vertex), *face).distance - setting_.offset;
      const auto is_known = [&](const Approach& other) {
        return other.distance == vertex && other.gap < gap / 2;
      };
      if (last_gap <= 2 * setting_.slack &&
          std::none_of(found_.approaches.begin(), found_.approaches.end(), is_known))
        found_.approaches.push_back({vertex, gap, last_gap, now.facet, now.tau});
    }
    if (now.is_edge) return std::nullopt;
    if (std::abs(now.distance) <= setting_.slack) return face;
    return (now.distance > 0) == (face != Face::back) ? Face::front : Face::back;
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
    samples_.for_each_minimum(
        [](std::size_t /*arc*/) { return true; },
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
          const Sighting* seen = is_minimum ? &sight(index, distance, tangent, away) : nullptr;
          const double last = last_gap(index, seen, size_of(then)) - radius;
          if (seen && seen->is_on_left != (seen->across > 0)) {
            away = push_of(seen->is_on_left, tangent);
            if (!is_round || can_push(post, away) || gap + radius > setting_.slack)
              gap = -std::abs(seen->across) - radius;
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
    if (then && then->is_on_left != now.is_on_left &&
        has_swept(surface_->posts[post], *then, now, tangent))
      now.is_on_left = then->is_on_left;
    return found_.sightings.push_back(now);
  }

  [[nodiscard]] bool has_swept(const Post& post, const Sighting& then, const Sighting& now,
                               const Point<>& tangent) const {
    const double way = std::abs(then.across) + std::abs(now.across);
    if (way > 2 * (travel_ + setting_.slack)) return false;
    const bool stays_beside = is_on_piece(then.distance) && is_on_piece(now.distance);
    if (!surface_->is_round(post.facet)) return stays_beside;
    // An end that slides over a corner is a trace below the surface, so the corner changes sides
    // just short of it. But a corner cannot push the piece back that way.
    if (!can_push(post, push_of(then.is_on_left, tangent))) {
      return stays_beside &&
             (std::abs(then.across) > setting_.slack || std::abs(now.across) <= setting_.slack);
    }
    if (stays_beside) return true;
    // An end that slips off passes its post closely.
    return std::abs(then.across) > setting_.slack &&
           is_on_piece(std::lerp(then.distance, now.distance, std::abs(then.across) / way));
  }

  static Point<> push_of(bool is_on_left, const Point<>& tangent) {
    return (is_on_left ? -1.0 : 1.0) * left_of(tangent);
  }

  /// Whether a round post has that normal, to within the angle that the slack amounts to.
  [[nodiscard]] bool can_push(const Post& post, const Point<>& normal) const {
    const std::array<double, 2>& range = surface_->facets[post.facet].range;
    const double tau = surface_->angle_of(post.facet, normal);
    const double margin = setting_.slack / (setting_.vertices.back() - setting_.vertices.front());
    return tau >= range[0] - margin && tau <= range[1] + margin;
  }

  const Surface<T>* surface_;
  const Clearance* last_;
  SearchSetting setting_;
  Clearance found_;
  TrailSamples samples_;         ///< of its trail
  std::vector<double> reaches_;  ///< of the arcs
  double travel_ = 0;            ///< the farthest that any point has moved since the last state
};

}  // namespace curvebeam::detail
