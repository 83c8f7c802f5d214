#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/point.hpp>
#include <curvebeam/material/bilinear.hpp>
#include <curvebeam/material/fibre.hpp>

namespace curvebeam::detail {

/// A bilinear fibre that stretches and shears, with the strains (ε, γ/√3) and the stresses
/// (σ, √3 τ). Less its back stress, the stress x stays within a circle of radius Y.
///
/// A straight step is integrated exactly. With the moduli D = (E + H, 3G + H) and an elastic change
/// v of x, its direction n turns towards that of a = (v₁D₂, v₂D₁). The angle φ between them obeys
/// Y φ′ = −|a| sin φ / n·Dn.
template <Scalar T>
class VonMisesFibre {
 public:
  using scalar_type = T;
  using History = std::array<T, 2>;  ///< the plastic strains
  static constexpr std::size_t ways = 2;

  VonMisesFibre(const Slider<T>& bilinear, const T& shear_modulus)
      : elastic_{T(bilinear.stiffness + bilinear.slope_after), T(3 * shear_modulus)},
        yield_(elastic_[0] * bilinear.yield_strain),
        hardening_(elastic_[0] * bilinear.slope_after / bilinear.stiffness),
        moduli_{T(elastic_[0] + hardening_), T(elastic_[1] + hardening_)} {}

  [[nodiscard]] T yield_margin(const StrainStep<T, 2>& step, const History& plastic) const {
    const Point<T> x = trial(step.to, plastic);
    return dot(x, x) - yield_ * yield_;
  }

  /// Whether a step that ends with this margin could change the shape of the stress much.
  [[nodiscard]] bool is_long(const T& margin) const { return 2 * margin > yield_ * yield_; }

  /// The slope is symmetric, and exact where the step is short or n turns little.
  FibreResponse<T, 2> respond(const StrainStep<T, 2>& step, History& plastic) const {
    FibreResponse<T, 2> found{{}, {{{elastic_[0], T(0)}, {T(0), elastic_[1]}}}};
    if (yield_margin(step, plastic) > 0) {
      const Flow flow = flow_of(step, plastic);
      const std::array<T, 2> x{flow.stress.x, flow.stress.y};
      const std::array<T, 2> along{T(-x[1] / moduli_[0]), T(x[0] / moduli_[1])};
      const T share = flow.memory / (x[0] * along[1] - x[1] * along[0]);
      for (std::size_t i = 0; i < ways; ++i) {
        plastic[i] = (elastic_[i] * step.to[i] - x[i]) / moduli_[i];
        found.slope[i][i] *= hardening_ / moduli_[i];
        for (std::size_t j = 0; j < ways; ++j)
          found.slope[i][j] += share * elastic_[i] * along[i] * elastic_[j] * along[j];
      }
    }
    for (std::size_t i = 0; i < ways; ++i)
      found.stress[i] = elastic_[i] * (step.to[i] - plastic[i]);
    return found;
  }

  [[nodiscard]] T stored_energy(const std::array<T, 2>& strain, const History& plastic) const {
    T sum = hardening_ * inner(plastic, plastic);
    for (std::size_t i = 0; i < ways; ++i)
      sum += elastic_[i] * (strain[i] - plastic[i]) * (strain[i] - plastic[i]);
    return sum / 2;
  }

  /// Y ∫ n·v / n·Dn, over the part of the step that flows.
  [[nodiscard]] T dissipated_energy(const StrainStep<T, 2>& step, const History& plastic) const {
    using std::atan;
    using std::log;
    if (!(yield_margin(step, plastic) > 0)) return T(0);
    const Flow flow = flow_of(step, plastic);
    const auto& [first, last] = flow.half_tangents;
    return yield_ * yield_ *
           (flow.drive.x * (flow.decay + log(T((1 + last * last) / (1 + first * first)))) +
            flow.drive.y * 2 * (atan(first) - atan(last)));
  }

 private:
  struct Flow {
    Point<T> stress;                             ///< x at the end
    T memory = T(1);                             ///< the share of a change of v that turns x
    Point<T> drive{};                            ///< v / |a|, in the axes of a
    std::array<T, 2> half_tangents{T(0), T(0)};  ///< tan φ/2, at the start and at the end
    T decay = T(0);                              ///< the logarithm of their ratio
  };

  [[nodiscard]] Point<T> trial(const std::array<T, 2>& strain, const History& plastic) const {
    return {Computed{}, T(elastic_[0] * strain[0] - moduli_[0] * plastic[0]),
            T(elastic_[1] * strain[1] - moduli_[1] * plastic[1])};
  }

  [[nodiscard]] Flow flow_of(const StrainStep<T, 2>& step, const History& plastic) const {
    using std::exp;
    using std::sqrt;
    const Point<T> end = trial(step.to, plastic);
    Point<T> start = trial(step.from, plastic);
    // An interpolated history may lie just outside the circle.
    if (dot(start, start) > yield_ * yield_) start = T(yield_ / norm(start)) * start;
    const Point<T> whole = end - start;
    const T square = dot(whole, whole);
    const T lead = dot(start, whole);
    const T room = std::max(T(yield_ * yield_ - dot(start, start)), T(0));
    const T elastic_share =
        square > 0 ? T((sqrt(T(lead * lead + square * room)) - lead) / square) : T(1);
    if (!(elastic_share < 1)) return {end};
    const Point<T> v = T(1 - elastic_share) * whole;
    const Point<T> a{Computed{}, T(v.x * moduli_[1]), T(v.y * moduli_[0])};
    const T size = norm(a);
    const Point<T> limit = T(1 / size) * a;
    const Point<T> first = T(1 / yield_) * (end - v);
    const T first_half = cross(limit, first) / (1 + dot(limit, first));

    // With tan φ/2 falling as exp(−ρ): n∞·Dn∞ ρ + (D₂ − D₁) [cos(φ + 2ψ∞)] = |a|/Y.
    const auto modulus = [&](const Point<T>& n) -> T {
      return moduli_[0] * n.x * n.x + moduli_[1] * n.y * n.y;
    };
    const auto swerve = [&](const Point<T>& n) -> T {
      return (moduli_[1] - moduli_[0]) * from_axes(limit, n).x;
    };
    T decay = size / (yield_ * modulus(first));
    T left;
    T half;
    Point<T> n;
    constexpr int most_passes = 30;  // Newton's method takes two or three.
    for (int pass = 0; pass < most_passes; ++pass) {
      left = exp(T(-decay));
      half = first_half * left;
      n = T(1 / (1 + half * half)) *
          from_axes(limit, {Computed{}, T(1 - half * half), T(2 * half)});
      const T change =
          (size / yield_ - modulus(limit) * decay - swerve(n) + swerve(first)) / modulus(n);
      decay = std::max(T(decay + change), T(decay / 2));
      if (magnitude(change) > std::sqrt(default_tolerance<T>()) && magnitude(half) > epsilon<T>())
        continue;
      // What is left is linear, and dφ = −sin φ dρ.
      n = n - T(change * cross(limit, n)) * left_of(n);
      half -= change * half;
      break;
    }
    const bool is_short = to_double(decay) < std::sqrt(epsilon<T>());
    return {yield_ * n,
            is_short ? T(1) : T(elastic_share * left + (1 - elastic_share) * (1 - left) / decay),
            T(1 / size) * into_axes(limit, v),
            {first_half, half},
            decay};
  }

  std::array<T, 2> elastic_;  ///< E and 3G
  T yield_;
  T hardening_;  ///< H
  std::array<T, 2> moduli_;
};

}  // namespace curvebeam::detail
