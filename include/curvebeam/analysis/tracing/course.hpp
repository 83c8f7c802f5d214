#pragma once

#include <curvebeam/analysis/options.hpp>
#include <curvebeam/analysis/tracing/goals.hpp>
#include <curvebeam/analysis/tracing/recorder.hpp>
#include <curvebeam/continuation/follower.hpp>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <curvebeam/structure/solution.hpp>
#include <memory>
#include <utility>

namespace curvebeam::detail {

/// One stage of loading, as all the parts of a `Tracer` see it.
template <Scalar T, Geometry G>
struct Course {
  std::shared_ptr<const Model<T, G>> model;
  const TraceOptions<T, G>& options;
  Analysis analysis;
  Recorder<T, G>& recorder;
  PathPoint<T> start;
  std::unique_ptr<ModelAssembly<T, G>> assembly;
  Goals<T, G> goals;
  Follower<T> follower;

  // If the model has a history, and then in the follower's place:
  std::unique_ptr<Evolution<T>> evolution;
  std::shared_ptr<const Onward<T>> onward;  ///< of the next point to be recorded

  /// Starts from `from`, or from rest.
  Course(std::shared_ptr<const Model<T, G>> its_model, Stage stage, const Solution<T, G>* from,
         const TraceOptions<T, G>& its_options, Analysis kind, Recorder<T, G>& its_recorder,
         Client<T>& client)
      : model(std::move(its_model)),
        options(its_options),
        analysis(kind),
        recorder(its_recorder),
        start(from ? from->point(stage) : PathPoint<T>{.load_slope = T(1)}),
        assembly(assemble(*model, stage, from ? &start.state : nullptr,
                          from ? from->scales : Scales{}, options.solver)),
        goals(*model, *assembly, options),
        follower(*assembly, client, from ? from->largest_motion : 0) {
    if (!from) start.state = assembly->at_rest();
    if (!model->collocated) return;
    evolution = model->collocated->evolution(follower.corrector(), options.accuracy);
    if (from) onward = from->onward;
    if (onward && from->stage != stage) onward = onward->halted();
  }

  /// The first step is to leave along the tangent of this point.
  void set_out(PathPoint<T> point) {
    if (evolution) {
      start = std::move(point);
    } else {
      follower.start(std::move(point));
    }
  }

  [[nodiscard]] bool must_stay_stable() const {
    return analysis == Analysis::solve || options.snap;
  }
  /// Whether no state but the last is wanted.
  [[nodiscard]] bool is_passing() const { return analysis == Analysis::solve && !options.observer; }

  [[nodiscard]] bool is_final() const { return assembly->stage() == Stage::growing_loads; }

  /// Whether this is a `solve`, and a point has the load that it is to reach.
  [[nodiscard]] bool is_at_goal(const PathPoint<T>& point) const {
    return analysis == Analysis::solve && *options.load_factor == point.load;
  }

  Solution<T, G> solution_at(const PathPoint<T>& point,
                             std::shared_ptr<const Singularity<T>> singularity = nullptr) {
    Configuration<T> state = point.state;
    assembly->conform(state, point.load);
    const bool rises = (singularity ? singularity->bracket->after : point).load_slope > 0;
    return {.model = model,
            .mesh = beam_mesh(state),
            .field = field_of<G>(state.coordinates),
            .load = point.load,
            .stage = assembly->stage(),
            .unstable = point.unstable,
            .iterations = follower.corrector().linearisations(),
            .blur = point.blur,
            .layout = {{}, state.context, state.layout, state.history},
            .scales = assembly->scales(),
            .largest_motion = follower.stepper().largest_motion(),
            .load_rises = rises,
            .neutral = point.neutral,
            .singularity = std::move(singularity),
            .onward = onward};
  }
};

}  // namespace curvebeam::detail
