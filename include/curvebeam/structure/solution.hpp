#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/continuation/critical_points.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/mesh/sampling.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <curvebeam/evolution/evolution.hpp>
#include <curvebeam/structure/assembly/assembly.hpp>
#include <curvebeam/structure/model.hpp>
#include <curvebeam/structure/snap.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace curvebeam::detail {

/// A shape of small motions, in global axes.
template <Scalar T, Geometry G>
class ModeField {
 public:
  virtual ~ModeField() = default;
  [[nodiscard]] virtual Screw<T, G> at_end(std::size_t end) const = 0;
  [[nodiscard]] virtual Screw<T, G> at(std::size_t member, const Place<T>& place) const = 0;
  /// Over each, a member holds about half a wave at most.
  [[nodiscard]] virtual List<Step<T>> steps(std::size_t member) const = 0;
};

/// A point where flutter starts or ends, or stability changes, that statics does not see.
template <Scalar T, Geometry G>
struct Transition {
  List<std::shared_ptr<const ModeField<T, G>>> modes;
  bool is_static = false;  ///< a double bifurcation
  int growing = 0;         ///< on its more stable side
  // Where two frequencies meet, their ω² lie within the radius of this one.
  double square = 0;
  double radius = 0;
};

/// What a `State` holds.
template <Scalar T, Geometry G>
struct Solution {
  std::shared_ptr<const Model<T, G>> model;
  std::shared_ptr<const Mesh<T>> mesh;
  Field<T, G> field;
  T load;
  Stage stage;
  int unstable;
  std::size_t iterations;
  std::vector<T> branch_points{};
  std::vector<Snap<T>> snaps{};
  std::vector<std::string> doubts{};  ///< about the way here
  double blur = 0;                    ///< as of a `PathPoint`
  // For an analysis that goes on from here:
  Configuration<T> layout;  ///< without the coordinates, which are `field`
  Scales scales;
  double largest_motion;
  bool load_rises;
  bool neutral;
  std::shared_ptr<const Singularity<T>> singularity;  ///< if it is a critical point
  std::shared_ptr<const Onward<T>> onward{};          ///< if it has a history

  // Under loads without a potential, if there is mass:
  std::optional<int> growing{};  ///< how many of the lowest modes do
  std::optional<Transition<T, G>> transition{};

  /// As the start of a stage of loading. The slope of its load has only a sign.
  [[nodiscard]] PathPoint<T> point(Stage next) const {
    return {.state = {entries_of(field), layout.context, layout.layout, layout.history},
            .load = next == stage ? load : T(0),
            .load_slope = T(next != stage || load_rises ? 1 : -1),
            .unstable = unstable,
            .neutral = neutral};
  }

  [[nodiscard]] const Beam<T, G>& member(std::size_t index) const {
    return model->skeleton.member(index);
  }

  /// Where an end's node stands in the field.
  [[nodiscard]] std::size_t node_of(std::size_t end) const {
    return Layout::of(layout).slots[end] / node_size<G>;
  }

  [[nodiscard]] const Screw<T, G>& move_of(std::size_t end) const {
    return field[node_of(end)].displacement;
  }

  /// The same with its member's own rotation, where that is not the joint's.
  [[nodiscard]] Screw<T, G> own_move_of(std::size_t end) const {
    if (model->skeleton.bends(end)) return move_of(end);
    return {move_of(end).linear,
            nodes_in(end / 2, {model->skeleton.pieces[end / 2].place_of(end % 2)})[0]
                .displacement.turn};
  }

  [[nodiscard]] PieceState<T, G> state_of(std::size_t piece) const {
    return {piece, {field[node_of(2 * piece)], field[node_of(2 * piece + 1)]}, load, stage};
  }

  /// That at a pivot's `end`.
  [[nodiscard]] const Node<T, G>& pivot_node(std::size_t index) const {
    return field[field.size() - 2 * (model->skeleton.pivots.size() - index) + 1];
  }

