#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/io/ascii.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/number_text.hpp>
#include <curvebeam/io/table/table_layout.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <span>
#include <string_view>
#include <vector>

// Takes x and y from each row. No row that could be a point is ever passed over.

namespace curvebeam::detail {

struct PointCells {
  std::size_t line = 0;
  std::array<std::string_view, 2> cells;
};

/// A row of units under the header, or a closing remark such as "End of data".
inline bool is_only_words(const TableRow& row, const TableLayout& layout) {
  const auto could_be_value = [&](std::size_t column) {
    const std::string_view cell = row.cell(column);
    // A remark that stands alone may go on to give a date.
    return is_missing_value(cell) ||
           ascii::has_digit(row.cells.size() == 1 ? cell.substr(0, 3) : cell);
  };
  return !could_be_value(layout.columns[0]) && !could_be_value(layout.columns[1]) &&
         !row.could_be_point();
}

inline void check_point_row(const TableRow& row, const TableLayout& layout) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const std::size_t column = layout.columns[axis];
    const std::string_view cell = row.cell(column);
    if (is_number_text(cell)) continue;
    refuse_line(row.line, {axis == 0 ? "x" : "y", " in column ", column + 1, " is ",
                           cell.empty() ? "empty" : cite(cell),
                           "; give a plain number, or start the line with # to leave it out"});
  }
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::string_view cell = row.cells[i];
    if (layout.width && i >= *layout.width && is_number_text(cell)) {
      refuse_line(row.line, {cite(cell), " lies beyond the table's ", *layout.width, " columns; ",
                             "check for a separator inside a number, or a missing heading"});
    }
    if (ascii::is_listed(ascii::lower(cell), " total totals total: sum mean average ")) {
      refuse_line(row.line, {cite(cell), " marks a summary, not a point; remove the row"});
    }
  }
}

inline std::vector<PointCells> point_cells(std::span<const TableRow> rows,
                                           const TableLayout& layout, char separator) {
  rows = rows.subspan(layout.first_row);
  const auto is_remark = [&](const TableRow& row) {
    return row.is_comment || is_only_words(row, layout);
  };
  while (!rows.empty() && is_remark(rows.front())) rows = rows.subspan(1);
  while (!rows.empty() && is_remark(rows.back())) rows = rows.first(rows.size() - 1);

  std::vector<PointCells> points;
  for (const TableRow& row : rows) {
    if (row.is_comment) continue;
    check_point_row(row, layout);
    // Spaces cannot show an empty cell: the later ones just move up.
    if (separator == ' ' && row.count_numbers() != rows.front().count_numbers()) {
      refuse_line(row.line, {"there are ", row.count_numbers(), " numbers here but ",
                             rows.front().count_numbers(), " on line ", rows.front().line,
                             "; fill every column, or separate them with commas or tabs"});
    }
    points.push_back({row.line, {row.cell(layout.columns[0]), row.cell(layout.columns[1])}});
  }
  return points;
}

}  // namespace curvebeam::detail
