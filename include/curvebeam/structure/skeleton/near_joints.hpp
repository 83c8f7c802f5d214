#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/element/span/explain.hpp>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/skeleton/joints.hpp>
#include <curvebeam/structure/skeleton/near_misses.hpp>
#include <curvebeam/structure/skeleton/pieces.hpp>
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

// `join_coincident` with a tolerance. No member that bends is redrawn, and none is strained: a
// rigid link bridges each gap.

namespace curvebeam::detail {

/// The pairs of places to be joined. Feet that are close on one member become one.
template <Scalar T, Geometry G>
List<std::array<Cut<T>, 2>> near_places(const Description<T, G>& description,
                                        const Skeleton<T, G>& skeleton) {
  std::vector<double> tolerances = description.join_tolerances;
  tolerances.resize(description.bars.size());
  std::vector<double> reaches(skeleton.drawn);
  for (std::size_t piece = 0; piece < skeleton.drawn; ++piece) {
    const std::size_t member = skeleton.pieces[piece].member;
    reaches[piece] = tolerances[member];
    if (reaches[piece] >= description.length(member)) {
      refuse({member_name(member), " is no longer than the tolerance of join_coincident, ",
              reaches[piece], "; give a smaller one"});
    }
  }
  List<std::array<Cut<T>, 2>> pairs;
  List<List<std::array<Cut<T>, 2>>> feet(description.bars.size());
  for (const NearMiss<T>& miss : NearMisses<T, G>(skeleton, reaches).all) {
    const Cut<T> own = skeleton.place_of(miss.joint);
    const Cut<T> other = skeleton.place_of(miss.other);
    if (miss.is_on_side) {
      about(
          [&] {
            return message({name_of(own), " lies on ", member_name(other.member)});
          },
          [&] { require_room_for_node(*description.bars[other.member]); });
      feet[other.member].push_back({own, {other.member, miss.fraction}});
    } else if (own.member != other.member ||
               magnitude(T(own.fraction - other.fraction)) * description.length(own.member) >
                   2 * tolerances[own.member]) {
      pairs.push_back({own, other});
    }
  }
  for (std::size_t member = 0; member < feet.size(); ++member) {
    auto& own = feet[member];
    std::sort(own.begin(), own.end(),
              [](const auto& a, const auto& b) { return a[1].fraction < b[1].fraction; });
    for (std::size_t i = 1; i < own.size(); ++i) {
      if (to_double(T(own[i][1].fraction - own[i - 1][1].fraction)) * description.length(member) <=
          tolerances[member])
        own[i][1] = own[i - 1][1];
    }
    pairs.append(own);
  }
  return pairs;
}

/// For the first end of each joint, the pressure that starts there less that which ends there.
template <Scalar T, Geometry G>
List<Staged<T>> pressures_leaving(const Skeleton<T, G>& skeleton) {
  List<Staged<T>> pressures(2 * skeleton.drawn);
  for (std::size_t end = 0; end < pressures.size(); ++end) {
    const auto& loads = skeleton.pieces[end / 2].loads;
    if (!loads) continue;
    const T sign(end % 2 == 0 ? 1 : -1);
    for_each_staged([&](T& sum, const LoadValues<T, G>& q) { sum += sign * pressure_in(q); },
                    pressures[skeleton.translations.find(end)], loads->uniform);
  }
  return pressures;
}

/// Adds a link from one joint to another. It takes the `pressure` that would else end there.
template <Scalar T, Geometry G>
void add_link(Skeleton<T, G>& skeleton, std::size_t from, std::size_t to,
              const Staged<T>& pressure) {
  Beam<T, G> link{nullptr, nullptr, nullptr, skeleton.pieces[to / 2].member};
  if constexpr (is_plane<G>) {
    if (pressure.growing != 0 || pressure.constant != 0 || pressure.held != 0) {
      BeamLoads<T, G> loads{};
      for_each_staged([](LoadValues<T>& q, const T& part) { q.pressure = part; }, loads.uniform,
                      pressure);
      link.loads = std::make_shared<const BeamLoads<T, G>>(std::move(loads));
    }
  }
  skeleton.pieces.push_back(std::move(link));
  skeleton.lengths.push_back(size_of(skeleton.positions[to] - skeleton.positions[from]));
  for (const std::size_t end : {from, to}) {
    skeleton.positions.push_back(PointIn<T, G>(skeleton.positions[end]));
    skeleton.translations.add_to(end);
    skeleton.rotations.add_to(end);
    skeleton.hinged.push_back(false);
  }
}

template <Scalar T, Geometry G = Plane>
void join_near_ends(const Description<T, G>& description, Skeleton<T, G>& skeleton) {
  if (skeleton.drawn == 0) return;
  const List<std::array<Cut<T>, 2>> pairs = near_places(description, skeleton);
  if (pairs.empty()) return;
  List<Cut<T>> cuts;
  for (const auto& pair : pairs) cuts.append(pair);
  skeleton = plain_skeleton(description, cuts);

  const std::size_t ends = 2 * skeleton.drawn;
  const Groups joints = skeleton.translations;
  Groups clusters = joints;
  for (const auto& [a, b] : pairs) clusters.unite(end_at(skeleton, a), end_at(skeleton, b));

  // Each cluster gathers round the joint that can least be moved.
  const List<bool> supported = skeleton.supported_joints();
  const auto rank = [&](std::size_t joint) {
    return (skeleton.bends(joint) ? 2 : 0) + (supported[joint] ? 1 : 0);
  };
  List<std::size_t> anchors(ends);
  const List<Staged<T>> pressures = pressures_leaving(skeleton);
  for (std::size_t end = 0; end < ends; ++end) {
    const std::size_t joint = joints.find(end);
    const std::size_t cluster = clusters.find(end);
    if (end == cluster || rank(joint) > rank(anchors[cluster])) anchors[cluster] = joint;
  }

  for (std::size_t end = 0; end < ends; ++end) {
    const std::size_t joint = joints.find(end);
    const std::size_t anchor = anchors[clusters.find(end)];
    if (joint == anchor) continue;
    if (!skeleton.bends(joint)) skeleton.positions[end] = skeleton.positions[anchor];
    if (end != joint) continue;
    const double gap = size_of(skeleton.positions[joint] - skeleton.positions[anchor]);
    const double shorter = std::min(skeleton.lengths[joint / 2], skeleton.lengths[anchor / 2]);
    // Between two supports, a link would make a clamp of two pins.
    if (gap <= meeting_tolerance(skeleton.positions[joint], shorter) || supported[joint] ||
        skeleton.hinged[joint] || skeleton.hinged[skeleton.translations.find(anchor)]) {
      weld(skeleton, anchor, joint);
    } else {
      add_link(skeleton, anchor, joint, pressures[joint]);
    }
  }
}

template <Scalar T, Geometry G>
class FeatureOf<FeatureKind::near_joints, T, G> final : public Feature<T, G> {
  void adjust_joints(const Description<T, G>& description,
                     Skeleton<T, G>& skeleton) const override {
    join_near_ends(description, skeleton);
  }
};

}  // namespace curvebeam::detail
