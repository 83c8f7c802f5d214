#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/beam/residual.hpp>
#include <curvebeam/element/collocated/cell_shapes.hpp>
#include <curvebeam/element/collocated/cell_tangent.hpp>
#include <limits>
#include <memory>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// The scales, with those of pieces that bear little raised.
inline List<PieceScale> levelled(List<PieceScale> scales) {
  PieceScale most;
  for (const PieceScale& own : scales) most = most.with(own);
  const double least = std::numeric_limits<double>::min();
  for (PieceScale& own : scales) {
    own = own.with({cell_tuning::least_scale * most.turning + least,
                    cell_tuning::least_scale * most.force + least});
  }
  return scales;
}

/// Takes cells to the end of a step, on trial, and judges whether they are fine enough for it.
template <Scalar T, Geometry G>
class CellReview {
 public:
  /// `linear` is that of the state, or of one next to it.
  CellReview(std::span<const Beam<T, G>> beams, const LinearCells<T, G>& linear,
             std::span<const T> state, const LoadLevel<T>& now, double accuracy)
      : beams_(beams),
        before_(linear.mesh),
        after_(std::make_shared<CellMesh<T, G>>(*before_)),
        now_(now),
        findings_(before_->cells.size()) {
    read_field(state, field_);
    after_->accuracy = accuracy;
    after_->recuts = 0;
    List<PieceScale> borne(before_->piece_count());
    before_->for_each_cell([&](std::size_t cell, std::size_t piece) {
      advance(cell, piece, borne[piece]);
      findings_[cell].phase += linear.cells[cell].buckling_wave() * shape_of(cell).length;
      findings_[cell].stretch =
          std::max(1.0, magnitude(linear.cells[cell].stretched_length) / shape_of(cell).length);
    });
    for (std::size_t piece = 0; piece < borne.size(); ++piece)
      after_->scales[piece] = after_->scales[piece].with(borne[piece]);
  }

  [[nodiscard]] bool is_of(const std::shared_ptr<const void>& mesh,
                           std::span<const T> state) const {
    return mesh == before_ && std::ranges::equal(state, entries_of(field_));
  }

  /// The most that a piece has borne.
  [[nodiscard]] double force_of(std::size_t piece) const { return after_->scales[piece].force; }

  /// The error of a cell over what is allowed, once `wants_refining` has found it.
  [[nodiscard]] double& excess_of(std::size_t cell) { return findings_[cell].length_excess; }

  /// Whether any cell's error is beyond the accuracy, in a structure that has moved by `motion`.
  bool wants_refining(double greatest_motion) {
    const List<PieceScale> scales = levelled(after_->scales);
    const double accuracy = after_->accuracy;
    bool wants = false;
    before_->for_each_cell([&](std::size_t cell, std::size_t piece) {
      Finding& own = findings_[cell];
      // An elastic member that bears its load without bending would be refined for rounding.
      const double strained =
          beams_[piece].bar->is_inelastic ? 0 : scales[piece].force / buckling_force(beams_[piece]);
      const double motion =
          std::max(greatest_motion, cell_tuning::least_motion * std::min(strained, 1.0));
      const PieceScale scale = scales[piece].with({cell_tuning::least_turning * motion, 0});
      const CellShape<T, G>& shape = shape_of(cell);
      const double miss = std::max(
          {own.misses.bending / scale.turning, own.load_miss / scale.force,
           own.misses.motion / std::max(motion, cell_tuning::least_scale * scale.turning)});
      own.length_excess =
          std::max(cell_tuning::end_weight * shape.length * miss / accuracy,
                   cell_tuning::phase_error(own.phase, shape.share_of_member()) / accuracy);
      if (!beams_[piece].bar->is_inelastic) {
        own.length_excess *= shortest_part(cell) < 1 ? cell_tuning::elastic_margin : 0;
      } else if (before_->cells[cell].is_hinge || shortest_part(cell) >= 1) {
        if (before_->cells[cell].is_hinge || own.length_excess > 1) note_hinge(cell, piece);
        own.length_excess = 0;
      }
      own.line_excess =
          cell_tuning::line_weight * shape.length * own.misses.lines / (scale.turning * accuracy);
      if (shape.fineness >= cell_tuning::most_fineness) {
        if (own.line_excess > cell_tuning::doubtful_error)
          after_->shortfalls.coarse_member = beams_[piece].member;
        own.line_excess = 0;
      }
      wants = wants || own.length_excess > 1 || own.line_excess > 1;
    });
    return wants;
  }

