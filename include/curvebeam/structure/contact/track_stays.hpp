// Closed contacts, as small motions feel them.
#pragma once

#include <algorithm>
#include <curvebeam/element/contact/touched_system.hpp>
#include <curvebeam/structure/contact/contact_view.hpp>

namespace curvebeam::detail {

/// For small motions, a row of touches stands for each wrap. They are so close that no mode which
/// can be asked for fits between two.
template <Scalar T>
void add_wrap_touches(const ContactView<T>& view, std::size_t t, List<PlacedTouch<T>>& touches) {
  const DrapedCable<T> cable(view.state, t);
  const Track<T>& track = view.scene.tracks[t];
  const auto add = [&](const CablePart<T>& part, const T& share, const T& force) {
    const T tau = part.taus[0] + share * (part.taus[1] - part.taus[0]);
    const T distance =
        part.ends[0].distance + share * (part.ends[1].distance - part.ends[0].distance);
    const SurfacePoint<T> on = cable.march.surface_at(*part.wrap, part.facet, tau);
    if (on.speed == 0)
      refuse({member_name(track.beam.member),
              ", a Cable, is bent over a sharp corner, where its modes cannot be found; give the "
              "contact an offset"});
    touches.push_back({0,
                       Role::vertex,
                       {force, distance, tau},
                       on,
                       {},
                       place_within(track.beam.centreline(), track.stretches(0), distance).first});
  };
  for (const CablePart<T>& part : cable.drape.parts) {
    if (!part.wrap) continue;
    const double width = to_double(T(part.ends[1].distance - part.ends[0].distance));
    const int count = 1 + static_cast<int>(2 * limits::modes * width / cable.length());
    const T half = AxialPiece<T>::length_of(cable.push_on(part).linear) / T(2 * count);
    for (int i = 0; i < count; ++i) {
      for (const int edge : {i, i + 1}) add(part, T(edge) / T(count), half);
    }
  }
}

template <Scalar T>
List<Stay<T, Plane>> track_stays(const ContactView<T>& view, std::size_t t) {
  const ContactScene<T>& scene = view.scene;
  const Track<T>& track = scene.tracks[t];
  List<Stay<T, Plane>> found;
  if (track.kind() != MemberKind::beam && !track.cable) return found;
  List<PlacedTouch<T>> touches = view.march(t).touches;
  if (track.cable) add_wrap_touches(view, t, touches);
  std::stable_sort(touches.begin(), touches.end(),
                   [](const auto& a, const auto& b) { return precedes(a.place, b.place); });
  const double compliance = scene.compliance_under(
      view.solution.scales.force + sizes_of(units_of<Plane>(scene.size), view.coordinates).force);
  for (const PlacedTouch<T>& touch : touches) {
    found.push_back({touch.place, stiffness_of_touch<Wide<T>>(touch, compliance, scene.sag,
                                                              to_double(track.length))});
  }
  return found;
}

}  // namespace curvebeam::detail
