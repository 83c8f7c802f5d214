#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <curvebeam/section/law.hpp>
#include <curvebeam/space/section/profile.hpp>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

// The laws of a rod. These are linear, over (N, Vy, Vz, T, My, Mz) in the section's axes.

namespace curvebeam {
namespace detail {

template <class T>
using Matrix6 = std::array<std::array<T, 6>, 6>;

/// By Gauss and Jordan, with the pivots on the diagonal and the last first. Returns whether all
/// were positive.
template <Scalar T>
bool invert(Matrix6<T>& a) {
  bool is_definite = true;
  for (std::size_t p = a.size(); p-- > 0;) {
    is_definite = is_definite && a[p][p] > 0;
    const T scale = 1 / std::exchange(a[p][p], T(1));
    for (T& number : a[p]) number *= scale;
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (i == p) continue;
      const T factor = std::exchange(a[i][p], T(0));
      for (std::size_t j = 0; j < a.size(); ++j) a[i][j] -= factor * a[p][j];
    }
  }
  return is_definite;
}

template <Scalar T>
Matrix6<T> diagonal_matrix(const std::array<T, 6>& diagonal) {
  Matrix6<T> made;
  for (std::size_t i = 0; i < made.size(); ++i) {
    made[i].fill(T(0));
    made[i][i] = diagonal[i];
  }
  return made;
}

/// What stresses and weights are found from.
template <Scalar T>
struct RodFibres {
  Profile<T> profile;
  T modulus;
};

}  // namespace detail

namespace space {

template <class L>
concept Law = requires(const L& law, const detail::Site<typename L::scalar_type>& site) {
  typename std::bool_constant<L::coupled>;
  { law.compliance(site) } -> std::same_as<detail::Matrix6<typename L::scalar_type>>;
  law.fibres(site);
};

/// Stretches, twists and bends, each by itself, and does not shear.
template <Scalar T = double>
class Simplified {
 public:
  using scalar_type = T;
  static constexpr bool coupled = false;

  /// `bending_y` is EI against a moment about the section's y.
  Simplified(const NumberFor<T> auto& axial, const NumberFor<T> auto& torsional,
             const NumberFor<T> auto& bending_y, const NumberFor<T> auto& bending_z)
      : stiffnesses_{detail::given<T>(axial), detail::given<T>(torsional),
                     detail::given<T>(bending_y), detail::given<T>(bending_z)} {}

  /// Unlike those four, a section also gives stresses.
  template <TwistingSection S>
  requires std::same_as<typename S::scalar_type, T> Simplified(
      const S& section, const NumberFor<T> auto& modulus, const NumberFor<T> auto& shear_modulus) {
    const auto e = detail::given<T>(modulus);
    const auto g = detail::given<T>(shear_modulus);
    try {
      const detail::Profile<T>& profile =
          fibres_.emplace(detail::RodFibres<T>{detail::checked_profile(detail::opaque(section)), e})
              .profile;
      detail::require_positive(e, "the modulus E");
      detail::require_positive(g, "the shear modulus G");
      stiffnesses_ = {T(e * profile.area), T(g * profile.torsion_constant),
                      T(e * profile.inertia_y), T(e * profile.inertia_z)};
    } catch (const InvalidModel& error) {
      complaint_ = error;  // Raised by `validate`, when there is a member to name.
    }
  }

  void validate() const {
    if (complaint_) throw InvalidModel(*complaint_);
    detail::require_positive(stiffnesses_[0], "the axial stiffness EA");
    detail::require_positive(stiffnesses_[1], "the torsional stiffness GJ");
    detail::require_positive(stiffnesses_[2], "the bending stiffness EI_y");
    detail::require_positive(stiffnesses_[3], "the bending stiffness EI_z");
  }

  [[nodiscard]] detail::Matrix6<T> compliance(const detail::Site<T>& /*site*/) const {
    const auto& k = stiffnesses_;
    return detail::diagonal_matrix<T>(
        {T(1 / k[0]), T(0), T(0), T(1 / k[1]), T(1 / k[2]), T(1 / k[3])});
  }

  [[nodiscard]] std::optional<detail::RodFibres<T>> fibres(const detail::Site<T>& /*site*/) const {
    return fibres_;
  }

