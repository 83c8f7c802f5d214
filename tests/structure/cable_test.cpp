#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <curvebeam/analysis.hpp>
#include <support/cases.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <vector>

namespace cb = curvebeam;

using cb::Dof;
using support::near;
using support::within;

namespace {

template <class Kind>
cb::Member pinned(cb::Structure<>& structure, const cb::Line<>& line, const Kind& kind) {
  const cb::Member member = structure.add(line, kind);
  structure.pin(member.start);
  structure.pin(member.end);
  return member;
}

bool has_state_at(const cb::Path<>& path, double load_factor) {
  return std::ranges::any_of(path.states(), [&](const cb::State<>& s) {
    return s.load_factor() == near(load_factor, 1e-8);
  });
}

}  // namespace

TEST_CASE("every station of a cable lies on the elastic catenary, however deep or taut") {
  for (const double length : {0.97, 1.0, 1.0001, 1.3, 40.0}) {
    for (const double weight : {1e-6, 1.0, 300.0}) {
      CAPTURE(length);
      CAPTURE(weight);
      const double axial = 1e4;
      cb::Structure s;
      const cb::Member cable = pinned(s, {{0, 0}, {0.8, 0.6}}, cb::Cable{axial, length});
      s.distributed(cable, {.y = -weight});
      const cb::State<> state = cb::solve(s);
      const long double h = -state.reaction(cable.start).x;
      const long double v = -state.reaction(cable.start).y;
      for (const double fraction : {0.3, 0.77, 1.0}) {
        const double arc = fraction * length;
        const long double up = v + static_cast<long double>(weight) * arc;
        const auto tension = static_cast<double>(std::hypot(h, up));
        const long double sum = std::hypot(h, up) + std::hypot(h, v);
        const auto x = static_cast<double>(h * arc / axial +
                                           h / weight * (std::asinh(up / h) - std::asinh(v / h)));
        const auto y = static_cast<double>(arc * (up + v) * (0.5 / axial + 1 / sum));
        const cb::Station<> station = state.at(cable, fraction);
        CHECK(station.position.x == within(x, 1e-9 * length));
        CHECK(station.position.y == within(y, 1e-9 * length));
        CHECK(station.normal == near(tension, 1e-9));
        CHECK(station.shear == within(0, 1e-12 * tension));
      }
    }
  }
}

TEST_CASE("a path passes through the loads at which cables go slack and taut") {
  // A slider on a spring of 10, between a cable that is 0.01 short and one that is 0.1 long.
  cb::Structure s;
  const cb::Member tight = s.add(cb::Line{{1, 0}, {0, 0}}, cb::Cable{99, 0.99});
  const cb::Member loose = s.add(cb::Line{{-1, 0}, {0, 0}}, cb::Cable{110, 1.1});
  s.join_coincident();
  s.pin(tight.start);
  s.pin(loose.start);
  s.fix(tight.end, Dof::y);
  s.spring(tight.end, Dof::x, 10);
  s.load(tight.end, {.x = 1});
  const cb::Path<> path = cb::trace(s, {.load_factor = 12});
  CHECK(path.states()[0].displacement(tight.end).x == near(1.0 / 110, 1e-10));
  CHECK(has_state_at(path, 0.1));
  CHECK(has_state_at(path, 1));
  CHECK(path.critical_points().empty());
  const cb::State<>& last = path.states().back();
  CHECK(last.displacement(tight.end).x == near(0.2, 1e-10));
  CHECK(last.at(tight, 0.5).normal == 0);
  CHECK(last.strain_energy(loose) == near(0.5, 1e-9));
  CHECK(last.stiffness(tight.end, Dof::x) == near(110, 1e-9));
  for (const double load : {0.5, 0.0, -2.0})
    CHECK(cb::solve(s, load, {.from = last}).displacement(tight.end).x ==
          near(load > 0.1 ? load / 10 : (load + 1) / 110, 1e-9));
}

TEST_CASE("point loads fold a cable into a polygon") {
  cb::Structure s;
  const cb::Member cable = pinned(s, {{0, 0}, {6, 0}}, cb::Cable{1e12, 10});
  s.point_load(cable, 0.5, {.y = -8});
  const cb::State<> state = cb::solve(s);
  CHECK(state.at(cable, 0.5).position.y == near(-4, 1e-9));
  CHECK(state.at(cable, 0.25).position.x == near(1.5, 1e-9));
  CHECK(state.at(cable, 0.9).normal == near(5, 1e-9));
}

