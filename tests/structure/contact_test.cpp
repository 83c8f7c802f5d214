#include <doctest/doctest.h>

#include <cmath>
#include <curvebeam/analysis.hpp>
#include <limits>
#include <numbers>
#include <support/contact_cases.hpp>
#include <support/contact_check.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <utility>
#include <vector>

namespace cb = curvebeam;
using support::near;
using support::Touching;
using support::within;

namespace {

constexpr double pi = std::numbers::pi;
const cb::Simplified<> law{1e8, 1};

Touching cantilever() { return support::unit_cantilever({}); }

double frequency(const cb::State<>& state, std::size_t mode = 0) {
  return cb::vibrations(state, mode + 1)[mode].angular_frequency;
}

}  // namespace

TEST_CASE("bad obstacles and contacts are refused by name, and leave the structure whole") {
  Touching made = cantilever();
  cb::Structure<>& s = made.structure;
  s.load(made.member.end, {.y = -1});
  const double nan = std::numeric_limits<double>::quiet_NaN();
  CHECK_REFUSED("normal is zero", s.obstacle(cb::Wall{{0, 0}, {0, 0}}));
  CHECK_REFUSED("radius", s.obstacle(cb::Disc{{0, 0}, -1}));
  CHECK_REFUSED("centre", s.obstacle(cb::Disc{{nan, 0}, 1}));
  CHECK_REFUSED("another structure", s.contact(made.member, cb::Obstacle{}));
  const auto floor = s.obstacle(cb::Wall{{0, -0.1}, {0, 5}});
  CHECK_REFUSED("member 0 on obstacle 0: the offset",
                s.contact(made.member, floor, {.offset = -1}));
  CHECK_REFUSED("stiffness", s.contact(made.member, floor, {.stiffness = 0}));
  CHECK_REFUSED("obstacle 0", s.move(floor, {.y = nan}));
  s.contact(made.member, floor);
  CHECK_REFUSED("stated before", s.contact(made.member, floor));
  CHECK(cb::solve(s).displacement(made.member.end).y == within(-0.1, 1e-8));

  const auto grid = s.add(cb::Line{{0, 1}, {1, 1}}, law, cb::FiniteDifference{8});
  CHECK_REFUSED("FiniteDifference", s.contact(grid, floor));
  const auto cable = s.add(cb::Line{{0, 2}, {1, 2}}, cb::Cable{1});
  CHECK_REFUSED("a soft obstacle", s.contact(cable, floor, {.stiffness = 1}));
}

TEST_CASE("an obstacle that overlaps a member at rest is refused, with both named") {
  const auto solve_with = [](const auto& shape, const cb::ContactOptions<>& options = {}) {
    Touching made = cantilever();
    made.structure.load(made.member.end, {.y = -1});
    made.meet(shape, options);
    return cb::solve(made.structure);
  };
  const char* const overlap = "member 0 on obstacle 0: they overlap";
  CHECK_REFUSED(overlap, solve_with(cb::Wall{{0, 1e-5}, {0, 1}}));
  CHECK_REFUSED(overlap, solve_with(cb::Wall{{0, -0.1}, {0, 1}}, {.offset = 0.11}));
  CHECK_REFUSED(overlap, solve_with(cb::Wall{{0, 0.1}, {0, 1}}, {.stiffness = 10}));
  CHECK_REFUSED(overlap, solve_with(cb::Disc{{0.37, 1e-5}, 2e-5}));
  CHECK_REFUSED(overlap, solve_with(cb::Outline{cb::Line{{0.37, -1}, {0.38, 1}}}));
  CHECK_REFUSED(overlap, solve_with(cb::Outline{cb::Line{{2, -0.1}, {-1, -0.1}}}));
  CHECK_REFUSED("the option side", solve_with(cb::Disc{{0.5, 0}, 0}));
  CHECK(solve_with(cb::Disc{{0.5, 0}, 0}, {.side = cb::Side::left}).iterations() > 0);
}

