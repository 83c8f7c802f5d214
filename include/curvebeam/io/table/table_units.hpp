#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/point_cells.hpp>
#include <curvebeam/io/table/quantity_text.hpp>
#include <curvebeam/io/table/table_header.hpp>
#include <curvebeam/io/table/table_layout.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

// Units are not converted, so every x and y must have the same one.

namespace curvebeam::detail {

/// Where spaces separate cells, "1 mm 2 mm" has two, unless a header gives the units columns.
inline void join_units(std::span<TableRow> rows, std::optional<std::size_t> header) {
  const std::size_t width = header ? headings_of(rows[*header], ' ').size() : 0;
  for (TableRow& row : rows.subspan(header ? *header + 1 : 0)) {
    // A number, its unit and another number.
    constexpr std::size_t fewest_cells = 3;
    if (row.is_comment || row.cells.size() < std::max(fewest_cells, width + 1)) continue;
    List<std::string_view> joined;
    bool parts_numbers = false;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      joined.push_back(row.cells[i]);
      if (length_unit(row.cell(i + 1)).empty()) continue;
      const std::string_view both(row.cells[i].data(),
                                  row.cells[i + 1].data() + row.cells[i + 1].size());
      if (!is_quantity_text(both)) continue;
      joined.back() = both;
      ++i;
      parts_numbers = parts_numbers || is_quantity_text(row.cell(i + 1));
    }
    // In "1 2 mm" the unit stays a note, which speaks for the whole row.
    if (parts_numbers) row.cells = std::move(joined);
  }
}

/// The unit in "x (mm)", "x_mm", "x in mm" or "[mm]".
inline std::string_view heading_unit(std::string_view heading) {
  const auto words = loose_words(heading, " \t\n_-/:,()[]");
  // A lone prime is more often part of a name, as in x'.
  return words.empty() || words.back() == "'" ? std::string_view() : length_unit(words.back());
}

struct PlacedUnit {
  std::string_view unit;
  std::size_t line = 0;
};

/// Keeps the first unit in `known`, and refuses any other.
inline void add_unit(PlacedUnit& known, const PlacedUnit& next, std::string_view way_out = {}) {
  if (known.unit.empty()) known = next;
  if (next.unit.empty() || next.unit == known.unit) return;
  refuse_line(next.line, {"the units are mixed: ", cite(next.unit), " here, but ", cite(known.unit),
                          " on line ", known.line, "; convert x and y to one unit", way_out});
}

/// What the header, and a row of units under it, say of x and y.
inline List<PlacedUnit> stated_units(std::span<const TableRow> rows, const TableLayout& layout,
                                     const TableRow& first_point, char separator) {
  List<PlacedUnit> units;
  const auto first = static_cast<std::size_t>(&first_point - rows.data());
  const std::size_t top = layout.header.value_or(first - std::min<std::size_t>(first, 1));
  for (const TableRow& row : rows.subspan(top, first - top)) {
    const bool is_header = layout.header && &row == &rows[top];
    const auto headings = is_header ? headings_with_units(row, separator) : row.cells;
    // Words that do not line up with the columns are a title.
    if (!is_header && (row.is_comment || headings.size() > first_point.cells.size())) continue;
    if (headings.size() <= std::max(layout.columns[0], layout.columns[1])) continue;
    const std::array both{heading_unit(headings[layout.columns[0]]),
                          heading_unit(headings[layout.columns[1]])};
    // "Sizes in mm" says nothing of inches.
    const bool is_prose =
        separator == ' ' && headings[layout.columns[0]] == "in" && both[1] != "in";
    if (!is_header && (is_prose || both[0].empty() || both[1].empty())) continue;
    for (const std::string_view unit : both) {
      if (!unit.empty()) units.push_back({unit, row.line});
    }
  }
  return units;
}

/// Whoever has `chosen` the columns has seen their headings, which may then differ in unit.
inline void require_one_unit(std::span<const TableRow> rows, const TableLayout& layout,
                             std::span<const PointCells> points, char separator, bool chosen) {
  if (points.empty()) return;
  PlacedUnit known;
  for (const PlacedUnit& stated : stated_units(rows, layout, *points.front().row, separator)) {
    if (chosen && !known.unit.empty()) break;
    add_unit(known, stated, ", or set x_column and y_column to read them as they stand");
  }
  const bool is_stated = !known.unit.empty();
  bool is_attached = false;
  std::optional<std::pair<std::size_t, std::string_view>> bare;
  for (const PointCells& point : points) {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      add_unit(known, {point.units[axis], point.line});
      add_unit(known, {point.unit_notes[axis], point.line});
      is_attached = is_attached || !point.units[axis].empty();
      // Zero is the same in every unit.
      const bool is_zero = point.cells[axis].find_first_of("123456789") == std::string_view::npos;
      const bool has_unit = !point.units[axis].empty() || !point.unit_notes[axis].empty();
      if (!bare && !is_zero && !has_unit) bare = {point.line, point.cells[axis]};
    }
  }
  if (bare && is_attached && !is_stated) {
    refuse_line(bare->first, {cite(bare->second), " has no unit, but other values are in ",
                              cite(known.unit), "; give the unit everywhere, or in the header"});
  }
}

}  // namespace curvebeam::detail