  /// On a member that has loads along it.
  [[nodiscard]] T pressure(std::size_t index) const {
    const auto& uniform = member(index).loads->uniform;
    return pressure_in(uniform.base(stage)) + load * pressure_in(uniform.rate(stage));
  }

  /// Calls `visit(link, response)` for every nodal element whose link is `wanted`.
  template <class Wanted, class Visit>
  void for_each_response(const Wanted& wanted, const Visit& visit) const {
    for (const auto& kind : model->nodal_elements) {
      if (kind->fades && load > 1) continue;
      for (std::size_t i = 0; i < kind->links.size(); ++i) {
        const Link& link = kind->links[i];
        if (wanted(link))
          visit(link, kind->respond(i, {move_of(link[0]), move_of(link[1])}, load, stage));
      }
    }
    if constexpr (!is_plane<G>) {
      const List<Pivot<T, G>>& pivots = model->skeleton.pivots;
      for (std::size_t i = 0; i < pivots.size(); ++i) {
        const Link link = link_of(pivots[i].end, pivots[i].other.value_or(pivots[i].end));
        if (wanted(link)) visit(link, response_of(pivots[i], move_of(link[0]), pivot_node(i)));
      }
    }
  }

  [[nodiscard]] Field<T, G> nodes_in(std::size_t piece, const List<Place<T>>& places) const {
    if (model->is_track(piece)) return model->contacts->nodes_in(*this, piece, places);
    if (model->is_collocated(piece)) return model->collocated->nodes_in(*this, piece, places);
    if (piece >= model->beams.size())
      return model->parts_of(piece).nodes_at(state_of(piece), places);
    return sample<T, G>(model->beams, *mesh, field, load, stage, piece, places);
  }

  /// What the sections of a member have been through. All are null unless it is inelastic.
  [[nodiscard]] auto pasts_at(std::size_t index, const List<Place<T>>& places) const {
    return member(index).bar->is_inelastic
               ? model->collocated->pasts(*this, index, places)
               : List<std::shared_ptr<const SectionPast<T, G>>>(places.size());
  }

  [[nodiscard]] Field<T, G> nodes_at(std::size_t index, const List<Place<T>>& places) const {
    const auto [first, last] = model->skeleton.member_pieces[index];
    Field<T, G> nodes;
    // Places mostly come in order, so each run within one piece is sampled together.
    for (std::size_t piece = first; nodes.size() < places.size();) {
      const List<Beam<T, G>>& pieces = model->skeleton.pieces;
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

/// Adds the parts of a piece, in order, each within one stretch and one step, and clear of any
/// kink.
template <Scalar T, Geometry G>
void add_smooth_parts(const Solution<T, G>& solution, std::size_t piece, List<Step<T>>& parts) {
  const Model<T, G>& model = *solution.model;
  if (model.is_track(piece)) return model.contacts->add_parts(solution, piece, parts);
  if (model.is_collocated(piece)) return model.collocated->add_cells(solution, piece, parts);
  if (piece >= model.beams.size())
    return model.parts_of(piece).add_smooth_parts(solution.state_of(piece), parts);
  const Mesh<T>& mesh = *solution.mesh;
  for (std::size_t i = mesh.first_span[piece]; i < mesh.first_span[piece + 1]; ++i) {
    const Span& span = mesh.spans[i];
    const Beam<T, G>& beam = model.beams[span.beam];
    const auto steps = std::span(mesh.steps).subspan(span.first_step, span.step_count);
    if (is_plane<G> && beam.is_adaptive() && (beam.is_in_field() || beam.bar->may_kink)) {
      Excursions<T, G> march;
      march.add(span.beam, solution.field[span.node], steps);
      static_cast<void>(march.run(model.beams, solution.load, solution.stage, &parts));
      continue;
    }
    for (const auto& [from, to] : steps) {
      for (std::uint32_t s = from.stretch; s <= to.stretch; ++s)
        parts.push_back(
            {{s, s == from.stretch ? from.tau : T(0)}, {s, s == to.stretch ? to.tau : T(1)}});
    }
  }
}

}  // namespace curvebeam::detail
