// Cases that defeat one plain shot, each in other units and positions too.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <functional>
#include <support/cases.hpp>
#include <support/near.hpp>
#include <vector>

namespace cb = curvebeam;
using support::near;
using support::pi;
using support::printed;
using support::Setting;
using support::within;

namespace {

/// Runs `check`, which returns its last state, in every setting, and compares the work done.
void in_every_setting(const std::function<cb::State<>(const Setting&)>& check) {
  const std::vector<Setting> settings{{.length = 1e-6, .force = 1e9},
                                      {.length = 1e6, .force = 1e-9},
                                      {.length = 1e-6, .force = 1e-9},
                                      {.angle = 0.7},
                                      {.mirrored = true},
                                      {.reversed = true},
                                      {.offset = 1e5},
                                      {.reference = 1e-6},
                                      {.reference = 1e6},
                                      {.length = 1e6,
                                       .force = 1e9,
                                       .angle = -2.3,
                                       .mirrored = true,
                                       .reversed = true,
                                       .offset = 1e5}};
  const auto plain = static_cast<double>(check({}).iterations());
  for (std::size_t i = 0; i < settings.size(); ++i) {
    CAPTURE(i);
    CHECK(static_cast<double>(check(settings[i]).iterations()) == within(plain, 0.25 * plain + 4));
  }
}

cb::State<> check_critical_loads(const support::Case& c, cb::Critical kind,
                                 const std::vector<support::Near>& loads) {
  const auto path = cb::trace(c.structure, {.critical_points = loads.size()});
  REQUIRE(path.critical_points().size() == loads.size());
  for (std::size_t i = 0; i < loads.size(); ++i) {
    CHECK(path.critical_points()[i].kind == kind);
    CHECK(c.load_factor(path.critical_points()[i].state) == loads[i]);
  }
  return path.states().back();
}

}  // namespace

TEST_CASE("taut strip") {
  in_every_setting([](const Setting& setting) {
    const auto c = support::taut_strip(setting);
    const auto small = c.reaction(c.solve(0.01));
    CHECK(-2 * small.y == printed(108.46915, 5));
    CHECK(small.x == printed(2494.5435, 4));
    auto state = c.solve(0.05);
    CHECK(-2 * c.reaction(state).y == printed(12205.531, 3));
    CHECK(c.reaction(state).x == printed(60030.115, 3));
    return state;
  });
}

TEST_CASE("a taut strip passes through slack beside a part that moves far") {
  for (const double axial : {1e8, 1e10, 1e12}) {
    for (const double moment : {0.01, 1.0, 30.0}) {
      INFO("EA ", axial, ", moment ", moment);
      cb::Structure structure;
      const auto strip = structure.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{axial, 1});
      structure.clamp(strip.start);
      structure.pin(strip.end);
      structure.load(strip.end, {.moment = moment}, cb::Loading::constant);
      structure.load(strip.end, {.moment = -moment});
      const auto arm = structure.add(cb::Line{{0, 1}, {1, 1}}, cb::Simplified{1e4, 1});
      structure.clamp(arm.start);
      structure.load(arm.end, {.y = 1});

      // The strip is slack at a load factor of 1, and at 2 is the mirror image of its start.
      const auto path = cb::trace(structure, {.load_factor = 2});
      CHECK(path.critical_points().empty());
      CHECK(std::ranges::is_sorted(path.states(), {}, &cb::State<>::load_factor));
      const auto start = path.states().front().at(strip, 1);
      const auto slack = cb::solve(structure, 1);
      CHECK(slack.at(strip, 1).normal == within(0, 1e-8));
      const auto onward = cb::trace(structure, {.load_factor = 2, .from = slack});
      for (const auto& end :
           {path.states().back(), cb::solve(structure, 2), onward.states().back()}) {
        CHECK(end.at(strip, 1).normal == near(start.normal, 1e-7));
        CHECK(end.displacement(strip.end).rotation == near(-start.displacement.rotation, 1e-7));
      }
    }
  }
}

TEST_CASE("clamped column of one member") {
  const std::vector loads{printed(39.478418, 6), printed(80.762914, 6), printed(157.91367, 5)};
  in_every_setting([&](const Setting& setting) {
    return check_critical_loads(support::clamped_column(setting), cb::Critical::bifurcation, loads);
  });
  const auto path = cb::trace(support::clamped_column().structure, {.load_factor = 170});
  CHECK(path.critical_points().size() == 3);
  for (const auto& state : path.states()) {
    int passed = 0;
    for (const auto& point : path.critical_points())
      passed += point.state.load_factor() < state.load_factor() ? 1 : 0;
    CHECK(state.unstable_modes() == passed);
  }
}

