#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/smooth_panels.hpp>
#include <curvebeam/shape/centreline.hpp>

// Sections that shrink by orders of magnitude, or to a point. In this file, `compliance(fraction)`
// gives 1/EI, and throws `InvalidModel` where there is no section.

namespace curvebeam::detail {

/// Whether a member's start and its end come to a point.
using PointedEnds = std::array<bool, 2>;

/// What grows by more than this as the distance to an end halves has a pole there. Even 1/x^¼ gains
/// 1.19, while a bounded function, so near the end, gains next to nothing.
inline constexpr double pole_gain = 1.1;

/// The fraction of the length that lies `distance` from the start (0) or the end (1).
template <Scalar T>
T fraction_from(std::size_t end, double distance) {
  return end == 0 ? static_cast<T>(distance) : T(1 - static_cast<T>(distance));
}

/// The fraction at which the law is asked. Over the last `finest_taper` before a point, the section
/// stays as it is. That moves the point by the square of that share, which is within the tolerance.
template <Scalar T>
T blunted(const T& fraction, const PointedEnds& pointed) {
  for (const std::size_t end : {0U, 1U}) {
    if (!pointed[end]) continue;
    T edge = fraction_from<T>(end, finest_taper<T>());
    if (end == 0 ? fraction < edge : fraction > edge) return edge;
  }
  return fraction;
}

/// Whether the section vanishes at an end, or so nearly that the fraction cannot resolve it.
template <Scalar T, class Compliance>
bool comes_to_point(std::size_t end, const Compliance& compliance) {
  // To double over this share of `finest_taper` is steeper than a cone is at the edge of that.
  constexpr double last_share = 0.125;
  const auto at = [&](double share) {
    return compliance(fraction_from<T>(end, share * finest_taper<T>()));
  };
  try {
    if (!(at(1) > pole_gain * at(2))) return false;
  } catch (const InvalidModel&) {
    return false;  // It runs out before the end, as the search for breaks will say.
  }
  try {
    return at(0) > 2 * at(last_share);
  } catch (const InvalidModel&) {
    return true;
  }
}

[[noreturn]] inline void refuse_point(std::size_t end, const char* trouble) {
  refuse({"its section vanishes at its ", end == 0 ? "start" : "end", ", ", trouble,
          "; a point can carry no force, so give the tip some size"});
}

/// The rounding of a span's largest moment bends its softest section, so the span loses as many
/// digits as 1/EI has orders of magnitude in it. This leaves half of those that the tolerance
/// spares.
template <Scalar T>
double widest_stiffness_ratio() {
  return 1 / std::sqrt(finest_taper<T>());
}

/// Marks the stretches at which spans must start, so that each holds a bounded share of a taper.
template <Scalar T, Geometry G = Plane, class Compliance>
void grade_spans(const AnyShape<T, G>& shape, List<Stretch<T, G>>& stretches,
                 const Compliance& compliance) {
  const Centreline<T, G> line(shape, stretches);
  const double widest = std::log(widest_stiffness_ratio<T>());
  // The range of ln(1/EI) in the open span, from its present value. Steps do not count.
  double below = 0;
  double above = 0;
  for (std::uint32_t s = 0; s < stretches.size(); ++s) {
    if (line.is_sliver(s)) continue;
    const double rise = std::log(compliance(line.inner_fraction({s, T(1)})) /
                                 compliance(line.inner_fraction({s, T(0)})));
    if (s > 0 && std::max(below + rise, above - rise) > widest) {
      stretches[s].starts_span = true;
      below = above = 0;
    }
    below = std::max(below + rise, 0.0);
    above = std::max(above - rise, 0.0);
  }
}

}  // namespace curvebeam::detail
