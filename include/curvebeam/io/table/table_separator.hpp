#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/io/table/quantity_text.hpp>
#include <curvebeam/io/table/read_options.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <map>
#include <string_view>
#include <utility>

namespace curvebeam::detail {

/// Whether a cell looks like numbers that another separator would part, as "5;2" in "1,5;2,5".
inline bool is_miscut(std::string_view cell, char separator) {
  if (separator != ' ' && separator != ',') return false;
  const std::size_t other = cell.find_first_of(separator == ' ' ? ",;|" : ";|\t");
  return other != std::string_view::npos && !is_quantity_text(cell) &&
         is_quantity_text(cell.substr(0, other));
}

/// Whether spaces have parted numbers from their units in a row that has another separator.
inline bool is_miscut_at_units(const TableRow& row) {
  const std::size_t last = row.value_columns().back();
  for (std::size_t i = 0; i < last; ++i) {
    const std::string_view cell = row.cells[i];
    const std::size_t other = cell.find_first_of(",;|");
    if (other == std::string_view::npos || is_quantity_text(cell)) continue;
    if (row.count_numbers() < 2 || !length_unit(cell.substr(0, other)).empty()) return true;
  }
  return false;
}

/// The separator that cuts the most rows of numbers to one width.
inline char find_separator(std::string_view text, std::size_t skip_lines) {
  constexpr std::size_t sample_rows = 2'000;
  char best = ',';
  std::size_t best_count = 0;
  for (const char separator : separators) {
    // Rows that need their units are counted apart, lest a title such as "10m by 2m" tip the vote.
    std::map<std::pair<bool, std::size_t>, std::size_t> count_of_width;
    RowSplitter splitter(text, separator, skip_lines);
    for (std::size_t sampled = 0; sampled < sample_rows;) {
      const auto rows = splitter.take_rows(1);
      if (rows.empty()) break;
      const TableRow& row = rows.front();
      if (row.is_comment) continue;
      ++sampled;
      const auto miscut = [&](std::string_view cell) { return is_miscut(cell, separator); };
      if (!row.could_be_point() || std::any_of(row.cells.begin(), row.cells.end(), miscut))
        continue;
      if (separator == ' ' && is_miscut_at_units(row)) continue;
      // Notes come and go, so the width ends at the last number.
      const std::size_t count =
          ++count_of_width[{row.count_numbers() < 2, row.value_columns().back()}];
      if (count > best_count) {
        best = separator;
        best_count = count;
      }
    }
  }
  return best;
}

}  // namespace curvebeam::detail
