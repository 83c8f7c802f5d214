// Rods in space. scripts/benchmark-opensees sets the bend's times beside those of OpenSees.

#include <cmath>
#include <cstdio>
#include <curvebeam/space.hpp>
#include <support/coil_springs.hpp>

#include "suite.hpp"

namespace cb = curvebeam;
namespace sp = curvebeam::space;

namespace {

/// The coarsest power of ten with which the bend is within 1e-6.
constexpr double coarse_tolerance = 1e-4;

/// Bathe and Bolourchi's. Returns the relative error of the tip's displacement.
double bend(const cb::Adaptive& scheme) {
  sp::Structure s;
  const auto arc = s.add(cb::Arc{{0, 0}, 100, 0, cb::radians(45)},
                         sp::Simplified{1e7, 5e6 / 6, 1e7 / 12, 1e7 / 12}, scheme);
  s.clamp(arc.start);
  s.load(arc.end, {.z = 600});
  const auto tip = cb::solve(s).displacement(arc.end);
  return std::hypot(tip.x - 13.603966, tip.y + 23.558528, tip.z - 53.471763) /
         std::hypot(tip.x, tip.y, tip.z);
}

double spring() {
  sp::Structure s;
  const auto wire = s.add(sp::Helix{10, 4, 5}, sp::Simplified{cb::Circle{0.5}, 2e5, 8e4});
  s.clamp(wire.start);
  s.clamp(wire.end);
  s.move(wire.end, sp::Dof::z, 40);
  return cb::solve(s).reaction(wire.end).z;
}

void add_coils(bench::Suite& suite) {
  suite.time("space/coils/progressive",
             [] { return cb::solve(support::CoilSpring(4, 1.5, 0.5).structure, 9).iterations(); });
  suite.summarise("Coils that close", [&suite] {
    suite.compare("over the deep arch", "space/coils/progressive", "analysis/deep_arch/defaults",
                  "at most 1000");
  });
}

}  // namespace

void add_space(bench::Suite& suite) {
  suite.time("space/bend/defaults", [] { return bend({}); });
  suite.time("space/bend/coarse", [] { return bend(cb::Adaptive{coarse_tolerance}); });
  suite.time("space/spring", spring);
  add_coils(suite);
  suite.summarise("Rods in space", [&suite] {
    suite.report("space/bend/defaults", [] { return bend({}); });
    suite.report("space/bend/coarse", [] { return bend(cb::Adaptive{coarse_tolerance}); });
    if (suite.ran("space/spring"))
      std::printf("  the spring %8.1f us\n", 1e6 * suite.seconds("space/spring"));
  });
}
