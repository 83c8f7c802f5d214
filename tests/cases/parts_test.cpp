#include <doctest/doctest.h>

#include <array>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <numbers>
#include <support/near.hpp>
#include <support/noisy_points.hpp>
#include <support/refusal.hpp>
#include <utility>

namespace cb = curvebeam;

namespace {

using support::near;
using support::within;

template <cb::Shape S>
double sag(const S& shape, double depth = 2) {
  cb::Structure part;
  const auto member = part.add(shape, cb::Consistent{cb::Rectangle{10, depth}, 2e5});
  part.clamp(member.start);
  part.load(member.end, {.y = -20});
  return cb::solve(part).displacement(member.end).y;
}

TEST_CASE("a half ring that is measured with noise bends as the true one does") {
  const cb::Arc ring{{0, 0}, 50, 0, std::numbers::pi};
  CHECK(sag(cb::Ellipse{{0, 0}, 50, 50, 0, std::numbers::pi}) == near(sag(ring), 1e-9));
  for (unsigned seed = 1; seed <= 10; ++seed) {
    const auto points = support::noisy_points(ring, 401, 0.02, seed);
    CHECK(sag(cb::smoothed(points)) == near(-8.047, 0.003));
    CHECK_REFUSED("smoothed", sag(cb::Spline{points}));
  }
  const auto exact = support::noisy_points(ring, 401, 0, 1, false);
  CHECK(support::refusal([&] { sag(cb::Spline{exact}, 120); }).text.ends_with("the bend wider"));
}

TEST_CASE("the compliance of a cantilever at rest is the textbook's") {
  cb::Structure beam;
  const auto member = beam.add(cb::Line{{0, 0}, {2, 0}}, cb::Simplified{1000, 5});
  beam.clamp(member.start);
  beam.load(member.end, {.y = 1});
  const auto rest = cb::solve(beam, 0);
  const std::array<std::array<double, 3>, 3> textbook{
      {{0.002, 0, 0}, {0, 8.0 / 15, 0.4}, {0, 0.4, 0.4}}};
  for (std::size_t i = 0; i < 9; ++i) {
    CHECK(rest.compliance(member.end)[i / 3][i % 3] == within(textbook[i / 3][i % 3], 1e-12));
    CHECK(rest.compliance(member.start)[i / 3][i % 3] == 0);
  }
}

TEST_CASE("the compliance under load is the rate of the displacements, also if it is unsymmetric") {
  const auto solved = [](std::size_t way, double nudge) {
    cb::Structure hook;
    const auto member = hook.add(cb::Arc{{0, 0}, 1, 0, 2}, cb::Simplified{500, 1});
    hook.clamp(member.start);
    hook.roller(member.end, 0.4);
    hook.follower(member.end, {.x = 0.7, .y = -0.4});
    hook.load(member.end, {way == 0 ? nudge : 0, way == 1 ? nudge : 0, way == 2 ? nudge : 0});
    const auto state = cb::solve(hook);
    const auto move = state.displacement(member.end);
    return std::pair{std::array{move.x, move.y, move.rotation}, state.compliance(member.end)};
  };
  const auto compliance = solved(0, 0).second;
  for (std::size_t j = 0; j < 3; ++j) {
    const auto ahead = solved(j, 1e-4).first;
    const auto behind = solved(j, -1e-4).first;
    for (std::size_t i = 0; i < 3; ++i) {
      CHECK(compliance[i][j] == within((ahead[i] - behind[i]) / 2e-4, 1e-6));
    }
  }
}

}  // namespace
