#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/element/history_keeper.hpp>
#include <curvebeam/evolution/memory.hpp>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <vector>

namespace curvebeam::detail {

/// The history of a structure is that of each of its groups which keeps one.
template <Scalar T, Geometry G>
class AssemblyMemory final : public Memory<T> {
  using Keeper = HistoryKeeper<T, G::dofs>;
  using State = GroupState<T, G::dofs>;

 public:
  AssemblyMemory(ModelAssembly<T, G>& assembly, bool may_yield, bool has_friction)
      : assembly_(&assembly), may_yield_(may_yield), has_friction_(has_friction) {}

  [[nodiscard]] bool may_yield() const override { return may_yield_; }

  [[nodiscard]] bool is_firmed() const override {
    return assembly_->one_sided() && assembly_->one_sided()->is_firmed();
  }

  [[nodiscard]] bool is_free() const override { return !may_yield_ && !has_friction_; }

  void aim_at(double accuracy) override {
    tell([&](Keeper& keeper) { keeper.aim_at(accuracy); });
  }

  void expect(Use use) override {
    tell([&](Keeper& keeper) { keeper.expect(use, is_free()); });
  }

  [[nodiscard]] double elastic_share(const Configuration<T>& state, const T& load,
                                     const Increment<T>& change, double least) override {
    double share = 1;
    ask(state, load, [&](Keeper& keeper, const State& own, std::size_t g) {
      share = std::min(share, keeper.elastic_share(own, Layout::of(state).part(change, g), least));
    });
    return share;
  }

  [[nodiscard]] double path_error(const StepSide<T>& start, const StepSide<T>& end,
                                  const T& load) override {
    const Layout& before = Layout::of(start.state);
    double error = 0;
    ask(end.state, load, [&](Keeper& keeper, const State& own, std::size_t g) {
      error = std::max(error, keeper.path_error(before.meshes[g].get(), before.part(start.rate, g),
                                                own, Layout::of(end.state).part(end.rate, g)));
    });
    return error;
  }

  [[nodiscard]] double slip_error(const StepSide<T>& start, const StepSide<T>& end,
                                  const std::array<T, 2>& load_changes) override {
    if (!assembly_->one_sided()) return 0;
    return assembly_->one_sided()->slip_error({assembly_->all_changes(end.state, start.rate),
                                               assembly_->all_changes(end.state, end.rate)},
                                              load_changes);
  }

  [[nodiscard]] Increment<T> path_effect(const Configuration<T>& end) override {
    Increment<T> effect(end.coordinates.size(), T(0));
    tell([](Keeper& keeper) { keeper.show_path_error(true); });
    assembly_->solve(effect, T(0), T(0));
    tell([](Keeper& keeper) { keeper.show_path_error(false); });
    return effect;
  }

  Status refine(Configuration<T>& end, const T& load, double motion) override {
    survey(end, load);
    return change(end, load, [&](Keeper& keeper, const State& own, std::vector<T>& carried) {
      return keeper.refine(own, motion, carried);
    });
  }

  void survey(Configuration<T>& end, const T& load) const override {
    assembly_->survey(end, load, false);
  }

  [[nodiscard]] bool has_lost_force(const Configuration<T>& end) const override {
    return assembly_->one_sided() && assembly_->one_sided()->has_lost_force(end.history);
  }

  bool interpolate(Configuration<T>& state, const Configuration<T>& end,
                   const T& share) const override {
    state.history = assembly_->one_sided()->between(state.history, end.history, share);
    return state.history != nullptr;
  }

  void drop_flow(const Configuration<T>& state, Increment<T>& x) const override {
    for (std::size_t g = 0; g < assembly_->groups().size(); ++g) {
      if (const auto* own = assembly_->groups()[g]->one_sided())
        own->drop_flow(Layout::of(state).part(x, g));
    }
  }

  [[nodiscard]] T least_force(const Configuration<T>& state) const override {
    return assembly_->one_sided() ? assembly_->one_sided()->least_force(state.history) : T(0);
  }

  void remember(Configuration<T>& end, const T& load) override {
    assembly_->survey(end, load, true);
    change(end, load, [&](Keeper& keeper, const State& own, std::vector<T>& carried) {
      keeper.keep(own, carried);
      return Status::ok;
    });
  }

 private:
  template <class Visit>
  void tell(const Visit& visit) const {
    for (const auto& group : assembly_->groups()) {
      if (Keeper* keeper = group->keeper()) visit(*keeper);
    }
  }

  template <class Visit>
  void ask(const Configuration<T>& state, const T& load, const Visit& visit) const {
    assembly_->for_each_group(state, load, [&](std::size_t g, const State& own) {
      if (Keeper* keeper = assembly_->groups()[g]->keeper()) visit(*keeper, own, g);
    });
  }

  template <class Work>
  Status change(Configuration<T>& state, const T& load, const Work& work) {
    return assembly_->remesh(state, load,
                             [&](std::size_t g, const State& own, std::vector<T>& carried) {
                               Keeper* keeper = assembly_->groups()[g]->keeper();
                               return keeper ? work(*keeper, own, carried) : Status::ok;
                             });
  }

  ModelAssembly<T, G>* assembly_;
  bool may_yield_;
  bool has_friction_;
};

}  // namespace curvebeam::detail
