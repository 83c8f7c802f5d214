#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/field/force_field.hpp>
#include <curvebeam/element/nodal/end_loads.hpp>
#include <curvebeam/element/nodal/springs.hpp>
#include <curvebeam/element/parts/parts.hpp>
#include <curvebeam/linalg/counting_solver.hpp>
#include <curvebeam/structure/assembly/freedoms.hpp>
#include <curvebeam/structure/collocated.hpp>
#include <curvebeam/structure/contacts.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/skeleton/joints.hpp>
#include <curvebeam/structure/skeleton/mechanism.hpp>
#include <limits>
#include <memory>
#include <numbers>
#include <span>
#include <string>
#include <vector>

namespace curvebeam::detail {

/// The loads that can make a structure flutter.
template <Geometry G>
inline constexpr const char* without_potential =
    is_plane<G> ? "follower loads" : "follower loads or moments that are fixed in space";

template <Scalar T, Geometry G>
class StabilityWatch;

/// What a constraint asks of one end: its multipliers, which are those of another, times the
/// motions.
template <Geometry G>
struct Binding {
  std::size_t end;
  std::size_t multipliers;
  std::array<std::array<double, G::dofs>, G::dofs> rows;  ///< for translations by the model's size
  std::string subject;
};

/// What features work on while a model is built.
template <Scalar T, Geometry G>
struct ModelDraft {
  const Description<T, G>& description;
  Model<T, G>& model;
  List<Tie<T, G>> ties{};
  List<Binding<G>> bindings{};
};

/// A checked and numbered copy of a structure. It never changes, so results can share it.
template <Scalar T, Geometry G>
struct Model {
  Skeleton<T, G> skeleton;
  std::span<const Beam<T, G>> beams;  ///< the first of its pieces: those that are shot
  /// For `next_stage`. It has no `earlier`, lest each stage keep all those before it alive.
  Description<T, G> stated;
  const Serials& serials = stated.serials;
  Freedoms<T, G> freedoms;
  List<std::shared_ptr<const NodalElements<T, G>>> nodal_elements;
  std::shared_ptr<const Parts<T, G>> rigid_parts;
  std::shared_ptr<const Parts<T, G>> axial_parts;
  std::shared_ptr<const Collocated<T, G>> collocated;
  std::shared_ptr<const Parts<T, G>> gauge;
  std::shared_ptr<const Parts<T, G>> pivots;  ///< their nodes are the last of a state
  std::shared_ptr<const Contacts<T, G>> contacts;
  Staged<bool> loaded;
  SolverChoice<Real<T>> unsymmetric_solvers{};
  bool conservative = true;  ///< the loads have a potential, so that pivots prove stability
  bool symmetric = true;
  double size = 0;          ///< its diameter, or its longest member's length
  double tolerance = 1;     ///< the finest of its members'
  double coarsest = 0;      ///< and the coarsest
  double imperfection = 0;  ///< the angle by which rounding or the march may misplace a member

  double length = 0;  ///< of all members together
  /// At which its softest member, spring or foundation could give way by the model's size.
  double least_force = std::numeric_limits<double>::max();
  std::string looseness;      ///< the complaint if it is a mechanism, which its loads may yet hold
  bool may_be_slack = false;  ///< its stiffness at rest may depend on the way that it is loaded
  /// It is a later stage, is loaded, and adds nothing that is slack.
  bool may_start_settled = false;
  bool is_convex = false;  ///< its energy is, so that it has one equilibrium, whatever the path
  bool has_potentials = false;
  bool has_friction = false;

  List<MemberMass<T, G>> member_masses;  ///< for each member; empty if nothing has mass
  std::unique_ptr<StabilityWatch<T, G>> (*make_watch)() = nullptr;       ///< if there is mass
  std::string (*doubt_of_frequencies)(const Solution<T, G>&) = nullptr;  ///< likewise
  bool is_at_rest;  ///< it is only to vibrate, so that it needs no load, and its mass holds it

  List<EndLoad<T, G>> fading;  ///< the reactions of what was released, by the ends of `stated`

