#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <curvebeam/shape.hpp>
#include <curvebeam/shape/tightest.hpp>
#include <numbers>
#include <support/refusal.hpp>
#include <support/specimens.hpp>
#include <type_traits>
#include <vector>

namespace cb = curvebeam;

namespace {

using Points = std::vector<cb::Point<>>;
using std::numbers::pi;

static_assert(std::is_same_v<decltype(cb::Line{{0, 0.5}, {1, 2}}), cb::Line<double>>);
static_assert(std::is_same_v<decltype(cb::Arc{{0, 0.5}, 1, 0.5, 2}), cb::Arc<double>>);
static_assert(std::is_same_v<decltype(cb::Parabola{{0, 0}, 1, 0.5, 2}), cb::Parabola<double>>);
static_assert(std::is_same_v<decltype(cb::LogSpiral{{0, 0}, 1, 0.5, 0, 2}), cb::LogSpiral<double>>);
static_assert(cb::Shape<support::Catenary> && !cb::Shape<cb::Point<>>);

double distance(const cb::Point<>& a, const cb::Point<>& b) { return cb::detail::norm(a - b); }

double curvature(const cb::Jet<>& jet) { return cb::detail::local_shape(jet, 1.0).curvature; }

/// The length of an inscribed polygon of n sides a piece.
double polygon_length(const support::Specimen& shape, int n) {
  double sum = 0;
  for (std::size_t piece = 0; piece < shape.piece_count(); ++piece) {
    for (int i = 0; i < n; ++i) {
      sum += distance(shape.jet(piece, 1.0 * i / n).position,
                      shape.jet(piece, (i + 1.0) / n).position);
    }
  }
  return sum;
}

/// Unevenly spaced on the unit circle.
Points on_circle(int count, double sweep) {
  Points points;
  for (int i = 0; i <= count; ++i) {
    const double shift = i == count ? 0 : 0.3 * (i % 2);
    points.push_back(cb::detail::direction(sweep * (i + shift) / count));
  }
  return points;
}

TEST_CASE("every shape") {
  for (const auto& shape : support::specimens()) {
    CAPTURE(shape.name);
    const double length = cb::length(shape);
    const cb::detail::HeldShape held(shape);
    const auto stretches = cb::detail::survey(held);
    const cb::detail::Centreline<double> line(held, stretches);

    INFO("has the derivatives of its position");
    for (std::size_t piece = 0; piece < shape.piece_count(); ++piece) {
      for (const double t : {0.1, 0.47, 0.9}) {
        const auto [before, here, after] =
            std::array{shape.jet(piece, t - 1e-6), shape.jet(piece, t), shape.jet(piece, t + 1e-6)};
        CHECK(distance(5e5 * (after.position - before.position), here.velocity) < 1e-8);
        CHECK(distance(5e5 * (after.velocity - before.velocity), here.acceleration) < 1e-8);
      }
    }

    INFO("is as long as the limit of its polygons");
    CHECK(std::abs((4 * polygon_length(shape, 2000) - polygon_length(shape, 1000)) / 3 - length) <
          1e-11);

    INFO("has chords, lengths and fractions that agree");
    CHECK(distance(cb::point_at(shape, 0), shape.jet(0, 0).position) < 1e-14);
    CHECK(distance(cb::point_at(shape, 1), shape.jet(shape.piece_count() - 1, 1).position) < 1e-14);
    const auto first = line.place_at(0.13);
    for (const double fraction : {0.14, 0.3, 0.5, 0.81, 1.0}) {
      const auto place = line.place_at(fraction);
      const auto [chord, covered] = line.advance(first, place);
      CHECK(std::abs(line.fraction(place) - fraction) < 1e-14);
      CHECK(std::abs(covered - (fraction - 0.13) * length) < 1e-13);
      CHECK(distance(chord, line.position(place) - line.position(first)) < 1e-13);
    }

    INFO("has copies that are congruent to it");
    const cb::Point p = cb::point_at(shape, 0.3);
    CHECK(distance(cb::point_at(cb::moved(shape, {2, -1}), 0.3), {p.x + 2, p.y - 1}) < 1e-13);
    CHECK(distance(cb::point_at(cb::turned(shape, pi / 2, {1, 0}), 0.3), {1 - p.y, p.x - 1}) <
          1e-13);
    CHECK(distance(cb::point_at(cb::mirrored(shape, pi / 2, {1, 5}), 0.3), {2 - p.x, p.y}) < 1e-13);
    CHECK(distance(cb::point_at(cb::reversed(shape), 0.7), p) < 1e-13);
    CHECK(std::abs(cb::length(cb::moved(shape, {1e9, -1e9})) - length) < 1e-13);
    CHECK(std::abs(curvature(cb::mirrored(shape, 1).jet(0, 0.3)) + curvature(shape.jet(0, 0.3))) <
          1e-13);
  }
}

TEST_CASE("lengths match their closed forms") {
  const auto check = [](double found, double exact) { CHECK(std::abs(found / exact - 1) < 1e-14); };
  check(cb::length(cb::Line{{1, 1}, {4, 5}}), 5);
  check(cb::length(cb::Arc{{0, 0}, 2, 1, -30}), 60);
  check(cb::length(cb::arc_through({1, 0}, {-1, 0}, {0, -1})), 1.5 * pi);
  check(cb::length(cb::arc_through({1, 0}, {0, -1}, {-1, 0})), pi);
  for (const double x : {1e-3, 1.0, -50.0, 1e4}) {
    check(cb::length(cb::Parabola{{0, 0}, 0.5, 0, x}),
          std::abs(x * std::hypot(1, x) + std::asinh(x)) / 2);
  }
  check(cb::length(cb::LogSpiral{{0, 0}, 2, 0.15, 0, 4 * pi}),
        2 * std::hypot(1, 0.15) / 0.15 * std::expm1(0.6 * pi));
  check(cb::length(support::Catenary{}), std::sinh(1));
  check(cb::length(support::hook()), 2);
  check(cb::length(support::hidden_hook()), 2);
  check(cb::length(cb::Curve{[](auto t) { return t; }, [](auto) { return 0; }, 3, 1}), 2);
}

TEST_CASE("kinks and jumps in curvature start a stretch, even when a curve hides them") {
  for (const auto& shape : {support::Specimen{"open", support::hook()},
                            support::Specimen{"hidden", support::hidden_hook()}}) {
    std::vector<double> sharp;
    for (const auto& stretch : cb::detail::survey(cb::detail::HeldShape(shape))) {
      if (stretch.sharp) sharp.push_back(stretch.distance);
    }
    REQUIRE(sharp.size() == 3);
    CHECK(std::abs(sharp[1] - 0.4) < 1e-14);
    CHECK(std::abs(sharp[2] - 1.1) < 1e-14);
  }
}

TEST_CASE("the tightest bend is found between samples") {
  for (const double from : {-1.0, -0.83, -0.4, -0.13, -0.002}) {
    const cb::detail::HeldShape held(cb::Parabola{{0, 0}, 1, from, 0.7});
    const auto stretches = cb::detail::survey(held);
    const cb::detail::Centreline<double> line(held, stretches);
    double largest = 0;
    for (std::uint32_t i = 0; i < stretches.size(); ++i) {
      largest = std::max(largest, line.at(cb::detail::tightest_place(line, i)).curvature);
    }
    CHECK(std::abs(largest - 2) < 1e-8);
  }
}

TEST_CASE("a spline meets its points with continuous tangent and curvature") {
  const Points all{{0, 0}, {1, 0.2}, {1.05, 0.23}, {2, 2}, {0.5, 3}, {-1, 1.5}};
  for (const auto closure : {cb::Closure::open, cb::Closure::closed}) {
    const bool closed = closure == cb::Closure::closed;
    for (std::size_t count = closed ? 3 : 2; count <= all.size(); ++count) {
      CAPTURE(count);
      const cb::Spline spline{Points(all.begin(), all.begin() + std::ptrdiff_t(count)), closure};
      REQUIRE(spline.piece_count() == (closed ? count : count - 1));
      for (std::size_t i = 0; i < spline.piece_count(); ++i) {
        CHECK(spline.jet(i, 0).position == all[i]);
        CHECK(spline.jet(i, 1).position == all[(i + 1) % count]);
        if (!closed && i + 1 == spline.piece_count()) continue;
        const auto a = cb::detail::local_shape(spline.jet(i, 1), 1.0);
        const auto b = cb::detail::local_shape(spline.jet((i + 1) % count, 0), 1.0);
        CHECK(distance(a.tangent, b.tangent) < 1e-12);
        CHECK(std::abs(a.curvature - b.curvature) < 1e-11 * (1 + std::abs(a.curvature)));
      }
    }
  }
}

TEST_CASE("a spline of few points is the simplest curve through them") {
  CHECK(std::abs(cb::length(cb::Spline{Points{{0, 0}, {3, 4}}}) - 5) < 1e-14);
  CHECK(distance(cb::point_at(cb::Spline{Points{{-1, 1}, {0, 0}, {1, 1}}}, 0.3),
                 cb::point_at(cb::Parabola{{0, 0}, 1, -1, 1}, 0.3)) < 1e-14);
  // One cubic has one third derivative.
  const Points four{{0, 0}, {1, 0.5}, {1.5, 0.4}, {4, 2}};
  const cb::Spline cubic{four};
  const auto third = [&](std::size_t i) {
    return std::pow(distance(four[i], four[i + 1]), -3) *
           (cubic.jet(i, 1).acceleration - cubic.jet(i, 0).acceleration);
  };
  CHECK(distance(third(0), third(1)) < 1e-13);
  CHECK(distance(third(1), third(2)) < 1e-13);
}

TEST_CASE("a spline converges to a circle: position at fourth order, curvature at second") {
  for (const auto closure : {cb::Closure::open, cb::Closure::closed}) {
    const auto errors = [&](int count) {
      const cb::Spline spline{on_circle(count, closure == cb::Closure::open ? 3 : 2 * pi), closure};
      REQUIRE(spline.piece_count() == std::size_t(count));
      std::array<double, 2> worst{};
      for (std::size_t i = 0; i < spline.piece_count(); ++i) {
        worst[0] = std::max(worst[0], std::abs(distance(spline.jet(i, 0.5).position, {}) - 1));
        worst[1] = std::max(worst[1], std::abs(curvature(spline.jet(i, 0)) - 1));
      }
      return worst;
    };
    CHECK(std::abs(std::log2(errors(32)[0] / errors(64)[0]) - 4) < 0.1);
    CHECK(std::abs(std::log2(errors(32)[1] / errors(64)[1]) - 2) < 0.1);
  }
}

/// A user's shape that breaks its promises.
struct Faulty {
  using scalar_type = double;
  std::size_t pieces;
  double claimed_speed;

