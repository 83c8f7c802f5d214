#undef CURVEBEAM_DOUBLE_ONLY  // in case the build sets it, as this file has other scalars

#include <array>
#include <boost/math/differentiation/autodiff.hpp>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <numbers>
#include <support/knee.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <type_traits>
#include <utility>
#include <vector>

namespace cb = curvebeam;

namespace {

using Dual = boost::math::differentiation::autodiff_fvar<double, 1>;

/// Checks the derivative of each result by each parameter against central differences, which the
/// same function gives in double.
template <class Results>
void check_derivatives(const std::vector<double>& parameters, const Results& results) {
  const std::vector<double> plain = results(parameters);
  for (std::size_t p = 0; p < parameters.size(); ++p) {
    std::vector<Dual> variables(parameters.begin(), parameters.end());
    variables[p] = boost::math::differentiation::make_fvar<double, 1>(parameters[p]);
    const std::vector<Dual> found = results(variables);
    const auto at = [&](double factor) {
      std::vector<double> values = parameters;
      values[p] *= factor;
      return results(values);
    };
    const double step = 2e-4;
    const std::array around{at(1 - 2 * step), at(1 - step), at(1 + step), at(1 + 2 * step)};
    for (std::size_t r = 0; r < plain.size(); ++r) {
      CAPTURE(p);
      CAPTURE(r);
      const double slope =
          (8 * (around[2][r] - around[1][r]) - (around[3][r] - around[0][r])) / (12 * step);
      const double allowance = 1e-6 * (std::abs(slope) + std::abs(plain[r]));
      CHECK(static_cast<double>(found[r]) == support::within(plain[r], allowance));
      CHECK(found[r].derivative(1) * parameters[p] == support::within(slope, allowance));
    }
  }
}

template <class T>
cb::Consistent<cb::Rectangle<T>> strip(const T& depth, const std::type_identity_t<T>& modulus) {
  return {cb::Rectangle<T>{1, depth}, modulus};
}

}  // namespace

TEST_CASE("every result of solve carries its derivatives") {
  check_derivatives({0.4, 0.05, 9e4, 1.3, 0.5, 3, 0.3, 0.9}, []<class T>(const std::vector<T>& p) {
    const T rise = p[0];
    const T depth = p[1];
    const T modulus = p[2];
    cb::Structure<T> frame;
    const cb::Curve wave{[](auto t) { return t; },
                         [=](auto t) { return rise * t * (1 - t) * exp(t); }, T(0), T(1)};
    const auto a = frame.add(wave, cb::Varying{[=](const T& s) {
                               return strip<T>(depth * (1 + (s - 0.4) * (s - 0.4) * 6), modulus);
                             }});
    const auto b =
        frame.add(cb::arc_through<T>({1, 0}, {1.4, rise}, {2, 0}), strip(depth, modulus));
    frame.clamp(a.start);
    frame.hinge(a.end, b.start, p[5]);
    frame.roller(b.end, p[6]);
    frame.point_load(b, p[4], {.x = 0.3, .y = -p[3]});
    frame.distributed(a, {.y = -p[3]});
    frame.eigenstrain(b, {.curvature = p[6]}, cb::Loading::constant);
    const auto state = cb::solve(frame, p[7]);
    const auto peak = state.peak_stress(a);
    return std::vector<T>{state.displacement(b.end).x,
                          state.reaction(a.start).moment,
                          state.at(a, 0.3).position.y,
                          state.at(b, 0.8).moment,
                          state.stress(a, 0.6, depth / 4),
                          peak.stress,
                          peak.fraction,
                          state.strain_energy(),
                          state.stiffness(a.end, cb::Dof::y),
                          state.compliance(a.end)[0][2]};
  });
}

