#pragma once

#include <cstddef>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/number_text.hpp>
#include <curvebeam/io/table/point_cells.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <optional>
#include <span>
#include <string_view>

namespace curvebeam::detail {

/// The decimal mark of the whole table. "1,234" may have either, but one "0,5" settles it.
inline char find_decimal_mark(std::span<const PointCells> points, char separator) {
  struct Witness {
    std::size_t line;
    std::string_view cell;
  };
  std::optional<Witness> for_point;
  std::optional<Witness> for_comma;
  std::optional<Witness> in_doubt;
  for (const PointCells& point : points) {
    for (const std::string_view cell : point.cells) {
      const auto with_point = plain_number(cell, '.');
      const auto with_comma = plain_number(cell, ',');
      if (with_point == with_comma) continue;
      const Witness witness{point.line, cell};
      // Programs that separate with commas or spaces do not group thousands with points.
      const bool may_group =
          (separator != ',' && separator != ' ') || cell.find(',') != std::string_view::npos;
      if (!with_point) {
        for_comma = for_comma.value_or(witness);
      } else if (!with_comma) {
        for_point = for_point.value_or(witness);
      } else if (may_group) {
        in_doubt = in_doubt.value_or(witness);
      }
    }
    if (for_point && for_comma) {
      refuse_line(point.line, {cite(for_point->cell), " on line ", for_point->line,
                               " has a decimal point, but ", cite(for_comma->cell), " on line ",
                               for_comma->line, " a decimal comma; use one mark throughout"});
    }
  }
  if (in_doubt && !for_point && !for_comma) {
    refuse_line(in_doubt->line, {"the mark in ", cite(in_doubt->cell), " could set off decimals ",
                                 "or thousands; set decimal_mark to '.' or ','"});
  }
  return for_comma ? ',' : '.';
}

}  // namespace curvebeam::detail
