#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/continuation/hermite.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/core/interruption.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/field/field_edges.hpp>
#include <curvebeam/element/field/field_step.hpp>
#include <curvebeam/element/span/halving.hpp>
#include <curvebeam/element/span/span_set.hpp>
#include <limits>
#include <optional>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// One march over a span in fields. Their kinks move with the member, so no mesh can end its steps
/// there. Instead the walk cuts each step as it goes: where a one-sided field's depth is zero, and
/// else by halving until the error is small.
template <Scalar T>
class FieldWalk {
 public:
  /// What crossing one step of the mesh came to.
  struct Crossing {
    Fault fault = Fault::none;
    double error = 0;  ///< of the whole step, or of its parts if a finer mesh would not help
    FieldPeaks mean{};
  };

  /// `rest` has the span's axis, length and flexibility, which is zero if it is rigid.
  FieldWalk(const Beam<T>& beam, const SpanRest<T>& rest, const Node<T>& from, const T& load_factor,
            Stage stage)
      : beam_(&beam),
        span_(rest),
        stage_(stage),
        member_length_(to_double(beam.centreline().length())) {
    // Results are read by marches of any length. Against a tiny one, rounding would pass for error.
    const double shortest = member_length_ / limits::spans;
    if (span_.length > 0 && span_.length < shortest) {
      span_.flexibility *= shortest / span_.length;
      span_.length = shortest;
    }
    const Vec<T> r = turn<T>(from.displacement.turn);
    const Point<T> spin = from_axes<T>(rest.axis, {r.x, r.y});
    const Point<T> axis = rest.axis + spin;
    start_ = {
        {as_vec(into_axes(axis, from.force.linear)), from.force.turn, as_vec(axis), load_factor},
        from.displacement,
        spin,
        {},
        stage};
    for (const auto& field : beam.loads->fields) {
      const Sloped<T> share = field->share(stage, load_factor);
      if (share.value != 0 || share.slope != 0)
        start_.fields.push_back({field.get(), share, !field->is_one_sided,
                                 touch_of(*field, beam, member_length_, rest.axis, from)});
    }
  }

  /// If `parts` is given, it gets the steps that were taken.
  Crossing cross(const FieldStep<T>& step, List<Step<T>>* parts = nullptr) {
    pass_point_load(point_load_at(*beam_, step.step.from, stage_), start_, here_.z);
    crossing_ = {};
    parts_ = parts;
    length_ = to_double(step.advance.length);
    trials_ = deepest_ = 0;
    first_error_ = -1;
    cover(step, 0);
    if (deepest_ <= smooth_depth) crossing_.error = first_error_;
    return crossing_;
  }

  [[nodiscard]] const FieldStart<T>& start() const { return start_; }
  [[nodiscard]] const FieldState<T>& carried() const { return here_.z; }
  /// The unloaded position that it has come to, in the span's axes.
  [[nodiscard]] const Vec<T>& rest() const { return here_.rest; }

 private:
  /// After so many, a step's error can come only of a kink.
  static constexpr int kink_depth = 12;
  /// Enough for a dozen kinks within one step, each halved down to the rounding.
  static constexpr int most_trials = 24 * std::numeric_limits<Real<T>>::digits;
  /// Of a depth's range in a step: how far the cubic through its ends may be off.
  static constexpr double cubic_error = 0.02;

  struct Position {
    Vec<T> rest{T(0), T(0)};
    FieldState<T> z = at_rest<T, FieldState<T>>();
  };
  struct Trial {
    Position to;
    double error;
    FieldPeaks peaks;
  };
  using Motion = SpotMotion<T>;

  [[nodiscard]] double tolerance() const { return beam_->bar->resolution.tolerance; }

  [[nodiscard]] FieldStep<T> part(const FieldStep<T>& whole, const T& from, const T& to) const {
    return {*beam_,
            {within(whole.step, from), to == 1 ? whole.step.to : within(whole.step, to)},
            span_.axis,
            stage_};
  }

