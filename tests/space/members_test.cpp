// Shapes, the axes of their sections, laws and stresses.

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <support/refusal.hpp>
#include <support/rods.hpp>
#include <vector>

namespace cb = curvebeam;
namespace sp = curvebeam::space;

using std::numbers::pi;
using support::along_x;
using support::miss;
using support::near;
using support::Rod;

namespace {

const sp::Simplified law{1e4, 1, 2, 3};

template <class Shape>
sp::Axes<> axes_of(const Shape& shape, double fraction) {
  Rod rod(shape, law);
  rod.structure.load(rod.member.end, {.x = 1});
  return cb::solve(rod.structure, 0).at(rod.member, fraction).axes;
}

}  // namespace

TEST_CASE("a section starts with z up, or for an upright member with the global y") {
  CHECK(miss(axes_of(sp::Line{{0, 0, 0}, {3, 0, 4}}, 0.5).z, {-0.8, 0, 0.6}) < 1e-14);
  CHECK(miss(axes_of(sp::Line{{0, 0, 0}, {0, 0, -2}}, 0.5).y, {0, 1, 0}) < 1e-14);
  CHECK(miss(axes_of(cb::Arc{{0, 0}, 1, 0, pi}, 0.5).y, {0, -1, 0}) < 1e-14);
  CHECK(miss(axes_of(sp::arc_through({0, 0, 0}, {1, 0, 1}, {2, 0, 0}), 0.5).z, {0, 0, 1}) < 1e-14);
  CHECK(miss(axes_of(sp::turned(along_x(1), {1, 0, 0}, pi / 2), 0).z, {0, -1, 0}) < 1e-14);
  CHECK(miss(axes_of(sp::oriented(along_x(1), {5, 3, 4}), 1).z, {0, 0.6, 0.8}) < 1e-14);
  CHECK(miss(axes_of(sp::moved(sp::twisted(along_x(2), pi), {1, 2, 3}), 0.5).y, {0, 0, 1}) < 1e-14);
}

TEST_CASE("a helix's y points at its axis, and any other curve's axes do not twist") {
  const double turns = 1.3;
  const double angle = 2 * pi * turns;
  const sp::Point<> inwards{-std::cos(angle), -std::sin(angle), 0};
  CHECK(miss(axes_of(sp::Helix{2, -3, turns}, 1).y, inwards) < 1e-13);
  CHECK(miss(axes_of(sp::Chain{sp::Line{{2, -1, 0}, {2, 0, 0}}, sp::Helix{2, 3, turns}}, 1).y,
             inwards) < 1e-13);

  // Against Frenet's axes, they lag by the torsion times the length.
  const sp::Curve curve{[](auto t) { return 3 * cos(t); }, [](auto t) { return 3 * sin(t); },
                        [](auto t) { return 4 * t; }, 0, angle};
  CHECK(sp::length(curve) == near(5 * angle, 1e-13));
  CHECK(cb::detail::dot(axes_of(curve, 1).y, inwards) == near(std::cos(0.8 * angle), 1e-11));
  CHECK(miss(axes_of(sp::twisted(curve, 0.8 * angle), 1).y, inwards) < 1e-11);

  CHECK(miss(axes_of(sp::Polyline{{{0, 0, 0}, {1, 0, 0}, {1, 0, 1}, {1, 1, 1}}}, 1).z, {-1, 0, 0}) <
        1e-14);
}

TEST_CASE("a spline through the points of a helix bends as the helix does") {
  const sp::Helix helix{1, 2, 1};
  std::vector<sp::Point<>> points;
  for (int i = 0; i <= 200; ++i) points.push_back(sp::point_at(helix, i / 200.0));
  const auto tip = [](const auto& shape) {
    Rod rod(shape, sp::Simplified{1e4, 1, 2, 2});
    rod.structure.load(rod.member.end, {0.05, 0.1, 0.2});
    return rod.tip();
  };
  CHECK(miss(tip(sp::Spline{points}), tip(helix)) < 1e-6);
}

TEST_CASE("a closed curve, whose axes come back turned, has no prestress") {
  const sp::Spline loop{{{1, 0, 0}, {0, 1, 0.8}, {-1, 0.3, -0.2}, {-0.2, -1, 0.5}, {0.3, -0.2, 1}},
                        cb::Closure::closed};
  REQUIRE(miss(axes_of(loop, 1).y, axes_of(loop, 0).y) > 0.1);
  Rod ring(loop, law);
  ring.structure.join_coincident();
  const cb::End far = ring.structure.node(ring.member, 0.5);
  ring.structure.load(far, {.z = 1e-8});
  const sp::State<> state = cb::solve(ring.structure);
  CHECK(state.strain_energy() == near(1e-8 * state.displacement(far).z / 2, 1e-7));
}

TEST_CASE("sections give their torsion constants") {
  CHECK(sp::torsion_constant(cb::Circle{2}) == near(8 * pi, 1e-14));
  CHECK(sp::torsion_constant(cb::Tube{2, 1}) == near(7.5 * pi, 1e-14));
  CHECK(sp::torsion_constant(cb::Rectangle{1, 1}) == near(0.1405770149551537, 1e-13));
  CHECK(sp::torsion_constant(cb::Rectangle{1, 2}) == near(2 * 0.2286816771, 1e-9));
  CHECK(sp::torsion_constant(cb::Rectangle{1000, 1}) == near((1000 - 0.6302488763) / 3, 1e-12));
  CHECK(sp::torsion_constant(sp::WithTorsion{cb::Circle{1}, 0.3}) == 0.3);
}