TEST_CASE("nothing passes through an obstacle, however small or thin") {
  const auto push_with = [](const auto& shape) {
    Touching made = cantilever();
    made.structure.load(made.member.end, {.y = -5});
    made.meet(shape);
    const auto push = cb::solve(made.structure).reaction(made.obstacle);
    return std::hypot(push.x, push.y);
  };
  const double point = push_with(cb::Disc{{0.5, -0.07}, 0});
  CHECK(point > 5);
  CHECK(push_with(cb::Disc{{0.5, -0.07 - 1e-7}, 1e-7}) == near(point, 1e-5));
  CHECK(push_with(cb::Outline{cb::Arc{{0.5, -0.07 - 1e-6}, 1e-6, 0, -2 * pi}}) ==
        near(point, 1e-4));
  CHECK(push_with(cb::Outline{cb::Polyline{
            {{0.49, -0.2}, {0.5, -0.07}, {0.51, -0.2}, {0.49, -0.2}}}}) == near(point, 1e-7));
}

TEST_CASE("an outline acts as the wall or the disc that it draws, and an offset as a larger one") {
  const auto tip_with = [](const auto& shape, double offset) {
    Touching made = cantilever();
    made.structure.distributed(made.member, {.y = -40});
    made.meet(shape, {.offset = offset});
    return cb::solve(made.structure).displacement(made.member.end).x;
  };
  const double wall = tip_with(cb::Wall{{0, -0.1}, {0, 1}}, 0);
  CHECK(tip_with(cb::Outline{cb::Line{{-1, -0.15}, {2, -0.15}}}, 0.05) == near(wall, 1e-6));
  const double disc = tip_with(cb::Disc{{0.5, -0.3}, 0.25}, 0);
  CHECK(tip_with(cb::Disc{{0.5, -0.3}, 0}, 0.25) == near(disc, 1e-7));
  CHECK(tip_with(cb::Outline{cb::Arc{{0.5, -0.3}, 0.2, 1.3, -2 * pi}}, 0.05) == near(disc, 1e-7));
}

TEST_CASE("a contact opens again, and the way back is the way there") {
  const Touching made = support::over_floor({}, 30);
  const auto lying = cb::solve(made.structure);
  const auto lifted = cb::solve(made.structure, 0.01, {.from = lying});
  CHECK(lifted.contacts(made.member).empty());
  CHECK(lifted.reaction(made.obstacle).y == 0);
  CHECK(lifted.displacement(made.member.end).y ==
        near(cb::solve(made.structure, 0.01).displacement(made.member.end).y, 1e-8));
}

TEST_CASE("bodies that only obstacles hold are solved") {
  SUBCASE("a rigid bar in a groove") {
    cb::Structure s;
    const auto bar = s.add(cb::Arc{{0, 1}, 0.9, cb::radians(200), cb::radians(140)}, cb::Rigid{});
    s.distributed(bar, {.y = -1});
    const auto left = s.obstacle(cb::Wall{{0, -0.5}, {1, 1}});
    s.contact(bar, left);
    s.contact(bar, s.obstacle(cb::Wall{{0, -0.5}, {-1, 1}}));
    const auto state = cb::solve(s);
    CHECK(state.reaction(left).x == near(0.9 * cb::radians(140) / 2, 1e-6));
    CHECK(state.stability() == cb::Stability::stable);
    CHECK(std::abs(state.at(bar, 0).moment) < 1e-6);
  }
  SUBCASE("but one that nothing stops is refused") {
    cb::Structure s;
    const auto bar = s.add(cb::Line{{0, 0}, {1, 0}}, law);
    s.distributed(bar, {.y = 1});
    s.contact(bar, s.obstacle(cb::Wall{{0, -1}, {0, 1}}));
    CHECK_REFUSED("supports", cb::solve(s));
  }
}

