#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/analysis/queries.hpp>
#include <curvebeam/core/linkage.hpp>
#include <curvebeam/structure/handles.hpp>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/analysis/results/answers.hpp>
#endif

namespace curvebeam {

/// A structure in equilibrium. It is cheap to copy, never changes, and outlives the structure.
template <Scalar T = double, detail::Geometry G = detail::Plane>
class State {
 public:
  /// Zero while the constant loads are still coming on.
  [[nodiscard]] T load_factor() const { return Query::load_factor(*inside_); }

  [[nodiscard]] detail::DisplacementIn<T, G> displacement(const End& end) const {
    return Query::displacement(*inside_, end);
  }

  /// What the supports and ground springs put on the joint that an end belongs to.
  [[nodiscard]] detail::ForceIn<T, G> reaction(const End& end) const {
    return Query::reaction(*inside_, end);
  }

  /// What an obstacle puts on the structure, with the moment about the origin.
  [[nodiscard]] detail::ForceIn<T, G> reaction(const Obstacle& obstacle) const {
    return Query::reaction(*inside_, obstacle);
  }

  /// How far an obstacle has been shifted and turned.
  [[nodiscard]] detail::DisplacementIn<T, G> displacement(const Obstacle& obstacle) const {
    return Query::displacement(*inside_, obstacle);
  }

  /// Where obstacles and other members press on a member, from its start to its end.
  [[nodiscard]] std::vector<Contact<T, G>> contacts(const Member& member) const {
    return Query::contacts(*inside_, member);
  }

  /// The section at a fraction of a member's length: just past any kink or point load there.
  [[nodiscard]] detail::StationIn<T, G> at(const Member& member,
                                           const NumberFor<T> auto& fraction) const {
    return along(member, {static_cast<T>(fraction)})[0];
  }

  /// The same for many fractions, at much less cost.
  [[nodiscard]] std::vector<detail::StationIn<T, G>> along(const Member& member,
                                                           const std::vector<T>& fractions) const {
    return Query::along(*inside_, member, fractions);
  }

  /// Sections close enough to plot, with both sides of every kink, step and point load.
  [[nodiscard]] std::vector<detail::StationIn<T, G>> along(const Member& member) const {
    return Query::along(*inside_, member);
  }

  /// The normal stress, per unloaded area, at z from the centroid towards the member's right.
  [[nodiscard]] T stress(const Member& member, const NumberFor<T> auto& fraction,
                         const NumberFor<T> auto& z) const requires detail::is_plane<G> {
    return OwnQuery::stress(*inside_, member, static_cast<T>(fraction), static_cast<T>(z));
  }

  /// The same in space, at (y, z) in the section's axes.
  [[nodiscard]] T stress(const Member& member, const NumberFor<T> auto& fraction,
                         const NumberFor<T> auto& y, const NumberFor<T> auto& z) const
      requires(!detail::is_plane<G>) {
    return OwnQuery::stress(*inside_, member, static_cast<T>(fraction), static_cast<T>(y),
                            static_cast<T>(z));
  }

  /// What a fibre's strain would be without its stress and any eigenstrain: its plastic strain, or
  /// that of a superelastic transformation.
  [[nodiscard]] T plastic_strain(const Member& member, const NumberFor<T> auto& fraction,
                                 const NumberFor<T> auto& z) const requires detail::is_plane<G> {
    return OwnQuery::plastic_strain(*inside_, member, static_cast<T>(fraction), static_cast<T>(z));
  }

  /// The same in space.
  [[nodiscard]] T plastic_strain(const Member& member, const NumberFor<T> auto& fraction,
                                 const NumberFor<T> auto& y, const NumberFor<T> auto& z) const
      requires(!detail::is_plane<G>) {
    return OwnQuery::plastic_strain(*inside_, member, static_cast<T>(fraction), static_cast<T>(y),
                                    static_cast<T>(z));
  }

  /// In space: the greatest shear stress that the torque causes in a section, with its sign.
  [[nodiscard]] T torsional_stress(const Member& member, const NumberFor<T> auto& fraction) const
      requires(!detail::is_plane<G>) {
    return OwnQuery::torsional_stress(*inside_, member, static_cast<T>(fraction));
  }

  template <detail::Geometry Own = G>
  requires(!detail::is_plane<Own>)
      [[nodiscard]] detail::PeakStressIn<T, Own> peak_torsional_stress(const Member& member) const {
    return OwnQuery::peak_torsional_stress(*inside_, member);
  }

  [[nodiscard]] detail::PeakStressIn<T, G> peak_stress(const Member& member) const {
    return Query::peak_stress(*inside_, member);
  }

  [[nodiscard]] T strain_energy(const Member& member) const {
    return Query::strain_energy(*inside_, member);
  }

  /// In all members, springs and foundations.
  [[nodiscard]] T strain_energy() const { return Query::strain_energy(*inside_); }

  /// What a member's material has turned into heat, on the whole way here.
  [[nodiscard]] T dissipated_energy(const Member& member) const {
    return Query::dissipated_energy(*inside_, member);
  }

  /// In all members.
  [[nodiscard]] T dissipated_energy() const { return Query::dissipated_energy(*inside_); }

  /// The rate of force against displacement at an end, with all else supported and loaded as it is.
  /// If the end is held in that direction, it is the rate of the reaction as the support moves.
  [[nodiscard]] T stiffness(const End& end, typename G::Dof dof) const {
    return Query::stiffness(*inside_, end, static_cast<std::size_t>(dof));
  }

  /// ∂(translation, rotation)ᵢ / ∂(force, moment)ⱼ for a further load on an end. Zero where it is
  /// held.
  [[nodiscard]] std::array<std::array<T, G::dofs>, G::dofs> compliance(const End& end) const {
    return Query::compliance(*inside_, end);
  }

  [[nodiscard]] Stability stability() const { return Query::stability(*inside_); }

  /// A mode that is just becoming unstable does not count. Throws under follower loads, unless
  /// there is mass.
  [[nodiscard]] int unstable_modes() const { return Query::unstable_modes(*inside_); }

  /// The load factors at which the way here left one branch for another.
  [[nodiscard]] const std::vector<T>& branch_points() const {
    return Query::branch_points(*inside_);
  }

  /// The jumps on the way here.
  [[nodiscard]] const std::vector<Snap<T>>& snaps() const { return Query::snaps(*inside_); }

  /// How often the analysis had linearised the structure when it got here.
  [[nodiscard]] std::size_t iterations() const { return Query::iterations(*inside_); }

  /// How many spans a member is cut into, or cells if it is collocated.
  [[nodiscard]] std::size_t spans(const Member& member) const {
    return Query::spans(*inside_, member);
  }

  /// Those of the structure that it was found for, and whatever is in doubt in the state itself.
  [[nodiscard]] std::vector<std::string> warnings() const { return Query::warnings(*inside_); }

 private:
  friend struct detail::Access;
  using Query = detail::Query<T, G>;
  using OwnQuery = detail::OwnQuery<T, G>;

  explicit State(std::shared_ptr<const detail::Solution<T, G>> solution)
      : inside_(std::move(solution)) {}

  std::shared_ptr<const detail::Solution<T, G>> inside_;
};

/// Where members have passed through each other, or one through itself, for want of a contact.
/// Those that cross as drawn are taken to lie in different planes.
template <Scalar T>
[[nodiscard]] std::vector<Overlap<T>> overlaps(const State<T>& state) {
  return detail::OwnQuery<T, detail::Plane>::overlaps(*detail::Access::inside(state));
}

}  // namespace curvebeam
