// Plane models, turned into a skew plane, give the plane's answers.

#include <doctest/doctest.h>

#include <cmath>
#include <functional>
#include <numbers>
#include <support/rods.hpp>
#include <vector>

namespace cb = curvebeam;
namespace sp = curvebeam::space;

using std::numbers::pi;
using support::miss;
using support::near;

namespace {

/// States one model twice. The rods are stiff in torsion and across the plane.
class Twins {
 public:
  cb::Structure<> plane;
  sp::Structure<> space;

  struct End {
    cb::End plane;
    cb::End space;
  };
  struct Member {
    cb::Member plane;
    cb::Member space;
    End start{plane.start, space.start};
    End end{plane.end, space.end};
  };

  static sp::Point<> skew(double x, double y, double z = 0) {
    return support::rotated(turn(), {x, y, z});
  }
  static sp::Force<> skew(const cb::Force<>& f) {
    return support::force_of(skew(f.x, f.y), skew(0, 0, f.moment));
  }
  static sp::Simplified<> stiff(double axial, double bending) {
    return {axial, 1e4 * bending, 1e4 * bending, bending};
  }

  template <class Shape, class Plane, class Space>
  Member add_as(const Shape& shape, const Plane& plane_law, const Space& space_law) {
    const double angle = cb::detail::norm(turn());
    return members_.emplace_back(Member{plane.add(shape, plane_law),
                                        space.add(sp::turned(shape, turn(), angle), space_law)});
  }

  template <class Shape>
  Member add(const Shape& shape, double axial, double bending) {
    return add_as(shape, cb::Simplified{axial, bending}, stiff(axial, bending));
  }

  void join_all() {
    plane.join_coincident();
    space.join_coincident();
  }
  void clamp(const End& end) {
    plane.clamp(end.plane);
    space.clamp(end.space);
  }
  void pin(const End& end) {
    plane.pin(end.plane);
    space.axle(end.space, skew(0, 0, 1));
  }
  void guide(const End& end, double angle) {
    plane.roller(end.plane, angle);
    plane.fix(end.plane, cb::Dof::rotation);
    space.roller(end.space, skew(std::cos(angle), std::sin(angle)));
    space.fix(end.space, sp::Dof::rotation);
  }
  void load(const End& end, const cb::Force<>& force) {
    plane.load(end.plane, force);
    space.load(end.space, skew(force));
  }
  void distributed(const Member& member, const cb::Force<>& force) {
    plane.distributed(member.plane, force);
    space.distributed(member.space, skew(force));
  }

  void compare(const cb::State<>& flat, const sp::State<>& state, double allowed = 1e-7) const {
    CHECK(state.load_factor() == near(flat.load_factor(), 1e-7));
    CHECK(state.strain_energy() == near(flat.strain_energy(), allowed));
    for (const Member& member : members_) {
      const cb::Station<> a = flat.at(member.plane, 0.7);
      const sp::Station<> b = state.at(member.space, 0.7);
      CHECK(miss(support::translation(b.displacement), skew(a.displacement.x, a.displacement.y)) <
            allowed);
      CHECK(miss({b.normal, b.shear_y, b.moment_z}, {a.normal, a.shear, a.moment}) < allowed);
    }
  }

  void solve(double load_factor = 1) const {
    compare(cb::solve(plane, load_factor), cb::solve(space, load_factor));
  }

  void trace(std::size_t count) const {
    const auto flat = cb::trace(plane, {.critical_points = count}).critical_points();
    const auto points = cb::trace(space, {.critical_points = count}).critical_points();
    REQUIRE(points.size() == flat.size());
    for (std::size_t i = 0; i < count; ++i) {
      CHECK(points[i].kind == flat[i].kind);
      CHECK(points[i].state.unstable_modes() == flat[i].state.unstable_modes());
      compare(flat[i].state, points[i].state, 1e-6);
    }
  }

 private:
  static sp::Point<> turn() { return {0.7, -1.1, 0.4}; }

  std::vector<Member> members_;
};

}  // namespace

TEST_CASE("the deep arch") {
  Twins t;
  const double top = cb::radians(90);
  const double half = cb::radians(107.5);
  const auto left = t.add(cb::Arc{{0, 0}, 100, top + half, -half}, 1e8, 1e6);
  const auto right = t.add(cb::Arc{{0, 0}, 100, top, -half}, 1e8, 1e6);
  t.join_all();
  t.pin(left.start);
  t.clamp(right.end);
  t.load(left.end, {.y = -100});
  t.trace(1);
}

TEST_CASE("Lee's frame") {
  Twins t;
  const auto post = t.add(cb::Polyline{{{0, 0}, {0, 120}, {24, 120}}}, 4320, 1440);
  const auto beam = t.add(cb::Line{{24, 120}, {120, 120}}, 4320, 1440);
  t.join_all();
  t.pin(post.start);
  t.pin(beam.end);
  t.load(post.end, {.y = -1});
  t.trace(2);
}

TEST_CASE("Williams' toggle, through its snap and under its own weight") {
  Twins t;
  const auto half = t.add(cb::Line{{0, 0}, {12.943, 0.386}}, 1.885e6, 9270);
  t.clamp(half.start);
  t.guide(half.end, pi / 2);
  t.load(half.end, {.y = -0.5});
  t.distributed(half, {.y = -0.002});
  t.trace(2);
  const auto flat = cb::solve(t.plane, 40, {.snap = true});
  const auto state = cb::solve(t.space, 40, {.snap = true});
  t.compare(flat, state);
  CHECK(state.snaps().at(0).energy_released == near(flat.snaps().at(0).energy_released, 1e-6));
}

