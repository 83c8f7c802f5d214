#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/space/contact/view.hpp>
#include <optional>

namespace curvebeam::detail::contact {

/// Finds where the first party of a pair passes closest to a point, a curve or the rim of a
/// channel.
template <Scalar T>
class SlidingSearch<T, Space> {
  using Contact = ContactPoint<T, Space>;
  using Kind = typename Body<T, Space>::Kind;

 public:
  explicit SlidingSearch(PairView<T, Space>& view)
      : view_(&view), first_found_(view.found->size()) {}

  void meet_sharp(const SpanPair& spans) {
    if (view_->kind() == Kind::solid) return;
    const CurveSpan<T, Space>& other = view_->curve(1).spans[spans[1]];
    view_->for_each_point(
        {other.run, {spans[1], spans[1]}, T(0)},
        [&](std::optional<std::size_t> end) { meet_point(spans[0], other.run, end.value_or(0)); });
    if (view_->kind() == Kind::sheet) meet_curve(spans, std::nullopt);
    if (view_->kind() != Kind::tube || view_->bodies[1]->is_closed) return;
    if (spans[1] == 0) meet_curve(spans, 0);
    if (spans[1] + 1 == view_->curve(1).spans.size()) meet_curve(spans, 1);
  }

 private:
  /// Where two curves come closest, or would if they went straight on.
  struct Crossing {
    T distance;
    CurvePoint<T, Space> own;
    Foot<T, Space> foot;
    double excess;  ///< of the first, as that of the foot

    [[nodiscard]] Point3<T> away() const {
      return normal_part(own.position - foot.on.position, foot.on.tangent);
    }
    [[nodiscard]] Point3<T> common() const { return cross(own.tangent, foot.on.tangent); }
  };

  void meet_point(std::uint32_t index, std::uint32_t run, std::size_t end) {
    const CurveSpan<T, Space>& span = view_->curve(0).spans[index];
    const CurvePoint<T, Space> other = view_->curve(1).end_of(run, end);
    const Foot<T, Space> foot =
        view_->curve(0).foot(span.run, other.position, seed_in(span, other.position));
    const double slack = std::sqrt(epsilon<T>()) * span.length();
    if (to_double(foot.distance) < span.from - slack ||
        to_double(foot.distance) > span.to + slack || view_->is_beyond(0, span.run, foot))
      return;
    Contact point = view_->draft(Grip::sliding, {span.run, run},
                                 {foot.distance, static_cast<T>(view_->curve(1).range(run)[end])},
                                 {foot.on, other}, true);
    if (view_->orient(point) && view_->is_beyond_end(point) && view_->admits(point))
      add_sliding(*view_, point, first_found_);
  }

  static T seed_in(const CurveSpan<T, Space>& span, const Point3<T>& point) {
    const Point3<double> chord = plain(span.end() - span.c[0]);
    const double share = dot(chord, plain(point - span.c[0])) / dot(chord, chord);
    return static_cast<T>(span.from + std::clamp(share, 0.0, 1.0) * span.length());
  }

  /// By Newton's method on the square of the distance, which stays smooth where they cut. `when` is
  /// as for `PairView::bore`, and the first stays within a `range`.
  [[nodiscard]] std::optional<Crossing> crossing(std::size_t when,
                                                 const std::array<std::uint32_t, 2>& runs,
                                                 std::array<T, 2> distances,
                                                 const std::array<double, 2>& range,
                                                 std::optional<std::size_t> rim) const {
    const auto curve = [&](std::size_t party) -> const Curve<T, Space>& {
      return when == 0 ? view_->last_curve(party) : view_->curve(party);
    };
    for (int pass = 0, spare = derivative_order<T>; pass < steering::most_passes; ++pass) {
      Crossing found{distances[0], curve(0).at(runs[0], distances[0]), {}, 0};
      const CurvePoint<T, Space>& own = found.own;
      found.foot = rim ? Foot<T, Space>{on_rim(curve(1).end_of(runs[1], *rim), view_->bore(when),
                                               own.position),
                                        static_cast<T>(curve(1).range(runs[1])[*rim]),
                                        {},
                                        0}
                       : curve(1).foot(runs[1], own.position, distances[1]);
      const CurvePoint<T, Space>& other = found.foot.on;
      const Point3<T> away = found.away();
      const T cosine = dot(own.tangent, other.tangent);
      const T focus = std::max<T>(1 - dot(away, swing(other.curvature, other.tangent)),
                                  T(steering::least_focus));
      const T rate = 1 - cosine * cosine / focus + dot(away, swing(own.curvature, own.tangent));
      if (!(to_double(rate) > epsilon<T>() / steering::sliver)) return std::nullopt;
      const T step = -dot(away, own.tangent) / (rate * own.speed);
      const T next = std::clamp<T>(distances[0] + step, T(range[0]), T(range[1]));
      const double tolerance = default_tolerance<T>() * curve(0).spans[own.span].length();
      const bool has_converged = magnitude(step) <= tolerance / steering::sliver;
      if (has_converged && spare-- <= 0) return found;
      if (!has_converged && next == distances[0]) {
        found.excess = to_double(step);
        return found;
      }
      distances = {next, found.foot.distance};
    }
    return std::nullopt;
  }

