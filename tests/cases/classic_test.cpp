// Benchmarks from the literature, and loads, sections and joints beyond the paper.

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <support/cases.hpp>
#include <support/near.hpp>

namespace cb = curvebeam;
using support::near;
using support::pi;
using support::printed;
using support::within;

namespace {

void check_move(const cb::Displacement<>& actual, double u, double v, double rotation) {
  CHECK(actual.x == printed(u, 8));
  CHECK(actual.y == printed(v, 8));
  CHECK(actual.rotation == printed(rotation, 8));
}

template <class Law>
cb::Structure<> bare_cantilever(const Law& law, const cb::Point<>& tip = {1, 0}) {
  cb::Structure beam;
  beam.clamp(beam.add(cb::Line{{0, 0}, tip}, law).start);
  return beam;
}

cb::Displacement<> tip_of(const cb::Structure<>& beam, double factor) {
  return cb::solve(beam, factor).displacement(beam.member(0).end);
}

template <class Law>
cb::Displacement<> thick_half_ring(const Law& law) {
  cb::Structure ring;
  const auto half = ring.add(cb::Arc{{0, 0}, 1, -pi / 2, pi}, law);
  ring.clamp(half.start);
  ring.load(half.end, {.y = 0.4});
  return tip_of(ring, 1);
}

double first_bifurcation(const cb::Structure<>& structure) {
  const auto point = cb::trace(structure, {.critical_points = 1}).critical_points().at(0);
  CHECK(point.kind == cb::Critical::bifurcation);
  return point.state.load_factor();
}

const cb::Simplified unit_law{1e8, 1};

}  // namespace

TEST_CASE("cantilever with a tip force") {
  const auto c = support::cantilever({.y = -1});
  check_move(c.displacement(c.solve(1)), -0.05643323, -0.30172078, -0.46135195);
  check_move(c.displacement(c.solve(10)), -0.55499559, -0.81060910, -1.43028556);
  check_move(c.displacement(c.solve(100)), -0.85857861, -0.94142229, -1.57064589);
}

TEST_CASE("Lee's frame") {
  const auto c = support::lee_frame();
  const auto points = cb::trace(c.structure, {.critical_points = 2}).critical_points();
  const std::array<std::array<double, 3>, 2> table{
      {{1.8556728, 26.881, -48.735}, {-0.9414432, 90.196, -58.217}}};
  for (std::size_t i = 0; i < 2; ++i) {
    CHECK(points.at(i).kind == cb::Critical::limit);
    CHECK(points[i].state.load_factor() == printed(table[i][0], 7));
    CHECK(c.displacement(points[i].state).x == printed(table[i][1], 3));
    CHECK(c.displacement(points[i].state).y == printed(table[i][2], 3));
  }
}

TEST_CASE("Williams' toggle") {
  const auto c = support::toggle();
  for (const double density : {0, 1}) {
    const auto points =
        cb::trace(c.structure, {.critical_points = 2, .density = density}).critical_points();
    CHECK(points.at(0).state.load_factor() == printed(33.861233, 6));
    CHECK(c.displacement(points[0].state).y == printed(-0.23205, 5));
    CHECK(points.at(1).state.load_factor() == printed(31.262583, 6));
    CHECK(c.displacement(points[1].state).y == printed(-0.39169, 5));
  }
}

TEST_CASE("pinned semicircle: six limit loads") {
  const std::array loads{10.149143, -26.941020, 59.085359, -98.801277, 153.59076, -216.19319};
  for (const double density : {0, 1}) {
    const auto points =
        cb::trace(support::semicircle().structure, {.critical_points = 6, .density = density})
            .critical_points();
    for (std::size_t i = 0; i < loads.size(); ++i) {
      CHECK(points.at(i).kind == cb::Critical::limit);
      CHECK(points[i].state.load_factor() == printed(loads[i], i < 4 ? 6 : 5));
    }
  }
}

TEST_CASE("ring between two forces") {
  support::Case c;
  const auto quarter = c.add(cb::Arc{{0, 0}, 1, 0, pi / 2}, 1e6, 1);
  c.guide(quarter.start, 1, 0);
  c.guide(quarter.end, 0, 1);
  c.load(quarter.end, {.y = -0.5});
  const std::array<std::array<double, 3>, 2> table{
      {{4, -0.44935394, 0.27024479}, {-20, 0.38575598, -0.56002039}}};
  for (const auto& [force, loaded, other] : table) {
    const auto state = c.solve(force);
    CHECK(state.displacement(quarter.end).y == printed(loaded, 8));
    CHECK(state.displacement(quarter.start).x == printed(other, 8));
  }
}

TEST_CASE("thick half ring under each law") {
  const cb::Rectangle section{1, 0.4};
  check_move(thick_half_ring(cb::Simplified{section, 187.5}), 0.39791277, 0.33403097, -0.44348365);
  check_move(thick_half_ring(cb::Consistent{section, 187.5}), 0.39034186, 0.32236881, -0.43346329);
  check_move(thick_half_ring(cb::StVenantKirchhoff{section, 187.5}), 0.38729242, 0.31789264,
             -0.42965998);
  check_move(thick_half_ring(cb::Hencky{section, 187.5}), 0.39406630, 0.32763776, -0.43816087);
}

