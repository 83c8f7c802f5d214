// Vibrations of every kind of part, and what is refused.

#include <curvebeam/analysis.hpp>
#include <limits>
#include <support/refusal.hpp>
#include <support/vibrating.hpp>

namespace cb = curvebeam;

using std::numbers::pi;
using support::check_frequencies;
using support::frequencies;
using support::near;
using support::root_of;
using support::square_of;
using support::UnitBeam;
using support::within;

namespace {

/// A point mass of 1 on a structure without any other has the compliance's eigenvalues as 1/ω².
void check_against_compliance(cb::Structure<> s, const cb::End& end, double allowed = 1e-8) {
  s.mass(end, 1, 1);
  const auto state = cb::solve(s);
  const auto compliance = state.compliance(end);
  for (const auto& mode : cb::vibrations(state, 3)) {
    const auto [x, y, rotation] = mode.shape.displacement(end);
    CHECK(x * x + y * y + rotation * rotation == near(1, 1e-12));
    const double size = compliance[0][0] + compliance[1][1] + compliance[2][2];
    for (std::size_t i = 0; i < 3; ++i) {
      CHECK(compliance[i][0] * x + compliance[i][1] * y + compliance[i][2] * rotation ==
            within(std::array{x, y, rotation}[i] / square_of(mode), allowed * size));
    }
  }
}

}  // namespace

TEST_CASE("curved, nonlinear and loaded members are as stiff in vibration as they are at rest") {
  const cb::Rectangle section{1, 0.2};
  const auto hook = [](const auto& law) {
    cb::Structure s;
    const auto arc = s.add(cb::Arc{{0, 0}, 1, 0, 2.5}, law);
    s.clamp(arc.start);
    s.load(arc.end, {0.3, 0.4, -0.1});
    s.distributed(arc, [](double t) { return cb::Force<>{t, -0.3, 0.2 * t}; });
    s.point_load(arc, 0.4, {0.5, 0.1, 0.2});
    s.eigenstrain(arc, {0.02, -0.3});
    check_against_compliance(s, arc.end);
    s.pressure(arc, 0.3);
    s.follower(arc.end, {0.05, 0.1});
    check_against_compliance(s, arc.end);
  };
  hook(cb::Consistent{section, 2e3});
  hook(cb::StVenantKirchhoff{section, 2e3});
  hook(cb::WithShear{cb::Consistent{section, 2e3}, 30});
}

TEST_CASE("so are ground that only pushes, and a waterline") {
  auto [bedded, beam] = UnitBeam(1e4, 0);
  bedded.fix(beam.start, cb::Dof::x);
  bedded.foundation(beam, {.normal = 3000, .side = cb::Side::right});
  bedded.load(bedded.node(beam, 0.3), {.y = -20});
  check_against_compliance(bedded, beam.end);

  cb::Structure pile;
  const auto stem = pile.add(cb::Line{{0, -0.5}, {1, 0.5}}, cb::Simplified{1e4, 1});
  pile.clamp(stem.start);
  pile.potential(stem, [](const auto& here) {
    return here.position.y < 0 ? -3 * here.position.y : 0 * here.position.y;
  });
  check_against_compliance(pile, stem.end, 1e-7);
}

TEST_CASE("a foundation or a potential adds its stiffness to each ω²") {
  auto [s, beam] = UnitBeam().on_pin_and_roller();
  s.foundation(beam, {.normal = 1e6});
  const auto expected = [](double k) {
    return std::vector{std::sqrt(k + std::pow(pi, 4)), std::sqrt(k + std::pow(2 * pi, 4)),
                       std::sqrt(k + std::pow(3 * pi, 4))};
  };
  check_frequencies(s, expected(1e6), 1e-10);
  s.potential(beam,
              [](const auto& here) { return -5e5 * here.displacement.y * here.displacement.y; });
  check_frequencies(cb::solve(s, 0.999), expected(1e3), 1e-9);
}

