#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/unrolled.hpp>
#include <curvebeam/linalg/counting_solver.hpp>
#include <curvebeam/linalg/sparse_matrix.hpp>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// A sparse matrix that is a sum of small dense blocks, in a pattern that never changes. The
/// solver sees values only; derivatives are solved for on top.
template <Scalar T, std::size_t Size>
class BlockMatrix {
  using R = Real<T>;

 public:
  /// `places` has the row and column of each of a block's own, block by block; −1 to leave it out.
  BlockMatrix(int size, const List<int>& places, typename CountingSolver<R>::Factory solver,
              int multipliers = 0)
      : matrix_{pattern_of_blocks(size, places, Size), {}},
        slots_(Size * places.size()),
        diagonal_slots_(static_cast<std::size_t>(size)),
        usual_diagonal_(diagonal_slots_.size()),
        solver_(solver()) {
    matrix_.pattern.multipliers = multipliers;
    const Pattern& pattern = matrix_.pattern;
    matrix_.values = std::vector<R>(pattern.rows.size(), R(0));
    if constexpr (is_autodiff<T>) values_.resize(pattern.rows.size());
    for (int i = 0; i < size; ++i) diagonal_slots_[i] = pattern.slot(i, i);
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      const int row = places[i / Size];
      const int column = places[i / (Size * Size) * Size + i % Size];
      // The unknowns of a joint follow one another, and so do their slots.
      const bool follows = i % (Size * Size) >= Size && row > 0 && places[i / Size - 1] == row - 1;
      slots_[i] = row < 0 || column < 0 ? -1
                  : follows             ? slots_[i - Size] + 1
                                        : pattern.slot(row, column);
    }
  }

  void clear() { std::fill_n(values(), matrix_.values.size(), T(0)); }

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

  /// Adds wᵢ wⱼ there, as a row of a least-squares problem does.
  void add_square(std::size_t block, const std::array<T, Size>& weights) {
    std::array<std::array<T, Size>, Size> ones;
    for (auto& row : ones) row.fill(T(1));
    add(block, ones, weights);
  }

  /// Nothing if a pivot is zero.
  std::optional<PivotReport> factor() {
    if (matrix_.pattern.size() == 0) return PivotReport{};
    if constexpr (is_autodiff<T>) {
      std::transform(values_.begin(), values_.end(), matrix_.values.begin(), real_part<T>);
    }
    for (std::size_t i = 0; i < diagonal_slots_.size(); ++i) {
      usual_diagonal_[i] =
          std::max(usual_diagonal_[i], magnitude(matrix_.values[diagonal_slots_[i]]));
    }
    const std::optional<int> negative = solver_->factor(matrix_);
    if (!negative) return std::nullopt;
    // Each constraint adds one negative eigenvalue to those of the motions that it leaves free.
    return PivotReport{*negative - matrix_.pattern.multipliers, solver_->growth(usual_diagonal_)};
  }

  void solve(const std::vector<T>& right, std::vector<T>& x) const {
    if (right.empty()) return;
    if constexpr (is_autodiff<T>) {
      // Each pass makes one more order of derivatives exact.
      x.assign(right.size(), T(0));
      for (int pass = 0; pass <= derivative_order<T>; ++pass) {
        std::vector<T> rest = right;
        for (int j = 0; j < matrix_.pattern.size(); ++j) {
          for (int s = matrix_.pattern.starts[j]; s < matrix_.pattern.starts[j + 1]; ++s) {
            rest[matrix_.pattern.rows[s]] -= (values_[s] - matrix_.values[s]) * x[j];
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
      return matrix_.values.data();
    }
  }

  void solve_each_part(std::vector<T>& x) const {
    List<std::vector<R>> parts(sizeof(T) / sizeof(R));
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
  List<int> slots_;
  List<int> diagonal_slots_;
  std::vector<double> usual_diagonal_;  ///< the largest so far, since it may cancel to zero
  std::unique_ptr<CountingSolver<R>> solver_;
};

}  // namespace curvebeam::detail
