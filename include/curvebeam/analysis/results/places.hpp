#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/station.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/structure/solution.hpp>

// Where a solution is read.

namespace curvebeam::detail {

/// The smooth parts of a whole member.
template <Scalar T, Geometry G>
List<Step<T>> smooth_parts(const Solution<T, G>& solution, std::size_t member) {
  const auto [first, last] = solution.model->skeleton.member_pieces[member];
  List<Step<T>> parts;
  for (std::size_t piece = first; piece <= last; ++piece) add_smooth_parts(solution, piece, parts);
  return parts;
}

/// Places close enough to draw a member and its forces by, with both sides of every jump.
template <Scalar T, Geometry G>
List<Place<T>> drawing_places(const Solution<T, G>& solution, std::size_t member) {
  const Centreline<T, G> line = solution.member(member).centreline();
  const double length = to_double(line.length());
  const List<Step<T>> parts = smooth_parts(solution, member);
  const bool adaptive = solution.member(member).is_adaptive();
  List<Place<T>> places;
  for (const Step<T>& part : parts) {
    // A step of the default scheme turns by a radian at most, unless there are very many.
    const double share = to_double(line.advance(part.from, part.to).length) / length;
    const int count = std::max(adaptive && parts.size() < 500 ? 8
                               : adaptive                     ? 2
                                                              : 1,
                               static_cast<int>(std::ceil(32 * share)));
    if (part.from.tau == 0 && line.stretch(part.from.stretch).sharp) places.push_back(part.from);
    for (int i = 1; i < count; ++i) places.push_back(within<T>(part, T(i) / T(count)));
    places.push_back(part.to);
  }
  return places;
}

}  // namespace curvebeam::detail
