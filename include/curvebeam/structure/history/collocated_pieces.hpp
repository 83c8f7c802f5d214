#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/interruption.hpp>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/collocated/cell_group.hpp>
#include <curvebeam/evolution/static_evolution.hpp>
#include <curvebeam/structure/history/assembly_memory.hpp>
#include <curvebeam/structure/history/carry_cells.hpp>
#include <curvebeam/structure/history/cell_view.hpp>
#include <curvebeam/structure/history/history_doubts.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

namespace curvebeam::detail {

template <Scalar T, Geometry G>
class CollocatedPieces final : public Collocated<T, G> {
  using Solved = const Solution<T, G>&;
  using Past = std::shared_ptr<const SectionPast<T, G>>;

 public:
  /// They follow the free beams.
  explicit CollocatedPieces(const Model<T, G>& model)
      : model_(&model),
        skeleton_(&model.skeleton),
        beams_(skeleton_->pieces.data() + skeleton_->free_beams,
               skeleton_->beams - skeleton_->free_beams) {
    CellMesh<T, G> mesh;
    for (const Beam<T, G>& beam : beams_) CellDrafter<T, G>(beam).add_first_cells(mesh);
    unloaded_ = std::make_shared<const CellMesh<T, G>>(std::move(mesh));
  }

  [[nodiscard]] std::unique_ptr<ElementGroup<T, G::dofs>> group(
      const GroupSetting& setting) const override {
    return make_as<ElementGroup<T, G::dofs>, CellGroup<T, G>>(beams_, skeleton_->free_beams,
                                                              unloaded_, setting);
  }

  [[nodiscard]] std::unique_ptr<Evolution<T>> evolution(Corrector<T>& corrector,
                                                        double accuracy) const override {
    return make_as<Evolution<T>, StaticEvolution<T>>(
        corrector,
        make_as<Memory<T>, AssemblyMemory<T, G>>(
            static_cast<ModelAssembly<T, G>&>(corrector.problem()), model_->may_yield(),
            model_->has_friction),
        std::max(accuracy, finest_accuracy<T>()));
  }

  [[nodiscard]] std::shared_ptr<const void> carried(Solved earlier,
                                                    Field<T, G>& nodes) const override {
    auto mesh = std::make_shared<CellMesh<T, G>>();
    if (earlier.model->collocated) {
      const CellView<T, G> view(earlier);
      mesh->accuracy = view.mesh().accuracy;
      mesh->shortfalls = view.mesh().shortfalls;
    }
    for (std::size_t i = 0; i < beams_.size(); ++i) {
      if (beams_[i].member < skeleton_->inherited_members) {
        CellCarrier<T, G>(earlier, *skeleton_, skeleton_->free_beams + i).add_to(*mesh, nodes);
      } else {
        CellDrafter<T, G>(beams_[i]).add_first_cells(*mesh);
        nodes.resize(mesh->node_count());
      }
    }
    return mesh;
  }

  [[nodiscard]] Field<T, G> nodes_in(Solved solution, std::size_t piece,
                                     const List<Place<T>>& places) const override {
    const CellView<T, G> view(solution);
    Field<T, G> nodes;
    std::optional<CellMarch<T, G>> march;
    std::size_t marched = 0;
    for (const Place<T>& place : places) {
      // The end node holds a support's displacement exactly.
      if (!precedes(place, view.beam(piece).place_of(1))) {
        nodes.push_back(solution.field[solution.node_of(2 * piece + 1)]);
        continue;
      }
      const auto spot = view.find(piece, place);
      if (!march || marched != spot.cell) march.emplace(view.march(piece, marched = spot.cell));
      nodes.push_back(march->node_at(spot.share));
    }
    return nodes;
  }

  [[nodiscard]] bool shears(Solved solution, std::size_t piece) const override {
    const CellView<T, G> view(solution);
    return view.cell(view.first_cell(piece)).shape->sites[0].rest->to_shear() > 0;
  }

  void add_cells(Solved solution, std::size_t piece, List<Step<T>>& cells) const override {
    const CellView<T, G> view(solution);
    for (std::size_t c = view.first_cell(piece); c < view.first_cell(piece + 1); ++c)
      cells.push_back(view.cell(c).shape->step);
  }

  [[nodiscard]] Screw<T, G> strains_at(Solved solution, std::size_t piece,
                                       const Place<T>& place) const override {
    const CellView<T, G> view(solution);
    const auto spot = view.find(piece, place);
    return view.unknowns(piece, spot.cell).strains_at(spot.share);
  }

  [[nodiscard]] List<Past> pasts(Solved solution, std::size_t member,
                                 const List<Place<T>>& places) const override {
    const CellView<T, G> view(solution);
    CellDrafter<T, G> drafter(solution.member(member));
    List<Past> found;
    List<const CellRecord<T, G>*> records;
    CellRecord<T, G> now;
    std::optional<std::size_t> known;
    for (const Place<T>& place : places) {
      allow_interruption();
      const auto [piece, index, share] = view.find_on_member(member, place);
      const CellShape<T, G>& shape = *view.cell(index).shape;
      if (std::exchange(known, index) != index) {
        now = view.march(piece, index).record(view.unknowns(piece, index));
        records = logged_records(view.cell(index));
        records.push_back(&now);
        drafter.learn(shape);
      }
      found.push_back(std::make_shared<const SectionPast<T, G>>(
          past_within(view.cell(index), records, share, *drafter.section_at(place, shape.fineness),
                      view.mesh().accuracy)));
    }
    return found;
  }

  [[nodiscard]] Energies<T> energies(Solved solution, std::size_t member) const override {
    const CellView<T, G> view(solution);
    const auto [first, last] = skeleton_->member_pieces[member];
    Energies<T> sum{T(0), T(0)};
    for (std::size_t piece = first; piece <= last; ++piece) {
      for (std::size_t c = view.first_cell(piece); c < view.first_cell(piece + 1); ++c) {
        const CellUnknowns<T, G> unknowns = view.unknowns(piece, c);
        for (std::size_t j = 0; j < cell_points; ++j) {
          const CellSite<T, G>& site = view.cell(c).shape->sites[j];
          const SectionHistory<T, G>& section = *view.cell(c).sections[j];
          T stored = section.stored_energy(without_shear(unknowns.strains[j]));
          for (std::size_t i = 1; i < G::axes; ++i) {
            const T& shear = unknowns.strains[j][i];
            if (shear != 0 && site.rest->shear_compliance[i] > 0)
              stored += shear * shear / (2 * site.rest->shear_compliance[i]);
          }
          const T length = CellRule<T>::rule().weights[j] * site.speed;
          sum = {T(sum.stored + length * stored),
                 T(sum.dissipated + length * section.dissipated_energy)};
        }
      }
    }
    return sum;
  }

  [[nodiscard]] List<std::string> doubts(Solved solution) const override {
    return history_doubts(solution, beams_);
  }

  [[nodiscard]] std::optional<Neck> neck(Solved solution) const override {
    return find_neck(CellView<T, G>(solution).mesh(), beams_);
  }

 private:
  const Model<T, G>* model_;
  const Skeleton<T, G>* skeleton_;
  std::span<const Beam<T, G>> beams_;
  std::shared_ptr<const CellMesh<T, G>> unloaded_;
};

template <Scalar T, Geometry G>
class FeatureOf<FeatureKind::history, T, G> final : public Feature<T, G> {
  void add_elements(ModelDraft<T, G>& draft) const override {
    Model<T, G>& model = draft.model;
    model.collocated = std::make_shared<const CollocatedPieces<T, G>>(model);
  }
};

}  // namespace curvebeam::detail