TEST_CASE("critical points and buckled states carry their derivatives") {
  check_derivatives({0.5, 0.2, 1e7}, []<class T>(const std::vector<T>& p) {
    cb::Structure<T> arch;
    const auto left = arch.add(cb::Parabola<T>{{0, p[0]}, -p[0] / 25, -5, 0}, strip(p[1], p[2]));
    const auto right = arch.add(cb::Parabola<T>{{0, p[0]}, -p[0] / 25, 0, 5}, strip(p[1], p[2]));
    arch.join(left.end, right.start);
    arch.pin(left.start);
    arch.pin(right.end);
    arch.load(left.end, {.y = -1});
    std::vector<T> results;
    for (const auto& point :
         cb::trace(arch, {.critical_points = 2, .density = 0}).critical_points()) {
      results.push_back(point.state.load_factor());
      results.push_back(point.state.displacement(left.end).y);
    }
    const auto buckled = cb::trace(arch, {.displacement = {{left.end, cb::Dof::y, -p[0] / 2}},
                                          .branch = cb::Branch::positive,
                                          .density = 0});
    results.push_back(buckled.states().back().load_factor());
    return results;
  });
}

TEST_CASE("a snap carries its derivatives, also where a tiny member needs wide factors") {
  check_derivatives({0.386, 9270}, []<class T>(const std::vector<T>& p) {
    const cb::Point<T> crown{12.943, p[0]};
    const cb::Point<T> cut = T(1e-5) * crown;
    cb::Structure<T> toggle;
    const cb::Simplified<T> law{1.885e6, p[1]};
    const auto half = toggle.add(cb::Line<T>{{0, 0}, crown - cut}, law);
    const auto stub = toggle.add(cb::Line<T>{crown - cut, crown}, law);
    toggle.join(half.end, stub.start);
    toggle.clamp(half.start);
    toggle.fix(stub.end, cb::Dof::x);
    toggle.fix(stub.end, cb::Dof::rotation);
    toggle.load(stub.end, {.y = -0.5});
    const auto after = cb::solve(toggle, 40, {.snap = true});
    const auto& snap = after.snaps().at(0);
    // This load has the value that the state has, but a derivative of its own.
    const T same = 40 + (p[0] - static_cast<double>(p[0]));
    const auto again = cb::solve(toggle, same, {.from = after});
    if constexpr (std::is_same_v<T, Dual>)
      CHECK(again.load_factor().derivative(1) == same.derivative(1));
    return std::vector{after.displacement(stub.end).y, snap.load_factor, snap.energy_released};
  });
}

TEST_CASE("so do those of cables, rigid members, nodes and fields" * doctest::test_suite("long")) {
  check_derivatives({300, 1.6, 0.6, 0.4, 40, 0.7, 1.0003}, []<class T>(const std::vector<T>& p) {
    using Line = cb::Line<T>;
    cb::Structure<T> s;
    const auto beam = s.add(Line{{0, 0}, {1, 0}}, cb::Simplified<T>{1e4, 1});
    const auto arm = s.add(Line{{p[6], 0}, {1, p[3]}}, cb::Rigid{});
    const auto cable = s.add(Line{{1, p[3]}, {-0.5, 1}}, cb::Cable{p[0], p[1]});
    const auto bob = s.add(Line{{p[2], 0}, {p[2] + 0.1, -0.5}}, cb::Truss{p[0]});
    s.join_coincident(0.01);
    s.clamp(beam.start);
    s.pin(cable.end);
    s.distributed(cable, {.y = -p[5]});
    s.load(bob.end, {0.5, -2});
    s.foundation(beam, {.normal = p[4], .side = cb::Side::right});
    s.potential(arm, [strength = p[5]](const auto& here) {
      return strength * sin(here.displacement.rotation);
    });
    const cb::State<T> state = cb::solve(s);
    return std::vector{state.displacement(bob.end).x,   state.reaction(cable.end).x,
                       state.at(cable, 0.4).position.y, state.at(arm, 0.5).moment,
                       state.at(beam, 0.8).moment,      state.strain_energy()};
  });
}

