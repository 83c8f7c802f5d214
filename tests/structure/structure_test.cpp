#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/curvebeam.hpp>
#include <curvebeam/structure/model.hpp>
#include <numbers>
#include <support/refusal.hpp>
#include <utility>
#include <vector>

namespace cb = curvebeam;

namespace {

using cb::Dof;
using std::numbers::pi;
using Structure = cb::Structure<>;

const cb::Simplified law{1e4, 1};
const double not_a_number = std::nan("");

/// A load factor at which statics is linear to nine digits and more.
constexpr double small = 1e-12;

#define CHECK_LINEAR(found, expected) \
  CHECK((found) / small == doctest::Approx(expected).epsilon(1e-8))

cb::Member bar(Structure& structure, const cb::Point<>& from, const cb::Point<>& to) {
  return structure.add(cb::Line{from, to}, law);
}

struct Cantilever {
  Structure structure;
  cb::Member beam = bar(structure, {0, 0}, {1, 0});

  Cantilever() { structure.clamp(beam.start); }
  [[nodiscard]] cb::Displacement<> tip() const {
    return cb::solve(structure, small).displacement(beam.end);
  }
};

/// What the checks that precede any analysis find, if its loads might yet hold it.
support::Message looseness_of(const Structure& structure) {
  return {cb::detail::Model<double>(cb::detail::Access::inside(structure)).looseness};
}

/// A cantilever truss of hinged bars, with no diagonal in the bay `open`.
Structure truss(int bays, int open = -1) {
  Structure structure;
  std::vector<std::vector<cb::End>> joints(2 * bays + 2);
  const auto link = [&](int a, int b) {
    const auto member = bar(structure, {a / 2, a % 2}, {b / 2, b % 2});
    joints[a].push_back(member.start);
    joints[b].push_back(member.end);
  };
  for (int i = 0; i < 2 * bays; i += 2) {
    link(i, i + 2);
    link(i + 1, i + 3);
    link(i + 2, i + 3);
    if (i != 2 * open) link(i, i + 3);
  }
  for (const auto& ends : joints) {
    for (std::size_t i = 1; i < ends.size(); ++i) structure.hinge(ends[0], ends[i]);
  }
  structure.pin(joints[0][0]);
  structure.pin(joints[1][0]);
  structure.load(joints.back()[0], {.y = -1});
  return structure;
}

TEST_CASE_FIXTURE(Cantilever, "a bad call names its member or end, and changes nothing") {
  auto& s = structure;
  const auto loose = s.add(cb::Line{{1, 0.5}, {2, 0}}, law, cb::FiniteDifference{4});
  s.clamp(loose.end);
  s.load(beam.end, {.y = 3});
  const auto revision = cb::detail::Access::inside(s).revision;
  const cb::Line line{{0, 0}, {1, 0}};
  const double nan = not_a_number;

  CHECK_REFUSED("member 2: the shape has zero length", bar(s, {1, 1}, {1, 1}));
  CHECK_REFUSED("member 2: the line's end", bar(s, {1, 1}, {HUGE_VAL, 1}));
  CHECK_REFUSED("member 2: the bending stiffness EI is 0", s.add(line, cb::Simplified{1, 0}));
  CHECK_REFUSED("member 2: the rectangle's", s.add(line, cb::Simplified{cb::Rectangle{1, -1}, 1}));
  CHECK_REFUSED("member 2: the shape has a cusp",
                s.add(cb::Polyline<>{{{0, 0}, {2, 0}, {1, 0}}}, law));
  CHECK_REFUSED("member 2: FiniteDifference has 0", s.add(line, law, cb::FiniteDifference{0}));
  CHECK_REFUSED("no member 2", s.member(2));

  CHECK_REFUSED("the start of member 1 at (1, 0.5) do not meet", s.join(beam.end, loose.start));
  CHECK_REFUSED("do not meet", s.hinge(beam.end, loose.start, 1));
  CHECK_REFUSED("the end of member 0 cannot be joined to itself", s.join(beam.end, beam.end));
  CHECK_REFUSED("the end of member 0: the hinge's", s.hinge(beam.end, loose.start, -1));
  CHECK_REFUSED("the end of member 0: the spring's stiffness", s.spring(beam.end, Dof::x, 0));
  CHECK_REFUSED("the end of member 0: the spring's angle", s.inclined_spring(beam.end, nan, 1));
  CHECK_REFUSED("the end of member 0: the roller's", s.roller(beam.end, nan));
  CHECK_REFUSED("the start of member 0: the imposed", s.move(beam.start, Dof::y, nan));
  CHECK_REFUSED("the end of member 0: the load", s.load(beam.end, {.x = nan}));
  CHECK_REFUSED("the end of member 0: the load", s.follower(beam.end, {.moment = HUGE_VAL}));

  const auto broken = [&](double t) { return cb::Force<>{.y = t < 0.8 ? 1 : nan}; };
  CHECK_REFUSED("member 0: the load", s.distributed(beam, {.y = nan}));
  CHECK_REFUSED("member 0: the load", s.distributed(beam, broken));
  CHECK_REFUSED("member 0: the pressure", s.pressure(beam, nan));
  CHECK_REFUSED("member 0: the eigen-curvature", s.eigenstrain(beam, {.curvature = nan}));
  CHECK_REFUSED("member 0: the point load's position", s.point_load(beam, 1.5, {.y = 1}));
  CHECK_REFUSED("member 0: its law has no section", s.self_weight(beam, 1));

  const char* const by_name = "member 1: FiniteDifference";
  CHECK_REFUSED(by_name, s.distributed(loose, {.y = 1}));
  CHECK_REFUSED(by_name, s.distributed(loose, broken));
  CHECK_REFUSED(by_name, s.point_load(loose, 0.5, {.y = 1}));
  CHECK_REFUSED(by_name, s.pressure(loose, 1));
  CHECK_REFUSED(by_name, s.eigenstrain(loose, {.strain = 1}));
  CHECK_REFUSED(by_name, s.self_weight(loose, 1));

  CHECK(cb::detail::Access::inside(s).revision == revision);
  CHECK_LINEAR(tip().y, 1);
}

TEST_CASE_FIXTURE(Cantilever, "handles hold in copies, and nowhere else") {
  const Cantilever other;
  CHECK_REFUSED("another structure", structure.pin(other.beam.end));
  CHECK_REFUSED("another structure", structure.join(beam.end, other.beam.end));
  CHECK_REFUSED("another structure", structure.distributed(other.beam, {.y = 1}));
  CHECK_REFUSED("never set", structure.load(cb::End{}, {.y = 1}));
  structure.load(beam.end, {.y = 3});
  Structure copy = structure;
  copy.load(beam.end, {.y = 3});
  CHECK_LINEAR(cb::solve(copy, small).displacement(beam.end).y, 2);
  CHECK_LINEAR(tip().y, 1);
  CHECK_REFUSED("another structure", cb::solve(copy, small).displacement(other.beam.end));
  const auto later = bar(copy, {1, 0}, {2, 0});
  CHECK(bar(structure, {1, 0}, {2, 0}).index() == later.index());
  CHECK_REFUSED("another structure", structure.pin(later.end));
  CHECK(copy.member(1).end == later.end);
}

TEST_CASE_FIXTURE(Cantilever, "a structure needs members and a load") {
  CHECK_REFUSED("no members", cb::solve(Structure{}));
  structure.load(beam.end, {});
  structure.distributed(beam, [](double) { return cb::Force<>{}; });
  structure.distributed(beam, [](double) { return cb::Force<>{}; }, cb::Loading::growing, {0.5});
  CHECK_REFUSED("no load", cb::solve(structure));
}

TEST_CASE_FIXTURE(Cantilever, "contradictory supports and joints are refused") {
  const auto next = bar(structure, {1, 0}, {2, 0});
  structure.join(beam.end, next.start);
  structure.move(beam.end, Dof::y, 1);
  const char* words = "the end of member 0 contradict";
  SUBCASE("moved twice") { structure.move(beam.end, Dof::y, 2); }
  SUBCASE("fixed and moved") { structure.fix(beam.end, Dof::y); }
  SUBCASE("across a joint") {
    structure.fix(next.start, Dof::y);
    words = "the start of member 1 and the end of member 0 contradict";
  }
  SUBCASE("in three directions") {
    structure.fix(beam.end, Dof::x);
    structure.roller(beam.end, 1);
  }
  SUBCASE("in rotation") {
    structure.fix(beam.end, Dof::rotation);
    structure.move(beam.end, Dof::rotation, 1, cb::Loading::constant);
  }
  SUBCASE("hinged and joined") {
    structure.hinge(beam.end, next.start);
    words = "both hinged and rigidly joined";
  }
  CHECK_REFUSED(words, cb::solve(structure));
}

TEST_CASE("a mechanism is refused, with the ends that are free") {
  Structure s;
  const auto a = bar(s, {0, 0}, {1, 0});
  s.load(a.end, {.y = 1});
  const char* words = "mechanism";
  SUBCASE("no support") { words = "the start of member 0 is free to move"; }
  SUBCASE("one pin, and no load to hold it") {
    s.pin(a.start);
    s.load(a.end, {.y = -1});
    words = "the start of member 0 is free to turn, the end of member 0 is free to move";
  }
  SUBCASE("parallel rollers") {
    s.roller(a.start, 0.7);
    s.roller(a.end, 0.7 + pi);
    s.fix(a.end, Dof::rotation);
  }
  SUBCASE("a roller that points at the pin, and a load that neither bends nor stretches") {
    s.pin(a.start);
    s.load(a.end, {.y = -1});
    s.load(a.start, {.x = 1});
    s.roller(a.end, pi / 2);
  }
  SUBCASE("ends that only touch") {
    s.clamp(a.start);
    bar(s, {1, 0}, {2, 0});
    words = "the end of member 0 and the start of member 1 touch but were never joined";
  }
  SUBCASE("a four-bar linkage under loads that cancel") {
    s.load(a.end, {.y = -1});
    const auto b = bar(s, {1, 0}, {1.3, 1});
    const auto c = bar(s, {1.3, 1}, {0, 2});
    s.pin(a.start);
    s.pin(c.end);
    s.hinge(a.end, b.start);
    s.hinge(b.end, c.start);
    words = "take out a hinge";
  }
  SUBCASE("a flap on a sound part") {
    s.clamp(a.start);
    s.hinge(a.end, bar(s, {1, 0}, {1, 1}).start);
    words =
        "resistance, the start of member 1 is free to turn, the end of member 1 is free to move;";
  }
  CHECK_REFUSED(words, cb::solve(s));
}

TEST_CASE("a long truss is no mechanism, until one diagonal is missing") {
  for (const int bays : {1, 30, 1000, 10000}) {
    CAPTURE(bays);
    CHECK(looseness_of(truss(bays)).text.empty());
    CHECK(looseness_of(truss(bays, 0)) == "mechanism");
    CHECK(looseness_of(truss(bays, bays - 1)) == "mechanism");
  }
}

TEST_CASE_FIXTURE(Cantilever, "join_coincident joins what touches, and leaves hinges alone") {
  const auto b = bar(structure, {2, 0}, {1 + 1e-12, 0});
  const auto c = bar(structure, {1, 0}, {1, 1});
  structure.load(b.start, {.y = 3});
  SUBCASE("three ends") {
    structure.join_coincident();
    CHECK_LINEAR(cb::solve(structure, small).displacement(b.start).y, 8);
    CHECK_LINEAR(cb::solve(structure, small).displacement(c.end).x, -4.5);
    bar(structure, {2, 0}, {3, 0});
    CHECK_REFUSED("never joined", cb::solve(structure));
  }
  SUBCASE("a third end at a hinge") {
    structure.hinge(beam.end, b.end);
    structure.join_coincident();
    CHECK_REFUSED("touch at a hinge", cb::solve(structure));
    structure.join(c.start, beam.end);
    structure.pin(b.start);
    structure.load(c.end, {.moment = 1});
    CHECK_LINEAR(cb::solve(structure, small).displacement(b.end).rotation, -0.5);
  }
}

TEST_CASE_FIXTURE(Cantilever, "three members hinged at a point share its load and no moment") {
  const auto b = bar(structure, {1, 0}, {3, 0});
  const auto c = bar(structure, {1, 0}, {1, 1e4});
  structure.hinge(beam.end, b.start);
  structure.hinge(c.start, b.start);
  structure.clamp(b.end);
  structure.pin(c.end);
  structure.load(b.start, {.y = -(3 + 3.0 / 8 + 1)});
  const auto state = cb::solve(structure, small);
  CHECK_LINEAR(state.displacement(c.start).y, -1);
  CHECK_LINEAR(state.displacement(beam.end).rotation, -1.5);
  CHECK_LINEAR(state.displacement(b.start).rotation, 0.75);
  CHECK_LINEAR(state.reaction(beam.start).moment, 3);
  CHECK_LINEAR(state.reaction(b.end).moment, -0.75);
  CHECK_LINEAR(state.reaction(c.end).y, 1);
}

TEST_CASE_FIXTURE(Cantilever, "springs and rollers match hand statics") {
  SUBCASE("in a joint") {
    const auto next = bar(structure, {1, 0}, {2, 0});
    structure.hinge(beam.end, next.start, 4);
    structure.load(next.end, {.y = 1});
    CHECK_LINEAR(cb::solve(structure, small).displacement(next.end).y, 8.0 / 3 + 0.25);
  }
  SUBCASE("to the ground") {
    structure.spring(beam.end, Dof::y, 5);
    structure.load(beam.end, {.y = 8});
    CHECK_LINEAR(tip().y, 1);
    CHECK_LINEAR(cb::solve(structure, small).reaction(beam.end).y, -5);
  }
  SUBCASE("inclined") {
    structure.inclined_spring(beam.end, pi / 4, 2e4);
    structure.load(beam.end, {.y = 5003});
    CHECK_LINEAR(tip().x, -0.5);
    CHECK_LINEAR(tip().y, 1);
  }
  SUBCASE("an inclined roller") {
    structure.roller(beam.end, std::atan(2));
    structure.load(beam.end, {.x = 10012});
    CHECK_LINEAR(tip().y, 2);
    CHECK_LINEAR(cb::solve(structure, small).reaction(beam.end).x, -12);
    CHECK_LINEAR(cb::solve(structure, small).reaction(beam.end).y, 6);
  }
  SUBCASE("a moved roller and a moved clamp") {
    structure.roller(beam.end, std::atan(2));
    structure.move(beam.end, Dof::x, 1);
    structure.move(beam.start, Dof::rotation, 1);
    CHECK_LINEAR(tip().y, 2);
    CHECK_LINEAR(cb::solve(structure, small).reaction(beam.start).moment, -3);
  }
}

TEST_CASE("springs alone can hold a member") {
  Structure s;
  const auto beam = bar(s, {0, 0}, {1, 0});
  for (const Dof dof : {Dof::x, Dof::y, Dof::rotation}) s.spring(beam.start, dof, 2);
  s.load(beam.end, {.y = 3});
  CHECK_LINEAR(cb::solve(s, small).displacement(beam.end).y, 4);
  CHECK_LINEAR(cb::solve(s, small).reaction(beam.start).moment, -3);
}

TEST_CASE("a ring closed on itself has the classical moments") {
  Structure s;
  const auto ring = s.add(cb::Arc{{0, 0}, 1, -pi / 2, 2 * pi}, law);
  SUBCASE("by join") { s.join(ring.start, ring.end); }
  SUBCASE("by join_coincident") { s.join_coincident(); }
  s.clamp(ring.start);
  s.point_load(ring, 0.5, {.y = -1});
  const auto state = cb::solve(s, small);
  CHECK_LINEAR(state.at(ring, 0.5).moment, -1 / pi);
  CHECK_LINEAR(state.at(ring, 0.25).moment, 0.5 - 1 / pi);
  CHECK_LINEAR(state.reaction(ring.end).y, 1);
}

TEST_CASE_FIXTURE(Cantilever, "a point load acts anywhere along a member") {
  for (const double a :
       {0.0, 1e-300, 1e-15, 1e-9, 0.25, 0.3, 1 - 1e-9, 1 - 1e-15, std::nextafter(1.0, 0.0), 1.0}) {
    CAPTURE(a);
    Structure s = structure;
    s.point_load(beam, a, {.y = 6});
    s.point_load(beam, a, {.moment = 2});
    const auto state = cb::solve(s, small);
    CHECK_LINEAR(state.displacement(beam.end).y, a * a * (3 - a) + a * (2 - a));
    CHECK_LINEAR(state.reaction(beam.start).y, -6);
    CHECK_LINEAR(state.reaction(beam.start).moment, -6 * a - 2);
  }
}

TEST_CASE_FIXTURE(Cantilever, "distributed loads match hand statics") {
  // The tip's deflection, and the force and moment at the clamp.
  std::array<double, 3> expected{};
  const auto patch = [&](double a, double b, const std::vector<double>& breaks) {
    const auto load = [=](double s) { return cb::Force<>{.y = s > a && s < b ? 1 / (b - a) : 0}; };
    structure.distributed(beam, load, cb::Loading::growing, breaks);
    const auto integral = [](double s) { return s * s * s * (4 - s) / 24; };
    expected = {(integral(b) - integral(a)) / (b - a), -1, -(a + b) / 2};
  };
  SUBCASE("uniform") {
    structure.distributed(beam, {.y = 8});
    expected = {1, -8, -4};
  }
  SUBCASE("a moment") {
    structure.distributed(beam, {.moment = 3});
    expected = {1, 0, -3};
  }
  SUBCASE("rising") {
    structure.distributed(beam, [](double s) { return cb::Force<>{.y = 120 * s}; });
    expected = {11, -60, -40};
  }
  SUBCASE("a patch") { patch(0.3, 0.7, {}); }
  SUBCASE("a narrow patch") { patch(0.5, 0.504, {}); }
  SUBCASE("a named sliver") { patch(0.5, 0.50001, {0.5, 0.50001}); }
  const auto state = cb::solve(structure, small);
  CHECK_LINEAR(state.displacement(beam.end).y, expected[0]);
  CHECK_LINEAR(state.reaction(beam.start).y, expected[1]);
  CHECK_LINEAR(state.reaction(beam.start).moment, expected[2]);
}

TEST_CASE_FIXTURE(Cantilever, "constant loads stay as they are while others grow") {
  structure.distributed(beam, {.y = 8 * small}, cb::Loading::constant);
  structure.point_load(beam, 0.5, {.y = 48 * small}, cb::Loading::constant);
  structure.move(beam.start, Dof::y, small, cb::Loading::constant);
  CHECK_LINEAR(tip().y, 7);
  structure.load(beam.end, {.y = 3});
  for (const double factor : {0, 2, -10}) {
    CHECK_LINEAR(cb::solve(structure, factor * small).displacement(beam.end).y, 7 + factor);
  }
}

TEST_CASE("self-weight follows the section") {
  Structure s;
  const auto arc = s.add(cb::Arc{{0, 0}, 1, 0, pi}, cb::Simplified{cb::Rectangle{2, 0.1}, 6000});
  const cb::Varying stepped{[](double t) {
    return cb::Simplified{cb::Rectangle{t < 0.4 ? 3 : 1 + t, 0.1}, 6000};
  }};
  const auto beam = s.add(cb::Line{{0, 5}, {1, 5}}, stepped);
  for (const auto& member : {arc, beam}) {
    s.clamp(member.start);
    s.self_weight(member, 10);
  }
  const auto state = cb::solve(s, small);
  CHECK_LINEAR(state.reaction(arc.start).y, 2 * pi);
  CHECK_LINEAR(state.reaction(arc.start).moment, -2 * pi);
  CHECK_LINEAR(state.reaction(beam.start).y, 1.2 + 0.6 * 1.7);
}

}  // namespace
