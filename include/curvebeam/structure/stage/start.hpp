#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/continuation/corrector.hpp>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <curvebeam/structure/stage/carry_mesh.hpp>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Makes the state of one stage the first of the next, whose model has other nodes and unknowns.
template <Scalar T, Geometry G>
class StageStart {
 public:
  StageStart(const Solution<T, G>& earlier, std::shared_ptr<const Model<T, G>> model)
      : earlier_(&earlier),
        model_(std::move(model)),
        stage_(model_->loaded.constant ? Stage::constant_loads : Stage::growing_loads) {
    Field<T, G> inner_nodes;
    Field<T, G> cell_nodes;
    const Configuration<T> meshes{.context = carried_meshes(inner_nodes, cell_nodes),
                                  .layout = fresh_serial()};
    assembly_ = assemble(*model_, stage_, &meshes, earlier.scales);
    point_.state = assembly_->at_rest();
    point_.state.history = earlier.layout.history;
    carry_nodes(std::move(inner_nodes), cell_nodes);
    // Contacts name the nodes that carry them, and those have new numbers.
    assembly_->survey(point_.state, T(0), true);
  }

  std::shared_ptr<const Solution<T, G>> solution() && {
    examine();
    Configuration<T>& state = point_.state;
    return std::make_shared<const Solution<T, G>>(
        Solution<T, G>{.model = model_,
                       .mesh = beam_mesh(state),
                       .field = field_of<G>(state.coordinates),
                       .load = T(0),
                       .stage = stage_,
                       .unstable = point_.unstable,
                       .iterations = 0,
                       .doubts = earlier_->doubts,
                       .layout = {{}, state.context, state.layout, state.history},
                       .scales = assembly_->scales(),
                       .largest_motion = earlier_->largest_motion,
                       .load_rises = true,
                       .neutral = point_.neutral,
                       .singularity = nullptr,
                       .onward = onward()});
  }

 private:
  /// The beams are the first group, and contacts the last of the parts.
  static std::size_t contact_group(const Model<T, G>& model) { return model.parts().size(); }

  /// Whichever way it was going, the new loads decide.
  [[nodiscard]] std::shared_ptr<const Onward<T>> onward() const {
    if (!earlier_->onward) return nullptr;
    return earlier_->onward->halted();
  }

  [[nodiscard]] Node<T, G> node_of(std::size_t end) const {
    const Skeleton<T, G>& skeleton = model_->skeleton;
    if (end < 2 * skeleton.drawn) return earlier_node(*earlier_, skeleton.place_of(end), end % 2);
    const std::size_t of_link = end - 2 * skeleton.drawn + 2 * earlier_->model->skeleton.drawn;
    return earlier_->field[earlier_->node_of(of_link)];
  }

  [[nodiscard]] std::shared_ptr<const Layout> carried_meshes(Field<T, G>& inner_nodes,
                                                             Field<T, G>& cell_nodes) const {
    auto layout = std::make_shared<Layout>();
    List<std::shared_ptr<const void>>& meshes = layout->meshes;
    meshes.push_back(
        std::make_shared<const Mesh<T>>(carried_mesh(*earlier_, *model_, inner_nodes)));
    for (const auto& group : groups_beside_beams<T, G>(*model_, stage_, nullptr))
      meshes.push_back(group->mesh());
    if (model_->axial_parts) {
      std::shared_ptr<const void>& slack = meshes[model_->rigid_parts ? 2 : 1];
      slack = carried_slack(*static_cast<const List<bool>*>(slack.get()));
    }
    if (model_->collocated)
      meshes[model_->collocated_group()] = model_->collocated->carried(*earlier_, cell_nodes);
    if (model_->contacts)
      meshes[contact_group(*model_)] =
          Layout::of(earlier_->layout).meshes[contact_group(*earlier_->model)];
    return layout;
  }

  /// Whether each cable is slack, from whether it would be as it is drawn.
  [[nodiscard]] std::shared_ptr<const List<bool>> carried_slack(List<bool> slack) const {
    const Skeleton<T, G>& skeleton = model_->skeleton;
    const double noise = default_tolerance<T>() * largest_force(*earlier_);
    for (std::size_t i = 0; i < slack.size(); ++i) {
      const std::size_t piece = skeleton.bending + i;
      if (skeleton.pieces[piece].member < skeleton.inherited_members)
        slack[i] = size_of(node_of(2 * piece).force.linear) <= noise;
    }
    return std::make_shared<const List<bool>>(std::move(slack));
  }

