// How the time and the error of the paper's march scale with its segments, for each law.

#include <cmath>
#include <cstddef>
#include <cstdio>
#include <curvebeam/element.hpp>
#include <string>
#include <vector>

#include "half_ring.hpp"
#include "suite.hpp"

namespace cb = curvebeam;

namespace {

constexpr std::size_t sizes = 11;  // 4 to 4096 segments

/// The least-squares exponent of n, over the five finest grids.
double fitted_order(const std::vector<double>& values) {
  double sum = 0;
  for (int i = -2; i <= 2; ++i) sum += i * std::log2(values[values.size() - 3 + i]);
  return sum / 10;
}

template <class Law>
void add_law(bench::Suite& suite, const std::string& law_name, const Law& law) {
  const auto name = [=](const char* jacobian, std::size_t i) {
    return "segments/" + law_name + jacobian + std::to_string(4 << i);
  };
  const auto exact =
      cb::Element{bench::half_ring, law, cb::Adaptive{1e-13}}.march(bench::ring_force).displacement;
  std::vector<double> errors;
  for (std::size_t i = 0; i < sizes; ++i) {
    const cb::FiniteDifference scheme{4 << i};
    const cb::Element element{bench::half_ring, law, scheme};
    const auto end = element.march(bench::ring_force).displacement;
    errors.push_back(std::hypot(end.x - exact.x, end.y - exact.y, end.rotation - exact.rotation));
    suite.time(name("/hand/", i), bench::timed_march(element), 0.004, 5);
    suite.time(name("/auto/", i),
               bench::timed_march(cb::Element{bench::half_ring, law, scheme, cb::AutoJacobian{}}),
               0.004, 5);
  }
  suite.summarise("Segments: " + law_name, [=, &suite] {
    std::vector<double> by_hand;
    std::vector<double> automatic;
    for (std::size_t i = 0; i < sizes; ++i) {
      if (!suite.ran(name("/hand/", i))) return;
      by_hand.push_back(1e6 * suite.seconds(name("/hand/", i)));
      automatic.push_back(1e6 * suite.seconds(name("/auto/", i)));
      std::printf("  %5d  error %8.2e  hand %9.3f us  auto %9.3f us\n", 4 << i, errors[i],
                  by_hand[i], automatic[i]);
    }
    std::printf("  order  error %8.2f  hand %9.2f     auto %9.2f\n", -fitted_order(errors),
                fitted_order(by_hand), fitted_order(automatic));
  });
}

}  // namespace

void add_segments(bench::Suite& suite) {
  using bench::ring_modulus, bench::ring_section;
  add_law(suite, "simplified", cb::Simplified{ring_section, ring_modulus});
  add_law(suite, "consistent", cb::Consistent{ring_section, ring_modulus});
  add_law(suite, "kirchhoff", cb::StVenantKirchhoff{ring_section, ring_modulus});
  add_law(suite, "hencky", cb::Hencky{ring_section, ring_modulus});
  add_law(suite, "neo_hookean", cb::Hyperelastic{ring_section, [](auto stretch) {
                                                   return ring_modulus / 3 *
                                                          (stretch - 1 / (stretch * stretch));
                                                 }});
}
