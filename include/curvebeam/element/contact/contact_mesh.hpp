// Keeps the spans of touching beams short enough for the search, and their rows close enough.
#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/element/contact/pattern_draft.hpp>
#include <curvebeam/element/mesh/sampling.hpp>

namespace curvebeam::detail {

/// Over a span with no more of ℓ√(|F|/EI), and of bending, a quintic is off by far less than the
/// sag.
inline constexpr double trail_omega = 0.6;
inline constexpr double trail_turn = 0.3;

/// The equations of a span's touches are dense.
inline constexpr std::size_t most_touches_in_span = 8;

template <Scalar T>
TrackNode<T> track_node(const Track<T>& track, const Place<T>& place, std::uint32_t run) {
  const Centreline<T> line = track.beam.centreline();
  const Point<T> chord = line.advance(track.beam.place_of(0), place).chord;
  return {place, T(line.fraction(place) * track.length), track.ends[0] + chord, run};
}

/// Adds the starts of `count` equal spans between two distances in a run, but for the first.
template <Scalar T>
void add_track_nodes(const Track<T>& track, std::uint32_t run, const std::array<double, 2>& range,
                     std::size_t count, List<TrackNode<T>>& nodes) {
  for (std::size_t i = 1; i < count; ++i) {
    const double distance =
        std::lerp(range[0], range[1], static_cast<double>(i) / static_cast<double>(count));
    const Place<T> place =
        place_within(track.beam.centreline(), track.stretches(run), static_cast<T>(distance)).first;
    nodes.push_back(track_node(track, place, run));
  }
}

/// A span for each arc of the drawn trail, or a few if that is long.
template <Scalar T>
List<TrackNode<T>> first_track_nodes(const ContactScene<T>& scene, const Track<T>& track) {
  constexpr std::size_t fewest_spans = 4;
  List<TrackNode<T>> nodes;
  if (track.kind() != MemberKind::beam) return List<TrackNode<T>>(track.cable ? 2 : 0);
  const Centreline<T> line = track.beam.centreline();
  const auto spans = static_cast<double>(std::max(fewest_spans, track.beam.loads->fewest_spans));
  for (std::uint32_t run = 0; run < track.runs(); ++run) {
    for (std::uint32_t s = track.first_stretch[run]; s < track.first_stretch[run + 1]; ++s) {
      follow_shape<T>(
          line, {{s, T(0)}, {s, T(1)}}, scene.origin, scene.trail_error() * to_double(track.length),
          [&](const Step<T>& step, const Quintic& arc) {
            const bool starts_run = nodes.empty() || nodes.back().run != run;
            if (!starts_run && line.is_sliver(s)) return;
            nodes.push_back(
                track_node(track, starts_run ? track.vertex_place(run) : step.from, run));
            const double share = (arc.to - arc.from) / to_double(track.length);
            add_track_nodes(track, run, {arc.from, arc.to},
                            static_cast<std::size_t>(std::lround(share * spans)), nodes);
          });
    }
  }
  nodes.push_back(track_node(track, track.beam.place_of(1), track.runs()));
  return nodes;
}

/// The true nodes of a marched beam at some places: just past any force there.
template <Scalar T>
Field<T> sample_track(const ContactState<T>& state, std::size_t track,
                      const MarchedTrack<T>& marched, const List<Place<T>>& places) {
  Mesh<T> mesh;
  Field<T> field;
  for (const TouchedSpan<T>& span : marched.spans) {
    for (const Passage<T>& passage : span.passages) {
      mesh.begin_span(0);
      mesh.add_step(passage.step);
      field.push_back(passage.start);
    }
  }
  mesh.end_beam();
  field.push_back(state.node(track, marched.spans.size()));
  for (const PlacedTouch<T>& touch : marched.touches) {
    if (!precedes(touch.place, mesh.steps.back().to))
      field.back().force.linear = field.back().force.linear - touch.push();
  }
  return sample<T>(std::span(&state.scene->tracks[track].stated, 1), mesh, field, state.load,
                   state.stage, 0, places);
}

/// Fits a pattern to the way from a state to `ahead`, which is that state plus a step.
template <Scalar T>
class ContactRemesher {
  using Entry = typename PatternDraft<T>::Entry;
  using Row = typename PatternDraft<T>::Row;

 public:
  ContactRemesher(const ContactSurvey<T>& survey, const ContactState<T>& change)
      : survey_(&survey), state_(&survey.state), change_(&change), draft_(survey) {}

