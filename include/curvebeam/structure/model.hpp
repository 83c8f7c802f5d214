#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/structure/assembly/freedoms.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/member_loads.hpp>
#include <curvebeam/structure/skeleton/mechanism.hpp>
#include <memory>
#include <vector>

namespace curvebeam::detail {

/// A checked and numbered copy of a structure. It never changes, so results can share it.
template <Scalar T>
struct Model {
  List<Beam<T>> beams;
  List<std::uint64_t> serials;
  Freedoms<T> freedoms;
  List<std::shared_ptr<const NodalElements<T>>> nodal_elements;
  Staged<bool> loaded;
  std::uint64_t revision;
  SolverChoice<Real<T>> unsymmetric_solvers;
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
        loaded(description.loaded),
        revision(description.revision),
        unsymmetric_solvers(description.unsymmetric_solvers) {
    if (beams.empty()) refuse({"the structure has no members; add one"});
    add<Springs<T>>(description.springs);
    add<EndLoads<T>>(description.end_loads);
    List<Tie<T>> ties;
    for (const auto& kind : nodal_elements) ties.append(kind->ties);
    MechanismCheck<T>(description, freedoms, ties).run();
    if (!loaded.growing && !loaded.constant) {
      refuse({"the structure has no load at all; add a load or move a support"});
    }
    measure(description);
    conservative = has_potential();
    symmetric = symmetric && conservative;
  }

 private:
  template <class Kind, class Parts>
  void add(const Parts& parts) {
    if (!parts.empty()) nodal_elements.push_back(std::make_shared<const Kind>(parts));
  }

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
    for (const auto& kind : nodal_elements) {
      for (const std::size_t end : kind->pushed_askew) {
        if (freedoms.ends[end].unknown[0] >= 0 && freedoms.ends[end].unknown[2] >= 0) return false;
      }
    }
    List<Staged<double>> surplus(freedoms.ends.size());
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
    return std::all_of(surplus.begin(), surplus.end(), [&](const Staged<double>& sum) {
      return std::abs(sum.growing) <= noise * largest.growing &&
             std::abs(sum.constant) <= noise * largest.constant;
    });
  }
};

}  // namespace curvebeam::detail
