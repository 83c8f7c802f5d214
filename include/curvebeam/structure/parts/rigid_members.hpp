#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/rigid/rigid_parts.hpp>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/model.hpp>
#include <curvebeam/structure/skeleton/rigid_loops.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Gives a model the elements of its rigid pieces and links, and their multipliers.
template <Scalar T, Geometry G = Plane>
void add_rigid_parts(Model<T, G>& model, List<Binding<G>>& bindings) {
  const std::size_t first_multiplier = model.freedoms.ends.size();
  const Skeleton<T, G>& skeleton = model.skeleton;
  List<RigidPiece<T, G>> pieces;
  for (std::size_t index = skeleton.beams; index < skeleton.pieces.size(); ++index) {
    if (!skeleton.is_rigid(index)) continue;
    const Beam<T, G>& beam = skeleton.pieces[index];
    const PointIn<T, G> chord =
        beam.bar ? beam.centreline().advance(beam.place_of(0), beam.place_of(1)).chord
                 : skeleton.positions[2 * index + 1] - skeleton.positions[2 * index];
    pieces.push_back({beam, index, chord, skeleton.holds[index]});
    const PointIn<T, G> arm =
        chord + (skeleton.seat(2 * index + 1) - skeleton.seat(2 * index)).linear;
    const std::string subject = (beam.bar ? "rigid " : "the joint that join_coincident made on ") +
                                member_name(beam.member);
    for (const std::size_t side : {0U, 1U}) {
      Binding<G>& own =
          bindings.push_back({2 * index + side, model.freedoms.ends.size(), {}, subject});
      for (std::size_t j = 0; j < G::dofs; ++j) {
        const Screw<T, G> way = Screw<T, G>::unit(j);
        own.rows[j][j] = side == 0 ? 1 : -1;
        for (std::size_t i = 0; i < G::axes && side == 0; ++i)
          own.rows[i][j] += to_double(Screw<T, G>{swing(way.turn, arm)}[i]) / model.size;
      }
    }
    model.freedoms.add_multipliers(skeleton.holds[index]);
  }
  if (pieces.empty()) return;

  model.rigid_parts = std::make_shared<const RigidParts<T, G>>(std::move(pieces), first_multiplier);
}

template <Scalar T, Geometry G>
class FeatureOf<FeatureKind::rigid_members, T, G> final : public Feature<T, G> {
  void adjust_joints(const Description<T, G>& /*description*/,
                     Skeleton<T, G>& skeleton) const override {
    open_rigid_loops(skeleton);
  }
  void add_constraints(ModelDraft<T, G>& draft) const override {
    add_rigid_parts(draft.model, draft.bindings);
  }
};

}  // namespace curvebeam::detail
