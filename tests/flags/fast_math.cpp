// Built with -ffast-math, under which the compiler assumes that every number is finite.

#include <doctest/doctest.h>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cstdlib>
#include <curvebeam/analysis.hpp>
#include <curvebeam/section.hpp>
#include <curvebeam/shape.hpp>
#include <support/refusal.hpp>

namespace cb = curvebeam;

namespace {

/// As from a file: Clang warns of an infinity that is written in the source.
double parsed(const char* text) { return std::strtod(text, nullptr); }

TEST_CASE_TEMPLATE("every scalar's infinities and NaNs are refused", T, float, double, long double,
                   boost::multiprecision::cpp_bin_float_50, cb::detail::Fvar<double, 1>) {
  for (const char* text : {"inf", "-inf", "nan"}) {
    CAPTURE(text);
    const double bad = parsed(text);
    CHECK_REFUSED("the circle's radius", cb::Circle<T>{bad}.validate());
    CHECK_REFUSED("the line's end", cb::Line<T>{{0, 0}, {1, bad}}.validate());
    CHECK_REFUSED("give a fraction", cb::detail::require_fraction(static_cast<T>(bad), "it"));
  }
  CHECK_NOTHROW(cb::Circle<T>{1}.validate());
}

TEST_CASE("a structure refuses what is not finite, and still solves") {
  cb::Structure<> structure;
  const cb::Line line{{0, 0}, {1, 0}};
  const cb::Simplified law{1e6, 1};
  const cb::Member member = structure.add(line, law);
  structure.clamp(member.start);
  structure.load(member.end, {.moment = 1});
  for (const char* text : {"inf", "-inf", "nan"}) {
    CAPTURE(text);
    const double bad = parsed(text);
    CHECK_REFUSED("the load is", structure.load(member.end, {.y = bad}));
    CHECK_REFUSED("the load is", structure.distributed(member, {.y = bad}));
    CHECK_REFUSED("position", structure.point_load(member, bad, {.y = 1}));
    CHECK_REFUSED("displacement", structure.move(member.end, cb::Dof::x, bad));
    CHECK_REFUSED("the tolerance", structure.add(line, law, cb::Adaptive{bad}));
    CHECK_REFUSED("the load factor", cb::solve(structure, bad));
    CHECK_REFUSED("a corner", cb::Polygon<>{{{0, 0}, {1, 0}, {1, 1}, {bad, bad}}}.validate());
    CHECK_REFUSED(
        "its position",
        cb::Spline<>{{{0, 0}, {1, 0}, {1, 1}, {bad, bad}}, cb::Closure::closed}.validate());
  }
  CHECK(cb::solve(structure).displacement(member.end).rotation == doctest::Approx(1));
}

}  // namespace
