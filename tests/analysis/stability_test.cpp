#include <algorithm>
#include <array>
#include <boost/math/special_functions/ellint_1.hpp>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <support/cases.hpp>
#include <support/near.hpp>
#include <vector>

namespace cb = curvebeam;
using support::near;
using support::pi;
using support::within;

namespace {

/// Separate pinned columns, each with its own EI, under the same load.
support::Case columns(const std::vector<double>& stiffnesses,
                      const support::Setting& setting = {}) {
  support::Case c{setting};
  for (const double bending : stiffnesses) {
    const auto y = static_cast<double>(c.members.size());
    const cb::Member column = c.add(cb::Line{{0, y}, {1, y}}, 1e10, bending);
    c.structure.pin(column.start);
    c.slide(column.end, 1, 0);
    c.load(column.end, {.x = -1});
  }
  return c;
}

/// The load that holds a pinned, inextensible unit column at an end rotation.
double elastica_load(double rotation) {
  return std::pow(2 * boost::math::ellint_1(std::sin(rotation / 2)), 2);
}

/// A hinged two-bar truss of half span 1, as a half model.
support::Case two_bar_truss(double rise, double axial) {
  support::Case c;
  const cb::Member bar = c.add(cb::Line{{0, 0}, {1, rise}}, axial, 1);
  c.structure.pin(bar.start);
  c.slide(bar.end, 0, 1);
  c.load(bar.end, {.y = -0.5});
  return c;
}

}  // namespace

TEST_CASE("close and multiple bifurcations are each found, in order") {
  for (const double gap : {1e-1, 1e-3, 1e-5, 1e-7, 0.0}) {
    for (const double angle : {0.0, 0.3, 0.5, 0.9, 2.0, 2.7, 4.0}) {
      CAPTURE(gap);
      CAPTURE(angle);
      const auto c = columns({1 + gap, 1, 1 + 2 * gap}, {.angle = angle});
      const auto path = cb::trace(c.structure, {.load_factor = 15});
      REQUIRE(path.critical_points().size() == 3);
      for (std::size_t i = 0; i < 3; ++i) {
        const auto& point = path.critical_points()[i];
        CHECK(point.kind == cb::Critical::bifurcation);
        CHECK(point.state.load_factor() ==
              near(pi * pi * (1 + gap * static_cast<double>(i) + 1e-9), 1e-8));
      }
      CHECK(path.states().back().unstable_modes() == 3);

      const auto state = c.solve(15);
      CHECK(state.unstable_modes() == 0);
      CHECK(elastica_load(state.displacement(c.members[1].start).rotation) == near(15, 1e-8));
    }
  }
}

TEST_CASE("a mode is the buckled shape, also between the nodes") {
  const auto c = support::pinned_column();
  const auto points = cb::trace(c.structure, {.critical_points = 2}).critical_points();
  for (std::size_t i = 0; i < 2; ++i) {
    const double wave = pi * static_cast<double>(i + 1);
    const auto& mode = points.at(i).mode;
    const double slope = mode.displacement(c.members[0].start).rotation;
    CHECK(std::abs(slope) == within(1, 0.1));
    for (const double s : {0.1, 0.37, 0.8}) {
      CHECK(mode.at(c.members[0], s).y == within(slope * std::sin(wave * s) / wave, 1e-7));
    }
  }
}

TEST_CASE("a column can be followed along any of its modes, however it is cut") {
  // Along the even ones, parts of it are singular between clamped ends all the way.
  for (const int members : {1, 2, 3, 4, 8}) {
    support::Case c;
    for (int i = 0; i < members; ++i)
      c.add(cb::Line{{1.0 * i / members, 0}, {(i + 1.0) / members, 0}}, 1e10, 1);
    c.structure.join_coincident();
    c.structure.pin(c.members.front().start);
    c.slide(c.members.back().end, 1, 0);
    c.load(c.members.back().end, {.x = -1});
    const auto points = cb::trace(c.structure, {.critical_points = 6}).critical_points();
    for (int mode = 1; mode <= 6; ++mode) {
      CAPTURE(members);
      CAPTURE(mode);
      const double load = 11.0 * mode * mode;
      const auto path = cb::trace(
          c.structure,
          {.load_factor = load, .from = points[mode - 1].state, .branch = cb::Branch::positive});
      CHECK(path.critical_points().empty());
      CHECK(path.states().back().unstable_modes() == mode - 1);
      CHECK(elastica_load(path.states().back().displacement(c.members[0].start).rotation) ==
            near(11, 1e-7));
    }
  }
}

