#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/unrolled.hpp>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/element/span/span_set.hpp>

// What condensation and the tests of convergence ask of a span's linearisation, in the plane.

namespace curvebeam::detail {

template <Scalar T>
Block<T, Plane::dofs> span_stiffness(const Marched<T>& marched, std::size_t span, bool symmetrise) {
  Block<T, Plane::dofs> k;
  // The shifts that come of turning the start, and of moving the end in each of its ways.
  const SpanTangent<T>& own = marched.tangents[span];
  const std::array<Triple<T>, 4> shifts{{{{own.chord.y, T(-own.chord.x)}, T(-1)},
                                         {{own.axis.x, T(-own.axis.y)}, T(0)},
                                         {{own.axis.y, own.axis.x}, T(0)},
                                         {{}, T(1)}}};
  unrolled<4>([&](auto shift) {
    constexpr std::size_t column = 2 + decltype(shift)::value;
    const ForceChange<T> change =
        own.resist(marched.loads_on(span), shifts[shift], T(column == 2 ? 1 : 0), T(0));
    unrolled<3>([&](auto row) {
      k[row][column] = change.start[row];
      k[3 + row][column] = -change.end[row];
    });
  });
  // Outside a field, only the difference of the two translations counts.
  unrolled<6>([&](auto row) {
    k[row][0] = -k[row][3];
    k[row][1] = -k[row][4];
  });
  const auto* const field =
      marched.field_tangents.empty() ? nullptr : marched.field_tangents[span].data();
  for (std::size_t i = 0; field && i < 6; ++i) {
    k[i % 3][i / 3] += field[i / 3].start[i % 3];
    k[3 + i % 3][i / 3] -= field[i / 3].end[i % 3];
  }
  if (!symmetrise) return k;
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

/// The scale of its stiffness `k` against turning an end.
template <Scalar T>
double bending_stiffness(const SpanTangent<T>& /*span*/, const Block<T, Plane::dofs>& k) {
  return magnitude(k[2][2]);
}

/// The greatest, as a force for a move by `size`.
template <Scalar T>
double stiffness_of(const SpanTangent<T>& span, double size) {
  return std::max(size_of(span.inverse[0].linear), size_of(span.inverse[1].linear)) * size;
}

/// The rotation that the terms of its moment would give on their own.
template <Scalar T>
double cancelled_turn(const SpanTangent<T>& span) {
  return magnitude(T(4 * span.force.x * span.chord.y / span.inverse[2].turn));
}

template <Scalar W, Scalar T>
SpanTangent<W> widened(const SpanTangent<T>& span) {
  const auto& rows = span.inverse;
  return {
      convert<W>(span.axis),     convert<W>(span.chord),
      convert<W>(span.force),    {convert<W>(rows[0]), convert<W>(rows[1]), convert<W>(rows[2])},
      convert<W>(span.mismatch), convert<W>(span.excess)};
}

template <Scalar W, Scalar T>
LoadTangent<W> widened(const LoadTangent<T>& loads) {
  LoadTangent<W> wide{convert<W>(loads.resultant),
                      convert<W>(loads.shift_by_rotation),
                      convert<W>(loads.shift_by_load_factor),
                      {}};
  for (std::size_t c = 0; c < wide.carried_by.size(); ++c)
    wide.carried_by[c] = convert<W>(loads.carried_by[c]);
  return wide;
}

/// How far a rotation moves the end of an arm.
template <Scalar T>
Point<T> swung(Plane /*geometry*/, const T& rotation, const Point<T>& arm) {
  const Vec<T> r = turn<T>(rotation);
  return from_axes<T>({r.x, r.y}, arm);
}

}  // namespace curvebeam::detail
