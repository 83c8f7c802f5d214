#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/continuation/critical_points.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/mesh/sampling.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <curvebeam/structure/assembly/assembly.hpp>
#include <curvebeam/structure/model.hpp>
#include <memory>
#include <vector>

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

/// A jump from one stable state to another under the same load.
template <Scalar T = double>
struct Snap {
  T load_factor;
  T energy_released;  ///< what damping takes: the fall in strain energy and the loads' potential
};

namespace detail {

/// What a `State` holds.
template <Scalar T>
struct Solution {
  std::shared_ptr<const Model<T>> model;
  std::shared_ptr<const Mesh<T>> mesh;
  Field<T> field;
  T load;
  Stage stage;
  int unstable;
  std::size_t iterations;
  std::vector<T> branch_points{};
  std::vector<Snap<T>> snaps{};
  // For an analysis that goes on from here:
  Configuration<T> layout;  ///< without the coordinates, which are `field`
  Scales scales;
  double largest_motion;
  bool load_rises;
  bool neutral;
  std::shared_ptr<const Singularity<T>> singularity;  ///< if it is a critical point

  /// As the start of a stage of loading. The slope of its load has only a sign.
  [[nodiscard]] PathPoint<T> point(Stage next) const {
    return {.state = {entries_of(field), layout.context, layout.layout},
            .load = next == stage ? load : T(0),
            .load_slope = T(next != stage || load_rises ? 1 : -1),
            .unstable = unstable,
            .neutral = neutral};
  }

  [[nodiscard]] const Triple<T>& move_of(std::size_t end) const {
    return field[node_of(*mesh, end)].displacement;
  }

  /// On a member that has loads along it.
  [[nodiscard]] T pressure(std::size_t member) const {
    const auto& uniform = model->beams[member].loads->uniform;
    return uniform.base(stage).pressure + load * uniform.rate(stage).pressure;
  }

  /// Calls `visit(link, response)` for every nodal element whose link is `wanted`.
  template <class Wanted, class Visit>
  void for_each_response(const Wanted& wanted, const Visit& visit) const {
    for (const auto& kind : model->nodal_elements) {
      for (std::size_t i = 0; i < kind->links.size(); ++i) {
        const Link& link = kind->links[i];
        if (wanted(link))
          visit(link, kind->respond(i, {move_of(link[0]), move_of(link[1])}, load, stage));
      }
    }
  }

  [[nodiscard]] Field<T> nodes_at(std::size_t member, const List<Place<T>>& places) const {
    return sample<T>(model->beams, *mesh, field, load, stage, member, places);
  }
};

/// A station, with what stresses and energy are found from.
template <Scalar T>
struct Reading {
  Station<T> station;
  Site<T> site;
  Strains<T> elastic;
};

template <Scalar T>
List<Reading<T>> read(const Solution<T>& solution, std::size_t member,
                      const List<Place<T>>& places) {
  const Beam<T>& beam = solution.model->beams[member];
  const Centreline<T> line = beam.centreline();
  const Field<T> nodes = solution.nodes_at(member, places);
  List<Reading<T>> readings;
  readings.reserve(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    const auto& [move, force] = nodes[i];
    const LocalShape<T> local = line.at(places[i]);
    const Point<T> tangent = from_axes(direction(move.turn), local.tangent);
    const Site<T> site{line.inner_fraction(places[i]), local.curvature};
    const SectionForces<T> forces{T(-dot(tangent, force.xy)), T(-force.turn)};
    const T shear = -cross(tangent, force.xy);
    const SectionResult<T> section = beam.bar->section_result(site, forces, shear);
    if (!is_finite(section.strains.strain)) {
      throw NoInverse(
          explain({Fault::no_inverse, 0, 0, to_double(site.fraction)}, member_name(member)));
    }
    Strains<T> total = section.strains;
    if (beam.loads) {
      const auto [base, rate] = ramp_of(beam.loads->at(site.fraction), solution.stage);
      total.strain += base.strain + solution.load * rate.strain;
      total.curvature_change += base.curvature + solution.load * rate.curvature;
    }
    readings.push_back({{line.fraction(places[i]),
                         line.position(places[i]) + move.xy,
                         {move.xy.x, move.xy.y, move.turn},
                         forces.normal,
                         shear,
                         forces.moment,
                         total.strain,
                         total.curvature_change,
                         section.shear_strain},
                        site,
                        section.strains});
  }
  return readings;
}

/// Calls `visit(step)` for parts of a member, in order, each within one stretch and one step.
template <Scalar T, class Visit>
void for_each_smooth_part(const Mesh<T>& mesh, std::size_t member, const Visit& visit) {
  const Span& last = mesh.spans[mesh.first_span[member + 1] - 1];
  for (std::size_t i = mesh.spans[mesh.first_span[member]].first_step;
       i < last.first_step + last.step_count; ++i) {
    const auto& [from, to] = mesh.steps[i];
    for (std::uint32_t s = from.stretch; s <= to.stretch; ++s) {
      visit(
          Step<T>{{s, s == from.stretch ? from.tau : T(0)}, {s, s == to.stretch ? to.tau : T(1)}});
    }
  }
}

/// Places close enough to draw a member and its forces by, with both sides of every jump.
template <Scalar T>
List<Place<T>> drawing_places(const Solution<T>& solution, std::size_t member) {
  const Centreline<T> line = solution.model->beams[member].centreline();
  const double length = to_double(line.length());
  List<Step<T>> parts;
  for_each_smooth_part(*solution.mesh, member, [&](const Step<T>& part) { parts.push_back(part); });
  const bool adaptive = solution.model->beams[member].is_adaptive();
  List<Place<T>> places;
  for (const Step<T>& part : parts) {
    // A step of the default scheme turns by a radian at most, unless there are very many.
    const double share = to_double(line.advance(part.from, part.to).length) / length;
    const int count = std::max(adaptive && parts.size() < 500 ? 8
                               : adaptive                     ? 2
                                                              : 1,
                               static_cast<int>(std::ceil(32 * share)));
    if (part.from.tau == 0 && line.stretch(part.from.stretch).sharp) places.push_back(part.from);
    for (int i = 1; i < count; ++i) places.push_back(within<T>(part, T(i) / T(count)));
    places.push_back(part.to);
  }
  return places;
}

}  // namespace detail
}  // namespace curvebeam
