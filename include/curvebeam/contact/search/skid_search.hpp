#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/search/pair_view.hpp>
#include <optional>

namespace curvebeam::detail::contact {

/// Places the skid of a node on the second party of a pair.
template <Scalar T, Geometry G = Plane>
class SkidSearch {
  using Contact = ContactPoint<T, G>;

 public:
  explicit SkidSearch(PairView<T, G>& view) : view_(&view) {}

  /// On a branch, or on the point at one of its ends. A loaded skid stays at its centre of
  /// pressure, and any other goes to the least gap.
  void meet_with_skid(const Knot& knot, const Branch<T>& branch, std::optional<std::size_t> end) {
    std::array<double, 2> bounds = territory_of(knot);
    const double width = bounds[1] - bounds[0];
    const bool is_last = knot.node == view_->curve(0).first_span[knot.run + 1];
    const auto home = static_cast<T>(is_last ? view_->curve(0).range(knot.run)[1]
                                             : view_->curve(0).spans[knot.node].from);
    const Contact* const kept =
        view_->keeps_bends ? anchored_at(to_double(home), branch, end.has_value()) : nullptr;
    const Contact* known = kept ? (kept->bearing.activity.touches() ? kept : nullptr)
                                : precedent_in(bounds, branch, end.has_value());
    // Newton's method would let the force of one that has opened fade, and never end it.
    if (known && known->bearing.is_faint && to_double(known->least_gap()) > view_->noise)
      known = nullptr;
    const T seed = end     ? T(view_->curve(1).range(branch.run)[*end])
                   : known ? known->distances[1]
                           : branch.seed;
    std::optional<Skid> skid = skid_at({knot.run, branch.run}, {home, seed}, bounds, end, 0);
    if (!skid) return;
    const auto way_for = [&](const Contact& point) -> T {
      if (known)
        return point.sense(0) * point.points[0].speed * (known->centre() - point.distances[0]);
      const double slope = magnitude(point.slope());
      if (!(slope * width > steering::closing_depth * view_->noise)) return T(0);
      return -point.slope() / std::max<T>(point.bend(), static_cast<T>(slope / (2 * width)));
    };
    const bool is_anchored = is_flat(knot, bounds, known, skid->point) || kept;
    skid->point.is_anchored = kept != nullptr;
    if (kept) skid->point.anchored_bend = kept->anchored_bend;
    if (is_anchored && !keep_off_corners(knot, bounds, *skid)) return;
    T way = way_for(skid->point);
    constexpr int passes = 4;
    for (int pass = 0; pass < passes && !is_anchored; ++pass) {
      way = std::clamp<T>(way, T(skid->ends[0]), T(skid->ends[1]));
      if (pass > 0 && magnitude(way) <= steering::sliver * width) break;
      const Contact& point = skid->point;
      skid = skid_at(point.runs,
                     {T(point.distances[0] + point.sense(0) * way / point.points[0].speed),
                      skid->foot.distance},
                     bounds, end, skid->side);
      if (!skid) return;
      way = known ? T(0) : way_for(skid->point);
    }
    auto& [point, foot, ends, side] = *skid;
    point.home = to_double(home);
    point.is_anchored = is_anchored;
    if (!kept) point.anchored_bend = point.own_bend();
    if (is_anchored) point.shift = std::clamp<T>(way, T(ends[0]), T(ends[1]));
    // Pads would hold its section from turning, where a bay that mostly shears does not. It then
    // goes to its node, but not in a survey, which must leave forces where they are.
    if (is_anchored && width < view_->curve(0).spans[point.points[0].span].shear_length) {
      if (view_->keeps_bends) point.shift = static_cast<T>(std::clamp(0.0, ends[0], ends[1]));
      ends.fill(to_double(point.shift));
    }
    point.pads = {std::min(ends[0] - to_double(point.shift), 0.0),
                  std::max(ends[1] - to_double(point.shift), 0.0)};
    const double slope = to_double(point.least_slope());
    const std::size_t downhill = slope > 0 ? 0 : 1;
    const bool is_cut_short = ends[downhill] != reach_in(point, bounds)[downhill] &&
                              std::abs(point.pads[downhill]) <= steering::sliver * width;
    const bool is_at_corner = is_cut_short || (foot.excess != 0 && !known);
    if (std::abs(slope) <= (is_at_corner ? steering::steepest_skid : steering::sharp_turning))
      view_->add_skid(point, branch, foot, side);
  }

