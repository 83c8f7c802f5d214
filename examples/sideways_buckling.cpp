// A thin, deep cantilever bends in its plane until it tips out of it, and then carries on.

#include <curvebeam/space.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;
namespace sp = curvebeam::space;

int main() {
  sp::Structure blade;
  const sp::Simplified law{1e8, 1.5, 1, 100};  // EA, GJ, EI_y, EI_z
  const auto beam = blade.add(sp::oriented(sp::Line{{0, 0, 0}, {1, 0, 0}}, {0, -1, 0}), law);
  blade.clamp(beam.start);
  blade.load(beam.end, {.z = -1});
  const auto path = cb::trace(blade, {.load_factor = 7.4830072, .branch = cb::Branch::stable});

  const auto& tipping = path.critical_points()[0].state;
  const auto& last = path.states().back();
  Comparison table;
  Comparison::heading("Sideways buckling", "reference");
  table.row("critical load", tipping.load_factor(), 4.9886715, 1e-7);
  table.row("sideways at 1.5 times that", last.displacement(beam.end).y, 0.46711585, 1e-7);

  cb::plot("sideways_buckling_path.svg",
           {{path, beam.end, sp::Dof::y, "sideways"}, {path, beam.end, sp::Dof::z, "up"}},
           {.x_label = "displacement of the tip"});
  cb::draw("sideways_buckling.svg", blade, {tipping, last}, {}, {.azimuth = cb::radians(50)});
  return table.exit_code();
}
