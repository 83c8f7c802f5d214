#pragma once

#include <curvebeam/analysis/tracing/failures.hpp>
#include <curvebeam/core/interruption.hpp>

namespace curvebeam::detail {

/// Lets the observer and `max_steps` end an analysis within a step, as while it settles or
/// remeshes.
template <Scalar T, Geometry G>
class Watchdog final : public Interrupter {
 public:
  Watchdog(Course<T, G>& course, Failures<T, G>& failures)
      : course_(&course), failures_(&failures) {}

 private:
  void look() override {
    if (!course_->recorder.may_interrupt()) return;
    if (course_->follower.corrector().linearisations() >
        tuning::iterations_per_step * course_->options.max_steps)
      failures_->fail_to_stop();
    course_->recorder.show_again_if_due();
  }

  Course<T, G>* course_;
  Failures<T, G>* failures_;
};

}  // namespace curvebeam::detail
