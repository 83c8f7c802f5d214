#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/geometry.hpp>
#include <curvebeam/core/list.hpp>

namespace curvebeam::detail {

/// Numbered points in square or cubic cells. The cells are hashed, so that empty ones cost nothing.
class PointGrid {
 public:
  PointGrid(std::size_t count, double cell) : cell_(cell), heads_(2 * count + 1), next_(count) {}

  template <class P>
  void add(std::size_t point, const P& where) {
    std::size_t& head = heads_[bucket(cell_of(where, 0))];
    next_[point] = head;
    head = point + 1;
  }

  /// Every point within `reach` along each axis, and a few others. Some may come twice.
  template <class P>
  void find(const P& where, double reach, List<std::size_t>& found) const {
    found.clear();
    const Cell low = cell_of(where, -reach);
    const Cell high = cell_of(where, reach);
    for (std::int64_t i = low[0]; i <= high[0]; ++i) {
      for (std::int64_t j = low[1]; j <= high[1]; ++j) {
        for (std::int64_t k = low[2]; k <= high[2]; ++k) {
          for (std::size_t n = heads_[bucket({i, j, k})]; n > 0; n = next_[n - 1])
            found.push_back(n - 1);
        }
      }
    }
  }

 private:
  using Cell = std::array<std::int64_t, 3>;

  template <class P>
  [[nodiscard]] Cell cell_of(const P& where, double shift) const {
    constexpr std::size_t axes = sizeof(where) / sizeof(where.x);
    Cell cell{};
    for (std::size_t i = 0; i < axes; ++i)
      cell[i] = std::llround((to_double(entry(where, i)) + shift) / cell_);
    return cell;
  }

  [[nodiscard]] std::size_t bucket(const Cell& cell) const {
    constexpr std::uint64_t golden = 0x9e3779b97f4a7c15;  // spreads the columns most evenly
    std::uint64_t hash = 0;
    for (const std::int64_t index : {cell[2], cell[0], cell[1]})
      hash = hash * golden + static_cast<std::uint64_t>(index);
    return static_cast<std::size_t>(hash % heads_.size());
  }

  double cell_;
  List<std::size_t> heads_;  ///< like the next, counted from 1
  List<std::size_t> next_;
};

}  // namespace curvebeam::detail
