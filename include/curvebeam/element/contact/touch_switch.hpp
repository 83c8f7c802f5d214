// What becomes of the touches when a test fails. This is an exchange method: a touch that pulls is
// dropped, and one is added wherever the track has gone in.
#pragma once

#include <algorithm>
#include <curvebeam/element/contact/pattern_draft.hpp>

namespace curvebeam::detail {

/// Only the ends of a cable have touches.
template <Scalar T>
bool needs_wrap(const Track<T>& track, const Approach& approach) {
  return track.cable && approach.distance != track.vertices.front() &&
         approach.distance != track.vertices.back();
}

template <Scalar T>
class TouchSwitch {
  using Entry = typename PatternDraft<T>::Entry;

 public:
  TouchSwitch(const ContactSurvey<T>& survey, const Switch& manner)
      : survey_(&survey), scene_(survey.state.scene), draft_(survey), manner_(manner) {
    const auto nodes =
        survey.state.own.first(node_size<Plane> * survey.state.pattern->touch_node(0));
    coordinates_.assign(nodes.begin(), nodes.end());
  }

  /// `events` count from the first of the survey's tests, and ascend. Gives the new touches to
  /// `pattern`, and returns the new coordinates.
  std::vector<T> run(std::span<const std::size_t> events, ContactPattern<T>& pattern) && {
    const std::size_t count = draft_.entries.size();
    List<bool> is_done(count);
    bool closes = false;
    for (const std::size_t event : events) {
      const std::size_t k = event / touch_tests;
      closes = closes || k >= count;
      if (k >= count || std::exchange(is_done[k], true) || draft_.entries[k].is_dropped) continue;
      const std::size_t test = event % touch_tests;
      if (test == pushes) {
        draft_.entries[k].is_dropped = true;
      } else if (test == stays_apart) {
        merge(k, *survey_->next_in_run(k));
      } else if (test >= stays_after_facet_start) {
        leave_facet(k, test - stays_after_facet_start);
      } else if (draft_.entries[k].touch.role == Role::vertex) {
        lie_down(draft_.entries[k], test - stays_after_start);
      } else {
        leave_run(k, test - stays_after_start);
      }
    }
    if (closes) close();
    draft_.arrange(manner_.is_cautious);
    draft_.write(pattern, coordinates_);
    return std::move(coordinates_);
  }

 private:
  [[nodiscard]] const Track<T>& track_of(const Entry& entry) const {
    return scene_->track_of(entry.touch.pair);
  }

  void merge(std::size_t first, std::size_t last) {
    List<Entry>& entries = draft_.entries;
    T force(0);
    for (std::size_t k = first; k <= last; ++k) {
      if (!std::exchange(entries[k].is_dropped, true)) force += entries[k].values.force;
    }
    const bool is_last = entries[last].touch.role == Role::vertex ||
                         (entries[first].touch.role != Role::vertex &&
                          entries[last].values.force > entries[first].values.force);
    Entry& kept = entries[is_last ? last : first];
    kept.values.force = force;
    kept.is_dropped = false;
  }

  void leave_facet(std::size_t k, std::size_t side) {
    Entry& entry = draft_.entries[k];
    const Surface<T>& surface = scene_->surface_of(entry.touch.pair);
    const std::optional<std::uint32_t> next = surface.facets[entry.touch.facet].neighbours[side];
    if (!next) return meet_hollow(k, side);
    entry.touch.facet = *next;
    entry.values.tau = static_cast<T>(surface.facets[*next].range[1 - side]);
    if (manner_.is_downhill && entry.touch.role == Role::vertex) pass_corner(entry, side);
  }

  /// In a hollow corner a vertex may need both facets, so it keeps the first until it has the
  /// other.
  void meet_hollow(std::size_t k, std::size_t side) {
    Entry more = draft_.entries[k];
    const Surface<T>& surface = scene_->surface_of(more.touch.pair);
    more.touch.facet = surface.facets[more.touch.facet].next[side];
    more.values.force = T(0);
    more.values.tau = static_cast<T>(surface.facets[more.touch.facet].range[1 - side]);
    const auto is_same = [&](const Entry& other) { return is_alike(more, other, false); };
    if (more.touch.role != Role::vertex ||
        std::any_of(draft_.entries.begin(), draft_.entries.end(), is_same)) {
      draft_.entries[k].is_dropped = true;
    } else {
      draft_.entries.push_back(more);
    }
  }

