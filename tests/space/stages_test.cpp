#include <cmath>
#include <curvebeam/space.hpp>
#include <numbers>
#include <support/near.hpp>
#include <support/refusal.hpp>

namespace cb = curvebeam;
namespace sp = curvebeam::space;
using sp::Dof;
using support::near;
using support::printed;
using support::within;

namespace {

constexpr double pi = std::numbers::pi;

/// Its axes do not matter, as it bends alike both ways.
sp::Simplified<> round_law(double axial_stiffness = 1e4) { return {axial_stiffness, 0.8, 1, 1}; }

double distance(const sp::Point<>& a, const sp::Point<>& b) {
  return std::hypot(a.x - b.x, a.y - b.y, a.z - b.z);
}

void check_alike(const sp::State<>& a, const cb::Member& of_a, const sp::State<>& b,
                 const cb::Member& of_b) {
  for (const double fraction : {0.0, 0.37, 1.0}) {
    const sp::Station<> p = a.at(of_a, fraction);
    const sp::Station<> q = b.at(of_b, fraction);
    CHECK(distance(p.position, q.position) < 1e-8);
    CHECK(distance(p.force, q.force) < 1e-7);
    CHECK(distance(p.moment, q.moment) < 1e-7);
  }
}

struct Rod {
  sp::Structure<> structure;
  cb::Member rod;

  explicit Rod(const sp::Point<>& tip = {1, 0, 0}, double axial_stiffness = 1e4)
      : rod(structure.add(sp::Line{{0, 0, 0}, tip}, round_law(axial_stiffness))) {
    structure.clamp(rod.start);
  }
};

}  // namespace

TEST_CASE("a rod that is bent in a skew plane, clamped and loaded anew has the plane's answer") {
  Rod c({1, 0, 0}, 1e8);
  c.structure.load(c.rod.end, {.y = -3 * 0.6, .z = -3 * 0.8});
  auto next = cb::next_stage(cb::solve(c.structure));
  next.clamp(c.rod.end);
  next.point_load(c.rod, 0.5, {.y = -20 * 0.6, .z = -20 * 0.8});
  const auto state = cb::trace(next, {.load_factor = 1}).states().back();
  CHECK(state.at(c.rod, 0.5).displacement.x == printed(-0.06658798, 8));
  CHECK(state.at(c.rod, 0.5).displacement.z / 0.8 == printed(-0.21406045, 8));
  CHECK(state.reaction(c.rod.end).y / 0.6 == printed(31.403134, 6));
}

TEST_CASE("what is added to a rod that has only been swung round acts as if it were drawn so") {
  const auto add_to = [](sp::Structure<>& s, const cb::Member& rod, int variant) {
    const cb::End middle = s.node(rod, 0.5);
    const auto leg = s.add(sp::Line{s.position(middle), {1, 1, 1}}, round_law());
    const auto arm = s.add(sp::Line{s.position(rod.end), {-1, 0, 1}}, cb::Rigid{});
    s.hinge(middle, leg.start, {1, 2, 0}, 2);
    s.join(rod.end, arm.start);
    s.pin(leg.end);
    s.follower(rod.end, {.x = 0.5, .moment = {0, 0.2, 0}});
    s.load(arm.end, {0.3, -0.4, 0.5});
    if (variant == 0) s.spring(rod.end, Dof::z, 2);
    if (variant == 1) s.fork(rod.end);
    if (variant == 2) s.axle(rod.end, {0, 1, 1});
    if (variant == 3) s.turn(rod.end, {1, -1, 0}, 0.4);
    if (variant == 4) s.turn(rod.start, {0, 1, 0}, 0.3);
    return leg;
  };
  for (const double swing : {2.0, 2 * pi + 0.01}) {
    Rod swung;
    swung.structure.turn(swung.rod.start, {1, 2, 2}, swing);
    const auto first = cb::solve(swung.structure);
    for (int variant = 0; variant < 5; ++variant) {
      CAPTURE(swing);
      CAPTURE(variant);
      auto next = cb::next_stage(first);
      Rod drawn(next.position(swung.rod.end));
      const auto later_leg = add_to(next, swung.rod, variant);
      const auto leg = add_to(drawn.structure, drawn.rod, variant);
      const auto staged = cb::solve(next);
      const auto direct = cb::solve(drawn.structure);
      check_alike(staged, swung.rod, direct, drawn.rod);
      check_alike(staged, later_leg, direct, leg);
      CHECK(staged.strain_energy() == near(direct.strain_energy(), 1e-8));
      // The pivots and springs of one stage are those of the next.
      auto again = cb::next_stage(staged);
      again.load(later_leg.start, {.z = 1});
      auto reference = cb::next_stage(direct);
      reference.load(leg.start, {.z = 1});
      check_alike(cb::solve(again), later_leg, cb::solve(reference), leg);
      check_alike(cb::solve(again, 0), later_leg, direct, leg);
    }
  }
}

