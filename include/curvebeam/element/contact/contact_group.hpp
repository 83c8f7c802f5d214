#pragma once

#include <algorithm>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/beam/residual.hpp>
#include <curvebeam/element/contact/contact_mesh.hpp>
#include <curvebeam/element/contact/contact_tangent.hpp>
#include <curvebeam/element/contact/touch_switch.hpp>
#include <curvebeam/element/mesh/remesh.hpp>
#include <curvebeam/element/span/explain.hpp>

namespace curvebeam::detail {

/// Obstacles, as the assembly sees them: the beams that may touch one, and the touches on any other
/// piece. An obstacle's node holds its travel and the sum of its forces, which the path is measured
/// by while nothing else changes.
template <Scalar T>
class ContactGroup final : public ElementGroup<T, Plane::dofs> {
  static constexpr std::size_t dofs = Plane::dofs;
  using Pattern = ContactPattern<T>;
  using Tracks = List<MarchedTrack<T>>;

 public:
  ContactGroup(const ContactScene<T>& scene, const GroupSetting& setting)
      : scene_(&scene), march_{&scene, setting} {
    Pattern first;
    for (const Track<T>& track : scene.tracks) {
      first.nodes.push_back(first_track_nodes(scene, track));
      first.wraps.emplace_back();
      first.is_slack.push_back(track.cable && track.cable->surplus < 0);
      auto& cable = march_.cables.emplace_back();
      if (track.cable)
        cable = {std::make_unique<AxialGroup<T>>(std::span(track.cable, 1), setting)};
    }
    first.number(scene.motions.size());
    pattern_ = std::make_shared<const Pattern>(std::move(first));
  }

  [[nodiscard]] List<Link> links() const override {
    List<Link> all;
    for (const Track<T>& track : scene_->tracks)
      all.push_back(link_of(2 * track.piece, 2 * track.piece + 1));
    return all;
  }

  Status linearise(std::span<const T> own, const EndValues<T, dofs>& moves, const T& load,
                   EndValues<T, dofs>& forces) override {
    const ContactState<T> state{
        scene_, pattern_.get(), own, &moves, load, march_.setting.stage, !march_.setting.may_drift};
    for (const Touch& touch : pattern_->touches) {
      if (!scene_->pairs[touch.pair].is_soft()) continue;
      pierced_ = touch.pair;
      return Status::out_of_range;
    }
    march_.pattern = pattern_;
    march_.tracks = march_all(state);
    march_.pressures.clear();
    for (std::size_t t = 0; t < scene_->tracks.size(); ++t) {
      const MarchedTrack<T>& marched = march_.tracks[t];
      const Track<T>& track = scene_->tracks[t];
      if (marched.failure) return note(marched.failure, failure_);
      for (const TouchedSpan<T>& span : marched.spans) {
        if (!(span.force * span.flexibility * span.length < tame_omega * tame_omega))
          return Status::diverged;
      }
      for (const std::size_t side : {0U, 1U})
        add_to(forces[2 * track.piece + side], marched.pushes[side]);
      if (track.cable) {
        if (const Status status = march_.cables[t]->linearise(state, t, forces);
            status != Status::ok)
          return status;
      }
      const Ramp<T> ramp = track.kind() == MemberKind::beam
                               ? ramp_of(track.beam.loads->uniform, state.stage)
                               : Ramp<T>{};
      march_.pressures.push_back(ramp.base.pressure + load * ramp.rate.pressure);
    }
    gauge(state);
    return Status::ok;
  }

  [[nodiscard]] std::unique_ptr<GroupTangent<T, T, dofs>> tangent() const override {
    return make_as<GroupTangent<T, T, dofs>, ContactTangent<T, T>>(march_);
  }

  [[nodiscard]] std::unique_ptr<GroupTangent<T, Wide<T>, dofs>> wide_tangent() const override {
    return make_as<GroupTangent<T, Wide<T>, dofs>, ContactTangent<T, Wide<T>>>(march_);
  }

