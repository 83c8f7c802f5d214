#pragma once

#include <concepts>
#include <curvebeam/material/bilinear.hpp>
#include <curvebeam/material/von_mises.hpp>
#include <curvebeam/section/inelastic.hpp>
#include <curvebeam/space/section/laws.hpp>
#include <curvebeam/space/section/rays.hpp>
#include <memory>
#include <optional>

namespace curvebeam::space {

/// A law with a memory: the normal stress of every fibre follows the material. A `Circle` or a
/// `Tube` of `Bilinear` also yields in torsion, by von Mises; all other torsion stays elastic.
/// Until a fibre yields, it is `Simplified`.
template <TwistingSection S, Material M>
class Inelastic {
  using T = typename S::scalar_type;
  using History = detail::SectionHistory<T, detail::Space>;
  static_assert(std::same_as<T, typename M::scalar_type>,
                "a section and its material must have the same scalar type");

 public:
  using scalar_type = T;
  static constexpr bool coupled = false;

  Inelastic(detail::Passed<S> section, detail::Passed<M> material,
            const NumberFor<T> auto& shear_modulus)
      : section_(detail::taken(section)),
        material_(detail::taken(material)),
        shear_modulus_(detail::given<T>(shear_modulus)) {}

  void validate() const {
    detail::validate_material(material_);
    elastic().validate();
  }

  // As it is at rest, and for small motions:
  [[nodiscard]] detail::Matrix6<T> compliance(const detail::Site<T>& site) const {
    return elastic().compliance(site);
  }
  [[nodiscard]] std::optional<detail::RodFibres<T>> fibres(const detail::Site<T>& site) const {
    return elastic().fibres(site);
  }

  [[nodiscard]] std::shared_ptr<const History> unstrained(const detail::Site<T>& /*site*/,
                                                          int fineness) const {
    const detail::Profile<T> profile = detail::checked_profile(section_);
    const auto rays = [&](const T& torsion) {
      return std::make_shared<const detail::Rays<T>>(profile, torsion, fineness);
    };
    if constexpr (detail::ProvidedMaterial<M> && requires { material_.bilinear(); }) {
      const std::optional<detail::Slider<T>> bilinear = material_.bilinear();
      if (bilinear && bilinear->stiffness > 0 && profile.corners.empty() &&
          profile.torsion_modulus) {
        return detail::LineSection<detail::VonMisesFibre<T>, detail::Space>::unstrained(
            {rays(T(0)), {detail::VonMisesFibre<T>(*bilinear, shear_modulus_)}});
      }
    }
    return detail::uniaxial_section<detail::Space>(rays(shear_modulus_ * profile.torsion_constant),
                                                   material_);
  }

 private:
  [[nodiscard]] Simplified<T> elastic() const {
    return {section_, detail::modulus_of(material_), shear_modulus_};
  }

  S section_;
  M material_;
  T shear_modulus_;
};

template <TwistingSection S, Material M, class ShearModulus>
Inelastic(S, M, ShearModulus) -> Inelastic<S, M>;

}  // namespace curvebeam::space
