#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/skeleton/skeleton.hpp>
#include <numeric>
#include <utility>
#include <vector>

// Which ends move together.

namespace curvebeam::detail {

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

/// Pairs of touching ends among the given ones: enough of them to link all that touch.
template <Scalar T, Geometry G>
List<std::pair<std::size_t, std::size_t>> touching_ends(const Skeleton<T, G>& skeleton,
                                                        const List<std::size_t>& ends) {
  // Sorted along a slant that no lattice has, an end need only look at its next few neighbours.
  const std::vector<double>& lengths = skeleton.lengths;
  const std::size_t count = ends.size();
  List<std::pair<double, std::size_t>> order;
  order.reserve(count);
  for (const std::size_t end : ends) {
    const PointIn<T, G> offset = skeleton.standing(end) - skeleton.positions[0];
    constexpr std::array<double, 3> slant{0.4546487, 0.7080734, 0.5403023};
    double key = 0;
    for (std::size_t i = 0; i < G::axes; ++i) key += slant[i] * to_double(entry(offset, i));
    order.emplace_back(key, end);
  }
  sort_evenly_spread(order);
  List<std::pair<std::size_t, std::size_t>> pairs;
  pairs.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    const auto [key, a] = order[i];
    const PointIn<T, G> here = skeleton.standing(a);
    const double window =
        meeting_tolerance(here, lengths[a / 2]) + 4 * epsilon<double>() * std::abs(key);
    for (std::size_t j = i + 1; j < count && order[j].first - key <= window; ++j) {
      const std::size_t b = order[j].second;
      const double shorter = std::min(lengths[a / 2], lengths[b / 2]);
      if (size_of(here - skeleton.standing(b)) <= meeting_tolerance(here, shorter)) {
        pairs.emplace_back(std::min(a, b), std::max(a, b));
        break;
      }
    }
  }
  return pairs;
}

/// Joins two ends that `join_coincident` has found together.
template <Scalar T, Geometry G>
void weld(Skeleton<T, G>& skeleton, std::size_t a, std::size_t b) {
  const std::size_t first = skeleton.translations.find(a);
  const std::size_t second = skeleton.translations.find(b);
  if (first == second) return;
  const bool is_hinged = skeleton.hinged[first] || skeleton.hinged[second];
  if (is_hinged && skeleton.bends(first) && skeleton.bends(second)) {
    refuse({skeleton.name(a), " and ", skeleton.name(b),
            " touch at a hinge, where join_coincident cannot ",
            "tell which ends turn together; join or hinge every end there yourself"});
  }
  skeleton.translations.unite(a, b);
  if (!is_hinged) skeleton.rotations.unite(a, b);
  skeleton.hinged[std::min(first, second)] = is_hinged;
}

template <Scalar T, Geometry G>
void find_joints(const Description<T, G>& description, Skeleton<T, G>& skeleton) {
  const std::size_t ends = 2 * skeleton.pieces.size();
  // A later stage has inherited some.
  if (!description.earlier) skeleton.translations = skeleton.rotations = Groups(ends);
  const auto connect = [&](std::size_t a, std::size_t b, bool rigid) {
    skeleton.translations.unite(a, b);
    if (rigid) skeleton.rotations.unite(a, b);
  };
  for (const auto& [first, last] : skeleton.member_pieces) {
    for (std::size_t piece = first; piece < last; ++piece)
      connect(2 * piece + 1, 2 * piece + 2, true);
  }
  for (const Connection& link : description.connections)
    connect(skeleton.end_of(link.a), skeleton.end_of(link.b), link.rigid);

  skeleton.hinged.assign(ends, false);
  for (const Connection& link : description.connections) {
    if (link.rigid) continue;
    const std::size_t a = skeleton.end_of(link.a);
    const std::size_t b = skeleton.end_of(link.b);
    if (skeleton.rotations.find(a) == skeleton.rotations.find(b)) {
      if (link.is_inherited) continue;
      refuse({skeleton.name(a), " and ", skeleton.name(b),
              " are both hinged and rigidly joined; keep one of the two"});
    }
    skeleton.hinged[skeleton.translations.find(a)] = true;
  }

  List<std::size_t> coincident;
  for (std::size_t end = 0; end < 2 * description.coincident_members; ++end)
    coincident.push_back(skeleton.end_of(end));
  for (std::size_t node = 0; node < description.coincident_nodes; ++node)
    coincident.push_back(skeleton.node_ends[node]);
  for (const auto& [a, b] : touching_ends(skeleton, coincident)) weld(skeleton, a, b);
}

/// The skeleton with joints at these `cuts` too, and with only those ends joined that touch.
template <Scalar T, Geometry G>
Skeleton<T, G> plain_skeleton(const Description<T, G>& description, const List<Cut<T>>& cuts) {
  Skeleton<T, G> skeleton;
  skeleton.free_beams = skeleton.beams = skeleton.bending = skeleton.free_drawn = skeleton.drawn =
      description.bars.size();
  skeleton.pieces.resize(skeleton.drawn);
  for (std::uint32_t m = 0; m < skeleton.drawn; ++m) {
    skeleton.pieces[m].bar = description.bars[m];
    skeleton.pieces[m].member = m;
    skeleton.member_pieces.push_back({m, m});
  }
  description.features.take(&Feature<T, G>::make_pieces, description, cuts, skeleton);
  for (const Beam<T, G>& piece : skeleton.pieces) {
    const Centreline<T, G> line = piece.centreline();
    const Stretch<T, G>& last = line.stretch(piece.last_stretch());
    skeleton.positions.push_back(line.position(piece.place_of(0)));
    skeleton.positions.push_back(line.position(piece.place_of(1)));
    skeleton.lengths.push_back(
        to_double(T(last.distance - line.stretch(piece.first_stretch).distance + last.length)));
  }
  skeleton.supports = description.supports;
  skeleton.springs = description.springs;
  skeleton.end_loads = description.end_loads;
  for (Support<T, G>& support : skeleton.supports) support.end = skeleton.end_of(support.end);
  for (EndLoad<T, G>& load : skeleton.end_loads) load.end = skeleton.end_of(load.end);
  skeleton.end_masses = description.masses.at_ends;
  for (EndMass<T, G>& mass : skeleton.end_masses) mass.end = skeleton.end_of(mass.end);
  for (Spring<T, G>& spring : skeleton.springs) {
    spring.end = skeleton.end_of(spring.end);
    if (spring.other) spring.other = skeleton.end_of(*spring.other);
  }
  skeleton.pivots = description.pivots;
  for (Pivot<T, G>& pivot : skeleton.pivots) {
    pivot.end = skeleton.end_of(pivot.end);
    if (pivot.other) pivot.other = skeleton.end_of(*pivot.other);
  }
  find_joints(description, skeleton);
  return skeleton;
}

template <Scalar T, Geometry G = Plane>
Skeleton<T, G> skeleton_of(const Description<T, G>& description) {
  Skeleton<T, G> skeleton = plain_skeleton(description, description.inherited_cuts);
  description.features.take(&Feature<T, G>::adjust_joints, description, skeleton);
  return skeleton;
}

}  // namespace curvebeam::detail
