#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/structure/skeleton/point_grid.hpp>
#include <curvebeam/structure/skeleton/skeleton.hpp>
#include <limits>
#include <vector>

namespace curvebeam::detail {

/// A joint that is near another, or near the side of a piece, and is not joined to it.
template <Scalar T>
struct NearMiss {
  std::size_t joint;  ///< its first end
  std::size_t other;  ///< the same of the other joint, or the start of that piece
  bool is_on_side;
  T fraction;  ///< of the member whose side it is on
  double gap;
};

/// Finds them all, in a time that grows as the number of pieces.
template <Scalar T, Geometry G = Plane>
class NearMisses {
 public:
  /// Each piece has a reach, or zero to be left out. The shortest of those that meet counts.
  NearMisses(const Skeleton<T, G>& skeleton, const std::vector<double>& reaches)
      : skeleton_(&skeleton),
        joints_(skeleton.translations),
        joint_reaches_(2 * skeleton.drawn),
        latest_(2 * skeleton.drawn) {
    for (std::size_t link = skeleton.drawn; link < skeleton.pieces.size(); ++link)
      joints_.unite(2 * link, 2 * link + 1);
    double cell = 0;
    for (std::size_t end = 0; end < 2 * skeleton.drawn; ++end) {
      const double own = reaches[end / 2];
      double& reach = joint_reaches_[joints_.find(end)];
      if (own > 0 && (reach == 0 || own < reach)) reach = own;
      cell += skeleton.lengths[end / 2] / static_cast<double>(2 * skeleton.drawn);
    }
    PointGrid grid(2 * skeleton.drawn, cell);
    for (std::size_t end = 0; end < 2 * skeleton.drawn; ++end) {
      const PointIn<T, G> at = skeleton.standing(end) - skeleton.positions[0];
      if (joint_reaches_[end] > 0) grid.add(end, at);
    }
    for (std::size_t piece = 0; piece < skeleton.drawn; ++piece) {
      if (reaches[piece] == 0) continue;
      for (const std::size_t end : {2 * piece, 2 * piece + 1}) search_round(grid, end);
      // An inherited member is no longer where it was drawn.
      if (skeleton.pieces[piece].member >= skeleton.inherited_members)
        search_along(grid, piece, reaches[piece], cell);
    }
  }

  List<NearMiss<T>> all;

 private:
  void look(const PointGrid& grid, const PointIn<T, G>& where, double reach) {
    grid.find(where - skeleton_->positions[0], reach, found_);
  }

  [[nodiscard]] double gap_between(std::size_t a, std::size_t b) const {
    return size_of(skeleton_->standing(a) - skeleton_->standing(b));
  }

  void search_round(const PointGrid& grid, std::size_t end) {
    if (joint_reaches_[end] == 0) return;
    look(grid, skeleton_->standing(end), joint_reaches_[end]);
    for (const std::size_t joint : found_) {
      const double gap = gap_between(joint, end);
      if (joint < end && gap <= std::min(joint_reaches_[joint], joint_reaches_[end]))
        note({joint, end, false, T(0), gap});
    }
  }

  void search_along(const PointGrid& grid, std::size_t piece, double reach, double cell) {
    constexpr double most_turning = 0.5;  // within which a point has only one foot
    const Beam<T, G>& beam = skeleton_->pieces[piece];
    const Centreline<T, G> line = beam.centreline();
    for (std::uint32_t s = beam.first_stretch; s <= beam.last_stretch(); ++s) {
      const double length = to_double(line.stretch(s).length);
      if (line.is_sliver(s)) continue;
      const double turning = magnitude(line.at({s, T(0.5)}).curvature) * length;
      const int parts = 1 + static_cast<int>(length / cell + turning / most_turning);
      for (int i = 0; i < parts; ++i) {
        const Place<T> middle{s, static_cast<T>((i + 0.5) / parts)};
        const PointIn<T, G> centre = line.position(middle);
        const double radius = length / parts + reach;  // twice what an even speed would need
        look(grid, centre, radius);
        for (const std::size_t joint : found_) {
          if (size_of(skeleton_->standing(joint) - centre) <= radius)
            try_side(joint, piece, middle, 0.5 / parts, std::min(reach, joint_reaches_[joint]));
        }
      }
    }
  }

  /// Drops a perpendicular from a joint, to within `half_width` of a place.
  void try_side(std::size_t joint, std::size_t piece, Place<T> foot, double half_width,
                double reach) {
    constexpr int passes = 5;    // of Newton's method, from the middle of a nearly straight part
    constexpr double clear = 4;  // in reaches along the piece: a nearer end is the joint's own arm
    const Centreline<T, G> line = skeleton_->pieces[piece].centreline();
    const PointIn<T, G> point = skeleton_->standing(joint);
    const T low = foot.tau - static_cast<T>(half_width);
    const T high = foot.tau + static_cast<T>(half_width);
    for (int pass = 0; pass < passes + derivative_order<T>; ++pass) {
      const LocalShape<T, G> local = line.at(foot);
      const PointIn<T, G> offset = point - line.position(foot);
      const T bend = std::max<T>(1 - dot(swing(local.curvature, local.tangent), offset), T(0.5));
      foot.tau =
          std::clamp<T>(foot.tau + dot(local.tangent, offset) / (local.speed * bend), low, high);
    }
    const double gap = size_of(point - line.position(foot));
    if (gap > reach) return;
    const T fraction = line.fraction(foot);
    for (const std::size_t end : {2 * piece, 2 * piece + 1}) {
      const double way =
          magnitude(T((fraction - skeleton_->place_of(end).fraction) * line.length()));
      if (joints_.find(end) == joint ? way <= clear * reach : gap_between(joint, end) <= reach)
        return;
    }
    note({joint, 2 * piece, true, fraction, gap});
  }

  /// Keeps only the nearest of those that come in a row for one pair.
  void note(const NearMiss<T>& miss) {
    std::size_t& latest = latest_[miss.joint];
    if (latest == 0 || all[latest - 1].other != miss.other ||
        all[latest - 1].is_on_side != miss.is_on_side) {
      all.push_back(miss);
      latest = all.size();
    } else if (miss.gap < all[latest - 1].gap) {
      all[latest - 1] = miss;
    }
  }

  const Skeleton<T, G>* skeleton_;
  Groups joints_;  ///< with the ends of links as one
  std::vector<double> joint_reaches_;
  List<std::size_t> latest_;  ///< for each joint, counted from 1
  List<std::size_t> found_;
};

}  // namespace curvebeam::detail
