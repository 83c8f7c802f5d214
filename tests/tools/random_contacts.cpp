// Checks many random problems with obstacles and counts the outcomes: random_contacts count
// first_seed [rough]

#include <array>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string_view>
#include <support/contact_check.hpp>

int main(int argc, char** argv) {
  if (argc != 3 && (argc != 4 || std::string_view(argv[3]) != "rough")) {
    std::cerr << "usage: random_contacts count first_seed [rough]\n";
    return EXIT_FAILURE;
  }
  const std::uint64_t count = std::strtoull(argv[1], nullptr, 10);
  const std::uint64_t first = std::strtoull(argv[2], nullptr, 10);
  const bool is_rough = argc == 4;
  std::uint64_t solved = 0;
  std::uint64_t snapped = 0;
  std::uint64_t wrong = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const support::Finding finding = support::check_contact(
        seed, is_rough ? support::Surfaces::rough : support::Surfaces::smooth);
    solved += finding.is_fault() ? 0 : 1;
    snapped += finding.buckled ? 1 : 0;
    wrong += finding.verdict == support::Verdict::wrong_answer ? 1 : 0;
    if (!finding.is_fault()) continue;
    std::cout << (is_rough ? support::rough_families[seed % support::rough_families.size()]
                           : support::contact_families[support::family_of(seed)])
              << ' ' << seed << ": " << name_of(finding.verdict) << ": " << finding.complaint
              << std::endl;
  }
  std::cout << solved << " solved, " << snapped << " of these with a snap; " << wrong
            << " wrong answers, " << count - solved - wrong << " explicit errors\n";
  return solved < count ? EXIT_FAILURE : EXIT_SUCCESS;
}
