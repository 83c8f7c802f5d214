#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/contact/small_motions.hpp>
#include <curvebeam/structure/contact/contact_view.hpp>
#include <string>

namespace curvebeam::detail {

/// The closed contacts of a state, as the springs that hold its small motions.
template <Scalar T, Geometry G = Plane>
class ContactStays {
  using Point = contact::ContactPoint<T, G>;

 public:
  explicit ContactStays(const ContactView<T, G>& view) : view_(view) {}

  [[nodiscard]] List<Stay<T, G>> of(std::size_t piece) const {
    List<Stay<T, G>> found;
    if (!view_.solution.model->is_collocated(piece) && !is_cable(piece)) return found;
    const std::size_t member = view_.solution.model->skeleton.pieces[piece].member;
    view_.for_each_loaded(member, [&](const Point& point, std::size_t side) {
      const contact::Party<T, G>& other =
          view_.scene.parties[view_.scene.pairs[point.pair].parties[1 - side]];
      if (!other.motion) {
        refuse(
            {member_name(member), is_cable(piece) ? ", a Cable," : ", a beam,", " bears on ",
             other.name(),
             ", and the modes of beams and cables that touch other members cannot be found; ask ",
             "for stiffness or compliance"});
      }
      if (!is_cable(piece) && view_.piece_at(point, 0) == piece) found.push_back(stay_of(point));
    });
    if constexpr (is_plane<G>) {
      if (is_cable(piece)) return cable_stays(piece);
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const auto& a, const auto& b) { return precedes(a.place, b.place); });
    return found;
  }

  /// The firming delays a critical point. And contacts see a cubic that follows the sections, so
  /// the tangent lacks how shear leans it. The node under a contact has no derivatives.
  [[nodiscard]] std::string doubt() const {
    if (view_.solution.singularity && view_.solution.singularity->is_abrupt) {
      return "the forces change too abruptly for this critical point to be placed, so they may be "
             "far off; a member that is pressed end on may need a lower axial stiffness";
    }
    std::string found;
    for (const contact::Party<T, G>& party : view_.scene.parties) {
      if (!party.has_bays) continue;
      if (view_.solution.singularity && view_.record.is_delicate) {
        return "a beam is pressed along a flat or meets a loose part, so this critical load may be "
               "off by a few percent";
      }
      view_.for_each_loaded(party.index, [&](const Point& point, std::size_t side) {
        const bool is_at_end = side == 0 ? point.grip == contact::Grip::vertex : point.is_on_point;
        if (is_at_end) return;
        if (view_.solution.model->collocated->shears(view_.solution, view_.piece_at(point, side))) {
          found = message({party.name(),
                           " shears and bears on something between its ends, so its stiffness, "
                           "modes and critical loads are in doubt"});
        } else if (is_autodiff<T> && found.empty()) {
          found = message({party.name(),
                           " bears on something between its ends, so second derivatives, and "
                           "derivatives of stiffnesses, modes and peak stresses, are in doubt"});
        }
      });
    }
    return found;
  }

 private:
  [[nodiscard]] Stay<T, G> stay_of(const Point& point) const {
    const contact::Pair<T>& pair = view_.scene.pairs[point.pair];
    const Centreline<T, G> line =
        view_.solution.member(view_.scene.parties[pair.parties[0]].index).centreline();
    return {line.place_at(std::clamp<T>(point.distances[0] / line.length(), T(0), T(1))),
            contact::section_stiffness<Wide<T>>(point, pair, view_.record.compliance)};
  }

  [[nodiscard]] List<Stay<T, G>> cable_stays(std::size_t piece) const {
    const std::size_t member = view_.solution.model->skeleton.pieces[piece].member;
    const contact::CableView<T> own_cable = view_.cable(piece);
    List<List<const Point*>> patches = contact::patches_of(view_.scene, view_.record);
    std::ranges::sort(patches, {}, [](const auto& own) { return to_double(own[0]->distances[0]); });
    List<Stay<T, G>> found;
    for (const List<const Point*>& patch : patches) {
      if (!view_.is_on(*patch[0], 0, member)) continue;
      if (std::ranges::any_of(patch,
                              [](const Point* own) { return own->grip == contact::Grip::seat; })) {
        refuse({member_name(member),
                ", a Cable, is bent over a sharp corner, where its modes cannot be found; give the "
                "contact an offset"});
      }
      if (patch.size() == 1 && view_.piece_at(*patch[0], 0) == piece)
        found.push_back(stay_of(*patch[0]));
      own_cable.add_stays(view_.wrap_of(patch), view_.record.compliance,
                          view_.scene.pairs[patch[0]->pair].friction > 0, found);
    }
    return found;
  }

  [[nodiscard]] bool is_cable(std::size_t piece) const {
    return piece >= view_.solution.model->skeleton.free_drawn;
  }

  ContactView<T, G> view_;
};

}  // namespace curvebeam::detail
