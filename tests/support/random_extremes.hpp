#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <support/random_sketch.hpp>

// Frames whose depths, lengths or stiffnesses range over many decades.

namespace support {

/// A wedge or a cone that thins to almost nothing, under its weight or a force short of its tip.
inline void draw_spike(Sketch& sketch) {
  Dice& dice = sketch.dice;
  const std::size_t root = sketch.joint({0, 0}, Footing::clamp);
  const std::size_t tip = sketch.joint(cb::detail::direction(dice.between(-pi / 2, pi / 2)));
  const double depth = dice.decades(-2.5, -1);
  RandomMember& spike = dice.chance(0.7) ? sketch.line(root, tip, 1, depth)
                                         : sketch.arc(root, tip, dice.between(0.03, 0.3), 1, depth);
  spike.law = LawKind::profiled;
  spike.profile = {.tip = dice.decades(-4, -1), .conical = dice.chance(0.4)};
  if (dice.chance(0.7)) {
    spike.spread = {.y = -dice.decades(-0.5, 1)};
    spike.spread_slope = spike.profile.tip - 1;
  } else {
    spike.point_load = {dice.between(0.2, 0.7), sketch.any_force(2)};
  }
}

/// A bar with one or two flexure hinges, bent or pressed along its axis.
inline void draw_notched_bar(Sketch& sketch) {
  Dice& dice = sketch.dice;
  const std::size_t foot = sketch.joint({0, 0}, Footing::clamp);
  const std::size_t top = sketch.joint({0, 1});
  RandomMember& bar = sketch.line(foot, top, 1, dice.decades(-2, -1));
  bar.law = LawKind::profiled;
  double flexibility = 1;
  for (std::size_t i = 0, count = 1 + dice.below(2); i < count; ++i) {
    const Notch notch{0.4 * static_cast<double>(i) + dice.between(0.1, 0.35),
                      dice.decades(-3, -1.3), dice.decades(-1.7, -0.3), dice.chance(0.5)};
    bar.profile.notches.push_back(notch);
    flexibility += notch.half_width * std::pow(notch.depth, notch.rounded ? -2.5 : -3);
  }
  const double force = dice.between(0.5, 3) / flexibility;
  sketch.frame.joints[top].load =
      dice.chance(0.3) ? cb::Force<>{.y = -force} : sketch.any_force(force / 2);
}

inline RandomFrame tapered_frame(std::uint64_t seed) {
  Sketch sketch(seed);
  (sketch.dice.chance(0.55) ? draw_spike : draw_notched_bar)(sketch);
  return sketch.frame;
}

/// A leaf, a column or a bracket, with slivers between its members, as a drawing may have.
inline RandomFrame tiny_member_frame(std::uint64_t seed) {
  Sketch sketch(seed);
  Dice& dice = sketch.dice;
  const bool is_straight = dice.chance(0.5);
  const double depth = dice.decades(-3.5, -1.7);
  const std::size_t count = 2 + dice.below(2);
  const std::size_t sure_sliver = dice.below(count + 1);
  std::size_t tip = sketch.joint({0, 0}, Footing::clamp);
  const auto extend = [&](double length, double most_turn) {
    const double turn = is_straight ? 0 : most_turn * dice.between(-1, 1);
    const std::size_t from = tip;
    tip = sketch.joint(sketch.at(from) + length * cb::Point{std::sin(turn), std::cos(turn)});
    sketch.line(from, tip, 1, depth);
  };
  for (std::size_t i = 0; i <= count; ++i) {
    if (i == sure_sliver || dice.chance(0.2)) extend(0.4 * dice.decades(-6, -2), pi / 2);
    if (i < count) extend(dice.between(0.3, 0.5), 1);
  }
  const bool is_propped = dice.chance(0.3);
  const double height = sketch.at(tip).y;
  const double force = (is_propped ? 20 : 2.5) * dice.between(0.5, 1.5) / (height * height);
  RandomJoint& end = sketch.frame.joints[tip];
  end.footing = is_propped ? Footing::roller : Footing::none;
  end.load = is_propped || dice.chance(0.3) ? cb::Force<>{.y = -force} : sketch.any_force(force);
  return sketch.frame;
}

/// Leaves that carry all but rigid bars: a stage on two, a lever on one, or a post beside a strut.
inline RandomFrame stiff_and_soft_frame(std::uint64_t seed) {
  Sketch sketch(seed);
  Dice& dice = sketch.dice;
  const double stiff = dice.decades(3, 9);
  const double thin = dice.decades(-3.5, -2);
  const double thick = dice.decades(-1.7, -0.7);
  const std::size_t foot = sketch.joint({0, 0}, Footing::clamp);
  const std::size_t top = sketch.joint({0, 1});
  sketch.line(foot, top, 1, thin);
  const bool is_upright = dice.chance(0.4);
  const double width = dice.between(0.3, 1.5);
  const std::size_t kind = dice.below(3);
  const std::size_t far =
      sketch.joint(kind == 0 && is_upright ? cb::Point{0.0, 1 + width} : cb::Point{width, 1.0});
  sketch.line(top, far, stiff, thick);
  double force = dice.between(0.5, 1.5) * (kind == 0 ? 1 : 20);
  if (kind == 1) sketch.line(sketch.joint({width, 0}, Footing::clamp), far, 1, thin);
  if (kind == 2) {
    sketch.line(sketch.joint({width, 0}, Footing::clamp), far, stiff, thick);
    // Enough to bend the post until the strut's ends close in by up to a tenth.
    force = stiff * dice.decades(-4, -1.3);
  }
  sketch.frame.joints[kind == 0 ? far : top].load =
      is_upright ? cb::Force<>{.y = -force} : sketch.any_force(force);
  return sketch.frame;
}

}  // namespace support
