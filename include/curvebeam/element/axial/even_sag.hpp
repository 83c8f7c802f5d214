#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/point.hpp>
#include <curvebeam/section/law.hpp>

namespace curvebeam::detail {

template <Scalar T>
Point<T> times(const Symmetric2<T>& matrix, const Point<T>& x) {
  return {Computed{}, T(matrix.nn * x.x + matrix.nm * x.y), T(matrix.nm * x.x + matrix.mm * x.y)};
}

/// Means over a cable whose tension T changes evenly along it, in closed form. They keep their
/// digits only if it changes by much of itself. R is |T|, with `blunt` added in squares.
template <Scalar T>
struct EvenSag {
  Point<T> tangent;     ///< the mean of T/R
  Symmetric2<T> swing;  ///< and of its derivative by T
  Point<T> rate;        ///< and of that times the rate of T, which changes evenly too

  EvenSag(const std::array<Point<T>, 2>& tensions, const std::array<Point<T>, 2>& rates,
          const T& blunt) {
    using std::log;
    using std::sqrt;
    // In the axes of the load, T = (V, H), and only V changes.
    const T width = norm(tensions[1] - tensions[0]);
    const Point<T> axis = T(1 / width) * (tensions[1] - tensions[0]);
    const T h = cross(axis, tensions[0]);
    const T h2 = h * h + blunt * blunt;
    const std::array<T, 2> v{dot(axis, tensions[0]), dot(axis, tensions[1])};
    const std::array<T, 2> r{T(sqrt(v[0] * v[0] + h2)), T(sqrt(v[1] * v[1] + h2))};
    const auto rise = [&](std::size_t i) {
      return v[i] < 0 ? T(h2 / (r[i] - v[i])) : T(r[i] + v[i]);
    };

    const T inverse = log(rise(1) / rise(0)) / width;        // 1/R
    const T along = (v[0] + v[1]) / (r[0] + r[1]);           // V/R
    const T h2_cubed = (v[1] / r[1] - v[0] / r[0]) / width;  // h²/R³
    const T v_cubed = along / (r[0] * r[1]);                 // V/R³
    const T v2_cubed = inverse - h2_cubed;                   // V²/R³
    const Symmetric2<T> mean{h2_cubed, T(-h * v_cubed), T(inverse - h * h / h2 * h2_cubed)};
    const Symmetric2<T> by_v{T(h2 * v_cubed), T(-h * v2_cubed), T(along - h * h * v_cubed)};

    const Point<T> slope = into_axes(axis, T(1 / width) * (rates[1] - rates[0]));
    tangent = from_axes<T>(axis, {along, T(h * inverse)});
    rate =
        from_axes(axis, times(mean, into_axes(axis, rates[0]) - v[0] * slope) + times(by_v, slope));
    const Point<T> first = from_axes(axis, times(mean, into_axes<T>(axis, {1, 0})));
    swing = {first.x, first.y, from_axes(axis, times(mean, into_axes<T>(axis, {0, 1}))).y};
  }
};

}  // namespace curvebeam::detail
