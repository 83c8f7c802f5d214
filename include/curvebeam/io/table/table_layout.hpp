#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/ascii.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/number_text.hpp>
#include <curvebeam/io/table/quantity_text.hpp>
#include <curvebeam/io/table/read_options.hpp>
#include <curvebeam/io/table/row_names.hpp>
#include <curvebeam/io/table/table_columns.hpp>
#include <curvebeam/io/table/table_header.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <curvebeam/io/table/table_title.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>

// Decides which columns hold x and y, and at which row the points start.

namespace curvebeam::detail {

struct TableForm {
  char separator = 0;
  bool has_tuples = false;  ///< each row stood in brackets, so any label before them is gone
  bool has_z = false;
};

struct TableLayout {
  std::array<std::size_t, 2> columns{};
  std::size_t first_row = 0;
  std::optional<std::size_t> width;  ///< no number belongs in this column or after it
  std::optional<std::size_t> header;
  std::size_t z_column = 0;  ///< if the form has one
};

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

inline TableLayout layout_by_header(std::span<TableRow> rows, std::size_t header,
                                    const TableForm& form, std::string_view x_name,
                                    std::string_view y_name, std::string_view z_name) {
  const std::size_t line = rows[header].line;
  const auto find_columns = [&] {
    const auto names = headings_of(rows[header], form.separator);
    return std::array{only_column_named(names, x_name, line),
                      only_column_named(names, y_name, line)};
  };
  if (!form.has_tuples) head_row_names(rows, header, form.separator, find_columns());
  const auto headings = headings_of(rows[header], form.separator);
  const auto below = rows.subspan(header + 1);
  TableLayout layout{find_columns(), header + 1, headings.size(), header};
  if (form.has_z) {
    if (columns_named(headings, z_name).empty())
      refuse_line(line, {"the header names no ", cite(z_name),
                         "; set x_column, y_column and z_column, or read a plane shape"});
    layout.z_column = only_column_named(headings, z_name, line);
  }

  const auto fills_header = [&](const TableRow& row) {
    return !row.is_comment && row.cells.size() >= headings.size();
  };
  // Unless x and y lead, a heading of two words would put them over the wrong columns.
  const bool lead =
      std::max({layout.columns[0], layout.columns[1], layout.z_column}) == (form.has_z ? 2 : 1);
  if ((form.separator == ' ' || form.has_tuples) && !lead &&
      std::none_of(below.begin(), below.end(), fills_header)) {
    refuse_line(line, {"the header has more words than the table has columns; ",
                       "set x_column and y_column to numbers"});
  }
  return layout;
}

/// The middle row of numbers, which is a point even if a title or a closing remark has numbers.
inline std::size_t typical_row(std::span<const TableRow> rows) {
  List<std::size_t> found;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].could_be_point()) found.push_back(i);
  }
  return found[found.size() / 2];
}

/// `rows` starts with the line above the points, which may be a header without x and y.
inline FirstColumn first_column_under(std::span<TableRow> rows, char separator) {
  const TableRow& header = rows.front();
  const TableRow& first = rows[1];
  if (header.is_comment || header.cells.size() < 2 || count_quantities(header.cells) > 0) {
    return FirstColumn::unknown;
  }
  // Names that are words do no harm, and with them any title would pass for a header. So would
  // "Arch profile" above a table whose x is 1, 2, 3, but for its capital.
  const std::string_view word = header.cell(0);
  const bool could_be_title =
      separator == ' ' && word.size() > 1 && !ascii::has_digit(word) && ascii::lower(word) != word;
  const bool could_be_names = first.cell(0) == "1" && !could_be_title;
  if (could_be_names || has_quoted_name(header, first)) {
    head_row_names(rows, 0, separator, std::array<std::size_t, 2>{0, 1});
  }
  return has_numbers_as_names(header, rows.subspan(1)) ? FirstColumn::names : FirstColumn::unknown;
}

