// Members of very many points, and traces of very many steps.

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <curvebeam/analysis.hpp>
#include <string>
#include <vector>

#include "heap.hpp"
#include "lattice.hpp"
#include "suite.hpp"

namespace cb = curvebeam;

namespace {

/// Runs `analysis(observer)`, and returns the most memory that the observer saw in use.
template <class Analysis>
double peak_bytes(const Analysis& analysis) {
  const double before = bench::heap_bytes();
  double peak = before;
  analysis([&](const cb::Progress<>& /*progress*/) {
    peak = std::max(peak, bench::heap_bytes());
    return true;
  });
  return peak - before;
}

/// A wavy cantilever through `count` points, bent by about a radian.
template <class Shape>
double bend(int count, const cb::Observer<>& observer) {
  std::vector<cb::Point<>> points;
  for (int i = 0; i < count; ++i) {
    const double x = static_cast<double>(i) / (count - 1);
    points.emplace_back(x, 0.05 * std::sin(12 * x));
  }
  cb::Structure beam;
  const auto member = beam.add(Shape{std::move(points)}, cb::Simplified{1e6, 1});
  beam.clamp(member.start);
  beam.load(member.end, {.y = -3});
  return cb::solve(beam, 1, {.observer = observer}).displacement(member.end).y;
}

template <class Shape>
void add_shape(bench::Suite& suite, const std::string& shape) {
  const std::string name = "points/" + shape;
  suite.time(name + "/1000", [] { return bend<Shape>(1'000, {}); });
  suite.time(name + "/10000", [] { return bend<Shape>(10'000, {}); });
  suite.summarise("10,000 points over 1,000: " + shape, [=, &suite] {
    if (!suite.ran(name + "/1000")) return;
    suite.compare("time", name + "/10000", name + "/1000", "at most 12");
    const double few = peak_bytes([](const auto& observer) { bend<Shape>(1'000, observer); });
    const double many = peak_bytes([](const auto& observer) { bend<Shape>(10'000, observer); });
    std::printf("  memory %.1f MB / %.1f MB = %.3g  at most 12\n", 1e-6 * many, 1e-6 * few,
                many / few);
  });
}

std::size_t long_trace(double density, bool keep_states, const cb::Observer<>& observer) {
  return cb::trace(bench::lattice(1'000, 0.01), {.load_factor = 1,
                                                 .density = density,
                                                 .keep_states = keep_states,
                                                 .observer = observer})
      .states()
      .size();
}

}  // namespace

void add_long_models(bench::Suite& suite) {
  add_shape<cb::Polyline<>>(suite, "polyline");
  add_shape<cb::Spline<>>(suite, "spline");
  suite.time(
      "trace/watched", [] { return long_trace(1, false, {}); }, 0.03, 1);
  suite.summarise("Memory of a long trace of 1,000 members", [&suite] {
    if (!suite.ran("trace/watched")) return;
    for (const double density : {2, 20}) {
      std::size_t states = 0;
      const double kept =
          peak_bytes([&](const auto& observer) { states = long_trace(density, true, observer); });
      const double watched =
          peak_bytes([&](const auto& observer) { long_trace(density, false, observer); });
      std::printf("  %4zu states: %5.1f MB kept, %5.1f MB watched\n", states, 1e-6 * kept,
                  1e-6 * watched);
    }
  });
}
