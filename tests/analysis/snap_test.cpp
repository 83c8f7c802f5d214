#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <functional>
#include <support/cases.hpp>
#include <support/failure.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <vector>

namespace cb = curvebeam;
using support::failure_of;
using support::mentions;
using support::near;
using support::printed;

namespace {

/// A shallow clamped arch in one member.
support::Case shallow_arch() {
  support::Case c;
  const cb::Member arch = c.add(cb::Parabola{{0, 0.05}, -0.05, -1, 1}, 2e4, 1);
  c.structure.clamp(arch.start);
  c.structure.clamp(arch.end);
  return c;
}

}  // namespace

TEST_CASE("the toggle's hysteresis loop is two calls, in any units") {
  for (const support::Setting& setting :
       {support::Setting{},
        {.length = 1e-6, .force = 1e-9, .angle = 2, .reversed = true},
        {.length = 1e3, .force = 1e7, .mirrored = true, .offset = 50}}) {
    const auto c = support::toggle(setting);
    const auto after = cb::solve(c.structure, 40, {.snap = true});
    REQUIRE(after.snaps().size() == 1);
    CHECK(after.snaps()[0].load_factor == printed(33.861233, 6));
    CHECK(after.branch_points().empty());
    CHECK(c.displacement(after).y == printed(-0.53223849, 8));

    const auto back = cb::solve(c.structure, 32.5, {.from = after, .snap = true});
    CHECK(back.snaps().size() == 1);
    CHECK(c.displacement(back).y == printed(-0.45043799, 8));
    CHECK(c.displacement(c.solve(32.5)).y == printed(-0.17343426, 8));

    const auto rest = cb::solve(c.structure, 0, {.from = back, .snap = true});
    const auto limits = cb::trace(c.structure, {.critical_points = 2}).critical_points();
    REQUIRE(rest.snaps().size() == 2);
    CHECK(rest.snaps()[1].load_factor == near(limits[1].state.load_factor(), 1e-9));
    CHECK(c.displacement(rest).y == support::within(0, 1e-9));
    CHECK_THROWS_AS((void)cb::solve(c.structure, 0, {.from = back}), cb::LimitReached);
  }
}

TEST_CASE("a trace that snaps keeps to stable states, and lands at the load that it left") {
  const auto c = support::toggle();
  const auto path = cb::trace(c.structure, {.load_factor = 40, .snap = true});
  const auto& states = path.states();
  CHECK(std::ranges::is_sorted(states, {}, &cb::State<>::load_factor));
  CHECK(std::ranges::all_of(states, [](const auto& state) { return state.unstable_modes() == 0; }));
  const auto landing =
      std::ranges::find_if(states, [](const auto& s) { return !s.snaps().empty(); });
  REQUIRE(landing != states.end());
  const cb::State<>& limit = landing[-1];
  CHECK(landing->load_factor() == limit.load_factor());
  CHECK(path.critical_points().size() == 1);
  const double work =
      -0.5 * limit.load_factor() * (c.displacement(*landing).y - c.displacement(limit).y);
  CHECK(landing->snaps()[0].energy_released ==
        near(work + limit.strain_energy() - landing->strain_energy(), 1e-9));

  CHECK(cb::trace(c.structure, {.load_factor = 40, .keep_states = false, .snap = true})
            .states()
            .size() == 3);

  // A stop that is jumped over ends the trace at the landing.
  const auto over =
      cb::trace(c.structure, {.displacement = {{c.watched, cb::Dof::y, -0.35}}, .snap = true});
  CHECK(c.displacement(over.states().back()).y == near(c.displacement(*landing).y, 1e-9));

  const auto stepped = cb::trace(c.structure, {.displacement = {{c.watched, cb::Dof::y, -0.6}},
                                               .control = {{c.watched, cb::Dof::y, -0.1}},
                                               .snap = true});
  REQUIRE(stepped.states().size() == 7);
  CHECK(c.displacement(stepped.states()[5]).y == near(-0.5, 1e-12));
}

