#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/geometry/box_tree.hpp>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/contact/search/pair_search.hpp>
#include <curvebeam/contact/search/sides.hpp>
#include <curvebeam/contact/search/slip.hpp>
#include <curvebeam/contact/tuning.hpp>
#include <limits>
#include <optional>
#include <span>

// Finds the contacts of a state from its shapes, and hands them the forces of the last iteration.

namespace curvebeam::detail::contact {

template <Scalar T, Geometry G>
Swept<T, G> sweep(const Placed<T, G>& now, const Placed<T, G>& then, bool is_member) {
  Swept<T, G> made{&now, &then};
  made.travel.reserve(now.curve.spans.size());
  made.boxes.reserve(now.curve.spans.size());
  const auto last_place = [&](const CurveSpan<T, G>& span, double distance) {
    const CurveSpan<T, G>& last = then.curve.spans[then.curve.span_at(span.run, distance)];
    return plain(last.jet(last.share_at(static_cast<T>(distance)))[0]);
  };
  std::array<PointIn<double, G>, 2> there{};
  for (const CurveSpan<T, G>& span : now.curve.spans) {
    const bool goes_on = &span != now.curve.spans.data() && (&span - 1)->run == span.run;
    const std::array<PointIn<double, G>, 2> here{plain(span.c[0]), plain(span.end())};
    there = &now == &then ? here
                          : std::array{goes_on ? there[1] : last_place(span, span.from),
                                       last_place(span, span.to)};
    const Box<G> box = Box<G>{here[0], here[0]}.with(here[1]).with(there[0]).with(there[1]);
    double travel = std::max(size_of(here[0] - there[0]), size_of(here[1] - there[1]));
    travel += magnitude(T(now.radius - then.radius));
    made.travel.push_back(travel);
    made.boxes.push_back(
        box.grown(span.bulge() + steering::margin(is_member ? span.length() : 0, travel)));
  }
  made.tree = BoxTree<G>(made.boxes);
  return made;
}

template <Scalar T, Geometry G = Plane>
class Search {
  using Contact = ContactPoint<T, G>;

 public:
  List<Contact> points;
  std::optional<std::uint32_t> doubtful_pair;  ///< in which something may have gone through
  bool has_lost_force = false;  ///< no contact has taken over one of the last iteration's

  Search(const Scene<T, G>& scene, const Placing<T, G>& now, const Record<T, G>& record,
         Purpose purpose)
      : scene_(&scene) {
    const Precedents<T, G> precedents(scene, record.points);
    points.reserve(record.points.size());
    for (std::size_t p = 0; p < now.size(); ++p)
      swept_.push_back(sweep(*now[p], *(*record.before)[p], !scene.parties[p].motion));
    for (std::uint32_t p = 0; p < scene.pairs.size(); ++p) {
      if (scene.pairs[p].soft && purpose != Purpose::overlaps) continue;
      const List<SpanPair> near = near_spans(scene.pairs[p]);
      const std::size_t first = points.size();
      if (!near.empty()) {
        PairView<T, G> view(scene, p, swept_, precedents, noise_of(scene, p), purpose, points);
        PairSearch<T, G>(view).run(near);
        if (view.is_in_doubt) doubtful_pair = p;
      }
      const std::span<Contact> own = std::span(points).subspan(first);
      sort_along(own);
      constexpr double far = std::numeric_limits<double>::max();
      for (const Contact& known : precedents.between(p, -far, far)) hand_on(known, own);
    }
    for (Contact& point : points) {
      const Pair<T>& pair = scene.pairs[point.pair];
      if (pair.friction > 0)
        measure_slip(scene, {&swept_[pair.parties[0]], &swept_[pair.parties[1]]}, point);
    }
  }

  /// How far two parties may be in each other and still only touch.
  static double noise_of(const Scene<T, G>& scene, std::size_t pair) {
    return 5 * steering::give<T>() * scene.body(scene.pairs[pair], 0).length() +
           16 * epsilon<T>() * (scene.size + size_of(scene.origin));
  }

  static void sort_along(std::span<Contact> own) {
    const auto precedes = [](const Contact& a, const Contact& b) {
      return a.pair != b.pair ? a.pair < b.pair : a.distances[0] < b.distances[0];
    };
    if (!std::ranges::is_sorted(own, precedes)) std::ranges::sort(own, precedes);
  }

 private:
  /// In order.
  [[nodiscard]] List<SpanPair> near_spans(const Pair<T>& pair) const {
    const Swept<T, G>& own = swept_[pair.parties[0]];
    const Swept<T, G>& other = swept_[pair.parties[1]];
    const double reach = to_double(T(pair.offsets[0] + pair.offsets[1])) +
                         std::max(magnitude(other.now->radius), magnitude(other.then->radius));
    List<SpanPair> near;
    if constexpr (!is_plane<G>) {
      if (other.now->curve.is_endless && scene_->body(pair, 1).kind != Body<T, G>::Kind::solid)
        return near_line(own, other, reach);
    }
    if (other.now->curve.is_endless) {
      const CurvePoint<T, G> wall = other.now->curve.end_of(0, 0);
      const PointIn<double, G> normal = plain(wall_normal(G{}, wall));
      for (std::uint32_t i = 0; i < own.boxes.size(); ++i) {
        const auto& [low, high] = own.boxes[i];
        PointIn<double, G> lowest;
        for (std::size_t k = 0; k < G::axes; ++k)
          entry(lowest, k) = entry(entry(normal, k) > 0 ? low : high, k);
        if (dot(normal, lowest - plain(wall.position)) <=
            reach + steering::margin(0, other.travel[0]))
          near.push_back({i, 0});
      }
      return near;
    }
    own.tree.for_each_pair(other.tree, reach, [&](std::uint32_t a, std::uint32_t b) {
      if (!are_neighbours(pair, own.now->curve.spans[a], other.now->curve.spans[b]))
        near.push_back({a, b});
    });
    std::sort(near.begin(), near.end());
    return near;
  }

