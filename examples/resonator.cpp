// A silicon bridge that is tuned by a force along it. Its frequency rises under tension, falls to
// zero where it buckles, and comes back as the bridge bows.

#include <cmath>
#include <cstdio>
#include <curvebeam/curvebeam.hpp>
#include <numbers>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  const double length = 400e-6, width = 10e-6, depth = 2e-6, modulus = 169e9, density = 2330;

  cb::Structure bridge;
  const auto beam = bridge.add(cb::Line{{0, 0}, {length, 0}},
                               cb::Simplified{cb::Rectangle{width, depth}, modulus});
  bridge.clamp(beam.start);
  bridge.fix(beam.end, cb::Dof::y);
  bridge.fix(beam.end, cb::Dof::rotation);
  bridge.density(beam, density);
  bridge.load(beam.end, {.x = -1e-6});  // so that the load factor is the thrust in µN

  const auto modes = cb::vibrations(cb::solve(bridge, 300), 3);
  for (const auto& mode : modes) {
    std::printf("%8.0f rad/s, and %+.3g at a quarter of the span\n", mode.angular_frequency,
                mode.shape.at(beam, 0.25).y);
  }
  cb::draw("resonator.svg", bridge, modes, {.length_unit = "m"});

  const auto kilohertz = [](const cb::State<>& state) {
    return cb::vibrations(state, 1)[0].angular_frequency / (2000 * std::numbers::pi);
  };
  const auto thrust = [](const cb::State<>& state) { return state.load_factor(); };
  const auto path = cb::trace(bridge, {.load_factor = 400,
                                       .from = cb::solve(bridge, -300),
                                       .backward = true,
                                       .branch = cb::Branch::stable,
                                       .density = 4});
  cb::plot("resonator_tuning.svg", {cb::Series(path, thrust, kilohertz)},
           {.x_label = "thrust (µN)", .y_label = "lowest frequency (kHz)"});

  Comparison table;
  Comparison::heading("Lowest frequency (kHz)", "theory");
  const double at_rest =
      22.373285 * depth / (length * length) * std::sqrt(modulus / (12 * density));
  table.row("at rest", kilohertz(cb::solve(bridge, 0)), at_rest / (2000 * std::numbers::pi), 1e-5);
  table.row("where it buckles", kilohertz(path.critical_points().at(0).state), 0, 0.01);
  return table.exit_code();
}
