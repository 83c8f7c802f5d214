#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/io/table/point_table.hpp>
#include <curvebeam/space/geometry.hpp>
#include <filesystem>
#include <istream>
#include <vector>

// From a table to points in space.

namespace curvebeam::detail {

template <Scalar T>
std::vector<Point3<T>> read_space_points(std::istream& input, const ReadOptions& options) {
  const PointTable file(input, options, true);
  const TableLayout& layout = file.layout;
  const char separator = file.form.separator;
  if (layout.z_column == layout.columns[0] || layout.z_column == layout.columns[1])
    refuse_file({"z_column is the same as another; give three different ones"});
  // Each pair of axes is checked as x and y are in the plane.
  std::array<TableLayout, 3> pairs{layout, layout, layout};
  pairs[1].columns[1] = layout.z_column;
  pairs[2].columns = {layout.columns[1], layout.z_column};
  List<PointCells> cells;
  for (const TableLayout& pair : pairs) {
    const auto own = file.cells(pair);
    require_one_unit(file.rows, pair, own, separator, is_given(options.x_column));
    if (cells.size() != own.size() * static_cast<std::size_t>(&pair - pairs.data()))
      refuse_file(
          {"a row at the top or the bottom has only some of x, y and z; fill it, or start it with "
           "#"});
    cells.append(own);
  }
  CoordinateParser<T> parse(options.decimal_mark != 0 ? options.decimal_mark
                                                      : find_decimal_mark(cells, separator));
  const std::size_t count = cells.size() / pairs.size();
  std::vector<Point3<T>> points;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t line = cells[i].line;
    const Point3<T> point{parse(cells[i].cells[0], line), parse(cells[i].cells[1], line),
                          parse(cells[count + i].cells[1], line)};
    if (points.empty() || point != points.back()) points.push_back(point);
  }
  if (points.size() < 2) refuse_file({"a shape needs at least two different points"});
  return points;
}

template <Scalar T>
std::vector<Point3<T>> read_space_points(const std::filesystem::path& path,
                                         const ReadOptions& options) {
  return read_named(path, [&](std::istream& file) { return read_space_points<T>(file, options); });
}

}  // namespace curvebeam::detail
