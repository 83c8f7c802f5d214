#pragma once

#include <cstddef>
#include <curvebeam/element/dynamic/slice.hpp>
#include <curvebeam/element/field/force_field.hpp>
#include <curvebeam/element/span/beam.hpp>

// What a slice is filled from. space/dynamics.hpp has the first three functions for space.

namespace curvebeam::detail {

/// Those of a section that has made a move.
template <Scalar T>
Point<T> section_axes(const Beam<T>& /*beam*/, const Place<T>& /*place*/,
                      const LocalShape<T>& drawn, const Triple<T>& move) {
  return from_axes(direction(move.turn), drawn.tangent);
}

template <Scalar T>
Elasticity<T, Plane> elasticity_of(const Bar<T>& bar, const T& fraction, const T& curvature,
                                   const Triple<T>& force) {
  const auto section = bar.any_section({fraction, curvature});
  const auto [strains, c] = section->respond({T(-force.linear.x), T(-force.turn)});
  const T& shear = section->shear_compliance;
  return {{{{{c.nn, T(0)}, c.nm}, {{T(0), shear}, T(0)}, {{c.nm, T(0)}, c.mm}}},
          {{strains.strain, T(-shear * force.linear.y)}, strains.curvature_change},
          {to_double(T(c.nn + shear)), to_double(c.mm)}};
}

template <Scalar T>
Spot<T> spot_of(const Slice<T, Plane>& slice, const LocalShape<T>& drawn) {
  return {slice.fraction, slice.position, drawn.tangent, drawn.curvature, slice.move};
}

/// Adds that of a field, of which a share acts.
template <Scalar T, Geometry G>
void add_stiffness(Slice<T, G>& slice, const T& share, const Pull<T, G>& pull) {
  for (std::size_t j = 0; j < G::dofs; ++j) {
    const Screw<T, G> column =
        pull.stiffness[j] - skew_force<T, G>(T(0), pull.force.turn, Screw<T, G>::unit(j));
    for (std::size_t i = 0; i < G::dofs; ++i) slice.stiffness[i][j] += share * column[i];
  }
}

}  // namespace curvebeam::detail
