// Every law on one thick half ring, whose depth is 0.4 of its radius, pulled along its diameter.

#include <curvebeam/curvebeam.hpp>
#include <tuple>
#include <vector>

#include "comparison.hpp"

namespace cb = curvebeam;

namespace {

template <cb::Law Law>
struct Trial {
  const char* name;
  Law law;
  cb::Displacement<> tip;
};

template <cb::Law Law>
Trial(const char*, Law, cb::Displacement<>) -> Trial<Law>;

template <cb::Law Law>
cb::Series run(const Trial<Law>& trial, Comparison& table) {
  cb::Structure ring;
  const auto arc = ring.add(cb::Arc{{0, 0}, 1, cb::radians(-90), cb::radians(180)}, trial.law);
  ring.clamp(arc.start);
  ring.load(arc.end, {.y = 1});

  const auto path = cb::trace(ring, {.load_factor = 0.4, .density = 2});
  const auto tip = path.states().back().displacement(arc.end);
  Comparison::heading(trial.name, "collocation");
  table.row("x", tip.x, trial.tip.x, 2e-8);
  table.row("y", tip.y, trial.tip.y, 2e-8);
  table.row("rotation", tip.rotation, trial.tip.rotation, 2e-8);
  return {path, arc.end, cb::Dof::y, trial.name};
}

}  // namespace

int main() {
  const cb::Rectangle section{1, 0.4};
  const double modulus = 187.5;
  // Any stress function will do. This one is St. Venant-Kirchhoff's, so that the two must agree.
  const auto stress = [=](auto stretch) { return modulus * stretch * (stretch * stretch - 1) / 2; };
  const cb::Displacement<> kirchhoff{0.38729242, 0.31789264, -0.42965998};

  const std::tuple trials{
      Trial{"simplified", cb::Simplified{section, modulus}, {0.39791277, 0.33403097, -0.44348365}},
      Trial{"consistent", cb::Consistent{section, modulus}, {0.39034186, 0.32236881, -0.43346329}},
      Trial{"Hencky", cb::Hencky{section, modulus}, {0.39406630, 0.32763776, -0.43816087}},
      Trial{"St. Venant-Kirchhoff", cb::StVenantKirchhoff{section, modulus}, kirchhoff},
      Trial{"hyperelastic, the same", cb::Hyperelastic{section, stress}, kirchhoff}};

  Comparison table;
  const auto run_all = [&](const auto&... trial) { return std::vector{run(trial, table)...}; };
  cb::plot("compare_laws.svg", std::apply(run_all, trials), {.y_label = "force at the tip"});
  return table.exit_code();
}
