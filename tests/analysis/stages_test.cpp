#include <array>
#include <cmath>
#include <curvebeam/analysis.hpp>
#include <numbers>
#include <optional>
#include <support/near.hpp>
#include <support/refusal.hpp>

namespace cb = curvebeam;
using cb::Dof;
using support::near;
using support::printed;
using support::within;

namespace {

constexpr double pi = std::numbers::pi;
const cb::Simplified<> slender{1e8, 1};

struct Cantilever {
  cb::Structure<> structure;
  cb::Member beam;

  explicit Cantilever(const cb::Simplified<>& law = slender)
      : beam(structure.add(cb::Line{{0, 0}, {1, 0}}, law)) {
    structure.clamp(beam.start);
  }

  [[nodiscard]] cb::State<> bent() const {
    cb::Structure<> loaded = structure;
    loaded.load(beam.end, {.y = -3});
    return cb::solve(loaded);
  }
};

/// In shape and in forces, for members of about unit size and stiffness.
void check_alike(const cb::State<>& a, const cb::Member& of_a, const cb::State<>& b,
                 const cb::Member& of_b, double allowance = 1e-8) {
  for (const double fraction : {0.0, 0.27, 0.5, 0.83, 1.0}) {
    const cb::Station<> p = a.at(of_a, fraction);
    const cb::Station<> q = b.at(of_b, fraction);
    CHECK(p.position.x == within(q.position.x, allowance));
    CHECK(p.position.y == within(q.position.y, allowance));
    CHECK(p.normal == within(q.normal, allowance * (10 + std::abs(q.normal))));
    CHECK(p.moment == within(q.moment, allowance * 10));
  }
}

}  // namespace

TEST_CASE("a bent cantilever is clamped where it is, and loaded anew, in any units") {
  for (const auto& [length, force] : {std::array{1.0, 1.0}, {1e-6, 1e9}, {1e4, 1e-7}}) {
    cb::Structure<> first;
    const auto beam = first.add(cb::Line{{0, 0}, {length, 0}},
                                cb::Simplified{1e8 * force, force * length * length});
    first.clamp(beam.start);
    first.load(beam.end, {.y = -3 * force});
    auto next = cb::next_stage(cb::solve(first));
    next.clamp(beam.end);
    next.point_load(beam, 0.5, {.y = -20 * force});
    const auto state = cb::solve(next);
    const cb::Displacement<> middle = state.at(beam, 0.5).displacement;
    CHECK(middle.x / length == printed(-0.06658798, 8));
    CHECK(middle.y / length == printed(-0.21406045, 8));
    CHECK(middle.rotation == printed(-0.79654313, 8));
    CHECK(state.reaction(beam.end).x / force == printed(-22.962421, 6));
    CHECK(state.reaction(beam.end).y / force == printed(31.403134, 6));
    CHECK(state.warnings().empty());
  }
}

TEST_CASE("a bar that is added to a bent cantilever holds it as the load is taken off") {
  const Cantilever c;
  auto next = cb::next_stage(c.bent());
  const auto tie = next.add(cb::Line{next.position(c.beam.end), {0, -1}}, cb::Truss{100});
  CHECK(next.warnings().size() == 1);
  next.join_coincident();
  CHECK(next.warnings().empty());
  next.pin(tie.end);
  next.load(c.beam.end, {.y = 3});
  const auto state = cb::solve(next);
  const cb::Displacement<> tip = state.displacement(c.beam.end);
  CHECK(tip.x == printed(-0.24428443, 8));
  CHECK(tip.y == printed(-0.58481834, 8));
  CHECK(tip.rotation == printed(-0.99614730, 8));
  CHECK(state.at(tie, 0.5).normal == printed(2.0939376, 7));
  CHECK(state.at(tie, 0).position.y == within(tip.y, 1e-15));
}

