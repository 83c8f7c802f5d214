#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/unrolled.hpp>
#include <curvebeam/linalg/sparse_solver.hpp>
#include <memory>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// A sparse matrix that is a sum of small dense blocks, in a pattern that never changes. Eigen sees
/// values only; derivatives are solved for on top.
template <Scalar T, std::size_t Size>
class BlockMatrix {
  using R = Real<T>;

 public:
  /// The row and column of each of a block's own; −1 to leave it out.
  using Places = std::array<int, Size>;

  BlockMatrix(int size, const std::vector<Places>& blocks,
              typename CountingSolver<R>::Factory solver)
      : matrix_(size, size), solver_(solver()) {
    lay_out(blocks);
    if constexpr (is_autodiff<T>) values_.resize(static_cast<std::size_t>(matrix_.nonZeros()));
    for (int i = 0; i < size; ++i) diagonal_slots_.push_back(find(i, i));
    usual_diagonal_.resize(diagonal_slots_.size());
    slots_.reserve(Size * Size * blocks.size());
    for (const Places& places : blocks) {
      for (const int row : places) {
        for (const int column : places) slots_.push_back(find(row, column));
      }
    }
  }

  void clear() { std::fill_n(values(), matrix_.nonZeros(), T(0)); }

  /// Adds wᵢ kᵢⱼ wⱼ in the places of one block.
  void add(std::size_t block, const std::array<std::array<T, Size>, Size>& k,
           const std::array<T, Size>& weights) {
    T* const sums = values();
    const int* slot = &slots_[Size * Size * block];
    for (std::size_t i = 0; i < Size; ++i, slot += Size) {
      // A row that has no place has none on the diagonal either.
      if (slot[i] < 0) continue;
      unrolled<Size>([&](auto j) {
        if (slot[j] >= 0) sums[slot[j]] += weights[i] * weights[j] * k[i][j];
      });
    }
  }

  /// Nothing if a pivot is zero.
  std::optional<PivotReport> factor() {
    if (matrix_.rows() == 0) return PivotReport{};
    if constexpr (is_autodiff<T>) {
      std::transform(values_.begin(), values_.end(), matrix_.valuePtr(), real_part<T>);
    }
    for (std::size_t i = 0; i < diagonal_slots_.size(); ++i) {
      usual_diagonal_[i] =
          std::max(usual_diagonal_[i], magnitude(matrix_.valuePtr()[diagonal_slots_[i]]));
    }
    const std::optional<int> negative = solver_->factor(matrix_);
    if (!negative) return std::nullopt;
    return PivotReport{*negative, solver_->growth(usual_diagonal_)};
  }

  void solve(const std::vector<T>& right, std::vector<T>& x) const {
    if (right.empty()) return;
    if constexpr (is_autodiff<T>) {
      // Each pass makes one more order of derivatives exact.
      x.assign(right.size(), T(0));
      for (int pass = 0; pass <= derivative_order<T>; ++pass) {
        std::vector<T> rest = right;
        for (int j = 0; j < matrix_.cols(); ++j) {
          for (int s = matrix_.outerIndexPtr()[j]; s < matrix_.outerIndexPtr()[j + 1]; ++s) {
            rest[matrix_.innerIndexPtr()[s]] -= (values_[s] - matrix_.valuePtr()[s]) * x[j];
          }
        }
        solve_each_part(rest);
        x = std::move(rest);
      }
    } else {
      solver_->solve(right, x);
    }
  }

 private:
  T* values() {
    if constexpr (is_autodiff<T>) {
      return values_.data();
    } else {
      return matrix_.valuePtr();
    }
  }

  [[nodiscard]] int find(int row, int column) const {
    if (row < 0 || column < 0) return -1;
    const int* rows = matrix_.innerIndexPtr();
    const int* starts = matrix_.outerIndexPtr();
    return static_cast<int>(
        std::lower_bound(rows + starts[column], rows + starts[column + 1], row) - rows);
  }

  void lay_out(const std::vector<Places>& blocks) {
    // The blocks of each column, by a counting sort.
    std::vector<std::size_t> starts(static_cast<std::size_t>(matrix_.cols()) + 1);
    const auto for_each_column = [&](const auto& visit) {
      for (const Places& places : blocks) {
        for (const int column : places) {
          if (column >= 0) visit(starts[static_cast<std::size_t>(column)], places);
        }
      }
    };
    for_each_column([](std::size_t& count, const Places& /*places*/) { ++count; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<const Places*> dealt(starts.back());
    for_each_column([&](std::size_t& start, const Places& places) { dealt[--start] = &places; });

    std::vector<int> rows;
    for (std::size_t column = 0; column + 1 < starts.size(); ++column) {
      rows.clear();
      for (std::size_t i = starts[column]; i < starts[column + 1]; ++i) {
        rows.insert(rows.end(), dealt[i]->begin(), dealt[i]->end());
      }
      std::sort(rows.begin(), rows.end());
      rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
      matrix_.startVec(static_cast<Eigen::Index>(column));
      for (const int row : rows) {
        if (row >= 0) matrix_.insertBack(row, static_cast<Eigen::Index>(column)) = R(0);
      }
    }
    matrix_.finalize();
    matrix_.data().squeeze();
  }

  void solve_each_part(std::vector<T>& x) const {
    std::vector<std::vector<R>> parts(sizeof(T) / sizeof(R));
    for (T& number : x) {
      std::size_t part = 0;
      for_each_part(number, [&](const R& value) { parts[part++].push_back(value); });
    }
    for (auto& part : parts) solver_->solve(std::vector<R>(part), part);
    for (std::size_t i = 0; i < x.size(); ++i) {
      std::size_t part = 0;
      for_each_part(x[i], [&](R& value) { value = parts[part++][i]; });
    }
  }

  SparseMatrix<R> matrix_;
  std::vector<T> values_;  ///< with their derivatives; only for an autodiff scalar
  std::vector<int> slots_;
  std::vector<int> diagonal_slots_;
  std::vector<double> usual_diagonal_;  ///< the largest so far, since it may cancel to zero
  std::unique_ptr<CountingSolver<R>> solver_;
};

}  // namespace curvebeam::detail
