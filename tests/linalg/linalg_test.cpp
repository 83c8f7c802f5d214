#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>
#include <curvebeam/linalg/block_matrix.hpp>
#include <curvebeam/linalg/ldu.hpp>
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
  const auto draw = [&] { return Word(1 + dice()) / (1 + dice()); };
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
  detail::BlockMatrix<Word, 2> matrix(2, {-1, 0, 0, 1},
                                      detail::symmetric_solvers<double>().wide);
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