 private:
  /// The distances between which a node's skid lies.
  [[nodiscard]] std::array<double, 2> territory_of(const Knot& knot) const {
    std::array<double, 2> bounds{};
    for (const std::size_t side : {0U, 1U}) {
      const bool is_end = knot.node == view_->curve(0).first_span[knot.run + side];
      const CurveSpan<T, G>& span =
          view_->curve(0).spans[knot.node - ((side == 0) != is_end ? 1 : 0)];
      const double outwards =
          view_->end_of(0, knot.run, side) == RunEnd::smooth ? steering::sliver : -steering::sliver;
      bounds[side] = !is_end     ? (span.from + span.to) / 2
                     : side == 0 ? span.from - outwards * span.length()
                                 : span.to + outwards * span.length();
    }
    return bounds;
  }

  /// The loaded skid of the last iteration that lay in a territory, and on a branch.
  [[nodiscard]] const Contact* precedent_in(const std::array<double, 2>& bounds,
                                            const Branch<T>& branch, bool is_on_point) const {
    // After the cells have been cut, a skid may be as far from its node as they were long.
    const double slack = 4 * (bounds[1] - bounds[0]);
    const Contact* heaviest = nullptr;
    for (const Contact& known :
         view_->precedents->between(view_->index, bounds[0] - slack, bounds[1] + slack)) {
      // One on a bound stays with its own node.
      const double place = std::lerp(to_double(known.centre()), known.home, steering::sliver);
      if (known.bearing.activity.touches() && is_on(known, branch, is_on_point) &&
          !(known.is_anchored && view_->keeps_bends) && place >= bounds[0] && place <= bounds[1] &&
          (!heaviest || known.bearing.normal > heaviest->bearing.normal))
        heaviest = &known;
    }
    return heaviest;
  }

  /// The skid of the last iteration that was anchored at a node.
  [[nodiscard]] const Contact* anchored_at(double home, const Branch<T>& branch,
                                           bool is_on_point) const {
    for (const Contact& known :
         view_->precedents->between(view_->index, home - view_->noise, home + view_->noise)) {
      if (known.is_anchored && is_on(known, branch, is_on_point)) return &known;
    }
    return nullptr;
  }

  [[nodiscard]] bool is_on(const Contact& known, const Branch<T>& branch, bool is_on_point) const {
    const std::uint32_t span = view_->curve(1).span_at(branch.run, to_double(known.distances[1]));
    return known.grip == Grip::skid && known.runs[1] == branch.run &&
           known.is_on_point == is_on_point && span + 1 >= branch.spans[0] &&
           span <= branch.spans[1] + 1;
  }

  /// A skid that is being placed.
  struct Skid {
    Contact point;
    Foot<T, G> foot;
    std::array<double, 2> ends;  ///< of its reach, from where it is along t
    int side;
  };

  /// A corner has a contact of its own, on the cubic. A parabola that reached as far would vie with
  /// that for the force. Returns whether anything is left.
  bool keep_off_corners(const Knot& knot, const std::array<double, 2>& bounds, Skid& skid) const {
    const std::array<double, 2> whole = reach_in(skid.point, bounds);
    const double retreat = steering::clear_of_corner * (whole[1] - whole[0]);
    for (const std::size_t side : {0U, 1U}) {
      const std::size_t own = skid.point.sense(0) > 0 ? side : 1 - side;
      const bool is_at_vertex = knot.node == view_->curve(0).first_span[knot.run + own] &&
                                view_->end_of(0, knot.run, own) != RunEnd::smooth;
      const std::size_t other = skid.point.sense(1) > 0 ? side : 1 - side;
      const bool is_at_corner = skid.ends[side] != whole[side] &&
                                view_->end_of(1, skid.point.runs[1], other) < RunEnd::hollow;
      if (is_at_vertex || is_at_corner) skid.ends[side] += side == 0 ? retreat : -retreat;
    }
    return skid.ends[1] > skid.ends[0];
  }

