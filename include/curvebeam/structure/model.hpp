#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/freedoms.hpp>
#include <curvebeam/structure/mechanism.hpp>
#include <curvebeam/structure/member_loads.hpp>
#include <map>
#include <vector>

namespace curvebeam::detail {

/// The node of an end in a field.
template <Scalar T>
std::size_t node_of(const Mesh<T>& mesh, std::size_t end) {
  return end % 2 == 0 ? mesh.first_node(end / 2) : mesh.last_node(end / 2);
}

/// The force that an end's joint puts on its member.
template <Scalar T>
Triple<T> force_on_member(const Mesh<T>& mesh, const Field<T>& field, std::size_t end) {
  return T(end % 2 == 0 ? 1 : -1) * field[node_of(mesh, end)].force;
}

/// A checked and numbered copy of a structure. It never changes, so results can share it.
template <Scalar T>
struct Model {
  std::vector<Beam<T>> beams;
  std::vector<std::uint64_t> serials;
  Freedoms<T> freedoms;
  std::vector<Spring<T>> springs;
  std::vector<EndLoad<T>> loads;
  Staged<bool> loaded;
  std::uint64_t revision;
  typename JointSolver<Real<T>>::Factory unsymmetric_solver;
  bool conservative = true;  ///< the loads have a potential, so that pivots prove stability
  bool symmetric = true;
  double size = 0;          ///< its diameter, or its longest member's length
  double tolerance = 1;     ///< the finest of its members'
  double coarsest = 0;      ///< and the coarsest
  double imperfection = 0;  ///< the angle by which rounding or the march may misplace a member

  explicit Model(const Description<T>& description)
      : beams(loaded_beams(description)),
        serials(description.serials),
        freedoms(description, find_joints(description)),
        springs(description.springs),
        loads(description.end_loads),
        loaded(description.loaded),
        revision(description.revision),
        unsymmetric_solver(description.unsymmetric_solver) {
    if (beams.empty()) refuse({"the structure has no members; add one"});
    MechanismCheck<T>(description, freedoms).run();
    if (!loaded.growing && !loaded.constant) {
      refuse({"the structure has no load at all; add a load or move a support"});
    }
    measure(description);
    conservative = has_potential();
    symmetric = symmetric && conservative;
  }

  /// The present force of an end load, given as `drawn` for the unloaded structure.
  [[nodiscard]] static Triple<T> acting(const EndLoad<T>& load, const Triple<T>& drawn,
                                        const T& rotation) {
    return load.follows ? Triple<T>{from_axes(direction(rotation), drawn.xy), drawn.turn} : drawn;
  }

  /// Calls `visit(end, force)` for every load on an end.
  template <class Visit>
  void for_each_load(const Mesh<T>& mesh, const Field<T>& field, const T& load_factor, Stage stage,
                     const Visit& visit) const {
    for (const EndLoad<T>& load : loads) {
      visit(load.end, acting(load, load.load.base(stage) + load_factor * load.load.rate(stage),
                             field[node_of(mesh, load.end)].displacement.turn));
    }
  }

  [[nodiscard]] static T extension(const Spring<T>& spring, const Mesh<T>& mesh,
                                   const Field<T>& field) {
    Triple<T> move = field[node_of(mesh, spring.end)].displacement;
    if (spring.other) move = move - field[node_of(mesh, *spring.other)].displacement;
    return dot(spring.direction, move);
  }

  /// Calls `visit(end, force, spring)` for the force of every spring on each of its ends.
  template <class Visit>
  void for_each_spring_force(const Mesh<T>& mesh, const Field<T>& field, const Visit& visit) const {
    for (const Spring<T>& spring : springs) {
      const Triple<T> pull =
          T(spring.stiffness * extension(spring, mesh, field)) * spring.direction;
      visit(spring.end, T(-1) * pull, spring);
      if (spring.other) visit(*spring.other, pull, spring);
    }
  }

 private:
  void measure(const Description<T>& description) {
    const std::size_t ends = freedoms.ends.size();
    std::vector<Point<T>> positions;
    Point<T> centre;
    for (std::size_t end = 0; end < ends; ++end) {
      positions.push_back(description.position(end));
      centre = centre + static_cast<T>(1 / static_cast<double>(ends)) * positions.back();
    }
    for (std::size_t end = 0; end < ends; ++end) {
      const Bar<T>& bar = *beams[end / 2].bar;
      const double length = description.length(end / 2);
      size = std::max({size, length, 2 * size_of(positions[end] - centre)});
      imperfection = std::max({imperfection, 2 * epsilon<T>() * size_of(positions[end]) / length,
                               bar.turning > 0 ? 2 * bar.resolution.tolerance : 0});
      tolerance = std::min(tolerance, bar.resolution.tolerance);
      coarsest = std::max(coarsest, bar.resolution.tolerance);
      // The paper's march has a tangent that is symmetric only to its own order.
      symmetric = symmetric && beams[end / 2].is_adaptive();
    }
  }

  /// A follower force has no potential. Pressure has one if, at every joint that is free in both
  /// directions, as much of it arrives as leaves.
  [[nodiscard]] bool has_potential() const {
    for (const EndLoad<T>& load : loads) {
      const auto& unknown = freedoms.ends[load.end].unknown;
      const bool pushes = size_of(load.load.growing.xy + load.load.constant.xy) > 0;
      if (load.follows && pushes && unknown[0] >= 0 && unknown[2] >= 0) return false;
    }
    std::map<std::size_t, Staged<double>> surplus;
    Staged<double> largest;
    for (std::size_t end = 0; end < freedoms.ends.size(); ++end) {
      const EndFreedom<T>& own = freedoms.ends[end];
      if (!beams[end / 2].loads || own.unknown[0] == own.unknown[1]) continue;
      const auto& uniform = beams[end / 2].loads->uniform;
      const double sign = end % 2 == 0 ? 1 : -1;
      surplus[own.joint].growing += sign * to_double(uniform.growing.pressure);
      surplus[own.joint].constant += sign * to_double(uniform.constant.pressure);
      largest = {std::max(largest.growing, magnitude(uniform.growing.pressure)),
                 std::max(largest.constant, magnitude(uniform.constant.pressure))};
    }
    const double noise = 16 * std::max(epsilon<T>(), epsilon<double>());
    return std::all_of(surplus.begin(), surplus.end(), [&](const auto& entry) {
      return std::abs(entry.second.growing) <= noise * largest.growing &&
             std::abs(entry.second.constant) <= noise * largest.constant;
    });
  }
};

}  // namespace curvebeam::detail
