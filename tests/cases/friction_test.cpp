// Friction, and contact between members. The references are closed forms, or come from two
// integrators with an assumed pattern of contact. Each case is solved as drawn, and again in other
// units and turned.

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <curvebeam/analysis.hpp>
#include <numbers>
#include <optional>
#include <support/contact_cases.hpp>
#include <support/near.hpp>
#include <vector>

namespace cb = curvebeam;
using support::Frame;
using support::near;
using support::Touching;
using support::within;

namespace {

constexpr double pi = std::numbers::pi;
constexpr double allowed = 2e-5;
const std::array<Frame, 3> frames{{{}, {1e-3, 2e5, 0.7, {3, -2}}, {250, 1e-2, -2.6, {-1, 0.5}}}};

void shift(const Frame& frame, Touching& made, const cb::Point<>& way) {
  const cb::Point<> p = frame.length * frame.turned(way);
  made.structure.move(made.obstacle, {p.x, p.y});
}

void check_force(const cb::Force<>& force, double x, double y, double tolerance = allowed) {
  CHECK(force.x == within(x, tolerance * std::hypot(x, y)));
  CHECK(force.y == within(y, tolerance * std::hypot(x, y)));
}

}  // namespace

TEST_CASE("a wedge lifts a tip, which sticks as the wedge turns back and then slips down") {
  for (const Frame& frame : frames) {
    Touching made = support::unit_cantilever(frame);
    made.meet(cb::Wall{frame.at(1, 0), frame.turned({-0.5, std::sqrt(0.75)})}, {.friction = 0.3});
    shift(frame, made, {-1, 0});
    const auto force = [&](const cb::State<>& state) {
      return frame.own(state.reaction(made.obstacle));
    };
    check_force(force(cb::solve(made.structure, 0.25)), -0.37954309, 0.35767277);
    const auto in = cb::solve(made.structure, 0.5);
    check_force(force(in), -0.66830037, 0.62979105);
    CHECK(in.contacts(made.member).at(0).slips);

    const auto back = [&](double travel) {
      return cb::solve(made.structure, travel, {.from = in});
    };
    check_force(force(back(0.4999)), -0.45867449, 0.69999713, 1e-3);
    CHECK(!back(0.499776).contacts(made.member).at(0).slips);
    CHECK(back(0.499774).contacts(made.member).at(0).slips);
    check_force(force(back(0.25)), -0.09582450, 0.40534229);
  }
}

TEST_CASE("a strip is bent between two rough points, and let back") {
  for (const Frame& frame : frames) {
    auto strip = support::three_point_bend(frame, 0.2);
    const cb::End middle = strip.structure.node(strip.member, 0.5);
    const auto force = [&](double travel, const std::optional<cb::State<>>& from = {}) {
      return -frame.own(cb::solve(strip.structure, travel, {.from = from}).reaction(middle)).y;
    };
    CHECK(force(0.1) == near(4.5491045, allowed));
    CHECK(force(0.26104) == near(7.5892110, allowed));
    CHECK(force(0.4) == near(6.3053729, allowed));
    const auto bent = cb::solve(strip.structure, 0.4);
    CHECK(force(0.39782798, bent) == near(3.4341490, allowed));
    CHECK(force(0.1, bent) == near(4.1208814, allowed));
  }
}

TEST_CASE("a heavy strip on a rough floor is lifted at one end, and pulled or pushed" *
          doctest::test_suite("long")) {
  for (const Frame& frame : frames) {
    Touching made;
    made.member = made.structure.add(cb::Line{frame.at(0, 0), frame.at(1, 0)}, frame.law());
    made.structure.distributed(made.member, frame.down(200 / frame.length), cb::Loading::constant);
    made.meet(cb::Wall{frame.at(0, 0), frame.turned({0, 1})}, {.friction = 0.3});
    const auto move = [&](cb::Structure<>& structure, const cb::Point<>& way) {
      structure.move(made.member.end, cb::Dof::x, frame.length * frame.turned(way).x);
      structure.move(made.member.end, cb::Dof::y, frame.length * frame.turned(way).y);
    };
    move(made.structure, {0, 0.1});
    const auto lifted = cb::solve(made.structure);
    const auto after = [&](double way) {
      auto next = cb::next_stage(lifted);
      move(next, {way, 0});
      return frame.own(cb::solve(next).reaction(made.member.end));
    };
    check_force(after(0.1), 44.487455, 51.708484, 1e-4);
    check_force(after(-0.1), -57.423081, 8.5897305, 1e-4);
  }
}