  Trial attempt(const FieldStep<T>& step) {
    allow_interruption();
    ++trials_;
    start_.peaks = {};
    const ExtrapolationRule<T>& rule = ExtrapolationRule<T>::with(step.stages);
    const bool is_smooth = start_.fields.empty() && !beam_->bar->may_kink;
    const auto stepped = is_smooth ? step_without_fields(rule, step) : inlined<T>([&] {
      return extrapolated_step<true>(rule, step.nodes(), here_.rest, start_, here_.z);
    });
    const Point<T>& chord = step.advance.chord;
    return {{{T(here_.rest.x + chord.x), T(here_.rest.y + chord.y)}, stepped[0]},
            length_ > jump_width<T>() * member_length_ ? error_of(stepped) : 0,
            start_.peaks};
  }

  /// Nothing kinks then, and it does not matter where the span is.
  [[nodiscard]] std::array<FieldState<T>, 2> step_without_fields(const ExtrapolationRule<T>& rule,
                                                                 const FieldStep<T>& step) const {
    CarriedBy<T, true> z{here_.z.value, {}};
    std::copy_n(here_.z.column.begin(), z.column.size(), z.column.begin());
    const Start<T>& start = start_;
    const auto stepped =
        inlined<T>([&] { return extrapolated_step(rule, step.nodes(), here_.rest, start, z); });
    std::array<FieldState<T>, 2> wide{};
    for (const std::size_t i : {0U, 1U}) {
      wide[i].value = stepped[i].value;
      std::copy(stepped[i].column.begin(), stepped[i].column.end(), wide[i].column.begin());
    }
    return wide;
  }

  /// Motions count as in any march. Loads count against their own size, since a soft field may be
  /// all that holds a stiff member.
  double error_of(const std::array<FieldState<T>, 2>& stepped) {
    const auto& [z, miss] = stepped;
    const double bending = span_.flexibility > 0 ? 1 / (span_.length * span_.flexibility) : 0;
    const auto load_in = [&](const std::array<T, 6>& e) {
      return magnitude(e[at_load_x]) + magnitude(e[at_load_y]) +
             magnitude(e[at_load_moment]) / member_length_;
    };
    const auto loads_in = [&](const FieldState<T>& x) {
      return load_in(x.value) + load_in(x.column[by_rotation]) +
             member_length_ * (load_in(x.column[by_x]) + load_in(x.column[by_y]));
    };
    const double loads = loads_in(z);
    if (!is_finite(loads)) return loads;
    load_scale_ = std::max(load_scale_, loads);
    double error = loads_in(miss) > 0 ? loads_in(miss) / load_scale_ : 0;
    if (bending == 0) return error;
    error += load_in(miss.value) / (bending + load_in(z.value));
    return error + std::sqrt(to_double(squared_error<T>(stepped, static_cast<T>(1 / span_.length),
                                                        static_cast<T>(1 / span_.flexibility))));
  }

  [[nodiscard]] Motion motion(const FieldStep<T>& step, std::size_t node,
                              const Position& at) const {
    const FieldSection<T>& section = step.sections[node].section;
    const Vec<T>& tangent = step.tangents[node];
    const auto rate = rates(at.rest, tangent, section, &step.loads[node * step.nodes().load_stride],
                            static_cast<const Start<T>&>(start_), Carried<T, 6, 0>{at.z.value, {}})
                          .value;
    return {
        start_.moved(section.spot, at.rest, at.z.value),
        {from_axes<T>(start_.spin, {tangent.x, tangent.y}) + start_.global(rate[at_u], rate[at_v]),
         rate[at_theta]}};
  }

  /// Negative where a field's `is_pressed` is wrong. The slope is by the share of the step.
  [[nodiscard]] Sloped<T> margin(const ActingField<T>& acting, const FieldStep<T>& step,
                                 std::size_t node, const Position& at) const {
    auto [spot, rate] = motion(step, node, at);
    spot.touch = acting.touch;
    const Sloped<T> depth = acting.field->depth(spot, rate);
    const auto rounding = static_cast<T>(tuning::rounding * epsilon<T>() * member_length_);
    const T sign(acting.is_pressed ? 1 : -1);
    return {T(sign * (depth.value - rounding)), T(sign * depth.slope * step.sections[node].speed)};
  }

