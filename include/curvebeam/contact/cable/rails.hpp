#pragma once

#include <cstddef>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/scene.hpp>
#include <tuple>

namespace curvebeam::detail::contact {

/// Gives a rail to each seat, and to the heaviest contact of any other node that bears on
/// something round. Returns which nodes of the cables have one.
template <Scalar T>
List<bool> lay_rails(const Scene<T>& scene, const Placing<T>& now, std::size_t nodes,
                     List<ContactPoint<T>>& points) {
  List<ContactPoint<T>*> best(nodes);
  for (ContactPoint<T>& point : points) {
    const Pair<T>& pair = scene.pairs[point.pair];
    if (!pair.is_of_cable) continue;
    const Bead<T>& bead = now[pair.parties[0]]->beads[point.node];
    const auto rank = [](const ContactPoint<T>& own) {
      return std::tuple(own.grip == Grip::seat, to_double(own.bearing.normal), -to_double(own.gap));
    };
    ContactPoint<T>*& known = best[bead.node];
    if ((point.grip == Grip::seat ||
         (point.bearing.normal > 0 && point.is_round(scene.size) && bead.may_be_railed)) &&
        (!known || rank(point) > rank(*known)))
      known = &point;
  }
  List<bool> is_railed;
  for (ContactPoint<T>* point : best) {
    is_railed.push_back(point != nullptr);
    if (point) point->is_railed = true;
  }
  for (ContactPoint<T>& point : points)
    point.bearing.rail = point.is_railed ? point.bearing.rail : T(0);
  return is_railed;
}

/// The normal forces on each node of the cables.
template <Scalar T>
List<double> node_pressures(const Scene<T>& scene, const Placing<T>& now, std::size_t nodes,
                            const List<ContactPoint<T>>& points) {
  List<double> pressures(nodes);
  for (const ContactPoint<T>& point : points) {
    const Pair<T>& pair = scene.pairs[point.pair];
    if (pair.is_of_cable)
      pressures[now[pair.parties[0]]->beads[point.node].node] += to_double(point.bearing.normal);
  }
  return pressures;
}

}  // namespace curvebeam::detail::contact
