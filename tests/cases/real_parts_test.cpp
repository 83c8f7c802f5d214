// Parts in contact as people draw them. No closed form is known, so they must balance, and end in
// the same state by either way of stepping.

#include <doctest/doctest.h>

#include <curvebeam/analysis.hpp>
#include <support/near.hpp>
#include <support/real_parts.hpp>
#include <vector>

namespace cb = curvebeam;
using support::within;

namespace {

const double accuracy = cb::SolveOptions<>{}.accuracy;
constexpr double no_work = 1e-20;

double work_in(const cb::State<>& state) {
  return state.strain_energy() + state.dissipated_energy();
}

/// The pawl starts in the root of a tooth, whose steep flank leans by `lean`.
struct Ratchet {
  support::RealPart part;
  cb::Member pawl = part.line({0, 0.3}, {1, 0});

  Ratchet(double lean, double friction, double travel) : part(friction) {
    part.hold(pawl.start);
    std::vector<cb::Point<>> corners;
    for (int tooth = -3; tooth <= 3; ++tooth) {
      corners.emplace_back(1 + 0.15 * tooth, 0);
      corners.emplace_back(1 + lean + 0.15 * tooth, 0.03);
    }
    corners.insert(corners.end(), {{1.7, 0}, {1.7, -0.2}, {corners[0].x, -0.2}, corners[0]});
    part.move(part.meet({pawl}, cb::Outline{cb::Polyline{corners}}), {.x = travel});
  }
};

}  // namespace

TEST_CASE("real parts balance, and solve and trace agree on them" * doctest::test_suite("long")) {
  for (const support::PartFamily& family : support::real_parts()) {
    for (const double friction : {0.0, 0.2}) {
      CAPTURE(family.name);
      CAPTURE(friction);
      support::RealPart part(friction);
      family.build(part, 1);
      const auto solved = cb::solve(part, 1, {.snap = true});
      const auto traced = cb::trace(part, {.load_factor = 1, .snap = true}).states().back();
      CHECK(part.imbalance(solved) == within(0, accuracy));
      CHECK(cb::overlaps(solved).empty());
      CHECK(solved.snaps().size() == traced.snaps().size());
      // Work is the square of what is accurate, and each of the two may be off.
      CHECK(work_in(solved) == within(work_in(traced), 4 * accuracy * work_in(traced) + no_work));
    }
  }
}

TEST_CASE("real parts balance in their larger size" * doctest::test_suite("long")) {
  for (const support::PartFamily& family : support::real_parts()) {
    for (const double friction : {0.0, 0.2}) {
      CAPTURE(family.name);
      CAPTURE(friction);
      support::RealPart part(friction);
      family.build(part, 2);
      CHECK(part.imbalance(cb::solve(part, 1, {.snap = true})) == within(0, accuracy));
    }
  }
}

TEST_CASE("a tip that lands, slips and sticks within a long step keeps its friction") {
  support::RealPart pin(0.2);
  support::parts::hairpin(pin, 1);
  const double fine = cb::solve(pin, 1, {.accuracy = accuracy / 100}).strain_energy();
  CHECK(cb::solve(pin).strain_energy() == support::near(fine, 2 * accuracy));
}

TEST_CASE("solve does not step over the slight snap of a dome on its floor") {
  for (const int size : {1, 2}) {
    support::RealPart dome(0);
    support::parts::dome_switch(dome, size);
    CHECK(cb::solve(dome, 1, {.snap = true}).snaps().size() == 1);
  }
}

TEST_CASE("each tooth of a comb snaps back once as a disc wipes over it") {
  support::RealPart comb(0.2);
  support::parts::wiped_comb(comb, 1);
  CHECK(cb::solve(comb, 1, {.snap = true}).snaps().size() == 2);
}

TEST_CASE("a pawl drops off a steep tooth one way, and is carried along by it the other way") {
  const Ratchet passing(0.005, 0, 0.225);
  CHECK(cb::solve(passing.part, 1, {.snap = true}).snaps().size() == 1);

  const Ratchet locked(0.005, 0, -0.225);
  CHECK(cb::solve(locked.part, 1, {.snap = true}).displacement(locked.pawl.end).x ==
        within(-0.225, accuracy));
}

TEST_CASE("a pawl that cannot slip up a rough tooth wedges from the start") {
  const Ratchet locked(0.02, 0.7, -0.05);
  CHECK(cb::solve(locked.part, 1, {.snap = true}).displacement(locked.pawl.end).x ==
        within(-0.05, accuracy));
}
