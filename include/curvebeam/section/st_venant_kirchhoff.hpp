#pragma once

#include <array>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/section/inversion.hpp>
#include <curvebeam/section/law.hpp>
#include <curvebeam/section/linear.hpp>
#include <curvebeam/section/section.hpp>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

namespace curvebeam {
namespace detail {

/// With e = ε + zΔκ and g = 1 + zκ, the stress is E e (g + e)(2g + e) / 2g³. Its numerator is a
/// cubic in z, so N and M are sums over the five moments.
template <class S>
struct KirchhoffSection {
  template <class Lanes>
  using In = KirchhoffSection<Lanes>;
  static constexpr bool coupled = true;
  static constexpr double least_strain =
      std::numbers::inv_sqrt3 - 1;  ///< the stress is least there

  std::array<S, 5> moments;  ///< (E/2) ∫ zᵏ / g³ dA
  S curvature;
  S low;
  S high;
  Symmetric2<S> rest;

  [[nodiscard]] Resistance<S> resist(const Strains<S>& strains) const {
    using T = typename LaneOf<S>::type;
    const S& e0 = strains.strain;
    const S& e1 = strains.curvature_change;
    // Polynomials in z, by their coefficients: a = g + e, and b = a² − g² = e (2g + e).
    const S a0 = S(T(1)) + e0;
    const S a1 = curvature + e1;
    const S b0 = e0 * (a0 + S(T(1)));
    const S b1 = (e0 * a1 + e1) + (e0 * a1 + e1);
    const S b2 = e1 * (a1 + curvature);
    const auto sum = [&](int k, const S& c0, const S& c1, const S& c2) -> S {
      return c0 * moments[k] + c1 * moments[k + 1] + c2 * moments[k + 2];
    };
    const std::array<S, 3> b{sum(0, b0, b1, b2), sum(1, b0, b1, b2), sum(2, b0, b1, b2)};
    // The stress is a b, and its slope b + 2a².
    const S twice_a0 = a0 + a0;
    const S twice_a1 = a1 + a1;
    const auto slope = [&](int k) -> S {
      return b[k] + sum(k, twice_a0 * a0, twice_a0 * twice_a1, twice_a1 * a1);
    };
    return {{S(a0 * b[0] + a1 * b[1]), S(a0 * b[1] + a1 * b[2])}, {slope(0), slope(1), slope(2)}};
  }

  [[nodiscard]] static std::vector<double> peaks() { return {least_strain}; }

  [[nodiscard]] auto admits(const Strains<S>& strains) const {
    using T = typename LaneOf<S>::type;
    const auto rises = [&](const S& z) {
      return strains.strain + z * strains.curvature_change >
             S(T(least_strain)) * (S(T(1)) + z * curvature);
    };
    return rises(low) && rises(high);
  }

  [[nodiscard]] Response<S> respond(const SectionForces<S>& forces) const {
    return invert(*this, forces);
  }
};

}  // namespace detail

/// σ = E (λ³ − λ)/2: linear in the Green-Lagrange strain. It has no inverse below λ = 1/√3.
template <Section S>
class StVenantKirchhoff
    : public detail::LawInterface<StVenantKirchhoff<S>, typename S::scalar_type> {
  using T = typename S::scalar_type;

 public:
  StVenantKirchhoff(detail::Passed<S> section, const NumberFor<T> auto& modulus)
      : section_(detail::taken(section)), modulus_(detail::given<T>(modulus)) {}

  void validate() const {
    detail::validate_nonlinear_section(section_);
    detail::require_positive(modulus_, "the modulus E");
  }

  [[nodiscard]] detail::KirchhoffSection<T> prepared(const detail::Site<T>& site) const {
    const Extent<T> extent = section_.extent();
    const auto rest = Consistent<S>(section_, modulus_).prepared(site).compliance;
    std::array<T, 5> moments{T(0), T(0), T(0), T(0), T(0)};
    section_.for_each_fibre(site.curvature, [&](const T& z, const T& share) {
      const T g = 1 + z * site.curvature;
      T term = modulus_ * share / (2 * g * g * g);
      for (T& moment : moments) {
        moment += term;
        term *= z;
      }
    });
    return {moments, site.curvature, extent.low, extent.high, rest};
  }

  [[nodiscard]] std::optional<detail::Fibres<T>> fibres(const detail::Site<T>& site,
                                                        const Strains<T>& e, const T& z) const {
    const T strain = detail::fibre_strain(e, site.curvature, z);
    return detail::Fibres<T>{section_.extent(), area(section_),
                             T(modulus_ * strain * (1 + strain) * (2 + strain) / 2),
                             second_moment(section_)};
  }

 private:
  S section_;
  T modulus_;
};

template <Section S, class Modulus>
StVenantKirchhoff(S, Modulus) -> StVenantKirchhoff<S>;

}  // namespace curvebeam
