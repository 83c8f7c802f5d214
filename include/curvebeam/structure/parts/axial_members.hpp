#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/element/axial/axial_parts.hpp>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/model.hpp>
#include <memory>
#include <utility>

namespace curvebeam::detail {

/// Gives a model the elements of its truss bars and cables.
template <Scalar T, Geometry G = Plane>
void add_axial_parts(Model<T, G>& model) {
  const Skeleton<T, G>& skeleton = model.skeleton;
  List<AxialPiece<T, G>> pieces;
  model.is_convex = skeleton.bending == 0;
  for (std::size_t index = skeleton.bending; index < skeleton.drawn; ++index) {
    const Beam<T, G>& beam = skeleton.pieces[index];
    const Centreline<T, G> line = beam.centreline();
    const auto redrawn = [&](std::size_t side) {
      return skeleton.positions[2 * index + side] - line.position(beam.place_of(side));
    };
    const PointIn<T, G> chord =
        line.advance(beam.place_of(0), beam.place_of(1)).chord + (redrawn(1) - redrawn(0));
    AxialPiece<T, G>& piece = pieces.push_back({beam, index, chord});
    // One that may touch is stretched to fit its route.
    if (index >= skeleton.free_drawn) {
      piece.surplus = piece.length * (1 / beam.bar->length_ratio - 1);
      if (piece.fits_as_drawn()) piece.surplus -= T(real_part(piece.surplus));
    }
    piece.is_inherited = beam.member < skeleton.inherited_members;
    model.loaded.constant |= piece.needs_fitting();
    model.may_be_slack |= piece.is_cable();
    model.is_convex &= piece.is_cable();
    model.least_force =
        std::min(model.least_force, AxialGroup<T, G>::telling_strain / to_double(piece.compliance));
  }
  model.axial_parts = std::make_shared<const AxialParts<T, G>>(
      std::move(pieces), skeleton.free_drawn - skeleton.bending);
}

template <Scalar T, Geometry G>
class FeatureOf<FeatureKind::axial_members, T, G> final : public Feature<T, G> {
  void add_elements(ModelDraft<T, G>& draft) const override { add_axial_parts(draft.model); }
};

}  // namespace curvebeam::detail
