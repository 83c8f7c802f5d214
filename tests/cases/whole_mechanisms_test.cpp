// Reference values for cables, trusses, rigid members, foundations and potentials, in any units.

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <curvebeam/analysis.hpp>
#include <support/cases.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <utility>

namespace cb = curvebeam;

using support::Case;
using support::pi;
using support::printed;
using support::Setting;

namespace {

const std::array<Setting, 3> settings{
    {{},
     {.length = 1e-6, .force = 1e7, .angle = 0.7},
     {.length = 1e5, .force = 1e-8, .angle = -2, .reversed = true, .offset = 30}}};

cb::Member add_cable(Case& c, const cb::Line<>& line, double axial, double length) {
  return c.add_as_given(line, cb::Cable{axial * c.setting.force, length * c.setting.length});
}

/// `side` is as seen along the member as drawn.
void add_bed(Case& c, double stiffness, cb::Side side = cb::Side::both) {
  if (c.setting.reversed && side == cb::Side::right) side = cb::Side::left;
  const double unit = c.setting.force / (c.setting.length * c.setting.length);
  c.structure.foundation(c.members.back(), {.normal = stiffness * unit, .side = side});
}

}  // namespace

TEST_CASE("an elastic catenary is one member") {
  for (const Setting& setting : settings) {
    for (const auto& [length, x, y] :
         {std::array{120.0, 488.27424, 729.55823}, {101.9, 3666.9215, 1247.3731}}) {
      Case c{setting};
      const cb::Member cable = add_cable(c, {{0, 0}, {100, 20}}, 1e6, length);
      c.structure.pin(cable.start);
      c.structure.pin(c.watched = cable.end);
      c.structure.distributed(c.members[0], c.restated({.y = -10 / setting.length}));
      for (const cb::State<>& state :
           {c.solve(1), cb::trace(c.structure, {.load_factor = 1}).states().back()}) {
        CHECK(c.reaction(state).x == printed(x, 4));
        CHECK(c.reaction(state).y == printed(y, 4));
      }
    }
  }
}

TEST_CASE("a cable pulls a cantilever up, or goes slack") {
  for (const Setting& setting : settings) {
    for (const double way : {-0.5, 0.5}) {
      Case c = support::cantilever({}, setting);
      const cb::End tip = c.watched;
      const cb::Member cable =
          c.add_as_given(cb::Line{{1, 0}, {0, 1}}, cb::Cable{100 * setting.force});
      c.structure.join(tip, cable.start);
      c.move(cable.end, way, -0.25);
      const cb::State<> state = c.solve(1);
      const cb::Displacement<> move = c.original(state.displacement(tip));
      const double taut = way < 0 ? 1 : 0;
      CHECK(move.x == printed(taut * -0.10325189, 8));
      CHECK(move.y == printed(taut * 0.39809399, 8));
      CHECK(move.rotation == printed(taut * 0.64149324, 8));
      CHECK(state.at(c.members[1], 0.5).normal / setting.force == printed(taut * 1.8514387, 7));
    }
  }
}

TEST_CASE("a short string is all the load that a bow needs") {
  const auto taper = [](double t) {
    return cb::Simplified{cb::Rectangle{0.03 - 0.025 * t, 0.02 - 0.01 * t}, 12e9};
  };
  cb::Structure bow;
  const cb::Member limb = bow.add(cb::Line{{0, 0}, {0, 0.854}}, cb::Varying{taper});
  const cb::Member string = bow.add(cb::Line{{0, 0.854}, {0.68675, 0}}, cb::Cable{42000, 0.83});
  bow.clamp(limb.start);
  bow.join(limb.end, string.start);
  bow.pin(string.end);
  const cb::State<> drawn = cb::solve(bow);
  CHECK(drawn.at(string, 0.5).normal == printed(190.95663, 5));
  CHECK(2 * drawn.reaction(string.end).x == printed(167.82224, 5));
}

TEST_CASE("a shallow truss bar has a limit load") {
  for (const Setting& setting : settings) {
    Case c{setting};
    const cb::Member bar =
        c.add_as_given(cb::Line{{0, 0}, {1, 0.1}}, cb::Truss{1e3 * setting.force});
    c.structure.pin(bar.start);
    c.slide(bar.end, 0, 1);
    c.load(bar.end, {.y = -1});
    const auto limits = cb::trace(c.structure, {.critical_points = 2}).critical_points();
    CHECK(limits.at(0).state.load_factor() == printed(0.19054360, 8));
    CHECK(limits.at(1).state.load_factor() == printed(-0.19054360, 8));
    const cb::State<> snapped = cb::solve(c.structure, 0.3, {.snap = true});
    CHECK(snapped.snaps().at(0).load_factor == printed(0.19054360, 8));
    CHECK(c.displacement(snapped).y < -0.2);
  }
}

TEST_CASE("a rigid arm on a cantilever") {
  for (const Setting& setting : settings) {
    Case c = support::cantilever({}, setting);
    const cb::Member arm = c.add_as_given(cb::Line{{1, 0}, {1, 0.5}}, cb::Rigid{});
    c.structure.join(c.watched, arm.start);
    c.load(arm.end, {.y = -3});
    const cb::Displacement<> move = c.displacement(c.solve(1));
    CHECK(move.x == printed(-0.059640158, 9));
    CHECK(move.y == printed(-1.3682666, 7));
  }
}

