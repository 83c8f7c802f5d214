// A bimetal strip curls as it warms, or presses on a stop. Temperature enters as an eigenstrain,
// and the load factor is the rise in kelvin. Units are N and mm.

#include <cmath>
#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  const double length = 100, depth = 0.3, modulus = 170e3;
  const double lower = 22e-6, upper = 1.5e-6;  // the layers' expansion per kelvin
  const cb::Rectangle section{8, depth};
  // Timoshenko's result for two layers of the same thickness and modulus.
  const cb::Eigenstrain<> per_kelvin{.strain = (lower + upper) / 2,
                                     .curvature = 1.5 * (lower - upper) / depth};

  cb::Structure free;
  const auto strip = free.add(cb::Line{{0, 0}, {length, 0}}, cb::Simplified{section, modulus});
  free.clamp(strip.start);
  free.eigenstrain(strip, per_kelvin);

  cb::Structure stopped = free;  // handles stay valid in a copy
  stopped.fix(strip.end, cb::Dof::y);

  const auto hot = cb::solve(free, 200);
  const double curvature = 200 * per_kelvin.curvature;
  const double radius = (1 + 200 * per_kelvin.strain) / curvature;
  const double bending_stiffness = modulus * cb::second_moment(section);
  Comparison table;
  Comparison::heading("Bimetal strip", "closed form");
  table.row("lift of the free tip at 200 K (mm)", hot.displacement(strip.end).y,
            radius * (1 - std::cos(curvature * length)), 1e-6);
  table.row("force on a stop at 1 K (N), linear theory",
            -cb::solve(stopped, 1).reaction(strip.end).y,
            1.5 * bending_stiffness * per_kelvin.curvature / length, 1e-6);

  cb::draw("bimetal_strip.svg", free, {cb::solve(free, 50), cb::solve(free, 100), hot},
           {.labels = {"+50 K", "+100 K", "+200 K"}, .length_unit = "mm"});
  return table.exit_code();
}