TEST_CASE("a pendulum of any kind swings as it should") {
  const auto swing = [](const auto& kind, double along, double bob) {
    cb::Structure s;
    const auto arm = s.add(cb::Line{{0, 0}, {0.6, -0.8}}, kind);
    s.pin(arm.start);
    s.gravity({0, -9});  // before the masses
    s.mass(arm, along);
    s.mass(arm.end, bob);
    const auto mode = cb::vibrations(cb::solve(s), 1)[0];
    CHECK(square_of(mode) == near(9 * (along / 2 + bob) / (along / 3 + bob), 1e-8));
    const double tip = 1 / std::sqrt(along / 3 + bob);
    CHECK(mode.shape.at(arm, 0.4).x == near(0.4 * tip, 1e-8));
    CHECK(mode.shape.at(arm, 0.4).rotation == near(tip, 1e-8));
    CHECK(mode.shape.displacement(arm.end).rotation == near(tip, 1e-8));
  };
  swing(cb::Rigid{}, 2, 0.5);
  swing(cb::Truss{1e11}, 2, 0.5);
  swing(cb::Cable{1e11}, 0, 0.5);
  swing(cb::Simplified{1e12, 1e9}, 2, 0.5);
}

TEST_CASE("a truss bar carries axial waves, and a tight string cross ones") {
  cb::Structure s;
  const auto bar = s.add(cb::Line{{0, 0}, {3, 4}}, cb::Truss{50});
  s.pin(bar.start);
  s.roller(bar.end, std::atan2(4, 3));
  s.mass(bar, 2);
  check_frequencies(s, {pi / 2, 3 * pi / 2, 5 * pi / 2, 7 * pi / 2}, 1e-9);

  cb::Structure guitar;
  const auto string = guitar.add(cb::Line{{0, 0}, {1, 0}}, cb::Cable{1e4, 0.99});
  guitar.pin(string.start);
  guitar.pin(string.end);
  guitar.mass(string, 1);
  const double first = pi * std::sqrt(1e4 * (1 / 0.99 - 1) / 0.99);
  check_frequencies(guitar, {first, 2 * first, 3 * first}, 1e-9);
}

TEST_CASE("a rigid body has three modes, which are zeros if it is free") {
  cb::Structure s;
  const auto hoop = s.add(cb::Arc{{0, 0}, 2, 0, 2 * pi}, cb::Rigid{});
  const auto spoke = s.add(cb::Line{{2, 0}, {0, 0}}, cb::Rigid{});
  s.join(hoop.start, spoke.start);
  s.mass(hoop, 1 / (4 * pi), 1 / (4 * pi));
  check_frequencies(s, {0, 0, 0});
  s.spring(spoke.end, cb::Dof::x, 4);
  s.spring(spoke.end, cb::Dof::y, 9);
  s.spring(spoke.end, cb::Dof::rotation, 80);
  check_frequencies(s, {2, 3, 4}, 1e-12);
  CHECK_REFUSED("only 3 ways", cb::vibrations(s, 4));
}

TEST_CASE("frequencies that lie far apart, or in a crowd, keep their digits") {
  auto [hung, beam] = UnitBeam(1e12);
  hung.fix(beam.start, cb::Dof::x);
  for (const cb::End& end : {beam.start, beam.end}) hung.spring(end, cb::Dof::y, 1e-10);
  check_frequencies(hung, {std::sqrt(2e-10), std::sqrt(6e-10), 22.373285448}, 1e-9);

  // Over N spans, the lowest lie within 1/N² of each other.
  constexpr int spans = 150;
  cb::Structure rail;
  for (int i = 0; i < spans; ++i) {
    const auto span = rail.add(cb::Line{{i, 0}, {i + 1, 0}}, cb::Simplified{1e8, 1});
    rail.pin(span.start);
    rail.pin(span.end);
    rail.mass(span, 1);
  }
  rail.join_coincident();
  std::vector<double> band;
  for (int j = 0; j < 3; ++j) {
    const auto miss = [&](double b) {
      return (std::cosh(b) * std::sin(b) - std::sinh(b) * std::cos(b)) /
                 (std::sinh(b) - std::sin(b)) -
             std::cos(j * pi / spans);
    };
    band.push_back(std::pow(root_of(miss, 3, 4.7), 2));
  }
  check_frequencies(rail, band, 1e-9);

  cb::Structure comb;
  for (int i = 0; i < 7; ++i) {
    const auto tooth = comb.add(cb::Line{{0, i}, {1, i}}, cb::Simplified{1e8, 1});
    comb.clamp(tooth.start);
    comb.mass(tooth, 1);
  }
  std::vector<double> copies(7, 3.5160153);
  copies.insert(copies.end(), {22.034492, 22.034492});
  check_frequencies(comb, copies);
}

