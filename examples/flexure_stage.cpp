// A rigid stage on two steel leaves. It sinks as it travels, and its stiffness against a moment
// falls.

#include <cstdio>
#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  const cb::Simplified steel{cb::Rectangle{0.01, 0.0003}, 2.1e11};

  cb::Structure guide;
  const auto stage = guide.add(cb::Line{{0, 0.1}, {0.05, 0.1}}, cb::Rigid{});
  for (const double x : {0.0, 0.05})
    guide.clamp(guide.add(cb::Line{{x, 0}, {x, 0.1}}, steel).start);
  guide.join_coincident();
  guide.load(stage.start, {.x = 3});
  const cb::End centre = guide.node(stage, 0.5);

  const auto state = cb::solve(guide);
  const auto tilt = [&](const cb::State<>& s) { return s.compliance(centre)[2][2]; };
  std::printf("It sinks by %.3g m, and tilts %.0f times as easily as at rest.\n",
              -state.displacement(centre).y, tilt(state) / tilt(cb::solve(guide, 0)));

  Comparison table;
  Comparison::heading("Under 3 N", "reference");
  table.row("travel (m)", state.displacement(stage.start).x, 0.024988038, 3e-9);

  cb::draw("flexure_stage.svg", guide, {state},
           {.colour = cb::Colour::stress, .colour_label = "stress (Pa)", .length_unit = "m"});
  return table.exit_code();
}
