// The reference problems with obstacles. Each time includes building the model.

#include <curvebeam/analysis.hpp>
#include <string>
#include <support/contact_cases.hpp>
#include <vector>

#include "suite.hpp"

namespace cb = curvebeam;

namespace {

struct Problem {
  std::string name;
  support::Touching (*make)(const support::Frame&);
  double load_factor;
};

}  // namespace

void add_contacts(bench::Suite& suite) {
  using support::Frame;
  const std::vector<Problem> problems{
      {"tip_on_floor", [](const Frame& frame) { return support::over_floor(frame, 3); }, 1},
      {"lying_on_floor", [](const Frame& frame) { return support::over_floor(frame, 200); }, 1},
      {"mooring_line", support::mooring_line, 1},
      {"drum", support::on_drum, 1},
      {"peg", support::over_peg, 1},
      {"round_ring", support::squeezed_ring, 0.2},
      {"flattened_ring", support::squeezed_ring, 0.6},
      {"three_point_bend", support::three_point_bend, 0.4}};
  for (const Problem& problem : problems) {
    suite.time("contact/" + problem.name, [=] {
      return cb::solve(problem.make({}).structure, problem.load_factor).iterations();
    });
  }
  suite.summarise("Contact, over the deep arch with default options", [=, &suite] {
    for (const Problem& problem : problems)
      suite.compare(problem.name, "contact/" + problem.name, "analysis/deep_arch/defaults",
                    "at most 100");
  });
}
