#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/element/march/equations.hpp>
#include <curvebeam/shape/centreline.hpp>

// A member is cut into spans, each with its own start force as an unknown, and a span into steps.

namespace curvebeam::detail {

/// x, y and the rotation or moment.
template <Scalar T>
struct Triple {
  Point<T> xy;
  T turn = T(0);

  [[nodiscard]] T& operator[](std::size_t i) { return i == 0 ? xy.x : i == 1 ? xy.y : turn; }
  [[nodiscard]] const T& operator[](std::size_t i) const {
    return i == 0 ? xy.x : i == 1 ? xy.y : turn;
  }
  friend Triple operator+(const Triple& a, const Triple& b) {
    return {a.xy + b.xy, T(a.turn + b.turn)};
  }
  friend Triple operator-(const Triple& a, const Triple& b) {
    return {a.xy - b.xy, T(a.turn - b.turn)};
  }
  friend Triple operator*(const T& factor, const Triple& a) {
    return {factor * a.xy, T(factor * a.turn)};
  }
};

template <Scalar T>
T dot(const Triple<T>& a, const Triple<T>& b) {
  return dot(a.xy, b.xy) + a.turn * b.turn;
}

/// A point of a member, in global axes. `force` is what the part behind puts on the part ahead.
template <Scalar T>
struct Node {
  Triple<T> displacement;
  Triple<T> force;
};

/// The nodes of every member in turn: the start of each span, then the member's end.
template <Scalar T>
using Field = List<Node<T>>;

template <Scalar T>
struct Step {
  Place<T> from;
  Place<T> to;
};

struct Span {
  std::uint32_t beam;
  std::uint32_t node;  ///< at its start; the next one is at its end
  std::uint32_t first_step;
  std::uint32_t step_count;
};

template <Scalar T>
struct Mesh {
  List<Step<T>> steps;
  List<Span> spans;
  List<std::uint32_t> first_span{0};  ///< of each beam, and one past the last

  [[nodiscard]] std::size_t beam_count() const { return first_span.size() - 1; }
  [[nodiscard]] std::size_t node_count() const { return spans.size() + beam_count(); }
  [[nodiscard]] std::size_t first_node(std::size_t beam) const { return first_span[beam] + beam; }
  [[nodiscard]] std::size_t last_node(std::size_t beam) const {
    return first_span[beam + 1] + beam;
  }

  void begin_span(std::size_t beam) {
    spans.push_back({static_cast<std::uint32_t>(beam), static_cast<std::uint32_t>(node_count()),
                     static_cast<std::uint32_t>(steps.size()), 0});
  }
  void add_step(const Step<T>& step) {
    steps.push_back(step);
    ++spans.back().step_count;
  }
  void end_beam() { first_span.push_back(static_cast<std::uint32_t>(spans.size())); }
};

/// A span as it is drawn.
template <Scalar T>
struct SpanRest {
  Point<T> axis;   ///< its tangent at the start
  Point<T> chord;  ///< in its own axes
  double length = 0;
  double flexibility = 0;  ///< ∫ds/EI
};

/// What loads along a span add to its linearisation.
template <Scalar T>
struct LoadTangent {
  Point<T> resultant;
  Triple<T> shift_by_rotation;  ///< of the span's end
  Triple<T> shift_by_load_factor;
  std::array<Triple<T>, 5> carried_by;  ///< the resultant and its moment, by each `Column`
};

/// The changes of the forces at a span's two nodes.
template <Scalar T>
struct ForceChange {
  Triple<T> start;
  Triple<T> end;
};

/// A span, linearised about its last march. All but `axis` and `excess` are in its own axes, where
/// stretching and bending stay apart however much stiffer the one is than the other.
template <Scalar T>
struct SpanTangent {
  Point<T> axis;
  Point<T> chord;
  Point<T> force;
  std::array<Triple<T>, 3> inverse;  ///< the rows of G⁻¹
  Triple<T> mismatch;                ///< where the end node is, less where the march ended
  Triple<T> excess;                  ///< the force with which it ended, less the end node's

  /// The answer to moves of the two nodes and a change of load. `closing` is 1 to close the
  /// mismatch and the excess too, or 0.
  [[nodiscard]] ForceChange<T> respond(const LoadTangent<T>* loads, const Triple<T>& start_move,
                                       const Triple<T>& end_move, const T& closing,
                                       const T& load_change) const {
    const T& spin = start_move.turn;
    // How the end moves against the start's rigid motion.
    const Triple<T> shift =
        Triple<T>{into_axes(axis, end_move.xy - start_move.xy) - spin * left_of(chord),
                  T(end_move.turn - spin)} +
        closing * mismatch;
    const ForceChange<T> change = resist(loads, shift, spin, load_change);
    return {change.start, change.end + closing * excess};
  }

  /// The answer to such a `shift`, a `spin` of the whole span, and a change of load.
  [[nodiscard]] ForceChange<T> resist(const LoadTangent<T>* loads, const Triple<T>& shift,
                                      const T& spin, const T& load_change) const {
    Triple<T> gap = shift;
    if (loads)
      gap = gap - spin * loads->shift_by_rotation - load_change * loads->shift_by_load_factor;
    const Triple<T> local{{dot(inverse[0], gap), dot(inverse[1], gap)}, dot(inverse[2], gap)};
    const Triple<T> start{local.xy + spin * left_of(force), local.turn};
    Triple<T> end{start.xy, T(local.turn - cross(chord, local.xy) - cross(shift.xy, force))};
    if (loads) {
      const auto& by = loads->carried_by;
      const Triple<T> carried = local.xy.x * by[by_force_x] + local.xy.y * by[by_force_y] +
                                local.turn * by[by_moment] + spin * by[by_rotation] +
                                load_change * by[by_load_factor];
      end = {end.xy + carried.xy + spin * left_of(loads->resultant), T(end.turn - carried.turn)};
    }
    return {{from_axes(axis, start.xy), start.turn}, {from_axes(axis, end.xy), end.turn}};
  }
};

}  // namespace curvebeam::detail
