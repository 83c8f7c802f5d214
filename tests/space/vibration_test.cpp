#include <algorithm>
#include <support/failure.hpp>
#include <support/refusal.hpp>
#include <support/rods.hpp>
#include <support/vibrating.hpp>

namespace cb = curvebeam;
namespace sp = curvebeam::space;

using std::numbers::pi;
using support::along_x;
using support::check_frequencies;
using support::near;
using support::Rod;
using support::square_of;

TEST_CASE("a cantilever in space bends in both planes, and twists if it has rotary inertia") {
  Rod rod(along_x(1), sp::Simplified{1e8, 1, 1, 4});
  rod.structure.mass(rod.member, 1);
  check_frequencies(rod.structure, {3.5160153, 7.0320305, 22.034492});
  CHECK(cb::vibrations(rod.structure, 1)[0].shape.displacement(rod.member.end).z == near(2, 1e-8));
  rod.structure.mass(rod.member, 0, {0.09, 0, 0});
  check_frequencies(rod.structure, {3.5160153, pi / 0.6, 7.0320305, pi / 0.2, 22.034492});
}

TEST_CASE("a free ring in space has six zeros, and Michell's frequencies out of its plane") {
  sp::Structure s;
  const auto ring = s.add(cb::Arc{{0, 0}, 1, 0, 2 * pi}, sp::Simplified{1e10, 0.8, 1, 1});
  s.join(ring.start, ring.end);
  s.mass(ring, 1);
  const double out = 6 / std::sqrt(4 + 1.25);
  const double in = 6 / std::sqrt(5);
  check_frequencies(s, {0, 0, 0, 0, 0, 0, out, out, in, in}, 1e-9);

  sp::Structure straight;
  const auto rod =
      straight.add(sp::Line{{0, 0, 0}, {1, 2, 2}}, sp::Simplified{cb::Circle{0.01}, 1e9, 4e8});
  straight.density(rod, 1);
  CHECK_REFUSED("no mass or rotary inertia", cb::vibrations(straight, 7));
  straight.density(rod, 1, cb::RotaryInertia::included);
  const auto modes = cb::vibrations(straight, 7);
  CHECK(modes[5].angular_frequency == 0);
  CHECK(modes[6].angular_frequency == near(22.373285 / 9 * std::sqrt(1e9 / 2) * 0.005, 1e-3));
}

TEST_CASE("a bent cantilever in a skew plane rings as in the plane") {
  const sp::Point<> along{2.0 / 3, -1.0 / 3, 2.0 / 3};
  const sp::Point<> normal{1.0 / 3, -2.0 / 3, -2.0 / 3};
  Rod rod(sp::oriented(sp::Line{{0, 0, 0}, along}, normal), sp::Simplified{1e8, 1e4, 1e4, 1});
  rod.structure.load(rod.member.end, support::force_of(3.0 * cb::detail::cross(along, normal)));
  rod.structure.mass(rod.member, 1);
  rod.structure.mass(rod.member.end, 0.5);
  check_frequencies(cb::solve(rod.structure), {2.8034873, 14.947314, 46.567439});
}

TEST_CASE("a twisted, hinged and loaded frame is as stiff in vibration as it is at rest") {
  for (const double moment : {0.0, 0.1}) {
    Rod rod(sp::twisted(sp::Helix{1, 0.5, 0.6}, 1),
            sp::WithShear{sp::Simplified{300, 2, 3, 5}, 90, 70});
    sp::Structure<>& s = rod.structure;
    const auto arm = s.add(sp::Line{s.position(rod.member.end), {0, 0, 1}}, cb::Rigid{});
    const auto stay = s.add(sp::Line{{0, 0, 1}, {1, 1, 3}}, cb::Cable{5, 2.3});
    s.hinge(rod.member.end, arm.start, {1, 1, 0}, 5);
    s.join(arm.end, stay.start);
    s.pin(stay.end);
    s.load(arm.end, {0.1, 0, -0.5, {moment, 0, 0}});
    s.distributed(rod.member, {0.1, 0.2, 0, {0, moment, -moment}});
    s.point_load(rod.member, 0.5, {0, 0, 0.3, {moment, 0, 2 * moment}});
    s.potential(rod.member, [](const auto& here) {
      return 0.2 * here.axes.y.z + 0.1 * here.position.x * here.position.y;
    });
    s.mass(arm.end, 1, 1);
    const auto state = cb::trace(s, {.load_factor = 1, .density = 0}).states().back();
    const auto compliance = state.compliance(arm.end);
    double trace = 0;
    for (std::size_t i = 0; i < 6; ++i) trace += compliance[i][i];
    double sum = 0;
    for (const auto& mode : cb::vibrations(state, 6)) sum += 1 / square_of(mode);
    CHECK(sum == near(trace, 1e-8));
  }
}

TEST_CASE("dead moments along a rod give the same frequencies however it is cut") {
  const auto rung = [](bool is_cut) {
    Rod rod(along_x(1), sp::Simplified{1e4, 1, 2, 5});
    rod.structure.mass(rod.member, 1, 0.001);
    rod.structure.distributed(rod.member, {0, 1, 0, {0.5, 0.3, 0.8}});
    const sp::Force<> couple{.moment = {0.4, -0.3, 0.2}};
    if (is_cut) rod.structure.load(rod.structure.node(rod.member, 0.1), couple);
    if (!is_cut) rod.structure.point_load(rod.member, 0.1, couple);
    return cb::vibrations(
        cb::trace(rod.structure, {.load_factor = 1, .density = 0}).states().back(),
        is_cut ? 16 : 4);
  };
  const auto whole = rung(false);
  const auto cut = rung(true);
  for (std::size_t i = 0; i < whole.size(); ++i)
    CHECK(square_of(whole[i]) == near(square_of(cut[i]), 1e-8));
}

TEST_CASE("a round Beck's column flutters in both planes at once, and a string whirls") {
  Rod rod(along_x(1), sp::Simplified{1e8, 1, 1, 1});
  rod.structure.mass(rod.member, 1);
  rod.structure.follower(rod.member.end, {.x = -1});
  const auto error = support::failure_of<cb::LimitReached>([&] { cb::solve(rod.structure, 25); });
  CHECK(sp::state_of(error).load_factor() == near(20.050958, 1e-7));
  check_frequencies(sp::state_of(error), std::vector(4, 11.01556), 1e-6);

  sp::Structure s;
  const auto string = s.add(sp::Line{{0, 0, 0}, {0.6, 0, 0.8}}, cb::Cable{1e4, 0.99});
  s.pin(string.start);
  s.pin(string.end);
  s.mass(string, 1);
  const double first = pi * std::sqrt(1e4 * (1 / 0.99 - 1) / 0.99);
  check_frequencies(s, {first, first, 2 * first, 2 * first}, 1e-9);
}

TEST_CASE("a body's principal axes turn with its end") {
  Rod rod(along_x(1), sp::Simplified{1e8, 1, 1, 1});
  rod.structure.pin(rod.member.end);
  rod.structure.mass(rod.member.end, 0, {0, 1, 0});
  rod.structure.turn(rod.member.start, {1, 0, 0}, 0.5);
  const auto mode = cb::vibrations(cb::solve(rod.structure), 1)[0];
  CHECK(mode.angular_frequency == near(2, 1e-9));
  const sp::Point<> spin = mode.shape.displacement(rod.member.end).rotation;
  CHECK(spin.z / spin.y == near(std::tan(0.5), 1e-8));
}
