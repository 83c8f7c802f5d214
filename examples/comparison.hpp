#pragma once

#include <cmath>
#include <cstdio>
#include <string>

/// Prints an example's figures beside their references, and remembers whether all agree.
class Comparison {
 public:
  /// Starts a table whose references come from `source`.
  static void heading(const char* subject, const char* source) {
    std::printf("\n%-44s %15s %15s\n", subject, "curvebeam", source);
  }

  void row(const std::string& what, double ours, double reference, double tolerance) {
    const bool agrees = std::abs(ours - reference) <= tolerance;
    std::printf("  %-42s %15.9g %15.9g%s\n", what.c_str(), ours, reference,
                agrees ? "" : "  MISSED");
    missed_ = missed_ || !agrees;
  }

  [[nodiscard]] int exit_code() const { return missed_ ? 1 : 0; }

 private:
  bool missed_ = false;
};
