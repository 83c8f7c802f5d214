// Cables beside beams, and the growth of the search for joints.

#include <cmath>
#include <cstdio>
#include <curvebeam/analysis.hpp>
#include <string>

#include "suite.hpp"

namespace cb = curvebeam;

namespace {

/// Returns the relative error of the string's tension.
double bow() {
  const auto taper = [](double t) {
    return cb::Simplified{cb::Rectangle{0.03 - 0.025 * t, 0.02 - 0.01 * t}, 12e9};
  };
  cb::Structure half;
  const auto limb = half.add(cb::Line{{0, 0}, {0, 0.854}}, cb::Varying{taper});
  const auto string = half.add(cb::Line{{0, 0.854}, {0.68675, 0}}, cb::Cable{42000, 0.83});
  half.join(limb.end, string.start);
  half.clamp(limb.start);
  half.pin(string.end);
  return std::abs(cb::solve(half).at(string, 0.5).normal / 190.95663 - 1);
}

int cells_for(int members) { return static_cast<int>(std::lround(std::sqrt(members / 2.0))); }

/// A square net under its own weight, pinned all round. Each cable is `length` long, and spans 1.
cb::Structure<> net(int members, double length) {
  const int cells = cells_for(members);
  cb::Structure structure;
  for (int i = 1; i < cells; ++i) {
    for (int j = 0; j < cells; ++j) {
      for (const cb::Line<>& line : {cb::Line{{i, j}, {i, j + 1}}, cb::Line{{j, i}, {j + 1, i}}}) {
        const auto cable = structure.add(line, cb::Cable{1e5, length});
        structure.distributed(cable, {.y = -1});
        if (j == 0) structure.pin(cable.start);
        if (j == cells - 1) structure.pin(cable.end);
      }
    }
  }
  structure.join_coincident();
  return structure;
}

/// Long posts, with rungs whose ends miss their sides a little.
cb::Structure<> rounded_grid(int members) {
  const int cells = cells_for(2 * members);
  const cb::Simplified law{1e4, 1};
  cb::Structure structure;
  for (int i = 0; i <= cells; ++i) {
    structure.add(cb::Line{{i, 0}, {i, cells + 1}}, law);
    for (int j = 1; j <= cells && i < cells; ++j) {
      const double miss = 1e-3 * std::sin(i * j + j);
      structure.add(cb::Line{{i + miss, j - miss}, {i + 1 - miss, j}}, law);
    }
  }
  structure.join_coincident(0.01);
  return structure;
}

}  // namespace

void add_parts(bench::Suite& suite) {
  suite.time("parts/bow", bow);
  const auto add_net = [&](const char* name, double length) {
    const auto structure = bench::lazily([=] { return net(10'000, length); });
    suite.time(
        name, [=] { return cb::solve(structure()).iterations(); }, 0.03, 3);
  };
  add_net("parts/net/taut", 0.999);
  add_net("parts/net/slack", 1.01);
  const auto join = [](int members) { return "parts/join/" + std::to_string(members); };
  for (const int members : {1'000, 10'000, 100'000}) {
    const auto structure = bench::lazily([=] { return rounded_grid(members); });
    suite.time(
        join(members), [=] { return structure().warnings().size(); }, 0.03, 3);
  }
  suite.summarise("Cables and joints", [=, &suite] {
    suite.compare("the bow over the deep arch, default options", "parts/bow",
                  "analysis/deep_arch/defaults", "at most 5");
    if (suite.ran("parts/bow")) std::printf("  error of the bow: %.1e\n", bow());
    suite.compare("a prestressed net over the lattice, 10,000 members", "parts/net/taut",
                  "lattice/solve/10000", "at most 3");
    suite.compare("a slack net over the lattice, 10,000 members", "parts/net/slack",
                  "lattice/solve/10000", "at most 3");
    for (const int members : {10'000, 100'000})
      suite.compare("joining " + std::to_string(members) + " rounded members, over a tenth as many",
                    join(members), join(members / 10));
  });
}
