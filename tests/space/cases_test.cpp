// Published and closed-form cases in space.

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <support/rods.hpp>

namespace cb = curvebeam;
namespace sp = curvebeam::space;

using std::numbers::pi;
using support::along_x;
using support::miss;
using support::near;
using support::Rod;

namespace {

constexpr double allowed = 1e-7;

}  // namespace

TEST_CASE("Bathe and Bolourchi's bend") {
  const cb::Arc bend{{0, 0}, 100, 0, cb::radians(45)};
  const sp::Simplified law{1e7, 5e6 / 6, 1e7 / 12, 1e7 / 12};
  Rod plain(bend, law);
  plain.structure.load(plain.member.end, {.z = 1});
  CHECK(miss(plain.tip(300), {7.0440333, -11.930430, 40.189388}) < allowed);
  CHECK(miss(plain.tip(600), {13.603966, -23.558528, 53.471763}) < allowed);

  Rod sheared(bend, sp::WithShear{law, 5e6, 5e6});
  sheared.structure.load(sheared.member.end, {.z = 600});
  CHECK(miss(sheared.tip(), {13.604521, -23.560240, 53.474859}) < allowed);

  Rod followed(bend, law);
  followed.structure.follower(followed.member.end, {.z = 600});
  CHECK(miss(followed.tip(), {34.424959, -47.115413, 60.365324}) < allowed);
}

TEST_CASE("end moments wind a cantilever into a helix, and into ten coils") {
  const sp::WithShear law{sp::Simplified{1e4, 100, 100, 100}, 1e4, 1e4};
  Rod helix(along_x(10), law);
  helix.structure.load(helix.member.end, {.moment = {10, 0, 20}});
  CHECK(miss(helix.tip(), {-5.1852407, 6.4690915, 2.5926204}) < allowed);
  CHECK(cb::solve(helix.structure).stability() == cb::Stability::unknown);

  Rod coils(along_x(10), law);
  coils.structure.load(coils.member.end, {.z = 50, .moment = {0, 0, 200 * pi}});
  const sp::Point<> tip = coils.tip();
  CHECK(miss(tip, {-9.9951968, 0.00007250, -0.07644174}) < allowed);
  CHECK(tip.z == near(-0.07644174, allowed));
}

TEST_CASE("a deep cantilever tips sideways, and carries on") {
  Rod blade(along_x(1), sp::Simplified{1e8, 1.5, 1, 100});
  blade.structure.load(blade.member.end, {.y = -1});
  const sp::State<> state = cb::solve(blade.structure, 7.4830072);
  CHECK(state.branch_points().at(0) == near(4.9886715, allowed));
  CHECK(state.stability() == cb::Stability::stable);
  const sp::Point<> tip = blade.tip(state);
  CHECK(miss({tip.x, tip.y, std::abs(tip.z)}, {-0.26919876, -0.31643111, 0.46711585}) < allowed);
}

TEST_CASE("a helical spring is one member") {
  Rod spring(sp::Helix{10, 4, 5}, sp::Simplified{cb::Circle{0.5}, 2e5, 8e4});
  const cb::End top = spring.member.end;
  spring.structure.clamp(top);
  spring.structure.move(top, sp::Dof::z, 1);
  CHECK(cb::solve(spring.structure, 0).stiffness(top, sp::Dof::z) == near(0.25119932, allowed));
  CHECK(cb::solve(spring.structure, 40).reaction(top).z == near(10.415972, allowed));
  CHECK(cb::solve(spring.structure, -10).reaction(top).z == near(-2.4926019, allowed));
}

