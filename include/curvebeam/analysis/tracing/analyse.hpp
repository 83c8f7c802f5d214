#pragma once

#include <cstddef>
#include <curvebeam/analysis/options.hpp>
#include <curvebeam/analysis/path.hpp>
#include <curvebeam/analysis/tracing/tracer.hpp>
#include <curvebeam/core/limits.hpp>
#include <memory>

// Checks the options of an analysis, and runs its stages of loading.

namespace curvebeam::detail {

inline constexpr double coarsest_accuracy = 0.1;

template <Scalar T, Geometry G>
void validate_options(const TraceOptions<T, G>& options, const Description<T, G>& description) {
  if (!options.load_factor && !options.displacement && options.critical_points == 0 &&
      !options.until) {
    refuse({"the trace has no stopping condition; set load_factor, displacement, critical_points ",
            "or until"});
  }
  if (options.load_factor) require_finite(*options.load_factor, "the load factor");
  for (const auto& motion : {options.displacement, options.control}) {
    if (!motion) continue;
    about([&, end = index_of(motion->end,
                             description.serials)] { return name_of(description.place_of(end)); },
          [&] { require_finite(motion->amount, "the displacement to trace by or to"); });
  }
  if (options.control && options.control->amount == 0) refuse({"the control's increment is zero"});
  if (options.control && options.displacement && !options.from &&
      options.control->end == options.displacement->end &&
      options.control->dof == options.displacement->dof &&
      options.control->amount * options.displacement->amount < 0 && !description.loaded.constant &&
      !description.earlier) {
    refuse(
        {"the control's increment leads away from the displacement to stop at; change its sign"});
  }
  if (options.control && options.backward) {
    refuse({"the control's increment gives the direction; leave backward out"});
  }
  if (!is_within(options.density, 0, 1000)) {
    refuse({"the density of states is ", options.density, "; give from 0 to 1000"});
  }
  if (options.max_steps < 1 || options.max_steps > limits::path_steps) {
    refuse({"max_steps is ", options.max_steps, "; give from 1 to ", limits::path_steps});
  }
  if (options.snap && (options.branch == Branch::positive || options.branch == Branch::negative)) {
    refuse({"with snap the trace takes the stable branch; leave branch out"});
  }
  if (!is_within(options.accuracy, finest_accuracy<double>(), coarsest_accuracy)) {
    refuse({"the accuracy is ", options.accuracy, "; give a relative error from ",
            finest_accuracy<double>(), " to ", coarsest_accuracy});
  }
  if (!options.from) return;
  const Solution<T, G>& start = *Access::inside(*options.from);
  if (start.model->stated.revision != description.revision) {
    refuse(
        {"the state to go on from belongs to another structure, or to this one before a change"});
  }
  if (start.stage != Stage::growing_loads) {
    refuse({"the state to go on from carries only a part of the constant loads; make them growing ",
            "loads to trace them"});
  }
}

template <Scalar T, Geometry G>
Path<T, G> analyse(const Description<T, G>& description, const TraceOptions<T, G>& options,
                   Analysis analysis) {
  validate_options(options, description);
  std::shared_ptr<const Solution<T, G>> start =
      options.from ? Access::inside(*options.from) : nullptr;
  const auto model = start ? start->model : model_of(description);
  if (!model->symmetric && Access::inside(options.solver)) {
    refuse({"the chosen solver is for a symmetric tangent, which ", without_potential<G>,
            is_plane<G> ? " and FiniteDifference" : "", " do not give; leave solver out"});
  }
  if (model->has_friction && Access::inside(options.solver)) {
    refuse({"the chosen solver is for a symmetric tangent, which friction does not give; leave ",
            "solver out"});
  }
  if ((model->rigid_parts || model->pivots) && Access::inside(options.solver)) {
    refuse({"the chosen solver cannot eliminate Rigid members, ",
            is_plane<G> ? "" : "hinges, forks, ", "or the joints that join_coincident ",
            "makes across gaps; leave solver out"});
  }
  if (options.snap && !model->conservative) {
    refuse({"under ", without_potential<G>,
            " a structure need not come to rest after a snap; leave snap out"});
  }
  const bool preloads = !start && model->loaded.constant;
  if (!start && description.earlier) start = description.earlier->start(model);
  // A part that has yielded past its peak can still unload.
  if ((analysis == Analysis::solve || preloads) && !options.snap && start && start->unstable > 0 &&
      !(options.from && model->collocated)) {
    refuse({options.from || model->fading.empty()
                ? "the state to go on from is unstable"
                : "the state to go on from is unstable without the supports that are released",
            "; set snap to let the structure fall from it"});
  }
  if (analysis == Analysis::solve && start && start->growing > 0)
    refuse({"the state to go on from is unstable; trace from it instead"});
  // `solve` keeps its way only for an error to show, and each state of a history is large.
  const bool keeps_states = options.keep_states && !(analysis == Analysis::solve &&
                                                     (model->may_yield() || model->has_friction));
  Recorder<T, G> recorder(options.observer, keeps_states);
  if (start) {
    recorder.branch_points = start->branch_points;
    recorder.snaps = start->snaps;
    recorder.doubts = start->doubts;
  }
  if (preloads) {
    const TraceOptions<T, G> preload{.load_factor = T(1),
                                     .branch = Branch::stable,
                                     .density = 0,
                                     .max_steps = options.max_steps,
                                     .solver = options.solver,
                                     .snap = options.snap,
                                     .accuracy = options.accuracy};
    Tracer<T, G>(model, Stage::constant_loads, start.get(), preload, Analysis::solve, recorder)
        .run();
    start = Access::inside(recorder.last());
    recorder.earlier_iterations = start->iterations;
    recorder.clear();
  }
  Tracer<T, G>(model, Stage::growing_loads, start.get(), options, analysis, recorder).run();
  return recorder.take_path();
}

template <Scalar T, Geometry G>
State<T, G> solve_for(const Description<T, G>& description, const T& load_factor,
                      const SolveOptions<T, G>& options) {
  const TraceOptions<T, G> plan{.load_factor = load_factor,
                                .from = options.from,
                                .branch = Branch::stable,
                                .density = 0,
                                .observer = options.observer,
                                .max_steps = options.max_steps,
                                .solver = options.solver,
                                .snap = options.snap,
                                .accuracy = options.accuracy};
  return analyse(description, plan, Analysis::solve).states().back();
}

}  // namespace curvebeam::detail
