// An analysis can be ended within a step.

#include <doctest/doctest.h>

#include <chrono>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <support/failure.hpp>
#include <thread>

namespace {

namespace cb = curvebeam;

/// A chain that is drawn level, and takes a hundred iterations to fall.
struct Chain {
  cb::Structure<> structure;
  cb::Member last;

  Chain() {
    constexpr int links = 12;
    for (int i = 0; i < links; ++i) {
      const cb::Member link = structure.add(cb::Line{{i, 0}, {i + 1, 0}}, cb::Rigid{});
      i == 0 ? structure.pin(link.start) : structure.hinge(last.end, link.start);
      structure.load(link.end, {.y = -1});
      last = link;
    }
  }
};

}  // namespace

TEST_CASE("max_steps ends an analysis that is still settling") {
  cb::Structure s;
  const cb::Member arm = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Rigid{});
  s.pin(arm.start);
  s.potential(arm, [](const auto& here) {
    return (here.displacement.rotation - 10) * (here.displacement.rotation - 10);
  });
  CHECK(cb::solve(s).displacement(arm.end).rotation == doctest::Approx(10));
  const auto error =
      support::failure_of<cb::AnalysisFailed>([&] { cb::solve(s, 1, {.max_steps = 1}); });
  CHECK(support::mentions(error, "the limit of 1 steps"));
  CHECK(error.path().states().size() == 1);
}

TEST_CASE("so does the observer, which is shown the last state again") {
  Chain chain;
  static bool is_slow = false;
  chain.structure.potential(chain.last, [](const auto& here) {
    if (is_slow) std::this_thread::sleep_for(std::chrono::microseconds(100));
    return here.position.y;
  });
  std::size_t calls = 0;
  const auto observer = [&](const cb::Progress<>& now) {
    CHECK(now.step == 0);
    CHECK(now.repeated == (calls > 0));
    is_slow = true;
    return ++calls < 2;
  };
  const auto error = support::failure_of<cb::Cancelled>(
      [&] { cb::solve(chain.structure, 1, {.observer = observer}); });
  CHECK(calls == 2);
  CHECK(error.path().states().size() == 1);
}