TEST_CASE("density gives the mass, the rotary inertia and the weight of a section") {
  const auto strip = [] {
    cb::Structure s;
    s.clamp(s.add(cb::Line{{0, 0}, {1, 0}}, cb::Consistent{cb::Rectangle{0.5, 0.2}, 3e3}).start);
    return s;
  };
  cb::Structure dense = strip();
  dense.density(dense.member(0), 6, cb::RotaryInertia::included);
  dense.gravity({0, -2});
  cb::Structure given = strip();
  given.mass(given.member(0), 0.2, 0.002);
  given.mass(given.member(0), 0.4);
  given.self_weight(given.member(0), 12);
  check_frequencies(cb::solve(dense), frequencies(cb::solve(given), 6), 1e-10);

  cb::Structure tapered;
  const auto wedge = tapered.add(cb::Line{{0, 0}, {1, 0}}, cb::Varying{[](double t) {
                                   return cb::Simplified{cb::Rectangle{1, 0.2 - 0.1 * t}, 1e9};
                                 }});
  tapered.clamp(wedge.start);
  tapered.density(wedge, 2);
  tapered.gravity({0, -10}, cb::Loading::constant);
  CHECK(cb::solve(tapered, 0).reaction(wedge.start).y == near(3, 1e-9));
}

TEST_CASE("a bump in the area is seen, even where the stiffness has none") {
  cb::Structure s;
  const auto beam = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Varying{[](double t) {
                            const double width = 1 + 2 * std::exp(-std::pow((t - 0.6) / 0.02, 2));
                            return cb::Simplified{cb::Rectangle{width, 0.01}, 1e7 / width};
                          }});
  s.clamp(beam.start);
  s.density(beam, 100);
  check_frequencies(s, {frequencies(s, 60)[0]}, 1e-9);
  s.gravity({0, -1});
  CHECK(cb::solve(s).reaction(beam.start).y == near(1 + 0.04 * std::sqrt(pi), 1e-9));
}

TEST_CASE("bad masses and impossible requests are refused by name") {
  const auto bare = [] { return UnitBeam(1e8, 0).clamped(); };
  UnitBeam unit = bare();
  cb::Structure<>& s = unit.structure;
  const cb::Member beam = unit.member;
  CHECK_REFUSED("no mass", cb::vibrations(s, 1));
  CHECK_REFUSED("member 0: the mass is -1", s.mass(beam, -1));
  CHECK_REFUSED("rotary inertia is -2", s.mass(beam.end, 1, -2));
  CHECK_REFUSED("the mass is", s.mass(beam, std::numeric_limits<double>::quiet_NaN()));
  CHECK_REFUSED("no section", s.density(beam, 1));
  CHECK_REFUSED("gravity", s.gravity({0, std::numeric_limits<double>::infinity()}));
  s.mass(beam.start, 1);
  CHECK_REFUSED("no mass that can move", cb::vibrations(s, 1));
  s.mass(beam.end, 1);
  check_frequencies(s, {std::sqrt(3), 1e4}, 1e-10);
  CHECK_REFUSED("only 2 ways", cb::vibrations(s, 3));
  CHECK_REFUSED("from 1 to 200", cb::vibrations(s, 0));
  CHECK_REFUSED("from 1 to 200", cb::vibrations(s, -3));
  CHECK_REFUSED("from 1 to 200", cb::vibrations(s, 201));

  const auto rope = s.add(cb::Line{{1, 0}, {1, 1}}, cb::Cable{100, 1.5});
  s.join(beam.end, rope.start);
  s.pin(rope.end);
  check_frequencies(s, {std::sqrt(3)}, 1e-10);
  CHECK_REFUSED("rotary inertia", s.mass(rope, 1, 1));
  s.mass(rope, 1);
  CHECK_REFUSED("member 1, a Cable, has mass but no tension", cb::vibrations(s, 1));

  UnitBeam spinning(1e8, 0);
  spinning.structure.mass(spinning.member.start, 1);
  CHECK_REFUSED("where it has no mass", cb::vibrations(spinning.structure, 1));

  UnitBeam column = bare();
  column.structure.load(column.member.end, {.x = -5});
  column.structure.fix(column.member.end, cb::Dof::y);
  column.structure.mass(column.member.end, 1);
  CHECK_REFUSED("unstable in a part",
                cb::vibrations(cb::trace(column.structure, {.load_factor = 5}).states().back(), 1));

  cb::Structure paper;
  const auto grid =
      paper.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1e4, 1}, cb::FiniteDifference{8});
  paper.clamp(grid.start);
  CHECK_REFUSED("FiniteDifference", paper.mass(grid, 1));
  paper.mass(grid.end, 1);
  CHECK_REFUSED("member 0: FiniteDifference", cb::vibrations(paper, 1));
}
