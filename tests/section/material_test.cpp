// Materials, as a bar in tension shows them.

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <curvebeam/analysis.hpp>
#include <initializer_list>
#include <limits>
#include <optional>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <support/yielding.hpp>
#include <vector>

namespace cb = curvebeam;
using support::near;
using support::within;

namespace {

/// Of a cube, whose load factor is its strain.
template <class Material>
support::Clamped<> cube_of(const Material& material) {
  support::Clamped<> cube(cb::Line{{0, 0}, {1, 0}}, cb::Inelastic{cb::Rectangle{1, 1}, material});
  cube.structure.move(cube.member.end, cb::Dof::x, 1);
  cube.structure.fix(cube.member.end, cb::Dof::y);
  cube.structure.fix(cube.member.end, cb::Dof::rotation);
  return cube;
}

/// Through points (strain, stress). Gives the energy that is dissipated.
template <class Material>
double check_way(const Material& material, std::initializer_list<cb::Point<>> way) {
  const auto [cube, member] = cube_of(material);
  std::optional<cb::State<>> state;
  for (const auto& [strain, stress] : way) {
    state = cb::solve(cube, strain, {.from = state});
    CHECK(state->reaction(member.end).x == within(stress, 1e-6));
    CHECK(state->stress(member, 0.4, 0.2) == within(stress, 1e-6));
  }
  return state.value().dissipated_energy();
}

/// Kinematic hardening as textbooks have it, with no word of where its kinks are.
struct OwnSteel {
  using scalar_type = double;
  using History = std::array<double, 1>;
  double modulus, yield, hardening;

  cb::MaterialResponse<> respond(double strain, History& plastic) const {
    const double relative = modulus * (strain - plastic[0]) - hardening * plastic[0];
    const double excess = std::max(std::abs(relative) - yield, 0.0);
    plastic[0] += std::copysign(excess, relative) / (modulus + hardening);
    return {modulus * (strain - plastic[0]),
            excess > 0 ? modulus * hardening / (modulus + hardening) : modulus};
  }
  [[nodiscard]] double stored_energy(double strain, const History& plastic) const {
    return (modulus * std::pow(strain - plastic[0], 2) + hardening * plastic[0] * plastic[0]) / 2;
  }
  [[nodiscard]] double dissipated_energy(const History& before, const History& after) const {
    return yield * std::abs(after[0] - before[0]);
  }
};

const std::vector<cb::Point<>> curve{{0.001, 1}, {0.003, 2}, {0.013, 3}};

}  // namespace

TEST_CASE("Bilinear hardens kinematically") {
  const double heat =
      check_way(cb::Bilinear{1000, 1, 100}, {{0.0005, 0.5}, {0.011, 2}, {0.009, 0}, {-0.001, -1}});
  CHECK(heat == near(2 * 0.9 * 0.01, 1e-6));
}

TEST_CASE("a bar without hardening flows evenly") {
  CHECK(check_way(cb::Bilinear{1000, 1}, {{0.05, 1}, {0.0495, 0.5}}) == near(0.049, 1e-6));
  const auto [cube, member] = cube_of(cb::Bilinear{1000, 1});
  CHECK(cb::solve(cube, 0.05).at(member, 0.3).displacement.x == near(0.015, 1e-4));
}

TEST_CASE("a table is followed, and is flat beyond its end") {
  for (const auto hardening : {cb::Hardening::isotropic, cb::Hardening::kinematic})
    check_way(cb::Tabulated{curve, hardening}, {{0.002, 1.5}, {0.008, 2.5}, {0.02, 3}});
}

TEST_CASE("isotropic hardening widens the elastic range, and kinematic hardening shifts it") {
  check_way(cb::Tabulated{curve, cb::Hardening::isotropic},
            {{0.003, 2}, {-0.001, -2}, {-0.006, -2.5}});
  check_way(cb::Tabulated{curve, cb::Hardening::kinematic},
            {{0.003, 2}, {0.001, 0}, {-0.001, -1}, {-0.008, -2.5}});
}

TEST_CASE("a table may start at the origin") {
  check_way(cb::Tabulated<>{{{0, 0}, {0.001, 1}, {0.003, 2}}, cb::Hardening::isotropic},
            {{0.002, 1.5}});
}

TEST_CASE("Superelastic has two plateaus, in tension and in compression") {
  const double heat = check_way(cb::Superelastic{1000, 3, 1, 0.02},
                                {{0.01, 3}, {0.025, 5}, {0.01, 1}, {0.011, 2}, {0, 0}});
  CHECK(heat == near(2 * 0.02, 1e-6));
  // On a flat plateau the cube would buckle.
  check_way(cb::Superelastic{1000, 3, 1, 0.02, 100},
            {{0.013, 4}, {0.006, 1.5}, {-0.013, -4}, {-0.006, -1.5}, {0, 0}});
}

TEST_CASE("a material of the user's gives what the library's does") {
  static_assert(cb::Material<OwnSteel> && !cb::Material<cb::Rectangle<>>);
  const auto [beam, member] = support::thin_cantilever(OwnSteel{1e4, 10, 1e4 * 500 / 9500});
  const auto loaded = cb::solve(beam, -0.004);
  CHECK(loaded.displacement(member.end).y == near(-4.382631, 2e-5));
  CHECK(cb::solve(beam, 0.003, {.from = loaded}).displacement(member.end).y == near(1.88877, 2e-5));
}

TEST_CASE("bad materials are refused by name") {
  const auto table = [](std::vector<cb::Point<>> points) {
    return cube_of(cb::Tabulated{std::move(points), cb::Hardening::isotropic});
  };
  CHECK_REFUSED("yield stress", cube_of(cb::Bilinear{1000, -1}));
  CHECK_REFUSED("modulus E", cube_of(cb::Bilinear{0, 1}));
  CHECK_REFUSED("falling stress curve", cube_of(cb::Bilinear{1000, 1, -5}));
  CHECK_REFUSED("above the modulus", cube_of(cb::Bilinear{1000, 1, 2000}));
  CHECK_REFUSED("does not rise in strain", table({{0.002, 1}, {0.002, 2}}));
  CHECK_REFUSED("falling stress curve", table({{0.001, 2}, {0.002, 1}}));
  CHECK_REFUSED(
      "would create energy",
      cube_of(cb::Tabulated{{{0.008, 400}, {0.06, 450}, {0.08, 1000}}, cb::Hardening::kinematic}));
  CHECK_REFUSED("0 points", table({}));
  CHECK_REFUSED("1001 points", table(std::vector<cb::Point<>>(1001, {1, 1})));
  CHECK_REFUSED("stress table", table({{0.001, 1}, {std::numeric_limits<double>::quiet_NaN(), 2}}));
  CHECK_REFUSED("above the loading one", cube_of(cb::Superelastic{1000, 1, 2, 0.05}));
  CHECK_REFUSED("transformation strain", cube_of(cb::Superelastic{1000, 2, 1, 0}));
  CHECK_REFUSED("slope at rest", cube_of(OwnSteel{-1, 1, 0}));
}
