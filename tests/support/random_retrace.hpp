#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <span>
#include <string>
#include <support/random_run.hpp>
#include <vector>

// After a fork, several answers can be right. Each must then prove itself: it must be joined to
// the first fork by stable states under a rising load. That is tested backwards, where branches
// merge and a trace has no side to choose.

namespace support {

/// Follows a branch from its last state back to the fork that is its first. Returns the states met.
inline std::vector<cb::State<>> retrace_branch(const std::string& name, const BuiltFrame& built,
                                               std::span<const cb::State<>> branch) {
  // The fork's own load is known no better than this.
  constexpr double margin = 3 * agreement::critical_load;
  // The way from a fork grows at least as the fourth root of the load, so over this many margins
  // it more than doubles.
  constexpr double margins_to_double = 100;
  const double fork = branch.front().load_factor();
  const double last = branch.back().load_factor();
  require(last >= (1 - margin) * fork, name + " sheds load after its fork at", fork);
  if (last <= (1 + 2 * margin) * fork) return {};
  double lowest = last;
  const auto goes_no_lower = [&](const cb::State<>& state) {
    lowest = std::min(lowest, state.load_factor());
    return is_unstable(state) || state.load_factor() > (1 + margin) * lowest;
  };
  // The run may have passed a cluster of forks as one, so the trace must be free to change branch.
  std::vector<cb::State<>> back =
      cb::trace(built.model.structure, {.load_factor = (1 + margin) * fork,
                                        .until = goes_no_lower,
                                        .from = branch.back(),
                                        .backward = true,
                                        .branch = cb::Branch::stable})
          .states();
  require(!is_unstable(back.back()), name + " has no stable way back to its fork, below", lowest);
  while (back.back().load_factor() > lowest && back.size() > 1) back.pop_back();
  const auto well_away = std::ranges::find_if(branch, [&](const cb::State<>& state) {
    return state.load_factor() > (1 + margins_to_double * margin) * fork;
  });
  if (well_away == branch.end()) return back;
  const Answer at_fork = moves_of(built, branch.front());
  const Answer returned = moves_of(built, back.back());
  // Within a cluster, the solver passes a smaller jump from one branch to the next as none.
  constexpr double least_snap = 0.02;
  require(
      distance(at_fork, returned) < least_snap ||
          2 * gap_between(at_fork, returned) <= gap_between(at_fork, moves_of(built, *well_away)),
      name + " is on a branch that misses its fork at", fork);
  return back;
}

/// Retraces every branch that a run took at a fork, and then comes forward to its answer again.
inline void check_choices(const std::string& name, const BuiltFrame& built, const Run& run) {
  const std::span states(run.states);
  std::vector<std::size_t> stops;
  for (std::size_t i = 0; i + 1 < states.size(); ++i) {
    if (changes_branch(states[i], states[i + 1])) stops.push_back(i);
  }
  stops.push_back(states.size() - 1);
  std::vector<cb::State<>> back;
  for (std::size_t i = 1; i < stops.size(); ++i)
    back = retrace_branch(name, built, states.subspan(stops[i - 1], stops[i] - stops[i - 1] + 1));
  if (run.answer.verdict == Verdict::no_inverse) return;
  // From beyond a fork, the way forward might take another side.
  std::erase_if(back, [&](const cb::State<>& state) { return changes_branch(run.end(), state); });
  const Run again = back.size() < 3 ? Run{{}, answer_of(built, run.end(), run.answer.verdict)}
                                    : trace_frame(built, back[1 + back.size() / 4]);
  const std::string how = difference(built, run, again.answer);
  if (!how.empty())
    throw Complaint(blame(run, again), "the last branch of " + name + ", retraced: " + how);
}

}  // namespace support
