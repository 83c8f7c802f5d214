// A snap-fit clip, in millimetres and newtons. A barb is pushed past the hook of a plastic arm: the
// arm rides up its ramp, slips over the edge onto its crest, and jumps in behind it.

#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  cb::Structure clip;
  const cb::Simplified plastic{cb::Rectangle{5, 1}, 2300};
  const auto arm = clip.add(cb::Polyline{{{0, 0}, {20, 0}, {20, -2.5}}}, plastic);
  clip.clamp(arm.start);

  // An outline is solid on its right, so this one runs clockwise.
  const auto barb = clip.obstacle(cb::Outline{
      cb::Polyline{{{20.5, -3.5}, {25.5, -1}, {26.5, -1}, {26, -5}, {20.5, -5}, {20.5, -3.5}}}});
  clip.contact(arm, barb);
  clip.move(barb, {.x = -8});

  const auto path = cb::trace(clip, {.load_factor = 1, .snap = true});
  cb::plot("snap_fit_force.svg", path, barb,
           {.x_label = "travel (mm)", .y_label = "insertion force (N)"});

  const auto riding = cb::solve(clip, 0.55), locked = path.states().back();
  cb::draw("snap_fit.svg", clip, {riding, locked},
           {.labels = {"on the ramp", "locked"}, .length_unit = "mm"});

  const auto push = riding.reaction(barb);
  Comparison table;
  Comparison::heading("Snap fit", "geometry");
  table.row("insertion force over lift, on the ramp", -push.x / push.y, 0.5, 1e-9);
  table.row("snaps: one at each edge of the crest", static_cast<double>(locked.snaps().size()), 2,
            0);
  table.row("lift of the hook once it is locked", locked.displacement(arm.end).y, 0, 1e-9);
  return table.exit_code();
}
