#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/element/mesh/first_mesh.hpp>
#include <curvebeam/structure/stage/earlier_state.hpp>
#include <optional>
#include <utility>

// The spans and steps that a later stage starts with are those of the stage before, cut wherever it
// has a new stretch or a new piece.

namespace curvebeam::detail {

/// Where a step starts.
template <Scalar T, Geometry G>
struct StepStart {
  Place<T> place;
  std::optional<Node<T, G>> node;  ///< if a span does too
};

/// The earlier ones that lie inside a piece, as places on its own stretches.
template <Scalar T, Geometry G>
List<StepStart<T, G>> earlier_steps(const Solution<T, G>& earlier, const Skeleton<T, G>& skeleton,
                                    std::size_t piece) {
  // Of a step. One that ends so near a stretch's end is made to end there, and leaves no sliver.
  constexpr double sliver = 1e-3;
  const Beam<T, G>& beam = skeleton.pieces[piece];
  const std::size_t was = end_on_side(earlier.model->skeleton, skeleton.place_of(2 * piece), 0) / 2;
  const Mesh<T>& mesh = *earlier.mesh;
  const Centreline<T, G> before = earlier.model->beams[was].centreline();
  const Centreline<T, G> now = beam.centreline();
  List<StepStart<T, G>> starts;
  double last_width = 0;
  for (std::size_t s = mesh.first_span[was]; s < mesh.first_span[was + 1]; ++s) {
    const Span& span = mesh.spans[s];
    for (std::size_t i = 0; i < span.step_count; ++i) {
      const Step<T>& step = mesh.steps[span.first_step + i];
      const T fraction = before.fraction(step.from);
      const double width = to_double(T(before.fraction(step.to) - fraction));
      const double reach =
          sliver * std::min(std::exchange(last_width, width), width) + same_cut<T>();
      // Like any other mesh, this one has no derivatives.
      Place<T> place = now.place_at(fraction);
      place.tau = T(real_part(place.tau));
      const auto way_to = [&](int tau) {
        return magnitude(T(now.fraction({place.stretch, T(tau)}) - fraction));
      };
      const double shift = std::min(way_to(0), way_to(1));
      if (shift < reach) place = {place.stretch + (way_to(0) > shift ? 1 : 0), T(0)};
      if (!precedes(beam.place_of(0), place) || place.stretch > beam.last_stretch()) continue;
      StepStart<T, G>& start = starts.push_back({place, std::nullopt});
      if (i > 0) continue;
      start.node = shift < reach ? earlier_node(earlier, {beam.member, now.fraction(place)})
                                 : earlier.field[span.node];
    }
  }
  return starts;
}

/// Adds the spans of an inherited beam, and the nodes between them.
template <Scalar T, Geometry G>
void carry_beam(const Solution<T, G>& earlier, const Skeleton<T, G>& skeleton, std::size_t piece,
                Mesh<T>& mesh, Field<T, G>& field) {
  const Beam<T, G>& beam = skeleton.pieces[piece];
  const List<StepStart<T, G>> starts = earlier_steps(earlier, skeleton, piece);
  const StepStart<T, G>* next = starts.begin();
  mesh.begin_span(piece);
  for (std::uint32_t s = beam.first_stretch; s <= beam.last_stretch(); ++s) {
    Place<T> from{s, T(0)};
    for (; next != starts.end() && next->place.stretch <= s; ++next) {
      if (precedes(from, next->place))
        mesh.add_step({std::exchange(from, next->place), next->place});
      if (!next->node || mesh.spans.back().step_count == 0) continue;
      mesh.begin_span(piece);
      field.resize(mesh.spans.back().node);
      field.push_back(*next->node);
    }
    mesh.add_step({from, {s, T(1)}});
  }
}

/// The mesh of all beams. `field` gets its inner nodes.
template <Scalar T, Geometry G>
Mesh<T> carried_mesh(const Solution<T, G>& earlier, const Model<T, G>& model, Field<T, G>& field) {
  Mesh<T> mesh;
  for (std::size_t b = 0; b < model.beams.size(); ++b) {
    if (model.beams[b].member < model.skeleton.inherited_members && model.beams[b].is_adaptive()) {
      carry_beam(earlier, model.skeleton, b, mesh, field);
    } else {
      mesh_unloaded_beam(mesh, model.beams, b);
    }
    mesh.end_beam();
  }
  return mesh;
}

}  // namespace curvebeam::detail
