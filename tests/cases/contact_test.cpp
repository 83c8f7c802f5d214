// Members on obstacles. The references come from two integrators with an assumed pattern of
// contact, or from closed forms. Each case is solved as drawn, and again in other units and turned.

#include <doctest/doctest.h>

#include <cmath>
#include <curvebeam/analysis.hpp>
#include <support/contact_cases.hpp>
#include <support/near.hpp>

namespace cb = curvebeam;
using support::Frame;
using support::near;
using support::within;

namespace {

constexpr double allowed = 1e-6;
const std::array<Frame, 3> frames{{{}, {1e-3, 2e5, 0.7, {3, -2}}, {250, 1e-2, -2.6, {-1, 0.5}}}};

}  // namespace

TEST_CASE("a heavy cantilever touches the floor with its tip, and then lies on it") {
  for (const Frame& frame : frames) {
    const auto light = support::over_floor(frame, 3);
    const auto touching = cb::solve(light.structure);
    CHECK(frame.own(touching.reaction(light.obstacle)).y == near(0.82213445, allowed));
    REQUIRE(touching.contacts(light.member).size() == 1);
    CHECK(touching.contacts(light.member)[0].from == 1);

    const auto heavy = support::over_floor(frame, 200);
    const auto lying = cb::solve(heavy.structure);
    CHECK(frame.own(lying.displacement(heavy.member.end)).x == near(-0.015882159, allowed));
    CHECK(frame.own(lying.reaction(heavy.member.start)).y == near(59.427391, allowed));
    CHECK(frame.own(lying.reaction(heavy.member.start)).moment == near(6.3245553, allowed));
    REQUIRE(lying.contacts(heavy.member).size() == 1);
    CHECK(lying.contacts(heavy.member)[0].from == within(0.4416, 1e-3));
    CHECK(lying.contacts(heavy.member)[0].to == 1);
  }
}

TEST_CASE("a mooring line lies on the seabed") {
  for (const Frame& frame : frames) {
    const auto line = support::mooring_line(frame);
    const auto state = cb::solve(line.structure);
    CHECK(frame.own(state.reaction(line.member.end)).x == near(48167.724, allowed));
    CHECK(frame.own(state.reaction(line.member.end)).y == near(118756.98, allowed));
    REQUIRE(state.contacts(line.member).size() == 1);
    CHECK(state.contacts(line.member)[0].from == 0);
    CHECK(450 * state.contacts(line.member)[0].to == within(301.55, 0.005));
  }
}

TEST_CASE("a cantilever wraps onto a drum, and slides over a peg") {
  for (const Frame& frame : frames) {
    const auto drum = support::on_drum(frame);
    const auto tip = frame.own(cb::solve(drum.structure).displacement(drum.member.end));
    CHECK(tip.x == near(-0.13405455, allowed));
    CHECK(tip.y == near(-0.43691647, allowed));
    CHECK(tip.rotation == near(-0.77438809, allowed));

    const auto peg = support::over_peg(frame);
    const auto state = cb::solve(peg.structure);
    const auto end = frame.own(state.displacement(peg.member.end));
    CHECK(end.x == near(-0.12416463, allowed));
    CHECK(end.y == near(-0.37678713, allowed));
    CHECK(end.rotation == near(-0.83343796, allowed));
    REQUIRE(state.contacts(peg.member).size() == 1);
    const auto force = frame.own(state.contacts(peg.member)[0].force);
    CHECK(std::hypot(force.x, force.y) == near(8.6881206, allowed));
  }
}

TEST_CASE("a ring between plates touches at a point, and then goes flat") {
  for (const Frame& frame : frames) {
    const auto ring = support::squeezed_ring(frame);
    const auto round = cb::solve(ring.structure, 0.2);
    CHECK(-2 * frame.own(round.reaction(ring.obstacle)).y == near(2.1153003, allowed));
    const auto flat = cb::solve(ring.structure, 0.6);
    CHECK(-2 * frame.own(flat.reaction(ring.obstacle)).y == near(8.9721247, allowed));
    REQUIRE(flat.contacts(ring.member).size() == 1);
    CHECK(flat.contacts(ring.member)[0].to == 1);
    CHECK(flat.at(ring.member, 0.9).moment / (frame.force * frame.length) == near(-1, allowed));
  }
}

TEST_CASE("a strip is bent between two points, and its force passes a peak") {
  for (const Frame& frame : frames) {
    auto strip = support::three_point_bend(frame);
    const cb::End middle = strip.structure.node(strip.member, 0.5);
    const auto force = [&](double travel) {
      return -frame.own(cb::solve(strip.structure, travel).reaction(middle)).y;
    };
    CHECK(force(0.1) == near(4.3376668, allowed));
    CHECK(force(0.23819) == near(6.6718083, allowed));
    CHECK(force(0.4) == near(4.9164620, allowed));
  }
}

TEST_CASE("a column between walls touches at its middle, and then jumps off centre" *
          doctest::test_suite("long")) {
  for (const Frame& frame : frames) {
    const auto column = support::between_walls(frame);
    const auto middle = cb::solve(column.structure, 0.007, {.snap = true});
    CHECK(frame.own(middle.reaction(column.member.start)).x == near(129.11209, allowed));
    const auto aside = cb::solve(column.structure, 0.009, {.from = middle, .snap = true});
    CHECK(frame.own(aside.reaction(column.member.start)).x == near(111.46181, allowed));
    REQUIRE(aside.contacts(column.member).size() == 1);
    CHECK(std::abs(aside.contacts(column.member)[0].from - 0.5) == within(0.0948, 1e-4));
  }
}
