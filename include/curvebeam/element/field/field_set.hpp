#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/field/field_walk.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <curvebeam/element/span/span_set.hpp>
#include <memory>
#include <span>

namespace curvebeam::detail {

/// Spans in fields. They call the law through `AnySection`, so that one march serves every law, and
/// run one by one on the calling thread, since a potential is the user's code.
template <Scalar T>
class FieldSet final : public SpanSet<T> {
 public:
  explicit FieldSet(const SpanRequest<T>& request) : stage_(request.stage) {
    for (const std::uint32_t index : request.spans) {
      const Span& span = request.mesh.spans[index];
      const auto steps = std::span(request.mesh.steps).subspan(span.first_step, span.step_count);
      spans_.push_back({index, &request.beam(index),
                        prepare_walk(request.beam(index), steps, stage_, request.rests[index])});
    }
  }

  void march(const MarchJob<T>& job) const override {
    for (const Prepared& span : spans_) march(job, span);
  }

 private:
  struct Prepared {
    std::uint32_t index;
    const Beam<T>* beam;
    List<FieldStep<T>> steps;
  };

  void march(const MarchJob<T>& job, const Prepared& prepared) const {
    const auto& [index, beam, steps] = prepared;
    const Span& span = job.mesh.spans[index];
    static_cast<void>(job.begin(index));
    FieldWalk<T> walk(*beam, job.rests[index], job.field[span.node], job.load_factor, stage_);
    List<typename FieldWalk<T>::Crossing> crossings;
    List<Softness> softness;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const std::size_t step = span.first_step + i;
      const T first_theta = walk.carried().value[at_theta];
      if (const Fault fault = crossings.push_back(walk.cross(steps[i], job.out.parts)).fault;
          fault != Fault::none) {
        if (job.records_only)
          throw Error(explain({fault, 0, 0, to_double(steps[i].sections[0].section.spot.fraction)},
                              member_name(beam->member)));
        return job.fail(index, step, fault);
      }
      if (job.records_only) {
        job.record(index, step, walk.rest(), walk.carried().value);
      } else {
        softness.push_back(inspect(job, index, step, walk, steps[i], first_theta));
      }
    }
    if (job.records_only) return;
    add_demands(std::span(job.out.steps).subspan(span.first_step, steps.size()), *beam, crossings,
                softness);
    job.finish(index, walk.carried());
    for (const std::size_t c : {by_x, by_y})
      job.out.field_tangents[index][c - by_x] =
          answer_to_translation(job.out, index, walk.carried().column[c]);
  }

  /// Reports on a step, but for its error and its fields.
  static Softness inspect(const MarchJob<T>& job, std::size_t span, std::size_t index,
                          const FieldWalk<T>& walk, const FieldStep<T>& step,
                          const T& first_theta) {
    const auto& z = walk.carried().value;
    const Start<T>& start = walk.start();
    const FieldSection<T>& section = step.sections[1].section;
    const Vec<T> force{T(start.force.x + z[at_load_x]), T(start.force.y + z[at_load_y])};
    const T moment =
        moment_at<T>(start, {walk.rest().x + z[at_u], walk.rest().y + z[at_v]}) + z[at_load_moment];
    const Response<T> law =
        section.respond({heading(step.tangents[1], z[at_theta], force).normal, moment});
    const LoadValues<T> q = acting_loads(step.loads.back(), start);
    const T strain = law.strains.strain + q.strain;
    const Softness softness{to_double(T(law.compliance.nn + section.shear_compliance)),
                            to_double(law.compliance.mm)};
    const double length = to_double(step.advance.length);
    const double size =
        size_of<T>({force.x, force.y}) + length * (size_of<T>({q.x, q.y}) + magnitude(q.pressure));
    job.check_strain(span, index, strain, z[at_theta]);
    job.out.steps[index] = {0,
                            length,
                            step.flexibility * softness.to_moment / bending_compliance<T>(section),
                            size,
                            1 + std::max(magnitude(strain), size * softness.to_force),
                            magnitude(T(z[at_theta] - first_theta))};
    return softness;
  }

  /// A stiff patch acts on the whole span, and a foundation may be pressed at any moment.
  static void add_demands(std::span<StepReport> reports, const Beam<T>& beam,
                          const List<typename FieldWalk<T>::Crossing>& crossings,
                          const List<Softness>& softness) {
    std::array<double, 3> least{};
    double length = 0;
    for (const StepReport& report : reports) length += report.length;
    for (std::size_t i = 0; i < 3 * reports.size(); ++i)
      least[i % 3] += crossings[i / 3].mean.stiffness[i % 3] * reports[i / 3].length / length;
    for (const auto& field : beam.loads->fields) {
      if (field->is_ground) least[0] = std::max(least[0], field->stiffness);
    }
    for (std::size_t i = 0; i < reports.size(); ++i) {
      std::array<double, 3> stiffness = crossings[i].mean.stiffness;
      for (std::size_t k = 0; k < 3; ++k) stiffness[k] = std::max(stiffness[k], least[k]);
      reports[i].error = crossings[i].error;
      reports[i].force +=
          crossings[i].mean.force * reports[i].length + equivalent_force(stiffness, softness[i]);
    }
  }

  /// The march's end drifts by `column`, so the start's forces must bring it back.
  static ForceChange<T> answer_to_translation(const Marched<T>& out, std::size_t span,
                                              const std::array<T, 6>& column) {
    const SpanTangent<T>& tangent = out.tangents[span];
    const Triple<T> back = T(-1) * Triple<T>{{column[at_u], column[at_v]}, column[at_theta]};
    const ForceChange<T> change = tangent.resist(out.loads_on(span), back, T(0), T(0));
    return {
        change.start,
        change.end + Triple<T>{from_axes<T>(tangent.axis, {column[at_load_x], column[at_load_y]}),
                               T(cross(back.linear, tangent.force) - column[at_load_moment])}};
  }

  Stage stage_;
  List<Prepared> spans_;
};

template <Scalar T>
std::unique_ptr<SpanSet<T>> make_field_set(const SpanRequest<T>& request) {
  return make_as<SpanSet<T>, FieldSet<T>>(request);
}

}  // namespace curvebeam::detail
