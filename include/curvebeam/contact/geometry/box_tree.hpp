#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/geometry.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/unrolled.hpp>

// The broad phase.

namespace curvebeam::detail::contact {

template <Geometry G = Plane>
struct Box {
  PointIn<double, G> low;
  PointIn<double, G> high;

  [[nodiscard]] Box with(Box other) const {
    unrolled<G::axes>([&](auto i) {
      entry(other.low, i) = std::min(entry(low, i), entry(other.low, i));
      entry(other.high, i) = std::max(entry(high, i), entry(other.high, i));
    });
    return other;
  }

  [[nodiscard]] Box with(const PointIn<double, G>& point) const { return with(Box{point, point}); }

  [[nodiscard]] Box grown(double by) const {
    PointIn<double, G> step;
    unrolled<G::axes>([&](auto i) { entry(step, i) = by; });
    return {low - step, high + step};
  }

  [[nodiscard]] bool is_within(double reach, const Box& other) const {
    bool is_near = true;
    unrolled<G::axes>([&](auto i) {
      is_near = is_near && entry(low, i) - reach <= entry(other.high, i) &&
                entry(other.low, i) - reach <= entry(high, i);
    });
    return is_near;
  }
};

/// Over the boxes of a curve's spans. Neighbours along a curve are near each other, so each
/// node halves its range and nothing is sorted.
template <Geometry G = Plane>
class BoxTree {
 public:
  BoxTree() = default;

  explicit BoxTree(const List<Box<G>>& boxes)
      : nodes_(2 * boxes.size() - 1), root_{0, 0, static_cast<std::uint32_t>(boxes.size())} {
    build(root_, boxes);
  }

  /// Calls `visit(own, other)` for every two boxes that come within `reach`, in no order.
  template <class Visit>
  void for_each_pair(const BoxTree& other, double reach, const Visit& visit) const {
    descend(root_, other, other.root_, reach, visit);
  }

 private:
  struct Range {
    std::uint32_t node;
    std::uint32_t first;
    std::uint32_t count;

    [[nodiscard]] Range half(std::size_t side) const {
      const std::uint32_t left = count / 2;
      return side == 0 ? Range{node + 1, first, left}
                       : Range{node + 2 * left, first + left, count - left};
    }
  };

  Box<G> build(const Range& range, const List<Box<G>>& boxes) {
    return nodes_[range.node] = range.count == 1
                                    ? boxes[range.first]
                                    : build(range.half(0), boxes).with(build(range.half(1), boxes));
  }

  template <class Visit>
  void descend(const Range& own, const BoxTree& tree, const Range& other, double reach,
               const Visit& visit) const {
    if (!nodes_[own.node].is_within(reach, tree.nodes_[other.node])) return;
    if (own.count == 1 && other.count == 1) return visit(own.first, other.first);
    for (const std::size_t side : {0U, 1U}) {
      if (own.count >= other.count) {
        descend(own.half(side), tree, other, reach, visit);
      } else {
        descend(own, tree, other.half(side), reach, visit);
      }
    }
  }

  List<Box<G>> nodes_;
  Range root_{};
};

}  // namespace curvebeam::detail::contact