  /// The first share of a step at which a one-sided field is pressed or let go.
  std::optional<T> first_switch(const ActingField<T>& acting, const FieldStep<T>& step,
                                const Position& end) {
    const Sloped<T> first = margin(acting, step, 0, here_);
    const Sloped<T> last = margin(acting, step, 1, end);
    const auto cubic = Cubic<T>::hermite(first.value, last.value, first.slope, last.slope);
    const double range = magnitude(cubic.c[1]) + magnitude(cubic.c[2]) + magnitude(cubic.c[3]);
    // Right after a switch, the margin starts from a zero that is only so exact.
    if (first.value < 0 &&
        (first.slope < 0 || magnitude(first.value) > std::sqrt(tolerance()) * range))
      return T(0);
    const auto margin_at = [&](const T& x) {
      const FieldStep<T> head = part(step, T(0), x);
      const Sloped<T> found = margin(acting, head, 1, attempt(head).to);
      return Sloped<T>{found.value, T(found.slope / x)};
    };
    double low = 0;
    for (const double high : cubic.monotonic_parts(0, 1)) {
      const auto x = static_cast<T>(high);
      const bool is_near =
          to_double(cubic(x)) < cubic_error * range && cubic(x) <= cubic(static_cast<T>(low));
      if (high == 1 ? last.value < 0 : is_near && margin_at(x).value < 0)
        return zero_between(margin_at, cubic.solve(T(0), low, high), low, high);
      low = high;
    }
    if (!acting.field->is_obstacle) return std::nullopt;
    const auto dip = find_dip<T>(margin_at, {first, last}, tolerance());
    if (!dip) return std::nullopt;
    return zero_between(margin_at, static_cast<T>((*dip)[1]), (*dip)[0], (*dip)[1]);
  }

  /// By Newton's method, in a bracket over which the margin falls.
  template <class Margin>
  T zero_between(const Margin& margin_at, T x, double low, double high) const {
    for (int pass = 0, spare = derivative_order<T>; pass < tuning::most_bisections; ++pass) {
      if (!(to_double(x) > low && to_double(x) <= high)) x = static_cast<T>((low + high) / 2);
      const Sloped<T> found = margin_at(x);
      const T change = found.value / found.slope;
      const bool is_near = found.slope < 0 && magnitude(change) < std::sqrt(tolerance());
      if (is_near && spare-- <= 0) return std::clamp<T>(x - change, T(0), T(1));
      if (!is_near) (found.value < 0 ? high : low) = to_double(x);
      if (high - low < tolerance()) break;
      x -= change;
    }
    return static_cast<T>(high);
  }

  void cover(const FieldStep<T>& step, int depth) {
    if (crossing_.fault != Fault::none) return;
    Trial trial = attempt(step);
    deepest_ = std::max(deepest_, depth);
    if (first_error_ < 0) first_error_ = trial.error;
    if (!is_finite(trial.error) || trials_ > most_trials) return give_up(step, trial);
    if (trial.error > tolerance()) {
      if (depth >= std::numeric_limits<Real<T>>::digits) return give_up(step, trial);
      cover(part(step, T(0), T(0.5)), depth + 1);
      return cover(part(step, T(0.5), T(1)), depth + 1);
    }
    ActingField<T>* switching = nullptr;
    T share(1);
    for (ActingField<T>& acting : start_.fields) {
      if (!acting.field->is_one_sided || !(length_ > 0)) continue;
      const std::optional<T> x = first_switch(acting, step, trial.to);
      if (!x || (switching && *x >= share)) continue;
      switching = &acting;
      share = *x;
    }
    if (!switching) return accept(step, std::move(trial), depth);
    // Where a member only grazes, neither side may seem right. The force is the same on both.
    const bool is_at_once = to_double(T(share * step.advance.length)) <= tolerance() * length_;
    if (is_at_once && has_just_switched_) return accept(step, std::move(trial), depth);
    if (share > 0) {
      const FieldStep<T> head = part(step, T(0), share);
      accept(head, attempt(head), depth);
    }
    has_just_switched_ = is_at_once;
    switching->is_pressed = !switching->is_pressed;
    if (share < 1) cover(share > 0 ? part(step, share, T(1)) : step, depth);
  }

