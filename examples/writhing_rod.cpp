// A round rod is twisted until it buckles, and writhes towards a loop. It needs no imperfection.

#include <curvebeam/space.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;
namespace sp = curvebeam::space;

int main() {
  sp::Structure rod;
  const auto wire = rod.add(sp::Line{{0, 0, 0}, {1, 0, 0}}, sp::Simplified{1e8, 0.8, 1, 1});
  rod.clamp(wire.start);
  rod.roller(wire.end, {1, 0, 0});
  rod.turn(wire.end, {1, 0, 0}, 1);  // so the load factor is the angle
  const auto path = cb::trace(
      rod, {.displacement = {{wire.end, sp::Dof::x, -0.6}}, .branch = cb::Branch::positive});

  const auto& buckling = path.critical_points()[0].state;
  Comparison table;
  Comparison::heading("Twisted rod", "Greenhill");
  table.row("angle at which it buckles", buckling.load_factor(), 11.233524, 1e-6);

  cb::plot("writhing_rod_path.svg", path, wire.end, sp::Dof::x, {.y_label = "angle of the end"});
  cb::draw("writhing_rod.svg", rod, {path.states().back()}, {.colour = cb::Colour::moment},
           {.azimuth = -1.2, .elevation = 0.7});
  return table.exit_code();
}
