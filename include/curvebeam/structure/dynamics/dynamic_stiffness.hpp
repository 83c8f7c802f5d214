#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <curvebeam/core/interruption.hpp>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/core/parallel.hpp>
#include <curvebeam/linalg/eigen/pencil.hpp>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <curvebeam/structure/dynamics/dynamic_mesh.hpp>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// K − ω²M of a whole structure in a state. No span rings by itself, so its negative pivots count
/// the frequencies below ω (Wittrick and Williams).
template <Scalar T, Geometry G>
class DynamicStiffness final : public Pencil {
  static constexpr std::size_t dofs = G::dofs;
  using W = Wide<T>;
  using Way = Screw<T, G>;
  using Piece = DynamicPiece<T, G>;
  using Equations = JointEquations<T, W, Freedoms<T, G>>;

 public:
  using Values = std::vector<T>;

  /// `force` is the model's scale.
  DynamicStiffness(const Solution<T, G>& solution, typename DynamicMesher<T, G>::Result mesh,
                   bool symmetric, double force)
      : layout(std::make_shared<const MotionLayout<T, G>>(std::move(mesh.layout))),
        pieces_(std::move(mesh.pieces)),
        symmetric_(symmetric),
        no_forces_(solution.model->freedoms.ends.size(), entries_of(Way{})) {
    const Model<T, G>& model = *solution.model;
    List<Link> links;
    for (std::size_t p = 0; p < pieces_.size(); ++p) links.push_back(link_of(2 * p, 2 * p + 1));
    for (const auto& [end, inertia] : model.skeleton.end_masses) {
      links.push_back(link_of(end, end));
      end_lumps_.push_back({end, {inertia, turned_axes(solution.move_of(end))}});
    }
    blocks_.resize(links.size());
    add_static_blocks(solution, force, links);
    for (const auto& [end, lump] : end_lumps_) add_lump(lump, dofs * end);
    std::size_t entry = layout->entry(0);
    for (const Piece& piece : pieces_)
      piece.for_each_lump(
          [&](const Lump<T, G>& lump) { add_lump(lump, std::exchange(entry, entry + dofs)); });
    List<typename Equations::Group> groups;
    groups.push_back({make_as<GroupTangent<T, W, dofs>, Members>(*this), std::move(links)});
    equations_.emplace(
        model.freedoms, std::move(groups),
        symmetric ? symmetric_solvers<Real<T>>().wide : model.unsymmetric_solvers.wide);
  }

  DynamicStiffness(const DynamicStiffness&) = delete;
  DynamicStiffness& operator=(const DynamicStiffness&) = delete;

  std::shared_ptr<const MotionLayout<T, G>> layout;

  [[nodiscard]] std::size_t size() const override { return size_; }

  std::optional<int> factor(double shift) override {
    allow_interruption();
    square_ = static_cast<T>(shift);
    const std::optional<PivotReport> report = equations_->factor(0);
    return report ? std::optional(report->negative_pivots) : std::nullopt;
  }

  void apply(std::span<const double> x, std::span<double> image) override {
    allow_interruption();
    weighed_.resize(size_);
    std::transform(x.begin(), x.end(), weighed_.begin(),
                   [](double own) { return static_cast<T>(own); });
    respond(weighed_, motion_);
    weigh(motion_, weighed_);
    std::transform(weighed_.begin(), weighed_.end(), image.begin(), to_double<T>);
  }

  /// The motion (K − ω²M)⁻¹ Lᵀ x.
  void respond(const Values& x, Values& motion) {
    motion.assign(layout->size(), T(0));
    const T* next = x.data();
    inlined<T>([&] {
      for (const auto& [entry, lump] : lumps_) lump.spread(next, &motion[entry]);
    });
    const std::array<std::size_t, 2> firsts{0, motion.size()};
    equations_->solve(motion, {{T(0), T(0)}, no_forces_, {}, T(0), firsts});
  }

  /// x = L · motion.
  void weigh(const Values& motion, Values& x) const {
    x.resize(size_);
    T* next = x.data();
    inlined<T>([&] {
      for (const auto& [entry, lump] : lumps_) lump.weigh(&motion[entry], next);
    });
  }

 private:
  /// To the joints' equations, all elements are one group.
  class Members final : public GroupTangent<T, W, dofs> {
   public:
    explicit Members(DynamicStiffness& whole) : whole_(&whole), own_(whole.pieces_.size()) {}