  void give_up(const FieldStep<T>& step, const Trial& trial) {
    const bool has_strains = is_finite(motion(step, 0, here_).rate.turn);
    const bool has_potential =
        std::any_of(start_.fields.begin(), start_.fields.end(),
                    [](const auto& acting) { return !acting.field->is_ground; });
    crossing_.fault = has_potential && has_strains ? Fault::no_energy
                      : is_finite(trial.error)     ? Fault::too_wild
                                                   : Fault::no_inverse;
  }

  void accept(const FieldStep<T>& step, Trial trial, int depth) {
    if (depth >= kink_depth) pass_jumps(step, trial.to);
    const double share = length_ > 0 ? to_double(step.advance.length) / length_ : 0;
    crossing_.error = std::max(crossing_.error, trial.error / tuning::clear_of_rounding);
    crossing_.mean.force += share * trial.peaks.force;
    for (std::size_t i = 0; i < 3; ++i)
      crossing_.mean.stiffness[i] += share * trial.peaks.stiffness[i];
    if (parts_) parts_->push_back(step.step);
    has_just_switched_ = false;
    here_ = std::move(trial.to);
  }

  void pass_jumps(const FieldStep<T>& step, Position& to) const {
    const std::array<Motion, 2> ends{motion(step, 0, here_), motion(step, 1, to)};
    bool is_first = true;
    for (const auto& [field, share, is_pressed, touch] : start_.fields) {
      if (!is_pressed) continue;
      const std::optional<ForceJump<T>> jump =
          jump_between(*field, ends, step.advance.length, member_length_, tolerance());
      if (!jump) continue;
      if (std::exchange(is_first, false) && !field->is_obstacle) place_jump(step, jump->way, to);
      for (std::size_t c = 0; c < to.z.column.size(); ++c) {
        const Triple<T> own = c == by_load_factor ? field->velocity(ends[1].spot) : Triple<T>{};
        start_.add_load(T(-share.value) * jump->resist(start_.move_change(to.rest, to.z, c) - own),
                        to.z.column[c]);
      }
    }
  }

  /// Takes each side's rates up to the jump. Halving alone would let the loads change in stairs,
  /// on which a floating body finds no level.
  void place_jump(const FieldStep<T>& step, const T& way, Position& to) const {
    const auto rates_at = [&](std::size_t node, const Position& at) {
      return rates(at.rest, step.tangents[node], step.sections[node].section,
                   &step.loads[node * step.nodes().load_stride], start_, at.z);
    };
    const FieldState<T> before = rates_at(0, here_);
    const FieldState<T> after = rates_at(1, to);
    for_each_number(
        [&](T& end, const T& begin, const T& first, const T& last) {
          end = begin + way * first + (step.advance.length - way) * last;
        },
        to.z, here_.z, before, after);
  }

  const Beam<T>* beam_;
  SpanRest<T> span_;
  Stage stage_;
  double member_length_;
  FieldStart<T> start_;
  Position here_;
  double load_scale_ = 0;
  bool has_just_switched_ = false;
  // Of the step that is being crossed:
  Crossing crossing_;
  List<Step<T>>* parts_ = nullptr;
  double length_ = 0;
  double first_error_ = 0;
  int trials_ = 0;
  int deepest_ = 0;
};

/// Prepares consecutive steps as one span, and fills in `rest`.
template <Scalar T>
List<FieldStep<T>> prepare_walk(const Beam<T>& beam, std::span<const Step<T>> steps, Stage stage,
                                SpanRest<T>& rest) {
  rest = {beam.centreline().at(steps[0].from).tangent, {}};
  List<FieldStep<T>> prepared;
  for (const Step<T>& step : steps) {
    const FieldStep<T>& made = prepared.push_back({beam, step, rest.axis, stage});
    rest = {rest.axis, rest.chord + made.advance.chord,
            rest.length + to_double(made.advance.length), rest.flexibility + made.flexibility};
  }
  return prepared;
}

template <Scalar T>
void cut_at_kinks(const Beam<T>& beam, std::span<const Step<T>> steps, const Node<T>& from,
                  const T& load_factor, Stage stage, List<Step<T>>& parts) {
  SpanRest<T> rest;
  const List<FieldStep<T>> prepared = prepare_walk(beam, steps, stage, rest);
  FieldWalk<T> walk(beam, rest, from, load_factor, stage);
  for (const FieldStep<T>& step : prepared) walk.cross(step, &parts);
}

}  // namespace curvebeam::detail
