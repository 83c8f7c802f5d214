// Built with the flags under which GCC 12.2 copies the constants {a, a, a, 0} and {a, a, 0, 0} as
// {a, a, a, a}. Each check passes such a block, as literals, through a public call.
// It is built twice: inlining exposes the library's types, and -fno-inline, under which an argument
// that is taken by value is really copied, exposes the user's.

#include <doctest/doctest.h>

#include <array>
#include <cstddef>
#include <curvebeam/section.hpp>
#include <curvebeam/shape.hpp>
#include <curvebeam/structure/structure.hpp>

namespace cb = curvebeam;

namespace {

using Point = cb::Point<>;

/// The compiler must see the constants and the copy together, as it does in a small program.
template <class Make>
[[gnu::noinline, gnu::flatten]] auto inlined(const Make& make) {
  return make();
}

/// Passes on by value, as a user's own function might.
template <class Value>
[[gnu::noinline]] Value through(Value value) {
  return cb::detail::opaque(value);
}

template <class Shape>
Point end_of(const Shape& shape) {
  return cb::detail::jet_of(shape, cb::detail::piece_count_of(shape) - 1, 1.0).position;
}

struct OwnShape {
  using scalar_type = double;
  double x0, y0, x1, y1;

  template <class Number>
  [[nodiscard]] cb::Point<Number> position(const Number& t) const {
    return {x0 + (x1 - x0) * t, y0 + (y1 - y0) * t};
  }
};

struct OwnLaw {
  using scalar_type = double;
  std::array<double, 4> c;

  template <class Number>
  [[nodiscard]] cb::Strains<Number> strains(const cb::SectionForces<Number>& f,
                                            const Number& /*curvature*/) const {
    return {(c[0] + c[2]) * f.normal, (c[1] + c[3]) * f.moment};
  }
};

struct OwnSection {
  using scalar_type = double;
  std::array<double, 4> areas;

  [[nodiscard]] static cb::Extent<> extent() { return {-1, 1}; }
  template <class Visit>
  void for_each_fibre(double /*curvature*/, Visit&& visit) const {
    for (std::size_t i = 0; i < areas.size(); ++i) visit(i % 2 == 0 ? -1.0 : 1.0, areas[i]);
  }
};

/// Returns its argument if it holds {1, 1, 0, 0}.
struct OwnFunction {
  std::array<double, 4> c;

  template <class Number>
  Number operator()(const Number& x) const {
    return x * (c[0] * c[1] + c[2] + c[3]);
  }
};

template <class Law>
double axial_compliance(const Law& law) {
  return cb::detail::prepare(law, {0.0, 0.0}).respond({}).compliance.nn;
}

TEST_CASE("the provided shapes are as typed") {
  CHECK(end_of(inlined([] { return through(cb::Line{{5, 5}, {5, 0}}); })) == Point{5, 0});
  CHECK(end_of(inlined([] { return through(cb::Line{{1, 1}, {0, 0}}); })) == Point{0, 0});
  CHECK(end_of(inlined([] { return through(cb::Arc{{1, 1}, 1, 0, 0}); })) == Point{2, 1});
  CHECK(end_of(inlined([] { return through(cb::Parabola{{1, 1}, 0, 1, 3}); })) == Point{3, 1});
  CHECK(end_of(inlined([] { return through(cb::LogSpiral{{1, 1}, 1, 0, 0, 0}); })) == Point{2, 1});
  CHECK(end_of(inlined([] { return cb::Polyline<>{{{5, 5}, {5, 0}}}; })) == Point{5, 0});
  CHECK(end_of(inlined([] { return cb::Spline<>{{{1, 1}, {0, 0}}}; })) == Point{0, 0});
  CHECK(end_of(inlined([] {
          return through(cb::moved(cb::Line{{0, 0}, {2, 0}}, {1, 1}));
        })) == Point{3, 1});
}

TEST_CASE("a user's shapes are as typed") {
  CHECK(end_of(cb::moved(OwnShape{5, 5, 5, 0}, {0, 1})) == Point{5, 1});
  CHECK(end_of(cb::Chain{OwnShape{1, 1, 0, 0}}) == Point{0, 0});
  CHECK(end_of(cb::Curve{OwnFunction{{1, 1, 0, 0}}, OwnFunction{{1, 1, 0, 0}}, 0, 1}) ==
        Point{1, 1});
}

TEST_CASE("laws and sections are as typed") {
  CHECK(axial_compliance(cb::WithShear{OwnLaw{{1, 1, 0, 0}}, 1}) == 1);
  CHECK(inlined([] {
          return axial_compliance(cb::Varying{[](double) { return OwnLaw{{1, 1, 0, 0}}; }});
        }) == 1);
  CHECK(axial_compliance(cb::Consistent{OwnSection{{1, 1, 0, 0}}, 1}) == 0.5);
  CHECK(axial_compliance(cb::Hencky{OwnSection{{1, 1, 0, 0}}, 1}) == 0.5);
  CHECK(axial_compliance(cb::StVenantKirchhoff{OwnSection{{1, 1, 0, 0}}, 1}) == 0.5);
  CHECK(axial_compliance(cb::Hyperelastic{cb::Rectangle{1, 1}, OwnFunction{{1, 1, 0, 0}}}) == 1);
  CHECK(inlined([] {
          return cb::convert<double>({{1, 1}, {0, 0}}, cb::Formulation::standard,
                                     cb::Formulation::standard, 0);
        }).forces[1] == 0);
}

TEST_CASE("members and loads are as typed") {
  cb::Structure<> structure;
  const cb::Simplified law{1, 1};
  const cb::Member member = structure.add(OwnShape{1, 1, 0, 0}, law);
  CHECK(structure.position(member.end) == Point{0, 0});

  inlined([&] {
    structure.load(member.end, {1, 1, 0});
    structure.distributed(member, {1, 1, 1});
    structure.eigenstrain(member, {1, 1});
  });
  const auto& inside = cb::detail::Access::inside(structure);
  CHECK(inside.end_loads[0].load.growing.turn == 0);
  CHECK(inside.end_loads[0].load.constant.linear.x == 0);
  CHECK(inside.member_loads[0].values.growing.pressure == 0);
  CHECK(inside.member_loads[1].values.constant.x == 0);
}

}  // namespace
