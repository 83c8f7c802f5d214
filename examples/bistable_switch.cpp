// The force-travel curve of a bistable switch: two cosine beams, tied at their middles so that
// these cannot turn. Half of one beam is modelled, with span = EI = 1.

#include <cmath>
#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  const auto x = [](auto t) { return t; };
  const auto y = [](auto t) { return 0.03 * (1 - cos(cb::radians(360) * t)); };

  cb::Structure half;
  const auto beam = half.add(cb::Curve{x, y, 0, 0.5}, cb::Simplified{1.2e5, 1});
  half.clamp(beam.start);
  half.clamp(beam.end);
  half.move(beam.end, cb::Dof::y, -1);  // so the load factor is the travel

  const auto travel = [](const cb::State<>& s) { return s.load_factor(); };
  const auto force = [&](const cb::State<>& s) { return -2 * s.reaction(beam.end).y; };

  // A real switch leaves its first branch where that turns unstable, well below that one's peak.
  const auto real = cb::trace(half, {.load_factor = 0.123, .branch = cb::Branch::stable});
  const auto ideal = cb::trace(half, {.load_factor = 0.06, .density = 2});
  const auto buckling = real.critical_points().at(0).state;
  const auto early = cb::solve(half, 0.03), halfway = cb::solve(half, 0.06);

  Comparison table;
  Comparison::heading("One whole beam", "collocation");
  table.row("switching force", force(buckling), 41.9904, 1e-4);
  table.row("travel at that force", travel(buckling), 0.011946, 1e-6);
  table.row("force at a travel of 0.03", force(early), 30.948595, 3e-6);
  table.row("force at a travel of 0.06", force(halfway), 12.324786, 2e-6);

  cb::plot("bistable_switch_path.svg",
           {{ideal, travel, force, "first branch"}, {real, travel, force, "real switch"}},
           {.x_label = "travel / L", .y_label = "force FL²/EI"});
  cb::draw("bistable_switch.svg", half, {early, halfway, cb::solve(half, 0.12)},
           {.labels = {"travel 0.03", "0.06", "0.12"}});
  return table.exit_code();
}
