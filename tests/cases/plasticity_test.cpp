// Reference cases with a history, all with default options. Unless it is a closed form, each value
// was converged in a separate fibre solver.

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <curvebeam/analysis.hpp>
#include <numbers>
#include <optional>
#include <support/near.hpp>
#include <support/yielding.hpp>

namespace cb = curvebeam;
using cb::Dof;
using support::Clamped;
using support::near;
using support::released;
using support::within;

namespace {

void check_tip(const cb::State<>& state, const cb::Member& member,
               const cb::Displacement<>& expected, double allowed) {
  const cb::Displacement<> tip = state.displacement(member.end);
  const double size = std::max(std::abs(expected.x), std::abs(expected.y));
  CHECK(tip.x == within(expected.x, allowed * size));
  CHECK(tip.y == within(expected.y, allowed * size));
  CHECK(tip.rotation == near(expected.rotation, allowed));
}

}  // namespace

TEST_CASE("a strip without hardening is rolled into a half circle, and springs back") {
  auto [strip, member] = Clamped(cb::Line{{0, 0}, {100, 0}},
                                 cb::Inelastic{cb::Rectangle{10, 1}, cb::Bilinear{2e5, 400}});
  strip.move(member.end, Dof::rotation, std::numbers::pi);
  const auto rolled = cb::solve(strip);
  CHECK(rolled.reaction(member.end).moment == near(994.59620, 1e-5));
  const auto free = released(rolled, member.end);
  check_tip(free, member, {-77.917486, 71.798842, 2.5448349}, 1e-5);

  // Unloading is elastic, and the residual stress peaks where the elastic core ended.
  const double unloading = 994.59620 * 12 / 10;
  const double core = 0.002 * 100 / std::numbers::pi;
  CHECK(free.stress(member, 0.3, 0.5) == near(400 - unloading * 0.5, 1e-5));
  CHECK(std::abs(free.peak_stress(member).stress) == near(400 - unloading * core, 1e-5));
  CHECK(std::abs(free.peak_stress(member).z) == near(core, 1e-5));
  CHECK(free.plastic_strain(member, 0.3, 0.5) == near(std::numbers::pi / 200 - 0.002, 1e-5));
  CHECK(free.plastic_strain(member, 0.3, 0.9 * core) == 0);
  const double flow = std::numbers::pi / 100 * (0.5 - core) * (0.5 - core);
  CHECK(free.dissipated_energy() == near(400 * 10 * 100 * flow, 1e-5));
  CHECK(free.dissipated_energy(member) == free.dissipated_energy());
}

TEST_CASE("a cantilever is loaded down, released, loaded up and released") {
  const auto [beam, member] = support::thin_cantilever(cb::Bilinear{1e4, 10, 500});
  auto state = cb::solve(beam, -0.004);
  check_tip(state, member, {-1.111179, -4.382631, -0.563388}, 2e-5);
  state = cb::solve(beam, 0, {.from = state});
  check_tip(state, member, {-0.532813, -3.122059, -0.355838}, 2e-5);
  state = cb::solve(beam, 0.003, {.from = state});
  check_tip(state, member, {-0.197883, 1.88877, 0.250962}, 2e-5);
  state = cb::solve(beam, 0, {.from = state});
  check_tip(state, member, {-0.027600, 0.73127, 0.075489}, 2e-5);
}

TEST_CASE("a thick half ring is opened, and keeps a set") {
  const auto [clip, member] = support::thick_clip();
  const auto opened = cb::solve(clip);
  CHECK(opened.reaction(member.end).y == near(258.857, 2e-5));
  CHECK(opened.displacement(member.end).x == near(1.15887, 2e-5));
  check_tip(released(opened, member.end), member, {0.97187, 0.881315, -0.199095}, 2e-5);
}

TEST_CASE("a propped beam forms two hinges") {
  auto [beam, member] = Clamped(cb::Line{{0, 0}, {1, 0}},
                                cb::Inelastic{cb::Rectangle{0.03, 0.02}, cb::Bilinear{2e11, 2e8}});
  beam.roller(member.end, 0);
  const cb::End middle = beam.node(member, 0.5);
  beam.move(middle, Dof::y, -1);
  const auto halfway = cb::solve(beam, 0.05);
  CHECK(halfway.reaction(middle).y == near(-3618.27, 1e-4));
  CHECK(cb::solve(beam, 0.1, {.from = halfway}).reaction(middle).y == near(-3674.37, 1e-4));
}

TEST_CASE("a bowed strut is traced past its peak") {
  cb::Structure strut;
  const auto member = strut.add(cb::arc_through({0, 0}, {30, 0.2}, {60, 0}),
                                cb::Inelastic{cb::Rectangle{4, 4}, cb::Bilinear{2e5, 300, 4000}});
  strut.pin(member.start);
  strut.roller(member.end, 0);
  strut.load(member.end, {.x = -1});
  const cb::End middle = strut.node(member, 0.5);
  const auto path = cb::trace(strut, {.displacement = {{middle, Dof::y, 2}}});
  REQUIRE(path.critical_points().size() == 1);
  const cb::State<> peak = path.critical_points()[0].state;
  CHECK(path.critical_points()[0].kind == cb::Critical::limit);
  CHECK(peak.load_factor() == near(3738.19, 2e-5));
  CHECK(peak.displacement(middle).y == support::printed(0.154, 3));
  CHECK(path.states().back().load_factor() == near(2209.33, 2e-5));
  CHECK(path.states().back().stability() == cb::Stability::unstable);
}

TEST_CASE("a strip with a table of isotropic hardening is bent both ways") {
  const cb::Tabulated aluminium{{{0.002, 140}, {0.005, 180}, {0.02, 230}, {0.2, 320}},
                                cb::Hardening::isotropic};
  auto [strip, member] =
      Clamped(cb::Line{{0, 0}, {50, 0}}, cb::Inelastic{cb::Rectangle{5, 2}, aluminium});
  cb::Structure turned = strip;
  turned.move(member.end, Dof::rotation, 1.5);
  auto state = cb::solve(turned);
  CHECK(state.reaction(member.end).moment == near(1104.870, 2e-5));
  CHECK(cb::solve(turned, -1, {.from = state}).reaction(member.end).moment ==
        near(-1223.030, 2e-5));

  strip.move(member.end, Dof::y, 15);
  state = cb::solve(strip, -1);
  CHECK(state.reaction(member.end).y == near(-24.7698, 2e-5));
  state = cb::solve(strip, 1, {.from = state});
  CHECK(state.reaction(member.end).y == near(27.8090, 2e-5));
  check_tip(released(state, member.end), member, {-1.17473, 10.5179, 0.234963}, 2e-5);
}

TEST_CASE("a superelastic cantilever goes round a loop, and keeps no set") {
  auto [beam, member] =
      Clamped(cb::Line{{0, 0}, {10, 0}},
              cb::Inelastic{cb::Rectangle{1, 0.5}, cb::Superelastic{6e4, 450, 200, 0.05}});
  beam.move(member.end, Dof::y, -1);
  std::optional<cb::State<>> state;
  for (const auto& [stroke, force] : {std::array{2.5, -2.9872}, {5.0, -4.0477}, {2.5, -1.4190}}) {
    state = cb::solve(beam, stroke, {.from = state});
    CHECK(state->reaction(member.end).y == near(force, 2e-4));
  }
  const auto back = cb::solve(beam, 0, {.from = state});
  CHECK(back.reaction(member.end).y == within(0, 1e-6));
  CHECK(back.displacement(member.end).rotation == within(0, 1e-6));
  CHECK(back.dissipated_energy() == near(5.701, 1e-3));
}
