// A Python function of several numbers, as the arithmetic that it was seen to do. It runs on
// numbers with derivatives, and without the interpreter.
#pragma once

#include <curvebeam/core/dual.hpp>
#include <memory>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "common.hpp"

namespace curvebeam::python {

/// Cheap to copy.
class Formula {
 public:
  using Number = detail::Dual<double, 2>;
  /// An operation, the two values that it works on, and a constant. Values count through the
  /// arguments, and then through the results of the steps.
  using Step = std::tuple<std::string, std::size_t, std::size_t, double>;
  /// One way through the function's conditions. Its last value is the result, unless it raises.
  using Branch = std::tuple<std::vector<Step>, nb::object>;

  /// There is a nudge for each argument: together, a move that is too small to matter.
  Formula(const std::vector<double>& nudges, const std::vector<Branch>& branches);

  [[nodiscard]] Number operator()(std::span<const Number> arguments) const;

 private:
  struct Program;
  std::shared_ptr<const Program> program_;
};

}  // namespace curvebeam::python
