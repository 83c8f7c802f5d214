#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/element/beam/condensation.hpp>
#include <curvebeam/element/collocated/linear_cell.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/linalg/inverse.hpp>
#include <limits>
#include <memory>
#include <span>

namespace curvebeam::detail {

/// The cells between two ends: those of a piece, or of one of its bays.
struct CellRow {
  std::size_t piece;
  std::size_t first_cell;
  std::size_t end_cell;
  Link ends;

  friend bool operator==(const CellRow&, const CellRow&) = default;
};

/// The last linearisation of some collocated pieces.
template <Scalar T, Geometry G>
struct LinearCells {
  std::shared_ptr<const CellMesh<T, G>> mesh;
  List<LinearCell<T, G>> cells;
  std::size_t first_piece;  ///< among the model's
  GroupSetting setting;
  std::span<const Screw<T, G>>
      dislocations{};  ///< at the end of each cell, if solves are to add any

  List<CellRow> rows{};  ///< of that mesh
  double firming = 0;

  [[nodiscard]] std::size_t end_of(std::size_t piece, std::size_t side) const {
    return 2 * (first_piece + piece) + side;
  }

  /// What a cell puts on each of its two nodes.
  [[nodiscard]] Drags drags(std::size_t cell, double drag) const {
    return drags_of(mesh->cells[cell].shape->length, drag * setting.damping);
  }
};

/// *Runs* of cells, as `Condensation` sees spans. The cell of a hinge is too short to have a
/// stiffness matrix of any accuracy, so the transfers of a run are multiplied first.
template <Scalar W, Geometry G>
struct CellRuns {
  static constexpr std::size_t dofs = G::dofs;

  struct Run {
    std::size_t first_cell;
    std::size_t end_cell;
    double length;
    std::array<Drags, 2> drags;  ///< on its two nodes
    Square<W, 2 * dofs> transfer{};
    Square<W, dofs> inverse{};        ///< of its flexibility
    std::array<W, 2 * dofs> drift{};  ///< of its last node in the present solve, if its first stays
  };

  List<Run> runs;

  [[nodiscard]] std::size_t span_count() const { return runs.size(); }
  [[nodiscard]] bool is_driven(const Drive<W>& /*drive*/) const { return true; }

  /// The drive is in its `drift` already.
  [[nodiscard]] ForceChange<W, G> respond(std::size_t index, const Screw<W, G>& start,
                                          const Screw<W, G>& end, const W& /*closing*/,
                                          const W& /*load_change*/) const {
    return answer(runs[index], start, end, runs[index].drift);
  }

  static ForceChange<W, G> answer(const Run& run, const Screw<W, G>& start, const Screw<W, G>& end,
                                  std::array<W, 2 * dofs> reached) {
    for (std::size_t i = 0; i < 2 * dofs; ++i) {
      for (std::size_t k = 0; k < dofs; ++k) reached[i] += run.transfer[i][k] * start[k];
    }
    ForceChange<W, G> change;
    for (std::size_t i = 0; i < dofs; ++i) {
      for (std::size_t k = 0; k < dofs; ++k)
        change.start[i] += run.inverse[i][k] * (end[k] - reached[k]);
    }
    for (std::size_t i = 0; i < dofs; ++i) {
      change.end[i] = reached[dofs + i];
      for (std::size_t k = 0; k < dofs; ++k)
        change.end[i] += run.transfer[dofs + i][dofs + k] * change.start[k];
    }
    return change;
  }
};

template <Scalar W, Geometry G>
Block<W, G::dofs> span_stiffness(const CellRuns<W, G>& runs, std::size_t index,
                                 bool /*symmetrise*/) {
  const auto& run = runs.runs[index];
  Block<W, G::dofs> k;
  for (std::size_t column = 0; column < 2 * G::dofs; ++column) {
    std::array<Screw<W, G>, 2> moves;
    moves[column / G::dofs][column % G::dofs] = W(1);
    const ForceChange<W, G> change = runs.answer(run, moves[0], moves[1], {});
    for (std::size_t i = 0; i < G::dofs; ++i) {
      k[i][column] = change.start[i];
      k[G::dofs + i][column] = -change.end[i];
    }
    k[column][column] +=
        static_cast<W>(run.drags[column / G::dofs].template on<G>(column % G::dofs));
  }
  return k;
}

template <Scalar W, Geometry G>
SpanScale scale_of(const CellRuns<W, G>& runs, std::size_t index, const Block<W, G::dofs>& k) {
  double turning = std::numeric_limits<double>::max();
  for (std::size_t i = G::axes; i < G::dofs; ++i) turning = std::min(turning, magnitude(k[i][i]));
  return {runs.runs[index].length * runs.runs[index].length, turning};
}

/// Linear cells, condensed to the ends of their rows in the precision W.
template <Scalar T, Scalar W, Geometry G>
class CellTangent final : public GroupTangent<T, W, G::dofs> {
  static constexpr std::size_t dofs = G::dofs;
  using Linear = LinearCell<T, G>;
  using Cause = typename Linear::Cause;
  using Row = typename Linear::Row;
  using Run = typename CellRuns<W, G>::Run;

