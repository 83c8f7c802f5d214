// Nodes, joints with a tolerance, and the warnings about those that are missing.

#include <doctest/doctest.h>

#include <cmath>
#include <curvebeam/analysis.hpp>
#include <string>
#include <support/cases.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <vector>

namespace cb = curvebeam;

using cb::Dof;
using support::Message;
using support::near;
using support::pi;
using support::within;

namespace {

const cb::Simplified law{1e5, 1};

/// An arch with a post that ends `gap` short of its side.
struct ProppedArch {
  cb::Structure<> structure;
  cb::Member arch = structure.add(cb::Arc{{0, 0}, 1, 0, pi}, law);
  cb::Member post;

  explicit ProppedArch(double gap)
      : post(structure.add(cb::Line{{0.1, 0}, (1 - gap) * cb::Point{0.5, std::sqrt(0.75)}}, law)) {
    for (const cb::End& end : {arch.start, arch.end, post.start}) structure.clamp(end);
    structure.point_load(arch, 0.6, {2, -9});
  }
};

}  // namespace

TEST_CASE("idle nodes change nothing, and a load on one is a point load") {
  const auto solve_with = [](bool nodes) {
    cb::Structure s;
    const auto taper = [](double t) { return cb::Simplified{1e5, t < 0.5 ? 2 - t : 1}; };
    const cb::Member beam = s.add(cb::Parabola{{0, 0}, 0.4, -1, 1}, cb::Varying{taper});
    s.clamp(beam.start);
    s.distributed(beam, [](double t) { return cb::Force<>{.y = -t / 3}; });
    s.point_load(beam, 0.7, {.moment = 0.3});
    if (!nodes) s.point_load(beam, 0.3, {.x = 1});
    if (nodes) s.load(s.node(beam, 0.3), {.x = 1});
    for (const double fraction : {0.9, 0.5, 0.7, 1e-9, 0.3 + 1e-16, 1 - 1e-16}) {
      if (nodes) s.node(beam, fraction);
    }
    const cb::State<> state = cb::solve(s);
    std::vector<double> results{state.strain_energy(beam)};
    for (const cb::Station<>& at : state.along(beam, {0.95, 0.3, 0.1, 0.7, 0.5, 1.0}))
      results.insert(results.end(), {at.position.y, at.shear, at.moment});
    return results;
  };
  const std::vector<double> whole = solve_with(false);
  const std::vector<double> cut = solve_with(true);
  for (std::size_t i = 0; i < whole.size(); ++i) CHECK(cut[i] == within(whole[i], 2e-9));
}

TEST_CASE("a node can be supported and watched") {
  cb::Structure s;
  const cb::Member beam = s.add(cb::Line{{0, 0}, {4, 0}}, law);
  const cb::End middle = s.node(beam, 0.5);
  const cb::End quarter = s.node(beam, 0.25);
  CHECK(s.node(beam, 0.5) == middle);
  CHECK(s.node(beam, 1) == beam.end);
  CHECK(s.position(quarter).x == near(1, 1e-15));
  s.pin(beam.start);
  for (const cb::End& end : {middle, beam.end}) s.fix(end, Dof::y);
  s.distributed(beam, {.y = -1});
  const cb::State<> state =
      cb::trace(s, {.displacement = {{quarter, Dof::y, -1e-6}}}).states().back();
  CHECK(state.load_factor() == near(12e-6, 1e-9));
  CHECK(state.reaction(middle).y == near(2.5 * 12e-6, 1e-9));

  cb::Structure other = s;
  const cb::End foreign = other.node(beam, 0.1);
  CHECK_REFUSED("node 2 is from another structure", state.displacement(foreign));
  CHECK_REFUSED("member 0: the node's position", s.node(beam, 1.5));
  CHECK_REFUSED("a node cannot be the start of a Member", s.pressure({middle, beam.end}, 1));
  CHECK_REFUSED("the node at 0.5 of member 0 at (2, 0)", s.join(middle, quarter));
}

