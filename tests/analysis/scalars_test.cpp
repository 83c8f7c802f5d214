#undef CURVEBEAM_DOUBLE_ONLY  // in case the build sets it, as this file has other scalars

#include <doctest/doctest.h>

#include <boost/math/special_functions/ellint_1.hpp>
#include <boost/math/special_functions/ellint_2.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>
#include <curvebeam/analysis.hpp>
#include <support/yielding.hpp>

namespace cb = curvebeam;

namespace {

using Wide = boost::multiprecision::cpp_bin_float_50;

/// A unit cantilever whose tip force has turned its tip by one radian, by elliptic integrals.
struct Elastica {
  Wide load;
  Wide x;
  Wide y;

  Elastica() {
    using boost::math::ellint_1;
    using boost::math::ellint_2;
    const Wide k = sqrt((1 + sin(Wide(1))) / 2);
    const Wide phi = asin(1 / (k * sqrt(Wide(2))));
    const Wide root = ellint_1(k) - ellint_1(k, phi);
    load = root * root;
    x = sqrt(2 * sin(Wide(1))) / root - 1;
    y = 1 - 2 * (ellint_2(k) - ellint_2(k, phi)) / root;
  }
};

template <class T>
double error_of(const T& value, const Wide& exact) {
  return static_cast<double>(abs(Wide(value) / exact - 1));
}

template <class T>
void check_scalar(double axial, double allowed) {
  static const Elastica exact;
  cb::Structure<T> beam;
  const auto member = beam.add(cb::Line<T>{{0, 0}, {1, 0}}, cb::Simplified<T>{axial, 1});
  beam.clamp(member.start);
  beam.load(member.end, {.y = 1});
  const auto tip = cb::solve(beam, static_cast<T>(exact.load)).displacement(member.end);
  CHECK(error_of(tip.x, exact.x) < allowed);
  CHECK(error_of(tip.y, exact.y) < allowed);
  CHECK(error_of(tip.rotation, 1) < allowed);

  beam.load(member.end, {.x = -1, .y = -1});
  const auto buckling =
      cb::trace(beam, {.critical_points = 1, .density = 0}).states().back().load_factor();
  CHECK(error_of(buckling, pow(cb::radians(Wide(90)), 2)) < allowed);
}

/// A rigid link and a cable, which hang in line along (3, −4).
template <class T>
void check_parts(double allowed) {
  cb::Structure<T> chain;
  const auto link = chain.add(cb::Line<T>{{0, 0}, {1, 0}}, cb::Rigid{});
  const auto rope = chain.add(cb::Line<T>{{1, 0}, {2, 0}}, cb::Cable{100});
  chain.join_coincident();
  chain.pin(link.start);
  chain.load(rope.end, {3, -4});
  CHECK(error_of(cb::solve(chain).displacement(rope.end).y, Wide(-164) / 100) < allowed);
}

template <class T>
void check_snap(double allowed) {
  cb::Structure<T> toggle;
  const auto half =
      toggle.add(cb::Line<T>{{0, 0}, {12.943, 0.386}}, cb::Simplified<T>{1.885e6, 9270});
  toggle.clamp(half.start);
  toggle.fix(half.end, cb::Dof::x);
  toggle.fix(half.end, cb::Dof::rotation);
  toggle.load(half.end, {.y = -0.5});
  const auto after = cb::solve(toggle, 40, {.snap = true});
  REQUIRE(after.snaps().size() == 1);
  CHECK(error_of(after.snaps()[0].load_factor, 33.861233) < allowed);
  CHECK(error_of(after.displacement(half.end).y, -0.53223849) < allowed);
}

/// The second mode of a pinned column under half its buckling load has ω² = 14π⁴.
template <class T>
void check_vibration(double axial, double allowed) {
  cb::Structure<T> column;
  const auto member = column.add(cb::Line<T>{{0, 0}, {1, 0}}, cb::Simplified<T>{axial, 1});
  column.pin(member.start);
  column.fix(member.end, cb::Dof::y);
  column.load(member.end, {.x = -1});
  column.mass(member, 1);
  const Wide euler = pow(cb::radians(Wide(180)), 2);
  const auto modes = cb::vibrations(cb::solve(column, static_cast<T>(euler / 2)), 2);
  CHECK(error_of(modes[1].angular_frequency, sqrt(Wide(14)) * euler) < allowed);
}

}  // namespace

TEST_CASE("every scalar snaps") {
  check_snap<float>(cb::default_tolerance<float>());
  check_snap<long double>(1e-7);
}

TEST_CASE("every scalar agrees with the elastica to its own tolerance") {
  check_scalar<float>(1e6, cb::default_tolerance<float>());
  check_scalar<long double>(1e14, cb::default_tolerance<long double>());
  check_scalar<Wide>(1e34, 1e-30);
}

TEST_CASE("cables and rigid members settle in any scalar") {
  check_parts<float>(1e-4);
  check_parts<Wide>(1e-25);
}

TEST_CASE("a tip comes to rest on a floor in float") {
  cb::Structure<float> beam;
  const auto member = beam.add(cb::Line<float>{{0, 0}, {1, 0}}, cb::Simplified<float>{1e6, 1});
  beam.clamp(member.start);
  beam.distributed(member, {.y = -3});
  const auto floor = beam.obstacle(cb::Wall<float>{{0, -0.1}, {0, 1}});
  beam.contact(member, floor);
  CHECK(error_of(cb::solve(beam).reaction(floor).y, 0.82213445) < 1e-2);

  cb::Structure<float> rough;
  const auto arm = rough.add(cb::Line<float>{{0, 0}, {1, 0}}, cb::Simplified<float>{1e5, 1});
  rough.clamp(arm.start);
  const auto wedge = rough.obstacle(cb::Wall<float>{{1, 0}, {-0.5, 0.8660254}});
  rough.contact(arm, wedge, {.friction = 0.3F});
  rough.move(wedge, {.x = -0.5});
  CHECK(error_of(cb::solve(rough).reaction(wedge).y, 0.62979105) < 1e-2);
}

TEST_CASE("frequencies have the digits of their scalar" * doctest::test_suite("long")) {
  check_vibration<float>(1e7, cb::default_tolerance<float>());
  check_vibration<Wide>(1e34, 1e-30);
}

TEST_CASE("a member yields in float too") {
  const auto [beam, member] = support::thin_cantilever(cb::Bilinear<float>{1e4, 10, 500});
  const auto free = cb::solve(beam, 0, {.from = cb::solve(beam, 0.004F)});
  CHECK(std::abs(free.displacement(member.end).y / 3.122059 - 1) < 1e-3);
}
