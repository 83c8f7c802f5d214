#pragma once

#include <array>
#include <concepts>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/core/scalar.hpp>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace curvebeam {

/// The normal force N, positive in tension, and the moment M, positive where it turns the member
/// left.
template <class T = double>
struct SectionForces {
  T normal = T(0);
  T moment = T(0);
};

/// The centreline's strain ε and change of curvature Δκ, per unloaded length.
template <class T = double>
struct Strains {
  T strain = T(0);
  T curvature_change = T(0);
};

/// ∂(N, M)/∂(ε, Δκ).
template <Scalar T = double>
using SectionTangent = std::array<std::array<T, 2>, 2>;

/// A law that a user writes: `strains(forces, unloaded_curvature)`, a template over the number
/// type. It returns NaN where it has no answer.
template <class L>
concept CustomLaw = Scalar<typename L::scalar_type> &&
    requires(const L& law, const SectionForces<detail::Dual<typename L::scalar_type>>& forces,
             const detail::Dual<typename L::scalar_type>& curvature) {
  {
    law.strains(forces, curvature)
    } -> std::same_as<Strains<detail::Dual<typename L::scalar_type>>>;
};

namespace detail {

/// Where along a member a law is asked.
template <Scalar T>
struct Site {
  T fraction;
  T curvature;
};

template <class L>
concept ProvidedLaw = requires(const L& law, const Site<typename L::scalar_type>& site) {
  law.prepared(site);
};

}  // namespace detail

/// What relates the forces in a section to its strains.
template <class L>
concept Law = detail::ProvidedLaw<L> || CustomLaw<L>;

namespace detail {

// A march sees a law as a *prepared section*: the few numbers that the law needs at one site, and
//   respond(forces)   the strains and their derivatives; NaN where there are none
//   coupled           whether N bends and M stretches
//   In<S>             if present, the same section with SIMD batches S for its numbers
//   shear_compliance  if present, 1/GA
//   may_kink          if present, whether the strains' derivatives may change abruptly
//   peaks()           if present, the strains at which its material's stress stops rising
//   doubt(strains)    if `may_be_in_doubt`, why it may miss the tolerance there

/// A symmetric 2 × 2 matrix over (N, M) and (ε, Δκ).
template <class S>
struct Symmetric2 {
  S nn;
  S nm;
  S mm;

  [[nodiscard]] S determinant() const { return nn * mm - nm * nm; }
  [[nodiscard]] Symmetric2 inverse() const {
    const S scale = S(1) / determinant();
    return {S(mm * scale), S(-nm * scale), S(nn * scale)};
  }
};

template <class S>
struct Response {
  Strains<S> strains;
  Symmetric2<S> compliance;
};

template <bool Coupled = true, class S>
Strains<S> apply(const Symmetric2<S>& compliance, const SectionForces<S>& forces) {
  if constexpr (Coupled) {
    return {S(compliance.nn * forces.normal + compliance.nm * forces.moment),
            S(compliance.nm * forces.normal + compliance.mm * forces.moment)};
  } else {
    return {S(compliance.nn * forces.normal), S(compliance.mm * forces.moment)};
  }
}

template <class S>
S work(const SectionForces<S>& forces, const Strains<S>& strains) {
  return forces.normal * strains.strain + forces.moment * strains.curvature_change;
}

template <class Prepared>
concept Shears = requires(const Prepared& section) {
  section.shear_compliance;
};

template <class Prepared>
concept MayKink = Prepared::may_kink;

template <class Prepared>
concept MayBeInDoubt = Prepared::may_be_in_doubt;

/// For the end of a complaint that a section has no inverse.
template <class Prepared>
std::string peak_hint([[maybe_unused]] const Prepared& section) {
  if constexpr (requires { section.peaks(); }) {
    const std::vector<double> at = section.peaks();
    if (at.size() == 1) return message({"; its stress stops rising at a strain of ", at[0]});
    if (at.size() == 2)
      return message({"; its stress stops rising at strains of ", at[0], " and ", at[1]});
  }
  return {};
}

/// Holds a value that may not be assignable or default-constructible, such as a lambda.
template <class Value>
class Box {
 public:
  Box() = default;
  explicit Box(const Value& value) : value_(opaque(value)) {}
  Box(const Box&) = default;
  Box& operator=(const Box& other) {
    if (this != &other && other.value_) value_.emplace(*other.value_);
    return *this;
  }
  ~Box() = default;
  const Value* operator->() const { return &*value_; }

 private:
  std::optional<Value> value_;
};

/// A user's law at one site. Its derivatives come from automatic differentiation.
template <CustomLaw L>
struct CustomSection {
  using T = typename L::scalar_type;
  static constexpr bool coupled = true;
  static constexpr bool may_kink = true;

  Box<L> law;
  T curvature;

  [[nodiscard]] Strains<Dual<T>> dual_strains(const SectionForces<Dual<T>>& forces) const {
    return law->strains(forces, lift<Dual<T>>(curvature));
  }

