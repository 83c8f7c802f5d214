// The rate and the peak stress of a flat serpentine spring of steel. Units are N and mm.

#include <cmath>
#include <cstdio>
#include <curvebeam/curvebeam.hpp>
#include <numbers>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  constexpr double pi = std::numbers::pi;
  const int waves = 3;
  const double r = 2, a = 8;  // the radius of a bend, and half the length of a leg
  const double width = 5, depth = 0.3, modulus = 206e3, force = 5;
  const cb::Rectangle section{width, depth};

  cb::Structure spring;
  for (int i = 0; i < waves; ++i) {
    const double x = 4 * r * i;
    spring.add(
        cb::Chain{cb::Line{{x, 0}, {x, a}}, cb::Arc{{x + r, a}, r, pi, -pi},
                  cb::Line{{x + 2 * r, a}, {x + 2 * r, -a}}, cb::Arc{{x + 3 * r, -a}, r, pi, pi},
                  cb::Line{{x + 4 * r, -a}, {x + 4 * r, 0}}},
        cb::Simplified{section, modulus});
  }
  spring.join_coincident();
  const cb::End tip = spring.member(waves - 1).end;
  spring.pin(spring.member(0).start);
  spring.fix(tip, cb::Dof::y);
  spring.load(tip, {.x = force});

  const auto state = cb::solve(spring);
  cb::Member worst = spring.member(0);
  for (int i = 1; i < waves; ++i) {
    const auto stress = [&](const cb::Member& m) { return std::abs(state.peak_stress(m).stress); };
    if (stress(spring.member(i)) > stress(worst)) worst = spring.member(i);
  }
  const auto peak = state.peak_stress(worst);
  const auto where = state.at(worst, peak.fraction).position;
  std::printf("At %g N the spring is %.4g mm longer, and its rate is %.4g N/mm.\n", force,
              state.displacement(tip).x, state.stiffness(tip, cb::Dof::x));
  std::printf("The stress peaks at (%.4g, %.4g).\n", where.x, where.y);

  // Castigliano's theorem gives the rate at rest, and statics the stress at the top of a bend.
  const double area = cb::area(section), inertia = cb::second_moment(section);
  const double lever_squared = 4 * a * a * a / 3 + r * (2 * pi * a * a + 8 * a * r + pi * r * r);
  const double rate = modulus / (waves * (lever_squared / inertia + pi * r / area));
  Comparison table;
  Comparison::heading("Serpentine spring", "by hand");
  table.row("rate at rest (N/mm)", cb::solve(spring, 0).stiffness(tip, cb::Dof::x), rate, 1e-8);
  table.row("peak stress (MPa)", peak.stress,
            force / area + force * std::abs(where.y) * depth / 2 / inertia, 1e-4);

  cb::draw("serpentine_spring.svg", spring, {state},
           {.colour = cb::Colour::stress, .colour_label = "stress (MPa)", .length_unit = "mm"});
  return table.exit_code();
}
