#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/element.hpp>
#include <memory>

// Ways to compare what elements return.

namespace support {

using Six = std::array<double, 6>;

inline double gap(double a, double b) { return std::isfinite(a - b) ? std::abs(a - b) : HUGE_VAL; }

inline double gap(const curvebeam::Displacement<>& a, const curvebeam::Displacement<>& b) {
  return std::max({gap(a.x, b.x), gap(a.y, b.y), gap(a.rotation, b.rotation)});
}

/// The largest difference between entries.
template <class Entry, std::size_t Size>
double gap(const std::array<Entry, Size>& a, const std::array<Entry, Size>& b) {
  double largest = 0;
  for (std::size_t i = 0; i < Size; ++i) largest = std::max(largest, gap(a[i], b[i]));
  return largest;
}

template <class Value>
double relative_gap(const Value& found, const Value& expected) {
  return gap(found, expected) / gap(expected, Value{});
}

/// The result of an evaluation that must converge.
template <class Element>
curvebeam::ElementResult<> evaluated(const Element& element, const Six& displacements,
                                     const curvebeam::ElementState<>& from = {}) {
  auto result = element.evaluate(displacements, from);
  REQUIRE_MESSAGE(result.converged(), result.message);
  return result;
}

/// The displacements of both ends when the start is held.
inline Six held_start(const curvebeam::Displacement<>& end) {
  return {0, 0, 0, end.x, end.y, end.rotation};
}

}  // namespace support
