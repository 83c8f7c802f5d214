#pragma once

#include <cstddef>
#include <curvebeam/continuation/path_point.hpp>
#include <curvebeam/core/list.hpp>
#include <vector>

namespace curvebeam::detail {

/// Switches the active set of a point for the test functions that are negative there, and returns
/// those in order.
template <Scalar T>
List<std::size_t> switch_active_set(Problem<T>& problem, PathPoint<T>& p) {
  const std::vector<T> tests = problem.events(p.state, p.load);
  List<std::size_t> failed;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    if (tests[i] < 0) failed.push_back(i);
  }
  if (!failed.empty()) problem.commit(p.state, p.load, failed);
  return failed;
}

}  // namespace curvebeam::detail
