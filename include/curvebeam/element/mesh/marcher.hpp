#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/interruption.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/parallel.hpp>
#include <curvebeam/element/mesh/prepared_mesh.hpp>
#include <curvebeam/element/mesh/remesh.hpp>
#include <curvebeam/element/mesh/sampling.hpp>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Marches a set of beams, and keeps their steps accurate and their spans tame.
template <Scalar T, Geometry G = Plane>
class Marcher {
 public:
  Marcher(std::span<const Beam<T, G>> beams, std::shared_ptr<const PreparedMesh<T, G>> prepared,
          Stage stage)
      : beams_(beams),
        prepared_(std::move(prepared)),
        stage_(stage),
        may_kink_(std::any_of(beams.begin(), beams.end(),
                              [](const Beam<T, G>& beam) { return beam.bar->may_kink; })) {}

  [[nodiscard]] const std::shared_ptr<const PreparedMesh<T, G>>& prepared() const {
    return prepared_;
  }
  [[nodiscard]] const Mesh<T>& mesh() const { return prepared_->mesh(); }
  [[nodiscard]] const Marched<T, G>& marched() const { return marched_; }

  void use(std::shared_ptr<const Mesh<T>> new_mesh) {
    has_halved_ = false;
    prepared_.reset();  // First, so that two sets of tables never stand in memory together.
    prepared_ = std::make_shared<const PreparedMesh<T, G>>(beams_, std::move(new_mesh), stage_);
  }

  /// Marches to the tolerance, splitting steps as it must. The spans stay as they are.
  Failure march(const Field<T, G>& field, const T& load_factor) {
    // What the last march had to halve is split for good, which saves preparing it each time.
    if (const Failure refusal = has_halved_ ? split_steps(nullptr) : Failure{}) return refusal;
    for (int round = 0; round < most_rounds; ++round) {
      if (round > 0) allow_interruption();
      if (const Failure failure = prepared_->march(field, load_factor, marched_))
        return located(blamed(failure));
      const std::size_t spans = mesh().spans.size();
      std::atomic<bool> all_well = true;
      parallel_for(spans, mesh().steps.size() / 2, [&](std::size_t s) {
        bool accurate = true;
        if (judge(s, accurate) || !accurate) all_well.store(false, std::memory_order_relaxed);
      });
      if (all_well) {
        has_halved_ = may_kink_ &&
                      std::any_of(marched_.steps.begin(), marched_.steps.end(),
                                  [](const StepReport& s) { return s.is_halved && s.error > 0; });
        return {};
      }
      if (const Failure failure = find_wild_spans()) return located(failure);
      if (const Failure refusal = split_steps(nullptr)) return refusal;
    }
    return {Fault::too_fine};
  }

  /// Remeshes the beams whose spans do not suit the way from `field`, which was marched last, to
  /// `field + change`. If it does, `field` is moved to the new nodes.
  Failure remesh(Field<T, G>& field, const T& load_factor, const Field<T, G>& change) {
    List<std::size_t> unsuited;
    for (std::size_t b = 0; b < beams_.size(); ++b) {
      if (beams_[b].is_adaptive() && (is_outgrown(b) || !suits(b, field, change)))
        unsuited.push_back(b);
    }
    if (unsuited.empty()) return {};
    auto planned = std::make_shared<Mesh<T>>();
    Transfer transfer;
    prepared_->march(field, load_factor, transfer.old, true);
    for (std::size_t b = 0, next = 0; b < beams_.size(); ++b) {
      if (next < unsuited.size() && unsuited[next] == b) {
        ++next;
        if (const Failure failure = replan(b, field, change, *planned, transfer)) return failure;
      } else {
        copy_beam(b, *planned, [](std::size_t /*step*/) { return std::size_t{1}; });
        for (std::size_t n = mesh().first_node(b); n <= mesh().last_node(b); ++n) {
          transfer.field.push_back(field[n]);
        }
      }
    }
    const Field<T, G> found = transfer.excursions.run(beams_, load_factor, stage_);
    for (std::size_t i = 0; i < found.size(); ++i) transfer.field[transfer.nodes[i]] = found[i];
    field = std::move(transfer.field);
    is_outgrown_.clear();
    use(std::move(planned));
    return {};
  }

 private:
  /// Each at least halves the steps that are too long, so more would pass the rounding.
  static constexpr int most_rounds = 40;

  /// The nodes of a new mesh, some of which wait for an excursion.
  struct Transfer {
    Marched<T, G> old;
    Field<T, G> field;
    Excursions<T, G> excursions;
    List<std::size_t> nodes;
  };

