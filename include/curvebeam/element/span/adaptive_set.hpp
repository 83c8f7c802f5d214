#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/parallel.hpp>
#include <curvebeam/element/march/extrapolation.hpp>
#include <curvebeam/element/span/halving.hpp>
#include <curvebeam/element/span/span_set.hpp>
#include <curvebeam/element/span/step_preparation.hpp>
#include <span>

namespace curvebeam::detail {

/// What a march notes at the end of a step: a `StepReport` in the making.
template <class S>
struct StepEnd {
  S squared_error;
  S length;
  S flexibility;
  S force;
  S strain;
  S stretchiness;  ///< 1/EA + 1/GA
  S turn;
};

template <class S>
StepReport report_of(const StepEnd<S>& end, std::size_t lane) {
  const auto part = [&](const S& number) {
    return to_double(get_lane<S, typename LaneOf<S>::type>(number, lane));
  };
  const double force = part(end.force);
  return {std::sqrt(part(end.squared_error)),
          part(end.length),
          part(end.flexibility),
          force,
          1 + std::max(std::abs(part(end.strain)), force * part(end.stretchiness)),
          std::abs(part(end.turn))};
}

/// Spans of `Adaptive` members in batches of one span a lane. A lane that runs out of steps takes
/// steps of no length, without forces.
/// S is a parameter so that files which are compiled for other lanes get a class of their own.
template <Scalar T, class Prepared, JacobianMethod Jacobian, bool Loaded,
          class S = typename LaneChoice<T, Prepared>::Number>
class AdaptiveSet final : public SpanSet<T> {
  using Section = typename LaneChoice<T, Prepared>::template In<S>;
  using State = CarriedBy<S, Loaded>;

 public:
  explicit AdaptiveSet(const SpanRequest<T>& request)
      : rule_(&ExtrapolationRule<T>::with(request.beam(request.spans[0]).bar->stages)),
        beams_(request.beams),
        stage_(request.stage) {
    spans_.append(request.spans);
    lay_out(request);
    request.sample_batches(width<S>, slots_.size() * width<S>,
                           [&](std::size_t batch) { fill(request, batch); });
  }

  void march(const MarchJob<T>& job) const override {
    // Halving samples the user's shape, so spans that need it are left to the calling thread.
    const std::size_t work = slots_.size() * width<S>;
    const bool is_alone = !is_parallel(batches_.size(), work);
    List<char> is_left(MayKink<Section> ? batches_.size() : 0);
    parallel_for(batches_.size(), work, [&](std::size_t batch) {
      if (!march(job, batch, is_alone)) is_left[batch] = 1;
    });
    for (std::size_t batch = 0; batch < is_left.size(); ++batch) {
      if (is_left[batch] != 0) march(job, batch, true);
    }
  }

 private:
  template <class Number>
  struct Head {
    Vec<Number> end;  ///< unloaded position
    Number length;
    Number flexible_length;  ///< ∫ds/EI times EI at the end
  };

  /// One step of every lane.
  struct Slot {
    Head<S> head;
    std::size_t first_tangent;  ///< or seed
    std::size_t first_section;
    std::size_t first_load;  ///< the point load, then those per length
    bool sections_vary;
    bool loads_vary;
  };

  struct Batch {
    Vec<S> units;  ///< one over the length, and over the flexibility
    std::size_t first_slot;
    std::size_t slot_count;
  };

  [[nodiscard]] std::span<const std::uint32_t> lanes(std::size_t batch) const {
    const std::size_t first = batch * width<S>;
    return std::span(spans_).subspan(first, std::min(width<S>, spans_.size() - first));
  }

  [[nodiscard]] std::size_t tangent_count(const Slot& slot) const {
    return has_seeds(slot) ? seed_count(*rule_) : rule_->nodes.size();
  }

  /// Seeds save memory, for a little work in each march.
  [[nodiscard]] bool has_seeds(const Slot& slot) const {
    constexpr std::size_t cached_slots = 32;  // whose tangents fit the fastest cache
    return !slot.sections_vary && slots_.size() > cached_slots;
  }

  void lay_out(const SpanRequest<T>& request) {
    const std::size_t nodes = rule_->nodes.size();
    std::size_t tangents = 0;
    std::size_t sections = 0;
    std::size_t loads = 0;
    batches_.resize((spans_.size() + width<S> - 1) / width<S>);
    std::size_t slot_count = 0;
    for (std::size_t b = 0; b < batches_.size(); ++b) {
      batches_[b].first_slot = slot_count;
      batches_[b].slot_count = request.mesh.spans[lanes(b)[0]].step_count;
      slot_count += batches_[b].slot_count;
    }
    slots_.resize(slot_count);
    for (std::size_t b = 0; b < batches_.size(); ++b) {
      for (std::size_t i = 0; i < batches_[b].slot_count; ++i) {
        Slot& slot = slots_[batches_[b].first_slot + i];
        for (const std::uint32_t index : lanes(b)) {
          const Span& span = request.mesh.spans[index];
          if (i >= span.step_count) continue;
          const Beam<T>& beam = request.beam(index);
          const auto stretch = request.mesh.steps[span.first_step + i].from.stretch;
          slot.sections_vary |= !is_uniform(*beam.bar, beam.stretches()[stretch]);
          slot.loads_vary |= Loaded && !beam.loads->varying.empty();
        }
        slot.first_section = std::exchange(sections, sections + (slot.sections_vary ? nodes : 1));
        slot.first_tangent = std::exchange(tangents, tangents + tangent_count(slot));
        slot.first_load = loads;
        if (Loaded) loads += 1 + (slot.loads_vary ? nodes : 1);
      }
    }
    tangents_.resize(tangents);
    sections_.resize(sections);
    loads_.resize(loads);
  }