  /// A vertex cannot rest on a sharp corner, so downhill its touch goes on to whatever meets first
  /// as the normal turns: a run and the corner, or the vertex and the facet on that `side`. From
  /// anything else a step may have gone far, and the search will tell if it touches again.
  void pass_corner(Entry& entry, std::size_t side) const {
    Touch& touch = entry.touch;
    entry.is_dropped = !draft_.is_sharp(touch);
    if (entry.is_dropped) return;
    const Facet<T>& corner = scene_->surface_of(touch.pair).facets[touch.facet];
    const double sense = side == 0 ? -1 : 1;
    const double tau = to_double(entry.values.tau);
    double least = sense * (corner.range[side] - tau);
    std::optional<std::size_t> lying;
    for (const std::size_t way : {0U, 1U}) {
      if (track_of(entry).cable || touch.run == (way == 0 ? 0 : track_of(entry).runs())) continue;
      const Point<> run = into_axes(direction(-tau), outwards(entry, way));
      const double turn = std::atan2(std::max(run.x, 0.0), sense * run.y);
      if (turn < least) std::tie(least, lying) = std::pair(turn, way);
    }
    // Past a right angle it would pull.
    entry.is_dropped = least > pi<double>() / 2 || !(lying || corner.neighbours[side]);
    if (entry.is_dropped) return;
    if (lying) {
      entry.values.tau += static_cast<T>(sense * least);
      return lie_down(entry, *lying);
    }
    touch.facet = *corner.neighbours[side];
    entry.values.tau =
        static_cast<T>(scene_->surface_of(touch.pair).facets[touch.facet].range[1 - side]);
  }

  /// The direction from a vertex backwards (0) or onwards (1) along its track.
  [[nodiscard]] Point<> outwards(const Entry& entry, std::size_t way) const {
    const Trail& trail = survey_->clearances[entry.touch.pair].trail;
    return (way == 0 ? -1.0 : 1.0) * trail.at(to_double(entry.values.distance), way).velocity;
  }

  static void lie_down(Entry& entry, std::size_t side) {
    entry.touch.role = Role::sliding;
    if (side == 0) --entry.touch.run;
  }

  /// The pair, the run and the side of it that lie smoothly beyond one side of a vertex.
  struct Sequel {
    std::uint32_t pair;
    std::uint32_t run;
    std::size_t side;
  };

  [[nodiscard]] std::optional<Sequel> sequel(std::uint32_t pair, std::uint32_t vertex,
                                             std::size_t side) const {
    const Track<T>& track = scene_->track_of(pair);
    if (vertex != (side == 0 ? 0 : track.runs())) {
      const double distance = track.vertices[vertex];
      const double kink = size_of(unit_along(track.drawn.at(distance, 0).velocity) -
                                  unit_along(track.drawn.at(distance, 1).velocity));
      if (kink > scene_->margin()) return std::nullopt;
      return Sequel{pair, side == 0 ? vertex - 1 : vertex, 1 - side};
    }
    const std::optional<std::size_t> end = track.sequels[side];
    for (std::uint32_t other = 0; end && other < scene_->pairs.size(); ++other) {
      const ContactPair<T>& found = scene_->pairs[other];
      if (found.track == *end / 2 && found.obstacle == scene_->pairs[pair].obstacle &&
          found.offset == scene_->pairs[pair].offset)
        return Sequel{other, *end % 2 == 0 ? 0 : scene_->tracks[found.track].runs() - 1, *end % 2};
    }
    return std::nullopt;
  }

