// Cables on obstacles and on other members. The references are closed forms.

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <curvebeam/analysis.hpp>
#include <numbers>
#include <string>
#include <support/contact_cases.hpp>
#include <support/contact_check.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <utility>
#include <vector>

namespace cb = curvebeam;
using support::Frame;
using support::near;
using support::Touching;
using support::within;

namespace {

constexpr double pi = std::numbers::pi;
const std::array<Frame, 3> frames{{{}, {1e-3, 2e5, 0.7, {3, -2}}, {250, 1e-2, -2.6, {-1, 0.5}}}};

double size_of(const cb::Force<>& force) { return std::hypot(force.x, force.y); }

void shift(const Frame& frame, cb::Structure<>& structure, const cb::End& end,
           const cb::Point<>& way) {
  structure.pin(end);
  structure.move(end, cb::Dof::x, frame.length * frame.turned(way).x);
  structure.move(end, cb::Dof::y, frame.length * frame.turned(way).y);
}

/// It comes up to the left of a disc at the origin, and goes round it by `wrap`.
Touching round_disc(const Frame& frame, double radius, double wrap, double leg, double stiffness,
                    double friction = 0) {
  const cb::Point<> off{-radius * std::cos(wrap), radius * std::sin(wrap)};
  Touching made;
  made.member = made.structure.add(
      cb::Chain{cb::Line{frame.at(-radius, -leg), frame.at(-radius, 0)},
                cb::Arc{frame.at(0, 0), radius * frame.length, frame.angle + pi, -wrap},
                cb::Line{frame.at(off.x, off.y),
                         frame.at(off.x + leg * std::sin(wrap), off.y + leg * std::cos(wrap))}},
      cb::Cable{stiffness * frame.force});
  made.meet(cb::Disc{frame.at(0, 0), radius * frame.length}, {.friction = friction});
  return made;
}

/// On a floor, between pins at the origin and at `top`.
Touching on_seabed(const Frame& frame, const cb::Point<>& top, double length, double stiffness,
                   double weight, double friction = 0) {
  Touching made;
  made.member = made.structure.add(cb::Line{frame.at(0, 0), frame.at(top.x, top.y)},
                                   cb::Cable{stiffness * frame.force, length * frame.length});
  made.structure.pin(made.member.start);
  made.structure.pin(made.member.end);
  made.structure.distributed(made.member, frame.down(weight / frame.length), cb::Loading::constant);
  made.meet(cb::Wall{frame.at(0, 0), frame.turned({0, 1})}, {.friction = friction});
  return made;
}

}  // namespace

TEST_CASE("a cable keeps the route that it is drawn on") {
  for (const Frame& frame : frames) {
    cb::Structure s;
    const double r = 0.1 * frame.length;
    const auto rope = s.add(cb::Chain{cb::Line{frame.at(-0.1, -1), frame.at(-0.1, 0)},
                                      cb::Arc{frame.at(0, 0), r, frame.angle + pi, -pi / 2},
                                      cb::Line{frame.at(0, 0.1), frame.at(1, 0.1)},
                                      cb::Arc{frame.at(1, 0.2), r, frame.angle - pi / 2, pi / 2},
                                      cb::Line{frame.at(1.1, 0.2), frame.at(1.1, 1.2)}},
                            cb::Cable{1e3 * frame.force});
    s.pin(rope.start);
    shift(frame, s, rope.end, {0, 0.01});
    s.contact(rope, s.obstacle(cb::Disc{frame.at(0, 0), r}));
    s.contact(rope, s.obstacle(cb::Disc{frame.at(1, 0.2), r}));
    const auto state = cb::solve(s);
    CHECK(frame.own(state.reaction(rope.end)).y == near(3.0173565, 1e-7));
    REQUIRE(state.contacts(rope).size() == 2);
    CHECK(state.contacts(rope)[0].from == within(1 / 1.0030173565 / (3 + 0.1 * pi), 1e-5));

    for (const double degrees : {200, 270, 360, 900}) {
      CAPTURE(degrees);
      const double wrap = cb::radians(degrees);
      Touching made = round_disc(frame, 0.1, wrap, 1, 1e3);
      made.structure.pin(made.member.end);
      shift(frame, made.structure, made.member.start, {0, -0.01});
      CHECK(size_of(frame.own(cb::solve(made.structure).reaction(made.member.end))) ==
            near(10 / (2 + 0.1 * wrap), 1e-7));
    }
  }
}

