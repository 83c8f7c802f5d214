#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/parallel.hpp>
#include <curvebeam/element/march/lanes.hpp>
#include <curvebeam/element/plane.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/element/span/span_set.hpp>
#include <curvebeam/linalg/wide.hpp>
#include <span>

namespace curvebeam::detail {

/// Eliminates the nodes inside each beam by Gauss's method, from its start to its end. The
/// negative pivots on the way count the modes in which it is unstable between clamped ends.
template <Scalar T>
class Condensation {
 public:
  /// Of each beam, and one past the last.
  using FirstSpans = std::span<const std::uint32_t>;

  /// `symmetrise` takes out the slight asymmetry that the march's error leaves in each span. Left
  /// to the end, it would be magnified without bound where a beam is about to buckle by itself.
  /// `drags`, if any, are added to the diagonal at both nodes of each span.
  PivotReport factor(FirstSpans first_span, const Marched<T>& marched, bool symmetrise = false,
                     std::span<const Drags> drags = {}) {
    symmetrise_ = symmetrise;
    stiffness_.resize(first_span.size() - 1);
    inertia_.resize(stiffness_.size());
    pivots_.resize(marched.tangents.size() - stiffness_.size());
    parallel_for(stiffness_.size(), marched.tangents.size(), [&](std::size_t beam) {
      inlined<T>([&] { factor_beam(first_span, marched, drags, beam); });
    });
    PivotReport all;
    for (const PivotReport& own : inertia_) all = all.with(own);
    return all;
  }

  /// The tangent between each beam's two ends.
  [[nodiscard]] const List<Matrix6<T>>& stiffness() const { return stiffness_; }

  /// On entry, the displacements of `x` hold loads on the nodes. Adds what the spans ask for, and
  /// moves it all to the beams' ends.
  void reduce(FirstSpans first_span, const Marched<T>& marched, Field<T>& x,
              const Drive<T>& drive) const {
    const T& closing = drive.closing;
    const T& load_change = drive.load_change;
    const bool driven = closing != 0 || (load_change != 0 && !marched.load_tangents.empty());
    parallel_for(stiffness_.size(), marched.tangents.size() / 4, [&](std::size_t beam) {
      for (std::size_t s = first_span[beam]; s < first_span[beam + 1]; ++s) {
        Triple<T>& here = x[s + beam].displacement;
        Triple<T>& next = x[s + beam + 1].displacement;
        if (driven) {
          const ForceChange<T> held = marched.respond(s, {}, {}, closing, load_change);
          here = here - held.start;
          next = next + held.end;
        }
        if (s > first_span[beam]) {
          pivots_[s - beam - 1].reduce(here, x[first_span[beam] + beam].displacement, next);
        }
      }
    });
  }

  /// Once the displacements of the beams' ends are in `x`, finds those inside, and all forces.
  void recover(FirstSpans first_span, const Marched<T>& marched, Field<T>& x,
               const Drive<T>& drive) const {
    parallel_for(stiffness_.size(), marched.tangents.size() / 4, [&](std::size_t beam) {
      for (std::size_t s = first_span[beam + 1]; s-- > first_span[beam];) {
        Node<T>& here = x[s + beam];
        Node<T>& next = x[s + beam + 1];
        if (s > first_span[beam]) {
          pivots_[s - beam - 1].recover(here.displacement, x[first_span[beam] + beam].displacement,
                                        next.displacement);
        }
        const ForceChange<T> change = marched.respond(s, here.displacement, next.displacement,
                                                      drive.closing, drive.load_change);
        here.force = change.start;
        if (s + 1 == first_span[beam + 1]) next.force = change.end;
      }
    });
  }

 private:
  /// The LU factors of one inner node. Indices run over it, the beam's start and the next node.
  struct Pivot {
    std::array<std::array<T, 9>, 3> rows;  ///< L left of the diagonal, 1/pivot on it, U right of it
    std::array<std::array<T, 3>, 6> below;

    void reduce(Triple<T>& own, Triple<T>& first, Triple<T>& next) const {
      own[1] -= rows[1][0] * own[0];
      own[2] -= rows[2][0] * own[0] + rows[2][1] * own[1];
      unrolled<3>([&](auto i) {
        first[i] -= below[i][0] * own[0] + below[i][1] * own[1] + below[i][2] * own[2];
        next[i] -= below[3 + i][0] * own[0] + below[3 + i][1] * own[1] + below[3 + i][2] * own[2];
      });
    }

    void recover(Triple<T>& own, const Triple<T>& first, const Triple<T>& next) const {
      unrolled<3>([&](auto i) {
        const auto& row = rows[i];
        own[i] -= (row[3] * first[0] + row[4] * first[1] + row[5] * first[2]) +
                  (row[6] * next[0] + row[7] * next[1] + row[8] * next[2]);
      });
      own[2] *= rows[2][2];
      own[1] = (own[1] - rows[1][2] * own[2]) * rows[1][1];
      own[0] = (own[0] - rows[0][1] * own[1] - rows[0][2] * own[2]) * rows[0][0];
    }
  };

