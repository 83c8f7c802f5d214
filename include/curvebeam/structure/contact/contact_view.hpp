#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/search/search.hpp>
#include <curvebeam/contact/survey.hpp>
#include <curvebeam/structure/contact/cable_view.hpp>
#include <curvebeam/structure/contacts.hpp>
#include <curvebeam/structure/solution.hpp>

namespace curvebeam::detail {

/// Reads the contacts of one state.
template <Scalar T, Geometry G = Plane>
struct ContactView {
  using Point = contact::ContactPoint<T, G>;

  const contact::Scene<T, G>& scene;
  const contact::Record<T, G>& record;
  const Solution<T, G>& solution;

  [[nodiscard]] contact::CableView<T> cable(std::size_t piece) const {
    return {scene, record, solution, piece};
  }

  [[nodiscard]] std::array<T, 2> wrap_of(const List<const Point*>& patch) const {
    return contact::wrap_of(scene, record, patch);
  }

  [[nodiscard]] bool is_on(const Point& point, std::size_t side, std::size_t member) const {
    const contact::Party<T, G>& party = scene.parties[scene.pairs[point.pair].parties[side]];
    return !party.motion && party.index == member;
  }

  [[nodiscard]] std::size_t piece_at(const Point& point, std::size_t side) const {
    const contact::Curve<T, G>& drawn = scene.body(scene.pairs[point.pair], side).drawn;
    return drawn.spans[drawn.span_at(point.runs[side], to_double(point.distances[side]))].nodes[0] /
           2;
  }

  template <class Visit>
  void for_each_loaded(std::size_t member, const Visit& visit) const {
    for (const Point& point : record.points) {
      for (const std::size_t side : {0U, 1U}) {
        if (point.bearing.normal > 0 && is_on(point, side, member)) visit(point, side);
      }
    }
  }

  [[nodiscard]] Screw<T, G> wrench_about(const PointIn<T, G>& centre, const Point& point,
                                         std::size_t side) const {
    const Screw<T, G> own = contact::wrench_on(scene, point, side);
    return own + Screw<T, G>{
                     {}, cross(point.points[side].position + (scene.origin - centre), own.linear)};
  }

  [[nodiscard]] Contact<T, G> contact_of(const List<const Point*>& patch, std::size_t side) const {
    const contact::Pair<T>& pair = scene.pairs[patch[0]->pair];
    const contact::Party<T, G>& other = scene.parties[pair.parties[1 - side]];
    const std::size_t member = scene.parties[pair.parties[side]].index;
    const Serials& serials = solution.model->serials;
    Contact<T, G> made{T(1), T(0), {}, {}, {}};
    for (const Point* point : patch) {
      made.from = std::min(made.from, fraction_of(*point, side));
      made.to = std::max(made.to, fraction_of(*point, side));
    }
    const Centreline<T, G> line = solution.member(member).centreline();
    if (pair.is_of_cable && side == 0) {
      const std::array<T, 2> ends = wrap_of(patch);
      made.from = std::clamp<T>(ends[0] / line.length(), T(0), T(1));
      made.to = std::clamp<T>(ends[1] / line.length(), T(0), T(1));
    }
    const Place<T> middle = line.place_at(T((made.from + made.to) / 2));
    made.position =
        line.position(middle) + solution.nodes_at(member, {middle})[0].displacement.linear;
    PointIn<T, G> pressure;
    Screw<T, G> whole;
    bool sticks = false;
    bool slides = false;
    for (const Point* point : patch) {
      whole = whole + wrench_about(made.position, *point, side);
      Point smooth = *point;
      if (pair.friction > 0) smooth.bearing.friction = smooth.bearing.rail = T(0);
      pressure = pressure + contact::wrench_on(scene, smooth, side).linear;
      if (!(point->bearing.normal > 0)) continue;
      const bool is_on_cone = point->bearing.activity.slip != 0;
      sticks = sticks || !is_on_cone;
      slides = slides || (is_on_cone && magnitude(point->slip) >
                                            contact::Search<T, G>::noise_of(scene, point->pair));
    }
    // Beside a point that sticks, another may reach its cone by the give alone.
    made.slips = pair.friction > 0 && (slides || !sticks);
    made.force = as_force(whole);
    made.normal_force = norm(pressure);
    if (other.motion) {
      made.obstacle = obstacle_handle(serials, other.index);
    } else {
      made.other = member_handle(serials.members[other.index], other.index);
    }
    return made;
  }

  [[nodiscard]] T fraction_of(const Point& point, std::size_t side) const {
    const double length = scene.body(scene.pairs[point.pair], side).length();
    return std::clamp<T>(point.centre_on(side) / static_cast<T>(length), T(0), T(1));
  }
};

}  // namespace curvebeam::detail