TEST_CASE("an imperfect column stays on its own side, however slight the imperfection") {
  for (const double push : {1e-2, -1e-4, 1e-6, -1e-8, 1e-9}) {
    CAPTURE(push);
    auto c = support::pinned_column();
    c.structure.point_load(c.members[0], 0.5, {.y = push});
    for (const double density : {0, 1}) {
      const auto path = cb::trace(c.structure, {.load_factor = 15, .density = density});
      CHECK(path.critical_points().empty());
      CHECK(path.states().back().at(c.members[0], 0.5).displacement.y * push >
            0.3 * std::abs(push));
    }
  }
}

TEST_CASE("solve lands anywhere around a bifurcation") {
  for (const double angle : {0.0, 2.0}) {
    const auto c = support::pinned_column({.angle = angle}, 1e12);
    for (const double excess : {-1e-3, -1e-7, 0.0, 1e-7, 1e-5, 1e-3}) {
      CAPTURE(angle);
      CAPTURE(excess);
      const auto state = c.solve(pi * pi * (1 + excess));
      CHECK(state.load_factor() == pi * pi * (1 + excess));
      CHECK(state.unstable_modes() == 0);
      const double rotation = state.displacement(c.members[0].start).rotation;
      CHECK(elastica_load(rotation) == near(pi * pi * (1 + std::max(excess, 0.0)), 1e-9));
    }
  }
}

TEST_CASE("a buckled column that is unloaded to a displacement turns onto the straight branch") {
  const auto column = support::pinned_column({}, 1e4);
  for (const cb::Branch branch : {cb::Branch::stable, cb::Branch::positive}) {
    const auto path =
        cb::trace(column.structure, {.displacement = {{column.watched, cb::Dof::x, -5e-4}},
                                     .from = column.solve(11),
                                     .backward = true,
                                     .branch = branch});
    CHECK(path.states().back().load_factor() == near(5, 1e-9));
  }
}

TEST_CASE("the count is right however near a stiff column is to buckling") {
  const double axial = 1e10;
  const double critical = 2 * pi * pi / (1 + std::sqrt(1 - 4 * pi * pi / axial));
  for (const double angle : {0.3, 0.9, 2.0, 4.0}) {
    const auto column = support::pinned_column({.angle = angle}, axial);
    for (const double excess : {-1e-7, -1e-8, 1e-8, 1e-7}) {
      const auto path =
          cb::trace(column.structure, {.load_factor = critical * (1 + excess), .density = 0});
      CHECK(path.states().back().unstable_modes() == (excess > 0 ? 1 : 0));
    }
  }
}

TEST_CASE("a snap-through is never stepped over, however shallow or stocky") {
  for (const double rise : {0.3, 1e-2, 1e-4}) {
    for (const double thrust : {1e-3, 1.0, 5.0}) {
      CAPTURE(rise);
      CAPTURE(thrust);
      const double length = std::hypot(1, rise);
      const double axial = thrust / (1 - 1 / length);
      const auto c = two_bar_truss(rise, axial);
      // The load peaks where the bar's length is the cube root of its length at rest.
      const double bar = std::cbrt(length);
      const double peak = 2 * axial * (1 - bar / length) * std::sqrt(bar * bar - 1) / bar;
      try {
        (void)c.solve(1000 * peak);
        FAIL("it should have reached a limit");
      } catch (const cb::LimitReached& limit) {
        CHECK(limit.state().load_factor() == near(peak, 1e-7));
        CHECK(limit.path().critical_points().back().kind == cb::Critical::limit);
      }
      CHECK(c.solve(peak * (1 - 1e-6)).unstable_modes() == 0);
    }
  }
}

