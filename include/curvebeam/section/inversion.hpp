#pragma once

#include <cmath>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/simd.hpp>
#include <curvebeam/section/law.hpp>
#include <curvebeam/section/rectangle.hpp>
#include <curvebeam/section/section.hpp>
#include <limits>

namespace curvebeam::detail {

/// A section with `resist(strains)`, `rest` (its compliance at rest) and `admits(strains)`: whether
/// every fibre's stress still rises.
template <class Section>
concept Iterates = requires(const Section& section) {
  section.admits({section.rest.nn, section.rest.nn});
};

/// Well above what rounding and `invert` leave in the strains at which a compliance is taken.
template <Scalar T>
double inversion_noise() {
  return std::pow(epsilon<T>(), 0.75);
}

/// Forces that a section has answered.
template <class S>
struct Answered {
  SectionForces<S> forces;
  Response<S> response;
};

/// Strains from forces by Newton's method, which sets out from a known answer. It measures by
/// work, a norm that needs no length to weigh N against M.
template <class S, Iterates Section>
Response<S> invert(const Section& section, const SectionForces<S>& forces,
                   const Answered<S>& from) {
  using T = typename LaneOf<S>::type;
  const auto limit = static_cast<T>(epsilon<T>() / 16);
  static const auto stale = static_cast<T>(std::pow(epsilon<T>(), 1.7));
  const SectionForces<S> more{S(forces.normal - from.forces.normal),
                              S(forces.moment - from.forces.moment)};
  Symmetric2<S> compliance = from.response.compliance;
  Strains<S> change = apply(compliance, more);
  Strains<S> strains{S(from.response.strains.strain + change.strain),
                     S(from.response.strains.curvature_change + change.curvature_change)};
  // The known answer may be another section's, which this one misses by a share of its whole work.
  S gain = work(more, change) + work(from.forces, from.response.strains);
  auto unsettled = gain != gain;  // NOLINT(misc-redundant-expression): a mask for any S
  int settled_passes = 0;
  for (int pass = 0; pass < 100; ++pass) {
    const Resistance<S> now = section.resist(strains);
    const SectionForces<S> lack{S(forces.normal - now.forces.normal),
                                S(forces.moment - now.forces.moment)};
    const S enough = S(limit) * work(forces, strains);
    // A stiffening material overshoots: out of its stable range, or so far up its curve that
    // Newton's method would only creep back.
    const auto too_far =
        !(section.admits(strains) && work(lack, change) + S(T(4)) * gain + enough >= S(T(0)));
    compliance = now.stiffness.inverse();
    const Strains<S> onward = apply(compliance, lack);
    if (any(too_far)) {
      // Each lane goes its own way, so that one with no answer cannot hold back the others.
      for (S Strains<S>::*part : {&Strains<S>::strain, &Strains<S>::curvature_change}) {
        change.*part = select(too_far, S(change.*part * S(T(0.5))), onward.*part);
        strains.*part += select(too_far, S(-(change.*part)), change.*part);
      }
      gain = select(too_far, S(gain * S(T(0.5))), work(lack, onward));
      unsettled = too_far || gain > enough;
      continue;
    }
    change = onward;
    strains.strain += change.strain;
    strains.curvature_change += change.curvature_change;
    gain = work(lack, change);
    unsettled = gain > enough;
    if (any(unsettled)) continue;
    // The compliance is that of the strains before this change, whose mean square is gain/EA.
    const int spare_passes = derivative_order<T> + (any(gain * section.rest.nn > S(stale)) ? 1 : 0);
    if (settled_passes++ >= spare_passes) break;
  }
  if constexpr (requires { section.steady_at_kink(strains, compliance); })
    section.steady_at_kink(strains, compliance);
  const auto none = S(T(std::numeric_limits<Real<T>>::quiet_NaN()));
  return {
      {select(unsettled, none, strains.strain), select(unsettled, none, strains.curvature_change)},
      compliance};
}

/// The same from rest.
template <class S, Iterates Section>
Response<S> invert(const Section& section, const SectionForces<S>& forces) {
  return invert(section, forces, Answered<S>{{}, {{}, section.rest}});
}

/// A nonlinear law integrates over the fibres, so it has no use for a shortened series.
template <Section S>
void validate_nonlinear_section(const S& section) {
  validate_section(section);
  if constexpr (requires { section.inertia(); }) {
    if (section.inertia() == Inertia::truncated) {
      refuse({"Inertia::truncated belongs to the Consistent law; leave it out"});
    }
  }
}

}  // namespace curvebeam::detail
