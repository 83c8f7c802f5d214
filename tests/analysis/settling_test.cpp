// Structures that only their loads hold.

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

struct Pendulum {
  cb::Structure<> structure;
  cb::Member arm;

  explicit Pendulum(const cb::Point<>& bob)
      : arm(structure.add(cb::Line{{0, 0}, bob}, cb::Rigid{})) {
    structure.pin(arm.start);
  }
};

/// A flat square net of cables with a pin at every joint of its edge.
cb::Structure<> net(int cells, double length, cb::End& middle) {
  cb::Structure s;
  for (int i = 1; i < cells; ++i) {
    for (int j = 0; j < cells; ++j) {
      for (const cb::Line<>& line : {cb::Line{{i, j}, {i, j + 1}}, cb::Line{{j, i}, {j + 1, i}}}) {
        const cb::Member cable = s.add(line, cb::Cable{1e4, length});
        s.distributed(cable, {.y = -1});
        if (j == 0) s.pin(cable.start);
        if (j == cells - 1) s.pin(cable.end);
        if (2 * i == cells && j == i) middle = cable.start;
      }
    }
  }
  s.join_coincident();
  return s;
}

}  // namespace

TEST_CASE("a pendulum that stands on its head falls, under a load of any size or sign") {
  Pendulum p({0, 1});
  p.structure.load(p.arm.end, {.y = -1});
  for (const double load : {1e-30, 1.0, 1e30}) {
    CHECK(cb::solve(p.structure, load).displacement(p.arm.end).y == near(-2, 1e-9));
    CHECK(cb::solve(p.structure, -load).displacement(p.arm.end).y == within(0, 1e-9));
  }
  CHECK(cb::solve(p.structure, 0).displacement(p.arm.end).y == 0);
}

TEST_CASE("a constant weight holds a pendulum that a growing force draws aside") {
  Pendulum p({1, 0});
  p.structure.load(p.arm.end, {.y = -2}, cb::Loading::constant);
  p.structure.load(p.arm.end, {.x = 1});
  const cb::State<> hanging = cb::solve(p.structure, 0);
  CHECK(hanging.stiffness(p.arm.end, Dof::x) == near(2, 1e-9));
  CHECK(cb::solve(p.structure, -2, {.from = hanging}).displacement(p.arm.end).rotation ==
        near(-0.75 * pi, 1e-9));
  for (const double step : {0.2, -0.2}) {
    const auto states = cb::trace(p.structure, {.displacement = {{p.arm.end, Dof::x, 3 * step - 1}},
                                                .control = {{p.arm.end, Dof::x, step}}})
                            .states();
    CHECK(states.size() == 4);
    CHECK(states.back().load_factor() == near(7.5 * step, 1e-9));
  }
}

TEST_CASE("a part that only the growing loads hold waits for them") {
  support::Case c = support::cantilever({});
  c.structure.load(c.watched, {.y = -0.5}, cb::Loading::constant);
  const cb::Member flap = c.structure.add(cb::Line{{1, 0}, {1.5, 0}}, cb::Simplified{1e8, 1});
  c.structure.hinge(c.watched, flap.start);
  SUBCASE("and is a mechanism if none comes") {
    CHECK_REFUSED("mechanism", cb::solve(c.structure));
  }
  SUBCASE("and then hangs") {
    c.structure.load(flap.end, {.y = -0.5});
    const cb::State<> state = cb::solve(c.structure);
    CHECK(c.displacement(state).y == support::printed(-0.30172078, 8));
    CHECK(state.displacement(flap.end).rotation == near(-pi / 2, 1e-9));
  }
}

TEST_CASE("a chain of links hangs in the polygon of its weights") {
  constexpr int links = 30;
  cb::Structure s;
  std::vector<cb::Member> chain;
  for (int i = 0; i < links; ++i) {
    chain.push_back(s.add(cb::Line{{i, 0}, {i + 1, 0}}, cb::Rigid{}));
    s.distributed(chain.back(), {.y = -1});
    if (i > 0) s.hinge(chain[i - 1].end, chain[i].start);
  }
  s.pin(chain[0].start);
  s.load(chain.back().end, {.x = 4});
  const cb::State<> state = cb::solve(s);
  for (int i = 0; i < links; ++i)
    CHECK(state.displacement(chain[i].end).rotation ==
          near(-std::atan((links - i - 0.5) / 4), 1e-9));
}

TEST_CASE("a net ends in one shape, whether it is solved at once or traced") {
  for (const double length : {0.99, 1.0, 1.05}) {
    CAPTURE(length);
    cb::End middle;
    const cb::Structure<> s = net(6, length, middle);
    const cb::State<> traced = cb::trace(s, {.load_factor = 1, .density = 0}).states().back();
    CHECK(cb::solve(s).displacement(middle).y == near(traced.displacement(middle).y, 1e-8));
    CHECK(traced.displacement(middle).y < 0);
  }
}

TEST_CASE("a trace finds a displacement that a string passes under the slightest load") {
  cb::Structure s;
  const cb::Member string = s.add(cb::Line{{-1, 0}, {1, 0}}, cb::Cable{1e4});
  const cb::End middle = s.node(string, 0.5);
  s.pin(string.start);
  s.pin(string.end);
  s.load(middle, {.y = -1});
  for (const double sag : {1e-3, 0.3}) {
    const double side = std::hypot(1, sag);
    const cb::State<> state =
        cb::trace(s, {.displacement = {{middle, Dof::y, -sag}}}).states().back();
    CHECK(state.load_factor() == near(2e4 * sag * sag / (side + 1) * sag / side, 1e-8));
  }
}

TEST_CASE("what no load can hold is refused by name") {
  Pendulum p({1, 0});
  SUBCASE("a moment turns it for ever") { p.structure.load(p.arm.end, {.moment = 1}); }
  SUBCASE("balanced loads leave it anywhere") {
    p.structure.load(p.arm.end, {.y = 1});
    p.structure.point_load(p.arm, 0.5, {.y = -2});
  }
  SUBCASE("the load is on the pin") { p.structure.load(p.arm.start, {.y = 1}); }
  SUBCASE("a follower has no state of rest") { p.structure.follower(p.arm.end, {.y = 1}); }
  CHECK_REFUSED("a mechanism: with no resistance, the start of member 0 is free to turn",
                cb::solve(p.structure));
}

TEST_CASE("a beam that is pulled off its ground comes to rest nowhere") {
  cb::Structure s;
  const cb::Member beam = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1e4, 1});
  s.foundation(beam, {.normal = 100, .side = cb::Side::right});
  s.fix(beam.start, Dof::x);
  s.distributed(beam, {.y = -1});
  CHECK(cb::solve(s).displacement(beam.end).y == near(-0.01, 1e-9));
  CHECK_THROWS_AS(cb::solve(s, -1), cb::AnalysisFailed);
}
