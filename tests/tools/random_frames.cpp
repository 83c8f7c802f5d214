// Checks many random frames and counts the outcomes: random_frames [count [first seed [family]]]
// Without a family, the seeds are dealt round them all. A count of 1 also prints the frame and the
// analyses that the check compares. With --vibrations first, it checks their frequencies instead.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <ctime>
#include <iomanip>
#include <iostream>
#include <numeric>
#include <span>
#include <string_view>
#include <support/random_check.hpp>
#include <support/random_families.hpp>
#include <support/random_report.hpp>
#include <support/random_vibration.hpp>
#include <vector>

namespace {

struct Tally {
  std::array<int, support::verdict_names.size()> verdicts{};
  int buckled = 0;  ///< of those without a fault
  double seconds = 0;
  double longest = 0;
  std::uint64_t slowest_seed = 0;

  [[nodiscard]] int count(support::Verdict verdict) const {
    return verdicts[static_cast<std::size_t>(verdict)];
  }

  void add(std::uint64_t seed, const support::Finding& finding, double time) {
    if (time > longest) slowest_seed = seed;
    longest = std::max(longest, time);
    ++verdicts[static_cast<std::size_t>(finding.verdict)];
    buckled += finding.buckled ? 1 : 0;
    seconds += time;
  }
};

void print_heading() {
  std::cout << "family  ";
  for (const std::string_view name : support::verdict_names) std::cout << "  " << name;
  std::cout << "  buckled  seconds  ms a seed\n";
}

void print_row(std::string_view name, const Tally& tally) {
  std::cout << std::left << std::setw(8) << name << std::right;
  for (std::size_t i = 0; i < tally.verdicts.size(); ++i) {
    std::cout << std::setw(static_cast<int>(support::verdict_names[i].size()) + 2)
              << tally.verdicts[i];
  }
  const int seeds = std::accumulate(tally.verdicts.begin(), tally.verdicts.end(), 0);
  std::cout << std::setw(9) << tally.buckled << std::fixed << std::setprecision(1) << std::setw(9)
            << tally.seconds << std::setw(11) << 1000 * tally.seconds / std::max(seeds, 1) << '\n';
}

void print_summary(const Tally& total) {
  using enum support::Verdict;
  std::cout << total.count(wrong_answer) << " wrong answers, " << total.count(false_limit)
            << " false limits, " << total.count(solver_error) + total.count(auxiliary_error)
            << " explicit errors; the slowest seed was " << total.slowest_seed << ", at "
            << total.longest << " s\n";
}

int tally_vibrations(std::span<const support::Family> families, std::uint64_t first,
                     std::uint64_t count) {
  int checked = 0;
  int critical = 0;
  int wrong = 0;
  int errors = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const support::Family& family = families[seed % families.size()];
    try {
      const support::VibrationFinding finding = support::check_vibrations(family.frame(seed));
      checked += finding.is_checked ? 1 : 0;
      critical += finding.is_critical ? 1 : 0;
      if (finding.complaint.empty()) continue;
      ++wrong;
      std::cout << family.name << ' ' << seed << ": " << finding.complaint << std::endl;
    } catch (const curvebeam::Error& error) {
      ++errors;
      std::cout << family.name << ' ' << seed << ": error: " << error.what() << std::endl;
    }
  }
  std::cout << checked << " checked, " << critical << " of these at a critical point too; " << wrong
            << " disagree, and " << errors << " more gave explicit errors\n";
  return wrong + errors > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

bool read_number(const char* text, std::uint64_t& number) {
  char* end = nullptr;
  number = std::strtoull(text, &end, 10);
  return *text >= '0' && *text <= '9' && *end == '\0';
}

int usage() {
  std::cerr << "usage: random_frames [--vibrations] [count [first seed [family]]]\nfamilies:";
  for (const support::Family& family : support::families) std::cerr << ' ' << family.name;
  std::cerr << '\n';
  return EXIT_FAILURE;
}

}  // namespace

int main(int argc, char** argv) {
  const bool vibrates = argc > 1 && std::string_view(argv[1]) == "--vibrations";
  if (vibrates) {
    --argc;
    ++argv;
  }
  std::uint64_t count = 10000;
  std::uint64_t first = 0;
  if (argc > 4 || (argc > 1 && !read_number(argv[1], count)) ||
      (argc > 2 && !read_number(argv[2], first)))
    return usage();
  std::span<const support::Family> families = support::families;
  if (argc > 3) {
    const auto named = std::ranges::find(families, argv[3], &support::Family::name);
    if (named == families.end()) return usage();
    families = {named, 1};
  }
  if (vibrates) return tally_vibrations(families, first, count);

  std::vector<Tally> tallies(families.size());
  Tally total;
  bool any_fault = false;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const std::size_t dealt = seed % families.size();
    if (count == 1) support::print_analyses(std::cout, families[dealt].frame(seed));
    const std::clock_t start = std::clock();
    const support::Finding finding = support::check_frame(families[dealt].frame(seed));
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    tallies[dealt].add(seed, finding, seconds);
    total.add(seed, finding, seconds);
    if (!finding.is_fault()) continue;
    any_fault = true;
    std::cout << families[dealt].name << ' ' << seed << ": " << support::name_of(finding.verdict)
              << ": " << finding.complaint << std::endl;
  }
  print_heading();
  for (std::size_t i = 0; i < families.size(); ++i) print_row(families[i].name, tallies[i]);
  if (families.size() > 1) print_row("all", total);
  print_summary(total);
  return any_fault ? EXIT_FAILURE : EXIT_SUCCESS;
}
