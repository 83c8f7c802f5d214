#pragma once

#include <cmath>
#include <concepts>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/section/inversion.hpp>
#include <curvebeam/section/law.hpp>
#include <curvebeam/section/linear.hpp>
#include <curvebeam/section/section.hpp>
#include <optional>
#include <utility>

namespace curvebeam {
namespace detail {

template <Scalar T>
struct FibreStress {
  T stress;
  T slope;
};

/// σ = E ln(λ)/λ.
template <Scalar T>
struct HenckyMaterial {
  T modulus;

  [[nodiscard]] FibreStress<T> at(const T& strain) const {
    using std::log;
    const T stretch = 1 + strain;
    const T inverse = 1 / stretch;
    // The second term restores the digits of a small strain that 1 + strain rounds away.
    const T logarithm = log(stretch) + (strain - (stretch - 1)) * inverse;
    return {T(modulus * logarithm * inverse), T(modulus * (1 - logarithm) * inverse * inverse)};
  }

  void validate() const { require_positive(modulus, "the modulus E"); }
};

/// A user's σ(λ), with its slope by automatic differentiation.
template <Scalar T, class Stress>
struct FunctionMaterial {
  Stress stress_of_stretch;

  [[nodiscard]] FibreStress<T> at(const T& strain) const {
    FibreStress<T> fibre = direct(strain);
    // A formula in λ loses the digits of a small strain, but Simpson's rule on its slope does not.
    // The two must agree to the formula's rounding, or the curve bends too sharply for the rule.
    if (magnitude(strain) < 1e-2) {
      const T simpson =
          strain * (direct(T(0)).slope + 4 * direct(strain / 2).slope + fibre.slope) / 6;
      if (magnitude(T(simpson - fibre.stress)) < 8 * epsilon<T>() * magnitude(fibre.slope)) {
        fibre.stress = simpson;
      }
    }
    return fibre;
  }

  void validate() const {
    const FibreStress<T> rest = direct(T(0));
    require_positive(rest.slope, "the slope of the stress at a stretch of 1");
    if (!is_finite(rest.stress) ||
        magnitude(rest.stress) >= 8 * epsilon<T>() * to_double(rest.slope)) {
      refuse({"the stress at a stretch of 1 is ", rest.stress, "; it must be zero"});
    }
  }

  [[nodiscard]] FibreStress<T> direct(const T& strain) const {
    const Dual<T> stress(stress_of_stretch(make_dual<1, T>(1 + strain, T(1))));
    return {taylor_part<T>(stress, 0), taylor_part<T>(stress, 1)};
  }
};

template <Section S, class Material>
struct FibreModel {
  S section;
  Material material;
};

/// Forces and stiffness by quadrature over the fibres.
template <Section S, class Material>
struct FibreSection {
  using T = typename S::scalar_type;
  static constexpr bool coupled = true;

  Box<FibreModel<S, Material>> model;
  T curvature;
  Symmetric2<T> rest;

  [[nodiscard]] Resistance<T> resist(const Strains<T>& strains) const {
    Resistance<T> sum{{}, {T(0), T(0), T(0)}};
    model->section.for_each_fibre(curvature, [&](const T& z, const T& share) {
      const FibreStress<T> fibre = model->material.at(fibre_strain(strains, curvature, z));
      const T stiffness = share * fibre.slope / (1 + z * curvature);
      sum.forces.normal += share * fibre.stress;
      sum.forces.moment += share * fibre.stress * z;
      sum.stiffness.nn += stiffness;
      sum.stiffness.nm += stiffness * z;
      sum.stiffness.mm += stiffness * z * z;
    });
    return sum;
  }

  /// The stretch is monotonic in z, so the outermost fibres decide.
  [[nodiscard]] bool admits(const Strains<T>& strains) const {
    const auto rises = [&](const T& z) {
      const T strain = fibre_strain(strains, curvature, z);
      return strain > -1 && model->material.at(strain).slope > 0;
    };
    const Extent<T> extent = model->section.extent();
    return rises(extent.low) && rises(extent.high);
  }

  [[nodiscard]] Response<T> respond(const SectionForces<T>& forces) const {
    return invert(*this, forces);
  }
};

template <Section S, class Material>
class FibreLaw : public LawInterface<FibreLaw<S, Material>, typename S::scalar_type> {
  using T = typename S::scalar_type;

 public:
  FibreLaw(S section, Material material) : model_({std::move(section), std::move(material)}) {}

  void validate() const {
    validate_nonlinear_section(model_->section);
    model_->material.validate();
  }

  [[nodiscard]] FibreSection<S, Material> prepared(const Site<T>& site) const {
    const Consistent<S> linearised(model_->section, model_->material.at(T(0)).slope);
    return {model_, site.curvature, linearised.prepared(site).compliance};
  }

  [[nodiscard]] std::optional<Fibres<T>> fibres(const Site<T>& site, const Strains<T>& e,
                                                const T& z) const {
    return Fibres<T>{model_->section.extent(), area(model_->section),
                     model_->material.at(fibre_strain(e, site.curvature, z)).stress,
                     second_moment(model_->section)};
  }

 private:
  Box<FibreModel<S, Material>> model_;
};

}  // namespace detail

/// σ = E ln(λ)/λ: linear in the logarithmic strain. It has no inverse above λ = e.
template <Section S>
class Hencky : public detail::FibreLaw<S, detail::HenckyMaterial<typename S::scalar_type>> {
  using T = typename S::scalar_type;

 public:
  Hencky(detail::Passed<S> section, const NumberFor<T> auto& modulus)
      : detail::FibreLaw<S, detail::HenckyMaterial<T>>(detail::taken(section),
                                                       {detail::given<T>(modulus)}) {}
};

template <Section S, class Modulus>
Hencky(S, Modulus) -> Hencky<S>;

/// Any smooth stress, per unloaded area, as a generic function of the stretch λ.
template <Section S, std::invocable<detail::Dual<typename S::scalar_type>> Stress>
class Hyperelastic
    : public detail::FibreLaw<S, detail::FunctionMaterial<typename S::scalar_type, Stress>> {
  using Material = detail::FunctionMaterial<typename S::scalar_type, Stress>;

 public:
  Hyperelastic(detail::Passed<S> section, detail::Passed<Stress> stress_of_stretch)
      : detail::FibreLaw<S, Material>(detail::taken(section), {detail::taken(stress_of_stretch)}) {}
};

template <Section S, class Stress>
Hyperelastic(S, Stress) -> Hyperelastic<S, Stress>;

}  // namespace curvebeam
