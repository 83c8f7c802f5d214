#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/contact/search/search.hpp>
#include <curvebeam/contact/stencil.hpp>
#include <memory>
#include <span>
#include <utility>

namespace curvebeam::detail::contact {

/// What a contact puts on the section of one of its parties.
template <Scalar T, Geometry G>
Screw<T, G> wrench_on(const Scene<T, G>& scene, const ContactPoint<T, G>& point,
                      std::size_t party) {
  const auto wrenches = SectionContact<T, G>(point, scene.pairs[point.pair].arm).wrenches;
  return point.bearing.normal * wrenches[0].parts[party] +
         point.bearing.rail * wrenches[1].parts[party] +
         point.bearing.friction * wrenches[2].parts[party];
}

/// And on one of the two nodes of that section's span.
template <Scalar T, Geometry G>
Screw<T, G> push_of(const Scene<T, G>& scene, const CurveSpan<T, G>& span,
                    const ContactPoint<T, G>& point, std::size_t party, std::size_t end) {
  const Carriage<T, G> carriage(span, point.points[party]);
  const Screw<T, G> wrench = wrench_on(scene, point, party);
  Screw<T, G> push;
  for (std::size_t i = 0; i < G::dofs; ++i)
    push[i] = dot(wrench, carriage.moves[G::dofs * end + i]);
  return push;
}

/// A fixed end cannot sink in, so its support takes the last of a pressure that runs up to it. That
/// part is given back. `own` are the contacts of one pair, and `forces` are those from behind at
/// the model's ends.
template <Scalar T, Geometry G>
void share_with_fixed_ends(const Scene<T, G>& scene, const Placing<T, G>& now,
                           const EndValues<T, G::dofs>& forces, std::span<ContactPoint<T, G>> own) {
  const Pair<T>& pair = scene.pairs[own[0].pair];
  if (!pair.is_of_cable && !scene.parties[pair.parties[0]].has_bays) return;
  // Another member can give way, and so puts a force of its own on such an end.
  if (!scene.parties[pair.parties[1]].motion) return;
  const List<CurveSpan<T, G>>& spans = now[pair.parties[0]]->curve.spans;
  for (ContactPoint<T, G>& end : own) {
    const std::uint32_t node = spans[end.points[0].span].nodes[end.points[0].share == 0 ? 0 : 1];
    if (end.grip != Grip::vertex || node >= scene.is_fixed.size() || !scene.is_fixed[node] ||
        to_double(end.gap) > Search<T, G>::noise_of(scene, end.pair))
      continue;
    end.bearing.normal = end.bearing.friction = T(0);
    T total(0);
    for (const ContactPoint<T, G>& other : own) total += other.bearing.normal;
    // Two pieces of a cable meet in one node.
    for (const std::uint32_t at : {node, node - 1}) {
      if (at != node && (!pair.is_of_cable || node % 2 == 1 || end.node == 0)) continue;
      const double reach = pair.is_of_cable ? 0 : steering::bare_end * scene.body(pair, 0).length();
      const ContactPoint<T, G>* beside = nullptr;
      PointIn<T, G> pull = T(at % 2 == 0 ? -1 : 1) * screw_of<G>(forces[at]).linear;
      for (const ContactPoint<T, G>& other : own) {
        if (!(other.bearing.normal > 0) || &other == &end) continue;
        const CurveSpan<T, G>& span = spans[other.points[0].span];
        if (span.nodes[at % 2] == at) pull = pull + push_of(scene, span, other, 0, at % 2).linear;
        if (pair.is_of_cable ? other.node + 2 * (at % 2) == end.node + 1
                             : magnitude(T(other.centre() - end.centre())) < reach)
          beside = &other;
      }
      const T share = -dot(end.normal, pull);
      if (!beside || !(share > 0) || (!pair.is_of_cable && share > T(steering::bare_end) * total))
        continue;
      end.bearing.normal += share;
      end.bearing.friction += share * beside->bearing.friction / beside->bearing.normal;
    }
  }
}

/// A contact that has just opened may still have a force: one that Newton's method let fade, or
/// that of a skid whose place a sliding contact has taken. That belongs to its loaded neighbour.
template <Scalar T, Geometry G>
void gather_stray_forces(const Scene<T, G>& scene, List<ContactPoint<T, G>>& points) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    ContactPoint<T, G>& stray = points[i];
    const double rise = steering::lying * Search<T, G>::noise_of(scene, stray.pair);
    if (!(to_double(stray.least_gap()) > rise)) continue;
    for (const std::size_t next : {i - 1, i + 1}) {
      if (next >= points.size()) continue;
      ContactPoint<T, G>& heir = points[next];
      const bool is_due =
          stray.bearing.is_faint || (stray.grip == Grip::skid && heir.grip == Grip::sliding);
      if (!is_due || heir.pair != stray.pair || heir.runs != stray.runs ||
          !(heir.bearing.normal > 0) || to_double(heir.least_gap()) > rise ||
          magnitude(T(stray.centre() - heir.centre())) > 2 * std::max(stray.cell, heir.cell))
        continue;
      heir.bearing.normal += stray.bearing.normal;
      heir.bearing.friction += stray.bearing.friction;
      stray.bearing = {};
    }
    if (stray.bearing.is_faint) stray.bearing = {};
  }
}

