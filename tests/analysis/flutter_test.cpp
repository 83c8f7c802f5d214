#include <complex>
#include <curvebeam/analysis.hpp>
#include <support/failure.hpp>
#include <support/refusal.hpp>
#include <support/vibrating.hpp>

namespace cb = curvebeam;

using support::near;
using support::UnitBeam;
using support::within;

namespace {

UnitBeam becks_column(double mass = 1) {
  UnitBeam column = UnitBeam(1e8, mass).clamped();
  column.structure.follower(column.member.end, {.x = -1});
  return column;
}

/// Two rigid links with springs of 1, masses of 2 and 1, and a thrust along the second, of which
/// the share `following` turns with it.
cb::Structure<> zieglers_pendulum(double following) {
  cb::Structure s;
  const auto first = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Rigid{});
  const auto second = s.add(cb::Line{{1, 0}, {2, 0}}, cb::Rigid{});
  s.pin(first.start);
  s.spring(first.start, cb::Dof::rotation, 1);
  s.hinge(first.end, second.start, 1);
  s.mass(first.end, 2);
  s.mass(second.end, 1);
  s.follower(second.end, {.x = -following});
  s.load(second.end, {.x = following - 1});
  return s;
}

}  // namespace

TEST_CASE("Beck's column flutters, and its states have a verdict") {
  const cb::Structure s = becks_column().structure;
  const auto path = cb::trace(s, {.load_factor = 30});
  REQUIRE(path.critical_points().size() == 1);
  const cb::CriticalPoint<>& onset = path.critical_points()[0];
  CHECK(onset.kind == cb::Critical::flutter);
  CHECK(onset.state.load_factor() == near(20.050958, 1e-7));
  CHECK(onset.mode.displacement(s.member(0).end).y > 1);
  for (const auto& mode : cb::vibrations(onset.state, 2)) {
    CHECK(mode.angular_frequency == near(11.01556, 1e-6));
    CHECK(mode.growth_rate == 0);
  }
  for (const auto& state : path.states()) {
    const bool flutters = state.load_factor() > onset.state.load_factor();
    CHECK(state.stability() == (flutters ? cb::Stability::unstable : cb::Stability::stable));
    CHECK(state.unstable_modes() == (flutters ? 1 : 0));
  }

  // The characteristic equation: P² + 2Ω² + PΩ sin a sinh b + 2Ω² cos a cosh b = 0.
  const auto modes = cb::vibrations(path.states().back(), 3);
  CHECK(modes[0].growth_rate > 1);
  CHECK(modes[1].growth_rate == -modes[0].growth_rate);
  CHECK(modes[2].growth_rate == 0);
  const std::complex omega(modes[0].angular_frequency, -modes[0].growth_rate);
  const std::complex root = std::sqrt(225.0 + omega * omega);
  const std::complex a = std::sqrt(root + 15.0);
  const std::complex b = std::sqrt(root - 15.0);
  CHECK(std::abs(900.0 + 30.0 * omega * std::sin(a) * std::sinh(b) +
                 2.0 * omega * omega * (1.0 + std::cos(a) * std::cosh(b))) == within(0, 1e-2));
}

TEST_CASE("solve stops at flutter, however far beyond it the load lies") {
  const cb::Structure s = becks_column().structure;
  CHECK(cb::solve(s, 20).stability() == cb::Stability::stable);
  for (const double load : {20.06, 1e4}) {
    const auto error = support::failure_of<cb::LimitReached>([&] { cb::solve(s, load); });
    CHECK(support::mentions(error, "starts to flutter"));
    CHECK(error.state().load_factor() == near(20.050958, 1e-7));
    CHECK(cb::solve(s, 10, {.from = error.state()}).stability() == cb::Stability::stable);
    CHECK_THROWS_AS(cb::solve(s, 21, {.from = error.state()}), cb::LimitReached);
    const auto onwards = cb::trace(s, {.load_factor = 21, .from = error.state()});
    CHECK(onwards.critical_points().empty());
    CHECK_REFUSED("unstable", cb::solve(s, 10, {.from = onwards.states().back()}));
  }

  UnitBeam preloaded = becks_column();
  preloaded.structure.follower(preloaded.member.end, {.x = -25}, cb::Loading::constant);
  CHECK_THROWS_AS(cb::solve(preloaded.structure), cb::LimitReached);
  CHECK(cb::solve(becks_column(0).structure, 30).stability() == cb::Stability::unknown);
}

TEST_CASE("Ziegler's pendulum flutters between its two roots, with a shape that travels") {
  const cb::Structure s = zieglers_pendulum(1);
  const auto path = cb::trace(s, {.load_factor = 6, .density = 0});
  REQUIRE(path.critical_points().size() == 1);
  CHECK(path.critical_points()[0].state.load_factor() == near(3.5 - std::sqrt(2), 1e-9));
  CHECK(path.states().back().unstable_modes() == 2);

  // M = [3 1; 1 1] and K = [2 − P, P − 1; −1, 1], in the links' rotations.
  const auto mode = cb::vibrations(cb::trace(s, {.load_factor = 3}).states().back(), 1)[0];
  const auto turn = [&](std::size_t link) {
    return std::complex(mode.shape.at(s.member(link), 0.5).rotation,
                        -mode.quadrature.at(s.member(link), 0.5).rotation);
  };
  const std::complex square = std::pow(std::complex(mode.angular_frequency, -mode.growth_rate), 2);
  CHECK(mode.growth_rate > 0);
  CHECK(std::abs(turn(1) - turn(0) - square * (turn(0) + turn(1))) == within(0, 1e-9));
  CHECK(2 * std::norm(turn(0)) + std::norm(turn(0) + turn(1)) == near(1, 1e-12));
}

