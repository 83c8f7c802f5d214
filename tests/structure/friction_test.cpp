// How friction and contact between members behave with the other features, and what they refuse.

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/analysis.hpp>
#include <numbers>
#include <support/contact_check.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <utility>

namespace cb = curvebeam;
using support::near;
using support::within;

namespace {

constexpr double pi = std::numbers::pi;
const cb::Simplified<> law{1e8, 1};

struct Cantilever {
  cb::Structure<> structure;
  cb::Member member = structure.add(cb::Line{{0, 0}, {1, 0}}, law);

  Cantilever() { structure.clamp(member.start); }

  cb::Obstacle floor(double level, double friction) {
    const cb::Obstacle wall = structure.obstacle(cb::Wall{{0, level}, {0, 1}});
    structure.contact(member, wall, {.friction = friction});
    return wall;
  }

  /// Another, which points the other way.
  cb::Member facing(double tip, double level) {
    const cb::Member other = structure.add(cb::Line{{tip + 1, level}, {tip, level}}, law);
    structure.clamp(other.start);
    return other;
  }
};

/// A rigid block of unit weight on a rough floor, tied to the ground by a spring.
struct Block {
  cb::Structure<> structure;
  cb::Member member = structure.add(cb::Line{{0, 0}, {1, 0}}, cb::Rigid{});

  Block() {
    structure.contact(member, structure.obstacle(cb::Wall{{0, 0}, {0, 1}}), {.friction = 0.4});
    structure.distributed(member, {0, -1}, cb::Loading::constant);
    structure.spring(member.start, cb::Dof::x, 2);
    structure.load(member.start, {.x = 1});
  }
};

}  // namespace

TEST_CASE("a block sticks until the force reaches the cone, and stays where it has slid to") {
  const Block block;
  const auto moved = [&](const cb::State<>& state) {
    return state.displacement(block.member.start).x;
  };
  const auto held = cb::solve(block.structure, 0.39);
  CHECK(moved(held) == within(0, 1e-7));
  CHECK(!held.contacts(block.member).at(0).slips);
  const auto pulled = cb::solve(block.structure, 1);
  CHECK(moved(pulled) == near(0.3, 1e-6));
  CHECK(pulled.contacts(block.member).at(0).slips);
  CHECK(pulled.contacts(block.member).at(0).normal_force == near(1, 1e-6));
  CHECK(moved(cb::solve(block.structure, 0.21, {.from = pulled})) == near(0.3, 1e-6));
  CHECK(moved(cb::solve(block.structure, 0, {.from = pulled})) == near(0.2, 1e-6));
}

TEST_CASE("a block that nothing else holds slides without end") {
  cb::Structure s;
  const auto block = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Rigid{});
  s.contact(block, s.obstacle(cb::Wall{{0, 0}, {0, 1}}), {.friction = 0.4});
  s.distributed(block, {0, -1}, cb::Loading::constant);
  s.load(block.start, {.x = 1});
  CHECK(cb::solve(s, 0.39).displacement(block.start).x == within(0, 1e-7));
  try {
    static_cast<void>(cb::solve(s));
    FAIL("it has come to rest");
  } catch (const cb::LimitReached& limit) {
    CHECK(limit.path().states().back().load_factor() == near(0.4, 1e-6));
  }
}

TEST_CASE("a contact that sticks does not creep under a cycling load") {
  const Block block;
  auto state = cb::solve(block.structure, 0.3);
  const double first = state.displacement(block.member.start).x;
  for (int cycle = 0; cycle < 20; ++cycle) {
    state = cb::solve(block.structure, -0.1, {.from = state});
    state = cb::solve(block.structure, 0.3, {.from = state});
  }
  CHECK(state.displacement(block.member.start).x == within(first, 1e-9));
}

TEST_CASE("the next stage remembers where a contact has slid to") {
  const Block block;
  auto next = cb::next_stage(cb::solve(block.structure, 1));
  next.load(block.member.start, {.x = -1});
  CHECK(cb::solve(next).displacement(block.member.start).x == near(0.2, 1e-6));
}