 public:
  explicit CellTangent(const LinearCells<T, G>& linear) : linear_(&linear) {}

  PivotReport factor(double drag) override {
    drag_ = drag;
    runs_.runs.clear();
    first_run_.assign(1, 0);
    for (const CellRow& row : linear_->rows) {
      add_runs(row);
      first_run_.push_back(static_cast<std::uint32_t>(runs_.runs.size()));
    }
    const PivotReport inertia = condensation_.factor(first_run_, runs_);
    blocks_ = condensation_.stiffness();
    // In space, as for a span, the skew parts cancel at a joint in balance.
    for (std::size_t i = 0; i < blocks_.size() && linear_->setting.symmetric; ++i)
      make_symmetric(blocks_[i]);
    return inertia;
  }

  [[nodiscard]] std::span<const Block<W, dofs>> blocks() const override { return blocks_; }

  void reduce(std::span<const T> loads, const Drive<W>& drive,
              EndValues<W, dofs>& end_loads) override {
    read_field(loads, loads_);
    nodes_.resize(runs_.runs.size() + linear_->rows.size());
    for_each_run([&](Run& run, std::size_t node, std::size_t piece) {
      nodes_[node] = {convert<W>(loads_[mesh().node_of(run.first_cell, piece)].displacement), {}};
      // The load on any other node is that of the next run.
      nodes_[node + 1] = {};
      if (run.end_cell == mesh().first_cell[piece + 1])
        nodes_[node + 1].displacement =
            convert<W>(loads_[mesh().node_of(run.end_cell, piece)].displacement);
      const Cause end =
          carry(run, piece, cause_of({}, drive), [](std::size_t, const Cause&, const Row&) {});
      for (std::size_t i = 0; i < 2 * dofs; ++i) run.drift[i] = convert<W>(end[i]);
    });
    condensation_.reduce(first_run_, runs_, nodes_, drive);
    for_each_end(
        [&](std::size_t end, Node<W, G>& node) { add_to(end_loads[end], node.displacement); });
  }

  void recover(const EndValues<W, dofs>& moves, const Drive<W>& drive,
               std::span<T> change) override {
    for_each_end(
        [&](std::size_t end, Node<W, G>& node) { node.displacement = screw_of<G>(moves[end]); });
    condensation_.recover(first_run_, runs_, nodes_, drive);
    changes_.clear();
    for_each_run([&](const Run& run, std::size_t node, std::size_t piece) {
      carry(run, piece, cause_of(narrowed(nodes_[node]), drive),
            [&](std::size_t cell, const Cause& cause, const Row& lanes) {
              CellUnknowns<T, G> own{node_at<T, G>(cause.data()), {}};
              for (std::size_t j = 0; j < cell_points; ++j)
                own.strains[j] = linear_->cells[cell].strain_change(j, lanes);
              own.append_to(*mesh().cells[cell].shape, changes_);
            });
      if (run.end_cell == mesh().first_cell[piece + 1])
        changes_.push_back(narrowed(nodes_[node + 1]));
    });
    write_field(changes_, change);
  }

 private:
  [[nodiscard]] const CellMesh<T, G>& mesh() const { return *linear_->mesh; }

  static Node<T, G> narrowed(const Node<W, G>& node) {
    return {convert<T>(node.displacement), convert<T>(node.force)};
  }

  static Cause cause_of(const Node<T, G>& node, const Drive<W>& drive) {
    Cause cause;
    for (std::size_t i = 0; i < dofs; ++i) {
      cause[i] = node.displacement[i];
      cause[dofs + i] = node.force[i];
    }
    cause[Linear::by_closing] = convert<T>(drive.closing);
    cause[Linear::by_load] = convert<T>(drive.load_change);
    return cause;
  }

  /// Calls `visit(run, its first node, its piece)`.
  template <class Visit>
  void for_each_run(const Visit& visit) {
    for (std::size_t row = 0; row < linear_->rows.size(); ++row) {
      for (std::size_t i = first_run_[row]; i < first_run_[row + 1]; ++i)
        visit(runs_.runs[i], i + row, linear_->rows[row].piece);
    }
  }

  template <class Visit>
  void for_each_end(const Visit& visit) {
    for (std::size_t row = 0; row < linear_->rows.size(); ++row) {
      for (const std::size_t side : {0U, 1U})
        visit(linear_->rows[row].ends[side], nodes_[first_run_[row + side] + row]);
    }
  }

