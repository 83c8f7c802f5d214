#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <string>
#include <support/random_build.hpp>
#include <support/random_finding.hpp>
#include <vector>

// Results in a form that is the same for every variant of a frame, and their comparison.

namespace support {

/// How closely two analyses must agree, relative to the quantity.
namespace agreement {
inline constexpr double state = 1e-7;
inline constexpr double critical_load = 1e-6;
inline constexpr double critical_state = 1e-2;  ///< the load is level there, so hardly fixes it
inline constexpr double end_of_law = 1e-2;      ///< it is only as exact as the last step is short
inline constexpr double branch = 1e-3;          ///< states that are closer lie on one branch
}  // namespace agreement

/// In the drawn axes and units.
struct Answer {
  Verdict verdict;
  double load_factor;
  std::vector<cb::Displacement<>> moves{};  ///< of the joints, then of a point inside each member
  double energy = 0;
  double noise = 0;  ///< in the moves, however small they are
};

/// Without the energy, which costs more than all the rest.
inline Answer moves_of(const BuiltFrame& built, const cb::State<>& state) {
  constexpr double rounding = 1e-13;  // of the drawn coordinates
  const Case& model = built.model;
  Answer answer{.verdict = Verdict::solved,
                .load_factor = state.load_factor(),
                .noise = rounding * (1 + model.setting.offset)};
  for (const cb::End& joint : built.joints)
    answer.moves.push_back(model.original(state.displacement(joint)));
  for (std::size_t i = 0; i < built.frame.members.size(); ++i)
    answer.moves.push_back(built.move_at(state, i, built.frame.members[i].cut));
  return answer;
}

inline Answer answer_of(const BuiltFrame& built, const cb::State<>& state,
                        Verdict verdict = Verdict::solved) {
  if (verdict == Verdict::no_inverse) return {verdict, state.load_factor()};
  Answer answer = moves_of(built, state);
  answer.verdict = verdict;
  // Nothing resists the mode at a limit, so even a frame that has hardly moved may drift along it.
  constexpr double drift = 1e-5;
  if (verdict == Verdict::limit) answer.noise += drift;
  answer.energy = state.strain_energy() / (built.model.setting.force * built.model.setting.length);
  return answer;
}

/// The greatest difference between two answers' moves, beyond their noise.
inline double gap_between(const Answer& a, const Answer& b) {
  double widest = 0;
  for (std::size_t i = 0; i < std::min(a.moves.size(), b.moves.size()); ++i) {
    const cb::Displacement<>& p = a.moves[i];
    const cb::Displacement<>& q = b.moves[i];
    // A link that is nearly balanced may swing round either way.
    const double gap =
        std::hypot(p.x - q.x, p.y - q.y, std::remainder(p.rotation - q.rotation, 2 * pi));
    if (!std::isfinite(gap)) return gap;
    widest = std::max(widest, gap - std::max(a.noise, b.noise));
  }
  return widest;
}

/// The same over the greatest move of `a`.
inline double distance(const Answer& a, const Answer& b) {
  double largest = 0;
  for (const cb::Displacement<>& move : a.moves)
    largest = std::max(largest, std::hypot(move.x, move.y, move.rotation));
  const double gap = gap_between(a, b);
  return gap == 0 ? 0 : gap / largest;
}

/// How `b` differs from `a`, in words. Empty if it does not. A NaN always differs.
inline std::string difference(const Answer& a, const Answer& b, double slack = 0) {
  if (a.verdict != b.verdict) {
    return words(name_of(b.verdict), " at ", b.load_factor, " against ", name_of(a.verdict), " at ",
                 a.load_factor);
  }
  const bool ends_law = a.verdict == Verdict::no_inverse;
  const double excess = b.load_factor == a.load_factor ? 0 : b.load_factor / a.load_factor - 1;
  if (!(std::abs(excess) < (ends_law ? agreement::end_of_law : agreement::critical_load)))
    return words(name_of(a.verdict), " at ", a.load_factor, " differs by ", excess);
  if (ends_law) return {};
  const double allowed =
      a.verdict == Verdict::limit ? agreement::critical_state : agreement::state + slack;
  if (!(distance(a, b) <= allowed)) return words("the moves differ by ", distance(a, b));
  const double change = b.energy == a.energy ? 0 : b.energy / a.energy - 1;
  return std::abs(change) <= allowed ? "" : words("the energy differs by ", change);
}

}  // namespace support
