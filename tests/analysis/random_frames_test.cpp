// A quick slice of what tests/tools/random_frames.cpp checks by the thousand.

#include <doctest/doctest.h>
#include <support/random_vibration.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <support/random_check.hpp>
#include <support/random_families.hpp>
#include <support/refusal.hpp>
#include <support/saved_frames.hpp>

namespace {

namespace cb = curvebeam;
using support::BuiltFrame;
using support::Footing;
using support::RandomFrame;
using support::Run;
using support::Verdict;

/// A cantilever that buckles at half of its load.
void draw_column(support::Sketch& sketch) {
  const std::size_t foot = sketch.joint({2, 0}, Footing::clamp);
  const std::size_t top = sketch.joint({2, 1});
  sketch.line(foot, top, 1, 0.01);
  sketch.frame.joints[top].load.y = -support::pi * support::pi / 2;
}

RandomFrame column() {
  support::Sketch sketch(0);
  draw_column(sketch);
  return sketch.frame;
}

/// The column beside a sprung truss, which snaps at 1.09 of `push` and snaps back at 0.91.
RandomFrame column_and_truss(double push) {
  support::Sketch sketch(0);
  draw_column(sketch);
  const std::size_t crown = sketch.joint({0, 0.05}, Footing::spring);
  sketch.frame.joints[crown].amount = 2.1;
  sketch.frame.joints[crown].load.y = -0.105 * push;
  for (const double side : {-1, 1})
    sketch.line(sketch.joint({side, 0}, Footing::pin), crown, 1, 0.1).hinges[1] = 0;
  return sketch.frame;
}

Run run_of(const BuiltFrame& built, const cb::TraceOptions<>& options) {
  const auto states = cb::trace(built.model.structure, options).states();
  return {states, support::answer_of(built, states.back())};
}

support::FrameSolver buckling_to(cb::Branch side) {
  return
      [side](const BuiltFrame& built) { return run_of(built, {.load_factor = 1, .branch = side}); };
}

/// A solver that lets the truss snap, and says nothing.
Run leap_over_snap(const BuiltFrame& built) {
  const cb::State<> lower_limit =
      run_of(built, {.critical_points = 3, .branch = cb::Branch::stable}).end();
  Run run = support::solve_frame(built, 0.8);
  run.states.push_back(run_of(built, {.load_factor = 1, .from = lower_limit}).end());
  run.answer = support::answer_of(built, run.end());
  return run;
}

template <class... Solver>
void check_passes(const RandomFrame& frame, const Solver&... solver) {
  const support::Finding finding = support::check_frame(frame, solver...);
  INFO(finding.complaint);
  CHECK(!finding.is_fault());
}

using Spoiler = std::function<void(support::Answer&)>;

/// Spoils the answers of one variant.
void check_catches_spoilt_answers(const RandomFrame& frame, const support::FrameSolver& solver) {
  constexpr double error = 1e-5;
  check_passes(frame, solver);
  const Spoiler spoil_energy = [](support::Answer& answer) { answer.energy *= 1 + error; };
  const Spoiler spoil_move = [](support::Answer& answer) { answer.moves.back().x += error; };
  using enum support::Variant;
  for (const support::Variant variant : {as_drawn, split, reversed}) {
    for (const Spoiler& spoil : {spoil_energy, spoil_move}) {
      const auto spoilt = [&](const BuiltFrame& built) {
        Run run = solver(built);
        if (built.variant == variant) spoil(run.answer);
        return run;
      };
      CHECK(support::check_frame(frame, spoilt).verdict == Verdict::wrong_answer);
    }
  }
}

support::RandomFrame frame_of(std::uint64_t seed) {
  return support::families[seed % support::families.size()].frame(seed);
}

}  // namespace

TEST_CASE("the check catches spoilt answers of a frame that does not buckle") {
  RandomFrame bent = column();
  bent.joints[1].load = {.x = 1};
  check_catches_spoilt_answers(bent,
                               [](const BuiltFrame& built) { return support::solve_frame(built); });
}

TEST_CASE("the check allows either side of a fork, and catches spoilt answers on both") {
  REQUIRE(support::check_frame(column()).buckled);
  for (const cb::Branch side : {cb::Branch::positive, cb::Branch::negative})
    check_catches_spoilt_answers(column(), buckling_to(side));
}

