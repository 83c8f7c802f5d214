#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/rigid/rigid_parts.hpp>
#include <curvebeam/structure/model.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Looks for forces in rigid pieces that balance at every free joint without any load. They are a
/// y with Bᵀy = 0, for the constraints B, and inverse iteration on BBᵀ finds them.
template <Scalar T>
class RedundancyCheck {
 public:
  RedundancyCheck(const Model<T>& model, const List<RigidPiece<T>>& pieces)
      : model_(&model), pieces_(&pieces) {
    const Freedoms<T>& freedoms = model.freedoms;
    for (std::size_t i = 0; i < 2 * pieces.size(); ++i) {
      const RigidPiece<T>& piece = pieces[i / 2];
      const EndFreedom<T>& own = freedoms.ends[2 * piece.index + i % 2];
      places_.append(own.unknown);
      places_.append(freedoms.ends[freedoms.placed + i / 2].unknown);
      Matrix6<double>& block = blocks_.push_back({});
      const auto set = [&](std::size_t row, std::size_t column, double value) {
        block[3 + row][column] = block[column][3 + row] = value;
      };
      for (std::size_t c = 0; c < 3; ++c)
        set(c, c, (i % 2 == 0 ? 1 : -1) * to_double(own.weight[c]));
      if (i % 2 == 1) continue;
      set(0, 2, -to_double(piece.chord.y) / model.size);
      set(1, 2, to_double(piece.chord.x) / model.size);
    }
  }

  /// Throws `InvalidModel` if there are such forces.
  void run() const {
    const std::vector<double> forces = freest_forces();
    std::vector<double> sums(forces.size());
    std::size_t culprit = 0;
    for (std::size_t i = 0; i < 9 * blocks_.size(); ++i) {
      const int motion = places_[i / 9 * 6 + i % 3];
      const int force = places_[i / 9 * 6 + 3 + i / 3 % 3];
      if (force < 0) continue;
      if (std::abs(forces[force]) == 1) culprit = i / 18;
      if (motion >= 0) sums[motion] += blocks_[i / 9][i % 3][3 + i / 3 % 3] * forces[force];
    }
    const double noise = std::max(1e-8, 100 * epsilon<T>());  // as for a mechanism
    if (std::any_of(sums.begin(), sums.end(), [&](double sum) { return std::abs(sum) > noise; }))
      return;
    const Beam<T>& beam = (*pieces_)[culprit].beam;
    refuse({beam.bar ? "rigid " : "the joint that join_coincident made on ",
            member_name(beam.member),
            " is over-restrained: it is held in more ways than it can move, so its reactions "
            "cannot be told; ",
            "free a support or a joint, or make a member there elastic"});
  }

 private:
  /// The largest entry is 1, and those of the motions are zero.
  [[nodiscard]] std::vector<double> freest_forces() const {
    constexpr int passes = 4;
    const int count = model_->freedoms.count;
    const int motions = count - model_->freedoms.multipliers;
    List<int> places = places_;
    for (int i = 0; i < count; ++i) places.append(std::array{i, -1, -1, -1, -1, -1});
    BlockMatrix<double, 6> matrix(count, places, &make_solver<double, DefaultSolver<double, true>>,
                                  count - motions);
    const std::array<double, 6> ones{1, 1, 1, 1, 1, 1};
    for (std::size_t b = 0; b < blocks_.size(); ++b) matrix.add(b, blocks_[b], ones);
    std::vector<double> forces(static_cast<std::size_t>(count));
    for (int i = 0; i < count; ++i) {
      Matrix6<double> diagonal{};
      diagonal[0][0] = i < motions ? 1 : -64 * epsilon<double>();
      matrix.add(blocks_.size() + static_cast<std::size_t>(i), diagonal, ones);
      if (i >= motions) forces[i] = std::sin(1 + static_cast<double>(i) * (1 + i));
    }
    if (!matrix.factor())
      refuse({"the rigid members are over-restrained; free a support or a joint"});
    for (int pass = 0; pass < passes; ++pass) {
      matrix.solve(std::vector<double>(forces), forces);
      std::fill_n(forces.begin(), motions, 0);
      double largest = 0;
      for (const double value : forces) largest = std::max(largest, std::abs(value));
      for (double& value : forces) value /= largest;
    }
    return forces;
  }

  const Model<T>* model_;
  const List<RigidPiece<T>>* pieces_;
  List<int> places_;
  List<Matrix6<double>> blocks_;  ///< between each end of each piece and its multipliers
};

/// Gives a model the elements of its rigid pieces and links, and their multipliers.
template <Scalar T>
void add_rigid_parts(Model<T>& model) {
  const Skeleton<T>& skeleton = model.skeleton;
  List<RigidPiece<T>> pieces;
  for (std::size_t index = skeleton.beams; index < skeleton.pieces.size(); ++index) {
    if (!skeleton.is_rigid(index)) continue;
    const Beam<T>& beam = skeleton.pieces[index];
    const Point<T> chord = beam.bar
                               ? beam.centreline().advance(beam.place_of(0), beam.place_of(1)).chord
                               : skeleton.positions[2 * index + 1] - skeleton.positions[2 * index];
    pieces.push_back({beam, index, chord, skeleton.holds[index]});
    model.freedoms.add_multipliers(skeleton.holds[index]);
  }
  if (pieces.empty()) return;
  if (model.freedoms.multipliers > 0) RedundancyCheck<T>(model, pieces).run();
  model.rigid_parts =
      std::make_shared<const RigidParts<T>>(std::move(pieces), model.freedoms.placed);
}

}  // namespace curvebeam::detail
