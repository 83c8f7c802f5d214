#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/nodal/on_ends.hpp>
#include <curvebeam/element/span/beam.hpp>
#include <curvebeam/element/span/span.hpp>
#include <memory>

// Loads that depend on where a section is: foundations and potentials.

namespace curvebeam::detail {

/// A section as it is drawn, and how it has moved. All is in global axes.
template <Scalar T, Geometry G = Plane>
struct Spot;

template <Scalar T>
struct Spot<T, Plane> {
  T fraction;
  Point<T> position;
  Point<T> tangent;
  T curvature;
  Triple<T> move{};
  double touch = 0;  ///< how far it may sink into one-sided ground before that pushes
  T load_factor = T(0);
  Stage stage = Stage::growing_loads;
};

/// What a field does to a unit of length.
template <Scalar T, Geometry G = Plane>
struct Pull {
  T energy = T(0);
  Screw<T, G> force{};
  std::array<Screw<T, G>, G::dofs> stiffness{};  ///< −∂force/∂move, which is symmetric
  Screw<T, G> rate{};  ///< of the force by the load factor, if the field is moved

  [[nodiscard]] Screw<T, G> resist(const Screw<T, G>& move) const {
    Screw<T, G> product;
    for (std::size_t i = 0; i < G::dofs; ++i) product[i] = dot(stiffness[i], move);
    return product;
  }
};

/// A value, and its derivative by arc length.
template <Scalar T>
struct Sloped {
  T value;
  T slope;
};

template <Scalar T, Geometry G>
class ForceField {
 public:
  virtual ~ForceField() = default;

  /// If it is one-sided, as if it were pressed. Not finite where it has no value.
  [[nodiscard]] virtual Pull<T, G> pull(const Spot<T, G>& spot) const = 0;
  /// Positive where a one-sided field is pressed. `rate` is the move's derivative by arc length.
  [[nodiscard]] virtual Sloped<T> depth(const Spot<T, G>& /*spot*/,
                                        const Screw<T, G>& /*rate*/) const {
    return {T(1), T(0)};
  }
  /// The energy's derivative by arc length, if its force can jump.
  [[nodiscard]] virtual T energy_slope(const Spot<T, G>& /*spot*/,
                                       const Screw<T, G>& /*rate*/) const {
    return T(0);
  }
  /// How fast the load factor moves the field itself, if its force can jump.
  [[nodiscard]] virtual Screw<T, G> velocity(const Spot<T, G>& /*spot*/) const { return {}; }
  /// The motions that it resists at rest, of a piece that starts at `end`.
  virtual void add_ties(const Beam<T, G>& /*piece*/, std::size_t /*end*/,
                        List<Tie<T, G>>& /*ties*/) const {}
  /// A copy that acts with another `loading`, if it is a load.
  [[nodiscard]] virtual std::shared_ptr<const ForceField> with(const Staged<T>& /*loading*/) const {
    return nullptr;
  }

  /// How much of it acts, and how that grows with the load factor.
  [[nodiscard]] Sloped<T> share(Stage stage, const T& load_factor) const {
    if (is_ground) return {T(1), T(0)};
    return {T(loading.base(stage) + load_factor * loading.rate(stage)), loading.rate(stage)};
  }

  bool is_ground = false;  ///< it is a part of the structure, and no load
  bool is_one_sided = false;
  bool is_obstacle = false;
  Staged<T> loading{};
  double stiffness = 0;  ///< against translation: the greatest at rest
  std::size_t fewest_spans = 0;

  /// A pointer, so that only programs with fields compile their march.
  typename Bar<T, G>::Factory factory = nullptr;
};

/// The force that bends a section as readily as a field with these stiffnesses does: against
/// translation, between translation and rotation, and against rotation.
inline double equivalent_force(const std::array<double, 3>& stiffness, const Softness& softness) {
  // Along the member, a span must stay well short of ℓ√(k/EA) = π.
  constexpr double axial_margin = 4;
  const double bending = 1 / softness.to_moment;
  return std::sqrt(stiffness[0] * bending) +
         axial_margin * stiffness[0] * bending * softness.to_force +
         std::cbrt(stiffness[1] * bending) * std::cbrt(stiffness[1]) + stiffness[2];
}

}  // namespace curvebeam::detail
