#pragma once

#include <array>
#include <cmath>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/core/scalar.hpp>

namespace curvebeam {

/// Ways to measure the same state of a section. With λ = 1 + ε and κ = κ0 + Δκ:
enum class Formulation {
  standard,        ///< ε, Δκ;            N, M: the library's own
  simo_fox,        ///< (λ² − 1)/2, λκ;   N/λ − κM/λ², M/λ
  true_curvature,  ///< λ, k = κ/λ;       N + kM, λM
  decoupled        ///< ε, Δκ − κ0 ε;     N + κ0 M, M
};

/// Two strains, axial then bending, and the two forces that do work on them.
template <Scalar T = double>
struct SectionState {
  std::array<T, 2> strains;
  std::array<T, 2> forces;
};

namespace detail {

template <Scalar T>
SectionState<T> from_standard(const SectionState<T>& state, Formulation to, const T& unloaded) {
  const auto& [strain, change] = state.strains;
  const auto& [normal, moment] = state.forces;
  const T stretch = 1 + strain;
  const T curvature = unloaded + change;
  switch (to) {
    case Formulation::simo_fox:
      return {{T(strain + strain * strain / 2), T(stretch * curvature)},
              {T((normal - curvature * moment / stretch) / stretch), T(moment / stretch)}};
    case Formulation::true_curvature:
      return {{stretch, T(curvature / stretch)},
              {T(normal + curvature * moment / stretch), T(stretch * moment)}};
    case Formulation::decoupled:
      return {{strain, T(change - unloaded * strain)}, {T(normal + unloaded * moment), moment}};
    case Formulation::standard:
      break;
  }
  return state;
}

template <Scalar T>
SectionState<T> to_standard(const SectionState<T>& state, Formulation from, const T& unloaded) {
  using std::sqrt;
  const auto& [axial, bending] = state.strains;
  const auto& [force, moment] = state.forces;
  switch (from) {
    case Formulation::simo_fox: {
      const T stretch = sqrt(T(1 + 2 * axial));
      return {{T(2 * axial / (1 + stretch)), T(bending / stretch - unloaded)},
              {T(stretch * force + bending * moment / stretch), T(stretch * moment)}};
    }
    case Formulation::true_curvature:
      return {{T(axial - 1), T(axial * bending - unloaded)},
              {T(force - bending * moment / axial), T(moment / axial)}};
    case Formulation::decoupled:
      return {{axial, T(bending + unloaded * axial)}, {T(force - unloaded * moment), moment}};
    case Formulation::standard:
      break;
  }
  return state;
}

}  // namespace detail

/// The same state in another formulation. Throws `InvalidModel` unless the stretch is positive.
template <Scalar T = double>
SectionState<T> convert(const SectionState<T>& state, Formulation from, Formulation to,
                        const NumberFor<T> auto& unloaded_curvature) {
  const auto unloaded = static_cast<T>(unloaded_curvature);
  const SectionState<T> standard = detail::to_standard(detail::opaque(state), from, unloaded);
  detail::require_positive<T>(1 + standard.strains[0], "the centreline's stretch");
  detail::require_finite<T>(unloaded + standard.strains[1], "the curvature");
  detail::require_finite(standard.forces[0], "the normal force");
  detail::require_finite(standard.forces[1], "the moment");
  return detail::from_standard(standard, to, unloaded);
}

}  // namespace curvebeam
