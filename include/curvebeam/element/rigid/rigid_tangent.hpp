#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/parts/two_node_group.hpp>
#include <span>

namespace curvebeam::detail {

/// ρ may be anything. This many times the forces outweighs what they take from a joint's pivots.
inline constexpr double augmenting = 10;

/// A rigid piece, linearised. Its unknowns are the moves of its start and its end, and the change
/// of the force μ that its end carries. The rows are the changes of the forces that it takes from
/// its start and its end, and its constraints B δ(moves) = gap.
template <Scalar T, Geometry G = Plane>
struct RigidResponse {
  static constexpr std::size_t size = 3 * G::dofs;
  using Vector = std::array<T, size>;

  std::array<Vector, size> matrix;
  Vector closing;                            ///< what the rows have besides: of the residual
  Vector loading;                            ///< and by the load factor
  std::array<double, G::dofs> augmentation;  ///< ρ of each constraint
};

/// The forces stay in the joints' equations, as multipliers, where the factorisation eliminates
/// each together with a motion. Adding ρBᵀ(B δ − gap), which is zero, gives every joint a pivot.
template <Scalar T, Scalar W, Geometry G = Plane>
class RigidTangent final : public GroupTangent<T, W, G::dofs> {
  using Response = RigidResponse<T, G>;
  static constexpr std::size_t dofs = G::dofs;

 public:
  /// The multipliers of element e are those of the end `first_multiplier` + e.
  RigidTangent(const TwoNodeGroup<T, G>& group, const List<Response>& responses,
               std::size_t first_multiplier, bool symmetrise)
      : group_(&group),
        responses_(&responses),
        first_multiplier_(first_multiplier),
        symmetrise_(symmetrise),
        blocks_(3 * group.count()) {}

  /// For each element: between its two ends, and between each and its multipliers.
  PivotReport factor(double drag) override {
    for (std::size_t e = 0; e < group_->count(); ++e) {
      const Response& own = (*responses_)[e];
      for (std::size_t i = 0; i < 2 * dofs; ++i) {
        for (std::size_t j = 0; j < 2 * dofs; ++j) {
          W sum = convert<W>(own.matrix[i][j]);
          if (symmetrise_) sum = (sum + convert<W>(own.matrix[j][i])) / 2;
          for (std::size_t c = 0; c < dofs; ++c)
            sum += lever(own, c, i) * convert<W>(own.matrix[2 * dofs + c][j]);
          blocks_[3 * e][i][j] =
              sum + static_cast<W>(i == j ? drag * group_->drag_on(e, i % dofs) : 0);
          for (std::size_t side = 0; side < 2; ++side) {
            const auto index = [&](std::size_t k) { return k < dofs ? dofs * side + k : dofs + k; };
            blocks_[3 * e + 1 + side][i][j] =
                i / dofs == j / dofs ? W(0) : convert<W>(own.matrix[index(i)][index(j)]);
          }
        }
      }
    }
    return {};
  }

  [[nodiscard]] std::span<const Block<W, G::dofs>> blocks() const override { return blocks_; }

  void reduce(std::span<const T> loads, const Drive<W>& drive,
              EndValues<W, G::dofs>& end_loads) override {
    group_->pass_loads(loads, end_loads);
    for (std::size_t e = 0; e < group_->count(); ++e) {
      const Response& own = (*responses_)[e];
      for (std::size_t i = 0; i < Response::size; ++i) {
        W sum = driven(own, i, drive);
        for (std::size_t c = 0; c < dofs && i < 2 * dofs; ++c)
          sum += lever(own, c, i) * driven(own, 2 * dofs + c, drive);
        end_loads[end_of(e, i / dofs)][i % dofs] -= sum;
      }
    }
  }

  void recover(const EndValues<W, G::dofs>& moves, const Drive<W>& drive,
               std::span<T> change) override {
    for (std::size_t e = 0; e < group_->count(); ++e) {
      const Response& own = (*responses_)[e];
      std::array<Screw<W, G>, 2> taken;
      for (std::size_t i = 0; i < 2 * dofs; ++i) {
        W& sum = taken[i / dofs][i % dofs] = driven(own, i, drive);
        for (std::size_t j = 0; j < Response::size; ++j)
          sum += convert<W>(own.matrix[i][j]) * moves[end_of(e, j / dofs)][j % dofs];
      }
      group_->write_node(change, 2 * e, moves[end_of(e, 0)], taken[0]);
      group_->write_node(change, 2 * e + 1, moves[end_of(e, 1)], W(-1) * taken[1]);
    }
  }

 private:
  [[nodiscard]] std::size_t end_of(std::size_t element, std::size_t which) const {
    return which < 2 ? group_->end_of(element, which) : first_multiplier_ + element;
  }

  /// An entry of ρBᵀ.
  static W lever(const Response& own, std::size_t constraint, std::size_t i) {
    return static_cast<W>(own.augmentation[constraint]) *
           convert<W>(own.matrix[2 * dofs + constraint][i]);
  }

  static W driven(const Response& own, std::size_t row, const Drive<W>& drive) {
    return drive.closing * convert<W>(own.closing[row]) +
           drive.load_change * convert<W>(own.loading[row]);
  }

  const TwoNodeGroup<T, G>* group_;
  const List<Response>* responses_;
  std::size_t first_multiplier_;
  bool symmetrise_;
  List<Block<W, G::dofs>> blocks_;
};

}  // namespace curvebeam::detail
