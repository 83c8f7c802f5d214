#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/core/parallel.hpp>
#include <curvebeam/space/element/differentiate.hpp>
#include <curvebeam/space/element/fields.hpp>
#include <curvebeam/space/element/rod_job.hpp>
#include <curvebeam/space/element/rod_table.hpp>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

namespace curvebeam::detail {

/// What acts along a span.
enum class Along { nothing, loads, fields };

/// The squared error of the end's move and of its derivatives by the start forces, each relative to
/// what is natural for a span of the given length and flexibility, or to itself if larger.
template <class S, std::size_t Entries, std::size_t Columns>
S squared_error(const std::array<RodCarried<S, Entries, Columns>, 2>& stepped, const S& per_length,
                const S& per_flexibility) {
  const auto& z = stepped[0];
  const auto& error = stepped[1];
  const S one = constant<S>(1);
  S sum = constant<S>(0);
  const auto add = [&](const auto& misses, const auto& sizes, const S& unit) {
    for (const std::size_t first : {at_shift, at_turn}) {
      const S scale = first == at_shift ? S(unit * per_length) : unit;
      const Point3<S> miss = scale * vector_at(misses, first);
      const Point3<S> size = scale * vector_at(sizes, first);
      sum += dot(miss, miss) / (one + dot(size, size));
    }
  };
  add(error.value, z.value, one);
  for (std::size_t c = 0; c < by_spin; ++c)
    add(error.column[c], z.column[c],
        c < by_rod_moment ? S(per_length * per_flexibility) : per_flexibility);
  return sum;
}

/// Spans in space, in batches of one span a lane. Those in fields call the user's code as they go,
/// and so run one by one.
template <Scalar T, class Prepared, JacobianMethod Jacobian, Along Acting,
          class S = std::conditional_t<Acting == Along::fields, T, Lanes<T>>>
class RodSet final : public SpanSet<T, Space> {
  static constexpr bool loaded = Acting != Along::nothing;
  static constexpr bool in_field = Acting == Along::fields;
  template <class Number>
  using Carried = RodCarried<Number, loaded ? 12 : 6,
                             in_field ? all_rod_columns
                             : loaded ? by_translation
                                      : by_spin>;
  using Stepped = std::array<Carried<S>, 2>;
  using Table = RodTable<T, S, Prepared, loaded>;
  using From = std::conditional_t<in_field, RodFieldStart<T>, RodStart<S>>;

 public:
  explicit RodSet(const SpanRequest<T, Space>& request)
      : rule_(&ExtrapolationRule<T>::with(request.beam(request.spans[0]).bar->stages)),
        beams_(request.beams),
        stage_(request.stage),
        tables_((request.spans.size() + width<S> - 1) / width<S>) {
    spans_.append(request.spans);
    for (const std::uint32_t span : spans_) work_ += request.mesh.spans[span].step_count;
    request.sample_batches(width<S>, work_, [&](std::size_t batch) {
      tables_[batch].emplace(request, lanes(batch), *rule_, in_field);
    });
  }

  void march(const MarchJob<T, Space>& job) const override {
    parallel_for(tables_.size(), in_field ? 0 : work_,
                 [&](std::size_t batch) { march(job, batch); });
  }

 private:
  /// What a march notes at the end of a step.
  template <class Number>
  struct StepEnd {
    Number squared_error;
    Pair<Number> force;
    Point3<Number> load;  ///< on the step
    Number strain;
    Number squared_turn;
  };

  /// Of a member. No smooth potential needs shorter steps.
  static constexpr double shortest_in_field = 1e-5;

  [[nodiscard]] std::span<const std::uint32_t> lanes(std::size_t batch) const {
    const std::size_t first = batch * width<S>;
    return std::span(spans_).subspan(first, std::min(width<S>, spans_.size() - first));
  }

  void march(const MarchJob<T, Space>& job, std::size_t batch) const {
    const auto spans = lanes(batch);
    const Table& table = *tables_[batch];
    std::array<RodOrigin<T>, width<S>> origins;
    From start{};
    for (std::size_t lane = 0; lane < spans.size(); ++lane) {
      origins[lane] = job.begin(spans[lane]);
      set_lane<S>(static_cast<RodStart<S>&>(start), lane, origins[lane].start);
    }
    if constexpr (in_field) place_in_fields(job, spans[0], origins[0], start);
    auto z = at_rest<S, Carried<S>>();
    Point3<S> rest;
    for (std::size_t i = 0; i < table.slots.size(); ++i) {
      const auto& slot = table.slots[i];
      const typename Table::Nodes nodes = table.nodes(slot);
      if constexpr (loaded) pass_point_load<S>(table.point_load(slot), start, z);
      const Stepped stepped = inlined<S>([&] {
        return differentiate<Jacobian>(start, z, [&](const auto& from, const auto& state) {
          return extrapolated_step<in_field>(*rule_, nodes, rest, from, state);
        });
      });
      const StepEnd<S> end = inlined<S>([&] { return inspect(table, slot, start, z, stepped); });
      z = stepped[0];
      rest = slot.end;
      for (std::size_t lane = 0; lane < spans.size(); ++lane) {
        const Span& span = job.mesh.spans[spans[lane]];
        if (i >= span.step_count) break;
        const std::size_t step = span.first_step + i;
        if (job.records_only) {
          job.record(spans[lane], step, origins[lane], slot.steps[lane].end,
                     get_lane<S, decltype(Carried<T>::value)>(z.value, lane));
          continue;
        }
        const auto own = get_lane<S, StepEnd<T>>(end, lane);
        job.out.steps[step] = report_of(own, slot.steps[lane]);
        if constexpr (in_field)
          report_fields(job, spans[lane], step, slot.steps[lane], start, stepped);
        job.check_strain(spans[lane], step, own.strain, T(0));
        if (i + 1 == span.step_count)
          job.finish(spans[lane], origins[lane], get_lane<S, Carried<T>>(z, lane));
      }
    }
  }

