#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/square.hpp>
#include <curvebeam/element/dynamic/mass.hpp>
#include <curvebeam/element/nodes.hpp>

// Small motions about a state, in the plane and in space. With δr the translation, φ the spin, and
// δF and δM the changes of what the part behind puts on the part ahead:
//
//   (e, κ) = C (δF − φ × F, δM − φ × M)
//   δr′ = φ × r′ − e                  δF′ = load + p · left of δr′
//   φ′ = −κ                           δM′ = moment − δr′ × F − r′ × δF
//
// The load and the moment are −(k − ω² m)(δr, φ), for a field's stiffness k and the mass m.

namespace curvebeam::detail {

/// A map between screws, by its rows.
template <Scalar T, Geometry G>
using ScrewMap = std::array<Screw<T, G>, G::dofs>;

template <Scalar T, Geometry G>
Screw<T, G> times(const ScrewMap<T, G>& rows, const Screw<T, G>& x) {
  Screw<T, G> product;
  unrolled<G::dofs>([&](auto i) { product[i] = dot(rows[i], x); });
  return product;
}

/// A section's answer to its forces, in its own axes.
template <Scalar T, Geometry G>
struct Elasticity {
  ScrewMap<T, G> compliance{};  ///< the tangent one
  Screw<T, G> strains{};
  Softness softness{};
  double moment_as_force = 0;  ///< in space: the force that would bend it as readily
};

/// A section in a state. It stands for a Gauss point's share of a step.
template <Scalar T, Geometry G>
struct Slice {
  T length = T(0);
  T fraction = T(0);
  PointIn<T, G> position{};  ///< as it is drawn
  Screw<T, G> move{};
  AxesIn<T, G> axes{};
  // In those axes:
  Elasticity<T, G> law{};
  Screw<T, G> force{};
  PointIn<T, G> velocity{};     ///< r′
  PointIn<T, G> tilt{};         ///< a cable turns by this × δF
  BodyInertia<T, G> inertia{};  ///< per length
  // In global axes:
  ScrewMap<T, G> stiffness{};            ///< of fields
  TurnIn<T, G> couple = TurnIn<T, G>();  ///< a dead moment per length
  T pressure = T(0);
  bool is_in_field = false;
};

/// The inner axes, as the outer ones see them.
template <Scalar T>
Point<T> axes_within(const Point<T>& outer, const Point<T>& inner) {
  return into_axes(outer, inner);
}

/// The global axes, as an end that has made a move carries them.
template <Scalar T>
Point<T> turned_axes(const Triple<T>& move) {
  return direction(move.turn);
}

/// The matrix of those equations without the mass, for (δr, φ, δF, δM) in a span's axes.
template <Scalar T, Geometry G>
Square<T, 2 * G::dofs> rates_of(const Slice<T, G>& slice, const AxesIn<T, G>& span_axes) {
  using Way = Screw<T, G>;
  const AxesIn<T, G> axes = axes_within(span_axes, slice.axes);
  const Way force = from_axes(axes, slice.force);
  const PointIn<T, G> velocity = from_axes(axes, slice.velocity);
  Square<T, 2 * G::dofs> rates;
  unrolled<2 * G::dofs>([&](auto column) {
    const Way move = column < G::dofs ? Way::unit(column % G::dofs) : Way{};
    const Way change = column < G::dofs ? Way{} : Way::unit(column % G::dofs);
    Way motion;
    Way loading;
    if constexpr (column >= G::axes) {
      Way seen = change - Way{swing(move.turn, force.linear)};
      if constexpr (!is_plane<G>) seen.turn = seen.turn - cross(move.turn, force.turn);
      motion = Way{swing(move.turn, velocity)} -
               from_axes(axes, times<T, G>(slice.law.compliance, into_axes(axes, seen)));
      loading.turn = cross(force.linear, motion.linear) - cross(velocity, change.linear);
      if constexpr (is_plane<G>) loading.linear = slice.pressure * left_of(motion.linear);
    }
    if (column < G::dofs && slice.is_in_field) {
      loading =
          loading - into_axes(span_axes, times<T, G>(slice.stiffness, from_axes(span_axes, move)));
    }
    unrolled<G::dofs>([&](auto i) {
      rates[i][column] = motion[i];
      rates[G::dofs + i][column] = loading[i];
    });
  });
  return rates;
}

/// The part of (δF, δM) that does no work on a move, and so is skew: of pressure in the plane, and
/// of a moment in space. Without it, the equations are Hamilton's.
template <Scalar T, Geometry G>
Screw<T, G> skew_force([[maybe_unused]] const T& pressure,
                       [[maybe_unused]] const TurnIn<T, G>& moment, const Screw<T, G>& move) {
  if constexpr (is_plane<G>) {
    return {T(pressure / 2) * left_of(move.linear)};
  } else {
    return {{}, T(0.5) * cross(move.turn, moment)};
  }
}

}  // namespace curvebeam::detail