TEST_CASE("a wire that was twisted by a whole turn unwinds as it is released") {
  Rod c;
  c.structure.turn(c.rod.end, {1, 0, 0}, 2 * pi);
  c.structure.load(c.rod.end, {.x = 30}, cb::Loading::constant);
  auto next = cb::next_stage(cb::solve(c.structure));
  next.release(c.rod.end, Dof::rotation);
  const auto halfway = cb::solve(next, 0.5);
  CHECK(halfway.at(c.rod, 0.5).torque == near(0.8 * pi, 1e-9));
  CHECK(halfway.stability() == cb::Stability::unknown);
  const auto unwound = cb::solve(next);
  CHECK(unwound.at(c.rod, 1).axes.y.y == near(1, 1e-9));
  CHECK(cb::solve(cb::next_stage(unwound), 0).stability() == cb::Stability::stable);

  next.sleeve(c.rod.end, {1, 0, 0});
  const auto on_axle = cb::solve(next, 0.75);
  CHECK(on_axle.displacement(c.rod.end).rotation.x == near(pi / 2, 1e-9));
  CHECK(on_axle.stability() == cb::Stability::stable);
}

TEST_CASE("a fork is released, and a hinge is locked") {
  Rod c;
  const auto flap = c.structure.add(sp::Line{{1, 0, 0}, {1, 1, 0}}, round_law());
  c.structure.hinge(c.rod.end, flap.start, {0, 0, 1});
  c.structure.load(flap.end, {.z = 0.3});
  c.structure.move(flap.end, Dof::x, 0.4);
  const auto unforked = cb::solve(c.structure);
  c.structure.fork(c.rod.end);
  auto next = cb::next_stage(cb::solve(c.structure));
  next.release(c.rod.end);
  CHECK_REFUSED("cannot be released", next.release(c.rod.end));
  const auto freed = cb::solve(next);
  check_alike(freed, flap, unforked, flap);

  auto locked = cb::next_stage(freed);
  locked.join(flap.start, c.rod.end);
  locked.release(flap.end);
  locked.load(flap.end, {.z = -0.3});
  const auto at_rest = cb::solve(locked);
  const auto angle_in = [&](const sp::State<>& state) {
    return distance(state.at(c.rod, 1).axes.x, state.at(flap, 0).axes.x);
  };
  CHECK(at_rest.strain_energy() == within(0, 1e-15));
  CHECK(angle_in(at_rest) == near(angle_in(freed), 1e-9));
}

TEST_CASE("a rotational spring counts its turns about one axis, and refuses another") {
  Rod c;
  c.structure.turn(c.rod.start, {1, 0, 0}, 6);
  auto next = cb::next_stage(cb::solve(c.structure));
  next.spring(c.rod.start, Dof::rotation, 1);
  auto askew = next;
  next.turn(c.rod.start, {1, 0, 0}, 7);
  const auto wound = cb::solve(next);
  CHECK(wound.strain_energy() == near(24.5, 1e-12));
  askew.turn(c.rod.start, {0, 0, 1}, 0.3);
  CHECK_REFUSED("spring at the start of member 0 cannot count its turns", cb::solve(askew));

  c.structure.spring(c.rod.start, Dof::rotation, 1);
  auto tilted = cb::next_stage(cb::solve(c.structure));
  tilted.spring(c.rod.end, Dof::rotation, 1);
  CHECK_REFUSED("spring at the end of member 0 cannot count its turns", cb::solve(tilted));
}
