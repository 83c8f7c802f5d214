#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/geometry/curve.hpp>
#include <curvebeam/contact/law.hpp>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/core/unrolled.hpp>
#include <optional>

// A contact, linearised. Let each party's section there move by δp and turn by φ, and the contact
// move by ξ along the first and by η along the second, whose `speed` and `turning` are σ and ω.
// With the height h, the curvature k of the first, and w = t · (δp₁ − δp₂) + h φ₂:
//
//   the normal turns by         ψ = φ₂ − ω η
//   the points stay on it       w + ξ = (σ + h ω) η
//   the slope changes by        φ₁ + k ξ − ψ
//   the gap changes by          n · (δp₁ − δp₂)

namespace curvebeam::detail::contact {

/// A linear form in the motions of the two sections, or a wrench on each.
template <Scalar T>
struct SectionForm {
  std::array<Triple<T>, 2> parts{};

  friend SectionForm operator+(const SectionForm& a, const SectionForm& b) {
    return {{a.parts[0] + b.parts[0], a.parts[1] + b.parts[1]}};
  }
  friend SectionForm operator*(const T& factor, const SectionForm& a) {
    return {{factor * a.parts[0], factor * a.parts[1]}};
  }

  /// A vector on the first and its opposite on the second, with a moment on each.
  static SectionForm of(const Point<T>& vector, const T& first = T(0), const T& second = T(0)) {
    return {{Triple<T>{vector, first}, Triple<T>{T(-1) * vector, second}}};
  }
};

/// A contact between its two sections.
template <Scalar T>
struct SectionContact {
  using Form = SectionForm<T>;

  std::array<Form, 3> motions;   ///< g, a and u
  std::array<Form, 3> wrenches;  ///< of N, M and F
  /// The forces that it bears change by the sum of each of these wrenches times its form.
  std::array<std::array<Form, 2>, 3> geometric;

  SectionContact(const ContactPoint<T>& point, const T& offset) {
    const Point<T> t = point.tangent();
    const T height = point.height();
    const T speed = point.raised_speed();
    const T turning = point.turning();
    const Form slide = Form::of(t, T(0), height);
    const Form tilt = Form::of({}, T(1), T(-1));
    motions = {Form::of(point.normal), Form{}, Form::of(t, offset, T(height - offset))};
    wrenches = motions;

    Form own;
    Form other;
    if (point.grip == Grip::sliding) {
      const T rate =
          std::max<T>(speed * point.curvature() + turning, turning * T(steering::least_focus));
      other = T(1 / rate) * (point.curvature() * slide + T(-1) * tilt);
      own = speed * other + T(-1) * slide;
    } else {
      other = T(1 / speed) * slide;
    }
    const Bearing<T>& bearing = point.bearing;
    if (point.grip == Grip::skid) {
      motions[1] = wrenches[1] = tilt + turning * other;
      if (bearing.normal > 0) {
        wrenches[1] =
            wrenches[1] +
            Form::of(T(-turning / speed * bearing.friction / bearing.normal) * point.normal);
      }
      motions[0] = motions[0] + point.shift * motions[1];
      wrenches[0] = wrenches[0] + point.shift * wrenches[1];
    }
    if (point.is_railed || bearing.rail != 0) {
      // It goes with the centre of curvature, so that a pulley turns under it.
      const bool is_round = turning > 0;
      motions[1] = wrenches[1] = is_round ? Form::of(t, T(0), T(-point.speed() / turning)) : slide;
    }
    if (point.grip == Grip::seat) return;
    geometric = {
        {{Form::of(left_of(point.force())), Form::of({}, T(0), T(1)) + T(-turning) * other},
         {Form::of({}, bearing.normal), own},
         {Form::of({}, T(0), T(-point.speed() * bearing.normal)), other}}};
  }
};

/// A skid that bears nothing yet is taken to bear `first_force`.
template <Scalar T>
Law<T> law_of(const ContactPoint<T>& point, const T& coefficient, double compliance,
              double first_force) {
  if (point.is_railed) {
    return {1,
            {},
            static_cast<T>(compliance),
            static_cast<T>(compliance),
            coefficient,
            point.bearing.held_friction,
            true};
  }
  const bool is_skid = point.grip == Grip::skid;
  const bool has_pads = point.pads[0] < point.pads[1];
  const double half_width = has_pads ? (point.pads[1] - point.pads[0]) / 2 : point.cell;
  const T& normal = point.bearing.normal;
  const T force = normal > 0 ? normal : static_cast<T>(first_force);
  return {has_pads ? 2U : 1U,
          point.pads,
          static_cast<T>(compliance),
          T((is_skid ? point.bend() : T(0)) / force +
            static_cast<T>(compliance / (half_width * half_width))),
          coefficient,
          point.bearing.held_friction};
}

/// How a section of a span moves with the span's two nodes.
template <Scalar T>
struct Carriage {
  static constexpr std::size_t size = 2 * Plane::dofs;