TEST_CASE("a stage begins with the modes that the last ended with, whatever it adds") {
  cb::Structure s;
  const auto bar = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Rigid{});
  s.mass(bar, 1);
  for (const cb::Dof dof : {cb::Dof::x, cb::Dof::y, cb::Dof::rotation}) s.spring(bar.start, dof, 1);
  s.contact(bar, s.obstacle(cb::Disc{{0.6, -0.13}, 0.1}), {.friction = 0.3});
  s.load(bar.end, {.y = -1});
  const auto state = cb::solve(s);
  auto next = cb::next_stage(state);
  next.clamp(next.add(cb::Line{{0, 1}, {1, 1}}, law).start);
  CHECK(cb::vibrations(next, 1)[0].angular_frequency ==
        near(cb::vibrations(state, 1)[0].angular_frequency, 1e-6));
  next.load(next.node(bar, 0.2), {.y = -1});
  CHECK_REFUSED("put a node there in the first stage", cb::solve(next));
}

TEST_CASE("a member of a later stage is not taken to have been drawn across another") {
  Cantilever made;
  made.structure.load(made.member.end, {.y = -1});
  auto next = cb::next_stage(cb::solve(made.structure));
  next.clamp(next.add(cb::Line{{0.8, -0.1}, {0.8, 0.1}}, law).start);
  next.load(made.member.end, {.y = 1});
  CHECK(cb::overlaps(cb::solve(next)).size() == 1);
}

TEST_CASE("thick members that fold at their hinge are named") {
  Cantilever made;
  const auto arm = made.structure.add(cb::Line{{0, 0}, {0, 0.9}}, cb::Rigid{});
  made.structure.hinge(made.member.start, arm.start, 1);
  made.structure.contact(made.member, arm, {.offset = 0.02, .other_offset = 0.02});
  made.structure.load(arm.start, {.moment = -1});
  CHECK(cb::solve(made.structure, 0.8).displacement(arm.end).rotation == near(-0.8, 1e-6));
  CHECK(support::refusal<cb::Error>([&] { static_cast<void>(cb::solve(made.structure)); }) ==
        "member 0 and member 1 fold so far");
}

TEST_CASE("a beam that shears on a peg warns of its small motions") {
  cb::Structure s;
  const auto arm = s.add(cb::Line{{0, 0}, {1, 0}}, cb::WithShear{cb::Simplified{1e5, 1}, 1e4});
  s.clamp(arm.start);
  s.contact(arm, s.obstacle(cb::Disc{{0.5, -0.07}, 0.05}));
  s.load(arm.end, {.y = -4});
  CHECK(cb::solve(s, 0.01).warnings().empty());
  CHECK(cb::solve(s).warnings().at(0).starts_with("member 0 shears"));
}

TEST_CASE("a beam that shears lies on a drum right up to its clamp, whichever end that is") {
  // From integrating the beam under a row of point forces.
  for (const auto& [shear, sag] : {std::pair(300.0, -0.4142414), {1e4, -0.4132588}}) {
    for (const bool is_reversed : {false, true}) {
      cb::Structure s;
      const cb::Line line = is_reversed ? cb::Line{{1, 0}, {0, 0}} : cb::Line{{0, 0}, {1, 0}};
      const auto arm = s.add(line, cb::WithShear{cb::Simplified{1e5, 1}, shear});
      const cb::End tip = is_reversed ? arm.start : arm.end;
      s.clamp(is_reversed ? arm.end : arm.start);
      s.contact(arm, s.obstacle(cb::Disc{{0, -1}, 1}));
      s.load(tip, {.y = -2});
      CHECK(cb::solve(s).displacement(tip).y == near(sag, cb::SolveOptions<>{}.accuracy));
    }
  }
}

TEST_CASE("a disc that is neither sharp nor blunt for the cells bears its force at one place") {
  for (const double radius : {0.08, 0.09, 0.1, 0.11, 0.12}) {
    CAPTURE(radius);
    Cantilever made;
    const auto stop = made.structure.obstacle(cb::Disc{{0.5, -0.1 - radius}, radius});
    made.structure.contact(made.member, stop);
    made.structure.load(made.member.end, {.y = -5});
    const auto state = cb::solve(made.structure);
    CHECK(state.contacts(made.member).size() == 1);
    CHECK(state.reaction(stop).y + state.reaction(made.member.start).y == near(5, 1e-6));
  }
}

