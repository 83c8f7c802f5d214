// What the analyses do with members that have a history.

#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <functional>
#include <numbers>
#include <string>
#include <support/failure.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <support/yielding.hpp>
#include <vector>

namespace cb = curvebeam;
using cb::Dof;
using support::Clamped;
using support::failure_of;
using support::near;

namespace {

constexpr double pi = std::numbers::pi;
const cb::Bilinear<> steel{1e4, 10, 500};
const cb::Line<> span{{0, 0}, {10, 0}};
const cb::Rectangle<> strip{1, 0.1};

double collapse_load(const cb::Structure<>& structure, double beyond) {
  return failure_of<cb::LimitReached>([&] { return cb::solve(structure, beyond); })
      .state()
      .load_factor();
}

/// A pinned column of length 20 and section 1 × 1 that yields at a thrust of 10.
struct Column {
  cb::Structure<> structure;
  cb::Member member;

  explicit Column(double slope)
      : member(structure.add(cb::Line{{0, 0}, {20, 0}},
                             cb::Inelastic{cb::Rectangle{1, 1}, cb::Bilinear{1e4, 10, slope}})) {
    structure.pin(member.start);
    structure.roller(member.end, 0);
    structure.load(member.end, {.x = -1});
  }
};

/// A shallow arch that yields as it snaps through.
struct Toggle {
  cb::Structure<> structure;
  cb::End crown;

  Toggle()
      : crown(structure
                  .add(cb::Line{{0, 0}, {10, 0.6}},
                       cb::Inelastic{cb::Rectangle{1, 0.2}, cb::Bilinear{1e4, 20, 1000}})
                  .end) {
    structure.clamp(structure.member(0).start);
    structure.fix(crown, Dof::x);
    structure.fix(crown, Dof::rotation);
    structure.load(crown, {.y = -1});
  }
};

}  // namespace

TEST_CASE("without hardening, a bar collapses at its yield force") {
  auto [bar, member] = Clamped(span, cb::Inelastic{strip, cb::Bilinear{1e4, 10}});
  bar.load(member.end, {.x = 1});
  CHECK(collapse_load(bar, 2) == near(1, 1e-5));
}

TEST_CASE("without hardening, a cantilever collapses at its plastic moment") {
  auto [beam, member] = Clamped(span, cb::Inelastic{strip, cb::Bilinear{1e4, 0.01}});
  beam.load(member.end, {.moment = 1});
  CHECK(collapse_load(beam, 1e-4) == near(0.01 * 0.1 * 0.1 / 4, 1e-5));
}

TEST_CASE("a stiff portal collapses where limit analysis says") {
  const cb::Inelastic law{cb::Rectangle{1, 0.01}, cb::Bilinear{1e9, 1}};
  cb::Structure portal;
  const auto left = portal.add(cb::Line{{0, 0}, {0, 10}}, law);
  portal.add(cb::Line{{0, 10}, {10, 10}}, law);
  const auto right = portal.add(cb::Line{{10, 10}, {10, 0}}, law);
  portal.join_coincident();
  portal.pin(left.start);
  portal.pin(right.end);
  portal.load(left.end, {.x = 1});
  const double plastic_moment = 0.01 * 0.01 / 4;
  const auto path = cb::trace(portal, {.displacement = {{left.end, Dof::x, 0.01}}});
  CHECK(path.states().back().load_factor() == near(2 * plastic_moment / 10, 1e-5));
}

TEST_CASE(
    "a coarse hinge keeps its rotation at a finer accuracy, and where a later stage cuts it") {
  auto [beam, member] = Clamped(span, cb::Inelastic{cb::Rectangle{1, 0.5}, cb::Bilinear{1e4, 10}});
  beam.move(member.end, Dof::y, 1);
  const auto bent = cb::solve(beam, 1, {.accuracy = 1e-3});
  const auto onward = cb::solve(beam, 1.001, {.from = bent});
  auto cut = cb::next_stage(bent);
  cut.point_load(member, 2e-4, {.y = 1e-9});
  for (const auto& state : {onward, cb::solve(cut)}) {
    CHECK(state.dissipated_energy() == near(bent.dissipated_energy(), 3e-3));
    CHECK(state.reaction(member.end).y == near(bent.reaction(member.end).y, 1e-3));
  }
  CHECK(support::Message{onward.warnings().at(0)} == "formed at a coarser accuracy");

  auto eased = cb::next_stage(bent);
  eased.release(member.end);
  CHECK(cb::solve(eased, 1e-6).displacement(member.end).y == near(1, 1e-6));
}

