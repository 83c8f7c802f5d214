#include <doctest/doctest.h>

#include <algorithm>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <cmath>
#include <curvebeam/section.hpp>
#include <functional>
#include <support/refusal.hpp>
#include <type_traits>
#include <vector>

namespace cb = curvebeam;

namespace {

using Points = std::vector<cb::Point<>>;
using Wide = long double;

static_assert(std::is_same_v<decltype(cb::Rectangle{1, 0.4}), cb::Rectangle<double>>);
static_assert(
    std::is_same_v<decltype(cb::Rectangle{1, 2, cb::Inertia::truncated}), cb::Rectangle<>>);
static_assert(std::is_same_v<decltype(cb::Rectangle{1, 2.F}), cb::Rectangle<float>>);
static_assert(std::is_same_v<decltype(cb::Circle{1.F}), cb::Circle<float>>);
static_assert(std::is_same_v<decltype(cb::Tube{2.L, 1}), cb::Tube<long double>>);
static_assert(std::is_same_v<decltype(cb::Simplified{2.L, 1}), cb::Simplified<long double>>);
static_assert(std::is_same_v<decltype(cb::Circle{1}), cb::Circle<double>>);
static_assert(std::is_same_v<decltype(cb::Tube{2, 1}), cb::Tube<double>>);

using Function = std::function<Wide(Wide)>;

Wide integrate(const Function& function, const Function& width, const std::vector<Wide>& levels) {
  static boost::math::quadrature::tanh_sinh<Wide> rule;
  Wide sum = 0;
  for (std::size_t i = 1; i < levels.size(); ++i) {
    const Wide from = levels[i - 1];
    const Wide height = levels[i] - from;
    const auto strip = [&](Wide t) {
      return function(from + t * height) * width(from + t * height);
    };
    sum += height * rule.integrate(strip, 0.L, 1.L, 1e-17L);
  }
  return sum;
}

/// Checks a section against its width at y, to the member's left, which is smooth between levels.
template <cb::Section S>
void check_section(const S& section, const Function& width, const std::vector<Wide>& levels) {
  const auto integral = [&](const Function& function) {
    return integrate(function, width, levels);
  };
  const Wide area = integral([](Wide) { return 1; });
  const Wide centroid = integral([](Wide y) { return y; }) / area;
  const auto [low, high] = section.extent();
  cb::detail::validate_section(section);
  CHECK(std::abs(cb::area(section) / area - 1) < 1e-15);
  CHECK(std::abs(low - (centroid - levels.back())) < 1e-15);
  CHECK(std::abs(high - (centroid - levels.front())) < 1e-15);

  for (const double edge : {low, high}) {
    for (const double share : {0.0, 1e-12, 1e-6, 1e-3, 0.1, 0.35, 0.499, 0.501, 0.9, 0.9999}) {
      CAPTURE(share);
      const double curvature = -share / edge;
      const auto moment = [&](int power) {
        return integral([&](Wide y) {
          return std::pow(centroid - y, 2) / std::pow(1 + (centroid - y) * curvature, power);
        });
      };
      // Rounding of the innermost fibre's length grows as that fibre shrinks.
      const double tolerance = 1e-14 / (1 - share);
      CHECK(std::abs(cb::second_moment(section, curvature) / moment(1) - 1) < tolerance);
      double cubic = 0;
      section.for_each_fibre(curvature, [&](double z, double part) {
        cubic += part * z * z / std::pow(1 + z * curvature, 3);
      });
      CHECK(std::abs(cubic / moment(3) - 1) < 10 * tolerance);
    }
    CHECK_REFUSED("reaches the centre of curvature", cb::second_moment(section, -1 / edge));
  }
}

Wide chord(Wide radius, Wide y) {
  return 2 * std::sqrt(std::max(0.L, (radius - y) * (radius + y)));
}

TEST_CASE("a rectangle") {
  check_section(cb::Rectangle{3, 0.5}, [](Wide) { return 3; }, {0, 0.5});
  const cb::Rectangle truncated{12, 1, cb::Inertia::truncated};
  CHECK(std::abs(cb::second_moment(truncated, 0.4) - 1.024) < 1e-15);
}

TEST_CASE("a circle") {
  check_section(cb::Circle{0.5}, [](Wide y) { return chord(0.5, y); }, {-0.5, 0.5});
}

TEST_CASE("a tube") {
  check_section(cb::Tube{1, 0.75}, [](Wide y) { return chord(1, y) - chord(0.75, y); },
                {-1, -0.75, 0.75, 1});
}

TEST_CASE("a trapezoid and a triangle") {
  check_section(cb::trapezoid(1, 3, 2), [](Wide y) { return 3 - y; }, {0, 2});
  check_section(cb::trapezoid(2, 0, 2), [](Wide y) { return y; }, {0, 2});
}

TEST_CASE("a T and an I") {
  check_section(cb::t_section(2, 1, 0.25, 0.5), [](Wide y) { return y < 0.75 ? 0.5 : 2; },
                {0, 0.75, 1});
  check_section(cb::i_section(2, 1, 0.25, 0.5),
                [](Wide y) { return y > 0.25 && y < 0.75 ? 0.5 : 2; }, {0, 0.25, 0.75, 1});
}

TEST_CASE("a polygon, in either order and from any origin") {
  Points channel{{0, 0}, {3, 0}, {3, 2}, {2, 2}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 0}};
  const auto width = [](Wide y) { return y < 1 ? 3 : 2; };
  check_section(cb::Polygon{channel}, width, {0, 1, 2});
  std::reverse(channel.begin(), channel.end());
  for (auto& corner : channel) corner = corner + cb::Point{1e6, -1e6};
  check_section(cb::Polygon{channel}, width, {0, 1, 2});
}