  [[nodiscard]] Response<T> respond(const SectionForces<T>& forces) const {
    const auto vary = [&](int normal, int moment) {
      return dual_strains(
          {make_dual(forces.normal, T(normal)), make_dual(forces.moment, T(moment))});
    };
    const auto by_normal = vary(1, 0);
    const auto by_moment = vary(0, 1);
    return {{taylor_part<T>(by_normal.strain, 0), taylor_part<T>(by_normal.curvature_change, 0)},
            {taylor_part<T>(by_normal.strain, 1), taylor_part<T>(by_moment.strain, 1),
             taylor_part<T>(by_moment.curvature_change, 1)}};
  }
};

template <Law L>
auto prepare(const L& law, const Site<typename L::scalar_type>& site) {
  if constexpr (ProvidedLaw<L>) {
    return law.prepared(site);
  } else {
    return CustomSection<L>{Box<L>(law), site.curvature};
  }
}

template <Law L>
using PreparedOf =
    decltype(prepare(std::declval<const L&>(), std::declval<Site<typename L::scalar_type>>()));

/// A law with a history. Its prepared section is then that of unloading.
template <class L>
concept InelasticLaw = requires(const L& law, const Site<typename L::scalar_type>& site) {
  law.unstrained(site, 0);
};

/// Whether the law changes along the member.
template <class L>
inline constexpr bool varies = requires(const L& law) {
  law.breaks();
};

/// Refuses a prepared section that is strained, unstable or not elastic when it carries nothing.
template <Scalar T, class Prepared>
void validate_at_rest(const Prepared& section) {
  const Response<T> rest = section.respond(SectionForces<T>{});
  if (!is_within(rest.strains.strain, T(0), T(0)) ||
      !is_within(rest.strains.curvature_change, T(0), T(0))) {
    refuse({"the law gives strains (", rest.strains.strain, ", ", rest.strains.curvature_change,
            ") under no force; it must give zero, and an eigenstrain can add the rest"});
  }
  const Symmetric2<T>& c = rest.compliance;
  require_positive<T>(c.nn, "the law's axial compliance");
  require_positive<T>(c.mm, "the law's bending compliance");
  require_positive<T>(1 - (c.nm / c.nn) * (c.nm / c.mm), "the determinant of the law's compliance");
  if constexpr (requires { section.dual_strains({}); }) {
    const T other = taylor_part<T>(
        section.dual_strains({make_dual(T(0), T(1)), make_dual(T(0), T(0))}).curvature_change, 1);
    if (magnitude(T(other - c.nm)) >
        default_tolerance<T>() * std::sqrt(to_double(c.nn) * to_double(c.mm))) {
      refuse({"the law is not elastic: d(strain)/dM is ", c.nm, " but d(curvature)/dN is ", other,
              "; derive both strains from one energy"});
    }
  }
}

/// The public face of the provided laws, from `prepared` and `stress`.
template <class Derived, Scalar T>
class LawInterface {
 public:
  using scalar_type = T;

  /// Throws `NoInverse` if no strains give these forces.
  [[nodiscard]] Strains<T> strains(const SectionForces<T>& forces,
                                   const T& unloaded_curvature = T(0)) const {
    require_finite(forces.normal, "the normal force");
    require_finite(forces.moment, "the moment");
    const auto section = at(unloaded_curvature);
    const Strains<T> found = section.respond(forces).strains;
    if (!is_finite(found.strain) || !is_finite(found.curvature_change)) {
      throw NoInverse(message({"the section law has no inverse at N = ", forces.normal,
                               " and M = ", forces.moment, ": a fibre would pass its peak stress",
                               peak_hint(section)}));
    }
    require_sure(section, found);
    return found;
  }

  [[nodiscard]] SectionForces<T> forces(const Strains<T>& strains,
                                        const T& unloaded_curvature = T(0)) const {
    return checked(strains, unloaded_curvature).forces;
  }

  [[nodiscard]] SectionTangent<T> tangent(const Strains<T>& strains,
                                          const T& unloaded_curvature = T(0)) const {
    const Symmetric2<T> k = checked(strains, unloaded_curvature).stiffness;
    return {{{k.nn, k.nm}, {k.nm, k.mm}}};
  }

  /// Why the sum over the fibres may miss the tolerance at these strains, if it may.
  [[nodiscard]] std::vector<std::string> warnings([[maybe_unused]] const Strains<T>& strains,
                                                  const T& unloaded_curvature = T(0)) const {
    const auto section = at(unloaded_curvature);
    if constexpr (MayBeInDoubt<decltype(section)>) {
      if (std::string doubt = section.doubt(strains); !doubt.empty()) return {std::move(doubt)};
    }
    return {};
  }

 private:
  [[nodiscard]] auto at(const T& curvature) const {
    const auto& law = static_cast<const Derived&>(*this);
    law.validate();
    require_finite(curvature, "the unloaded curvature");
    return law.prepared(Site<T>{T(0), curvature});
  }

  [[nodiscard]] auto checked(const Strains<T>& strains, const T& curvature) const {
    const auto section = at(curvature);
    auto result = section.resist(strains);
    if (!is_finite(result.forces.normal) || !is_finite(result.forces.moment)) {
      refuse({"the section law has no stress at a strain of ", strains.strain,
              " and a change of curvature of ", strains.curvature_change});
    }
    require_sure(section, strains);
    return result;
  }

  template <class Prepared>
  static void require_sure([[maybe_unused]] const Prepared& section,
                           [[maybe_unused]] const Strains<T>& strains) {
    if constexpr (MayBeInDoubt<Prepared>) {
      // A fixed rule may be the section itself, such as a few wires, so its sum is never refused.
      if (Prepared::has_fixed_rule) return;
      if (const std::string doubt = section.doubt(strains); !doubt.empty())
        refuse({"the section law cannot meet the tolerance: ", doubt});
    }
  }
};

/// What `resist(strains)` of a provided law's section returns.
template <class S>
struct Resistance {
  SectionForces<S> forces;
  Symmetric2<S> stiffness;
};

/// λ − 1 of the fibre at z.
template <Scalar T>
T fibre_strain(const Strains<T>& strains, const T& curvature, const T& z) {
  return (strains.strain + z * strains.curvature_change) / (1 + z * curvature);
}

}  // namespace detail
}  // namespace curvebeam