  ContactPattern<T> pattern;
  std::vector<T> coordinates;
  std::optional<std::size_t> too_fine;  ///< the track that would need more than the limit of spans

  /// Whether anything is new. `force` is the size of those in the state.
  bool run(double force) {
    const ContactScene<T>& scene = *state_->scene;
    const ContactPattern<T>& old = *state_->pattern;
    pattern.compliance = old.compliance;
    pattern.wraps = old.wraps;
    pattern.is_slack = old.is_slack;
    const double ratio = old.compliance / scene.compliance_under(force);
    if (!old.touches.empty() && (ratio > 2 || ratio < 1.0 / 16)) {
      pattern.compliance = scene.compliance_under(2 * force);
      is_new_ = true;
    }
    space_rows();
    const auto first = state_->own.begin();
    coordinates.assign(first,
                       first + static_cast<std::ptrdiff_t>(node_size<Plane> * old.first_node[0]));
    for (std::size_t t = 0; t < scene.tracks.size(); ++t) split_spans(t);
    pattern.number(scene.motions.size());
    draft_.write(pattern, coordinates);
    const auto wraps = state_->own.subspan(node_size<Plane> * old.wrap_node(0));
    coordinates.insert(coordinates.end(), wraps.begin(), wraps.end());
    return is_new_;
  }

 private:
  // In sags: a row is spaced anew if it is to sag by more than the first, or everywhere by less
  // than the last. It aims at the one between.
  static constexpr double most_depth = 0.7;
  static constexpr double aimed_depth = 0.2;
  static constexpr double least_depth = 0.01;

  void space_rows() {
    const List<Touch>& touches = state_->pattern->touches;
    draft_.arrange();
    for (std::size_t k = 0; k < touches.size(); ++k) {
      const Touch& now = draft_.entries[k].touch;
      is_new_ = is_new_ || now.role != touches[k].role || now.lies != touches[k].lies;
    }
    for (const auto& row : draft_.rows()) {
      if (state_->scene->track_of(draft_.entries[row.touch].touch.pair).kind() == MemberKind::beam)
        space(row);
    }
    draft_.arrange();
  }

  /// A sag grows with the pressure, and with the fourth power of the spacing.
  [[nodiscard]] double growth_of(const Row& row) const {
    constexpr double most_growth = 2.5;  // of a step; more comes of a switch
    double more = 0;
    for (const std::size_t side : {0U, 1U}) {
      if (row.ends[side])
        more += (side == 0 ? -1 : 1) * to_double(change_->values(*row.ends[side]).distance);
    }
    const std::size_t obstacle =
        state_->scene->pairs[draft_.entries[row.touch].touch.pair].obstacle;
    const std::size_t gauge = node_size<Plane> * obstacle + Plane::dofs;
    const auto bounded = [&](double gain, double size) {
      return gain < (most_growth - 1) * size ? std::max(1 + gain / size, 1.0) : most_growth;
    };
    return std::pow(bounded(more, row.range[1] - row.range[0]), 4) *
           bounded(magnitude(change_->own[gauge]), magnitude(state_->own[gauge]));
  }

  void space(const Row& row) {
    const Entry sample = draft_.entries[row.touch];
    const std::uint32_t pair = sample.touch.pair;
    std::vector<double> places{row.range[0]};
    std::vector<double> forces{row.ends[0] ? magnitude(draft_.entries[*row.ends[0]].values.force)
                                           : 0};
    T total(0);
    for (std::size_t k = row.tied[0]; k < row.tied[1]; ++k) {
      places.push_back(draft_.distance(k));
      forces.push_back(magnitude(draft_.entries[k].values.force));
      total += draft_.entries[k].values.force;
    }
    places.push_back(row.range[1]);
    forces.push_back(row.ends[1] ? magnitude(draft_.entries[*row.ends[1]].values.force) : 0);

    const double growth = growth_of(row) / state_->scene->sag_of(pair);
    std::vector<double> needs{0};
    double deepest = 0;
    for (std::size_t i = 0; i + 1 < places.size(); ++i) {
      const double least =
          survey_->clearances[pair].gaps(sample.touch.facet, places[i], places[i + 1])[0];
      const double give = state_->pattern->compliance * (forces[i] + forces[i + 1]) / 2;
      const double depth = growth * std::max(-least - give, 0.0);
      deepest = std::max(deepest, depth);
      needs.push_back(needs.back() + std::pow(depth / aimed_depth, 0.25));
    }
    const std::size_t count =
        std::max<std::size_t>(static_cast<std::size_t>(std::ceil(needs.back())), 1);
    if (deepest <= most_depth && (deepest >= least_depth || count + 1 >= places.size())) return;
    is_new_ = true;
    for (std::size_t k = row.tied[0]; k < row.tied[1]; ++k) draft_.entries[k].is_dropped = true;
    for (std::size_t i = 1, k = 0; i < count; ++i) {
      const double need = needs.back() * static_cast<double>(i) / static_cast<double>(count);
      while (needs[k + 1] < need) ++k;
      Entry entry = beside(
          draft_.entries[row.tied[0] == row.tied[1] ? row.touch
                                                    : std::min(row.tied[0] + k, row.tied[1] - 1)],
          std::lerp(places[k], places[k + 1], (need - needs[k]) / (needs[k + 1] - needs[k])));
      entry.touch = {pair, sample.touch.facet, Role::tied, row.run};
      entry.values.force = total / static_cast<T>(count - 1);
      entry.is_dropped = false;
      draft_.entries.push_back(entry);
    }
  }

