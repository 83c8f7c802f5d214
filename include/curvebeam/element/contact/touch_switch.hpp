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
  using Neighbour = typename PatternDraft<T>::Neighbour;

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
      } else if (test > stays_apart) {
        merge_over(k, test - stays_apart_over_start);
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
    const bool are_both_left = !entries[first].is_dropped && !entries[last].is_dropped;
    T force(0);
    for (std::size_t k = first; k <= last; ++k) {
      if (!std::exchange(entries[k].is_dropped, true)) force += entries[k].values.force;
    }
    const bool is_last = entries[last].touch.role == Role::vertex ||
                         (entries[first].touch.role != Role::vertex &&
                          entries[last].values.force > entries[first].values.force);
    Entry& kept = entries[is_last ? last : first];
    if (kept.touch.role != Role::vertex && are_both_left)
      kept.values = resultant(entries[first].values, entries[last].values);
    kept.values.force = force;
    kept.is_dropped = false;
  }

  /// One touch with the force and the moment of two.
  static TouchValues<T> resultant(const TouchValues<T>& a, const TouchValues<T>& b) {
    const T force = a.force + b.force;
    const T share = force > 0 ? std::clamp<T>(b.force / force, T(0), T(1)) : T(0);
    return {force, T(a.distance + share * (b.distance - a.distance)),
            T(a.tau + share * (b.tau - a.tau))};
  }

  /// Merges a touch with the one beyond an end of its run.
  void merge_over(std::size_t k, std::size_t side) {
    const auto [j, sequel, way] = *survey_->opposite(k, side);
    Entry& own = draft_.entries[k];
    Entry& other = draft_.entries[j];
    // Another event of the same switch may have moved it on.
    const bool has_left = other.touch.facet != own.touch.facet ||
                          other.values.distance != survey_->state.values(j).distance;
    if (has_left || std::exchange(other.is_dropped, true)) return;
    const RunEnd end{own.touch.pair, own.touch.run, side};
    const std::array<T, 2> forces{own.values.force, other.values.force};
    TouchValues<T> beyond = other.values;
    beyond.distance = own.values.distance + (side == 0 ? T(-way) : way);
    own.values = resultant(own.values, beyond);
    TouchValues<T> moved = own.values;
    const bool crosses = cross_over(own, end, sequel);
    moved.force = forces[crosses ? 0 : 1];
    hand_over(k, moved, crosses ? end : sequel, crosses ? sequel : end);
  }

  /// Puts a touch on the sequel if it lies past the end of its run, and tells whether it did.
  bool cross_over(Entry& entry, const RunEnd& end, const RunEnd& sequel) const {
    const T excess = -depth_in(*scene_, end, entry.values.distance);
    if (!(excess > 0)) return false;
    const std::vector<double>& vertices = scene_->track_of(sequel.pair).vertices;
    const auto room = static_cast<T>(vertices[sequel.run + 1] - vertices[sequel.run]);
    entry.touch = {sequel.pair, entry.touch.facet, Role::sliding, sequel.run};
    entry.values.distance = inside(*scene_, sequel, std::min(excess, room));
    return true;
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

  void leave_run(std::size_t k, std::size_t side) {
    Entry& entry = draft_.entries[k];
    const RunEnd end{entry.touch.pair, entry.touch.run, side};
    if (const std::optional<RunEnd> sequel = sequel_of(*scene_, end)) {
      if (cross_over(entry, end, *sequel)) hand_over(k, entry.values, end, *sequel);
      return;
    }
    entry = draft_.at_vertex(entry, static_cast<std::uint32_t>(end.run + side));
    const Point<> normal = direction(-to_double(entry.values.tau));
    // The normal turns so that the run lifts off.
    if (manner_.is_downhill) pass_corner(entry, cross(normal, outwards(entry, 1 - side)) < 0);
  }

  /// Touch k, or a part of it, goes over a joint with the given values. The forces of the two ends
  /// there make up for it.
  void hand_over(std::size_t k, const TouchValues<T>& values, const RunEnd& from,
                 const RunEnd& to) {
    if (!ends_track(*scene_, from)) return;
    const PlacedTouch<T> touch =
        placed_touch(survey_->state, static_cast<std::uint32_t>(k), values);
    make_up_for(touch, from, T(1));
    make_up_for(touch, to, T(-1));
  }

  /// A touch leaves a beam over one of its ends (1), or comes onto it (−1).
  void make_up_for(const PlacedTouch<T>& touch, const RunEnd& end, const T& sense) {
    const ContactState<T>& state = survey_->state;
    const std::size_t track = scene_->pairs[end.pair].track;
    const List<TrackNode<T>>& nodes = state.pattern->nodes[track];
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      if ((j + 1 == nodes.size()) != (end.side == 1)) continue;
      const Triple<T> wrench =
          touch.about(nodes[j].position + state.node(track, j).displacement.linear);
      T* const force =
          &coordinates_[node_size<Plane> * (state.pattern->first_node[track] + j) + Plane::dofs];
      for (std::size_t i = 0; i < Plane::dofs; ++i)
        force[i] += (end.side == 0 ? sense : T(-sense)) * wrench[i];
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
      const bool is_smooth =
          sequel_of(*scene_, run == 0 ? RunEnd{pair, 0, 0} : RunEnd{pair, run - 1, 1}).has_value();
      // The nearest place then lies on the sequel.
      if (is_smooth && slope > scene_->margin() && !insists) return;
      entry.touch.role = is_smooth && !insists ? Role::sliding : Role::vertex;
      if (entry.touch.role == Role::sliding && run > 0) --entry.touch.run;
    }
    for (std::size_t k = 0; k < draft_.entries.size(); ++k) {
      if (is_alike(entry, draft_.entries[k], k >= old_count)) return;
    }
    if (entry.touch.role == Role::sliding && !manner_.is_cautious) spread(entry, -approach.gap);
    draft_.entries.push_back(entry);
  }

  /// A point of contact spreads once the gap curves in beside it: g = g″x²/2 + Vx³/6EI, for the
  /// shear force V. The stretch that it becomes ends halfway to the deepest place, and has V on
  /// that end. Newton's method needs that start, since a touch without force has no reason to be
  /// anywhere. Beyond a bulge that is higher than it is deep, a hollow is a contact of its own.
  void spread(Entry& entry, double depth) {
    const Track<T>& track = track_of(entry);
    if (track.kind() != MemberKind::beam) return;
    std::array<std::optional<Neighbour>, 2> sides;
    for (const std::size_t side : {0U, 1U}) {
      sides[side] = draft_.neighbour(entry, side, survey_->state.pattern->touches.size());
      if (sides[side] && sides[side]->bulge > depth) sides[side].reset();
    }
    if (sides[0].has_value() == sides[1].has_value()) return;
    const std::size_t side = sides[0] ? 0 : 1;
    const auto [k, way, bulge, beyond] = *sides[side];
    Entry& source = draft_.entries[k];
    if (source.touch.role == Role::tied) return;
    const double shear =
        12 * depth /
        (way * way * way *
         track.beam.bar->softness(T(entry.values.distance / track.length)).to_moment);
    T force = std::clamp<T>(static_cast<T>(shear), T(0), std::max<T>(source.values.force, T(0)));
    source.values.force -= force;
    // If it spreads both ways, nothing is left between.
    source.is_dropped = source.values.force < spent * survey_->state.values(k).force;
    if (source.is_dropped) force += source.values.force;
    entry.values = {force, T(entry.values.distance + static_cast<T>((side == 0 ? -way : way) / 2)),
                    T((entry.values.tau + source.values.tau) / 2)};
    const RunEnd end{entry.touch.pair, entry.touch.run, side};
    if (beyond && !cross_over(entry, end, *beyond)) hand_over(k, entry.values, *beyond, end);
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