TEST_CASE("a pointed member sags onto a peg as onto a support") {
  const auto sagging = [](bool has_peg) {
    cb::Structure s;
    const auto wedge = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Varying{[](double t) {
                               return cb::Simplified{cb::Rectangle{1 - t, 0.01}, 1.2e7};
                             }});
    s.clamp(wedge.start);
    s.distributed(wedge, {.y = -1e-3});
    if (has_peg) {
      s.contact(wedge, s.obstacle(cb::Disc{{0.5, 0}, 0}), {.side = cb::Side::right});
    } else {
      s.fix(s.node(wedge, 0.5), cb::Dof::y);
    }
    return cb::solve(s).displacement(wedge.end).y;
  };
  CHECK(sagging(true) == near(sagging(false), 1e-4));
}

TEST_CASE("soft ground and a rigid stop act on one member together") {
  const auto pressed = [](bool has_stop) {
    Cantilever made;
    made.structure.contact(made.member, made.structure.obstacle(cb::Wall{{0, 0}, {0, 1}}),
                           {.stiffness = 50});
    if (has_stop) {
      made.floor(-0.01, 0);
      made.structure.load(made.member.end, {.y = -0.5});
    } else {
      made.structure.move(made.member.end, cb::Dof::y, -0.01);
    }
    return cb::solve(made.structure).reaction(made.member.start).moment;
  };
  CHECK(pressed(true) == near(pressed(false), 1e-5));
}

TEST_CASE("in small motions a rough contact sticks, and a smooth one slides") {
  const auto stiffness = [](double friction) {
    cb::Structure s;
    const auto arm = s.add(cb::Line{{0, 1}, {1, 0}}, cb::Simplified{1e4, 1});
    s.clamp(arm.start);
    s.contact(arm, s.obstacle(cb::Wall{{0, 0}, {0, 1}}), {.friction = friction});
    s.load(arm.end, {.y = -1e-3});
    return cb::solve(s).stiffness(arm.end, cb::Dof::x);
  };
  CHECK(stiffness(0) == near((1e4 + 1.5) / 2 / std::sqrt(2), 1e-4));
  CHECK(stiffness(0.3) > 1e3 * stiffness(0));
}

TEST_CASE("a cantilever that bears on a rough point vibrates as if pinned there") {
  Cantilever made;
  made.structure.mass(made.member, 1);
  made.structure.load(made.member.end, {.y = -1e-5});
  cb::Structure pinned = made.structure;
  pinned.pin(pinned.node(made.member, 0.6));
  made.structure.contact(made.member, made.structure.obstacle(cb::Disc{{0.6, 0}, 0}),
                         {.side = cb::Side::right, .friction = 0.3});
  const auto modes = cb::vibrations(cb::solve(made.structure), 2);
  const auto expected = cb::vibrations(cb::solve(pinned), 2);
  for (const std::size_t i : {0U, 1U})
    CHECK(modes.at(i).angular_frequency == near(expected.at(i).angular_frequency, 1e-5));
}

TEST_CASE("a disc that grows lifts a member as one that is moved does") {
  Cantilever grown;
  const auto small = grown.structure.obstacle(cb::Disc{{0.7, -0.2}, 0.1});
  grown.structure.contact(grown.member, small);
  grown.structure.resize(small, 0.3);
  Cantilever moved;
  const auto disc = moved.structure.obstacle(cb::Disc{{0.7, -0.5}, 0.4});
  moved.structure.contact(moved.member, disc);
  moved.structure.move(disc, {.y = 0.3});
  CHECK(cb::solve(grown.structure).reaction(small).y ==
        near(cb::solve(moved.structure).reaction(disc).y, 1e-5));
}

TEST_CASE("a member that yields is bent by a punch as by a support that moves") {
  cb::Structure s;
  const cb::Inelastic steel{cb::Rectangle{10, 2}, cb::Bilinear{200e3, 300, 2000}};
  const auto strip = s.add(cb::Line{{0, 0}, {60, -80}}, steel);
  s.clamp(strip.start);
  cb::Structure lifted = s;
  lifted.move(strip.end, cb::Dof::y, 15);
  const auto floor = s.obstacle(cb::Wall{{0, -80}, {0, 1}});
  s.contact(strip, floor);
  s.move(floor, {.y = 15});
  const auto pushed = cb::solve(s);
  const auto expected = cb::solve(lifted);
  CHECK(pushed.dissipated_energy() > 0);
  CHECK(pushed.reaction(floor).y == near(expected.reaction(strip.end).y, 1e-4));
  CHECK(pushed.dissipated_energy() == near(expected.dissipated_energy(), 1e-4));
  const auto sprung = cb::solve(s, 0, {.from = pushed});
  CHECK(sprung.contacts(strip).empty());
  CHECK(sprung.displacement(strip.end).y > 1);
}