TEST_CASE("stresses are those of bending about both axes, and of torsion") {
  cb::Member member;
  const auto loaded = [&](const auto& section) {
    Rod rod(along_x(10), sp::Simplified{section, 1e15, 4e14});
    rod.structure.load(rod.member.end, {6, 3, 4, {5, 0, 0}});
    member = rod.member;
    return cb::solve(rod.structure);
  };
  const sp::State<> flat = loaded(cb::Rectangle{1, 2});
  CHECK(flat.stress(member, 0, 1, 0) == near(3 - 30 / (2.0 / 3), 1e-9));
  CHECK(flat.stress(member, 0, 0, 0.5) == near(3 - 40 / (1.0 / 3), 1e-9));
  const sp::PeakStress<> peak = flat.peak_stress(member);
  CHECK(peak.stress == near(3 + 45 + 120, 1e-9));
  CHECK(miss({peak.fraction, peak.y, peak.z}, {0, -1, -0.5}) < 1e-9);
  CHECK(flat.torsional_stress(member, 0.5) == near(5 / (2 * 0.2459), 2e-4));
  CHECK_REFUSED("outside the section", flat.stress(member, 0, 0, 0.6));

  const sp::State<> round = loaded(cb::Tube{2, 1});
  CHECK(round.peak_stress(member).stress == near(2 / pi + 50 * 2 / (3.75 * pi), 1e-9));
  CHECK(round.peak_torsional_stress(member).stress == near(10 / (7.5 * pi), 1e-9));
  CHECK_REFUSED("outside the section", round.stress(member, 0, 0.5, 0));

  const sp::State<> drawn =
      loaded(sp::WithTorsion{cb::Polygon{{{3, 1}, {4, 1}, {4, 3}, {3, 3}}}, 0.4});
  CHECK(drawn.peak_stress(member).stress == near(peak.stress, 1e-9));
  CHECK_REFUSED("read the torque", drawn.torsional_stress(member, 0));
}

TEST_CASE("a composite section couples stretch and twist") {
  Rod rod(along_x(2), sp::Anisotropic{{{{100, 0, 0, 6, 0, 0},
                                        {0, 50},
                                        {0, 0, 50},
                                        {6, 0, 0, 1},
                                        {0, 0, 0, 0, 30},
                                        {0, 0, 0, 0, 0, 40}}}});
  rod.structure.load(rod.member.end, {.x = 8});
  const sp::Displacement<> tip = cb::solve(rod.structure).displacement(rod.member.end);
  CHECK(tip.x == near(2 * 8 / 64.0, 1e-10));
  CHECK(tip.rotation.x == near(-2 * 8 * 6 / 64.0, 1e-10));
}

TEST_CASE("an eigenstrain winds a free rod into a helix, without stress") {
  Rod rod(along_x(10), law);
  rod.structure.eigenstrain(rod.member, {.curvature = {0.1, 0, 0.2}});
  const sp::State<> state = cb::solve(rod.structure);
  CHECK(miss(rod.tip(state), {-5.1852407, 6.4690915, 2.5926204}) < 1e-7);
  CHECK(state.strain_energy() < 1e-18);
}

TEST_CASE("bad shapes and laws are refused by name, and leave the structure whole") {
  sp::Structure s;
  CHECK_REFUSED("member 0: the torsional stiffness GJ is 0",
                s.add(along_x(1), sp::Simplified{1, 0, 1, 1}));
  CHECK_REFUSED("member 0: the shear modulus G is -1",
                s.add(along_x(1), sp::Simplified{cb::Circle{1}, 1, -1}));
  CHECK_REFUSED("the shear stiffness GA_z", s.add(along_x(1), sp::WithShear{law, 1, 0}));
  CHECK_REFUSED("not symmetric", s.add(along_x(1), sp::Anisotropic{{{{1, 0.5}, {0, 1}}}}));
  CHECK_REFUSED(
      "not positive definite",
      s.add(along_x(1),
            sp::Anisotropic{
                {{{1, 2}, {2, 1}, {0, 0, 1}, {0, 0, 0, 1}, {0, 0, 0, 0, 1}, {0, 0, 0, 0, 0, 1}}}}));
  CHECK_REFUSED(
      "principal axes",
      s.add(along_x(1),
            sp::Simplified{sp::WithTorsion{cb::Polygon{{{0, 0}, {1, 0}, {0, 1}}}, 1}, 1, 1}));
  CHECK_REFUSED("comes to a point", s.add(along_x(1), sp::Varying{[](double t) {
                                            return sp::Simplified{cb::Circle{1 - t}, 1, 1};
                                          }}));
  CHECK_REFUSED("zero length at (0, 0, 0)", s.add(along_x(0), law));
  CHECK_REFUSED("the helix's number of turns is 0", s.add(sp::Helix{1, 1, 0}, law));
  CHECK_REFUSED("runs along the member", s.add(sp::oriented(along_x(1), {2, 0, 0}), law));
  CHECK_REFUSED("gap", s.add(sp::Chain{along_x(1), sp::Line{{1, 0, 1}, {2, 0, 1}}}, law));
  CHECK_REFUSED("must be straight", s.add(sp::Helix{1, 1, 1}, cb::Truss{1}));
  CHECK_REFUSED("lie on one line", sp::arc_through({0, 0, 0}, {1, 1, 1}, {2, 2, 2}));
  CHECK(s.member_count() == 0);
}
