#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/io/ascii.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/number_text.hpp>
#include <curvebeam/io/table/read_options.hpp>
#include <curvebeam/io/table/table_header.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <iterator>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

// Decides which columns hold x and y, and at which row the points start.

namespace curvebeam::detail {

struct TableLayout {
  std::array<std::size_t, 2> columns{};
  std::size_t first_row = 0;
  std::optional<std::size_t> width;  ///< no number belongs in this column or after it
};

inline bool has_one_value(std::span<const TableRow> rows, std::size_t column) {
  std::set<std::string_view> values;
  for (const TableRow& row : rows) {
    if (row.could_be_point()) values.insert(row.cell(column));
    if (values.size() > 1) return false;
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

/// A drawing in another plane would be read as a straight line.
inline void require_xy_plane(std::span<const TableRow> rows, const TableLayout& layout,
                             std::span<const std::string_view> headings, std::size_t line) {
  const auto z = columns_named(headings, "z");
  if (z.empty() || has_one_value(rows, z.front())) return;
  if (has_one_value(rows, layout.columns[0]) || has_one_value(rows, layout.columns[1])) {
    refuse_line(line, {"z varies while x or y does not, so the shape lies in another plane; ",
                       "set x_column and y_column"});
  }
}

inline TableLayout layout_by_header(std::span<const TableRow> rows, std::size_t header,
                                    char separator, std::string_view x_name,
                                    std::string_view y_name) {
  const std::size_t line = rows[header].line;
  const auto headings = headings_of(rows[header], separator);
  const auto below = rows.subspan(header + 1);
  TableLayout layout{
      {only_column_named(headings, x_name, line), only_column_named(headings, y_name, line)},
      header + 1,
      headings.size()};

  const auto fills_header = [&](const TableRow& row) {
    return !row.is_comment && row.cells.size() >= headings.size();
  };
  // Unless x and y lead, a heading of two words would put them over the wrong columns.
  const bool lead = std::max(layout.columns[0], layout.columns[1]) == 1;
  if (separator == ' ' && !lead && std::none_of(below.begin(), below.end(), fills_header)) {
    refuse_line(line, {"the header has more words than the table has columns; ",
                       "set x_column and y_column to numbers"});
  }
  return layout;
}

/// Without names, there must be just two columns of numbers, or three with a constant z.
inline std::array<std::size_t, 2> unnamed_columns(std::span<const TableRow> rows) {
  std::set<std::size_t> found;
  for (const TableRow& row : rows) {
    if (!row.could_be_point()) continue;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (is_number_text(row.cells[i])) found.insert(i);
    }
    const std::vector<std::size_t> columns(found.begin(), found.end());
    if (columns.size() > 2) {
      const bool is_xyz =
          columns.size() == 3 && has_one_value(rows, columns[2]) && !counts_rows(rows, columns[0]);
      // Every later row has the same z, and any number beyond it is refused with its row.
      if (is_xyz) break;
      refuse_line(row.line, {"there are ", columns.size(), " columns of numbers and no header ",
                             "names x and y; add one, set x_column and y_column, or pass over a "
                             "title with skip_lines"});
    }
  }
  return {*found.begin(), *std::next(found.begin())};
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
  if ((mentions(first, "y") && !mentions(first, "x") && !second.empty()) ||
      (mentions(second, "x") && !mentions(second, "y"))) {
    refuse_line(above.line, {"the columns are ", cite(first), " and ", cite(second),
                             ", so their order is in doubt; set x_column and y_column"});
  }
}

/// The row before the first point may be a spoilt point rather than a title.
inline void check_title(const TableRow& above, const TableRow& first,
                        const std::array<std::size_t, 2>& columns) {
  const std::string_view x = above.cell(columns[0]);
  const std::string_view y = above.cell(columns[1]);
  const bool adjacent = above.line + 1 == first.line;
  const bool has_value = is_number_text(x) || (adjacent && is_number_text(y)) ||
                         is_missing_value(x) || is_missing_value(y);
  if (has_value && above.cells.size() <= first.cells.size()) {
    refuse_line(above.line, {cite(x), " and ", cite(y), " are not a point; correct them or, if ",
                             "this is a title, set skip_lines to ", above.line});
  }
}

inline TableLayout layout_by_position(std::span<const TableRow> rows, const ReadOptions& options) {
  const bool given = is_given(options.x_column);
  TableLayout layout;
  while (!rows[layout.first_row].could_be_point()) ++layout.first_row;
  if (given) {
    layout.columns = {static_cast<std::size_t>(std::get<int>(options.x_column) - 1),
                      static_cast<std::size_t>(std::get<int>(options.y_column) - 1)};
  } else {
    layout.columns = unnamed_columns(rows);
    layout.width = std::max(rows[layout.first_row].cells.size(), layout.columns[1] + 1);
  }
  const TableRow* title = nullptr;
  for (const TableRow& above : rows.first(layout.first_row)) {
    if (!given) check_column_order(above, layout.columns);
    if (!above.is_comment) title = &above;
  }
  if (title != nullptr) check_title(*title, rows[layout.first_row], layout.columns);
  return layout;
}

inline TableLayout find_layout(std::span<const TableRow> rows, char separator,
                               const ReadOptions& options) {
  if (std::none_of(rows.begin(), rows.end(), [](const auto& r) { return r.could_be_point(); })) {
    const auto sample = std::find_if(rows.rbegin(), rows.rend(), [](const TableRow& row) {
      return !row.is_comment && std::any_of(row.cells.begin(), row.cells.end(), ascii::has_digit);
    });
    if (sample == rows.rend()) refuse_file({"there are no points; give rows of x and y"});
    const auto& cells = sample->cells;
    refuse_line(sample->line, {"no row has two plain numbers, and this one has ",
                               cite(*std::find_if(cells.rbegin(), cells.rend(), ascii::has_digit)),
                               "; give both x and y, without units"});
  }

  if (const auto* x_name = std::get_if<std::string>(&options.x_column)) {
    const auto& y_name = std::get<std::string>(options.y_column);
    const auto header = find_header(rows, separator, *x_name, y_name);
    if (!header) {
      refuse_file({"no header above the points names both ", cite(*x_name), " and ", cite(y_name),
                   "; check x_column and y_column, or set them to numbers"});
    }
    return layout_by_header(rows, *header, separator, *x_name, y_name);
  }

  const auto header =
      is_given(options.x_column) ? std::nullopt : find_header(rows, separator, "x", "y");
  if (!header) return layout_by_position(rows, options);
  const TableLayout layout = layout_by_header(rows, *header, separator, "x", "y");
  require_xy_plane(rows.subspan(layout.first_row), layout, headings_of(rows[*header], separator),
                   rows[*header].line);
  return layout;
}

}  // namespace curvebeam::detail
