// A zig-zag spring, all one member, buckles under compression and bends until its ends meet.

#include <curvebeam/curvebeam.hpp>
#include <vector>

#include "comparison.hpp"

namespace cb = curvebeam;

namespace {

template <cb::Scheme Scheme>
cb::Structure<> make_spring(const Scheme& scheme) {
  std::vector<cb::Point<>> corners{{0, 0}};
  for (int i = 0; i < 9; ++i)
    corners.emplace_back((2 * i + 1) / 18.0, (i % 2 == 0 ? 1 : -1) / 18.0);
  corners.emplace_back(1, 0);

  cb::Structure spring;
  const auto wire = spring.add(cb::Polyline{corners}, cb::Simplified{1000, 1}, scheme);
  spring.pin(wire.start);
  spring.fix(wire.end, cb::Dof::y);
  spring.load(wire.end, {.x = -1});
  return spring;
}

double buckling_load(const cb::Structure<>& spring) {
  return cb::trace(spring, {.critical_points = 1}).critical_points()[0].state.load_factor();
}

}  // namespace

int main() {
  const auto spring = make_spring(cb::Adaptive{});
  const cb::End slider = spring.member(0).end;

  Comparison table;
  Comparison::heading("Buckling load", "paper");
  table.row("90 segments", buckling_load(make_spring(cb::FiniteDifference{90})), 7.0514, 1e-4);
  Comparison::heading("Buckling load", "collocation");
  table.row("default scheme", buckling_load(spring), 7.0507209, 1e-6);

  const auto straight = cb::trace(spring, {.load_factor = 12});
  const auto buckled = cb::trace(
      spring, {.displacement = {{slider, cb::Dof::x, -1}}, .branch = cb::Branch::positive});

  cb::plot("zigzag_spring_path.svg",
           {{straight, slider, cb::Dof::x, "straight"}, {buckled, slider, cb::Dof::x, "buckled"}});
  cb::draw("zigzag_spring.svg", spring, {cb::solve(spring, 8), buckled.states().back()});
  return table.exit_code();
}
