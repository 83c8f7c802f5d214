// The stiffness of a 315° arch with clamped ends under a load at its crown, from one half of it.

#include <curvebeam/curvebeam.hpp>
#include <string>
#include <utility>

#include "comparison.hpp"

namespace cb = curvebeam;

namespace {

template <cb::Law Law, cb::Scheme Scheme = cb::Adaptive>
cb::Structure<> half_ring(const Law& law, const Scheme& scheme = {}) {
  const double sweep = cb::radians(157.5);
  cb::Structure half;
  const auto arc = half.add(cb::Arc{{0, 0}, 2.935, cb::radians(90) + sweep, -sweep}, law, scheme);
  half.clamp(arc.start);
  half.fix(arc.end, cb::Dof::x);  // on the axis of symmetry
  half.fix(arc.end, cb::Dof::rotation);
  half.load(arc.end, {.y = -0.5});
  return half;
}

double whole_stiffness(const cb::Structure<>& half) {
  return 2 * cb::solve(half, 0).stiffness(half.member(0).end, cb::Dof::y);
}

}  // namespace

int main() {
  const cb::Rectangle section{1.2, 0.125};
  const double modulus = 1.05e7;
  const cb::Simplified law{section, modulus};

  Comparison table;
  Comparison::heading("Initial stiffness", "paper");
  for (const auto& [n, paper] : {std::pair{4, 632.01}, {16, 915.23}, {64, 941.90}, {256, 943.62}}) {
    table.row(std::to_string(n) + " segments",
              whole_stiffness(half_ring(law, cb::FiniteDifference{n})), paper, 0.015);
  }
  const double shear_stiffness = modulus / (2 * (1 + 0.3)) * cb::area(section);
  table.row("with shear, area A", whole_stiffness(half_ring(cb::WithShear{law, shear_stiffness})),
            941.11, 0.015);
  table.row("with shear, area 5A/6",
            whole_stiffness(half_ring(cb::WithShear{law, shear_stiffness * 5 / 6})), 940.59, 0.015);

  const auto half = half_ring(law);
  Comparison::heading("Initial stiffness", "exact");
  table.row("default scheme", whole_stiffness(half), 943.732558, 1e-5);

  cb::draw("clamped_ring.svg", half, {cb::solve(half, 400), cb::solve(half, 800)});
  return table.exit_code();
}
