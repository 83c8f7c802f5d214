#include <nanobind/stl/tuple.h>

#include <algorithm>
#include <limits>
#include <map>

#include "formula.hpp"
#include "table.hpp"

namespace curvebeam::python {
namespace {

using Number = Formula::Number;
using Operation = Number (*)(const Number&, const Number&, double);

double value_of(const Number& x) { return x[0]; }

/// f(x), from f and its first two derivatives at the value of x.
Number chained(const Number& x, double f, double slope, double bend) {
  const Number change = x - value_of(x);
  return f + change * (slope + change * (bend / 2));
}

/// Unlike Boost's, it has derivatives at zero wherever the power does.
Number raised(const Number& x, double power) {
  const auto term = [&](double factor, double lower) {
    return factor == 0 ? 0 : factor * std::pow(value_of(x), power - lower);
  };
  return chained(x, term(1, 0), term(power, 1), term(power * (power - 1), 2));
}

Number angle_of(const Number& y, const Number& x) {
  const double angle = std::atan2(value_of(y), value_of(x));
  const double c = std::cos(angle);
  const double s = std::sin(angle);
  return chained((c * y - s * x) / (c * x + s * y), angle, 1, 0);
}

#define CURVEBEAM_OPERATION(name, result)                                      \
  {                                                                            \
    name,                                                                      \
        []([[maybe_unused]] const Number& a, [[maybe_unused]] const Number& b, \
           [[maybe_unused]] double c) -> Number { return (result); }           \
  }

const std::map<std::string, Operation>& operations() {
  static const std::map<std::string, Operation> all{
      CURVEBEAM_OPERATION("constant", Number(c)),
      CURVEBEAM_OPERATION("copy", a),
      CURVEBEAM_OPERATION("add", a + b),
      CURVEBEAM_OPERATION("subtract", a - b),
      CURVEBEAM_OPERATION("multiply", (a * b)),
      CURVEBEAM_OPERATION("divide", a / b),
      CURVEBEAM_OPERATION("power", raised(a, c)),
      CURVEBEAM_OPERATION("atan2", angle_of(a, b)),
      CURVEBEAM_OPERATION("exp", exp(a)),
      CURVEBEAM_OPERATION("log", log(a)),
      CURVEBEAM_OPERATION("sin", sin(a)),
      CURVEBEAM_OPERATION("cos", cos(a)),
      CURVEBEAM_OPERATION("asin", asin(a)),
      CURVEBEAM_OPERATION("sinh", sinh(a)),
      CURVEBEAM_OPERATION("asinh", asinh(a)),
      CURVEBEAM_OPERATION("erf", erf(a)),
      CURVEBEAM_OPERATION("floor", Number(std::floor(value_of(a)))),
      CURVEBEAM_OPERATION("expm1", chained(a, std::expm1(a[0]), std::exp(a[0]), std::exp(a[0]))),
      CURVEBEAM_OPERATION("log1p",
                          chained(a, std::log1p(a[0]), 1 / (1 + a[0]), -std::pow(1 + a[0], -2))),
      CURVEBEAM_OPERATION("tanh", chained(a, std::tanh(a[0]), std::pow(std::cosh(a[0]), -2),
                                          -2 * std::tanh(a[0]) * std::pow(std::cosh(a[0]), -2))),
      CURVEBEAM_OPERATION("less", Number(value_of(a) < value_of(b) ? 1 : 0)),
      CURVEBEAM_OPERATION("equal", Number(value_of(a) == value_of(b) ? 1 : 0)),
      {"require", nullptr}};  // leaves the branch unless its value is the constant
  return all;
}

#undef CURVEBEAM_OPERATION

}  // namespace

struct Formula::Program {
  struct Instruction {
    Operation operation;
    std::size_t a;
    std::size_t b;
    double constant;
  };
  struct Way {
    std::vector<Instruction> instructions;
    nb::object error;
  };

  Program() = default;
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;

  /// The last state that holds it may go while an analysis has given up the lock.
  ~Program() {
    const nb::gil_scoped_acquire lock;
    ways.clear();
  }

  std::size_t arguments = 0;
  std::vector<Way> ways;
};

Formula::Formula(std::size_t arguments, const std::vector<Branch>& branches) {
  auto program = std::make_shared<Program>();
  program->arguments = arguments;
  for (const auto& [steps, error] : branches) {
    Program::Way& way = program->ways.emplace_back(Program::Way{{}, error});
    for (const auto& [name, a, b, constant] : steps) {
      if (std::max(a, b) >= arguments + way.instructions.size() || !operations().contains(name))
        detail::refuse({"a formula has a step that cannot be taken: ", name});
      way.instructions.push_back({operations().at(name), a, b, constant});
    }
  }
  program_ = std::move(program);
}

Number Formula::operator()(std::span<const Number> arguments) const {
  if (arguments.size() != program_->arguments)
    detail::refuse({"a formula has the wrong number of arguments"});
  thread_local std::vector<Number> values;
  for (const auto& [instructions, error] : program_->ways) {
    values.assign(arguments.begin(), arguments.end());
    const auto take = [](const Program::Instruction& step) {
      const Number& a = values[step.a];
      const bool holds = step.operation != nullptr || value_of(a) == step.constant;
      values.push_back(step.operation ? step.operation(a, values[step.b], step.constant) : a);
      return holds;
    };
    if (!std::all_of(instructions.begin(), instructions.end(), take)) continue;
    if (error.is_none()) return values.back();
    const nb::gil_scoped_acquire lock;
    PyErr_SetObject(error.type().ptr(), error.ptr());
    throw nb::python_error();
  }
  return Number(std::numeric_limits<double>::quiet_NaN());
}

void bind_functions(nb::module_& core) {
  nb::class_<Table>(core, "Table").def(nb::init<std::vector<double>, std::vector<Table::Piece>>());
  nb::class_<Formula>(core, "Formula")
      .def(nb::init<std::size_t, const std::vector<Formula::Branch>&>())
      .def("value", [](const Formula& formula, const std::vector<double>& arguments) {
        return value_of(formula(std::vector<Number>(arguments.begin(), arguments.end())));
      });
}

}  // namespace curvebeam::python