TEST_CASE("a box, drawn as one outline with a slit") {
  const Points box{{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}};
  check_section(cb::Polygon{box}, [](Wide y) { return y > 1 && y < 2 ? 2 : 3; }, {0, 1, 2, 3});
}

/// A user's section: two thin flanges.
struct Sandwich {
  using scalar_type = double;
  double offset = 0;

  [[nodiscard]] cb::Extent<> extent() const { return {offset - 1, offset + 1}; }
  template <class Visit>
  void for_each_fibre(double /*curvature*/, Visit visit) const {
    for (const double z : {-1, 1}) visit(z + offset, 0.5);
  }
};

TEST_CASE("a user's section needs only its fibres") {
  CHECK(cb::area(Sandwich{}) == 1);
  CHECK(std::abs(cb::second_moment(Sandwich{}, 0.5) - 4.0 / 3) < 1e-15);
  CHECK(cb::Simplified{Sandwich{}, 2}.strains({4, 6}).curvature_change == 3);
}

TEST_CASE("impossible sections are refused by name") {
  const auto use = [](const auto& section) { return cb::Consistent{section, 1}.strains({1, 1}); };
  const double nan = std::nan("");
  CHECK_REFUSED("width is -1", use(cb::Rectangle{-1, 1}));
  CHECK_REFUSED("depth is 0", use(cb::Rectangle{1, 0}));
  CHECK_REFUSED("radius", use(cb::Circle{nan}));
  CHECK_REFUSED("wall", use(cb::Tube{1, 1}));
  CHECK_REFUSED("inner radius is -1", use(cb::Tube{2, -1}));
  CHECK_REFUSED("centroid is at z = 0.5", use(Sandwich{0.5}));
  CHECK_REFUSED("0 corners", use(cb::Polygon{Points{}}));
  CHECK_REFUSED("area is 0", use(cb::Polygon{Points{{0, 0}, {1, 1}, {2, 2}}}));
  CHECK_REFUSED("area", use(cb::Polygon{Points{{0, 0}, {0.1, 0.7}, {0.3, 2.1}}}));
  CHECK_REFUSED("corner", use(cb::Polygon{Points{{0, 0}, {1, 0}, {nan, 2}}}));
  CHECK_REFUSED("crosses itself", use(cb::Polygon{Points{{0, 0}, {3, 0}, {0, 1}, {1, 1}}}));
  CHECK_REFUSED("crosses itself",
                use(cb::Polygon{Points{{-2, -2}, {2, -2}, {0, 0}, {-1, 1}, {1, 1}}}));
  CHECK_REFUSED("crosses itself",
                use(cb::Polygon{Points{{-2, -2}, {-2, 2}, {0, 0}, {1, -1}, {1, 1}, {0, 0}}}));
  Points many;
  for (std::size_t i = 0; i <= cb::limits::corners; ++i) many.emplace_back(i, i * i);
  CHECK_REFUSED("corners; give from 3", use(cb::Polygon{many}));
  CHECK_REFUSED("negative", cb::trapezoid(-1, 2, 1));
  CHECK_REFUSED("depth less its flange", cb::t_section(1, 1, 1, 0.1));
  CHECK_REFUSED("depth less its flanges", cb::i_section(1, 1, 0.5, 0.1));
}

}  // namespace
