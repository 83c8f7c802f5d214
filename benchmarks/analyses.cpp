// Whole analyses, set-up included, at equal accuracy.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <curvebeam/analysis.hpp>
#include <curvebeam/io/write_file.hpp>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "baseline/corotational_settings.hpp"
#include "log_plot.hpp"
#include "suite.hpp"

namespace cb = curvebeam;

namespace {

// Each of these returns its relative error.

constexpr double arch_limit = 8.972949476;
constexpr double frame_limit = 1.855672754;

double tip_error(double u, double v, double rotation) {
  return std::max({std::abs(u / -0.55499559 - 1), std::abs(v / -0.81060910 - 1),
                   std::abs(rotation / -1.43028556 - 1)});
}

double limit_load(const cb::Structure<>& structure, double density) {
  return cb::trace(structure, {.critical_points = 1, .density = density})
      .states()
      .back()
      .load_factor();
}

template <class Scheme>
double deep_arch(const Scheme& scheme, double density) {
  const double half = cb::radians(107.5);
  const cb::Simplified law{1e8, 1e6};
  cb::Structure arch;
  const auto right = arch.add(cb::Arc{{0, 0}, 100, cb::radians(90) - half, half}, law, scheme);
  const auto left = arch.add(cb::Arc{{0, 0}, 100, cb::radians(90), half}, law, scheme);
  arch.join(right.end, left.start);
  arch.clamp(right.start);
  arch.pin(left.end);
  arch.load(right.end, {.y = -100});
  return std::abs(limit_load(arch, density) / arch_limit - 1);
}

double lee_frame(const cb::Adaptive& scheme, double density) {
  const cb::Simplified law{4320, 1440};
  cb::Structure frame;
  const auto post = frame.add(cb::Line{{0, 0}, {0, 120}}, law, scheme);
  const auto stub = frame.add(cb::Line{{0, 120}, {24, 120}}, law, scheme);
  const auto beam = frame.add(cb::Line{{24, 120}, {120, 120}}, law, scheme);
  frame.join(post.end, stub.start);
  frame.join(stub.end, beam.start);
  frame.pin(post.start);
  frame.pin(beam.end);
  frame.load(stub.end, {.y = -1});
  return std::abs(limit_load(frame, density) / frame_limit - 1);
}

double cantilever(const cb::Adaptive& scheme, double /*density*/) {
  cb::Structure structure;
  const auto beam = structure.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1e8, 1}, scheme);
  structure.clamp(beam.start);
  structure.load(beam.end, {.y = -10});
  const auto tip = cb::solve(structure).displacement(beam.end);
  return tip_error(tip.x, tip.y, tip.rotation);
}

double corotational_arch(const baseline::LimitSettings& settings) {
  return std::abs(baseline::deep_arch_limit_load(settings).load / arch_limit - 1);
}

struct Problem {
  std::string name;
  double (*ours)(const cb::Adaptive&, double);
  std::function<double()> corotational;
};

/// The coarsest power of ten from which on every tolerance gives 1e-6.
double tolerance_for(const Problem& problem) {
  double tolerance = 1e-8;
  while (tolerance < 5e-5 && problem.ours(cb::Adaptive{10 * tolerance}, 0) <= 1e-6) tolerance *= 10;
  return tolerance;
}

void add_problem(bench::Suite& suite, const Problem& problem) {
  const std::string name = "analysis/" + problem.name;
  const double tolerance = tolerance_for(problem);
  const auto tuned = [=] { return problem.ours(cb::Adaptive{tolerance}, 0); };
  const auto untouched = [=] { return problem.ours({}, 1); };
  suite.time(name + "/corotational", problem.corotational);
  suite.time(name + "/coarse", tuned);
  suite.time(name + "/defaults", untouched);
  suite.summarise("Whole analysis: " + problem.name, [=, &suite] {
    if (suite.ran(name + "/coarse")) std::printf("  coarse is Adaptive{%.0e}\n", tolerance);
    suite.report(name + "/defaults", untouched);
    suite.report(name + "/coarse", tuned);
    suite.report(name + "/corotational", problem.corotational);
  });
}

void add_plot(bench::Suite& suite) {
  struct Run {
    std::size_t series;
    std::function<double()> work;
  };
  std::vector<Run> runs;
  runs.reserve(baseline::deep_arch_refinements.size());
  for (const auto& settings : baseline::deep_arch_refinements)
    runs.push_back({0, [=] { return corotational_arch(settings); }});
  for (const int n : {10, 40, 160, 640, 2560, 10240})
    runs.push_back({1, [=] { return deep_arch(cb::FiniteDifference{n}, 0); }});
  for (const double tolerance : {1e-4, 1e-6, 1e-8})
    runs.push_back({2, [=] { return deep_arch(cb::Adaptive{tolerance}, 0); }});
  const auto name = [](std::size_t i) { return "analysis/plot/" + std::to_string(i); };
  for (std::size_t i = 0; i < runs.size(); ++i) suite.time(name(i), runs[i].work, 0.02, 5);
  suite.summarise("Error against time, deep arch", [=, &suite] {
    std::vector<bench::Series> series{{"corotational, 10 to 2,640 elements", {}},
                                      {"FiniteDifference, 10 to 10,240 segments", {}},
                                      {"Adaptive, tolerance 1e-4 to 1e-8", {}}};
    for (std::size_t i = 0; i < runs.size(); ++i) {
      if (!suite.ran(name(i))) return;
      // The reference has ten digits.
      series[runs[i].series].points.emplace_back(suite.seconds(name(i)),
                                                 std::max(runs[i].work(), 1e-10));
    }
    const auto file = std::filesystem::path(CURVEBEAM_BENCHMARK_OUTPUT) / "error_against_time.svg";
    cb::detail::write_file(file, bench::log_plot(series, "time for the whole analysis (s)",
                                                 "relative error of the limit load"));
    std::printf("  %s\n", file.string().c_str());
  });
}

}  // namespace

void add_analyses(bench::Suite& suite) {
  add_problem(suite, {"deep_arch", deep_arch<cb::Adaptive>,
                      [] { return corotational_arch(baseline::deep_arch_to_1e_6); }});
  add_problem(
      suite,
      {"lee_frame", lee_frame, [] {
         return std::abs(
             baseline::lee_frame_limit_load(baseline::lee_frame_to_1e_6).load / frame_limit - 1);
       }});
  add_problem(suite, {"cantilever", cantilever, [] {
                        const auto tip = baseline::cantilever_tip(baseline::cantilever_to_1e_6);
                        return tip_error(tip.u, tip.v, tip.rotation);
                      }});

  // The error falls as 1/n², which gives the fewest segments that reach 1e-6.
  const int segments =
      1 + static_cast<int>(500 * std::sqrt(deep_arch(cb::FiniteDifference{500}, 0) / 1e-6));
  const auto fixed_grid = [=] { return deep_arch(cb::FiniteDifference{segments}, 0); };
  suite.time("analysis/deep_arch/finite_difference", fixed_grid);
  suite.summarise("Whole analysis: the two schemes", [=, &suite] {
    if (!suite.ran("analysis/deep_arch/finite_difference")) return;
    suite.compare("deep arch to 1e-6: FiniteDifference over Adaptive",
                  "analysis/deep_arch/finite_difference", "analysis/deep_arch/coarse", "target 15");
    std::printf("  error of FiniteDifference{%d}: %.1e\n", segments, fixed_grid());
  });
  add_plot(suite);
}
