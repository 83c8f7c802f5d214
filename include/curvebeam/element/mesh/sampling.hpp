#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/mesh/prepared_mesh.hpp>
#include <memory>
#include <span>
#include <utility>

// The state between nodes: one more step of the same march, from the last step's end before it.

namespace curvebeam::detail {

template <Scalar T>
bool precedes(const Place<T>& a, const Place<T>& b) {
  return a.stretch != b.stretch ? a.stretch < b.stretch : a.tau < b.tau;
}

/// The span and the step of a beam in which a place lies.
template <Scalar T>
std::pair<std::size_t, std::size_t> find_step(const Mesh<T>& mesh, std::size_t beam,
                                              const Place<T>& place) {
  const auto span = std::upper_bound(mesh.spans.begin() + mesh.first_span[beam] + 1,
                                     mesh.spans.begin() + mesh.first_span[beam + 1], place,
                                     [&](const Place<T>& p, const Span& s) {
                                       return precedes(p, mesh.steps[s.first_step].from);
                                     }) -
                    1;
  const auto first = mesh.steps.begin() + span->first_step;
  const auto step =
      std::upper_bound(first + 1, first + span->step_count, place,
                       [](const Place<T>& p, const Step<T>& s) { return precedes(p, s.from); });
  return {span - mesh.spans.begin(), step - 1 - mesh.steps.begin()};
}

/// Independent marches, each from a known node over a few steps of a beam.
template <Scalar T, Geometry G = Plane>
class Excursions {
 public:
  void add(std::size_t beam, const Node<T, G>& from, std::span<const Step<T>> steps) {
    mesh_->begin_span(beam);
    for (const Step<T>& step : steps) mesh_->add_step(step);
    mesh_->end_beam();
    field_.push_back(from);
    field_.push_back(from);
  }

  /// Lengthens the last one.
  void add(const Step<T>& step) { mesh_->add_step(step); }

  /// The node at the end of every step, in the order in which they were added. `parts` are those of
  /// `Marched`.
  [[nodiscard]] Field<T, G> run(std::span<const Beam<T, G>> beams, const T& load_factor,
                                Stage stage, List<Step<T>>* parts = nullptr) const {
    Marched<T, G> marched;
    marched.parts = parts;
    PreparedMesh<T, G>(beams, mesh_, stage).march(field_, load_factor, marched, true);
    return std::move(marched.records);
  }

 private:
  std::shared_ptr<Mesh<T>> mesh_ = std::make_shared<Mesh<T>>();
  Field<T, G> field_;
};

/// The nodes at places within the beam or piece `beam`. Where a point load acts, the node is just
/// past it.
template <Scalar T, Geometry G = Plane>
Field<T, G> sample(std::span<const Beam<T, G>> beams, const Mesh<T>& mesh, const Field<T, G>& field,
                   const T& load_factor, Stage stage, std::size_t beam,
                   const List<Place<T>>& places) {
  if (places.empty()) return {};
  const auto [lowest, highest] = std::minmax_element(places.begin(), places.end(), precedes<T>);
  const std::size_t first_span = find_step(mesh, beam, *lowest).first;
  const std::size_t last_span = find_step(mesh, beam, *highest).first;
  Excursions<T, G> whole;
  for (std::size_t s = first_span; s <= last_span; ++s) {
    const Span& span = mesh.spans[s];
    whole.add(beam, field[span.node],
              std::span(mesh.steps).subspan(span.first_step, span.step_count));
  }
  const Field<T, G> step_ends = whole.run(beams, load_factor, stage);

  Excursions<T, G> partial;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Place<T>& place = places[i];
    const auto [span, step] = find_step(mesh, beam, place);
    // Going on from the place before saves crossing the same kinks again.
    if (beams[beam].bar->may_kink && beams[beam].is_adaptive() && i > 0 &&
        precedes(mesh.steps[step].from, places[i - 1]) && precedes(places[i - 1], place)) {
      partial.add({places[i - 1], place});
      continue;
    }
    const Step<T> rest{mesh.steps[step].from, place};
    partial.add(beam,
                step == mesh.spans[span].first_step
                    ? field[mesh.spans[span].node]
                    : step_ends[step - 1 - mesh.spans[first_span].first_step],
                std::span(&rest, 1));
  }
  Field<T, G> nodes = partial.run(beams, load_factor, stage);
  // The end node holds a support's displacement exactly; a march only to its tolerance.
  const Place<T> end = beams[beam].place_of(1);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (!is_autodiff<T> && !precedes(places[i], end)) nodes[i] = field[mesh.last_node(beam)];
  }
  return nodes;
}

}  // namespace curvebeam::detail
