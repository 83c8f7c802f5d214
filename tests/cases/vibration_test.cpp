// Natural frequencies against closed forms and a collocation solver.

#include <support/cases.hpp>
#include <support/vibrating.hpp>

namespace cb = curvebeam;

using support::check_frequencies;
using support::near;
using support::pi;
using support::root_of;
using support::UnitBeam;
using support::within;

TEST_CASE("a cantilever, at rest and bent, with and without a tip mass") {
  auto [s, beam] = UnitBeam().clamped();
  check_frequencies(s, {3.5160153, 22.034492, 61.697214});
  s.load(beam.end, {.y = -3});
  check_frequencies(cb::solve(s), {4.7765821, 21.294989, 57.669785});
  s.mass(beam.end, 0.5);
  check_frequencies(s, {2.0162990, 16.901418, 51.700921});
  check_frequencies(cb::solve(s), {2.8034873, 14.947314, 46.567439});
}

TEST_CASE("a bent cantilever rings alike in any units, place and direction") {
  for (const support::Setting& setting :
       {support::Setting{1e-6, 1e-9, 0.7}, support::Setting{1e6, 1e9, 2, true, true},
        support::Setting{1e-6, 1e9, -1, false, true, 1e5}}) {
    support::Case model{setting};
    const cb::Member beam = model.add(cb::Line{{0, 0}, {1, 0}}, 1e8, 1);
    model.structure.clamp(beam.start);
    model.load(beam.end, {.y = -3});
    model.structure.mass(model.members[0], 7e-3);
    const double unit = std::sqrt(setting.force / 7e-3) / setting.length;
    check_frequencies(cb::solve(model.structure),
                      {4.7765821 * unit, 21.294989 * unit, 57.669785 * unit});
  }
}

TEST_CASE("a column under thrust, buckled, and on its unstable straight path") {
  auto [s, column] = UnitBeam().on_pin_and_roller();
  s.load(column.end, {.x = -pi * pi});
  check_frequencies(cb::solve(s, 0.5), {6.9788647, 36.928680, 86.323787});
  check_frequencies(cb::solve(s, 1.5), {5.8936269, 26.322443, 75.286387});

  // ω² = n²π⁴ (n² − λ). The second mode grows fastest, and is far from zero.
  const auto modes = cb::vibrations(cb::trace(s, {.load_factor = 8.9}).states().back(), 3);
  CHECK(modes[0].growth_rate == near(2 * pi * pi * std::sqrt(4.9), 2e-6));
  CHECK(modes[1].growth_rate == near(pi * pi * std::sqrt(7.9), 2e-6));
  CHECK(modes[1].angular_frequency == 0);
  CHECK(modes[2].angular_frequency == near(3 * pi * pi * std::sqrt(0.1), 1e-4));
  CHECK(cb::vibrations(cb::trace(s, {.load_factor = 8.9}).states().back(), 1)[0].growth_rate ==
        near(modes[0].growth_rate, 1e-9));
}

TEST_CASE("a free ring has three zeros, and then each frequency twice") {
  cb::Structure s;
  const auto ring = s.add(cb::Arc{{0, 0}, 1, 0, 2 * pi}, cb::Simplified{1e8, 1});
  s.join(ring.start, ring.end);
  s.mass(ring, 1);
  check_frequencies(s, {0, 0, 0, 2.6832815, 2.6832815, 7.5894663, 7.5894663, 14.552137, 14.552137});

  const auto modes = cb::vibrations(s, 7);
  for (std::size_t a = 0; a < modes.size(); ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      double overlap = 0;  // The trapezoidal rule is exact round a ring.
      for (int i = 0; i < 16; ++i) {
        const auto p = modes[a].shape.at(ring, i / 16.0);
        const auto q = modes[b].shape.at(ring, i / 16.0);
        overlap += pi / 8 * (p.x * q.x + p.y * q.y);
      }
      CHECK(overlap == within(a == b ? 1 : 0, 1e-7));
    }
  }
}

TEST_CASE("a clamped semicircle, and a Timoshenko cantilever") {
  cb::Structure arch;
  const auto arc = arch.add(cb::Arc{{0, 0}, 1, 0, pi}, cb::Simplified{1e8, 1});
  arch.clamp(arc.start);
  arch.clamp(arc.end);
  arch.mass(arc, 1);
  check_frequencies(arch, {4.3844298, 9.6518950, 17.921788});

  cb::Structure stubby;
  const auto beam =
      stubby.add(cb::Line{{0, 0}, {1, 0}}, cb::WithShear{cb::Simplified{1e8, 1}, 100});
  stubby.clamp(beam.start);
  stubby.mass(beam, 1, 0.003);
  check_frequencies(stubby, {3.4151312, 18.512861, 44.263214});
}

