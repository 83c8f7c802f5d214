// The seven examples of Horák, La Malfa Ribolla and Jirásek (2022).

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

template <class Law, class Scheme>
double clamped_ring_stiffness(const Law& law, const Scheme& scheme, int members = 1) {
  const double half = cb::radians(157.5);
  cb::Structure ring;
  cb::Member last;
  for (int i = 0; i < members; ++i) {
    last = ring.add(cb::Arc{{0, 0}, 2.935, pi / 2 + half - i * half / members, -half / members},
                    law, scheme);
  }
  ring.join_coincident();
  ring.clamp(ring.member(0).start);
  ring.fix(last.end, cb::Dof::x);
  ring.fix(last.end, cb::Dof::rotation);
  ring.load(last.end, {.y = -1});
  return 2 * cb::solve(ring, 0).stiffness(last.end, cb::Dof::y);
}

const cb::Rectangle thick_section{1, 0.4, cb::Inertia::truncated};
const double straightening_moment = 1.010207303 * 0.064 / 12;

template <class Law, class Scheme>
cb::Structure<> unfolding_ring(const Law& law, const Scheme& scheme) {
  cb::Structure ring;
  const cb::Member member = ring.add(cb::Arc{{0, 0}, 1, 0, 2 * pi}, law, scheme);
  ring.clamp(member.start);
  ring.load(member.end, {.moment = -straightening_moment});
  return ring;
}

void check_limit_points(const support::Case& c,
                        const std::vector<std::array<double, 3>>& expected) {
  const auto path = cb::trace(c.structure, {.critical_points = expected.size()});
  REQUIRE(path.critical_points().size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    const auto& point = path.critical_points()[i];
    CHECK(point.kind == cb::Critical::limit);
    CHECK(point.state.load_factor() == printed(expected[i][0], static_cast<int>(expected[i][1])));
    CHECK(c.displacement(point.state).y == printed(expected[i][2], 5));
  }
}

}  // namespace

TEST_CASE("clamped ring: initial stiffness") {
  const cb::Simplified law{cb::Rectangle{1.2, 0.125}, 1.05e7};
  const std::array one{632.01, 839.37, 915.23, 936.44, 941.90, 943.27, 943.62};
  const std::array two{633.33, 839.82, 915.36, 936.47, 941.91, 943.28, 943.62};
  for (std::size_t i = 0; i < one.size(); ++i) {
    CHECK(clamped_ring_stiffness(law, cb::FiniteDifference{4 << i}) == within(one[i], 0.015));
    CHECK(clamped_ring_stiffness(law, cb::FiniteDifference{2 << i}, 2) == within(two[i], 0.015));
  }
  CHECK(clamped_ring_stiffness(law, cb::Adaptive{}) == within(943.732558, 1e-6));
  const double shear = 1.05e7 / 2.6 * 0.15;
  CHECK(clamped_ring_stiffness(cb::WithShear{law, shear}, cb::Adaptive{}) == printed(941.11, 2));
  CHECK(clamped_ring_stiffness(cb::WithShear{law, shear * 5 / 6}, cb::Adaptive{}) ==
        printed(940.59, 2));
}

TEST_CASE("strip pushed through") {
  const std::array normal{0.03793, 0.04723, 0.04956, 0.05015};
  for (std::size_t i = 0; i < normal.size(); ++i) {
    const auto c = support::pushed_strip({}, cb::FiniteDifference{4 << i});
    CHECK(c.solve(100).at(c.members[0], 1).normal == within(normal[i], 1e-5));
  }
  // The value at 250 lies close to a rounding boundary, so the other scheme vouches for it.
  const auto fine = support::pushed_strip({}, cb::FiniteDifference{20000});
  CHECK(fine.reaction(fine.solve(250)).x == within(-0.052902304, 5e-10));

  const auto c = support::pushed_strip();
  const std::array<std::array<double, 3>, 5> table{{{50, 0.07253786, -0.00480288},
                                                    {100, 0.10081976, 0.05034960},
                                                    {200, -0.09257880, 0.02347191},
                                                    {250, -0.05290230, -0.01731759},
                                                    {300, 1821.373, 1842.497}}};
  for (const auto& [u, force, end_normal] : table) {
    const auto state = c.solve(u);
    CHECK(c.reaction(state).x == printed(force, u < 300 ? 8 : 3));
    CHECK(state.at(c.members[0], 1).normal == printed(end_normal, u < 300 ? 8 : 3));
  }
}

TEST_CASE("unfolding a ring") {
  const cb::Consistent law{thick_section, 1};
  const auto travel = [](const cb::Structure<>& ring, double factor) {
    return std::abs(cb::solve(ring, factor).at(ring.member(0), 0.5).displacement.x);
  };
  const std::array segments{4, 8, 16, 32, 64, 128, 256, 2048};
  const std::array once{2.221453, 2.052343, 2.012914, 2.003215,
                        2.000802, 2.000201, 2.000050, 2.000001};
  const std::array twice{4.383040, 4.049401, 3.971593, 3.952468,
                         3.947707, 3.946518, 3.946221, 3.946124};
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const auto ring = unfolding_ring(law, cb::FiniteDifference{segments[i]});
    CHECK(travel(ring, 1) == within(once[i], 2e-5));
    CHECK(travel(ring, 2) == within(twice[i], 2e-5));
  }
  const auto ring = unfolding_ring(law, cb::Adaptive{});
  CHECK(travel(ring, 1) == near(2, 1e-7));
  CHECK(travel(ring, 2) == printed(3.9461223, 7));

  const auto simple = unfolding_ring(cb::Simplified{thick_section, 1}, cb::Adaptive{});
  const std::array apart{0.0228, 0.0660, 0.1224, 0.1780, 0.2168,
                         0.2279, 0.2095, 0.1726, 0.1388, 0.1256};
  for (std::size_t i = 0; i < apart.size(); ++i) {
    const double factor = 0.2 * static_cast<double>(i + 1);
    const auto a = cb::solve(ring, factor).displacement(ring.member(0).end);
    const auto b = cb::solve(simple, factor).displacement(simple.member(0).end);
    CHECK(std::hypot(a.x - b.x, a.y - b.y) == printed(apart[i], 4));
  }
}

