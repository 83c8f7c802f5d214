#include <doctest/doctest.h>

#include <cmath>
#include <curvebeam/analysis.hpp>
#include <support/cases.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <vector>

namespace cb = curvebeam;

using cb::Dof;
using support::near;
using support::pi;
using support::within;

namespace {

cb::Member rigid(cb::Structure<>& structure, const cb::Point<>& from, const cb::Point<>& to) {
  return structure.add(cb::Line{from, to}, cb::Rigid{});
}

}  // namespace

TEST_CASE("a curved rigid member carries every load as a very stiff beam does") {
  const auto solve_with = [](const auto& kind) {
    support::Case c = support::cantilever({});
    cb::Structure<>& s = c.structure;
    const cb::Member hook = s.add(cb::Arc{{1, 0.3}, 0.3, -pi / 2, 4}, kind);
    s.join(c.watched, hook.start);
    s.distributed(hook, [](double t) { return cb::Force<>{0.3, -t, 0.1}; });
    s.point_load(hook, 0.4, {0.2, 0.1, -0.3}, cb::Loading::constant);
    s.pressure(hook, 0.4);
    s.follower(s.node(hook, 0.7), {.x = -0.2});
    s.foundation(hook, {.normal = 3, .side = cb::Side::right});
    s.potential(hook, [](const auto& here) {
      return here.position.x * here.position.y * here.displacement.rotation;
    });
    return cb::solve(s).along(hook, {0.0, 0.3, 0.55, 0.9, 1.0});
  };
  const auto exact = solve_with(cb::Rigid{});
  const auto stiff = solve_with(cb::Simplified{1e11, 1e10});
  for (std::size_t i = 0; i < exact.size(); ++i) {
    CHECK(exact[i].position.x == within(stiff[i].position.x, 1e-8));
    CHECK(exact[i].position.y == within(stiff[i].position.y, 1e-8));
    CHECK(exact[i].normal == within(stiff[i].normal, 1e-8));
    CHECK(exact[i].moment == within(stiff[i].moment, 1e-8));
    CHECK(exact[i].curvature_change == 0);
  }
}

TEST_CASE("a rigid column on a coil spring buckles, and follows its exact branch") {
  for (const double stiffness : {1e-12, 3.0, 1e15}) {
    cb::Structure s;
    const cb::Member column = rigid(s, {0, 0}, {0, 2});
    s.pin(column.start);
    s.spring(column.start, Dof::rotation, stiffness);
    s.load(column.end, {.y = -stiffness / 2});
    const cb::State<> state = cb::solve(s, 1.2 / std::sin(1.2));
    CHECK(state.branch_points().at(0) == near(1, 1e-9));
    CHECK(std::abs(state.displacement(column.end).rotation) == near(1.2, 1e-9));
  }
}

TEST_CASE("a crank drives a slider through whole turns") {
  cb::Structure s;
  const cb::Member crank = rigid(s, {0, 0}, {1, 0});
  const cb::Member rod = rigid(s, {1, 0}, {4, 0});
  s.pin(crank.start);
  s.hinge(crank.end, rod.start);
  s.fix(rod.end, Dof::y);
  s.move(crank.start, Dof::rotation, 1);
  const double angle = 8;
  const double travel = std::cos(angle) + std::sqrt(9 - std::pow(std::sin(angle), 2)) - 4;
  CHECK(cb::solve(s, angle).displacement(rod.end).x == near(travel, 1e-9));
  s.load(rod.end, {.x = -5}, cb::Loading::constant);
  const double rate = -std::sin(angle) * (1 + std::cos(angle) / (travel + 4 - std::cos(angle)));
  CHECK(cb::solve(s, angle).reaction(crank.start).moment == near(5 * rate, 1e-9));
}

TEST_CASE("a rigid body in which nothing is free has the reactions of statics") {
  cb::Structure s;
  const cb::Member beam = rigid(s, {0, 0}, {4, 0});
  s.pin(beam.start);
  s.fix(beam.end, Dof::y);
  const cb::End node = s.node(beam, 0.25);
  s.load(node, {.y = -8e9});
  const cb::State<> state = cb::solve(s);
  CHECK(state.reaction(beam.end).y == near(2e9, 1e-12));
  CHECK(state.at(beam, 0.5).moment == near(4e9, 1e-12));
  CHECK_REFUSED("its stiffness is infinite", state.stiffness(node, Dof::y));
}

TEST_CASE("a closed rigid loop is one body, whether welded, hinged once or hinged all round") {
  for (const int hinges : {0, 1, 3}) {
    CAPTURE(hinges);
    support::Case c = support::cantilever({});
    cb::Structure<>& s = c.structure;
    const std::vector sides{rigid(s, {1, 0}, {1, 0.5}), rigid(s, {1, 0.5}, {1.4, 0.2}),
                            rigid(s, {1.4, 0.2}, {1, 0})};
    s.join(c.watched, sides[0].start);
    for (int i = 0; i < 3; ++i) {
      if (i < hinges) s.hinge(sides[i].end, sides[(i + 1) % 3].start);
      if (i >= hinges) s.join(sides[i].end, sides[(i + 1) % 3].start);
    }
    s.load(sides[1].start, {.y = -3});
    CHECK(cb::solve(s).displacement(sides[0].end).y == support::printed(-1.3682666, 7));
    CHECK(s.warnings().size() == (hinges == 3 ? 0 : 1));
  }
}

TEST_CASE("a rigid ring is one member") {
  cb::Structure s;
  const cb::Member ring = s.add(cb::Arc{{1, 0}, 1, pi, 2 * pi}, cb::Rigid{});
  s.join_coincident();
  s.pin(ring.start);
  s.distributed(ring, {.y = -1});
  const cb::State<> state = cb::solve(s);
  CHECK(state.displacement(ring.end).rotation == near(-pi / 2, 1e-9));
  CHECK(state.reaction(ring.start).y == near(2 * pi, 1e-9));
}

TEST_CASE("rigid members whose reactions cannot be told are refused by name") {
  support::Case c = support::cantilever({.y = 1});
  cb::Structure<>& s = c.structure;
  s.join(c.watched, rigid(s, {1, 0}, {1, 1}).start);
  const cb::Member bar = rigid(s, {3, 0}, {4, 1});
  s.pin(bar.start);
  SUBCASE("two pins") { s.pin(bar.end); }
  SUBCASE("a propped clamp") {
    s.clamp(bar.start);
    s.fix(s.node(bar, 0.5), Dof::y);
  }
  CHECK_REFUSED("rigid member 2 is over-restrained", cb::solve(s));
  CHECK_REFUSED("member 2: a Rigid member cannot take an eigenstrain",
                s.eigenstrain(bar, {.strain = 1e-3}));
}
