#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/contact/geometry/curve.hpp>
#include <curvebeam/element/span/span.hpp>

namespace curvebeam::detail::contact {

/// How a section of a span moves with the span's two nodes.
template <Scalar T, Geometry G = Plane>
class Carriage {
  using Vector = PointIn<T, G>;
  using Way = Screw<T, G>;

 public:
  static constexpr std::size_t size = 2 * G::dofs;

  std::array<Way, size> moves{};
  std::array<Vector, 2> arms{};  ///< that turn with each node's rotation

  Carriage(const CurveSpan<T, G>& span, const CurvePoint<T, G>& at) {
    const T& x = at.share;
    if (span.carrier <= Carrier::body) {
      arms[0] = at.position - span.hub;
      for (std::size_t i = 0; i < G::dofs; ++i)
        moves[i] = Way::unit(i) + Way{swing(Way::unit(i).turn, arms[0])};
    } else if (span.carrier == Carrier::link) {
      for (std::size_t i = 0; i < G::axes; ++i) {
        moves[i] = T(1 - x) * Way::unit(i);
        moves[G::dofs + i] = x * Way::unit(i);
      }
    } else {
      follow_cubic(span, at);
    }
  }

  /// Adds −∂²(force · position)/∂nodes² to the entries `k(i, j)`. In space, the skew part is left
  /// out, as it is of the cells.
  template <class Entries>
  void add_stiffness(const Vector& force, const Entries& k) const {
    for (const std::size_t side : {0U, 1U}) {
      const std::size_t first = G::dofs * side + G::axes;
      for (std::size_t i = 0; i < G::dofs - G::axes; ++i) {
        k(first + i, first + i) += dot(force, arms[side]);
        for (std::size_t j = 0; j < G::axes && !is_plane<G>; ++j) {
          k(first + i, first + j) -=
              (entry(force, i) * entry(arms[side], j) + entry(force, j) * entry(arms[side], i)) / 2;
        }
      }
    }
    const T work = dot(force, swelling_);
    if (work == 0) return;
    // The velocities grow with the chord as it turns, and with the turn between its ends.
    const T per_square = 1 / dot(chord_, chord_);
    for (std::size_t i = 0; i < G::dofs; ++i) {
      for (std::size_t j = 0; j < G::dofs; ++j) {
        if ((i < G::axes) != (j < G::axes)) continue;
        const bool is_normal = is_plane<G> && i >= G::axes;
        const T along =
            is_normal ? T(0) : T(entry(chord_, i % G::axes) * entry(chord_, j % G::axes));
        const T term =
            work * (T(i == j ? 1 : 0) - per_square * along) * (i < G::axes ? per_square : T(0.125));
        for (std::size_t n = 0; n < 4; ++n)
          k(G::dofs * (n / 2) + i, G::dofs * (n % 2) + j) += n / 2 == n % 2 ? T(-term) : term;
      }
    }
  }

 private:
  void follow_cubic(const CurveSpan<T, G>& span, const CurvePoint<T, G>& at) {
    const T& x = at.share;
    const bool bends = span.carrier == Carrier::bay;
    chord_ = span.c[1] + span.c[2] + span.c[3];
    const std::array<Vector, 2> velocities{span.c[1],
                                           span.c[1] + T(2) * span.c[2] + T(3) * span.c[3]};
    // Hermite's polynomials for the velocities, and their slopes.
    const std::array<T, 2> h{T(bends ? x * (1 - x) * (1 - x) : T(0)),
                             T(bends ? x * x * (x - 1) : T(0))};
    const std::array<T, 2> dh{T(bends ? (1 - x) * (1 - 3 * x) : T(0)),
                              T(bends ? x * (3 * x - 2) : T(0))};
    const T per_speed = 1 / (at.speed * static_cast<T>(span.length()));
    const auto move = [&](const Vector& position, const Vector& velocity) {
      return Way{position, TurnIn<T, G>(per_speed * cross(at.tangent, velocity))};
    };
    // Both velocities grow with the chord, and with the square of the turn between them.
    const Way swollen = move(h[0] * velocities[0] + h[1] * velocities[1],
                             dh[0] * velocities[0] + dh[1] * velocities[1]);
    swelling_ = swollen.linear;
    const TurnIn<T, G> growth =
        T(1 / (8 * dot(velocities[0], velocities[0]))) * cross(velocities[0], velocities[1]);
    for (std::size_t i = 0; i < G::axes; ++i) {
      const Vector unit = along_axis<G>(i, T(1));
      moves[G::dofs + i] = move(T(x - h[0] - h[1]) * unit, T(1 - dh[0] - dh[1]) * unit) +
                           T(dot(unit, chord_) / dot(chord_, chord_)) * swollen;
      moves[i] = Way{unit} - moves[G::dofs + i];
    }
    for (const std::size_t side : {0U, 1U}) {
      arms[side] = h[side] * velocities[side];
      for (std::size_t i = G::axes; i < G::dofs && bends; ++i) {
        const TurnIn<T, G> spin = Way::unit(i).turn;
        Way& own = moves[G::dofs * side + i];
        own = move(swing(spin, arms[side]), dh[side] * swing(spin, velocities[side])) +
              T(T(side == 0 ? -1 : 1) * dot(spin, growth)) * swollen;
        if constexpr (!is_plane<G>)
          own.turn = own.turn + T((side == 0 ? T(1 - x) : x) * dot(spin, at.tangent)) * at.tangent;
      }
    }
  }

  Vector chord_{};
  Vector swelling_{};  ///< its move as both velocities double
};

}  // namespace curvebeam::detail::contact
