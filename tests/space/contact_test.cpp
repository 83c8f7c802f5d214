// Rods that touch. The references are the plane's answers, or come from other integrators.

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <support/coil_springs.hpp>
#include <support/refusal.hpp>
#include <support/rods.hpp>

namespace cb = curvebeam;
namespace sp = curvebeam::space;

using std::numbers::pi;
using support::near;
using support::within;

namespace {

constexpr double allowed = 2e-5;
const sp::Simplified<> unit_rod{1e8, 0.8, 1, 1};

sp::Point<> skew(const cb::Point<>& p) { return support::rotated({0.4, -1.1, 0.7}, {p.x, p.y, 0}); }
sp::Point<> skew_normal() { return support::rotated({0.4, -1.1, 0.7}, {0, 0, 1}); }

cb::Member cantilever(sp::Structure<>& s, const sp::Point<>& from, const sp::Point<>& to) {
  const cb::Member rod = s.add(sp::Line{from, to}, unit_rod);
  s.clamp(rod.start);
  return rod;
}

/// A unit cantilever in the plane, and in a skew plane in space.
struct Twins {
  cb::Structure<> plane;
  sp::Structure<> space;
  cb::Member beam = plane.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1e8, 1});
  cb::Member rod = cantilever(space, {}, skew({1, 0}));
  cb::Obstacle flat;
  cb::Obstacle solid;

  Twins() { plane.clamp(beam.start); }

  template <class Flat, class Solid>
  void meet(const Flat& in_plane, const Solid& in_space, double friction, double offset = 0) {
    flat = plane.obstacle(in_plane);
    solid = space.obstacle(in_space);
    plane.contact(beam, flat, {.offset = offset, .friction = friction});
    space.contact(rod, solid, {.offset = offset, .friction = friction});
  }

  void load_tip(double down) {
    plane.load(beam.end, {.y = -down});
    space.load(rod.end, support::force_of(skew({0, -down}), {}));
  }

  void shift(const cb::Point<>& way) {
    plane.move(flat, {way.x, way.y});
    space.move(solid, {skew(way).x, skew(way).y, skew(way).z});
  }

  void check(const cb::State<>& known, const sp::State<>& found) const {
    const cb::Force<> force = known.reaction(flat);
    const sp::Force<> own = found.reaction(solid);
    const double size = std::hypot(force.x, force.y);
    CHECK(size > 0);
    CHECK(cb::detail::norm(sp::Point<>{own.x, own.y, own.z} - skew({force.x, force.y})) ==
          within(0, 2 * allowed * size));
    CHECK(cb::detail::norm(found.at(rod, 1).position - skew(known.at(beam, 1).position)) ==
          within(0, allowed));
    CHECK(found.contacts(rod).size() == known.contacts(beam).size());
  }

  void check() const { check(cb::solve(plane), cb::solve(space)); }
};

}  // namespace

TEST_CASE("contact in a skew plane gives the plane's answer") {
  for (const double friction : {0.0, 0.3}) {
    CAPTURE(friction);
    Twins peg;
    peg.meet(cb::Disc{{0.5, -0.12}, 0.05}, sp::Cylinder{skew({0.5, -0.12}), skew_normal(), 0.05},
             friction, 0.02);
    peg.load_tip(5);
    peg.check();

    Twins wedge;
    const cb::Point<> normal{-0.5, std::sqrt(0.75)};
    wedge.meet(cb::Wall{{1, 0}, normal}, sp::Wall{skew({1, 0}), skew(normal)}, friction);
    wedge.shift({-0.5, 0});
    const auto known = cb::solve(wedge.plane);
    const auto found = cb::solve(wedge.space);
    wedge.check(known, found);
    wedge.check(cb::solve(wedge.plane, 0.5, {.from = known}),
                cb::solve(wedge.space, 0.5, {.from = found}));
  }

  Twins floor;
  floor.meet(cb::Wall{{0, -0.1}, {0, 1}}, sp::Wall{skew({0, -0.1}), skew({0, 1})}, 0);
  floor.plane.distributed(floor.beam, {0, -200});
  const sp::Point<> weight = skew({0, -200});
  floor.space.distributed(floor.rod, {weight.x, weight.y, weight.z});
  floor.check();
}

TEST_CASE("a ball that grows lifts a rod as a disc does") {
  Twins twins;
  twins.meet(cb::Disc{{0.6, -0.3}, 0.3}, sp::Sphere{skew({0.6, -0.3}), 0.3}, 0);
  twins.plane.resize(twins.flat, 0.05);
  twins.space.resize(twins.solid, 0.05);
  twins.check();
}

TEST_CASE("a wall that turns lifts a tip as in the plane") {
  Twins twins;
  twins.meet(cb::Wall{{0.5, -0.05}, {0, 1}}, sp::Wall{skew({0.5, -0.05}), skew({0, 1})}, 0);
  twins.plane.turn(twins.flat, {0.5, -0.05}, 0.3);
  twins.space.turn(twins.solid, skew({0.5, -0.05}), skew_normal(), 0.3);
  twins.check();
}

TEST_CASE("a rod on a peg has the plane's frequency among its own") {
  Twins twins;
  twins.meet(cb::Disc{{0.5, -0.07}, 0.05}, sp::Cylinder{skew({0.5, -0.07}), skew_normal(), 0.05},
             0);
  twins.load_tip(1);
  twins.plane.mass(twins.beam, 1);
  twins.space.mass(twins.rod, 1);
  const auto modes = cb::vibrations(cb::solve(twins.space), 2);
  CHECK(modes[1].angular_frequency ==
        near(cb::vibrations(cb::solve(twins.plane), 1)[0].angular_frequency, allowed));
}

