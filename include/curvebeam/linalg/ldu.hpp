#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/interruption.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/core/simd.hpp>
#include <curvebeam/core/unrolled.hpp>
#include <curvebeam/linalg/counting_solver.hpp>
#include <curvebeam/linalg/dense_kernels.hpp>
#include <curvebeam/linalg/panels.hpp>
#include <curvebeam/linalg/sparse_matrix.hpp>
#include <optional>
#include <utility>
#include <vector>

// A = L D U with all pivots on the diagonal, one dense panel of L and of Uᵀ at a time. Each takes
// what it is due from those on its left. If A is symmetric, U = Lᵀ and the negative pivots count
// its negative eigenvalues (Sylvester).
//
// Eigen's SimplicialLDLT works a column at a time, and its SparseLU hides the count. Both take
// seconds to compile for each precision.

namespace curvebeam::detail {

/// S is a parameter so that files which are compiled for other lanes get a class of their own.
template <Scalar R, bool Symmetric, EliminationOrder Order, class S = Lanes<R>>
class Ldu final : public CountingSolver<R> {
  using Panel = Panels::Panel;
  using Kernels = DenseKernels<S>;
  static constexpr std::size_t sides = Symmetric ? 1 : 2;
  static constexpr int strip = Kernels::tile_columns;

 public:
  std::optional<int> factor(const SparseMatrix<R>& matrix) override {
    if (!panels_) analyse(matrix.pattern);
    first_due_.assign(panels_->all.size(), -1);
    for (int p = 0; p < static_cast<int>(panels_->all.size()); ++p) {
      const Panel& panel = panels_->all[p];
      if (panel.width == Panels::widest) allow_interruption();
      load(matrix, panel);
      for (int source = first_due_[p]; source >= 0;) {
        const auto [row, next] = progress_[source];
        queue(source, pass_on(panels_->all[source], row, panel));
        source = next;
      }
      if (!(is_slight(panel) ? factor_slight(panel) : factor_panel(panel))) return std::nullopt;
      queue(p, panel.width);
    }
    return static_cast<int>(
        std::count_if(pivots_.begin(), pivots_.end(), [](const R& pivot) { return pivot < 0; }));
  }

  void solve(const std::vector<R>& right, std::vector<R>& x) const override {
    const List<int>& unknown = panels_->unknown;
    std::vector<R>& y = ordered_;
    R* const part = gathered_.data();
    for (std::size_t k = 0; k < y.size(); ++k) y[k] = right[unknown[k]];
    for (const Panel& panel : panels_->all) {
      if (is_slight(panel)) {
        forward_slight(panel);
        continue;
      }
      const int* const rows = gather(panel);
      for (int j = 0; j < panel.width; ++j) {
        Kernels::subtract(part[j], column(0, panel, j), j + 1, panel.height, part);
        part[j] /= pivots_[panel.first + j];
      }
      for (int i = 0; i < panel.height; ++i) y[rows[i]] = part[i];
    }
    x.resize(y.size(), R(0));
    for (std::size_t p = panels_->all.size(); p-- > 0;) {
      const Panel& panel = panels_->all[p];
      if (is_slight(panel)) {
        back_slight(panel);
        continue;
      }
      gather(panel);
      for (int j = panel.width - 1; j >= 0; --j) {
        part[j] -= Kernels::dot(column(sides - 1, panel, j), part, j + 1, panel.height);
        y[panel.first + j] = part[j];
      }
    }
    for (std::size_t k = 0; k < y.size(); ++k) x[unknown[k]] = y[k];
  }

  [[nodiscard]] double growth(const std::vector<double>& usual_diagonal) const override {
    double largest = 1;
    for (std::size_t k = 0; k < pivots_.size(); ++k) {
      const double usual = usual_diagonal[panels_->unknown[k]];
      if (usual > 0) largest = std::max(largest, magnitude(pivots_[k]) / usual);
    }
    return largest;
  }

 private:
  /// Of a factored panel.
  struct Progress {
    int row;   ///< the first that it has not yet passed on
    int next;  ///< panel that is due to the same one, or −1
  };