  /// It is at rest if it is given `add_inertia_ties`.
  explicit Model(const Description<T, G>& description,
                 void (*add_inertia_ties)(const Model&, List<Tie<T, G>>&) = nullptr)
      : skeleton(checked_skeleton(description)),
        beams(skeleton.pieces.data(), skeleton.free_beams),
        stated(description),
        freedoms(skeleton),
        loaded(description.loaded),
        is_at_rest(add_inertia_ties != nullptr) {
    stated.earlier = nullptr;
    add<Springs<T, G>>(skeleton.springs);
    add<EndLoads<T, G>>(skeleton.end_loads);
    ModelDraft<T, G> draft{description, *this};
    List<Tie<T, G>>& ties = draft.ties;
    for (const auto& kind : nodal_elements) ties.append(kind->ties);
    measure();
    conservative = has_potential();
    symmetric = symmetric && conservative;
    description.features.take(&Feature<T, G>::add_elements, draft);
    const bool is_loaded = loaded.growing || is_preloaded();
    if (!is_at_rest) {
      looseness = MechanismCheck<T, G>(skeleton, ties).run(is_loaded, has_potentials || contacts);
    } else if (!is_preloaded()) {
      add_inertia_ties(*this, ties);
      about([] { return "where it has no mass or rotary inertia"; },
            [&] { static_cast<void>(MechanismCheck<T, G>(skeleton, ties).run(false, false)); });
    }
    may_be_slack = may_be_slack || !looseness.empty();
    description.features.take(&Feature<T, G>::add_constraints, draft);
    if (!is_loaded && !is_at_rest)
      refuse({"the structure has no load at all; add a load or move a support"});
  }

  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  [[nodiscard]] std::size_t end_of(const End& end) const {
    return skeleton.end_of(index_of(end, serials));
  }

  /// In the order of their groups, which follow that of the beams.
  [[nodiscard]] List<const Parts<T, G>*> parts() const {
    List<const Parts<T, G>*> all{rigid_parts.get(), axial_parts.get(), collocated.get(),
                                 gauge.get(),       pivots.get(),      contacts.get()};
    all.erase(std::remove(all.begin(), all.end(), nullptr), all.end());
    return all;
  }

  [[nodiscard]] std::size_t collocated_group() const {
    return std::size_t{1} + (rigid_parts ? 1 : 0) + (axial_parts ? 1 : 0);
  }

  [[nodiscard]] bool is_collocated(std::size_t piece) const {
    return collocated && piece >= beams.size() && piece < skeleton.beams;
  }

  [[nodiscard]] bool may_yield() const {
    return std::ranges::any_of(stated.bars, [](const auto& bar) { return bar->is_inelastic; });
  }

  /// Whether it bears anything at a load factor of zero.
  [[nodiscard]] bool is_preloaded() const { return loaded.constant || loaded.held; }

  /// Whether some part is held by nothing but obstacles, if at all.
  [[nodiscard]] bool may_drift() const { return contacts && !looseness.empty(); }

  [[nodiscard]] bool is_track(std::size_t piece) const {
    return contacts && contacts->is_track(piece);
  }

  /// Those that a piece is one of, unless it is a beam.
  [[nodiscard]] const Parts<T, G>& parts_of(std::size_t piece) const {
    return skeleton.is_rigid(piece) ? *rigid_parts : *axial_parts;
  }

 private:
  static Skeleton<T, G> checked_skeleton(const Description<T, G>& description) {
    if (description.bars.empty()) refuse({"the structure has no members; add one"});
    return skeleton_of(description);
  }

  template <class Kind, class Stated>
  void add(const Stated& parts) {
    if (!parts.empty()) nodal_elements.push_back(std::make_shared<const Kind>(parts));
  }