TEST_CASE("the energy that a snap releases is the area that it cuts off the path") {
  // For any load that grows in proportion, dΠ/dλ is minus its work at λ = 1. Both are integrals
  // over the member here, which Simpson's rule finds from the displacements.
  using Work = std::function<double(const cb::Station<>&, const cb::Point<>& tangent)>;
  const auto check = [](const support::Case& c, const Work& density, double point_share) {
    const auto work = [&](const cb::State<>& state) {
      constexpr int parts = 200;
      std::vector<double> fractions;
      for (int i = 0; i <= parts; ++i) fractions.push_back(static_cast<double>(i) / parts);
      const auto stations = state.along(c.members[0], fractions);
      double sum = -point_share * state.at(c.members[0], 0.4).displacement.y;
      for (std::size_t i = 1; i < stations.size(); ++i) {
        const cb::Point<> chord = stations[i].position - stations[i - 1].position;
        sum += (density(stations[i], chord) + density(stations[i - 1], chord)) / 2;
      }
      return sum;
    };
    const auto path = cb::trace(
        c.structure, {.until = [](const auto& s) { return !s.snaps().empty(); }, .snap = true});
    const cb::State<>& landing = path.states().back();
    const cb::State<>& limit = path.states().end()[-2];
    CHECK(landing.snaps()[0].energy_released > 0);
    CHECK(landing.snaps()[0].energy_released ==
          near(limit.load_factor() * (work(landing) - work(limit)) + limit.strain_energy() -
                   landing.strain_energy(),
               1e-3));
  };
  const double length = cb::length(cb::Parabola{{0, 0.05}, -0.05, -1, 1});

  auto weighed = shallow_arch();
  weighed.structure.distributed(weighed.members[0], {.y = -1});
  weighed.structure.point_load(weighed.members[0], 0.4, {.y = -0.5});
  check(
      weighed, [&](const auto& s, const auto&) { return -s.displacement.y * length / 200; }, 0.5);

  auto pressed = shallow_arch();
  pressed.structure.pressure(pressed.members[0], -1);
  check(
      pressed, [](const auto& s, const auto& chord) { return -s.position.y * chord.x; }, 0);
}

TEST_CASE("solve goes on from any stable state, up or down") {
  const auto column = support::pinned_column();
  const auto bent = column.solve(15);
  const auto straight = cb::solve(column.structure, 5, {.from = bent});
  CHECK(straight.at(column.members[0], 0.5).displacement.y == support::within(0, 1e-9));
  CHECK(straight.branch_points().size() == 2);
  CHECK(column.displacement(cb::solve(column.structure, 20, {.from = bent})).x ==
        near(column.displacement(column.solve(20)).x, 1e-9));

  const auto c = support::toggle();
  const auto limit = failure_of<cb::LimitReached>([&] { (void)c.solve(40); }).state();
  CHECK_THROWS_AS((void)cb::solve(c.structure, 40, {.from = limit}), cb::LimitReached);
  CHECK(c.displacement(cb::solve(c.structure, 40, {.from = limit, .snap = true})).y ==
        printed(-0.53223849, 8));
  CHECK(c.displacement(cb::solve(c.structure, 32.5, {.from = limit})).y == printed(-0.17343426, 8));

  const auto valley = cb::trace(c.structure, {.critical_points = 2}).states().back();
  CHECK(c.displacement(cb::solve(c.structure, 32.5, {.from = valley})).y ==
        printed(-0.45043799, 8));
  CHECK(cb::solve(c.structure, 10, {.from = valley, .snap = true}).snaps().size() == 1);
}

