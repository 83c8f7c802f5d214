#pragma once

#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/section/law.hpp>
#include <curvebeam/section/section.hpp>
#include <optional>
#include <utility>

namespace curvebeam {
namespace detail {

template <class S, bool Coupled>
struct LinearSection {
  template <class Lanes>
  using In = LinearSection<Lanes, Coupled>;
  static constexpr bool coupled = Coupled;

  Symmetric2<S> compliance;

  [[nodiscard]] Response<S> respond(const SectionForces<S>& forces) const {
    return {apply<Coupled>(compliance, forces), compliance};
  }

  [[nodiscard]] Resistance<S> resist(const Strains<S>& e) const {
    const Symmetric2<S> k = compliance.inverse();
    return {{S(k.nn * e.strain + k.nm * e.curvature_change),
             S(k.nm * e.strain + k.mm * e.curvature_change)},
            k};
  }
};

/// ε = (N + κM)/EA and Δκ = M/(E Iκ) + κε.
template <Scalar T>
Symmetric2<T> curved_bar_compliance(const T& axial, const T& bending, const T& curvature) {
  const T coupling = curvature / axial;
  return {T(1 / axial), coupling, T(1 / bending + curvature * coupling)};
}

/// What a law knows of the fibres of its section, for stresses.
template <Scalar T>
struct Fibres {
  Extent<T> extent;
  T area;
  T stress;  ///< at the z that was asked for
  T second_moment;
};

}  // namespace detail

/// ε = N/EA and Δκ = M/EI, whatever the curvature: right for slender members.
template <Scalar T = double>
class Simplified : public detail::LawInterface<Simplified<T>, T> {
 public:
  template <NumberFor<T> Axial, NumberFor<T> Bending>
  requires(!Section<Axial>)
      Simplified(const Axial& axial_stiffness, const Bending& bending_stiffness)
      : axial_(detail::given<T>(axial_stiffness)), bending_(detail::given<T>(bending_stiffness)) {}

  /// Unlike EA and EI, a section also gives stresses.
  template <Section S>
  requires std::same_as<typename S::scalar_type, T> Simplified(const S& section,
                                                               const NumberFor<T> auto& modulus)
      : modulus_(detail::given<T>(modulus)) {
    try {
      detail::validate_section(section);
      detail::require_positive(modulus_, "the modulus E");
      axial_ = modulus_ * area(section);
      bending_ = modulus_ * second_moment(section);
      extent_ = detail::opaque(section).extent();
    } catch (const InvalidModel& error) {
      complaint_ = error;  // Raised by `validate`, when there is a member to name.
    }
  }

  void validate() const {
    if (complaint_) throw InvalidModel(*complaint_);
    detail::require_positive(axial_, "the axial stiffness EA");
    detail::require_positive(bending_, "the bending stiffness EI");
  }

  [[nodiscard]] detail::LinearSection<T, false> prepared(const detail::Site<T>& site) const {
    if (extent_) detail::require_clearance(*extent_, site.curvature);
    return {{T(1 / axial_), T(0), T(1 / bending_)}};
  }

  [[nodiscard]] std::optional<detail::Fibres<T>> fibres(const detail::Site<T>& /*site*/,
                                                        const Strains<T>& e, const T& z) const {
    if (!extent_) return std::nullopt;
    return detail::Fibres<T>{*extent_, T(axial_ / modulus_),
                             T(modulus_ * (e.strain + z * e.curvature_change)),
                             T(bending_ / modulus_)};
  }

 private:
  T axial_ = T(0);
  T bending_ = T(0);
  T modulus_ = T(0);
  std::optional<Extent<T>> extent_;
  std::optional<InvalidModel> complaint_;
};

template <class Axial, class Bending>
requires(!Section<Axial>) Simplified(Axial, Bending)
->Simplified<detail::Promoted<Axial, Bending>>;

template <Section S, class Modulus>
Simplified(S, Modulus) -> Simplified<typename S::scalar_type>;

/// σ = E (λ − 1) in every fibre of a curved bar: Winkler's theory, for any rotation.
template <Section S>
class Consistent : public detail::LawInterface<Consistent<S>, typename S::scalar_type> {
  using T = typename S::scalar_type;

 public:
  Consistent(detail::Passed<S> section, const NumberFor<T> auto& modulus)
      : section_(detail::taken(section)), modulus_(detail::given<T>(modulus)) {}

  void validate() const {
    detail::validate_section(section_);
    detail::require_positive(modulus_, "the modulus E");
  }

  [[nodiscard]] detail::LinearSection<T, true> prepared(const detail::Site<T>& site) const {
    return {detail::curved_bar_compliance<T>(modulus_ * area(section_),
                                             modulus_ * second_moment(section_, site.curvature),
                                             site.curvature)};
  }

  [[nodiscard]] std::optional<detail::Fibres<T>> fibres(const detail::Site<T>& site,
                                                        const Strains<T>& e, const T& z) const {
    return detail::Fibres<T>{section_.extent(), area(section_),
                             T(modulus_ * detail::fibre_strain(e, site.curvature, z)),
                             second_moment(section_)};
  }

 private:
  S section_;
  T modulus_;
};

template <Section S, class Modulus>
Consistent(S, Modulus) -> Consistent<S>;

}  // namespace curvebeam