TEST_CASE("a cantilever slides along another that it crosses") {
  const auto crossed = [](double friction, const sp::Point<>& tip, double force, double tolerance) {
    sp::Structure s;
    const auto upper = cantilever(s, {0, 0, 0}, {1, 0, 0});
    const auto lower = cantilever(s, {0.7, -0.6, -0.05}, {0.7, 0.4, -0.05});
    s.load(upper.end, {.z = -2});
    s.contact(upper, lower, {.offset = 0.01, .other_offset = 0.01, .friction = friction});
    CHECK(cb::solve(s, 0.07976).contacts(upper).empty());
    CHECK(cb::solve(s, 0.07978).contacts(upper).size() == 1);
    const auto state = cb::solve(s);
    CHECK(state.displacement(upper.end).x == within(tip.x, tolerance));
    CHECK(state.displacement(upper.end).y == within(tip.y, tolerance));
    CHECK(state.displacement(upper.end).z == within(tip.z, tolerance));
    CHECK(state.contacts(upper).at(0).normal_force == near(force, tolerance));
    CHECK(state.contacts(upper).at(0).other.value().index() == lower.index());
  };
  crossed(0, {-0.07532549, 0.07428376, -0.33101611}, 1.5819884, allowed);
  crossed(0.1, {-0.0696429, 0.0558200, -0.3210346}, 1.584801, 1e-4);
}

TEST_CASE("a heavy rod snakes in a level tube") {
  sp::Structure s;
  const auto rod = cantilever(s, {0, 0, -0.02}, {1, 0, -0.02});
  s.sleeve(rod.end, {1, 0, 0});
  s.move(rod.end, sp::Dof::x, -0.0003);
  s.distributed(rod, {.z = -20}, cb::Loading::constant);
  s.contact(rod, s.obstacle(sp::Channel{sp::Line{{-0.1, 0, 0}, {1.1, 0, 0}}, 0.02}));
  const auto path = cb::trace(s, {.load_factor = 1, .branch = cb::Branch::stable});
  CHECK(path.critical_points().at(0).state.reaction(rod.start).x == near(101.19145, 1e-4));
  const auto state = cb::solve(s);
  CHECK(state.reaction(rod.start).x == near(106.43381, 1e-4));
  double climb = 0;
  for (int i = 0; i < 1000; ++i) {
    const sp::Point<> at = state.at(rod, i / 1000.0).position;
    climb = std::max(climb, std::abs(std::atan2(at.y, -at.z)));
  }
  CHECK(climb == near(0.2683697, 1e-4));
}

TEST_CASE("a progressive spring stiffens as its coils close") {
  const support::CoilSpring spring(4, 1.5, 0.5);
  const auto& [s, wire] = spring;
  const auto open = cb::solve(s, 3);
  CHECK(open.reaction(wire.start).z == near(0.938903, 2e-4));
  CHECK(open.contacts(wire).empty());
  CHECK(cb::solve(s, 6).reaction(wire.start).z == near(1.98583, 2e-4));
  CHECK(cb::solve(s, 9).reaction(wire.start).z == near(3.4793, 2e-4));
}

TEST_CASE("a rod lies in one leg of a hairpin channel, which may not close on it") {
  sp::Structure s;
  const auto rod = cantilever(s, {-1, 0, 0}, {0, 0, 0});
  const cb::Chain hairpin{cb::Line{{-1.25, 0}, {0.1, 0}}, cb::Arc{{0.1, 0.1}, 0.1, -pi / 2, pi},
                          cb::Line{{0.1, 0.2}, {-0.3, 0.2}}};
  const auto channel = s.obstacle(sp::Channel{hairpin, 0.015});
  s.contact(rod, channel, {.offset = 0.002});
  sp::Structure pinched = s;
  s.load(rod.end, {.z = -0.1});
  CHECK(cb::solve(s).displacement(rod.end).z == near(-0.013, allowed));

  pinched.resize(channel, -0.014);
  CHECK(support::refusal<cb::Error>([&] { return cb::solve(pinched); }) ==
        "no wider than member 0");
}

TEST_CASE("bad contacts in space are refused by name") {
  sp::Structure s;
  const auto strip =
      s.add(sp::Line{{0, 0, 0}, {1, 0, 0}}, sp::Simplified{cb::Rectangle{1, 2}, 2, 1});
  const auto cable = s.add(sp::Line{{0, 1, 0}, {1, 1, 0}}, cb::Cable{1});
  const auto floor = s.obstacle(sp::Wall{{0, 0, -5}, {0, 0, 1}});
  CHECK_REFUSED("not round", s.contact(strip, floor));
  CHECK_REFUSED("Cable cannot touch", s.contact(cable, floor));
  CHECK_REFUSED("friction", s.contact(strip, floor, {.offset = 1, .friction = -1}));
  CHECK_REFUSED("radius", s.obstacle(sp::Sphere{{0, 0, 0}, -1}));
  CHECK_REFUSED("axis", s.obstacle(sp::Cylinder{{0, 0, 0}, {0, 0, 0}, 1}));
  CHECK_REFUSED("corner",
                s.obstacle(sp::Channel{sp::Polyline{{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}}}, 0.1}));
  CHECK_REFUSED("more tightly", s.obstacle(sp::Channel{cb::Arc{{0, 0}, 1, 0, pi}, 2}));

  sp::Structure sunk;
  const auto rod = cantilever(sunk, {0, 0, 0}, {1, 0, 0});
  sunk.contact(rod, sunk.obstacle(sp::Sphere{{0.5, 0, 0.05}, 0.1}));
  sunk.load(rod.end, {.z = 1});
  CHECK_REFUSED("obstacle 0", cb::solve(sunk));
}
