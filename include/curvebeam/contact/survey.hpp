#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/contact/search.hpp>
#include <curvebeam/contact/stencil.hpp>
#include <memory>
#include <span>
#include <utility>

namespace curvebeam::detail::contact {

/// What a contact puts on the section of one of its parties.
template <Scalar T>
Triple<T> wrench_on(const Scene<T>& scene, const ContactPoint<T>& point, std::size_t party) {
  const auto wrenches = SectionContact<T>(point, scene.pairs[point.pair].arm()).wrenches;
  return point.bearing.normal * wrenches[0].parts[party] +
         point.bearing.rail * wrenches[1].parts[party] +
         point.bearing.friction * wrenches[2].parts[party];
}

/// A cable's end that lies on something, and is also fixed, would leave its part of the pressure
/// to the support. `pulls` are on the two ends of each strand.
template <Scalar T>
void share_with_fixed_ends(const Scene<T>& scene, const Placing<T>& now,
                           const List<Point<T>>& pulls, List<ContactPoint<T>>& points) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    ContactPoint<T>& end = points[i];
    const Pair<T>& pair = scene.pairs[end.pair];
    if (!pair.is_of_cable || end.grip != Grip::vertex ||
        !now[pair.parties[0]]->beads[end.node].is_fixed ||
        to_double(end.gap) > Search<T>::noise_of(scene, end.pair))
      continue;
    const std::size_t strand = scene.strand_at(pair.parties[0], to_double(end.distances[0]));
    const std::size_t own = 2 * strand + (end.points[0].share == 0 ? 0 : 1);
    end.bearing.normal = end.bearing.friction = T(0);
    for (const std::size_t next : {i - 1, i + 1}) {
      if (next >= points.size() || points[next].pair != end.pair ||
          points[next].node + i != end.node + next || !(points[next].bearing.normal > 0))
        continue;
      const T share =
          std::max<T>(-dot(end.normal, pulls[next < i && own % 2 == 0 ? own - 1 : own]), T(0));
      end.bearing.normal += share;
      end.bearing.friction += share * points[next].bearing.friction / points[next].bearing.normal;
    }
  }
}

/// Where a skid and a sliding contact have shared a place and only the second is found again, the
/// force of the first has gone to the next skid, which is open.
template <Scalar T>
void gather_stray_forces(const Scene<T>& scene, List<ContactPoint<T>>& points) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    ContactPoint<T>& twin = points[i];
    if (twin.grip != Grip::sliding || !(twin.bearing.normal > 0)) continue;
    const double rise = steering::lying * Search<T>::noise_of(scene, twin.pair);
    for (const std::size_t next : {i - 1, i + 1}) {
      if (next >= points.size()) continue;
      ContactPoint<T>& stray = points[next];
      if (stray.pair != twin.pair || stray.grip != Grip::skid || stray.runs != twin.runs ||
          !(stray.bearing.normal > 0) || to_double(T(stray.least_gap() - twin.gap)) <= rise ||
          magnitude(T(stray.centre() - twin.centre())) > 2 * std::max(stray.cell, twin.cell))
        continue;
      twin.bearing.normal += stray.bearing.normal;
      twin.bearing.friction += stray.bearing.friction;
      stray.bearing = {};
    }
  }
}

/// Completes the record of an equilibrium with what its cells and its results need.
template <Scalar T>
Record<T> survey(const Scene<T>& scene, const Placing<T>& now, const Record<T>& last,
                 const List<Point<T>>& pulls, bool is_accepted) {
  Record<T> made{{},          Search<T>(scene, now, last, Purpose::survey).points,
                 last.before, std::make_shared<const Placing<T>>(now),
                 {},          last.compliance};
  made.cable_mesh = last.cable_mesh;
  made.tensions = last.tensions;
  gather_stray_forces(scene, made.points);
  share_with_fixed_ends(scene, now, pulls, made.points);
  if (is_accepted) made.before = made.now;
  for (ContactPoint<T>& point : made.points) {
    // Newton's method may have stopped while the force of one that has opened was still fading.
    const double rise = steering::lying * Search<T>::noise_of(scene, point.pair);
    if (point.bearing.is_faint && to_double(point.least_gap()) > rise) point.bearing = {};
    if (is_accepted) {
      point.bearing.held_friction = point.bearing.friction;
      point.bearing.last_slip = point.bearing.activity.touches() ? point.bearing.activity.slip : 0;
    }
    for (const std::size_t side : {0U, 1U}) {
      const std::uint32_t index = scene.pairs[point.pair].parties[side];
      const Party<T>& party = scene.parties[index];
      if (party.motion) continue;
      if (party.has_bays) {
        made.all.push_back({party.index, to_double(point.centre_on(side)),
                            to_double(point.least_gap()), size_of(point.force()), point.is_anchored,
                            to_double(point.bend())});
      }
      if (point.bearing.normal == 0) continue;
      const CurveSpan<T>& span = now[index]->curve.spans[point.points[side].span];
      const Carriage<T> carriage(span, point.points[side]);
      const Triple<T> wrench = wrench_on(scene, point, side);
      for (const std::size_t end : {0U, 1U}) {
        if (span.nodes[end] >= scene.end_distances.size()) continue;
        EndPush<T>& push = made.pushes.push_back(
            {party.index, scene.end_distances[span.nodes[end]], span.nodes[end] % 2, {}});
        for (std::size_t i = 0; i < Plane::dofs; ++i)
          push.wrench[i] = dot(wrench, carriage.moves[Plane::dofs * end + i]);
      }
    }
  }
  std::ranges::sort(made.all, {},
                    [](const Footprint& own) { return std::pair(own.member, own.distance); });
  return made;
}