TEST_CASE("a hinge that stretches or crushes its axis is warned of, in later stages too") {
  const auto bend = [](double way, double slope) {
    auto [beam, member] = Clamped(
        span, cb::Inelastic{cb::t_section(1.0, 1.0, 0.25, 0.25), cb::Bilinear{1e4, 10, slope}});
    beam.move(member.end, Dof::y, way);
    return support::released(cb::solve(beam, 1, {.accuracy = 1e-4}), member.end, 1e-2).warnings();
  };
  for (const double way : {1, -1})
    CHECK(support::Message{bend(way, 0).at(0)} == "member 0 has a hinge without hardening");
  CHECK(bend(1, 10).empty());
}

TEST_CASE("a held beam without hardening becomes a string, and a failure then names the neck") {
  auto [beam, member] = Clamped(span, cb::Inelastic{cb::Rectangle{1, 0.3}, cb::Bilinear{1e4, 10}});
  beam.fix(member.end, Dof::x);
  beam.fix(member.end, Dof::rotation);
  beam.move(member.end, Dof::y, 1);
  const auto taut = cb::solve(beam, 1, {.accuracy = 1e-3});
  CHECK(taut.reaction(member.end).y == near(3 / std::hypot(10, 1), 2e-3));
  const auto failure = failure_of<cb::AnalysisFailed>([&, &model = beam] {
    return cb::solve(model, 9, {.max_steps = 1, .from = taut, .accuracy = 1e-3});
  });
  CHECK(support::Message{failure.what()} == "member 0 yields in tension through its whole depth");

  auto [bent, arm] = Clamped(span, cb::Inelastic{strip, cb::Bilinear{1e4, 10}});
  bent.load(arm.end, {.moment = 0.024});
  for (const std::size_t steps : {1U, 2U, 3U}) {
    const std::string what = failure_of<cb::AnalysisFailed>([&, &model = bent] {
                               return cb::trace(model, {.load_factor = 1, .max_steps = steps});
                             }).what();
    CHECK(what.find("tension") == std::string::npos);
  }
}

TEST_CASE("a column that has yielded bows at its tangent-modulus load") {
  const Column column(6000);
  // As it shortens by a strain e, P (1 − e) = π² Et I / L².
  const double inextensible = pi * pi * 6000 / 12 / 400;
  double load = inextensible;
  for (int i = 0; i < 9; ++i) load = inextensible / (1 - 0.001 - (load - 10) / 6000);
  const auto state = cb::solve(column.structure, 1.02 * load);
  REQUIRE(state.branch_points().size() == 1);
  CHECK(state.branch_points()[0] == near(load, 2e-5));
  CHECK(std::abs(state.at(column.member, 0.5).displacement.y) > 1e-4);
  CHECK(state.stability() == cb::Stability::stable);
  const auto eased = cb::solve(column.structure, 0, {.from = state});
  CHECK(support::Message{eased.warnings().at(0)} == "half its digits");

  const auto straight = cb::trace(column.structure, {.load_factor = 1.02 * load});
  REQUIRE(straight.critical_points().size() == 1);
  CHECK(straight.critical_points()[0].kind == cb::Critical::bifurcation);
  CHECK(straight.states().back().stability() == cb::Stability::unstable);
}

TEST_CASE(
    "a fork that a trace of a bow rounds off is warned of, but not one that a real bow does") {
  for (const double bow : {1e-6, 1e-3}) {
    const double radius = 10 / std::sin(4 * bow);
    cb::Structure column;
    const auto member = column.add(cb::Arc{{0, -radius}, radius, pi / 2 + 4 * bow, -8 * bow},
                                   cb::Inelastic{cb::Rectangle{1, 1}, cb::Bilinear{1e4, 10, 2000}});
    column.pin(member.start);
    column.roller(member.end, 0);
    column.move(member.end, Dof::x, -0.24);
    CHECK(cb::solve(column).warnings().size() == (bow < 1e-5 ? 1 : 0));
  }
}

