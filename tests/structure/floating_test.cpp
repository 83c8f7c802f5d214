// Bodies that float, and members that only touch their ground.

#include <doctest/doctest.h>

#include <cmath>
#include <curvebeam/analysis.hpp>
#include <string>
#include <support/cases.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>

namespace {

namespace cb = curvebeam;
using cb::Dof;
using support::near;
using support::pi;

constexpr auto buoyancy = [](const auto& here) {
  return here.position.y < 0 ? -here.position.y : 0 * here.position.y;
};

support::Message warning_of(const cb::State<>& state) {
  return {state.warnings().size() == 1 ? state.warnings()[0] : "(none, or several)"};
}

/// A cantilever of unit length whose outer part may be rigid, and lies beside ground.
struct Column {
  support::Case c;
  cb::Member outer;

  Column(const support::Setting& setting, bool is_rigid, cb::Side side, double modulus,
         double sideways = 0)
      : c{setting} {
    const cb::Member inner = c.add(cb::Line{{0, 0}, {0.5, 0}}, 1e5, 1);
    const cb::Line rest{{0.5, 0}, {1, 0}};
    outer = is_rigid ? c.add_as_given(rest, cb::Rigid{}) : c.add(rest, 1e5, 1);
    c.structure.clamp(inner.start);
    c.structure.join(inner.end, outer.start);
    c.structure.foundation(
        c.members.back(),
        {.normal = modulus * setting.force / std::pow(setting.length, 2), .side = side});
    c.structure.mass(outer.end, 1);
    c.load(outer.end, {.x = -1, .y = sideways});
  }
};

}  // namespace

TEST_CASE("a spar floats at the draught that bears its load, from wherever it is drawn") {
  for (const bool is_rigid : {true, false}) {
    for (const double top : {15.0, 0.0, -5.0, 100.0}) {
      for (const double lean : {0.0, 5.0}) {
        INFO(is_rigid, " ", top, " ", lean);
        cb::Structure s;
        const cb::Line line{{0, top - 100}, {lean, top}};
        const cb::Member spar =
            is_rigid ? s.add(line, cb::Rigid{}) : s.add(line, cb::Simplified{1e13, 1e13});
        s.potential(spar, buoyancy);
        s.fix(spar.start, Dof::x);
        s.load(spar.start, {.y = -84});
        const cb::State<> state = cb::solve(s);
        CHECK(state.at(spar, 0).position.y == near(-84, 1e-9));
        CHECK(state.stiffness(spar.start, Dof::y) == near(1, 1e-8));
      }
    }
  }
}

TEST_CASE("a column that touches its ground buckles away from it, as if there were none") {
  for (const bool is_rigid : {false, true}) {
    // With a rigid half, k tan k = 1 for k = √P/2. Shortening raises either load a little.
    const double load = is_rigid ? 4 * std::pow(0.86033358901938, 2) : pi * pi / 4;
    for (const double angle : {0.0, pi / 2, 0.7, 2.9}) {
      for (const cb::Side side : {cb::Side::left, cb::Side::right}) {
        for (const double modulus : {30.0, 1e4}) {
          INFO(is_rigid, " ", angle, " ", side == cb::Side::left, " ", modulus);
          const Column column({.length = 0.003, .force = 5e7, .angle = angle}, is_rigid, side,
                              modulus);
          const cb::State<> state = column.c.solve(1.1 * load);
          REQUIRE(state.branch_points().size() == 1);
          CHECK(state.branch_points()[0] == near(load, 1e-4));
          CHECK(column.c.displacement(state).y * (side == cb::Side::left ? -1 : 1) > 0.3);
          CHECK(state.warnings().empty());

          const cb::State<> before = column.c.solve(0.99 * load);
          const Column bare({.length = 0.003, .force = 5e7, .angle = angle}, is_rigid, side, 1e-12);
          CHECK(cb::vibrations(before, 1)[0].angular_frequency ==
                near(cb::vibrations(bare.c.solve(0.99 * load), 1)[0].angular_frequency, 1e-7));
          CHECK(before.warnings().empty());
        }
      }
    }
  }
}

