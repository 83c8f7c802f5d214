#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/unrolled.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/linalg/wide.hpp>
#include <type_traits>

namespace curvebeam::detail {

/// The LU factors of a node between two spans. Indices run over it, the beam's start and the next
/// node.
template <Scalar T, Geometry G>
struct InnerNode {
  static constexpr std::size_t dofs = G::dofs;
  using Row = std::array<T, 3 * dofs>;

  /// L left of the diagonal, 1/pivot on it, U right of it.
  std::array<Row, dofs> rows;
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
    for_each_row<dofs>([&](auto i) {
      unrolled<dofs>([&](auto j) {
        rows[i][j] = so_far[dofs + i][dofs + j] + k[i][j];
        rows[i][dofs + j] = so_far[dofs + i][j];
        rows[i][2 * dofs + j] = k[i][dofs + j];
      });
    });
    unrolled<dofs>([&](auto p) {
      unrolled<decltype(p)::value>([&](auto q) { take_from<decltype(q)::value>(rows[p]); });
      rows[p][p] = reciprocal(p, rows[p][p]);
    });
    for_each_row<2 * dofs>([&](auto i) {
      const bool is_start = i < dofs;
      Row row;
      unrolled<dofs>([&](auto j) {
        row[j] = is_start ? so_far[i][dofs + j] : k[i][j];
        row[dofs + j] = is_start ? so_far[i][j] : T(0);
        row[2 * dofs + j] = is_start ? T(0) : k[i][dofs + j];
      });
      unrolled<dofs>([&](auto p) { take_from<decltype(p)::value>(row); });
      unrolled<dofs>([&](auto j) { below[i][j] = row[j]; });
      unrolled<2 * dofs>([&](auto j) { so_far[i][j] = row[dofs + j]; });
    });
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
  /// Unrolled where that is short.
  template <std::size_t Count, class Visit>
  static void for_each_row(const Visit& visit) {
    if constexpr (is_plane<G> && std::is_floating_point_v<T>) {
      unrolled<Count>(visit);
    } else {
      for (std::size_t i = 0; i < Count; ++i) visit(i);
    }
  }

  /// Eliminates entry P of a later row, and leaves that of L in its place.
  template <std::size_t P>
  void take_from(Row& row) const {
    const T factor = row[P] *= rows[P][P];
    unrolled<3 * dofs - 1 - P>([&](auto j) { row[P + 1 + j] -= factor * rows[P][P + 1 + j]; });
  }

  static T times(const T* row, const Screw<T, G>& x) {
    T sum = row[0] * x[0];
    unrolled<dofs - 1>([&](auto j) { sum += row[j + 1] * x[j + 1]; });
    return sum;
  }
};

}  // namespace curvebeam::detail
