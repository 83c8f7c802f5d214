#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/parallel.hpp>
#include <curvebeam/element/span/segment_table.hpp>
#include <curvebeam/element/span/span_set.hpp>
#include <span>

namespace curvebeam::detail {

/// u, v, θ and their Jacobian, without what else the paper's march carries.
template <Scalar T>
CarriedBy<T, false> kinematic_part(const SegmentState<T>& z) {
  CarriedBy<T, false> part;
  std::copy_n(z.value.begin(), 3, part.value.begin());
  for (std::size_t c = 0; c < 3; ++c) std::copy_n(z.column[c].begin(), 3, part.column[c].begin());
  return part;
}

/// Watches, at a grid point, for the two ways in which one shot goes out of its range.
template <Scalar T>
void check_range(const MarchJob<T>& job, std::size_t span, std::size_t step,
                 const SegmentState<T>& z) {
  const SpanRest<T>& rest = job.rests[span];
  const std::array<double, 3> unit{1 / rest.length, 1 / rest.length, 1};
  const double per_flexibility = 1 / rest.flexibility;
  const auto g = [&](std::size_t row, std::size_t column) {
    return to_double(z.column[column % 3][row]) * unit[row] * unit[column % 3] * per_flexibility;
  };
  // det G is negative at rest, and changes sign where the part marched so far would buckle between
  // clamped ends.
  double determinant = 0;
  double terms = 0;
  unrolled<3>([&](auto c) {
    const double plus = g(0, c) * g(1, c + 1) * g(2, c + 2);
    const double minus = g(0, c) * g(1, c + 2) * g(2, c + 1);
    determinant += plus - minus;
    terms += std::abs(plus) + std::abs(minus);
  });
  const double growth = std::abs(g(at_theta, by_moment));
  if (growth * growth * growth * epsilon<T>() > 1) {
    job.fail(span, step, Fault::too_taut);
  }
  if (determinant > 1e3 * std::max(epsilon<T>(), epsilon<double>()) * terms) {
    job.fail(span, step, Fault::buckled_inside);
  }
}

/// `FiniteDifference` members, one in each lane of S.
template <Scalar T, class Prepared, JacobianMethod Jacobian, class S>
class SegmentSet final : public SpanSet<T> {
 public:
  explicit SegmentSet(const SpanRequest<T>& request)
      : tables_((request.spans.size() + width<S> - 1) / width<S>),
        work_(request.spans.size() * request.mesh.spans[request.spans[0]].step_count / 32) {
    spans_.append(request.spans);
    request.sample_batches(width<S>, work_, [&](std::size_t batch) {
      tables_[batch] = SegmentTable<T, Prepared, S>(
          {request.beams, request.mesh, lanes(batch), request.stage, request.rests});
    });
  }

  void march(const MarchJob<T>& job) const override {
    parallel_for(tables_.size(), work_, [&](std::size_t batch) { march(job, batch); });
  }

 private:
  static constexpr std::size_t checkpoints = 8;

  [[nodiscard]] std::span<const std::uint32_t> lanes(std::size_t batch) const {
    const std::size_t first = batch * width<S>;
    return std::span(spans_).subspan(first, std::min(width<S>, spans_.size() - first));
  }

  void march(const MarchJob<T>& job, std::size_t batch) const {
    const auto spans = lanes(batch);
    const auto& table = tables_[batch];
    Start<S> start{};
    for (std::size_t lane = 0; lane < spans.size(); ++lane) {
      set_lane<S>(start, lane, job.begin(spans[lane]));
    }
    SegmentState<S> z = first_segment_state(start);
    std::size_t active = spans.size();
    for (std::size_t done = 0; active > 0;) {
      const std::size_t shortest = job.mesh.spans[spans[active - 1]].step_count;
      const std::size_t stride = job.records_only ? 1 : 2 + shortest / checkpoints;
      const std::size_t next = std::min(done + stride, shortest);
      z = table.template march<Jacobian>(start, z, std::exchange(done, next), next);
      for (std::size_t lane = active; lane-- > 0;) {
        const std::size_t span = spans[lane];
        const std::size_t step = job.mesh.spans[span].first_step + done - 1;
        const auto own = get_lane<S, SegmentState<T>>(z, lane);
        if (job.records_only) {
          job.record(span, step, get_lane<S, Vec<T>>(table.end_position(done - 1), lane),
                     kinematic_part(own).value);
        } else {
          job.check_strain(span, step, own.value[at_strain], own.value[at_theta]);
          inlined<T>([&] { check_range(job, span, step, own); });
        }
        if (done < job.mesh.spans[span].step_count) continue;
        if (!job.records_only) job.finish(span, kinematic_part(own));
        --active;
      }
    }
  }

  List<std::uint32_t> spans_;
  List<SegmentTable<T, Prepared, S>> tables_;
  std::size_t work_;
};

}  // namespace curvebeam::detail
