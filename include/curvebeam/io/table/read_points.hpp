#pragma once

#include <curvebeam/core/linkage.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/read_options.hpp>
#include <filesystem>
#include <istream>
#include <vector>

namespace curvebeam {

namespace detail {

template <Scalar T>
std::vector<Point<T>> read_plane_points(std::istream& input, const ReadOptions& options);
template <Scalar T>
std::vector<Point<T>> read_plane_points(const std::filesystem::path& path,
                                        const ReadOptions& options);

}  // namespace detail

/// Reads a table of x and y, as a spreadsheet, a CAD program or a digitiser exports it, and drops
/// each point that repeats the one before. Throws `FileError` for a table that is faulty or could
/// be read in two ways. Open a file stream in binary mode.
template <Scalar T = double>
std::vector<Point<T>> read_points(std::istream& input, const ReadOptions& options = {}) {
  CURVEBEAM_DETAIL_REQUIRE_DEFINITIONS(T);
  return detail::read_plane_points<T>(input, options);
}

/// The same, from a file, whose name starts every message.
template <Scalar T = double>
std::vector<Point<T>> read_points(const std::filesystem::path& path,
                                  const ReadOptions& options = {}) {
  CURVEBEAM_DETAIL_REQUIRE_DEFINITIONS(T);
  return detail::read_plane_points<T>(path, options);
}

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/io/table/point_table.hpp>
#endif