  [[nodiscard]] Matrix6<T> span_stiffness(const Marched<T>& marched, std::size_t span) const {
    Matrix6<T> k;
    // The shifts that come of turning the start, and of moving the end in each of its ways.
    const SpanTangent<T>& own = marched.tangents[span];
    const std::array<Triple<T>, 4> shifts{{{{own.chord.y, T(-own.chord.x)}, T(-1)},
                                           {{own.axis.x, T(-own.axis.y)}, T(0)},
                                           {{own.axis.y, own.axis.x}, T(0)},
                                           {{}, T(1)}}};
    for (std::size_t column = 2; column < 6; ++column) {
      const ForceChange<T> change =
          own.resist(marched.loads_on(span), shifts[column - 2], T(column == 2 ? 1 : 0), T(0));
      unrolled<3>([&](auto row) {
        k[row][column] = change.start[row];
        k[3 + row][column] = -change.end[row];
      });
    }
    // Outside a field, only the difference of the two translations counts.
    for (auto& row : k) {
      row[0] = -row[3];
      row[1] = -row[4];
    }
    const auto* const field =
        marched.field_tangents.empty() ? nullptr : marched.field_tangents[span].data();
    for (std::size_t i = 0; field && i < 6; ++i) {
      k[i % 3][i / 3] += field[i / 3].start[i % 3];
      k[3 + i % 3][i / 3] -= field[i / 3].end[i % 3];
    }
    if (!symmetrise_) return k;
    unrolled<6>([&](auto i) {
      unrolled<decltype(i)::value>([&](auto j) { k[i][j] = k[j][i] = (k[i][j] + k[j][i]) / 2; });
    });
    // A translation must still meet the same force. This gives back what is truly skew: pressure
    // couples a node's x and y with opposite signs, and its neighbour cancels that.
    unrolled<2>([&](auto i) {
      k[i][1 - i] = (field ? field[1 - i].start[i] : T(0)) - k[i][4 - i];
      k[3 + i][4 - i] = (field ? T(-field[1 - i].end[i]) : T(0)) - k[3 + i][1 - i];
    });
    return k;
  }

  void factor_beam(FirstSpans first_span, const Marched<T>& marched, std::span<const Drags> drags,
                   std::size_t beam) {
    Matrix6<T>& so_far = stiffness_[beam];
    PivotReport& inertia = inertia_[beam] = {};
    const double root_epsilon = std::sqrt(epsilon<T>());
    for (std::size_t s = first_span[beam]; s < first_span[beam + 1]; ++s) {
      Matrix6<T> k = span_stiffness(marched, s);
      for (std::size_t i = 0; !drags.empty() && i < 6; ++i) {
        k[i][i] += static_cast<T>(i % 3 < 2 ? drags[s].translation : drags[s].rotation);
      }
      if (s == first_span[beam]) {
        so_far = k;
        continue;
      }
      std::array<std::array<T, 9>, 9> a;
      for (std::size_t i = 0; i < 3; ++i) {
        for (std::size_t j = 0; j < 3; ++j) {
          a[i][j] = so_far[3 + i][3 + j] + k[i][j];
          a[i][3 + j] = so_far[3 + i][j];
          a[i][6 + j] = k[i][3 + j];
          a[3 + i][j] = so_far[i][3 + j];
          a[3 + i][3 + j] = so_far[i][j];
          a[3 + i][6 + j] = T(0);
          a[6 + i][j] = k[3 + i][j];
          a[6 + i][3 + j] = T(0);
          a[6 + i][6 + j] = k[3 + i][3 + j];
        }
      }
      const double squared_chord =
          to_double(dot(marched.tangents[s].chord, marched.tangents[s].chord));
      const double turning = magnitude(k[2][2]);
      const double sliding = turning / squared_chord;
      double softest = 0;  // The largest of those two over its pivot.
      unrolled<3>([&](auto p) {
        // A beam can be singular between clamped ends all along a branch, as a pinned column is in
        // its second mode. A floor on the pivot costs half the digits of a correction, not all.
        const double bending = p < 2 ? sliding : turning;
        const double floor = root_epsilon * std::min(bending, magnitude(k[p][p]));
        if (magnitude(a[p][p]) < floor) a[p][p] += static_cast<T>(floor - to_double(a[p][p]));
        if (a[p][p] < 0) ++inertia.negative_pivots;
        a[p][p] = 1 / a[p][p];
        softest = std::max(softest, bending * magnitude(a[p][p]));
        for (std::size_t i = p + 1; i < 9; ++i) {
          const T factor = a[i][p] * a[p][p];
          a[i][p] = factor;
          unrolled<8 - decltype(p)::value>(
              [&](auto j) { a[i][p + 1 + j] -= factor * a[p][p + 1 + j]; });
        }
      });
      const double stiffest = magnitude(k[0][0]) + magnitude(k[1][1]);
      inertia.growth = std::max(inertia.growth, softest * sliding / stiffest);
      Pivot& pivot = pivots_[s - beam - 1];
      pivot.rows = {a[0], a[1], a[2]};
      for (std::size_t i = 0; i < 6; ++i) {
        pivot.below[i] = {a[3 + i][0], a[3 + i][1], a[3 + i][2]};
        unrolled<6>([&](auto j) { so_far[i][j] = a[3 + i][3 + j]; });
      }
    }
  }

  List<Matrix6<T>> stiffness_;
  List<PivotReport> inertia_;
  List<Pivot> pivots_;
  bool symmetrise_ = false;
};

}  // namespace curvebeam::detail