TEST_CASE("cantilever with shear") {
  const auto tip = [](double shear_stiffness) {
    auto beam = bare_cantilever(cb::WithShear{unit_law, shear_stiffness});
    beam.load(beam.member(0).end, {.y = 1});
    return tip_of(beam, 1);
  };
  check_move(tip(50), -0.06131566, 0.31781388, 0.45840954);
  check_move(tip(1), -0.25213660, 1.16709588, 0.34282320);
}

TEST_CASE("cantilever under its weight") {
  auto beam = bare_cantilever(unit_law);
  beam.distributed(beam.member(0), {.y = -1});
  check_move(tip_of(beam, 10), -0.34364623, -0.70019975, -1.05264313);
  check_move(tip_of(beam, 100), -0.84077659, -0.93752437, -1.56410733);

  auto mast = bare_cantilever(unit_law, {0, 1});
  mast.distributed(mast.member(0), {.y = -1});
  CHECK(first_bifurcation(mast) == printed(7.83735, 5));
}

TEST_CASE("cantilever with a follower force") {
  auto beam = bare_cantilever(unit_law);
  beam.follower(beam.member(0).end, {.y = 1});
  check_move(tip_of(beam, 2), -0.23263781, 0.57383906, 0.96823880);
  check_move(tip_of(beam, 10), -1.09212319, 0.54698324, 2.99271479);
  CHECK(cb::solve(beam).stability() == cb::Stability::unknown);
  CHECK_THROWS_AS((void)cb::solve(beam).unstable_modes(), cb::Error);
}

TEST_CASE("tapered cantilever") {
  auto beam = bare_cantilever(cb::Varying{[](double s) {
    const double r = 1 - 0.7 * s;
    return cb::Simplified{1e4 * r, r * r * r};
  }});
  beam.load(beam.member(0).end, {.y = -2});
  check_move(tip_of(beam, 1), -0.32602522, -0.61534533, -1.36128808);
}

TEST_CASE("semicircle under pressure") {
  cb::Structure arch;
  const auto member = arch.add(cb::Arc{{0, 0}, 1, 0, pi}, cb::Simplified{1e10, 1});
  arch.pressure(member, 1);
  arch.pin(member.start);
  arch.pin(member.end);
  CHECK(first_bifurcation(arch) == near(3, 1e-7));
  arch.clamp(member.start);
  arch.clamp(member.end);
  CHECK(first_bifurcation(arch) == near(8, 1e-7));
  CHECK(cb::solve(arch, 7).unstable_modes() == 0);
}

TEST_CASE("column on a rotational spring") {
  cb::Structure column;
  const auto member = column.add(cb::Line{{0, 0}, {0, 1}}, cb::Simplified{1e10, 1});
  column.pin(member.start);
  column.spring(member.start, cb::Dof::rotation, 1);
  column.load(member.end, {.y = -1});
  CHECK(first_bifurcation(column) == printed(0.7401739, 7));
}

TEST_CASE("eigen-curvature closes a cantilever free of stress") {
  auto beam = bare_cantilever(unit_law);
  beam.eigenstrain(beam.member(0), {.curvature = 2 * pi});
  const auto state = cb::solve(beam);
  check_move(state.displacement(beam.member(0).end), -1, 0, 2 * pi);
  for (const auto& station : state.along(beam.member(0))) {
    CHECK(station.moment == within(0, 1e-9));
    CHECK(station.curvature_change == near(2 * pi, 1e-9));
  }
  CHECK(state.strain_energy() == within(0, 1e-15));
}

TEST_CASE("crane hook: Winkler's stresses") {
  const double inner = 50;
  const double outer = 150;
  const double inner_width = 75;
  const double outer_width = 25;
  const double depth = outer - inner;
  const double area = (inner_width + outer_width) * depth / 2;
  const double radius =
      inner + depth * (inner_width + 2 * outer_width) / (3 * (inner_width + outer_width));
  const double neutral =
      area / ((inner_width * outer - outer_width * inner) / depth * std::log(outer / inner) -
              (inner_width - outer_width));

  cb::Structure hook;
  const auto member =
      hook.add(cb::Arc{{0, 0}, radius, pi / 2, pi},
               cb::Consistent{cb::trapezoid(inner_width, outer_width, depth), 2.1e5});
  hook.clamp(member.start);
  const double force = 0.01;
  hook.load(member.end, {.y = -force});
  const auto state = cb::solve(hook);
  const auto winkler = [&](double r) {
    return force / area + force * radius * (neutral - r) / (area * (radius - neutral) * r);
  };
  for (const double r : {inner, 70.0, radius, 120.0, outer}) {
    CHECK(state.stress(member, 0.5, r - radius) == within(winkler(r), 1e-7 * winkler(inner)));
  }
  const auto peak = state.peak_stress(member);
  CHECK(peak.stress == near(winkler(inner), 1e-7));
  CHECK(peak.fraction == within(0.5, 1e-6));
  CHECK(peak.z == near(inner - radius, 1e-12));
}