  std::array<Triple<T>, size> moves{};
  std::array<Point<T>, 2> arms{};  ///< that turn with each node's rotation
  Point<T> swelling{};             ///< its move as both velocities double
  Point<T> across{};               ///< how the chord turns with the second node's translation

  Carriage() = default;

  Carriage(const CurveSpan<T>& span, const CurvePoint<T>& at) {
    const T& x = at.share;
    if (span.carrier <= Carrier::body) {
      arms[0] = at.position - span.hub;
      moves = {Triple<T>::unit(0), Triple<T>::unit(1), {left_of(arms[0]), T(1)}};
      return;
    }
    if (span.carrier == Carrier::link) {
      for (std::size_t i = 0; i < Plane::axes; ++i) {
        moves[i] = T(1 - x) * Triple<T>::unit(i);
        moves[Plane::dofs + i] = x * Triple<T>::unit(i);
      }
      return;
    }
    const bool bends = span.carrier == Carrier::bay;
    const Point<T> chord = span.c[1] + span.c[2] + span.c[3];
    const std::array<Point<T>, 2> velocities{span.c[1],
                                             span.c[1] + T(2) * span.c[2] + T(3) * span.c[3]};
    // Hermite's polynomials for the velocities, and their slopes.
    const std::array<T, 2> h{T(bends ? x * (1 - x) * (1 - x) : T(0)),
                             T(bends ? x * x * (x - 1) : T(0))};
    const std::array<T, 2> dh{T(bends ? (1 - x) * (1 - 3 * x) : T(0)),
                              T(bends ? x * (3 * x - 2) : T(0))};
    const T per_speed = 1 / (at.speed * static_cast<T>(span.length()));
    const auto move = [&](const Point<T>& position, const Point<T>& velocity) {
      return Triple<T>{position, T(per_speed * cross(at.tangent, velocity))};
    };
    // Both velocities grow with the chord, and with the square of the turn between them.
    const Triple<T> swollen = move(h[0] * velocities[0] + h[1] * velocities[1],
                                   dh[0] * velocities[0] + dh[1] * velocities[1]);
    swelling = swollen.linear;
    across = T(1 / dot(chord, chord)) * left_of(chord);
    const T growth = cross(velocities[0], velocities[1]) / (8 * dot(velocities[0], velocities[0]));
    for (std::size_t i = 0; i < Plane::axes; ++i) {
      const Point<T> unit = along_axis<Plane>(i, T(1));
      moves[Plane::dofs + i] = move(T(x - h[0] - h[1]) * unit, T(1 - dh[0] - dh[1]) * unit) +
                               T(dot(unit, chord) / dot(chord, chord)) * swollen;
      moves[i] = Triple<T>{unit} - moves[Plane::dofs + i];
    }
    for (const std::size_t side : {0U, 1U}) {
      arms[side] = h[side] * velocities[side];
      moves[Plane::dofs * side + Plane::axes] =
          move(left_of(arms[side]), dh[side] * left_of(velocities[side])) +
          T(side == 0 ? -growth : growth) * swollen;
    }
  }
};

/// A contact between the nodes that carry it: two of each party, or of the first alone.
template <Scalar T>
struct Stencil {
  static constexpr std::size_t by_load = 2 * Carriage<T>::size;
  using Row = std::array<T, by_load + 1>;

  std::size_t size;  ///< of the entries before the last that it has
  std::array<std::uint32_t, 4> nodes;
  Three<T> values{};  ///< of g, a and u
  std::array<Row, 3> motions{};
  std::array<Row, 3> forces{};
  Row borne{};                             ///< the forces on the nodes that it was linearised with
  std::array<std::size_t, 6> blocks{};     ///< of each party's link, then of those between them
  std::optional<std::size_t> geometric{};  ///< its stiffness, if it bears anything

  [[nodiscard]] std::size_t block_count() const {
    return size > Carriage<T>::size ? blocks.size() : 1;
  }

