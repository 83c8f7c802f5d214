// Checks many random frames and counts the outcomes: random_frames [count [first seed]]

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <support/random_check.hpp>

int main(int argc, char** argv) {
  const std::uint64_t count = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 10000;
  const std::uint64_t first = argc > 2 ? std::strtoull(argv[2], nullptr, 10) : 0;
  std::array<int, 4> tally{};
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const support::Finding finding = support::check_frame(seed);
    ++tally[static_cast<std::size_t>(finding.verdict)];
    if (finding.verdict == support::Verdict::failed) {
      std::cout << "seed " << seed << ": " << finding.complaint << std::endl;
    }
  }
  std::cout << tally[0] << " solved, " << tally[1] << " reached a limit, " << tally[2]
            << " passed the range of their law, " << tally[3] << " failed\n";
  return tally[3] == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