TEST_CASE("perfect column solved past buckling") {
  in_every_setting([](const Setting& setting) {
    const auto c = support::pinned_column(setting);
    auto state = c.solve(2 * pi * pi);
    CHECK(std::abs(c.displacement(state).rotation) == printed(2.1738542, 7));
    CHECK(std::abs(c.original(state.at(c.members[0], 0.5).displacement).y) ==
          printed(0.3984807, 7));
    CHECK(c.displacement(state).x == printed(-0.9291382, 7));
    CHECK(state.unstable_modes() == 0);
    REQUIRE(state.branch_points().size() == 1);
    CHECK(state.branch_points()[0] * setting.reference == near(pi * pi, 1e-8));
    return state;
  });
}

TEST_CASE("a slender strut buckles and hands its load to a stiff one") {
  const double euler = 4 * pi * pi;
  for (const double axial : {1e8, 1e10, 1e12}) {
    INFO("EA ", axial);
    cb::Structure structure;
    const auto slender = structure.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{axial, 1});
    const auto stiff = structure.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{axial, 1000});
    structure.join_coincident();
    structure.clamp(stiff.start);
    structure.fix(stiff.end, cb::Dof::y);
    structure.fix(stiff.end, cb::Dof::rotation);
    structure.load(stiff.end, {.x = -3 * euler});
    // Beside this, the strut's buckling is a tiny movement.
    const auto arm = structure.add(cb::Line{{0, 1}, {1, 1}}, cb::Simplified{1e4, 1});
    structure.clamp(arm.start);
    structure.load(arm.end, {.y = 3});

    // A bow of height w shortens it by π²w²/4L, which the stiff one's extra force makes up.
    const auto traced = cb::trace(structure, {.load_factor = 1, .branch = cb::Branch::stable});
    for (const auto& state : {cb::solve(structure), traced.states().back()}) {
      const auto middle = state.at(slender, 0.5);
      CHECK(state.unstable_modes() == 0);
      CHECK(middle.normal == near(-euler, 1e-7 + 3 * euler / axial));
      CHECK(std::abs(middle.displacement.y) ==
            near(2 / pi * std::sqrt(euler / axial), 1e-7 + 10 * euler / axial));
    }
  }
}

TEST_CASE("Roorda's frame") {
  in_every_setting([](const Setting& setting) {
    const auto c = support::roorda_frame(setting);
    auto state = cb::trace(c.structure, {.critical_points = 1}).states().back();
    CHECK(c.load_factor(state) == near(13.886, 1e-4));
    return state;
  });
}

TEST_CASE("bistable beam") {
  in_every_setting([](const Setting& setting) {
    const auto c = support::bistable_beam(setting);
    const auto critical =
        check_critical_loads(c, cb::Critical::bifurcation, {printed(0.011946, 6)});
    CHECK(-2 * c.reaction(critical).y == printed(41.9904, 4));
    CHECK(-2 * c.reaction(c.solve(0.03)).y == printed(30.948595, 6));
    auto state = c.solve(0.06);
    CHECK(-2 * c.reaction(state).y == printed(12.324786, 6));
    return state;
  });
  // Further on, the buckled branch runs back into the first one, which is stable again.
  const auto through = support::bistable_beam().solve(0.13);
  CHECK(through.unstable_modes() == 0);
  CHECK(through.branch_points().size() == 2);
}

TEST_CASE("cantilever rolled up ten times") {
  in_every_setting([](const Setting& setting) {
    const auto c = support::cantilever({.moment = 20 * pi}, setting);
    auto state = c.solve(1);
    CHECK(c.displacement(state).x == within(-1, 1e-8));
    CHECK(c.displacement(state).y == within(0, 1e-8));
    CHECK(c.displacement(state).rotation == near(20 * pi, 1e-9));
    return state;
  });
}

TEST_CASE("the classic cases in every setting") {
  const auto limit = cb::Critical::limit;
  in_every_setting([&](const Setting& s) {
    return check_critical_loads(support::deep_arch(s), limit, {printed(8.972949476, 9)});
  });
  in_every_setting([&](const Setting& s) {
    return check_critical_loads(support::lee_frame(s), limit,
                                {printed(1.8556728, 7), printed(-0.9414432, 7)});
  });
  in_every_setting([&](const Setting& s) {
    return check_critical_loads(support::toggle(s), limit,
                                {printed(33.861233, 6), printed(31.262583, 6)});
  });
  in_every_setting([&](const Setting& s) {
    return check_critical_loads(support::parabolic_arch(0.5, s), limit,
                                {printed(122.86854, 5), printed(-180.79797, 5)});
  });
  in_every_setting([&](const Setting& s) {
    const auto c = support::strut(cb::Polyline{support::zigzag_points()}, 1000, s);
    return check_critical_loads(c, cb::Critical::bifurcation, {printed(7.0507209, 7)});
  });
  in_every_setting([](const Setting& s) {
    const auto c = support::cantilever({.y = -1}, s);
    auto state = c.solve(100);
    CHECK(c.displacement(state).y == printed(-0.94142229, 8));
    return state;
  });
  in_every_setting([](const Setting& s) {
    const auto c = support::pushed_strip(s);
    auto state = c.solve(300);
    CHECK(c.reaction(state).x == printed(1821.373, 3));
    return state;
  });
}
