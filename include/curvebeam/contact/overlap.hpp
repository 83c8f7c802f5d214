#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/geometry/body.hpp>
#include <curvebeam/contact/geometry/crossing.hpp>
#include <curvebeam/contact/geometry/nearest.hpp>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/contact/search/search.hpp>
#include <curvebeam/core/checks.hpp>
#include <memory>
#include <optional>
#include <string>

// Checks that parties are drawn clear of each other.

namespace curvebeam::detail::contact {

[[noreturn]] inline void refuse_pair(const std::array<std::string, 2>& names,
                                     const std::string& why) {
  refuse({names[0], " on ", names[1], ": ", why});
}

/// A `depth` of zero is not told.
inline std::string overlap_at_rest(double fraction, double depth) {
  return message({"they overlap at rest, ", depth > 0 ? message({"by ", depth, " "}) : "", "at ",
                  fraction, " of the member's length; draw them apart"});
}

template <Scalar T, Geometry G>
class OverlapCheck;

template <Scalar T>
class OverlapCheck<T, Plane> {
  using Kind = typename Body<T>::Kind;

 public:
  OverlapCheck(const Scene<T>& scene, const Placing<T>& drawn) : scene_(&scene), drawn_(&drawn) {}

  /// `points` include those behind a solid's face.
  void run(const List<ContactPoint<T>>& points) const {
    for (const ContactPoint<T>& point : points) {
      const Pair<T>& pair = scene_->pairs[point.pair];
      const double noise = Search<T>::noise_of(*scene_, point.pair);
      const bool has_no_side =
          pair.offsets[0] + pair.offsets[1] + (*drawn_)[pair.parties[1]]->radius == 0 &&
          magnitude(point.gap) <= noise && point.grip != Grip::vertex;
      if (has_no_side && scene_->body(pair, 1).kind == Kind::disc && pair.side == Side::both)
        complain(pair,
                 "the disc has no radius and lies right on the member; say on which side of it, "
                 "with the option side");
      if (has_no_side && !is_obstacle(pair) && !point.is_on_point)
        complain(pair,
                 "they have no offsets and lie right on each other, so neither has a side; give an "
                 "offset, or draw them apart");
      // Only a solid has a behind.
      const double radius =
          to_double(T(pair.offsets[0] + pair.offsets[1] + (*drawn_)[pair.parties[1]]->radius));
      const double height = to_double(point.least_gap()) + radius;
      if (const double depth = radius - (has_face(pair) ? height : std::abs(height)); depth > noise)
        check_place(point.pair, point.runs[0], point.centre(), depth);
    }
    for (std::uint32_t p = 0; p < scene_->pairs.size(); ++p) {
      if (has_face(scene_->pairs[p])) check_place(p, 0, T(0), 0);
      if (scene_->body(scene_->pairs[p], 1).kind != Kind::disc) check_crossings(p);
    }
  }

 private:
  [[nodiscard]] bool is_obstacle(const Pair<T>& pair) const {
    return scene_->parties[pair.parties[1]].motion.has_value();
  }
  [[nodiscard]] bool has_face(const Pair<T>& pair) const {
    return is_obstacle(pair) && scene_->body(pair, 1).kind != Kind::disc;
  }
  [[nodiscard]] const Curve<T>& curve(const Pair<T>& pair, std::size_t party) const {
    return (*drawn_)[pair.parties[party]]->curve;
  }

  [[noreturn]] void complain(const Pair<T>& pair, const std::string& why) const {
    refuse_pair(scene_->names(pair), why);
  }

  [[noreturn]] void refuse_overlap(const Pair<T>& pair, double distance, double depth) const {
    complain(pair, overlap_at_rest(distance / scene_->body(pair, 0).length(), depth) +
                       (has_face(pair) ? ", and mind that an outline is solid on its right" : ""));
  }

  void check_place(std::uint32_t index, std::uint32_t run, const T& distance, double depth) const {
    const Pair<T>& pair = scene_->pairs[index];
    if (has_face(pair)) {
      depth = to_double(pair.offsets[0]) -
              to_double(nearest_on(scene_->body(pair, 1), curve(pair, 0).at(run, distance).position)
                            .distance);
    }
    if (depth > Search<T>::noise_of(*scene_, index))
      refuse_overlap(pair, to_double(distance), depth);
  }

  void check_crossings(std::uint32_t index) const {
    const Pair<T>& pair = scene_->pairs[index];
    const double noise = Search<T>::noise_of(*scene_, index);
    for_each_crossing(curve(pair, 0), curve(pair, 1), noise, 0,
                      [&](const std::array<double, 2>& place) {
                        if (!pair.is_joined(place, noise)) refuse_overlap(pair, place[0], 0);
                      });
  }

  const Scene<T>* scene_;
  const Placing<T>* drawn_;
};

/// The record of a model as it is drawn. Refuses one whose parties overlap.
template <Scalar T, Geometry G>
Record<T, G> record_at_rest(const Scene<T, G>& scene) {
  auto drawn = std::make_shared<Placing<T, G>>();
  for (const Party<T, G>& party : scene.parties) drawn->push_back(scene.as_drawn(party));
  Record<T, G> record{{}, {}, drawn, drawn};
  OverlapCheck<T, G>(scene, *drawn)
      .run(Search<T, G>(scene, *drawn, record, Purpose::overlaps).points);
  record.points = Search<T, G>(scene, *drawn, record, Purpose::survey).points;
  return record;
}

}  // namespace curvebeam::detail::contact
