#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/element/beam/condensation.hpp>
#include <curvebeam/structure/joint_solver.hpp>
#include <curvebeam/structure/model.hpp>
#include <memory>
#include <optional>
#include <vector>

namespace curvebeam::detail {

/// The sparse stiffness between the joints' unknowns. Its pattern never changes, because spans are
/// condensed out before they get here. Eigen sees values only; derivatives are solved for on top.
template <Scalar T>
class JointMatrix {
  using R = Real<T>;

 public:
  JointMatrix(const Model<T>& model, typename JointSolver<R>::Factory chosen)
      : ends_(&model.freedoms.ends), matrix_(model.freedoms.count, model.freedoms.count) {
    const auto factory = !model.symmetric ? model.unsymmetric_solver
                         : chosen         ? chosen
                                          : &make_joint_solver<R, InertiaSolver<R>>;
    solver_ = factory();
    lay_out(model);
  }

  void clear() { std::fill_n(values(), matrix_.nonZeros(), T(0)); }

  void add_beam(std::size_t beam, const Matrix6<T>& k) {
    T* const sums = values();
    const int* slot = &beam_slots_[36 * beam];
    const Triple<T>& a = (*ends_)[2 * beam].weight;
    const Triple<T>& b = (*ends_)[2 * beam + 1].weight;
    const std::array<T, 6> weight{a[0], a[1], a[2], b[0], b[1], b[2]};
    for (std::size_t i = 0; i < 6; ++i) {
      for (std::size_t j = 0; j < 6; ++j, ++slot) {
        if (*slot < 0) continue;
        sums[*slot] += weight[i] * weight[j] * k[i][j];
      }
    }
  }

  /// Adds a force `force` on one end for each unit of `move` · displacement of another.
  void add_coupling(std::size_t pushed, const Triple<T>& force, std::size_t moved,
                    const Triple<T>& move) {
    const EndFreedom<T>& row = (*ends_)[pushed];
    const EndFreedom<T>& column = (*ends_)[moved];
    for (std::size_t i = 0; i < 9; ++i) {
      const int slot = find(row.unknown[i / 3], column.unknown[i % 3]);
      if (slot < 0) continue;
      values()[slot] += row.weight[i / 3] * force[i / 3] * column.weight[i % 3] * move[i % 3];
    }
  }

  /// The number of negative pivots, or nothing if the matrix cannot be factored.
  std::optional<int> factor() {
    if (matrix_.rows() == 0) return 0;
    if constexpr (is_autodiff<T>) {
      std::transform(values_.begin(), values_.end(), matrix_.valuePtr(), real_part<T>);
    }
    usual_diagonal_.resize(diagonal_slots_.size());
    for (std::size_t i = 0; i < diagonal_slots_.size(); ++i) {
      usual_diagonal_[i] =
          std::max(usual_diagonal_[i], magnitude(matrix_.valuePtr()[diagonal_slots_[i]]));
    }
    const auto negative = solver_->factor(matrix_);
    if (negative && !solver_->has_blown_up(usual_diagonal_)) return negative;
    // Some of the joints are singular on their own. Stiffening every rotation by half the digits
    // cures that; a translation may be far stiffer than bending, and gets no more than rounding.
    const auto stiffen = [&](int i, double share) {
      matrix_.valuePtr()[diagonal_slots_[i]] += R(share * usual_diagonal_[i]);
    };
    for (int i = 0; i < matrix_.rows(); ++i) stiffen(i, 4 * epsilon<T>());
    for (std::size_t end = 0; end < ends_->size(); ++end) {
      const EndFreedom<T>& own = (*ends_)[end];
      if (own.hub == end && own.unknown[2] >= 0) stiffen(own.unknown[2], std::sqrt(epsilon<T>()));
    }
    return solver_->factor(matrix_);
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
    const int* first = matrix_.innerIndexPtr() + matrix_.outerIndexPtr()[column];
    const int* last = matrix_.innerIndexPtr() + matrix_.outerIndexPtr()[column + 1];
    const int* found = std::lower_bound(first, last, row);
    return found != last && *found == row ? static_cast<int>(found - matrix_.innerIndexPtr()) : -1;
  }

  void lay_out(const Model<T>& model) {
    std::vector<std::pair<int, int>> entries;
    entries.reserve(36 * model.beams.size());
    const auto for_each_pair = [&](std::size_t a, std::size_t b, const auto& visit) {
      const auto unknown = [&](std::size_t i) { return (*ends_)[i < 3 ? a : b].unknown[i % 3]; };
      for (std::size_t i = 0; i < 36; ++i) visit(unknown(i / 6), unknown(i % 6));
    };
    const auto note = [&](int row, int column) {
      if (row >= 0 && column >= 0) entries.emplace_back(column, row);
    };
    for (std::size_t b = 0; b < model.beams.size(); ++b) for_each_pair(2 * b, 2 * b + 1, note);
    for (const Spring<T>& spring : model.springs) {
      if (spring.other) for_each_pair(spring.end, *spring.other, note);
    }
    std::sort(entries.begin(), entries.end());
    entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
    matrix_.reserve(static_cast<Eigen::Index>(entries.size()));
    for (std::size_t i = 0; i < entries.size(); ++i) {
      if (i == 0 || entries[i].first != entries[i - 1].first) matrix_.startVec(entries[i].first);
      matrix_.insertBack(entries[i].second, entries[i].first) = R(0);
    }
    matrix_.finalize();
    if constexpr (is_autodiff<T>) values_.resize(entries.size());
    for (int i = 0; i < matrix_.rows(); ++i) diagonal_slots_.push_back(find(i, i));
    beam_slots_.reserve(36 * model.beams.size());
    for (std::size_t b = 0; b < model.beams.size(); ++b) {
      for_each_pair(2 * b, 2 * b + 1,
                    [&](int row, int column) { beam_slots_.push_back(find(row, column)); });
    }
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

  const std::vector<EndFreedom<T>>* ends_;
  SparseMatrix<R> matrix_;
  std::vector<T> values_;  ///< with their derivatives; only for an autodiff scalar
  std::vector<int> beam_slots_;
  std::vector<int> diagonal_slots_;
  std::vector<double> usual_diagonal_;  ///< the largest so far, since it may cancel to zero
  std::unique_ptr<JointSolver<R>> solver_;
};

}  // namespace curvebeam::detail