TEST_CASE("a column that yields above its reduced-modulus load fails there") {
  CHECK(collapse_load(Column(500).structure, 15) == near(10, 1e-4));
  CHECK(collapse_load(Column(0).structure, 15) == near(10, 1e-4));
}

TEST_CASE("a stocky column without hardening that is pressed past yield does not stay straight") {
  cb::Structure column;
  const auto member = column.add(cb::Line{{0, 0}, {5, 0}},
                                 cb::Inelastic{cb::Rectangle{1, 1}, cb::Bilinear{1e4, 10}});
  column.pin(member.start);
  column.roller(member.end, 0);
  column.move(member.end, Dof::x, -0.05);
  const auto state = cb::solve(column);
  const double thrust = state.reaction(member.start).x / 10;
  const double bow = std::abs(state.at(member, 0.5).displacement.y);
  CHECK(bow > 0.1);
  CHECK(4 * thrust * bow + thrust * thrust == near(1, 0.01));  // M/Mp + (N/Np)² in its hinge
}

TEST_CASE("flutter is seen, and its start is located") {
  auto [beam, member] = Clamped(span, cb::Inelastic{strip, steel});
  beam.follower(member.end, {.x = -0.01});
  CHECK(cb::solve(beam).warnings().empty());
  beam.density(member, 1);
  const auto path = cb::trace(beam, {.load_factor = 20});
  REQUIRE(path.critical_points().size() == 1);
  CHECK(path.critical_points()[0].kind == cb::Critical::flutter);
  const double onset = path.critical_points()[0].state.load_factor();
  CHECK(onset == near(16.71, 1e-3));  // Beck's load
  CHECK(collapse_load(beam, 20) == near(onset, 1e-5));
  const auto state = path.states().back();
  CHECK(state.stability() == cb::Stability::unstable);
  CHECK(support::Message{state.warnings().at(0)} ==
        "flutter that starts and ends between two states");
}

TEST_CASE("an arch that yields stops at its peak, or snaps") {
  const Toggle arch;
  const auto path = cb::trace(arch.structure, {.displacement = {{arch.crown, Dof::y, -1.3}}});
  REQUIRE(path.critical_points().size() >= 2);
  const double peak = path.critical_points()[0].state.load_factor();
  CHECK(collapse_load(arch.structure, 1.2 * peak) == near(peak, 2e-5));

  const auto landed = cb::solve(arch.structure, 1.2 * peak, {.snap = true});
  REQUIRE(landed.snaps().size() == 1);
  CHECK(landed.snaps()[0].load_factor == near(peak, 1e-4));
  CHECK(landed.snaps()[0].energy_released > 0);
  // The drag of the fall bends it too, so it has not quite the history of the slow way there.
  const auto driven = cb::trace(arch.structure, {.load_factor = 1.2 * peak}).states().back();
  CHECK(landed.displacement(arch.crown).y == near(driven.displacement(arch.crown).y, 0.03));
  CHECK(landed.stability() == cb::Stability::stable);
}

TEST_CASE("a portal that yields lands from its snap, though its mesh changes as it falls" *
          doctest::test_suite("long")) {
  const cb::Inelastic law{cb::Rectangle{1, 0.4}, cb::Bilinear{2e5, 250, 100}};
  cb::Structure portal;
  const auto left = portal.add(cb::Line{{0, 0}, {0, 10}}, law);
  const auto beam = portal.add(cb::Line{{0, 10}, {8, 10}}, law);
  portal.add(cb::Line{{8, 10}, {16, 10}}, law);
  const auto right = portal.add(cb::Line{{16, 10}, {16, 0}}, law);
  portal.join_coincident();
  portal.clamp(left.start);
  portal.clamp(right.end);
  portal.load(left.end, {.x = 1});
  portal.load(beam.end, {.y = -1});
  const auto traced = cb::trace(portal, {.load_factor = 4, .accuracy = 1e-3}).states().back();
  for (const double accuracy : {1e-3, 3e-4, 1e-4}) {
    const auto landed = cb::solve(portal, 4, {.snap = true, .accuracy = accuracy});
    CHECK(landed.displacement(beam.end).y == near(traced.displacement(beam.end).y, 0.02));
  }
}

