#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <curvebeam/contact/geometry/box_tree.hpp>
#include <curvebeam/contact/geometry/curve.hpp>
#include <curvebeam/core/list.hpp>
#include <optional>

namespace curvebeam::detail::contact {

/// Where a span of one curve goes from one side of another's to the other side, by more than
/// `noise`: the two distances.
template <Scalar T>
std::optional<std::array<double, 2>> crossing_of(const Curve<T>& first, std::uint32_t span,
                                                 const Curve<T>& second, std::uint32_t other,
                                                 double noise) {
  constexpr int samples = 4;
  constexpr int halvings = 30;
  const CurveSpan<T>& own = first.spans[span];
  const CurveSpan<T>& target = second.spans[other];
  const auto foot_at = [&](double distance) {
    return second.foot(target.run, first.at(own.run, static_cast<T>(distance)).position,
                       static_cast<T>((target.from + target.to) / 2));
  };
  const auto [start, end] = first.range(own.run);
  // The parts overlap, lest a crossing fall between two.
  for (int i = -1; i < samples; ++i) {
    std::array<double, 2> ends{std::max(start, own.from + i * own.length() / samples),
                               std::min(end, own.from + (i + 2) * own.length() / samples)};
    const double before = to_double(foot_at(ends[0]).across);
    const double after = to_double(foot_at(ends[1]).across);
    if (before * after >= 0 || std::min(std::abs(before), std::abs(after)) <= noise) continue;
    for (int pass = 0; pass < halvings; ++pass) {
      const double middle = (ends[0] + ends[1]) / 2;
      ends[to_double(foot_at(middle).across) * before > 0 ? 0 : 1] = middle;
    }
    const Foot<T> foot = foot_at(ends[0]);
    const auto [low, high] = second.range(target.run);
    const double distance = to_double(foot.distance);
    // The sign changes too where the foot jumps to the far side of a curve.
    if (magnitude(foot.across) <= std::sqrt(epsilon<T>()) * own.length() &&
        distance > low + noise && distance < high - noise)
      return std::array{ends[0], distance};
  }
  return std::nullopt;
}

template <Scalar T>
BoxTree<> tree_of(const Curve<T>& curve) {
  List<Box<>> boxes;
  for (const CurveSpan<T>& span : curve.spans)
    boxes.push_back(
        Box<>{plain(span.c[0]), plain(span.c[0])}.with(plain(span.end())).grown(span.bulge()));
  return BoxTree<>(boxes);
}

/// Calls `visit` with the two distances of each place where curves cross, or one crosses itself, by
/// more than `noise` and a `share` of the shorter span. A place may come more than once.
template <Scalar T, class Visit>
void for_each_crossing(const Curve<T>& first, const Curve<T>& second, double noise, double share,
                       const Visit& visit) {
  if (second.is_endless) return;
  tree_of(first).for_each_pair(tree_of(second), noise, [&](std::uint32_t a, std::uint32_t b) {
    if (&first == &second && b <= a + 1) return;
    const double depth =
        noise + share * std::min(first.spans[a].length(), second.spans[b].length());
    if (const auto found = crossing_of(first, a, second, b, depth)) visit(*found);
  });
}

}  // namespace curvebeam::detail::contact
