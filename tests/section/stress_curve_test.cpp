// Sums over the fibres, for stress curves that kink, jump or bend sharply.

#undef CURVEBEAM_DOUBLE_ONLY

#include <doctest/doctest.h>

#include <algorithm>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <cmath>
#include <curvebeam/section.hpp>
#include <curvebeam/section/energy.hpp>
#include <functional>
#include <stdexcept>
#include <string>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <vector>

namespace {

namespace cb = curvebeam;
using Number = cb::detail::Dual<double>;
using support::near;
using support::within;

struct Material {
  std::string name;
  std::function<Number(Number)> of_strain;
  std::vector<double> kinks;

  Number operator()(const Number& stretch) const { return of_strain(stretch - 1); }
  [[nodiscard]] Number at(double strain) const {
    return of_strain(cb::detail::make_dual(strain, 1.0));
  }
};

Material odd(const std::string& name, const std::function<Number(Number)>& tension,
             std::vector<double> kinks) {
  for (const double kink : std::vector(kinks)) kinks.push_back(-kink);
  return {name, [=](Number e) { return e < 0 ? -tension(-e) : tension(e); }, kinks};
}

Material bilinear(double slope_after = 2000, double jump = 0) {
  return odd(
      "bilinear",
      [=](Number e) { return e < 0.005 ? 110e3 * e : 550 + jump + slope_after * (e - 0.005); },
      {0.005});
}

std::vector<Material> materials() {
  std::vector<double> knots;
  for (int i = 1; i <= 20; ++i) knots.push_back(0.002 * i);
  const auto table = [](Number e) {
    const double k = std::min(std::floor(e[0] / 0.002), 20.0);
    return 20 * std::sqrt(k) + 1e4 * (std::sqrt(k + 1) - std::sqrt(k)) * (e - 0.002 * k);
  };
  return {bilinear(),
          odd("table", table, knots),
          odd("fillet", [](Number e) { return e < 0.01 ? 1e3 * e - 4e4 * e * e : 4 + 200 * e; },
              {0, 0.01}),
          odd("bump",
              [](Number e) {
                return e < 0.002   ? Number(150e3 * e)
                       : e < 0.005 ? Number(300 + (e - 0.002) * 2e5 / 3)
                                   : Number(100e3 * e);
              },
              {0.002, 0.005}),
          {"tanh", [](Number e) { return 550 * tanh(e / 0.005) + 2000 * e; }, {0}},
          {"bimodular", [](Number e) { return (e < 0 ? 9e3 : 1e3) * e; }, {0}},
          {"power", [](Number e) { return 1e3 * e + 1e4 * e * sqrt(abs(e) + 1e-300); }, {0}}};
}

/// A section's width by its formula.
struct Widths {
  std::function<double(double)> at;
  std::vector<double> corners;
};

/// ∫ f(z, strain) dA, by another rule and between the known kinks.
double integral(const Widths& widths, const Material& material, const cb::Strains<>& e,
                double curvature, const std::function<double(double, double)>& f) {
  std::vector<double> levels = widths.corners;
  for (const double kink : material.kinks) {
    const double z = (kink - e.strain) / (e.curvature_change - kink * curvature);
    if (z > widths.corners.front() && z < widths.corners.back()) levels.push_back(z);
  }
  std::ranges::sort(levels);
  static boost::math::quadrature::tanh_sinh<double> rule;
  double sum = 0;
  for (std::size_t i = 1; i < levels.size(); ++i) {
    const double depth = levels[i] - levels[i - 1];
    const auto integrand = [&](double t) {
      const double z = levels[i - 1] + depth * t;
      return widths.at(z) * f(z, cb::detail::fibre_strain(e, curvature, z));
    };
    sum += depth * rule.integrate(integrand, 0.0, 1.0, 1e-11);
  }
  return sum;
}

template <cb::Section S>
void check_sums(const S& section, const Widths& widths) {
  for (const Material& material : materials()) {
    const cb::Hyperelastic law{section, material};
    for (const double curvature : {0.0, -6.0}) {
      for (const cb::Strains<>& e : {cb::Strains<>{0, 0.5}, cb::Strains<>{0.004, -0.07}}) {
        INFO(material.name, " ", curvature, " ", e.strain);
        const auto sum = [&](int power, std::size_t order) {
          return integral(widths, material, e, curvature, [&](double z, double strain) {
            return std::pow(z, power) * material.at(strain)[order] /
                   std::pow(1 + z * curvature, order);
          });
        };
        const cb::SectionForces<> forces = law.forces(e, curvature);
        const cb::SectionTangent<> k = law.tangent(e, curvature);
        const double moment = sum(1, 0);
        CHECK(forces.moment == near(moment, 1e-10));
        CHECK(forces.normal == within(sum(0, 0), 1e-9 * std::abs(moment)));
        CHECK(k[0][0] == near(sum(0, 1), 1e-10));
        CHECK(k[1][1] == near(sum(2, 1), 1e-10));
        CHECK(law.strains(forces, curvature).curvature_change == near(e.curvature_change, 1e-10));
      }
    }
  }
}

double chord(double radius, double z) {
  return 2 * std::sqrt(std::max(radius * radius - z * z, 0.0));
}

/// A rectangle that has only a fixed rule, or two faces.
struct Fixed {
  using scalar_type = double;
  bool is_hollow = false;

