#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/element/collocated/cell_march.hpp>
#include <curvebeam/element/mesh/sampling.hpp>
#include <curvebeam/structure/solution.hpp>

namespace curvebeam::detail {

/// The cells of a solution. Pieces count among all of the model's.
template <Scalar T, Geometry G>
class CellView {
 public:
  /// A place in a cell.
  struct Spot {
    std::size_t piece;
    std::size_t cell;
    T share;
  };

  explicit CellView(const Solution<T, G>& solution)
      : solution_(&solution),
        first_piece_(solution.model->beams.size()),
        mesh_(static_cast<const CellMesh<T, G>*>(
            Layout::of(solution.layout).meshes[solution.model->collocated_group()].get())),
        nodes_(&solution.field[solution.node_of(2 * first_piece_)]) {}

  [[nodiscard]] const CellMesh<T, G>& mesh() const { return *mesh_; }
  [[nodiscard]] const Cell<T, G>& cell(std::size_t index) const { return mesh_->cells[index]; }
  [[nodiscard]] const Beam<T, G>& beam(std::size_t piece) const {
    return solution_->model->skeleton.pieces[piece];
  }
  [[nodiscard]] const PieceScale& scale(std::size_t piece) const {
    return mesh_->scales[piece - first_piece_];
  }

  /// Of a piece, or one past the last of the piece before.
  [[nodiscard]] std::size_t first_cell(std::size_t piece) const {
    return mesh_->first_cell[piece - first_piece_];
  }

  /// Where two cells meet, it is in the later.
  [[nodiscard]] Spot find(std::size_t piece, const Place<T>& place) const {
    const Cell<T, G>* const found =
        std::upper_bound(&cell(first_cell(piece)) + 1, mesh_->cells.begin() + first_cell(piece + 1),
                         place,
                         [](const Place<T>& wanted, const Cell<T, G>& own) {
                           return precedes(wanted, own.shape->step.from);
                         }) -
        1;
    return {piece, static_cast<std::size_t>(found - mesh_->cells.begin()),
            share_in(found->shape->step, place)};
  }

  [[nodiscard]] Spot find_on_member(std::size_t member, const Place<T>& place) const {
    std::size_t piece = solution_->model->skeleton.member_pieces[member][0];
    while (place.stretch > beam(piece).last_stretch()) ++piece;
    return find(piece, place);
  }

  [[nodiscard]] CellUnknowns<T, G> unknowns(std::size_t piece, std::size_t index) const {
    return CellUnknowns<T, G>::of(*cell(index).shape,
                                  nodes_ + mesh_->node_of(index, piece - first_piece_));
  }

  [[nodiscard]] CellMarch<T, G> march(std::size_t piece, std::size_t index,
                                      const CellUnknowns<T, G>& own) const {
    return {beam(piece), *cell(index).shape, own, {solution_->load, solution_->stage}};
  }
  [[nodiscard]] CellMarch<T, G> march(std::size_t piece, std::size_t index) const {
    return march(piece, index, unknowns(piece, index));
  }

 private:
  const Solution<T, G>* solution_;
  std::size_t first_piece_;
  const CellMesh<T, G>* mesh_;
  const Node<T, G>* nodes_;
};

}  // namespace curvebeam::detail