 private:
  std::array<T, 4> stiffnesses_{};
  std::optional<detail::RodFibres<T>> fibres_;
  std::optional<InvalidModel> complaint_;
};

template <detail::ScalarOrInteger A, detail::ScalarOrInteger J, detail::ScalarOrInteger Y,
          detail::ScalarOrInteger Z>
Simplified(A, J, Y, Z) -> Simplified<detail::Promoted<A, J, Y, Z>>;

template <TwistingSection S, class Modulus, class ShearModulus>
Simplified(S, Modulus, ShearModulus) -> Simplified<typename S::scalar_type>;

/// Adds the shear strains Vy/GA_y and Vz/GA_z to a law. Each GA includes any correction factor.
template <Law L>
requires(!L::coupled) class WithShear {
  using T = typename L::scalar_type;

 public:
  using scalar_type = T;
  static constexpr bool coupled = false;

  WithShear(detail::Passed<L> law, const NumberFor<T> auto& shear_y,
            const NumberFor<T> auto& shear_z)
      : law_(detail::taken(law)),
        shear_y_(detail::given<T>(shear_y)),
        shear_z_(detail::given<T>(shear_z)) {}

  void validate() const {
    detail::validate(law_);
    detail::require_positive(shear_y_, "the shear stiffness GA_y");
    detail::require_positive(shear_z_, "the shear stiffness GA_z");
  }

  [[nodiscard]] const std::vector<T>& breaks() const requires detail::varies<L> {
    return law_.breaks();
  }

  [[nodiscard]] detail::Matrix6<T> compliance(const detail::Site<T>& site) const {
    detail::Matrix6<T> made = law_.compliance(site);
    made[1][1] += 1 / shear_y_;
    made[2][2] += 1 / shear_z_;
    return made;
  }

  [[nodiscard]] std::optional<detail::RodFibres<T>> fibres(const detail::Site<T>& site) const {
    return law_.fibres(site);
  }

  [[nodiscard]] auto unstrained(const detail::Site<T>& site,
                                int fineness) const requires detail::InelasticLaw<L> {
    return law_.unstrained(site, fineness);
  }

 private:
  L law_;
  T shear_y_;
  T shear_z_;
};

template <Law L, class Y, class Z>
WithShear(L, Y, Z) -> WithShear<L>;

/// The full stiffness of a composite section: (N, Vy, Vz, T, My, Mz) by the three strains, the rate
/// of twist and the two changes of curvature. It must be symmetric and positive definite.
template <Scalar T = double>
class Anisotropic {
 public:
  using scalar_type = T;
  static constexpr bool coupled = true;

  explicit Anisotropic(const std::array<std::array<T, 6>, 6>& stiffness)
      : stiffness_(detail::opaque(stiffness)) {}

  void validate() const {
    // Of the diagonal: what a matrix that was printed with five digits may be off by.
    constexpr double rounding = 1e-4;
    for (std::size_t i = 0; i < stiffness_.size(); ++i) {
      detail::require_positive(stiffness_[i][i],
                               "an entry on the diagonal of the section's stiffness");
      for (std::size_t j = 0; j < i; ++j) {
        const T skew = stiffness_[i][j] - stiffness_[j][i];
        detail::require_finite(skew, "an entry of the section's stiffness");
        if (detail::magnitude(skew) > rounding * std::sqrt(detail::to_double(stiffness_[i][i]) *
                                                           detail::to_double(stiffness_[j][j])))
          detail::refuse({"the section's stiffness is not symmetric: [", i, "][", j, "] is ",
                          stiffness_[i][j], " but [", j, "][", i, "] is ", stiffness_[j][i]});
      }
    }
    detail::Matrix6<T> copy = symmetric();
    if (!detail::invert(copy))
      detail::refuse(
          {"the section's stiffness is not positive definite; check its couplings, and that the "
           "forces come before the moments"});
  }

  [[nodiscard]] detail::Matrix6<T> compliance(const detail::Site<T>& /*site*/) const {
    detail::Matrix6<T> made = symmetric();
    detail::invert(made);
    return made;
  }

  [[nodiscard]] std::optional<detail::RodFibres<T>> fibres(const detail::Site<T>& /*site*/) const {
    return std::nullopt;
  }

 private:
  [[nodiscard]] detail::Matrix6<T> symmetric() const {
    detail::Matrix6<T> mean;
    for (std::size_t i = 0; i < mean.size(); ++i) {
      for (std::size_t j = 0; j < mean.size(); ++j)
        mean[i][j] = (stiffness_[i][j] + stiffness_[j][i]) / 2;
    }
    return mean;
  }

  detail::Matrix6<T> stiffness_;
};

/// A function from the fraction of the length to a law.
template <class F>
concept LawFunction = Law<std::remove_cvref_t<std::invoke_result_t<const F&, double>>>;

/// A tapered or stepped member, as in the plane. Its section may not come to a point.
template <LawFunction F>
class Varying {
  using Local = std::remove_cvref_t<std::invoke_result_t<const F&, double>>;
  using T = typename Local::scalar_type;

 public:
  using scalar_type = T;
  static constexpr bool coupled = Local::coupled;

  explicit Varying(detail::Passed<F> law_at_fraction, std::vector<T> breaks = {})
      : law_at_(detail::taken(law_at_fraction)), breaks_(std::move(breaks)) {}

  [[nodiscard]] const std::vector<T>& breaks() const { return breaks_; }

  [[nodiscard]] detail::Matrix6<T> compliance(const detail::Site<T>& site) const {
    return detail::about(
        [&] {
          return detail::message({"at ", site.fraction, " of its length"});
        },
        [&] {
          const Local law = law_at_(site.fraction);
          detail::validate(law);
          return law.compliance(site);
        });
  }

  [[nodiscard]] std::optional<detail::RodFibres<T>> fibres(const detail::Site<T>& site) const {
    return law_at_(site.fraction).fibres(site);
  }

  [[nodiscard]] auto unstrained(const detail::Site<T>& site,
                                int fineness) const requires detail::InelasticLaw<Local> {
    return law_at_(site.fraction).unstrained(site, fineness);
  }

 private:
  F law_at_;
  std::vector<T> breaks_;
};

template <LawFunction F>
Varying(
    F,
    std::vector<typename std::remove_cvref_t<std::invoke_result_t<const F&, double>>::scalar_type> =
        {}) -> Varying<F>;

}  // namespace space
}  // namespace curvebeam