  void fill(const SpanRequest<T>& request, std::size_t b) {
    using Source = SectionedBar<T, Prepared>;
    const std::size_t nodes = rule_->nodes.size();
    List<Vec<T>> tangents(nodes);
    List<NodeSection<T, Prepared>> sections(nodes);
    for (std::size_t lane = 0; lane < width<S>; ++lane) {
      // A spare lane has no steps, and keeps the section of the lane before.
      const bool spare = lane >= lanes(b).size();
      const std::uint32_t index = lanes(b)[spare ? 0 : lane];
      const Span& span = request.mesh.spans[index];
      const Beam<T>& beam = request.beam(index);
      const auto& bar = static_cast<const Source&>(*beam.bar);
      const Centreline<T, Plane, Source> line(bar, beam.stretches());
      SpanRest<T>& rest = request.rests[index];
      if (!spare) rest.axis = line.at(request.mesh.steps[span.first_step].from).tangent;
      bool uniform = true;
      for (std::size_t i = 0; i < batches_[b].slot_count; ++i) {
        const std::size_t s = batches_[b].first_slot + i;
        Head<T> head{{T(0), T(0)}, T(0), T(0)};
        if (!spare && i < span.step_count) {
          const Step<T>& step = request.mesh.steps[span.first_step + i];
          const auto made = prepare_step(bar, line, step, rest.axis, *rule_, tangents.data(),
                                         sections.data(), has_seeds(slots_[s]));
          rest = {rest.axis, rest.chord + made.chord, rest.length + made.length,
                  rest.flexibility + made.flexibility};
          head = {as_vec(rest.chord), static_cast<T>(made.length),
                  static_cast<T>(made.flexibility / made.last_compliance)};
          uniform = is_uniform<T>(bar, line.stretch(step.from.stretch));
          if constexpr (Loaded) fill_loads(slots_[s], lane, beam, step, request.stage);
          for (std::size_t n = 0; n < tangent_count(slots_[s]); ++n) {
            set_lane<S>(tangents_[slots_[s].first_tangent + n], lane, tangents[n]);
          }
        } else {
          sections[0].speed = T(0);
          uniform = true;
        }
        set_lane<S>(slots_[s].head, lane, head);
        for (std::size_t n = 0; n < (slots_[s].sections_vary ? nodes : 1); ++n) {
          set_lane<S>(sections_[slots_[s].first_section + n], lane, sections[uniform ? 0 : n]);
        }
      }
      set_lane<S>(batches_[b].units, lane,
                  Vec<T>{static_cast<T>(1 / rest.length), static_cast<T>(1 / rest.flexibility)});
    }
  }

  void fill_loads(const Slot& slot, std::size_t lane, const Beam<T>& beam, const Step<T>& step,
                  Stage stage) {
    set_lane<S>(loads_[slot.first_load], lane, point_load_at(beam, step.from, stage));
    for (std::size_t n = 0; n < (slot.loads_vary ? rule_->nodes.size() : 1); ++n) {
      set_lane<S>(loads_[slot.first_load + 1 + n], lane,
                  loads_in_step(beam, step, rule_->nodes[n], stage));
    }
  }

  /// Looks at the section at a step's end, which the midpoint rule itself never visits.
  static StepEnd<S> inspect(const Batch& batch, const Head<S>& head,
                            const StepNodes<S, Section>& nodes, const Start<S>& start,
                            const State& stepped, const S& squared_error, const S& first_theta) {
    const auto& z = stepped.value;
    const auto size = [&](const S& x, const S& y) {
      using std::sqrt;
      // In the span's own unit of force, the squares stay in range.
      const S unit = batch.units.x * batch.units.y;
      return S(sqrt(S((x / unit) * (x / unit) + (y / unit) * (y / unit))) * unit);
    };
    const Section& section = nodes.sections[nodes.section_stride].section;
    Vec<S> force = start.force;
    S moment = moment_at<S>(start, {head.end.x + z[at_u], head.end.y + z[at_v]});
    if constexpr (Loaded) {
      force = {S(force.x + z[at_load_x]), S(force.y + z[at_load_y])};
      moment += z[at_load_moment];
    }
    const Response<S> law =
        section.respond({heading(nodes.tangents[1], z[at_theta], force).normal, moment});
    StepEnd<S> end{squared_error,
                   head.length,
                   S(head.flexible_length * law.compliance.mm),
                   size(force.x, force.y),
                   law.strains.strain,
                   law.compliance.nn,
                   S(z[at_theta] - first_theta)};
    if constexpr (Shears<Section>) end.stretchiness += section.shear_compliance;
    if constexpr (Loaded) {
      const LoadValues<S> q = acting_loads(nodes.loads[nodes.load_stride], start);
      end.strain += q.strain;
      end.force += size(size(q.x * head.length, q.y * head.length), q.pressure * head.length);
    }
    return end;
  }

