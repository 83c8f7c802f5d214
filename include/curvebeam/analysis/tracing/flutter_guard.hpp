#pragma once

#include <curvebeam/analysis/tracing/failures.hpp>
#include <curvebeam/structure/stability_watch.hpp>
#include <memory>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// Runs the model's `StabilityWatch`, which it has only with mass and loads without a potential.
template <Scalar T, Geometry G>
class FlutterGuard {
 public:
  FlutterGuard(Course<T, G>& course, Failures<T, G>& failures, const Solution<T, G>* start)
      : course_(&course), failures_(&failures) {
    if (course.model->conservative || !course.model->make_watch) return;
    watch_ = course.model->make_watch();
    watch_->solution_at = [&course](const PathPoint<T>& point) {
      return course.solution_at(point);
    };
    watch_->starts_at_transition = start && start->transition;
    if (start) transition_ = start->transition;
  }

  /// Completes a solution that is about to be recorded, and fails if it may not grow but does.
  void judge(Solution<T, G>& solution) {
    solution.transition = std::exchange(transition_, std::nullopt);
    watching([&] { watch_->judge(solution); });
    if (solution.growing > 0 && course_->must_stay_stable() && solution.unstable == 0 &&
        !course_->recorder.is_empty())
      failures_->fail_by_growth("flutters or buckles just beyond");
  }

  void shorten(const Parameter<T>& along, PathPoint<T>& end) {
    watching([&] { watch_->shorten(course_->follower.corrector(), along, end); });
  }

  Status mark(const Parameter<T>& along, const PathPoint<T>& from, const PathPoint<T>& to,
              List<PathPoint<T>>& marks) {
    Status status = Status::ok;
    watching([&] {
      status = watch_->find_transitions(course_->follower.corrector(), along, from, to, marks);
    });
    return status;
  }

  [[nodiscard]] bool is_watching() const { return watch_ != nullptr; }

  /// Whether there is a mark between two states of an evolution.
  bool differ(const PathPoint<T>& from, const PathPoint<T>& to) {
    bool differs = false;
    watching([&] { differs = watch_->differ(from, to); });
    return differs;
  }

  /// What changes sign there.
  T test(const PathPoint<T>& from, const PathPoint<T>& to, const PathPoint<T>& at) {
    T value(0);
    watching([&] { value = watch_->test(from, to, at); });
    return value;
  }

  /// Makes the second of them that mark.
  void mark(const PathPoint<T>& from, const PathPoint<T>& to) {
    watching([&] { watch_->note_transition(from, to); });
  }

  /// What happens at the mark that is to be recorded next, in words.
  const char* reach_mark() {
    return transition_.emplace(watch_->take_transition()).is_static
               ? "buckles in several modes at once"
               : "starts to flutter";
  }

 private:
  /// Runs `work` if there is a watch, and gives its errors the way so far.
  template <class Work>
  void watching(const Work& work) {
    try {
      if (watch_) work();
    } catch (const AnalysisFailed&) {
      throw;
    } catch (const Error& error) {
      if (course_->recorder.is_empty()) throw;
      failures_->fail(error.what());
    }
  }

  Course<T, G>* course_;
  Failures<T, G>* failures_;
  std::unique_ptr<StabilityWatch<T, G>> watch_;
  std::optional<Transition<T, G>> transition_;  ///< of the next point to be recorded
};

}  // namespace curvebeam::detail
