// Foundations and potentials.

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <curvebeam/analysis.hpp>
#include <support/cases.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>

namespace cb = curvebeam;

using cb::Dof;
using support::near;
using support::pi;
using support::within;

TEST_CASE("a long beam on a foundation has the infinite beam's deflection and energy") {
  // The slopes' squares are negligible, and the sag is far above the rounding of the length.
  constexpr double load = 1e-4;
  for (const cb::Side side : {cb::Side::both, cb::Side::right}) {
    cb::Structure s;
    const cb::Member beam = s.add(cb::Line{{-25, 0}, {25, 0}}, cb::Simplified{1e6, 1});
    s.foundation(beam, {.normal = 4, .side = side});
    s.fix(beam.start, Dof::x);
    s.point_load(beam, 0.5, {.y = -load});
    const cb::State<> state = cb::solve(s);
    // Ground that only pushes is left at βx = π/2 (Weitsman 1970).
    const double sag = load / 8 / (side == cb::Side::both ? 1 : std::tanh(pi / 2));
    CHECK(state.at(beam, 0.5).displacement.y == near(-sag, 1e-8));
    CHECK(state.strain_energy() == near(load * sag / 2, 1e-8));
    if (side == cb::Side::both) continue;
    const auto stations = state.along(beam);
    CHECK(std::ranges::any_of(
        stations, [](const cb::Station<>& at) { return at.position.x == near(pi / 2, 1e-7); }));
  }
}

TEST_CASE("a tangential foundation holds a pile") {
  cb::Structure s;
  const cb::Member pile = s.add(cb::Line{{0, 0}, {0, -3}}, cb::Simplified{100, 1});
  s.foundation(pile, {.normal = 50, .tangential = 400});
  s.load(pile.start, {.y = 2});
  CHECK(cb::solve(s).displacement(pile.start).y == near(2 / (200 * std::tanh(6)), 1e-9));
}

TEST_CASE("a shaft whirls at each of its natural frequencies, though nothing moves before") {
  cb::Structure s;
  const cb::Member shaft = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1e8, 1});
  s.pin(shaft.start);
  s.fix(shaft.end, Dof::y);
  s.potential(shaft, [](const auto& here) { return -here.position.y * here.position.y / 2; });
  const auto points = cb::trace(s, {.critical_points = 4}).critical_points();
  for (int n = 1; n <= 4; ++n) {
    CHECK(points.at(n - 1).state.load_factor() == near(std::pow(n * pi, 4), 1e-8));
    CHECK(points.at(n - 1).state.unstable_modes() == n - 1);
  }
}

TEST_CASE("a magnetised cantilever buckles against its field") {
  support::Case c = support::cantilever({});
  c.structure.potential(c.members[0],
                        [](const auto& here) { return cos(here.displacement.rotation); });
  CHECK(cb::solve(c.structure, 3).branch_points().at(0) == near(pi * pi / 4, 1e-8));
}

TEST_CASE("a rod floats at the angle that buoyancy gives, with the stiffness of its waterline") {
  // It hangs from a pin 0.5 above the water. Dry, a length a = 0.5/sin θ; and w = b (1 − a²).
  cb::Structure s;
  const cb::Member rod = s.add(cb::Line{{0, 0.5}, {0.8, -0.1}}, cb::Rigid{});
  s.pin(rod.start);
  s.distributed(rod, {.y = -0.64});
  s.potential(rod, [](const auto& here) {
    return here.position.y < 0 ? -here.position.y : 0 * here.position.y;
  });
  const cb::State<> state = cb::solve(s);
  const double sine = 0.5 / 0.6;
  CHECK(state.at(rod, 1).position.y == near(0.5 - sine, 1e-8));
  CHECK(state.stiffness(rod.start, Dof::rotation) == near(0.36 * (1 - sine * sine) / sine, 1e-7));
}

TEST_CASE("a snap in a potential releases the energy that it does under the same dead load") {
  const auto snap_under = [](bool as_potential) {
    support::Case c = support::toggle();
    if (as_potential)
      c.structure.potential(c.members[0], [](const auto& here) { return 0.1 * here.position.y; });
    if (!as_potential) c.structure.distributed(c.members[0], {.y = -0.1});
    return cb::solve(c.structure, 40, {.snap = true}).snaps().at(0);
  };
  CHECK(snap_under(true).load_factor == near(snap_under(false).load_factor, 1e-8));
  CHECK(snap_under(true).energy_released == near(snap_under(false).energy_released, 1e-6));
}

TEST_CASE("bad fields are refused with the member's name, and leave the structure whole") {
  support::Case c = support::cantilever({.y = -1});
  cb::Structure<>& s = c.structure;
  const cb::Member beam = c.members[0];
  const cb::State<> before = cb::solve(s, 0.1);
  CHECK_REFUSED("member 0: the foundation's stiffness is -1", s.foundation(beam, {.normal = -1}));
  CHECK_REFUSED("the foundation's stiffness is 0", s.foundation(beam, {}));
  CHECK_REFUSED("friction", s.foundation(beam, {1, 1, cb::Side::left}));
  CHECK_REFUSED("too stiff", s.foundation(beam, {.normal = 1e40}));
  CHECK_REFUSED("member 0: the potential",
                s.potential(beam, [](const auto& here) { return sqrt(here.position.x - 0.5); }));
  CHECK(cb::solve(s, 1, {.from = before}).displacement(beam.end).y ==
        support::printed(-0.30172078, 8));

  s.potential(beam, [](const auto& here) {
    return here.displacement.y * (here.displacement.y < -0.1 ? std::nan("") : 0.0);
  });
  CHECK(support::refusal<cb::AnalysisFailed>([&] { static_cast<void>(cb::solve(s)); }) ==
        "the potential on member 0 is not finite");
}

TEST_CASE("a beam that is dropped into water floats at one depth, whatever the load factor") {
  cb::Structure s;
  const cb::Member beam = s.add(cb::Line{{-1, 0.05}, {1, 0.05}}, cb::Simplified{1e6, 10});
  s.fix(beam.start, Dof::x);
  s.distributed(beam, {.y = -1});
  s.potential(beam, [](const auto& here) {
    return (here.position.y < 0 ? 5 : 0) * here.position.y * here.position.y;
  });
  CHECK(cb::solve(s).displacement(beam.end).y == near(-0.15, 1e-9));
}

TEST_CASE("a path goes on where a whole member lands on its ground at once") {
  const auto tip_under = [](double lift) {
    support::Case c = support::cantilever({.y = -1});
    c.structure.foundation(c.members[0], {.normal = 500, .side = cb::Side::right});
    c.structure.load(c.watched, {.y = lift}, cb::Loading::constant);
    return c
        .displacement(
            cb::trace(c.structure, {.load_factor = 1 + lift, .density = 0}).states().back())
        .y;
  };
  CHECK(tip_under(0.5) == near(tip_under(0), 1e-9));
}

TEST_CASE("a member in a potential can be read just past a node") {
  cb::Structure<> s;
  const auto arc = s.add(cb::arc_through({0, 0}, {0.5, 0.2}, {1, 0}), cb::Simplified{1e4, 1});
  s.clamp(arc.start);
  const cb::End crown = s.node(arc, 0.5);
  s.potential(arc, [](const auto& here) { return here.position.y * here.position.y; });
  const auto state = cb::solve(s);
  for (const double past : {1e-10, 1e-12, 1e-14})
    CHECK(state.at(arc, 0.5 + past).displacement.y == near(state.displacement(crown).y, 1e-8));
}
