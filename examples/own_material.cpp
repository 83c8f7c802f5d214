// A material of your own: one that yields sooner in tension than in compression, as cast iron does.

#include <algorithm>
#include <array>
#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

namespace {

struct CastIron {
  using scalar_type = double;
  using History = std::array<double, 1>;  // the plastic strain
  double modulus, tension, compression;

  cb::MaterialResponse<> respond(double strain, History& plastic) const {
    const double trial = modulus * (strain - plastic[0]);
    const double stress = std::clamp(trial, -compression, tension);
    if (stress == trial) return {stress, modulus};
    plastic[0] = strain - stress / modulus;
    return {stress, 0};
  }
  [[nodiscard]] double stored_energy(double strain, const History& plastic) const {
    return modulus * (strain - plastic[0]) * (strain - plastic[0]) / 2;
  }
  [[nodiscard]] double dissipated_energy(const History& before, const History& after) const {
    return (after[0] > before[0] ? tension : -compression) * (after[0] - before[0]);
  }
};

static_assert(cb::Material<CastIron>);

}  // namespace

int main() {
  cb::Structure bar;
  const auto beam = bar.add(cb::Line{{0, 0}, {100, 0}},
                            cb::Inelastic{cb::Rectangle{10, 4}, CastIron{1e5, 100, 300}});
  bar.clamp(beam.start);
  bar.move(beam.end, cb::Dof::rotation, 2);

  // Three quarters of the depth yield in tension, less a core whose depth is 400 / (E Δκ).
  const double core = 400 / (1e5 * 0.02);
  const double moment = 10 * (100 * 3 * 4 / 2.0 - 400 * core * core / 24);
  Comparison table;
  Comparison::heading("A bar of cast iron, bent", "closed form");
  table.row("moment", cb::solve(bar).reaction(beam.end).moment, moment, 1e-5 * moment);
  return table.exit_code();
}
