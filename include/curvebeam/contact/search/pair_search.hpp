#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/cable/seat_search.hpp>
#include <curvebeam/contact/search/pair_view.hpp>
#include <curvebeam/contact/search/skid_search.hpp>
#include <curvebeam/contact/search/sliding_search.hpp>
#include <curvebeam/contact/search/vertex_search.hpp>
#include <limits>
#include <optional>
#include <span>

namespace curvebeam::detail::contact {

/// The narrow phase. The first party of a pair meets a run of the second with its vertices and its
/// skids, and slides on whatever is sharp.
template <Scalar T, Geometry G = Plane>
class PairSearch {
  using Kind = typename Body<T, G>::Kind;

 public:
  explicit PairSearch(PairView<T, G>& view) : view_(&view) {}

  /// `near` are in order.
  void run(std::span<const SpanPair> near) {
    [[maybe_unused]] const std::size_t first = view_->found->size();
    SlidingSearch<T, G> sliding(*view_);
    for (const SpanPair& spans : near) sliding.meet_sharp(spans);
    if constexpr (is_plane<G>) {
      if (view_->pair->is_of_cable && !view_->takes_all()) {
        SeatSearch<T> seats(*view_, first);
        meet_at_nodes(near);
        return seats.finish(first);
      }
    }
    meet_at_nodes(near);
  }

 private:
  void meet_at_nodes(std::span<const SpanPair> near) {
    List<std::uint32_t> others;
    const auto of_span = [&](std::uint32_t span) {
      return with_key(near, span, [](const SpanPair& own) { return own[0]; });
    };
    const Curve<T, G>& own = view_->curve(0);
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
    const Curve<T, G>& own = view_->curve(0);
    const bool is_last = knot.node == own.first_span[knot.run + 1];
    const bool is_vertex = (is_last || knot.node == own.first_span[knot.run]) &&
                           view_->has_corner(0, knot.run, is_last ? 1 : 0);
    const auto home = static_cast<T>(is_last ? own.range(knot.run)[1] : own.spans[knot.node].from);
    const PointIn<T, G> then =
        others.size() > 1 ? view_->last_curve(0).at(knot.run, home).position : PointIn<T, G>{};
    VertexSearch<T, G> vertices(*view_);
    for (const std::uint32_t* next = others.begin(); next != others.end();) {
      const Branch<T> branch = next_branch(next, others.end(), then);
      if constexpr (is_plane<G>) {
        if (view_->pair->is_of_cable) {
          vertices.meet_bead(knot.node, branch);
          continue;
        }
      }
      if (const std::size_t side = is_last ? 1 : 0; is_vertex)
        vertices.meet(
            {knot.run, home, own.end_of(knot.run, side), view_->arms_of(0, knot.run, side)},
            branch);
      if (view_->bodies[1]->kind != Kind::disc)
        SkidSearch<T, G>(*view_).meet_with_skid(knot, branch, std::nullopt);
      view_->for_each_point(branch, [&](std::optional<std::size_t> corner) {
        if (view_->radius > 0)
          SkidSearch<T, G>(*view_).meet_with_skid(knot, branch, corner.value_or(0));
      });
    }
    if constexpr (is_plane<G>) {
      if (is_vertex && !view_->pair->is_of_cable) vertices.keep_one_flank();
    }
  }

  /// Takes spans from a list for as long as they follow one another, and come near a point only
  /// once. That is judged in the last accepted state, so that the seed is on the side that the
  /// point comes from.
  Branch<T> next_branch(const std::uint32_t*& next, const std::uint32_t* end,
                        const PointIn<T, G>& then) const {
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

  PairView<T, G>* view_;
};

}  // namespace curvebeam::detail::contact