TEST_CASE("a rope runs far over a pulley in few steps") {
  Touching made = round_disc({}, 0.01, pi, 1, 1e6);
  made.structure.load(made.member.end, {.y = -1}, cb::Loading::constant);
  shift({}, made.structure, made.member.start, {0, -0.9});
  const auto state = cb::solve(made.structure);
  CHECK(state.displacement(made.member.end).y == near(0.9 - (2 + 0.01 * pi) * 1e-6, 1e-8));
  CHECK(state.iterations() < 200);
}

TEST_CASE("a mass on a rope over a pulley bounces and swings") {
  const auto modes_of = [](double wrap, double stiffness) {
    Touching made = round_disc({}, 0.1, wrap, 1, stiffness);
    made.structure.pin(made.member.start);
    made.structure.load(made.member.end, {std::sin(wrap), std::cos(wrap)});
    made.structure.mass(made.member.end, 1);
    return cb::vibrations(cb::solve(made.structure), 2);
  };
  CHECK(modes_of(pi / 2, 1e6)[1].angular_frequency == near(std::sqrt(1e6 / (2 + 0.05 * pi)), 1e-6));
  const auto modes = modes_of(pi, 1e3);
  CHECK(modes[0].angular_frequency == near(0.998845, 1e-6));
  CHECK(modes[1].angular_frequency == near(std::sqrt(1e3 / (2 + 0.1 * pi)), 3e-6));
}

TEST_CASE("a rope over a rough drum sticks, and slips as the capstan's law has it" *
          doctest::test_suite("long")) {
  for (const Frame& frame : frames) {
    Touching made = round_disc(frame, 1, pi, 2, 1000, 0.3);
    for (const cb::End& end : {made.member.start, made.member.end})
      made.structure.load(end, frame.down(10));
    const auto loaded = cb::solve(made.structure);
    CHECK(frame.own(loaded.displacement(made.member.end)).y == near(-0.03254908, 1e-4));

    cb::Structure<> next = cb::next_stage(loaded);
    shift(frame, next, made.member.end, {0, -1});
    cb::State<> state = cb::solve(next, 0.02);
    const auto pull = [&] { return -frame.own(state.reaction(made.member.end)).y + 10; };
    CHECK(pull() == near(15.725752, 1e-4));
    state = cb::solve(next, 0.1, {.from = state});
    CHECK(pull() == near(25.663324, 1e-4));
    state = cb::solve(next, 0.05, {.from = state});
    CHECK(pull() == near(8.6677882, 1e-4));
    state = cb::solve(next, 0, {.from = state});
    CHECK(pull() == near(3.8966114, 1e-4));
  }
}

TEST_CASE("a rope that has run over a drum stays there when a larger part is added") {
  Touching made = round_disc({}, 1, pi, 2, 1000, 0.3);
  made.structure.load(made.member.start, {.y = -10});
  shift({}, made.structure, made.member.end, {0, -0.5});
  const auto run = cb::solve(made.structure);
  cb::Structure<> next = cb::next_stage(run);
  next.clamp(next.add(cb::Line{{5, 0}, {50, 0}}, cb::Simplified{1e4, 1}).start);
  const auto later = cb::solve(next);
  CHECK(later.displacement(made.member.start).y ==
        near(run.displacement(made.member.start).y, 1e-7));
  CHECK(later.contacts(made.member).at(0).from == near(run.contacts(made.member).at(0).from, 1e-6));
}

TEST_CASE("a mooring line drags over a rough seabed" * doctest::test_suite("long")) {
  for (const Frame& frame : frames) {
    const auto lifted = [&](double friction) {
      Touching made = on_seabed(frame, {450, 0}, 450, 5e8, 800, friction);
      shift(frame, made.structure, made.member.end, {-50, 100});
      const auto state = cb::solve(made.structure);
      return std::array{frame.own(state.reaction(made.member.start)),
                        frame.own(state.reaction(made.member.end))};
    };
    const auto [anchor, top] = lifted(0.1);
    CHECK(top.x == near(48187.926, 1e-4));
    CHECK(top.y == near(118770.58, 1e-4));
    CHECK(anchor.x == near(-24064.984, 1e-4));
    const auto [idle, taut] = lifted(0.3);
    CHECK(taut.x == near(48221.595, 1e-4));
    CHECK(taut.y == near(118793.25, 1e-4));
    CHECK(idle.x == within(0, 1e-4 * taut.x));
  }
}

