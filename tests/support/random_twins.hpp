#pragma once

#include <cstddef>
#include <cstdint>
#include <support/random_sketch.hpp>

// Frames with parts that are alike, or nearly so. Their bifurcations coincide or cluster.

namespace support {

/// An arch, a toggle or a gabled portal, whose halves are mirror images but for the mismatch.
inline RandomFrame mirrored_frame(std::uint64_t seed) {
  Sketch sketch(seed);
  Dice& dice = sketch.dice;
  const double mismatch = sketch.mismatch();
  const bool has_posts = dice.chance(0.5);
  const bool is_curved = dice.chance(has_posts ? 0.3 : 0.7);
  const Footing footing = dice.chance(0.5) ? Footing::clamp : Footing::pin;
  const double height = dice.between(0.7, 2);
  const double rise = has_posts && dice.chance(0.5) ? 0 : dice.between(0.05, 1);
  const double depth = dice.decades(-3, -1.6);
  const double rafter = has_posts ? dice.decades(-0.5, 1) : 1;
  const double force = (footing == Footing::clamp ? 2.5 : 1) * dice.decades(0, 0.8) /
                       (has_posts ? height * height : 1);
  const bool loads_eaves = has_posts && dice.chance(0.6);
  const std::size_t crown = sketch.joint({0, rise});
  for (const double side : {-1, 1}) {
    const double excess = side > 0 ? 1 + mismatch : 1;
    const std::size_t eave = sketch.joint({side, 0}, has_posts ? Footing::none : footing);
    if (is_curved) sketch.arc(eave, crown, -side * (0.02 + rise / 5), rafter * excess, depth);
    if (!is_curved) sketch.line(eave, crown, rafter * excess, depth);
    if (has_posts) sketch.line(sketch.joint({side, -height}, footing), eave, excess, depth);
    sketch.frame.joints[loads_eaves ? eave : crown].load.y -= force;
  }
  return sketch.frame;
}

/// Columns on top of one another, guided where they meet, under a force or a travel.
inline void draw_stack(Sketch& sketch, std::size_t count, double mismatch, double depth) {
  std::size_t top = sketch.joint({0, 0}, Footing::clamp);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t foot = top;
    top = sketch.guided_joint(sketch.at(foot) + cb::Point<>{0, 1});
    sketch.line(foot, top, 1 + mismatch * static_cast<double>(i), depth);
  }
  if (sketch.dice.chance(0.5)) return sketch.move_down(top, sketch.dice.between(0.02, 0.3));
  sketch.frame.joints[top].load.y = -4 * pi * pi * sketch.dice.between(0.95, 1.3);
}

/// Columns side by side, each with its own load, and with links of any stiffness or none.
inline void draw_row(Sketch& sketch, std::size_t count, double mismatch, double depth) {
  Dice& dice = sketch.dice;
  const bool is_guided = dice.chance(0.4);
  const double link = dice.chance(0.25) ? 0 : dice.decades(-3, 1);
  const double sway_load = link > 0.3 ? pi * pi * 0.7 : pi * pi / 4;
  const double force = (is_guided ? 2.05 * pi * pi : sway_load) * dice.between(0.95, 1.35);
  std::size_t last_top = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const auto x = static_cast<double>(i);
    const std::size_t foot = sketch.joint({x, 0}, Footing::clamp);
    const std::size_t top = sketch.joint({x, 1}, is_guided ? Footing::roller : Footing::none);
    sketch.line(foot, top, 1 + mismatch * x, depth);
    sketch.frame.joints[top].load.y = -force;
    if (i > 0 && link > 0) sketch.line(last_top, top, link, depth);
    last_top = top;
  }
}

/// Two to four columns that differ by the mismatch, loaded to about where they buckle.
inline RandomFrame repeated_frame(std::uint64_t seed) {
  Sketch sketch(seed);
  const double mismatch = sketch.mismatch();
  const std::size_t count = sketch.dice.chance(0.6) ? 2 : 3 + sketch.dice.below(2);
  const double depth = sketch.dice.decades(-3, -1.7);
  (sketch.dice.chance(0.35) ? draw_stack : draw_row)(sketch, count, mismatch, depth);
  return sketch.frame;
}

}  // namespace support