TEST_CASE("loads of every kind come to the same in three stages as in one") {
  cb::Structure<> bare;
  const auto arc = bare.add(cb::arc_through({0, 0}, {0.5, 0.2}, {1, 0}), cb::Simplified{1e4, 1});
  const auto arm = bare.add(cb::Line{{1, 0}, {1.3, 0.1}}, cb::Rigid{});
  const auto stay = bare.add(cb::Line{{1.3, 0.1}, {0.4, 1}}, cb::Cable{50, 1.2});
  const auto leg = bare.add(cb::Line{{1, 0}, {1, -1}}, cb::Simplified{1e4, 1});
  const auto grid =
      bare.add(cb::Line{{1, -1}, {0.5, -1}}, cb::Simplified{1e4, 1}, cb::FiniteDifference{8});
  bare.join_coincident();
  bare.clamp(arc.start);
  bare.pin(stay.end);
  bare.spring(grid.end, Dof::y, 3);
  bare.foundation(leg, {5});
  bare.load(arm.end, {.x = 0.2}, cb::Loading::constant);
  const auto load = [&](cb::Structure<>& s, double share, double turned) {
    s.load(grid.end, {share, -share, 0.2 * share});
    s.follower(leg.end, {0.5 * share * std::cos(turned), 0.5 * share * std::sin(turned)});
    s.pressure(arc, -2 * share);
    s.point_load(arc, 0.3, {.y = -3 * share});
    s.distributed(leg, [=](double at) { return cb::Force<>{.x = at < 0.4 ? share : -at * share}; });
    s.distributed(stay, {.y = -0.3 * share});
    s.distributed(arm, {.y = -share});
    s.eigenstrain(leg, {0.01 * share, 0.2 * share});
    s.potential(arc, [=](const auto& here) { return share * here.position.y * here.position.y; });
    s.move(arc.start, Dof::rotation, 0.3 * share);
  };
  cb::Structure<> whole = bare;
  load(whole, 1, 0);
  const auto direct = cb::solve(whole);

  auto second = cb::next_stage(cb::solve(whole, 0.4));
  load(second, -1, cb::solve(second, 0).displacement(leg.end).rotation);
  for (const auto& member : {arc, arm, stay, leg}) second.node(member, 0.3);
  check_alike(cb::solve(second, 0), arc, cb::solve(whole, 0.4), arc);
  auto third = cb::next_stage(cb::solve(second, 0.2));
  load(third, 0.8, cb::solve(third, 0).displacement(leg.end).rotation);
  third.node(arc, 0.5 + 1e-12);
  const auto staged = cb::solve(third);
  for (const auto& member : {arc, arm, stay, leg, grid})
    check_alike(staged, member, direct, member);
  CHECK(staged.strain_energy() == near(direct.strain_energy(), 1e-8));
  CHECK(staged.reaction(arc.start).moment == near(direct.reaction(arc.start).moment, 1e-8));
  CHECK(staged.stiffness(leg.end, Dof::x) == near(direct.stiffness(leg.end, Dof::x), 1e-8));
}

TEST_CASE("the reaction of a released support fades, and stays away past a load factor of 1") {
  Cantilever c;
  c.structure.point_load(c.beam, 0.6, {.y = -4});
  const cb::Structure<> unpropped = c.structure;
  c.structure.move(c.beam.end, Dof::y, 0.1);
  const auto propped = cb::solve(c.structure);
  const double prop = propped.reaction(c.beam.end).y;
  auto next = cb::next_stage(propped);
  next.release(c.beam.end, Dof::y);

  const auto halfway = cb::solve(next, 0.25);
  CHECK(halfway.reaction(c.beam.end).y == near(0.75 * prop, 1e-12));
  CHECK(cb::solve(cb::next_stage(halfway), 0).displacement(c.beam.end).y ==
        near(halfway.displacement(c.beam.end).y, 1e-9));
  for (const double load : {1.0, 2.5})
    check_alike(cb::solve(next, load), c.beam, cb::solve(unpropped), c.beam);

  next.point_load(c.beam, 0.6, {.y = -4});
  const auto beyond = cb::solve(next, 2, {.from = cb::solve(next)});
  check_alike(beyond, c.beam, cb::solve(unpropped, 3), c.beam);
  CHECK(beyond.reaction(c.beam.end).y == 0);
  check_alike(cb::solve(next, 0, {.from = beyond}), c.beam, propped, c.beam);
  const auto traced = cb::trace(next, {.load_factor = 2}).states().back();
  check_alike(traced, c.beam, beyond, c.beam);
  check_alike(cb::solve(cb::next_stage(beyond), 0), c.beam, beyond, c.beam);
}