  /// Finer cells with the history that was accepted, and the trial state on them.
  [[nodiscard]] std::shared_ptr<const CellMesh<T, G>> refined(Field<T, G>& field) const {
    auto mesh = std::make_shared<CellMesh<T, G>>();
    mesh->accuracy = after_->accuracy;
    mesh->shortfalls = before_->shortfalls;
    mesh->recuts = before_->recuts + 1;
    for (std::size_t piece = 0; piece < before_->piece_count(); ++piece) {
      const std::size_t end = before_->first_cell[piece + 1];
      for (std::size_t cell = before_->first_cell[piece]; cell < end; ++cell)
        add_parts(cell, piece, *mesh, field);
      field.push_back(field_[before_->node_of(end, piece)]);
      mesh->end_piece(before_->scales[piece]);
    }
    return mesh;
  }

  /// The same cells with the step in their history, and the state as they have corrected it.
  [[nodiscard]] std::shared_ptr<const CellMesh<T, G>> accepted(Field<T, G>& field) const {
    field = field_;
    after_->for_each_cell([&](std::size_t cell, std::size_t piece) {
      for (std::size_t j = 0; j < cell_points; ++j) {
        Screw<T, G>& entries = field[after_->node_of(cell, piece) + 1 + j].force;
        entries = with_shear<T, G>(findings_[cell].entries[j], entries);
      }
    });
    return after_;
  }

 private:
  struct Finding {
    CellMisses misses;
    double load_miss = 0;  ///< of the load per length at an end, from that of the Gauss points
    double phase = 0;
    double stretch = 1;  ///< of its axis
    // Errors over what is allowed:
    double length_excess = 0;
    double line_excess = 0;
    std::array<SectionVector<T, G>, cell_points> entries{};  ///< of its strains, in the next state
  };

  [[nodiscard]] const CellShape<T, G>& shape_of(std::size_t cell) const {
    return *before_->cells[cell].shape;
  }

  [[nodiscard]] CellUnknowns<T, G> unknowns_of(std::size_t cell, std::size_t piece) const {
    return CellUnknowns<T, G>::of(shape_of(cell), &field_[before_->node_of(cell, piece)]);
  }

  /// The share of a cell that is short enough for a hinge.
  [[nodiscard]] double shortest_part(std::size_t cell) const {
    return cell_tuning::shortest_share(after_->accuracy) / shape_of(cell).share_of_member();
  }

  void note_hinge(std::size_t cell, std::size_t piece) {
    const double error =
        cell_tuning::hinge_error(findings_[cell].stretch * shape_of(cell).share_of_member());
    Shortfalls& known = after_->shortfalls;
    after_->cells[cell].is_hinge = true;
    if (error <= std::max(known.hinge_error, cell_tuning::doubtful_error * after_->accuracy))
      return;
    known.hinge_error = error;
    known.hinged_member = beams_[piece].member;
  }

  void advance(std::size_t cell, std::size_t piece, PieceScale& borne) {
    const CellShape<T, G>& shape = shape_of(cell);
    const CellUnknowns<T, G> unknowns = unknowns_of(cell, piece);
    const CellMarch<T, G> march(beams_[piece], shape, unknowns, now_);
    const CellRecord<T, G> record = march.record(unknowns);
    Finding& own = findings_[cell];
    own.misses = advance_cell(after_->cells[cell], record, after_->accuracy);
    // A finer accuracy cannot mend the past, and finer cells might not bear its forces.
    if (before_->cells[cell].log && !after_->cells[cell].is_last_logged) own.misses = {};
    own.entries = hold_as_entries(after_->cells[cell]);
    for (std::size_t j = 0; j < cell_points; ++j) {
      const CellSite<T, G>& site = shape.sites[j];
      const double length = to_double(T(CellRule<T>::rule().weights[j] * site.speed));
      const double bending = site.rest->size_of_forces(record.forces[j]);
      const Screw<T, G>& force = march.slices[j].force;
      borne = borne.with({borne.turning + length * bending,
                          size_of(force.linear) + magnitude(force.turn) / shape.member_length});
      const Screw<T, G> curvature =
          from_axes(site.axes, {{}, march.total(j, unknowns.strains[j]).turn});
      own.phase += length * magnitude(TurnIn<T, G>(site.drawn.curvature + curvature.turn));
    }
    for (std::size_t site = start_site; site < cell_sites && beams_[piece].loads; ++site) {
      const T share = share_of_site<T>(site);
      Slice<T, G> slice = march.end_slice(site, unknowns.strains_at(share));
      Screw<T, G> miss = march.load_on(site, slice).value;
      const auto basis = CellRule<T>::rule().basis(share);
      Screw<T, G> swelling = march.total(site, {});
      for (std::size_t j = 0; j < cell_points; ++j) {
        miss = miss - basis[j] * march.loads[j].value;
        swelling = swelling - basis[j] * march.total(j, {});
      }
      own.misses.motion =
          std::max(own.misses.motion,
                   magnitude(swelling.turn) + size_of(swelling.linear) / shape.member_length);
      own.load_miss = std::max(own.load_miss,
                               size_of(miss.linear) + magnitude(miss.turn) / shape.member_length);
    }
  }