  /// Whether two spans are so near along the material that they cannot have bent round to meet. A
  /// span turns by a radian at most.
  static bool are_neighbours(const Pair<T>& pair, const CurveSpan<T, G>& own,
                             const CurveSpan<T, G>& other) {
    const double half_turn = 1.5 * to_double(T(pair.offsets[0] + pair.offsets[1])) +
                             std::min(own.length(), other.length()) / 2;
    if (pair.parties[0] == pair.parties[1] &&
        (other.to <= own.to || (own.run == other.run && other.from - own.to < half_turn)))
      return true;
    const auto way_to = [](const CurveSpan<T, G>& span, double distance) {
      return std::max({span.from - distance, distance - span.to, 0.0});
    };
    return std::ranges::any_of(pair.junctions, [&](const Junction& junction) {
      return junction.is_smooth &&
             way_to(own, junction.distances[0]) + way_to(other, junction.distances[1]) < half_turn;
    });
  }

  /// Gives the forces of an earlier contact to the nearest of its pair that faces the same way.
  void hand_on(const Contact& known, std::span<Contact> heirs) {
    if (!known.bearing.activity.touches() && known.bearing.held_friction == 0) return;
    const Body<T, G>& other = scene_->body(scene_->pairs[known.pair], 1);
    if (scene_->pairs[known.pair].is_of_cable) {
      // While the mesh stays, so does a node, however far the cable has flowed through it.
      auto same = std::partition_point(heirs.begin(), heirs.end(),
                                       [&](const Contact& own) { return own.home < known.home; });
      Contact* best = nullptr;
      for (; same != heirs.end() && same->home == known.home && same->node == known.node; ++same) {
        if (same->grip != Grip::sliding &&
            dot(same->normal, known.normal) > (best ? dot(best->normal, known.normal) : T(0)))
          best = &*same;
      }
      if (best) return inherit(known, best);
    }
    const double distance = to_double(known.centre());
    const auto around = std::partition_point(heirs.begin(), heirs.end(), [&](const Contact& own) {
      return to_double(own.distances[0]) < distance;
    });
    Contact* heir = nullptr;
    double least = std::numeric_limits<double>::max();
    const auto offer = [&](Contact& own) {
      const double along = std::abs(to_double(own.centre()) - distance);
      const double reach = std::max(own.cell, known.cell) +
                           swept_[scene_->pairs[own.pair].parties[0]].travel[own.points[0].span] +
                           swept_[scene_->pairs[own.pair].parties[1]].travel[own.points[1].span];
      const double apart =
          along + other.way_between(to_double(own.distances[1]), to_double(known.distances[1]));
      // Of two at one place, that of its own kind and node.
      const bool is_alike = own.grip == known.grip && own.runs == known.runs;
      const double cost =
          apart + (is_alike ? 0 : own.cell) + steering::sliver * std::abs(own.home - known.home);
      const bool only_waits = own.grip == Grip::sliding && scene_->pairs[own.pair].is_of_cable;
      if (cost < least && !only_waits && apart < 2 * reach &&
          to_double(dot(own.normal, known.normal)) > steering::wrapped_share) {
        least = cost;
        heir = &own;
      }
      return along < least + own.cell && along < 2 * reach;
    };
    for (auto next = around; next != heirs.end() && offer(*next);) ++next;
    for (auto next = around; next != heirs.begin() && offer(*(next - 1));) --next;
    if (heir) return inherit(known, heir);
    has_lost_force = has_lost_force || (known.bearing.normal > 0 && !known.bearing.is_faint);
  }

  static void inherit(const Contact& known, Contact* heir) {
    Bearing<T, G>& own = heir->bearing;
    if constexpr (is_plane<G>) {
      own.friction += known.bearing.friction;
    } else {
      inherit_friction(known, *heir);
    }
    if (known.bearing.normal >= own.normal) {
      own.activity = known.bearing.activity;
      own.is_faint = known.bearing.is_faint;
      own.last_slip = known.bearing.last_slip;
    }
    own.normal += known.bearing.normal;
    own.rail += known.bearing.rail;
    own.held_friction += known.bearing.held_friction;
    // A skid that bore on one pad goes on doing so if that is where it is.
    const auto is_at = [&](std::size_t pad) {
      return own.activity.is_closed[pad] &&
             std::abs(heir->pads[pad]) <= steering::sliver * (heir->pads[1] - heir->pads[0]);
    };
    const bool touches = own.activity.touches();
    if (!(heir->pads[0] < heir->pads[1])) {
      own.activity.is_closed = {touches, false};
    } else if (!is_at(0) && !is_at(1)) {
      own.activity.is_closed = {touches, touches};
    }
  }

  const Scene<T, G>* scene_;
  List<Swept<T, G>> swept_;
};

}  // namespace curvebeam::detail::contact
