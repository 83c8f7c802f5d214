#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/element/collocated/cell.hpp>
#include <curvebeam/element/collocated/cell_tangent.hpp>
#include <curvebeam/element/collocated/tuning.hpp>
#include <curvebeam/element/span/beam.hpp>
#include <curvebeam/element/track.hpp>
#include <span>

namespace curvebeam::detail {

/// Each cell of a piece with bays is one, unless it is too short. A kink always ends one.
template <Scalar T, Geometry G>
List<CellRow> rows_of(std::span<const Beam<T, G>> beams, const LinearCells<T, G>& linear) {
  const CellMesh<T, G>& mesh = *linear.mesh;
  List<CellRow> rows;
  auto inner = static_cast<std::uint32_t>(linear.setting.ends);
  for (std::size_t piece = 0; piece < beams.size(); ++piece) {
    const std::size_t end = mesh.first_cell[piece + 1];
    rows.push_back({piece, mesh.first_cell[piece], end,
                    link_of(linear.end_of(piece, 0), linear.end_of(piece, 1))});
    for (std::size_t cell = rows.back().first_cell + 1; cell < end && beams[piece].has_bays;
         ++cell) {
      const CellShape<T, G>& shape = *mesh.cells[cell].shape;
      const double shortest = cell_tuning::shortest_bay / 2 * shape.member_length;
      const double behind =
          shape.distances[0] - mesh.cells[rows.back().first_cell].shape->distances[0];
      const double ahead = mesh.cells[end - 1].shape->distances[1] - shape.distances[0];
      const double turn = size_of(shape.sites[start_site].drawn.tangent -
                                  mesh.cells[cell - 1].shape->sites[end_site].drawn.tangent);
      // Over so slight a kink the cubic misses no more than over a bay that is too short.
      if (std::min(behind, ahead) < shortest && (turn < cell_tuning::shortest_bay || behind == 0))
        continue;
      CellRow next = rows.back();
      rows.back().end_cell = next.first_cell = cell;
      rows.back().ends[1] = next.ends[0] = inner++;
      rows.push_back(next);
    }
  }
  return rows;
}

template <Scalar T, Geometry G>
Bay<T, G> bay_of(const Beam<T, G>& beam, const CellMesh<T, G>& mesh, const CellRow& row) {
  const Cell<T, G>& first = mesh.cells[row.first_cell];
  const CellShape<T, G>& last = *mesh.cells[row.end_cell - 1].shape;
  const std::array<const CellSite<T, G>*, 2> sites{&first.shape->sites[start_site],
                                                   &last.sites[end_site]};
  const TurnIn<T, G>& last_lean =
      mesh.cells[std::min<std::size_t>(row.end_cell, mesh.first_cell[row.piece + 1] - 1)].lean;
  const std::array<double, 2> distances{first.shape->distances[0], last.distances[1]};
  // A lean that is out of date could drive a clamped end into what it touches, with no way out.
  const auto leant = [&](std::size_t side, const TurnIn<T, G>& lean) {
    const double to_end = side == 0 ? distances[0] : last.member_length - distances[1];
    return magnitude(lean) == 0 || 2 * to_end < last.length * cell_tuning::shortest_bay
               ? sites[side]->drawn.tangent
               : turned(G{}, lean, sites[side]->drawn.tangent);
  };
  const double shear = sites[0]->rest->to_shear();
  return {beam.member,
          row.ends,
          distances,
          {sites[0]->position, sites[1]->position},
          {leant(0, first.lean), leant(1, last_lean)},
          shear,
          std::sqrt(12 * shear / sites[0]->rest->softest)};
}

template <Scalar T, Geometry G>
List<Bay<T, G>> bays_of(std::span<const Beam<T, G>> beams, const LinearCells<T, G>& linear) {
  List<Bay<T, G>> bays;
  for (const CellRow& row : linear.rows) {
    if (beams[row.piece].has_bays) bays.push_back(bay_of(beams[row.piece], *linear.mesh, row));
  }
  return bays;
}

}  // namespace curvebeam::detail
