#pragma once

#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/linkage.hpp>
#include <curvebeam/shape/nurbs.hpp>
#include <curvebeam/shape/spline.hpp>
#include <optional>
#include <vector>

namespace curvebeam {
namespace detail {

template <Scalar T>
Nurbs<T> smooth(const std::vector<Point<T>>& points, std::optional<double> noise, Closure closure);

}  // namespace detail

/// A smooth curve among noisy points, which may be unevenly spaced. It estimates their noise, and
/// its ends lie beside the outermost points, not on them. Throws `InvalidModel` if there is none.
template <Scalar T = double>
Nurbs<T> smoothed(const std::vector<Point<T>>& points, Closure closure = Closure::open) {
  CURVEBEAM_DETAIL_REQUIRE_DEFINITIONS(T);
  return detail::smooth(points, std::nullopt, closure);
}

/// The same, for a known standard deviation of each coordinate. A larger one smooths more.
template <Scalar T = double>
Nurbs<T> smoothed(const std::vector<Point<T>>& points, const NumberFor<T> auto& standard_deviation,
                  Closure closure = Closure::open) {
  CURVEBEAM_DETAIL_REQUIRE_DEFINITIONS(T);
  const auto noise = static_cast<T>(standard_deviation);
  detail::require_positive(noise, "the standard deviation of the points to smooth");
  return detail::smooth(points, detail::to_double(noise), closure);
}

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/shape/fit/smoother.hpp>
#endif