  void analyse(const Pattern& pattern) {
    const Clusters clusters(pattern);
    panels_.emplace(pattern, clusters, Order::of(clusters.graph.starts, clusters.graph.rows));
    // The last tile of the last panel reads past its end.
    for (std::vector<R>& side : factors_) side.resize(panels_->entries + Kernels::tile_rows, R(0));
    ordered_ = pivots_ = std::vector<R>(panels_->unknown.size(), R(0));
    int tallest = 0;
    for (const Panel& panel : panels_->all) tallest = std::max(tallest, panel.height);
    gathered_.resize(static_cast<std::size_t>(tallest), R(0));
    place_.resize(pivots_.size());
    targets_.resize(gathered_.size());
    progress_.resize(panels_->all.size());
  }

  /// Of L (0) or of Uᵀ.
  [[nodiscard]] R* column(std::size_t side, const Panel& panel, int j) {
    return &factors_[side][panel.first_entry + static_cast<std::size_t>(j * panel.height)];
  }
  [[nodiscard]] const R* column(std::size_t side, const Panel& panel, int j) const {
    return &factors_[side][panel.first_entry + static_cast<std::size_t>(j * panel.height)];
  }

  void load(const SparseMatrix<R>& matrix, const Panel& panel) {
    const Pattern& pattern = matrix.pattern;
    for (int i = 0; i < panel.height; ++i) place_[panels_->rows_of(panel)[i]] = i;
    for (std::size_t side = 0; side < sides; ++side)
      std::fill_n(column(side, panel, 0), panel.width * panel.height, R(0));
    for (int j = 0; j < panel.width; ++j) {
      const int own = panels_->unknown[panel.first + j];
      for (int s = pattern.starts[own]; s < pattern.starts[own + 1]; ++s) {
        const int row = panels_->position[pattern.rows[s]];
        if (row < panel.first + j) continue;
        column(0, panel, j)[place_[row]] = matrix.values[s];
        if constexpr (!Symmetric)
          column(1, panel, j)[place_[row]] = matrix.values[pattern.slot(own, pattern.rows[s])];
      }
    }
  }

  /// A factored panel is next due to the one that has its row `row` as a column.
  void queue(int index, int row) {
    const Panel& panel = panels_->all[index];
    if (row == panel.height) return;
    int& first = first_due_[panels_->panel_of[panels_->rows_of(panel)[row]]];
    progress_[index] = {row, std::exchange(first, index)};
  }

  /// From the row `first` on. Returns the first row that is no column of the target.
  int pass_on(const Panel& source, int first, const Panel& target) {
    const int* const rows = panels_->rows_of(source);
    int last = first;
    while (last < source.height && rows[last] < target.first + target.width) ++last;
    for (int i = first; i < source.height; ++i) targets_[i] = place_[rows[i]];
    if (is_slight(source)) {
      for (int row = first; row < last; ++row) update_by_slight(source, row, target);
      return last;
    }
    for (int row = first; row < last; row += strip)
      update(source, source.width, row, std::min(strip, last - row), target);
    return last;
  }

  /// Subtracts L D U, over the first `depth` columns of the source, from the target's columns that
  /// are `count` of the source's rows.
  void update(const Panel& source, int depth, int row, int count, const Panel& target) {
    for (std::size_t side = 0; side < sides; ++side) {
      for (int j = 0; j < depth; ++j) {
        const R* const across = column(sides - 1 - side, source, j) + row;
        for (int c = 0; c < strip; ++c)
          scaled_[strip * j + c] = c < count ? R(pivots_[source.first + j] * across[c]) : R(0);
      }
      Kernels::subtract_product(
          {column(side, source, 0) + row, source.height - row, depth, source.height},
          scaled_.data(), count, &targets_[row], column(side, target, 0), target.height);
    }
  }

  /// Fails if a pivot is zero.
  bool factor_panel(const Panel& panel) {
    for (int i = strip; i < panel.height && panel.width > strip; ++i) targets_[i] = i;
    for (int first = 0; first < panel.width; first += strip) {
      const int last = std::min(first + strip, panel.width);
      if (first > 0) update(panel, first, first, last - first, panel);
      for (int j = first; j < last; ++j) {
        const R& pivot = pivots_[panel.first + j] = column(0, panel, j)[j];
        if (pivot == 0) return false;
        for (std::size_t side = 0; side < sides; ++side) {
          for (int c = j + 1; c < last; ++c) {
            Kernels::subtract(R(column(sides - 1 - side, panel, j)[c] / pivot),
                              column(side, panel, j), c, panel.height, column(side, panel, c));
          }
        }
        for (std::size_t side = 0; side < sides; ++side)
          Kernels::divide(column(side, panel, j), j + 1, panel.height, pivot);
      }
    }
    return true;
  }