  /// Where a cell is to be cut, with its two ends. Towards a hinge, its parts shrink fast.
  [[nodiscard]] List<T> cuts_of(std::size_t cell, const CellUnknowns<T, G>& unknowns) const {
    const CellShape<T, G>& shape = shape_of(cell);
    if (findings_[cell].length_excess <= cell_tuning::near_splitting) return {T(0), T(1)};
    const auto size_at = [&](std::size_t j) {
      return shape.sites[j].rest->size_of(without_shear(unknowns.strains[j]));
    };
    const bool is_at_start = size_at(0) > size_at(cell_points - 1);
    const double outer = size_at(is_at_start ? 0 : cell_points - 1);
    const double next = size_at(is_at_start ? 1 : cell_points - 2);
    const double shortest = shortest_part(cell);
    List<T> cuts{T(0), T(0.5), T(1)};
    for (double share = 0.25, steep = cell_tuning::steep_strain;
         outer > steep * next && share > shortest / 2 && share > cell_tuning::least_cut;
         share /= 2, steep *= 2)
      cuts.push_back(static_cast<T>(is_at_start ? share : 1 - share));
    std::sort(cuts.begin(), cuts.end());
    return cuts;
  }

  void add_parts(std::size_t index, std::size_t piece, CellMesh<T, G>& mesh,
                 Field<T, G>& field) const {
    const Cell<T, G>& cell = before_->cells[index];
    const CellShape<T, G>& shape = *cell.shape;
    const CellUnknowns<T, G> unknowns = unknowns_of(index, piece);
    const List<T> cuts = cuts_of(index, unknowns);
    const int fineness = shape.fineness + (findings_[index].line_excess > 1 ? 1 : 0);
    if (cuts.size() == 2 && fineness == shape.fineness) {
      mesh.cells.push_back(cell);
      field.append(std::span(&field_[before_->node_of(index, piece)], 1 + cell_points));
      return;
    }
    const CellMarch<T, G> march(beams_[piece], shape, unknowns.part_of(cell, {T(0), T(1)}), now_);
    CellDrafter<T, G> drafter(beams_[piece]);
    drafter.learn(shape);
    for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
      const std::array<T, 2> shares{cuts[k], cuts[k + 1]};
      const Step<T> step{within(shape.step, shares[0]),
                         shares[1] == 1 ? shape.step.to : within(shape.step, shares[1])};
      const Cell<T, G>& part = mesh.cells.push_back(
          part_of_cell(cell, shares, drafter.draw(step, fineness), mesh.accuracy));
      CellUnknowns<T, G> own = unknowns.part_of(cell, shares);
      if (k > 0) own.start = march.node_at(shares[0]);
      mesh.cells.back().lean =
          k > 0 ? part.shape->sites[start_site].lean(own.strains[0]) : cell.lean;
      own.append_to(*part.shape, field);
    }
  }

  std::span<const Beam<T, G>> beams_;
  std::shared_ptr<const CellMesh<T, G>> before_;
  std::shared_ptr<CellMesh<T, G>> after_;
  Field<T, G> field_;
  LoadLevel<T> now_;
  List<Finding> findings_;
};

}  // namespace curvebeam::detail
