#pragma once

#include <curvebeam/structure/editor.hpp>
#include <curvebeam/structure/stage/hold.hpp>
#include <curvebeam/structure/stage/stage_feature.hpp>
#include <curvebeam/structure/stage/start.hpp>
#include <memory>

namespace curvebeam::detail {

template <Scalar T, Geometry G>
class InheritedState final : public Inheritance<T, G> {
 public:
  explicit InheritedState(const std::shared_ptr<const Solution<T, G>>& state) {
    this->solution = state;
    this->members = state->model->serials.members.size();
  }

  [[nodiscard]] Screw<T, G> move_at(const Cut<T>& place) const override {
    return earlier_node(*this->solution, place).displacement;
  }

  [[nodiscard]] bool were_joined(const Cut<T>& a, const Cut<T>& b, bool in_turning) const override {
    const Skeleton<T, G>& skeleton = this->solution->model->skeleton;
    const Groups& groups = in_turning ? skeleton.rotations : skeleton.translations;
    const auto first = earlier_end(skeleton, a);
    const auto second = earlier_end(skeleton, b);
    return first && second && groups.find(*first) == groups.find(*second);
  }

  [[nodiscard]] std::shared_ptr<const Solution<T, G>> start(
      const std::shared_ptr<const Model<T, G>>& model) const override {
    return StageStart<T, G>(*this->solution, model).solution();
  }
};

template <Scalar T, Geometry G>
void begin_stage(Editor<T, G>& next, const std::shared_ptr<const Solution<T, G>>& state) {
  if (state->stage != Stage::growing_loads) {
    refuse({"the state for the next stage carries only a part of the constant loads; make them ",
            "growing loads to stop among them"});
  }
  next.take_over(held_description(*state));
  next.stage_starts.push_back(next.bars.size());
  next.earlier = std::make_shared<const InheritedState<T, G>>(state);
  next.template use<FeatureKind::stages>();
}

}  // namespace curvebeam::detail
