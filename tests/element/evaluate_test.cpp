#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/element.hpp>
#include <limits>
#include <numbers>
#include <support/dice.hpp>
#include <support/elements.hpp>
#include <support/refusal.hpp>
#include <support/specimens.hpp>

namespace cb = curvebeam;

namespace {

using std::numbers::pi;
using support::evaluated;
using support::gap;
using support::held_start;
using support::Message;
using support::relative_gap;
using support::Six;
using support::Specimen;

const Specimen unit_line{"line", cb::Line{{0, 0}, {1, 0}}};

template <class Scheme = cb::Adaptive>
auto strip(double axial_stiffness, const Scheme& scheme = {}) {
  return cb::Element{unit_line, cb::Simplified{axial_stiffness, 1}, scheme};
}

/// `d`, followed by a turn about the origin and a shift.
Six carried(const Specimen& shape, Six d, double angle, const cb::Point<>& shift) {
  for (const std::size_t end : {0, 1}) {
    const cb::Point rest = cb::point_at(shape, end);
    const cb::Point now = rest + cb::Point{d[3 * end], d[3 * end + 1]};
    const cb::Point move = cb::detail::from_axes(cb::detail::direction(angle), now) + shift - rest;
    d[3 * end] = move.x;
    d[3 * end + 1] = move.y;
    d[3 * end + 2] += angle;
  }
  return d;
}

template <class Law, class Scheme>
void check_mechanics(const Specimen& shape, const Law& law, const Scheme& scheme) {
  CAPTURE(shape.name);
  const cb::Element element{shape, law, scheme};
  CHECK(gap(element.march({}).displacement, {}) == 0);
  const auto rest = evaluated(element, {});
  CHECK(gap(rest.forces, {}) == 0);
  for (const double angle : {1e-3, 2.0, -40.0}) {
    CHECK(gap(evaluated(element, carried(shape, {}, angle, {3, -7})).forces, {}) <
          1e-13 * gap(rest.stiffness, {}));
  }

  const double length = element.length();
  const cb::Force<> force{1.5 / (length * length), -2 / (length * length), -1 / length};
  const Six bent = held_start(element.march(force).displacement);
  const auto held = evaluated(element, bent);
  CHECK(relative_gap(std::array{held.forces[0], held.forces[1], held.forces[2]},
                     {force.x, force.y, force.moment}) < 1e-8);

  const Six d = carried(shape, bent, 2.5, {1, 2});
  const auto result = evaluated(element, d);
  const Six& f = result.forces;
  CHECK(gap(f[2], held.forces[2]) < 1e-9);
  const cb::Point chord =
      cb::point_at(shape, 1) - cb::point_at(shape, 0) + cb::Point{d[3] - d[0], d[4] - d[1]};
  CHECK(gap(std::array{f[0] + f[3], f[1] + f[4], f[2] + f[5] + chord.x * f[4] - chord.y * f[3]},
            {}) < 1e-12);

  auto differences = result.stiffness;
  auto transposed = result.stiffness;
  for (std::size_t j = 0; j < 6; ++j) {
    const auto forces_at = [&](double step) {
      Six moved = d;
      moved[j] += step;
      return evaluated(element, moved, result.state).forces;
    };
    const Six ahead = forces_at(1e-6);
    const Six behind = forces_at(-1e-6);
    for (std::size_t i = 0; i < 6; ++i) {
      differences[i][j] = (ahead[i] - behind[i]) / 2e-6;
      transposed[i][j] = result.stiffness[j][i];
    }
  }
  CHECK(relative_gap(differences, result.stiffness) < 1e-7);
  if (Scheme::adaptive) CHECK(relative_gap(transposed, result.stiffness) < 1e-9);
}

TEST_CASE("an element of any shape is objective, balanced and has the right tangent") {
  const cb::Simplified simplified{300, 1};
  const cb::Consistent consistent{cb::Rectangle{1, 0.2}, 1500};
  for (const auto& shape : support::specimens()) {
    check_mechanics(shape, simplified, cb::Adaptive{});
    check_mechanics(shape, consistent, cb::Adaptive{});
    check_mechanics(shape, simplified, cb::FiniteDifference{20});
    check_mechanics(shape, consistent, cb::FiniteDifference{20});
  }
}

TEST_CASE("one call goes from rest to a large deflection, however stiff the axis") {
  for (const double axial : {10.0, 1e2, 1e4, 1e6, 1e8, 1e10, 1e12}) {
    CAPTURE(axial);
    const auto element = strip(axial);
    for (const cb::Force<> force : {cb::Force<>{0, 3, 2.2}, {2, 1, 2}, {-3, 4, 1}, {0, 0, 3}}) {
      CAPTURE(force.moment);
      const auto f = evaluated(element, held_start(element.march(force).displacement)).forces;
      CHECK(gap(std::array{f[0], f[1], f[2]}, {force.x, force.y, force.moment}) < 1e-7);
    }
  }
}

TEST_CASE("a strip rolls up in increments, and unrolls") {
  const auto element = strip(1e8);
  cb::ElementResult<> result;
  for (int i = 1; i < 80; ++i) {
    CAPTURE(i);
    const double angle = 0.3 * (40 - std::abs(40 - i));
    const Six d{0, 0, 0, std::sin(angle) / angle - 1, (1 - std::cos(angle)) / angle, angle};
    result = evaluated(element, d, result.state);
    CHECK(gap(result.forces, {0, 0, -angle, 0, 0, angle}) < 1e-6);
  }
}

TEST_CASE("a taut strip has its closed-form stiffness, and gives its spans back") {
  const double axial = 1e12;
  const auto element = strip(axial);
  cb::ElementResult<> result;
  for (const double omega : {1.0, 10.0, 100.0, 1e4, 30.0, 1.0}) {
    CAPTURE(omega);
    const double pull = omega * omega;
    const Six d{0, 0, 0, pull / axial, 0, 0};
    result = evaluated(element, d, result.state);
    const double stretch = 1 + pull / axial;
    const double k = omega * std::sqrt(stretch);
    const double sway = pull / stretch / (1 - 2 * std::tanh(k / 2) / k);
    CHECK(gap(result.forces[3] / pull, 1) < 1e-9);
    CHECK(gap(result.stiffness[4][4] / sway, 1) < 1e-8);
    CHECK(gap(evaluated(element, d).stiffness[4][4] / sway, 1) < 1e-8);
    CHECK(result.hidden_modes == 0);
    CHECK(result.spans >= omega / pi);
    CHECK(result.spans <= 8 + 2 * omega);
  }
}

TEST_CASE("a sideways shift pulls a strip taut") {
  // Half of a clamped strip whose midpoint is moved, with values from a collocation solver.
  const cb::Element half{Specimen{"", cb::Line{{0, 0}, {0.5, 0}}}, cb::Simplified{1.2e7, 1}};
  const auto f = evaluated(half, {0, 0, 0, 0, -0.05, 0}).forces;
  CHECK(gap(f[3] / 60030.115, 1) < 1e-7);
  CHECK(gap(2 * f[1] / 12205.531, 1) < 1e-7);
}

TEST_CASE("a compressed strip counts the modes that it hides") {
  const auto element = strip(1e10);
  int modes = 0;
  for (const double critical : {39.478418, 80.762914, 157.91367}) {
    CHECK(evaluated(element, {0, 0, 0, -0.9999e-10 * critical, 0, 0}).hidden_modes == modes);
    CHECK(evaluated(element, {0, 0, 0, -1.0001e-10 * critical, 0, 0}).hidden_modes == ++modes);
  }
}

TEST_CASE("a strip whose ends are turned a little buckles instead of staying straight") {
  for (const double turn : {1e-2, 1e-4}) {
    CAPTURE(turn);
    const auto result = evaluated(strip(1e6), {0, 0, turn, -0.1, 0, -turn});
    CHECK(result.hidden_modes == 0);
    CHECK(gap(result.forces[0], 41.6) < 1);
  }
}

TEST_CASE("random end displacements are reached, in stable equilibrium") {
  support::Dice dice(7);
  for (const auto& shape : support::specimens()) {
    for (const double axial : {1e3, 1e6}) {
      const cb::Element element{shape, cb::Simplified{axial, 1}};
      Six d;
      for (std::size_t i = 0; i < 6; ++i)
        d[i] = dice.between(-1, 1) * (i % 3 == 2 ? 1 : 0.1 * element.length());
      CAPTURE(shape.name);
      CAPTURE(axial);
      const auto result = element.evaluate(d, {});
      CHECK_MESSAGE(result.converged(), result.message);
      CHECK(result.hidden_modes == 0);
    }
  }
}

TEST_CASE("results and iterations do not depend on units, position or direction") {
  const auto run = [](double length, double force, double far, double angle) {
    const Specimen arc{"", cb::Arc{{far * length, -far * length}, length, angle, 2}};
    const cb::Element element{arc, cb::Simplified{1e4 * force, force * length * length}};
    const cb::Point axis = cb::detail::direction(angle);
    const cb::Point move = length * cb::detail::from_axes(axis, {-0.2, 0.3});
    const auto result = evaluated(element, {0, 0, 0.1, move.x, move.y, -0.5});
    const cb::Point pull = cb::detail::into_axes(axis, {result.forces[3], result.forces[4]});
    return std::pair(std::array{pull.x / force, pull.y / force, result.forces[5] / (force * length),
                                result.stiffness[5][5] / (force * length)},
                     result.iterations);
  };
  const auto expected = run(1, 1, 0, 0);
  for (const auto& found : {run(1e-6, 1e9, 0, 0), run(1e6, 1e-9, 0, 0), run(1e-6, 1e-9, 0, 1),
                            run(1e6, 1e9, 0, -2), run(1, 1, 1e5, 0)}) {
    CHECK(relative_gap(found.first, expected.first) < 1e-10);
    CHECK(found.second == expected.second);
  }
}

TEST_CASE("a strip that is buckled between level ends straightens again") {
  const auto element = strip(1e4);
  const auto bowed = evaluated(element, {0, 0, 0.01, -0.1, 0, -0.01});
  const auto level = evaluated(element, {0, 0, 0, -0.1, 0, 0}, bowed.state);
  CHECK(level.hidden_modes == 0);
  CHECK(gap(evaluated(element, {}, level.state).forces[0], 0) < 1e-8);
}

TEST_CASE("a failure comes back in the result, with no NaN and the old state") {
  const auto check = [](const auto& element, const Six& d, cb::ElementStatus status,
                        std::string_view words) {
    CAPTURE(words);
    const Six before{0, 0, 0, 0, 1e-3, 0};
    const auto good = evaluated(element, before);
    const auto result = element.evaluate(d, good.state);
    CHECK(result.status == status);
    CHECK(Message{result.message} == words);
    CHECK(gap(result.forces, {}) == 0);
    CHECK(gap(result.stiffness, {}) == 0);
    CHECK(evaluated(element, before, result.state).iterations == 1);
  };
  using enum cb::ElementStatus;
  const cb::FiniteDifference segments{200};
  check(strip(1e4), {0, 0, std::nan(""), 0, 0, 0}, invalid_input, "finite");
  check(strip(1e4), {0, 0, 0, HUGE_VAL, 0, 0}, invalid_input, "finite");
  check(strip(1), {0, 0, 0, -1.5, 0, 0}, no_inverse, "no length");
  check(strip(100), {0, 0, -2.2, -0.588, 0.181, -1.3}, not_converged, "snaps through");
  check(strip(1e12), {0, 0, 0, 0.5, 0, 0}, out_of_range, "limit");
  check(strip(1e4), {0, 0, 0, 1e200, 0, 0}, out_of_range, "limit");
  check(strip(1e4), {0, 0, 0, 0, 0, 1e200}, out_of_range, "limit");
  check(strip(1e6, segments), {0, 0, 0, 0.01, 0, 0}, out_of_range, "Adaptive");
  check(strip(1e6, segments), {0, 0, 0, -1e-4, 0, 0}, out_of_range, "Adaptive");
  CHECK(strip(1e4).evaluate({}, evaluated(strip(1e4), {}).state).status == invalid_input);
}

TEST_CASE("bad parts and sizes past the limits are refused at once") {
  CHECK_REFUSED("0 segments", strip(1, cb::FiniteDifference{0}));
  CHECK_REFUSED("-3 segments", strip(1, cb::FiniteDifference{-3}));
  CHECK_REFUSED("segments", strip(1, cb::FiniteDifference{cb::limits::segments + 1}));
  for (const double tolerance : {0.0, -1.0, 1e-16, 1.0, std::nan("")}) {
    CHECK_REFUSED("tolerance", strip(1, cb::Adaptive{tolerance}));
  }
  CHECK_REFUSED("EA is -1", strip(-1));
  const cb::Consistent deep{cb::Rectangle{1, 1}, 1};
  CHECK_REFUSED("centre of curvature", cb::Element{Specimen{"", cb::Arc{{0, 0}, 0.5, 0, 1}}, deep});
  // Only a short piece about the apex is too tight.
  for (const double from : {-1.0, -0.83, -0.4, -0.13}) {
    CHECK_REFUSED("centre of curvature",
                  cb::Element{Specimen{"", cb::Parabola{{0, 0}, 1.000001, from, 0.7}}, deep});
  }
}

}  // namespace
