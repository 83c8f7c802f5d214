#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/point.hpp>
#include <curvebeam/element/axial/tensor.hpp>
#include <curvebeam/section/law.hpp>

namespace curvebeam::detail {

/// Means over a cable whose tension T changes evenly along it, in closed form. They keep their
/// digits only if it changes by much of itself. R is |T|, with `blunt` added in squares.
template <Scalar T, Geometry G = Plane>
struct EvenSag {
  PointIn<T, G> tangent;  ///< the mean of T/R
  Tensor<T, G> swing;     ///< and of its derivative by T
  PointIn<T, G> rate;     ///< and of that times the rate of T, which changes evenly too

  EvenSag(const std::array<PointIn<T, G>, 2>& tensions, const std::array<PointIn<T, G>, 2>& rates,
          const T& blunt) {
    using std::log;
    using std::sqrt;
    // T is V along the load and h across it, and only V changes.
    const T width = norm(tensions[1] - tensions[0]);
    const PointIn<T, G> axis = T(1 / width) * (tensions[1] - tensions[0]);
    const PointIn<T, G> h = detail::swing(cross(axis, tensions[0]), axis);
    const T h2 = dot(h, h) + blunt * blunt;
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
    using Map = Tensor<T, G>;
    const Map lengthwise = T(0.5) * Map::paired(axis, axis);
    const Map mixed = Map::paired(axis, h);
    const Map sideways = T(0.5) * Map::paired(h, h);
    const Map across = Map::crosswise(axis);
    swing = h2_cubed * lengthwise + T(-v_cubed) * mixed + inverse * across +
            T(-h2_cubed / h2) * sideways;
    const Map by_v = T(h2 * v_cubed) * lengthwise + T(-v2_cubed) * mixed + along * across +
                     T(-v_cubed) * sideways;

    const PointIn<T, G> slope = T(1 / width) * (rates[1] - rates[0]);
    tangent = along * axis + inverse * h;
    rate = swing.times(rates[0] - v[0] * slope) + by_v.times(slope);
  }
};

}  // namespace curvebeam::detail
