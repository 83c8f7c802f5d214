#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/element/span/span_set.hpp>
#include <curvebeam/space/element/equations.hpp>

// The linearisation of a span in space, and what condensation and the tests of convergence ask of
// it.

namespace curvebeam::detail {

template <Scalar T>
inline Sextet<T> from_axes(const Frame<T>& axes, const Sextet<T>& a) {
  return {from_axes(axes, a.linear), from_axes(axes, a.turn)};
}

template <Scalar T>
inline Sextet<T> into_axes(const Frame<T>& axes, const Sextet<T>& a) {
  return {into_axes(axes, a.linear), into_axes(axes, a.turn)};
}

/// The change of a force and a moment that are turned by a spin.
template <Scalar T>
inline Sextet<T> spun(const Point3<T>& spin, const Sextet<T>& a) {
  return {cross(spin, a.linear), cross(spin, a.turn)};
}

/// Σ columns[i] · x[i], for the first three.
template <Scalar T>
inline Sextet<T> combined(const Sextet<T>* columns, const Point3<T>& x) {
  return x.x * columns[0] + x.y * columns[1] + x.z * columns[2];
}

template <Scalar T>
struct LoadTangent<T, Space> {
  Sextet<T> added;                                 ///< to the force and the moment
  std::array<Sextet<T>, by_translation> added_by;  ///< its derivative in each `RodColumn`
  std::array<Sextet<T>, by_translation - by_spin>
      shift_by;  ///< that of the end's move, from `by_spin` on
};

/// All but `axis` and `excess` are in the span's own axes. Its rotations are spins.
template <Scalar T>
struct SpanTangent<T, Space> {
  Frame<T> axis;
  Point3<T> chord;
  Sextet<T> force;
  std::array<Sextet<T>, Space::dofs> inverse;  ///< the columns of G⁻¹
  Sextet<T> mismatch;
  Sextet<T> excess;
  double bending = 0;  ///< its least stiffness against turning an end

  [[nodiscard]] ForceChange<T, Space> respond(const LoadTangent<T, Space>* loads,
                                              const Sextet<T>& start_move,
                                              const Sextet<T>& end_move, const T& closing,
                                              const T& load_change) const {
    const Point3<T> spin = into_axes(axis, start_move.turn);
    Sextet<T> shift = into_axes(axis, end_move - start_move) + closing * mismatch;
    shift.linear = shift.linear - cross(spin, chord);
    const ForceChange<T, Space> change = resist(loads, shift, spin, load_change);
    return {change.start, change.end + closing * excess};
  }

  /// The answer to a `shift` of its end against its start, a `spin` of the whole, and a change of
  /// load.
  [[nodiscard]] ForceChange<T, Space> resist(const LoadTangent<T, Space>* loads,
                                             const Sextet<T>& shift, const Point3<T>& spin,
                                             const T& load_change) const {
    Sextet<T> gap = shift;
    Sextet<T> added = spun(spin, Sextet<T>{force.linear, force.turn - cross(chord, force.linear)});
    added.turn = added.turn - cross(shift.linear, force.linear);
    if (loads) {
      gap = gap - combined(loads->shift_by.data(), spin) - load_change * loads->shift_by.back();
      added = added + spun(spin, loads->added) + combined(&loads->added_by[by_spin], spin) +
              load_change * loads->added_by.back();
    }
    return close(loads, gap, {spun(spin, force), added});
  }

