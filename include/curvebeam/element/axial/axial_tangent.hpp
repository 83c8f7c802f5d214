#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/axial/tensor.hpp>
#include <curvebeam/element/parts/two_node_group.hpp>
#include <curvebeam/section/law.hpp>
#include <span>

namespace curvebeam::detail {

/// A truss bar or a cable, linearised. Its mean tension changes by
/// `stiffness` · (the change of its chord + `mismatch` − `rate`), all in the axes of its chord.
template <Scalar T, Geometry G = Plane>
struct AxialResponse {
  AxesIn<T, G> axis{};
  Tensor<T, G> stiffness{};
  PointIn<T, G> mismatch{};
  PointIn<T, G> rate{};                    ///< of the chord at a fixed tension, by the load factor
  std::array<PointIn<T, G>, 2> excess{};   ///< the forces that its nodes should have, less theirs
  std::array<PointIn<T, G>, 2> loading{};  ///< the rates of those at a fixed tension
};

template <Scalar T, Scalar W, Geometry G = Plane>
class AxialTangent final : public GroupTangent<T, W, G::dofs> {
 public:
  AxialTangent(const TwoNodeGroup<T, G>& group, const List<AxialResponse<T, G>>& responses)
      : group_(&group), responses_(&responses), blocks_(group.count()) {}

  PivotReport factor(double drag) override {
    for (std::size_t e = 0; e < blocks_.size(); ++e) {
      Block<W, G::dofs>& k = blocks_[e];
      for (auto& row : k) row.fill(W(0));
      const AxesIn<W, G> axis = convert<W>((*responses_)[e].axis);
      constexpr std::size_t end = G::dofs;
      for (std::size_t j = 0; j < G::axes; ++j) {
        const PointIn<W, G> column = pull(e, into_axes(axis, along_axis<G>(j, W(1))));
        for (std::size_t i = 0; i < G::axes; ++i) {
          k[i][j] = k[end + i][end + j] = entry(column, i);
          k[i][end + j] = k[end + i][j] = -k[i][j];
        }
        k[end + j][end + j] = k[j][j] += static_cast<W>(drag * group_->drag_on(e, j));
      }
    }
    return {};
  }

  [[nodiscard]] std::span<const Block<W, G::dofs>> blocks() const override { return blocks_; }

  void reduce(std::span<const T> loads, const Drive<W>& drive,
              EndValues<W, G::dofs>& end_loads) override {
    group_->pass_loads(loads, end_loads);
    for (std::size_t e = 0; e < blocks_.size() && (drive.closing != 0 || drive.load_change != 0);
         ++e) {
      const ForceChange<W, G> held = respond(e, {}, drive);
      add_to(end_loads[group_->end_of(e, 0)], W(-1) * held.start);
      add_to(end_loads[group_->end_of(e, 1)], held.end);
    }
  }

  void recover(const EndValues<W, G::dofs>& moves, const Drive<W>& drive,
               std::span<T> change) override {
    for (std::size_t e = 0; e < blocks_.size(); ++e) {
      const auto& start = moves[group_->end_of(e, 0)];
      const auto& end = moves[group_->end_of(e, 1)];
      const ForceChange<W, G> forces =
          respond(e, screw_of<G>(end).linear - screw_of<G>(start).linear, drive);
      group_->write_node(change, 2 * e, start, forces.start);
      group_->write_node(change, 2 * e + 1, end, forces.end);
    }
  }

 private:
  /// The tension, in global axes, that comes of a gap in the element's own.
  [[nodiscard]] PointIn<W, G> pull(std::size_t element, const PointIn<W, G>& gap) const {
    const AxialResponse<T, G>& own = (*responses_)[element];
    PointIn<W, G> tension;
    for (std::size_t i = 0; i < G::axes; ++i)
      entry(tension, i) = dot(convert<W>(own.stiffness.rows[i]), gap);
    return from_axes(convert<W>(own.axis), tension);
  }

  [[nodiscard]] ForceChange<W, G> respond(std::size_t element, const PointIn<W, G>& shift,
                                          const Drive<W>& drive) const {
    const AxialResponse<T, G>& own = (*responses_)[element];
    const auto driven = [&](const PointIn<T, G>& closed, const PointIn<T, G>& loaded) {
      return drive.closing * convert<W>(closed) + drive.load_change * convert<W>(loaded);
    };
    const PointIn<W, G> tension = pull(
        element, into_axes(convert<W>(own.axis), shift) + driven(own.mismatch, T(-1) * own.rate));
    return {{driven(own.excess[0], own.loading[0]) - tension},
            {driven(own.excess[1], own.loading[1]) - tension}};
  }

  const TwoNodeGroup<T, G>* group_;
  const List<AxialResponse<T, G>>* responses_;
  List<Block<W, G::dofs>> blocks_;
};

}  // namespace curvebeam::detail