TEST_CASE("deep arch") {
  const auto limit = [](const cb::Structure<>& arch) {
    return cb::trace(arch, {.critical_points = 1}).critical_points().at(0);
  };
  const std::array peaks{8.735152, 8.912915, 8.957899, 8.969184, 8.972008, 8.972714, 8.972891};
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    const auto c = support::deep_arch({}, cb::FiniteDifference{10 << i});
    CHECK(limit(c.structure).state.load_factor() == within(peaks[i], 2e-6));
  }

  const auto c = support::deep_arch();
  const auto point = limit(c.structure);
  CHECK(point.kind == cb::Critical::limit);
  CHECK(point.state.load_factor() == within(8.972949476, 2e-9));
  CHECK(std::abs(point.state.displacement(c.members[1].end).rotation) == printed(2.266431, 6));

  SUBCASE("snaps back") {
    const auto path =
        cb::trace(c.structure, {.until = [](const auto& s) { return s.load_factor() < 0; }});
    bool rose = false;
    for (std::size_t i = 1; i < path.states().size(); ++i) {
      rose = rose || c.displacement(path.states()[i]).y > c.displacement(path.states()[i - 1]).y;
    }
    CHECK(rose);
    CHECK(path.states().back().unstable_modes() == 1);
  }

  SUBCASE("under the consistent law") {
    const double depth = std::sqrt(0.12);
    const double half = cb::radians(107.5);
    const cb::Consistent law{cb::Rectangle{1, depth}, 1e8 / depth};
    cb::Structure arch;
    const auto right = arch.add(cb::Arc{{0, 0}, 100, pi / 2 - half, half}, law);
    const auto left = arch.add(cb::Arc{{0, 0}, 100, pi / 2, half}, law);
    arch.join(right.end, left.start);
    arch.clamp(right.start);
    arch.pin(left.end);
    arch.load(right.end, {.y = -100});
    CHECK(limit(arch).state.load_factor() == printed(8.9729864, 7));
  }
}

TEST_CASE("parabolic arches") {
  check_limit_points(support::parabolic_arch(0.25),
                     {{36.330989, 6, -0.14283}, {-5.597466, 6, -0.39588}});
  check_limit_points(support::parabolic_arch(0.5), {{122.86854, 5, -0.25874},
                                                    {-180.79797, 5, -0.77472},
                                                    {163.70200, 5, -0.30363},
                                                    {-130.03743, 5, -0.82218}});
}

TEST_CASE("logarithmic spiral") {
  cb::Structure spring;
  const auto spiral = spring.add(cb::LogSpiral{{0, 0}, 1, 0.15, 0, 4 * pi},
                                 cb::Consistent{cb::Rectangle{1, 1.0 / 30}, 12 * 27000});
  spring.clamp(spiral.start);
  spring.load(spiral.end, {.moment = -1});
  const std::array<std::array<double, 4>, 2> table{
      {{0.25, 4.519754, -25.507145, -9.414156}, {1, -3.482121, 1.843670, -37.656623}}};
  for (const auto& [moment, u, v, rotation] : table) {
    const auto tip = cb::solve(spring, moment).displacement(spiral.end);
    CHECK(tip.x == printed(u, 6));
    CHECK(tip.y == printed(v, 6));
    CHECK(tip.rotation == printed(rotation, 6));
  }
}

TEST_CASE("zig-zag spring") {
  const auto points = support::zigzag_points();
  const cb::Polyline shape{points};
  const auto buckling_load = [](const cb::Structure<>& spring) {
    const auto point = cb::trace(spring, {.critical_points = 1}).critical_points().at(0);
    CHECK(point.kind == cb::Critical::bifurcation);
    return point.state.load_factor();
  };
  const auto c = support::strut(shape, 1000);
  CHECK(buckling_load(c.structure) == printed(7.0507209, 7));
  CHECK(buckling_load(support::strut(shape, 1000, {}, cb::FiniteDifference{90}).structure) ==
        printed(7.0514723, 7));
  CHECK(buckling_load(support::strut(shape, 1000, {}, cb::FiniteDifference{1800}).structure) ==
        printed(7.0507228, 7));

  cb::Structure legs;
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    legs.add(cb::Line{points[i], points[i + 1]}, cb::Simplified{1000, 1});
  }
  legs.join_coincident();
  legs.pin(legs.member(0).start);
  legs.fix(legs.member(9).end, cb::Dof::y);
  legs.load(legs.member(9).end, {.x = -1});
  CHECK(buckling_load(legs) == printed(7.0507209, 7));

  const auto closed = [](const cb::Structure<>& spring, const cb::End& end, cb::Branch branch) {
    return cb::trace(spring, {.displacement = {{end, cb::Dof::x, -1}}, .branch = branch})
        .states()
        .back();
  };
  const auto one = closed(c.structure, c.watched, cb::Branch::positive);
  const auto ten = closed(legs, legs.member(9).end, cb::Branch::positive);
  CHECK(one.displacement(c.watched).x == within(-1, 1e-8));
  CHECK(std::abs(one.at(c.members[0], 0.5).position.y) > 0.3);
  CHECK(one.load_factor() == near(ten.load_factor(), 1e-7));
  CHECK(one.branch_points().size() == 1);
}
