// Parts as they are really made: symmetric, repeated, and of very unequal stiffness.

#include <algorithm>
#include <cmath>
#include <curvebeam/analysis.hpp>
#include <support/cases.hpp>
#include <support/failure.hpp>
#include <support/near.hpp>
#include <vector>

namespace cb = curvebeam;
using support::failure_of;
using support::mentions;
using support::near;
using support::pi;

namespace {

/// Half a cosine wave, from a foot to an apex that is `width` further along x.
auto cosine_half(const cb::Point<>& foot, double width, double rise) {
  return cb::Curve{[=](auto t) { return foot.x + width * t; },
                   [=](auto t) { return foot.y + rise / 2 * (1 - cos(pi * t)); }, 0, 1};
}

}  // namespace

TEST_CASE("two bistable beams on one shuttle, whose bifurcations nearly coincide") {
  for (const double gap : {50e-6, 65e-6, 80e-6, 100e-6, 120e-6, 200e-6, 300e-6}) {
    CAPTURE(gap);
    support::Case c;
    for (const double y : {0.0, gap}) {
      for (const double side : {0.0, 1.0}) {
        const auto half = c.add_as_given(cosine_half({3e-3 * side, y}, 3e-3 * (0.5 - side), 60e-6),
                                         cb::Simplified{cb::Rectangle{490e-6, 6e-6}, 169e9});
        c.structure.clamp(half.start);
      }
    }
    const auto shuttle = c.add_as_given(cb::Line{{1.5e-3, 60e-6}, {1.5e-3, gap + 60e-6}},
                                        cb::Simplified{cb::Rectangle{490e-6, 50e-6}, 169e9});
    c.structure.join_coincident();
    c.structure.fix(shuttle.start, cb::Dof::x);
    c.move(shuttle.end, 0, -118e-6);
    const auto state = c.solve(1);
    CHECK(state.unstable_modes() == 0);
    CHECK(c.reaction(state).y == near(0.88185e-3, 1e-4));
  }
}

TEST_CASE("two bistable halves in series") {
  support::Case c;
  const auto first = c.add(cosine_half({0, 0}, 0.5, 0.02), 1.2e6, 1);
  const auto second = c.add(cosine_half({0.5, 0.02}, -0.5, 0.022), 1.2e6, 1);
  c.structure.clamp(first.start);
  c.structure.join(first.end, second.start);
  c.guide(first.end, 0, 1);
  c.structure.fix(second.end, cb::Dof::rotation);
  c.move(second.end, 0, -1);
  for (const double density : {0.0, 1.0}) {
    const auto path = cb::trace(
        c.structure, {.load_factor = 0.084, .branch = cb::Branch::stable, .density = density});
    CHECK(-c.reaction(path.states().back()).y == near(2.0539787, 1e-7));
  }
  CHECK(-c.reaction(cb::solve(c.structure, 0.084, {.snap = true})).y == near(2.0539787, 1e-7));
}

TEST_CASE("a trace that runs away from its goal says which way it went") {
  const auto c = support::cantilever({.y = 1}, {}, 1e6);
  const auto start = c.solve(-1);
  const auto error = failure_of<cb::AnalysisFailed>(
      [&] { (void)cb::trace(c.structure, {.load_factor = -2, .from = start, .backward = true}); });
  INFO(std::string(error.what()));
  CHECK(mentions(error, "was rising, away from -2"));
  CHECK(mentions(error, "leave backward out"));
  CHECK(error.state().iterations() < 500);
  CHECK(cb::trace(c.structure, {.load_factor = -2, .from = start}).states().back().load_factor() ==
        -2);
}

TEST_CASE("a tiny member changes nothing") {
  const cb::Simplified law{cb::Rectangle{0.03, 0.0005}, 210e9};
  for (const double angle : {0.0, 0.7}) {
    const auto deflection = [&](const std::vector<double>& cuts) {
      support::Case c{{.angle = angle}};
      for (std::size_t i = 1; i < cuts.size(); ++i)
        c.add_as_given(cb::Line{{cuts[i - 1], 0}, {cuts[i], 0}}, law);
      for (std::size_t i = 1; i < c.members.size(); ++i)
        c.structure.join(c.members[i - 1].end, c.members[i].start);
      c.structure.clamp(c.members.front().start);
      c.load(c.members.back().end, {.y = 0.065625});
      return c.displacement(c.solve(1)).y;
    };
    const double whole = deflection({0, 1});
    CHECK(whole == support::printed(0.3017208, 7));
    for (const double tiny : {1e-3, 1e-4, 1e-6, 1e-8}) {
      CAPTURE(tiny);
      CHECK(deflection({0, 0.5, 0.5 + tiny, 1}) == near(whole, 1e-9));
      CHECK(deflection({0, tiny, 1 - tiny, 1}) == near(whole, 1e-9));
    }
  }
}

TEST_CASE("a critical load that falls on a member's own pole") {
  for (const double angle : {0.0, cb::radians(30)}) {
    for (const double axial : {1e6, 1e8, 1e10, 1e12}) {
      CAPTURE(angle);
      CAPTURE(axial);
      const auto column = support::pinned_column({.angle = angle}, axial);
      const auto path = cb::trace(column.structure, {.critical_points = 2});
      CHECK(path.states().back().load_factor() ==
            near(8 * pi * pi / (1 + std::sqrt(1 - 16 * pi * pi / axial)), 1e-9));
    }
  }
}

TEST_CASE("stiffnesses that no digits can bridge are an error that names a member") {
  support::Case c{{.angle = 0.3}};
  const auto soft = c.add(cb::Line{{0, 0}, {1, 0}}, 1e4, 1);
  const auto stiff = c.add(cb::Line{{1, 0}, {2, 0}}, 1e44, 1e40);
  c.structure.join(soft.end, stiff.start);
  c.structure.clamp(soft.start);
  c.load(stiff.end, {.y = 1});
  const auto error = failure_of<cb::AnalysisFailed>([&] { (void)c.solve(1); });
  INFO(std::string(error.what()));
  CHECK(mentions(error, "member 1"));
}