TEST_CASE("the first fifty modes of a pinned beam, with the axial ones among them") {
  for (const double axial : {1e12, 1e6}) {
    auto [s, beam] = UnitBeam(axial).on_pin_and_roller();
    std::vector<double> expected;
    for (int n = 1; n <= 50; ++n)
      expected.insert(expected.end(), {n * n * pi * pi, (n - 0.5) * pi * std::sqrt(axial)});
    std::sort(expected.begin(), expected.end());
    expected.resize(50);
    check_frequencies(s, expected, 1e-9);
  }
  auto [s, beam] = UnitBeam(1e12).on_pin_and_roller();
  const auto modes = cb::vibrations(s, 50);
  for (const int n : {1, 2, 40}) {
    const cb::Mode<>& shape = modes[n - 1].shape;
    const double sign = shape.displacement(beam.start).rotation > 0 ? std::sqrt(2) : -std::sqrt(2);
    for (const double x : {0.0, 0.013, 0.5, 0.777}) {
      CHECK(shape.at(beam, x).y == within(sign * std::sin(n * pi * x), 1e-7));
      CHECK(shape.at(beam, x).rotation ==
            within(sign * n * pi * std::cos(n * pi * x), 1e-7 * n * pi));
    }
  }
  CHECK(modes[0].shape.at(beam, 0.5).y > 0);
}

TEST_CASE("a sagging cable follows Irvine and Caughey through the crossover") {
  // Their theory is for a flat sag, and is off by its square.
  constexpr double weight = 1e-3;  // over the tension
  for (const double irvine : {1.0, 20.0, 39.0, 4 * pi * pi, 40.0, 100.0, 400.0}) {
    CAPTURE(irvine);
    const double axial = irvine / (weight * weight);
    const double length = (1 + weight * weight / 24) / (1 + 1 / axial);
    cb::Structure s;
    const auto cable = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Cable{axial, length});
    s.pin(cable.start);
    s.pin(cable.end);
    s.mass(cable, 1);
    s.gravity({0, -weight});
    std::vector<double> expected{2 * pi, 4 * pi, 6 * pi};
    for (const int n : {1, 3, 5}) {
      expected.push_back(2 *
                         root_of([&](double x) { return std::tan(x) - x + 4 * x * x * x / irvine; },
                                 n * pi / 2 + 1e-9, (n + 2) * pi / 2 - 1e-9));
    }
    std::sort(expected.begin(), expected.end());
    expected.resize(4);
    check_frequencies(cb::solve(s), expected, 2e-6);
  }
}

TEST_CASE("a hanging chain, and Kirchhoff's cone") {
  cb::Structure hanging;
  const auto chain = hanging.add(cb::Line{{0, 0}, {0, -1}}, cb::Cable{1e11});
  hanging.pin(chain.start);
  hanging.mass(chain, 1);
  hanging.gravity({0, -4});
  const auto state = cb::solve(hanging);
  check_frequencies(state, {2.404825557695773, 5.520078110286311, 8.653727912911013}, 1e-9);
  const cb::Mode<> sway = cb::vibrations(state, 1)[0].shape;
  CHECK(sway.at(chain, 0.75).x / sway.displacement(chain.end).x == near(0.6699297389845394, 1e-6));

  // J₂(z) I₃(z) + J₃(z) I₂(z) = 0, with ω = z²/4 in the root's units.
  cb::Structure pointed;
  const auto cone = pointed.add(cb::Line{{0, 0}, {1, 0}}, cb::Varying{[](double t) {
                                  return cb::Simplified{cb::Circle{2e-4 * (1 - t)}, 1e8};
                                }});
  pointed.clamp(cone.start);
  pointed.density(cone, 1);
  check_frequencies(pointed, {8.7192588, 21.145662, 38.453771});
}

TEST_CASE("a ring that pressure has buckled can turn its oval freely") {
  cb::Structure s;
  const auto ring = s.add(cb::Arc{{0, 0}, 1, 0, 2 * pi}, cb::Simplified{1e8, 1});
  s.join(ring.start, ring.end);
  s.clamp(ring.start);
  s.pressure(ring, 1);
  s.mass(ring, 1);
  const auto modes = cb::vibrations(cb::solve(s, 3.2), 2);
  CHECK(support::square_of(modes[0]) == 0);
  CHECK(modes[1].angular_frequency > 0.1);
}
