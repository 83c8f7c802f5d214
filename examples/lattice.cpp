// A square lattice of curved ribs is compressed between two plates. The ribs fold, and then the
// whole lattice buckles sideways. Open lattice.pvd in ParaView to watch. Units are N and mm.

#include <cstddef>
#include <curvebeam/curvebeam.hpp>
#include <iostream>
#include <vector>

#include "comparison.hpp"

namespace cb = curvebeam;

int main() {
  const int cells = 8;
  const double pitch = 10, bulge = 1;
  const cb::Simplified law{cb::Rectangle{10, 0.6}, 1700};

  cb::Structure lattice;
  std::vector<cb::End> top;
  for (int i = 0; i <= cells; ++i) {
    for (int j = 0; j < cells; ++j) {
      const cb::Point<> node{i * pitch, j * pitch};
      const double side = (i + j) % 2 == 0 ? bulge : -bulge;
      const auto add_rib = [&](const cb::Point<>& middle, const cb::Point<>& end) {
        return lattice.add(cb::arc_through(node, node + middle, node + end), law);
      };
      if (i < cells && j > 0) add_rib({pitch / 2, side}, {pitch, 0});
      const auto upright = add_rib({-side, pitch / 2}, {0, pitch});
      if (j == 0) lattice.clamp(upright.start);
      if (j == cells - 1) top.push_back(upright.end);
    }
  }
  lattice.join_coincident();
  for (const cb::End& end : top) {
    lattice.clamp(end);
    lattice.move(end, cb::Dof::y, -1);  // so the load factor is the plate's travel
  }

  const auto path = cb::trace(
      lattice,
      {.load_factor = 10, .branch = cb::Branch::stable, .observer = cb::ProgressLine{std::cerr}});

  const auto travel = [](const cb::State<>& s) { return s.load_factor(); };
  const auto force = [&](const cb::State<>& s) {
    double sum = 0;
    for (const cb::End& end : top) sum -= s.reaction(end).y;
    return sum;
  };
  const auto& states = path.states();
  double work = 0;
  for (std::size_t i = 1; i < states.size(); ++i) {
    work +=
        (force(states[i]) + force(states[i - 1])) / 2 * (travel(states[i]) - travel(states[i - 1]));
  }
  Comparison table;
  Comparison::heading("Compressed lattice", "plate's work");
  table.row("strain energy (N mm)", states.back().strain_energy(), work, 0.005 * work);

  cb::write_vtk("lattice.pvd", path);
  cb::draw("lattice.svg", lattice, {states.back()},
           {.colour = cb::Colour::stress, .colour_label = "stress (MPa)", .length_unit = "mm"});
  cb::plot("lattice_path.svg", {{path, travel, force}},
           {.x_label = "travel (mm)", .y_label = "force (N)"});
  return table.exit_code();
}
