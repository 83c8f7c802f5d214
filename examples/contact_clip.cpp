// The permanent set of a connector's spring contact, in millimetres and newtons. A pin pushes its
// tip aside by more than the bronze can follow, and is pulled out again.

#include <cstdio>
#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  const cb::Bilinear bronze{110e3, 550, 2e3};  // E, the yield stress, the slope after it
  const cb::Inelastic strip{cb::Rectangle{1.2, 0.25}, bronze};

  cb::Structure clip;
  const auto foot = clip.add(cb::Line{{3, 0}, {0, 0}}, strip);
  const auto bend = clip.add(cb::Arc{{0, 1}, 1, cb::radians(-90), cb::radians(-180)}, strip);
  const auto arm = clip.add(cb::Line{{0, 2}, {5, 2}}, strip);
  clip.join_coincident();
  clip.clamp(foot.start);
  clip.move(arm.end, cb::Dof::y, 2.5);
  const auto mated = cb::solve(clip);

  auto pulled_out = cb::next_stage(mated);
  pulled_out.release(arm.end);
  const auto free = cb::solve(pulled_out);
  std::printf("set %.4f mm, residual stress %.0f MPa, plastic strain %.4f\n",
              free.displacement(arm.end).y, free.peak_stress(bend).stress,
              free.plastic_strain(bend, 0.5, 0.125));
  cb::draw("contact_clip.svg", pulled_out, {free},
           {.colour = cb::Colour::plastic_strain, .length_unit = "mm"});

  // Mated again, it stays elastic, and so comes back to the same force.
  auto again = cb::next_stage(free);
  again.move(arm.end, cb::Dof::y, 2.5 - free.displacement(arm.end).y);
  const double force = mated.reaction(arm.end).y;

  double work = 0;
  constexpr int steps = 200;
  auto state = cb::solve(clip, 0);
  for (int i = 1; i <= steps; ++i) {
    state = cb::solve(clip, 1.0 * i / steps, {.from = state});
    work += (i < steps ? 1 : 0.5) * state.reaction(arm.end).y * 2.5 / steps;
  }

  Comparison table;
  Comparison::heading("Contact clip", "expected");
  table.row("force when it is mated again", cb::solve(again).reaction(arm.end).y, force,
            1e-4 * force);
  table.row("energy stored and dissipated: the work",
            mated.strain_energy() + mated.dissipated_energy(), work, 1e-4 * work);
  return table.exit_code();
}