TEST_CASE("an end on another member's side is warned of, and joined by a tolerance") {
  ProppedArch exact(0);
  exact.structure.join_coincident();
  REQUIRE(exact.structure.warnings().size() == 1);
  CHECK(Message{exact.structure.warnings()[0]} == "the end of member 1 lies on member 0, at 0.333");
  CHECK(support::refusal<cb::AnalysisFailed>([&] {
          static_cast<void>(cb::solve(exact.structure, 1, {.max_steps = 1}));
        }) == "Note that the end of member 1 lies on member 0");
  exact.structure.join(exact.post.end, exact.structure.node(exact.arch, 1.0 / 3));
  CHECK(exact.structure.warnings().empty());
  const double sag = cb::solve(exact.structure).at(exact.arch, 0.6).displacement.y;

  for (const double gap : {0.0, 1e-7, -1e-4, 2e-3}) {
    CAPTURE(gap);
    ProppedArch rounded(gap);
    rounded.structure.join_coincident(0.005);
    CHECK(rounded.structure.warnings().empty());
    CHECK(cb::solve(rounded.structure, 0).strain_energy() == 0);
    const cb::State<> state = cb::solve(rounded.structure);
    CHECK(state.at(rounded.arch, 0.6).displacement.y == near(sag, 1e-9 + 10 * std::abs(gap)));
    const cb::Point<> loaded = state.at(rounded.arch, 0.6).position;
    double moment = -9 * loaded.x - 2 * loaded.y;
    for (const cb::End& end : {rounded.arch.start, rounded.arch.end, rounded.post.start})
      moment +=
          state.reaction(end).moment + rounded.structure.position(end).x * state.reaction(end).y;
    CHECK(moment == within(0, 1e-8));
  }
}

TEST_CASE("a ring with a rounded end stays conservative under pressure") {
  cb::Structure s;
  const cb::Member ring = s.add(cb::Arc{{0, 0}, 1, 0, 6.283}, cb::Simplified{1e9, 1});
  s.clamp(s.node(ring, 0.4));
  s.pressure(ring, 1);
  CHECK(s.warnings().size() == 1);
  s.join_coincident(1e-3);
  const cb::State<> state = cb::solve(s, 3.01);
  CHECK(state.stability() == cb::Stability::stable);
  CHECK(state.branch_points().at(0) == near(3, 1e-3));
}

TEST_CASE("rounded ends of truss bars and cables move to their joint, without prestress") {
  cb::Structure s;
  const cb::Member left = s.add(cb::Line{{-3, 0}, {0, -4}}, cb::Truss{1e13});
  const cb::Member right = s.add(cb::Line{{3, 0}, {0.002, -3.999}}, cb::Cable{1e13});
  s.pin(left.start);
  s.pin(right.start);
  s.load(left.end, {.y = -8});
  CHECK_REFUSED("give join_coincident a tolerance", cb::solve(s));
  s.join_coincident(0.01);
  CHECK(cb::solve(s).at(right, 0.5).normal == near(5, 1e-9));
}

TEST_CASE("a tolerance joins a whole grid of rounded members, and crossings stay free") {
  constexpr int cells = 12;
  const auto grid = [](double noise) {
    cb::Structure s;
    for (int i = 0; i <= cells; ++i) {
      s.clamp(s.add(cb::Line{{i, 0}, {i, cells + 0.5}}, law).start);
      for (int j = 1; j <= cells && i < cells; ++j) {
        const double shift = noise * std::sin(i * j + j);
        s.add(cb::Line{{i + shift, j - shift}, {i + 1 + shift / 2, j + shift}}, law);
      }
    }
    s.load(s.member(0).end, {.x = 0.1});
    CHECK(!s.warnings().empty());
    s.join_coincident(0.01);
    CHECK(s.warnings().empty());
    return cb::solve(s).displacement(s.member(0).end).x;
  };
  CHECK(grid(1e-3) == near(grid(0), 2e-3));

  cb::Structure cross;
  cross.add(cb::Line{{-1, 0}, {1, 0}}, law);
  cross.add(cb::Line{{0, -1}, {0, 1}}, law);
  CHECK(cross.warnings().empty());
}

TEST_CASE("a tolerance that cannot be meant is refused") {
  ProppedArch model(1e-3);
  cb::Structure<>& s = model.structure;
  CHECK_REFUSED("the tolerance of join_coincident is -1", s.join_coincident(-1));
  CHECK_REFUSED("the tolerance of join_coincident", s.join_coincident(std::nan("")));
  SUBCASE("longer than a member") {
    s.join_coincident(1.5);
    CHECK_REFUSED("member 1 is no longer than the tolerance", cb::solve(s));
  }
  SUBCASE("on the side of a truss bar") {
    s.add(cb::Line{{-0.5, 0}, {0.5, 0}}, cb::Truss{1});
    s.join_coincident(0.01);
    CHECK_REFUSED("the start of member 1 lies on member 2: a Truss has joints at its ends only",
                  cb::solve(s));
  }
}