TEST_CASE(
    "a ring that is free to roll flattens between plates and recovers, wherever its joints are") {
  // Joints stay clear of the flats, are overrun by their ends, or lie where they start.
  for (const auto& ring :
       {std::pair(0.0, 1), {40.0, 1}, {89.7, 1}, {90.0, 1}, {90.0, 2}, {10.0, 12}}) {
    const double degrees = ring.first;
    const int members = ring.second;
    INFO(members, " members from ", degrees, " degrees");
    cb::Structure s;
    const auto plate = s.obstacle(cb::Wall{{0, 1}, {0, -1}});
    const auto floor = s.obstacle(cb::Wall{{0, -1}, {0, 1}});
    s.move(plate, {.y = -1});
    const double sweep = 2 * pi / members;
    for (int i = 0; i < members; ++i) {
      // Every other member runs backwards, so that like ends meet.
      const double start = cb::radians(degrees) + (i + i % 2) * sweep;
      const auto arc = s.add(cb::Arc{{0, 0}, 1, start, i % 2 == 0 ? sweep : -sweep}, law);
      s.contact(arc, plate);
      s.contact(arc, floor);
    }
    s.join_coincident();
    // A flat ring keeps its shape as it shrinks, so the force goes with the gap's inverse square.
    const auto flat = cb::solve(s, 1.4);
    CHECK(flat.reaction(floor).y == near(8.9721247 * 0.8 * 0.8 / (0.6 * 0.6), 1e-6));
    CHECK(flat.stability() == cb::Stability::stable);
    CHECK(cb::solve(s, 0.4, {.from = flat}).reaction(floor).y == near(2.1153003, 1e-6));
  }
}

TEST_CASE("a ladder leans on a wall, as a truss bar or a rigid one") {
  for (const bool is_rigid : {false, true}) {
    cb::Structure s;
    const cb::Line line{{0, 0}, {0.6, 0.8}};
    const auto ladder = is_rigid ? s.add(line, cb::Rigid{}) : s.add(line, cb::Truss{1e9});
    s.pin(ladder.start);
    s.distributed(ladder, {.y = -1});
    const auto wall = s.obstacle(cb::Wall{{0.8, 0}, {-1, 0}});
    s.contact(ladder, wall);
    const auto state = cb::solve(s);
    CHECK(state.reaction(wall).x == near(-0.4 / 0.6, 1e-6));
    CHECK(state.reaction(ladder.start).x == near(0.4 / 0.6, 1e-6));
  }
}

TEST_CASE("a rope runs over a pulley or a peg with one tension") {
  cb::Structure s;
  const auto rope = s.add(cb::Chain{cb::Line{{-1, -3}, {-1, 0}}, cb::Arc{{0, 0}, 1, pi, -pi},
                                    cb::Line{{1, 0}, {1, -2}}},
                          cb::Cable{1e4});
  s.pin(rope.start);
  s.load(rope.end, {.y = -10});
  const auto pulley = s.obstacle(cb::Disc{{0, 0}, 1});
  s.contact(rope, pulley);
  const auto state = cb::solve(s);
  CHECK(state.reaction(pulley).y == near(20, 1e-8));
  CHECK(state.displacement(rope.end).y == near(-(5 + pi) * 1e-3, 1e-8));

  cb::Structure plucked;
  const auto string = plucked.add(cb::Line{{-1, 0}, {1, 0}}, cb::Cable{100});
  plucked.pin(string.start);
  plucked.pin(string.end);
  const auto pick = plucked.obstacle(cb::Disc{{0, -0.25}, 0});
  plucked.contact(string, pick);
  plucked.move(pick, {.y = 1});
  CHECK(cb::solve(plucked).reaction(pick).y == near(2 * 25 * 0.6, 1e-8));
}

TEST_CASE("a tip that slips off a cam is a limit, or a snap") {
  Touching made = cantilever();
  made.meet(cb::Outline{cb::Polyline{{{0.95, -0.1}, {1.5, -0.1}, {1.5, -0.5}, {0.95, -0.1}}}});
  made.structure.move(made.obstacle, {.y = 0.6});
  CHECK_THROWS_AS(cb::solve(made.structure), cb::LimitReached);
  const auto before = cb::trace(made.structure, {.critical_points = 1}).critical_points().at(0);
  CHECK(before.kind == cb::Critical::limit);
  CHECK(before.state.displacement(made.member.end).x == within(-0.05, 1e-6));
  const auto after = cb::solve(made.structure, 1, {.snap = true});
  REQUIRE(after.snaps().size() == 1);
  CHECK(after.snaps()[0].energy_released == near(before.state.strain_energy(), 1e-5));
  CHECK(after.contacts(made.member).empty());
}

