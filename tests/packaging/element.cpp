#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <curvebeam/element.hpp>
#include <curvebeam/version.hpp>

namespace cb = curvebeam;

int main() {
  // Stretching a bar of unit length by 0.001 takes a force of 0.001 EA.
  const cb::Element bar{cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1000, 1}};
  const auto result = bar.evaluate({0, 0, 0, 0.001, 0, 0}, bar.initial_state());
  if (!result.converged()) return EXIT_FAILURE;

  std::printf("curvebeam %d.%d.%d: end force %.6f\n", CURVEBEAM_VERSION_MAJOR,
              CURVEBEAM_VERSION_MINOR, CURVEBEAM_VERSION_PATCH, result.forces[3]);
  return std::abs(result.forces[3] - 1) < 1e-6 ? EXIT_SUCCESS : EXIT_FAILURE;
}
