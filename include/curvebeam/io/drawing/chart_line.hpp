#pragma once

#include <cstddef>
#include <curvebeam/analysis/path.hpp>
#include <curvebeam/core/list.hpp>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam::detail {

struct ChartLine {
  std::vector<Point<>> points{};
  List<Stability> stability{};
  List<std::size_t> snaps{};  ///< how many came before each point
  List<std::pair<Critical, Point<>>> critical{};
  std::string label{};
  std::string x_name{};
  std::string y_name{};
};

}  // namespace curvebeam::detail
