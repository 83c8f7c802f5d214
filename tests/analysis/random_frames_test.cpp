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