TEST_CASE("a column past buckling, a taut strip, and a cantilever at a very large load") {
  Twins column;
  const auto post = column.add(cb::Line{{0, 0}, {0, 1}}, 1e8, 1);
  column.clamp(post.start);
  column.load(post.end, {1e-5, -1});
  column.solve(9);

  Twins strip;
  const auto half = strip.add(cb::Line{{0, 0}, {1, 0}}, 1e6, 1);
  strip.clamp(half.start);
  strip.guide(half.end, pi / 2);
  strip.load(half.end, {.y = 1000});
  strip.solve();

  Twins cantilever;
  const auto beam = cantilever.add(cb::Line{{0, 0}, {1, 0}}, 1e10, 1);
  cantilever.clamp(beam.start);
  cantilever.load(beam.end, {.y = 1e4});
  cantilever.solve();
}

TEST_CASE("a spiral unwinds by many turns") {
  Twins spiral;
  const auto coil = spiral.add(cb::Curve{[](auto t) { return exp(t / 8) * cos(t); },
                                         [](auto t) { return exp(t / 8) * sin(t); }, 0, 4 * pi},
                               1e4, 1);
  spiral.clamp(coil.start);
  spiral.load(coil.end, {.moment = -0.6});
  spiral.solve();
}

TEST_CASE("shear, a taper, loads along a member, eigenstrain, springs and a follower") {
  Twins t;
  const auto depth = [](double s) { return s < 0.6 ? 1 + s : 2.5 - s; };
  const auto beam =
      t.add_as(cb::Parabola{{1, 0.3}, -0.3, -1, 1},
               cb::WithShear{cb::Varying{[=](double s) {
                               return cb::Simplified{500 * depth(s), std::pow(depth(s), 3)};
                             }},
                             300},
               sp::WithShear{sp::Varying{[=](double s) {
                               return Twins::stiff(500 * depth(s), std::pow(depth(s), 3));
                             }},
                             300, 1e6});
  t.clamp(beam.start);
  const auto load = [](double s) { return cb::Force<>{s, -1 + s * s, 0.3}; };
  t.plane.distributed(beam.plane, load);
  t.space.distributed(beam.space, [=](double s) { return Twins::skew(load(s)); });
  t.plane.point_load(beam.plane, 0.4, {1, 2, -0.5}, cb::Loading::constant);
  t.space.point_load(beam.space, 0.4, Twins::skew({1, 2, -0.5}), cb::Loading::constant);
  t.plane.eigenstrain(beam.plane, {0.01, 0.4});
  t.space.eigenstrain(beam.space, {0.01, {0, 0, 0.4}});
  t.plane.inclined_spring(beam.end.plane, 1, 2);
  t.space.inclined_spring(beam.end.space, Twins::skew(std::cos(1), std::sin(1)), 2);
  t.plane.spring(beam.end.plane, cb::Dof::rotation, 0.7);
  t.space.spring(beam.end.space, sp::Dof::rotation, 0.7);
  t.plane.follower(beam.end.plane, {0.2, -1});
  t.space.follower(beam.end.space, Twins::skew({0.2, -1}));
  t.solve(2);
}

TEST_CASE(
    "hinges, with and without a spring, rigid members, a truss bar, a cable and a potential") {
  for (const double stiffness : {0.0, 3.0}) {
    Twins t;
    const auto post = t.add(cb::Line{{0, 0}, {0, 1}}, 1e4, 1);
    const auto arm = t.add_as(cb::Arc{{0.5, 1}, 0.5, pi, -pi}, cb::Rigid{}, cb::Rigid{});
    const auto leg = t.add(cb::Line{{1, 1}, {1.2, 0}}, 1e4, 2);
    const auto strut = t.add_as(cb::Line{{1, 1}, {2, 0.5}}, cb::Truss{5}, cb::Truss{5});
    const auto rope =
        t.add_as(cb::Line{{0, 1}, {-1, 1.5}}, cb::Cable{100, 1.2}, cb::Cable{100, 1.2});
    if (stiffness > 0) {
      t.plane.hinge(post.end.plane, arm.start.plane, stiffness);
      t.space.hinge(post.end.space, arm.start.space, Twins::skew(0, 0, 1), stiffness);
    } else {
      t.plane.hinge(post.end.plane, arm.start.plane);
      t.space.hinge(post.end.space, arm.start.space, Twins::skew(0, 0, 1));
    }
    t.join_all();
    t.clamp(post.start);
    for (const auto& end : {leg.end, strut.end, rope.end}) t.pin(end);
    t.distributed(arm, {0.5, -1});
    t.distributed(rope, {0, -0.5});
    const sp::Point<> x = Twins::skew(1, 0);
    const sp::Point<> y = Twins::skew(0, 1);
    for (const auto& member : {leg, arm}) {
      t.plane.potential(member.plane, [](const auto& here) {
        return -here.position.x * here.position.x * here.position.y;
      });
      t.space.potential(member.space, [=](const auto& here) {
        const auto part = [&](const sp::Point<>& way) {
          return way.x * here.position.x + way.y * here.position.y + way.z * here.position.z;
        };
        return -part(x) * part(x) * part(y);
      });
    }
    t.solve();
    const cb::Force<> flat = cb::solve(t.plane).reaction(post.start.plane);
    const sp::Force<> reaction = cb::solve(t.space).reaction(post.start.space);
    CHECK(miss(reaction.moment, Twins::skew(flat).moment) < 1e-7);
  }
}