TEST_CASE("a twisted rod has a double bifurcation, and writhes without an imperfection") {
  for (const auto& [tension, angle] : {std::pair{0.0, 11.233524}, {10.0, 13.036071}}) {
    Rod rod(along_x(1), sp::Simplified{1e8, 0.8, 1, 1});
    const cb::End end = rod.member.end;
    rod.structure.roller(end, {1, 0, 0});
    rod.structure.turn(end, {1, 0, 0}, 1);
    rod.structure.load(end, {.x = tension}, cb::Loading::constant);
    const auto points = cb::trace(rod.structure, {.critical_points = 2}).critical_points();
    REQUIRE(points.size() == 2);
    for (const auto& point : points) {
      CHECK(point.kind == cb::Critical::bifurcation);
      CHECK(point.state.load_factor() == near(angle, allowed));
    }
    CHECK(points[0].state.displacement(end).rotation.x == near(angle, allowed));

    const auto writhed = cb::trace(rod.structure, {.displacement = {{end, sp::Dof::x, -0.3}},
                                                   .branch = cb::Branch::positive})
                             .states()
                             .back();
    // The torque about the end's axis, and M²/2EI less what the tension has done, are the same all
    // along.
    const auto invariant = [&](double fraction) {
      const sp::Station<> s = writhed.at(rod.member, fraction);
      return (s.moment_y * s.moment_y + s.moment_z * s.moment_z) / 2 +
             s.normal * (1 + s.strain.x / 2);
    };
    CHECK(writhed.displacement(end).x == near(-0.3, 1e-9));
    CHECK(invariant(0.37) == near(invariant(0), allowed));
    CHECK(writhed.at(rod.member, 0.37).torque == near(writhed.reaction(end).moment.x, allowed));
  }
}

TEST_CASE("the Princeton beam") {
  Rod beam(along_x(0.508),
           sp::WithShear{sp::Simplified{2.842e6, 3.103, 2.429, 36.28}, 9.04e5, 9.04e5});
  beam.structure.load(beam.member.end, {.y = 13.345 / std::sqrt(2), .z = 13.345 / std::sqrt(2)});
  CHECK(miss(beam.tip(), {-0.030355557, 0.015341800, 0.15657390}) < allowed);
}

TEST_CASE("a right-angled frame buckles out of its plane") {
  const double e = 71240;
  for (const auto& [sign, load] : {std::pair{1.0, 1.0875184}, {-1.0, 0.68042764}}) {
    Rod frame(sp::Polyline{{{0, 0, 0}, {240, 0, 0}, {240, 240, 0}}},
              sp::Simplified{18 * e, 2.16 * e / 2.62, 0.54 * e, 1350 * e});
    frame.structure.load(frame.member.end, {.x = sign});
    const auto point = cb::trace(frame.structure, {.critical_points = 1}).critical_points().at(0);
    CHECK(point.state.load_factor() == near(load, allowed));
    const sp::Displacement<> mode = point.mode.displacement(frame.member.end);
    CHECK(std::hypot(mode.x, mode.y) < 1e-6 * mode.z);
    CHECK(point.mode.at(frame.member, 1).z == near(mode.z, 1e-6));
  }
}

TEST_CASE("a beam between forks tips at Prandtl's moment") {
  sp::Structure s;
  const auto beam = s.add(along_x(2), sp::Simplified{1e9, 3, 5, 1e9});
  s.pin(beam.start);
  s.roller(beam.end, {1, 0, 0});
  for (const cb::End& end : {beam.start, beam.end}) {
    s.fork(end);
    s.load(end, {.moment = {0, 0, end == beam.start ? 1 : -1}});
  }
  CHECK(cb::trace(s, {.critical_points = 1}).states().back().load_factor() ==
        near(pi * std::sqrt(15) / 2, allowed));
}

TEST_CASE("a round column buckles into the elastica, in whatever plane") {
  Rod column(sp::Line{{0, 0, 0}, {0, 0, 1}}, sp::Simplified{1e12, 0.8, 1, 1});
  column.structure.load(column.member.end, {.z = -1});
  // The tip turns by a right angle under K²(1/√2), and has then moved sideways by √2/K.
  const double k = 1.8540746773013719;
  const sp::State<> state = cb::solve(column.structure, k * k);
  const sp::Point<> tip = column.tip(state);
  CHECK(std::hypot(tip.x, tip.y) == near(std::sqrt(2) / k, allowed));
  CHECK(state.stability() == cb::Stability::stable);
}
