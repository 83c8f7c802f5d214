#pragma once

#include <Eigen/SparseCholesky>
#include <Eigen/SparseCore>
#include <Eigen/SparseLU>
#include <algorithm>
#include <concepts>
#include <curvebeam/core/access.hpp>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/linalg/counting_solver.hpp>
#include <curvebeam/linalg/default_solvers.hpp>
#include <curvebeam/linalg/solver_choice.hpp>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

// The user's choice of a solver. Programs may count on this header for Eigen's direct ones.

namespace curvebeam {
namespace detail {

/// A solver in Eigen's manner, with a copy of the matrix in Eigen's form.
template <Scalar R, class Solver>
class Factorisation {
  using Vector = Eigen::Matrix<R, Eigen::Dynamic, 1>;

 public:
  bool factor(const SparseMatrix<R>& matrix) {
    const Pattern& pattern = matrix.pattern;
    const bool is_first = copy_.rows() == 0;
    if (is_first) {
      copy_.resize(pattern.size(), pattern.size());
      copy_.resizeNonZeros(pattern.starts.back());
      std::copy(pattern.starts.begin(), pattern.starts.end(), copy_.outerIndexPtr());
      std::copy(pattern.rows.begin(), pattern.rows.end(), copy_.innerIndexPtr());
    }
    std::copy(matrix.values.begin(), matrix.values.end(), copy_.valuePtr());
    if (is_first) solver.analyzePattern(copy_);
    solver.factorize(copy_);
    return solver.info() == Eigen::Success;
  }

  void solve(const std::vector<R>& right, std::vector<R>& x) const {
    const auto size = static_cast<Eigen::Index>(right.size());
    x.resize(right.size());
    Eigen::Map<Vector>(x.data(), size) = solver.solve(Eigen::Map<const Vector>(right.data(), size));
  }

  Solver solver;

 private:
  Eigen::SparseMatrix<R> copy_;
};

/// An LDLᵀ that shows its pivots.
template <Scalar R, class Solver>
class InertiaSolver final : public CountingSolver<R> {
 public:
  std::optional<int> factor(const SparseMatrix<R>& matrix) override {
    if (!ldlt_.factor(matrix)) return std::nullopt;
    int negative = 0;
    for (const R& pivot : ldlt_.solver.vectorD()) negative += pivot < 0 ? 1 : 0;
    return negative;
  }
  void solve(const std::vector<R>& right, std::vector<R>& x) const override {
    ldlt_.solve(right, x);
  }

  [[nodiscard]] double growth(const std::vector<double>& usual_diagonal) const override {
    double largest = 1;
    if constexpr (requires { ldlt_.solver.permutationP(); }) {
      const auto& order = ldlt_.solver.permutationP().indices();
      const auto& pivots = ldlt_.solver.vectorD();
      for (Eigen::Index i = 0; i < order.size(); ++i) {
        largest = std::max(largest, magnitude(pivots[order[i]]) / usual_diagonal[i]);
      }
    }
    return largest;
  }

 private:
  Factorisation<R, Solver> ldlt_;
};

/// A solver that does not show its pivots. If it is one that fails on an indefinite matrix, its
/// success proves that there are no negative ones. Wherever it proves nothing, LDLᵀ counts them.
template <Scalar R, class Solver>
class ChosenSolver final : public CountingSolver<R> {
 public:
  ChosenSolver() {
    Factorisation<R, Solver> probe;
    quieten(probe.solver);
    quieten(chosen_.solver);
    const SparseMatrix<R> indefinite{{{0, 1, 2}, {0, 1}}, {R(1), R(-1)}};
    proves_stability_ = !probe.factor(indefinite);
  }

  std::optional<int> factor(const SparseMatrix<R>& matrix) override {
    succeeded_ = chosen_.factor(matrix);
    return succeeded_ && proves_stability_ ? 0 : fallback_->factor(matrix);
  }

  void solve(const std::vector<R>& right, std::vector<R>& x) const override {
    if (succeeded_) chosen_.solve(right, x);
    if (!succeeded_ || chosen_.solver.info() != Eigen::Success) fallback_solve(right, x);
  }

 private:
  static void quieten([[maybe_unused]] Solver& solver) {
    if constexpr (requires { solver.cholmod().print; }) solver.cholmod().print = 0;
  }

  void fallback_solve(const std::vector<R>& right, std::vector<R>& x) const {
    if (succeeded_ && proves_stability_) {  // Nothing else is factored: let Newton's method fail.
      x.assign(right.size(), std::numeric_limits<R>::quiet_NaN());
    } else {
      fallback_->solve(right, x);
    }
  }

  Factorisation<R, Solver> chosen_;
  std::unique_ptr<CountingSolver<R>> fallback_ = symmetric_solvers<R>().working();
  bool proves_stability_ = false;
  bool succeeded_ = false;
};

}  // namespace detail

/// A solver in the manner of Eigen's, for an `Eigen::SparseMatrix` of its `Scalar`.
template <class S>
concept EigenSolver = std::default_initializable<S> &&
    requires(S solver, const Eigen::SparseMatrix<typename S::Scalar>& matrix,
             const Eigen::Matrix<typename S::Scalar, Eigen::Dynamic, 1>& right) {
  solver.analyzePattern(matrix);
  solver.factorize(matrix);
  solver.solve(right);
  { solver.info() } -> std::convertible_to<Eigen::ComputationInfo>;
};

template <EigenSolver S>
SparseSolver<typename S::Scalar> sparse_solver() {
  using R = typename S::Scalar;
  constexpr bool shows_pivots = requires(const S& solver) { solver.vectorD(); };
  using Wrapped =
      std::conditional_t<shows_pivots, detail::InertiaSolver<R, S>, detail::ChosenSolver<R, S>>;
  return detail::Access::make<SparseSolver<R>>(&detail::make_solver<R, Wrapped>);
}

}  // namespace curvebeam
