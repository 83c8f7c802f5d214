#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/landing.hpp>
#include <curvebeam/analysis/recorder.hpp>
#include <curvebeam/analysis/stepper.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>

namespace curvebeam::detail {

/// Turns the legs of a path into states, and watches for the place where it is to stop.
template <Scalar T>
class Itinerary {
 public:
  Itinerary(std::shared_ptr<const Model<T>> model, const TraceOptions<T>& options,
            Corrector<T>& corrector, Recorder<T>& recorder)
      : model_(std::move(model)), options_(&options), corrector_(&corrector), recorder_(&recorder) {
    if (options.load_factor) marks_[load] = {*options.load_factor};
    if (options.displacement) marks_[displacement] = mark_of(*options.displacement);
    if (options.control) marks_[control] = mark_of(*options.control);
  }

  /// Whether this is the last stage of the analysis.
  bool is_final = true;
  bool is_trace = true;

  void begin(const PathPoint<T>& start, std::shared_ptr<const Fork<T>> fork) {
    for (const std::size_t i : {load, displacement, control}) {
      if (marks_[i]) origins_[i] = value_at(mesh(), *marks_[i], start);
    }
    if (marks_[control]) marks_[control]->value += origins_[control];
    record(start, std::move(fork));
    recorder_->show(marks_[load] || marks_[displacement] ? std::optional(0.0) : std::nullopt,
                    false);
  }

  [[nodiscard]] StepWish<T> wish(const PathPoint<T>& here) const {
    StepWish<T> wish{options_->density};
    if (marks_[load] && !marks_[control]) wish.load_mark = &*marks_[load];
    // A plot needs some twenty points, however straight the way to its end.
    for (const std::size_t i : {load, displacement}) {
      if (!marks_[i] || options_->density == 0) continue;
      const T rate = i == load ? here.load_slope : slope_of(*marks_[i], here);
      const double way = std::max(magnitude(T(marks_[i]->value - origins_[i])),
                                  magnitude(T(value_at(mesh(), *marks_[i], here) - origins_[i])));
      const double ahead =
          to_double(T((marks_[i]->value - value_at(mesh(), *marks_[i], here)) / rate));
      if (!(ahead > 0)) continue;
      wish.most_load = std::min(
          wish.most_load, way / (20 * options_->density) * magnitude(T(here.load_slope / rate)));
    }
    return wish;
  }

  /// +1 if the controlled displacement grows as asked at a point, and −1 if it goes the other way.
  [[nodiscard]] int control_sign(const PathPoint<T>& point) const {
    return slope_of(*marks_[control], point) * options_->control->amount > 0 ? 1 : -1;
  }

  /// Goes along a leg from x = `low` to `high`. Returns true if the analysis ends on the way. In a
  /// bracket around critical points, the cubic itself is the path, with `unstable` modes.
  bool travel(const Leg<T>& leg, double low = 0, double high = 1,
              std::optional<int> unstable = std::nullopt) {
    for (;;) {
      std::optional<T> x;
      std::size_t first = 0;
      for (const std::size_t i : {load, displacement, control}) {
        const auto passage =
            marks_[i] ? first_passage(mesh(), leg, *marks_[i], low, high) : std::nullopt;
        // A stop that falls on an increment of the control is met once, as the stop.
        if (passage && (!x || to_double(T(*passage - *x)) < (i == control ? -1e-6 : 0))) {
          x = passage;
          first = i;
        }
      }
      if (!x) break;
      const std::optional<PathPoint<T>> point = reach(leg, *x, *marks_[first], unstable);
      if (point && first != control) {
        record(*point, nullptr);
        return finish();
      }
      if (point && visit(*point, nullptr)) return true;
      if (point) {
        marks_[control]->value =
            origins_[control] + static_cast<T>(++increments_) * options_->control->amount;
      } else {
        low = to_double(*x) + 1e-3;
      }
      if (static_cast<std::size_t>(increments_) > options_->max_steps) fail_to_stop();
    }
    if (marks_[control] && high == 1 && control_sign(leg.to) < 0) {
      record(leg.to, nullptr);
      recorder_->template fail<AnalysisFailed>(
          "the controlled displacement has turned back; leave control out to follow a snap-back");
    }
    return false;
  }

  /// Notes the end of a step. Returns true if the analysis ends there.
  bool pass(const PathPoint<T>& point) { return !marks_[control] && visit(point, nullptr); }

  /// The same for a critical point.
  bool pass(const std::shared_ptr<const Fork<T>>& fork) {
    if (visit(fork->point, fork)) return true;
    // A stop within the tolerance of a critical point is met there.
    const auto is_met = [&](std::size_t i) {
      if (!marks_[i]) return false;
      const T miss = value_at(mesh(), *marks_[i], fork->point) - marks_[i]->value;
      return magnitude(miss) <= 10 * model_->tolerance * magnitude(marks_[i]->value);
    };
    return (is_met(load) || is_met(displacement)) && finish();
  }