    PivotReport factor(double /*drag*/) override {
      std::atomic<int> below = 0;
      for_each_piece([&](std::size_t p, std::size_t /*entry*/) {
        below += whole_->pieces_[p].factor(whole_->square_, whole_->symmetric_, whole_->blocks_[p]);
      });
      Block<W, dofs>* block = whole_->blocks_.data() + own_.size();
      for (const auto& [end, lump] : whole_->end_lumps_) {
        for (std::size_t i = 0; i < dofs * dofs; ++i)
          (*block)[i / dofs][i % dofs] =
              convert<W>(T(-whole_->square_ * lump.times(Way::unit(i % dofs))[i / dofs]));
        ++block;
      }
      return {below};
    }

    [[nodiscard]] std::span<const Block<W, dofs>> blocks() const override {
      return whole_->blocks_;
    }

    void reduce(std::span<const T> loads, const Drive<W>& /*drive*/,
                EndValues<W, dofs>& end_loads) override {
      for_each_piece([&](std::size_t p, std::size_t entry) {
        own_[p] = inlined<T>([&] { return whole_->pieces_[p].reduce(&loads[entry]); });
      });
      for (std::size_t end = 0; end < whole_->layout->ends; ++end) {
        const Way along = end / 2 < own_.size() ? own_[end / 2][end % 2] : Way{};
        add_to(end_loads[end], convert<W>(along + Piece::way_at(&loads[dofs * end])));
      }
    }

    void recover(const EndValues<W, dofs>& moves, const Drive<W>& /*drive*/,
                 std::span<T> change) override {
      for (std::size_t end = 0; end < whole_->layout->ends; ++end)
        Piece::put(convert<T>(screw_of<G>(moves[end])), &change[dofs * end]);
      for_each_piece([&](std::size_t p, std::size_t entry) {
        const T* const ends = &change[2 * p * dofs];
        inlined<T>([&] {
          whole_->pieces_[p].recover({Piece::way_at(ends), Piece::way_at(ends + dofs)},
                                     &change[entry]);
        });
      });
    }

   private:
    template <class Visit>
    void for_each_piece(const Visit& visit) const {
      const MotionLayout<T, G>& places = *whole_->layout;
      parallel_for(own_.size(), places.steps.size(),
                   [&](std::size_t p) { visit(p, places.entry(places.first_step[p])); });
    }

    DynamicStiffness* whole_;
    List<std::array<Way, 2>> own_;  ///< the loads that each piece passes to its ends
  };

  void add_lump(const Lump<T, G>& lump, std::size_t entry) {
    if (lump.size() > 0) lumps_.push_back({entry, lump});
    size_ += lump.size();
  }

  /// Constraints, springs and loads on ends are as stiff at any frequency as they are at rest.
  void add_static_blocks(const Solution<T, G>& solution, double force, List<Link>& links) {
    const Model<T, G>& model = *solution.model;
    const Configuration<T> state = solution.point(solution.stage).state;
    EndValues<T, dofs> moves = no_forces_;
    EndValues<T, dofs> forces = no_forces_;
    for (std::size_t end = 0; end < layout->ends; ++end)
      moves[end] = entries_of(solution.move_of(end));
    const auto groups = groups_beside_beams<T, G>(model, solution.stage, &state);
    const List<const Parts<T, G>*> parts = model.parts();
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const Parts<T, G>* const own = g < parts.size() ? parts[g] : nullptr;
      if (own && (own == model.axial_parts.get() || own == model.collocated.get())) continue;
      if (groups[g]->one_sided()) {
        model.contacts->add_blocks(solution, links, blocks_);
        continue;
      }
      groups[g]->rescale(force);
      const Status status = groups[g]->linearise(Layout::of(state).part(state.coordinates, g + 1),
                                                 moves, solution.load, forces);
      if (status != Status::ok) throw Error(groups[g]->explain(status));
      const auto tangent = groups[g]->wide_tangent();
      tangent->factor(0);
      const List<Link> its_links = groups[g]->links();
      for (std::size_t b = 0; b < its_links.size(); ++b) {
        links.push_back(its_links[b]);
        blocks_.push_back(tangent->blocks()[b]);
        if (symmetric_) make_symmetric(blocks_.back());
      }
    }
  }

  List<Piece> pieces_;
  List<std::pair<std::size_t, Lump<T, G>>> end_lumps_;
  List<std::pair<std::size_t, Lump<T, G>>> lumps_;  ///< all, with where each stands in a motion
  List<Block<W, dofs>> blocks_;  ///< of the pieces, the masses at ends, and all else
  bool symmetric_;
  EndValues<T, dofs> no_forces_;
  std::size_t size_ = 0;
  T square_ = T(0);
  std::optional<Equations> equations_;
  Values weighed_;  ///< kept to save allocating it
  Values motion_;
};

}  // namespace curvebeam::detail
