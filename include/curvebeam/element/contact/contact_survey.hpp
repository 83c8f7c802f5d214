// The shapes and gaps of a state, and the test functions that say whether its touches are right.
#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/element/contact/sequel.hpp>
#include <curvebeam/element/contact/track_march.hpp>

namespace curvebeam::detail {

/// The tests of each touch. Then come two of each pair.
enum TouchTest : std::size_t {
  pushes,
  stays_after_start,  ///< of its run; or, at a vertex, the run before that does not lie down
  stays_before_end,
  stays_after_facet_start,
  stays_before_facet_end,
  stays_apart,             ///< from the next touch that is not tied
  stays_apart_over_start,  ///< of its run, from such a touch in the sequel
  stays_apart_over_end,
  touch_tests
};

/// Places that were all but touching in the last state are tested apart from the others, or their
/// steady gap would hide one that is closing.
enum PairTest : std::size_t { stays_clear, does_not_sag, pair_tests };

template <Scalar T>
class ContactSurvey {
 public:
  ContactSurvey(const ContactState<T>& its_state, const List<MarchedTrack<T>>& its_tracks,
                const ContactHistory* history)
      : state(its_state),
        tracks(its_tracks),
        scene_(*state.scene),
        touches_(state.pattern->touches) {
    const ContactHistory& last = history ? *history : scene_.at_rest;
    for (std::size_t p = 0; p < scene_.pairs.size(); ++p) {
      const MarchedTrack<T>& marched = tracks[scene_.pairs[p].track];
      clearances.push_back(marched.failure ? last[p]
                                           : scene_.clearance(p, marched.trail, pose(p), &last[p]));
    }
  }

  const ContactState<T>& state;
  const List<MarchedTrack<T>>& tracks;
  ContactHistory clearances;

  [[nodiscard]] static std::size_t test_count(const ContactScene<T>& scene,
                                              const ContactPattern<T>& pattern) {
    return touch_tests * pattern.touches.size() + pair_tests * scene.pairs.size();
  }

  /// `force` is the size of those in the state.
  void add_tests(double force, Looking looking, std::vector<T>& tests) const {
    for (std::size_t k = 0; k < touches_.size(); ++k) {
      tests.resize(tests.size() + touch_tests, T(1));
      test_touch(k, force, looking, &tests[tests.size() - touch_tests]);
    }
    for (std::size_t p = 0; p < clearances.size(); ++p) {
      const double sag = scene_.sag_of(p);
      std::array<double, pair_tests> least;
      least.fill(scene_.size);
      for (const Approach& approach : clearances[p].approaches) {
        double& own = least[approach.last_gap < grazing * sag ? does_not_sag : stays_clear];
        own = std::min(own, approach.gap);
      }
      if (looking == Looking::ahead) least[does_not_sag] = scene_.size;
      for (const double gap : least) tests.push_back(static_cast<T>((gap + sag) / (grazing * sag)));
    }
  }

  /// How fast the gap grows from a place along the track, backwards (0) or onwards (1).
  [[nodiscard]] double opening(std::size_t pair, std::uint32_t facet, const T& tau, double distance,
                               std::size_t side) const {
    const Point<> normal = plain(scene_.surface_of(pair).at(facet, tau).normal);
    return (side == 0 ? -1 : 1) * dot(normal, clearances[pair].trail.at(distance, side).velocity);
  }

  /// The next touch of the same pair that is not tied, if no vertex or corner lies between.
  [[nodiscard]] std::optional<std::size_t> next_in_run(std::size_t k) const {
    std::size_t next = k + 1;
    while (next < touches_.size() && touches_[next].role == Role::tied) ++next;
    if (next == touches_.size() || !share_a_run(touches_[k], touches_[next])) return std::nullopt;
    return next;
  }

  struct Opposite {
    std::size_t touch;
    RunEnd end;  ///< of its run
    T way;
  };

  /// The nearest touch beyond one end of the run of touch k, if both slide.
  [[nodiscard]] std::optional<Opposite> opposite(std::size_t k, std::size_t side) const {
    const RunEnd end{touches_[k].pair, touches_[k].run, side};
    const std::optional<RunEnd> sequel = sequel_of(scene_, end);
    if (!sequel || outermost(end, touches_[k].facet) != k) return std::nullopt;
    const std::optional<std::size_t> other = outermost(*sequel, touches_[k].facet);
    if (!other || other == k || touches_[k].role != Role::sliding ||
        touches_[*other].role != Role::sliding)
      return std::nullopt;
    return Opposite{*other, *sequel,
                    T(depth_in(scene_, end, state.values(k).distance) +
                      depth_in(scene_, *sequel, state.values(*other).distance))};
  }

 private:
  /// In sags.
  static constexpr double grazing = 1000;

  [[nodiscard]] Pose<T> pose(std::size_t pair) const {
    return scene_.pose(scene_.pairs[pair].obstacle, state.stage, state.load);
  }

  /// Of the touches that are not tied, the nearest to one end of a run.
  [[nodiscard]] std::optional<std::size_t> outermost(const RunEnd& end, std::uint32_t facet) const {
    for (std::size_t i = 0; i < touches_.size(); ++i) {
      const std::size_t k = end.side == 0 ? i : touches_.size() - 1 - i;
      if (is_in_run(touches_[k], end) && touches_[k].facet == facet &&
          touches_[k].role != Role::tied)
        return k;
    }
    return std::nullopt;
  }

