#undef CURVEBEAM_DOUBLE_ONLY  // in case the build sets it, as this file has other scalars

#include <doctest/doctest.h>

#include <algorithm>
#include <boost/math/differentiation/autodiff.hpp>
#include <cmath>
#include <curvebeam/shape.hpp>
#include <numbers>
#include <support/near.hpp>
#include <support/noisy_points.hpp>
#include <support/refusal.hpp>
#include <utility>
#include <vector>

namespace cb = curvebeam;

namespace {

using cb::detail::size_of;
using std::numbers::pi;
using support::near;
using support::noisy_points;

const cb::Arc half_ring{{0, 0}, 50, 0, pi};

/// The largest `miss(point)` along a shape.
template <class Miss>
double worst(const cb::Nurbs<>& shape, const Miss& miss) {
  double largest = 0;
  for (const cb::Point<>& point : noisy_points(shape, 200, 0, 0)) {
    largest = std::max(largest, std::abs(miss(point)));
  }
  return largest;
}

double off_ring(const cb::Point<>& point) { return size_of(point) - 50; }

TEST_CASE("smoothed finds an arc in its noise, however the points are spaced") {
  for (unsigned seed = 100; seed < 106; ++seed) {
    CAPTURE(seed);
    const bool even = seed % 2 == 0;
    // The second noise is three times the points' spacing.
    for (const auto& [count, noise] : {std::pair{200, 0.02}, std::pair{1000, 0.5}}) {
      const auto points = noisy_points(half_ring, count, noise, seed, even);
      for (const cb::Nurbs<>& fit : {cb::smoothed(points), cb::smoothed(points, noise)}) {
        CHECK(worst(fit, off_ring) < 2 * noise);
        CHECK(cb::curvature_at(fit, 0.4) == near(0.02, 0.05));
      }
    }
  }
}

TEST_CASE("a fine wave is not taken for noise") {
  const cb::Curve wave{[](auto t) { return t; }, [](auto t) { return 0.3 * sin(t); }, 0, 30 * pi};
  const auto fit = cb::smoothed(noisy_points(wave, 900, 0.005, 7, false));
  CHECK(worst(fit, [](const cb::Point<>& p) { return p.y - 0.3 * std::sin(p.x); }) < 0.02);
}

TEST_CASE("a closed fit has no seam") {
  const auto points = noisy_points(cb::Arc{{0, 0}, 50, 0, 2 * pi}, 300, 0.05, 8, false);
  const auto ring = cb::smoothed(points, cb::Closure::closed);
  CHECK(worst(ring, off_ring) < 0.1);
  CHECK(size_of(cb::point_at(ring, 1) - cb::point_at(ring, 0)) < 1e-12);
  CHECK(cb::angle_at(ring, 1) - cb::angle_at(ring, 0) == near(2 * pi, 1e-13));
  CHECK(cb::curvature_at(ring, 1) == near(cb::curvature_at(ring, 0), 1e-10));
}

TEST_CASE("exact points keep their digits") {
  CHECK(worst(cb::smoothed(noisy_points(half_ring, 100, 0, 9)), off_ring) < 1e-6);
  const auto line = cb::smoothed(noisy_points(cb::Line{{1, 1}, {4, 5}}, 20, 0, 9));
  CHECK(cb::length(line) == near(5, 1e-13));
}

TEST_CASE("a fit does not depend on the unit or the origin, and carries derivatives") {
  using Dual = boost::math::differentiation::autodiff_fvar<double, 1>;
  const auto points = noisy_points(half_ring, 60, 0.05, 10, false);
  const double length = cb::length(cb::smoothed(points));
  const Dual unit = boost::math::differentiation::make_fvar<double, 1>(1e-6);
  std::vector<cb::Point<Dual>> scaled;
  scaled.reserve(points.size());
  for (const auto& point : points) scaled.push_back(unit * cb::Point<Dual>{point.x + 1e4, point.y});
  const Dual other = cb::length(cb::smoothed(scaled));
  CHECK(other.derivative(0) == near(1e-6 * length, 1e-9));
  CHECK(other.derivative(1) == near(length, 1e-9));
}

TEST_CASE("points that give no smooth curve are refused") {
  auto points = noisy_points(half_ring, 100, 0.1, 11);
  CHECK_REFUSED("far more than the standard deviation", cb::smoothed(points, 1e-5));
  CHECK_REFUSED("standard deviation", cb::smoothed(points, 0));
  CHECK_REFUSED("at least 8", cb::smoothed(noisy_points(half_ring, 7, 0.1, 11)));
  CHECK_REFUSED("at least 8", cb::smoothed(std::vector<cb::Point<>>(50)));
  CHECK_REFUSED("at least 8", cb::smoothed({}, cb::Closure::closed));
  CHECK_REFUSED("in order", cb::smoothed(noisy_points(half_ring, 100, 30, 11)));
  points[5].y = std::nan("");
  CHECK_REFUSED("finite", cb::smoothed(points));
}

}  // namespace
