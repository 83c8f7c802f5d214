#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/analysis/end_results.hpp>
#include <curvebeam/analysis/energy.hpp>
#include <curvebeam/analysis/places.hpp>
#include <curvebeam/analysis/stress.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/structure/handles.hpp>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam {

enum class Stability {
  stable,
  unstable,
  unknown  ///< without mass, under follower loads or moments that are fixed in space
};

/// A structure in equilibrium. It is cheap to copy, never changes, and outlives the structure.
template <Scalar T = double, detail::Geometry G = detail::Plane>
class State {
 public:
  /// Zero while the constant loads are still coming on.
  [[nodiscard]] T load_factor() const {
    return inside_->stage == detail::Stage::growing_loads ? inside_->load : T(0);
  }

  [[nodiscard]] detail::DisplacementIn<T, G> displacement(const End& end) const {
    return as_displacement(inside_->own_move_of(index(end)));
  }

  /// What the supports and ground springs put on the joint that an end belongs to.
  [[nodiscard]] detail::ForceIn<T, G> reaction(const End& end) const {
    return as_force(detail::reaction_at(*inside_, index(end)));
  }

  /// What an obstacle puts on the structure, with the moment about the origin.
  [[nodiscard]] Force<T> reaction(const Obstacle& obstacle) const requires detail::is_plane<G> {
    const std::size_t own = index_of(obstacle, inside_->model->serials);
    return as_force(inside_->model->contacts->reaction(*inside_, own));
  }

  /// How far an obstacle has been shifted and turned.
  [[nodiscard]] Displacement<T> displacement(
      const Obstacle& obstacle) const requires detail::is_plane<G> {
    const std::size_t own = index_of(obstacle, inside_->model->serials);
    return as_displacement(inside_->model->contacts->travel(*inside_, own));
  }

  /// Where obstacles press on a member, from its start to its end.
  [[nodiscard]] std::vector<Contact<T>> contacts(
      const Member& member) const requires detail::is_plane<G> {
    const std::size_t own = index(member);
    const auto& contacts = inside_->model->contacts;
    return contacts ? contacts->on_member(*inside_, own) : std::vector<Contact<T>>{};
  }

  /// The section at a fraction of a member's length: just past any kink or point load there.
  [[nodiscard]] detail::StationIn<T, G> at(const Member& member,
                                           const NumberFor<T> auto& fraction) const {
    return along(member, {static_cast<T>(fraction)})[0];
  }

  /// The same for many fractions, at much less cost.
  [[nodiscard]] std::vector<detail::StationIn<T, G>> along(const Member& member,
                                                           const std::vector<T>& fractions) const {
    auto stations = stations_at(index(member), places_at(member, fractions));
    for (std::size_t i = 0; i < stations.size(); ++i) stations[i].fraction = fractions[i];
    return stations;
  }

  /// Sections close enough to plot, with both sides of every kink, step and point load.
  [[nodiscard]] std::vector<detail::StationIn<T, G>> along(const Member& member) const {
    return stations_at(index(member), drawing_places(*inside_, index(member)));
  }

  /// The normal stress, per unloaded area, at z from the centroid towards the member's right.
  [[nodiscard]] T stress(const Member& member, const NumberFor<T> auto& fraction,
                         const NumberFor<T> auto& z) const requires detail::is_plane<G> {
    return stress_at(*inside_, index(member), reading_at(member, static_cast<T>(fraction)),
                     static_cast<T>(z));
  }

  /// The same in space, at (y, z) in the section's axes.
  [[nodiscard]] T stress(const Member& member, const NumberFor<T> auto& fraction,
                         const NumberFor<T> auto& y, const NumberFor<T> auto& z) const
      requires(!detail::is_plane<G>) {
    return stress_at(*inside_, index(member), reading_at(member, static_cast<T>(fraction)),
                     static_cast<T>(y), static_cast<T>(z));
  }

  /// In space: the greatest shear stress that the torque causes in a section, with its sign.
  [[nodiscard]] T torsional_stress(const Member& member, const NumberFor<T> auto& fraction) const
      requires(!detail::is_plane<G>) {
    return torsional_stress_at(*inside_, index(member),
                               reading_at(member, static_cast<T>(fraction)), true)
        .stress;
  }