TEST_CASE("a strut that is unstable once its prop is released falls, and keeps a set") {
  auto [strut, member] = Clamped(span, cb::Inelastic{strip, cb::Bilinear{1e4, 60, 5000}});
  strut.fix(member.end, Dof::y);
  strut.load(member.end, {.x = -0.03});
  auto freed = cb::next_stage(cb::solve(strut));
  freed.release(member.end);
  CHECK_REFUSED("unstable", cb::solve(freed));
  for (const double load : {0.0, 1.0}) {
    const auto state = cb::solve(freed, load, {.snap = true});
    CHECK(state.load_factor() == load);
    CHECK(state.snaps().size() == 1);
    CHECK(state.stability() == cb::Stability::stable);
    CHECK(std::abs(state.displacement(member.end).y) > 5);
    CHECK(state.dissipated_energy() > 0);
  }
}

TEST_CASE("a trace goes on from a state, unloads backward, and keeps to equal increments") {
  const auto [beam, member] = support::thin_cantilever(steel);
  const auto first = cb::trace(beam, {.load_factor = 0.003}).states().back();
  const auto peak = cb::trace(beam, {.load_factor = 0.004, .from = first}).states().back();
  CHECK(peak.displacement(member.end).y == near(4.382631, 2e-5));
  const auto back = cb::trace(beam, {.load_factor = 0, .from = peak, .backward = true});
  CHECK(back.states().back().displacement(member.end).y == near(3.122059, 2e-5));

  const auto even = cb::trace(beam, {.load_factor = 0.004, .control = {{member.end, Dof::y, 1}}});
  REQUIRE(even.states().size() == 6);
  CHECK(even.states()[3].displacement(member.end).y == near(3, 1e-9));
  CHECK(even.states()[5].displacement(member.end).y == near(4.382631, 2e-5));
}

TEST_CASE("stiffness and vibrations about a yielded state are those of unloading") {
  auto [beam, member] = support::thin_cantilever(steel);
  beam.density(member, 1);
  const auto loaded = cb::solve(beam, 0.004);
  const auto eased = cb::solve(beam, 0.004 - 1e-7, {.from = loaded});
  const double way = loaded.displacement(member.end).y - eased.displacement(member.end).y;
  CHECK(loaded.stiffness(member.end, Dof::y) == near(1e-7 / way, 1e-4));

  // An even set leaves a strip that vibrates like one that was made round.
  auto [flat, set] = Clamped(span, cb::Inelastic{strip, steel});
  flat.density(set, 1);
  flat.move(set.end, Dof::rotation, 1);
  const auto free = support::released(cb::solve(flat), set.end);
  const double turn = free.displacement(set.end).rotation;
  auto [round, arc] = Clamped(cb::Arc{{0, 0}, 10 / turn, 0, turn}, cb::Simplified{strip, 1e4});
  round.density(arc, 1);
  const auto ours = cb::vibrations(free, 5);
  const auto theirs = cb::vibrations(round, 5);
  for (std::size_t i = 0; i < ours.size(); ++i)
    CHECK(ours[i].angular_frequency == near(theirs[i].angular_frequency, 2e-5));
}

TEST_CASE("a later stage keeps the history where it cuts a member, and adds another") {
  const auto [beam, member] = support::thin_cantilever(steel);
  const auto bent = cb::solve(beam, -0.004);
  auto stage = cb::next_stage(bent);
  stage.point_load(member, 0.137, {.y = 1e-12});
  const auto flag =
      stage.add(cb::Line{stage.position(member.end), {20, 0}}, cb::Inelastic{strip, steel});
  stage.join(member.end, flag.start);
  stage.load(member.end, {.y = 0.007});
  const auto state = cb::solve(stage);
  CHECK(state.displacement(member.end).y == near(1.88877, 2e-5));
  CHECK(state.dissipated_energy(flag) == 0);
  CHECK(state.dissipated_energy() ==
        near(cb::solve(beam, 0.003, {.from = bent}).dissipated_energy(), 2e-5));
}

