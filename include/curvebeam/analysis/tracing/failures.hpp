#pragma once

#include <cstddef>
#include <curvebeam/analysis/tracing/course.hpp>
#include <curvebeam/core/inlining.hpp>
#include <optional>
#include <string>
#include <utility>

namespace curvebeam::detail {

/// Ends an analysis with an error that says why, and holds the way so far.
template <Scalar T, Geometry G>
class Failures {
 public:
  explicit Failures(Course<T, G>& course) : course_(&course) {}

  /// Notes where the next step starts, so that giving up can tell if that was the wrong way.
  void note_heading(const PathPoint<T>& here, bool is_first_step) {
    if (is_first_step) set_out_away_ = !course_->goals.first_lies_ahead(here);
    hint_ = course_->goals.direction_hint(here, set_out_away_);
  }

  [[noreturn]] void fail(const std::string& why) {
    course_->recorder.template fail<AnalysisFailed>(why);
  }

  [[noreturn]] void fail_by_growth(const char* how) {
    course_->recorder.template fail<LimitReached>(
        message({"the structure ", how, "; trace the path to go on through unstable states"}));
  }

  [[noreturn]] CURVEBEAM_DETAIL_COLD void collapse(Status cause) {
    course_->recorder.template fail<LimitReached>(
        "the structure gives way and comes to rest nowhere" +
        (cause == Status::diverged ? "" : ", before " + course_->assembly->explain(cause)));
  }

  [[noreturn]] void fail_by_yielding() {
    course_->recorder.template fail<LimitReached>(message(
        {"the structure collapses: it ", course_->model->contacts ? "slides or " : "",
         "yields without end under this load; move an end in place of loading it to follow that"}));
  }

  /// At a bifurcation with so many modes.
  [[noreturn]] void fail_to_branch(std::size_t modes) {
    fail(message({"no branch was found along mode ", course_->options.mode,
                  " of this bifurcation, which has ", modes}));
  }

  /// At a critical point with no stable way on.
  [[noreturn]] CURVEBEAM_DETAIL_COLD void fail_at_limit(const Singularity<T>& from) {
    course_->recorder.template fail<LimitReached>(
        from.limit
            ? "the structure reaches a limit point and would snap; set snap to let it, or trace "
              "the path through it"
            : "the structure buckles, and no stable branch carries more load; set snap to let "
              "it jump, or trace the unstable ones");
  }

  [[noreturn]] CURVEBEAM_DETAIL_COLD void fail_to_settle(Status status) {
    const bool is_free = status == Status::not_neutral || status == Status::stopped;
    if (is_free && !course_->model->looseness.empty()) refuse({course_->model->looseness});
    if (status == Status::stopped) collapse(Status::diverged);
    fail(is_free
             ? "a part that only slack cables or lifted ground touch has no definite place; load "
               "it, or support it"
             : "the structure does not settle under a slight load: " +
                   course_->assembly->explain(status) +
                   (course_->model->looseness.empty()
                        ? ""
                        : ". Without its loads, " + course_->model->looseness));
  }

  [[noreturn]] CURVEBEAM_DETAIL_COLD void give_up(Status status) {
    if (status == Status::closed_loop) {
      give_up("the path is a closed loop, and has come back to a critical point that it passed");
    }
    if (status == Status::retraced) {
      give_up("the path turns back along the way that it came; choose another branch");
    }
    give_up(course_->assembly->explain(status));
  }

  [[noreturn]] void fail_to_stop() {
    give_up(message({"the limit of ", course_->options.max_steps,
                     " steps is reached; raise max_steps if the path is that long"}));
  }

  /// In the last state.
  [[nodiscard]] std::optional<Neck> neck() const {
    const auto& collocated = course_->model->collocated;
    return collocated ? collocated->neck(*Access::inside(course_->recorder.last())) : std::nullopt;
  }

 private:
  [[noreturn]] void give_up(const std::string& why) {
    fail((course_->analysis == Analysis::trace ? "with no stopping condition met so far, " : "") +
         why + hint_ + necking_hint());
  }

  [[nodiscard]] std::string necking_hint() const {
    const std::optional<Neck> found = neck();
    if (!found) return "";
    return message({". As member ", found->member,
                    " yields in tension through its whole depth with no stiffness left, nothing "
                    "decides where it stretches; give its stress curve a slight slope"});
  }

  Course<T, G>* course_;
  bool set_out_away_ = false;
  std::string hint_;
};

}  // namespace curvebeam::detail
