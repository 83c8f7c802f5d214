#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <curvebeam/shape.hpp>
#include <numbers>
#include <random>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <utility>
#include <vector>

namespace cb = curvebeam;

namespace {

using cb::detail::size_of;
using std::numbers::pi;
using support::near;
using support::within;

TEST_CASE("an ellipse has its perimeter and the curvatures of its apexes") {
  const cb::Ellipse ellipse{{1, 2}, 2, 1, 0, 2 * pi};
  CHECK(cb::length(ellipse) == near(9.688448220547676, 1e-13));  // 8 E(m = 3/4)
  CHECK(size_of(cb::point_at(ellipse, 0.25) - cb::Point{1, 3}) < 1e-13);
  CHECK(cb::curvature_at(ellipse, 0) == near(2, 1e-12));
  CHECK(cb::curvature_at(ellipse, 0.25) == near(0.25, 1e-12));
  CHECK_REFUSED("radius along y", cb::length(cb::Ellipse{{0, 0}, 2, 0, 0, 1}));
}

TEST_CASE("a NURBS with double knots is an exact half circle") {
  const double w = std::sqrt(0.5);
  const cb::Nurbs half{
      2, {{3, 0}, {3, 3}, {0, 3}, {-3, 3}, {-3, 0}}, {5, 5, 5, 6, 6, 9, 9, 9}, {1, w, 1, w, 1}};
  CHECK(cb::length(half) == near(3 * pi, 1e-13));
  for (const double fraction : {0.0, 0.2, 0.5, 0.9, 1.0}) {
    CHECK(size_of(cb::point_at(half, fraction) - 3 * cb::detail::direction(pi * fraction)) < 1e-12);
    CHECK(cb::curvature_at(half, fraction) == near(1.0 / 3, 1e-12));
  }
}

TEST_CASE("a NURBS has clamped knots by default, and takes unclamped ones") {
  const std::vector<cb::Point<>> points{{0, 0}, {6, 0}, {6, 6}, {0, 6}};
  CHECK(cb::length(cb::Nurbs{1, points}) == near(18, 1e-14));
  CHECK(size_of(cb::point_at(cb::Nurbs{2, points}, 1) - points.back()) < 1e-14);
  const cb::Nurbs unclamped{3, points, {0, 1, 2, 3, 4, 5, 6, 7}};
  CHECK(size_of(cb::point_at(unclamped, 0) - cb::Point{5, 1}) < 1e-14);  // (p₀ + 4p₁ + p₂)/6
}

TEST_CASE("the derivatives of random NURBS match differences") {
  std::mt19937 dice(3);
  const auto number = [&] { return 0.5 + static_cast<double>(dice() % 1000) / 1000; };
  for (int degree = 1; degree <= 7; ++degree) {
    std::vector<cb::Point<>> points;
    std::vector<double> weights;
    std::vector<double> knots{0};
    for (int i = 0; i < 10; ++i) {
      points.emplace_back(i + number(), number());
      weights.push_back(number());
    }
    for (int i = 0; i < 10 + degree; ++i) knots.push_back(knots.back() + number());
    const cb::Nurbs curve{degree, points, knots, weights};
    for (std::size_t piece = 0; piece < curve.piece_count(); ++piece) {
      const double h = 1e-5;
      const auto behind = curve.jet(piece, 0.3 - h);
      const auto here = curve.jet(piece, 0.3);
      const auto ahead = curve.jet(piece, 0.3 + h);
      CHECK(size_of((0.5 / h) * (ahead.position - behind.position) - here.velocity) < 1e-8);
      CHECK(size_of((0.5 / h) * (ahead.velocity - behind.velocity) - here.acceleration) < 1e-8);
    }
  }
}

TEST_CASE("straight edges as drawing programs write them are lines") {
  const cb::Point<> a{100, 200};
  const cb::Point<> b{106, 208};
  const cb::Point<> middle{103, 204};
  for (const cb::Nurbs<>& edge :
       {cb::Nurbs{3, {a, a, b, b}}, cb::Nurbs{3, {a, a, a, b}}, cb::Nurbs{2, {a, b, b}},
        cb::Nurbs{3, {a, a, middle, b}, {}, {1, 2, 3, 1}}, cb::Nurbs{5, {a, a, a, b, b, b}},
        cb::Nurbs{3, {a, a, a, a, middle, b, b, b, b}}, cb::Nurbs{1, {a, middle, middle, b}}}) {
    CHECK(cb::length(edge) == near(10, 1e-14));
    CHECK(size_of(cb::point_at(edge, 0.3) - cb::Point{101.8, 202.4}) < 1e-12);
    CHECK(cb::curvature_at(edge, 0.3) == within(0, 1e-12));
  }
}

TEST_CASE("a curve whose handle is retracted keeps its length and its ends, in any units") {
  // (t², t³), whose length is (13√13 − 8)/27.
  for (const double unit : {1e-6, 1.0, 1e5}) {
    for (const double handle : {0.0, 1e-13}) {
      const cb::Point<> start = unit * cb::Point{40, -70};
      std::vector<cb::Point<>> points{{0, 0}, {handle, handle}, {1.0 / 3, 0}, {1, 1}};
      for (cb::Point<>& point : points) point = start + unit * point;
      for (const cb::Nurbs<>& curve :
           {cb::Nurbs{3, points}, cb::Nurbs{3, std::vector(points.rbegin(), points.rend())}}) {
        CHECK(cb::length(curve) == near(unit * (13 * std::sqrt(13) - 8) / 27, 1e-11));
        CHECK(size_of(cb::point_at(curve, 0) + cb::point_at(curve, 1) - points[0] - points[3]) <
              1e-12 * unit);
      }
    }
  }
}

TEST_CASE("knots that all but coincide count as one") {
  const std::vector<cb::Point<>> points{{0, 0}, {1, 2}, {2, 2}, {3, 0}, {4, 1}, {5, 3}, {7, 0}};
  const double exact = cb::length(cb::Nurbs{3, points, {0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2}});
  for (const double gap : {1e-15, 1e-13, 1e-11, 1e-9, 1e-7}) {
    CAPTURE(gap);
    CHECK(cb::length(cb::Nurbs{3, points, {0, 0, 0, 0, 1 - gap, 1, 1 + gap, 2, 2, 2, 2}}) ==
          near(exact, 1e-10 + 3 * gap));
  }
}

TEST_CASE("a NURBS with a true cusp is refused") {
  const std::vector<double> two_spans{0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2};
  CHECK_REFUSED("cusp", cb::length(cb::Nurbs{3, {{0, 0}, {1, 1}, {0, 1}, {1, 0}}}));
  CHECK_REFUSED("cusp", cb::length(cb::Nurbs{3, {{0, 0}, {0, 0}, {3, 0}, {1, 0}}}));
  CHECK_REFUSED("cusp",
                cb::length(cb::Nurbs{
                    3, {{2, 1}, {1, 0}, {0, 0}, {0, 0}, {0, 0}, {1, 0}, {2, -1}}, two_spans}));
  CHECK_REFUSED("zero length", cb::length(cb::Nurbs{2, {{1, 1}, {1, 1}, {1, 1}}}));
}

TEST_CASE("a faulty NURBS is refused with the cause") {
  const std::vector<cb::Point<>> three{{0, 0}, {1, 1}, {2, 0}};
  CHECK_REFUSED("degree 0", cb::length(cb::Nurbs{0, three}));
  CHECK_REFUSED("3 control points", cb::length(cb::Nurbs{3, three}));
  CHECK_REFUSED("repeat the outer two", cb::length(cb::Nurbs{2, three, {0, 0, 1, 1}}));
  CHECK_REFUSED("rising order", cb::length(cb::Nurbs{2, three, {0, 0, 0, 1, 2, 1}}));
  CHECK_REFUSED("all equal", cb::length(cb::Nurbs{2, three, {0, 1, 1, 1, 1, 2}}));
  CHECK_REFUSED("2 weights", cb::length(cb::Nurbs{2, three, {}, {1, 1}}));
  CHECK_REFUSED("a weight", cb::length(cb::Nurbs{2, three, {}, {1, -1, 1}}));
  CHECK_REFUSED("a gap",
                cb::length(cb::Nurbs{1, {{0, 0}, {1, 0}, {1, 1}, {2, 1}}, {0, 0, 1, 1, 2, 2}}));
}

TEST_CASE("a shape's angle counts whole turns and kinks") {
  const std::vector fractions{0.0, 0.3, 1.0};
  const auto arc = cb::angle_at(cb::Arc{{0, 0}, 2, 0, -7 * pi}, fractions);
  for (std::size_t i = 0; i < 3; ++i)
    CHECK(arc[i] == within(-pi / 2 - 7 * pi * fractions[i], 1e-13));
  CHECK(cb::angle_at(cb::Ellipse{{0, 0}, 9, 1, 0, 6 * pi}, 1) == near(6.5 * pi, 1e-13));
  const cb::Polyline<> square{{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
  CHECK(cb::angle_at(square, 0.25) == near(pi / 2, 1e-15));
  CHECK(cb::angle_at(square, 0.9) == near(1.5 * pi, 1e-15));
  CHECK(cb::angle_at(cb::Line{{0, 0}, {-1, 0}}, 0.5) == near(pi, 1e-15));
  CHECK_REFUSED("from 0 to 1", cb::angle_at(square, {0.5, 1.5}));
}

TEST_CASE("many points of a curve cost one survey") {
  int calls = 0;
  const cb::Curve wave{[&](auto t) { return ++calls, t; }, [](auto t) { return sin(t); }, 0, 3};
  const cb::Point<> one = cb::point_at(wave, 0.4);
  const int for_one = std::exchange(calls, 0);
  CHECK(cb::point_at(wave, {0.1, 0.2, 0.3, 0.4, 0.5})[3] == one);
  CHECK(calls < 1.5 * for_one);
}

}  // namespace
