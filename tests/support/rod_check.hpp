#pragma once

#include <algorithm>
#include <cmath>
#include <exception>
#include <optional>
#include <string>
#include <support/rod_build.hpp>
#include <utility>
#include <vector>

// What must be true of any frame in space: it is in equilibrium, stores the work that is done on
// it, and has the same answer when it is moved, split, reversed or given other units.

namespace support {

enum class RodVerdict { solved, limit, wrong_answer, error };

struct RodFinding {
  RodVerdict verdict;
  std::string complaint{};
  bool buckled = false;
};

struct RodAnswer {
  double load_factor;
  double energy;
  std::vector<sp::Point<>> moves;
  std::vector<double> forks;
};

inline RodAnswer answer_of(const BuiltRods& built, const sp::State<>& state, std::size_t joints) {
  RodAnswer answer{state.load_factor(), built.energy(state), {}, state.branch_points()};
  for (std::size_t j = 0; j < joints; ++j) answer.moves.push_back(built.move(state, j));
  return answer;
}

/// Past a fork, two answers may be mirror images, or turned about a round column's axis.
inline std::string difference(const RodAnswer& a, const RodAnswer& b) {
  using cb::detail::message;
  using cb::detail::norm;
  if (std::abs(b.load_factor / a.load_factor - 1) > 1e-6)
    return message({"it ends at ", b.load_factor, ", not ", a.load_factor});
  // The state at a limit is known only to the root of its load's error.
  const double allowed = a.load_factor < 1 ? 1e-3 : 1e-7;
  double size = 0;
  double gap = 0;
  for (std::size_t j = 0; j < a.moves.size(); ++j) {
    size = std::max(size, norm(a.moves[j]));
    gap = std::max(gap, a.forks.empty() ? norm(b.moves[j] - a.moves[j])
                                        : std::abs(norm(b.moves[j]) - norm(a.moves[j])));
  }
  if (gap > allowed * size) return message({"the moves differ by ", gap / size});
  if (std::abs(b.energy / a.energy - 1) > allowed)
    return message({"the energies differ by ", b.energy / a.energy - 1});
  return {};
}

/// dU = λ dW, by a central difference, where forces that keep their direction do all the work.
inline double unstored_work(const RandomRods& frame, const BuiltRods& built,
                            const sp::State<>& last) {
  const auto works_otherwise = [](const RandomRodJoint& joint) {
    return joint.follows || joint.moment != sp::Point<>{} || joint.support == RodSupport::driven;
  };
  if (std::ranges::any_of(frame.joints, works_otherwise)) return 0;
  constexpr double step = 1e-4;
  const double fork = last.branch_points().empty() ? 0 : last.branch_points().back();
  const double middle = (fork + last.load_factor()) / 2;
  const sp::State<> low = cb::solve(built.structure, (1 - step) * middle);
  const sp::State<> high = cb::solve(built.structure, (1 + step) * middle, {.from = low});
  return std::abs((built.energy(high) - built.energy(low)) /
                      (middle * (built.travel(high) - built.travel(low))) -
                  1);
}

inline RodFinding check_rods(const RandomRods& frame) {
  using cb::detail::message;
  std::optional<RodAnswer> first;
  std::optional<RodFinding> failure;
  for (const auto& [variant, name] : {std::pair{RodVariant::as_drawn, "as drawn: "},
                                      {RodVariant::placed, "placed: "},
                                      {RodVariant::split, "split: "},
                                      {RodVariant::reversed, "reversed: "}}) {
    const auto wrong = [own = name](const std::string& how) {
      return RodFinding{RodVerdict::wrong_answer, own + how};
    };
    try {
      const BuiltRods built(frame, variant);
      const sp::State<> state = [&] {
        try {
          return cb::solve(built.structure);
        } catch (const cb::LimitReached& limit) {
          return sp::state_of(limit);
        }
      }();
      if (state.stability() == cb::Stability::unstable) return wrong("it ends unstable");
      if (const double left = built.imbalance(state); !(left < 1e-8))
        return wrong(message({"out of equilibrium by ", left}));
      const RodAnswer answer = answer_of(built, state, frame.joints.size());
      if (first) {
        if (const std::string how = difference(*first, answer); !how.empty()) return wrong(how);
        continue;
      }
      first = answer;
      if (const double lost = unstored_work(frame, built, state); !(lost < 1e-4))
        return wrong(message({"it stores too much or too little work, by ", lost}));
    } catch (const std::exception& error) {
      failure = {RodVerdict::error, name + std::string(error.what())};
    }
  }
  if (failure) return *failure;
  return {
      first->load_factor < 1 ? RodVerdict::limit : RodVerdict::solved, {}, !first->forks.empty()};
}

}  // namespace support