  void meet_curve(const SpanPair& spans, std::optional<std::size_t> rim) {
    const CurveSpan<T, Space>& own = view_->curve(0).spans[spans[0]];
    const CurveSpan<T, Space>& other = view_->curve(1).spans[spans[1]];
    const std::array<std::uint32_t, 2> runs{own.run, other.run};
    const std::array<double, 2> whole = view_->curve(0).range(own.run);
    const double slack = steering::sliver * own.length();
    const auto found =
        crossing(1, runs, {T((own.from + own.to) / 2), T((other.from + other.to) / 2)},
                 {std::max(own.from - slack, whole[0]), std::min(own.to + slack, whole[1])}, rim);
    if (!found || found->excess != 0 || view_->is_beyond(1, other.run, found->foot)) return;
    const std::uint32_t span = found->foot.on.span;
    if (span + 1 < spans[1] || span > spans[1] + 1) return;
    Contact point = view_->draft(Grip::sliding, runs, {found->distance, found->foot.distance},
                                 {found->own, found->foot.on}, false);
    if (view_->is_joined(point)) return;
    if (!(size_of(found->common()) > steering::least_crossing)) {
      if (!rim && view_->orient(point) && view_->admits(point))
        add_sliding(*view_, point, first_found_);
      return;
    }
    const Point3<T> normal = unit_vector(found->common());
    const double height = to_double(dot(normal, found->away()));
    const double travel = view_->travel_of(point);
    const double reach = steering::margin(point.cell, travel) +
                         to_double(rim ? view_->pair->offsets[0] : view_->radius);
    // Curves that are farther apart have not passed each other.
    if (std::abs(height) > std::max(reach, travel)) return;
    const double side = side_of(*found, runs, normal, rim);
    view_->face(point, static_cast<T>(side) * normal, rim.has_value());
    if (side * height < reach) add_sliding(*view_, point, first_found_);
  }

  /// The sign of the common normal that leads out of the second party: the side that the first was
  /// on, unless it has come round an end.
  [[nodiscard]] double side_of(const Crossing& now, const std::array<std::uint32_t, 2>& runs,
                               const Point3<T>& normal, std::optional<std::size_t> rim) const {
    const double height = to_double(dot(normal, now.away()));
    const double present = height < 0 ? -1 : 1;
    const std::array<double, 2> range = view_->last_curve(0).range(runs[0]);
    const auto then = crossing(0, runs, {now.distance, now.foot.distance}, range, rim);
    if (!then || !(size_of(then->common()) > steering::least_crossing)) return present;
    const Point3<T> common = unit_vector(then->common());
    const double last = to_double(dot(common, then->away())) * (dot(common, normal) > 0 ? 1 : -1);
    const double cell = view_->curve(0).spans[now.own.span].length();
    if (rim && std::abs(last) <= steering::touching * cell) {
      const Point3<T> inwards = swing(now.foot.on.curvature, now.foot.on.tangent);
      return dot(inwards, normal) > 0 ? 1 : -1;
    }
    if (last * height >= 0) return present;
    const double share = last / (last - height);
    const auto was_beyond = [&](double excess, const T& from, const T& to) {
      return (1 - share) * std::abs(excess) > share * magnitude(T(to - from));
    };
    return was_beyond(then->excess, then->distance, now.distance) ||
                   was_beyond(then->foot.excess, then->foot.distance, now.foot.distance)
               ? present
               : -present;
  }

  PairView<T, Space>* view_;
  std::size_t first_found_;
};

}  // namespace curvebeam::detail::contact
