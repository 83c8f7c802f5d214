#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/table/number_text.hpp>
#include <curvebeam/io/table/point_cells.hpp>
#include <curvebeam/io/table/quantity_text.hpp>
#include <curvebeam/io/table/surfaces.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <numeric>
#include <optional>
#include <span>
#include <string_view>

// Decides which rows lie on the curve, and in what order.

namespace curvebeam::detail {

inline std::optional<SurfaceCounts> counts_in(const TableRow& row) {
  List<std::size_t> sizes;
  for (const std::string_view cell : row.cells) {
    // The line of counts need not have the table's separator.
    const auto words = whole_number(cell) ? List<std::string_view>{cell} : loose_words(cell);
    for (const std::string_view word : words) {
      const auto size = whole_number(word);
      // A surface has a nose and a tail. What follows the counts, a note or a z, plays no part.
      if (sizes.size() < 2 && (!size || *size < 2)) return {};
      if (sizes.size() < 2) sizes.push_back(*size);
    }
  }
  if (sizes.size() != 2) return {};
  return SurfaceCounts{{sizes[0], sizes[1]}, row.line, false};
}

/// Indices into `table`. Two surfaces are joined as in Selig's layout: tail, nose, tail.
inline List<std::size_t> curve_order(std::span<const TableRow> rows,
                                     std::span<const PointCells> table,
                                     std::span<const PlacedPoint> points, bool is_headed) {
  List<std::size_t> order(table.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  if (table.empty()) return order;

  // The counts were taken either for the first point or for a title.
  const TableRow* const first = table.front().row;
  auto own = counts_in(*first);
  if (own && table.size() > 1) {
    own->is_spelt_apart = first->cell(0).ends_with('.') && !table[1].cells[0].ends_with('.');
  }
  const auto above = first == rows.data() ? std::nullopt : counts_in(*(first - 1));
  std::size_t upper = 0;
  if (above && are_counted_surfaces(*above, points, (first - 1)->is_comment || is_headed)) {
    upper = above->sizes[0];
  } else if (own && first->cell(0) == table.front().cells[0] &&
             are_counted_surfaces(*own, points.subspan(1), is_headed)) {
    upper = own->sizes[0];
    order.erase(order.begin(), order.begin() + 1);
  } else {
    refuse_uncounted_surfaces(points);
  }
  std::reverse(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(upper));
  return order;
}

}  // namespace curvebeam::detail
