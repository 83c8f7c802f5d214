#pragma once

#include <algorithm>
#include <cstdint>
#include <curvebeam/contact/overlap.hpp>
#include <curvebeam/space/contact/friction.hpp>
#include <curvebeam/space/contact/sliding_search.hpp>
#include <optional>

namespace curvebeam::detail::contact {

template <Scalar T>
class OverlapCheck<T, Space> {
  using Kind = typename Body<T, Space>::Kind;

 public:
  OverlapCheck(const Scene<T, Space>& scene, const Placing<T, Space>& drawn)
      : scene_(&scene), drawn_(&drawn) {}

  void run(const List<ContactPoint<T, Space>>& points) const {
    for (std::uint32_t p = 0; p < scene_->pairs.size(); ++p) {
      const Pair<T>& pair = scene_->pairs[p];
      const Kind kind = scene_->body(pair, 1).kind;
      if (kind == Kind::tube) {
        check_channel(p);
      } else if (kind != Kind::solid && !(radius_of(pair) > 0)) {
        refuse_pair(scene_->names(pair),
                    "in space, curves and points without thickness never meet; give an offset");
      }
    }
    for (const ContactPoint<T, Space>& point : points) {
      const double depth = -to_double(point.is_anchored ? true_gap(point) : point.gap);
      if (depth > Search<T, Space>::noise_of(*scene_, point.pair))
        refuse_overlap(scene_->pairs[point.pair], to_double(point.centre()), depth);
    }
  }

 private:
  [[nodiscard]] const Curve<T, Space>& curve(const Pair<T>& pair, std::size_t party) const {
    return (*drawn_)[pair.parties[party]]->curve;
  }
  [[nodiscard]] T radius_of(const Pair<T>& pair) const {
    return pair.offsets[0] + pair.offsets[1] + (*drawn_)[pair.parties[1]]->radius;
  }

  [[noreturn]] void refuse_overlap(const Pair<T>& pair, double distance, double depth) const {
    refuse_pair(scene_->names(pair),
                overlap_at_rest(distance / scene_->body(pair, 0).length(), depth));
  }

  /// Of an anchored skid, in the place of its parabola's.
  [[nodiscard]] T true_gap(const ContactPoint<T, Space>& point) const {
    const Pair<T>& pair = scene_->pairs[point.pair];
    const Kind kind = scene_->body(pair, 1).kind;
    const Point3<T> place = curve(pair, 0).at(point.runs[0], point.centre()).position;
    const Point3<T> away = place - point.points[1].position;
    if (kind == Kind::solid) return dot(point.normal, away) - radius_of(pair);
    if (point.is_on_point) return norm(away) - radius_of(pair);
    const Foot<T, Space> foot = curve(pair, 1).foot(point.runs[1], place, point.distances[1]);
    return kind == Kind::tube ? T(-norm(foot.across) - radius_of(pair))
                              : T(norm(place - foot.on.position) - radius_of(pair));
  }

  /// A member may leave a channel only by its ends.
  void check_channel(std::uint32_t index) const {
    constexpr int samples = 8;
    const Pair<T>& pair = scene_->pairs[index];
    const double room = -to_double(radius_of(pair));
    if (!(room > 0))
      refuse_pair(scene_->names(pair),
                  "the channel is no wider than the member; give it some clearance");
    const double noise = Search<T, Space>::noise_of(*scene_, index);
    std::optional<bool> was_within;
    for (const CurveSpan<T, Space>& span : curve(pair, 0).spans) {
      for (int i = 0; i <= samples; ++i) {
        const Point3<T> place = span.jet(T(T(i) / T(samples)))[0];
        const Foot<T, Space> foot = nearest_foot(curve(pair, 1), place);
        const bool is_within = size_of(foot.across) <= room + noise;
        if (foot.excess == 0 && was_within == !is_within)
          refuse_overlap(pair, span.from + i * span.length() / samples, 0);
        was_within = foot.excess == 0 ? std::optional(is_within) : std::nullopt;
      }
    }
  }

  static Foot<T, Space> nearest_foot(const Curve<T, Space>& axis, const Point3<T>& place) {
    const auto distance = [&](const Foot<T, Space>& own) {
      return size_of(own.on.position - place);
    };
    std::optional<Foot<T, Space>> nearest;
    for (const CurveSpan<T, Space>& span : axis.spans) {
      const Foot<T, Space> foot =
          axis.foot(span.run, place, static_cast<T>((span.from + span.to) / 2));
      if (!nearest || distance(foot) < distance(*nearest)) nearest = foot;
    }
    return nearest.value();
  }

  const Scene<T, Space>* scene_;
  const Placing<T, Space>* drawn_;
};

}  // namespace curvebeam::detail::contact
