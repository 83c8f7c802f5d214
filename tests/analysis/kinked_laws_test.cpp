// Members whose law has a kink, at a place that moves along them with the load.

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <curvebeam/analysis.hpp>
#include <support/failure.hpp>
#include <support/knee.hpp>
#include <support/near.hpp>
#include <support/polygonal_stress.hpp>
#include <support/refusal.hpp>

namespace {

namespace cb = curvebeam;
using cb::Dof;
using support::near;

/// A round bar that has only a fixed rule.
struct Round {
  using scalar_type = double;

  [[nodiscard]] static cb::Extent<> extent() { return {-0.1, 0.1}; }
  template <class Visit>
  void for_each_fibre(double curvature, Visit&& visit) const {
    cb::Circle{0.1}.for_each_fibre(curvature, visit);
  }
};

/// So slight that a cantilever's theory is linear.
constexpr double slight = 1e-7;

}  // namespace

TEST_CASE("a stent's strut is crimped past two kinks" * doctest::test_suite("long")) {
  const auto [structure, strut] = support::stent_strut();
  const cb::State<> state = cb::solve(structure);
  // From a separate integration, with the fibres summed between the known kinks.
  CHECK(state.reaction(strut.end).x == near(-0.07819520475, 1e-9));
  CHECK(state.reaction(strut.end).moment == near(0.12718698312, 1e-9));
  CHECK(state.strain_energy() == near(0.06354354646, 1e-9));
  CHECK(state.warnings().empty());
}

TEST_CASE("a cantilever with a knee has the closed form, wherever the knee lies in a step") {
  for (const double a : {0.003, 0.1, 0.2499, 0.5, 0.502, 0.77, 0.99}) {  // from the tip
    CAPTURE(a);
    const double soft = (1 - a * a * a) / 3;
    const double sag = slight * (1.0 / 3 + 9 * (soft - a * (1 - a * a) / 2));
    const double compliance = 1.0 / 3 + 9 * soft;
    const cb::Line line{{0, 0}, {1, 0}};
    for (const bool is_in_field : {false, true}) {
      cb::Structure s;
      const cb::Member m = s.add(line, support::Knee<>{a * slight});
      s.clamp(m.start);
      s.load(m.end, {.y = slight});
      s.mass(m.end, 1);
      if (is_in_field) s.foundation(m, {.normal = 1, .side = cb::Side::right});
      const cb::State<> state = cb::solve(s);
      CHECK(state.displacement(m.end).y == near(sag, 2e-9));
      CHECK(state.stiffness(m.end, Dof::y) == near(1 / compliance, 2e-9));
      CHECK(state.strain_energy() ==
            near(slight * slight * (1.0 / 6 + 4.5 * (soft - a * a * (1 - a))), 2e-9));
      CHECK(cb::vibrations(state, 1)[0].angular_frequency == near(1 / std::sqrt(compliance), 2e-9));
    }
    const auto end =
        cb::Element{line, support::Knee<>{a * slight}}.march({.y = -slight, .moment = -slight});
    CHECK(end.displacement.y == near(sag, 2e-9));
  }
}

TEST_CASE("an analysis says at what strain the stress stops rising") {
  static constexpr std::array<support::Slope, 2> plateau{{{0, 1000}, {0.01, 0}}};
  cb::Structure s;
  const cb::Member m = s.add(cb::Line{{0, 0}, {1, 0}},
                             cb::Hyperelastic{cb::Circle{0.1}, support::PolygonalStress{plateau}});
  s.clamp(m.start);
  s.load(m.end, {.moment = 1});
  const auto error = support::failure_of<cb::AnalysisFailed>([&] { cb::solve(s); });
  CHECK(support::mentions(error, "stops rising at strains of -0.01 and 0.01"));
}

