#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/parts/two_node_group.hpp>
#include <curvebeam/element/rigid/rigid_piece.hpp>
#include <curvebeam/element/rigid/rigid_tangent.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <memory>
#include <span>
#include <string>

namespace curvebeam::detail {

/// A group of rigid pieces or of pivots, but for how each is linearised.
template <Scalar T, Geometry G>
class RigidGroupBase : public TwoNodeGroup<T, G> {
  static constexpr std::size_t dofs = G::dofs;

 public:
  [[nodiscard]] List<Link> links() const override {
    List<Link> all;
    for (std::size_t e = 0; e < holds_.size(); ++e) {
      all.push_back(link_of(this->end_of(e, 0), this->end_of(e, 1)));
      for (const std::size_t side : {0U, 1U})
        all.push_back(link_of(this->end_of(e, side), first_multiplier_ + e));
    }
    return all;
  }

  [[nodiscard]] std::unique_ptr<GroupTangent<T, T, dofs>> tangent() const override {
    return make_as<GroupTangent<T, T, dofs>, RigidTangent<T, T, G>>(*this, responses_,
                                                                    first_multiplier_, symmetrise_);
  }
  [[nodiscard]] std::unique_ptr<GroupTangent<T, Wide<T>, dofs>> wide_tangent() const override {
    return make_as<GroupTangent<T, Wide<T>, dofs>, RigidTangent<T, Wide<T>, G>>(
        *this, responses_, first_multiplier_, symmetrise_);
  }

  [[nodiscard]] StiffnessRange stiffness_range() const override {
    StiffnessRange range;
    for (const RigidResponse<T, G>& own : responses_) {
      double sum = own.augmentation[0];
      for (std::size_t i = 0; i < G::axes; ++i) sum += magnitude(own.matrix[i][i]);
      double turning = own.augmentation[G::axes];
      for (std::size_t i = G::axes; i < dofs; ++i)
        turning += magnitude(own.matrix[dofs + i][dofs + i]);
      range.stiffest = std::max({range.stiffest, sum * setting_.size, turning / setting_.size});
    }
    return range;
  }

  [[nodiscard]] double rounded_force(const Sizes& size) const override {
    return size.force + stiffness_range().stiffest * size.motion;
  }

  [[nodiscard]] bool is_at_rounding(const Sizes& size) const override {
    const double rounding = tuning::residual_roundings * epsilon<T>();
    const double force = rounded_force(size);
    for (const RigidResponse<T, G>& own : responses_) {
      for (std::size_t i = 0; i < own.size; ++i) {
        const bool turns = i % dofs >= G::axes;
        const double allowed = i < 2 * dofs ? force * (turns ? setting_.size : 1)
                                            : size.motion * (turns ? 1 : setting_.size);
        if (magnitude(own.closing[i]) > rounding * allowed) return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::string explain(Status status) const override {
    return status == Status::out_of_range && failure_
               ? detail::explain(failure_, member_name(failure_.beam))
               : "";
  }

  void rescale(double force) override {
    force_ = force;
    for (std::size_t e = 0; e < holds_.size(); ++e) augment(e, 0);
  }

 protected:
  RigidGroupBase(std::size_t first_multiplier, const GroupSetting& setting, bool symmetrise)
      : setting_(setting), first_multiplier_(first_multiplier), symmetrise_(symmetrise) {}

  void add_piece(const RigidPiece<T, G>& piece) {
    const Beam<T, G>& beam = piece.beam;
    const double length =
        beam.bar ? to_double(beam.centreline().advance(beam.place_of(0), beam.place_of(1)).length)
                 : 0;
    this->add_element(piece.index, drags_of(length, setting_.damping));
    add_constraints(piece.holds);
  }

  void add_constraints(const std::array<bool, dofs>& holds) {
    holds_.push_back(holds);
    responses_.emplace_back();
  }

  void augment(std::size_t element, double own_force) {
    const double force = augmenting * (force_ + own_force);
    for (std::size_t c = 0; c < dofs; ++c)
      responses_[element].augmentation[c] = !holds_[element][c] ? 0
                                            : c < G::axes       ? force / setting_.size
                                                                : force * setting_.size;
  }

  // NOLINTBEGIN(readability-identifier-naming): as the private ones

  GroupSetting setting_;
  List<RigidResponse<T, G>> responses_;
  Failure failure_;  ///< its `beam` is a member
                     // NOLINTEND(readability-identifier-naming)

 private:
  List<std::array<bool, dofs>> holds_;
  std::size_t first_multiplier_;
  bool symmetrise_;
  double force_ = 0;
};

}  // namespace curvebeam::detail
