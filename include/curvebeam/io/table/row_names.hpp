#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/io/ascii.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/number_text.hpp>
#include <curvebeam/io/table/quantity_text.hpp>
#include <curvebeam/io/table/table_columns.hpp>
#include <curvebeam/io/table/table_header.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <span>
#include <string>
#include <string_view>

// R and pandas start each row with its name, and may give that column no heading. A row is also
// one cell longer than the header if it ends in a z or a note, so it takes more to tell.

namespace curvebeam::detail {

/// A writer that quotes its headings and the first cell, but not its numbers, has quoted a name.
inline bool has_quoted_name(const TableRow& header, const TableRow& row) {
  const std::string_view name = row.cell(0);
  return row.starts_quoted && row.quoted_cells < row.cells.size() &&
         (is_digits(name) || (header.starts_quoted && !is_quantity_text(name)));
}

/// Whether `rows` have names that `header` leaves out. x and y lie under its headings `columns`.
inline bool has_row_names(const TableRow& header, std::span<const TableRow> rows, char separator,
                          std::span<const std::size_t> columns) {
  const auto headings = headings_of(header, separator);
  const std::size_t width = headings.size() + 1;
  const TableRow* first = nullptr;
  bool all_full = true;
  for (const TableRow& row : rows) {
    if (!row.could_be_point()) continue;
    if (row.cells.size() > width) return false;
    if (row.cells.size() < width) all_full = false;
    if (first == nullptr && row.cells.size() == width) first = &row;
  }
  if (first == nullptr) return false;
  const auto holds_values = [&](std::size_t shift) {
    return std::all_of(columns.begin(), columns.end(), [&](std::size_t column) {
      const std::string_view cell = first->cell(column + shift);
      return is_quantity_text(cell) || is_missing_value(cell);
    });
  };
  if (!holds_values(1)) return false;
  if (has_quoted_name(header, *first)) return true;
  if (!all_full) return false;
  if (!holds_values(0)) return true;
  // After two plain numbers, "5mm" is a note.
  const std::string_view end = first->cells.back();
  if (first->count_numbers() >= 2 && is_quantity_text(end) && !is_number_text(end)) return false;

  // R counts from 1. pandas counts from 0, but leaves the heading out only when it prints.
  const bool counts = counts_rows(rows, 0) && (first->cell(0) != "0" || separator == ' ');
  if (is_quantity_text(end)) {
    // After x and y alone, a constant column may be z.
    return counts && (headings.size() > 2 || !has_one_value(rows, width - 1));
  }
  const std::string last = bare_name(headings.back());
  const bool heads_text =
      ascii::is_listed(last, " note notes comment remark name label description ");
  if (counts && heads_text) return true;
  if (last == "z" || !(counts || (heads_text && is_digits(first->cell(0))))) return false;
  refuse_line(header.line, {"the rows have one cell more than the header, which could be a name ",
                            "at the start or a note at the end; give that column a heading"});
}

/// Gives the column of names an empty heading, as R's `write.csv` does.
inline void head_row_names(std::span<TableRow> rows, std::size_t header, char separator,
                           std::span<const std::size_t> columns) {
  if (has_row_names(rows[header], rows.subspan(header + 1), separator, columns)) {
    rows[header].cells.insert(rows[header].cells.begin(), std::string_view());
  }
}

/// Whether the first column numbers the rows, under a header that names every column but that one.
inline bool has_numbers_as_names(const TableRow& header, std::span<const TableRow> rows) {
  const auto is_name = [](std::string_view cell) { return !cell.empty(); };
  if (!header.cell(0).empty() ||
      !std::all_of(header.cells.begin() + 1, header.cells.end(), is_name)) {
    return false;
  }
  return std::all_of(rows.begin(), rows.end(), [&](const TableRow& row) {
    // The name, x and y.
    return !row.could_be_point() || (is_digits(row.cell(0)) && count_quantities(row.cells) >= 3 &&
                                     row.cells.size() <= header.cells.size());
  });
}

}  // namespace curvebeam::detail
