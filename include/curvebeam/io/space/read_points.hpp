#pragma once

#include <curvebeam/io/table/read_points.hpp>
#include <curvebeam/space/geometry.hpp>
#include <curvebeam/space/linkage.hpp>
#include <filesystem>
#include <istream>
#include <vector>

namespace curvebeam {

namespace detail {

template <Scalar T>
std::vector<Point3<T>> read_space_points(std::istream& input, const ReadOptions& options);
template <Scalar T>
std::vector<Point3<T>> read_space_points(const std::filesystem::path& path,
                                         const ReadOptions& options);

}  // namespace detail

namespace space {

/// Reads a table of x, y and z, by the rules of the plane's `read_points`.
template <Scalar T = double>
std::vector<Point<T>> read_points(std::istream& input, const ReadOptions& options = {}) {
  CURVEBEAM_DETAIL_REQUIRE_DEFINITIONS(T);
  return detail::read_space_points<T>(input, options);
}

/// The same, from a file, whose name starts every message.
template <Scalar T = double>
std::vector<Point<T>> read_points(const std::filesystem::path& path,
                                  const ReadOptions& options = {}) {
  CURVEBEAM_DETAIL_REQUIRE_DEFINITIONS(T);
  return detail::read_space_points<T>(path, options);
}

}  // namespace space

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_SPACE_DECLARATIONS_ONLY
#include <curvebeam/io/space/point_table.hpp>
#endif
