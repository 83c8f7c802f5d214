// A steel guidewire is fed round a bend in a tube, in millimetres and newtons, with and without
// friction.

#include <curvebeam/curvebeam.hpp>
#include <curvebeam/space.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;
namespace sp = curvebeam::space;

namespace {

struct Insertion {
  sp::Structure<> structure;
  cb::Member wire;
};

Insertion insertion(double friction) {
  sp::Structure s;
  const auto wire =
      s.add(sp::Line{{-120, 0, 0}, {0, 0, 0}}, sp::Simplified{cb::Circle{0.2}, 2e5, 8e4});
  s.clamp(wire.start);
  s.move(wire.start, sp::Dof::x, 1);

  const cb::Chain bend{cb::Line{{-125, 0}, {10, 0}},
                       cb::Arc{{10, 40}, 40, cb::radians(-90), cb::radians(180)}};
  s.contact(wire, s.obstacle(sp::Channel{bend, 1.5}), {.friction = friction});
  return {s, wire};
}

}  // namespace

int main() {
  const Insertion smooth = insertion(0);
  const Insertion rough = insertion(0.2);
  const auto glided = cb::trace(smooth.structure, {.load_factor = 110, .snap = true});
  const auto rubbed = cb::trace(rough.structure, {.load_factor = 110, .snap = true});

  const auto travel = [](const sp::State<>& state) { return state.load_factor(); };
  const auto push_on = [](const cb::Member& wire) {
    return [wire](const sp::State<>& state) { return state.reaction(wire.start).x; };
  };
  cb::plot("guidewire_force.svg",
           {{glided, travel, push_on(smooth.wire), "no friction"},
            {rubbed, travel, push_on(rough.wire), "friction 0.2"}},
           {.x_label = "insertion (mm)", .y_label = "force (N)"});
  cb::draw("guidewire.svg", rough.structure, {rubbed.states().back()}, {.length_unit = "mm"},
           {.elevation = 0.9});

  // Without friction, the force is the slope of the strain energy.
  const auto energy = [&](double at) {
    return cb::solve(smooth.structure, at, {.snap = true}).strain_energy();
  };
  const double slope = energy(110.5) - energy(109.5);
  Comparison table;
  Comparison::heading("Guidewire", "energy");
  table.row("force without friction", push_on(smooth.wire)(glided.states().back()), slope,
            1e-3 * slope);
  return table.exit_code();
}
