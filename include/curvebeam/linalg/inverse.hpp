#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/core/square.hpp>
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

/// Replaces the rows of `right` by the solution of a small system, and destroys its matrix. The
/// `weights` of the rows choose the pivots. A `Row` starts as zero, and can `add(factor, row)`.
template <class T, std::size_t Size, class Row>
void solve_in_place(Square<T, Size>& a, std::array<double, Size>& weights,
                    std::array<Row, Size>& right) {
  for (std::size_t p = 0; p < Size; ++p) {
    std::size_t best = p;
    for (std::size_t i = p + 1; i < Size; ++i) {
      if (weights[i] * magnitude(a[i][p]) > weights[best] * magnitude(a[best][p])) best = i;
    }
    if (best != p) {
      std::swap(a[p], a[best]);
      std::swap(right[p], right[best]);
      std::swap(weights[p], weights[best]);
    }
    a[p][p] = 1 / a[p][p];
    for (std::size_t i = p + 1; i < Size; ++i) {
      const T factor = -a[i][p] * a[p][p];
      for (std::size_t j = p + 1; j < Size; ++j) a[i][j] += factor * a[p][j];
      right[i].add(factor, right[p]);
    }
  }
  for (std::size_t p = Size; p-- > 0;) {
    Row sum = right[p];
    for (std::size_t j = p + 1; j < Size; ++j) sum.add(T(-a[p][j]), right[j]);
    right[p] = Row();
    right[p].add(a[p][p], sum);
  }
}

}  // namespace curvebeam::detail
