#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/beam/residual.hpp>
#include <curvebeam/element/collocated/bay_fitter.hpp>
#include <curvebeam/element/collocated/bays.hpp>
#include <curvebeam/element/collocated/cell_review.hpp>
#include <curvebeam/element/collocated/path_error.hpp>
#include <curvebeam/element/history_keeper.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Collocated pieces, as the assembly sees them.
template <Scalar T, Geometry G>
class CellGroup final : public ElementGroup<T, G::dofs>,
                        public HistoryKeeper<T, G::dofs>,
                        public BaySource<T> {
  static constexpr std::size_t dofs = G::dofs;
  using State = GroupState<T, dofs>;

 public:
  CellGroup(std::span<const Beam<T, G>> beams, std::size_t first_piece,
            std::shared_ptr<const CellMesh<T, G>> mesh, const GroupSetting& setting)
      : beams_(beams), linear_{nullptr, {}, first_piece, setting} {
    set_mesh(std::move(mesh));
  }

  [[nodiscard]] List<Link> links() const override {
    List<Link> all;
    for (const CellRow& row : linear_.rows) all.push_back(row.ends);
    return all;
  }

  [[nodiscard]] std::uint64_t wiring() const override { return wiring_; }

  Status linearise(std::span<const T> own, const EndValues<T, dofs>& /*moves*/, const T& load,
                   EndValues<T, dofs>& forces) override {
    read_field(own, field_);
    linear_.cells.resize(cells().cells.size());
    T length(0);
    for (const auto& [piece, first_cell, end_cell, ends] : linear_.rows) {
      const std::size_t last = cells().first_cell[piece + 1];
      for (std::size_t c = first_cell; c < end_cell; ++c) {
        LinearCell<T, G>& cell = linear_.cells[c];
        const Node<T, G>* const nodes = &field_[cells().node_of(c, piece)];
        const Node<T, G>& next = nodes[1 + cell_points];
        cell.linearise(beams_[piece], cells().cells[c], nodes,
                       c + 1 < last ? cells().cells[c + 1].shape->start_of(next) : next,
                       c + 1 == end_cell && end_cell < last, {load, linear_.setting.stage},
                       accuracy_);
        length += cell.stretched_length;
        if (is_finite(cell.transfer[0][cell.by_closing])) continue;
        if (beams_[piece].bar->is_inelastic || is_finite(cell.law_miss)) return Status::diverged;
        return fail(Status::out_of_range, piece, " bears more than its section law can carry");
      }
      if (end_cell < last) {
        add_to(forces[ends[1]], linear_.cells[end_cell - 1].jump);
        continue;
      }
      if (!(std::exchange(length, T(0)) > 0))
        return fail(Status::out_of_range, piece, " is crushed to no length");
      for (const std::size_t side : {0U, 1U})
        add_to(forces[linear_.end_of(piece, side)],
               T(side == 0 ? -1 : 1) * field_[end_node(piece, side)].force);
    }
    return Status::ok;
  }

  [[nodiscard]] std::unique_ptr<GroupTangent<T, T, dofs>> tangent() const override {
    return make_as<GroupTangent<T, T, dofs>, CellTangent<T, T, G>>(linear_);
  }
  [[nodiscard]] std::unique_ptr<GroupTangent<T, Wide<T>, dofs>> wide_tangent() const override {
    return make_as<GroupTangent<T, Wide<T>, dofs>, CellTangent<T, Wide<T>, G>>(linear_);
  }

  [[nodiscard]] StiffnessRange stiffness_range() const override {
    StiffnessRange range;
    for (const CellRow& row : linear_.rows) {
      const auto own =
          std::span(cells().cells).subspan(row.first_cell, row.end_cell - row.first_cell);
      double run = 0;
      for (const Cell<T, G>& cell : own) run += cell.shape->length;
      if (!beams_[row.piece].has_bays) run *= cell_tuning::run_share;
      if (row.ends[0] < linear_.setting.ends)
        range = range.with({buckling_force(beams_[row.piece])});
      for (const Cell<T, G>& cell : own) {
        const auto& k = cell.shape->sites[0].rest->stiffness;
        double stiffest = to_double(k[0][0]);
        for (std::size_t i = 1; i < k.size(); ++i)
          stiffest = std::max(stiffest, 12 * to_double(k[i][i]) / (run * run));
        range = range.with({.stiffest = stiffest / run * linear_.setting.size});
      }
    }
    return range;
  }

  /// Sections that halve their layers have a noise far above the rounding.
  [[nodiscard]] bool is_at_rounding(const Sizes& size) const override {
    const double noise = cell_tuning::noise * accuracy_;
    const double length = linear_.setting.size;
    const List<PieceScale> scales = levelled(cells().scales);
    bool is_quiet = true;
    cells().for_each_cell([&](std::size_t index, std::size_t piece) {
      const LinearCell<T, G>& cell = linear_.cells[index];
      const auto& [move, force] = cell.mismatch;
      is_quiet = is_quiet &&
                 cell.law_miss <= noise * std::max(scales[piece].turning, size.motion) &&
                 size_of(move.linear) / length + magnitude(move.turn) <= noise * size.motion &&
                 size_of(force.linear) + magnitude(force.turn) / length <= noise * size.force;
    });
    return is_quiet;
  }

  [[nodiscard]] std::string explain(Status status) const override {
    return status == Status::diverged ? "" : failure_;
  }

  void lay_out(std::size_t& size, List<std::uint32_t>& slots) const override {
    for (std::size_t end = 0; end < 2 * beams_.size(); ++end) {
      slots[linear_.end_of(0, end)] =
          static_cast<std::uint32_t>(size + node_size<G> * end_node(end / 2, end % 2));
    }
    size += node_size<G> * cells().node_count();
  }

  void add_inner_ends(std::size_t first, List<std::uint32_t>& slots) const override {
    for (const CellRow& row : linear_.rows) {
      if (row.ends[0] >= linear_.setting.ends)
        slots.push_back(static_cast<std::uint32_t>(
            first + node_size<G> * cells().node_of(row.first_cell, row.piece)));
    }
  }

  [[nodiscard]] BaySource<T>* bay_source() override { return this; }

  [[nodiscard]] std::shared_ptr<const void> bays() override {
    if (!bays_) bays_ = std::make_shared<const List<Bay<T, G>>>(bays_of(beams_, linear_));
    return bays_->empty() ? nullptr : bays_;
  }

  [[nodiscard]] double thrust() const override {
    double most = 0;
    for (const LinearCell<T, G>& cell : linear_.cells) most = std::max(most, cell.thrust());
    return most;
  }

  void firm(double share) override { linear_.firming = share; }

  [[nodiscard]] std::shared_ptr<const void> mesh() const override { return linear_.mesh; }
  void use(const std::shared_ptr<const void>& mesh) override {
    set_mesh(std::static_pointer_cast<const CellMesh<T, G>>(mesh));
  }

  void apply_damping(std::span<T> x) const override {
    List<double> diagonal(x.size());
    cells().for_each_cell([&](std::size_t cell, std::size_t piece) {
      for (std::size_t i = 0; i < 2 * dofs; ++i) {
        diagonal[node_size<G> * cells().node_of(cell + i / dofs, piece) + i % dofs] +=
            linear_.drags(cell, 1).template on<G>(i % dofs);
      }
    });
    for (std::size_t i = 0; i < x.size(); ++i) x[i] *= static_cast<T>(diagonal[i]);
  }

  [[nodiscard]] HistoryKeeper<T, dofs>* keeper() override { return this; }

  void aim_at(double accuracy) override { accuracy_ = accuracy; }
  void expect(Use use, bool is_free) override {
    is_passing_ = use != Use::shown && is_free;
    is_falling_ = use == Use::fallen && is_free;
  }

  [[nodiscard]] double elastic_share(const State& state, std::span<const T> change,
                                     double least) override {
    const CellMesh<T, G>& mesh = mesh_of(state);
    read_field(change, field_);
    double share = 1;
    mesh.for_each_cell([&](std::size_t index, std::size_t piece) {
      const Cell<T, G>& cell = mesh.cells[index];
      const auto way = CellUnknowns<T, G>::of(*cell.shape, &field_[mesh.node_of(index, piece)]);
      for (std::size_t j = 0; j < cell_points && cell.sections[j]; ++j) {
        const auto& from = cell.last.strains[j];
        const auto flows = [&] {
          const auto to = moved_by(from, static_cast<T>(share), without_shear(way.strains[j]));
          return cell.sections[j]->resist({from, to}, accuracy_).flows;
        };
        while (share > least && flows()) share *= cell_tuning::towards_yield;
      }
    });
    return share;
  }

  [[nodiscard]] double path_error(const void* first_mesh, std::span<const T> first_rate,
                                  const State& end, std::span<const T> last_rate) override {
    const auto& before = *static_cast<const CellMesh<T, G>*>(first_mesh);
    const CellMesh<T, G>& mesh = mesh_of(end);
    std::array<Field<T, G>, 2> rates;
    read_field(end.own, field_);
    read_field(first_rate, rates[0]);
    read_field(last_rate, rates[1]);
    if (&before != &mesh) rates[0] = strains_on(mesh, before, rates[0]);
    missed_.resize(mesh.cells.size());
    List<double> misses(beams_.size());
    List<PieceScale> scales(beams_.size());
    mesh.for_each_cell([&](std::size_t index, std::size_t piece) {
      const Cell<T, G>& cell = mesh.cells[index];
      missed_[index] = {};
      if (!cell.sections[0]) return;
      const auto in = [&](const Field<T, G>& field) {
        return CellUnknowns<T, G>::of(*cell.shape, &field[mesh.node_of(index, piece)]);
      };
      const PathMiss<T, G> miss =
          path_miss_of<T, G>(cell, in(field_), {in(rates[0]), in(rates[1])}, accuracy_);
      missed_[index] =
          linear_.cells[index].dislocation(miss.point, with_shear<T, G>(miss.strains, {}));
      misses[piece] += miss.rotation;
      scales[piece].turning += miss.turning;
    });
    for (std::size_t piece = 0; piece < scales.size(); ++piece)
      scales[piece] = scales[piece].with(mesh.scales[piece]);
    scales = levelled(std::move(scales));
    double error = 0;
    for (std::size_t piece = 0; piece < scales.size(); ++piece)
      error = std::max(error, misses[piece] / scales[piece].turning);
    return error;
  }

  void show_path_error(bool shows) override {
    linear_.dislocations = std::span(missed_).first(shows ? missed_.size() : 0);
  }

  Status refine(const State& state, double motion, std::vector<T>& carried) override {
    bool wants_refining = review(state).wants_refining(motion);
    Field<T, G> field;
    std::shared_ptr<const CellMesh<T, G>> finer;
    if (state.history && bays()) {
      BayFitter<T, G> fitter(beams_, linear_, state, *review_,
                             {aim(), motion, is_passing_, is_falling_});
      wants_refining = wants_refining || fitter.wants_splitting();
      finer = fitter.recut(field);
    }
    if (!finer && !wants_refining) return Status::ok;
    if (!finer) finer = review_->refined(field);
    review_.reset();
    for (std::size_t piece = 0; piece < beams_.size(); ++piece) {
      if (finer->first_cell[piece + 1] - finer->first_cell[piece] > limits::spans) {
        return fail(Status::exhausted, piece,
                    message({" would need more than the limit of ", limits::spans,
                             " cells; ask for less accuracy"}));
      }
    }
    set_mesh(finer);
    carried = entries_of(field);
    return Status::ok;
  }

  void keep(const State& state, std::vector<T>& carried) override {
    if (!review_ || !review_->is_of(state.mesh, state.own)) review(state);
    Field<T, G> field;
    set_mesh(std::exchange(review_, std::nullopt)->accepted(field));
    carried = entries_of(field);
  }

 private:
  [[nodiscard]] const CellMesh<T, G>& cells() const { return *linear_.mesh; }

  void set_mesh(std::shared_ptr<const CellMesh<T, G>> mesh) {
    const auto is_alike = [](const Cell<T, G>& a, const Cell<T, G>& b) {
      return a.shape == b.shape && a.lean == b.lean;
    };
    const auto last = std::exchange(linear_.mesh, std::move(mesh));
    if (last && std::ranges::equal(last->cells, cells().cells, is_alike)) return;
    linear_.rows = rows_of(beams_, linear_);
    bays_.reset();
    ++wiring_;
  }

  static const CellMesh<T, G>& mesh_of(const State& state) {
    return *static_cast<const CellMesh<T, G>*>(state.mesh.get());
  }

  [[nodiscard]] std::size_t end_node(std::size_t piece, std::size_t side) const {
    return cells().node_of(cells().first_cell[piece + side], piece);
  }

  CellReview<T, G>& review(const State& state) {
    return review_.emplace(beams_, linear_, state.own,
                           LoadLevel<T>{state.load, linear_.setting.stage}, aim());
  }

  [[nodiscard]] double aim() const {
    return is_passing_ ? std::max(accuracy_, cell_tuning::passing_accuracy) : accuracy_;
  }

  Status fail(Status status, std::size_t piece, const std::string& why) {
    failure_ = member_name(beams_[piece].member) + why;
    return status;
  }

  std::span<const Beam<T, G>> beams_;
  LinearCells<T, G> linear_;
  double accuracy_ = default_accuracy;
  bool is_passing_ = false;
  bool is_falling_ = false;
  Field<T, G> field_;
  List<Screw<T, G>> missed_;                ///< by each cell, in the last `path_error`
  std::optional<CellReview<T, G>> review_;  ///< the last, which `keep` need not make again
  std::string failure_;
  std::shared_ptr<const List<Bay<T, G>>> bays_;  ///< of the mesh, once they are asked for
  std::uint64_t wiring_ = 0;
};

}  // namespace curvebeam::detail
