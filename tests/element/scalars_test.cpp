#undef CURVEBEAM_DOUBLE_ONLY  // in case the build sets it, as this file has other scalars

#include <doctest/doctest.h>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>
#include <curvebeam/element.hpp>

namespace cb = curvebeam;

namespace {

using boost::multiprecision::cpp_bin_float_50;
using cb::detail::magnitude;
using Slope = boost::math::differentiation::autodiff_fvar<double, 1>;

TEST_CASE_TEMPLATE("an element keeps the digits of its scalar", T, float, long double,
                   cpp_bin_float_50) {
  using std::cos;
  using std::sin;
  // A unit moment doubles the curvature of this arc.
  const cb::Element element{cb::Arc<T>{{0, 1}, 1, cb::radians(T(-90)), 1},
                            cb::Simplified<T>{100, 1}};
  const T u = sin(T(2)) / 2 - sin(T(1));
  const T v = (1 - cos(T(2))) / 2 - (1 - cos(T(1)));
  const double tolerance = cb::default_tolerance<T>();
  const auto end = element.march({.moment = T(-1)}).displacement;
  CHECK(magnitude(T(end.x - u)) + magnitude(T(end.y - v)) < tolerance);
  const auto result = element.evaluate({T(0), T(0), T(0), u, v, T(1)}, element.initial_state());
  REQUIRE_MESSAGE(result.converged(), result.message);
  CHECK(magnitude(T(result.forces[5] - 1)) < 10 * tolerance);
}

TEST_CASE("an autodiff element carries derivatives through shape, section, law and shooting") {
  using T = Slope;
  const auto moment = [](const T& size) {
    const cb::Element element{cb::Parabola<T>{{0, 0}, size, -0.5, size},
                              cb::StVenantKirchhoff{cb::Rectangle<T>{1, size / 3}, 1000}};
    const auto result = element.evaluate({T(0), T(0), T(0.1), T(-size / 5), T(0.1), T(0.3)}, {});
    REQUIRE_MESSAGE(result.converged(), result.message);
    return result.forces[5];
  };
  const Slope exact = moment(Slope(boost::math::differentiation::make_fvar<double, 1>(0.6)));
  const double difference = (moment(T(0.6 + 1e-5)) - moment(T(0.6 - 1e-5))).derivative(0) / 2e-5;
  CHECK(std::abs(exact.derivative(1) / difference - 1) < 1e-7);
}

}  // namespace
