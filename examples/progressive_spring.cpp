// A spring whose pitch grows, in millimetres and newtons. Its closer coils come to lie on each
// other, so that it stiffens.

#include <cmath>
#include <curvebeam/curvebeam.hpp>
#include <curvebeam/space.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;
namespace sp = curvebeam::space;

int main() {
  const auto x = [](auto turns) { return 10 * cos(cb::radians(360) * turns); };
  const auto y = [](auto turns) { return 10 * sin(cb::radians(360) * turns); };
  const auto z = [](auto turns) { return 1.5 * turns + 0.5 * turns * turns; };

  sp::Structure spring;
  const auto wire = spring.add(sp::Curve{x, y, z, 0, 4}, sp::Simplified{cb::Circle{0.5}, 2e5, 8e4});
  spring.clamp(wire.start);
  spring.clamp(wire.end);
  spring.move(wire.end, sp::Dof::z, -1);
  spring.contact(wire, wire);

  const auto path = cb::trace(spring, {.load_factor = 9});

  const auto travel = [](const sp::State<>& state) { return state.load_factor(); };
  const auto force = [&](const sp::State<>& state) { return state.reaction(wire.start).z; };
  cb::plot("progressive_spring_force.svg", {{path, travel, force}},
           {.x_label = "travel (mm)", .y_label = "force (N)"});
  cb::draw("progressive_spring.svg", spring, {path.states().back()}, {.length_unit = "mm"});

  Comparison table;
  Comparison::heading("Progressive spring", "another method");
  table.row("force after 9 mm", force(path.states().back()), 3.4793, 7e-4);
  return table.exit_code();
}
