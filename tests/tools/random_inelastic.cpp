// Checks many random frames that yield, and counts the outcomes:
//
//   random_inelastic count first_seed [seconds]
//
// A frame that takes more seconds of processor time is checked again at a tenfold coarser accuracy.

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <ctime>
#include <iostream>
#include <support/inelastic_check.hpp>
#include <vector>

namespace {

using Finding = support::InelasticFinding;

Finding check_in_time(std::uint64_t seed, double accuracy, double seconds) {
  const auto is_in_time = [&, start = std::clock()](const curvebeam::Progress<>& /*progress*/) {
    return seconds <= 0 || static_cast<double>(std::clock() - start) < seconds * CLOCKS_PER_SEC;
  };
  return support::check_inelastic(support::random_yielding_frame(seed), accuracy, is_in_time);
}

/// The outcomes at one accuracy.
struct Tally {
  double accuracy;
  std::array<int, 6> verdicts{};
  std::vector<double> misses{};  ///< of those that came to an end

  void add(std::uint64_t seed, const Finding& finding) {
    ++verdicts[static_cast<std::size_t>(finding.verdict)];
    if (finding.complaint.empty()) {
      misses.push_back(finding.miss);
      return;
    }
    std::cout << support::inelastic_families[seed % support::inelastic_families.size()] << ' '
              << seed << " at " << accuracy << ": " << finding.complaint << std::endl;
  }

  /// Returns how many have failed.
  int report() {
    const auto [solved, limits, wrong, errors, warned, stopped] = verdicts;
    std::cout << "At " << accuracy << ": " << solved << " solved, " << limits << " at a limit, "
              << warned << " less accurate with a warning; " << wrong << " wrong answers, "
              << errors << " explicit errors, " << stopped << " stopped\n";
    std::sort(misses.begin(), misses.end());
    for (const std::size_t percent : {50U, 90U, 99U}) {
      if (misses.empty()) break;
      std::cout << "  " << percent << "% within " << misses[misses.size() * percent / 100]
                << " of their twins\n";
    }
    return wrong + errors;
  }
};

}  // namespace

int main(int argc, char** argv) {
  const std::uint64_t count = argc == 3 || argc == 4 ? std::strtoull(argv[1], nullptr, 10) : 0;
  if (count == 0) {
    std::cerr << "usage: random_inelastic count first_seed [seconds]\n";
    return EXIT_FAILURE;
  }
  const std::uint64_t first = std::strtoull(argv[2], nullptr, 10);
  const double seconds = argc == 4 ? std::strtod(argv[3], nullptr) : 0;
  std::array<Tally, 3> tallies{{{1e-5}, {1e-4}, {1e-3}}};
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    for (Tally& tally : tallies) {
      const Finding finding = check_in_time(seed, tally.accuracy, seconds);
      tally.add(seed, finding);
      if (finding.verdict != Finding::Verdict::stopped) break;
    }
  }
  int failures = 0;
  for (Tally& tally : tallies) failures += tally.report();
  return failures > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
