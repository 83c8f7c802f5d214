#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/beam/residual.hpp>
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
class CellGroup final : public ElementGroup<T, G::dofs>, public HistoryKeeper<T, G::dofs> {
  static constexpr std::size_t dofs = G::dofs;
  using State = GroupState<T, dofs>;

 public:
  CellGroup(std::span<const Beam<T, G>> beams, std::size_t first_piece,
            std::shared_ptr<const CellMesh<T, G>> mesh, const GroupSetting& setting)
      : beams_(beams), linear_{std::move(mesh), {}, first_piece, setting} {}

  [[nodiscard]] List<Link> links() const override {
    List<Link> all;
    for (std::size_t piece = 0; piece < beams_.size(); ++piece)
      all.push_back(link_of(linear_.end_of(piece, 0), linear_.end_of(piece, 1)));
    return all;
  }

  Status linearise(std::span<const T> own, const EndValues<T, dofs>& /*moves*/, const T& load,
                   EndValues<T, dofs>& forces) override {
    read_field(own, field_);
    linear_.cells.resize(cells().cells.size());
    for (std::size_t piece = 0; piece < beams_.size(); ++piece) {
      T length(0);
      for (std::size_t c = cells().first_cell[piece]; c < cells().first_cell[piece + 1]; ++c) {
        LinearCell<T, G>& cell = linear_.cells[c];
        cell.linearise(beams_[piece], cells().cells[c], &field_[cells().node_of(c, piece)],
                       {load, linear_.setting.stage}, accuracy_);
        length += cell.stretched_length;
        if (!is_finite(cell.transfer[0][cell.by_closing])) return Status::diverged;
      }
      if (!(length > 0)) return fail(Status::out_of_range, piece, " is crushed to no length");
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
    List<double> runs(beams_.size());
    cells().for_each_cell([&](std::size_t cell, std::size_t piece) {
      runs[piece] += cell_tuning::run_share * cells().cells[cell].shape->length;
    });
    cells().for_each_cell([&](std::size_t cell, std::size_t piece) {
      const auto& k = cells().cells[cell].shape->sites[0].rest->stiffness;
      double stiffest = to_double(k[0][0]);
      for (std::size_t i = 1; i < k.size(); ++i)
        stiffest = std::max(stiffest, 12 * to_double(k[i][i]) / (runs[piece] * runs[piece]));
      range = range.with(
          {buckling_force(beams_[piece]), stiffest / runs[piece] * linear_.setting.size});
    });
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

  [[nodiscard]] std::shared_ptr<const void> mesh() const override { return linear_.mesh; }
  void use(const std::shared_ptr<const void>& mesh) override {
    linear_.mesh = std::static_pointer_cast<const CellMesh<T, G>>(mesh);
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

  [[nodiscard]] double elastic_share(const State& state, std::span<const T> change,
                                     double least) override {
    const CellMesh<T, G>& mesh = mesh_of(state);
    read_field(change, field_);
    double share = 1;
    mesh.for_each_cell([&](std::size_t index, std::size_t piece) {
      const Cell<T, G>& cell = mesh.cells[index];
      const auto way = CellUnknowns<T, G>::of(*cell.shape, &field_[mesh.node_of(index, piece)]);
      for (std::size_t j = 0; j < cell_points; ++j) {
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
    if (!review(state).wants_refining(motion)) return Status::ok;
    Field<T, G> field;
    const auto finer = std::exchange(review_, std::nullopt)->refined(field);
    for (std::size_t piece = 0; piece < beams_.size(); ++piece) {
      if (finer->first_cell[piece + 1] - finer->first_cell[piece] > limits::spans) {
        return fail(Status::exhausted, piece,
                    message({" would need more than the limit of ", limits::spans,
                             " cells; ask for less accuracy"}));
      }
    }
    linear_.mesh = finer;
    carried = entries_of(field);
    return Status::ok;
  }

  void keep(const State& state, std::vector<T>& carried) override {
    if (!review_ || !review_->is_of(state.mesh, state.own)) review(state);
    Field<T, G> field;
    linear_.mesh = std::exchange(review_, std::nullopt)->accepted(field);
    carried = entries_of(field);
  }

 private:
  [[nodiscard]] const CellMesh<T, G>& cells() const { return *linear_.mesh; }

  static const CellMesh<T, G>& mesh_of(const State& state) {
    return *static_cast<const CellMesh<T, G>*>(state.mesh.get());
  }

  [[nodiscard]] std::size_t end_node(std::size_t piece, std::size_t side) const {
    return cells().node_of(cells().first_cell[piece + side], piece);
  }

  CellReview<T, G>& review(const State& state) {
    return review_.emplace(beams_, linear_, state.own,
                           LoadLevel<T>{state.load, linear_.setting.stage}, accuracy_);
  }

  Status fail(Status status, std::size_t piece, const std::string& why) {
    failure_ = member_name(beams_[piece].member) + why;
    return status;
  }

  std::span<const Beam<T, G>> beams_;
  LinearCells<T, G> linear_;
  double accuracy_ = default_accuracy;
  Field<T, G> field_;
  List<Screw<T, G>> missed_;                ///< by each cell, in the last `path_error`
  std::optional<CellReview<T, G>> review_;  ///< the last, which `keep` need not make again
  std::string failure_;
};

}  // namespace curvebeam::detail
