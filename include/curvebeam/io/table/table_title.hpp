#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/io/ascii.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/number_text.hpp>
#include <curvebeam/io/table/quantity_text.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <span>
#include <string_view>
#include <vector>

// Where no header marks the start of the points: tells a title from a point, whole or spoilt.

namespace curvebeam::detail {

/// A number this many times the largest coordinate is no coordinate, but a name or a year.
inline constexpr double title_number_factor = 10;

/// Text that is neither a mistyped number, such as "O" or "l.5", nor a stand-in for one.
inline bool is_title_word(std::string_view cell) {
  const std::size_t letter = cell.find_first_not_of("0123456789+-.,'?*_OoIl");
  return letter != std::string_view::npos && !ascii::has_digit(cell.substr(0, letter)) &&
         !is_missing_value(cell) &&
         !ascii::is_listed(ascii::lower(cell), " error err missing unknown tbd n.a. infinity ");
}

inline bool has_units(std::span<const TableRow> rows) {
  return std::any_of(rows.begin(), rows.end(), [](const TableRow& row) {
    return row.could_be_point() && row.count_numbers() < 2;
  });
}

inline bool has_outsize_number(const TableRow& row, std::span<const TableRow> below,
                               double factor = title_number_factor) {
  const auto largest_in = [](const TableRow& some) {
    double largest = 0;
    for (const std::string_view cell : some.cells) {
      if (const auto quantity = split_quantity(cell)) {
        largest = std::max(largest, std::abs(rough_value(quantity->number)));
      }
    }
    return largest;
  };
  const double own = largest_in(row);
  return std::all_of(below.begin(), below.end(), [&](const TableRow& other) {
    return !other.could_be_point() || own > factor * largest_in(other);
  });
}

/// Whether a row with two numbers is a title, as "Arch 3 of 4" is, and not a point with a label.
inline bool is_numbered_title(const TableRow& row, std::span<const TableRow> below,
                              const std::array<std::size_t, 2>& columns) {
  // Above plain numbers, lengths among words, as in "10m by 2m", describe the shape.
  const bool has_word = std::any_of(row.cells.begin(), row.cells.end(), is_title_word);
  if (has_word && row.count_numbers() < 2 && !has_units(below)) return true;
  if (!is_title_word(row.cell(columns[0])) && !is_title_word(row.cell(columns[1]))) return false;
  const auto own = row.value_columns();
  const bool words_between = own[1] != own[0] + 1 && is_title_word(row.cell(own[1] - 1));
  return (words_between && is_title_word(row.cell(columns[0]))) || has_outsize_number(row, below);
}

/// The first row of points. `columns` is where most rows have x and y.
inline std::size_t first_point_row(std::span<const TableRow> rows,
                                   const std::array<std::size_t, 2>& columns, std::size_t last) {
  std::size_t first = 0;
  while (first < last && (!rows[first].could_be_point() ||
                          is_numbered_title(rows[first], rows.subspan(first + 1), columns))) {
    ++first;
  }
  return first;
}

/// A lone whole number above the points must be their count.
inline void check_count(const TableRow& above, std::size_t count, std::span<const TableRow> rows) {
  const auto found = static_cast<std::size_t>(std::count_if(
      rows.begin(), rows.end(), [](const TableRow& row) { return row.could_be_point(); }));
  if (count != found) {
    refuse_line(
        above.line,
        {cite(above.cell(0)), " is neither a point nor the count of the ", found,
         " that follow; correct it or, if this is a title, set skip_lines to ", above.line});
  }
}

/// "NACA 2412" and "2024 survey" are names, while "nose 0" and "0 foot" may be half a point.
inline bool is_name_with_number(const TableRow& row, std::string_view x, std::string_view y,
                                std::span<const TableRow> below) {
  if (is_title_word(y)) return is_digits(x) && has_outsize_number(row, below);
  if (!is_title_word(x)) return false;
  const std::string_view number = split_quantity(y).value_or(QuantityText{}).number;
  return (is_digits(number) && rough_value(number) > 0) || has_outsize_number(row, below, 1);
}

/// The row before the first point may be a spoilt point rather than a title.
inline void check_title(const TableRow& above, std::span<const TableRow> rows,
                        const std::array<std::size_t, 2>& columns, char separator) {
  const std::string_view x = above.cell(columns[0]);
  const std::string_view y = above.cell(columns[1]);
  const bool adjacent = above.line + 1 == rows.front().line;
  const auto is_value = [&](std::string_view cell) {
    return is_number_text(cell) || (is_quantity_text(cell) && has_units(rows));
  };
  const bool has_value =
      is_value(x) || (adjacent && is_value(y)) || is_missing_value(x) || is_missing_value(y);
  if (!has_value || above.cells.size() > rows.front().cells.size()) return;
  if (above.could_be_point()) return;  // `first_point_row` has found it to be a title

  if (const auto count = whole_number(x); count && above.cells.size() == 1) {
    check_count(above, *count, rows);
    return;
  }
  // Any title has spaces, but one that has the table's commas or tabs was meant as a row of it.
  if (separator == ' ' && !is_missing_value(y) && is_name_with_number(above, x, y, rows)) return;
  refuse_line(above.line, {cite(x), " and ", cite(y), " are not a point; correct them or, if ",
                           "this is a title, set skip_lines to ", above.line});
}

}  // namespace curvebeam::detail
