// Checks many random frames in space and counts the outcomes: random_rods count first_seed

#include <array>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <support/rod_check.hpp>

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: random_rods count first_seed\n";
    return EXIT_FAILURE;
  }
  const std::uint64_t count = std::strtoull(argv[1], nullptr, 10);
  const std::uint64_t first = std::strtoull(argv[2], nullptr, 10);
  std::array<int, 4> verdicts{};
  int buckled = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const support::RodFinding finding = support::check_rods(support::random_rods(seed));
    ++verdicts[static_cast<std::size_t>(finding.verdict)];
    buckled += finding.buckled ? 1 : 0;
    if (finding.complaint.empty()) continue;
    std::cout << support::rod_families[seed % support::rod_families.size()] << ' ' << seed
              << (finding.verdict == support::RodVerdict::error ? ": error: " : ": wrong answer: ")
              << finding.complaint << std::endl;
  }
  const auto [solved, limits, wrong, errors] = verdicts;
  std::cout << solved << " solved, " << limits << " at a limit, " << buckled
            << " of these buckled; " << wrong << " wrong answers, " << errors
            << " explicit errors\n";
  return wrong + errors > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
