#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>

namespace curvebeam::detail {

/// Numbered points in square cells. The cells are hashed, so that empty ones cost nothing.
class PointGrid {
 public:
  PointGrid(std::size_t count, double cell) : cell_(cell), heads_(2 * count + 1), next_(count) {}

  void add(std::size_t point, double x, double y) {
    std::size_t& head = heads_[bucket(index(x), index(y))];
    next_[point] = head;
    head = point + 1;
  }

  /// Every point within `reach` in x and in y, and a few others. Some may come twice.
  void find(double x, double y, double reach, List<std::size_t>& found) const {
    found.clear();
    for (std::int64_t i = index(x - reach); i <= index(x + reach); ++i) {
      for (std::int64_t j = index(y - reach); j <= index(y + reach); ++j) {
        for (std::size_t k = heads_[bucket(i, j)]; k > 0; k = next_[k - 1]) found.push_back(k - 1);
      }
    }
  }

 private:
  [[nodiscard]] std::int64_t index(double x) const { return std::llround(x / cell_); }

  [[nodiscard]] std::size_t bucket(std::int64_t i, std::int64_t j) const {
    constexpr std::uint64_t golden = 0x9e3779b97f4a7c15;  // spreads the columns most evenly
    return static_cast<std::size_t>(
        (static_cast<std::uint64_t>(i) * golden + static_cast<std::uint64_t>(j)) % heads_.size());
  }

  double cell_;
  List<std::size_t> heads_;  ///< like the next, counted from 1
  List<std::size_t> next_;
};

}  // namespace curvebeam::detail
