#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <curvebeam/curvebeam.hpp>

namespace cb = curvebeam;

int main() {
  const double top = cb::radians(90);
  const double half = cb::radians(107.5);
  const cb::Simplified law{1e8, 1e6};

  cb::Structure arch;
  const auto left = arch.add(cb::Arc{{0, 0}, 100, top + half, -half}, law);
  const auto right = arch.add(cb::Arc{{0, 0}, 100, top, -half}, law);
  arch.join(left.end, right.start);
  arch.pin(left.start);
  arch.clamp(right.end);
  arch.load(left.end, {.y = -100});

  const auto path = cb::trace(arch, {.critical_points = 1});
  const double limit = path.critical_points()[0].state.load_factor();
  std::printf("limit load %.6f\n", limit);
  return std::abs(limit - 8.972949) < 1e-6 ? EXIT_SUCCESS : EXIT_FAILURE;
}
