#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/structure/dynamics/dynamic_mesh.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// A motion of the ends and the Gauss points, and of all between them by interpolation.
template <Scalar T, Geometry G>
class ModeShape final : public ModeField<T, G> {
  using Way = Screw<T, G>;

 public:
  /// Without values, it stands still.
  ModeShape(std::shared_ptr<const Model<T, G>> model,
            std::shared_ptr<const MotionLayout<T, G>> layout, std::vector<T> values)
      : model_(std::move(model)), layout_(std::move(layout)), values_(std::move(values)) {}

  [[nodiscard]] Way at_end(std::size_t end) const override {
    if (values_.empty()) return {};
    Way move = DynamicPiece<T, G>::way_at(&values_[G::dofs * end]);
    if (!model_->skeleton.bends(end))
      move.turn = within(end / 2, model_->skeleton.pieces[end / 2].place_of(end % 2)).turn;
    return move;
  }

  [[nodiscard]] Way at(std::size_t member, const Place<T>& place) const override {
    if (values_.empty()) return {};
    const Skeleton<T, G>& skeleton = model_->skeleton;
    std::size_t piece = skeleton.member_pieces[member][0];
    while (place.stretch > skeleton.pieces[piece].last_stretch()) ++piece;
    // An end holds a support's zero exactly.
    if (!precedes(skeleton.pieces[piece].place_of(0), place)) return at_end(2 * piece);
    if (!precedes(place, skeleton.pieces[piece].place_of(1))) return at_end(2 * piece + 1);
    return within(piece, place);
  }

  [[nodiscard]] List<Step<T>> steps(std::size_t member) const override {
    const auto [first, last] = model_->skeleton.member_pieces[member];
    List<Step<T>> all;
    for (std::size_t s = layout_->first_step[first]; s < layout_->first_step[last + 1]; ++s)
      all.push_back(layout_->steps[s].step);
    return all;
  }

 private:
  [[nodiscard]] Way within(std::size_t piece, const Place<T>& place) const {
    const auto* const steps = layout_->steps.data();
    const auto* const own =
        std::upper_bound(
            steps + layout_->first_step[piece] + 1, steps + layout_->first_step[piece + 1], place,
            [](const Place<T>& p, const auto& next) { return precedes(p, next.step.from); }) -
        1;
    const auto& [from, to] = own->step;
    const T share = place.stretch == from.stretch ? T((place.tau - from.tau) / (to.tau - from.tau))
                                                  : T(place.stretch < from.stretch ? 0 : 1);
    const T* value = &values_[layout_->entry(static_cast<std::size_t>(own - steps))];
    Way sum;
    for (const T& weight : Collocation<T>::rule().basis(share))
      sum = sum + weight * DynamicPiece<T, G>::way_at(std::exchange(value, value + G::dofs));
    return from_axes(own->axes, sum);
  }

  std::shared_ptr<const Model<T, G>> model_;
  std::shared_ptr<const MotionLayout<T, G>> layout_;
  std::vector<T> values_;
};

/// The value of a complex motion whose phase is taken as zero, as its two parts: the largest
/// translation in global axes. `size` is the model's.
template <Scalar T, Geometry G>
std::array<T, 2> leading_value(const MotionLayout<T, G>& layout,
                               const std::array<std::vector<T>, 2>& motion, double size) {
  constexpr double lever = 1e-3;    // so that rotations decide only if nothing moves
  constexpr double margin = 1.001;  // keeps rounding from choosing between two equal humps
  std::array<T, 2> leading{T(0), T(0)};
  double largest = 0;
  const std::size_t parts = motion[1].empty() ? 1 : 2;
  for (std::size_t point = 0, count = layout.size() / G::dofs; point < count; ++point) {
    std::array<Screw<T, G>, 2> moves;
    for (std::size_t part = 0; part < parts; ++part) {
      moves[part] = DynamicPiece<T, G>::way_at(&motion[part][G::dofs * point]);
      if (point >= layout.ends)
        moves[part] =
            from_axes(layout.steps[(point - layout.ends) / Collocation<T>::size].axes, moves[part]);
    }
    unrolled<G::dofs>([&](auto i) {
      const double own =
          (magnitude(moves[0][i]) + magnitude(moves[1][i])) * (i < G::axes ? 1 : lever * size);
      if (own <= margin * largest) return;
      largest = own;
      leading = {moves[0][i], moves[1][i]};
    });
  }
  return leading;
}

}  // namespace curvebeam::detail
