#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/element/march/extrapolation.hpp>
#include <curvebeam/element/span/span_set.hpp>
#include <curvebeam/element/span/step_preparation.hpp>
#include <curvebeam/space/element/rod.hpp>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// The unloaded axes, sections and loads at the nodes of every step of some spans, one span a lane.
/// A lane that runs out of steps has steps of no length.
template <Scalar T, class S, class Prepared, bool Loaded>
class RodTable {
 public:
  using Section = typename Prepared::template In<S>;
  using Nodes = StepNodes<S, Section, Frame<S>, Space>;

  struct Step {
    Point3<T> end;  ///< unloaded position
    double length = 0;
    RodSoftness softness{};  ///< its mean
  };

  /// One step of every lane.
  struct Slot {
    std::array<Step, width<S>> steps{};
    Point3<S> end{};
    std::size_t first_axes = 0;
    std::size_t first_section = 0;
    std::size_t first_load = 0;  ///< the point load, then those per length
    bool sections_vary = false;
    bool loads_vary = false;
  };

  /// `has_fractions` if its sections must know where they are.
  RodTable(const SpanRequest<T, Space>& request, std::span<const std::uint32_t> spans,
           const ExtrapolationRule<T>& rule, bool has_fractions)
      : slots(request.mesh.spans[spans[0]].step_count), rule_(&rule) {
    const std::size_t nodes = rule.nodes.size();
    std::size_t sections = 0;
    std::size_t loads = 0;
    for (std::size_t i = 0; i < slots.size(); ++i) {
      Slot& slot = slots[i];
      for (const std::uint32_t index : spans) {
        const Span& span = request.mesh.spans[index];
        if (i >= span.step_count) continue;
        const Beam<T, Space>& beam = request.beam(index);
        const auto& stretch =
            beam.stretches()[request.mesh.steps[span.first_step + i].from.stretch];
        slot.sections_vary |=
            has_fractions || beam.bar->varies || !beam.bar->framing.is_even(stretch);
        slot.loads_vary |= Loaded && !beam.loads->varying.empty();
      }
      slot.first_axes = i * nodes;
      slot.first_section = std::exchange(sections, sections + (slot.sections_vary ? nodes : 1));
      slot.first_load = std::exchange(loads, loads + (!Loaded           ? 0
                                                      : slot.loads_vary ? 1 + nodes
                                                                        : 2));
    }
    axes_.resize(slots.size() * nodes);
    sections_.resize(sections);
    loads_.resize(loads);
    for (std::size_t lane = 0; lane < spans.size(); ++lane)
      fill(request, spans[lane], lane, has_fractions);
  }

  List<Slot> slots;
  Vec<S> units{};  ///< one over each span's length, and over its flexibility

  [[nodiscard]] Nodes nodes(const Slot& slot) const {
    return {&axes_[slot.first_axes], &sections_[slot.first_section],
            std::size_t{slot.sections_vary}, Loaded ? &loads_[slot.first_load + 1] : nullptr,
            std::size_t{slot.loads_vary}};
  }

  [[nodiscard]] const Ramp<S, Space>& point_load(const Slot& slot) const {
    return loads_[slot.first_load];
  }

 private:
  void fill(const SpanRequest<T, Space>& request, std::size_t index, std::size_t lane,
            bool has_fractions) {
    const Span& span = request.mesh.spans[index];
    const Beam<T, Space>& beam = request.beam(index);
    const Bar<T, Space>& bar = *beam.bar;
    const Centreline<T, Space> line = beam.centreline();
    SpanRest<T, Space>& rest = request.rests[index];
    rest = {bar.axes_at(line, request.mesh.steps[span.first_step].from), {}};
    for (std::size_t i = 0; i < span.step_count; ++i) {
      Slot& slot = slots[i];
      const auto& step = request.mesh.steps[span.first_step + i];
      const Advance<T, Space> advance = line.advance(step.from, step.to);
      rest.chord = rest.chord + into_axes(rest.axis, advance.chord);
      Step& made = slot.steps[lane] = {rest.chord, to_double(advance.length)};
      set_lane<S>(slot.end, lane, rest.chord);

      const std::size_t count = slot.sections_vary ? rule_->nodes.size() : 1;
      for (std::size_t n = 0; n < rule_->nodes.size(); ++n) {
        const Place<T> place = within(step, rule_->nodes[n]);
        set_lane<S>(axes_[slot.first_axes + n], lane,
                    mapped(bar.axes_at(line, place),
                           [&](const Point3<T>& axis) { return into_axes(rest.axis, axis); }));
        if (n >= count) continue;
        const T fraction = bar.varies || has_fractions ? line.inner_fraction(place) : T(0);
        const Matrix6<T> compliance = bar.compliance(fraction);
        const T speed = line.at(place).speed * (step.to.tau - step.from.tau);
        set_lane<S>(sections_[slot.first_section + n], lane,
                    NodeSection<T, Prepared>{speed, Prepared::of(compliance, fraction)});
        const RodSoftness own = softness_of(compliance);
        const double share = 1 / static_cast<double>(count);
        RodSoftness& mean = made.softness;
        mean = {mean.to_force + share * own.to_force, mean.to_moment + share * own.to_moment,
                mean.second + share * own.second};
      }
      rest.length += made.length;
      rest.flexibility += made.length * made.softness.to_moment;
      rest.second_flexibility += made.length * made.softness.second;
      if constexpr (Loaded) {
        set_lane<S>(loads_[slot.first_load], lane, point_load_at(beam, step.from, request.stage));
        for (std::size_t n = 0; n < (slot.loads_vary ? rule_->nodes.size() : 1); ++n)
          set_lane<S>(loads_[slot.first_load + 1 + n], lane,
                      loads_in_step(beam, step, rule_->nodes[n], request.stage));
      }
    }
    const auto inverse = [](double x) { return static_cast<T>(x > 0 ? 1 / x : 0); };
    set_lane<S>(units, lane, Vec<T>{inverse(rest.length), inverse(rest.flexibility)});
  }

  const ExtrapolationRule<T>* rule_;
  List<Frame<S>> axes_;
  List<NodeSection<S, Section>> sections_;
  List<Ramp<S, Space>> loads_;
};

}  // namespace curvebeam::detail
