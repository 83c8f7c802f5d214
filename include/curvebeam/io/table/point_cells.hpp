#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/ascii.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/number_text.hpp>
#include <curvebeam/io/table/quantity_text.hpp>
#include <curvebeam/io/table/table_layout.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <span>
#include <string_view>

// Takes x and y from each row. No row that could be a point is ever passed over.

namespace curvebeam::detail {

struct PointCells {
  std::size_t line = 0;
  const TableRow* row = nullptr;
  std::array<std::string_view, 2> cells;       ///< the numbers, without their units
  std::array<std::string_view, 2> units;       ///< given in the same cell
  std::array<std::string_view, 2> unit_notes;  ///< given in the next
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
  const bool ends_with_z = layout.z_column > 0 && layout.columns[1] == layout.z_column;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const std::size_t column = layout.columns[axis];
    const std::string_view cell = row.cell(column);
    if (is_quantity_text(cell)) continue;
    refuse_line(row.line,
                {axis == 0     ? "x"
                 : ends_with_z ? "z"
                               : "y",
                 " in column ", column + 1, " is ", cell.empty() ? "empty" : cite(cell),
                 "; give a number or a length, or start the line with # to leave it out"});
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

/// Spaces cannot show an empty cell: the later ones just move up.
inline void check_filled(const TableRow& row, const TableRow& first, const TableLayout& layout) {
  const auto is_plain = [&](const TableRow& some) {
    return is_number_text(some.cell(layout.columns[0])) &&
           is_number_text(some.cell(layout.columns[1]));
  };
  const bool lengths_are_notes = is_plain(row) && is_plain(first);
  const auto count = [&](const TableRow& some) {
    return lengths_are_notes ? some.count_numbers() : count_quantities(some.cells);
  };
  if (count(row) != count(first)) {
    refuse_line(row.line,
                {"there are ", count(row), " numbers here but ", count(first), " on line ",
                 first.line, "; fill every column, or separate them with commas or tabs"});
  }
}

inline PointCells cells_of(const TableRow& row, const TableLayout& layout) {
  PointCells point{row.line, &row, {}, {}, {}};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const std::size_t column = layout.columns[axis];
    const QuantityText quantity = split_quantity(row.cell(column)).value_or(QuantityText{});
    point.cells[axis] = quantity.number;
    point.units[axis] = quantity.unit;
    // A quotation mark in a cell of its own is a ditto mark.
    const std::string_view next = row.cell(column + 1);
    if (!next.starts_with('"')) point.unit_notes[axis] = length_unit(next);
  }
  return point;
}

inline List<PointCells> point_cells(std::span<const TableRow> rows, const TableLayout& layout,
                                    char separator) {
  rows = rows.subspan(layout.first_row);
  const auto is_remark = [&](const TableRow& row) {
    return row.is_comment || is_only_words(row, layout);
  };
  while (!rows.empty() && is_remark(rows.front())) rows = rows.subspan(1);
  while (!rows.empty() && is_remark(rows.back())) rows = rows.first(rows.size() - 1);

  List<PointCells> points;
  for (const TableRow& row : rows) {
    if (row.is_comment) continue;
    check_point_row(row, layout);
    if (separator == ' ') check_filled(row, rows.front(), layout);
    points.push_back(cells_of(row, layout));
  }
  // Among other notes, "in" or "m" is a word.
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const bool holds_units =
        std::all_of(points.begin(), points.end(), [&](const PointCells& point) {
          return !point.unit_notes[axis].empty() ||
                 point.row->cell(layout.columns[axis] + 1).empty();
        });
    if (holds_units) continue;
    for (PointCells& point : points) point.unit_notes[axis] = {};
  }
  return points;
}

}  // namespace curvebeam::detail