TEST_CASE("a bar is pulled to a kink and through it, though all its fibres pass at once") {
  const cb::Circle section{0.1};
  const cb::Hyperelastic law{section, support::PolygonalStress{support::nitinol}};
  for (const double angle : {0.0, 0.9}) {
    const cb::Point<> tip{std::cos(angle), std::sin(angle)};
    cb::Structure s;
    const cb::Member m = s.add(cb::Line{{0, 0}, tip}, law);
    s.clamp(m.start);
    s.load(m.end, {.x = tip.x * section.area(), .y = tip.y * section.area()});
    const auto strain = [&](const cb::State<>& state) {
      return state.displacement(m.end).x / tip.x;
    };
    CHECK(strain(cb::solve(s, 400)) == near(0.008, 1e-9));
    CHECK(strain(cb::solve(s, 426)) == near(0.034, 1e-9));
    CHECK(strain(cb::trace(s, {.load_factor = 702}).states().back()) == near(0.07, 1e-9));
  }
  const auto pulled =
      cb::Element{cb::Line{{0, 0}, {1, 0}}, law}.evaluate({0, 0, 0, 0.07, 0, 0}, {});
  CHECK(pulled.converged());
  CHECK(pulled.forces[3] == near(702 * section.area(), 1e-9));
}

TEST_CASE("so is a wire that goes a thousand times softer there" * doctest::test_suite("long")) {
  static constexpr std::array<support::Slope, 2> steel{{{0, 200e3}, {0.001, 200}}};
  const cb::Circle section{0.01};
  cb::Structure s;
  const cb::Member m = s.add(cb::Line{{0, 0}, {0.6, 0.8}},
                             cb::Hyperelastic{section, support::PolygonalStress{steel}});
  s.clamp(m.start);
  s.load(m.end, {.x = 0.6 * section.area(), .y = 0.8 * section.area()});
  CHECK(cb::solve(s, 210).displacement(m.end).x == near(0.6 * 0.051, 1e-9));
}

TEST_CASE("a slight side load leaves rounding to say which fibres have passed the kink") {
  const cb::Circle section{0.1};
  const cb::Element element{cb::Line{{0, 0}, {1, 0}},
                            cb::Hyperelastic{section, support::PolygonalStress{support::nitinol}}};
  const double pull = 400 * section.area();
  const auto end = element.march({.x = -pull, .y = -1e-9 * pull, .moment = -1e-9 * pull});
  CHECK(end.displacement.x == near(0.008, 1e-4));
}

TEST_CASE("a column is critical as it yields, if it is then too soft to stand") {
  static constexpr std::array<support::Slope, 2> steel{{{0, 200e3}, {0.001, 2000}}};
  const cb::Circle section{0.05};  // Euler's stress is 308 before, and 3 after.
  cb::Structure s;
  const cb::Member m =
      s.add(cb::Line{{0, 0}, {1, 0}}, cb::Hyperelastic{section, support::PolygonalStress{steel}});
  s.clamp(m.start);
  s.load(m.end, {.x = -section.area()});
  const cb::Path<> path = cb::trace(s, {.load_factor = 210});
  REQUIRE(path.critical_points().size() == 1);
  CHECK(path.critical_points()[0].state.load_factor() == near(200, 1e-9));
  CHECK(path.states().back().displacement(m.end).x == near(-0.006, 1e-9));
  CHECK(path.states().back().unstable_modes() == 4);
}

TEST_CASE("a material that is softer in tension has its kink at rest") {
  static constexpr std::array<support::Slope, 1> steel{{{0, 200e3}}};
  cb::Structure s;
  const cb::Circle section{0.01};
  const support::PolygonalStress stress{steel, 0.25};
  const cb::Hyperelastic law{section, stress};
  const cb::Member m = s.add(cb::Line{{0, 0}, {1, 0}}, law);
  s.clamp(m.start);
  s.load(m.end, {.moment = 1e-4});
  CHECK(cb::solve(s).displacement(m.end).rotation ==
        near(law.strains({0, 1e-4}).curvature_change, 1e-9));
}

TEST_CASE("a section with only a fixed rule is in doubt once its fibres pass a kink") {
  const cb::Line line{{0, 0}, {1, 0}};
  const cb::Hyperelastic law{Round{}, support::PolygonalStress{support::nitinol}};
  cb::Structure s;
  const cb::Member m = s.add(line, law);
  s.clamp(m.start);
  s.load(m.end, {.moment = 0.4});
  CHECK(cb::solve(s, 0.5).warnings().empty());
  const cb::State<> state = cb::solve(s);
  REQUIRE(state.warnings().size() == 1);
  CHECK(support::Message{state.warnings()[0]} == "member 0 misses the tolerance");

  const cb::Element element{line, law};
  const cb::Displacement<> end = state.displacement(m.end);
  const auto result = element.evaluate({0, 0, 0, end.x, end.y, end.rotation}, {});
  CHECK(result.converged());
  CHECK(support::Message{result.message} == "fixed rule");
}