TEST_CASE("a release frees the whole joint, but for what holds it anew") {
  Cantilever c({1e3, 1});
  const auto other = c.structure.add(cb::Line{{1, 0}, {1, 1}}, cb::Simplified{1e3, 1});
  c.structure.join(c.beam.end, other.start);
  c.structure.load(other.end, {.x = 1});
  c.structure.spring(other.start, Dof::y, 2);
  cb::Structure<> on_roller = c.structure;
  on_roller.roller(other.start, 1);
  c.structure.clamp(other.start);
  auto next = cb::next_stage(cb::solve(c.structure));
  next.release(c.beam.end);
  next.roller(c.beam.end, 1);
  const auto state = cb::solve(next);
  check_alike(state, other, cb::solve(on_roller), other);
  CHECK(state.reaction(other.start).x == near(cb::solve(on_roller).reaction(other.start).x, 1e-8));
}

TEST_CASE("a strip that is rolled up and joined is a ring") {
  Cantilever c({1e6, 1});
  c.structure.move(c.beam.end, Dof::rotation, 2 * pi);
  auto next = cb::next_stage(cb::solve(c.structure));
  next.release(c.beam.end);
  next.join(c.beam.start, c.beam.end);
  next.point_load(c.beam, 0.5, {.y = -300});
  next.mass(c.beam, 1);
  const auto closed = cb::solve(next);

  cb::Structure<> drawn;
  const auto ring =
      drawn.add(cb::Arc{{0, 0.5 / pi}, 0.5 / pi, -pi / 2, 2 * pi}, cb::Simplified{1e6, 1});
  drawn.join(ring.start, ring.end);
  drawn.clamp(ring.start);
  drawn.point_load(ring, 0.5, {.y = -300});
  drawn.mass(ring, 1);
  const auto squeezed = cb::solve(drawn);
  CHECK(closed.at(c.beam, 0.5).position.y == near(squeezed.at(ring, 0.5).position.y, 1e-8));
  CHECK(closed.at(c.beam, 0.2).moment == near(squeezed.at(ring, 0.2).moment + 2 * pi, 1e-8));
  CHECK(closed.displacement(c.beam.end).rotation == near(2 * pi, 1e-15));
  CHECK(cb::vibrations(closed, 2)[1].angular_frequency ==
        near(cb::vibrations(squeezed, 2)[1].angular_frequency, 1e-7));
  CHECK(cb::vibrations(next, 1)[0].angular_frequency ==
        near(cb::vibrations(drawn, 1)[0].angular_frequency, 1e-7));
}

