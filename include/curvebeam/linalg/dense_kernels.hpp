// The inner loops of the sparse factorisation, on as many lanes as S has.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/simd.hpp>
#include <curvebeam/core/unrolled.hpp>

namespace curvebeam::detail {

template <class S>
class DenseKernels {
  using R = typename LaneOf<S>::type;
  static constexpr int lanes = static_cast<int>(width<S>);
  /// Nine sums hide the latency of two multipliers, and leave registers for their factors.
  static constexpr std::size_t batches = lanes > 1 ? 3 : 1;

 public:
  static constexpr int tile_rows = lanes * static_cast<int>(batches);
  static constexpr int tile_columns = 3;

  /// Stored column by column, `stride` apart.
  struct Rectangle {
    const R* first;
    int rows;
    int columns;
    int stride;
  };

  /// c(places[i], places[j]) −= Σₖ a(i, k) b(k, j), for j < count. `b` is stored in rows of
  /// `tile_columns`. Each column of `a` is read on to a whole number of tiles.
  static void subtract_product(const Rectangle& a, const R* b, int count, const int* places, R* c,
                               int stride) {
    for (int row = 0; row < a.rows; row += tile_rows) {
      const auto tile = inlined<S>([&] { return product(a, row, b); });
      const int* const own = places + row;
      const int rows = std::min(tile_rows, a.rows - row);
      const bool is_gapless = rows == tile_rows && own[tile_rows - 1] - own[0] == tile_rows - 1;
      for (int j = 0; j < count; ++j) {
        R* const column = c + places[j] * stride;
        const R* const sums = tile[j].data();
        if (is_gapless) {
          for (int i = 0; i < tile_rows; i += lanes) {
            R* const entries = column + own[0] + i;
            store_lanes<S>(load_lanes<S>(entries) - load_lanes<S>(sums + i), entries);
          }
        } else {
          for (int i = 0; i < rows; ++i) column[own[i]] -= sums[i];
        }
      }
    }
  }

  /// y −= factor · x, from one entry up to another.
  static void subtract(R factor, const R* x, int from, int to, R* y) {
    const S minus(R(-factor));
    for (; from + lanes <= to; from += lanes)
      store_lanes(multiply_add(minus, load_lanes<S>(x + from), load_lanes<S>(y + from)), y + from);
    for (; lanes > 1 && from < to; ++from) y[from] -= factor * x[from];
  }

  static void divide(R* x, int from, int to, const R& divisor) {
    for (; from + lanes <= to; from += lanes)
      store_lanes<S>(load_lanes<S>(x + from) / S(divisor), x + from);
    for (; lanes > 1 && from < to; ++from) x[from] /= divisor;
  }

  static R dot(const R* x, const R* y, int from, int to) {
    R sum(0);
    if (lanes > 1 && from + lanes <= to) {
      S sums(R(0));
      for (; from + lanes <= to; from += lanes)
        sums = multiply_add(load_lanes<S>(x + from), load_lanes<S>(y + from), sums);
      sum = sum_of_lanes(sums);
    }
    for (; from < to; ++from) sum += x[from] * y[from];
    return sum;
  }

 private:
  using Tile = std::array<std::array<R, tile_rows>, tile_columns>;

  static Tile product(const Rectangle& a, int row, const R* b) {
    std::array<S, batches * tile_columns> sums;
    unrolled<batches * tile_columns>([&](auto n) { sums[n] = S(R(0)); });
    const R* column = a.first + row;
    for (int k = 0; k < a.columns; ++k, b += tile_columns) {
      unrolled<batches * tile_columns>([&](auto n) {
        sums[n] = multiply_add(load_lanes<S>(column + k * a.stride + n % batches * lanes),
                               S(b[n / batches]), sums[n]);
      });
    }
    Tile tile;
    unrolled<batches * tile_columns>(
        [&](auto n) { store_lanes(sums[n], &tile[n / batches][n % batches * lanes]); });
    return tile;
  }
};

}  // namespace curvebeam::detail