  // A *slight* panel, such as that of a node in a chain, would leave the kernels' lanes idle.

  static bool is_slight(const Panel& panel) {
    constexpr int nodes = 3;  // its own and its two neighbours
    return panel.width == strip && panel.height <= nodes * strip;
  }

  bool factor_slight(const Panel& panel) {
    R* const pivots = &pivots_[panel.first];
    for (int i = 0; i < panel.height; ++i) {
      // Row i of each side, from the rows above it.
      for (std::size_t side = 0; side < sides; ++side) {
        std::array<R, strip> row;
        unrolled<strip>([&](auto j) {
          if (static_cast<int>(j) > i) return;
          row[j] = column(side, panel, j)[i];
          unrolled<j>([&](auto k) { row[j] -= row[k] * column(sides - 1 - side, panel, k)[j]; });
          if (static_cast<int>(j) == i) {
            pivots[j] = row[j];
          } else {
            column(side, panel, j)[i] = row[j] / pivots[j];
          }
        });
      }
      if (i < strip && pivots[i] == 0) return false;
    }
    return true;
  }

  /// As `update`, for one column.
  void update_by_slight(const Panel& source, int row, const Panel& target) {
    for (std::size_t side = 0; side < sides; ++side) {
      std::array<R, strip> scaled;
      unrolled<strip>([&](auto j) {
        scaled[j] = pivots_[source.first + j] * column(sides - 1 - side, source, j)[row];
      });
      R* const own = column(side, target, targets_[row]);
      for (int i = row; i < source.height; ++i)
        own[targets_[i]] -= row_times(side, source, i, scaled);
    }
  }

  void forward_slight(const Panel& panel) const {
    const int* const rows = panels_->rows_of(panel);
    std::array<R, strip> own;
    unrolled<strip>([&](auto j) {
      own[j] = ordered_[panel.first + j];
      unrolled<j>([&](auto k) { own[j] -= own[k] * column(0, panel, k)[j]; });
      ordered_[panel.first + j] = own[j] / pivots_[panel.first + j];
    });
    for (int i = strip; i < panel.height; ++i) ordered_[rows[i]] -= row_times(0, panel, i, own);
  }

  void back_slight(const Panel& panel) const {
    const int* const rows = panels_->rows_of(panel);
    std::array<R, strip> own;
    unrolled<strip>([&](auto j) { own[j] = ordered_[panel.first + j]; });
    for (int i = panel.height; i-- > strip;)
      unrolled<strip>(
          [&](auto j) { own[j] -= column(sides - 1, panel, j)[i] * ordered_[rows[i]]; });
    unrolled<strip>([&](auto n) {
      constexpr std::size_t i = strip - 1 - n;
      unrolled<i>([&](auto j) { own[j] -= column(sides - 1, panel, j)[i] * own[i]; });
      ordered_[panel.first + i] = own[i];
    });
  }

  [[nodiscard]] R row_times(std::size_t side, const Panel& panel, int i,
                            const std::array<R, strip>& x) const {
    R sum = column(side, panel, 0)[i] * x[0];
    unrolled<strip - 1>([&](auto j) { sum += column(side, panel, j + 1)[i] * x[j + 1]; });
    return sum;
  }

  /// Copies a panel's rows of the solution so far, and returns them.
  const int* gather(const Panel& panel) const {
    const int* const rows = panels_->rows_of(panel);
    for (int i = 0; i < panel.height; ++i) gathered_[i] = ordered_[rows[i]];
    return rows;
  }

  std::optional<Panels> panels_;
  std::array<std::vector<R>, sides> factors_;
  std::vector<R> pivots_;
  // While it factors:
  List<int> first_due_;  ///< for each panel: one that it has yet to take from, or −1
  List<Progress> progress_;
  List<int> place_;    ///< of each row in the target
  List<int> targets_;  ///< the same by the rows of the source
  std::array<R, strip * Panels::widest> scaled_;
  // While it solves:
  mutable std::vector<R> ordered_;
  mutable std::vector<R> gathered_;
};

}  // namespace curvebeam::detail
