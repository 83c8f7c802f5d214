#pragma once

#include <curvebeam/core/make_as.hpp>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/linalg/sparse_matrix.hpp>
#include <curvebeam/linalg/wide.hpp>
#include <memory>
#include <optional>
#include <vector>

namespace curvebeam::detail {

/// A sparse factorisation that also counts negative pivots. The matrix's pattern must stay that of
/// the first call, whose symbolic analysis is reused.
template <Scalar R>
class CountingSolver {
 public:
  using Factory = std::unique_ptr<CountingSolver> (*)();

  virtual ~CountingSolver() = default;
  /// The number of negative pivots, or nothing if one is exactly zero.
  virtual std::optional<int> factor(const SparseMatrix<R>& matrix) = 0;
  virtual void solve(const std::vector<R>& right, std::vector<R>& x) const = 0;
  /// How far a pivot near zero has blown up a later one, beside the diagonal's usual size.
  [[nodiscard]] virtual double growth(const std::vector<double>& /*usual_diagonal*/) const {
    return 1;
  }
};

template <Scalar R, class Solver>
std::unique_ptr<CountingSolver<R>> make_solver() {
  return make_as<CountingSolver<R>, Solver>();
}

/// How to factor a matrix in the working precision, and in the wide one.
template <Scalar R>
struct SolverChoice {
  typename CountingSolver<R>::Factory working = nullptr;
  typename CountingSolver<Wide<R>>::Factory wide = nullptr;
};

}  // namespace curvebeam::detail