TEST_CASE("what is added to a part that has only been swung round acts as if it were drawn so") {
  constexpr double swing = 2.2;
  const auto add_to = [](cb::Structure<>& s, const cb::Member& beam) {
    const cb::End middle = s.node(beam, 0.4);
    const auto leg = s.add(cb::Line{s.position(middle), {1, 1}}, cb::Simplified{1e3, 1});
    const auto arm = s.add(cb::Line{s.position(beam.end), {-1, 0}}, cb::Rigid{});
    const auto stay = s.add(cb::Line{{-1, 0}, {-1, -1}}, cb::Cable{20, 0.9});
    s.hinge(middle, leg.start, 2);
    s.join(beam.end, arm.start);
    s.join(arm.end, stay.start);
    s.pin(stay.end);
    s.spring(beam.end, Dof::x, 4);
    s.spring(beam.end, Dof::rotation, 1);
    s.foundation(leg, {3});
    s.follower(beam.end, {.x = 1});
    s.load(leg.end, {.y = -0.5}, cb::Loading::constant);
    s.move(leg.end, Dof::x, 0.1);
    return leg;
  };
  Cantilever c({1e3, 1});
  c.structure.move(c.beam.start, Dof::rotation, swing);
  auto next = cb::next_stage(cb::solve(c.structure));
  const auto later_leg = add_to(next, c.beam);

  cb::Structure<> drawn;
  const auto beam =
      drawn.add(cb::Line{{0, 0}, {std::cos(swing), std::sin(swing)}}, cb::Simplified{1e3, 1});
  drawn.clamp(beam.start);
  const auto leg = add_to(drawn, beam);
  for (const double load : {0.0, 1.0}) {
    const auto staged = cb::solve(next, load);
    const auto direct = cb::solve(drawn, load);
    check_alike(staged, c.beam, direct, beam);
    check_alike(staged, later_leg, direct, leg);
    CHECK(staged.strain_energy() == near(direct.strain_energy(), 1e-8));
    CHECK(staged.displacement(later_leg.end).y == near(direct.displacement(leg.end).y, 1e-8));
  }
}

TEST_CASE("a hinge is locked at the angle that it has") {
  Cantilever c;
  const auto flap = c.structure.add(cb::Line{{1, 0}, {2, 0}}, slender);
  c.structure.hinge(c.beam.end, flap.start, 2);
  c.structure.load(flap.end, {.moment = 1});
  auto next = cb::next_stage(cb::solve(c.structure));
  next.join(flap.start, c.beam.end);
  next.load(flap.end, {.moment = -1});
  const auto state = cb::solve(next);
  CHECK(state.displacement(c.beam.end).rotation == within(0, 1e-9));
  CHECK(state.displacement(flap.end).rotation == near(0.5, 1e-9));
  CHECK(state.strain_energy() == near(0.25, 1e-9));
}

TEST_CASE(
    "joints across gaps stay as they were made, and ends that have come to touch stay apart") {
  cb::Structure<> s;
  const auto left = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1e4, 1});
  const auto right = s.add(cb::Line{{1.002, 0.001}, {2, 0}}, cb::Simplified{1e4, 1});
  const auto post = s.add(cb::Line{{0.5, 0.003}, {0.5, 1}}, cb::Simplified{1e4, 1});
  const auto bar = s.add(cb::Line{{0.501, 1.002}, {1.999, 0.001}}, cb::Truss{30});
  s.join_coincident(0.01);
  s.clamp(left.start);
  s.pin(right.end);
  const auto press = [&](cb::Structure<>& own) {
    for (const auto& member : {left, right}) own.pressure(member, -10);
    own.load(post.end, {.x = 2});
  };
  press(s);
  auto next = cb::next_stage(cb::solve(s));
  press(next);
  next.node(left, 0.499);
  auto last = cb::next_stage(cb::solve(next));
  press(last);
  const auto state = cb::solve(last);
  for (const auto& member : {left, right, post, bar})
    check_alike(state, member, cb::solve(s, 3), member);
  CHECK(state.stability() == cb::Stability::stable);

  Cantilever c;
  c.structure.join_coincident();
  c.structure.load(c.beam.end, {.moment = 2 * pi});
  auto unrolled = cb::next_stage(cb::solve(c.structure));
  unrolled.load(c.beam.end, {.moment = -2 * pi});
  CHECK(cb::solve(unrolled).displacement(c.beam.end).x == within(0, 1e-9));
}

TEST_CASE("a mass that is added later gets the weight of the gravity that is held") {
  Cantilever c;
  c.structure.mass(c.beam, 1);
  c.structure.gravity({0, -2});
  auto next = cb::next_stage(cb::solve(c.structure, 0.5));
  next.mass(c.beam.end, 3);
  c.structure.mass(c.beam.end, 3);
  check_alike(cb::solve(next, 0), c.beam, cb::solve(c.structure, 0.5), c.beam);
}