  void record(const PathPoint<T>& point, std::shared_ptr<const Fork<T>> fork) {
    Assembly<T>& assembly = corrector_->assembly();
    Field<T> field = point.field;
    assembly.conform(field, point.load);
    const bool rises = fork ? fork->after.load_slope > 0 : point.load_slope > 0;
    recorder_->add({model_,
                    assembly.marcher().prepared()->shared_mesh(),
                    std::move(field),
                    point.load,
                    assembly.stage(),
                    point.unstable,
                    assembly.linearisations(),
                    {},
                    corrector_->scales,
                    rises,
                    std::move(fork)});
  }

  bool finish() {
    recorder_->show(is_final ? 1 : 0, is_final);
    return true;
  }

  [[noreturn]] void fail(const Failure& failure) {
    give_up(explain(failure, member_name(failure.beam)) + fixed_grid_hint(failure));
  }

  [[noreturn]] void fail_to_stop() {
    give_up(message({"the limit of ", options_->max_steps,
                     " steps is reached; raise max_steps if the path is that long"}));
  }

 private:
  enum : std::size_t { load, displacement, control };

  [[nodiscard]] const Mesh<T>& mesh() const { return corrector_->assembly().mesh(); }

  [[nodiscard]] Mark<T> mark_of(const EndMotion<T>& motion) const {
    const std::size_t end = index_of(motion.end, model_->serials);
    const auto dof = static_cast<std::size_t>(motion.dof);
    const Freedoms<T>& freedoms = model_->freedoms;
    const bool is_moved = !freedoms.imposed.empty() && freedoms.imposed[end].growing[dof] != 0;
    if (!is_moved &&
        magnitude(freedoms.free_part(end, unit_triple<T>(motion.dof))[dof]) < epsilon<T>()) {
      refuse({end_name(end), " is held in the direction that the trace is to watch; choose one in ",
              "which it can move"});
    }
    return {motion.amount, end, dof};
  }

  [[nodiscard]] T slope_of(const Mark<T>& mark, const PathPoint<T>& point) const {
    return point.slope[node_of(mesh(), *mark.end)].displacement[mark.dof];
  }

  std::optional<PathPoint<T>> reach(const Leg<T>& leg, const T& x, const Mark<T>& mark,
                                    std::optional<int> unstable) {
    std::optional<PathPoint<T>> point;
    if (x == 1 && (!is_autodiff<T> || !mark.end)) {
      point = leg.to;
    } else if (unstable) {
      point = leg.point_with_tangent(x);
      point->unstable = *unstable;
    } else {
      Failure failure;
      point = land(*corrector_, leg, mark, x, failure);
      if (failure) fail(failure);
    }
    if (point && !mark.end) point->load = mark.value;
    return point;
  }

  bool visit(const PathPoint<T>& point, const std::shared_ptr<const Fork<T>>& fork) {
    record(point, fork);
    if (fork) recorder_->mark_critical();
    const std::size_t wanted = options_->critical_points;
    if (fork && wanted > 0 && recorder_->critical_count() >= wanted) return finish();
    if (options_->until && options_->until(recorder_->last())) return finish();
    if (fork && wanted == 0 && recorder_->has_come_round()) {
      give_up("the path is a closed loop, and has come back to a critical point that it passed");
    }
    std::optional<double> fraction;
    for (const std::size_t i : {load, displacement}) {
      if (!marks_[i] || marks_[i]->value == origins_[i]) continue;
      const T share =
          (value_at(mesh(), *marks_[i], point) - origins_[i]) / (marks_[i]->value - origins_[i]);
      fraction = std::max(fraction.value_or(0), is_final ? to_double(share) : 0);
    }
    recorder_->show(fraction, false);
    return false;
  }

  /// Newton's method may give out on a one-shot member before its march reports anything.
  [[nodiscard]] std::string fixed_grid_hint(const Failure& failure) const {
    const Solution<T>& last = *Access::inside(recorder_->last());
    for (std::size_t b = 0; failure.fault >= Fault::too_wild && b < model_->beams.size(); ++b) {
      const Beam<T>& beam = model_->beams[b];
      const double force = size_of(last.field[last.mesh->first_node(b)].force.xy);
      const double omega =
          std::sqrt(force * beam.bar->flexibility * to_double(beam.centreline().length()));
      if (!beam.is_adaptive() && omega > tame_omega) {
        return message({". The force in ", member_name(b),
                        " may be too large for FiniteDifference; ",
                        "use the default scheme, Adaptive"});
      }
    }
    return "";
  }

  [[noreturn]] void give_up(const std::string& why) {
    const bool is_behind =
        marks_[load] && (marks_[load]->value < origins_[load]) != options_->backward;
    recorder_->template fail<AnalysisFailed>(message(
        {is_trace ? "with no stopping condition met so far, " : "", why,
         is_behind ? ". For a load factor on the other side of the start, set backward" : ""}));
  }

  std::shared_ptr<const Model<T>> model_;
  const TraceOptions<T>* options_;
  Corrector<T>* corrector_;
  Recorder<T>* recorder_;
  std::array<std::optional<Mark<T>>, 3> marks_;
  std::array<T, 3> origins_{T(0), T(0), T(0)};
  int increments_ = 1;
};

}  // namespace curvebeam::detail
