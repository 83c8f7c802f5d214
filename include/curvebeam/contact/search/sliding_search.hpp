#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/search/plane_view.hpp>
#include <optional>

namespace curvebeam::detail::contact {

/// Finds where the first party of a pair slides on a corner, a disc or a tight curve of the second.
template <Scalar T>
class SlidingSearch<T, Plane> {
  using Contact = ContactPoint<T>;
  using Kind = typename Body<T>::Kind;

 public:
  explicit SlidingSearch(PairView<T>& view) : view_(&view), first_found_(view.found->size()) {}

  void meet_sharp(const SpanPair& spans) {
    const CurveSpan<T>& other = view_->curve(1).spans[spans[1]];
    if (view_->bodies[1]->kind == Kind::disc) return meet_point(spans[0], 0, std::nullopt);
    for (const std::size_t side : {0U, 1U}) {
      if (spans[1] + side == view_->curve(1).first_span[other.run + side] &&
          view_->has_corner(1, other.run, side))
        meet_point(spans[0], other.run, side);
    }
    const double reach = view_->curve(0).spans[spans[0]].length() +
                         view_->swept[0]->travel[spans[0]] + view_->swept[1]->travel[spans[1]];
    // Its bulge is an eighth of its curvature times the square of its length, or more.
    if (16 * other.bulge() * reach > steering::sharp_turning * other.length() * other.length()) {
      // Long spans may be parallel only near an end.
      for (const double seed : {0.5, 0.0, 1.0}) {
        if (meet_tight(spans, static_cast<T>(seed))) return;
      }
    }
  }

 private:
  /// Whether a foot belongs to a span of the first party. One on a node belongs to both.
  [[nodiscard]] bool lies_in(std::uint32_t index, const Foot<T>& foot) const {
    const CurveSpan<T>& span = view_->curve(0).spans[index];
    const double slack = std::sqrt(epsilon<T>()) * span.length();
    const double distance = to_double(foot.distance);
    return distance >= span.from - slack && distance <= span.to + slack;
  }

  /// A corner at one end of a run, or else a disc.
  void meet_point(std::uint32_t span, std::uint32_t run, std::optional<std::size_t> corner) {
    const CurveSpan<T>& own = view_->curve(0).spans[span];
    const CurvePoint<T> other = view_->curve(1).end_of(run, corner.value_or(0));
    if (view_->radius > 0 && is_wrapped_round(span, other.position)) return;
    const Foot<T> foot =
        view_->curve(0).foot(own.run, other.position, seed_in(own, other.position));
    if (!lies_in(span, foot)) return;
    Contact point = view_->draft(
        Grip::sliding, {own.run, run},
        {foot.distance, static_cast<T>(view_->curve(1).range(run)[corner.value_or(0)])},
        {foot.on, other}, true);
    view_->set_normal(point, left_of(foot.on.tangent));
    if (view_->is_beyond(0, own.run, foot)) return view_->check_way(point, 0, foot, false);
    std::array<Point<>, 2> arms{};
    if (corner) arms = view_->arms_of(1, run, *corner);
    const Point<> inwards = arms[0] + arms[1];
    const double lean = dot(inwards, plain(point.normal));
    const bool tells = std::abs(lean) > steering::same_side * size_of(inwards);
    if (!view_->takes_side(point, 0, foot, tells ? (lean < 0 ? 1 : -1) : 0)) return;
    if (view_->is_in_cone(arms, plain(point.normal)))
      return add_sliding(*view_, point, first_found_);
    // A face would have been met first, so one must be in touch.
    if (to_double(point.gap) < -view_->noise &&
        !view_->precedents->touches_near(point, view_->reach_of(point)))
      view_->is_in_doubt = true;
  }

  /// Whether a point is all but the centre of a span's curvature. It then has no foot of its own.
  [[nodiscard]] bool is_wrapped_round(std::uint32_t span, const Point<T>& point) const {
    return std::ranges::all_of(std::array{T(0), T(1)}, [&](const T& share) {
      const CurvePoint<T> on = view_->curve(0).in_span(span, share);
      return magnitude(T(1 - on.curvature * cross(on.tangent, point - on.position))) <
             steering::least_focus;
    });
  }

  static T seed_in(const CurveSpan<T>& span, const Point<T>& point) {
    const Point<> chord = plain(span.end() - span.c[0]);
    const double share = dot(chord, plain(point - span.c[0])) / dot(chord, chord);
    return static_cast<T>(span.from + std::clamp(share, 0.0, 1.0) * span.length());
  }

  /// The point of a curved span that is parallel to the member, however far that has sunk in.
  /// Returns whether the search from a share of it has settled the matter.
  bool meet_tight(const SpanPair& spans, T share) {
    const CurveSpan<T>& own = view_->curve(0).spans[spans[0]];
    const CurveSpan<T>& other = view_->curve(1).spans[spans[1]];
    T distance = seed_in(own, view_->curve(1).in_span(spans[1], share).position);
    for (int pass = 0, spare = derivative_order<T>; pass < steering::most_passes; ++pass) {
      const CurvePoint<T> on = view_->curve(1).in_span(spans[1], share);
      const Foot<T> foot = view_->curve(0).foot(own.run, on.position, distance);
      distance = foot.distance;
      const Point<T> turn = into_axes(on.tangent, foot.on.tangent);
      const T sense(turn.x > 0 ? 1 : -1);
      const T focus = std::max<T>(1 - foot.on.curvature * foot.across, T(steering::least_focus));
      const T rate = on.curvature - sense * foot.on.curvature / focus;
      if (magnitude(turn.y) > 2 * steering::most_turning || !(rate * on.curvature > 0))
        return false;
      const T step = sense * turn.y / (rate * on.speed * static_cast<T>(other.length()));
      const T next = std::clamp<T>(share + step, T(-steering::sliver), T(1 + steering::sliver));
      if (magnitude(step) > default_tolerance<T>() / steering::sliver || spare-- > 0) {
        if (next == share && (spare < 0 || magnitude(step) > steering::sliver)) return true;
        share = next;
        continue;
      }
      // Only its convex side is sharp, and only its left is the outside of a solid.
      if (!lies_in(spans[0], foot) || (view_->bodies[1]->kind == Kind::solid && on.curvature > 0))
        return true;
      Contact point =
          view_->draft(Grip::sliding, {own.run, other.run},
                       {distance, T(other.from + share * other.length())}, {foot.on, on}, false);
      view_->set_normal(point, left_of(foot.on.tangent));
      if (view_->is_beyond(0, own.run, foot)) {
        view_->check_way(point, 0, foot, false);
      } else if (view_->takes_side(point, 0, foot, on.curvature * sense < 0 ? 1 : -1)) {
        add_sliding(*view_, point, first_found_);
      }
      return true;
    }
    return false;
  }

  PairView<T>* view_;
  std::size_t first_found_;
};

}  // namespace curvebeam::detail::contact
