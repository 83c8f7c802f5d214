#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/staged.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <memory>

namespace curvebeam::detail {

/// The two nodes of a piece in equilibrium.
template <Scalar T, Geometry G = Plane>
struct PieceState {
  std::size_t piece;
  std::array<Node<T, G>, 2> ends;
  T load_factor;
  Stage stage;
};

/// The elements of one kind that are neither beams nor nodal. They never change, so that results
/// can share them.
template <Scalar T, Geometry G = Plane>
class Parts {
 public:
  virtual ~Parts() = default;

  /// It refers to them.
  [[nodiscard]] virtual std::unique_ptr<ElementGroup<T, G::dofs>> group(
      const GroupSetting& setting) const = 0;

  // Results, for those that are pieces of members.
  [[nodiscard]] virtual Field<T, G> nodes_at(const PieceState<T, G>& /*state*/,
                                             const List<Place<T>>& /*places*/) const {
    return {};
  }
  /// Adds steps that cover a piece, on each of which one Gauss rule is exact.
  virtual void add_smooth_parts(const PieceState<T, G>& /*state*/, List<Step<T>>& /*parts*/) const {
  }
};

}  // namespace curvebeam::detail
