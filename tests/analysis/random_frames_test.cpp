// A quick slice of what tests/tools/random_frames.cpp checks by the thousand.

#include <doctest/doctest.h>

#include <cstdint>
#include <support/random_check.hpp>

TEST_CASE("random frames balance, store the work done, and ignore splitting and reversal") {
  int limits = 0;
  for (std::uint64_t seed = 0; seed < 48; ++seed) {
    const support::Finding finding = support::check_frame(seed);
    INFO("seed ", seed, ": ", finding.complaint);
    CHECK(finding.verdict != support::Verdict::failed);
    limits += finding.verdict == support::Verdict::limit ? 1 : 0;
  }
  CHECK(limits > 0);
}

TEST_CASE("the hardest random frames") {
  // Three whose stiffnesses span all the digits of a double; one that buckles under followers;
  // one with a taut member that passes through slack; two whose stable branch forks sharply;
  // one that snaps beside a far larger force; one whose idle lanes could stray out of their law's
  // range.
  for (const std::uint64_t seed : {959, 1651, 4280, 6507, 9941, 150, 7996, 11962, 4332})
    CHECK(support::check_frame(seed).complaint.empty());
}

TEST_CASE("a load inside a very stiff member does not slow Newton's method") {
  const support::RandomFrame frame = support::random_frame(26970);
  for (const auto variant : {support::Variant::as_drawn, support::Variant::reversed})
    CHECK(curvebeam::solve(support::BuiltFrame(frame, variant).model.structure, 0.2).iterations() <
          40);
}

TEST_CASE("a minor strut buckles to the side that it leans to") {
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
