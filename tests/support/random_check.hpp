#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <exception>
#include <functional>
#include <optional>
#include <string>
#include <support/random_imperfect.hpp>
#include <support/random_retrace.hpp>
#include <support/random_run.hpp>
#include <support/random_statics.hpp>
#include <support/random_work.hpp>
#include <utility>
#include <vector>

// What must be true of any frame's solution, checked through the public results alone. The frame
// is solved as drawn, split and reversed, and is traced finely. Every two of these four trials must
// agree, unless they chose different stable branches at a fork.

namespace support {

/// What is on trial. The check's own tests put in one that is wrong on purpose.
using FrameSolver = std::function<Run(const BuiltFrame&)>;

class FrameCheck {
 public:
  FrameCheck(const RandomFrame& frame, FrameSolver solver)
      : frame_(&frame), solver_(std::move(solver)) {}

  /// The gravest fault, or else how the frame as drawn ends.
  Finding run() {
    if (!attempt([&] { add_solution(Variant::as_drawn); })) return *fault_;
    attempt([&] { check_balance(trials_[0]); });
    if (trials_[0].run.answer.verdict != Verdict::no_inverse && attempt([&] { add_finer_trace(); }))
      attempt([&] { check_energy(trials_.back()); });
    for (const Variant variant : {Variant::split, Variant::reversed})
      attempt([&] { add_solution(variant); });
    for (std::size_t i = 0; i < trials_.size(); ++i) {
      attempt([&] { check_end(i); });
      for (std::size_t k = 0; k < i; ++k) attempt([&] { compare(trials_[k], trials_[i]); });
    }
    return fault_.value_or(Finding{trials_[0].run.answer.verdict, {}, trials_[0].run.buckled()});
  }

 private:
  struct Trial {
    std::string name;
    BuiltFrame built;
    Run run;
    bool stops_falsely = false;
    bool is_retraced = false;
    std::optional<Answer> early{};
  };

  /// The check goes on after a fault, or an explicit error could hide a wrong answer.
  template <class Step>
  bool attempt(const Step& step) {
    try {
      step();
      return true;
    } catch (const Complaint& complaint) {
      note({complaint.verdict, complaint.what()});
    } catch (const std::exception& error) {
      note({Verdict::auxiliary_error, error.what()});
    }
    return false;
  }

  void note(Finding fault) {
    if (!fault_ || fault.verdict < fault_->verdict) fault_ = std::move(fault);
  }

  void add_solution(Variant variant) {
    const auto add = [&] {
      BuiltFrame built(*frame_, variant);
      Run run = solver_(built);
      trials_.push_back({name_of(variant), std::move(built), std::move(run)});
    };
    named(name_of(variant), add, Verdict::solver_error);
  }

  void add_finer_trace() {
    const std::string name = "the finer trace";
    BuiltFrame built(*frame_, Variant::as_drawn);
    Run run = named(name, [&] { return trace_frame(built); });
    trials_.push_back({name, std::move(built), std::move(run)});
  }

  static void check_balance(const Trial& trial) {
    constexpr double allowed = 1e-8;
    const double left = Statics(trial.built, trial.run.end()).imbalance(trial.run.end());
    require(left < allowed, trial.name + " is out of equilibrium by", left);
  }

  /// Loads without a potential do not allow it.
  void check_energy(const Trial& trial) const {
    const auto has_pressure = [](const RandomMember& m) { return m.pressure != 0; };
    if (std::ranges::any_of(frame_->members, has_pressure) ||
        std::ranges::any_of(frame_->joints, &RandomJoint::follows))
      return;
    named("the work along " + trial.name,
          [&] { check_work(trial.built, trial.run.states, trial.run.answer.energy); });
  }

