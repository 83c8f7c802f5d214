// Checks many random frames that yield, and counts the outcomes:
// random_inelastic count first_seed [most seconds of processor time for each]

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <ctime>
#include <iostream>
#include <support/inelastic_check.hpp>
#include <vector>

int main(int argc, char** argv) {
  const std::uint64_t count = argc == 3 || argc == 4 ? std::strtoull(argv[1], nullptr, 10) : 0;
  if (count == 0) {
    std::cerr << "usage: random_inelastic count first_seed [seconds]\n";
    return EXIT_FAILURE;
  }
  const std::uint64_t first = std::strtoull(argv[2], nullptr, 10);
  const double seconds = argc == 4 ? std::strtod(argv[3], nullptr) : 0;
  std::array<int, 6> verdicts{};
  std::vector<double> misses;
  std::vector<std::size_t> iterations;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const auto is_in_time = [&, start = std::clock()](const curvebeam::Progress<>& /*progress*/) {
      return seconds <= 0 || static_cast<double>(std::clock() - start) < seconds * CLOCKS_PER_SEC;
    };
    const auto finding = support::check_inelastic(support::random_yielding_frame(seed), is_in_time);
    ++verdicts[static_cast<std::size_t>(finding.verdict)];
    misses.push_back(finding.miss);
    iterations.push_back(finding.iterations);
    if (finding.complaint.empty()) continue;
    std::cout << support::inelastic_families[seed % support::inelastic_families.size()] << ' '
              << seed << ": " << finding.complaint << std::endl;
  }
  std::sort(misses.begin(), misses.end());
  std::sort(iterations.begin(), iterations.end());
  const auto [solved, limits, wrong, errors, warned, stopped] = verdicts;
  std::cout << solved << " solved, " << limits << " at a limit, " << warned
            << " less accurate with a warning; " << wrong << " wrong answers, " << errors
            << " explicit errors, " << stopped << " stopped\n";
  for (const std::uint64_t percent : {50U, 90U, 99U}) {
    std::cout << percent << "% within " << misses[count * percent / 100] << " of their twins, and "
              << iterations[count * percent / 100] << " iterations\n";
  }
  return wrong + errors > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
