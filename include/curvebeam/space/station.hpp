#pragma once

#include <curvebeam/analysis/queries.hpp>
#include <curvebeam/space/element/equations.hpp>
#include <memory>

// Results along a member in space.

namespace curvebeam {
namespace space {

/// Everything about one cross-section of a loaded member. Its forces are those on the face that
/// looks along the member.
template <Scalar T = double>
struct Station {
  T fraction;         ///< of the member's unloaded length
  Point<T> position;  ///< where it is now
  Displacement<T> displacement;
  Axes<T> axes;     ///< the section's, as they stand now
  Point<T> force;   ///< in global axes
  Point<T> moment;  ///< likewise
  T normal;         ///< positive in tension; this and all that follows is in the section's axes
  T shear_y;
  T shear_z;
  T torque;
  T moment_y;
  T moment_z;
  Point<T> strain;            ///< of the centreline, then the two of shear; with any eigenstrain
  Point<T> curvature_change;  ///< the rate of twist, then about y and z; likewise
};

/// The stress of greatest magnitude in a member, with its sign, and where it is.
template <Scalar T = double>
struct PeakStress {
  T stress;
  T fraction;
  T y;
  T z;
};

}  // namespace space

namespace detail {

template <Scalar T>
struct Reading<T, Space> {
  using Peak = space::PeakStress<T>;

  space::Station<T> station;
  T fraction;  ///< at which to ask its law and loads
  Sextet<T> forces;
  Sextet<T> elastic;
  std::shared_ptr<const SectionPast<T, Space>> past{};  ///< if it is inelastic
};

template <Scalar T>
struct OwnQuery<T, Space> {
  using Solved = const Solution<T, Space>&;

  static T stress(Solved solution, const Member& member, const T& fraction, const T& y, const T& z);
  static T plastic_strain(Solved solution, const Member& member, const T& fraction, const T& y,
                          const T& z);
  static T torsional_stress(Solved solution, const Member& member, const T& fraction);
  static space::PeakStress<T> peak_torsional_stress(Solved solution, const Member& member);
};

}  // namespace detail
}  // namespace curvebeam
