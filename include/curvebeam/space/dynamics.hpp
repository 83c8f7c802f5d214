#pragma once

#include <cstddef>
#include <curvebeam/element/dynamic/slice_of.hpp>
#include <curvebeam/space/element/fields.hpp>
#include <curvebeam/space/element/rod.hpp>

// What small motions ask of a section in space.

namespace curvebeam::detail {

template <Scalar T>
Frame<T> axes_within(const Frame<T>& outer, const Frame<T>& inner) {
  return mapped(inner, [&](const Point3<T>& axis) { return into_axes(outer, axis); });
}

template <Scalar T>
Frame<T> turned_axes(const Sextet<T>& move) {
  const Frame<T> global{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  return global + quaternion_of(move.turn).swung(global);
}

template <Scalar T>
Frame<T> section_axes(const Beam<T, Space>& beam, const Place<T>& place,
                      const LocalShape<T, Space>& /*drawn*/, const Sextet<T>& move) {
  const Frame<T> unloaded = beam.bar->axes_at(beam.centreline(), place);
  return unloaded + quaternion_of(move.turn).swung(unloaded);
}

template <Scalar T>
Elasticity<T, Space> elasticity_of(const Bar<T, Space>& bar, const T& fraction,
                                   const Point3<T>& /*curvature*/, const Sextet<T>& force) {
  const Matrix6<T> compliance = bar.compliance(fraction);
  const RodSoftness softness = softness_of(compliance);
  Elasticity<T, Space> law{
      .softness = {softness.to_force, softness.to_moment},
      .moment_as_force = to_double(dot(force.turn, force.turn)) * softness.second};
  for (std::size_t i = 0; i < Space::dofs; ++i) {
    law.compliance[i] = screw_of<Space>(compliance[i]);
    law.strains[i] = -dot(law.compliance[i], force);
  }
  return law;
}

template <Scalar T>
Spot<T, Space> spot_of(const Slice<T, Space>& slice, const LocalShape<T, Space>& /*drawn*/) {
  return {slice.fraction, slice.position, slice.move.linear, slice.axes};
}

}  // namespace curvebeam::detail