/// The contacts that a user is shown. Each is a loaded one, or a row of them between which the
/// parties lie on each other. A row goes on to a vertex if they do so all the way there.
template <Scalar T>
List<List<const ContactPoint<T>*>> patches_of(const Scene<T>& scene, const Record<T>& record) {
  using Patch = List<const ContactPoint<T>*>;
  List<Patch> rows;
  std::size_t first_of_pair = 0;
  for (const ContactPoint<T>& point : record.points) {
    if (!rows.empty() && rows.back()[0]->pair != point.pair) first_of_pair = rows.size();
    const double rise = steering::lying * Search<T>::noise_of(scene, point.pair);
    const bool is_in_place = point.grip == Grip::vertex || !scene.pairs[point.pair].is_of_cable;
    if (!(point.bearing.normal > 0) && (to_double(point.least_gap()) > rise || !is_in_place))
      continue;
    const Body<T>& other = scene.body(scene.pairs[point.pair], 1);
    const auto goes_on = [&](const Patch& row) {
      const ContactPoint<T>& last = *row.back();
      // The edge of a wrap may lift one node.
      if (scene.pairs[point.pair].is_of_cable)
        return point.node - last.node <= 2 && point.node > last.node &&
               dot(point.normal, last.normal) > 0;
      const double way = magnitude(T(point.centre() - last.centre()));
      const double across =
          other.way_between(to_double(point.distances[1]), to_double(last.distances[1]));
      const auto half_width = [](const ContactPoint<T>& own) {
        const double width = own.grip == Grip::vertex ? own.cell : own.pads[1] - own.pads[0];
        return width + steering::touching * own.cell;
      };
      const double reach = half_width(point) + half_width(last);
      // Two that are tangent to a surface keep to it in between, and any other two must coincide.
      const double slope = std::max(magnitude(point.least_slope()), magnitude(last.least_slope()));
      const bool coincides = way <= steering::touching * point.cell;
      const bool is_alike =
          !coincides || magnitude(cross(point.normal, last.normal)) <= steering::steepest_skid;
      return to_double(dot(point.normal, last.normal)) > steering::wrapped_share && is_alike &&
             across <= 2 * reach && way <= reach && (way * slope <= rise || coincides);
    };
    Patch* const row = std::find_if(rows.begin() + first_of_pair, rows.end(), goes_on);
    (row == rows.end() ? rows.emplace_back() : *row).push_back(&point);
  }
  List<Patch> patches;
  for (const Patch& row : rows) {
    const auto is_loaded = [](const ContactPoint<T>* own) { return own->bearing.normal > 0; };
    const auto* first = std::ranges::find_if(row, is_loaded);
    if (first == row.end()) continue;
    const auto* last = std::find_if(row.rbegin(), row.rend(), is_loaded).base();
    const auto is_vertex = [&](const ContactPoint<T>& own) {
      const Pair<T>& pair = scene.pairs[own.pair];
      return own.grip == Grip::vertex &&
             (!pair.is_of_cable || !(*record.now)[pair.parties[0]]->beads[own.node].flows);
    };
    for (const auto* own = row.begin(); own != row.end(); ++own) {
      if (!is_vertex(**own)) continue;
      first = std::min(first, own);
      last = std::max(last, own + 1);
    }
    patches.emplace_back().append(std::span(first, last));
  }
  return patches;
}

/// The distances between which a cable lies on something. Its outermost nodes bear what the
/// pressure farther in would give over the way to the edge.
template <Scalar T>
std::array<T, 2> wrap_of(const Scene<T>& scene, const Record<T>& record,
                         const List<const ContactPoint<T>*>& patch) {
  const List<Bead<T>>& beads = (*record.now)[scene.pairs[patch[0]->pair].parties[0]]->beads;
  std::array<T, 2> ends{patch.front()->distances[0], patch.back()->distances[0]};
  constexpr std::size_t depth = 3;  // nodes that an edge disturbs
  for (const std::size_t side : {0U, 1U}) {
    const auto point = [&](std::size_t i) { return patch[side == 0 ? i : patch.size() - 1 - i]; };
    const std::uint32_t edge = point(0)->node;
    if (edge == 0 || edge + 1 == beads.size() || point(0)->grip == Grip::seat) continue;
    T outside(0);
    for (std::size_t i = 0; i + depth < patch.size(); outside += point(i++)->bearing.normal) {
      const std::uint32_t node = point(i)->node;
      const T& force = point(i)->bearing.normal;
      if (i < depth || beads[node].is_knot || !beads[node].flows || !(force > 0)) continue;
      // By Simpson's rule, the middle of an arc bears two thirds of its pressure.
      const T way = (outside / force + T(0.5)) * 2 *
                    (beads[node + 1].distance - beads[node - 1].distance) / 3;
      ends[side] = std::clamp<T>(beads[node].distance + (side == 0 ? T(-way) : way),
                                 beads[edge - 1].distance, beads[edge + 1].distance);
      break;
    }
  }
  return ends;
}

}  // namespace curvebeam::detail::contact