  [[nodiscard]] static cb::Extent<> extent() { return {-0.1, 0.1}; }
  template <class Visit>
  void for_each_fibre(double curvature, Visit&& visit) const {
    if (!is_hollow) return cb::Rectangle{1, 0.2}.for_each_fibre(curvature, visit);
    visit(-0.1, 1.0);
    visit(0.1, 1.0);
  }
};

template <class T>
auto yielding_at(const T& yield) {
  return cb::Hyperelastic{cb::Rectangle<T>{1, T(1) / 5}, [=](auto stretch) {
                            using U = decltype(stretch);
                            const U e = stretch - 1;
                            const U y = cb::detail::lift<U>(e < 0 ? T(-yield) : yield);
                            return e * e < y * y ? U(110'000 * e) : U(108'000 * y + 2000 * e);
                          }};
}

}  // namespace

TEST_CASE("a bilinear rectangle has the moment of the closed form, in any precision") {
  constexpr long double moment = 4536.5L / 750;
  CHECK(cb::Hyperelastic{cb::Rectangle{1, 0.2}, bilinear()}.forces({0, 0.5}).moment ==
        near(6.0486666666666667, 1e-13));
  CHECK(yielding_at(0.005F).forces({0, 0.5F}).moment == near(static_cast<double>(moment), 1e-5));
  CHECK(std::abs(yielding_at(0.005L).forces({0, 0.5L}).moment - moment) < 1e-16L);
}

TEST_CASE("every section sums every curve to the tolerance") {
  check_sums(cb::Rectangle{1, 0.2}, {[](double) { return 1; }, {-0.1, 0.1}});
  check_sums(cb::Circle{0.1}, {[](double z) { return chord(0.1, z); }, {-0.1, 0.1}});
  check_sums(cb::Tube{0.1, 0.07},
             {[](double z) { return chord(0.1, z) - chord(0.07, z); }, {-0.1, -0.07, 0.07, 0.1}});
  check_sums(cb::i_section(1, 0.2, 0.02, 0.1),
             {[](double z) { return std::abs(z) < 0.08 ? 0.1 : 1; }, {-0.1, -0.08, 0.08, 0.1}});
  check_sums(cb::trapezoid(0, 1, 0.15), {[](double z) { return (z + 0.1) / 0.15; }, {-0.1, 0.05}});
}

TEST_CASE("Hencky's law keeps its digits when a fibre is nearly crushed") {
  // With λ = 1 + z, N is [ln²λ]/2.
  CHECK(cb::Hencky{cb::Rectangle{1, 1.9}, 1}.forces({0, 1}).normal ==
        near((std::pow(std::log(1.95), 2) - std::pow(std::log(0.05), 2)) / 2, 1e-12));
}

