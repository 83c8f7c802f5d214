#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/interruption.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/smooth_panels.hpp>
#include <curvebeam/element/march/differentiate.hpp>
#include <curvebeam/element/march/extrapolation.hpp>
#include <curvebeam/element/span/span_set.hpp>
#include <curvebeam/element/span/step_preparation.hpp>

namespace curvebeam::detail {

/// One step with its derivatives, by either method.
template <JacobianMethod Jacobian, class T, class S, class Section, class State>
std::array<State, 2> take_step(const ExtrapolationRule<T>& rule, const StepNodes<S, Section>& nodes,
                               const Vec<S>& origin, const Start<S>& start, const State& z) {
  return inlined<S>([&] {
    return differentiate<Jacobian>(start, z, [&](const auto& from, const auto& state) {
      return extrapolated_step<MayKink<Section>>(rule, nodes, origin, from, state);
    });
  });
}

/// A smooth step that is too long needs no more halvings than this.
inline constexpr int smooth_depth = 3;

enum class Halved { smooth, kinked, in_vain };

/// Crosses a step in which the law has a kink, as where the outer fibre yields. That place moves
/// with the forces, so no mesh can end a step there. The step is halved as it goes instead.
template <Scalar T, class Prepared, JacobianMethod Jacobian, bool Loaded>
class Halving {
  using State = CarriedBy<T, Loaded>;
  using Source = SectionedBar<T, Prepared>;

 public:
  /// If `parts` is given, it gets the steps that were taken.
  Halving(const Beam<T>& beam, const SpanRest<T>& span, const Start<T>& start, Stage stage,
          List<Step<T>>* parts)
      : beam_(&beam),
        bar_(static_cast<const Source*>(beam.bar.get())),
        line_(*bar_, beam.stretches()),
        span_(&span),
        start_(&start),
        stage_(stage),
        parts_(parts) {}

  /// Carries z over a step that starts at the unloaded position `origin`, and had an `error` as a
  /// whole.
  Halved cross(const Step<T>& step, const Vec<T>& origin, double error, State& z) {
    rest_ = {origin.x, origin.y};
    halve(step, 1, error, z);
    if (has_failed_) return Halved::in_vain;
    return deepest_ <= smooth_depth ? Halved::smooth : Halved::kinked;
  }

 private:
  /// Enough for some dozens of kinks. A step with more is left to the mesh.
  static constexpr int most_trials = 2000;
  /// By so much a stage lowers the error beside a kink, in a step as long as it is far from it.
  static constexpr double gain_of_stage = 60;
  /// Fewer would do, but that a law is often steep near its kinks.
  static constexpr int halvings_per_stage = 3;

  void halve(const Step<T>& step, int depth, double error, State& z) {
    deepest_ = std::max(deepest_, depth);
    const Place<T> middle = within(step, T(0.5));
    for (const Step<T>& half : {Step<T>{step.from, middle}, Step<T>{middle, step.to}}) {
      Point<T> chord;
      const std::array<State, 2> stepped = attempt(half, stages_for(depth, error), z, chord);
      const double own = std::sqrt(to_double(squared_error<T>(
          stepped, static_cast<T>(1 / span_->length), static_cast<T>(1 / span_->flexibility))));
      has_failed_ = has_failed_ || !is_finite(own) || trials_ > most_trials;
      if (!has_failed_ && own > bar_->resolution.tolerance &&
          magnitude(T(half.to.tau - half.from.tau)) > jump_width<T>()) {
        halve(half, depth + 1, own, z);
        continue;
      }
      z = stepped[0];
      rest_ = rest_ + chord;
      if (parts_) parts_->push_back(half);
    }
  }

  /// Short steps need few stages: enough for what is smooth, and for the kink's `error` nearby.
  [[nodiscard]] int stages_for(int depth, double error) const {
    const double beside =
        2 + std::ceil(std::log(error / bar_->resolution.tolerance) / std::log(gain_of_stage));
    return std::max(static_cast<int>(std::min<double>(beside, bar_->stages)),
                    bar_->stages - depth / halvings_per_stage);
  }

  std::array<State, 2> attempt(const Step<T>& step, int stages, const State& z, Point<T>& chord) {
    allow_interruption();
    ++trials_;
    const ExtrapolationRule<T>& rule = ExtrapolationRule<T>::with(stages);
    const std::size_t count = rule.nodes.size();
    tangents_.resize(count);
    sections_.resize(std::max(count, sections_.size()));
    chord = prepare_step(*bar_, line_, step, span_->axis, rule, tangents_.data(), sections_.data())
                .chord;
    loads_.clear();
    for (std::size_t n = 0; Loaded && n < count; ++n)
      loads_.push_back(loads_in_step(*beam_, step, rule.nodes[n], stage_));
    const bool uniform = is_uniform<T>(*bar_, line_.stretch(step.from.stretch));
    const StepNodes<T, Prepared> nodes{tangents_.data(), sections_.data(), uniform ? 0U : 1U,
                                       loads_.data(), std::size_t{Loaded}};
    return take_step<Jacobian>(rule, nodes, as_vec(rest_), *start_, z);
  }

  const Beam<T>* beam_;
  const Source* bar_;
  Centreline<T, Plane, Source> line_;
  const SpanRest<T>* span_;
  const Start<T>* start_;
  Stage stage_;
  List<Step<T>>* parts_;
  Point<T> rest_;
  int deepest_ = 0;
  int trials_ = 0;
  bool has_failed_ = false;  ///< so the rest is crossed without halving
  List<Vec<T>> tangents_;
  List<NodeSection<T, Prepared>> sections_;
  List<Ramp<T>> loads_;
};

}  // namespace curvebeam::detail