TEST_CASE("a buckled strip that is locked snaps through, and stays there") {
  Cantilever c({1e7, 1});
  c.structure.clamp(c.beam.end);
  c.structure.move(c.beam.end, Dof::x, -0.01);
  const auto arch = cb::solve(c.structure);
  const double rise = arch.at(c.beam, 0.5).displacement.y;
  const cb::Force<> push{.y = rise > 0 ? -1.0 : 1.0};
  auto next = cb::next_stage(arch);
  next.point_load(c.beam, 0.5, push);
  CHECK_THROWS_AS(static_cast<void>(cb::solve(next, 20)), cb::LimitReached);
  const auto through = cb::solve(next, 20, {.snap = true});
  REQUIRE(through.snaps().size() == 1);
  CHECK(through.branch_points().size() <= 1);
  auto last = cb::next_stage(through);
  last.point_load(c.beam, 0.5, {.y = -20 * push.y});
  CHECK(cb::solve(last).at(c.beam, 0.5).displacement.y == near(-rise, 1e-8));
}

TEST_CASE("a column that loses its prop is unstable at once") {
  Cantilever c({1e6, 1});
  c.structure.load(c.beam.end, {.x = -5});
  const auto buckled = cb::solve(c.structure);
  const auto critical = cb::trace(c.structure, {.critical_points = 1}).states().back();
  c.structure.fix(c.beam.end, Dof::y);
  auto next = cb::next_stage(cb::solve(c.structure));
  next.release(c.beam.end);
  CHECK_REFUSED("unstable", cb::solve(next));
  CHECK(std::abs(cb::solve(next, 1, {.snap = true}).displacement(c.beam.end).y) ==
        near(std::abs(buckled.displacement(c.beam.end).y), 1e-8));

  auto at_fork = cb::next_stage(critical);
  at_fork.load(c.beam.end, {.x = -1});
  CHECK_REFUSED("starts at a critical state", cb::solve(at_fork));
  at_fork.fix(c.beam.end, Dof::y);
  CHECK(cb::solve(at_fork).unstable_modes() == 0);
}

TEST_CASE("like spans buckle under a load that is slight beside the one that they bear already") {
  Cantilever c({5e4, 1});
  const std::array guides{c.structure.node(c.beam, 1.0 / 3), c.structure.node(c.beam, 2.0 / 3),
                          c.beam.end};
  for (const cb::End& guide : guides) {
    c.structure.roller(guide, 0);
    c.structure.fix(guide, Dof::rotation);
  }
  c.structure.node(c.beam, 0.2);  // so that their errors differ
  const auto pressed = [&](cb::Structure<> s, double force, cb::Loading loading) {
    s.load(c.beam.end, {.x = -force}, loading);
    return s;
  };
  using enum cb::Loading;
  const auto direct = cb::solve(pressed(c.structure, 396, growing));
  for (const double lack : {1e-3, 1e-5, 1e-6}) {
    CAPTURE(lack);
    const double first = 396 * direct.branch_points().at(0) * (1 - lack);
    for (const auto& preloaded : {pressed(c.structure, first, constant),
                                  cb::next_stage(cb::solve(pressed(c.structure, first, growing)))})
      CHECK(cb::solve(pressed(preloaded, 396 - first, growing)).strain_energy() ==
            near(direct.strain_energy(), 1e-8));
  }
}

TEST_CASE("a pendulum that is let go comes to hang") {
  cb::Structure<> s;
  const auto rod = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Rigid{});
  s.clamp(rod.start);
  s.load(rod.end, {.y = -2});
  s.move(rod.start, Dof::rotation, -0.5);
  auto next = cb::next_stage(cb::solve(s));
  next.release(rod.start, Dof::rotation);
  CHECK(cb::solve(next).displacement(rod.end).rotation == near(-pi / 2, 1e-9));
}