inline TableLayout layout_by_position(std::span<TableRow> rows, const TableForm& form,
                                      const ReadOptions& options) {
  const bool given = is_given(options.x_column);
  const std::size_t typical = typical_row(rows);
  TableLayout layout;
  if (given) {
    layout.columns = {static_cast<std::size_t>(std::get<int>(options.x_column) - 1),
                      static_cast<std::size_t>(std::get<int>(options.y_column) - 1)};
    if (form.has_z) layout.z_column = static_cast<std::size_t>(std::get<int>(options.z_column) - 1);
  } else {
    const auto columns = rows[typical].value_columns();
    layout.columns = {columns[0], columns[1]};
  }
  layout.first_row = first_point_row(rows, layout.columns, typical);
  const auto points = rows.subspan(layout.first_row);
  if (!given) {
    FirstColumn first = form.has_tuples ? FirstColumn::x : FirstColumn::unknown;
    if (!form.has_tuples && layout.first_row > 0) {
      first = first_column_under(rows.subspan(layout.first_row - 1), form.separator);
    }
    if (form.has_z) {
      const auto [x, y, z] = unnamed_space_columns(points, first);
      layout.columns = {x, y};
      layout.z_column = z;
    } else {
      layout.columns = unnamed_columns(points, first);
    }
    layout.width =
        std::max({points.front().cells.size(), layout.columns[1] + 1, layout.z_column + 1});
  }
  const TableRow* title = nullptr;
  for (const TableRow& above : rows.first(layout.first_row)) {
    if (!given) check_column_order(above, layout.columns);
    if (!given && form.has_z) {
      for (std::size_t i = 0; i < 2; ++i) {
        if (bare_name(above.cell(layout.columns[i])) == "z")
          refuse_line(above.line, {"z comes before another axis; name x, y and z, or set x_column, "
                                   "y_column and z_column"});
      }
    }
    if (!above.is_comment) title = &above;
  }
  if (title != nullptr) check_title(*title, points, layout.columns, form.separator);
  return layout;
}

/// The row that names x and y, unless the options give them by number.
inline std::optional<std::size_t> find_header(std::span<const TableRow> rows, char separator,
                                              const ReadOptions& options) {
  if (const auto* x_name = std::get_if<std::string>(&options.x_column)) {
    return find_header(rows, separator, *x_name, std::get<std::string>(options.y_column));
  }
  return is_given(options.x_column) ? std::nullopt : find_header(rows, separator, "x", "y");
}

inline TableLayout find_layout(std::span<TableRow> rows, const TableForm& form,
                               const ReadOptions& options) {
  if (std::none_of(rows.begin(), rows.end(), [](const auto& r) { return r.could_be_point(); })) {
    const auto sample = std::find_if(rows.rbegin(), rows.rend(), [](const TableRow& row) {
      return !row.is_comment && std::any_of(row.cells.begin(), row.cells.end(), ascii::has_digit);
    });
    if (sample == rows.rend()) refuse_file({"there are no points; give rows of x and y"});
    const auto& cells = sample->cells;
    refuse_line(sample->line, {"no row has two plain numbers, and this one has ",
                               cite(*std::find_if(cells.rbegin(), cells.rend(), ascii::has_digit)),
                               "; give both x and y, with a unit of length or none"});
  }

  const auto header = find_header(rows, form.separator, options);
  if (const auto* x_name = std::get_if<std::string>(&options.x_column)) {
    const auto& y_name = std::get<std::string>(options.y_column);
    if (!header) {
      refuse_file({"no header above the points names both ", cite(*x_name), " and ", cite(y_name),
                   "; check x_column and y_column, or set them to numbers"});
    }
    return layout_by_header(rows, *header, form, *x_name, y_name,
                            form.has_z ? std::get<std::string>(options.z_column) : "");
  }

  if (!header) return layout_by_position(rows, form, options);
  const TableLayout layout = layout_by_header(rows, *header, form, "x", "y", "z");
  if (form.has_z) return layout;
  require_xy_plane(rows.subspan(layout.first_row), layout,
                   headings_of(rows[*header], form.separator), rows[*header].line);
  return layout;
}

}  // namespace curvebeam::detail
