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
#include <span>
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

  [[nodiscard]] const Beam<T>& member(std::size_t index) const {
    return model->skeleton.member(index);
  }

  /// Where an end's node stands in the field.
  [[nodiscard]] std::size_t node_of(std::size_t end) const {
    return Layout::of(layout).slots[end] / plane_node_size;
  }

  [[nodiscard]] const Triple<T>& move_of(std::size_t end) const {
    return field[node_of(end)].displacement;
  }

  /// The same with its member's own rotation, where that is not the joint's.
  [[nodiscard]] Triple<T> own_move_of(std::size_t end) const {
    if (model->skeleton.bends(end)) return move_of(end);
    return {move_of(end).xy,
            nodes_in(end / 2, {model->skeleton.pieces[end / 2].place_of(end % 2)})[0]
                .displacement.turn};
  }

  [[nodiscard]] PieceState<T> state_of(std::size_t piece) const {
    return {piece, {field[node_of(2 * piece)], field[node_of(2 * piece + 1)]}, load, stage};
  }

  /// On a member that has loads along it.
  [[nodiscard]] T pressure(std::size_t index) const {
    const auto& uniform = member(index).loads->uniform;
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

  [[nodiscard]] Field<T> nodes_in(std::size_t piece, const List<Place<T>>& places) const {
    if (piece >= model->beams.size())
      return model->parts_of(piece).nodes_at(state_of(piece), places);
    return sample<T>(model->beams, *mesh, field, load, stage, piece, places);
  }

  [[nodiscard]] Field<T> nodes_at(std::size_t index, const List<Place<T>>& places) const {
    const auto [first, last] = model->skeleton.member_pieces[index];
    Field<T> nodes;
    // Places mostly come in order, so each run within one piece is sampled together.
    for (std::size_t piece = first; nodes.size() < places.size();) {
      const List<Beam<T>>& pieces = model->skeleton.pieces;
      const std::uint32_t stretch = places[nodes.size()].stretch;
      while (piece < last && stretch > pieces[piece].last_stretch()) ++piece;
      while (stretch < pieces[piece].first_stretch) --piece;
      List<Place<T>> run;
      for (const Place<T>& place : std::span(places).subspan(nodes.size())) {
        if (place.stretch < pieces[piece].first_stretch ||
            place.stretch > pieces[piece].last_stretch())
          break;
        run.push_back(place);
      }
      nodes.append(nodes_in(piece, run));
    }
    return nodes;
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
  const Beam<T>& beam = solution.member(member);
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

/// Parts of a member, in order, each within one stretch and one step, and clear of any kink.
template <Scalar T>
List<Step<T>> smooth_parts(const Solution<T>& solution, std::size_t member) {
  const Model<T>& model = *solution.model;
  const Mesh<T>& mesh = *solution.mesh;
  const auto [first, last] = model.skeleton.member_pieces[member];
  List<Step<T>> parts;
  if (first >= model.beams.size()) {
    for (std::size_t piece = first; piece <= last; ++piece)
      model.parts_of(piece).add_smooth_parts(solution.state_of(piece), parts);
    return parts;
  }
  for (std::size_t i = mesh.first_span[first]; i < mesh.first_span[last + 1]; ++i) {
    const Span& span = mesh.spans[i];
    const Beam<T>& beam = model.beams[span.beam];
    const auto steps = std::span(mesh.steps).subspan(span.first_step, span.step_count);
    if (beam.is_in_field()) {
      beam.loads->fields[0]->cut_at_kinks(beam, steps, solution.field[span.node], solution.load,
                                          solution.stage, parts);
      continue;
    }
    for (const auto& [from, to] : steps) {
      for (std::uint32_t s = from.stretch; s <= to.stretch; ++s)
        parts.push_back(
            {{s, s == from.stretch ? from.tau : T(0)}, {s, s == to.stretch ? to.tau : T(1)}});
    }
  }
  return parts;
}

/// Places close enough to draw a member and its forces by, with both sides of every jump.
template <Scalar T>
List<Place<T>> drawing_places(const Solution<T>& solution, std::size_t member) {
  const Centreline<T> line = solution.member(member).centreline();
  const double length = to_double(line.length());
  const List<Step<T>> parts = smooth_parts(solution, member);
  const bool adaptive = solution.member(member).is_adaptive();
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
