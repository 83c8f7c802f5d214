// Soft obstacles are fields on their members. These are their loads and their results.
#pragma once

#include <curvebeam/contact/soft_obstacle.hpp>
#include <curvebeam/core/quadrature.hpp>
#include <curvebeam/structure/parts/field_loads.hpp>
#include <curvebeam/structure/solution.hpp>
#include <vector>

namespace curvebeam::detail {

template <Scalar T>
MemberLoad<T> soft_contact_load(const Description<T>& description, const StatedContact<T>& contact,
                                const ObstacleMotion<T>& motion) {
  return field_load<T>(
      contact.member,
      contact::SoftObstacle<T>(description.obstacles[contact.obstacle].shape, motion,
                               contact.options.offset, *contact.options.stiffness,
                               *description.bars[contact.member]),
      {});
}

/// Adds the places where a member has sunk into the field of an obstacle.
template <Scalar T>
void add_sunk_stretches(const Solution<T>& solution, std::size_t member, std::size_t obstacle,
                        const ForceField<T>& field, std::vector<Contact<T>>& all) {
  const Centreline<T> line = solution.member(member).centreline();
  const auto [first, last] = solution.model->skeleton.member_pieces[member];
  List<Step<T>> parts;
  for (std::size_t piece = first; piece <= last; ++piece) add_smooth_parts(solution, piece, parts);
  List<Place<T>> places;
  std::vector<T> widths;
  for (const Step<T>& part : parts) {
    for_each_gauss_point(part.from.tau, part.to.tau, [&](const T& tau, const T& width) {
      places.push_back({part.from.stretch, tau});
      widths.push_back(width);
    });
  }
  const Field<T> nodes = solution.nodes_at(member, places);
  const std::size_t order = places.size() / parts.size();
  std::vector<Contact<T>> found;
  bool goes_on = false;
  for (std::size_t p = 0; p < parts.size(); ++p) {
    Triple<T> push;
    for (std::size_t i = order * p; i < order * (p + 1); ++i) {
      const LocalShape<T> local = line.at(places[i]);
      const Spot<T> spot{T(0),
                         line.position(places[i]),
                         local.tangent,
                         local.curvature,
                         nodes[i].displacement,
                         0,
                         solution.load,
                         solution.stage};
      if (field.depth(spot, {}).value <= 0) continue;
      const Point<T> force = T(widths[i] * local.speed) * field.pull(spot).force.linear;
      push =
          push + Triple<T>{force, cross(spot.position + spot.move.linear - line.origin(), force)};
    }
    if (parts[p].from.tau == parts[p].to.tau) continue;
    const bool went_on = std::exchange(goes_on, !is_zero(push));
    if (!goes_on) continue;
    if (!went_on)
      found.push_back({line.fraction(parts[p].from),
                       T(0),
                       {},
                       {},
                       obstacle_handle(solution.model->serials, obstacle)});
    found.back().to = line.fraction(parts[p].to);
    add_to(found.back().force, push);
  }
  for (Contact<T>& own : found) {
    const Place<T> middle = line.place_at(T((own.from + own.to) / 2));
    const Point<T> force{own.force.x, own.force.y};
    own.position =
        line.position(middle) + solution.nodes_at(member, {middle})[0].displacement.linear;
    own.force.moment -= cross(own.position - line.origin(), force);
    own.normal_force = norm(force);
    all.push_back(own);
  }
}

}  // namespace curvebeam::detail