TEST_CASE("an unstable bifurcation ends solve, and trace can take either branch") {
  // A whole pinned arch buckles sideways well before the symmetric limit of its half model.
  support::Case c;
  const auto arch = c.add(cb::Parabola{{0, 0.5}, -0.02, -5, 5}, 4e5, 1e7 * 0.0016 / 12);
  c.structure.pin(arch.start);
  c.structure.pin(arch.end);
  c.structure.point_load(arch, 0.5, {.y = -1});
  CHECK_THROWS_AS((void)c.solve(120), cb::LimitReached);

  const auto points = cb::trace(c.structure, {.critical_points = 2}).critical_points();
  CHECK(points.at(0).kind == cb::Critical::bifurcation);
  CHECK(points.at(1).kind == cb::Critical::limit);
  CHECK(points[1].state.load_factor() == support::printed(122.86854, 5));

  const auto sway = [&](cb::Branch branch) {
    const auto state =
        cb::trace(c.structure, {.load_factor = 50, .from = points[0].state, .branch = branch})
            .states()
            .back();
    CHECK(state.unstable_modes() == 1);
    return state.at(arch, 0.5).displacement.x;
  };
  const double one_way = sway(cb::Branch::positive);
  CHECK(std::abs(one_way) > 1e-3);
  CHECK(sway(cb::Branch::negative) == near(-one_way, 1e-7));

  SUBCASE("the buckled branch meets the first one again") {
    const auto loop =
        cb::trace(c.structure, {.critical_points = 2, .branch = cb::Branch::positive});
    const auto& rejoin = loop.critical_points().at(1);
    CHECK(rejoin.kind == cb::Critical::bifurcation);
    CHECK(rejoin.state.at(arch, 0.5).displacement.x == within(0, 1e-6));
    CHECK_THROWS_WITH_AS(
        (void)cb::trace(c.structure, {.load_factor = 500, .branch = cb::Branch::positive}),
        doctest::Contains("closed loop"), cb::AnalysisFailed);
  }
}

TEST_CASE("a heated strip between walls buckles and goes on") {
  for (const double axial : {1e4, 1e10}) {
    cb::Structure strip;
    const auto member = strip.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{axial, 1});
    strip.clamp(member.start);
    strip.clamp(member.end);
    strip.eigenstrain(member, {.strain = 1});
    const auto state = cb::solve(strip, 0.005);
    CHECK(state.branch_points().at(0) == near(4 * pi * pi / axial, 1e-8));
    // To first order, the length that the thrust does not take up goes into a cosine.
    const double rise = 2 / pi * std::sqrt(0.005 - 4 * pi * pi / axial);
    CHECK(std::abs(state.at(member, 0.5).displacement.y) == near(rise, 0.02));
  }
}

TEST_CASE("a ring under pressure has a double mode") {
  double start = 0;
  SUBCASE("clamped on the x axis") {}
  SUBCASE("clamped elsewhere") { start = 1; }
  cb::Structure ring;
  const auto member = ring.add(cb::Arc{{0, 0}, 1, start, 2 * pi}, cb::Simplified{1e10, 1});
  ring.join(member.start, member.end);
  ring.clamp(member.start);
  ring.pressure(member, 1);
  const auto points = cb::trace(ring, {.load_factor = 9}).critical_points();
  REQUIRE(points.size() == 4);
  for (std::size_t i = 0; i < 4; ++i)
    CHECK(points[i].state.load_factor() == near(i < 2 ? 3 : 8, 1e-7));
  // The oval can point anywhere, so the tangent stays singular. Its sides touch at 5.247.
  const auto state = cb::solve(ring, 5.247);
  CHECK(state.unstable_modes() == 0);
  double waist = 2;
  for (int i = 0; i < 500; ++i) {
    const auto across = state.along(member, {i / 1000.0, i / 1000.0 + 0.5});
    waist = std::min(waist, cb::detail::norm(across[0].position - across[1].position));
  }
  CHECK(waist == within(0, 0.007));
}

