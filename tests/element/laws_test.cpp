#include <doctest/doctest.h>

#include <cmath>
#include <curvebeam/element.hpp>
#include <memory>
#include <string_view>
#include <support/elements.hpp>
#include <support/refusal.hpp>
#include <support/specimens.hpp>
#include <type_traits>
#include <vector>

namespace cb = curvebeam;

namespace {

using support::evaluated;
using support::gap;
using support::held_start;
using support::relative_gap;
using support::Specimen;

const Specimen unit_line{"line", cb::Line{{0, 0}, {1, 0}}};
const cb::Rectangle section{1, 0.2};

const cb::Force<> push{0.06, -0.04, 0.2};

/// Runs the automatic march by itself: a whole element for each law is slow to compile.
template <class Law, class Scheme>
void check_jacobians(const Law& law, const Scheme& scheme) {
  using namespace cb::detail;
  for (const auto& shape : support::specimens()) {
    CAPTURE(shape.name);
    const auto bar =
        std::make_shared<TypedBar<Specimen, Law>>(shape, law, scheme, cb::HandJacobian{});
    const std::vector<Beam<double>> beams{{bar, nullptr}};
    const auto march = [&]<class Jacobian>(Jacobian) {
      using Shot =
          std::conditional_t<Scheme::adaptive, AdaptiveShot<double, PreparedOf<Law>, Jacobian>,
                             SegmentShot<double, PreparedOf<Law>, Jacobian>>;
      return Shot(beams[0], first_mesh<double, cb::detail::Plane>(beams))
          .march(*bar, {{push.x, push.y}, push.moment, {1, 0}, 0});
    };
    const auto by_hand = march(cb::HandJacobian{});
    const auto automatic = march(cb::AutoJacobian{});
    CHECK(relative_gap(automatic.value, by_hand.value) < 1e-13);
    CHECK(relative_gap(automatic.column, by_hand.column) < 1e-13);
  }
  const cb::Element element{Specimen{"", support::hook()}, law, scheme};
  CHECK(gap(evaluated(element, held_start(element.march(push).displacement)).forces[2],
            push.moment) < 1e-9);
}

template <class Law>
void check_jacobians(const Law& law) {
  check_jacobians(law, cb::Adaptive{});
  check_jacobians(law, cb::FiniteDifference{12});
}

TEST_CASE("AutoJacobian agrees with HandJacobian for every law, shape and scheme") {
  SUBCASE("simplified") { check_jacobians(cb::Simplified{300, 1}); }
  SUBCASE("consistent") { check_jacobians(cb::Consistent{section, 1500}); }
  SUBCASE("St. Venant-Kirchhoff") { check_jacobians(cb::StVenantKirchhoff{section, 1500}); }
  SUBCASE("Hencky") { check_jacobians(cb::Hencky{section, 1500}); }
  SUBCASE("hyperelastic") {
    check_jacobians(cb::Hyperelastic{section, [](auto s) { return 500 * (s - 1 / (s * s)); }});
  }
  SUBCASE("a user's own") { check_jacobians(support::SofteningLaw{}); }
  SUBCASE("tapered, with shear") {
    check_jacobians(cb::WithShear{cb::Varying{[](double s) {
                                    return cb::Simplified{300, 2 - s};
                                  }},
                                  20});
  }
}

TEST_CASE("AutoJacobian gives the same forces and tangent") {
  const auto check = [](const auto& scheme) {
    const Specimen shape{"", support::hook()};
    const cb::Consistent law{section, 1500};
    const support::Six d{0, 0, 0.1, -0.2, 0.1, 0.5};
    const auto by_hand = evaluated(cb::Element{shape, law, scheme}, d);
    const auto automatic = evaluated(cb::Element{shape, law, scheme, cb::AutoJacobian{}}, d);
    CHECK(relative_gap(automatic.forces, by_hand.forces) < 1e-12);
    CHECK(relative_gap(automatic.stiffness, by_hand.stiffness) < 1e-12);
  };
  check(cb::Adaptive{});
  check(cb::FiniteDifference{12});
}

TEST_CASE("a user's law needs no derivatives") {
  const auto end = cb::Element{unit_line, support::SofteningLaw{}}.march({.moment = -1});
  CHECK(gap(end.displacement,
            {1.01 * std::sin(1.5) / 1.5 - 1, 1.01 * (1 - std::cos(1.5)) / 1.5, 1.5}) < 1e-10);
  CHECK(gap(end.jacobian[2][2], -2.5) < 1e-10);
}

struct LinearLaw {
  using scalar_type = double;
  double rest_strain = 0;
  double coupling = 0;
  double bending = 1;

