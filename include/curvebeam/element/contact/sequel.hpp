// A track may run on into another, or into itself, without a kink. A contact is not to notice.
#pragma once

#include <cmath>
#include <cstdint>
#include <curvebeam/element/contact/touch.hpp>
#include <optional>

namespace curvebeam::detail {

/// One end of a run, on the track of a pair: its start (0) or its end (1).
struct RunEnd {
  std::uint32_t pair;
  std::uint32_t run;
  std::size_t side;

  [[nodiscard]] RunEnd reversed() const { return {pair, run, 1 - side}; }
};

template <Scalar T>
double distance_of(const ContactScene<T>& scene, const RunEnd& end) {
  return scene.track_of(end.pair).vertices[end.run + end.side];
}

/// The distance along the member of what lies `way` inside the run.
template <Scalar T>
T inside(const ContactScene<T>& scene, const RunEnd& end, const T& way) {
  return static_cast<T>(distance_of(scene, end)) + (end.side == 0 ? way : T(-way));
}

/// The reverse of that.
template <Scalar T>
T depth_in(const ContactScene<T>& scene, const RunEnd& end, const T& distance) {
  const T way = distance - static_cast<T>(distance_of(scene, end));
  return end.side == 0 ? way : T(-way);
}

template <Scalar T>
bool ends_track(const ContactScene<T>& scene, const RunEnd& end) {
  return end.run + end.side == (end.side == 0 ? 0 : scene.track_of(end.pair).runs());
}

/// The end that it meets smoothly, against the same obstacle.
template <Scalar T>
std::optional<RunEnd> sequel_of(const ContactScene<T>& scene, const RunEnd& end) {
  const Track<T>& track = scene.track_of(end.pair);
  if (!ends_track(scene, end)) {
    const double distance = distance_of(scene, end);
    const double kink = size_of(unit_along(track.drawn.at(distance, 0).velocity) -
                                unit_along(track.drawn.at(distance, 1).velocity));
    if (kink > scene.margin()) return std::nullopt;
    return RunEnd{end.pair, end.side == 0 ? end.run - 1 : end.run + 1, 1 - end.side};
  }
  const std::optional<std::size_t> next = track.sequels[end.side];
  const ContactPair<T>& own = scene.pairs[end.pair];
  for (std::uint32_t pair = 0; next && pair < scene.pairs.size(); ++pair) {
    const ContactPair<T>& other = scene.pairs[pair];
    if (other.track == *next / 2 && other.obstacle == own.obstacle && other.offset == own.offset)
      return RunEnd{pair, *next % 2 == 0 ? 0 : scene.track_of(pair).runs() - 1, *next % 2};
  }
  return std::nullopt;
}

/// Whether some tracks make a ring without a kink.
template <Scalar T>
bool has_ring(const ContactScene<T>& scene) {
  for (std::uint32_t pair = 0; pair < scene.pairs.size(); ++pair) {
    std::optional<RunEnd> end = RunEnd{pair, 0, 0};
    // Where three tracks meet, the way may lead into a ring that it did not start on.
    for (std::size_t joints = 0; end && joints < scene.tracks.size();) {
      joints += ends_track(scene, end->reversed()) ? 1 : 0;
      end = sequel_of(scene, end->reversed());
    }
    if (end) return true;
  }
  return false;
}

/// Whether a touch is within that run, or on the vertex at that end.
inline bool is_in_run(const Touch& touch, const RunEnd& end) {
  return touch.pair == end.pair &&
         touch.run == end.run + (touch.role == Role::vertex ? end.side : 0);
}

}  // namespace curvebeam::detail
