#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/section/inversion.hpp>
#include <curvebeam/section/law.hpp>
#include <curvebeam/section/linear.hpp>
#include <curvebeam/section/section.hpp>
#include <numbers>
#include <optional>
#include <utility>

namespace curvebeam {
namespace detail {

template <class S>
struct FibreStress {
  S stress;
  S slope;
};

/// σ = E ln(λ)/λ.
template <Scalar T>
struct HenckyMaterial {
  using Number = Lanes<T>;  ///< for as many fibres as it takes at once

  T modulus;

  template <class S>
  [[nodiscard]] FibreStress<S> at(const S& strain) const {
    using std::log;
    const S one(T(1));
    const S stretch = one + strain;
    const S inverse = one / stretch;
    // The second term restores the digits of a small strain that 1 + strain rounds away.
    const S logarithm = log(stretch) + (strain - (stretch - one)) * inverse;
    const S secant = S(modulus) * inverse;
    return {S(secant * logarithm), S(secant * (one - logarithm) * inverse)};
  }

  [[nodiscard]] static bool rises(const T& strain) {
    return to_double(strain) < std::numbers::e - 1;
  }

  void validate() const { require_positive(modulus, "the modulus E"); }
};

/// A user's σ(λ), with its slope by automatic differentiation.
template <Scalar T, class Stress>
struct FunctionMaterial {
  using Number = T;

  Stress stress_of_stretch;

  [[nodiscard]] bool rises(const T& strain) const { return direct(strain).slope > 0; }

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
    using Number = typename Material::Number;
    constexpr std::size_t lanes = width<Number>;
    // Fibres wait in a queue, so that a batch is not read just as its parts are being stored.
    constexpr std::size_t room = lanes == 1 ? 1 : 8 * lanes;
    std::array<T, room> places;
    std::array<T, room> shares;
    std::size_t count = 0;
    const auto zero = Number(T(0));
    Resistance<Number> sum{{zero, zero}, {zero, zero, zero}};
    const auto add_waiting = [&] {
      for (; count % lanes != 0; ++count) places[count] = shares[count] = T(0);
      for (std::size_t i = 0; i < count; i += lanes)
        add(strains, load_lanes<Number>(&places[i]), load_lanes<Number>(&shares[i]), sum);
      count = 0;
    };
    model->section.for_each_fibre(curvature, [&](const T& z, const T& share) {
      places[count] = z;
      shares[count] = share;
      if (++count == room) add_waiting();
    });
    add_waiting();
    const auto& [forces, k] = sum;
    return {{sum_of_lanes(forces.normal), sum_of_lanes(forces.moment)},
            {sum_of_lanes(k.nn), sum_of_lanes(k.nm), sum_of_lanes(k.mm)}};
  }

  template <class Number>
  void add(const Strains<T>& strains, const Number& z, const Number& share,
           Resistance<Number>& sum) const {
    const auto one = Number(T(1));
    const Number per_length = one / (one + z * Number(curvature));
    const FibreStress<Number> fibre = model->material.at(
        Number((Number(strains.strain) + z * Number(strains.curvature_change)) * per_length));
    const Number force = share * fibre.stress;
    const Number stiffness = share * fibre.slope * per_length;
    sum.forces.normal += force;
    sum.forces.moment += force * z;
    sum.stiffness.nn += stiffness;
    sum.stiffness.nm += stiffness * z;
    sum.stiffness.mm += stiffness * z * z;
  }

  /// The stretch is monotonic in z, so the outermost fibres decide.
  [[nodiscard]] bool admits(const Strains<T>& strains) const {
    const auto rises = [&](const T& z) {
      const T strain = fibre_strain(strains, curvature, z);
      return strain > -1 && model->material.rises(strain);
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