  void measure() {
    const std::size_t ends = 2 * skeleton.drawn;
    PointIn<T, G> centre;
    for (std::size_t end = 0; end < ends; ++end) {
      centre = centre + static_cast<T>(1 / static_cast<double>(ends)) * skeleton.standing(end);
    }
    double least_bending = least_force;
    for (std::size_t end = 0; end < ends; ++end) {
      const Beam<T, G>& piece = skeleton.pieces[end / 2];
      const Bar<T, G>& bar = *piece.bar;
      const double whole = to_double(piece.centreline().length());
      const PointIn<T, G> position = skeleton.standing(end);
      if (end % 2 == 0) length += to_double(bar.length_ratio) * skeleton.lengths[end / 2];
      size = std::max(
          {size, whole, whole * to_double(bar.length_ratio), 2 * size_of(position - centre)});
      imperfection = std::max({imperfection, 2 * epsilon<T>() * size_of(position) / whole,
                               bar.turning > 0 ? 2 * bar.resolution.tolerance : 0});
      tolerance = std::min(tolerance, bar.resolution.tolerance);
      coarsest = std::max(coarsest, bar.resolution.tolerance);
      // The paper's march has a tangent that is symmetric only to its own order.
      symmetric = symmetric && bar.is_adaptive();
      if (bar.flexibility > 0) least_bending = std::min(least_bending, whole / bar.flexibility);
    }
    // Euler's load for a pinned column as long as the model.
    if (skeleton.beams > 0)
      least_force = std::numbers::pi * std::numbers::pi * least_bending / (size * size);
    for (const Pivot<T, G>& pivot : skeleton.pivots) {
      if (pivot.stiffness > 0)
        least_force = std::min(least_force, to_double(pivot.stiffness) / size);
    }
    for (const Spring<T, G>& spring : skeleton.springs)
      least_force = std::min(
          least_force, to_double(spring.stiffness) * (spring.direction.turns() ? 1 / size : size));
  }

  /// A follower force has no potential, nor has a moment whose axis is free to turn.
  [[nodiscard]] bool has_potential() const {
    for (const auto& kind : nodal_elements) {
      for (const std::size_t end : kind->pushed_askew) {
        if (freedoms.ways(end, false) > 0 && freedoms.ways(end, true) > 0) return false;
      }
      for (const std::size_t end : kind->turned_askew) {
        if (freedoms.ways(end, true) > 1) return false;
      }
    }
    if constexpr (is_plane<G>) return pressure_has_potential();
    return std::none_of(
        skeleton.pieces.begin(), skeleton.pieces.end(),
        [](const Beam<T, G>& piece) { return piece.loads && piece.loads->has_moments; });
  }

  /// It has one if, at every joint that is free in both directions, as much arrives as leaves.
  [[nodiscard]] bool pressure_has_potential() const {
    List<Staged<double>> surplus(freedoms.ends.size());
    Staged<double> largest;
    for (std::size_t end = 0; end < freedoms.ends.size(); ++end) {
      const EndFreedom<T, G>& own = freedoms.ends[end];
      if (!skeleton.pieces[end / 2].loads || own.unknown[0] == own.unknown[1]) continue;
      const double sign = end % 2 == 0 ? 1 : -1;
      for_each_staged(
          [&](const LoadValues<T, G>& q, double& sum, double& most) {
            sum += sign * to_double(q.pressure);
            most = std::max(most, magnitude(q.pressure));
          },
          skeleton.pieces[end / 2].loads->uniform, surplus[own.joint], largest);
    }
    const double noise = 16 * std::max(epsilon<T>(), epsilon<double>());
    bool is_closed = true;
    for (const Staged<double>& sums : surplus) {
      for_each_staged([&](double sum, double most) { is_closed &= std::abs(sum) <= noise * most; },
                      sums, largest);
    }
    return is_closed;
  }
};

/// A free function, so that the compiled library can hold it once.
template <Scalar T, Geometry G>
std::shared_ptr<const Model<T, G>> model_of(const Description<T, G>& description,
                                            void (*add_inertia_ties)(const Model<T, G>&,
                                                                     List<Tie<T, G>>&) = nullptr) {
  return std::make_shared<const Model<T, G>>(description, add_inertia_ties);
}

}  // namespace curvebeam::detail
