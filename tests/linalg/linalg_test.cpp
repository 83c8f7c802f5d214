#include <Eigen/Core>
#include <Eigen/Eigenvalues>
#include <array>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>
#include <cstddef>
#include <curvebeam/linalg/block_matrix.hpp>
#include <curvebeam/linalg/default_solvers.hpp>
#include <curvebeam/linalg/ordered_ldu.hpp>
#include <random>
#include <support/near.hpp>
#include <vector>

namespace detail = curvebeam::detail;
using support::near;

TEST_CASE_TEMPLATE("a double word has twice the digits", R, double, long double) {
  using Word = detail::DoubleWord<R>;
  using Exact = boost::multiprecision::cpp_bin_float_100;
  const auto exact = [](const Word& word) -> Exact {
    const auto high = static_cast<R>(word);
    return Exact(high) + Exact(static_cast<R>(word - high));
  };
  std::mt19937 dice(1);
  const auto draw = [&] {
    const auto divisor = 1 + dice();
    return Word(1 + dice()) / divisor;
  };
  for (int i = 0; i < 200; ++i) {
    const Word a = draw();
    const Word b = draw();
    const auto error = [&](const Word& found, const Exact& right) {
      return static_cast<double>(abs(exact(found) / right - 1)) / detail::epsilon<Word>();
    };
    CHECK(error(a + b, exact(a) + exact(b)) < 4);
    CHECK(error(a * b, exact(a) * exact(b)) < 4);
    CHECK(error(a / b, exact(a) / exact(b)) < 4);
    CHECK(error(sqrt(a), sqrt(exact(a))) < 4);
  }
}

TEST_CASE("wide factors keep a soft spring beside one that is 1e20 times as stiff") {
  using Word = detail::Wide<double>;
  // The ground, the soft spring, unknown 0, the stiff spring, unknown 1.
  detail::BlockMatrix<Word, 2> matrix(2, {-1, 0, 0, 1}, detail::symmetric_solvers<double>().wide);
  for (const double soft : {3.0, -3.0}) {
    matrix.clear();
    matrix.add(0, {{{soft, -soft}, {-soft, soft}}}, {1, 1});
    matrix.add(1, {{{1e20, -1e20}, {-1e20, 1e20}}}, {1, 1});
    CHECK(matrix.factor()->negative_pivots == (soft < 0 ? 1 : 0));
    std::vector<Word> x;
    matrix.solve({0, 1}, x);
    CHECK(static_cast<double>(x[1]) == near(1 / soft, 1e-11));
  }
}

TEST_CASE("sparse factors solve random sums of blocks, and count the negative eigenvalues") {
  std::mt19937 dice(2);
  const auto number = [&] { return static_cast<double>(dice() % 2001) / 1000 - 1; };
  for (int trial = 0; trial < 200; ++trial) {
    CAPTURE(trial);
    const bool symmetric = trial % 2 == 0;
    const int size = 1 + trial / 4;
    detail::List<int> places;
    for (int i = 0; i < size; ++i) {
      const auto other = [&] { return static_cast<int>(dice() % (size + 3)) - 3; };
      places.append(std::array{i, std::max(other(), -1), std::max(other(), -1)});
    }
    detail::BlockMatrix<double, 3> sparse(size, places,
                                          symmetric
                                              ? detail::symmetric_solvers<double>().working
                                              : detail::unsymmetric_solvers<double>().working);
    Eigen::MatrixXd dense;
    for (int pass = 0; pass < 2; ++pass) {  // The second reuses the symbolic analysis.
      sparse.clear();
      dense.setZero(size, size);
      for (std::size_t block = 0; block < places.size() / 3; ++block) {
        std::array<std::array<double, 3>, 3> k{};
        for (std::size_t n = 0; n < 9; ++n) {
          const std::size_t i = n / 3;
          const std::size_t j = n % 3;
          k[i][j] = symmetric && j < i ? k[j][i] : number() + (n > 0 ? 0 : number() < 0 ? -9 : 9);
          const int row = places[3 * block + i];
          const int column = places[3 * block + j];
          if (row >= 0 && column >= 0) dense(row, column) += k[i][j];
        }
        sparse.add(block, k, {1, 1, 1});
      }
      const auto report = sparse.factor();
      REQUIRE(report);
      if (symmetric) {
        const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> modes(dense, Eigen::EigenvaluesOnly);
        CHECK(report->negative_pivots == (modes.eigenvalues().array() < 0).count());
      }
      std::vector<double> x;
      sparse.solve(std::vector<double>(size, 1), x);
      CHECK(((dense * Eigen::Map<Eigen::VectorXd>(x.data(), size)).array() - 1).abs().sum() <
            1e-12);
    }
  }
}

TEST_CASE("so they do for joints so closely linked that the factors have several full panels") {
  constexpr int joints = 70;
  constexpr int motions = 3 * joints;
  constexpr int constraints = 5;
  constexpr int size = motions + constraints;
  std::mt19937 dice(3);
  const auto number = [&] { return static_cast<double>(dice() % 2001) / 1000 - 1; };
  detail::List<int> places;
  for (int link = 0; link < 8 * joints; ++link) {
    for (const int joint : {link % joints, static_cast<int>(dice() % joints)})
      places.append(std::array{3 * joint, 3 * joint + 1, 3 * joint + 2});
  }
  // Each multiplier constrains a part of one joint and the whole of another.
  for (int i = 0; i < constraints; ++i)
    places.append(std::array{motions + i, 6 * i, -1, 6 * i + 3, 6 * i + 4, 6 * i + 5});
  for (const bool symmetric : {true, false}) {
    CAPTURE(symmetric);
    const auto solvers =
        symmetric ? detail::symmetric_solvers<double>() : detail::unsymmetric_solvers<double>();
    detail::BlockMatrix<double, 6> sparse(size, places, solvers.working, constraints);
    Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(size, size);
    for (std::size_t block = 0; block < places.size() / 6; ++block) {
      std::array<std::array<double, 6>, 6> k{};
      for (std::size_t n = 0; n < 36; ++n) {
        const std::size_t i = n / 6;
        const std::size_t j = n % 6;
        const int row = places[6 * block + i];
        const int column = places[6 * block + j];
        if (row < 0 || column < 0 || (i == j && row >= motions)) continue;
        k[i][j] = symmetric && j < i ? k[j][i] : number() + (i != j ? 0 : row % 7 == 0 ? -4 : 4);
        dense(row, column) += k[i][j];
      }
      sparse.add(block, k, {1, 1, 1, 1, 1, 1});
    }
    const auto report = sparse.factor();
    REQUIRE(report);
    if (symmetric) {
      const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> modes(dense, Eigen::EigenvaluesOnly);
      CHECK(report->negative_pivots + constraints == (modes.eigenvalues().array() < 0).count());
    }
    std::vector<double> x;
    sparse.solve(std::vector<double>(size, 1), x);
    // The product alone is rounded in proportion to its terms, differently for each vector width.
    const Eigen::Map<Eigen::VectorXd> solution(x.data(), size);
    const double terms = (dense.cwiseAbs() * solution.cwiseAbs()).maxCoeff();
    CHECK(((dense * solution).array() - 1).abs().maxCoeff() < 1e-15 * terms);
  }
}

TEST_CASE("a singular matrix has no factors") {
  detail::BlockMatrix<double, 2> matrix(2, {0, 1}, detail::symmetric_solvers<double>().working);
  matrix.add(0, {{{1, -1}, {-1, 1}}}, {1, 1});
  CHECK(!matrix.factor());
}
