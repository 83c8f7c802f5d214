#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/io/table/read_points.hpp>
#include <curvebeam/space/geometry.hpp>
#include <filesystem>
#include <istream>
#include <vector>

namespace curvebeam::space {

/// Reads a table of x, y and z, by the rules of the plane's `read_points`.
template <Scalar T = double>
std::vector<Point<T>> read_points(std::istream& input, const ReadOptions& options = {}) {
  const detail::PointTable file(input, options, true);
  const detail::TableLayout& layout = file.layout;
  const char separator = file.form.separator;
  if (layout.z_column == layout.columns[0] || layout.z_column == layout.columns[1])
    detail::refuse_file({"z_column is the same as another; give three different ones"});
  // Each pair of axes is checked as x and y are in the plane.
  std::array<detail::TableLayout, 3> pairs{layout, layout, layout};
  pairs[1].columns[1] = layout.z_column;
  pairs[2].columns = {layout.columns[1], layout.z_column};
  detail::List<detail::PointCells> cells;
  for (const detail::TableLayout& pair : pairs) {
    const auto own = file.cells(pair);
    detail::require_one_unit(file.rows, pair, own, separator, detail::is_given(options.x_column));
    if (cells.size() != own.size() * static_cast<std::size_t>(&pair - pairs.data()))
      detail::refuse_file(
          {"a row at the top or the bottom has only some of x, y and z; fill it, or start it with "
           "#"});
    cells.append(own);
  }
  detail::CoordinateParser<T> parse(options.decimal_mark != 0
                                        ? options.decimal_mark
                                        : detail::find_decimal_mark(cells, separator));
  const std::size_t count = cells.size() / pairs.size();
  std::vector<Point<T>> points;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t line = cells[i].line;
    const Point<T> point{parse(cells[i].cells[0], line), parse(cells[i].cells[1], line),
                         parse(cells[count + i].cells[1], line)};
    if (points.empty() || point != points.back()) points.push_back(point);
  }
  if (points.size() < 2) detail::refuse_file({"a shape needs at least two different points"});
  return points;
}

/// The same, from a file, whose name starts every message.
template <Scalar T = double>
std::vector<Point<T>> read_points(const std::filesystem::path& path,
                                  const ReadOptions& options = {}) {
  return detail::read_named(
      path, [&](std::istream& file) { return space::read_points<T>(file, options); });
}

}  // namespace curvebeam::space
