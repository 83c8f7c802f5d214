// Supports, joints, parts and loads in space.

#include <doctest/doctest.h>

#include <cmath>
#include <cstdint>
#include <numbers>
#include <support/refusal.hpp>
#include <support/rod_check.hpp>
#include <support/rods.hpp>

namespace cb = curvebeam;
namespace sp = curvebeam::space;

using sp::Dof;
using std::numbers::pi;
using support::along_x;
using support::miss;
using support::near;
using support::Rod;

namespace {

const sp::Simplified law{1e6, 1, 2, 3};

}  // namespace

TEST_CASE("random frames balance, store their work, and do not care how they are stated") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    CHECK(support::check_rods(support::random_rods(seed)).complaint == "");
  }
}

TEST_CASE("an end is driven, or turned by a torque, through many turns") {
  const sp::Point<> axis{2.0 / 7, 3.0 / 7, 6.0 / 7};
  for (const bool is_driven : {true, false}) {
    Rod shaft(sp::Line{{}, axis}, sp::Simplified{1e6, 0.01, 2, 3});
    const cb::End end = shaft.member.end;
    shaft.structure.sleeve(end, axis);
    if (is_driven) shaft.structure.turn(end, axis, 20 * pi);
    if (!is_driven) shaft.structure.load(end, {.moment = 0.2 * pi * axis});
    const sp::State<> state = cb::solve(shaft.structure);
    CHECK(miss(state.displacement(end).rotation, 20 * pi * axis) < 1e-9);
    CHECK(state.at(shaft.member, 0.3).torque == near(0.2 * pi, 1e-9));
    CHECK(state.unstable_modes() == 0);
  }
}

TEST_CASE("a hinge's spring winds up past a whole turn, and stores its energy") {
  Rod post(along_x(1), sp::Simplified{1e6, 100, 1e3, 1e3});
  const auto arm = post.structure.add(sp::Line{{1, 0, 0}, {2, 0, 0}}, cb::Rigid{});
  post.structure.hinge(post.member.end, arm.start, {1, 0, 0}, 2);
  post.structure.load(arm.end, {.moment = {30, 0, 0}});
  const sp::State<> state = cb::solve(post.structure);
  CHECK(state.strain_energy() == near(30 * 30 * (0.5 + 0.01) / 2, 1e-9));
  CHECK(state.at(arm, 1).axes.y.y == near(std::cos(15.3), 1e-9));
}

TEST_CASE("a fork takes the torque, and a ball joint passes none") {
  sp::Structure s;
  const auto left = s.add(along_x(1), law);
  const auto right = s.add(sp::Line{{1, 0, 0}, {2, 0, 0}}, law);
  s.pin(left.start);
  s.fork(left.start);
  s.ball(left.end, right.start);
  s.clamp(right.end);
  s.point_load(left, 0.5, {.z = 2e-6, .moment = {1e-6, 0, 0}});
  const sp::State<> state = cb::solve(s);
  CHECK(state.reaction(left.start).moment.x == near(-1e-6, 1e-6));
  CHECK(state.displacement(right.start).z == near(1e-6 / 6, 1e-6));
  CHECK(miss(state.reaction(right.end).moment, {0, -1e-6, 0}) < 1e-6);
}

TEST_CASE("compliance and springs are those of linear theory at rest") {
  Rod rod(along_x(2), law);
  const cb::End end = rod.member.end;
  rod.structure.load(end, {.x = 1});
  const auto c = cb::solve(rod.structure, 0).compliance(end);
  CHECK(c[1][1] == near(8.0 / 9, 1e-9));
  CHECK(c[2][4] == near(-1, 1e-9));
  CHECK(c[3][3] == near(2, 1e-9));
  rod.structure.spring(end, Dof::rotation, 1.5);
  rod.structure.inclined_spring(end, {0, 0, -3}, 4);
  CHECK(cb::solve(rod.structure, 0).compliance(end)[3][3] == near(0.5, 1e-9));
  CHECK(cb::solve(rod.structure, 0).stiffness(end, Dof::z) == near(4 + 3 - 9 / 5.5, 1e-9));
}

TEST_CASE("a heavy column buckles at Greenhill's height, about its weaker axis first") {
  Rod column(sp::Line{{0, 0, 0}, {0, 0, 1}}, sp::Simplified{cb::Rectangle{1e-4, 2e-4}, 6e16, 2e16});
  column.structure.self_weight(column.member, 5e7);
  const auto points = cb::trace(column.structure, {.critical_points = 2}).critical_points();
  CHECK(points.at(0).state.load_factor() == near(7.8373474, 1e-7));
  CHECK(points.at(1).state.load_factor() == near(4 * 7.8373474, 1e-7));
  CHECK(points.at(1).state.unstable_modes() == 1);
}

TEST_CASE("a tripod of truss bars has the plane truss's limit load, three times") {
  sp::Structure tripod;
  cb::Member leg;
  for (int i = 0; i < 3; ++i) {
    leg = tripod.add(sp::turned(sp::Line{{1, 0, 0}, {0, 0, 0.1}}, {0, 0, 1}, 2 * pi * i / 3),
                     cb::Truss{1});
    tripod.pin(leg.start);
  }
  tripod.join_coincident();
  tripod.load(leg.end, {.z = -1});
  const double length = std::sqrt(1.01);
  const double at_limit = std::cbrt(length);
  CHECK(cb::trace(tripod, {.critical_points = 1}).states().back().load_factor() ==
        near(3 * (1 / at_limit - 1 / length) * std::sqrt(at_limit * at_limit - 1), 1e-8));
}

