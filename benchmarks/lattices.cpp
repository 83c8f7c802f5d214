// Growth with the number of members, threads, memory, and the choice of factorisation.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <curvebeam/analysis.hpp>
#include <curvebeam/element/beam/condensation.hpp>
#include <curvebeam/element/mesh/marcher.hpp>
#include <curvebeam/linalg/default_solvers.hpp>
#include <curvebeam/structure/skeleton/joints.hpp>
#include <curvebeam/structure/solution.hpp>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#ifdef CURVEBEAM_HAS_CHOLMOD
#include <Eigen/CholmodSupport>
#endif
#ifdef _OPENMP
#include <omp.h>
#endif

#include "heap.hpp"
#include "lattice.hpp"
#include "suite.hpp"

namespace cb = curvebeam;
namespace detail = cb::detail;

namespace {

using Matrix = Eigen::SparseMatrix<double>;

constexpr double strain = 0.005;

void use_threads([[maybe_unused]] int count) {
#ifdef _OPENMP
  omp_set_num_threads(count);
#endif
}

/// The default factorisation, watched.
class WatchedLdlt final : public detail::CountingSolver<double> {
 public:
  static inline int factorisations = 0;
  static inline double own_bytes = 0;
  static inline double peak_bytes = 0;

  std::optional<int> factor(const detail::SparseMatrix<double>& matrix) override {
    const double before = bench::heap_bytes();
    const std::optional<int> negative = ldlt_->factor(matrix);
    if (++factorisations == 1) own_bytes = bench::heap_bytes() - before;
    peak_bytes = std::max(peak_bytes, bench::heap_bytes());
    return negative;
  }

  void solve(const std::vector<double>& right, std::vector<double>& x) const override {
    ldlt_->solve(right, x);
  }

  [[nodiscard]] double growth(const std::vector<double>& usual_diagonal) const override {
    return ldlt_->growth(usual_diagonal);
  }

 private:
  std::unique_ptr<CountingSolver> ldlt_ = detail::symmetric_solvers<double>().working();
};

/// What every iteration does for each member: march, check, linearise and condense.
class ElementWork {
 public:
  explicit ElementWork(const cb::State<>& state)
      : solution_(detail::Access::inside(state)),
        marcher_(solution_->model->beams,
                 std::make_shared<const detail::PreparedMesh<double>>(
                     solution_->model->beams, solution_->mesh, solution_->stage),
                 solution_->stage) {}