TEST_CASE("a line of two cables lies on the seabed as one does") {
  for (const Frame& frame : frames) {
    cb::Structure s;
    const auto cable = [&](const cb::Point<>& from, const cb::Point<>& to, double length) {
      const auto member = s.add(cb::Line{frame.at(from.x, from.y), frame.at(to.x, to.y)},
                                cb::Cable{1.23e9 * frame.force, length * frame.length});
      s.distributed(member, frame.down(2455 / frame.length));
      return member;
    };
    const auto chain = cable({0, 0}, {100, 0}, 100);
    const auto wire = cable({100, 0}, {800, 200}, 760);
    s.join(chain.end, wire.start);
    s.pin(chain.start);
    s.pin(wire.end);
    const auto seabed = s.obstacle(cb::Wall{frame.at(0, 0), frame.turned({0, 1})});
    s.contact(chain, seabed);
    s.contact(wire, seabed);
    const auto state = cb::solve(s);
    CHECK(frame.own(state.reaction(wire.end)).x == near(1035437.41, 1e-6));
    CHECK(frame.own(state.reaction(wire.end)).y == near(1120857.57, 1e-6));
    CHECK(frame.own(state.reaction(chain.start)).y == within(0, 1));
  }
}

TEST_CASE("a cable that is too long hangs straight down onto a heap") {
  for (const Frame& frame : frames) {
    const Touching made = on_seabed(frame, {50, 20}, 75, 1e12, 100);
    const auto top = frame.own(cb::solve(made.structure).reaction(made.member.end));
    CHECK(top.x == within(0, 0.02));
    CHECK(top.y == near(2000, 1e-5));
  }
}

TEST_CASE("a cable runs over a pulley that is a moving member" * doctest::test_suite("long")) {
  const auto hoisted = [](double friction) {
    cb::Structure s;
    const auto rope = s.add(cb::Chain{cb::Line{{-0.2, 1}, {-0.2, 0}}, cb::Arc{{0, 0}, 0.2, pi, pi},
                                      cb::Line{{0.2, 0}, {0.2, 1}}},
                            cb::Cable{1e4});
    const auto rim = s.add(cb::Arc{{0, 0}, 0.19, 0.5, -2 * pi}, cb::Rigid{});
    const auto spoke = s.add(cb::Line{{0, 0}, s.position(rim.start)}, cb::Rigid{});
    s.join(spoke.end, rim.start);
    s.join(rim.start, rim.end);
    s.contact(rim, rope, {.offset = 0.01, .friction = friction});
    s.pin(rope.start);
    shift({}, s, rope.end, {0, 0.4});
    s.load(spoke.start, {.y = -2}, cb::Loading::constant);
    const auto state = cb::solve(s);
    CHECK(state.reaction(rope.end).y == near(1, 1e-5));
    CHECK(state.contacts(rope).at(0).other.has_value());
    return state.displacement(spoke.start);
  };
  CHECK(hoisted(0).y == near(0.2 - (2 + 0.2 * pi) * 1e-4 / 2, 1e-6));
  CHECK(hoisted(0.3).rotation == near(1, 1e-3));
}

TEST_CASE("slack cables settle on what is in their way" * doctest::test_suite("long")) {
  const std::vector<std::pair<std::uint64_t, std::string>> problems{
      {100087, "an arc dips into a curved outline"},
      {100103, "a knot hangs above what it will touch"},
      {100575, "it lies on a face from corner to corner"},
      {101055, "two obstacles want one knot"},
      {101975, "a node flows round a corner"}};
  for (const auto& problem : problems) {
    CAPTURE(problem.second);
    CHECK(support::check_contact(problem.first).complaint == "");
  }
}

TEST_CASE("two cables cannot touch each other") {
  Touching made = round_disc({}, 0.1, pi, 1, 1e3);
  CHECK_REFUSED("a Cable cannot touch a Cable", made.structure.contact(made.member, made.member));
}
