#pragma once

#include <cstddef>
#include <cstring>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/core/simd.hpp>
#include <curvebeam/core/unrolled.hpp>
#include <curvebeam/section/inversion.hpp>
#include <type_traits>
#include <utility>

// Throughout the element, T is the model's scalar, S is T or a SIMD batch of T with one march in
// each lane, and U is S or its Dual.

namespace curvebeam {
namespace detail {

/// Copies a struct of scalars into one lane of the same struct of batches.
template <class S, class Wide, class Narrow>
void set_lane(Wide& wide, [[maybe_unused]] std::size_t lane, const Narrow& narrow) {
  if constexpr (width<S> == 1) {
    wide = narrow;
  } else {
    static_assert(sizeof(Wide) == width<S> * sizeof(Narrow));
    constexpr std::size_t size = sizeof(S) / width<S>;
    auto* to = reinterpret_cast<std::byte*>(&wide) + lane * size;
    const auto* from = reinterpret_cast<const std::byte*>(&narrow);
    unrolled<sizeof(Narrow) / size>(
        [&](auto i) { std::memcpy(to + i * sizeof(S), from + i * size, size); });
  }
}

/// One lane of a struct of batches, as the same struct of scalars.
template <class S, class Narrow, class Wide>
Narrow get_lane(const Wide& wide, [[maybe_unused]] std::size_t lane) {
  if constexpr (width<S> == 1) {
    return wide;
  } else {
    static_assert(sizeof(Wide) == width<S> * sizeof(Narrow));
    constexpr std::size_t size = sizeof(S) / width<S>;
    Narrow narrow;
    auto* to = reinterpret_cast<std::byte*>(&narrow);
    const auto* from = reinterpret_cast<const std::byte*>(&wide) + lane * size;
    unrolled<sizeof(Narrow) / size>(
        [&](auto i) { std::memcpy(to + i * size, from + i * sizeof(S), size); });
    return narrow;
  }
}

/// A number that is exact in every scalar type, in every lane.
template <class S>
S constant(double value) {
  return S(static_cast<typename LaneOf<S>::type>(value));
}

template <class S>
struct Vec {
  S x;
  S y;
};

}  // namespace detail

/// How many marches run side by side in this build, for the provided laws in closed form.
template <Scalar T = double>
inline constexpr std::size_t lane_count = detail::width<detail::Lanes<T>>;

}  // namespace curvebeam