TEST_CASE("so does a column whose unloaded mast touches the ground") {
  for (const double angle : {0.0, 0.3, 0.7, 1.721671118, 2.9, 4.1}) {
    for (const cb::Side side : {cb::Side::left, cb::Side::right}) {
      INFO(angle, " ", side == cb::Side::left);
      const cb::Point<> along{std::cos(angle), std::sin(angle)};
      cb::Structure s;
      const cb::Member mast = s.add(cb::Line{{0, 0}, 1.7 * along}, cb::Simplified{1e7, 1});
      const cb::End head = s.node(mast, 1 / 1.7);
      s.clamp(mast.start);
      s.foundation(mast, {.normal = 30, .side = side});
      s.load(head, {-along.x, -along.y});
      const cb::State<> state = cb::solve(s, 3);
      REQUIRE(state.branch_points().size() == 1);
      CHECK(state.branch_points()[0] == near(pi * pi / 4, 1e-6));
    }
  }
}

TEST_CASE("one that barely presses is in doubt, and one that presses well is not") {
  for (const bool is_rigid : {false, true}) {
    CHECK(warning_of(Column({}, is_rigid, cb::Side::left, 100, 1e-7).c.solve(1)) ==
          "member 1 barely presses its ground");
    CHECK(Column({}, is_rigid, cb::Side::left, 100, 1e-3).c.solve(1).warnings().empty());
  }
}

TEST_CASE("a rail sinks by its weight alone, however it is pushed, pulled or slid") {
  for (const double pull : {-1e5, 0.0, 1e6}) {
    CAPTURE(pull);
    cb::Structure s;
    const cb::Member rail = s.add(cb::Line{{0, 0}, {10, 0}}, cb::Simplified{1.6e9, 6.4e6});
    s.foundation(rail, {.normal = 1e7, .side = cb::Side::right});
    s.distributed(rail, {.y = -600});
    s.move(rail.start, Dof::x, 0.5);
    s.load(rail.end, {.x = pull});
    const cb::State<> state = cb::solve(s);
    CHECK(state.displacement(rail.end).y == near(-6e-5, 1e-7));
    CHECK(state.warnings().empty());
  }
}

TEST_CASE("the way past a snap that is as slight as noise is in doubt") {
  // A bar is pushed through against a spring, which just fails to make up for its negative
  // stiffness.
  const double length = std::hypot(1, 0.3);
  const auto pushed = [&](double shortfall) {
    const double stiffness = (length - 1) * (1 - shortfall);
    cb::Structure s;
    const cb::Member bar = s.add(cb::Line{{0, 0}, {1, 0.3}}, cb::Truss{length});
    s.pin(bar.start);
    s.fix(bar.end, Dof::x);
    s.spring(bar.end, Dof::y, stiffness);
    s.load(bar.end, {.y = -0.6 * stiffness});
    cb::State<> state = cb::solve(s);
    CHECK(state.displacement(bar.end).y == near(-0.6, 1e-9));
    return state;
  };
  CHECK(pushed(-1e-3).warnings().empty());
  CHECK(warning_of(pushed(1e-5)) == "a snap too slight to tell from none");
  CHECK_THROWS_AS(pushed(1e-3), cb::LimitReached);
}

TEST_CASE("the way past a fork that is stable on one side only is in doubt") {
  // A rigid bar on a spring that leans: the load rises as it falls one way, and drops the other.
  cb::Structure s;
  const cb::Member bar = s.add(cb::Line{{0, 0}, {0, 1}}, cb::Rigid{});
  const cb::Member stay = s.add(cb::Line{{0, 1}, {1, 0}}, cb::Truss{1});
  s.pin(bar.start);
  s.pin(stay.end);
  s.hinge(bar.end, stay.start);
  s.load(bar.end, {.y = -1});
  const double fork = std::sqrt(0.125);
  CHECK(cb::solve(s, 0.9 * fork).warnings().empty());
  const cb::State<> past = cb::solve(s, 1.01 * fork);
  CHECK(warning_of(past) == "stable on one side only");
  CHECK(warning_of(cb::solve(s, 1.02 * fork, {.from = past})) == "load factor 0.353553");
}