TEST_CASE("members without thickness do not pass through each other") {
  Cantilever made;
  const cb::Member other = made.facing(0.2, -0.1);
  made.structure.load(made.member.end, {.y = -2});
  const auto through = cb::overlaps(cb::solve(made.structure));
  REQUIRE(through.size() == 1);
  CHECK(through[0].other.index() == other.index());
  CHECK(through[0].position.y == near(-0.1, 1e-9));
  CHECK(through[0].position.x == near(1.2 - through[0].other_fraction, 1e-9));

  made.structure.contact(made.member, other);
  const auto state = cb::solve(made.structure);
  CHECK(cb::overlaps(state).empty());
  CHECK(state.displacement(other.end).y < -0.01);
  const auto own = state.contacts(made.member).at(0).force;
  CHECK(state.contacts(other).at(0).force.y == near(-own.y, 1e-9));
}

TEST_CASE("a member that is curled past a full turn overlaps itself") {
  cb::Structure s;
  const auto strip = s.add(cb::Line{{0, 0}, {1, 0}}, law);
  s.clamp(strip.start);
  s.move(strip.end, cb::Dof::x, -1);
  s.move(strip.end, cb::Dof::y, 0);
  s.fix(strip.end, cb::Dof::rotation);
  CHECK(cb::overlaps(cb::solve(s, 0.8)).empty());
  CHECK(cb::overlaps(cb::solve(s, 0.9)).size() == 2);
}

TEST_CASE("members that are joined, or cross as drawn, do not overlap") {
  Cantilever made;
  const auto crossing = made.structure.add(cb::Line{{0.5, -0.5}, {0.5, 0.5}}, law);
  made.structure.clamp(crossing.start);
  made.structure.join(made.member.end,
                      made.structure.add(cb::Arc{{1, 1}, 1, -pi / 2, -1}, law).start);
  made.structure.load(made.member.end, {.y = -0.5});
  CHECK(cb::overlaps(cb::solve(made.structure)).empty());
}

TEST_CASE("the offset between members is half the depth of each section") {
  cb::Structure s;
  const auto upper = s.add(cb::Line{{0, 0}, {100, 0}}, cb::Simplified{cb::Rectangle{10, 2}, 200e3});
  const auto lower = s.add(cb::Line{{50, -5}, {150, -5}}, cb::Rigid{});
  s.clamp(upper.start);
  s.clamp(lower.start);
  s.contact(upper, lower, {.other_offset = 0.5});
  s.load(upper.end, {.y = -20});
  CHECK(cb::solve(s).displacement(upper.end).y == near(-3.5, 1e-6));
}

TEST_CASE("a structured binding of a contact has five names") {
  Cantilever made;
  const cb::Obstacle floor = made.floor(-0.1, 0);
  made.structure.load(made.member.end, {.y = -1});
  const auto contacts = cb::solve(made.structure).contacts(made.member);
  const auto& [from, to, force, position, obstacle] = contacts.at(0);
  auto [first, last, copy, place, same] = contacts.at(0);
  CHECK(from + to + first + last == 4);
  CHECK(contacts[0].normal_force == near(force.y, 1e-12));
  CHECK(position.y + place.y + copy.x == near(-0.2, 1e-6));
  CHECK(obstacle.index() + same.index() == floor.index());
}