TEST_CASE("a cable that loses an anchor comes to hang straight") {
  for (const double length : {1.1, 1.5, 2.3}) {
    cb::Structure<> s;
    const auto cable = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Cable{1e3, length});
    s.pin(cable.start);
    s.pin(cable.end);
    s.distributed(cable, {.y = -1});
    auto next = cb::next_stage(cb::solve(s));
    next.release(cable.end);
    const cb::Displacement<> end = cb::solve(next).displacement(cable.end);
    CHECK(end.x == near(-1, 1e-9));
    CHECK(end.y == near(-length - length * length / 2e3, 1e-9));
  }
}

TEST_CASE("follower loads that are taken off leave nothing to doubt stability by") {
  for (const double force : {0.1, 0.27, 0.6}) {
    Cantilever c;
    c.structure.follower(c.beam.end, {.y = force});
    c.structure.pressure(c.beam, 0.1);
    const auto first = cb::solve(c.structure, 3);
    const double turned = first.displacement(c.beam.end).rotation;
    auto next = cb::next_stage(first);
    next.follower(c.beam.end, {3 * force * std::sin(turned), -3 * force * std::cos(turned)});
    next.pressure(c.beam, -0.3);
    CHECK(cb::solve(cb::next_stage(cb::solve(next))).stability() == cb::Stability::stable);
  }
}

TEST_CASE("contacts go on from one stage to the next") {
  for (const bool is_soft : {false, true}) {
    Cantilever c({1e6, 1});
    const auto peg = c.structure.obstacle(cb::Disc{{0.7, -0.2}, 0.15});
    c.structure.contact(c.beam, peg, {.stiffness = is_soft ? std::optional(1e4) : std::nullopt});
    c.structure.move(peg, {.y = 0.1});
    c.structure.load(c.beam.end, {.y = -1});
    auto next = cb::next_stage(cb::solve(c.structure));
    next.move(peg, {.y = 0.1});
    next.load(c.beam.end, {.y = -1});
    const auto staged = cb::solve(next);
    const auto direct = cb::solve(c.structure, 2);
    check_alike(staged, c.beam, direct, c.beam, 1e-6);
    CHECK(staged.reaction(peg).y == near(direct.reaction(peg).y, 1e-6));
    CHECK(staged.displacement(peg).y == near(0.2, 1e-15));
    CHECK(cb::solve(next, -1.9).contacts(c.beam).empty());

    CHECK_REFUSED("an obstacle cannot be added in a later stage",
                  next.obstacle(cb::Disc{{3, 3}, 1}));
    CHECK_REFUSED("a contact cannot be added in a later stage", next.contact(c.beam, peg));
    next.node(c.beam, 0.5);
    CHECK(cb::solve(next).reaction(peg).y == near(direct.reaction(peg).y, 1e-6));
  }
}

TEST_CASE("what a stage cannot do is refused, and changes nothing") {
  Cantilever c;
  CHECK_REFUSED("first stage", c.structure.release(c.beam.start));
  const auto bent = c.bent();
  auto next = cb::next_stage(bent);
  next.roller(c.beam.end, 0.3);
  next.point_load(c.beam, 0.5, {.y = -1});
  const auto state = cb::solve(next);
  CHECK_REFUSED("the end of member 0 cannot be released", next.release(c.beam.end, Dof::y));
  CHECK_REFUSED("against turning", next.release(c.beam.end, Dof::rotation));
  CHECK_REFUSED("another structure", next.release(Cantilever().beam.start));
  CHECK_REFUSED("member 0: a foundation cannot be added", next.foundation(c.beam, {1}));
  CHECK_REFUSED("Rigid member", next.join_coincident(0.01));
  CHECK_REFUSED("belongs to another structure", cb::solve(next, 1, {.from = bent}));
  check_alike(cb::solve(next, 1, {.from = state}), c.beam, state, c.beam);

  const auto drawn_on = next.add(cb::Line{{1, 0}, {2, 0}}, slender);
  CHECK_REFUSED("do not meet", next.join(c.beam.end, drawn_on.start));
  CHECK_REFUSED("mechanism", cb::solve(next));
}
