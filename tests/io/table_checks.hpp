#pragma once

#include <doctest/doctest.h>

#include <cstddef>
#include <curvebeam/io/table/read_points.hpp>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace table_checks {

using Points = std::vector<curvebeam::Point<>>;

template <curvebeam::Scalar T = double>
std::vector<curvebeam::Point<T>> parse(const std::string& text,
                                       const curvebeam::ReadOptions& options = {}) {
  std::istringstream input(text);
  return curvebeam::read_points<T>(input, options);
}

/// The table must hold the points (-1250.5, 0) and (3, 0.25).
inline void check_reads(const std::string& text, const curvebeam::ReadOptions& options = {}) {
  CAPTURE(text);
  Points points;
  CHECK_NOTHROW(points = parse(text, options));
  CHECK(points == Points{{-1250.5, 0}, {3, 0.25}});
}

inline void check_refuses(const std::string& text, std::size_t line, std::string_view cause,
                          const curvebeam::ReadOptions& options = {}) {
  const std::string start = text.substr(0, 100);
  CAPTURE(start);
  try {
    parse(text, options);
    FAIL_CHECK("the table was accepted");
  } catch (const curvebeam::FileError& error) {
    const std::string what = error.what();
    CAPTURE(what);
    CHECK(error.line() == line);
    CHECK(what.find(cause) != std::string::npos);
    CHECK(what.starts_with("line " + std::to_string(line) + ":") == (line != 0));
  }
}

}  // namespace table_checks
