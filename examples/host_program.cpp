// The bare element in someone else's finite element program, which brings its own nodes, assembly,
// equation solver and Newton loop. The model is a clamped half ring with a force at its tip.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <curvebeam/element.hpp>
#include <fstream>
#include <vector>

#include "comparison.hpp"

namespace cb = curvebeam;

namespace {

// One element would be as accurate; more give the picture its nodes.
constexpr std::size_t element_count = 16;
constexpr std::size_t size = 3 * (element_count + 1);
constexpr std::size_t held = 3;  // the first node is clamped
using Vector = std::array<double, size>;
using Matrix = std::array<Vector, size>;
using Element = cb::Element<cb::Arc<>, cb::Simplified<>>;

double angle_of(std::size_t node) {
  return cb::radians(180.0 * static_cast<double>(node) / element_count - 90);
}

/// Gaussian elimination over the unknowns that are not held.
Vector solve(Matrix k, Vector r) {
  for (std::size_t p = held; p < size; ++p) {
    for (std::size_t i = p + 1; i < size; ++i) {
      const double factor = k[i][p] / k[p][p];
      for (std::size_t j = p; j < size; ++j) k[i][j] -= factor * k[p][j];
      r[i] -= factor * r[p];
    }
  }
  Vector x{};
  for (std::size_t i = size; i-- > held;) {
    for (std::size_t j = i + 1; j < size; ++j) r[i] -= k[i][j] * x[j];
    x[i] = r[i] / k[i][i];
  }
  return x;
}

/// Newton's method. A real host would cut its load step when this returns false.
bool equilibrate(const std::vector<Element>& elements, std::vector<cb::ElementState<>>& states,
                 Vector& u, double tip_force) {
  for (int iteration = 0; iteration < 20; ++iteration) {
    Matrix tangent{};
    Vector residual{};
    residual[size - 2] = tip_force;
    for (std::size_t e = 0; e < element_count; ++e) {
      std::array<double, 6> ends{};
      std::copy_n(u.begin() + 3 * e, 6, ends.begin());
      const auto result = elements[e].evaluate(ends, states[e]);
      if (!result.converged()) {
        std::fprintf(stderr, "element %zu: %s\n", e, result.message.c_str());
        return false;
      }
      states[e] = result.state;
      for (std::size_t i = 0; i < 6; ++i) {
        residual[3 * e + i] -= result.forces[i];
        for (std::size_t j = 0; j < 6; ++j) tangent[3 * e + i][3 * e + j] += result.stiffness[i][j];
      }
    }
    const Vector change = solve(tangent, residual);
    for (std::size_t i = 0; i < size; ++i) u[i] += change[i];
    const auto small = [](double value) { return std::abs(value) < 1e-8; };
    if (std::all_of(change.begin(), change.end(), small)) return true;
  }
  return false;
}

bool draw(const Vector& u) {
  std::ofstream svg("host_program.svg");
  svg << R"(<svg xmlns="http://www.w3.org/2000/svg" width="300" height="450" )"
      << R"(viewBox="-0.3 -1.6 1.8 2.7" fill="none" stroke-width="0.012">)";
  for (const double scale : {0, 1}) {
    svg << "<polyline stroke=\"" << (scale == 0 ? "gray" : "blue") << "\" points=\"";
    for (std::size_t n = 0; n <= element_count; ++n) {
      svg << std::cos(angle_of(n)) + scale * u[3 * n] << ','
          << -(std::sin(angle_of(n)) + scale * u[3 * n + 1]) << ' ';
    }
    svg << "\"/>";
  }
  return static_cast<bool>(svg << "</svg>\n" << std::flush);
}

}  // namespace

int main() {
  std::vector<Element> elements;
  std::vector<cb::ElementState<>> states;
  for (std::size_t e = 0; e < element_count; ++e) {
    elements.emplace_back(cb::Arc{{0, 0}, 1, angle_of(e), angle_of(e + 1) - angle_of(e)},
                          cb::Simplified{75, 1});
    states.push_back(elements.back().initial_state());
  }

  Vector u{};
  for (const double tip_force : {0.1, 0.2, 0.3, 0.4}) {
    if (!equilibrate(elements, states, u, tip_force)) return 1;
  }

  Comparison table;
  Comparison::heading("Displacement of the tip", "collocation");
  table.row("x", u[size - 3], 0.39791277, 2e-8);
  table.row("y", u[size - 2], 0.33403097, 2e-8);
  table.row("rotation", u[size - 1], -0.44348365, 2e-8);
  return draw(u) ? table.exit_code() : 1;
}