  void leave_run(std::size_t k, std::size_t side) {
    const Entry old = draft_.entries[k];
    const auto vertex = static_cast<std::uint32_t>(old.touch.run + side);
    const std::optional<Sequel> next = sequel(old.touch.pair, vertex, side);
    Entry& entry = draft_.entries[k] = draft_.at_vertex(old, vertex);
    if (!next) {
      const Point<> normal = direction(-to_double(entry.values.tau));
      // The normal turns so that the run lifts off.
      if (manner_.is_downhill) pass_corner(entry, cross(normal, outwards(entry, 1 - side)) < 0);
      return;
    }
    if (next->pair != old.touch.pair) {
      const PlacedTouch<T> placed = placed_touch(survey_->state, static_cast<std::uint32_t>(k));
      hand_over(placed, old.touch.pair, side, T(1));
      hand_over(placed, next->pair, next->side, T(-1));
    }
    entry.touch = {next->pair, old.touch.facet, Role::sliding, next->run};
    const T excess = (side == 0 ? -1 : 1) * (old.values.distance - entry.values.distance);
    const std::vector<double>& vertices = track_of(entry).vertices;
    const auto inwards = static_cast<T>(next->side == 0 ? 1 : -1);
    entry.values.distance =
        static_cast<T>(vertices[next->run + next->side]) +
        inwards *
            std::min<T>(excess, static_cast<T>(vertices[next->run + 1] - vertices[next->run]));
  }

  /// A touch leaves a beam over one of its ends (1), or comes onto it (−1). The joint's force there
  /// makes up for it.
  void hand_over(const PlacedTouch<T>& touch, std::uint32_t pair, std::size_t side,
                 const T& sense) {
    const ContactState<T>& state = survey_->state;
    const std::size_t track = scene_->pairs[pair].track;
    const List<TrackNode<T>>& nodes = state.pattern->nodes[track];
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      if ((j + 1 == nodes.size()) != (side == 1)) continue;
      const Triple<T> wrench =
          touch.about(nodes[j].position + state.node(track, j).displacement.linear);
      T* const force =
          &coordinates_[node_size<Plane> * (state.pattern->first_node[track] + j) + Plane::dofs];
      for (std::size_t i = 0; i < Plane::dofs; ++i)
        force[i] += (side == 0 ? sense : T(-sense)) * wrench[i];
    }
  }

  struct Candidate {
    std::uint32_t pair;
    Approach approach;
  };

  /// Takes in places that are about to go in as well, since symmetric ones differ by rounding.
  void close() {
    List<Candidate> found;
    for (std::uint32_t pair = 0; pair < scene_->pairs.size(); ++pair) {
      for (const Approach& approach : survey_->clearances[pair].approaches) {
        if (approach.gap < -scene_->sag_of(pair) / 2 &&
            !needs_wrap(scene_->track_of(pair), approach))
          found.push_back({pair, approach});
      }
    }
    const auto is_plain = [&](const Candidate& c) {
      return c.approach.faces && (c.approach.is_minimum || scene_->track_of(c.pair).cable);
    };
    std::stable_sort(found.begin(), found.end(), [&](const Candidate& a, const Candidate& b) {
      return is_plain(a) != is_plain(b) ? is_plain(a) : a.approach.gap < b.approach.gap;
    });
    const std::size_t old_count = draft_.entries.size();
    for (const bool insists : {false, true}) {
      for (const Candidate& candidate : found) {
        if (insists && draft_.entries.size() > old_count) break;
        if (insists || is_plain(candidate)) add(candidate, old_count, insists);
      }
    }
  }

  void add(const Candidate& candidate, std::size_t old_count, bool insists) {
    const auto& [pair, approach] = candidate;
    const std::vector<double>& vertices = scene_->track_of(pair).vertices;
    const auto after = std::upper_bound(vertices.begin() + 1, vertices.end(), approach.distance);
    const auto run = static_cast<std::uint32_t>(after - 1 - vertices.begin());
    Entry entry{{pair, approach.facet, Role::sliding, run},
                {T(0), static_cast<T>(approach.distance), static_cast<T>(approach.tau)}};
    if (approach.distance == vertices[run]) {
      const std::size_t side = run == 0 ? 0 : 1;
      const double slope =
          survey_->opening(pair, approach.facet, entry.values.tau, approach.distance, 1 - side);
      const bool is_smooth = sequel(pair, run, side).has_value();
      // The nearest place then lies on the sequel.
      if (is_smooth && slope > scene_->margin() && !insists) return;
      entry.touch.role = is_smooth && !insists ? Role::sliding : Role::vertex;
      if (entry.touch.role == Role::sliding && run > 0) --entry.touch.run;
    }
    for (std::size_t k = 0; k < draft_.entries.size(); ++k) {
      if (is_alike(entry, draft_.entries[k], k >= old_count)) return;
    }
    if (entry.touch.role == Role::sliding && !manner_.is_cautious)
      spread(entry, -approach.gap, old_count);
    draft_.entries.push_back(entry);
  }

