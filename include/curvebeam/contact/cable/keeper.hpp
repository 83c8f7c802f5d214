#pragma once

#include <cstddef>
#include <curvebeam/contact/cable/fitter.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/element/collocated/tuning.hpp>
#include <curvebeam/element/history_keeper.hpp>
#include <span>
#include <utility>
#include <vector>

namespace curvebeam::detail::contact {

/// Fits the arcs of cables to each step. Their material has no history.
template <Scalar T>
class CableKeeper final : public HistoryKeeper<T, Plane::dofs> {
  using State = GroupState<T, Plane::dofs>;

 public:
  CableKeeper(const Scene<T>& scene, Cables<T>& cables, Stage stage)
      : scene_(&scene), cables_(&cables), stage_(stage) {}

  void aim_at(double accuracy) override { accuracy_ = accuracy; }
  void expect(Use use, bool is_free) override {
    is_falling_ = use == Use::fallen;
    is_passing_ = is_falling_ || (use == Use::passed && is_free);
  }

  Status refine(const State& state, double motion, std::vector<T>& carried) override {
    const auto* const record =
        static_cast<const Record<T>*>(static_cast<const Footprints*>(state.history));
    const double accuracy =
        is_passing_ ? std::max(accuracy_, cell_tuning::passing_accuracy) : accuracy_;
    const auto shape = CableShape<T>::of(*cables_->mesh, state.own, scene_->size);
    std::vector<T> own(state.own.begin(), state.own.end());
    const CableFitter<T> fitter(*scene_, shape, *record, {state.load, stage_},
                                {accuracy, motion, is_falling_, !is_recut_,
                                 !is_passing_ && edge_moves_ < steering::most_edge_moves});
    auto mesh = fitter.recut(own);
    edge_moves_ += fitter.moves_knots() ? 1 : 0;
    if (!mesh) return Status::ok;
    if (mesh->nodes.size() > limits::spans * scene_->strands.size()) return Status::diverged;
    is_recut_ = true;
    cables_->mesh = std::move(mesh);
    carried = std::move(own);
    return Status::ok;
  }

  void keep(const State& /*state*/, std::vector<T>& /*carried*/) override {
    is_recut_ = false;
    edge_moves_ = 0;
  }

 private:
  const Scene<T>* scene_;
  Cables<T>* cables_;
  Stage stage_;
  double accuracy_ = default_accuracy;
  bool is_passing_ = false;
  bool is_falling_ = false;
  int edge_moves_ = 0;
  bool is_recut_ = false;  ///< since the last accepted state. To join arcs then might undo a cut
};

}  // namespace curvebeam::detail::contact
