#pragma once

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cstdint>
#include <curvebeam/shape/centreline.hpp>

namespace curvebeam::detail {

/// Where a stretch bends most sharply, which is where a section has the least room.
template <Scalar T, class Source>
Place<T> tightest_place(const Centreline<T, Plane, Source>& line, std::uint32_t stretch) {
  if (line.stretch(stretch).circular) return {stretch, T(0)};
  const auto slack = [&](double tau) {
    return -magnitude(line.at({stretch, static_cast<T>(tau)}).curvature);
  };
  constexpr double spacing = 0.125;
  double best = 0;
  double least = slack(0);
  for (int i = 1; i <= 8; ++i) {
    const double value = slack(i * spacing);
    if (value < least) best = i * spacing;
    least = std::min(least, value);
  }
  const double inside = std::clamp(best, 1e-4, 1 - 1e-4);
  if (inside == best || slack(inside) < least) {
    best = boost::math::tools::brent_find_minima(slack, std::max(best - spacing, 0.0),
                                                 std::min(best + spacing, 1.0), 16)
               .first;
  }
  return {stretch, static_cast<T>(best)};
}

}  // namespace curvebeam::detail
