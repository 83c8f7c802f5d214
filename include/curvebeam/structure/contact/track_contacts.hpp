// From the touches and wraps of a track to the contacts that a user sees. Their moments are left
// about the scene's origin.
#pragma once

#include <algorithm>
#include <curvebeam/structure/contact/contact_view.hpp>
#include <vector>

namespace curvebeam::detail {

template <Scalar T>
std::vector<Contact<T>> wrap_contacts(const ContactView<T>& view, std::size_t t) {
  std::vector<Contact<T>> found;
  const List<Wrap>& wraps = view.state.pattern->wraps[t];
  if (wraps.empty()) return found;
  const DrapedCable<T> cable(view.state, t);
  const auto fraction = [&](const CablePoint<T>& point) {
    return T(std::clamp<T>(point.distance, cable.march.range()[0], cable.march.range()[1]) /
             view.scene.tracks[t].length);
  };
  for (std::size_t w = 0; w < wraps.size(); ++w) {
    Triple<T> push;
    for (const CablePart<T>& part : cable.drape.parts) {
      if (part.wrap == w) push = push + cable.push_on(part);
    }
    const T from = fraction(cable.drape.wrap_ends[w][0]);
    found.push_back(
        {from,
         std::max(from, fraction(cable.drape.wrap_ends[w][1])),
         as_force(push),
         {},
         obstacle_handle(view.solution.model->serials, view.scene.pairs[wraps[w].pair].obstacle)});
  }
  return found;
}

/// A touch reaches to a vertex if the track lies flat all the way there.
template <Scalar T>
std::array<T, 2> extent_of_touch(const ContactView<T>& view, const Clearance& clearance,
                                 std::size_t pair, const T& distance) {
  const std::vector<double>& vertices = view.scene.track_of(pair).vertices;
  const double at = std::clamp(to_double(distance), vertices.front(), vertices.back());
  const T own = distance + static_cast<T>(at - to_double(distance));
  const auto after = std::upper_bound(vertices.begin(), vertices.end(), at);
  const auto before = std::lower_bound(vertices.begin(), vertices.end(), at);
  const double sag = view.scene.sag_of(pair);
  return {
      before != vertices.begin() && clearance.lies_on(before[-1], at, sag)
          ? static_cast<T>(before[-1])
          : own,
      after != vertices.end() && clearance.lies_on(at, *after, sag) ? static_cast<T>(*after) : own};
}

/// Touches between which the track lies on the obstacle make one contact.
template <Scalar T>
void add_track_contacts(const ContactView<T>& view, std::size_t t, std::vector<Contact<T>>& found) {
  const ContactScene<T>& scene = view.scene;
  const List<Touch>& touches = view.state.pattern->touches;
  const Track<T>& track = scene.tracks[t];
  for (const Contact<T>& own : wrap_contacts(view, t)) found.push_back(own);
  std::optional<Trail> trail;
  Clearance clearance;
  for (std::uint32_t k = 0; k < touches.size(); ++k) {
    const std::uint32_t pair = touches[k].pair;
    if (scene.pairs[pair].track != t) continue;
    const std::size_t index = scene.pairs[pair].obstacle;
    if (!trail) trail = view.march(t).trail;
    if (k == 0 || touches[k - 1].pair != pair) {
      clearance =
          scene.clearance(pair, *trail, scene.pose(index, view.state.stage, view.state.load),
                          &view.history()[pair]);
    }
    const PlacedTouch<T> touch = placed_touch(view.state, k);
    const std::array<T, 2> range = extent_of_touch(view, clearance, pair, touch.values.distance);
    const auto last = std::find_if(found.rbegin(), found.rend(), [&](const Contact<T>& known) {
      return known.obstacle.index() == index;
    });
    const double sag = scene.sag_of(pair);
    const double end = last == found.rend() ? 0 : to_double(T(last->to * track.length));
    if (last != found.rend() && end >= track.vertices.front() - sag &&
        clearance.lies_on(end, to_double(range[0]), sag)) {
      last->to = std::max<T>(last->to, range[1] / track.length);
      add_to(last->force, touch.about({}));
      continue;
    }
    found.push_back({T(range[0] / track.length),
                     T(range[1] / track.length),
                     as_force(touch.about({})),
                     {},
                     obstacle_handle(view.solution.model->serials, index)});
  }
}

}  // namespace curvebeam::detail
