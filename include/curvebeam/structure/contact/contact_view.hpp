// The contacts' part of a solution. Theirs is the last group with nodes.
#pragma once

#include <curvebeam/element/contact/track_march.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <curvebeam/structure/solution.hpp>
#include <vector>

namespace curvebeam::detail {

template <Scalar T>
struct ContactView {
  const ContactScene<T>& scene;
  const Solution<T>& solution;
  std::vector<T> coordinates;
  EndValues<T, Plane::dofs> moves;
  ContactState<T> state;

  ContactView(const ContactScene<T>& its_scene, const Solution<T>& its_solution)
      : scene(its_scene), solution(its_solution), coordinates(entries_of(solution.field)) {
    const Layout& layout = Layout::of(solution.layout);
    const std::size_t group = solution.model->parts().size();
    moves = layout.moves<T, Plane::dofs>(coordinates);
    state = {&scene,
             static_cast<const ContactPattern<T>*>(layout.meshes[group].get()),
             layout.part(std::as_const(coordinates), group),
             &moves,
             solution.load,
             solution.stage};
  }

  ContactView(const ContactView&) = delete;
  ContactView& operator=(const ContactView&) = delete;

  [[nodiscard]] const ContactHistory& history() const {
    const void* const own = solution.layout.history.get();
    return own ? *static_cast<const ContactHistory*>(own) : scene.at_rest;
  }

  [[nodiscard]] MarchedTrack<T> march(std::size_t track) const {
    MarchedTrack<T> marched = TrackMarch<T>(state, track).run();
    if (marched.failure) throw Error(explain(marched.failure, member_name(marched.failure.beam)));
    return marched;
  }
};

}  // namespace curvebeam::detail