TEST_CASE("a rope with a free end hangs straight down, and stretches under its weight") {
  cb::Structure s;
  const cb::Member rope = s.add(cb::Line{{0, 0}, {2, 0}}, cb::Cable{100});
  s.pin(rope.start);
  s.distributed(rope, {.y = -3});
  const cb::State<> state = cb::solve(s);
  CHECK(state.at(rope, 1).position.x == within(0, 1e-8));
  CHECK(state.at(rope, 1).position.y == near(-2.06, 1e-8));
  CHECK(state.strain_energy() == near(9 * 8 / 600.0, 1e-8));
}

TEST_CASE("cooling tightens cables and truss bars") {
  cb::Structure s;
  const cb::Member cable = pinned(s, {{0, 0}, {1, 0}}, cb::Cable{500});
  const cb::Member bar = pinned(s, {{0, 1}, {2, 1}}, cb::Truss{500});
  for (const cb::Member& member : {cable, bar}) s.eigenstrain(member, {.strain = -0.002});
  CHECK(cb::solve(s).reaction(cable.end).x == near(1, 1e-10));
  CHECK(cb::solve(s).reaction(bar.end).x == near(1, 1e-10));
  CHECK(cb::solve(s, -1).reaction(cable.end).x == within(0, 1e-12));
  CHECK(cb::solve(s, -1).reaction(bar.end).x == near(-1, 1e-10));
}

TEST_CASE("a truss needs no hinges, and buckles as a whole") {
  cb::Structure s;
  const cb::Member post = s.add(cb::Line{{0, 0}, {0, 1}}, cb::Truss{1e3});
  s.clamp(post.start);
  s.spring(post.end, Dof::x, 10);
  s.load(post.end, {.y = -1});
  const auto point = cb::trace(s, {.critical_points = 1}).critical_points().at(0);
  CHECK(point.kind == cb::Critical::bifurcation);
  CHECK(point.state.load_factor() == near(10 / 1.01, 1e-9));
  const cb::Displacement<> top = point.mode.displacement(post.end);
  CHECK(point.mode.at(post, 0.5).x == near(top.x / 2, 1e-7));
  CHECK(top.rotation == near(-1.01 * top.x, 1e-7));
}

TEST_CASE("what does not bend refuses by name what would bend it, and stays whole") {
  cb::Structure s;
  const cb::Line line{{0, 0}, {1, 0}};
  const cb::Member bar = s.add(line, cb::Truss{100});
  const cb::Member cable = pinned(s, {{0, 1}, {1, 1}}, cb::Cable{100});
  s.pin(bar.start);
  s.fix(bar.end, Dof::y);
  s.load(bar.end, {.x = 1});
  const cb::State<> before = cb::solve(s);
  CHECK_REFUSED("member 2: the cable's length", s.add(line, cb::Cable{1, -1}));
  CHECK_REFUSED("member 2: EA", s.add(line, cb::Truss{0}));
  CHECK_REFUSED("member 2: EA", s.add(line, cb::Cable{std::nan("")}));
  CHECK_REFUSED("member 2: a Truss must be straight",
                s.add(cb::Arc{{0, 0}, 1, 0, 0.01}, cb::Truss{1}));
  CHECK_REFUSED("member 0: a Truss has joints at its ends only", s.node(bar, 0.5));
  CHECK_REFUSED("the end of member 0: a Truss does not bend, and cannot take a moment",
                s.load(bar.end, {.moment = 1}));
  CHECK_REFUSED("a follower load", s.follower(cable.end, {.x = 1}));
  CHECK_REFUSED("a rotational spring", s.spring(bar.end, Dof::rotation, 1));
  CHECK_REFUSED("an imposed rotation", s.move(bar.end, Dof::rotation, 1));
  CHECK_REFUSED("member 1: a Cable does not bend, and cannot take pressure", s.pressure(cable, 1));
  CHECK_REFUSED("a moment",
                s.distributed(cable, [](double t) { return cb::Force<>{.moment = t}; }));
  CHECK_REFUSED("an eigen-curvature", s.eigenstrain(bar, {.curvature = 1}));
  CHECK_REFUSED("a foundation", s.foundation(cable, {.normal = 1}));
  CHECK_REFUSED("no area to weigh", s.self_weight(cable, 1));
  CHECK_REFUSED("no rotation", before.stiffness(bar.end, Dof::rotation));
  CHECK_REFUSED("no rotation", cb::trace(s, {.displacement = {{bar.end, Dof::rotation, 1}}}));
  CHECK(cb::solve(s, 2, {.from = before}).displacement(bar.end).x == near(0.02, 1e-10));
  CHECK(support::refusal<cb::AnalysisFailed>([&] { static_cast<void>(cb::solve(s, -200)); }) ==
        "member 0 has lost all its length");
}
