#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <numeric>
#include <span>
#include <vector>

namespace curvebeam::detail {

/// Where a square matrix has entries, column by column. It is symmetric, even if they are not.
struct Pattern {
  List<int> starts{0};  ///< of each column in `rows`, then the end
  List<int> rows{};     ///< rising within a column
  /// So many of the last unknowns are Lagrange multipliers, whose diagonal is zero.
  int multipliers = 0;

  [[nodiscard]] int size() const { return static_cast<int>(starts.size()) - 1; }

  [[nodiscard]] std::span<const int> column(int index) const {
    return {rows.data() + starts[index], rows.data() + starts[index + 1]};
  }

  /// The index in `rows` of an entry that it has.
  [[nodiscard]] int slot(int row, int column) const {
    const int* first = rows.data();
    return static_cast<int>(
        std::lower_bound(first + starts[column], first + starts[column + 1], row) - first);
  }
};

template <class R>
struct SparseMatrix {
  Pattern pattern;
  std::vector<R> values;  ///< one for each slot
};

/// Of a sum of dense blocks. Each has `width` of the `places`, in which −1 stands for none.
inline Pattern pattern_of_blocks(int size, std::span<const int> places, std::size_t width) {
  // The blocks of each column, by a counting sort.
  List<std::size_t> starts(static_cast<std::size_t>(size) + 1);
  for (const int column : places) {
    if (column >= 0) ++starts[column];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  List<std::size_t> blocks(starts.back());
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (places[i] >= 0) blocks[--starts[places[i]]] = i / width;
  }

  Pattern pattern;
  List<int> last_column(starts.size(), -1);  // that each row was seen in
  for (int column = 0; column < size; ++column) {
    for (std::size_t i = starts[column]; i < starts[column + 1]; ++i) {
      for (const int row : places.subspan(blocks[i] * width, width)) {
        if (row < 0 || last_column[row] == column) continue;
        last_column[row] = column;
        pattern.rows.push_back(row);
      }
    }
    std::sort(pattern.rows.begin() + pattern.starts.back(), pattern.rows.end());
    const auto end = static_cast<int>(pattern.rows.size());
    pattern.starts.push_back(end);
  }
  pattern.rows = List<int>(pattern.rows);  // Gives back the spare capacity.
  return pattern;
}

}  // namespace curvebeam::detail