  [[nodiscard]] Three<T> change(const EndValues<T, Plane::dofs>& moves,
                                const T& load_change) const {
    Three<T> sums;
    unrolled<3>([&](auto r) { sums[r] = load_change * motions[r][by_load]; });
    for (std::size_t node = 0; Plane::dofs * node < size; ++node) {
      const auto& move = moves[nodes[node]];
      unrolled<3 * Plane::dofs>(
          [&](auto n) { sums[n % 3] += motions[n % 3][Plane::dofs * node + n / 3] * move[n / 3]; });
    }
    return sums;
  }
};

/// −∂forces/∂motions of a stencil, while its N, M and F stay.
template <Scalar T>
using GeometricStiffness = std::array<typename Stencil<T>::Row, Stencil<T>::by_load>;

/// Adds its geometric stiffness to a list, if it has one. `flow` is how the slip and the work of
/// friction change with the flow at a cable's node.
template <Scalar T>
Stencil<T> stencil_of(const ContactPoint<T>& point, const SectionContact<T>& sections,
                      const std::array<const Placed<T>*, 2>& parties,
                      List<GeometricStiffness<T>>& stiffnesses, const std::array<T, 2>& flow = {}) {
  constexpr std::size_t half = Carriage<T>::size;
  using Row = typename Stencil<T>::Row;
  const CurveSpan<T>& first = parties[0]->curve.spans[point.points[0].span];
  const CurveSpan<T>& second = parties[1]->curve.spans[point.points[1].span];
  const std::array<Carriage<T>, 2> carriages{Carriage<T>(first, point.points[0]),
                                             Carriage<T>(second, point.points[1])};
  const Triple<T>& rate = parties[1]->rate;
  const Triple<T> driven = rate + Triple<T>{swing(rate.turn, carriages[1].arms[0])};

  Stencil<T> made;
  made.size = second.carrier == Carrier::obstacle ? half : 2 * half;
  made.nodes = {first.nodes[0], first.nodes[1], second.nodes[0], second.nodes[1]};
  made.values = {point.least_gap(), point.grip == Grip::skid ? point.least_slope() : point.aside,
                 point.slip};
  const auto row_of = [&](const SectionForm<T>& form) {
    Row row{};
    for (std::size_t j = 0; j < made.size; ++j)
      row[j] = dot(form.parts[j / half], carriages[j / half].moves[j % half]);
    row[made.by_load] = dot(form.parts[1], driven);
    return row;
  };
  for (std::size_t r = 0; r < 3; ++r) {
    made.motions[r] = row_of(sections.motions[r]);
    made.forces[r] =
        r < 2 && point.bearing.friction != 0 ? row_of(sections.wrenches[r]) : made.motions[r];
  }
  made.motions[0][made.by_load] -= parties[1]->growth;
  made.motions[2][Plane::axes] += flow[0];
  made.forces[2][Plane::axes] += flow[1];
  if (point.bearing.normal == 0) return made;

  for (std::size_t j = 0; j < made.size; ++j)
    made.borne[j] = point.bearing.normal * made.forces[0][j] +
                    point.bearing.rail * made.forces[1][j] +
                    point.bearing.friction * made.forces[2][j];
  made.geometric = stiffnesses.size();
  GeometricStiffness<T>& k = stiffnesses.emplace_back();
  for (const auto& [wrench, form] : sections.geometric) {
    const Row column = row_of(wrench);
    const Row row = row_of(form);
    for (std::size_t i = 0; i < made.size; ++i) {
      for (std::size_t j = 0; j < row.size(); ++j) k[i][j] -= column[i] * row[j];
    }
  }
  for (std::size_t node = 0; node < made.size / Plane::dofs; ++node) {
    const std::size_t turn = Plane::dofs * node + Plane::axes;
    k[turn][turn] += T(node < 2 ? 1 : -1) * dot(point.force(), carriages[node / 2].arms[node % 2]);
  }
  for (std::size_t party = 0; party < made.size / half; ++party) {
    const Point<T>& across = carriages[party].across;
    const T work = T(party == 0 ? 1 : -1) * dot(point.force(), carriages[party].swelling);
    const std::array<T, half> turn{T(-across.x), T(-across.y), T(0), across.x, across.y, T(0)};
    const std::array<T, half> bend{T(0), T(0), T(-1), T(0), T(0), T(1)};
    for (std::size_t i = 0; i < half * half && work != 0; ++i)
      k[half * party + i / half][half * party + i % half] -=
          work * (turn[i / half] * turn[i % half] + bend[i / half] * bend[i % half] / 8);
  }
  return made;
}

}  // namespace curvebeam::detail::contact
