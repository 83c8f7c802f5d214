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
#include <numbers>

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

enum class Halved {
  smooth,
  kinked,
  in_vain,  ///< a finer mesh may do
  hopeless
};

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

  /// Carries z over a step of some `length` that starts at the unloaded position `origin`, and had
  /// an `error` as a whole.
  Halved cross(const Step<T>& step, const Vec<T>& origin, double length, double error, State& z) {
    rest_ = {origin.x, origin.y};
    whole_ = {step, rest_, z};
    halve(step, 1, error, z);
    if (has_failed_) {
      const bool is_tiny = length < least_wild_share * span_->length;
      return is_tiny && trials_ > most_trials ? Halved::hopeless : Halved::in_vain;
    }
    const bool is_long = length > least_split_share * span_->length;
    return deepest_ <= smooth_depth && is_long ? Halved::smooth : Halved::kinked;
  }

 private:
  /// Enough for some dozens of kinks. A step with more is left to the mesh.
  static constexpr int most_trials = 2000;
  /// By so much a stage lowers the error beside a kink, in a step as long as it is far from it.
  static constexpr double gain_of_stage = 60;
  /// Fewer would do, but that a law is often steep near its kinks.
  static constexpr int halvings_per_stage = 3;

  /// Of its span. A shorter step is not split for good, or a kink that moves would leave a trail of
  /// fine steps behind it.
  static constexpr double least_split_share = 0.2;
  /// Likewise. No law has dozens of kinks in a shorter step: its answers are noise there.
  static constexpr double least_wild_share = 1e-4;
  /// More than a kink or two take, so that rounding may be what does not go away.
  static constexpr int suspect_trials = 64;

  /// A step, and what it starts from.
  struct Task {
    Step<T> step;
    Point<T> rest;
    State z;
  };

  void halve(const Step<T>& step, int depth, double error, State& z) {
    deepest_ = std::max(deepest_, depth);
    const Place<T> middle = within(step, T(0.5));
    for (const Step<T>& half : {Step<T>{step.from, middle}, Step<T>{middle, step.to}}) {
      Point<T> chord;
      if (trials_ == suspect_trials) allow_for_rounding();
      std::array<State, 2> stepped =
          attempt({half, rest_, z}, *start_, stages_for(depth, error), chord);
      for (auto& column : stepped[1].column) {
        for (T& miss : column) miss *= column_weight_;
      }
      const double own = error_of(stepped);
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

  [[nodiscard]] double error_of(const std::array<State, 2>& stepped) const {
    return std::sqrt(to_double(squared_error<T>(stepped, static_cast<T>(1 / span_->length),
                                                static_cast<T>(1 / span_->flexibility))));
  }

  /// Where all fibres are near one kink, the last digits of the forces decide which have passed it.
  /// The derivatives can be no more exact than they stay under such a nudge.
  void allow_for_rounding() {
    const double nudge = inversion_noise<T>();
    // From an odd place on, since a single kink may lie right on a round one.
    const Place<T> from = within(whole_.step, static_cast<T>(std::numbers::sqrt2 / 10));
    const Place<T> to = within(whole_.step, static_cast<T>(std::numbers::sqrt2 * 0.7));
    Point<T> chord;
    const State z =
        attempt({{whole_.step.from, from}, whole_.rest, whole_.z}, *start_, bar_->stages, chord)[0];
    const Task probe{{from, to}, whole_.rest + chord, z};
    std::array<State, 2> nudged;
    for (const std::size_t i : {0U, 1U}) {
      const auto factor = static_cast<T>(i == 0 ? 1 - nudge : 1 + nudge);
      Start<T> start = *start_;
      Task task = probe;
      for (T* force : {&start.force.x, &start.force.y, &start.moment}) *force *= factor;
      for (T& value : task.z.value) value *= factor;
      nudged[i] = attempt(task, start, bar_->stages, chord)[0];
    }
    for_each_number([](T& change, const T& first) { change -= first; }, nudged[1], nudged[0]);
    const double blur = error_of(nudged) / bar_->resolution.tolerance;
    if (blur > 1) column_weight_ = static_cast<T>(1 / blur);
  }

  /// Short steps need few stages: enough for what is smooth, and for the kink's `error` nearby.
  [[nodiscard]] int stages_for(int depth, double error) const {
    const double beside =
        2 + std::ceil(std::log(error / bar_->resolution.tolerance) / std::log(gain_of_stage));
    return std::max(static_cast<int>(std::min<double>(beside, bar_->stages)),
                    bar_->stages - depth / halvings_per_stage);
  }

  std::array<State, 2> attempt(const Task& task, const Start<T>& start, int stages,
                               Point<T>& chord) {
    const Step<T>& step = task.step;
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
    return take_step<Jacobian>(rule, nodes, as_vec(task.rest), start, task.z);
  }

  const Beam<T>* beam_;
  const Source* bar_;
  Centreline<T, Plane, Source> line_;
  const SpanRest<T>* span_;
  const Start<T>* start_;
  Stage stage_;
  List<Step<T>>* parts_;
  Task whole_;
  Point<T> rest_;
  T column_weight_{1};  ///< of the derivatives' errors
  int deepest_ = 0;
  int trials_ = 0;
  bool has_failed_ = false;  ///< so the rest is crossed without halving
  List<Vec<T>> tangents_;
  List<NodeSection<T, Prepared>> sections_;
  List<Ramp<T>> loads_;
};

}  // namespace curvebeam::detail