TEST_CASE("the check catches a buckled frame that is solved with a wrong stiffness") {
  const auto too_stiff = [](const BuiltFrame& built) {
    RandomFrame frame = built.frame;
    frame.members[0].bending *= 1 + 1e-5;
    const BuiltFrame other(frame, built.variant);
    Run run = support::solve_frame(built);
    run.answer = support::solve_frame(other).answer;
    return run;
  };
  CHECK(support::check_frame(column(), too_stiff).verdict == Verdict::wrong_answer);
}

TEST_CASE("the check catches an energy that is not the work done through a fork") {
  const BuiltFrame built(column(), support::Variant::as_drawn);
  const Run run = support::trace_frame(built);
  CHECK_NOTHROW(support::check_work(built, run.states, run.answer.energy));
  CHECK_THROWS_AS(support::check_work(built, run.states, 1.001 * run.answer.energy),
                  support::Complaint);
}

TEST_CASE("the check catches a column that stays straight") {
  CHECK(support::check_frame(column(), buckling_to(cb::Branch::same)).verdict ==
        Verdict::wrong_answer);
}

TEST_CASE("the check catches a leap to another stable state after a fork") {
  // The first truss would not have snapped at all, and the second would have stopped `solve`.
  for (const double push : {1.0, 1.2}) {
    CAPTURE(push);
    check_passes(column_and_truss(push));
    CHECK(support::check_frame(column_and_truss(push), leap_over_snap).verdict ==
          Verdict::wrong_answer);
  }
}

TEST_CASE("the check tells a false limit, and an explicit error, from a wrong answer") {
  for (const bool at_fork : {true, false}) {
    const auto gives_up = [at_fork](const BuiltFrame& built) {
      Run run = at_fork ? run_of(built, {.critical_points = 1}) : support::solve_frame(built, 0.8);
      run.answer.verdict = Verdict::limit;
      run.ends_at_fork = at_fork;
      return run;
    };
    CHECK(support::check_frame(column(), gives_up).verdict == Verdict::false_limit);
  }
  const auto fails = [](const BuiltFrame& built) {
    return run_of(built, {.load_factor = 1, .max_steps = 1});
  };
  CHECK(support::check_frame(column(), fails).verdict == Verdict::solver_error);
}

TEST_CASE("random frames balance, store the work done, and ignore splitting and reversal") {
  int limits = 0;
  for (std::uint64_t seed = 0; seed < 48; ++seed) {
    const support::Finding finding = support::check_frame(support::random_frame(seed));
    INFO("seed ", seed, ": ", finding.complaint);
    CHECK(!finding.is_fault());
    limits += finding.verdict == support::Verdict::limit ? 1 : 0;
  }
  CHECK(limits > 0);
}

TEST_CASE("so do frames that look like real parts" * doctest::test_suite("long")) {
  for (const support::Family& family : std::span(support::families).subspan(1)) {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
      INFO(std::string(family.name), " ", seed);
      check_passes(family.frame(seed));
    }
  }
}

TEST_CASE("a column with a rigid post buckles away from ground that it only touches") {
  check_passes(support::column_that_grazes_its_ground());
}

TEST_CASE("the check raises no false alarm") {
  // The work needs more states just after a fork; a sway mode drifts at a limit; and two beams in
  // series may swap their roles.
  for (const RandomFrame& frame : {support::random_frame(20500), support::random_frame(31470),
                                   support::mirrored_frame(953), support::bistable_frame(52)})
    check_passes(frame);
}

TEST_CASE("the hardest random frames" * doctest::test_suite("long")) {
  // Three whose stiffnesses span all the digits of a double; one that buckles under followers;
  // one with a taut member that passes through slack; two whose stable branch forks sharply;
  // one that snaps beside a far larger force; one whose idle lanes could stray out of their law's
  // range.
  for (const std::uint64_t seed : {959, 1651, 4280, 6507, 9941, 150, 7996, 11962, 4332}) {
    CAPTURE(seed);
    check_passes(support::random_frame(seed));
  }
}

