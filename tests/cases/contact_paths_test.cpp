// Modes, prestress and critical points with contact. The references come from shooting the beam
// equations between contacts that are placed exactly, or from the same model without its obstacle.

#include <doctest/doctest.h>

#include <curvebeam/analysis.hpp>
#include <numbers>
#include <support/near.hpp>

namespace cb = curvebeam;
using support::near;

namespace {

constexpr double pi = std::numbers::pi;
constexpr double allowed = 2e-5;
const cb::Simplified strip{cb::Rectangle{1, 0.01}, 1.2e7};

}  // namespace

TEST_CASE("the modes of a bent strip do not depend on the order of its contacts") {
  cb::Structure s;
  const auto beam = s.add(cb::Line{{-0.7, 0}, {0.7, 0}}, strip);
  s.mass(beam, 1);
  s.fix(s.node(beam, 0.5), cb::Dof::x);
  for (const double x : {-0.45, 0.45}) s.contact(beam, s.obstacle(cb::Disc{{x, -0.05}, 0.05}));
  const auto punch = s.obstacle(cb::Disc{{0, 0.05}, 0.05});
  s.contact(beam, punch);
  s.move(punch, {.y = -0.05});
  const auto modes = cb::vibrations(cb::solve(s), 3);
  CHECK(modes[0].angular_frequency == near(27.14381, allowed));
  CHECK(modes[1].angular_frequency == near(31.42958, allowed));
  CHECK(modes[2].angular_frequency == near(69.98697, allowed));
}

TEST_CASE("a lever that must settle on its pivot is traced by the move of its tip") {
  cb::Structure s;
  const auto lever = s.add(cb::Line{{0, 0}, {1, 0}}, strip);
  s.pin(lever.start);
  const auto pivot = s.obstacle(cb::Disc{{0.6, -0.1}, 0.1});
  s.contact(lever, pivot);
  s.load(lever.end, {.y = -2});
  const auto path = cb::trace(s, {.load_factor = 1, .control = {{lever.end, cb::Dof::y, -0.01}}});
  CHECK(path.states().back().reaction(pivot).y == near(3.206409, allowed));
}

TEST_CASE("a short cable has its prestress although it may touch something") {
  cb::Structure s;
  const auto cable = s.add(cb::Line{{0, 0}, {2, 0}}, cb::Cable{1e3, 1.98});
  s.pin(cable.start);
  s.pin(cable.end);
  s.load(s.node(cable, 0.25), {.y = -1});
  s.contact(cable, s.obstacle(cb::Disc{{1, 5}, 0.1}));
  CHECK(cb::solve(s, 0).at(cable, 0.5).normal == near(1e3 * 0.02 / 1.98, allowed));
}

TEST_CASE("a disc is traced into the taut stay of a mast") {
  cb::Structure s;
  const auto mast = s.add(cb::Line{{0, 0}, {0, 1}}, strip);
  const auto stay = s.add(cb::Line{{0, 1}, {1, 0}}, cb::Cable{1e4, 1.35});
  s.clamp(mast.start);
  s.join(mast.end, stay.start);
  s.pin(stay.end);
  const auto disc = s.obstacle(cb::Disc{{0.7, 0.7}, 0.1});
  s.contact(stay, disc);
  s.move(disc, {.x = -0.2, .y = -0.2});
  CHECK(cb::solve(s, 0).displacement(mast.end).x == near(0.0878979, allowed));
  CHECK(cb::trace(s, {.load_factor = 1}).states().back().reaction(disc).y ==
        near(-0.1869617, allowed));
}

TEST_CASE("a ring under a constant pressure is pressed onto a floor") {
  cb::Structure s;
  const auto ring = s.add(cb::Arc{{0, 1}, 1, -pi / 2, 2 * pi}, strip);
  s.join(ring.start, ring.end);
  s.contact(ring, s.obstacle(cb::Wall{{0, 0}, {0, 1}}));
  const auto top = s.node(ring, 0.5);
  s.fix(top, cb::Dof::x);
  s.fix(top, cb::Dof::rotation);
  s.load(top, {.y = -1});
  s.pressure(ring, 0.5, cb::Loading::constant);
  CHECK(cb::solve(s).displacement(top).y == near(-0.2033244, allowed));
}

TEST_CASE("a shallow arch under a disc is traced straight through its bifurcation") {
  cb::Structure s;
  const auto arch = s.add(cb::arc_through({-0.5, 0}, {0, 0.06}, {0.5, 0}), strip);
  s.pin(arch.start);
  s.pin(arch.end);
  const auto disc = s.obstacle(cb::Disc{{0, 0.16}, 0.1});
  s.contact(arch, disc);
  s.move(disc, {.y = -0.08});
  for (const double density : {0.0, 1.0}) {
    const auto path = cb::trace(s, {.load_factor = 1, .density = density});
    REQUIRE(path.critical_points().size() == 1);
    CHECK(path.critical_points()[0].state.load_factor() == near(0.1908298, allowed));
    CHECK(path.states().back().reaction(disc).y == near(-2.879179, allowed));
  }
}
