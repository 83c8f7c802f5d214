// A nitinol ring is pressed between two points and let out again, in millimetres and newtons. It
// pushes back less than it resisted, and keeps no set. A quarter of it stands for the whole.

#include <cstddef>
#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  // E, the two plateaus, the transformation strain, and the plateaus' slope
  const cb::Superelastic nitinol{60e3, 450, 200, 0.05, 1e3};

  cb::Structure ring;
  const auto quarter = ring.add(cb::Arc{{0, 0}, 4, 0, cb::radians(90)},
                                cb::Inelastic{cb::Rectangle{1, 0.3}, nitinol});
  ring.fix(quarter.start, cb::Dof::y);
  ring.fix(quarter.start, cb::Dof::rotation);
  ring.fix(quarter.end, cb::Dof::x);
  ring.fix(quarter.end, cb::Dof::rotation);
  ring.move(quarter.end, cb::Dof::y, -1);

  const auto in = cb::trace(ring, {.load_factor = 2.5});
  const auto out =
      cb::trace(ring, {.load_factor = 0, .from = in.states().back(), .backward = true});

  double area = 0;
  for (const auto* path : {&in, &out}) {
    for (std::size_t i = 1; i < path->states().size(); ++i) {
      const auto &a = path->states()[i - 1], &b = path->states()[i];
      area -= (a.reaction(quarter.end).y + b.reaction(quarter.end).y) / 2 *
              (b.load_factor() - a.load_factor());
    }
  }
  const auto travel = [](const cb::State<>& s) { return 2 * s.load_factor(); };
  const auto force = [&](const cb::State<>& s) { return -2 * s.reaction(quarter.end).y; };
  cb::plot("superelastic_ring.svg",
           {{in, travel, force, "pressed"}, {out, travel, force, "let out"}},
           {.x_label = "change of the diameter (mm)", .y_label = "force (N)"});

  const auto& last = out.states().back();
  Comparison table;
  Comparison::heading("Superelastic ring", "expected");
  table.row("energy dissipated: the loop's area", last.dissipated_energy(), area, 0.01 * area);
  table.row("set", last.displacement(quarter.start).x, 0, 1e-5);
  return table.exit_code();
}
