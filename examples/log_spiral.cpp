// An end moment unwinds two turns of a logarithmic spiral and winds them up the other way.
// One member takes six turns of rotation. The paper shows these shapes as pictures only.

#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  cb::Structure spiral;
  const auto coil = spiral.add(cb::LogSpiral{{0, 0}, 1, 0.15, 0, cb::radians(720)},
                               cb::Consistent{cb::Rectangle{1, 1.0 / 30}, 324000});  // EI = 1
  spiral.clamp(coil.start);
  spiral.load(coil.end, {.moment = -1});

  Comparison table;
  const auto compare = [&](const char* subject, double moment, const cb::Displacement<>& exact) {
    auto state = cb::solve(spiral, moment);
    Comparison::heading(subject, "collocation");
    table.row("x", state.displacement(coil.end).x, exact.x, 2e-6);
    table.row("y", state.displacement(coil.end).y, exact.y, 2e-6);
    table.row("rotation", state.displacement(coil.end).rotation, exact.rotation, 2e-6);
    return state;
  };
  const auto open = compare("Free end, moment 0.25", 0.25, {4.519754, -25.507145, -9.414156});
  const auto wound = compare("Free end, moment 1", 1, {-3.482121, 1.843670, -37.656623});

  cb::draw("log_spiral.svg", spiral, {open, cb::solve(spiral, 0.5), wound},
           {.labels = {"moment 0.25", "0.5", "1"}});
  return table.exit_code();
}
