#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/unrolled.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <curvebeam/element/span/span.hpp>

namespace curvebeam::detail {

/// In the plane, a section turns in one way.
template <Geometry G>
inline constexpr std::size_t turns = G::dofs - G::axes;

template <Scalar T>
Triple<T> from_axes(const Point<T>& axis, const Triple<T>& a) {
  return {from_axes(axis, a.linear), a.turn};
}

template <Scalar T>
Triple<T> into_axes(const Point<T>& axis, const Triple<T>& a) {
  return {into_axes(axis, a.linear), a.turn};
}

/// A mass, and its moments of inertia about some principal axes.
template <Scalar T, Geometry G>
struct BodyInertia {
  T mass = T(0);
  TurnIn<T, G> rotary = TurnIn<T, G>();

  friend BodyInertia operator+(const BodyInertia& a, const BodyInertia& b) {
    return {T(a.mass + b.mass), TurnIn<T, G>(a.rotary + b.rotary)};
  }
  friend BodyInertia operator*(const T& factor, const BodyInertia& a) {
    return {T(factor * a.mass), TurnIn<T, G>(factor * a.rotary)};
  }
};

/// ∫z² dA of a section that has one.
template <Scalar T>
T second_moments(const Bar<T>& bar, const T& fraction) {
  return bar.fibres({fraction, T(0)}, {}, T(0))->second_moment;
}

/// What a member has per unloaded length.
template <Scalar T, Geometry G>
struct MemberMass {
  BodyInertia<T, G> uniform{};
  // Per volume, where the section varies:
  T density = T(0);
  T rotary_density = T(0);

  void add(const MemberMass& more) {
    *this = {uniform + more.uniform, T(density + more.density),
             T(rotary_density + more.rotary_density)};
  }

  [[nodiscard]] BodyInertia<T, G> at(const Bar<T, G>& bar, const T& fraction) const {
    BodyInertia<T, G> sum = uniform;
    if (density != 0) sum.mass += density * *bar.area(fraction);
    if (rotary_density != 0)
      sum.rotary = sum.rotary + rotary_density * second_moments(bar, fraction);
    return sum;
  }
};

/// Its principal axes are the global ones before any load, and turn with the end.
template <Scalar T, Geometry G>
struct EndMass {
  std::size_t end;
  BodyInertia<T, G> inertia;
};

/// A mass at a point, as the root L of its matrix LᵀL.
template <Scalar T, Geometry G>
struct Lump {
  T root_mass = T(0);
  std::array<TurnIn<T, G>, turns<G>> root_inertia{};
  bool is_turning = false;

  Lump() = default;
  /// `axes` are the principal ones.
  Lump(const BodyInertia<T, G>& inertia, const AxesIn<T, G>& axes) : root_mass(root(inertia.mass)) {
    for (std::size_t i = 0; i < turns<G>; ++i) {
      const T own = root(entry(inertia.rotary, i));
      is_turning = is_turning || own > 0;
      root_inertia[i] = own * from_axes(axes, Screw<T, G>::unit(G::axes + i)).turn;
    }
  }

  /// The number of rows of L.
  [[nodiscard]] std::size_t size() const {
    return (root_mass > 0 ? G::axes : 0) + (is_turning ? turns<G> : 0);
  }

  /// Writes L · move, and steps past it.
  void weigh(const T* move, T*& out) const {
    if (root_mass > 0) unrolled<G::axes>([&](auto i) { *out++ = root_mass * move[i]; });
    for (std::size_t i = 0; i < turns<G> && is_turning; ++i) {
      T& sum = *out++ = T(0);
      unrolled<turns<G>>([&](auto j) { sum += entry(root_inertia[i], j) * move[G::axes + j]; });
    }
  }

  /// Adds Lᵀ x to a load, and steps past x.
  void spread(const T*& x, T* load) const {
    if (root_mass > 0) unrolled<G::axes>([&](auto i) { load[i] += root_mass * *x++; });
    for (std::size_t i = 0; i < turns<G> && is_turning; ++i, ++x)
      unrolled<turns<G>>([&](auto j) { load[G::axes + j] += entry(root_inertia[i], j) * *x; });
  }

  /// LᵀL · move.
  [[nodiscard]] Screw<T, G> times(const Screw<T, G>& move) const {
    Screw<T, G> product{T(root_mass * root_mass) * move.linear};
    for (const TurnIn<T, G>& row : root_inertia)
      product.turn = product.turn + dot(row, move.turn) * row;
    return product;
  }

 private:
  static T root(const T& x) {
    using std::sqrt;
    return x > 0 ? T(sqrt(x)) : T(0);
  }
};

}  // namespace curvebeam::detail
