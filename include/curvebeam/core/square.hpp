#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/unrolled.hpp>
#include <utility>

// Small vectors and matrices.

namespace curvebeam::detail {

template <class T, std::size_t Size>
using Square = std::array<std::array<T, Size>, Size>;

// Without `inline` and `unrolled`, GCC at -O2 leaves these as calls and loops.

template <class T, std::size_t Size>
inline T inner(const std::array<T, Size>& a, const std::array<T, Size>& b) {
  T sum = a[0] * b[0];
  unrolled<Size - 1>([&](auto i) { sum += a[i + 1] * b[i + 1]; });
  return sum;
}

template <class T, std::size_t Size>
inline std::array<T, Size> product(const Square<T, Size>& rows, const std::array<T, Size>& x) {
  std::array<T, Size> y;
  unrolled<Size>([&](auto i) { y[i] = inner(rows[i], x); });
  return y;
}

/// a + factor · b.
template <class T, std::size_t Size>
inline std::array<T, Size> moved_by(const std::array<T, Size>& a, const T& factor,
                                    const std::array<T, Size>& b) {
  std::array<T, Size> sum;
  unrolled<Size>([&](auto i) { sum[i] = a[i] + factor * b[i]; });
  return sum;
}

template <class T, std::size_t Size>
inline std::array<T, Size> difference(const std::array<T, Size>& a, const std::array<T, Size>& b) {
  return moved_by(a, T(-1), b);
}

/// The inverse of a + factor · b, which must be positive definite, and so needs no pivoting.
template <class T, std::size_t Size>
inline Square<T, Size> inverse_of_sum(const Square<T, Size>& a, const T& factor,
                                      const Square<T, Size>& b) {
  Square<T, Size> rows;
  unrolled<Size>([&](auto i) { rows[i] = moved_by(a[i], factor, b[i]); });
  unrolled<Size>([&](auto p) {
    const T scale = 1 / std::exchange(rows[p][p], T(1));
    unrolled<Size>([&](auto j) { rows[p][j] *= scale; });
    unrolled<Size>([&](auto i) {
      if (i == p) return;
      const T multiple = std::exchange(rows[i][p], T(0));
      unrolled<Size>([&](auto j) { rows[i][j] -= multiple * rows[p][j]; });
    });
  });
  return rows;
}

}  // namespace curvebeam::detail
