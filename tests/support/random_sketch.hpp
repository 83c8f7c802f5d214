#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/analysis.hpp>
#include <support/random_frame.hpp>

namespace support {

/// Draws a frame, in random units and axes, with the law that is cheapest to march.
class Sketch {
 public:
  explicit Sketch(std::uint64_t seed) : dice(seed) {
    frame.setting = {.length = dice.decades(-6, 6),
                     .force = dice.decades(-9, 9),
                     .angle = dice.chance(0.5) ? dice.between(-pi, pi) : 0};
  }

  std::size_t joint(const cb::Point<>& position, Footing footing = Footing::none) {
    frame.joints.push_back({.position = position, .footing = footing, .angle = -pi / 2});
    return frame.joints.size() - 1;
  }

  /// A joint that slides up and down, and cannot turn.
  std::size_t guided_joint(const cb::Point<>& position) {
    const std::size_t added = joint(position, Footing::roller);
    frame.joints[added].holds_rotation = true;
    return added;
  }

  void move_down(std::size_t joint, double travel) {
    frame.joints[joint].footing = Footing::moved;
    frame.joints[joint].amount = travel;
  }

  RandomMember& member(std::size_t from, std::size_t to, const Part& shape, double bending,
                       double depth) {
    frame.members.push_back({{from, to},
                             shape,
                             cb::length(shape),
                             LawKind::simplified,
                             depth,
                             bending,
                             shape.to * dice.between(0.2, 0.8)});
    return frame.members.back();
  }

  RandomMember& line(std::size_t from, std::size_t to, double bending, double depth) {
    return member(from, to, whole_of(cb::Line{at(from), at(to)}), bending, depth);
  }

  /// `rise` is towards the left, over the chord.
  RandomMember& arc(std::size_t from, std::size_t to, double rise, double bending, double depth) {
    const cb::Point<> crown = at(from) + cb::detail::from_axes(at(to) - at(from), {0.5, rise});
    return member(from, to, whole_of(cb::arc_through(at(from), crown, at(to))), bending, depth);
  }

  [[nodiscard]] cb::Point<> at(std::size_t joint) const { return frame.joints[joint].position; }

  /// The relative difference between parts that are meant to be alike: often none at all.
  double mismatch() { return dice.chance(0.4) ? 0 : dice.decades(-7, -2); }

  cb::Force<> any_force(double size) {
    return {size * dice.between(-1, 1), size * dice.between(-1, 1)};
  }

  Dice dice;
  RandomFrame frame;
};

}  // namespace support