TEST_CASE("a ring's ovals are followed at any tolerance and density") {
  for (const double tolerance : {1e-4, 1e-6, 1e-9}) {
    cb::Structure ring;
    const auto member =
        ring.add(cb::Arc{{0, 0}, 1, 0, 2 * pi}, cb::Simplified{1e6, 1}, cb::Adaptive{tolerance});
    ring.join(member.start, member.end);
    ring.clamp(member.start);
    ring.pressure(member, 1);
    const auto fine =
        cb::trace(ring, {.load_factor = 4, .branch = cb::Branch::stable, .density = 10});
    CHECK(fine.states().back().unstable_modes() == 0);
    CHECK(cb::solve(ring, 4).strain_energy() ==
          near(fine.states().back().strain_energy(), 100 * tolerance));
  }
}

TEST_CASE("under a follower load, no pair of critical points is stepped over") {
  cb::Structure columns;
  const std::array stiffnesses{1.0, 1.1, 1.3, 1.4};
  for (const double stiffness : stiffnesses) {
    const auto column =
        columns.add(cb::Line{{0, stiffness}, {1, stiffness}}, cb::Simplified{1e8, stiffness});
    columns.pin(column.start);
    columns.roller(column.end, 0);
    columns.follower(column.end, {.x = -1});
  }
  const auto points = cb::trace(columns, {.load_factor = 15, .density = 0}).critical_points();
  REQUIRE(points.size() == stiffnesses.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    CHECK(points[i].state.load_factor() == near(stiffnesses[i] * pi * pi, 1e-6));
}

TEST_CASE("follower loads claim no stability") {
  cb::Structure beck;
  const auto column = beck.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1e8, 1});
  beck.clamp(column.start);
  beck.follower(column.end, {.x = -1});
  const auto path = cb::trace(beck, {.load_factor = 100});
  CHECK(path.critical_points().empty());
  CHECK(path.states().back().stability() == cb::Stability::unknown);
}

TEST_CASE("stiff and taut members") {
  for (const double axial : {10.0, 1e4, 1e8, 1e12}) {
    CAPTURE(axial);
    const auto turned = support::cantilever({.y = -10}, {.angle = 1}, axial);
    const auto plain = support::cantilever({.y = -10}, {}, axial);
    CHECK(turned.displacement(turned.solve(1)).y ==
          near(plain.displacement(plain.solve(1)).y, 1e-9));
    if (axial == 10) continue;
    // An extensible column buckles where P (1 − P/EA) = π².
    const auto column = support::pinned_column({.angle = 1}, axial);
    const double load =
        cb::trace(column.structure, {.critical_points = 1}).states().back().load_factor();
    CHECK(load * (1 - load / axial) == near(pi * pi, 1e-9));
  }

  SUBCASE("up to L√(N/EI) = 10,000, and back") {
    const auto c = support::cantilever({.x = 0.6, .y = 0.8}, {}, 1e14);
    const auto taut = c.solve(1e8);
    // The member lies along the force, but for a boundary layer of width √(EI/P) at the clamp.
    const double angle = std::atan2(0.8, 0.6);
    CHECK(taut.reaction(c.members[0].start).moment == near(-2e4 * std::sin(angle / 2), 1e-6));
    CHECK(taut.spans(c.members[0]) > 3000);
    const auto slack =
        cb::trace(c.structure, {.load_factor = 1, .from = taut, .backward = true, .density = 0})
            .states()
            .back();
    CHECK(slack.spans(c.members[0]) < 20);
    CHECK(c.displacement(slack).y == near(c.displacement(c.solve(1)).y, 1e-9));
  }

  SUBCASE("a strip that is taut almost from the start") {
    const auto stiff = support::taut_strip({.angle = 0.4}, 1.2e12);
    const auto soft = support::taut_strip();
    // At small slopes, only EA d² matters.
    CHECK(stiff.reaction(stiff.solve(1e-5)).x ==
          near(soft.reaction(soft.solve(std::sqrt(1e-5))).x, 1e-3));
    // Its first step finds out how small its motions are, and the rest of the way is the same.
    CHECK(stiff.solve(1e-5).iterations() < 80);
  }
}