  Failure judge(std::size_t index, bool& accurate) const {
    const Span& span = mesh().spans[index];
    if (!beams_[span.beam].is_adaptive()) return {};
    const Bar<T, G>& bar = *beams_[span.beam].bar;
    Demand demand;
    for (std::size_t i = span.first_step; i < span.first_step + span.step_count; ++i) {
      demand = demand.plus(demand_of(bar, marched_.steps[i]));
      accurate = accurate && (marched_.steps[i].is_halved ||
                              marched_.steps[i].error <= bar.resolution.tolerance);
    }
    const bool tame = demand.omega() < tame_omega && demand.turn < 8;
    return {tame ? Fault::none : Fault::too_wild, span.beam, span.first_step};
  }

  /// In a span that has gone wild, errors grow until the law has no answer. That is not its fault.
  Failure blamed(Failure failure) {
    const Beam<T, G>& beam = beams_[failure.beam];
    if (!beam.is_adaptive() || !beam.bar->may_kink || beam.is_in_field()) return failure;
    const std::size_t span = find_step(mesh(), failure.beam, mesh().steps[failure.step].from).first;
    Demand before;
    for (std::size_t i = mesh().spans[span].first_step; i < failure.step; ++i)
      before = before.plus(demand_of(*beam.bar, marched_.steps[i]));
    if (before.omega() < tame_omega) return failure;
    note_outgrown(failure.beam);
    failure.fault = Fault::too_wild;
    return failure;
  }

  /// Returns the first.
  Failure find_wild_spans() {
    Failure first;
    for (std::size_t s = 0; s < mesh().spans.size(); ++s) {
      bool accurate = true;
      const Failure failure = judge(s, accurate);
      if (failure) note_outgrown(failure.beam);
      if (!first) first = failure;
    }
    return first;
  }

  void note_outgrown(std::size_t beam) {
    if (!beams_[beam].bar->may_kink) return;
    is_outgrown_.resize(beams_.size());
    is_outgrown_[beam] = 1;
  }

  [[nodiscard]] bool is_outgrown(std::size_t beam) const {
    return beam < is_outgrown_.size() && is_outgrown_[beam] != 0;
  }

  /// Says where a failure is. The midpoint rule strays from the solution within a step, and may
  /// leave the law's range before it does, so a long step that fails is halved for next time.
  Failure located(Failure failure) {
    const Centreline<T, G> line = beams_[failure.beam].centreline();
    const double from = to_double(line.fraction(mesh().steps[failure.step].from));
    const double to = to_double(line.fraction(mesh().steps[failure.step].to));
    failure.fraction = (from + to) / 2;
    if (failure.fault == Fault::no_inverse && beams_[failure.beam].is_adaptive() &&
        to - from > 0.005) {
      split_steps(&failure);
    }
    return failure;
  }

  template <class Parts>
  void copy_beam(std::size_t beam, Mesh<T>& target, const Parts& parts) const {
    for (std::size_t s = mesh().first_span[beam]; s < mesh().first_span[beam + 1]; ++s) {
      const Span& span = mesh().spans[s];
      target.begin_span(beam);
      for (std::size_t i = span.first_step; i < span.first_step + span.step_count; ++i) {
        add_even_steps(target, mesh().steps[i], parts(i));
      }
    }
    target.end_beam();
  }

  /// Splits the step that `failed`, or else all whose error is near the tolerance or above it.
  Failure split_steps(const Failure* failed) {
    auto finer = std::make_shared<Mesh<T>>();
    finer->spans.reserve(mesh().spans.size());
    finer->steps.reserve(mesh().steps.size());
    for (std::size_t b = 0; b < beams_.size(); ++b) {
      const Bar<T, G>& bar = *beams_[b].bar;
      const std::size_t before = finer->steps.size();
      copy_beam(b, *finer, [&](std::size_t step) -> std::size_t {
        if (failed) return step == failed->step ? 2 : 1;
        if (!beams_[b].is_adaptive()) return 1;
        const double error = marched_.steps[step].error;
        if (error <= bar.resolution.tolerance / 4) return 1;
        const double needed = steps_needed(bar, error);
        return needed < 16 ? 1 + static_cast<std::size_t>(needed) : 16;
      });
      if (beams_[b].is_adaptive() && finer->steps.size() - before > limits::steps) {
        return {Fault::too_fine, static_cast<std::uint32_t>(b)};
      }
    }
    use(std::move(finer));
    return {};
  }

