#pragma once

#include <curvebeam/core/force.hpp>
#include <curvebeam/core/geometry.hpp>
#include <curvebeam/section/law.hpp>
#include <memory>

// Results along a plane member.

namespace curvebeam {

/// Everything about one cross-section of a loaded member.
template <Scalar T = double>
struct Station {
  T fraction;         ///< of the member's unloaded length
  Point<T> position;  ///< where it is now
  Displacement<T> displacement;
  T normal;  ///< positive in tension
  T shear;   ///< along the section's left normal, on the face that looks along the member
  T moment;  ///< positive where it turns the member left
  T strain;  ///< of the centreline; like the next, with any eigenstrain in it
  T curvature_change;
  T shear_strain;
};

/// The stress of greatest magnitude in a member, with its sign, and where it is.
template <Scalar T = double>
struct PeakStress {
  T stress;
  T fraction;
  T z;
};

namespace detail {

template <Scalar T, Geometry G>
struct SectionPast;

/// A station, with what stresses and energy are found from.
template <Scalar T, Geometry G = Plane>
struct Reading;

template <Scalar T, Geometry G>
using StationIn = decltype(Reading<T, G>::station);
template <Scalar T, Geometry G>
using PeakStressIn = typename Reading<T, G>::Peak;

template <Scalar T>
struct Reading<T, Plane> {
  using Peak = PeakStress<T>;

  Station<T> station;
  Site<T> site;
  Strains<T> elastic;
  std::shared_ptr<const SectionPast<T, Plane>> past{};  ///< if it is inelastic
};

}  // namespace detail
}  // namespace curvebeam