  /// On entry i of the node at a cell's start, within a run.
  [[nodiscard]] T inner_drag(std::size_t cell, std::size_t i) const {
    return static_cast<T>(drags(cell - 1).template on<G>(i) + drags(cell).template on<G>(i));
  }

  [[nodiscard]] Drags drags(std::size_t cell) const {
    Drags own = linear_->drags(cell, drag_);
    if (linear_->firming > 0)
      own.rotation += linear_->firming * linear_->cells[cell].tautness() / 2;
    return own;
  }

  [[nodiscard]] bool has_drag() const { return drag_ > 0 || linear_->firming > 0; }

  /// Takes a change over a run, with the loads on its inner nodes. Shows it to each cell.
  template <class Visit>
  Cause carry(const Run& run, std::size_t piece, Cause cause, const Visit& visit) const {
    for (std::size_t cell = run.first_cell; cell < run.end_cell; ++cell) {
      for (std::size_t i = 0; i < dofs && cell > run.first_cell; ++i) {
        cause[dofs + i] += loads_[mesh().node_of(cell, piece)].displacement[i];
        if (has_drag()) cause[dofs + i] -= inner_drag(cell, i) * cause[i];
      }
      inlined<T>([&] {
        const Row start(cause);
        visit(cell, cause, start);
        unrolled<2 * dofs>(
            [&](auto i) { cause[i] = linear_->cells[cell].transfer[i].times(start); });
      });
      for (std::size_t i = 0; i < dofs && !linear_->dislocations.empty(); ++i)
        cause[i] += linear_->dislocations[cell][i];
    }
    return cause;
  }

  void add_runs(const CellRow& row) {
    const std::size_t end = row.end_cell;
    const auto length_of = [&](std::size_t cell) { return mesh().cells[cell].shape->length; };
    double left = 0;
    for (std::size_t cell = row.first_cell; cell < end; ++cell) left += length_of(cell);
    const bool is_bay = std::max(row.ends[0], row.ends[1]) >= linear_->setting.ends;
    const double wanted = is_bay ? 2 * left : cell_tuning::run_share * left;
    for (std::size_t cell = row.first_cell; cell < end;) {
      const std::size_t first = cell;
      double length = 0;
      for (double phase = 0; cell < end && (length < wanted || left < wanted / 2); ++cell) {
        phase += linear_->cells[cell].phase(drag_ * linear_->setting.damping);
        if (cell > first && phase > cell_tuning::run_phase) break;
        length += length_of(cell);
        left -= length_of(cell);
      }
      multiply(runs_.runs.push_back({first, cell, length, {drags(first), drags(cell - 1)}}));
    }
  }

  void multiply(Run& run) const {
    std::array<Row, 2 * dofs> so_far = linear_->cells[run.first_cell].transfer;
    for (std::size_t cell = run.first_cell + 1; cell < run.end_cell; ++cell) {
      for (std::size_t i = 0; i < dofs && has_drag(); ++i)
        so_far[dofs + i].add(T(-inner_drag(cell, i)), so_far[i]);
      std::array<Row, 2 * dofs> next;
      for (std::size_t i = 0; i < 2 * dofs; ++i) {
        const Row& own = linear_->cells[cell].transfer[i];
        unrolled<2 * dofs>([&](auto k) { next[i].add(own[k], so_far[k]); });
      }
      so_far = next;
    }
    // With translations over the length, the pivots do not depend on the units.
    const auto lever = [&](std::size_t i) {
      return static_cast<W>(i < G::axes ? 1 / run.length : 1);
    };
    for (std::size_t i = 0; i < 2 * dofs; ++i) {
      unrolled<2 * dofs>([&](auto k) { run.transfer[i][k] = convert<W>(so_far[i][k]); });
      for (std::size_t k = 0; k < dofs && i < dofs; ++k)
        run.inverse[i][k] = run.transfer[i][dofs + k] * lever(i);
    }
    run.inverse = inverse_of(run.inverse);
    for (std::size_t i = 0; i < dofs * dofs; ++i)
      run.inverse[i / dofs][i % dofs] *= lever(i % dofs);
  }

  const LinearCells<T, G>* linear_;
  double drag_ = 0;
  CellRuns<W, G> runs_;
  List<std::uint32_t> first_run_;  ///< of each row, and one past the last
  Condensation<W, G> condensation_;
  List<Block<W, dofs>> blocks_;
  // From `reduce` to `recover`:
  Field<T, G> loads_;
  Field<W, G> nodes_;  ///< between the runs
  Field<T, G> changes_;
};

}  // namespace curvebeam::detail
