// A 215° arch, pinned at one end and clamped at the other, is loaded at its crown until it snaps.
// Two members give the limit load to nine digits.

#include <cstdio>
#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  const double top = cb::radians(90), half = cb::radians(107.5);
  const cb::Simplified law{1e8, 1e6};  // EA, EI

  cb::Structure arch;
  const auto left = arch.add(cb::Arc{{0, 0}, 100, top + half, -half}, law);
  const auto right = arch.add(cb::Arc{{0, 0}, 100, top, -half}, law);
  arch.join(left.end, right.start);
  arch.pin(left.start);
  arch.clamp(right.end);
  arch.load(left.end, {.y = -100});  // EI/R², so that the load factor is PR²/EI

  const auto pulls_up = [](const cb::State<>& state) { return state.load_factor() < 0; };
  const auto path = cb::trace(arch, {.until = pulls_up, .density = 3});
  const auto limit = path.critical_points().at(0).state;

  std::printf("Deep arch: %zu states, marched in %d SIMD lanes\n", path.states().size(),
              static_cast<int>(cb::lane_count<>));
  Comparison table;
  Comparison::heading("Limit load PR^2/EI", "published");
  table.row("Horak, La Malfa Ribolla and Jirasek", limit.load_factor(), 8.972922, 5e-5);
  table.row("Ibrahimbegovic", limit.load_factor(), 8.973, 5e-4);
  table.row("DaDeppo and Schmidt", limit.load_factor(), 8.97, 5e-3);
  Comparison::heading("At the limit", "collocation");
  table.row("load", limit.load_factor(), 8.972949476, 1e-7);
  table.row("rotation of the pin", limit.displacement(left.start).rotation, 2.266431, 1e-6);

  cb::write_csv("deep_arch_path.csv", path, {{left.end, "crown"}, {right.end, "clamp"}});
  cb::write_csv("deep_arch_limit.csv", limit);

  cb::draw("deep_arch.svg", arch, {cb::solve(arch, 4), cb::solve(arch, 7), limit},
           {.labels = {"PR²/EI = 4", "7", "8.973 (limit)"}});
  cb::draw("deep_arch_moment.svg", arch, {limit}, {.colour = cb::Colour::moment});

  const auto load = [](const cb::State<>& s) { return s.load_factor(); };
  const auto down = [&](const cb::State<>& s) { return -s.displacement(left.end).y / 100; };
  const auto aside = [&](const cb::State<>& s) { return -s.displacement(left.end).x / 100; };
  cb::plot("deep_arch_path.svg", {{path, down, load, "down"}, {path, aside, load, "to the left"}},
           {.x_label = "displacement of the crown / R", .y_label = "load PR²/EI"});
  return table.exit_code();
}