  template <detail::Geometry Own = G>
  requires(!detail::is_plane<Own>)
      [[nodiscard]] detail::PeakStressIn<T, Own> peak_torsional_stress(const Member& member) const {
    return peak_torsional_stress_in(*inside_, index(member));
  }

  [[nodiscard]] detail::PeakStressIn<T, G> peak_stress(const Member& member) const {
    return peak_stress_in(*inside_, index(member));
  }

  [[nodiscard]] T strain_energy(const Member& member) const {
    return member_energy(*inside_, index(member));
  }

  /// In all members, springs and foundations.
  [[nodiscard]] T strain_energy() const { return detail::strain_energy(*inside_); }

  /// The rate of force against displacement at an end, with all else supported and loaded as it is.
  /// If the end is held in that direction, it is the rate of the reaction as the support moves.
  [[nodiscard]] T stiffness(const End& end, typename G::Dof dof) const {
    return detail::stiffness_at(*inside_, index(end), static_cast<std::size_t>(dof));
  }

  /// ∂(translation, rotation)ᵢ / ∂(force, moment)ⱼ for a further load on an end. Zero where it is
  /// held.
  [[nodiscard]] std::array<std::array<T, G::dofs>, G::dofs> compliance(const End& end) const {
    return detail::compliance_at(*inside_, index(end));
  }

  [[nodiscard]] Stability stability() const {
    if (inside_->unstable > 0 || inside_->growing > 0) return Stability::unstable;
    return inside_->model->conservative || inside_->growing ? Stability::stable
                                                            : Stability::unknown;
  }

  /// A mode that is just becoming unstable does not count. Throws under follower loads, unless
  /// there is mass.
  [[nodiscard]] int unstable_modes() const {
    if (inside_->growing) return std::max(inside_->unstable, *inside_->growing);
    if (!inside_->model->conservative) {
      throw Error(std::string("under ") + detail::without_potential<G> +
                  " no static count proves stability; ask stability() instead");
    }
    return inside_->unstable;
  }

  /// The load factors at which the way here left one branch for another.
  [[nodiscard]] const std::vector<T>& branch_points() const { return inside_->branch_points; }

  /// The jumps on the way here.
  [[nodiscard]] const std::vector<Snap<T>>& snaps() const { return inside_->snaps; }

  /// How often the analysis had linearised the structure when it got here.
  [[nodiscard]] std::size_t iterations() const { return inside_->iterations; }

  /// How many spans a member is cut into.
  [[nodiscard]] std::size_t spans(const Member& member) const {
    const auto [first, last] = inside_->model->skeleton.member_pieces[index(member)];
    if (inside_->model->is_track(first))
      return inside_->model->contacts->spans(*inside_, index(member));
    if (first >= inside_->model->beams.size()) return last + 1 - first;
    return inside_->mesh->first_span[last + 1] - inside_->mesh->first_span[first];
  }

  /// Those of the structure that it was found for.
  [[nodiscard]] std::vector<std::string> warnings() const {
    return detail::warnings_of(inside_->model->skeleton);
  }

 private:
  friend struct detail::Access;
  explicit State(std::shared_ptr<const detail::Solution<T, G>> solution)
      : inside_(std::move(solution)) {}

  [[nodiscard]] std::size_t index(const End& end) const { return inside_->model->end_of(end); }
  [[nodiscard]] std::size_t index(const Member& member) const {
    return detail::index_of(member, inside_->model->serials);
  }

  [[nodiscard]] detail::List<detail::Place<T>> places_at(const Member& member,
                                                         const std::vector<T>& fractions) const {
    const auto line = inside_->member(index(member)).centreline();
    detail::List<detail::Place<T>> places;
    for (const T& fraction : fractions) {
      detail::require_fraction(fraction, "the position along the member");
      places.push_back(line.place_at(fraction));
    }
    return places;
  }

  [[nodiscard]] detail::Reading<T, G> reading_at(const Member& member, const T& fraction) const {
    return read(*inside_, index(member), places_at(member, {fraction}))[0];
  }

  [[nodiscard]] std::vector<detail::StationIn<T, G>> stations_at(
      std::size_t member, const detail::List<detail::Place<T>>& places) const {
    std::vector<detail::StationIn<T, G>> stations;
    for (auto& reading : read(*inside_, member, places))
      stations.push_back(std::move(reading.station));
    return stations;
  }

  std::shared_ptr<const detail::Solution<T, G>> inside_;
};

}  // namespace curvebeam
