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
  Number result = change * (slope + change * (bend / 2));
  detail::coefficient(result, 0) = f;  // even where the slope is infinite, as that of √0 is
  return result;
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
                                          -2 * std::tanh(a[0]) * std::pow(std::cosh(a[0]), -2)))};
  return all;
}

#undef CURVEBEAM_OPERATION

}  // namespace

/// A `require` leaves its branch unless its value is the constant.
enum class Kind { arithmetic, less, less_equal, equal, require };

struct Instruction {
  Kind kind;
  Operation operation;
  std::size_t a;
  std::size_t b;
  double constant;
};

struct Way {
  std::vector<Instruction> instructions;
  nb::object error;
};

namespace {

/// How the conditions came out for some arguments.
struct Course {
  const Way* way = nullptr;
  std::vector<bool> outcomes{};  ///< of that way's comparisons
  Number result{std::numeric_limits<double>::quiet_NaN()};
  bool has_tie = false;
};

Kind kind_of(const std::string& name) {
  if (name == "require") return Kind::require;
  if (name == "less_equal") return Kind::less_equal;
  return name == "less" ? Kind::less : name == "equal" ? Kind::equal : Kind::arithmetic;
}

/// Whether the way is the one to take. `compare(kind, a, b)` decides each comparison.
template <class Compare>
bool follow(const Way& way, std::span<const Number> arguments, const Compare& compare,
            Number& result) {
  thread_local std::vector<Number> values;
  values.assign(arguments.begin(), arguments.end());
  for (const Instruction& step : way.instructions) {
    const Number a = values[step.a];
    const Number b = values[step.b];
    if (step.kind == Kind::require && value_of(a) != step.constant) return false;
    values.push_back(step.kind == Kind::arithmetic ? step.operation(a, b, step.constant)
                     : step.kind == Kind::require  ? a
                                                   : Number(compare(step.kind, a, b) ? 1 : 0));
  }
  result = values.back();
  return true;
}

Course course_of(const std::vector<Way>& ways, std::span<const Number> arguments) {
  Course course;
  const auto compare = [&](Kind kind, const Number& a, const Number& b) {
    const bool is_tie = value_of(a) == value_of(b);
    const bool is_less = value_of(a) < value_of(b);
    course.has_tie |= is_tie;
    course.outcomes.push_back((is_less && kind != Kind::equal) || (is_tie && kind != Kind::less));
    return course.outcomes.back();
  };
  for (const Way& way : ways) {
    course.outcomes.clear();
    if (!follow(way, arguments, compare, course.result)) continue;
    course.way = &way;
    break;
  }
  return course;
}

/// A case that holds at one point alone, as in `v if v else 0`, has no derivatives of its own. So
/// it takes those of the case beside it, or the force would vanish just where a member starts.
void leave_lone_point(const std::vector<Way>& ways, std::span<const Number> arguments,
                      std::span<const double> nudges, Course& course) {
  const auto beside = [&](double side) {
    std::vector<Number> moved(arguments.begin(), arguments.end());
    for (std::size_t i = 0; i < moved.size(); ++i) moved[i] += side * nudges[i];
    return course_of(ways, moved);
  };
  const Course ahead = beside(1);
  for (const Course& other : {ahead, beside(-1)}) {
    if (other.way == course.way && other.outcomes == course.outcomes) return;
  }
  if (!ahead.way || !ahead.way->error.is_none()) return;
  std::size_t next = 0;
  const auto as_ahead = [&](auto&&... /*comparison*/) -> bool { return ahead.outcomes[next++]; };
  Number& result = course.result;
  // The point may be one that the case beside it has no value at, as in sin(v)/v.
  if (!follow(*ahead.way, arguments, as_ahead, result) ||
      !std::isfinite(result[0] + result[1] + result[2]))
    result = ahead.result;
}

}  // namespace

struct Formula::Program {
  Program() = default;
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;

  /// The last state that holds it may go while an analysis has given up the lock.
  ~Program() {
    const nb::gil_scoped_acquire lock;
    ways.clear();
  }

  std::vector<double> nudges;
  std::vector<Way> ways;
};

Formula::Formula(const std::vector<double>& nudges, const std::vector<Branch>& branches) {
  auto program = std::make_shared<Program>();
  program->nudges = nudges;
  for (const auto& [steps, error] : branches) {
    Way& way = program->ways.emplace_back(Way{{}, error});
    for (const auto& [name, a, b, constant] : steps) {
      const Kind kind = kind_of(name);
      const bool is_arithmetic = kind == Kind::arithmetic;
      if (std::max(a, b) >= nudges.size() + way.instructions.size() ||
          (is_arithmetic && !operations().contains(name)))
        detail::refuse({"a formula has a step that cannot be taken: ", name});
      way.instructions.push_back(
          {kind, is_arithmetic ? operations().at(name) : nullptr, a, b, constant});
    }
  }
  program_ = std::move(program);
}

Number Formula::operator()(std::span<const Number> arguments) const {
  if (arguments.size() != program_->nudges.size())
    detail::refuse({"a formula has the wrong number of arguments"});
  Course course = course_of(program_->ways, arguments);
  if (course.way && !course.way->error.is_none()) {
    const nb::gil_scoped_acquire lock;
    PyErr_SetObject(course.way->error.type().ptr(), course.way->error.ptr());
    throw nb::python_error();
  }
  if (course.has_tie) leave_lone_point(program_->ways, arguments, program_->nudges, course);
  return course.result;
}

void bind_functions(nb::module_& core) {
  nb::class_<Table>(core, "Table").def(nb::init<std::vector<double>, std::vector<Table::Piece>>());
  nb::class_<Formula>(core, "Formula")
      .def(nb::init<const std::vector<double>&, const std::vector<Formula::Branch>&>())
      .def("value", [](const Formula& formula, const std::vector<double>& arguments) {
        return value_of(formula(std::vector<Number>(arguments.begin(), arguments.end())));
      });
}

}  // namespace curvebeam::python
