#pragma once

#include <cstddef>
#include <curvebeam/element/mesh/sampling.hpp>
#include <curvebeam/element/parts/parts.hpp>
#include <curvebeam/element/rigid/rigid_group.hpp>
#include <memory>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// The rigid pieces of a model. Those of members come first, and are consecutive.
template <Scalar T, Geometry G = Plane>
class RigidParts;

template <Scalar T>
class RigidParts<T, Plane> final : public Parts<T> {
 public:
  RigidParts(List<RigidPiece<T>> pieces, std::size_t first_multiplier)
      : pieces_(std::move(pieces)), first_multiplier_(first_multiplier) {}

  [[nodiscard]] std::unique_ptr<ElementGroup<T, Plane::dofs>> group(
      const GroupSetting& setting) const override {
    return make_as<ElementGroup<T, Plane::dofs>, RigidGroup<T>>(pieces_, first_multiplier_,
                                                                setting);
  }

  [[nodiscard]] Field<T> nodes_at(const PieceState<T>& at,
                                  const List<Place<T>>& places) const override {
    const RigidPiece<T>& piece = pieces_[at.piece - pieces_[0].index];
    const Beam<T> beam = marched_beam(piece.beam, true);
    return sample<T>(std::span(&beam, 1), piece.mesh(), {at.ends[0], at.ends[1]}, at.load_factor,
                     at.stage, 0, places);
  }

  void add_smooth_parts(const PieceState<T>& at, List<Step<T>>& parts) const override {
    const RigidPiece<T>& piece = pieces_[at.piece - pieces_[0].index];
    cut_at_kinks<T>(marched_beam(piece.beam, true), piece.mesh().steps, at.ends[0], at.load_factor,
                    at.stage, parts);
  }

 private:
  List<RigidPiece<T>> pieces_;
  std::size_t first_multiplier_;
};

}  // namespace curvebeam::detail
