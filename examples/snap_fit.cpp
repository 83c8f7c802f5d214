// A snap-fit clip, in millimetres and newtons. A barb is pushed past the hook of a plastic arm,
// which rides up its ramp and drops in behind it. Then the barb is pulled out again, over its steep
// side.

#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  cb::Structure clip;
  const cb::Simplified plastic{cb::Rectangle{5, 1}, 2300};
  const auto arm = clip.add(cb::Polyline{{{0, 0}, {20, 0}, {20, -2.5}}}, plastic);
  clip.clamp(arm.start);

  // An outline is solid on its right, so this one runs clockwise.
  const auto barb = clip.obstacle(cb::Outline{cb::Polyline{
      {{20.5, -3.5}, {25.5, -1}, {26.5, -1}, {29, -3.5}, {29, -5}, {20.5, -5}, {20.5, -3.5}}}});
  clip.contact(arm, barb, {.friction = 0.3});
  clip.move(barb, {.x = -9});

  const auto in = cb::trace(clip, {.load_factor = 1, .snap = true});
  const auto locked = in.states().back();
  const auto out =
      cb::trace(clip, {.load_factor = 0, .from = locked, .backward = true, .snap = true});
  cb::plot("snap_fit_force.svg", {cb::Series{in, barb, "in"}, cb::Series{out, barb, "out"}},
           {.x_label = "travel (mm)", .y_label = "force (N)"});

  const auto riding = cb::solve(clip, 0.5);
  cb::draw("snap_fit.svg", clip, {riding, locked},
           {.labels = {"on the ramp", "locked"}, .length_unit = "mm"});

  // On a ramp of slope m, the force over the lift is (m + μ) / (1 − m μ).
  const auto push = riding.reaction(barb);
  const auto pull = cb::solve(clip, 0.8, {.from = locked, .snap = true}).reaction(barb);
  Comparison table;
  Comparison::heading("Snap fit", "closed form");
  table.row("insertion force over lift", -push.x / push.y, 0.8 / 0.85, 1e-6);
  table.row("removal force over lift", pull.x / pull.y, 1.3 / 0.7, 1e-6);
  table.row("lift of the hook once it is locked", locked.displacement(arm.end).y, 0, 1e-6);
  return table.exit_code();
}
