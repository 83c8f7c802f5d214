#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <numeric>

namespace curvebeam::detail {

/// Disjoint sets, each known by its lowest index.
class Groups {
 public:
  explicit Groups(std::size_t size) : parent_(size) {
    std::iota(parent_.begin(), parent_.end(), 0U);
  }

  std::size_t find(std::size_t i) {
    while (parent_[i] != i) i = parent_[i] = parent_[parent_[i]];
    return i;
  }

  [[nodiscard]] std::size_t find(std::size_t i) const {
    while (parent_[i] != i) i = parent_[i];
    return i;
  }

  /// Adds an index, to the set of another.
  void add_to(std::size_t other) { parent_.push_back(static_cast<std::uint32_t>(find(other))); }

  void unite(std::size_t a, std::size_t b) {
    a = find(a);
    b = find(b);
    parent_[std::max(a, b)] = static_cast<std::uint32_t>(std::min(a, b));
  }

 private:
  List<std::uint32_t> parent_;
};

}  // namespace curvebeam::detail