  /// Returns false if it has left a span that needs halving.
  bool march(const MarchJob<T>& job, std::size_t b, [[maybe_unused]] bool may_halve) const {
    const auto spans = lanes(b);
    const Batch& batch = batches_[b];
    Start<S> start{};
    for (std::size_t lane = 0; lane < spans.size(); ++lane) {
      set_lane<S>(start, lane, job.begin(spans[lane]));
    }
    std::array<Vec<S>, most_stages<T> * most_stages<T> + 2> grown;
    auto z = at_rest<S, State>();
    Vec<S> origin{constant<S>(0), constant<S>(0)};
    for (std::size_t i = 0; i < batch.slot_count; ++i) {
      const Slot& slot = slots_[batch.first_slot + i];
      if (has_seeds(slot)) grow_tangents(*rule_, &tangents_[slot.first_tangent], grown.data());
      const StepNodes<S, Section> nodes{
          has_seeds(slot) ? grown.data() : &tangents_[slot.first_tangent],
          &sections_[slot.first_section], std::size_t{slot.sections_vary},
          Loaded ? &loads_[slot.first_load + 1] : nullptr, std::size_t{slot.loads_vary}};
      if constexpr (Loaded) pass_point_load(loads_[slot.first_load], start, z);
      auto stepped = take_step<Jacobian>(*rule_, nodes, origin, start, z);
      S error = squared_error(stepped, batch.units.x, batch.units.y);
      bool is_halved = false;
      if constexpr (MayKink<Section>) {
        const Span& span = job.mesh.spans[spans[0]];
        const Step<T>& step = job.mesh.steps[span.first_step + i];
        const double whole = std::sqrt(to_double(error));
        if (is_finite(whole) && whole > beams_[span.beam].bar->resolution.tolerance) {
          if (!may_halve) return false;
          Halving<T, Prepared, Jacobian, Loaded> halving(beams_[span.beam], job.rests[spans[0]],
                                                         start, stage_, job.out.parts);
          const Halved outcome =
              halving.cross(step, origin, to_double(slot.head.length), whole, stepped[0] = z);
          if (outcome == Halved::hopeless) job.fail(spans[0], span.first_step + i, Fault::too_wild);
          is_halved = outcome != Halved::in_vain;
          if (outcome == Halved::kinked) error = T(0);  // A finer mesh would not help.
        } else if (job.out.parts) {
          job.out.parts->push_back(step);
        }
      }
      const StepEnd<S> end = inlined<S>([&] {
        return inspect(batch, slot.head, nodes, start, stepped[0], error, z.value[at_theta]);
      });
      z = stepped[0];
      origin = slot.head.end;
      for (std::size_t lane = 0; lane < spans.size(); ++lane) {
        const Span& span = job.mesh.spans[spans[lane]];
        if (i >= span.step_count) break;
        const std::size_t step = span.first_step + i;
        if (job.records_only) {
          job.record(spans[lane], step, get_lane<S, Vec<T>>(origin, lane),
                     get_lane<S, CarriedBy<T, Loaded>>(z, lane).value);
        } else {
          job.out.steps[step] = report_of(end, lane);
          job.out.steps[step].is_halved = is_halved;
          job.check_strain(spans[lane], step, get_lane<S, T>(end.strain, lane),
                           get_lane<S, T>(end.turn, lane));
          if (i + 1 == span.step_count)
            inlined<T>(
                [&] { job.finish(spans[lane], get_lane<S, CarriedBy<T, Loaded>>(z, lane)); });
        }
        // Forces without their lever could leave the law's range, and all lanes would wait.
        if (i + 1 == span.step_count && i + 1 < batch.slot_count) {
          set_lane<S>(start, lane, Start<T>{});
          set_lane<S>(z.value, lane, decltype(CarriedBy<T, Loaded>::value){});
        }
      }
    }
    return true;
  }

  const ExtrapolationRule<T>* rule_;
  std::span<const Beam<T>> beams_;
  Stage stage_;
  List<std::uint32_t> spans_;
  List<Batch> batches_;
  List<Slot> slots_;
  List<Vec<S>> tangents_;
  List<NodeSection<S, Section>> sections_;
  List<Ramp<S>> loads_;
};

}  // namespace curvebeam::detail
