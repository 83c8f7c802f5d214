#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/element/collocated/cell_shapes.hpp>
#include <curvebeam/structure/history/cell_view.hpp>
#include <curvebeam/structure/stage/earlier_state.hpp>
#include <utility>

// The cells that a later stage starts with are those of the stage before, cut wherever it has a new
// stretch or a new piece.

namespace curvebeam::detail {

template <Scalar T, Geometry G>
class CellCarrier {
 public:
  CellCarrier(const Solution<T, G>& earlier, const Skeleton<T, G>& skeleton, std::size_t piece)
      : earlier_(&earlier),
        view_(earlier),
        beam_(&skeleton.pieces[piece]),
        line_(beam_->centreline()),
        was_(end_on_side(earlier.model->skeleton, skeleton.place_of(2 * piece), 0) / 2),
        drafter_(*beam_),
        ends_{skeleton.place_of(2 * piece), skeleton.place_of(2 * piece + 1)} {}

  /// Adds the piece's cells, and its nodes.
  void add_to(CellMesh<T, G>& mesh, Field<T, G>& field) {
    const std::size_t first = field.size();
    std::size_t cell = view_.first_cell(was_);
    for (std::uint32_t s = beam_->first_stretch; s <= beam_->last_stretch(); ++s) {
      const T last = line_.fraction({s, T(1)});
      for (Place<T> from{s, T(0)}; from.tau < 1;) {
        const T start = line_.fraction(from);
        while (cell + 1 < view_.first_cell(was_ + 1) && !is_clearly_less(start, bounds_of(cell)[1]))
          ++cell;
        const T end = bounds_of(cell)[1];
        const bool is_cut = is_clearly_less(end, last) && end > start;
        const Place<T> to = is_cut ? Place<T>{s, line_.place_at(end).tau} : Place<T>{s, T(1)};
        add_part(cell, {std::exchange(from, to), to}, {start, is_cut ? end : last}, mesh, field);
      }
    }
    field[first] = earlier_node(*earlier_, ends_[0], 0);
    field.push_back(earlier_node(*earlier_, ends_[1], 1));
    mesh.end_piece(view_.scale(was_));
  }

 private:
  /// Of two fractions. Cells that end nearer together than this leave no sliver between them.
  static bool is_clearly_less(const T& a, const T& b) {
    return to_double(T(b - a)) > default_tolerance<T>();
  }

  [[nodiscard]] std::array<T, 2> bounds_of(std::size_t cell) const {
    const Centreline<T, G> line = view_.beam(was_).centreline();
    const Step<T>& step = view_.cell(cell).shape->step;
    return {line.fraction(step.from), line.fraction(step.to)};
  }

  void add_part(std::size_t index, const Step<T>& step, const std::array<T, 2>& fractions,
                CellMesh<T, G>& mesh, Field<T, G>& field) {
    const Cell<T, G>& whole = view_.cell(index);
    const std::array<T, 2> bounds = bounds_of(index);
    std::array<T, 2> shares{T(0), T(1)};
    for (const std::size_t side : {0U, 1U}) {
      if (!is_clearly_less(bounds[0], fractions[side])) {
        shares[side] = T(0);
      } else if (!is_clearly_less(fractions[side], bounds[1])) {
        shares[side] = T(1);
      } else {
        shares[side] =
            view_.find(was_, view_.beam(was_).centreline().place_at(fractions[side])).share;
      }
    }
    auto shape = drafter_.draw(step, whole.shape->fineness);
    const bool is_whole = shares[0] == 0 && shares[1] == 1;
    Cell<T, G>& part =
        mesh.cells.push_back(is_whole ? whole : part_of_cell(whole, shares, shape, mesh.accuracy));
    part.shape = std::move(shape);

    const CellUnknowns<T, G> before = view_.unknowns(was_, index);
    field.push_back(part.shape->entries_of(
        shares[0] == 0
            ? before.start
            : view_.march(was_, index, before.part_of(whole, {T(0), T(1)})).node_at(shares[0])));
    const auto entries = hold_as_entries(part);
    const auto strains = (is_whole ? before : before.part_of(whole, shares)).strains;
    for (std::size_t j = 0; j < cell_points; ++j)
      field.push_back({{}, with_shear<T, G>(entries[j], part.shape->entries_of(j, strains[j]))});
  }

  const Solution<T, G>* earlier_;
  CellView<T, G> view_;
  const Beam<T, G>* beam_;
  Centreline<T, G> line_;
  std::size_t was_;  ///< the earlier piece that it lies in
  CellDrafter<T, G> drafter_;
  std::array<Cut<T>, 2> ends_;
};

}  // namespace curvebeam::detail