TEST_CASE("a strip on a rough floor buckles as if pinned, and snaps once its foot slips") {
  for (const Frame& frame : frames) {
    Touching made;
    made.member = made.structure.add(cb::Line{frame.at(0, 0), frame.at(0, -1)}, frame.law());
    made.structure.clamp(made.member.start);
    made.meet(cb::Wall{frame.at(0, -1), frame.turned({0, 1})}, {.friction = 0.3});
    shift(frame, made, {0, 1});
    const auto path =
        cb::trace(made.structure, {.critical_points = 2, .branch = cb::Branch::stable});
    const auto force = [&](const cb::State<>& state) {
      return frame.own(state.reaction(made.obstacle));
    };
    CHECK(force(path.critical_points().at(0).state).y == near(20.190729, allowed));
    const auto& slipping = path.critical_points().at(1);
    CHECK(slipping.kind == cb::Critical::limit);
    CHECK(slipping.state.load_factor() == near(0.27156354, allowed));
    CHECK(force(slipping.state).y == near(22.232087, allowed));

    const auto stuck = force(cb::solve(made.structure, 0.05));
    check_force({std::abs(stuck.x), stuck.y}, 2.1302323, 20.573095);
    CHECK_THROWS_AS(cb::solve(made.structure, 0.28), cb::LimitReached);
    const auto snaps = cb::solve(made.structure, 0.28, {.snap = true}).snaps();
    REQUIRE(snaps.size() == 1);
    CHECK(snaps[0].load_factor == near(0.27156354, allowed));
  }
}

TEST_CASE("a rough pin is pushed into half a clip, and drawn out") {
  for (const Frame& frame : frames) {
    Touching made;
    made.member = made.structure.add(
        cb::Arc{frame.at(0, -1), frame.length, frame.angle + pi / 2, -2.1}, frame.law());
    made.structure.clamp(made.member.start);
    made.meet(cb::Disc{frame.at(0, -2.2646945035), 1.15 * frame.length}, {.friction = 0.2});
    shift(frame, made, {0, 1});
    const auto force = [&](double travel, const std::optional<cb::State<>>& from = {}) {
      return frame.own(cb::solve(made.structure, travel, {.from = from}).reaction(made.obstacle));
    };
    CHECK(force(0.43375).y == near(0.04957580, allowed));
    check_force(force(1.1), 0.12285441, -0.00325593);
    const auto in = cb::solve(made.structure, 1.1);
    CHECK(force(1.0934713, in).y == near(-0.06742268, allowed));
    CHECK(force(0.8, in).y == near(-0.02193808, allowed));
  }
}

TEST_CASE("a long leaf bears on the tip of a short one") {
  struct Reference {
    double friction;
    cb::Displacement<> tip;
    double normal_force;
  };
  for (const Frame& frame : frames) {
    for (const auto& [friction, tip, normal_force] :
         {Reference{0, {-0.12608679, -0.42765878, -0.75072463}, 2.6004084},
          Reference{0.2, {-0.12469770, -0.42579456, -0.74688585}, 2.7202975}}) {
      for (const bool is_swapped : {false, true}) {
        Touching made = support::unit_cantilever(frame);
        cb::Structure<>& s = made.structure;
        const auto lower = s.add(cb::Line{frame.at(0, -0.02), frame.at(0.6, -0.02)}, frame.law());
        s.clamp(lower.start);
        s.load(made.member.end, frame.down(3));
        const double half = 0.01 * frame.length;
        s.contact(is_swapped ? lower : made.member, is_swapped ? made.member : lower,
                  {.offset = half, .other_offset = half, .friction = friction});
        const auto state = cb::solve(s);
        const auto found = frame.own(state.displacement(made.member.end));
        CHECK(found.x == near(tip.x, allowed));
        CHECK(found.y == near(tip.y, allowed));
        CHECK(found.rotation == near(tip.rotation, allowed));
        const auto contact = state.contacts(made.member).back();
        CHECK(contact.normal_force / frame.force == near(normal_force, allowed));
        CHECK(contact.other.value().index() == lower.index());
        if (friction == 0) CHECK(contact.from == near(0.614452, allowed));
      }
    }
  }
}

