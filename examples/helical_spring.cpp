// A helical spring of five turns is one member. It is stretched to three times its height.

#include <curvebeam/space.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;
namespace sp = curvebeam::space;

int main() {
  sp::Structure spring;
  const auto wire = spring.add(sp::Helix{10, 4, 5}, sp::Simplified{cb::Circle{0.5}, 2e5, 8e4});
  spring.clamp(wire.start);
  spring.clamp(wire.end);
  spring.move(wire.end, sp::Dof::z, 1);  // so the load factor is the travel
  const auto stretched = cb::solve(spring, 40);

  Comparison table;
  Comparison::heading("Helical spring", "reference");
  table.row("rate at rest (N/mm)", cb::solve(spring, 0).stiffness(wire.end, sp::Dof::z), 0.25119932,
            1e-8);
  table.row("force at 40 mm (N)", stretched.reaction(wire.end).z, 10.415972, 1e-6);
  std::printf("  greatest torsional stress %.0f MPa\n",
              stretched.peak_torsional_stress(wire).stress);

  cb::draw("helical_spring.svg", spring, {stretched},
           {.colour = cb::Colour::torque, .length_unit = "mm"});
  return table.exit_code();
}
