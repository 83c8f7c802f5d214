#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/unrolled.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/linalg/wide.hpp>

namespace curvebeam::detail {

/// The LU factors of a node between two spans. Indices run over it, the beam's start and the next
/// node.
template <Scalar T, Geometry G>
struct InnerNode {
  static constexpr std::size_t dofs = G::dofs;

  /// L left of the diagonal, 1/pivot on it, U right of it.
  std::array<std::array<T, 3 * dofs>, dofs> rows;
  std::array<std::array<T, dofs>, 2 * dofs> below;

  void reduce(Screw<T, G>& own, Screw<T, G>& first, Screw<T, G>& next) const {
    unrolled<dofs>([&](auto i) {
      unrolled<decltype(i)::value>([&](auto j) { own[i] -= rows[i][j] * own[j]; });
    });
    unrolled<dofs>([&](auto i) {
      first[i] -= times(below[i].data(), own);
      next[i] -= times(below[dofs + i].data(), own);
    });
  }

  void recover(Screw<T, G>& own, const Screw<T, G>& first, const Screw<T, G>& next) const {
    unrolled<dofs>([&](auto back) {
      constexpr std::size_t i = dofs - 1 - decltype(back)::value;
      T sum = own[i] - (times(&rows[i][dofs], first) + times(&rows[i][2 * dofs], next));
      unrolled<decltype(back)::value>(
          [&](auto j) { sum -= rows[i][dofs - 1 - j] * own[dofs - 1 - j]; });
      own[i] = sum * rows[i][i];
    });
  }

  /// Joins the stiffness `so_far`, from the beam's start to this node, with that of the next span.
  /// `reciprocal(index, pivot)` may count and guard the pivots.
  template <class Reciprocal>
  void eliminate(Block<T, dofs>& so_far, const Block<T, dofs>& k, const Reciprocal& reciprocal) {
    std::array<std::array<T, 3 * dofs>, 3 * dofs> a;
    for (std::size_t i = 0; i < dofs; ++i) {
      for (std::size_t j = 0; j < dofs; ++j) {
        a[i][j] = so_far[dofs + i][dofs + j] + k[i][j];
        a[i][dofs + j] = so_far[dofs + i][j];
        a[i][2 * dofs + j] = k[i][dofs + j];
        a[dofs + i][j] = so_far[i][dofs + j];
        a[dofs + i][dofs + j] = so_far[i][j];
        a[dofs + i][2 * dofs + j] = T(0);
        a[2 * dofs + i][j] = k[dofs + i][j];
        a[2 * dofs + i][dofs + j] = T(0);
        a[2 * dofs + i][2 * dofs + j] = k[dofs + i][dofs + j];
      }
    }
    unrolled<dofs>([&](auto p) {
      a[p][p] = reciprocal(p, a[p][p]);
      for (std::size_t i = p + 1; i < 3 * dofs; ++i) {
        const T factor = a[i][p] * a[p][p];
        a[i][p] = factor;
        unrolled<3 * dofs - 1 - decltype(p)::value>(
            [&](auto j) { a[i][p + 1 + j] -= factor * a[p][p + 1 + j]; });
      }
    });
    std::copy_n(a.begin(), dofs, rows.begin());
    for (std::size_t i = 0; i < 2 * dofs; ++i) {
      unrolled<dofs>([&](auto j) { below[i][j] = a[dofs + i][j]; });
      unrolled<2 * dofs>([&](auto j) { so_far[i][j] = a[dofs + i][dofs + j]; });
    }
  }

  template <Scalar Narrow>
  [[nodiscard]] InnerNode<Narrow, G> rounded() const {
    InnerNode<Narrow, G> made;
    for (std::size_t i = 0; i < dofs; ++i) {
      for (std::size_t j = 0; j < 3 * dofs; ++j) made.rows[i][j] = convert<Narrow>(rows[i][j]);
      for (std::size_t j = 0; j < 2 * dofs; ++j) made.below[j][i] = convert<Narrow>(below[j][i]);
    }
    return made;
  }

 private:
  static T times(const T* row, const Screw<T, G>& x) {
    T sum = row[0] * x[0];
    unrolled<dofs - 1>([&](auto j) { sum += row[j + 1] * x[j + 1]; });
    return sum;
  }
};

}  // namespace curvebeam::detail
