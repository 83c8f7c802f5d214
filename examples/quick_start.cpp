#include <curvebeam/curvebeam.hpp>
#include <iostream>

namespace cb = curvebeam;

int main() {
  const double top = cb::radians(90), half = cb::radians(107.5);
  const cb::Simplified law{1e8, 1e6};  // EA, EI

  cb::Structure arch;
  const auto left = arch.add(cb::Arc{{0, 0}, 100, top + half, -half}, law);
  const auto right = arch.add(cb::Arc{{0, 0}, 100, top, -half}, law);
  arch.join(left.end, right.start);
  arch.pin(left.start);
  arch.clamp(right.end);
  arch.load(left.end, {.y = -100});  // times the load factor

  const auto path = cb::trace(arch, {.critical_points = 1});
  const auto limit = path.critical_points()[0].state;
  std::cout << "limit load factor " << limit.load_factor() << '\n';  // 8.97295
  cb::draw("quick_start.svg", arch, {limit}, {.colour = cb::Colour::moment});
}
