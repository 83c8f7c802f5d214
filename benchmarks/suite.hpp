#pragma once

#include <benchmark/benchmark.h>

#include <cmath>
#include <cstdio>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace bench {

/// Timings by name, and the summaries that turn them into ratios once all have run.
class Suite : public benchmark::ConsoleReporter {
 public:
  Suite() : ConsoleReporter(OO_None) {}

  template <class Work>
  void time(const std::string& name, Work work, double least_seconds = 0.03, int repetitions = 9) {
    benchmark::RegisterBenchmark(name.c_str(),
                                 [work](benchmark::State& state) mutable {
                                   for ([[maybe_unused]] auto pass : state)
                                     benchmark::DoNotOptimize(work());
                                 })
        ->MinTime(least_seconds)
        ->Repetitions(repetitions)
        ->UseRealTime();
  }

  /// Keeps each benchmark's best repetition, since other programs can only ever slow one down.
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const double each = run.real_accumulated_time / static_cast<double>(run.iterations);
      double& best = best_.try_emplace(run.run_name.function_name, each).first->second;
      best = std::fmin(best, each);
    }
  }

  /// NaN if a filter left it out.
  [[nodiscard]] double seconds(const std::string& name) const {
    return ran(name) ? best_.at(name) : std::numeric_limits<double>::quiet_NaN();
  }
  [[nodiscard]] bool ran(const std::string& name) const { return best_.contains(name); }

  /// Prints the ratio of two timings.
  void compare(const std::string& label, const std::string& over, const std::string& under,
               const char* target = "") const {
    if (!ran(over) || !ran(under)) return;
    std::printf("  %-58s %10.4g us / %10.4g us = %7.3g  %s\n", label.c_str(), 1e6 * seconds(over),
                1e6 * seconds(under), seconds(over) / seconds(under), target);
  }

  /// Prints a timing with the error of its answer, as benchmarks/opensees reads them.
  void report(const std::string& name, const std::function<double()>& error) const {
    if (ran(name))
      std::printf("  %-34s %9.1f us, error %.1e\n", name.c_str(), 1e6 * seconds(name), error());
  }

  void summarise(const std::string& heading, std::function<void()> summary) {
    summaries_.emplace_back(heading, std::move(summary));
  }

  void print_summaries() const {
    for (const auto& [heading, summary] : summaries_) {
      std::printf("\n%s\n", heading.c_str());
      summary();
    }
  }

 private:
  std::map<std::string, double> best_;
  std::vector<std::pair<std::string, std::function<void()>>> summaries_;
};

/// Makes a fixture when it is first used, so that a filtered run pays only for its own. Copies
/// share it. The first, slow repetition is never the best.
template <class Make>
auto lazily(Make make) {
  using Value = decltype(make());
  return [make, held = std::make_shared<std::optional<Value>>()]() -> Value& {
    if (!*held) held->emplace(make());
    return **held;
  };
}

}  // namespace bench

// One for each source file.
void add_analyses(bench::Suite& suite);
void add_marches(bench::Suite& suite);
void add_segments(bench::Suite& suite);
void add_lattices(bench::Suite& suite);
void add_long_models(bench::Suite& suite);
void add_parts(bench::Suite& suite);
void add_materials(bench::Suite& suite);
void add_history(bench::Suite& suite);
void add_contacts(bench::Suite& suite);
void add_space(bench::Suite& suite);
void add_vibrations(bench::Suite& suite);
