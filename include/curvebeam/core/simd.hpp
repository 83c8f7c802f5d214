// Batches of a scalar, as wide as the processor's vectors, where xsimd is at hand.
#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/scalar.hpp>
#include <type_traits>

#ifndef CURVEBEAM_NO_SIMD
#if __has_include(<xsimd/xsimd.hpp>)
// GCC 12 takes the deliberately undefined operands in its own AVX-512 header for mistakes.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <xsimd/xsimd.hpp>
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif
#if !defined(XSIMD_NO_SUPPORTED_ARCHITECTURE) && XSIMD_VERSION_MAJOR >= 8
#define CURVEBEAM_DETAIL_SIMD
#endif
#endif
#endif

namespace curvebeam::detail {

/// The scalar in each lane of S, or S itself.
template <class S>
struct LaneOf {
  using type = S;
};

template <class S>
requires(!Scalar<S>) struct LaneOf<S> {
  using type = typename S::value_type;
};

template <class T>
struct Widest {
  using type = T;
};

#ifdef CURVEBEAM_DETAIL_SIMD
template <class T>
requires(std::is_same_v<T, float> || std::is_same_v<T, double>) &&
    xsimd::types::has_simd_register<T, xsimd::default_arch>::value struct Widest<T> {
  using type = xsimd::batch<T>;
};
#endif

template <class T>
using Lanes = typename Widest<T>::type;

template <class S>
inline constexpr std::size_t width = sizeof(S) / sizeof(typename LaneOf<S>::type);

/// From consecutive scalars, however they are aligned.
template <class S>
S load_lanes(const typename LaneOf<S>::type* first) {
  if constexpr (width<S> == 1) {
    return *first;
  } else {
    return S::load_unaligned(first);
  }
}

template <class S>
void store_lanes(const S& lanes, typename LaneOf<S>::type* first) {
  if constexpr (width<S> == 1) {
    *first = lanes;
  } else {
    lanes.store_unaligned(first);
  }
}

template <class S>
typename LaneOf<S>::type sum_of_lanes(const S& lanes) {
  std::array<typename LaneOf<S>::type, width<S>> parts;
  store_lanes(lanes, parts.data());
  for (std::size_t i = 1; i < width<S>; ++i) parts[0] += parts[i];
  return parts[0];
}

/// a b + c. Not every compiler fuses those of a batch by itself.
template <class S>
S multiply_add(const S& a, const S& b, const S& c) {
  if constexpr (width<S> == 1) {
    return a * b + c;
  } else {
    return fma(a, b, c);
  }
}

/// The natural logarithm of each lane.
template <class S>
S log_of_lanes(const S& lanes) {
  using std::log;
#if defined(__AVX512BW__) && !defined(__OPTIMIZE__)
  // Unoptimised, GCC's intrinsics are macros, with which the logarithm of xsimd 8 does not compile.
  std::array<typename LaneOf<S>::type, width<S>> parts;
  store_lanes(lanes, parts.data());
  for (auto& part : parts) part = log(part);
  return load_lanes<S>(parts.data());
#else
  return log(lanes);
#endif
}

/// Sets each entry of `out` to a function of those of the `inputs`, which is given whole batches
/// where they fit.
template <Scalar T, class Function, std::same_as<T>... Inputs>
void transform_lanes(std::size_t size, T* out, const Function& function, const Inputs*... inputs) {
  using S = Lanes<T>;
  std::size_t i = 0;
  for (; width < S >> 1 && i + width<S> <= size; i += width<S>)
    store_lanes<S>(function(load_lanes<S>(inputs + i)...), out + i);
  for (; i < size; ++i) out[i] = function(inputs[i]...);
}

template <class Work>
CURVEBEAM_DETAIL_FLATTEN auto flattened(const Work& work) {
  return work();
}

/// Runs `work` with every call in it inlined, where the numbers are the processor's own.
template <class S, class Work>
auto inlined(const Work& work) {
  if constexpr (std::is_floating_point_v<typename LaneOf<S>::type>) {
    return flattened(work);
  } else {
    return work();
  }
}

}  // namespace curvebeam::detail
