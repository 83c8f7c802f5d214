#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <support/random_mixed.hpp>
#include <support/random_sketch.hpp>

// Frames with rigid members, truss bars, cables, foundations and potentials.

namespace support {

/// Makes a cable of a member: taut, slack, or if it `may_pull` a little too short.
inline void make_cable(Dice& dice, RandomMember& m, bool may_pull) {
  m.law = LawKind::cable;
  if (dice.chance(0.4)) m.slack = 1 + dice.decades(-4, -0.7);
  if (may_pull && dice.chance(0.2)) m.slack = 1 - dice.decades(-6, -3);
  m.length *= m.slack;
}

/// A truss bar or a cable from a joint to another, or to a pin of its own.
inline void draw_tie(Sketch& sketch, std::size_t joints) {
  Dice& dice = sketch.dice;
  const std::size_t from = 1 + dice.below(joints - 1);
  std::size_t to = dice.below(joints);
  if (dice.chance(0.6) || cb::detail::norm(sketch.at(from) - sketch.at(to)) < 0.3) {
    const cb::Point<> way = cb::detail::direction(dice.between(-pi, pi));
    to = sketch.joint(sketch.at(from) + dice.between(0.5, 2) * way, Footing::pin);
  }
  RandomMember& tie = sketch.line(from, to, 1, dice.decades(-2.5, 0));
  tie.law = LawKind::truss;
  if (dice.chance(0.6)) make_cable(dice, tie, true);
  if (dice.chance(0.4)) tie.spread = sketch.any_force(dice.decades(-2, 0.3));
  tie.has_node = tie.law == LawKind::cable && tie.has_spread();
}

/// A mixed frame in which any branch of the tree may be rigid, bedded or in a field, with ties.
inline RandomFrame frame_with_parts(std::uint64_t seed) {
  Sketch sketch(~seed);
  Dice& dice = sketch.dice;
  RandomFrame& frame = sketch.frame = random_frame(seed);
  const std::size_t joints = frame.joints.size();
  for (std::size_t i = 0; i + 1 < joints; ++i) {
    RandomMember& m = frame.members[i];
    m.has_node = dice.chance(0.5);
    if (i > 0 && frame.joints[i + 1].footing == Footing::none && dice.chance(0.35)) {
      m.law = LawKind::rigid;
      m.eigenstrain = {};
    }
    const double chord = cb::detail::norm(sketch.at(m.joints[1]) - sketch.at(m.joints[0]));
    if (chord > (1 - 1e-12) * m.length && dice.chance(0.4)) {
      m.bed = {.normal = dice.decades(0, 3.5), .side = static_cast<cb::Side>(dice.below(3))};
      if (m.bed.side == cb::Side::both && dice.chance(0.5)) m.bed.tangential = dice.decades(0, 3);
    }
    if (dice.chance(0.12))
      m.field = {dice.between(-3, 10), dice.between(-3, 10), dice.between(-1, 3)};
  }
  for (std::size_t ties = dice.below(3); ties > 0; --ties) draw_tie(sketch, joints);
  return frame;
}

/// A chain of links of any kind, which hangs from one pin or between two.
inline RandomFrame hanging_frame(std::uint64_t seed) {
  Sketch sketch(seed);
  Dice& dice = sketch.dice;
  const std::size_t count = 1 + dice.below(5);
  const bool has_two_pins = count > 2 && dice.chance(0.5);
  const double force = dice.decades(-2, 0.7);
  std::size_t last = sketch.joint({0, 0}, Footing::pin);
  for (std::size_t i = 0; i < count; ++i) {
    // Between two pins it sags from the start, or it might come to rest as an arch.
    const double share =
        (static_cast<double>(i) + dice.between(0.2, 0.8)) / static_cast<double>(count);
    const double angle = has_two_pins ? 2.4 * (share - 0.5) : dice.between(-2.8, 0.4);
    const std::size_t from = last;
    last = sketch.joint(sketch.at(from) + dice.between(0.4, 1.2) * cb::detail::direction(angle));
    const std::size_t kind = dice.below(4);
    const double depth = dice.decades(-3, -1);
    RandomMember& link = kind < 2 && dice.chance(0.4)
                             ? sketch.arc(from, last, dice.between(0.05, 0.3), 1, depth)
                             : sketch.line(from, last, 1, depth);
    link.hinges[0] = 0;
    if (kind == 1) link.law = LawKind::rigid;
    if (kind == 2) link.law = LawKind::truss;
    if (kind == 3) make_cable(dice, link, false);
    if (dice.chance(0.5)) link.spread = {.y = -force * dice.between(0.1, 1)};
    link.has_node = !link.splits_lengthwise();
    sketch.frame.joints[last].load = {force * dice.between(-0.2, 0.2),
                                      -force * dice.between(0.3, 1)};
  }
  if (has_two_pins) sketch.frame.joints[last].footing = Footing::pin;
  return sketch.frame;
}

}  // namespace support