  /// The second distance is a guess, unless it is the `end` of a run. So is a `side` of zero.
  [[nodiscard]] std::optional<Skid> skid_at(const std::array<std::uint32_t, 2>& runs,
                                            const std::array<T, 2>& distances,
                                            const std::array<double, 2>& bounds,
                                            std::optional<std::size_t> end, int side) const {
    const CurvePoint<T, G> own = view_->curve(0).at(runs[0], distances[0]);
    const Foot<T, G> foot =
        end ? Foot<T, G>{view_->curve(1).end_of(runs[1], *end), distances[1], {}, 0}
            : view_->curve(1).foot(runs[1], own.position, distances[1]);
    Contact point = view_->draft(Grip::skid, runs, {distances[0], foot.distance}, {own, foot.on},
                                 end.has_value());
    if (std::abs(foot.excess) > (bounds[1] - bounds[0]) * to_double(own.speed)) return std::nullopt;
    side = view_->orient_skid(point, foot, side);
    if (side == 0) return std::nullopt;
    const std::array<double, 2> ends =
        end ? reach_in(point, bounds) : reach_on(point, bounds, foot);
    if (!(ends[1] > ends[0])) return std::nullopt;
    return Skid{point, foot, ends, side};
  }

  /// Whether the gap is not clearly convex over a territory. Its least would then wander with the
  /// errors of the cubics, so the skid is to keep to its node, which gets the curvature of both
  /// sides.
  bool is_flat(const Knot& knot, const std::array<double, 2>& bounds, const Contact* known,
               Contact& point) const {
    if (knot.node > view_->curve(0).first_span[knot.run]) {
      TurnIn<T, G>& own = point.points[0].curvature;
      own = T(0.5) * (own + view_->curve(0).in_span(knot.node - 1, T(1)).curvature);
    }
    const double middle = to_double(point.bend());
    const auto bend_at = [&](double distance) {
      const TurnIn<T, G> change = view_->curve(0).at(knot.run, static_cast<T>(distance)).curvature -
                                  point.points[0].curvature;
      return middle + to_double(point.towards_normal(change));
    };
    const double width = bounds[1] - bounds[0];
    if (!(middle * width * width > steering::lying * view_->noise)) return true;
    const auto [least, most] = std::minmax({middle, bend_at(bounds[0]), bend_at(bounds[1])});
    const double share =
        steering::even_bend *
        (known && known->is_anchored ? 1 + steering::overlap : 1 - steering::overlap);
    // On something curved, the gap's own curvature is a small difference.
    return least < share * most ||
           least < steering::least_bend * magnitude(point.points[0].curvature);
  }

  /// The way from a contact to two distances on the member, along t and in order.
  static std::array<double, 2> reach_in(const Contact& point, const std::array<double, 2>& bounds) {
    const double rate = to_double(T(point.sense(0) * point.points[0].speed));
    const double distance = to_double(point.distances[0]);
    const auto [low, high] =
        std::minmax({rate * (bounds[0] - distance), rate * (bounds[1] - distance)});
    return {low, high};
  }

  /// The same, but only as far as the second party's run goes.
  [[nodiscard]] std::array<double, 2> reach_on(const Contact& point,
                                               const std::array<double, 2>& bounds,
                                               const Foot<T, G>& foot) const {
    std::array<double, 2> ends = reach_in(point, bounds);
    const std::array<double, 2> range = view_->curve(1).range(point.runs[1]);
    const double sense = to_double(point.sense(1));
    const double cosine = std::max(magnitude(dot(point.points[1].tangent, point.points[0].tangent)),
                                   steering::least_focus);
    for (const std::size_t side : {0U, 1U}) {
      const double outwards = (side == 0 ? -1 : 1) * steering::sliver * (bounds[1] - bounds[0]) *
                              (view_->end_of(1, point.runs[1], side) >= RunEnd::hollow ? 1 : -1);
      const double way = sense / cosine *
                         ((range[side] - to_double(foot.distance)) * to_double(foot.on.speed) +
                          outwards - foot.excess);
      if ((side == 1) == (sense > 0)) {
        ends[1] = std::min(ends[1], way);
      } else {
        ends[0] = std::max(ends[0], way);
      }
    }
    return ends;
  }

  PairView<T, G>* view_;
};

}  // namespace curvebeam::detail::contact