  /// Adds the forces that move the march's end by `gap` to some others, and puts all in global
  /// axes.
  [[nodiscard]] ForceChange<T, Space> close(const LoadTangent<T, Space>* loads,
                                            const Sextet<T>& gap,
                                            const ForceChange<T, Space>& others) const {
    const Sextet<T> start =
        combined(inverse.data(), gap.linear) + combined(&inverse[Space::axes], gap.turn);
    Sextet<T> end{start.linear, start.turn - cross(chord, start.linear)};
    if (loads)
      end = end + combined(&loads->added_by[by_rod_force], start.linear) +
            combined(&loads->added_by[by_rod_moment], start.turn);
    return {from_axes(axis, start + others.start), from_axes(axis, end + others.end)};
  }
};

/// Against spins it has a skew part, half the cross product with each end's moment. Where the loads
/// have a potential those cancel at every node in balance, and what is left is the energy's
/// Hessian.
template <Scalar T>
Block<T, Space::dofs> span_stiffness(const Marched<T, Space>& marched, std::size_t span,
                                     bool symmetrise) {
  constexpr std::size_t dofs = Space::dofs;
  const SpanTangent<T, Space>& own = marched.tangents[span];
  Block<T, dofs> k;
  const auto set = [&](std::size_t column, const ForceChange<T, Space>& change) {
    unrolled<dofs>([&](auto row) {
      k[row][column] = change.start[row];
      k[dofs + row][column] = -change.end[row];
    });
  };
  const LoadTangent<T, Space>* const loads = marched.loads_on(span);
  for (std::size_t i = 0; i < Space::axes; ++i) {
    const Point3<T> way{Computed{}, entry(own.axis.x, i), entry(own.axis.y, i),
                        entry(own.axis.z, i)};
    const ForceChange<T, Space> moved =
        own.close(loads, {way}, {{}, {{}, cross(own.force.linear, way)}});
    ForceChange<T, Space> back{T(-1) * moved.start, T(-1) * moved.end};
    if (!marched.field_tangents.empty()) {
      const ForceChange<T, Space>& field = marched.field_tangents[span][i];
      back = {back.start + field.start, back.end + field.end};
    }
    set(i, back);
    set(Space::axes + i, own.resist(loads, {cross(own.chord, way), T(-1) * way}, way, T(0)));
    set(dofs + i, moved);
    set(dofs + Space::axes + i, own.close(loads, {{}, way}, {}));
  }
  if (symmetrise) make_symmetric(k);
  return k;
}

template <Scalar T>
double bending_stiffness(const SpanTangent<T, Space>& span, const Block<T, Space::dofs>& /*k*/) {
  return span.bending;
}

template <Scalar T>
double stiffness_of(const SpanTangent<T, Space>& span, double size) {
  double greatest = 0;
  for (std::size_t i = 0; i < Space::dofs; ++i)
    greatest = std::max(greatest, i < Space::axes ? size_of(span.inverse[i].linear) * size
                                                  : size_of(span.inverse[i].turn) / size);
  return greatest;
}

template <Scalar T>
double cancelled_turn(const SpanTangent<T, Space>& span) {
  const Point3<T>& f = span.force.linear;
  const Point3<T>& c = span.chord;
  // In space, a force along the stiffest way of bending also rounds off into the softest.
  const double terms = size_of(f) * (magnitude(c.y) + magnitude(c.z)) +
                       (magnitude(f.y) + magnitude(f.z)) * magnitude(c.x);
  return 4 * (terms + size_of(span.force.turn)) / span.bending;
}

template <Scalar W, Scalar T, std::size_t Size>
std::array<Sextet<W>, Size> widened(const std::array<Sextet<T>, Size>& columns) {
  std::array<Sextet<W>, Size> wide;
  for (std::size_t i = 0; i < Size; ++i) wide[i] = convert<W>(columns[i]);
  return wide;
}

template <Scalar W, Scalar T>
SpanTangent<W, Space> widened(const SpanTangent<T, Space>& span) {
  return {convert<W>(span.axis),
          convert<W>(span.chord),
          convert<W>(span.force),
          widened<W>(span.inverse),
          convert<W>(span.mismatch),
          convert<W>(span.excess),
          span.bending};
}

template <Scalar W, Scalar T>
LoadTangent<W, Space> widened(const LoadTangent<T, Space>& loads) {
  return {convert<W>(loads.added), widened<W>(loads.added_by), widened<W>(loads.shift_by)};
}

}  // namespace curvebeam::detail
