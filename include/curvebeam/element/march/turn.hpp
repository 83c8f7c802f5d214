#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/element/march/lanes.hpp>
#include <type_traits>
#include <utility>

// (cos θ − 1, sin θ), with all the digits of a small rotation. Every line of a march waits for it.

namespace curvebeam::detail {

template <class S>
CURVEBEAM_DETAIL_RARE Vec<S> turn_by_half_angle(S angle) {
  using std::cos;
  using std::sin;
  const S half = angle * constant<S>(0.5);
  const auto [sine, cosine] = [&]() -> std::pair<S, S> {
    if constexpr (width<S> == 1) {
      return {sin(half), cos(half)};
    } else {
      return sincos(half);
    }
  }();
  return {S(-(sine + sine) * sine), S((sine + sine) * cosine)};
}

/// `Count` terms ±xᵏ / (First + 2k)! of the series of the sine or cosine, by Estrin's scheme, whose
/// chain of dependent operations is shorter than Horner's. `powers` are x, x², x⁴ and x⁸.
template <int First, unsigned Count, class S>
S alternating_series(const std::array<S, 4>& powers) {
  if constexpr (Count == 1) {
    constexpr double term = [] {
      double factorial = 1;
      for (int i = 2; i <= First; ++i) factorial *= i;
      return (First / 2 % 2 == 0 ? 1 : -1) / factorial;
    }();
    return constant<S>(term);
  } else {
    constexpr unsigned low = std::bit_floor(Count - 1);
    return alternating_series<First, low>(powers) +
           powers[std::countr_zero(low)] * alternating_series<First + 2 * low, Count - low>(powers);
  }
}

template <class S, class U>
Vec<U> turn(const U& angle) {
  using T = typename LaneOf<S>::type;
  if constexpr (!std::is_same_v<S, U>) {
    const Vec<S> value = turn<S>(taylor_part<S>(angle, 0));
    const S rate = taylor_part<S>(angle, 1);
    return {make_dual<1, S>(value.x, -value.y * rate),
            make_dual<1, S>(value.y, value.x * rate + rate)};
  } else if constexpr (std::is_same_v<T, double> || std::is_same_v<T, float>) {
    // Up to a right angle, where most spans stay, Taylor's series need no reduction of the range.
    const S square = angle * angle;
    if (any(square > constant<S>(2.5))) [[unlikely]] {
      return turn_by_half_angle(angle);
    }
    constexpr unsigned terms = std::is_same_v<T, double> ? 10 : 6;
    const S fourth = square * square;
    const S eighth = fourth * fourth;
    const std::array<S, 4> powers{square, fourth, eighth, eighth * eighth};
    return {square * alternating_series<2, terms>(powers),
            angle + angle * square * alternating_series<3, terms>(powers)};
  } else {
    return turn_by_half_angle(angle);
  }
}

}  // namespace curvebeam::detail