TEST_CASE("a tip that slides over the ridge of an outline lets the member down onto it") {
  const auto pressed_on = [](const auto& shape) {
    Touching made = cantilever();
    made.structure.load(made.member.end, {.y = -8});
    made.meet(shape);
    // On the near side of the ridge, the tip is drawn up to it as the member bends.
    made.structure.move(made.obstacle, {.x = -0.3});
    return cb::solve(made.structure, 1, {.snap = true}).displacement(made.member.end).y;
  };
  const double on_point = [] {
    Touching made = cantilever();
    made.structure.load(made.member.end, {.y = -8});
    made.meet(cb::Disc{{0.75, -0.1}, 0});
    return cb::solve(made.structure).displacement(made.member.end).y;
  }();
  std::vector<cb::Point<>> roof{{0.85, -0.11}, {1.05, -0.1}, {1.1, -0.4}};
  CHECK(pressed_on(cb::Outline{cb::Polyline{roof}}) == near(on_point, 1e-6));
  roof.push_back(roof.front());
  CHECK(pressed_on(cb::Outline{cb::Polyline{roof}}) == near(on_point, 1e-6));
}

TEST_CASE("a tip comes to rest in a hollow corner") {
  Touching made = cantilever();
  made.structure.load(made.member.end, {.y = -20});
  made.meet(cb::Outline{cb::Polyline{{{0.9, -0.24}, {0.96, -0.25}, {1.1, -0.1}}}});
  const auto tip = cb::solve(made.structure, 0.2, {.snap = true}).at(made.member, 1).position;
  CHECK(std::hypot(tip.x - 0.96, tip.y + 0.25) < 1e-6);
}

TEST_CASE("a member is not pressed through a soft obstacle, however long the step") {
  const auto push_on = [](const auto& shape, double stiffness) {
    Touching made = cantilever();
    made.structure.load(made.member.end, {.y = -5});
    made.meet(shape, {.stiffness = stiffness});
    return cb::solve(made.structure).reaction(made.obstacle).y;
  };
  const cb::Disc disc{{0.5, -0.08}, 0.01};
  const cb::Outline pad{
      cb::Polyline{{{0.4, -0.07}, {0.5, -0.07}, {0.5, -0.09}, {0.4, -0.09}, {0.4, -0.07}}}};
  CHECK(push_on(disc, 1e6) > 5);
  CHECK(push_on(pad, 1e7) > 5);
  const char* const through = "member 0 has sunk halfway to the middle of the soft obstacle 0";
  CHECK_THROWS_WITH_AS(push_on(disc, 10), doctest::Contains(through), cb::AnalysisFailed);
  CHECK_THROWS_WITH_AS(push_on(pad, 10), doctest::Contains(through), cb::AnalysisFailed);
}

TEST_CASE("a turning cam lifts a follower") {
  Touching made = cantilever();
  made.meet(cb::Disc{{0.7, -0.11}, 0.1});
  made.structure.turn(made.obstacle, {0.6, -0.11}, 1);
  const auto state = cb::solve(made.structure);
  Touching shifted = cantilever();
  shifted.meet(cb::Disc{{0.7, -0.11}, 0.1});
  shifted.structure.move(shifted.obstacle, {0.1 * (std::cos(1) - 1), 0.1 * std::sin(1)});
  CHECK(state.displacement(made.obstacle).rotation == 1);
  CHECK(state.reaction(made.obstacle).y ==
        near(cb::solve(shifted.structure).reaction(shifted.obstacle).y, 1e-7));
}

TEST_CASE("soft ground is a foundation that starts at a gap, and may be moved") {
  const auto sunk = [](bool as_obstacle) {
    Touching made = cantilever();
    made.structure.distributed(made.member, {.y = -0.01});
    made.structure.load(made.member.end, {.y = -0.01});
    if (as_obstacle) made.meet(cb::Wall{{0, 0}, {0, 1}}, {.stiffness = 2000});
    if (!as_obstacle)
      made.structure.foundation(made.member, {.normal = 2000, .side = cb::Side::right});
    return cb::solve(made.structure).displacement(made.member.end).y;
  };
  CHECK(sunk(true) == near(sunk(false), 1e-7));

  Touching made = cantilever();
  made.meet(cb::Disc{{0.7, -0.25}, 0.2}, {.stiffness = 1e4});
  made.structure.move(made.obstacle, {.y = 0.2});
  const auto state = cb::solve(made.structure);
  CHECK(state.reaction(made.obstacle).y == near(-state.reaction(made.member.start).y, 1e-8));
  CHECK(state.reaction(made.obstacle).moment ==
        near(-state.reaction(made.member.start).moment, 1e-8));
  REQUIRE(state.contacts(made.member).size() == 1);
  const auto edge = state.at(made.member, state.contacts(made.member)[0].to).position;
  CHECK(std::hypot(edge.x - 0.7, edge.y + 0.05) == near(0.2, 1e-7));
}