  void check_end(std::size_t index) {
    Trial& trial = trials_[index];
    const Answer& answer = trial.run.answer;
    require(!is_unstable(trial.run.end()), trial.name + " ends unstable, at", answer.load_factor);
    if (!trial.run.ends_at_fork) return;
    const Trial& first_alike = *std::ranges::find_if(trials_, [&](const Trial& any) {
      return &any == &trial || (any.run.ends_at_fork && difference(any.run.answer, answer).empty());
    });
    const auto search = [&] { return has_way_on(trial.built, trial.run); };
    trial.stops_falsely =
        &first_alike == &trial ? named("the imperfect copy", search) : first_alike.stops_falsely;
    require(!trial.stops_falsely, "an imperfect copy passes the limit of " + trial.name + " at",
            answer.load_factor, Verdict::false_limit);
  }

  void compare(Trial& a, Trial& b) {
    // A false limit that is already known must not come back as a wrong answer.
    if (a.stops_falsely || b.stops_falsely) return;
    const std::string pair = b.name + " against " + a.name + ": ";
    const std::string how =
        end_in_one_cluster(a.run, b.run) ? "" : named("a state near the end of " + a.name, [&] {
          return difference(a.built, a.run, b.run.answer);
        });
    if (!how.empty() && !chose_differently(a.run, b.run))
      throw Complaint(blame(a.run, b.run), pair + how + first_forks(a.run, b.run));
    if (how.empty() && a.run.answer.verdict != Verdict::limit) return;
    // Their ends have told little, so compare them where they must be exactly alike.
    const std::string early = difference(early_answer(a), early_answer(b));
    if (!early.empty())
      throw Complaint(Verdict::wrong_answer, pair + "before any critical point, " + early);
    if (how.empty()) return;
    for (Trial* trial : {&a, &b}) attempt([&] { retrace(*trial); });
  }

  /// Whether two runs give way at the same load, but at different critical points. An imperfection
  /// near the noise may or may not be followed, and moves a limit's state by its cube root.
  static bool end_in_one_cluster(const Run& a, const Run& b) {
    return a.answer.verdict == Verdict::limit && b.answer.verdict == Verdict::limit &&
           std::abs(b.answer.load_factor / a.answer.load_factor - 1) < agreement::critical_load &&
           (a.ends_at_fork != b.ends_at_fork || a.buckled() != b.buckled());
  }

  /// Whether two runs met the same first fork and end far apart. A run that met none claims that
  /// its answer is the only one.
  static bool chose_differently(const Run& a, const Run& b) {
    if (!a.buckled() || !b.buckled()) return false;
    if (!(std::abs(b.first_choice() / a.first_choice() - 1) < agreement::critical_load))
      return false;
    const auto either_is = [&](Verdict verdict) {
      return a.answer.verdict == verdict || b.answer.verdict == verdict;
    };
    const double far = either_is(Verdict::limit) ? agreement::critical_state : agreement::branch;
    return either_is(Verdict::no_inverse) || distance(a.answer, b.answer) > far;
  }

  static std::string first_forks(const Run& a, const Run& b) {
    if (!a.buckled() && !b.buckled()) return {};
    const auto fork = [](const Run& run) {
      return run.buckled() ? words(run.first_choice()) : "none";
    };
    return "; first fork " + fork(b) + " against " + fork(a);
  }

  const Answer& early_answer(Trial& trial) const {
    constexpr double well_short = 0.9;
    if (trial.early) return *trial.early;
    double load_factor = 1;
    for (const Trial& any : trials_) load_factor = std::min(load_factor, any.run.first_choice());
    return trial.early.emplace(named("a state on the way of " + trial.name, [&] {
      return answer_of(trial.built, state_on(trial.built, trial.run, well_short * load_factor));
    }));
  }

  static void retrace(Trial& trial) {
    if (std::exchange(trial.is_retraced, true)) return;
    named("the way back from " + trial.name,
          [&] { check_choices(trial.name, trial.built, trial.run); });
  }

  const RandomFrame* frame_;
  FrameSolver solver_;
  std::vector<Trial> trials_;
  std::optional<Finding> fault_;
};

inline Finding check_frame(
    const RandomFrame& frame,
    const FrameSolver& solver = [](const BuiltFrame& built) { return solve_frame(built); }) {
  return FrameCheck(frame, solver).run();
}

}  // namespace support