TEST_CASE("a ring under outside pressure touches itself, and goes flat there" *
          doctest::test_suite("long")) {
  for (const Frame& frame : frames) {
    for (const double thickness : {0.0, 0.05}) {
      cb::Structure s;
      std::vector<cb::Member> arcs;
      for (int i = 0; i < 4; ++i) {
        const double angle = frame.angle + i * pi / 2;
        const cb::Member arc = arcs.emplace_back(
            s.add(cb::Arc{frame.at(0, 0), frame.length, angle, pi / 2}, frame.law()));
        s.pressure(arc, frame.force / frame.length);
        s.roller(arc.start, angle);
        s.fix(arc.start, cb::Dof::rotation);
      }
      s.join_coincident();
      s.contact(arcs, {.offset = thickness / 2 * frame.length});
      const auto pressed = [&](const cb::State<>& state) {
        double sum = 0;
        for (const cb::Member& arc : arcs) {
          for (const auto& contact : state.contacts(arc))
            sum += contact.normal_force / (2 * frame.force);
        }
        return sum;
      };
      const double touching = thickness == 0 ? 5.2468869 : 5.1031791;
      CHECK(pressed(cb::solve(s, touching * (1 - allowed))) == 0);
      CHECK(pressed(cb::solve(s, touching * (1 + allowed))) > 0);
      if (thickness == 0) continue;
      for (const auto& [pressure, half_length, force] :
           {std::array{8.0, 1.3906216, 4.5288180}, {20.0, 1.4379607, 25.223553}}) {
        const auto state = cb::solve(s, pressure);
        const auto moved = [&](std::size_t arc) {
          return frame.own(state.displacement(arcs[arc].start));
        };
        CHECK(1 + std::max(moved(0).x, moved(1).y) == near(half_length, allowed));
        CHECK(pressed(state) == near(force, allowed));
      }
    }
  }
}

TEST_CASE("a disc that is swung round does not pass through a tip") {
  for (const Frame& frame : frames) {
    Touching made = support::unit_cantilever(frame);
    made.meet(cb::Disc{frame.at(1.99, 1), 0.02 * frame.length});
    made.structure.turn(made.obstacle, frame.at(1.99, 0), cb::radians(97));
    CHECK(frame.own(cb::solve(made.structure).displacement(made.member.end)).y ==
          within(-0.1396, 1e-4));
  }
}

TEST_CASE("a drum that is tangent at the clamp leaves that none of the force") {
  for (const Frame& frame : frames) {
    for (const double joint : {0.0, 0.3}) {
      Touching made;
      const cb::Point<> split = frame.at(joint > 0 ? joint : 1, 0);
      made.member = made.structure.add(cb::Line{frame.at(0, 0), split}, frame.law());
      made.structure.clamp(made.member.start);
      made.meet(cb::Disc{frame.at(0, -0.5), 0.5 * frame.length});
      cb::End tip = made.member.end;
      if (joint > 0) {
        const auto rest = made.structure.add(cb::Line{split, frame.at(1, 0)}, frame.law());
        made.structure.join(tip, rest.start);
        made.structure.contact(rest, made.obstacle);
        tip = rest.end;
      }
      made.structure.load(tip, frame.down(20));
      const auto state = cb::solve(made.structure);
      const auto clamp = frame.own(state.reaction(made.member.start));
      CHECK(clamp.y == within(0, 1e-6));
      CHECK(clamp.moment == near(2, 1e-3));
      CHECK(frame.own(state.reaction(made.obstacle)).y == near(20, 1e-6));
    }
  }
}

TEST_CASE("a buckled strip is shortened until its loop closes") {
  for (const Frame& frame : frames) {
    Touching made = support::unit_cantilever(frame);
    frame.move(made.structure, made.member.end, {-1, 0});
    made.structure.contact(made.member, made.member, {.offset = 0.005 * frame.length});
    CHECK(cb::solve(made.structure, 0.83660).contacts(made.member).empty());
    CHECK(cb::solve(made.structure, 0.83662).contacts(made.member).size() == 2);
    const auto state = cb::solve(made.structure, 0.9);
    CHECK(frame.own(state.reaction(made.member.start)).x == near(309.34679, allowed));
    const auto contacts = state.contacts(made.member);
    REQUIRE(contacts.size() == 2);
    CHECK(contacts[0].normal_force / frame.force == near(253.10923, allowed));
    CHECK(contacts[0].from == within(0.084485, allowed));
    CHECK(std::abs(frame.own(state.at(made.member, 0.5).displacement).y) ==
          near(0.41378976, allowed));
  }
}
