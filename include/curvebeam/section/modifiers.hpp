#pragma once

#include <concepts>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/section/law.hpp>
#include <curvebeam/section/linear.hpp>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

// Laws that are made from other laws.

namespace curvebeam {
namespace detail {

template <class Inner, class S>
struct ShearSection : Inner {
  S shear_compliance;
};

template <class Inner, class S>
requires requires { typename Inner::template In<S>; }
struct ShearSection<Inner, S> : Inner {
  template <class Lanes>
  using In = ShearSection<typename Inner::template In<Lanes>, Lanes>;

  S shear_compliance;
};

/// The fibres of a law that has a section.
template <Law L, class T>
std::optional<Fibres<T>> fibres_of([[maybe_unused]] const L& law, const Site<T>& site,
                                   const Strains<T>& strains, const T& z) {
  if constexpr (ProvidedLaw<L>) {
    return law.fibres(site, strains, z);
  } else {
    return std::nullopt;
  }
}

}  // namespace detail

/// Adds Reissner's shear strain γ = V/GA to a law. GA includes any shear correction factor.
template <Law L>
requires(!detail::Shears<detail::PreparedOf<L>>) class WithShear {
  using T = typename L::scalar_type;

 public:
  using scalar_type = T;

  WithShear(detail::Passed<L> law, const NumberFor<T> auto& shear_stiffness)
      : law_(detail::taken(law)), shear_stiffness_(detail::given<T>(shear_stiffness)) {}

  void validate() const {
    detail::validate(law_);
    detail::require_positive(shear_stiffness_, "the shear stiffness GA");
  }

  [[nodiscard]] const std::vector<T>& breaks() const requires detail::varies<L> {
    return law_.breaks();
  }

  [[nodiscard]] detail::ShearSection<detail::PreparedOf<L>, T> prepared(
      const detail::Site<T>& site) const {
    return {detail::prepare(law_, site), T(1 / shear_stiffness_)};
  }

  [[nodiscard]] std::optional<detail::Fibres<T>> fibres(const detail::Site<T>& site,
                                                        const Strains<T>& e, const T& z) const {
    return detail::fibres_of(law_, site, e, z);
  }

  [[nodiscard]] auto unstrained(const detail::Site<T>& site,
                                int fineness) const requires detail::InelasticLaw<L> {
    return law_.unstrained(site, fineness);
  }

 private:
  L law_;
  T shear_stiffness_;
};

template <Law L, class Stiffness>
WithShear(L, Stiffness) -> WithShear<L>;

/// A function from the fraction of the length to a law.
template <class F>
concept LawFunction = Law<std::remove_cvref_t<std::invoke_result_t<const F&, double>>>;

/// A tapered or stepped member. Steps are found by sampling; name in `breaks` those that are closer
/// together than 1/300 of the length, or whose position carries a derivative.
template <LawFunction F>
class Varying {
  using Local = std::remove_cvref_t<std::invoke_result_t<const F&, double>>;
  using T = typename Local::scalar_type;

 public:
  using scalar_type = T;

  explicit Varying(detail::Passed<F> law_at_fraction, std::vector<T> breaks = {})
      : law_at_(detail::taken(law_at_fraction)), breaks_(std::move(breaks)) {}

  [[nodiscard]] const std::vector<T>& breaks() const { return breaks_; }

  [[nodiscard]] detail::PreparedOf<Local> prepared(const detail::Site<T>& site) const {
    return detail::about(
        [&] {
          return detail::message({"at ", site.fraction, " of its length"});
        },
        [&] {
          const Local law = law_at_(site.fraction);
          detail::validate(law);
          return detail::prepare(law, site);
        });
  }

  [[nodiscard]] std::optional<detail::Fibres<T>> fibres(const detail::Site<T>& site,
                                                        const Strains<T>& e, const T& z) const {
    return detail::fibres_of<Local>(law_at_(site.fraction), site, e, z);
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

}  // namespace curvebeam
