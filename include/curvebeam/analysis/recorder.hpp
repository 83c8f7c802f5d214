#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/options.hpp>
#include <curvebeam/analysis/path.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Collects the states of an analysis, shows them to the observer, and hands them to its errors.
template <Scalar T>
class Recorder {
 public:
  Recorder(const Observer<T>& observer, bool keep_states)
      : observer_(&observer), keep_states_(keep_states) {}

  std::vector<T> branch_points;
  std::size_t earlier_iterations = 0;  ///< of the stages before the present one

  const State<T>& add(Solution<T> solution) {
    if (!keep_states_ && !states_.empty() && !last_is_critical_) states_.pop_back();
    solution.iterations += earlier_iterations;
    solution.branch_points = branch_points;
    states_.push_back(
        Access::make<State<T>>(std::make_shared<const Solution<T>>(std::move(solution))));
    last_is_critical_ = false;
    ++added_;
    return states_.back();
  }

  /// Lists the last state as critical, once for each of its modes.
  void mark_critical() {
    const auto& solution = Access::inside(states_.back());
    for (std::size_t i = 0; i < solution->fork->modes.size(); ++i) {
      critical_.push_back(
          {i == 0 && solution->fork->limit ? Critical::limit : Critical::bifurcation,
           states_.back(), Access::make<Mode<T>>(solution, i)});
    }
    last_is_critical_ = true;
  }

  /// Whether the last critical point was passed before, in the same direction.
  [[nodiscard]] bool has_come_round() const {
    const Solution<T>& now = *Access::inside(states_.back());
    const auto at_ends = [](const Solution<T>& solution, const Field<T>& field) {
      Field<T> ends;
      for (std::size_t end = 0; end < solution.model->freedoms.ends.size(); ++end) {
        ends.push_back(field[node_of(*solution.mesh, end)]);
      }
      return ends;
    };
    const double force = peaks_of(now.field, now.model->size).force;
    const Metric metric{now.model->size, now.scales.rotation, now.scales.force + force};
    const double same = std::sqrt(now.model->coarsest);
    return std::any_of(critical_.begin(), critical_.end(), [&](const CriticalPoint<T>& point) {
      const Solution<T>& then = *Access::inside(point.state);
      // Close neighbours differ in their counts.
      if (&then == &now || then.unstable != now.unstable ||
          then.fork->after.unstable != now.fork->after.unstable ||
          magnitude(T(then.load - now.load)) > same * magnitude(now.load)) {
        return false;
      }
      Field<T> apart = at_ends(then, then.field);
      add_to(apart, T(-1), at_ends(now, now.field));
      const Field<T> a = at_ends(then, then.fork->point.slope);
      const Field<T> b = at_ends(now, now.fork->point.slope);
      return metric.peak(apart) < same &&
             metric.dot(a, b) > static_cast<T>(0.999 * metric.norm(a) * metric.norm(b));
    });
  }

  /// Shows the last state to the observer.
  void show(std::optional<double> fraction, bool finished) {
    if (!*observer_) return;
    if (fraction) fraction = finished ? 1 : std::clamp(*fraction, 0.0, 1.0);
    if (!(*observer_)({states_.back(), added_ - 1, fraction, finished}) && !finished) {
      fail<Cancelled>("the observer cancelled the analysis");
    }
  }

  [[nodiscard]] const State<T>& last() const { return states_.back(); }
  [[nodiscard]] std::size_t critical_count() const { return critical_.size(); }

  /// Forgets the way so far.
  void clear() {
    states_.clear();
    critical_.clear();
    added_ = 0;
  }

  Path<T> take_path() { return Access::make<Path<T>>(std::move(states_), std::move(critical_)); }

  template <class Exception>
  [[noreturn]] void fail(const std::string& why) {
    const Solution<T>& solution = *Access::inside(states_.back());
    const bool growing = solution.stage == Stage::growing_loads;
    const std::string text = message({growing ? "at load factor " : "at ", solution.load,
                                      growing ? ", " : " times the constant loads, ", why});
    throw Exception(text, take_path());
  }

 private:
  const Observer<T>* observer_;
  bool keep_states_;
  bool last_is_critical_ = false;
  std::size_t added_ = 0;
  std::vector<State<T>> states_;
  std::vector<CriticalPoint<T>> critical_;
};

}  // namespace curvebeam::detail