TEST_CASE("a weight on a cable swings round to hang along its load") {
  sp::Structure s;
  const auto rope = s.add(along_x(1), cb::Cable{700});
  s.pin(rope.start);
  s.load(rope.end, {2, 3, -6});
  CHECK(miss(cb::solve(s).at(rope, 1).position, 1.01 / 7 * sp::Point<>{2, 3, -6}) < 1e-9);
}

TEST_CASE("a slack cable between two loaded rods goes taut on the way") {
  Rod rod(along_x(1), law);
  const auto guy = rod.structure.add(sp::Line{{1, 0, 0}, {1, 0.6, 0.8}}, cb::Cable{1e3, 1.05});
  rod.structure.join_coincident();
  rod.structure.pin(guy.end);
  rod.structure.load(rod.member.end, {.z = -1});
  CHECK(cb::solve(rod.structure, 0.1).at(guy, 0.5).normal == 0);
  const sp::State<> state = cb::solve(rod.structure, 3);
  const double span = cb::detail::norm(state.at(guy, 1).position - state.at(guy, 0).position);
  CHECK(state.at(guy, 0.5).normal == near(1e3 * (span / 1.05 - 1), 1e-8));
}

TEST_CASE("potentials of position and of rotation give exact critical loads") {
  Rod whirling(along_x(1), law);
  whirling.structure.potential(whirling.member, [](const auto& here) {
    return -(here.position.y * here.position.y + here.position.z * here.position.z) / 2;
  });
  const auto points = cb::trace(whirling.structure, {.critical_points = 2}).critical_points();
  CHECK(points.at(0).state.load_factor() == near(2 * std::pow(1.8751040687, 4), 1e-8));
  CHECK(points.at(1).state.load_factor() == near(3 * std::pow(1.8751040687, 4), 1e-8));

  // Magnetised along y, against its field: it twists away.
  Rod magnet(along_x(1), law);
  magnet.structure.potential(magnet.member, [](const auto& here) { return here.axes.y.y; });
  CHECK(cb::solve(magnet.structure, 3).branch_points().at(0) == near(pi * pi / 4, 1e-8));
}

TEST_CASE("a potential with a kink is refused in space" * doctest::test_suite("long")) {
  Rod rod(along_x(1), law);
  rod.structure.distributed(rod.member, {.z = -5});
  rod.structure.potential(rod.member, [](const auto& here) {
    return (here.position.z < -0.05 ? -3 : 0) * (here.position.z + 0.05);
  });
  CHECK(support::refusal<cb::AnalysisFailed>([&] {
          static_cast<void>(cb::solve(rod.structure));
        }) == "the potential on member 0 has a kink");
}

TEST_CASE("a rounded T-junction is warned of, and joined by a tolerance without prestress") {
  const auto frame = [](double gap) {
    Rod post(sp::Line{{0, 0, 0}, {0, 0, 2}}, law);
    post.member = post.structure.add(sp::Line{{gap, gap, 1}, {1, 0, 1}}, law);
    post.structure.load(post.member.end, {.y = 0.3});
    return post;
  };
  Rod rounded = frame(1e-5);
  CHECK(support::Message{rounded.structure.warnings().at(0)} ==
        "the start of member 1 lies on member 0, at 0.5");
  Rod exact = frame(0);
  for (Rod* rod : {&rounded, &exact}) rod->structure.join_coincident(1e-3);
  CHECK(rounded.structure.warnings().empty());
  CHECK(miss(rounded.tip(), exact.tip()) < 1e-4);
}

TEST_CASE("what cannot be solved is refused by name") {
  sp::Structure s;
  const auto beam = s.add(along_x(1), law);
  s.pin(beam.start);
  s.roller(beam.end, {1, 0, 0});
  s.load(beam.end, {.x = -1});
  CHECK_REFUSED("the start of member 0 is free to turn", cb::solve(s));
  CHECK_REFUSED("the start of member 0: the axis is (0, 0, 0)", s.axle(beam.start, {}));
  CHECK_REFUSED("impose it with turn", s.move(beam.end, Dof::rotation, 1));
  CHECK_REFUSED("the load's moment", s.load(beam.end, {.moment = {std::nan(""), 0, 0}}));
  s.fork(beam.start);
  CHECK(cb::solve(s).displacement(beam.end).x == near(-1e-6, 1e-9));
  CHECK_REFUSED("cannot watch a rotation",
                cb::trace(s, {.displacement = {{beam.end, Dof::rotation, 1}}}));

  sp::Structure twice = s;
  twice.clamp(beam.start);
  CHECK_REFUSED("the fork at the start of member 0 is over-restrained", cb::solve(twice));
  sp::Structure crossed = s;
  crossed.turn(beam.end, {1, 0, 0}, 1);
  crossed.turn(beam.end, {0, 1, 0}, 1, cb::Loading::constant);
  CHECK_REFUSED("turned about two axes", cb::solve(crossed));
  s.load(beam.end, {.moment = {0, 1, 0}});
  CHECK_REFUSED("moments that are fixed in space", cb::solve(s, 1, {.snap = true}));

  Rod bar(along_x(1), cb::Rigid{});
  bar.structure.clamp(bar.member.end);
  bar.structure.distributed(bar.member, {.z = 1});
  CHECK_REFUSED("rigid member 0 is over-restrained", cb::solve(bar.structure));
}
