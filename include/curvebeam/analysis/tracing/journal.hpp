#pragma once

#include <cstddef>
#include <curvebeam/analysis/results/energy.hpp>
#include <curvebeam/analysis/tracing/flutter_guard.hpp>
#include <curvebeam/core/inlining.hpp>
#include <memory>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// Turns the points of a path into recorded states, and tells whether the analysis ends at them.
template <Scalar T, Geometry G>
class Journal {
 public:
  Journal(Course<T, G>& course, FlutterGuard<T, G>& flutter)
      : course_(&course), flutter_(&flutter) {}

  void record(const PathPoint<T>& point,
              std::shared_ptr<const Singularity<T>> singularity = nullptr) {
    Solution<T, G> solution = course_->solution_at(point, std::move(singularity));
    flutter_->judge(solution);
    course_->recorder.add(std::move(solution));
  }

  /// Records the first point, from which the goals count.
  void begin(const PathPoint<T>& start,
             std::shared_ptr<const Singularity<T>> singularity = nullptr) {
    course_->goals.begin(start);
    record(start, std::move(singularity));
    course_->recorder.show(course_->goals.progress(start), false);
  }

  /// Records a point on the way, and tells whether the analysis ends there.
  Status visit(const PathPoint<T>& point,
               const std::shared_ptr<const Singularity<T>>& singularity = nullptr) {
    record(point, singularity);
    return show(point, singularity != nullptr);
  }

  /// The same for the point that was recorded last.
  Status show(const PathPoint<T>& point, bool is_critical) {
    if (is_critical) course_->recorder.mark_critical();
    const std::size_t wanted = course_->options.critical_points;
    if (is_critical && wanted > 0 && course_->recorder.critical_count() >= wanted) return finish();
    if (course_->options.until &&
        course_->recorder.ask(course_->options.until, course_->recorder.last()))
      return finish();
    course_->recorder.show(course_->is_final() ? course_->goals.progress(point) : 0, false);
    return Status::ok;
  }

  Status finish() {
    course_->recorder.show(course_->is_final() ? 1 : 0, course_->is_final());
    return Status::stopped;
  }

  /// The structure jumps from a point, which is the last that was recorded.
  void take_off(PathPoint<T> from) { jumped_from_ = std::move(from); }
  [[nodiscard]] bool awaits_landing() const { return jumped_from_.has_value(); }

  CURVEBEAM_DETAIL_COLD Status land(const PathPoint<T>& point) {
    const PathPoint<T> from = *std::exchange(jumped_from_, std::nullopt);
    const T released =
        energy_released(*Access::inside(course_->recorder.last()), course_->solution_at(point));
    course_->recorder.snaps.push_back({course_->recorder.last().load_factor(), released});
    course_->goals.resume_control(point);
    course_->recorder.keep_last();
    const Status status = visit(point);
    course_->recorder.keep_last();
    return status == Status::ok && course_->goals.is_met_between(from, point) ? finish() : status;
  }

 private:
  Course<T, G>* course_;
  FlutterGuard<T, G>* flutter_;
  std::optional<PathPoint<T>> jumped_from_;
};

}  // namespace curvebeam::detail
