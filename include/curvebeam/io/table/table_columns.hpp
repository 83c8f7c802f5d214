#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/ascii.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/quantity_text.hpp>
#include <curvebeam/io/table/table_header.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>

// Finds x and y by what the columns hold, where no header names them.

namespace curvebeam::detail {

inline bool has_one_value(std::span<const TableRow> rows, std::size_t column) {
  const TableRow* first = nullptr;
  for (const TableRow& row : rows) {
    if (!row.could_be_point()) continue;
    if (!first) first = &row;
    if (row.cell(column) != first->cell(column)) return false;
  }
  return true;
}

inline bool counts_rows(std::span<const TableRow> rows, std::size_t column) {
  std::optional<std::size_t> next;
  for (const TableRow& row : rows) {
    if (!row.could_be_point()) continue;
    if (!next) next = row.cell(column) == "0" ? 0 : 1;
    if (row.cell(column) != std::to_string((*next)++)) return false;
  }
  return true;
}

/// In "1,10mm,20mm,5" the plain numbers may be the notes, and the lengths the point.
inline void check_lengths_beside(const TableRow& row, const std::array<std::size_t, 2>& columns) {
  List<std::size_t> others;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (i != columns[0] && i != columns[1] && is_quantity_text(row.cells[i])) others.push_back(i);
  }
  if (others.size() >= 2 && others[0] < columns[1]) {
    refuse_line(row.line, {cite(row.cells[others[0]]), " and ", cite(row.cells[others[1]]),
                           " could be x and y, and so could the plain numbers; add a header, or ",
                           "set x_column and y_column"});
  }
}

/// What the first column is known to hold.
enum class FirstColumn { unknown, names, x };

/// Without names, there must be just two columns of numbers, or three with a constant z.
inline std::array<std::size_t, 2> unnamed_columns(std::span<const TableRow> rows,
                                                  FirstColumn first) {
  List<std::size_t> columns;  // rising
  for (const TableRow& row : rows) {
    if (!row.could_be_point()) continue;
    for (const std::size_t column : row.value_columns()) {
      const std::size_t* next = std::lower_bound(columns.begin(), columns.end(), column);
      const bool is_new = next == columns.end() || *next != column;
      if (is_new && (column > 0 || first != FirstColumn::names)) columns.insert(next, column);
    }
    if (columns.size() > 2) {
      const bool is_xyz = columns.size() == 3 && has_one_value(rows, columns[2]) &&
                          (first != FirstColumn::unknown || !counts_rows(rows, columns[0]));
      // Every later row has the same z, and any number beyond it is refused with its row.
      if (is_xyz) break;
      refuse_line(row.line, {"there are ", columns.size(), " columns of numbers and no header ",
                             "names x and y; add one, set x_column and y_column, or pass over a "
                             "title with skip_lines"});
    }
  }
  if (columns.size() < 2) {
    refuse_line(rows.front().line, {"x and y are not clear here; set x_column and y_column"});
  }
  check_lengths_beside(rows.front(), {columns[0], columns[1]});
  return {columns[0], columns[1]};
}

/// The same in space, where there must be just three.
inline std::array<std::size_t, 3> unnamed_space_columns(std::span<const TableRow> rows,
                                                        FirstColumn first) {
  const char* const remedy =
      "; add a header that names x, y and z, or set x_column, y_column and z_column";
  List<std::size_t> columns;
  for (const TableRow& row : rows) {
    if (!row.could_be_point()) continue;
    List<std::size_t> own;
    for (const std::size_t column : row.value_columns()) {
      if (column > 0 || first != FirstColumn::names) own.push_back(column);
    }
    if (own.size() > 3 || (columns.empty() && own.size() < 3))
      refuse_line(row.line, {"there are ", own.size(), " columns of numbers", remedy});
    if (columns.empty()) columns = own;
  }
  if (first == FirstColumn::unknown && counts_rows(rows, columns[0]) && rows.size() > 2)
    refuse_line(rows.front().line, {"the first column may count the rows, and not be x", remedy});
  return {columns[0], columns[1], columns[2]};
}

/// Headings such as "y measured" and "x measured" are not taken as names, but do forbid a guess.
inline void check_column_order(const TableRow& above, const std::array<std::size_t, 2>& columns) {
  const std::string_view first = above.cell(columns[0]);
  const std::string_view second = above.cell(columns[1]);
  const auto mentions = [](std::string_view heading, std::string_view axis) {
    std::string words = message({" ", ascii::lower(heading), " "});
    std::replace_if(
        words.begin(), words.end(), [](char c) { return c < 'a' || c > 'z'; }, ' ');
    return ascii::is_listed(axis, words);
  };
  // A header need not have the table's separator.
  if (above.cells.size() == 1 && bare_name(above.cell(0)) == "yx") {
    refuse_line(above.line, {cite(above.cell(0)), " puts y first, but is not separated as the ",
                             "points are; correct it, or set x_column and y_column"});
  }
  if ((mentions(first, "y") && !mentions(first, "x") && !second.empty()) ||
      (mentions(second, "x") && !mentions(second, "y"))) {
    refuse_line(above.line, {"the columns are ", cite(first), " and ", cite(second),
                             ", so their order is in doubt; set x_column and y_column"});
  }
}

}  // namespace curvebeam::detail