  /// A point of contact spreads once the gap curves in beside it: g = g″x²/2 + Vx³/6EI, for the
  /// shear force V. The stretch that it becomes ends halfway to the deepest place, and has V on
  /// that end. Newton's method needs that start, since a touch without force has no reason to be
  /// anywhere. Beyond a bulge that is higher than it is deep, a hollow is a contact of its own.
  void spread(Entry& entry, double depth, std::size_t old_count) {
    const Track<T>& track = track_of(entry);
    const std::uint32_t pair = entry.touch.pair;
    const double at = to_double(entry.values.distance);
    Entry* source = nullptr;
    for (std::size_t k = 0; k < old_count && track.kind() == MemberKind::beam; ++k) {
      Entry& old = draft_.entries[k];
      const double from = draft_.distance(k);
      if (old.is_dropped ||
          !(from < at ? share_a_run(old.touch, entry.touch)
                      : share_a_run(entry.touch, old.touch)) ||
          survey_->clearances[pair].gaps(old.touch.facet, std::min(from, at),
                                         std::max(from, at))[1] > depth)
        continue;
      if (source && (to_double(source->values.distance) < at) != (from < at)) return;
      if (!source || std::abs(from - at) < std::abs(to_double(source->values.distance) - at))
        source = &old;
    }
    if (!source || source->touch.role == Role::tied) return;
    const double way = std::abs(at - to_double(source->values.distance));
    const double shear =
        12 * depth /
        (way * way * way *
         track.beam.bar->softness(T(entry.values.distance / track.length)).to_moment);
    const T whole =
        survey_->state.values(static_cast<std::size_t>(source - draft_.entries.data())).force;
    entry.values = {
        std::clamp<T>(static_cast<T>(shear), T(0), std::max<T>(source->values.force, T(0))),
        T((entry.values.distance + source->values.distance) / 2),
        T((entry.values.tau + source->values.tau) / 2)};
    source->values.force -= entry.values.force;
    // If it spreads both ways, nothing is left between.
    source->is_dropped = source->values.force < spent * whole;
    if (source->is_dropped) entry.values.force += source->values.force;
  }

  /// Of a touch's force: less than this is the error of the estimate above.
  static constexpr double spent = 0.05;

  /// Two new touches in one place are one, unless they face well apart.
  [[nodiscard]] bool is_alike(const Entry& a, const Entry& b, bool are_new) const {
    if (b.is_dropped ||
        scene_->pairs[a.touch.pair].obstacle != scene_->pairs[b.touch.pair].obstacle)
      return false;
    if (a.touch.pair == b.touch.pair && a.touch.facet == b.touch.facet &&
        a.touch.role == Role::vertex && b.touch.role == Role::vertex)
      return a.touch.run == b.touch.run;
    const auto place = [&](const Entry& own) {
      return survey_->clearances[own.touch.pair].trail.at(to_double(own.values.distance)).position;
    };
    const auto normal = [&](const Entry& own) {
      return plain(scene_->surface_of(own.touch.pair).at(own.touch.facet, own.values.tau).normal);
    };
    return size_of(place(a) - place(b)) <= scene_->margin() * to_double(track_of(a).length) &&
           size_of(normal(a) - normal(b)) <= (are_new ? 1 : scene_->margin()) &&
           scene_->pairs[a.touch.pair].offset <= scene_->pairs[b.touch.pair].offset;
  }

  const ContactSurvey<T>* survey_;
  const ContactScene<T>* scene_;
  PatternDraft<T> draft_;
  Switch manner_;
  std::vector<T> coordinates_;
};

}  // namespace curvebeam::detail
