// Shallow parabolic arches snap through under a load at the crown. The higher one's path loops.
// Units are kN and m. The paper shows these paths as graphs only.

#include <cstddef>
#include <curvebeam/curvebeam.hpp>
#include <string>
#include <vector>

#include "comparison.hpp"

namespace cb = curvebeam;

namespace {

struct Arch {
  std::string name;
  double rise;
  std::vector<double> limit_loads;
};

cb::Structure<> half_arch(double rise) {
  cb::Structure half;
  const auto rib = half.add(cb::Parabola{{0, rise}, -rise / 25, -5, 0},
                            cb::Simplified{cb::Rectangle{0.2, 0.2}, 1e7});
  half.pin(rib.start);
  half.fix(rib.end, cb::Dof::x);  // on the axis of symmetry
  half.fix(rib.end, cb::Dof::rotation);
  half.load(rib.end, {.y = -0.5});
  return half;
}

}  // namespace

int main() {
  Comparison table;
  std::vector<cb::Series> curves;
  for (const auto& [name, rise, limit_loads] :
       {Arch{"rise 0.25 m", 0.25, {36.330989, -5.597466}},
        Arch{"rise 0.5 m", 0.5, {122.86854, -180.79797, 163.70200, -130.03743}}}) {
    const auto half = half_arch(rise);
    const cb::End crown = half.member(0).end;
    const auto path =
        cb::trace(half, {.displacement = {{crown, cb::Dof::y, -2.2 * rise}}, .density = 2});

    Comparison::heading(("Limit loads, " + name).c_str(), "collocation");
    for (std::size_t i = 0; i < limit_loads.size(); ++i) {
      table.row("number " + std::to_string(i + 1), path.critical_points().at(i).state.load_factor(),
                limit_loads[i], 1e-5);
    }
    curves.emplace_back(
        path, [&](const cb::State<>& s) { return -s.displacement(crown).y; },
        [](const cb::State<>& s) { return s.load_factor(); }, name);
  }
  cb::plot("parabolic_arch_path.svg", curves,
           {.x_label = "deflection of the crown (m)", .y_label = "load (kN)"});
  return table.exit_code();
}
