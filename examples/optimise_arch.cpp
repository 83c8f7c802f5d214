// Which rise lets a pinned circular arch of a given span carry the most pressure? With an autodiff
// scalar, each analysis gives the buckling pressure together with its exact slope.

#undef CURVEBEAM_DOUBLE_ONLY  // It has another scalar: in your own project, leave that macro out.

#include <boost/math/differentiation/autodiff.hpp>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <cstdio>
#include <curvebeam/curvebeam.hpp>
#include <numbers>

#include "comparison.hpp"

namespace cb = curvebeam;
namespace ad = boost::math::differentiation;

namespace {

using Number = ad::autodiff_fvar<double, 1>;

/// With span = EI = 1.
cb::Structure<Number> make_arch(const Number& rise) {
  cb::Structure<Number> arch;
  const auto rib = arch.add(cb::arc_through<Number>({-0.5, 0}, {0, rise}, {0.5, 0}),
                            cb::Simplified<Number>{1e10, 1});
  arch.pin(rib.start);
  arch.pin(rib.end);
  arch.pressure(rib, -1);
  return arch;
}

Number buckling_pressure(double rise) {
  const auto arch = make_arch(ad::make_fvar<double, 1>(rise));
  return cb::trace(arch, {.critical_points = 1}).critical_points()[0].state.load_factor();
}

/// Timoshenko's formula, for an arch that does not shorten.
double classical_pressure(double rise) {
  const double half_angle = 2 * std::atan(2 * rise);
  return std::pow(2 * std::sin(half_angle), 3) * (std::pow(std::numbers::pi / half_angle, 2) - 1);
}

}  // namespace

int main() {
  // The secant method, for the rise at which the slope vanishes.
  double rise = 0.15, step = 0.03;
  Number pressure = buckling_pressure(rise);
  for (int i = 0; i < 20 && std::abs(step) > 1e-7; ++i) {
    const double last_slope = pressure.derivative(1);
    rise += step;
    pressure = buckling_pressure(rise);
    const double slope = pressure.derivative(1);
    std::printf("rise %.7f   pressure %.6f   slope %10.6f\n", rise, pressure.derivative(0), slope);
    step *= slope / (last_slope - slope);
  }

  const auto [best_rise, least] = boost::math::tools::brent_find_minima(
      [](double h) { return -classical_pressure(h); }, 0.1, 0.5, 26);
  Comparison table;
  Comparison::heading("The best arch", "closed form");
  table.row("rise", rise, best_rise, 1e-6);
  table.row("buckling pressure", pressure.derivative(0), -least, 1e-5);

  const auto best = make_arch(Number(rise));
  const auto swayed = [&](const cb::State<Number>& s) {
    return abs(s.displacement(best.member(0).start).rotation) > 0.25;
  };
  const auto buckled = cb::trace(best, {.until = swayed, .branch = cb::Branch::positive});
  cb::draw("optimise_arch.svg", best, {buckled.states().back()}, {.labels = {"buckled"}});
  return table.exit_code();
}