  [[nodiscard]] std::size_t piece_count() const { return pieces; }
  [[nodiscard]] static cb::PieceKind piece_kind(std::size_t) { return cb::PieceKind::smooth; }
  [[nodiscard]] cb::Jet<> jet(std::size_t, double t) const {
    return {{t, 0}, {claimed_speed, 0}, {}};
  }
};

TEST_CASE("shapes that no beam can have are refused by name") {
  const double nan = std::nan("");
  const auto same = [](auto t) { return t; };
  const auto curve = [](auto x, auto y) { return cb::length(cb::Curve{x, y, -1, 1.3}); };
  CHECK_REFUSED("zero length", cb::length(cb::Line{{1, 1}, {1, 1}}));
  CHECK_REFUSED("zero length", cb::length(cb::Arc{{0, 0}, 1, 1, 0}));
  CHECK_REFUSED("zero length", cb::length(cb::Parabola{{0, 0}, 1, 2, 2}));
  CHECK_REFUSED("zero length", cb::length(cb::LogSpiral{{0, 0}, 1, 1, 2, 0}));
  CHECK_REFUSED("zero length", cb::length(cb::Curve{same, same, 1, 1}));
  CHECK_REFUSED("point 2: it repeats",
                cb::length(cb::Spline{Points{{0, 0}, {1, 0}, {1, 0}, {2, 1}}}));

  CHECK_REFUSED("cusp", curve([](auto t) { return t * t; }, [](auto t) { return t * t * t; }));
  CHECK_REFUSED("cusp", curve([](auto t) { return t < 0 ? -t : t; }, [](auto) { return 0; }));
  CHECK_REFUSED("cusp", cb::length(cb::Polyline{Points{{0, 0}, {2, 0}, {1, 0}}}));
  CHECK_REFUSED("cusp", cb::length(cb::Spline{Points{{0, 0}, {2, 0}, {1, 0}}}));

  CHECK_REFUSED("gap of 0.5",
                cb::length(cb::Chain{cb::Line{{0, 0}, {1, 0}}, cb::Line{{1, 0.5}, {2, 0}}}));
  CHECK_REFUSED("gap of 1", curve(same, [](auto t) { return t < 0 ? t : 1 + 2 * t; }));
  CHECK_REFUSED("gap of 1", curve(same, [](auto t) { return t < 0 ? t : 1 + t; }));
  CHECK_REFUSED("velocity", cb::length(Faulty{1, 2}));
  CHECK_REFUSED("0 pieces", cb::length(Faulty{0, 1}));

  CHECK_REFUSED("line's end", cb::length(cb::Line{{0, 0}, {nan, 0}}));
  CHECK_REFUSED("radius is -1", cb::length(cb::Arc{{0, 0}, -1, 0, 1}));
  CHECK_REFUSED("sweep", cb::length(cb::Arc{{0, 0}, 1, 0, nan}));
  CHECK_REFUSED("coefficient", cb::length(cb::Parabola{{0, 0}, nan, 0, 1}));
  CHECK_REFUSED("spiral's b", cb::length(cb::LogSpiral{{0, 0}, 1, nan, 0, 1}));
  CHECK_REFUSED("point 1", cb::length(cb::Spline{Points{{0, 0}, {nan, 0}, {1, 1}}}));
  CHECK_REFUSED("finite", curve(same, [](auto t) { return sqrt(t); }));
  CHECK_REFUSED("offset", cb::length(cb::moved(support::hook(), {nan, 0})));
  CHECK_REFUSED("turn", cb::length(cb::turned(support::hook(), nan)));
  CHECK_REFUSED("0 points", cb::length(cb::reversed(cb::Polyline{Points{}})));
  CHECK_REFUSED("1 points", cb::length(cb::Spline{Points{{0, 0}}, cb::Closure::closed}));
  CHECK_REFUSED("closed", cb::length(cb::Spline{Points{{0, 0}, {1, 0}}, cb::Closure::closed}));
  CHECK_REFUSED("one line", cb::arc_through({0, 0}, {1, 1}, {3, 3}));
  CHECK_REFUSED("too intricate", cb::length(cb::Arc{{0, 0}, 1, 0, 1e9}));
  CHECK_REFUSED("from 0 to 1", cb::point_at(support::hook(), 1.5));
}

}  // namespace
