#pragma once

#include <cmath>
#include <complex>
#include <cstddef>
#include <curvebeam/core/scalar.hpp>
#include <type_traits>
#include <utility>

namespace curvebeam::detail {

/// Of a small matrix, as rows of scalars or complex numbers: by Gauss and Jordan, with partial
/// pivoting. Not finite if it is singular.
template <class Matrix>
Matrix inverse_of(Matrix a) {
  using Value = std::decay_t<decltype(a[0][0])>;
  const auto size_at = [&](std::size_t i, std::size_t j) {
    if constexpr (Scalar<Value>) {
      return magnitude(a[i][j]);
    } else {
      return std::abs(a[i][j]);
    }
  };
  const std::size_t size = a.size();
  Matrix inverse = a;
  for (std::size_t i = 0; i < size * size; ++i)
    inverse[i / size][i % size] = Value(i / size == i % size ? 1 : 0);
  for (std::size_t p = 0; p < size; ++p) {
    std::size_t best = p;
    for (std::size_t i = p + 1; i < size; ++i) best = size_at(i, p) > size_at(best, p) ? i : best;
    if (best != p) {
      std::swap(a[p], a[best]);
      std::swap(inverse[p], inverse[best]);
    }
    const Value scale = Value(1) / a[p][p];
    for (std::size_t j = 0; j < size; ++j) {
      a[p][j] *= scale;
      inverse[p][j] *= scale;
    }
    for (std::size_t i = 0; i < size; ++i) {
      const Value factor = a[i][p];
      for (std::size_t j = 0; j < size && i != p; ++j) {
        a[i][j] -= factor * a[p][j];
        inverse[i][j] -= factor * inverse[p][j];
      }
    }
  }
  return inverse;
}

}  // namespace curvebeam::detail