  void carry_nodes(Field<T, G> field, const Field<T, G>& cell_nodes) {
    std::vector<T>& coordinates = point_.state.coordinates;
    const Layout& layout = Layout::of(point_.state);
    const auto node_index = [&](std::size_t end) { return layout.slots[end] / node_size<G>; };
    field.resize(coordinates.size() / node_size<G>);
    if (model_->collocated)
      std::copy(cell_nodes.begin(), cell_nodes.end(), &field[node_index(2 * model_->beams.size())]);
    for (std::size_t end = 0; end < layout.slots.size(); ++end)
      field[node_index(end)] = node_of(end);
    const List<Pivot<T, G>>& pivots = model_->skeleton.pivots;
    for (std::size_t i = 0; i < 2 * pivots.size(); ++i)
      field[field.size() - 2 * pivots.size() + i].force.turn = pivots[i / 2].moment;
    coordinates = entries_of(field);
    if (model_->contacts) {
      const std::vector<T> before = entries_of(earlier_->field);
      const auto known = Layout::of(earlier_->layout).part(before, contact_group(*earlier_->model));
      const auto own = layout.part(coordinates, contact_group(*model_));
      model_->contacts->carry(*earlier_, known, own);
    }
    List<TurningNode> turning = model_->freedoms.turning;
    for (TurningNode& own : turning) own.node = node_index(own.node);
    RotationChart<T, G>::wrap(coordinates, turning);
  }

  /// Finds the scales and the stability, and takes out what errors the carrying has left.
  void examine() {
    const Model<T, G>& model = *model_;
    const Units& units = assembly_->units();
    const double accuracy = tuning::step_accuracy(model.tolerance, 0);
    Corrector<T> corrector(*assembly_);
    assembly_->rescale(force_scale(*earlier_));
    point_.unstable = earlier_->unstable;
    const double drag = tuning::settling_drag(units.noise) * units.stiffness;
    const bool was_singular = earlier_->singularity || earlier_->neutral;
    if (was_singular || model.may_be_slack) {
      const Status status = corrector.linearise(point_, {accuracy, drag});
      if (was_singular) require(status);
    }
    if (was_singular &&
        corrector.softest(tuning::fair_search).distance < tuning::held_by_drag * drag) {
      if (earlier_->singularity) refuse_critical_start();
      point_.neutral = true;
    }
    // What is slack may have no stiffness until it has settled, which gives it its scales.
    if (model.may_be_slack) return;
    // Supports and joints only stiffen a structure, and a load may have softened it.
    const bool may_be_softer = !model.fading.empty() || model.skeleton.inherited_members <
                                                            model.skeleton.member_pieces.size();
    if (may_be_softer && !point_.neutral) assembly_->forget_scales();
    require(corrector.linearise(point_, {accuracy}));
    // With a history, the first step does that, and keeps account of it.
    if (model.collocated) return;
    PathPoint<T> balanced = point_;
    const Metric metric(units, sizes_of(units, point_.state.coordinates), earlier_->largest_motion);
    if (corrector.balance(balanced, metric, std::numeric_limits<double>::max()).failed()) return;
    // Next to a fork it would magnify noise into a sway.
    if (metric.travel(assembly_->minus(balanced.state, point_.state)) <=
        metric.noise() * metric.motion())
      point_ = std::move(balanced);
  }

  void require(Status status) const {
    if (status == Status::diverged) refuse_critical_start();
    if (status != Status::ok) throw Error(assembly_->explain(status));
  }

  [[noreturn]] static void refuse_critical_start() {
    refuse({"the stage starts at a critical state, and adds nothing that holds its mode; hold ",
            "that, or give next_stage a state just beside it"});
  }

  const Solution<T, G>* earlier_;
  std::shared_ptr<const Model<T, G>> model_;
  Stage stage_;
  std::unique_ptr<ModelAssembly<T, G>> assembly_;
  PathPoint<T> point_;
};

}  // namespace curvebeam::detail
