#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/search/plane_view.hpp>
#include <optional>
#include <span>

namespace curvebeam::detail::contact {

/// Finds where one vertex of the first party of a pair meets the second.
template <Scalar T>
class VertexSearch<T, Plane> {
  using Contact = ContactPoint<T>;
  using Kind = typename Body<T>::Kind;

 public:
  explicit VertexSearch(PairView<T>& view) : view_(&view), first_(view.found->size()) {}

  void meet(const Vertex<T>& vertex, const Branch<T>& branch) {
    const std::uint32_t run = vertex.run;
    const T& distance = vertex.distance;
    const CurvePoint<T>& own = vertex.point;
    view_->for_each_point(branch, [&](std::optional<std::size_t> corner) {
      const CurvePoint<T> other = view_->curve(1).end_of(branch.run, corner.value_or(0));
      const Point<T> away = own.position - other.position;
      if (!(view_->radius > 0 && size_of(away) > 0)) return;
      Contact point = view_->draft(
          Grip::vertex, {run, branch.run},
          {distance, T(view_->curve(1).range(branch.run)[corner.value_or(0)])}, {own, other}, true);
      view_->set_normal(point, T(1 / norm(away)) * away);
      const Point<> normal = plain(point.normal);
      if (view_->is_joined(point) || !view_->is_in_cone(vertex.arms, -1.0 * normal) ||
          (corner && !view_->is_in_cone(view_->arms_of(1, branch.run, *corner), normal)))
        return;
      if (to_double(point.gap) < -view_->noise && dot(view_->last_way(point), normal) < 0)
        view_->is_in_doubt = true;
      if (to_double(point.gap) < steering::margin(point.cell, view_->travel_of(point)))
        view_->found->push_back(point);
    });
    if (view_->bodies[1]->kind == Kind::disc) return;
    const Foot<T> foot = view_->curve(1).foot(branch.run, own.position, branch.seed);
    Contact point = view_->draft(Grip::vertex, {run, branch.run}, {distance, foot.distance},
                                 {own, foot.on}, false);
    view_->set_normal(point, left_of(foot.on.tangent));
    const bool is_beyond =
        view_->is_beyond(1, branch.run, foot, view_->is_past_hollow(point, foot));
    if (is_beyond || to_double(point.gap) > steering::touching * point.cell)
      view_->check_cut(point, foot);
    if (is_beyond) return view_->check_way(point, 1, foot, view_->own_side() != 0);
    if (branch.holds(foot) && view_->takes_side(point, 1, foot, view_->own_side()) &&
        !hangs_over_edge(vertex, point))
      view_->found->push_back(point);
  }

  void meet_bead(std::uint32_t node, const Branch<T>& branch) {
    const Bead<T>& bead = view_->swept[0]->now->beads[node];
    const std::size_t first = view_->found->size();
    meet({0, bead.distance, bead.point}, branch);
    for (Contact& point : std::span(*view_->found).subspan(first)) {
      point.home = bead.home;
      point.node = node;
    }
  }

  /// A vertex can be clear of only one flank of a sharp tooth, so both together would be a trap
  /// that is not there. Only that which it has come through stays.
  void keep_one_flank() {
    List<Contact>& found = *view_->found;
    const auto is_far_flank = [&](const Contact& own, const Contact& other) {
      if (own.grip != Grip::vertex || other.grip != Grip::vertex || own.is_on_point ||
          other.is_on_point || !(own.gap > other.gap))
        return false;
      return std::ranges::any_of(std::array{0U, 1U}, [&](std::size_t side) {
        const Run& run = view_->bodies[1]->runs[own.runs[1]];
        return run.neighbours[side] == other.runs[1] && run.ends[side] == RunEnd::open &&
               dot(view_->arms_of(1, own.runs[1], side)[1], plain(own.normal)) < 0 &&
               dot(view_->arms_of(1, own.runs[1], side)[0], plain(other.normal)) < 0;
      });
    };
    for (Contact* own = found.begin() + first_; own != found.end();) {
      const bool goes = std::any_of(found.begin() + first_, found.end(), [&](const Contact& other) {
        return is_far_flank(*own, other);
      });
      goes ? void(found.erase(own, own + 1)) : void(++own);
    }
  }

 private:
  /// Whether a vertex is at the end of a face, with an arm that leads past that and behind it. The
  /// edge then bears on the arm, and both contacts together would be a trap that is not there.
  [[nodiscard]] bool hangs_over_edge(const Vertex<T>& vertex, const Contact& point) const {
    const std::uint32_t run = point.runs[1];
    const std::array<double, 2> range = view_->curve(1).range(run);
    const double distance = to_double(point.distances[1]);
    const std::size_t side = 2 * distance < range[0] + range[1] ? 0 : 1;
    const double reach =
        steering::sliver * point.cell + std::min(view_->travel_of(point), point.cell);
    if (std::abs(distance - range[side]) > reach || view_->end_of(1, run, side) > RunEnd::blunt)
      return false;
    const Point<> outwards = (side == 0 ? -1.0 : 1.0) * plain(point.points[1].tangent);
    return std::ranges::any_of(vertex.arms, [&](const Point<>& arm) {
      return dot(arm, outwards) > -steering::cone_slack &&
             dot(arm, plain(point.normal)) < -steering::cone_slack;
    });
  }

  PairView<T>* view_;
  std::size_t first_;  ///< of its contacts
};

}  // namespace curvebeam::detail::contact
