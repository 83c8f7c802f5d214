// The pull-in of a cantilever over an electrode, with L = EI = 1. The load factor stands for the
// square of the voltage V: it is εbV²L⁴/(2g³EI), for a width b and a gap g.

#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  const double gap = 0.05;

  cb::Structure relay;
  const auto beam = relay.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1e8, 1});
  relay.clamp(beam.start);
  relay.potential(beam,
                  [=](const auto& here) { return -gap * gap * gap / (gap + here.displacement.y); });

  const auto path = cb::trace(relay, {.displacement = {{beam.end, cb::Dof::y, -0.9 * gap}}});
  const cb::State<> pull_in = path.critical_points().at(0).state;
  const auto closure = [&](const cb::State<>& s) { return -s.displacement(beam.end).y / gap; };
  const auto load = [](const cb::State<>& s) { return s.load_factor(); };

  Comparison table;
  Comparison::heading("At pull-in", "reference");
  table.row("load factor", load(pull_in), 1.6815220, 2e-7);
  table.row("deflection of the tip", pull_in.displacement(beam.end).y, -0.022337, 1e-6);

  cb::plot("electrostatic_switch_path.svg", {{path, closure, load}},
           {.x_label = "tip deflection / gap", .y_label = "εbV²L⁴ / 2g³EI"});
  cb::draw("electrostatic_switch.svg", relay, {pull_in}, {.magnification = 5});
  return table.exit_code();
}
