#pragma once

#include <array>
#include <curvebeam/section/inelastic/section_history.hpp>

namespace curvebeam::detail {

/// Two positive numbers that change with any of those of a material, so that a soft zone can be
/// found along a member: the work of a stretch far beyond yield, and the part of it that is stored.
template <Scalar T, Geometry G>
std::array<Real<T>, 2> strength_of(const SectionHistory<T, G>& unstrained) {
  const SectionVector<T, G> far{T(0.25)};
  const auto stretched = unstrained.after({{}, far}, default_accuracy);
  const T stored = stretched->stored_energy(far);
  return {real_part<T>(stored + stretched->dissipated_energy), real_part(stored)};
}

}  // namespace curvebeam::detail
