#pragma once

#include <concepts>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/core/simd.hpp>
#include <curvebeam/section/fibre_section.hpp>
#include <curvebeam/section/inversion.hpp>
#include <curvebeam/section/law.hpp>
#include <curvebeam/section/linear.hpp>
#include <curvebeam/section/section.hpp>
#include <memory>
#include <optional>
#include <utility>

namespace curvebeam {
namespace detail {

/// σ = E ln(λ)/λ.
template <Scalar T>
struct HenckyMaterial {
  using Number = Lanes<T>;  ///< for as many fibres as it takes at once
  static constexpr bool takes_stretch = false;
  static constexpr bool may_kink = false;
  static constexpr bool may_be_rough = false;

  T modulus;

  template <class S>
  [[nodiscard]] FibreStress<S> at(const S& strain) const {
    const S one(T(1));
    const S stretch = one + strain;
    const S inverse = one / stretch;
    // The second term restores the digits of a small strain that 1 + strain rounds away.
    const S logarithm = log_of_lanes(stretch) + (strain - (stretch - one)) * inverse;
    const S secant = S(modulus) * inverse;
    return {S(secant * logarithm), S(secant * (one - logarithm) * inverse)};
  }

  void validate() const { require_positive(modulus, "the modulus E"); }
};

/// A user's σ(λ), with its slope by automatic differentiation.
template <Scalar T, class Stress>
struct FunctionMaterial {
  using Number = T;
  static constexpr bool takes_stretch = true;
  static constexpr bool may_kink = true;
  static constexpr bool may_be_rough = true;

  [[no_unique_address]] Stress stress_of_stretch;

  [[nodiscard]] FibreStress<T> at(const T& strain) const {
    const Dual<T> stress(stress_of_stretch(make_dual<1, T>(1 + strain, T(1))));
    return {taylor_part<T>(stress, 0), taylor_part<T>(stress, 1)};
  }

  void validate() const {
    const FibreStress<T> rest = at(T(0));
    require_positive(rest.slope, "the slope of the stress at a stretch of 1");
    if (!is_finite(rest.stress) ||
        magnitude(rest.stress) >= 8 * epsilon<T>() * to_double(rest.slope)) {
      refuse({"the stress at a stretch of 1 is ", rest.stress, "; it must be zero"});
    }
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
    FibreSection<S, Material> section{model_, curve_->get(), site.curvature,
                                      linearised.prepared(site).compliance};
    if (Material::may_be_rough && !section.is_current()) section.pieces = curve_->renew();
    return section;
  }

  [[nodiscard]] std::optional<Fibres<T>> fibres(const Site<T>& site, const Strains<T>& e,
                                                const T& z) const {
    return Fibres<T>{model_->section.extent(), area(model_->section),
                     fibre_stress(model_->material, fibre_strain(e, site.curvature, z)),
                     second_moment(model_->section)};
  }

 private:
  Box<FibreModel<S, Material>> model_;
  std::shared_ptr<SharedPieces<Real<T>>> curve_ = pieces_of<Real<T>>(model_->material);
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

/// Any stress, per unloaded area, as a generic function of the stretch λ. It may have kinks.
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
