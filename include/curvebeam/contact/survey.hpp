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
  const auto wrenches = SectionContact<T>(point, scene.pairs[point.pair].offsets[0]).wrenches;
  return point.bearing.normal * wrenches[0].parts[party] +
         point.bearing.friction * wrenches[2].parts[party];
}

/// Completes the record of an equilibrium with what its cells and its results need.
template <Scalar T>
Record<T> survey(const Scene<T>& scene, const Placing<T>& now, const Record<T>& last,
                 bool is_accepted) {
  Record<T> made{
      {}, Search<T>(scene, now, last, Purpose::survey).points, last.before, {}, last.compliance};
  if (is_accepted) made.before = std::make_shared<const Placing<T>>(now);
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
                            to_double(point.least_gap()), size_of(point.force())});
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
    if (!(point.bearing.normal > 0) && to_double(point.least_gap()) > rise) continue;
    const Body<T>& other = scene.body(scene.pairs[point.pair], 1);
    const auto goes_on = [&](const Patch& row) {
      const ContactPoint<T>& last = *row.back();
      const double way = magnitude(T(point.centre() - last.centre()));
      const double across =
          other.way_between(to_double(point.distances[1]), to_double(last.distances[1]));
      const auto half_width = [](const ContactPoint<T>& own) {
        return own.pads[1] - own.pads[0] + steering::touching * own.cell;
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
    if (row.front()->grip == Grip::vertex) first = row.begin();
    if (row.back()->grip == Grip::vertex) last = row.end();
    patches.emplace_back().append(std::span(first, last));
  }
  return patches;
}

}  // namespace curvebeam::detail::contact
