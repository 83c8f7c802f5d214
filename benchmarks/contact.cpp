// The reference problems with obstacles. Each time includes building the model.

#include <curvebeam/analysis.hpp>
#include <string>
#include <support/contact_cases.hpp>
#include <support/many_contacts.hpp>
#include <vector>

#include "suite.hpp"

namespace cb = curvebeam;

namespace {

struct Problem {
  std::string name;
  support::Touching (*make)(const support::Frame&);
  double load_factor;
};

struct Family {
  std::string name;
  cb::Structure<> (*make)(int);
  int count;  ///< the smaller one; the larger is ten times that
};

void add_scaling(bench::Suite& suite) {
  const std::vector<Family> families{{"pegs", support::strip_on_pegs, 10},
                                     {"bristles", support::brush, 10},
                                     {"facets", support::on_facets, 100}};
  const auto name_of = [](const Family& family, int count) {
    return "contact/rough/" + family.name + "/" + std::to_string(count);
  };
  for (const Family& family : families) {
    for (const int count : {family.count, 10 * family.count})
      suite.time(
          name_of(family, count), [=] { return cb::solve(family.make(count)).iterations(); }, 0.03,
          3);
  }
  suite.summarise("Contact with friction, for ten times as many", [=, &suite] {
    for (const Family& family : families)
      suite.compare(family.name, name_of(family, 10 * family.count), name_of(family, family.count),
                    "at most 15");
  });
}

}  // namespace

void add_contacts(bench::Suite& suite) {
  add_scaling(suite);
  using support::Frame;
  const std::vector<Problem> problems{
      {"tip_on_floor", [](const Frame& frame) { return support::over_floor(frame, 3); }, 1},
      {"lying_on_floor", [](const Frame& frame) { return support::over_floor(frame, 200); }, 1},
      {"mooring_line", support::mooring_line, 1},
      {"drum", support::on_drum, 1},
      {"peg", support::over_peg, 1},
      {"round_ring", support::squeezed_ring, 0.2},
      {"flattened_ring", support::squeezed_ring, 0.6},
      {"three_point_bend", [](const Frame& frame) { return support::three_point_bend(frame); },
       0.4}};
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
