// A clock spring, in millimetres and newtons. Its arbor is turned until the coils lie on each
// other, and let back. Friction between them keeps some of the work.

#include <cmath>
#include <cstdio>
#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  const auto x = [](auto angle) { return (4 + 0.2 * angle) * cos(angle); };
  const auto y = [](auto angle) { return (4 + 0.2 * angle) * sin(angle); };
  const cb::Curve spiral{x, y, 0, cb::radians(3 * 360)};
  const cb::Rectangle section{3, 0.3};

  cb::Structure spring;
  const auto coil = spring.add(spiral, cb::Simplified{section, 200e3});
  const auto arbor = spring.add(cb::Line{{0, 0}, {4, 0}}, cb::Rigid{});
  spring.join(arbor.end, coil.start);
  spring.pin(arbor.start);
  spring.clamp(coil.end);
  spring.move(arbor.start, cb::Dof::rotation, cb::radians(-360));
  spring.contact(coil, coil, {.friction = 0.15});

  const auto wound = cb::solve(spring);
  cb::draw("clock_spring.svg", spring, {wound}, {.length_unit = "mm"});

  const double torque = wound.reaction(arbor.start).moment;
  const double eased = cb::solve(spring, 0.98, {.from = wound}).reaction(arbor.start).moment;
  const double rising = cb::solve(spring, 0.98).reaction(arbor.start).moment;
  std::printf("wound: %.2f N mm, with %zu contacts. At 98%%: %.2f winding, %.2f unwinding\n",
              -torque, wound.contacts(coil).size(), -rising, -eased);

  // While the coils are apart, the spring is in nearly pure bending: M = EI φ / L.
  const double free = 200e3 * 3 * std::pow(0.3, 3) / 12 * cb::radians(-36) / cb::length(spiral);
  Comparison table;
  Comparison::heading("Clock spring", "pure bending");
  table.row("torque at a tenth of a turn, over that",
            cb::solve(spring, 0.1).reaction(arbor.start).moment / free, 1, 0.05);
  table.row("places where it passes through itself",
            static_cast<double>(cb::overlaps(wound).size()), 0, 0);
  return table.exit_code();
}