TEST_CASE("a rigid stage on two leaves") {
  for (const Setting& setting : settings) {
    Case c{setting};
    const double axial = 2.1e11 * 0.01 * 0.0003;
    const cb::Member stage = c.add_as_given(cb::Line{{0, 0.1}, {0.05, 0.1}}, cb::Rigid{});
    for (const double x : {0.0, 0.05})
      c.structure.clamp(
          c.add(cb::Line{{x, 0}, {x, 0.1}}, axial, axial * 0.0003 * 0.0003 / 12).start);
    c.structure.join_coincident();
    c.load(stage.start, {.x = 3});
    CHECK(c.displacement(c.solve(1)).x == printed(0.024988038, 9));
  }
}

TEST_CASE("a column on a foundation buckles in two waves first") {
  for (const Setting& setting : settings) {
    Case c = support::pinned_column(setting);
    add_bed(c, 1000);
    const auto points = cb::trace(c.structure, {.critical_points = 3}).critical_points();
    const std::array loads{64.808714, 100.08435, 111.19079};
    for (int i = 0; i < 3; ++i) {
      CHECK(points.at(i).state.load_factor() == printed(loads[i], 6));
      CHECK(points.at(i).state.unstable_modes() == i);
    }
  }
}

TEST_CASE("a free beam lifts off ground that only pushes") {
  for (const Setting& setting : settings) {
    for (const cb::Side side : {cb::Side::both, cb::Side::right}) {
      Case c{setting};
      c.add(cb::Line{{-1, 0}, {1, 0}}, 1e8, 1);
      add_bed(c, 1000, side);
      const cb::End middle = c.structure.node(c.members[0], 0.5);
      c.slide(middle, 0, 1);
      c.load(middle, {.y = -1});
      CHECK(c.displacement(c.solve(1)).y ==
            printed(side == cb::Side::both ? -0.0019894377 : -0.0021677617, 10));
      if (side != cb::Side::both) CHECK(c.displacement(c.solve(100)).y == printed(-0.20746883, 8));
    }
  }
}

TEST_CASE("a ring on a foundation") {
  for (const Setting& setting : settings) {
    Case c{setting};
    const cb::Member quarter = c.add(cb::Arc{{0, 0}, 1, 0, pi / 2}, 1e6, 1);
    add_bed(c, 50);
    c.guide(quarter.start, 1, 0);
    c.guide(quarter.end, 0, 1);
    c.load(quarter.end, {.y = -2});
    const cb::State<> state = c.solve(1);
    CHECK(c.displacement(state).y == printed(-0.059931705, 9));
    CHECK(c.original(state.displacement(quarter.start)).x == printed(0.035408826, 9));
  }
}

TEST_CASE("electrostatic pull-in") {
  for (const Setting& setting : settings) {
    Case c = support::cantilever({}, setting);
    const cb::Point<> up = (1 / setting.length) * setting.direction({0, 1});
    c.structure.potential(c.members[0], [=](const auto& here) {
      constexpr double gap = 0.05;
      return -setting.force * gap * gap * gap /
             (gap + up.x * here.displacement.x + up.y * here.displacement.y);
    });
    const auto limit = cb::trace(c.structure, {.critical_points = 1}).critical_points().at(0);
    CHECK(limit.kind == cb::Critical::limit);
    CHECK(limit.state.load_factor() == printed(1.6815220, 7));
    CHECK(c.displacement(limit.state).y == printed(-0.022337, 6));
    CHECK_THROWS_AS(cb::solve(c.structure, 2, {.snap = true}), cb::LimitReached);
  }
}

TEST_CASE("a pendulum of any kind hangs along its force") {
  for (const Setting& setting : settings) {
    for (const int kind : {0, 1, 2, 3}) {
      CAPTURE(kind);
      Case c{setting};
      const cb::Line line{{0, 0}, {1, 0}};
      const double axial = 1e4;
      const cb::Member arm = kind == 0   ? c.add_as_given(line, cb::Rigid{})
                             : kind == 1 ? c.add_as_given(line, cb::Truss{axial * setting.force})
                             : kind == 2 ? c.add_as_given(line, cb::Cable{axial * setting.force})
                                         : c.add(line, axial, 1);
      c.structure.pin(arm.start);
      c.load(arm.end, {1, -2});
      const double stretch = 1 / std::sqrt(5) + (kind == 0 ? 0 : 1 / axial);
      for (const cb::State<>& state :
           {c.solve(1), cb::trace(c.structure, {.load_factor = 1}).states().back()}) {
        CHECK(c.displacement(state).x == support::near(stretch - 1, 1e-9));
        CHECK(c.displacement(state).y == support::near(-2 * stretch, 1e-9));
        CHECK(c.displacement(state).rotation == support::near(-std::atan(2), 1e-9));
        CHECK(state.stability() == cb::Stability::stable);
      }
    }
  }
}

TEST_CASE("a rounded end is warned of, or joined with a tolerance") {
  const cb::Simplified law{2e8, 2e6};
  cb::Structure frame;
  const cb::Member arc = frame.add(cb::Arc{{0, 0}, 5, 0, pi / 4}, law);
  frame.clamp(arc.start);
  frame.clamp(frame.add(cb::Line{{3.536, 3.536}, {3.536, 0}}, law).end);
  frame.load(arc.end, {.y = -1000});
  frame.join_coincident();
  REQUIRE(frame.warnings().size() == 1);
  CHECK(support::Message{frame.warnings()[0]} ==
        "the end of member 0 and the start of member 1 are only 0.000659");
  const cb::State<> loose = cb::solve(frame);
  CHECK(loose.warnings() == frame.warnings());
  CHECK(loose.displacement(arc.end).y == support::near(-2.2e-3, 0.02));
  frame.join_coincident(0.01);
  CHECK(frame.warnings().empty());
  CHECK(cb::solve(frame).displacement(arc.end).y == support::near(-1.7403e-5, 1e-3));
}
