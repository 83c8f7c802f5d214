// The displacements and forces along a track, and the parts over which they are smooth.
#pragma once

#include <curvebeam/element/contact/contact_mesh.hpp>
#include <curvebeam/structure/contact/contact_view.hpp>

namespace curvebeam::detail {

template <Scalar T>
Field<T> cable_nodes(const ContactView<T>& view, std::size_t t, const List<Place<T>>& places) {
  const DrapedCable<T> cable(view.state, t);
  const Track<T>& track = view.scene.tracks[t];
  const Centreline<T> line = track.beam.centreline();
  Field<T> nodes(cable.has_shape() ? 0 : places.size());
  for (std::size_t i = nodes.size(); i < places.size(); ++i) {
    const CablePoint<T> point = cable.at(line.fraction(places[i]) * track.length);
    nodes.push_back({{point.position + view.scene.origin - line.position(places[i]),
                      turn_between(Plane{}, line.at(places[i]).tangent, point.tangent)},
                     {T(-1) * cable.march.force_at(point)}});
  }
  return nodes;
}

template <Scalar T>
Field<T> track_nodes(const ContactView<T>& view, std::size_t t, const List<Place<T>>& places) {
  const Track<T>& track = view.scene.tracks[t];
  if (track.kind() == MemberKind::beam) return sample_track(view.state, t, view.march(t), places);
  if (track.cable) return cable_nodes(view, t, places);
  Field<T> nodes = view.solution.model->parts_of(track.piece)
                       .nodes_at(view.solution.state_of(track.piece), places);
  if (track.kind() != MemberKind::rigid) return nodes;
  const MarchedTrack<T> marched = view.march(t);
  const Point<T> start = marched.spans[0].position;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Point<T> position = track.beam.centreline().position(places[i]) - view.scene.origin +
                              nodes[i].displacement.linear;
    const Point<T>& total = marched.pushes[0].linear;
    nodes[i].force = nodes[i].force -
                     Triple<T>{total, T(marched.pushes[0].turn + cross(start - position, total))};
    for (const PlacedTouch<T>& touch : marched.touches) {
      if (!precedes(places[i], touch.place) && precedes(touch.place, track.beam.place_of(1)))
        nodes[i].force = nodes[i].force + touch.about(position);
    }
  }
  return nodes;
}

template <Scalar T>
void add_cable_parts(const ContactView<T>& view, std::size_t t, List<Step<T>>& parts) {
  const DrapedCable<T> cable(view.state, t);
  const Track<T>& track = view.scene.tracks[t];
  Place<T> from = track.beam.place_of(0);
  const auto reach = [&](const Place<T>& to) {
    for (; from.stretch < to.stretch; from = {from.stretch + 1, T(0)})
      parts.push_back({from, {from.stretch, T(1)}});
    if (from.tau < to.tau) parts.push_back({std::exchange(from, to), to});
  };
  if (cable.has_shape()) {
    cable.for_each_step([&](const CablePart<T>& /*part*/, const CablePoint<T>& start,
                            const CablePoint<T>& /*end*/) {
      reach(place_within(track.beam.centreline(), track.stretches(0), start.distance).first);
    });
  }
  reach(track.beam.place_of(1));
}

template <Scalar T>
void add_track_parts(const ContactView<T>& view, std::size_t t, List<Step<T>>& parts) {
  const Solution<T>& solution = view.solution;
  const Track<T>& track = view.scene.tracks[t];
  if (track.cable) return add_cable_parts(view, t, parts);
  if (track.kind() != MemberKind::beam) {
    return solution.model->parts_of(track.piece)
        .add_smooth_parts(solution.state_of(track.piece), parts);
  }
  const MarchedTrack<T> marched = view.march(t);
  for (const TouchedSpan<T>& span : marched.spans) {
    for (const Passage<T>& passage : span.passages) {
      if (!track.beam.is_in_field() && !track.beam.bar->may_kink) {
        parts.push_back(passage.step);
        continue;
      }
      cut_at_kinks<T>(track.beam, std::span(&passage.step, 1), passage.start, solution.load,
                      solution.stage, parts);
    }
  }
}

}  // namespace curvebeam::detail