TEST_CASE("bad contacts are refused with both parties named, and leave the model whole") {
  Cantilever made;
  cb::Structure<>& s = made.structure;
  const cb::Member other = made.facing(0.2, -0.1);
  const auto wall = s.obstacle(cb::Wall{{0, -1}, {0, 1}});
  CHECK_REFUSED("member 0 on obstacle 0: the coefficient of friction is -0.1",
                s.contact(made.member, wall, {.friction = -0.1}));
  CHECK_REFUSED("member 0 on member 1: the coefficient of friction is nan",
                s.contact(made.member, other, {.friction = std::nan("")}));
  CHECK_REFUSED("member 0 on member 1: the offset is -1",
                s.contact(made.member, other, {.offset = -1}));
  CHECK_REFUSED("a soft obstacle has no friction",
                s.contact(made.member, wall, {.stiffness = 1, .friction = 0.1}));
  CHECK_REFUSED("only a Disc can be resized", s.resize(wall, 1));
  CHECK_REFUSED("give the offset alone", s.contact({made.member, other}, {.other_offset = 0.1}));
  s.load(made.member.end, {.y = -1});
  CHECK(cb::overlaps(cb::solve(s)).size() == 1);

  s.contact(made.member, other, {.offset = 0.06, .other_offset = 0.06});
  CHECK_REFUSED("stated before", s.contact(other, made.member));
  CHECK_REFUSED("member 0 on member 1: they overlap at rest, by 0.02", cb::solve(s));
}

TEST_CASE("a move that drives an end into a wall names both, and the load factor") {
  for (const double friction : {0.0, 0.2}) {
    Cantilever made;
    made.floor(-0.1, friction);
    made.structure.move(made.member.end, cb::Dof::y, -0.2);
    const auto complaint =
        support::refusal<cb::Error>([&] { static_cast<void>(cb::solve(made.structure)); });
    CHECK(complaint == "at load factor 0.5");
    CHECK(complaint == "the end of member 0 and obstacle 0 are driven into each other");
  }
}

TEST_CASE("the start of flutter is located in a beam that rests on a disc") {
  cb::Structure s;
  const auto arm = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1e6, 1});
  s.clamp(arm.start);
  s.mass(arm, 1);
  s.contact(arm, s.obstacle(cb::Disc{{0.3, -0.05}, 0.05}));
  s.distributed(arm, {0, -1}, cb::Loading::constant);
  s.follower(arm.end, {.x = -1});
  const auto path = cb::trace(s, {.load_factor = 40});
  REQUIRE(path.critical_points().size() == 1);
  CHECK(path.critical_points()[0].kind == cb::Critical::flutter);
  // From a shot beam with a point of contact that slides.
  CHECK(path.critical_points()[0].state.load_factor() == near(35.375085, 1e-5));
  CHECK(cb::solve(s, 30, {.from = path.critical_points()[0].state}).load_factor() == 30);
}

TEST_CASE("a ring between plates neither snaps nor loses digits as it rolls" *
          doctest::test_suite("long")) {
  for (const double seam : {13.56, 24.86, 34.0, 58.4, 58.76, 69.0, 87.6}) {
    CAPTURE(seam);
    cb::Structure s;
    const auto ring = s.add(cb::Arc{{0, 0}, 1, cb::radians(seam), 2 * pi}, cb::Simplified{1e10, 1});
    s.join(ring.start, ring.end);
    const auto plate = s.obstacle(cb::Wall{{0, 1}, {0, -1}});
    s.move(plate, {.y = -1.4});
    s.contact(ring, plate);
    s.contact(ring, s.obstacle(cb::Wall{{0, -1}, {0, 1}}));
    CHECK(cb::solve(s).reaction(plate).y ==
          near(-8.9721247 * 0.8 * 0.8 / (0.6 * 0.6), cb::SolveOptions<>{}.accuracy));
  }
}

TEST_CASE("a strip that is pressed along a wall snaps where its flat buckles") {
  constexpr double gap = 0.05;
  constexpr double lean = 1e-3;
  cb::Structure s;
  const auto strip = s.add(cb::Arc{{0.5, -0.5 / lean},
                                   std::hypot(0.5, 0.5 / lean),
                                   pi / 2 + std::atan(lean),
                                   -2 * std::atan(lean)},
                           cb::Simplified{1e6, 1});
  s.pin(strip.start);
  s.pin(strip.end);
  s.move(strip.end, cb::Dof::x, -1);
  s.contact(strip, s.obstacle(cb::Wall{{0, gap}, {0, -1}}));
  const auto path = cb::trace(s, {.load_factor = 0.02, .snap = true});
  REQUIRE(path.states().back().snaps().size() == 1);
  // From a shot beam with points of contact.
  const cb::State<>& critical = path.critical_points().at(0).state;
  CHECK(critical.load_factor() == near(0.0156019, 1e-2));
  CHECK(critical.warnings().at(0).starts_with("a beam is pressed along a flat"));
}