  /// With `digest`, returns a hash that any change of any result would show in.
  double run(int threads, bool digest = false) {
    use_threads(threads);
    if (marcher_.march(solution_->field, solution_->load)) throw cb::Error("a march failed");
    condensation_.factor(marcher_.mesh().first_span, marcher_.marched(), true);
    use_threads(1);
    std::size_t hash = 0;
    for (std::size_t b = 0; digest && b < marcher_.mesh().beam_count(); ++b) {
      for (const auto& row : condensation_.stiffness()[b]) {
        for (const double entry : row) hash = 31 * hash + std::hash<double>{}(entry);
      }
    }
    return static_cast<double>(hash % 1'000'000'007);
  }

 private:
  std::shared_ptr<const detail::Solution<double>> solution_;
  detail::Marcher<double> marcher_;
  detail::Condensation<double> condensation_;
};

void print_memory(int members) {
  WatchedLdlt::factorisations = 0;
  const double before = WatchedLdlt::peak_bytes = bench::heap_bytes();
  const auto structure = bench::lattice(members, strain);
  const auto count = static_cast<double>(structure.member_count());
  const auto watched =
      detail::Access::make<cb::SparseSolver<>>(&detail::make_solver<double, WatchedLdlt>);
  const auto state = cb::solve(structure, 1, {.solver = watched});
  std::printf(
      "  %6.0f members: %4.0f bytes each (at most 3000) and %4.0f in the factor; %d "
      "factorisations\n",
      count, (WatchedLdlt::peak_bytes - before - WatchedLdlt::own_bytes) / count,
      WatchedLdlt::own_bytes / count, WatchedLdlt::factorisations);
}

std::string name(const char* part, int members) {
  return std::string("lattice/") + part + "/" + std::to_string(members);
}

void add_size(bench::Suite& suite, int members) {
  const auto structure = bench::lazily([=] { return bench::lattice(members, strain); });
  const auto work = bench::lazily([=] { return ElementWork(cb::solve(structure())); });
  const int solves = members < 100'000 ? 5 : 2;
  suite.time(name("build", members),
             [=] { return bench::lattice(members, strain).member_count(); });
  suite.time(name("join", members), [=] {
    return detail::skeleton_of<double>(detail::Access::inside(structure())).rotations.find(0);
  });
  suite.time(name("elements", members), [=] { return work().run(1); });
  suite.time(name("two_threads", members), [=] { return work().run(2); });
  suite.time(
      name("solve", members), [=] { return cb::solve(structure()).iterations(); }, 0.03, solves);
#ifdef CURVEBEAM_HAS_CHOLMOD
  suite.time(
      name("cholmod", members),
      [=] {
        return cb::solve(structure(), 1,
                         {.solver = cb::sparse_solver<Eigen::CholmodSupernodalLLT<Matrix>>()})
            .iterations();
      },
      0.03, solves);
#endif
  suite.summarise("Lattice of " + std::to_string(members), [=, &suite] {
    for (const char* part : {"build", "join", "elements", "solve"}) {
      suite.compare(std::string(part) + ", over a tenth as many members", name(part, members),
                    name(part, members / 10), std::strcmp(part, "solve") == 0 ? "" : "at most 12");
    }
    suite.compare("solve: the default factorisation over CHOLMOD", name("solve", members),
                  name("cholmod", members));
    suite.compare("element work: one thread over two", name("elements", members),
                  name("two_threads", members), "target 1.7");
    if (suite.ran(name("two_threads", members))) {
      std::printf("  results on two threads are %s\n",
                  work().run(1, true) == work().run(2, true) ? "identical" : "DIFFERENT");
    }
    if (suite.ran(name("build", members))) print_memory(members);
  });
}

/// A whole analysis of the smallest lattice. Returns the relative error of the plates' force.
double plate_force_error(const cb::Adaptive& scheme) {
  // At a tolerance of 1e-12. OpenSees, extrapolated from three fine meshes, agrees to 7e-8.
  constexpr double exact = 0.9449106006;
  std::vector<cb::End> feet;
  const auto state = cb::solve(bench::lattice(1'000, strain, scheme, &feet));
  double force = 0;
  for (const cb::End& foot : feet) force += state.reaction(foot).y;
  return std::abs(force / exact - 1);
}

void add_whole_analysis(bench::Suite& suite) {
  const auto untouched = [] { return plate_force_error({}); };
  const auto tuned = [] { return plate_force_error(cb::Adaptive{1e-4}); };
  suite.time("analysis/lattice/defaults", untouched);
  suite.time("analysis/lattice/coarse", tuned);
  suite.summarise("Whole analysis: lattice", [=, &suite] {
    suite.report("analysis/lattice/defaults", untouched);
    suite.report("analysis/lattice/coarse", tuned);
  });
}

/// It needs some 6 GB, so it runs only where CURVEBEAM_BENCHMARK_MILLION is set.
void add_million(bench::Suite& suite) {
  constexpr int members = 1'000'000;
  const auto structure = bench::lazily([] { return bench::lattice(members, strain); });
  suite.time(
      name("solve", members), [=] { return cb::solve(structure()).iterations(); }, 0.03, 1);
  suite.summarise("A million members", [&suite] {
    if (!suite.ran(name("solve", members))) return;
    std::printf("  solve %.1f s\n", suite.seconds(name("solve", members)));
    print_memory(members);
  });
}

}  // namespace

void add_lattices(bench::Suite& suite) {
  use_threads(1);
  add_whole_analysis(suite);
  // NOLINTNEXTLINE(concurrency-mt-unsafe): no thread has started yet
  if (std::getenv("CURVEBEAM_BENCHMARK_MILLION") != nullptr) add_million(suite);
  for (const int members : {1'000, 10'000, 100'000}) add_size(suite, members);
}