TEST_CASE("a trace that may snap leaves a limit point on its stable side without doing so") {
  const auto c = support::toggle();
  const auto limits = cb::trace(c.structure, {.critical_points = 2}).critical_points();
  const auto down = cb::trace(
      c.structure, {.load_factor = 0, .from = limits[0].state, .backward = true, .snap = true});
  CHECK(down.states().back().snaps().empty());
  const auto up =
      cb::trace(c.structure, {.load_factor = 40, .from = limits[1].state, .snap = true});
  CHECK(up.states().back().snaps().empty());

  const auto between = cb::trace(c.structure, {.displacement = {{c.watched, cb::Dof::y, -0.3}}});
  const auto pushed = cb::trace(c.structure, {.load_factor = 40,
                                              .from = between.states().back(),
                                              .control = {{c.watched, cb::Dof::y, -0.05}},
                                              .snap = true});
  CHECK(c.displacement(pushed.states().back()).y == printed(-0.53223849, 8));
}

TEST_CASE("a coarse tolerance does not hide a snap") {
  for (const double tolerance : {1e-3, 1e-5, 1e-7}) {
    support::Case c;
    const auto half =
        c.add(cb::Line{{0, 0}, {12.943, 0.386}}, 1.885e6, 9270, cb::Adaptive{tolerance});
    c.structure.clamp(half.start);
    c.guide(half.end, 0, 1);
    c.load(half.end, {.y = -0.5});
    CHECK_THROWS_AS((void)c.solve(40), cb::LimitReached);
    CHECK(cb::solve(c.structure, 40, {.snap = true}).snaps().size() == 1);
  }
}

TEST_CASE("an unstable state is refused as a start, unless it may fall") {
  const auto column = support::pinned_column();
  const auto straight = cb::trace(column.structure, {.load_factor = 15}).states().back();
  CHECK_REFUSED("unstable", cb::solve(column.structure, 15, {.from = straight}));
  const auto fallen = cb::solve(column.structure, 15, {.from = straight, .snap = true});
  CHECK(fallen.snaps().size() == 1);
  CHECK(column.displacement(fallen).x == near(column.displacement(column.solve(15)).x, 1e-9));
}

TEST_CASE("a snap may come while the constant loads do") {
  auto c = support::toggle();
  c.structure.load(c.watched, {.y = -20}, cb::Loading::constant);
  const auto state = cb::solve(c.structure, -7.5, {.snap = true});
  REQUIRE(state.snaps().size() == 1);
  CHECK(state.snaps()[0].load_factor == 0);
  CHECK(c.displacement(state).y == printed(-0.45043799, 8));
}

TEST_CASE("a collapse with nowhere to land is a limit") {
  // A crank works against a bow. Once the moment has turned it over the top, it spins for ever.
  support::Case c;
  const auto crank = c.add(cb::Line{{0, 0}, {0.1, 0}}, 1e6, 100);
  const auto bow =
      c.add(cb::arc_through(cb::Point{0.1, 0}, cb::Point{0.6, 0.4}, cb::Point{1.1, 0}), 1e4, 1);
  c.structure.pin(crank.start);
  c.structure.hinge(crank.end, bow.start);
  c.structure.pin(bow.end);
  c.structure.spring(crank.end, cb::Dof::y, 1);
  c.load(crank.start, {.moment = 1});
  const auto limit = failure_of<cb::LimitReached>([&] { (void)c.solve(10); });
  const auto collapse =
      failure_of<cb::LimitReached>([&] { (void)cb::solve(c.structure, 10, {.snap = true}); });
  CHECK(mentions(collapse, "comes to rest nowhere"));
  CHECK(collapse.state().load_factor() == near(limit.state().load_factor(), 1e-9));
}

TEST_CASE("snap is refused where it has no meaning") {
  auto c = support::toggle();
  CHECK_REFUSED(
      "branch",
      cb::trace(c.structure, {.load_factor = 1, .branch = cb::Branch::positive, .snap = true}));
  auto flag = support::cantilever({.y = 1});
  flag.structure.follower(flag.watched, {.x = -1});
  CHECK_REFUSED("follower", cb::solve(flag.structure, 1, {.snap = true}));
}
