#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/structure/description.hpp>
#include <numeric>
#include <utility>
#include <vector>

// Which ends move together.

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

  void unite(std::size_t a, std::size_t b) {
    a = find(a);
    b = find(b);
    parent_[std::max(a, b)] = static_cast<std::uint32_t>(std::min(a, b));
  }

 private:
  List<std::uint32_t> parent_;
};

/// Sorts by dealing into buckets first, which takes linear time if the keys are spread evenly.
inline void sort_evenly_spread(List<std::pair<double, std::size_t>>& items) {
  double low = 0;
  double high = 0;
  for (const auto& item : items) {
    low = std::min(low, item.first);
    high = std::max(high, item.first);
  }
  const double per_key = high > low ? static_cast<double>(items.size()) / (high - low) : 0;
  const auto bucket = [&](double key) { return static_cast<std::size_t>((key - low) * per_key); };
  List<std::uint32_t> starts(items.size() + 2);
  for (const auto& item : items) ++starts[bucket(item.first)];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  auto dealt = items;
  for (std::size_t i = items.size(); i-- > 0;) dealt[--starts[bucket(items[i].first)]] = items[i];
  for (std::size_t b = 0; b + 1 < starts.size(); ++b) {
    std::sort(dealt.begin() + starts[b], dealt.begin() + starts[b + 1]);
  }
  items = std::move(dealt);
}

/// Pairs of touching ends among the first `count`: enough of them to link all that touch.
template <Scalar T>
List<std::pair<std::size_t, std::size_t>> touching_ends(const Description<T>& description,
                                                        std::size_t count) {
  // Sorted along a slant that no lattice has, an end need only look at its next few neighbours.
  std::vector<Point<T>> positions;
  std::vector<double> lengths;  // Copied, since the sorted ends visit the members at random.
  List<std::pair<double, std::size_t>> order;
  positions.reserve(count);
  lengths.reserve(count / 2);
  order.reserve(count);
  for (std::size_t end = 0; end < count; ++end) {
    positions.push_back(description.position(end));
    if (end % 2 == 0) lengths.push_back(description.length(end / 2));
    const Point<T> offset = positions[end] - positions[0];
    order.emplace_back(std::cos(1.0) * to_double(offset.x) + std::sin(1.0) * to_double(offset.y),
                       end);
  }
  sort_evenly_spread(order);
  List<std::pair<std::size_t, std::size_t>> pairs;
  pairs.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    const auto [key, a] = order[i];
    const double window =
        meeting_tolerance(positions[a], lengths[a / 2]) + 4 * epsilon<double>() * std::abs(key);
    for (std::size_t j = i + 1; j < count && order[j].first - key <= window; ++j) {
      const std::size_t b = order[j].second;
      const double shorter = std::min(lengths[a / 2], lengths[b / 2]);
      if (size_of(positions[a] - positions[b]) <= meeting_tolerance(positions[a], shorter)) {
        pairs.emplace_back(std::min(a, b), std::max(a, b));
        break;
      }
    }
  }
  return pairs;
}

struct Joints {
  Groups translations;
  Groups rotations;
};

template <Scalar T>
Joints find_joints(const Description<T>& description) {
  const std::size_t ends = 2 * description.bars.size();
  Joints joints{Groups(ends), Groups(ends)};
  for (const Connection& link : description.connections) {
    joints.translations.unite(link.a, link.b);
    if (link.rigid) joints.rotations.unite(link.a, link.b);
  }
  List<bool> hinged(ends);
  for (const Connection& link : description.connections) {
    if (link.rigid) continue;
    if (joints.rotations.find(link.a) == joints.rotations.find(link.b)) {
      refuse({end_name(link.a), " and ", end_name(link.b),
              " are both hinged and rigidly joined; keep one of the two"});
    }
    hinged[joints.translations.find(link.a)] = true;
  }
  for (const auto& [a, b] : touching_ends(description, 2 * description.coincident_members)) {
    const std::size_t first = joints.translations.find(a);
    const std::size_t second = joints.translations.find(b);
    if (first == second) continue;
    if (hinged[first] || hinged[second]) {
      refuse({end_name(a), " and ", end_name(b), " touch at a hinge, where join_coincident cannot ",
              "tell which ends turn together; join or hinge every end there yourself"});
    }
    joints.translations.unite(a, b);
    joints.rotations.unite(a, b);
  }
  return joints;
}

}  // namespace curvebeam::detail