TEST_CASE("random frames that need the guards against passing a snap" *
          doctest::test_suite("long")) {
  // Two snap beside a far larger force; a minor part of one snaps at a limit too sharp for a
  // double's factors; and two lean to one side by little more than the noise.
  for (const std::uint64_t seed : {1535, 2197, 21639, 30958, 29312}) {
    CAPTURE(seed);
    check_passes(support::random_frame(seed));
  }
}

TEST_CASE("parts whose forks crowd together") {
  // Columns in series, whose soft modes magnify rounding; a probe that lands on a fork; a branch
  // that dips before it rises; and a fork within the tolerance of a step's start.
  for (const std::uint64_t seed : {124, 130, 392}) check_passes(support::repeated_frame(seed));
  for (const std::uint64_t seed : {10831, 10469}) check_passes(support::bistable_frame(seed));
  // Slight snaps that are real, and sides that an imperfection near the noise decides.
  for (const std::uint64_t seed : {3529, 4201, 11015}) check_passes(support::mirrored_frame(seed));
}

TEST_CASE("the first step from a fork does not pass the next one") {
  check_passes(support::bistable_frame(2004888));
}

TEST_CASE("parts that switch at a fork") {
  // A column that just touches its ground; one whose guy goes slack at the Euler load; and one
  // that a cable without tension must not be taken to hold.
  for (const std::uint64_t seed : {2240, 2192, 2024}) check_passes(support::frame_with_parts(seed));
}

TEST_CASE("a load inside a very stiff member does not slow Newton's method") {
  const support::RandomFrame frame = support::random_frame(26970);
  for (const auto variant : {support::Variant::as_drawn, support::Variant::reversed})
    CHECK(curvebeam::solve(support::BuiltFrame(frame, variant).model.structure, 0.2).iterations() <
          40);
}

TEST_CASE("a minor strut buckles to the side that it leans to" * doctest::test_suite("long")) {
  support::Dice dice(1);
  for (int trial = 0; trial < 40; ++trial) {
    CAPTURE(trial);
    support::RandomFrame frame = support::random_frame(30378);
    frame.joints[4].amount *= dice.between(0.9, 1.6);
    frame.members[5].bending *= dice.between(0.7, 1.3);
    const support::BuiltFrame built(frame, support::Variant::as_drawn);
    const auto lean = [&](const curvebeam::State<>& state) {
      return state.at(built.model.members[5], 0.25).displacement.rotation;
    };
    const auto fine = curvebeam::trace(built.model.structure, {.load_factor = 1, .density = 4});
    CHECK(lean(curvebeam::solve(built.model.structure)) / lean(fine.states().back()) ==
          doctest::Approx(1).epsilon(1e-6));
  }
}

TEST_CASE("the lowest frequency vanishes at the first critical point, and splitting changes none") {
  int critical = 0;
  const auto check = [&](std::uint64_t seed) {
    CAPTURE(seed);
    const support::VibrationFinding finding = support::check_vibrations(frame_of(seed));
    CHECK(finding.is_checked);
    CHECK(finding.complaint == std::string());
    critical += finding.is_critical ? 1 : 0;
  };
  for (std::uint64_t seed = 0; seed < 2 * support::families.size(); ++seed) check(seed);
  // Their light links have false eigenvalues, which are negative, beyond what the mesh resolves.
  for (const std::uint64_t seed : {74U, 92U}) check(seed);
  CHECK(critical >= 6);
}

TEST_CASE("a sway that only a slight imperfection decides is in doubt, next to its fork") {
  const support::BuiltFrame built(frame_of(9003107), support::Variant::as_drawn);
  const auto fine = curvebeam::trace(built.model.structure, {.load_factor = 1});
  REQUIRE(fine.states().back().warnings().size() == 1);
  CHECK(support::Message{fine.states().back().warnings()[0]} == "so near a fork");
  CHECK(curvebeam::solve(built.model.structure, 0.99).warnings().empty());
}

TEST_CASE("so is a frequency that plunges too steeply to reach zero at its limit point") {
  support::BuiltFrame built(support::conservative(frame_of(9100179)), support::Variant::as_drawn);
  support::add_masses(built);
  const auto path = curvebeam::trace(built.model.structure, {.critical_points = 1, .density = 0});
  REQUIRE(path.states().back().warnings().size() == 1);
  CHECK(support::Message{path.states().back().warnings()[0]} == "it should be zero");
  CHECK(path.states().front().warnings().empty());
}
