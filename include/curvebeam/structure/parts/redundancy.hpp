#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/linalg/block_matrix.hpp>
#include <curvebeam/linalg/default_solvers.hpp>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/model.hpp>
#include <vector>

namespace curvebeam::detail {

/// Looks for forces in constraints that balance at every free joint without any load. They are a
/// y with Bᵀy = 0, for the constraints B, and inverse iteration on BBᵀ finds them.
template <Scalar T, Geometry G>
class RedundancyCheck {
  static constexpr std::size_t dofs = G::dofs;

 public:
  RedundancyCheck(const Freedoms<T, G>& freedoms, const List<Binding<G>>& bindings)
      : freedoms_(&freedoms), bindings_(&bindings) {
    for (const Binding<G>& binding : bindings) {
      const EndFreedom<T, G>& own = freedoms.ends[binding.end];
      places_.append(own.unknown);
      places_.append(freedoms.ends[binding.multipliers].unknown);
      Block<double, dofs>& block = blocks_.push_back({});
      for (std::size_t row = 0; row < dofs; ++row) {
        for (std::size_t j = 0; j < dofs; ++j)
          block[dofs + row][j] = block[j][dofs + row] =
              binding.rows[row][j] * to_double(own.weight[j]);
      }
    }
  }

  /// Throws `InvalidModel` if there are such forces.
  void run() const {
    const std::vector<double> forces = freest_forces();
    std::vector<double> sums(forces.size());
    std::size_t culprit = 0;
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
      for (std::size_t i = 0; i < dofs * dofs; ++i) {
        const int motion = places_[2 * dofs * b + i % dofs];
        const int force = places_[2 * dofs * b + dofs + i / dofs];
        if (force < 0) continue;
        if (std::abs(forces[force]) == 1) culprit = b;
        if (motion >= 0) sums[motion] += blocks_[b][i % dofs][dofs + i / dofs] * forces[force];
      }
    }
    const double noise = std::max(1e-8, 100 * epsilon<T>());  // as for a mechanism
    if (std::any_of(sums.begin(), sums.end(), [&](double sum) { return std::abs(sum) > noise; }))
      return;
    refuse({(*bindings_)[culprit].subject,
            " is over-restrained: it is held in more ways than it can move, so its reactions ",
            "cannot be told; free a support or a joint, or make a member there elastic"});
  }

 private:
  /// The largest entry is 1, and those of the motions are zero.
  [[nodiscard]] std::vector<double> freest_forces() const {
    constexpr int passes = 4;
    const int count = freedoms_->count;
    const int motions = count - freedoms_->multipliers;
    List<int> places = places_;
    for (int i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < 2 * dofs; ++j) places.push_back(j == 0 ? i : -1);
    }
    BlockMatrix<double, 2 * dofs> matrix(count, places, symmetric_solvers<double>().working,
                                         count - motions);
    std::array<double, 2 * dofs> ones{};
    ones.fill(1);
    for (std::size_t b = 0; b < blocks_.size(); ++b) matrix.add(b, blocks_[b], ones);
    std::vector<double> forces(static_cast<std::size_t>(count));
    for (int i = 0; i < count; ++i) {
      Block<double, dofs> diagonal{};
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

  const Freedoms<T, G>* freedoms_;
  const List<Binding<G>>* bindings_;
  List<int> places_;
  List<Block<double, dofs>> blocks_;  ///< between the end of each binding and its multipliers
};

template <Scalar T, Geometry G>
class FeatureOf<FeatureKind::constraints, T, G> final : public Feature<T, G> {
  void add_constraints(ModelDraft<T, G>& draft) const override {
    if (draft.model.freedoms.multipliers > 0)
      RedundancyCheck<T, G>(draft.model.freedoms, draft.bindings).run();
  }
};

}  // namespace curvebeam::detail