TEST_CASE("derivatives are carried from stage to stage") {
  check_derivatives({3, 0.4, 0.8, 100, 0.05}, []<class T>(const std::vector<T>& p) {
    cb::Structure<T> first;
    const auto beam = first.add(cb::Line<T>{{0, 0}, {1, 0}}, strip<T>(p[4], 9e4));
    first.clamp(beam.start);
    first.point_load(beam, p[1], {.y = -p[0]});
    first.move(beam.end, cb::Dof::y, -p[1]);
    auto next = cb::next_stage(cb::solve(first, p[2]));
    const cb::End node = next.node(beam, p[1]);
    const auto tie = next.add(cb::Line<T>{next.position(node), {0, -1}}, cb::Truss<T>{p[3]});
    next.join(node, tie.start);
    next.pin(tie.end);
    next.release(beam.end);
    next.spring(next.node(beam, p[2]), cb::Dof::rotation, p[0]);
    const auto state = cb::solve(next, p[2]);
    return std::vector<T>{state.displacement(beam.end).y, state.at(tie, 0).normal,
                          state.reaction(beam.end).y, cb::solve(next, 0).at(beam, 0.5).moment};
  });
}

TEST_CASE("frequencies and their shapes carry their derivatives") {
  check_derivatives({0.05, 9e4, 1.3, 0.7, 2, 0.4}, []<class T>(const std::vector<T>& p) {
    cb::Structure<T> frame;
    const auto arc = frame.add(cb::Arc<T>{{0, 0}, p[2], 0, 2}, strip(p[0], p[1]));
    frame.clamp(arc.start);
    frame.density(arc, p[4], cb::RotaryInertia::included);
    frame.mass(arc.end, p[5] / 10, 0.001);
    frame.load(arc.end, {.x = p[3]});
    const auto modes = cb::vibrations(cb::solve(frame), 3);
    return std::vector{modes[0].angular_frequency, modes[2].angular_frequency,
                       modes[1].shape.at(arc, 0.3).y};
  });
}

TEST_CASE("so do flutter, and a repeated frequency that the variable splits" *
          doctest::test_suite("long")) {
  check_derivatives({0.3}, []<class T>(const std::vector<T>& p) {
    cb::Structure<T> column;
    const auto beam = column.add(cb::Line<T>{{0, 0}, {1, 0}}, strip<T>(0.01, 1.2e7));
    column.clamp(beam.start);
    column.mass(beam, 1);
    column.mass(beam.end, p[0]);
    column.follower(beam.end, {.x = -1});
    const auto path = cb::trace(column, {.load_factor = 19, .density = 0});
    const auto& onset = path.critical_points().at(0).state;
    const auto beyond = cb::vibrations(path.states().back(), 1)[0];
    return std::vector{onset.load_factor(), cb::vibrations(onset, 1)[0].angular_frequency,
                       beyond.angular_frequency, beyond.growth_rate};
  });

  cb::Structure<Dual> twins;
  for (const Dual& mass : {boost::math::differentiation::make_fvar<double, 1>(1), Dual(1)}) {
    const auto y = static_cast<double>(twins.member_count());
    const auto beam = twins.add(cb::Line<Dual>{{0, y}, {1, y}}, strip<Dual>(0.01, 1.2e7));
    twins.clamp(beam.start);
    twins.mass(beam, mass);
  }
  const auto modes = cb::vibrations(twins, 2);
  CHECK(modes[0].angular_frequency.derivative(1) == support::near(-3.5160153 / 2, 1e-7));
  CHECK(modes[1].angular_frequency.derivative(1) == support::within(0, 1e-9));
}

TEST_CASE("a contact that slides carries its derivatives") {
  check_derivatives({5, 0.12, 0.05}, []<class T>(const std::vector<T>& p) {
    cb::Structure<T> beam;
    const auto member = beam.add(cb::Line<T>{{0, 0}, {1, 0}}, cb::Simplified<T>{1e6, 1});
    beam.clamp(member.start);
    beam.load(member.end, {.y = -p[0]});
    const auto peg = beam.obstacle(cb::Disc<T>{{0.5, -p[1]}, p[2]});
    beam.contact(member, peg);
    const auto state = cb::solve(beam);
    return std::vector<T>{state.reaction(peg).x, state.contacts(member).at(0).from,
                          state.displacement(member.end).y};
  });
}

