// Makes every comparison of docs/performance.md in one run. To run some: --benchmark_filter=march

#include <benchmark/benchmark.h>

#include <cstdio>
#include <curvebeam/element/march/lanes.hpp>
#include <string>
#include <vector>

#include "suite.hpp"

int main(int argc, char** argv) {
  // Shuffled repetitions spread a busy spell of the machine over both sides of a ratio.
  std::string shuffle = "--benchmark_enable_random_interleaving=true";
  std::vector<char*> arguments(argv, argv + argc);
  arguments.insert(arguments.begin() + 1, shuffle.data());
  int count = argc + 1;
  benchmark::Initialize(&count, arguments.data());
  if (benchmark::ReportUnrecognizedArguments(count, arguments.data())) return 1;

  bench::Suite suite;
  add_analyses(suite);
  add_marches(suite);
  add_segments(suite);
  add_lattices(suite);
  add_long_models(suite);
  add_parts(suite);
  add_materials(suite);
  add_history(suite);
  add_contacts(suite);
  add_space(suite);
  add_vibrations(suite);
  std::printf("%zu lanes. A full run takes some minutes.\n", curvebeam::lane_count<>);
  benchmark::RunSpecifiedBenchmarks(&suite);
  suite.print_summaries();
  benchmark::Shutdown();
}
