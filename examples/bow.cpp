// The draw force of a longbow. Half is modelled: a tapered limb, and a string that is too short to
// reach its tip unless the limb bends.

#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  const auto taper = [](double t) {
    return cb::Simplified{cb::Rectangle{0.03 - 0.025 * t, 0.02 - 0.01 * t}, 12e9};
  };
  const double full_draw = 0.68675;

  cb::Structure bow;
  const auto limb = bow.add(cb::Line{{0, 0}, {0, 0.854}}, cb::Varying{taper});
  const auto string = bow.add(cb::Line{{0, 0.854}, {full_draw, 0}}, cb::Cable{42000, 0.83});
  bow.join_coincident();
  bow.clamp(limb.start);
  bow.pin(string.end);
  bow.move(string.end, cb::Dof::x, -1);  // so the load factor is how far it is let down

  const auto draw = [&](const cb::State<>& s) { return full_draw - s.load_factor(); };
  const auto force = [&](const cb::State<>& s) { return 2 * s.reaction(string.end).x; };
  const auto path = cb::trace(bow, {.load_factor = 0.51});
  const cb::State<>& drawn = path.states().front();

  Comparison table;
  Comparison::heading("At full draw", "reference");
  table.row("draw force (N)", force(drawn), 167.82224, 2e-5);
  table.row("tension in the string (N)", drawn.at(string, 0.5).normal, 190.95663, 2e-5);

  cb::plot("bow_force.svg", {{path, draw, force}}, {.x_label = "draw (m)", .y_label = "force (N)"});
  cb::draw("bow.svg", bow, {drawn, path.states().back()},
           {.labels = {"full draw", "let down"}, .length_unit = "m"});
  return table.exit_code();
}