  [[nodiscard]] StiffnessRange stiffness_range() const override {
    StiffnessRange range;
    if (unit_force_ > 0) range.stiffest = scene_->size / scene_->compliance_under(unit_force_);
    for (std::size_t t = 0; t < march_.tracks.size(); ++t) {
      const Track<T>& track = scene_->tracks[t];
      if (track.cable) range = range.with(march_.cables[t]->free->stiffness_range());
      if (track.kind() != MemberKind::beam) continue;
      range.buckling = std::min(range.buckling, buckling_force(track.beam));
      for (const TouchedSpan<T>& span : march_.tracks[t].spans)
        range.stiffest = std::max(range.stiffest, span.stiffness * scene_->size);
    }
    return range;
  }

  [[nodiscard]] bool is_at_rounding(const Sizes& size) const override {
    const double rounding = tuning::residual_roundings * epsilon<T>();
    const double length = scene_->size;
    for (const auto& cable : march_.cables) {
      if (cable && !cable->is_at_rounding(size)) return false;
    }
    for (const MarchedTrack<T>& marched : march_.tracks) {
      for (const TouchedSpan<T>& span : marched.spans) {
        if (size_of(span.mismatch.linear) / length + magnitude(span.mismatch.turn) >
                rounding * (1 + size.motion) ||
            size_of(span.excess.linear) + magnitude(span.excess.turn) / length >
                rounding * size.force * (1 + size.motion))
          return false;
      }
      for (const PlacedTouch<T>& touch : marched.touches) {
        const Point<T>& normal = touch.surface.normal;
        const T give = static_cast<T>(pattern_->compliance) * touch.values.force;
        if (size_of(touch.miss + give * normal) > rounding * length * (1 + size.motion) ||
            (touch.role == Role::sliding && magnitude(dot(normal, touch.velocity)) > rounding))
          return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::string explain(Status status) const override {
    if (status == Status::out_of_range && pierced_) {
      return message({member_name(scene_->track_of(*pierced_).beam.member),
                      " has sunk halfway to the middle of the soft ",
                      obstacle_name(scene_->pairs[*pierced_].obstacle),
                      ", and would pass through it; raise the stiffness, or leave it out"});
    }
    for (const Track<T>& track : scene_->tracks) {
      if (status != Status::diverged && failure_ && track.beam.member == failure_.beam)
        return detail::explain(failure_, member_name(failure_.beam), *track.beam.bar);
    }
    return {};
  }

  void lay_out(std::size_t& size, List<std::uint32_t>& slots) const override {
    for (std::size_t t = 0; t < scene_->tracks.size(); ++t) {
      if (pattern_->nodes[t].empty()) continue;
      for (const std::size_t side : {0U, 1U}) {
        slots[2 * scene_->tracks[t].piece + side] = static_cast<std::uint32_t>(
            size + node_size<Plane> * (pattern_->first_node[t + side] - side));
      }
    }
    size += pattern_->size();
  }

  [[nodiscard]] std::shared_ptr<const void> mesh() const override { return pattern_; }

  void use(const std::shared_ptr<const void>& mesh) override {
    pattern_ = std::static_pointer_cast<const Pattern>(mesh);
  }

  Status adapt(const GroupState<T, dofs>& at, std::span<const T> change,
               std::vector<T>& carried) override {
    const ContactState<T> state = state_of(at);
    const Tracks& tracks = recall(at, state);
    for (const MarchedTrack<T>& marched : tracks) {
      if (marched.failure) return note(marched.failure, failure_);
    }
    const ContactSurvey<T> survey(state, tracks, history_of(at));
    ContactState<T> way = state;
    way.own = change;
    ContactRemesher<T> remesher(survey, way);
    if (!remesher.run(at.force)) return Status::ok;
    if (remesher.too_fine)
      return note({Fault::too_fine, scene_->tracks[*remesher.too_fine].beam.member}, failure_);
    pattern_ = std::make_shared<const Pattern>(std::move(remesher.pattern));
    carried = std::move(remesher.coordinates);
    return Status::ok;
  }

  void add_events(const GroupState<T, dofs>& at, Looking looking,
                  std::vector<T>& tests) const override {
    const ContactState<T> state = state_of(at);
    ContactSurvey<T>(state, recall(at, state), history_of(at)).add_tests(at.force, looking, tests);
    for (std::size_t t = 0; t < scene_->tracks.size(); ++t) {
      if (!march_.cables[t]) continue;
      if (!state.pattern->wraps[t].empty()) {
        WrapSwitch<T>(state, t).add_tests(at.force, tests);
        continue;
      }
      march_.cables[t]->free->add_events(
          {CableTrack<T>::nodes_in(state, t), CableTrack<T>::active_set(state.pattern->is_slack[t]),
           nullptr, at.moves, at.load, at.force},
          looking, tests);
    }
  }

  [[nodiscard]] std::shared_ptr<const void> commit(const GroupState<T, dofs>& at,
                                                   const Switch& which, std::size_t& first,
                                                   std::vector<T>& carried) const override {
    const ContactState<T> state = state_of(at);
    const std::size_t own_first = first;
    const auto take = [&](std::size_t count) {
      List<std::size_t> events;
      for (const std::size_t event : which.events) {
        if (event >= first && event - first < count) events.push_back(event - first);
      }
      std::sort(events.begin(), events.end());
      first += count;
      return events;
    };
    const List<std::size_t> events = take(ContactSurvey<T>::test_count(*scene_, *state.pattern));
    List<List<std::size_t>> of_cables;
    for (std::size_t t = 0; t < scene_->tracks.size(); ++t)
      of_cables.push_back(
          take(march_.cables[t] ? 1 + wrap_tests * state.pattern->wraps[t].size() : 0));
    if (!which.is_cautious &&
        std::none_of(which.events.begin(), which.events.end(),
                     [&](std::size_t event) { return event >= own_first && event < first; }))
      return at.mesh;
    const ContactSurvey<T> survey(state, recall(at, state), history_of(at));
    Pattern pattern = *state.pattern;
    const double compliance = scene_->compliance_under(2 * at.force);
    if (pattern.touches.empty() || compliance < pattern.compliance / 4)
      pattern.compliance = compliance;
    carried = TouchSwitch<T>(survey, which).run(events, pattern);
    const bool closes =
        !events.empty() && events.back() >= touch_tests * state.pattern->touches.size();
    for (std::size_t t = 0; t < scene_->tracks.size(); ++t) {
      if (march_.cables[t])
        switch_cable(survey, history_of(at), t, of_cables[t], closes, pattern, carried);
    }
    return std::make_shared<const Pattern>(std::move(pattern));
  }

  [[nodiscard]] std::shared_ptr<const void> remember(const GroupState<T, dofs>& at) const override {
    const ContactState<T> state = state_of(at);
    return std::make_shared<const ContactHistory>(
        ContactSurvey<T>(state, recall(at, state), history_of(at)).clearances);
  }

  void rescale(double force) override {
    unit_force_ = force;
    for (auto& cable : march_.cables) {
      if (cable) cable->free->rescale(force);
    }
  }

  void apply_damping(std::span<T> x) const override {
    List<Drags> sums(x.size() / node_size<Plane>);
    for (std::size_t t = 0; t < scene_->tracks.size(); ++t) {
      for (std::size_t s = 0; s + 1 < pattern_->nodes[t].size(); ++s) {
        const Drags own = march_.cables[t]
                              ? Drags{march_.cables[t]->free->drag_on(0, 0), 0}
                              : drags_of(march_.tracks[t].spans[s].length, march_.setting.damping);
        for (Drags& sum : std::span(sums).subspan(pattern_->first_node[t] + s, 2))
          sum = {sum.translation + own.translation, sum.rotation + own.rotation};
      }
    }
    for (std::size_t i = 0; i < x.size(); ++i)
      x[i] *= static_cast<T>(sums[i / node_size<Plane>].template on<Plane>(i % node_size<Plane>));
  }

 private:
  /// The march of a state whose tests were asked for.
  struct Recalled {
    std::shared_ptr<const void> pattern;
    std::vector<T> key;
    Tracks tracks;
  };

  [[nodiscard]] ContactState<T> state_of(const GroupState<T, dofs>& at) const {
    return {scene_,
            static_cast<const Pattern*>(at.mesh.get()),
            at.own,
            &at.moves,
            at.load,
            march_.setting.stage,
            !march_.setting.may_drift};
  }

  static const ContactHistory* history_of(const GroupState<T, dofs>& at) {
    return static_cast<const ContactHistory*>(at.history);
  }

  [[nodiscard]] Tracks march_all(const ContactState<T>& state) const {
    Tracks tracks;
    for (std::size_t t = 0; t < scene_->tracks.size(); ++t)
      tracks.push_back(TrackMarch<T>(state, t).run());
    return tracks;
  }

  /// The ends of a step are each asked about several times.
  const Tracks& recall(const GroupState<T, dofs>& at, const ContactState<T>& state) const {
    std::vector<T> key(at.own.begin(), at.own.end());
    key.push_back(at.load);
    for (const Track<T>& track : scene_->tracks) {
      for (const std::size_t end : {2 * track.piece, 2 * track.piece + 1})
        key.insert(key.end(), at.moves[end].begin(), at.moves[end].end());
    }
    auto known = std::find_if(recalled_.begin(), recalled_.end(), [&](const Recalled& own) {
      return own.pattern == at.mesh && own.key == key && !is_autodiff<T>;
    });
    if (known == recalled_.end()) *--known = {at.mesh, std::move(key), march_all(state)};
    std::rotate(recalled_.begin(), known, known + 1);
    return recalled_[0].tracks;
  }

  /// Adds the nodes of its wraps to `coordinates`. A new wrap waits until the old ones are right.
  void switch_cable(const ContactSurvey<T>& survey, const ContactHistory* history, std::size_t t,
                    std::span<const std::size_t> events, bool closes, Pattern& pattern,
                    std::vector<T>& coordinates) const {
    WrapSwitch<T> change(survey.state, t);
    if (!events.empty()) {
      change.commit(events);
    } else if (const auto deepest = closes ? deepest_wrap(survey, t) : std::nullopt) {
      change.close(deepest->first, deepest->second,
                   (history ? *history : scene_->at_rest)[deepest->first]);
      for (const std::size_t side : {0U, 1U}) {
        T* const force =
            &coordinates[node_size<Plane> * (pattern.first_node[t] + side) + Plane::dofs];
        for (const std::size_t i : {0U, 1U})
          force[i] = -entry(change.cable.drape.tensions[side], i);
      }
    }
    const Draping<T>& draping = change.cable.draping;
    pattern.wraps[t] = draping.wraps;
    pattern.is_slack[t] = draping.is_slack;
    const std::size_t first = coordinates.size();
    coordinates.resize(first + node_size<Plane> * draping.wraps.size());
    write_wraps(draping.unknowns, coordinates.data() + first);
  }

  /// The pair and the place where a cable has gone in farthest, of those that face it if any do.
  [[nodiscard]] std::optional<std::pair<std::uint32_t, Approach>> deepest_wrap(
      const ContactSurvey<T>& survey, std::size_t t) const {
    std::optional<std::pair<std::uint32_t, Approach>> deepest;
    const auto rank = [](const Approach& own) { return std::pair(!own.faces, own.gap); };
    for (std::uint32_t pair = 0; pair < scene_->pairs.size(); ++pair) {
      for (const Approach& own : survey.clearances[pair].approaches) {
        if (scene_->pairs[pair].track == t && own.gap < -scene_->sag_of(pair) / 2 &&
            needs_wrap(scene_->tracks[t], own) && (!deepest || rank(own) < rank(deepest->second)))
          deepest = {pair, own};
      }
    }
    return deepest;
  }

  void gauge(const ContactState<T>& state) {
    march_.gauge_misses.clear();
    for (std::size_t o = 0; o < scene_->motions.size(); ++o) {
      const Node<T> node = node_at<T, Plane>(&state.own[node_size<Plane> * o]);
      march_.gauge_misses.push_back(
          {scene_->pose(o, state.stage, state.load).move - node.displacement, T(-1) * node.force});
    }
    march_.lags.assign(pattern_->touches.size(), T(0));
    for (std::size_t k = 0; k < pattern_->touches.size(); ++k) {
      const Touch& touch = pattern_->touches[k];
      march_.gauge_misses[scene_->pairs[touch.pair].obstacle].force[0] += state.values(k).force;
      if (touch.role != Role::tied) continue;
      const T from = state.row_end(touch, 0);
      march_.lags[k] = from - state.values(k).distance +
                       static_cast<T>(touch.share) * (state.row_end(touch, 1) - from);
    }
  }

  const ContactScene<T>* scene_;
  std::shared_ptr<const Pattern> pattern_;
  ContactMarch<T> march_;
  double unit_force_ = 0;
  Failure failure_;                       ///< its `beam` is a member
  std::optional<std::uint32_t> pierced_;  ///< the last pair that has reached a core
  mutable std::array<Recalled, 3> recalled_;
};

}  // namespace curvebeam::detail