  template <class U>
  [[nodiscard]] cb::Strains<U> strains(const cb::SectionForces<U>& f,
                                       const U& /*curvature*/) const {
    return {U(rest_strain + f.normal + coupling * f.moment), U(bending * f.moment)};
  }
};

TEST_CASE("a user's law that is not elastic at rest is refused") {
  const auto validate = [](auto law) {
    cb::detail::validate_at_rest<double>(cb::detail::prepare(law, {0, 0}));
  };
  CHECK_REFUSED("under no force", validate(LinearLaw{.rest_strain = 1}));
  CHECK_REFUSED("not elastic", validate(LinearLaw{.coupling = 0.1}));
  CHECK_REFUSED("bending compliance", validate(LinearLaw{.bending = -1}));
}

TEST_CASE("shear adds L/GA to a cantilever's flexibility") {
  const cb::Element element{unit_line, cb::WithShear{cb::Simplified{300, 1}, 20}};
  CHECK(gap(evaluated(element, {}).stiffness[4][4], 1 / (1.0 / 12 + 1.0 / 20)) < 1e-9);
}

TEST_CASE("a varying law's steps cost no accuracy, whether found or named") {
  const auto check = [](double from, double to, const std::vector<double>& named) {
    CAPTURE(from);
    const cb::Varying notched{[=](double s) {
                                return cb::Simplified{300, s >= from && s < to ? 0.01 : 1};
                              },
                              named};
    const double turn = 0.1 * (1 + 99 * (to - from));
    const auto marched = [&](const auto& scheme) {
      return cb::Element{unit_line, notched, scheme}.march({.moment = -0.1}).displacement.rotation;
    };
    CHECK(gap(marched(cb::Adaptive{}), turn) < 1e-12);
    CHECK(gap(marched(cb::FiniteDifference{5}), turn) < 1e-12);
  };
  check(0.3, 0.37, {});
  check(0.5, 1, {});
  check(0, 0.25, {});
  check(0.3, 0.37, {0.37, 0.3, 0.3, 0, 1});
  check(0.4, 0.4001, {0.4, 0.4001});
  check(0.5, 1, {std::nextafter(1.0, 0.0), 1e-300});
}

TEST_CASE("a taper is integrated exactly, and refused where it runs out") {
  const auto taper = [](double slope) {
    return cb::Element{unit_line, cb::Varying{[=](double s) {
                         return cb::Simplified{300, 1 - slope * s};
                       }}};
  };
  CHECK(gap(taper(0.99).march({.moment = -0.1}).displacement.rotation, 0.1 * std::log(100) / 0.99) <
        1e-10);
  CHECK_REFUSED("of its length: the bending stiffness EI", taper(2));
  CHECK_REFUSED("of its length: the bending stiffness EI", taper(1));
}

TEST_CASE("a law with no inverse is reported with the place along the member") {
  // The section is too thin for the force from 0.6 of the length onwards.
  const cb::Varying stepped{[](double s) {
    return cb::StVenantKirchhoff{cb::Rectangle{s < 0.6 ? 2 : 1, 1}, 1};
  }};
  const auto check = [&](const auto& scheme, const support::Six& too_far, std::string_view words) {
    const cb::Element element{unit_line, stepped, scheme};
    CHECK(support::refusal<cb::NoInverse>([&] { static_cast<void>(element.march({.x = 0.2})); }) ==
          "no inverse near 0.6");
    const auto result = element.evaluate(too_far, {});
    CHECK(result.status == cb::ElementStatus::no_inverse);
    CHECK(support::Message{result.message} == words);
  };
  check(cb::Adaptive{}, {0, 0, 0, -0.4, 0, 0}, "no inverse near 0.6");
  // Here the moment is largest at the end.
  check(cb::FiniteDifference{200}, {0, 0, 0, -0.1, 0.5, 1.5}, "no inverse near 1 of");
}

}  // namespace
