#include <doctest/doctest.h>

#include <atomic>
#include <curvebeam/curvebeam.hpp>
#include <thread>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace cb = curvebeam;

namespace {

/// Notes whether it is called on any thread but the one that made it.
struct Witness {
  std::thread::id home = std::this_thread::get_id();
  std::atomic<bool> strayed = false;

  void note() {
    if (std::this_thread::get_id() != home) strayed = true;
  }
};

struct WatchedSandwich {
  using scalar_type = double;
  Witness* witness;

  [[nodiscard]] static cb::Extent<> extent() { return {-0.01, 0.01}; }
  template <class Visit>
  void for_each_fibre(double /*curvature*/, Visit&& visit) const {
    witness->note();
    visit(-0.01, 1.0);
    visit(0.01, 1.0);
  }
};

/// Solves enough cantilevers to wake the threads. `add(structure, y)` adds one at the height y.
template <class Add>
void solve_many(const Add& add) {
#ifdef _OPENMP
  const int threads = omp_get_max_threads();
  omp_set_num_threads(2);
#endif
  cb::Structure<> structure;
  for (int i = 0; i < 600; ++i) {
    const cb::Member member = add(structure, static_cast<double>(i));
    structure.clamp(member.start);
    structure.load(member.end, {.y = 0.01});
  }
  static_cast<void>(cb::solve(structure));
#ifdef _OPENMP
  omp_set_num_threads(threads);
#endif
}

TEST_CASE("a function that is only sampled stays on the calling thread") {
  Witness witness;
  const cb::Simplified plain{1e4, 1};
  const cb::Varying taper{[&](double f) {
    witness.note();
    return cb::Simplified{1e4, 2 - f};
  }};
  const auto level = [](double y) { return cb::Line{{0, y}, {1, y}}; };

  SUBCASE("a load") {
    solve_many([&](auto& structure, double y) {
      const cb::Member member = structure.add(level(y), plain);
      structure.distributed(member, [&](double f) {
        witness.note();
        return cb::Force<>{.y = 0.01 * f};
      });
      return member;
    });
  }
  SUBCASE("a taper") {
    solve_many([&](auto& structure, double y) { return structure.add(level(y), taper); });
  }
  SUBCASE("a taper on a fixed grid") {
    solve_many([&](auto& structure, double y) {
      return structure.add(level(y), taper, cb::FiniteDifference{32});
    });
  }
  SUBCASE("a curve inside another shape") {
    const auto along = [&](auto t) {
      witness.note();
      return t;
    };
    solve_many([&](auto& structure, double y) {
      return structure.add(cb::moved(cb::Curve{along, along, 0, 1}, {0, y}), plain);
    });
  }
  SUBCASE("a section") {
    solve_many([&](auto& structure, double y) {
      return structure.add(level(y), cb::Consistent{WatchedSandwich{&witness}, 1e4});
    });
  }
  CHECK_FALSE(witness.strayed.load());
}

}  // namespace
