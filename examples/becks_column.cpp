// A column under a thrust that follows its tip. It never buckles, but flutters where its two lowest
// frequencies meet.

#include <cstddef>
#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  cb::Structure column;
  const auto beam = column.add(cb::Line{{0, 0}, {0, 1}}, cb::Simplified{1e8, 1});
  column.clamp(beam.start);
  column.mass(beam, 1);
  column.follower(beam.end, {.y = -1});

  const auto path = cb::trace(column, {.load_factor = 25});
  const auto& onset = path.critical_points().at(0);  // its kind is Critical::flutter
  const double frequency = cb::vibrations(onset.state, 1)[0].angular_frequency;

  Comparison table;
  Comparison::heading("Onset of flutter", "theory");
  table.row("load PL^2/EI", onset.state.load_factor(), 20.050958, 2e-6);
  table.row("angular frequency", frequency, 11.01556, 1e-5);

  const auto series = [&](std::size_t mode, const char* label) {
    return cb::Series(
        path, [](const cb::State<>& state) { return state.load_factor(); },
        [=](const cb::State<>& state) { return cb::vibrations(state, 2)[mode].angular_frequency; },
        label);
  };
  cb::plot("becks_column.svg", {series(0, "first mode"), series(1, "second mode")},
           {.x_label = "thrust PL²/EI", .y_label = "angular frequency"});
  return table.exit_code();
}
