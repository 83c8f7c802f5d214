// Ten modes of the deep arch and of the lattice. scripts/benchmark-opensees sets the arch's times
// beside those of OpenSees.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <vector>

#include "lattice.hpp"
#include "suite.hpp"

namespace cb = curvebeam;

namespace {

constexpr std::size_t modes = 10;

/// The coarsest power of ten with which all ten are within 1e-6.
constexpr double coarse_tolerance = 1e-4;

/// Builds the model, and finds its frequencies under PR²/EI = `load`.
std::vector<cb::Vibration<>> arch(double load, const cb::Adaptive& scheme,
                                  std::size_t count = modes) {
  const double half = cb::radians(107.5);
  const double top = cb::radians(90);
  cb::Structure s;
  const auto left =
      s.add(cb::Arc{{0, 0}, 100, top + half, -half}, cb::Simplified{1e8, 1e6}, scheme);
  const auto right = s.add(cb::Arc{{0, 0}, 100, top, -half}, cb::Simplified{1e8, 1e6}, scheme);
  s.join(left.end, right.start);
  s.pin(left.start);
  s.clamp(right.end);
  for (const cb::Member& member : {left, right}) s.mass(member, 1);
  if (load == 0) return cb::vibrations(s, count);
  s.load(left.end, {.y = -100});
  return cb::vibrations(cb::solve(s, load), count);
}

/// The largest, against a tolerance of 1e-13 on a mesh that is four times as fine.
double arch_error(double load, const cb::Adaptive& scheme) {
  const auto exact = arch(load, cb::Adaptive{1e-13}, 4 * modes);
  const auto found = arch(load, scheme);
  double error = 0;
  for (std::size_t i = 0; i < modes; ++i)
    error = std::max(error, std::abs(found[i].angular_frequency / exact[i].angular_frequency - 1));
  return error;
}

struct ArchCase {
  const char* name;
  double load;
  cb::Adaptive scheme;
};

}  // namespace

void add_vibrations(bench::Suite& suite) {
  static const std::array<ArchCase, 4> cases{
      {{"vibration/arch/rest/defaults", 0, {}},
       {"vibration/arch/rest/coarse", 0, cb::Adaptive{coarse_tolerance}},
       {"vibration/arch/loaded/defaults", 6, {}},
       {"vibration/arch/loaded/coarse", 6, cb::Adaptive{coarse_tolerance}}}};
  for (const ArchCase& own : cases)
    suite.time(own.name, [own] { return arch(own.load, own.scheme).size(); });

  const auto lattice = bench::lazily([] {
    cb::Structure structure = bench::lattice(10'000, 0.01);
    for (std::size_t m = 0; m < structure.member_count(); ++m)
      structure.density(structure.member(m), 1);
    return structure;
  });
  const auto squeezed = bench::lazily([=] { return cb::solve(lattice()); });
  suite.time(
      "vibration/lattice/solve", [=] { return cb::solve(lattice()).iterations(); }, 0.03, 3);
  suite.time(
      "vibration/lattice/modes", [=] { return cb::vibrations(squeezed(), modes).size(); }, 0.03, 3);

  suite.summarise("Ten modes", [&suite] {
    for (const ArchCase& own : cases)
      suite.report(own.name, [own] { return arch_error(own.load, own.scheme); });
    suite.compare("of the lattice over its solve, 10,000 members", "vibration/lattice/modes",
                  "vibration/lattice/solve", "at most 20");
  });
}