TEST_CASE("closed contacts hold vibrations and stiffnesses") {
  SUBCASE("a tip on the floor is propped") {
    Touching made = cantilever();
    made.structure.mass(made.member, 1);
    made.structure.load(made.member.end, {.y = -1e-3});
    made.meet(cb::Wall{{0, -1e-4}, {0, 1}});
    CHECK(frequency(cb::solve(made.structure, 0.1)) == near(3.5160153, 1e-6));
    const auto propped = cb::solve(made.structure);
    CHECK(frequency(propped) == near(15.418206, 1e-5));
    CHECK(propped.stiffness(made.member.end, cb::Dof::rotation) == near(4, 1e-5));
  }
  SUBCASE("a contact that slides gives the static stiffness") {
    Touching made = support::over_peg({});
    made.structure.mass(made.member.end, 1);
    const auto state = cb::solve(made.structure);
    const auto c = state.compliance(made.member.end);
    const double largest = (c[0][0] + c[1][1]) / 2 + std::hypot((c[0][0] - c[1][1]) / 2, c[0][1]);
    CHECK(frequency(state) == near(1 / std::sqrt(largest), 1e-6));
  }
  SUBCASE("a stretch on the floor clamps the free part") {
    // The floor is near, so that the part which lies on it hardly slides.
    Touching made = cantilever();
    made.structure.distributed(made.member, {.y = -20});
    made.meet(cb::Wall{{0, -0.01}, {0, 1}});
    made.structure.mass(made.member, 1);
    const auto state = cb::solve(made.structure);
    const double free = state.contacts(made.member)[0].from;
    CHECK(frequency(state) == near(22.373 / (free * free), 0.002));
  }
  SUBCASE("a mooring line swings as it does when its end is pushed slowly") {
    cb::Structure s;
    const auto line = s.add(cb::Line{{0, 0}, {400, 100}}, cb::Cable{5e8, 450});
    s.pin(line.start);
    s.roller(line.end, 0);
    s.distributed(line, {.y = -800});
    s.load(line.end, {.x = 48167.724});
    s.mass(line.end, 1);
    s.contact(line, s.obstacle(cb::Wall{{0, 0}, {0, 1}}));
    const auto state = cb::solve(s);
    CHECK(std::abs(state.displacement(line.end).x) < 1e-4);
    CHECK(frequency(state) == near(std::sqrt(state.stiffness(line.end, cb::Dof::x)), 1e-5));
  }
}

TEST_CASE("random problems with obstacles are in equilibrium, pull nowhere and store their work" *
          doctest::test_suite("long")) {
  for (std::uint64_t seed = 16; seed < 32; ++seed) {
    CAPTURE(seed);
    CHECK(support::check_contact(seed).complaint == "");
  }
}

TEST_CASE("so are those that are hard to get through" * doctest::test_suite("long")) {
  const std::vector<std::pair<std::uint64_t, const char*>> problems{
      {1000016, "a tip rounds a corner"},
      {1000536, "and snaps on from it"},
      {576, "a second contact forms close behind a tip"},
      {2000976, "a point of contact spreads to one side"},
      {1000347, "a rigid body is free to slide"},
      {2000170, "the flat of a pressed arch buckles"},
      {714, "and the state before that falls too"},
      {3000289, "a rigid member lands flat"},
      {4000002, "a tip slips off the edge of a sheet"},
      {4001298, "a tip slides into a groove"},
      {4001657, "a member lifts off a sheet"},
      {9000394, "a beam that shears is pressed flat"},
      {9000523, "and one lies on a floor right to its end"},
      {9300857, "a tip that is slipping off an edge is not at rest"},
      {9300282, "a tip on a face tells nothing of the side of a far corner"},
      {9000257, "a tip is wedged in a sharp groove"},
      {9600450, "a member is not caught from both sides in a shallow hollow of a sheet"},
      {100224, "a clamp stands clear of an ellipse"}};
  for (const auto& problem : problems) {
    CAPTURE(problem.second);
    CHECK(support::check_contact(problem.first).complaint == "");
  }
}
