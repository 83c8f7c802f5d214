#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/analysis/station.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/snap.hpp>
#include <memory>
#include <string>
#include <vector>

// What `State` and `Mode` ask of a solution, whose type they need not see. results/ has the
// answers.

namespace curvebeam {

enum class Stability {
  stable,
  unstable,
  unknown  ///< without mass, under follower loads or moments that are fixed in space
};

namespace detail {

template <Scalar T, Geometry G>
class ModeField;

/// What a `Mode` holds: a field, or else one of the modes of a critical state.
template <Scalar T, Geometry G>
struct ModeSource {
  std::shared_ptr<const Solution<T, G>> solution;
  std::shared_ptr<const ModeField<T, G>> field{};
  std::size_t index = 0;
  T factor = T(1);
};

template <Scalar T, Geometry G>
struct Query {
  using Solved = const Solution<T, G>&;
  using Stations = std::vector<StationIn<T, G>>;
  using Compliance = std::array<std::array<T, G::dofs>, G::dofs>;

  static T load_factor(Solved solution);
  static DisplacementIn<T, G> displacement(Solved solution, const End& end);
  static ForceIn<T, G> reaction(Solved solution, const End& end);
  static ForceIn<T, G> reaction(Solved solution, const Obstacle& obstacle);
  static DisplacementIn<T, G> displacement(Solved solution, const Obstacle& obstacle);
  static T growth(Solved solution, std::size_t obstacle);  ///< of its radius
  static Stroke<T> stroke(Solved solution, const Obstacle& obstacle);
  static std::vector<Contact<T, G>> contacts(Solved solution, const Member& member);
  static Stations along(Solved solution, const Member& member, const std::vector<T>& fractions);
  static Stations along(Solved solution, const Member& member);
  static PeakStressIn<T, G> peak_stress(Solved solution, const Member& member);
  static T strain_energy(Solved solution, const Member& member);
  static T strain_energy(Solved solution);
  static T dissipated_energy(Solved solution, const Member& member);
  static T dissipated_energy(Solved solution);
  static T stiffness(Solved solution, const End& end, std::size_t dof);
  static Compliance compliance(Solved solution, const End& end);
  static Stability stability(Solved solution);
  static int unstable_modes(Solved solution);
  static const std::vector<T>& branch_points(Solved solution);
  static const std::vector<Snap<T>>& snaps(Solved solution);
  static std::size_t iterations(Solved solution);
  static std::size_t spans(Solved solution, const Member& member);
  static std::vector<std::string> warnings(Solved solution);

  static DisplacementIn<T, G> displacement(const ModeSource<T, G>& mode, const End& end);
  static DisplacementIn<T, G> displacement(const ModeSource<T, G>& mode, const Member& member,
                                           const T& fraction);
};

/// Those that only one geometry has.
template <Scalar T, Geometry G>
struct OwnQuery;

template <Scalar T>
struct OwnQuery<T, Plane> {
  using Solved = const Solution<T>&;

  static T stress(Solved solution, const Member& member, const T& fraction, const T& z);
  static T plastic_strain(Solved solution, const Member& member, const T& fraction, const T& z);
  static std::vector<Overlap<T>> overlaps(Solved solution);
};

}  // namespace detail

}  // namespace curvebeam