  /// A touch that is moved along its row.
  [[nodiscard]] Entry beside(Entry entry, double distance) const {
    const std::uint32_t pair = entry.touch.pair;
    const SurfacePoint<T> point =
        state_->scene->surface_of(pair).at(entry.touch.facet, entry.values.tau);
    const double speed =
        to_double(T(point.speed + state_->scene->pairs[pair].offset * point.turning));
    const double from = to_double(entry.values.distance);
    const Point<> velocity =
        survey_->clearances[pair].trail.at(from, distance < from ? 0 : 1).velocity;
    if (speed > 0)
      entry.values.tau +=
          static_cast<T>((distance - from) * dot(velocity, plain(point.tangent())) / speed);
    entry.values.distance = static_cast<T>(distance);
    return entry;
  }

  [[nodiscard]] std::size_t parts_of(std::size_t track, std::size_t index) const {
    constexpr double room = 1.3;  // so that the next step need not split it again
    const TouchedSpan<T>& span = survey_->tracks[track].spans[index];
    const Node<T> start = change_->node(track, index);
    const Node<T> end = change_->node(track, index + 1);
    const double force =
        span.force + std::min(size_of(start.force.linear), size_of(end.force.linear));
    const double turn = span.turn + magnitude(T(end.displacement.turn - start.displacement.turn));
    const auto touches = static_cast<double>(span.touches[1] - span.touches[0]);
    const double need = std::max({std::sqrt(force * span.flexibility * span.length) / trail_omega,
                                  turn / trail_turn, touches / most_touches_in_span});
    if (need <= 1) return 1;
    return static_cast<std::size_t>(std::ceil(std::min(room * need, double{limits::spans})));
  }

  void split_spans(std::size_t t) {
    const Track<T>& track = state_->scene->tracks[t];
    const List<TrackNode<T>>& old = state_->pattern->nodes[t];
    List<TrackNode<T>>& nodes = pattern.nodes.emplace_back();
    Field<T> field;
    List<Place<T>> places;
    List<std::size_t> fresh;
    for (std::size_t j = 0; j < old.size(); ++j) {
      nodes.push_back(old[j]);
      field.push_back(state_->node(t, j));
      if (track.cable || j + 1 == old.size() || nodes.size() > limits::spans) continue;
      add_track_nodes(track, old[j].run,
                      {to_double(old[j].distance), to_double(old[j + 1].distance)}, parts_of(t, j),
                      nodes);
      while (field.size() < nodes.size()) {
        fresh.push_back(field.size());
        places.push_back(nodes[field.size()].place);
        field.emplace_back();
      }
    }
    if (nodes.size() > limits::spans) too_fine = t;
    if (!fresh.empty() && !too_fine) {
      is_new_ = true;
      const Field<T> found = sample_track(*state_, t, survey_->tracks[t], places);
      for (std::size_t i = 0; i < fresh.size(); ++i) {
        Node<T>& node = field[fresh[i]] = found[i];
        for (const PlacedTouch<T>& touch : survey_->tracks[t].touches) {
          if (precedes(places[i], touch.place)) break;
          node.force =
              node.force - touch.about(nodes[fresh[i]].position + node.displacement.linear);
        }
      }
    }
    const std::vector<T> entries = entries_of(field);
    coordinates.insert(coordinates.end(), entries.begin(), entries.end());
  }

  const ContactSurvey<T>* survey_;
  const ContactState<T>* state_;
  const ContactState<T>* change_;
  PatternDraft<T> draft_;
  bool is_new_ = false;
};

}  // namespace curvebeam::detail