  void test_touch(std::size_t k, double force, Looking looking, T* tests) const {
    const Touch& touch = touches_[k];
    const TouchValues<T> values = state.values(k);
    const Track<T>& track = scene_.track_of(touch.pair);
    const bool is_in_row = touch.role == Role::tied ||
                           (touch.role == Role::vertex && (touch.lies[0] || touch.lies[1]));
    if (looking == Looking::here || !is_in_row)
      tests[pushes] = values.force / static_cast<T>(force) + static_cast<T>(default_tolerance<T>());
    if (touch.role == Role::tied && touch.lies[0] && touch.lies[1]) return;

    const auto slack = static_cast<T>(scene_.margin());
    const Facet<T>& facet = scene_.surface_of(touch.pair).facets[touch.facet];
    for (const std::size_t side : {0U, 1U}) {
      const T inwards(side == 0 ? 1 : -1);
      T& along = tests[stays_after_start + side];
      if (touch.role == Role::sliding) {
        along =
            depth_in(scene_, {touch.pair, touch.run, side}, values.distance) / track.length + slack;
        if (const auto other = opposite(k, side)) {
          const auto least = static_cast<T>(nearest(touch, values, state.values(other->touch)));
          tests[stays_apart_over_start + side] = (other->way - least) / track.length;
        }
      } else if (touch.role == Role::vertex && may_lie_down(k, side)) {
        // Where the gap curves in, the run does not lie down from its end, but touches farther on.
        const double vertex = track.vertices[touch.run];
        const double hollow = hollow_of(touch.pair, touch.facet, values.tau, vertex, side);
        along = static_cast<T>(opening(touch.pair, touch.facet, values.tau, vertex, side) +
                               scene_.margin() + hollow + half_kink(k));
      }
      if (std::abs(facet.range[side]) < Facet<T>::endless) {
        tests[stays_after_facet_start + side] =
            inwards * (values.tau - static_cast<T>(facet.range[side])) /
                (state.is_angle(k) ? T(1) : track.length) +
            slack;
        // Likewise a track does not roll from a corner onto a facet that it arches over.
        const std::optional<std::uint32_t> next = facet.neighbours[side];
        if (touch.role == Role::sliding && state.is_angle(k) && next) {
          const auto start =
              static_cast<T>(scene_.surface_of(touch.pair).facets[*next].range[1 - side]);
          tests[stays_after_facet_start + side] +=
              static_cast<T>(hollow_of(touch.pair, *next, start, to_double(values.distance), 1));
        }
      }
    }
    if (const auto next = touch.role == Role::tied ? std::nullopt : next_in_run(k)) {
      const TouchValues<T> other = state.values(*next);
      tests[stays_apart] =
          (other.distance - values.distance - static_cast<T>(nearest(touch, values, other))) /
          track.length;
    }
  }

  /// The angle by which the gap would curve in over the member's length, from where it is tangent.
  [[nodiscard]] double hollow_of(std::size_t pair, std::uint32_t facet, const T& tau,
                                 double distance, std::size_t side) const {
    const SurfacePoint<T> point = scene_.surface_of(pair).at(facet, tau);
    const double speed = to_double(T(point.speed + scene_.pairs[pair].offset * point.turning));
    if (!(speed > 0)) return 0;
    const double curving =
        dot(plain(point.normal), clearances[pair].trail.at(distance, side).acceleration) +
        to_double(point.turning) / speed;
    return std::max(-curving, 0.0) * to_double(scene_.track_of(pair).length);
  }

  /// A touch that slides goes by the mean of a sheared beam's directions on its two sides.
  [[nodiscard]] double half_kink(std::size_t k) const {
    for (const PlacedTouch<T>& placed : tracks[scene_.pairs[touches_[k].pair].track].touches) {
      if (placed.index == k) return to_double(T(placed.shear_compliance * placed.values.force)) / 2;
    }
    return 0;
  }

  /// Whether the run on one side of a vertex could, and does not yet.
  [[nodiscard]] bool may_lie_down(std::size_t k, std::size_t side) const {
    const Touch& touch = touches_[k];
    const Track<T>& track = scene_.track_of(touch.pair);
    return !track.cable && !touch.lies[side] && touch.run != (side == 0 ? 0 : track.runs());
  }

  /// One touch stands for two that are closer than this, and sags by a small part of what it may.
  [[nodiscard]] double nearest(const Touch& touch, const TouchValues<T>& a,
                               const TouchValues<T>& b) const {
    constexpr double part = 0.1;
    const Track<T>& track = scene_.track_of(touch.pair);
    const double length = to_double(track.length);
    if (track.kind() != MemberKind::beam) return scene_.margin() * length;
    const Softness softness = track.beam.bar->softness(
        static_cast<T>(std::clamp(to_double(a.distance) / length, 0.0, 1.0)));
    const double give = part * scene_.sag * length / (magnitude(a.force) + magnitude(b.force));
    return std::min({std::cbrt(give / softness.to_moment), give / softness.to_force,
                     std::cbrt(part * scene_.sag) * length});
  }

  const ContactScene<T>& scene_;
  const List<Touch>& touches_;
};

}  // namespace curvebeam::detail