TEST_CASE("a narrow range of flutter is not stepped over") {
  // A body whose sliding and rocking cross in frequency as it is pulled, with a faint skew
  // coupling.
  for (const double coupling : {1e-2, 1e-3}) {
    cb::Structure s;
    const auto arm = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Rigid{});
    s.mass(arm.start, 1, 1);
    s.fix(arm.start, cb::Dof::x);
    s.spring(arm.start, cb::Dof::y, 3);
    s.spring(arm.start, cb::Dof::rotation, 1);
    s.spring(s.node(arm, coupling), cb::Dof::y, 1);
    s.load(arm.end, {.x = 1});
    s.follower(arm.start, {.x = 2 * coupling}, cb::Loading::constant);
    // K = [4, c − 2c; c, 1 + c² + λ], so that it flutters for |λ + c² − 3| < 2c.
    const auto path = cb::trace(s, {.load_factor = 50, .density = 0});
    REQUIRE(path.critical_points().size() == 2);
    for (const int side : {0, 1}) {
      CHECK(path.critical_points()[side].state.load_factor() ==
            near(3 - coupling * coupling + (side == 0 ? -2 : 2) * coupling, 1e-8));
    }
    CHECK(path.states().back().stability() == cb::Stability::stable);
  }
}

TEST_CASE("a partly following load buckles a column before it flutters") {
  const auto path = cb::trace(zieglers_pendulum(0.3), {.critical_points = 1});
  CHECK(path.critical_points()[0].kind == cb::Critical::bifurcation);
  CHECK(path.states().back().load_factor() == near(1.5 - std::sqrt(2.25 - 1 / 0.7), 1e-9));
  CHECK(path.states().back().stability() == cb::Stability::stable);
}

TEST_CASE("modes that grow come first, even if others lie nearer zero") {
  UnitBeam propped = becks_column();
  propped.structure.fix(propped.member.end, cb::Dof::y);
  const auto state =
      cb::trace(propped.structure, {.load_factor = 50, .density = 0}).states().back();
  CHECK(cb::vibrations(state, 1)[0].growth_rate == near(20, 1e-3));

  // A light strut is far more unstable than the column's first dozen modes are stiff.
  for (const double mass : {1e-7, 0.0}) {
    cb::Structure s = becks_column().structure;
    const auto strut = s.add(cb::Line{{0, 1}, {1, 1}}, cb::Simplified{1e12, 1});
    s.pin(strut.start);
    s.fix(strut.end, cb::Dof::y);
    s.load(strut.end, {.x = -1});
    s.mass(strut, mass);
    const auto bent = cb::trace(s, {.load_factor = 11, .density = 0}).states().back();
    constexpr double euler = std::numbers::pi * std::numbers::pi;
    if (mass > 0)
      CHECK(cb::vibrations(bent, 1)[0].growth_rate ==
            near(std::sqrt(euler * (11 - euler) / mass), 1e-8));
    if (mass == 0) CHECK_REFUSED("unstable in a part", cb::vibrations(bent, 1));
  }
}

TEST_CASE("Pflüger's column, with a mass on its tip alone, loses stability through infinity") {
  const double onset =
      std::pow(support::root_of([](double x) { return std::tan(x) - x; }, 4, 4.6), 2);
  for (const double along : {0.0, 1e-8, 1e-7}) {
    UnitBeam column = UnitBeam(1e12, along).clamped();
    column.structure.follower(column.member.end, {.x = -1});
    column.structure.mass(column.member.end, 1);
    for (const double load : {25, 30}) {
      const auto error =
          support::failure_of<cb::LimitReached>([&] { cb::solve(column.structure, load); });
      CHECK(error.state().load_factor() == near(onset, along == 0 ? 1e-8 : 2e-4));
      CHECK(error.state().stability() == cb::Stability::stable);
      CHECK(error.path().critical_points().at(0).kind == cb::Critical::flutter);
    }
    if (along > 0) continue;
    // The tip's compliance is (sin k − k cos k)/k³, for k² = P.
    const auto beyond =
        cb::trace(column.structure, {.load_factor = 25, .density = 0}).states().back();
    CHECK(support::square_of(cb::vibrations(beyond, 1)[0]) ==
          near(125 / (std::sin(5) - 5 * std::cos(5)), 1e-8));
  }
}

TEST_CASE("two bifurcations that fall together beside a follower load are found by their modes") {
  const auto with_struts = [](double mismatch) {
    cb::Structure s = becks_column().structure;
    for (const double y : {1, 2}) {
      const auto strut =
          s.add(cb::Line{{0, y}, {1, y}}, cb::Simplified{1e12, 1 + mismatch * (y - 1)});
      s.clamp(strut.start);
      s.load(strut.end, {.x = -1});
      s.mass(strut, 1);
    }
    return s;
  };
  const auto apart = cb::trace(with_struts(1e-5), {.load_factor = 3, .density = 0});
  REQUIRE(apart.critical_points().size() == 2);
  CHECK(apart.critical_points()[1].state.load_factor() ==
        near((1 + 1e-5) * apart.critical_points()[0].state.load_factor(), 1e-8));

  const cb::Structure s = with_struts(0);
  const auto error = support::failure_of<cb::LimitReached>([&] { cb::solve(s, 5); });
  CHECK(error.state().load_factor() == near(std::numbers::pi * std::numbers::pi / 4, 1e-8));
  REQUIRE(error.path().critical_points().size() == 2);
  CHECK(error.path().critical_points()[1].kind == cb::Critical::bifurcation);
}
