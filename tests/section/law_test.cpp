#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <curvebeam/section.hpp>
#include <numbers>
#include <support/dice.hpp>
#include <support/refusal.hpp>
#include <support/specimens.hpp>
#include <type_traits>

namespace cb = curvebeam;

namespace {

static_assert(std::is_same_v<decltype(cb::Simplified{100, 1}), cb::Simplified<double>>);
static_assert(std::is_same_v<decltype(cb::Simplified{cb::Circle{1}, 1}), cb::Simplified<double>>);
static_assert(cb::Law<support::SofteningLaw> && !cb::Law<cb::Circle<>>);

constexpr double modulus = 7;
const auto neo_hooke = [](auto stretch) {
  return modulus / 3 * (stretch - 1 / (stretch * stretch));
};

double gap(const cb::Strains<>& a, const cb::Strains<>& b) {
  return std::hypot(a.strain - b.strain, a.curvature_change - b.curvature_change);
}

double gap(const cb::SectionForces<>& a, const cb::SectionForces<>& b) {
  return std::hypot(a.normal - b.normal, a.moment - b.moment);
}

/// `linear` is what the law must be at rest. The sections are about 1 deep.
template <class Law, class Linear>
void check_law(const Law& law, const Linear& linear) {
  support::Dice dice(1);
  for (int trial = 0; trial < 50; ++trial) {
    const double curvature = trial == 0 ? 0 : 0.6 * dice.between(-1, 1);
    const cb::Strains<> e{0.1 * dice.between(-1, 1), 0.2 * dice.between(-1, 1)};
    const auto forces = law.forces(e, curvature);
    const auto k = law.tangent(e, curvature);
    CAPTURE(trial);

    CHECK(gap(law.strains(forces, curvature), e) < 1e-14);
    CHECK(gap(law.strains({}, curvature), {}) == 0);
    CHECK(gap(law.forces({}, curvature), {}) == 0);

    CHECK(k[0][1] == k[1][0]);
    for (std::size_t j = 0; j < 2; ++j) {
      const auto at = [&](double step) {
        return law.forces(
            {e.strain + (j == 0 ? step : 0), e.curvature_change + (j == 1 ? step : 0)}, curvature);
      };
      CHECK(std::abs((at(1e-6).normal - at(-1e-6).normal) / 2e-6 - k[0][j]) < 1e-8 * k[0][0]);
      CHECK(std::abs((at(1e-6).moment - at(-1e-6).moment) / 2e-6 - k[1][j]) < 1e-8 * k[0][0]);
    }

    // A march differentiates with the compliance that comes out of the inversion.
    const auto stiffness = law.prepared({0, curvature}).respond(forces).compliance.inverse();
    CHECK(std::hypot(stiffness.nn - k[0][0], stiffness.nm - k[0][1], stiffness.mm - k[1][1]) <
          1e-12 * k[0][0]);

    for (const double size : {1e-6, 1e-10, 1e-14, 1e-40}) {
      CAPTURE(size);
      const cb::Strains<> tiny{size * e.strain, size * e.curvature_change};
      const auto expected = linear.forces(tiny, curvature);
      CHECK(gap(law.forces(tiny, curvature), expected) < (1e-14 + size) * gap(expected, {}));
      CHECK(gap(law.strains(expected, curvature), tiny) < (1e-14 + size) * gap(tiny, {}));
    }
  }
  CHECK_REFUSED("centre of curvature", law.strains({1, 0}, 5));
  CHECK_REFUSED("normal force", law.strains({std::nan(""), 0}));
  CHECK_REFUSED("no stress", law.forces({0, std::nan("")}));
}

template <cb::Section S>
void check_every_law(const S& section) {
  const cb::Consistent consistent{section, modulus};
  const cb::Simplified stiffnesses{modulus * cb::area(section),
                                   modulus * cb::second_moment(section)};
  SUBCASE("simplified") { check_law(cb::Simplified{section, modulus}, stiffnesses); }
  SUBCASE("consistent") {
    check_law(consistent, cb::Hyperelastic{section, [](auto s) { return modulus * (s - 1); }});
  }
  SUBCASE("St. Venant-Kirchhoff") {
    check_law(cb::StVenantKirchhoff{section, modulus}, consistent);
  }
  SUBCASE("Hencky") { check_law(cb::Hencky{section, modulus}, consistent); }
  SUBCASE("neo-Hookean") { check_law(cb::Hyperelastic{section, neo_hooke}, consistent); }
}

TEST_CASE("every law on a rectangle") { check_every_law(cb::Rectangle{2, 1}); }
TEST_CASE("every law on a tube") { check_every_law(cb::Tube{0.5, 0.3}); }
TEST_CASE("every law on a T") { check_every_law(cb::t_section(2, 1, 0.25, 0.5)); }

TEST_CASE("the named laws are their stress functions") {
  const auto section = cb::trapezoid(1, 2, 1);
  const cb::Hyperelastic cubic{section, [](auto s) { return (s * s * s - s) / 2; }};
  const cb::Hyperelastic logarithmic{section, [](auto s) { return log(s) / s; }};
  const cb::Strains<> e{0.2, -0.3};
  CHECK(gap(cb::StVenantKirchhoff{section, 1}.forces(e, 0.7), cubic.forces(e, 0.7)) < 1e-15);
  CHECK(gap(cb::Hencky{section, 1}.forces(e, 0.7), logarithmic.forces(e, 0.7)) < 1e-15);
}

TEST_CASE("Hencky's quadrature keeps its digits while a fibre is much shortened") {
  const cb::Hencky law{cb::Rectangle{1, 1}, 1};
  for (const double bend : {0.3, 0.6, 1.0}) {
    CAPTURE(bend);
    const double exact =
        (std::pow(std::log1p(bend / 2), 2) - std::pow(std::log1p(-bend / 2), 2)) / (2 * bend);
    CHECK(std::abs(law.forces({0, bend}).normal / exact - 1) < cb::default_tolerance());
  }
}

TEST_CASE("a law has an inverse up to its peak stress, and says when it has none") {
  const cb::Rectangle square{1, 1};
  const cb::StVenantKirchhoff kirchhoff{square, 1};
  const cb::Hencky hencky{square, 1};
  const double least = -1 / (3 * std::numbers::sqrt3);
  const double most = 1 / std::numbers::e;
  CHECK(std::abs(kirchhoff.strains({least * (1 - 1e-8), 0}).strain -
                 (1 / std::numbers::sqrt3 - 1)) < 1e-4);
  CHECK(std::abs(hencky.strains({most * (1 - 1e-8), 0}).strain - (std::numbers::e - 1)) < 1e-3);
  for (const double excess : {1 + 1e-6, 1.5, 1e3}) {
    CHECK_THROWS_AS(static_cast<void>(kirchhoff.strains({least * excess, 0})), cb::NoInverse);
    CHECK_THROWS_AS(static_cast<void>(hencky.strains({most * excess, 0})), cb::NoInverse);
  }
  CHECK_THROWS_AS(static_cast<void>(kirchhoff.strains({0, 1})), cb::NoInverse);
}

TEST_CASE("a stiffening law is inverted however far the linear guess overshoots") {
  const cb::Rectangle square{1, 1};
  const auto check = [](const auto& law, const cb::Strains<>& e) {
    CAPTURE(e.strain);
    cb::Strains<> found;
    CHECK_NOTHROW(found = law.strains(law.forces(e)));
    CHECK(gap(found, e) < 1e-13 * gap(e, {}));
  };
  const cb::Hyperelastic tissue{square, [](auto s) { return (exp(20 * (s - 1)) - 1) / 20; }};
  for (const double strain : {0.1, 0.25, 0.5, 0.8}) check(tissue, {strain, 0.1});
  for (const double strain : {1.0, 10.0, 100.0})
    check(cb::StVenantKirchhoff{square, 1}, {strain, 1});
  for (const double strain : {-0.5, -0.9, -0.97}) check(cb::Hencky{square, 1}, {strain, 0.01});
}

TEST_CASE("impossible laws are refused by name") {
  const cb::Rectangle square{1, 1};
  CHECK_REFUSED("EA is 0", cb::Simplified{0, 1}.validate());
  CHECK_REFUSED("EI is -1", cb::Simplified{1, -1}.validate());
  CHECK_REFUSED("depth", cb::Simplified{cb::Rectangle{1, -1}, 1}.validate());
  CHECK_REFUSED("modulus", cb::Simplified{square, 0}.validate());
  CHECK_REFUSED("modulus", cb::Consistent{square, -1}.validate());
  CHECK_REFUSED("modulus", cb::StVenantKirchhoff{square, std::nan("")}.validate());
  CHECK_REFUSED("modulus", cb::Hencky{square, 0}.validate());
  CHECK_REFUSED("truncated", cb::Hencky{cb::Rectangle{1, 1, cb::Inertia::truncated}, 1}.validate());
  CHECK_REFUSED("must be zero", cb::Hyperelastic{square, [](auto s) { return s; }}.validate());
  CHECK_REFUSED("slope", cb::Hyperelastic{square, [](auto s) { return 1 - s; }}.validate());
  CHECK_REFUSED("GA is 0", cb::WithShear{cb::Simplified{1, 1}, 0}.validate());
  CHECK_REFUSED("EA is 0", cb::WithShear{cb::Simplified{0, 1}, 1}.validate());
}

TEST_CASE("all formulations do the same work, and convert back") {
  using enum cb::Formulation;
  const double curvature = 0.7;
  const cb::SectionState<> state{{0.2, -0.3}, {5, 2}};
  for (const auto to : {standard, simo_fox, true_curvature, decoupled}) {
    const auto there = cb::convert(state, standard, to, curvature);
    for (std::size_t j = 0; j < 2; ++j) {
      const auto work = [&](double step) {
        auto moved = state;
        moved.strains[j] += step;
        const auto strains = cb::convert(moved, standard, to, curvature).strains;
        return there.forces[0] * strains[0] + there.forces[1] * strains[1];
      };
      CHECK(std::abs((work(1e-6) - work(-1e-6)) / 2e-6 - state.forces[j]) < 1e-8);
      for (const auto via : {standard, simo_fox, true_curvature, decoupled}) {
        const auto back =
            cb::convert(cb::convert(there, to, via, curvature), via, standard, curvature);
        CHECK(std::abs(back.strains[j] - state.strains[j]) < 1e-14);
        CHECK(std::abs(back.forces[j] - state.forces[j]) < 1e-14);
      }
    }
  }
  CHECK_REFUSED("stretch", cb::convert({{-1, 0}, {1, 1}}, standard, simo_fox, 0));
  CHECK_REFUSED("stretch", cb::convert({{-1, 0}, {1, 1}}, simo_fox, standard, 0));
}

}  // namespace
