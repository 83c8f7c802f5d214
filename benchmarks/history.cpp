// Members that yield. Each time includes building the model.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <curvebeam/analysis.hpp>
#include <optional>
#include <string>
#include <support/yielding.hpp>

#include "heap.hpp"
#include "lattice.hpp"
#include "suite.hpp"

namespace cb = curvebeam;

namespace {

constexpr double default_accuracy = 1e-5;

/// The coarsest power of ten with which both parts are within 1e-4.
constexpr double coarse_accuracy = 1e-2;

/// Down, released, up and released. Returns the largest miss of the tip, over its largest travel.
double cycle(double accuracy) {
  constexpr std::array<std::array<double, 3>, 4> legs{{{-0.004, -1.111179, -4.382631},
                                                       {0, -0.532813, -3.122059},
                                                       {0.003, -0.197883, 1.88877},
                                                       {0, -0.027600, 0.73127}}};
  const auto [beam, member] = support::thin_cantilever(cb::Bilinear{1e4, 10, 500});
  std::optional<cb::State<>> state;
  double miss = 0;
  for (const auto& [load, u, v] : legs) {
    state = cb::solve(beam, load, {.from = state, .accuracy = accuracy});
    const auto tip = state->displacement(member.end);
    miss = std::max({miss, std::abs(tip.x - u), std::abs(tip.y - v)});
  }
  return miss / -legs[0][2];
}

/// Returns the larger relative error of the force that opens it and of its set.
double clip(double accuracy) {
  const auto [ring, member] = support::thick_clip();
  const auto opened = cb::solve(ring, 1, {.accuracy = accuracy});
  const auto free = support::released(opened, member.end, accuracy);
  return std::max(std::abs(opened.reaction(member.end).y / 258.857 - 1),
                  std::abs(free.displacement(member.end).y / 0.881315 - 1));
}

cb::State<> stretched_lattice(int members) {
  const cb::Inelastic law{cb::Rectangle{1, 0.06}, cb::Bilinear{1700, 10, 100}};
  return cb::solve(bench::lattice_of(law, members, -0.01));
}

cb::State<> cycled(int cycles) {
  const auto [beam, member] = support::thin_cantilever(cb::Bilinear{1e4, 10, 500});
  auto state = cb::solve(beam, 0);
  for (int i = 0; i < 2 * cycles; ++i)
    state = cb::solve(beam, i % 2 == 0 ? 0.003 : -0.003, {.from = state});
  return state;
}

/// Of the state, with its model.
double bytes_of(cb::State<> (*analysis)(int), int size) {
  const double before = bench::heap_bytes();
  const cb::State<> state = analysis(size);
  return bench::heap_bytes() - before;
}

void add_growth(bench::Suite& suite, const std::string& what, cb::State<> (*analysis)(int),
                std::array<int, 2> sizes) {
  const auto name = [what](int size) { return "history/" + what + '/' + std::to_string(size); };
  for (const int size : sizes)
    suite.time(
        name(size), [=] { return analysis(size).iterations(); }, 0.03, 3);
  suite.summarise("With history, by the number of " + what, [=, &suite] {
    suite.compare("time", name(sizes[1]), name(sizes[0]), "about 10");
    if (!suite.ran(name(sizes[1]))) return;
    const double small = bytes_of(analysis, sizes[0]);
    const double large = bytes_of(analysis, sizes[1]);
    std::printf("  memory %.0f kB / %.0f kB = %.3g\n", large / 1e3, small / 1e3, large / small);
  });
}

}  // namespace

void add_history(bench::Suite& suite) {
  for (const auto& own : {std::pair{"history/cycle", &cycle}, std::pair{"history/clip", &clip}}) {
    const std::string name = own.first;
    const auto run = own.second;
    suite.time(name + "/defaults", [run] { return run(default_accuracy); });
    suite.time(name + "/coarse", [run] { return run(coarse_accuracy); });
    suite.summarise(name, [=, &suite] {
      suite.report(name + "/defaults", [run] { return run(default_accuracy); });
      suite.report(name + "/coarse", [run] { return run(coarse_accuracy); });
    });
  }
  add_growth(suite, "members", stretched_lattice, {98, 968});
  add_growth(suite, "cycles", cycled, {10, 100});
}