/// Completes the record of an equilibrium with what its cells and its results need.
template <Scalar T, Geometry G>
Record<T, G> survey(const Scene<T, G>& scene, const Placing<T, G>& now, const Record<T, G>& last,
                    const EndValues<T, G::dofs>& end_forces, bool is_accepted) {
  Search<T, G> search(scene, now, last, Purpose::survey);
  Record<T, G> made{{},          std::move(search.points),
                    last.before, std::make_shared<const Placing<T, G>>(now),
                    {},          last.compliance};
  made.has_lost_force = search.has_lost_force;
  made.cable_mesh = last.cable_mesh;
  made.tensions = last.tensions;
  gather_stray_forces(scene, made.points);
  for (std::span<ContactPoint<T, G>> rest = made.points; !rest.empty();) {
    const std::size_t count =
        with_key<ContactPoint<T, G>>(rest, rest[0].pair, &ContactPoint<T, G>::pair).size();
    share_with_fixed_ends(scene, now, end_forces, rest.first(count));
    rest = rest.subspan(count);
  }
  if (is_accepted) made.before = made.now;
  for (ContactPoint<T, G>& point : made.points) {
    if (is_accepted) {
      point.bearing.held_friction = point.bearing.friction;
      if constexpr (!is_plane<G>) hold_friction(point, scene.pairs[point.pair].arm);
      point.bearing.last_slip = point.bearing.activity.touches() ? point.bearing.activity.slip : 0;
    }
    for (const std::size_t side : {0U, 1U}) {
      const std::uint32_t index = scene.pairs[point.pair].parties[side];
      const Party<T, G>& party = scene.parties[index];
      if (party.motion) continue;
      if (party.has_bays) {
        made.all.push_back({party.index, to_double(point.centre_on(side)),
                            to_double(point.least_gap()), size_of(point.force()), point.is_anchored,
                            to_double(point.bend())});
      }
      if (point.bearing.normal == 0) continue;
      const CurveSpan<T, G>& span = now[index]->curve.spans[point.points[side].span];
      for (const std::size_t end : {0U, 1U}) {
        if (span.nodes[end] >= scene.end_distances.size()) continue;
        made.pushes.push_back({party.index, scene.end_distances[span.nodes[end]],
                               span.nodes[end] % 2, push_of(scene, span, point, side, end)});
      }
    }
  }
  std::ranges::sort(made.all, {},
                    [](const Footprint& own) { return std::pair(own.member, own.distance); });
  return made;
}

/// The contacts that a user is shown. Each is a loaded one, or a row of them between which the
/// parties lie on each other. A row goes on to a vertex if they do so all the way there.
template <Scalar T, Geometry G>
List<List<const ContactPoint<T, G>*>> patches_of(const Scene<T, G>& scene,
                                                 const Record<T, G>& record) {
  using Patch = List<const ContactPoint<T, G>*>;
  List<Patch> rows;
  std::size_t first_of_pair = 0;
  for (const ContactPoint<T, G>& point : record.points) {
    if (!rows.empty() && rows.back()[0]->pair != point.pair) first_of_pair = rows.size();
    const double rise = steering::lying * Search<T, G>::noise_of(scene, point.pair);
    const bool is_in_place = point.grip == Grip::vertex || !scene.pairs[point.pair].is_of_cable;
    if (!(point.bearing.normal > 0) && (to_double(point.least_gap()) > rise || !is_in_place))
      continue;
    const Body<T, G>& other = scene.body(scene.pairs[point.pair], 1);
    const auto goes_on = [&](const Patch& row) {
      const ContactPoint<T, G>& last = *row.back();
      // The edge of a wrap may lift one node.
      if (scene.pairs[point.pair].is_of_cable)
        return point.node - last.node <= 2 && point.node > last.node &&
               dot(point.normal, last.normal) > 0;
      const double way = magnitude(T(point.centre() - last.centre()));
      const double across =
          other.way_between(to_double(point.distances[1]), to_double(last.distances[1]));
      const auto half_width = [](const ContactPoint<T, G>& own) {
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
    const auto is_loaded = [](const ContactPoint<T, G>* own) { return own->bearing.normal > 0; };
    const auto* first = std::ranges::find_if(row, is_loaded);
    if (first == row.end()) continue;
    const auto* last = std::find_if(row.rbegin(), row.rend(), is_loaded).base();
    const auto is_vertex = [&](const ContactPoint<T, G>& own) {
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
template <Scalar T, Geometry G>
std::array<T, 2> wrap_of(const Scene<T, G>& scene, const Record<T, G>& record,
                         const List<const ContactPoint<T, G>*>& patch) {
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