TEST_CASE("the energy and the tangent agree with the forces, across kinks and jumps") {
  for (const double jump : {0.0, 30.0, -0.1}) {
    const cb::Hyperelastic law{cb::Circle{0.1}, bilinear(2000, jump)};
    const auto section = law.prepared({0, 2});
    constexpr double step = 1e-5;
    const cb::Strains<> e{0.001, 0.2};
    const cb::Strains<> above{e.strain, e.curvature_change + step};
    const cb::Strains<> below{e.strain, e.curvature_change - step};
    CHECK(law.forces(e, 2).moment ==
          near((section.energy(above) - section.energy(below)) / (2 * step), 1e-8));
    CHECK(law.tangent(e, 2)[1][1] ==
          near((law.forces(above, 2).moment - law.forces(below, 2).moment) / (2 * step), 1e-7));
  }
}

TEST_CASE("a kink moves with the numbers that it depends on") {
  // ∂M/∂κ = (2000 h³ + 108,000 c³)/12, where the core's depth is c = 2y/κ.
  const auto law = yielding_at(boost::math::differentiation::make_fvar<double, 1>(0.005));
  CHECK(law.tangent({0, 0.5})[1][1].derivative(1) == near(27'000 * 0.02 * 0.02 * 4, 1e-9));
}

TEST_CASE("a stress that stops rising says where") {
  const auto complaint = [](const auto& law, const cb::SectionForces<>& forces) {
    return support::refusal<cb::NoInverse>([&] { static_cast<void>(law.strains(forces)); });
  };
  const cb::Rectangle section{1, 0.2};
  for (const Material& material : {bilinear(0), bilinear(-500), bilinear(2000, -100)})
    CHECK(complaint(cb::Hyperelastic{section, material}, {0, 5}) == "strains of -0.005 and 0.005");
  CHECK(complaint(cb::Hencky{section, 1}, {1, 0}) == "a strain of 1.7182818");
  CHECK(complaint(cb::StVenantKirchhoff{section, 1}, {-1, 0}) == "a strain of -0.42264973");

  // The outer fibres would be past the dip, and rising again.
  const cb::Hyperelastic dipping{
      section, Material{"", [](Number e) { return e + 0.02 * sin(100 * e); }, {}}};
  CHECK(complaint(dipping, dipping.forces({0, 0.6})) == "0.02094395");
}

TEST_CASE("a section with only a fixed rule warns of what that cannot sum") {
  const cb::Hyperelastic law{Fixed{}, bilinear()};
  CHECK(law.forces({0, 0.04}).moment == near(110e3 * 0.04 * 0.008 / 12, 1e-12));
  CHECK(law.warnings({0, 0.04}).empty());
  CHECK(law.forces({0, 0.5}).moment == near(6.0486667, 0.02));
  CHECK(support::Message{law.warnings({0, 0.5}).at(0)} == "fixed rule");
  CHECK(cb::Hyperelastic{Fixed{true}, bilinear()}.forces({0, 0.5}).moment == near(128, 1e-12));
}

TEST_CASE("a law follows numbers that its function refers to") {
  double yield = 0;
  const cb::Hyperelastic law{cb::Rectangle{1, 0.2},
                             Material{"",
                                      [&yield](Number e) {
                                        const double y = e < 0 ? -yield : yield;
                                        return abs(e) < yield ? Number(110e3 * e)
                                                              : Number(108e3 * y + 2000 * e);
                                      },
                                      {}}};
  for (const double strain : {0.005, 0.007, 0.002}) {
    yield = strain;
    CHECK(law.forces({0, 0.5}).moment == near(yielding_at(strain).forces({0, 0.5}).moment, 1e-10));
  }
}

TEST_CASE("a function is held only to what the fibres ask of it") {
  const cb::Rectangle section{1, 0.2};
  const auto bounded = [](Number e) {
    if (abs(e) > 0.02) throw std::out_of_range("past the table");
    return e;
  };
  const cb::Hyperelastic law{section, Material{"", bounded, {}}};
  CHECK(law.forces({0, 0.12}).moment == near(8e-5, 1e-12));
  CHECK_THROWS_AS(static_cast<void>(law.forces({0, 0.5})), std::out_of_range);

  const auto noisy = [](double noise) {
    return Material{"", [=](Number e) { return e * (1 + noise * std::sin(1e15 * e[0])); }, {}};
  };
  CHECK(cb::Hyperelastic{section, noisy(1e-8)}.forces({0, 0.12}).moment == near(8e-5, 1e-7));
  CHECK_REFUSED("too rough", cb::Hyperelastic{section, noisy(1e-3)}.forces({0, 0.12}));
}