  /// Calls `visit(step, demand)` for a span's steps, as they will be once `change` is added.
  template <class Visit>
  void look_ahead(std::size_t index, const Field<T, G>& field, const Field<T, G>& change,
                  const Visit& visit) const {
    const Span& span = mesh().spans[index];
    const Node<T, G>& start = change[span.node];
    const Node<T, G>& end = change[span.node + 1];
    const SpanRest<T, G>& rest = prepared_->rest(index);
    double force = std::max(size_of(start.force.linear), size_of(end.force.linear));
    if constexpr (!is_plane<G>) {
      const auto growth = [&](std::size_t node) {
        const double more = magnitude(change[node].force.turn);
        return more * (more + 2 * magnitude(field[node].force.turn));
      };
      force += std::max(growth(span.node), growth(span.node + 1)) * rest.second_flexibility /
               rest.length;
    }
    const double turn = magnitude((end.displacement - start.displacement).turn) / rest.flexibility;
    for (std::size_t i = span.first_step; i < span.first_step + span.step_count; ++i) {
      const StepReport& report = marched_.steps[i];
      visit(i, demand_of(*beams_[span.beam].bar, report, force, turn * report.flexibility));
    }
  }

  [[nodiscard]] std::size_t span_count(std::size_t beam) const {
    return mesh().first_span[beam + 1] - mesh().first_span[beam];
  }

  /// Whether a span starts where every mesh must start one.
  [[nodiscard]] bool starts_run(std::size_t beam, std::size_t span) const {
    const Place<T>& from = mesh().steps[mesh().spans[span].first_step].from;
    return from.tau == 0 && beams_[beam].stretches()[from.stretch].starts_span;
  }

  [[nodiscard]] bool suits(std::size_t beam, const Field<T, G>& field,
                           const Field<T, G>& change) const {
    double needed = 0;
    for (std::size_t s = mesh().first_span[beam]; s < mesh().first_span[beam + 1]; ++s) {
      Demand sum;
      look_ahead(s, field, change,
                 [&](std::size_t /*step*/, const Demand& d) { sum = sum.plus(d); });
      if (sum.omega() > 0.92 * tame_omega || sum.turn > 3) return false;
      needed += std::max(sum.spans(), starts_run(beam, s) ? 1.0 : 0.0);
    }
    const auto fewest = static_cast<double>(fewest_spans(beams_[beam], beams_.size()));
    return static_cast<double>(span_count(beam)) <= 3 * std::max(needed, fewest) + 2;
  }

  Failure replan(std::size_t beam, const Field<T, G>& field, const Field<T, G>& change,
                 Mesh<T>& planned, Transfer& transfer) const {
    const Bar<T, G>& bar = *beams_[beam].bar;
    const double reach = step_reach(bar);
    List<Replanner<T>> runs(1);
    for (std::size_t s = mesh().first_span[beam]; s < mesh().first_span[beam + 1]; ++s) {
      if (s > mesh().first_span[beam] && starts_run(beam, s)) runs.emplace_back();
      look_ahead(s, field, change, [&](std::size_t step, const Demand& demand) {
        runs.back().add(mesh().steps[step], demand,
                        std::max({0.3, steps_needed(bar, marched_.steps[step].error),
                                  std::max(demand.omega(), demand.turn) / reach}));
      });
    }
    const double length = to_double(beams_[beam].centreline().length());
    const std::size_t fewest =
        is_outgrown(beam) ? 2 * span_count(beam) : fewest_spans(beams_[beam], beams_.size());
    for (const Replanner<T>& run : runs) {
      const std::vector<double> ends = run.span_ends(fewest, length);
      if (planned.spans.size() - planned.first_span.back() + ends.size() > limits::spans) {
        return {Fault::too_fine, static_cast<std::uint32_t>(beam)};
      }
      add_spans(beam, run, ends, field, planned, transfer);
    }
    transfer.field.push_back(field[mesh().last_node(beam)]);
    planned.end_beam();
    return {};
  }

  void add_spans(std::size_t beam, const Replanner<T>& planner, const std::vector<double>& ends,
                 const Field<T, G>& field, Mesh<T>& planned, Transfer& transfer) const {
    for (std::size_t i = 0; i + 1 < ends.size(); ++i) {
      planned.begin_span(beam);
      planner.add_steps(planned, ends[i], ends[i + 1]);
      const Place<T> place = planner.place(ends[i]);
      const auto [span, step] = find_step(mesh(), beam, place);
      const Step<T> way{mesh().steps[step].from, place};
      transfer.field.push_back(step == mesh().spans[span].first_step
                                   ? field[mesh().spans[span].node]
                                   : transfer.old.records[step - 1]);
      if (precedes(way.from, way.to)) {
        transfer.excursions.add(beam, transfer.field.back(), std::span(&way, 1));
        transfer.nodes.push_back(transfer.field.size() - 1);
      }
    }
  }

  std::span<const Beam<T, G>> beams_;
  std::shared_ptr<const PreparedMesh<T, G>> prepared_;
  Stage stage_;
  Marched<T, G> marched_;
  bool may_kink_;
  bool has_halved_ = false;  ///< a smooth step, in the last march
  /// By beam: whether it has been too wild since it was last planned. What kinks can outgrow its
  /// spans with no sign beforehand, so the next plan has twice as many.
  List<char> is_outgrown_;
};

}  // namespace curvebeam::detail
