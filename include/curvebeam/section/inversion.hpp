#pragma once

#include <cmath>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/section/law.hpp>
#include <curvebeam/section/rectangle.hpp>
#include <curvebeam/section/section.hpp>
#include <limits>

namespace curvebeam::detail {

/// The scalar in each lane of S, or S itself.
template <class S>
struct LaneOf {
  using type = S;
};

template <class S>
requires(!Scalar<S>) struct LaneOf<S> {
  using type = typename S::value_type;
};

/// Strains from forces by Newton's method, for a section with `resist(strains)`, `rest` (its
/// compliance at rest) and `admits(strains)`: whether every fibre's stress still rises.
template <class S, class Nonlinear>
Response<S> invert(const Nonlinear& section, const SectionForces<S>& forces) {
  using T = typename LaneOf<S>::type;
  const auto limit = static_cast<T>(epsilon<T>() / 16);
  Strains<S> strains = apply(section.rest, forces);
  // Work is a norm that needs no length to weigh N against M.
  const S enough =
      S(limit) * (forces.normal * strains.strain + forces.moment * strains.curvature_change);
  Strains<S> change = strains;
  Symmetric2<S> compliance = section.rest;
  auto unsettled = enough != enough;  // NOLINT(misc-redundant-expression): a mask for any S
  int spare_passes = derivative_order<T>;
  for (int pass = 0; pass < 60; ++pass) {
    // A stiffening material overshoots, perhaps out of the range in which it is stable.
    const auto outside = !section.admits(strains);
    if (any(outside)) {
      change = {S(change.strain * S(T(0.5))), S(change.curvature_change * S(T(0.5)))};
      strains.strain -= select(outside, change.strain, S(T(0)));
      strains.curvature_change -= select(outside, change.curvature_change, S(T(0)));
      unsettled = outside;
      continue;
    }
    const Resistance<S> now = section.resist(strains);
    compliance = now.stiffness.inverse();
    const SectionForces<S> lack{S(forces.normal - now.forces.normal),
                                S(forces.moment - now.forces.moment)};
    change = apply(compliance, lack);
    strains.strain += change.strain;
    strains.curvature_change += change.curvature_change;
    unsettled = lack.normal * change.strain + lack.moment * change.curvature_change > enough;
    if (!any(unsettled) && spare_passes-- <= 0) break;
  }
  const auto none = S(T(std::numeric_limits<Real<T>>::quiet_NaN()));
  return {
      {select(unsettled, none, strains.strain), select(unsettled, none, strains.curvature_change)},
      compliance};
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
