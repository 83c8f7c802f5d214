#pragma once

#include <Eigen/SparseCholesky>
#include <Eigen/SparseCore>
#include <Eigen/SparseLU>
#include <algorithm>
#include <concepts>
#include <curvebeam/core/access.hpp>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/linalg/wide.hpp>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

// Sparse factorisations, each of which also counts negative pivots.

template <class R>
struct Eigen::NumTraits<curvebeam::detail::DoubleWord<R>>
    : Eigen::GenericNumTraits<curvebeam::detail::DoubleWord<R>> {};

namespace curvebeam {
namespace detail {

template <class R>
using SparseMatrix = Eigen::SparseMatrix<R>;

template <class R>
using VectorView = Eigen::Map<Eigen::Matrix<R, Eigen::Dynamic, 1>>;

/// The matrix's pattern must stay that of the first call, whose symbolic analysis is reused.
template <class R>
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

template <class R, class Solver>
class Factorisation {
 public:
  bool factor(const SparseMatrix<R>& matrix) {
    if (!analysed_) solver.analyzePattern(matrix);
    analysed_ = true;
    solver.factorize(matrix);
    return solver.info() == Eigen::Success;
  }

  void solve(const std::vector<R>& right, std::vector<R>& x) const {
    const auto size = static_cast<Eigen::Index>(right.size());
    x.resize(right.size());
    VectorView<R>(x.data(), size) =
        solver.solve(Eigen::Map<const Eigen::Matrix<R, Eigen::Dynamic, 1>>(right.data(), size));
  }

  Solver solver;

 private:
  bool analysed_ = false;
};

/// LDLᵀ, whose negative pivots count the negative eigenvalues (Sylvester).
template <class R, class Solver = Eigen::SimplicialLDLT<SparseMatrix<R>>>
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

/// LU with pivots on the diagonal, so that their signs mean what LDLᵀ's do as far as they can.
template <class R>
class UnsymmetricSolver final : public CountingSolver<R> {
 public:
  std::optional<int> factor(const SparseMatrix<R>& matrix) override {
    lu_.solver.setPivotThreshold(R(0));
    if (!lu_.factor(matrix) || !lu_.solver.pivots_are_diagonal()) return std::nullopt;
    return lu_.solver.negative_pivots();
  }
  void solve(const std::vector<R>& right, std::vector<R>& x) const override { lu_.solve(right, x); }

 private:
  struct Lu : Eigen::SparseLU<SparseMatrix<R>> {
    using Base = Eigen::SparseLU<SparseMatrix<R>>;

    [[nodiscard]] bool pivots_are_diagonal() const {
      return this->rowsPermutation().indices() == this->colsPermutation().indices();
    }
    [[nodiscard]] int negative_pivots() const {
      int negative = 0;
      for (Eigen::Index j = 0; j < this->cols(); ++j) {
        typename Base::SCMatrix::InnerIterator entry(this->m_Lstore, j);
        while (entry && entry.index() != j) ++entry;
        negative += entry && entry.value() < 0 ? 1 : 0;
      }
      return negative;
    }
  };

  Factorisation<R, Lu> lu_;
};

/// A solver that does not show its pivots. If it is one that fails on an indefinite matrix, its
/// success proves that there are no negative ones. Wherever it proves nothing, LDLᵀ counts them.
template <class R, class Solver>
class ChosenSolver final : public CountingSolver<R> {
 public:
  ChosenSolver() {
    Factorisation<R, Solver> probe;
    quieten(probe.solver);
    quieten(chosen_.solver);
    SparseMatrix<R> indefinite(2, 2);
    indefinite.insert(0, 0) = R(1);
    indefinite.insert(1, 1) = R(-1);
    indefinite.makeCompressed();
    proves_stability_ = !probe.factor(indefinite);
  }

  std::optional<int> factor(const SparseMatrix<R>& matrix) override {
    succeeded_ = chosen_.factor(matrix);
    return succeeded_ && proves_stability_ ? 0 : fallback_.factor(matrix);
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
      fallback_.solve(right, x);
    }
  }

  Factorisation<R, Solver> chosen_;
  InertiaSolver<R> fallback_;
  bool proves_stability_ = false;
  bool succeeded_ = false;
};

template <class R, class Solver>
std::unique_ptr<CountingSolver<R>> make_solver() {
  return std::make_unique<Solver>();
}

/// How to factor a matrix in the working precision, and in the wide one.
template <Scalar R>
struct SolverChoice {
  typename CountingSolver<R>::Factory working = nullptr;
  typename CountingSolver<Wide<R>>::Factory wide = nullptr;
};

template <Scalar R>
SolverChoice<R> symmetric_solvers() {
  return {&make_solver<R, InertiaSolver<R>>, &make_solver<Wide<R>, InertiaSolver<Wide<R>>>};
}

template <Scalar R>
SolverChoice<R> unsymmetric_solvers() {
  return {&make_solver<R, UnsymmetricSolver<R>>, &make_solver<Wide<R>, UnsymmetricSolver<Wide<R>>>};
}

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

/// The choice of a factorisation for a symmetric tangent. The default is `Eigen::SimplicialLDLT`.
template <Scalar R = double>
class SparseSolver {
 public:
  SparseSolver() = default;

 private:
  friend struct detail::Access;
  explicit SparseSolver(typename detail::CountingSolver<R>::Factory factory) : inside_(factory) {}

  typename detail::CountingSolver<R>::Factory inside_ = nullptr;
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
