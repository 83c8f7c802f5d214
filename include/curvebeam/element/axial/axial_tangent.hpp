#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/parts/two_node_group.hpp>
#include <curvebeam/section/law.hpp>
#include <span>

namespace curvebeam::detail {

/// A truss bar or a cable, linearised. Its mean tension changes by
/// `stiffness` · (the change of its chord + `mismatch` − `rate`), all in the axes of its chord.
template <Scalar T>
struct AxialResponse {
  Point<T> axis{1, 0};
  Symmetric2<T> stiffness{T(0), T(0), T(0)};
  Point<T> mismatch{};
  Point<T> rate{};                    ///< of the chord at a fixed tension, by the load factor
  std::array<Point<T>, 2> excess{};   ///< the forces that its nodes should have, less theirs
  std::array<Point<T>, 2> loading{};  ///< the rates of those at a fixed tension
};

template <Scalar T, Scalar W>
class AxialTangent final : public GroupTangent<T, W, plane_dofs> {
 public:
  AxialTangent(const TwoNodeGroup<T>& group, const List<AxialResponse<T>>& responses)
      : group_(&group), responses_(&responses), blocks_(group.count()) {}

  PivotReport factor(double drag) override {
    for (std::size_t e = 0; e < blocks_.size(); ++e) {
      Matrix6<W>& k = blocks_[e];
      for (auto& row : k) row.fill(W(0));
      const Point<W> axis = convert<W>((*responses_)[e].axis);
      for (std::size_t j = 0; j < 2; ++j) {
        const Point<W> column = pull(e, into_axes<W>(axis, {W(j == 0 ? 1 : 0), W(j == 0 ? 0 : 1)}));
        for (std::size_t i = 0; i < 2; ++i) {
          k[i][j] = k[3 + i][3 + j] = i == 0 ? column.x : column.y;
          k[i][3 + j] = k[3 + i][j] = -k[i][j];
        }
        k[3 + j][3 + j] = k[j][j] += static_cast<W>(drag * group_->drag_on(e, j));
      }
    }
    return {};
  }

  [[nodiscard]] std::span<const Matrix6<W>> blocks() const override { return blocks_; }

  void reduce(std::span<const T> loads, const Drive<W>& drive,
              EndValues<W, plane_dofs>& end_loads) override {
    group_->pass_loads(loads, end_loads);
    for (std::size_t e = 0; e < blocks_.size() && (drive.closing != 0 || drive.load_change != 0);
         ++e) {
      const ForceChange<W> held = respond(e, {}, drive);
      add_to(end_loads[group_->end_of(e, 0)], W(-1) * held.start);
      add_to(end_loads[group_->end_of(e, 1)], held.end);
    }
  }

  void recover(const EndValues<W, plane_dofs>& moves, const Drive<W>& drive,
               std::span<T> change) override {
    for (std::size_t e = 0; e < blocks_.size(); ++e) {
      const auto& start = moves[group_->end_of(e, 0)];
      const auto& end = moves[group_->end_of(e, 1)];
      const ForceChange<W> forces = respond(e, triple_of(end).xy - triple_of(start).xy, drive);
      group_->write_node(change, 2 * e, start, forces.start);
      group_->write_node(change, 2 * e + 1, end, forces.end);
    }
  }

 private:
  /// The tension, in global axes, that comes of a gap in the element's own.
  [[nodiscard]] Point<W> pull(std::size_t element, const Point<W>& gap) const {
    const AxialResponse<T>& own = (*responses_)[element];
    const W coupling = convert<W>(own.stiffness.nm);
    return from_axes<W>(convert<W>(own.axis),
                        {Computed{}, W(convert<W>(own.stiffness.nn) * gap.x + coupling * gap.y),
                         W(coupling * gap.x + convert<W>(own.stiffness.mm) * gap.y)});
  }

  [[nodiscard]] ForceChange<W> respond(std::size_t element, const Point<W>& shift,
                                       const Drive<W>& drive) const {
    const AxialResponse<T>& own = (*responses_)[element];
    const auto driven = [&](const Point<T>& closed, const Point<T>& loaded) {
      return drive.closing * convert<W>(closed) + drive.load_change * convert<W>(loaded);
    };
    const Point<W> tension = pull(
        element, into_axes(convert<W>(own.axis), shift) + driven(own.mismatch, T(-1) * own.rate));
    return {{driven(own.excess[0], own.loading[0]) - tension, W(0)},
            {driven(own.excess[1], own.loading[1]) - tension, W(0)}};
  }

  const TwoNodeGroup<T>* group_;
  const List<AxialResponse<T>>* responses_;
  List<Matrix6<W>> blocks_;
};

}  // namespace curvebeam::detail