TEST_CASE("a short soft zone is found, though the member is alike until it yields") {
  const auto turn_of = [](const auto& yield_stress, const std::vector<double>& breaks) {
    const auto law = [&](double at) {
      return cb::Inelastic{strip, cb::Bilinear{2e5, yield_stress(at), 4e3}};
    };
    auto [beam, member] = Clamped(span, cb::Varying{law, breaks});
    beam.load(member.end, {.moment = 0.5});
    return cb::solve(beam).displacement(member.end).rotation;
  };
  using Strength = std::function<double(double)>;
  const Strength weld = [](double at) { return at > 0.35 && at < 0.39 ? 100 : 400; };
  const Strength dip = [](double at) {
    return 400 - 320 * std::exp(-std::pow((at - 0.37) / 0.03, 2));
  };
  CHECK(turn_of(weld, {}) == near(turn_of(weld, {0.35, 0.39}), 1e-6));
  CHECK(turn_of(dip, {}) == near(0.532609, 1e-5));  // by quadrature of the closed form
}

TEST_CASE("ground that only pushes puts stiffnesses in doubt") {
  auto [beam, member] = support::thin_cantilever(steel);
  beam.foundation(member, {.normal = 0.05, .side = cb::Side::right});
  CHECK(support::Message{cb::solve(beam, -0.001).warnings().at(0)} == "only pushes");
}

TEST_CASE("constant loads leave their history before the others grow") {
  auto [beam, member] = support::thin_cantilever(steel);
  beam.load(member.end, {.y = -0.004}, cb::Loading::constant);
  CHECK(cb::solve(beam, 0.004).displacement(member.end).y == near(-3.122059, 2e-5));
}

TEST_CASE("a held bar that is heated past yield and cooled is left in tension") {
  auto [bar, member] = Clamped(cb::Line{{0, 0}, {1, 0}}, cb::Inelastic{cb::Rectangle{1, 1}, steel});
  bar.clamp(member.end);
  bar.eigenstrain(member, {.strain = 0.0015});
  const auto hot = cb::solve(bar);
  CHECK(hot.stress(member, 0.5, 0) == near(-10.25, 1e-6));
  const auto cold = cb::solve(bar, 0, {.from = hot});
  CHECK(cold.stress(member, 0.5, 0) == near(4.75, 1e-6));
  CHECK(cold.plastic_strain(member, 0.5, 0) == near(-4.75e-4, 1e-6));
}

TEST_CASE("a failure leaves the last good state with its history") {
  const auto [beam, member] = support::thin_cantilever(steel);
  const auto stop = [](const cb::Progress<>& now) { return now.state.load_factor() > -0.003; };
  const auto failure = failure_of<cb::Cancelled>(
      [&, &model = beam] { return cb::solve(model, -0.004, {.observer = stop}); });
  CHECK(failure.state().dissipated_energy() > 0);
  CHECK(failure.path().states().size() == 1);
  for (int again = 0; again < 2; ++again) {
    const auto state = cb::solve(beam, -0.004, {.from = failure.state()});
    CHECK(state.displacement(member.end).y == near(-4.382631, 2e-5));
  }
}

TEST_CASE("the error follows the accuracy") {
  const auto [clip, member] = support::thick_clip();
  const auto force = [&model = clip, end = member.end](double accuracy) {
    return cb::solve(model, 1, {.accuracy = accuracy}).reaction(end).y;
  };
  const double exact = force(1e-8);
  for (const double accuracy : {1e-2, 1e-4, 1e-6, 1e-7})
    CHECK(force(accuracy) == near(exact, accuracy));
  CHECK_REFUSED("accuracy", force(0));
  CHECK_REFUSED("accuracy", force(0.5));
}

TEST_CASE("what cannot have a history is refused by name") {
  const cb::Inelastic law{strip, steel};
  CHECK_REFUSED("FiniteDifference", cb::Structure().add(span, law, cb::FiniteDifference(8)));
  CHECK_REFUSED("comes to a point",
                cb::Structure().add(span, cb::Varying{[](double at) {
                                      return cb::Inelastic{cb::Rectangle{1, 0.1 * (1 - at)}, steel};
                                    }}));
}

TEST_CASE("a member that may yield sinks into soft ground as an elastic one does") {
  const auto sunk = [](const auto& law) {
    auto [beam, member] = Clamped(span, law);
    beam.contact(member, beam.obstacle(cb::Wall{{0, 0}, {0, 1}}), {.stiffness = 1});
    beam.load(member.end, {.y = -1e-3});
    return cb::solve(beam).displacement(member.end).y;
  };
  CHECK(sunk(cb::Inelastic{strip, steel}) == near(sunk(cb::Simplified{strip, 1e4}), 1e-5));
}