TEST_CASE("critical loads carry their derivatives where something touches") {
  const Dual p = boost::math::differentiation::make_fvar<double, 1>(1);
  cb::Structure<Dual> s;
  const auto cantilever = [&](const Dual& bending) {
    const auto arm = s.add(cb::Line<Dual>{{0, 0}, {1, 0}}, cb::Simplified<Dual>{1e8, bending});
    s.clamp(arm.start);
    return arm;
  };
  const auto pressed_arch = [&](double aside) {
    using Point = cb::Point<Dual>;
    const auto arch = s.add(cb::arc_through(Point{-1, 0}, Point{0, 0.3 * p}, Point{1, 0}),
                            cb::Simplified<Dual>{1e4, 1});
    s.pin(arch.start);
    s.pin(arch.end);
    const auto disc = s.obstacle(cb::Disc<Dual>{{aside, 0.6}, 0.25});
    s.contact(arch, disc);
    s.move(disc, {.y = -0.02});
  };
  const auto slope = [&] {
    const auto path = cb::trace(s, {.load_factor = 50, .critical_points = 1});
    return path.critical_points().at(0).state.load_factor().derivative(1);
  };

  // Those without a closed form are central differences of a shot beam with a point of contact.
  SUBCASE("a column beside a wall") {
    const auto arm = cantilever(p);
    s.load(arm.end, {.x = -1});
    s.contact(arm, s.obstacle(cb::Wall<Dual>{{0, -0.3}, {0, 1}}));
    CHECK(slope() == support::near(std::numbers::pi * std::numbers::pi / 4, 1e-5));
  }
  SUBCASE("a limit") {
    pressed_arch(0.3);
    CHECK(slope() == support::near(0.208653 / 0.02, 1e-4));
  }
  SUBCASE("a bifurcation") {
    pressed_arch(0);
    CHECK(slope() == support::near(-0.267330 / 0.02, 1e-3));
  }
  SUBCASE("a prop that lets go") {
    const auto arm = cantilever(1);
    s.contact(arm, s.obstacle(cb::Disc<Dual>{{1, -0.05}, 0.05}));
    s.load(arm.end, {.y = -p}, cb::Loading::constant);
    s.load(arm.end, {.x = -5, .y = 1});
    CHECK(slope() == support::near(1, 1e-5));
  }
  SUBCASE("flutter") {
    const auto arm = cantilever(1);
    s.mass(arm, 1);
    s.contact(arm, s.obstacle(cb::Disc<Dual>{{0.3 * p, -0.05}, 0.05}));
    s.distributed(arm, {0, -1}, cb::Loading::constant);
    s.follower(arm.end, {.x = -1});
    CHECK(slope() == support::near(25.0908, 2e-3));
  }
}

TEST_CASE("a contact that moves along a beam leaves the derivatives of its modes in doubt") {
  const auto warnings = [](double where) {
    cb::Structure<Dual> s;
    const cb::Member m = s.add(cb::Line<Dual>{{0, 0}, {1, 0}}, cb::Simplified<Dual>{1e6, 1});
    s.clamp(m.start);
    s.load(m.end, {.y = -1});
    s.contact(m, s.obstacle(cb::Disc<Dual>{{where, -0.1}, 0.1}));
    return cb::solve(s).warnings();
  };
  CHECK(support::Message{warnings(0.5).at(0)} == "derivatives of stiffnesses, modes");
  CHECK(warnings(2).empty());
}

TEST_CASE("a knee that moves along a member leaves those of its stiffness in doubt") {
  const auto bent = [](double knee) {
    cb::Structure<Dual> s;
    const cb::Member m =
        s.add(cb::Line<Dual>{{0, 0}, {1, 0}},
              support::Knee<Dual>{boost::math::differentiation::make_fvar<double, 1>(knee)});
    s.clamp(m.start);
    s.load(m.end, {.y = 1e-7});
    const cb::State<Dual> state = cb::solve(s);
    return std::pair{state.displacement(m.end).y, state.warnings()};
  };
  const auto [sag, warnings] = bent(0.43e-7);
  CHECK(sag.derivative(1) == support::near(-4.5 * (1 - 0.43 * 0.43), 1e-8));
  CHECK(support::Message{warnings.at(0)} == "derivatives of stiffnesses");
  CHECK(bent(2e-7).second.empty());
}

TEST_CASE("a law with a history refuses to give derivatives") {
  const cb::Inelastic law{cb::Rectangle<Dual>{1, 1}, cb::Bilinear<Dual>{1000, 1}};
  CHECK_REFUSED("no derivatives", law.validate());
}
