// What must hold for any model with a history.

#include <doctest/doctest.h>

#include <cmath>
#include <cstdint>
#include <curvebeam/analysis.hpp>
#include <functional>
#include <optional>
#include <support/inelastic_check.hpp>
#include <support/near.hpp>
#include <support/yielding.hpp>
#include <vector>

namespace cb = curvebeam;
using support::near;
using support::within;

TEST_CASE("splitting members, splitting the load and changing units changes nothing") {
  for (const std::uint64_t seed : {1U, 2U, 3U, 4U, 5U}) {
    const auto finding = support::check_inelastic(support::random_yielding_frame(seed));
    CAPTURE(seed);
    CHECK(finding.complaint == "");
  }
}

TEST_CASE("a hinge that forms only on the finer mesh still turns its neighbours back") {
  const auto finding = support::check_inelastic(support::random_yielding_frame(9000276));
  CHECK(finding.complaint == "");
  CHECK(finding.miss < 2e-5);
}

TEST_CASE("a section that gathers pace and then turns back within a step is noticed" *
          doctest::test_suite("long")) {
  const auto finding = support::check_inelastic(support::random_yielding_frame(9100779));
  CHECK(finding.complaint == "");
  CHECK(finding.miss < 2e-5);
}

TEST_CASE("a slight snap is not stepped over" * doctest::test_suite("long")) {
  const auto finding = support::check_inelastic(support::random_yielding_frame(9000939));
  CHECK(finding.verdict == support::InelasticFinding::Verdict::limit);
  CHECK(finding.miss < 1e-4);
}

TEST_CASE("the work that is done is stored or dissipated") {
  for (const std::uint64_t seed : {0U, 1U, 2U, 3U, 4U}) {
    support::YieldingFrame frame = support::random_yielding_frame(seed);
    frame.is_driven = true;
    const support::YieldingStructure model(frame, {});
    const double unit = support::load_of_first_yield(frame);
    std::optional<cb::State<>> state;
    double work = 0;
    double from = 0;
    for (const double to : {3 * unit, -unit}) {
      constexpr int steps = 80;  // of Simpson's rule, whose error at the kinks is below 5e-5
      for (int i = 0; i <= steps; ++i) {
        state = cb::solve(model.structure, from + (to - from) * i / steps, {.from = state});
        const double weight = i % steps == 0 ? 1 : 2 + 2 * (i % 2);
        work += weight / 3 * (to - from) / steps * frame.load.y *
                state->reaction(model.joints[frame.loaded]).y;
      }
      from = to;
      CAPTURE(seed);
      CHECK(state->dissipated_energy() > 0.01 * work);
      CHECK(state->strain_energy() + state->dissipated_energy() == near(work, 1e-4));
    }
  }
}

TEST_CASE("a material that never yields gives the answer of the shooting element") {
  using Loads = std::function<void(cb::Structure<>&, const cb::Member&)>;
  const std::vector<Loads> cases{
      [](auto& s, const auto& m) { s.follower(m.end, {.x = -0.5, .y = 0.3}); },
      [](auto& s, const auto& m) { s.point_load(m, 0.4, {.y = -2, .moment = 0.5}); },
      [](auto& s, const auto& m) { s.pressure(m, 0.4); },
      [](auto& s, const auto& m) { s.self_weight(m, 3); },
      [](auto& s, const auto& m) { s.eigenstrain(m, {.strain = 0.01, .curvature = 0.3}); },
      [](auto& s, const auto& m) {
        s.eigenstrain(m,
                      [](double at) { return cb::Eigenstrain<>{.curvature = std::sin(25 * at)}; });
      },
      [](auto& s, const auto& m) { s.move(m.start, cb::Dof::rotation, 2); },
      [](auto& s, const auto& m) {
        s.distributed(m, [](double at) { return cb::Force<>{.x = std::sin(9 * at)}; });
      },
      [](auto& s, const auto& m) {
        s.foundation(m, {.normal = 5});
        s.load(m.end, {.x = 1});
      },
      [](auto& s, const auto& m) {
        s.potential(m, [](const auto& here) { return 0.1 * here.position.x * here.position.y; });
      },
      [](auto& s, const auto& m) {
        const auto stay = s.add(cb::Line{s.position(m.end), {-3, 3}}, cb::Cable{20});
        s.hinge(m.end, stay.start);
        s.pin(stay.end);
        s.load(m.end, {.y = -1});
      }};
  const cb::Arc arc{{0, 0}, 1, 0, 2};
  const auto section = [](double at) { return cb::t_section(1.0, 0.3 - 0.1 * at, 0.05, 0.3); };
  const cb::Varying elastic{[&](double at) { return cb::Consistent{section(at), 2e3}; }};
  const cb::Varying strong{[&](double at) {
    return cb::Inelastic{section(at), cb::Bilinear{2e3, 1e9}};
  }};
  for (std::size_t i = 0; i < cases.size(); ++i) {
    CAPTURE(i);
    auto [shot, a] = support::Clamped(arc, cb::WithShear{elastic, 50});
    auto [collocated, b] = support::Clamped(arc, cb::WithShear{strong, 50});
    cases[i](shot, a);
    cases[i](collocated, b);
    const auto exact = cb::solve(shot);
    const auto ours = cb::solve(collocated, 1, {.accuracy = 1e-8});
    for (const double at : {0.3, 1.0}) {
      CHECK(ours.at(b, at).displacement.x == within(exact.at(a, at).displacement.x, 1e-8));
      CHECK(ours.at(b, at).displacement.rotation ==
            within(exact.at(a, at).displacement.rotation, 1e-8));
      CHECK(ours.at(b, at).moment == within(exact.at(a, at).moment, 1e-7));
      CHECK(ours.stress(b, at, 0.03) == within(exact.stress(a, at, 0.03), 1e-5));
    }
    CHECK(ours.strain_energy() == within(exact.strain_energy(), 1e-8));
    CHECK(ours.dissipated_energy() == 0);
  }
}
