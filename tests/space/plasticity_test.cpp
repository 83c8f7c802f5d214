// Rods that yield.

#include <doctest/doctest.h>

#include <cmath>
#include <curvebeam/space.hpp>
#include <numbers>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <support/yielding.hpp>

namespace cb = curvebeam;
namespace sp = curvebeam::space;
using support::near;
using support::within;

namespace {

struct Wire {
  sp::Structure<> structure;
  cb::Member member;

  template <class Law>
  explicit Wire(const Law& law, double length = 100)
      : member(structure.add(sp::Line{{0, 0, 0}, {length, 0, 0}}, law)) {
    structure.clamp(member.start);
  }
};

const cb::Bilinear<> steel{2e5, 400};

}  // namespace

TEST_CASE("a round wire is twisted past yield, and keeps a set") {
  auto [wire, member] = Wire(sp::Inelastic{cb::Circle{1}, steel, 8e4});
  wire.turn(member.end, {1, 0, 0}, 1);
  const auto twisted = cb::solve(wire);
  CHECK(twisted.reaction(member.end).moment.x == near(480.77095, 1e-5));
  CHECK(twisted.torsional_stress(member, 0.5) == near(400 / std::sqrt(3.0), 1e-5));
  CHECK(twisted.warnings().empty());
  const auto free = support::released(twisted, member.end);
  CHECK(free.displacement(member.end).rotation.x == near(0.61741464, 1e-5));
}

TEST_CASE("a round wire is bent past yield about any axis, and keeps a set") {
  for (const sp::Point<>& axis : {sp::Point<>{0, 0, 1}, sp::Point<>{0, 0.6, 0.8}}) {
    auto [wire, member] = Wire(sp::Inelastic{cb::Circle{1}, steel, 8e4});
    wire.turn(member.end, axis, 1);
    const auto bent = cb::solve(wire);
    CHECK(bent.reaction(member.end).moment.z == near(522.73098 * axis.z, 1e-5));
    CHECK(std::abs(bent.plastic_strain(member, 0.5, axis.z, -axis.y)) == near(0.008, 1e-5));
    const auto free = support::released(bent, member.end);
    CHECK(free.displacement(member.end).rotation.z == near(0.66721913 * axis.z, 1e-5));
  }
}

TEST_CASE("a round wire that is bent and twisted at once yields by von Mises") {
  // With E = 3G, each fibre's two stresses keep their ratio. The yield strain is 1e-5.
  constexpr double curvature = 3e-5;
  constexpr double twist = 4e-5;
  auto [wire, member] = Wire(sp::Inelastic{cb::Circle{1}, cb::Bilinear{3e5, 3}, 1e5}, 1);
  wire.turn(member.end, {twist, 0, curvature}, std::hypot(twist, curvature));
  constexpr int count = 1000;
  double torque = 0;
  double moment = 0;
  for (int i = 0; i < count * count; ++i) {
    const int ring = i / count;
    const double r = (ring + 0.5) / count;
    const double y = r * std::cos((i % count + 0.5) * std::numbers::pi / count);
    const double normal = 3e5 * curvature * y;
    const double shear = 1e5 * twist * r;
    const double area = 2 * std::numbers::pi * r / count / count;
    const double share = std::min(1.0, 3 / std::sqrt(normal * normal + 3 * shear * shear));
    torque += share * shear * r * area;
    moment += share * normal * y * area;
  }
  const auto reaction = cb::solve(wire).reaction(member.end);
  CHECK(reaction.moment.x == near(torque, 2e-5));
  CHECK(reaction.moment.z == near(moment, 2e-5));
}

TEST_CASE("a thin tube that is stretched to yield and then twisted sheds its tension" *
          doctest::test_suite("long")) {
  constexpr double wall = 1e-3;
  auto [tube, member] =
      Wire(sp::Inelastic{cb::Tube{1 + wall / 2, 1 - wall / 2}, cb::Bilinear{3e5, 300}, 1e5}, 1);
  tube.move(member.end, sp::Dof::x, 0.001);
  const auto stretched = cb::solve(tube);
  auto stage = cb::next_stage(stretched);
  stage.turn(member.end, {1, 0, 0}, 0.001 * std::sqrt(3.0));
  // Prandtl and Reuss: σ = σy / cosh(√3 Gγ/σy).
  CHECK(cb::solve(stage).reaction(member.end).x ==
        near(stretched.reaction(member.end).x / std::cosh(1.0), 1e-5));
}

TEST_CASE("a rectangle yields in bending as in the plane, and stays elastic in torsion") {
  const cb::Rectangle strip{1, 0.1};
  auto [beam, member] = Wire(sp::Inelastic{strip, cb::Bilinear{1e4, 10, 500}, 4e3}, 10);
  sp::Structure twisted = beam;
  beam.load(member.end, {.y = 1});
  const auto loaded = cb::solve(beam, -0.004);
  CHECK(loaded.displacement(member.end).y == near(-4.382631, 2e-5));
  CHECK(cb::solve(beam, 0, {.from = loaded}).displacement(member.end).y == near(-3.122059, 2e-5));

  twisted.turn(member.end, {1, 0, 0}, 1);
  const auto state = cb::solve(twisted);
  CHECK(state.reaction(member.end).moment.x == near(4e3 * sp::torsion_constant(strip) / 10, 1e-6));
  CHECK(state.dissipated_energy() == 0);
  CHECK(cb::solve(twisted, 0.01).warnings().empty());
  const auto back = cb::solve(twisted, 0, {.from = state});
  CHECK(support::Message{back.warnings().at(0)} == "twisted past yield");
}

TEST_CASE("a short soft zone of a rod is found") {
  const auto law = [](double at) {
    return sp::Inelastic{cb::Circle{1}, cb::Bilinear{2e5, at > 0.35 && at < 0.39 ? 100 : 400, 4e3},
                         8e4};
  };
  auto [bar, member] = Wire(sp::Varying{law});
  bar.load(member.end, {.x = 200 * std::numbers::pi});
  CHECK(cb::solve(bar).displacement(member.end).x == near(0.1 + 4 * (100 / 4e3 - 100 / 2e5), 1e-6));
}

TEST_CASE("a rod that never yields gives the answer of the shooting element") {
  const sp::WithTorsion section{cb::t_section(0.3, 0.2, 0.05, 0.05), 2e-5};
  const auto tip_of = [](const auto& law) {
    auto [rod, member] = Wire(sp::WithShear{law, 40, 60}, 2);
    rod.distributed(member, {.y = 0.05, .z = -0.04});
    rod.load(member.end, {.moment = {0.02, 0, 0}});
    return cb::solve(rod, 1, {.accuracy = 1e-8}).displacement(member.end);
  };
  const auto exact = tip_of(sp::Simplified{section, 2e3, 8e2});
  const auto ours = tip_of(sp::Inelastic{section, cb::Superelastic{2e3, 1e9, 1e8, 0.05}, 8e2});
  CHECK(ours.y == within(exact.y, 1e-7));
  CHECK(ours.z == within(exact.z, 1e-7));
  CHECK(ours.rotation.x == within(exact.rotation.x, 1e-7));
}
