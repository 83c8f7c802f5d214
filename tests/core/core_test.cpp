#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <curvebeam/core.hpp>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/quadrature.hpp>
#include <curvebeam/core/smooth_panels.hpp>
#include <limits>
#include <numbers>
#include <support/refusal.hpp>
#include <type_traits>
#include <vector>

namespace cb = curvebeam;

namespace {

using Slope = boost::math::differentiation::autodiff_fvar<double, 1>;

static_assert(std::is_same_v<decltype(cb::Point{1, 2}), cb::Point<double>>);
static_assert(std::is_same_v<decltype(cb::Point{1, 2.F}), cb::Point<float>>);
static_assert(std::is_same_v<decltype(cb::Point{1.F, 2.0}), cb::Point<double>>);
static_assert(std::is_same_v<decltype(cb::Point{1.L, 2.0}), cb::Point<long double>>);
static_assert(std::is_same_v<decltype(cb::Point{1.0, Slope(2)}), cb::Point<Slope>>);
static_assert(std::is_same_v<decltype(cb::radians(90)), double>);
static_assert(cb::Scalar<Slope> && !cb::Scalar<int> && !cb::Scalar<cb::Point<>>);
static_assert(std::is_base_of_v<std::runtime_error, cb::Error> &&
              std::is_base_of_v<cb::Error, cb::InvalidModel> &&
              std::is_base_of_v<cb::Error, cb::NoInverse>);

template <class Function>
std::vector<double> jumps_of(const Function& function, const std::vector<double>& named = {}) {
  const auto values = [&](double t) {
    return cb::detail::PanelFinder<double>::Values{function(t)};
  };
  std::vector<double> jumps;
  for (const auto& found :
       cb::detail::find_breaks<double>(named, values, cb::detail::Scale::overall, "the function")) {
    if (found.sharp) jumps.push_back(found.fraction);
  }
  std::sort(jumps.begin(), jumps.end());
  return jumps;
}

TEST_CASE("degrees become radians, and tolerances follow the scalar") {
  CHECK(cb::radians(180) == std::numbers::pi);
  CHECK(cb::radians(90.L) == std::acos(0.L));
  CHECK(cb::default_tolerance<float>() < 1e-4);
  CHECK(cb::default_tolerance() < 1e-9);
  CHECK(cb::default_tolerance<long double>() < cb::default_tolerance());
  CHECK(cb::default_tolerance<Slope>() == cb::default_tolerance());
}

TEST_CASE("a complaint names its subject, the value and the remedy") {
  using namespace cb::detail;
  CHECK(message({"member ", 12, " has ", 0.25F}) == "member 12 has 0.25");
  CHECK_REFUSED("the part: E is -2; give a positive",
                about([] { return "the part"; }, [] { require_positive(-2.0, "E"); }));
  for (const double bad : {std::nan(""), std::numeric_limits<double>::infinity()}) {
    CHECK_REFUSED("finite", require_finite(bad, "x"));
    CHECK_REFUSED("finite", require_positive(bad, "x"));
    CHECK_REFUSED("finite", require_finite(cb::Point{0, bad}, "x"));
    CHECK_REFUSED("finite", require_finite(cb::Force<>{.moment = bad}, "x"));
    CHECK_REFUSED("from 0 to 1", require_fraction(bad, "x"));
  }
}

TEST_CASE_TEMPLATE("the Gauss rule keeps every digit near a pole", T, float, double, long double) {
  T sum = 0;
  cb::detail::for_each_gauss_point(T(1), T(2), [&](T x, T weight) { sum += weight / x; });
  CHECK(std::abs(sum - std::log(T(2))) < 8 * std::numeric_limits<T>::epsilon());
}

TEST_CASE("the library's derivative stays apart from the user's") {
  using cb::detail::taylor_part;
  const Slope a = boost::math::differentiation::make_fvar<double, 1>(3);
  const auto x = cb::detail::make_dual(a, Slope(1));
  const auto cube = x * x * x;
  CHECK(taylor_part<Slope>(cube, 0).derivative(0) == 27);
  CHECK(taylor_part<Slope>(cube, 1).derivative(0) == 27);
  CHECK(taylor_part<Slope>(cube, 1).derivative(1) == 18);
}

TEST_CASE("jumps in a function are found to rounding, wherever they are") {
  for (const double at : {1e-6, 0.1, 0.25, 1.0 / 3, 0.5, 0.77, 1 - 1e-6}) {
    CAPTURE(at);
    const auto jumps = jumps_of([&](double t) { return std::exp(t) + (t < at ? 0 : 1e-3); });
    REQUIRE(jumps.size() == 1);
    CHECK(std::abs(jumps[0] - at) < 4e-15);
  }
  CHECK(jumps_of([](double t) { return std::sin(40 * t); }).empty());
  CHECK(jumps_of([](double t) { return std::floor(50 * t); }).size() == 49);
}

TEST_CASE("a patch of 1/300 of the length is found, wherever it is") {
  for (int i = 1; i < 200; ++i) {
    const double from = i / 201.0;
    CAPTURE(from);
    CHECK(jumps_of([&](double t) { return t > from && t < from + 1.0 / 300 ? 2 : 1.0; }).size() ==
          2);
  }
}

TEST_CASE("named jumps are kept once, and noise is refused") {
  CHECK(jumps_of([](double t) { return t < 0.3 ? 1.0 : 2.0; }, {0.3}) == std::vector{0.3});
  CHECK_REFUSED("a break is 2", jumps_of([](double) { return 1.0; }, {2}));
  CHECK_REFUSED("too rough", jumps_of([](double t) { return std::sin(1e15 * t); }));
}

}  // namespace
