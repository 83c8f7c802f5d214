#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/linalg/counting_solver.hpp>
#include <curvebeam/linalg/sparse_matrix.hpp>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

// A = L D U with all pivots on the diagonal, one row of L and column of U at a time. If A is
// symmetric, U = Lᵀ and the negative pivots count its negative eigenvalues (Sylvester).
//
// Eigen's SimplicialLDLT and SparseLU would serve, but take seconds to compile for each precision.

namespace curvebeam::detail {

/// What follows from the pattern alone. Indices count in the order of elimination.
struct EliminationTree {
  List<int> unknown;         ///< the matrix's own index of each
  List<int> position;        ///< the reverse
  List<int> parent;          ///< the first row that L has in each column; −1 for none
  List<std::size_t> starts;  ///< of the columns of L, then the end

  EliminationTree(const Pattern& pattern, List<int> order)
      : unknown(std::move(order)),
        position(unknown.size()),
        parent(unknown.size(), -1),
        starts(unknown.size() + 1) {
    for (int k = 0; k < pattern.size(); ++k) position[unknown[k]] = k;
    List<int> seen_in(unknown.size());
    for (int k = 0; k < pattern.size(); ++k) {
      // Row k of L holds all on the ways up the tree from the entries of A.
      seen_in[k] = k;
      for (int s = pattern.starts[unknown[k]]; s < pattern.starts[unknown[k] + 1]; ++s) {
        for (int i = position[pattern.rows[s]]; i < k && seen_in[i] != k; i = parent[i]) {
          if (parent[i] < 0) parent[i] = k;
          seen_in[i] = k;
          ++starts[i + 1];
        }
      }
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
  }
};

template <class O>
concept EliminationOrder = requires(const List<int>& starts, const List<int>& rows) {
  { O::of(starts, rows) } -> std::same_as<List<int>>;
};

/// The matrix's own order, in which a band fills in nothing outside itself.
struct BandOrder {
  static List<int> of(const List<int>& starts, const List<int>& /*rows*/) {
    List<int> order(starts.size() - 1);
    std::iota(order.begin(), order.end(), 0);
    return order;
  }
};

/// Moves each multiplier to just after the last unknown that it constrains, where it has a pivot.
inline List<int> delay_multipliers(const Pattern& pattern, List<int> order) {
  if (pattern.multipliers == 0) return order;
  const int first = pattern.size() - pattern.multipliers;
  List<int> awaited(order.size());
  for (int s = 0; s < pattern.starts[first]; ++s) ++awaited[pattern.rows[s]];
  List<int> delayed;
  for (int row = first; row < pattern.size(); ++row) {
    if (awaited[row] == 0) delayed.push_back(row);
  }
  for (const int unknown : order) {
    if (unknown >= first) continue;
    delayed.push_back(unknown);
    for (int s = pattern.starts[unknown]; s < pattern.starts[unknown + 1]; ++s) {
      const int row = pattern.rows[s];
      if (row >= first && --awaited[row] == 0) delayed.push_back(row);
    }
  }
  return delayed;
}

template <Scalar R, bool Symmetric, EliminationOrder Order>
class Ldu final : public CountingSolver<R> {
 public:
  std::optional<int> factor(const SparseMatrix<R>& matrix) override {
    const Pattern& pattern = matrix.pattern;
    if (!tree_) analyse(pattern);
    const EliminationTree& tree = *tree_;
    const int size = pattern.size();
    ends_ = tree.starts;
    List<int> seen_in(pivots_.size());
    List<int> reached(pivots_.size());  // from `first` on, each before its ancestors
    std::vector<R> column(pivots_.size(), R(0));
    std::vector<R> row(Symmetric ? 0 : pivots_.size(), R(0));
    int negative = 0;
    for (int k = 0; k < size; ++k) {
      const int own = tree.unknown[k];
      int first = size;
      seen_in[k] = k;
      for (int s = pattern.starts[own]; s < pattern.starts[own + 1]; ++s) {
        int i = tree.position[pattern.rows[s]];
        if (i > k) continue;
        column[i] = matrix.values[s];
        if constexpr (!Symmetric) row[i] = matrix.values[pattern.slot(own, pattern.rows[s])];
        int length = 0;
        for (; seen_in[i] != k; i = tree.parent[i]) {
          seen_in[i] = k;
          reached[length++] = i;
        }
        while (length > 0) reached[--first] = reached[--length];
      }
      R pivot = std::exchange(column[k], R(0));
      for (; first < size; ++first) {
        const int i = reached[first];
        const R above = eliminate(i, lower_, column);
        const R left = Symmetric ? above : eliminate(i, upper_, row);
        const std::size_t entry = ends_[i]++;
        rows_[entry] = k;
        lower_[entry] = left / pivots_[i];
        if constexpr (!Symmetric) upper_[entry] = above / pivots_[i];
        pivot -= lower_[entry] * above;
      }
      if constexpr (!Symmetric) row[k] = R(0);
      if (pivot == 0) return std::nullopt;
      if (pivot < 0) ++negative;
      pivots_[k] = pivot;
    }
    return negative;
  }

  void solve(const std::vector<R>& right, std::vector<R>& x) const override {
    const EliminationTree& tree = *tree_;
    const int size = static_cast<int>(pivots_.size());
    std::vector<R> y(right.size(), R(0));
    for (int k = 0; k < size; ++k) y[k] = right[tree.unknown[k]];
    for (int k = 0; k < size; ++k) y[k] = eliminate(k, lower_, y) / pivots_[k];
    const std::vector<R>& upper = Symmetric ? lower_ : upper_;
    x.resize(y.size(), R(0));
    for (int k = size - 1; k >= 0; --k) {
      R sum = y[k];
      for (std::size_t e = tree.starts[k]; e < ends_[k]; ++e) sum -= upper[e] * y[rows_[e]];
      x[tree.unknown[k]] = y[k] = sum;
    }
  }

  [[nodiscard]] double growth(const std::vector<double>& usual_diagonal) const override {
    double largest = 1;
    for (std::size_t k = 0; k < pivots_.size(); ++k) {
      const double usual = usual_diagonal[tree_->unknown[k]];
      if (usual > 0) largest = std::max(largest, magnitude(pivots_[k]) / usual);
    }
    return largest;
  }

 private:
  void analyse(const Pattern& pattern) {
    tree_.emplace(pattern, delay_multipliers(pattern, Order::of(pattern.starts, pattern.rows)));
    const std::size_t entries = tree_->starts.back();
    rows_ = List<int>(entries);
    lower_ = std::vector<R>(entries, R(0));
    if constexpr (!Symmetric) upper_ = lower_;
    pivots_ = std::vector<R>(tree_->unknown.size(), R(0));
  }

  /// One step of a forward substitution. Takes entry i out of x, and returns it.
  R eliminate(int i, const std::vector<R>& factors, std::vector<R>& x) const {
    R taken = std::exchange(x[i], R(0));
    for (std::size_t e = tree_->starts[i], end = ends_[i]; e < end; ++e) {
      x[rows_[e]] -= factors[e] * taken;
    }
    return taken;
  }

  std::optional<EliminationTree> tree_;
  List<std::size_t> ends_;  ///< of the columns of L, as far as they are known
  List<int> rows_;
  std::vector<R> lower_;
  std::vector<R> upper_;  ///< by rows, in the pattern of L
  std::vector<R> pivots_;
};

}  // namespace curvebeam::detail
