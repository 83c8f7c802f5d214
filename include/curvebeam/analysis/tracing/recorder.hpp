#pragma once

#include <algorithm>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <curvebeam/analysis/options.hpp>
#include <curvebeam/analysis/path.hpp>
#include <curvebeam/analysis/results/modes.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/structure/skeleton/warnings.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Collects the states of an analysis, shows them to the observer, and hands them to its errors.
template <Scalar T, Geometry G = Plane>
class Recorder {
 public:
  Recorder(const Observer<T, G>& observer, bool keep_states)
      : observer_(&observer), keep_states_(keep_states) {}

  std::vector<T> branch_points;
  std::vector<Snap<T>> snaps;
  std::vector<std::string> doubts;
  std::size_t earlier_iterations = 0;  ///< of the stages before the present one

  const State<T, G>& add(Solution<T, G> solution) {
    if (!keep_states_ && !states_.empty() && !last_is_kept_) states_.pop_back();
    solution.iterations += earlier_iterations;
    solution.branch_points = branch_points;
    solution.snaps = snaps;
    solution.doubts = doubts;
    states_.push_back(
        Access::make<State<T, G>>(std::make_shared<const Solution<T, G>>(std::move(solution))));
    last_is_kept_ = false;
    ++added_;
    return states_.back();
  }

  /// Lists the last state as critical, once for each of its modes.
  CURVEBEAM_DETAIL_COLD void mark_critical() {
    const auto& solution = Access::inside(states_.back());
    for (std::size_t i = 0; solution->transition && i < solution->transition->modes.size(); ++i) {
      critical_.push_back(
          {solution->transition->is_static ? Critical::bifurcation : Critical::flutter,
           states_.back(),
           Access::make<Mode<T, G>>(ModeSource<T, G>{solution, solution->transition->modes[i]})});
    }
    for (std::size_t i = 0; solution->singularity && i < solution->singularity->modes.size(); ++i) {
      critical_.push_back(
          {i == 0 && solution->singularity->limit ? Critical::limit : Critical::bifurcation,
           states_.back(), Access::make<Mode<T, G>>(critical_mode(solution, i))});
    }
    keep_last();
  }

  /// Even if states are not to be kept.
  void keep_last() { last_is_kept_ = true; }

  /// Shows the last state to the observer.
  void show(std::optional<double> fraction, bool finished) {
    if (!*observer_) return;
    if (fraction) fraction = finished ? 1 : std::clamp(*fraction, 0.0, 1.0);
    fraction_ = fraction;
    tell({states_.back(), added_ - 1, fraction, finished});
  }

  /// Shows it once more if the observer has long had no say.
  void show_again_if_due() {
    // Soon enough for someone who has pressed a button, and longer than most whole analyses.
    constexpr std::chrono::milliseconds patience{500};
    if (*observer_ && Clock::now() - told_ > patience)
      tell({.state = states_.back(), .step = added_ - 1, .fraction = fraction_, .repeated = true});
  }

  /// Calls a function of the user's, whose own use of the library is not to be interrupted.
  template <class Function, class Argument>
  bool ask(const Function& function, const Argument& argument) {
    is_asking_ = true;
    const bool answer = function(argument);  // If it throws, the analysis is over.
    is_asking_ = false;
    return answer;
  }

  /// Whether the analysis is at work, and has a state to end with.
  [[nodiscard]] bool may_interrupt() const { return !is_asking_ && !states_.empty(); }

  [[nodiscard]] const State<T, G>& last() const { return states_.back(); }
  [[nodiscard]] bool is_empty() const { return states_.empty(); }
  [[nodiscard]] std::size_t critical_count() const { return critical_.size(); }

  /// Forgets the way so far.
  void clear() {
    states_.clear();
    critical_.clear();
    added_ = 0;
  }

  Path<T, G> take_path() {
    return Access::make<Path<T, G>>(std::move(states_), std::move(critical_));
  }

  template <class Exception>
  [[noreturn]] void fail(const std::string& why) {
    const Solution<T, G>& solution = *Access::inside(states_.back());
    const bool growing = solution.stage == Stage::growing_loads;
    const std::string text = message(
        {growing ? "at load factor " : "at ", solution.load,
         growing ? ", " : " times the constant loads, ", why,
         std::same_as<Exception, Cancelled> ? "" : loose_ends_hint(solution.model->skeleton)});
    throw Exception(text, take_path());
  }

 private:
  using Clock = std::chrono::steady_clock;

  void tell(const Progress<T, G>& progress) {
    if (!ask(*observer_, progress) && !progress.finished)
      fail<Cancelled>("the observer cancelled the analysis");
    told_ = Clock::now();
  }

  const Observer<T, G>* observer_;
  bool keep_states_;
  bool last_is_kept_ = false;
  bool is_asking_ = false;
  std::size_t added_ = 0;
  std::optional<double> fraction_;  ///< that the observer was shown last, and when
  Clock::time_point told_ = Clock::now();
  std::vector<State<T, G>> states_;
  std::vector<CriticalPoint<T, G>> critical_;
};

}  // namespace curvebeam::detail
