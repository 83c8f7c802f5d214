#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <optional>
#include <string>
#include <support/random_answer.hpp>
#include <utility>
#include <vector>

// Loading a frame slowly, by `solve` or by `trace`.

namespace support {

/// The way to the full load, or to where the frame gives out.
struct Run {
  std::vector<cb::State<>> states;
  Answer answer;
  bool ends_at_fork = false;
  bool is_fine = false;

  [[nodiscard]] const cb::State<>& end() const { return states.back(); }
  [[nodiscard]] bool buckled() const { return !end().branch_points().empty(); }

  /// Up to this load factor the frame has had no choice.
  [[nodiscard]] double first_choice() const {
    return buckled() ? end().branch_points().front() : end().load_factor();
  }
};

inline bool is_unstable(const cb::State<>& state) {
  return state.stability() == cb::Stability::unstable;
}

inline bool changes_branch(const cb::State<>& before, const cb::State<>& after) {
  return after.branch_points().size() > before.branch_points().size();
}

inline bool has_fork_at(const cb::Path<>& path, double load_factor) {
  return std::ranges::any_of(path.critical_points(), [&](const cb::CriticalPoint<>& point) {
    return point.kind == cb::Critical::bifurcation && point.state.load_factor() == load_factor;
  });
}

inline bool is_grossly_strained(const BuiltFrame& built, const cb::State<>& state) {
  constexpr double safe_strain = 0.1;  // no law gives out below it
  for (std::size_t i = 0; i < built.model.members.size(); ++i) {
    const RandomMember& m = built.frame.members[built.drawn_index(i)];
    const double depth = m.depth * built.frame.setting.length;
    for (const cb::Station<>& s : state.along(built.model.members[i])) {
      const double bending = m.law == LawKind::profiled ? 0 : s.curvature_change * depth / 2;
      if (std::abs(s.strain) + std::abs(bending) > safe_strain) return true;
    }
  }
  return false;
}

/// What `solve` makes of a frame. Errors other than a limit or a law's range pass through.
inline Run solve_frame(const BuiltFrame& built, double load_factor = 1) {
  std::vector<cb::State<>> states;
  const auto keep = [&](const cb::Progress<>& progress) {
    states.push_back(progress.state);
    return true;
  };
  const auto ending = [&](const cb::State<>& state, Verdict verdict, bool at_fork = false) {
    if (!states.empty() && states.back().load_factor() == state.load_factor()) states.pop_back();
    states.push_back(state);
    return Run{std::move(states), answer_of(built, state, verdict), at_fork};
  };
  try {
    return ending(cb::solve(built.model.structure, load_factor, {.observer = keep}),
                  Verdict::solved);
  } catch (const cb::LimitReached& limit) {
    return ending(limit.state(), Verdict::limit,
                  has_fork_at(limit.path(), limit.state().load_factor()));
  } catch (const cb::AnalysisFailed& failure) {
    const bool blames_law = std::string(failure.what()).find("no inverse") != std::string::npos;
    if (!blames_law || !is_grossly_strained(built, failure.state())) throw;
    return ending(failure.state(), Verdict::no_inverse);
  }
}

/// The same by `trace`, in much shorter steps, for as long as it is stable and the load rises.
/// It starts from rest, or turns round at a state of a trace that was unloading.
inline Run trace_frame(const BuiltFrame& built, const std::optional<cb::State<>>& turn_at = {}) {
  double highest = 0;
  // Past a fork at which its branch ends, a trace comes back down the stable mirror image.
  const auto gives_way = [&](const cb::State<>& state) {
    if (is_unstable(state)) return true;
    highest = std::max(highest, state.load_factor());
    return state.load_factor() < highest * (1 - agreement::critical_load);
  };
  const auto path = cb::trace(built.model.structure, {.load_factor = 1,
                                                      .until = gives_way,
                                                      .from = turn_at,
                                                      .backward = turn_at.has_value(),
                                                      .branch = cb::Branch::stable});
  std::vector<cb::State<>> states = path.states();
  if (!gives_way(states.back()))
    return {.states = states, .answer = answer_of(built, states.back()), .is_fine = true};
  const auto is_critical = [&](const cb::State<>& state) {
    return std::ranges::any_of(path.critical_points(), [&](const cb::CriticalPoint<>& point) {
      return point.state.load_factor() == state.load_factor();
    });
  };
  while (!states.empty() && (gives_way(states.back()) || !is_critical(states.back())))
    states.pop_back();
  require(!states.empty(), "a trace gives way with no critical point, near", highest);
  return {.states = states,
          .answer = answer_of(built, states.back(), Verdict::limit),
          .ends_at_fork = has_fork_at(path, states.back().load_factor()),
          .is_fine = true};
}

/// The state at a load factor between two neighbours on a stable path.
inline cb::State<> state_between(const BuiltFrame& built, const cb::State<>& before,
                                 const cb::State<>& after, double load_factor) {
  constexpr std::size_t ample_steps = 500;
  const auto go = [&](const cb::State<>& from, double to, bool turn_round) {
    return cb::trace(built.model.structure, {.load_factor = to,
                                             .from = from,
                                             .backward = turn_round,
                                             .density = 0,
                                             .max_steps = ample_steps})
        .states()
        .back();
  };
  if (!changes_branch(before, after)) return go(before, load_factor, false);
  // From a fork, the way forward might be another branch, so come from the other end. Go too far
  // and return, since a state remembers the way that it was heading.
  const double too_far = (before.load_factor() + load_factor) / 2;
  return go(go(after, too_far, true), load_factor, true);
}

/// The state that a run passed through at a load factor short of its end.
inline cb::State<> state_on(const BuiltFrame& built, const Run& run, double load_factor) {
  const auto after = std::ranges::find_if(
      run.states, [&](const cb::State<>& state) { return state.load_factor() > load_factor; });
  require(after != run.states.begin() && after != run.states.end(),
          "no step of a run passes the load factor", load_factor);
  return state_between(built, *(after - 1), *after, load_factor);
}

/// How the answer `other` differs from a run's, beyond what its conditioning explains. Close to a
/// critical point, the least error in a load or a stiffness moves the frame far.
inline std::string difference(const BuiltFrame& built, const Run& run, const Answer& other) {
  constexpr double load_error = 1e-9;
  constexpr double probe = 1e-6;
  if (difference(run.answer, other).empty()) return {};
  if (run.answer.verdict != Verdict::solved || !(distance(run.answer, other) < agreement::branch))
    return difference(run.answer, other);
  const cb::State<> nearby = state_on(built, run, (1 - probe) * run.end().load_factor());
  const double rate = distance(moves_of(built, run.end()), moves_of(built, nearby)) / probe;
  return difference(run.answer, other, rate * load_error);
}

/// The class of fault when two runs differ. A limit is false if the other went well past it, but a
/// limit point that short steps have found is believed: the other has then leapt over a snap.
inline Verdict blame(const Run& a, const Run& b) {
  constexpr double well_past = 1.001;
  const bool a_is_lower = a.answer.load_factor < b.answer.load_factor;
  const Run& lower = a_is_lower ? a : b;
  const Run& higher = a_is_lower ? b : a;
  const bool is_passed = lower.answer.verdict == Verdict::limit &&
                         higher.answer.load_factor > well_past * lower.answer.load_factor;
  const bool is_believed = lower.is_fine && !lower.ends_at_fork;
  return is_passed && !is_believed ? Verdict::false_limit : Verdict::wrong_answer;
}

}  // namespace support
