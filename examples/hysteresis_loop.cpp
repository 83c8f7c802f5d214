// Williams' toggle snaps down under a rising load, and back up at a lower one.

#include <curvebeam/curvebeam.hpp>
#include <iostream>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  cb::Structure toggle;
  const cb::Simplified law{1.885e6, 9270};
  const auto left = toggle.add(cb::Line{{-12.943, 0}, {0, 0.386}}, law);
  const auto right = toggle.add(cb::Line{{0, 0.386}, {12.943, 0}}, law);
  toggle.join(left.end, right.start);
  toggle.clamp(left.start);
  toggle.clamp(right.end);
  toggle.load(left.end, {.y = -1});

  const auto after = cb::solve(toggle, 40, {.snap = true});
  const auto back = cb::solve(toggle, 0, {.from = after, .snap = true});
  for (const auto& snap : back.snaps()) {
    std::cout << "snaps at " << snap.load_factor << ", releasing " << snap.energy_released << '\n';
  }

  const auto down = cb::trace(toggle, {.load_factor = 40, .snap = true});
  const auto up = cb::trace(
      toggle, {.load_factor = 0, .from = down.states().back(), .backward = true, .snap = true});
  cb::plot("hysteresis_loop.svg",
           {{down, left.end, cb::Dof::y, "loading"}, {up, left.end, cb::Dof::y, "unloading"}},
           {.title = "Williams' toggle"});

  Comparison table;
  Comparison::heading("Williams' toggle", "collocation");
  table.row("load of the first snap", back.snaps().at(0).load_factor, 33.861233, 1e-6);
  table.row("deflection at a load of 40", after.displacement(left.end).y, -0.53223849, 1e-8);
  return table.exit_code();
}
