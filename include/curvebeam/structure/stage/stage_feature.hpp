#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/skeleton/near_joints.hpp>
#include <curvebeam/structure/stage/earlier_state.hpp>
#include <curvebeam/structure/stage/fading.hpp>
#include <curvebeam/structure/stage/seats.hpp>
#include <memory>
#include <utility>

// What the model of a later stage takes from that of the stage before.

namespace curvebeam::detail {

/// A cable's arcs are handed on as they are, and so need its pieces as they were. So do the
/// contacts that a rigid piece bears at its start.
template <Scalar T, Geometry G>
void require_same_tracks(const Model<T, G>& earlier, const Skeleton<T, G>& skeleton) {
  const auto division = [](const Skeleton<T, G>& own, std::size_t member) {
    return std::pair(own.member_pieces[member][1] - own.member_pieces[member][0],
                     own.member(member).stretches().size());
  };
  for (std::size_t m = 0; m < skeleton.inherited_members; ++m) {
    const std::size_t piece = earlier.skeleton.member_pieces[m][0];
    if (earlier.is_track(piece) && !earlier.is_collocated(piece) &&
        division(earlier.skeleton, m) != division(skeleton, m)) {
      refuse(
          {member_name(m), " may touch something, so a later stage cannot give it a node, a ",
           "point load or a load that jumps at a new place; put a node there in the first stage"});
    }
  }
}

template <Scalar T, Geometry G>
class FeatureOf<FeatureKind::stages, T, G> final : public Feature<T, G> {
  /// Gives the ends their seats, and the joints that they had.
  void make_pieces(const Description<T, G>& description, const List<Cut<T>>& /*cuts*/,
                   Skeleton<T, G>& skeleton) const override {
    const Solution<T, G>& earlier = *description.earlier->solution;
    const Skeleton<T, G>& before = earlier.model->skeleton;
    skeleton.inherited_members = description.earlier->members;
    require_same_tracks(*earlier.model, skeleton);
    skeleton.translations = skeleton.rotations = Groups(2 * skeleton.drawn);
    for (std::size_t end = 0; end < 2 * skeleton.drawn; ++end)
      skeleton.seats.push_back(earlier_node(earlier, skeleton.place_of(end), end % 2).displacement);
    for (std::size_t end = 0; end < 2 * before.drawn; ++end) {
      const auto now = [&](std::size_t was) { return heir_of(before, was, skeleton); };
      skeleton.translations.unite(now(end), now(before.translations.find(end)));
      skeleton.rotations.unite(now(end), now(before.rotations.find(end)));
    }
  }

  /// Bridges the same gaps as before.
  void adjust_joints(const Description<T, G>& description,
                     Skeleton<T, G>& skeleton) const override {
    const Solution<T, G>& earlier = *description.earlier->solution;
    const Skeleton<T, G>& before = earlier.model->skeleton;
    for (std::size_t end = 2 * before.bending; end < 2 * before.drawn; ++end)
      skeleton.positions[heir_of(before, end, skeleton)] = before.positions[end];
    const List<Staged<T>> pressures = pressures_leaving(skeleton);
    for (std::size_t link = before.drawn; link < before.pieces.size(); ++link) {
      const auto held_by = [&](std::size_t end) {
        return heir_of(before, before.rotations.find(end), skeleton);
      };
      const std::size_t to = held_by(2 * link + 1);
      add_link(skeleton, held_by(2 * link), to, pressures[skeleton.translations.find(to)]);
      skeleton.lengths.back() = before.lengths[link];
      for (const std::size_t side : {0U, 1U}) {
        skeleton.positions[skeleton.seats.size()] = before.positions[2 * link + side];
        skeleton.seats.push_back(earlier.move_of(2 * link + side));
      }
    }
  }

  void add_elements(ModelDraft<T, G>& draft) const override {
    Model<T, G>& model = draft.model;
    model.freedoms.seating = std::make_shared<const Seats<T, G>>(model.skeleton, model.freedoms);
    add_fading_reactions(draft.description, model);
    const Solution<T, G>& earlier = *draft.description.earlier->solution;
    const Skeleton<T, G>& skeleton = model.skeleton;
    const auto is_new_and_slack = [&](const Beam<T, G>& piece) {
      return piece.member >= skeleton.inherited_members &&
             (piece.bar->kind == MemberKind::cable || piece.is_in_field());
    };
    model.may_start_settled =
        largest_force(earlier) > march_noise * model.coarsest * force_scale(earlier) &&
        std::none_of(skeleton.pieces.begin(), skeleton.pieces.begin() + skeleton.drawn,
                     is_new_and_slack);
  }

  /// The end that one of a drawn piece has become.
  static std::size_t heir_of(const Skeleton<T, G>& before, std::size_t end,
                             const Skeleton<T, G>& skeleton) {
    return end_on_side(skeleton, before.place_of(end), end % 2);
  }
};

}  // namespace curvebeam::detail
