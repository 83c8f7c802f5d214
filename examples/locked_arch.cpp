// A flat strip is bent into an arch, locked, pressed at its crown, and let go. Length = EI = 1.

#include <cmath>
#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  const cb::Simplified law{1e7, 1};

  cb::Structure flat;
  const auto strip = flat.add(cb::Line{{0, 0}, {1, 0}}, law);
  flat.pin(strip.start);
  flat.roller(strip.end, 0);
  flat.move(strip.start, cb::Dof::rotation, 1);
  flat.move(strip.end, cb::Dof::rotation, -1);
  const auto bent = cb::solve(flat);

  auto locked = cb::next_stage(bent);  // the two turns are held
  locked.clamp(strip.end);             // where it now is
  const auto crown = locked.node(strip, 0.5);
  locked.load(crown, {.y = -1});
  const auto pressed = cb::solve(locked, 50);

  auto freed = cb::next_stage(cb::solve(locked, 0, {.from = pressed}));
  freed.release(strip.start, cb::Dof::rotation);
  freed.release(strip.end, cb::Dof::rotation);
  freed.release(strip.end, cb::Dof::x);
  const auto sprung_back = cb::solve(freed);

  // An even moment changes nothing else, so the arch acts like one that was made round.
  const double span = std::sin(1.0);
  const double rise = (1 - std::cos(1.0)) / 2;
  cb::Structure round;
  const auto arch = round.add(cb::arc_through({0, 0}, {span / 2, rise}, {span, 0}), law);
  round.clamp(arch.start);
  round.clamp(arch.end);
  round.point_load(arch, 0.5, {.y = -1});
  const auto first_critical_load = [](const cb::Structure<>& structure) {
    return cb::trace(structure, {.critical_points = 1}).states().back().load_factor();
  };

  Comparison table;
  Comparison::heading("The bent strip", "made round");
  table.row("span", locked.position(strip.end).x, span, 1e-9);
  table.row("height under a load of 50", pressed.at(strip, 0.5).position.y,
            cb::solve(round, 50).at(arch, 0.5).position.y, 1e-9);
  table.row("critical load", first_critical_load(locked), first_critical_load(round), 1e-6);
  table.row("height once it is let go", sprung_back.at(strip, 0.5).position.y, 0, 1e-9);

  cb::draw("locked_arch.svg", locked, {pressed, sprung_back}, {.labels = {"pressed", "let go"}});
  return table.exit_code();
}