  static StepEnd<S> inspect(const Table& table, const typename Table::Slot& slot,
                            const RodStart<S>& start, const Carried<S>& before,
                            const Stepped& stepped) {
    const auto& z = stepped[0].value;
    const typename Table::Nodes nodes = table.nodes(slot);
    const RodSite<S> site(slot.end, nodes.tangents[1], start, z);
    const Point3<S> turn = vector_at(z, at_turn) - vector_at(before.value, at_turn);
    const S real = z.back() - before.value.back();
    StepEnd<S> end{
        squared_error(stepped, table.units.x, table.units.y),
        site.force,
        {},
        S(-dot(site.axes.x,
               nodes.sections[nodes.section_stride].section.in_axes(site.axes)(site.force).linear)),
        S(constant<S>(4) * (dot(turn, turn) + real * real))};
    if constexpr (loaded) {
      end.load = vector_at(z, at_added_force) - vector_at(before.value, at_added_force);
      end.strain += acting_loads(nodes.loads[nodes.load_stride], start).strain;
    }
    return end;
  }

  static StepReport report_of(const StepEnd<T>& end, const typename Table::Step& step) {
    const double force = size_of(end.force.linear) + size_of(end.load);
    const double moment = size_of(end.force.turn);
    return {std::sqrt(to_double(end.squared_error)),
            step.length,
            step.length * step.softness.to_moment,
            force + moment * moment * step.softness.second,
            1 + std::max(magnitude(end.strain), force * step.softness.to_force),
            std::sqrt(to_double(end.squared_turn))};
  }

  void place_in_fields(const MarchJob<T, Space>& job, std::size_t index, const RodOrigin<T>& origin,
                       RodFieldStart<T>& start) const {
    const Span& span = job.mesh.spans[index];
    start.fields = beams_[span.beam].loads->fields;
    start.stage = stage_;
    start.drawn = beams_[span.beam].centreline().position(job.mesh.steps[span.first_step].from);
    start.shift = job.field[span.node].displacement.linear;
    start.unloaded = job.rests[index].axis;
    start.swing = origin.swing;
  }

  /// The loads' own error counts too, since a soft field may be all that holds a stiff member.
  void report_fields(const MarchJob<T, Space>& job, std::size_t span, std::size_t index,
                     const typename Table::Step& step, const RodFieldStart<T>& start,
                     const Stepped& stepped) const {
    const double length = to_double(beams_[job.mesh.spans[span].beam].centreline().length());
    const auto loads_in = [&](const Carried<T>& z) {
      const auto size = [&](const auto& entries) {
        return size_of(vector_at(entries, at_added_force)) +
               size_of(vector_at(entries, at_added_moment)) / length;
      };
      double sum = size(z.value);
      for (std::size_t i = 0; i < Space::axes; ++i)
        sum += size(z.column[by_spin + i]) + length * size(z.column[by_translation + i]);
      return sum;
    };
    StepReport& report = job.out.steps[index];
    const double loads = loads_in(stepped[0]);
    if (!is_finite(loads)) return job.fail(span, index, Fault::no_energy);
    if (const double miss = loads_in(stepped[1]); miss > 0)
      report.error += miss / (loads + size_of(start.force.linear));
    if (report.error > beams_[job.mesh.spans[span].beam].bar->resolution.tolerance &&
        step.length < shortest_in_field * length)
      job.fail(span, index, Fault::kinked);
    const std::array<double, 3> peaks = std::exchange(start.peaks, {});
    if (report.flexibility > 0)
      report.force += equivalent_force(peaks, {step.softness.to_force, step.softness.to_moment});
  }

  const ExtrapolationRule<T>* rule_;
  std::span<const Beam<T, Space>> beams_;
  Stage stage_;
  List<std::uint32_t> spans_;
  List<std::optional<Table>> tables_;
  std::size_t work_ = 0;  ///< in steps
};

template <Scalar T, bool Coupled, JacobianMethod Jacobian, Along Acting>
std::unique_ptr<SpanSet<T, Space>> make_rod_set(const SpanRequest<T, Space>& request) {
  using Prepared = std::conditional_t<Coupled, CoupledRodSection<T>, PlainRodSection<T>>;
  return make_as<SpanSet<T, Space>, RodSet<T, Prepared, Jacobian, Acting>>(request);
}

/// For any law, and for rigid members.
template <Scalar T>
typename Bar<T, Space>::Factory field_rod_factory() {
  return &make_rod_set<T, true, HandJacobian, Along::fields>;
}

template <Scalar T>
typename Bar<T, Space>::Factory default_loaded_factory(const Bar<T, Space>& /*bar*/) {
  return &make_rod_set<T, false, HandJacobian, Along::loads>;
}

}  // namespace curvebeam::detail
