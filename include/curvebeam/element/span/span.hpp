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

/// A translation and a rotation, or a force and a moment.
template <Scalar T, Geometry G>
struct Screw {
  PointIn<T, G> linear;
  TurnIn<T, G> turn = TurnIn<T, G>();

  [[nodiscard]] T& operator[](std::size_t i) {
    return i < G::axes ? entry(linear, i) : entry(turn, i - G::axes);
  }
  [[nodiscard]] const T& operator[](std::size_t i) const {
    return i < G::axes ? entry(linear, i) : entry(turn, i - G::axes);
  }
  friend Screw operator+(const Screw& a, const Screw& b) {
    return {a.linear + b.linear, TurnIn<T, G>(a.turn + b.turn)};
  }
  friend Screw operator-(const Screw& a, const Screw& b) {
    return {a.linear - b.linear, TurnIn<T, G>(a.turn - b.turn)};
  }
  friend Screw operator*(const T& factor, const Screw& a) {
    return {factor * a.linear, TurnIn<T, G>(factor * a.turn)};
  }

  static Screw unit(std::size_t i) {
    Screw made;
    made[i] = T(1);
    return made;
  }
  [[nodiscard]] bool turns() const { return turn != TurnIn<T, G>(); }
};

template <Scalar T>
using Triple = Screw<T, Plane>;

template <Scalar T, Geometry G>
T dot(const Screw<T, G>& a, const Screw<T, G>& b) {
  return dot(a.linear, b.linear) + dot(a.turn, b.turn);
}

template <Scalar T, Geometry G>
bool is_zero(const Screw<T, G>& screw) {
  for (std::size_t i = 0; i < G::dofs; ++i) {
    if (screw[i] != 0) return false;
  }
  return true;
}

/// A move or a force after a rotation.
template <Scalar T>
Triple<T> turned_by(const T& rotation, const Triple<T>& screw) {
  return {from_axes(direction(rotation), screw.linear), screw.turn};
}

/// A point of a member, in global axes. `force` is what the part behind puts on the part ahead.
template <Scalar T, Geometry G = Plane>
struct Node {
  Screw<T, G> displacement;
  Screw<T, G> force;
};

/// The nodes of every member in turn: the start of each span, then the member's end.
template <Scalar T, Geometry G = Plane>
using Field = List<Node<T, G>>;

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
template <Scalar T, Geometry G = Plane>
struct SpanRest {
  AxesIn<T, G> axis;    ///< those of its first section
  PointIn<T, G> chord;  ///< in its own axes
  double length = 0;
  double flexibility = 0;         ///< ∫ds/EI
  double second_flexibility = 0;  ///< in space: of the next softest way to bend or twist
};

/// What loads along a span add to its linearisation.
template <Scalar T, Geometry G = Plane>
struct LoadTangent;

template <Scalar T>
struct LoadTangent<T, Plane> {
  Point<T> resultant;
  Triple<T> shift_by_rotation;  ///< of the span's end
  Triple<T> shift_by_load_factor;
  std::array<Triple<T>, 5> carried_by;  ///< the resultant and its moment, by each `Column`
};

/// The change that a linear solve answers: `closing` times the residual, and one of load factor.
template <Scalar T>
struct Drive {
  T closing;
  T load_change;
};

/// The changes of the forces at a span's two nodes.
template <Scalar T, Geometry G = Plane>
struct ForceChange {
  Screw<T, G> start;
  Screw<T, G> end;
};

/// A span, linearised about its last march. All but `axis` and `excess` are in its own axes, where
/// stretching and bending stay apart however much stiffer the one is than the other.
template <Scalar T, Geometry G = Plane>
struct SpanTangent;

template <Scalar T>
struct SpanTangent<T, Plane> {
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
        Triple<T>{into_axes(axis, end_move.linear - start_move.linear) - spin * left_of(chord),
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
    const Triple<T> start{local.linear + spin * left_of(force), local.turn};
    Triple<T> end{start.linear,
                  T(local.turn - cross(chord, local.linear) - cross(shift.linear, force))};
    if (loads) {
      const auto& by = loads->carried_by;
      const Triple<T> carried = local.linear.x * by[by_force_x] + local.linear.y * by[by_force_y] +
                                local.turn * by[by_moment] + spin * by[by_rotation] +
                                load_change * by[by_load_factor];
      end = {end.linear + carried.linear + spin * left_of(loads->resultant),
             T(end.turn - carried.turn)};
    }
    return {{from_axes(axis, start.linear), start.turn}, {from_axes(axis, end.linear), end.turn}};
  }
};

}  // namespace curvebeam::detail
