#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/march/differentiate.hpp>
#include <curvebeam/element/march/finite_difference.hpp>
#include <curvebeam/element/span/span_set.hpp>
#include <curvebeam/element/span/step_preparation.hpp>
#include <span>

namespace curvebeam::detail {

/// The prepared grid of one `FiniteDifference` span in each lane of S, longest first. A lane that
/// runs out of segments takes segments of no length.
template <Scalar T, class Prepared, class S>
class SegmentTable {
  using Section = typename LaneChoice<T, Prepared>::template In<S>;
  using Source = SectionedBar<T, Prepared>;

 public:
  SegmentTable() = default;
  explicit SegmentTable(const SpanRequest<T>& request)
      : segments_(request.mesh.spans[request.spans[0]].step_count) {
    for (const std::uint32_t index : request.spans) {
      const Span& span = request.mesh.spans[index];
      for (std::size_t i = 0; i < span.step_count; ++i) {
        if (restarts(request, index, i)) restart_points_.push_back(i);
      }
    }
    std::sort(restart_points_.begin(), restart_points_.end());
    restart_points_.erase(std::unique(restart_points_.begin(), restart_points_.end()),
                          restart_points_.end());
    restarts_.resize(restart_points_.size());
    restart_points_.push_back(segments_.size());
    Segment<T, Prepared> last{};
    for (std::size_t lane = 0; lane < width<S>; ++lane) fill(request, lane, last);
  }

  [[nodiscard]] std::size_t size() const { return segments_.size(); }
  [[nodiscard]] const Vec<S>& end_position(std::size_t segment) const {
    return segments_[segment].end_position;
  }

  /// Marches on from segment `from` to just before segment `to`.
  template <JacobianMethod Jacobian>
  [[nodiscard]] SegmentState<S> march(const Start<S>& start, SegmentState<S> z, std::size_t from,
                                      std::size_t to) const {
    auto next = std::lower_bound(restart_points_.begin(), restart_points_.end(), from);
    while (from < to) {
      const Restart<S, Section>* restart =
          *next == from ? &restarts_[static_cast<std::size_t>(next++ - restart_points_.begin())]
                        : nullptr;
      const std::span run(segments_.data() + from, std::min(*next, to) - from);
      z = inlined<S>([&] {
        // Copies that nothing else can point to may stay in registers.
        const Start<S> origin = start;
        SegmentState<S> now = z;
        if (restart) {
          carry<Jacobian>(origin, now, [&](const auto& s, auto& x) { restart_at(*restart, s, x); });
        }
        LastAnswer<S> last;
        for (const auto& segment : run) {
          carry<Jacobian>(origin, now,
                          [&](const auto& s, auto& x) { cross_segment(segment, s, x, last); });
        }
        return now;
      });
      from += run.size();
    }
    return z;
  }

 private:
  static bool restarts(const SpanRequest<T>& request, std::size_t span, std::size_t segment) {
    const Place<T>& from = request.mesh.steps[request.mesh.spans[span].first_step + segment].from;
    return segment == 0 || (from.tau == 0 && request.beam(span).stretches()[from.stretch].sharp);
  }

  void fill(const SpanRequest<T>& request, std::size_t lane, Segment<T, Prepared>& segment) {
    const bool spare = lane >= request.spans.size();
    const std::uint32_t index = request.spans[spare ? 0 : lane];
    const Span& span = request.mesh.spans[index];
    const auto& bar = static_cast<const Source&>(*request.beam(index).bar);
    const Centreline<T, Plane, Source> line(bar, request.beam(index).stretches());
    const Place<T>& first = request.mesh.steps[span.first_step].from;
    SpanRest<T>& rest = request.rests[index];
    rest.axis = line.at(first).tangent;
    std::size_t next_restart = 0;
    for (std::size_t i = 0; i < segments_.size(); ++i) {
      const bool active = !spare && i < span.step_count;
      const Step<T>& step = request.mesh.steps[span.first_step + (active ? i : 0)];
      segment.length = T(0);
      if (active) {
        const Advance<T> so_far = line.advance(first, step.to);
        const Place<T> middle = middle_of(bar, line, step);
        const LocalShape<T> at_middle = line.at(middle);
        rest.chord = into_axes(rest.axis, so_far.chord);
        segment = {line.advance(step.from, step.to).length,
                   as_vec(into_axes(rest.axis, at_middle.tangent)), as_vec(rest.chord),
                   section_at(bar, line, middle, at_middle.curvature),
                   section_at(bar, line, step.to, line.at(step.to).curvature)};
        rest.length = to_double(so_far.length);
        rest.flexibility += to_double(segment.length) * bending_compliance<T>(segment.middle);
      }
      set_lane<S>(segments_[i], lane, segment);
      if (restart_points_[next_restart] != i) continue;
      Restart<T, Prepared> restart{T(0), segment.middle_tangent, segment.middle};
      if (active && restarts(request, index, i)) {
        const LocalShape<T> local = line.at(step.from);
        restart = {T(1), as_vec(into_axes(rest.axis, local.tangent)),
                   section_at(bar, line, step.from, local.curvature)};
      }
      set_lane<S>(restarts_[next_restart++], lane, restart);
    }
  }

  static Place<T> middle_of(const Source& bar, const Centreline<T, Plane, Source>& line,
                            const Step<T>& step) {
    const bool even =
        bar.resolution.spacing == Spacing::parameter || line.stretch(step.from.stretch).circular;
    if (even && step.from.stretch == step.to.stretch) return within(step, T(0.5));
    return line.place_at((line.fraction(step.from) + line.fraction(step.to)) / 2);
  }

  List<Segment<S, Section>> segments_;
  List<std::size_t> restart_points_;  ///< ends with the number of segments
  List<Restart<S, Section>> restarts_;
};

}  // namespace curvebeam::detail
