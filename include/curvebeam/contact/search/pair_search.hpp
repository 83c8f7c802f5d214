#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/cable/seat_search.hpp>
#include <curvebeam/contact/search/pair_view.hpp>
#include <curvebeam/contact/search/skid_search.hpp>
#include <curvebeam/contact/search/sliding_search.hpp>
#include <limits>
#include <optional>
#include <span>

namespace curvebeam::detail::contact {

/// The narrow phase. The first party of a pair meets a run of the second with its vertices and its
/// skids, and slides on whatever is sharp.
template <Scalar T>
class PairSearch {
  using Contact = ContactPoint<T>;
  using Kind = typename Body<T>::Kind;

 public:
  explicit PairSearch(PairView<T>& view) : view_(&view) {}

  /// `near` are in order.
  void run(std::span<const SpanPair> near) {
    const std::size_t first = view_->found->size();
    SlidingSearch<T> sliding(*view_);
    for (const SpanPair& spans : near) sliding.meet_sharp(spans);
    if (!view_->pair->is_of_cable || view_->takes_all()) return meet_at_nodes(near);
    SeatSearch<T> seats(*view_, first);
    meet_at_nodes(near);
    seats.finish(first);
  }

 private:
  /// A point of the first party that touches by itself.
  struct Vertex {
    std::uint32_t run;
    T distance;
    CurvePoint<T> point;
    std::array<Point<>, 2> arms{};  ///< as in `PairView::arms_of`, or none on a cable
  };

  void meet_at_nodes(std::span<const SpanPair> near) {
    List<std::uint32_t> others;
    const auto of_span = [&](std::uint32_t span) {
      return with_key(near, span, [](const SpanPair& own) { return own[0]; });
    };
    const Curve<T>& own = view_->curve(0);
    for (const SpanPair* next = near.data(); next != near.data() + near.size();) {
      const std::uint32_t span = (*next)[0];
      next += of_span(span).size();
      for (const std::uint32_t node : {span, span + 1}) {
        const std::uint32_t run = own.spans[span].run;
        const bool is_inner = node > own.first_span[run] && node < own.first_span[run + 1];
        if (node == span && is_inner && !of_span(span - 1).empty()) continue;
        others.clear();
        for (const SpanPair& pair : of_span(span)) others.push_back(pair[1]);
        if (node > span && is_inner) {
          for (const SpanPair& pair : of_span(node)) others.push_back(pair[1]);
          std::sort(others.begin(), others.end());
        }
        meet_at_node({run, node}, others);
      }
    }
  }

  /// `others` are the second party's spans near a node, in order.
  void meet_at_node(const Knot& knot, const List<std::uint32_t>& others) {
    const Curve<T>& own = view_->curve(0);
    const bool is_last = knot.node == own.first_span[knot.run + 1];
    const bool is_vertex = (is_last || knot.node == own.first_span[knot.run]) &&
                           view_->has_corner(0, knot.run, is_last ? 1 : 0);
    const auto home = static_cast<T>(is_last ? own.range(knot.run)[1] : own.spans[knot.node].from);
    const Point<T> then =
        others.size() > 1 ? view_->last_curve(0).at(knot.run, home).position : Point<T>{};
    const std::size_t first = view_->found->size();
    for (const std::uint32_t* next = others.begin(); next != others.end();) {
      const Branch<T> branch = next_branch(next, others.end(), then);
      if (view_->pair->is_of_cable) {
        meet_with_bead(knot.node, branch);
        continue;
      }
      if (const std::size_t side = is_last ? 1 : 0; is_vertex)
        meet_with_vertex(
            {knot.run, home, own.end_of(knot.run, side), view_->arms_of(0, knot.run, side)},
            branch);
      if (view_->bodies[1]->kind != Kind::disc)
        SkidSearch<T>(*view_).meet_with_skid(knot, branch, std::nullopt);
      for_each_point(branch, [&](std::optional<std::size_t> corner) {
        if (view_->radius > 0)
          SkidSearch<T>(*view_).meet_with_skid(knot, branch, corner.value_or(0));
      });
    }
    if (is_vertex && !view_->pair->is_of_cable) keep_one_flank(first);
  }

  /// A vertex can be clear of only one flank of a sharp tooth, so both together would be a trap
  /// that is not there. Of its contacts from `first` on, that which it has come through stays.
  void keep_one_flank(std::size_t first) {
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
    for (Contact* own = found.begin() + first; own != found.end();) {
      const bool goes = std::any_of(found.begin() + first, found.end(), [&](const Contact& other) {
        return is_far_flank(*own, other);
      });
      goes ? void(found.erase(own, own + 1)) : void(++own);
    }
  }

  /// Calls `visit` for a disc, or for each end of a branch that is a corner.
  template <class Visit>
  void for_each_point(const Branch<T>& branch, const Visit& visit) const {
    if (view_->bodies[1]->kind == Kind::disc) return visit(std::nullopt);
    for (const std::size_t side : {0U, 1U}) {
      if (branch.spans[side] + side == view_->curve(1).first_span[branch.run + side] &&
          view_->has_corner(1, branch.run, side))
        visit(side);
    }
  }

  /// Takes spans from a list for as long as they follow one another, and come near a point only
  /// once. That is judged in the last accepted state, so that the seed is on the side that the
  /// point comes from.
  Branch<T> next_branch(const std::uint32_t*& next, const std::uint32_t* end,
                        const Point<T>& then) const {
    const std::uint32_t run = view_->curve(1).spans[*next].run;
    const auto middle_of = [&](std::uint32_t span) {
      return static_cast<T>((view_->curve(1).spans[span].from + view_->curve(1).spans[span].to) /
                            2);
    };
    Branch<T> branch{run, {*next, *next}, middle_of(*next)};
    double nearest = std::numeric_limits<double>::max();
    for (double last = nearest;
         next != end && *next <= branch.spans[1] + 1 && view_->curve(1).spans[*next].run == run;
         ++next) {
      const double apart = size_of(view_->last_curve(1).at(run, middle_of(*next)).position - then);
      if (apart < last && last > nearest) break;
      if (apart < nearest) branch.seed = middle_of(*next);
      nearest = std::min(nearest, last = apart);
      branch.spans[1] = *next;
    }
    return branch;
  }

  void meet_with_bead(std::uint32_t node, const Branch<T>& branch) {
    const Bead<T>& bead = view_->swept[0]->now->beads[node];
    const std::size_t first = view_->found->size();
    meet_with_vertex({0, bead.distance, bead.point}, branch);
    for (Contact& point : std::span(*view_->found).subspan(first)) {
      point.home = bead.home;
      point.node = node;
    }
  }

  /// Whether a vertex is at the end of a face, with an arm that leads past that and behind it. The
  /// edge then bears on the arm, and both contacts together would be a trap that is not there.
  [[nodiscard]] bool hangs_over_edge(const Vertex& vertex, const Contact& point) const {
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

  void meet_with_vertex(const Vertex& vertex, const Branch<T>& branch) {
    const std::uint32_t run = vertex.run;
    const T& distance = vertex.distance;
    const CurvePoint<T>& own = vertex.point;
    for_each_point(branch, [&](std::optional<std::size_t> corner) {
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

  PairView<T>* view_;
};

}  // namespace curvebeam::detail::contact