TEST_CASE("a foot that starts to slip is a limit, however close to that a step ends") {
  for (int turn = 0; turn < 50; ++turn) {
    CAPTURE(turn);
    const double length = std::pow(1.1, turn % 17);
    const cb::Point<> down{std::sin(0.1 * turn), -std::cos(0.1 * turn)};
    cb::Structure s;
    const auto strip =
        s.add(cb::Line{{0, 0}, length * down}, cb::Simplified{1e6 / length / length, 1});
    s.clamp(strip.start);
    const auto floor = s.obstacle(cb::Wall{length * down, -1.0 * down});
    s.contact(strip, floor, {.friction = 0.3});
    s.move(floor, {.x = -length * down.x, .y = -length * down.y});
    const auto path = cb::trace(s, {.critical_points = 2, .branch = cb::Branch::stable});
    CHECK(path.critical_points().at(1).kind == cb::Critical::limit);
  }
}

TEST_CASE("a column that is too stiff for its critical point to be placed warns of that") {
  const auto critical = [](double axial_stiffness) {
    cb::Structure s;
    const auto strip = s.add(cb::Line{{0, 0}, {0, -1}}, cb::Simplified{axial_stiffness, 1});
    s.clamp(strip.start);
    const auto floor = s.obstacle(cb::Wall{{0, -1}, {0, 1}});
    s.contact(strip, floor, {.friction = 0.3});
    s.move(floor, {.y = 1});
    return cb::trace(s, {.critical_points = 1}).critical_points().at(0).state;
  };
  CHECK(critical(1e8).warnings().empty());
  CHECK(critical(1e10).warnings().at(0).starts_with("the forces change too abruptly"));
}

TEST_CASE("a disc cannot shrink to less than nothing") {
  Cantilever made;
  const auto disc = made.structure.obstacle(cb::Disc{{0.7, -0.2}, 0.1});
  made.structure.contact(made.member, disc);
  made.structure.resize(disc, -0.2);
  CHECK(support::refusal<cb::Error>([&] { static_cast<void>(cb::solve(made.structure)); }) ==
        "obstacle 0 would shrink to less than nothing");
}

TEST_CASE("a tiny travel keeps its digits") {
  for (const double travel : {1e-3, 1e-5, 1e-7, 1e-9}) {
    CAPTURE(travel);
    cb::Structure s;
    const auto arm = s.add(cb::Line{{0, 0}, {1, 0}}, law);
    s.clamp(arm.start);
    const auto peg = s.obstacle(cb::Disc{{0.5, -0.1}, 0.1});
    s.contact(arm, peg, {.friction = 0.2});
    s.move(peg, {.y = travel});
    const auto state = cb::solve(s);
    // Friction at the surface adds a share of the order of the travel.
    CHECK(state.reaction(peg).y == near(24 * travel, 1e-6 + 2 * travel));
  }
}

TEST_CASE("random problems with friction are in balance, inside the cone, and gain no energy" *
          doctest::test_suite("long")) {
  for (std::uint64_t seed = 2200; seed < 2222; ++seed) {
    CAPTURE(seed);
    CHECK(support::check_contact(seed, support::Surfaces::rough).complaint == "");
  }
}

TEST_CASE("a state keeps its contact up to the edge at which that slips off") {
  CHECK(support::check_contact(9900005, support::Surfaces::rough).complaint == "");
}

TEST_CASE("a tip neither pierces a sheet at a flat angle nor sticks in a slight hollow") {
  for (const std::uint64_t seed : {9801693U, 9805144U, 9800973U}) {
    CAPTURE(seed);
    CHECK(support::check_contact(seed).complaint == "");
  }
}

TEST_CASE("a slack cable settles on corners" * doctest::test_suite("long")) {
  for (const auto& problem :
       {std::pair{11000511U, "a node that has rounded a tooth is not behind it"},
        {11000151U, "nor is one that keeps an offset"},
        {10100175U, "two corners do not take a knot from each other"},
        {10100319U, "a long link bulges in beside a short one"},
        {11005047U, "a step is taken again if its new mesh has none"}}) {
    CAPTURE(problem.second);
    CHECK(support::check_contact(problem.first).complaint == "");
  }
}

TEST_CASE("a fall does not leap over what it would strike") {
  CHECK(support::check_contact(10100673).complaint == "");
}

TEST_CASE("rough tips and flats get through" * doctest::test_suite("long")) {
  for (const auto& problem : {std::pair{10200382U, "both flanks of a tooth are no trap"},
                              {10200679U, "however sharp it is"},
                              {11100415U, "a tip that has slipped off an edge is not caught"},
                              {10200082U, "friction defeats the pivoting on a flat"}}) {
    CAPTURE(problem.second);
    CHECK(support::check_contact(problem.first, support::Surfaces::rough).complaint == "");
  }
}

TEST_CASE("solve stops where a column between walls snaps, however far it is to go" *
          doctest::test_suite("long")) {
  constexpr double gap = 0.04;
  for (const bool is_pinned : {false, true}) {
    for (const double shortening : {9.0, 16.0, 20.0, 28.0}) {
      CAPTURE(is_pinned);
      CAPTURE(shortening);
      cb::Structure s;
      const auto column = s.add(cb::Line{{0, 0}, {1, 0}}, law);
      for (const cb::End& end : {column.start, column.end}) is_pinned ? s.pin(end) : s.clamp(end);
      s.move(column.end, cb::Dof::x, -shortening * gap * gap);
      for (const double side : {-1.0, 1.0})
        s.contact(column, s.obstacle(cb::Wall{{0, gap * side}, {0, -side}}));
      double thrust = 0;
      try {
        static_cast<void>(cb::solve(s));
      } catch (const cb::AnalysisFailed& failure) {
        thrust = failure.path().states().back().reaction(column.start).x;
      }
      // A flat of half its length buckles, or starts to form and slides off. Either has 16 pi^2.
      CHECK(thrust == near(16 * pi * pi, 0.05));
    }
  }
}

TEST_CASE("a long member that touches nothing is as right beside a contact, in any units") {
  for (const double stiffness : {1e-9, 1.0, 1e9}) {
    CAPTURE(stiffness);
    const auto solved = [&](bool has_stop) {
      cb::Structure s;
      const cb::Simplified<> own{1e6 * stiffness, stiffness};
      const auto whip = s.add(cb::Arc{{0, 2}, 1, 0, 5}, own);
      s.clamp(whip.start);
      s.distributed(whip, {0, -0.3 * stiffness});
      s.load(whip.end, {3 * stiffness, 0});
      const auto arm = s.add(cb::Line{{0, 0}, {1, 0}}, own);
      s.clamp(arm.start);
      s.distributed(arm, {0, -50 * stiffness});
      if (has_stop) s.contact(arm, s.obstacle(cb::Wall{{0, -0.02}, {0, 1}}));
      const auto state = cb::solve(s);
      return std::pair(state.displacement(whip.end).x, state.iterations());
    };
    const auto [alone, few] = solved(false);
    const auto [beside, many] = solved(true);
    CHECK(beside == near(alone, cb::SolveOptions<>{}.accuracy));
    CHECK(many < 5 * few);
  }
}

TEST_CASE("a finger that slips off another is a snap, however short the step") {
  const support::ContactProblem problem(9000165, support::Surfaces::rough);
  const auto path = cb::trace(problem.structure, {.load_factor = 1, .density = 2, .snap = true});
  const auto& snaps = path.states().back().snaps();
  REQUIRE(snaps.size() == 1);
  const auto before = cb::solve(problem.structure, snaps[0].load_factor - 1e-5);
  CHECK(snaps[0].energy_released == near(before.strain_energy(), 1e-3));
}

TEST_CASE("a contact that is open is not listed for the trace of force that it has") {
  const support::ContactProblem problem(9000675, support::Surfaces::rough);
  const support::KnownObstacle& plate = problem.obstacles.at(0);
  const auto path = cb::trace(problem.structure, {.load_factor = 1, .density = 2, .snap = true});
  double widest = -1;
  for (const cb::State<>& state : path.states()) {
    for (const cb::Contact<>& contact : state.contacts(problem.members[0].handle)) {
      const cb::Point<> place = contact.position - state.load_factor() * plate.travel;
      widest = std::max(widest, std::abs(plate.distance(place) - plate.offset));
    }
  }
  CHECK(widest == within(0, 1e-6 * problem.length));
}
