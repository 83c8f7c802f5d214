#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <support/random_sketch.hpp>

// Cosine beams of span 1, as in micromechanical switches and latches.

namespace support {

/// Half a beam, level at both ends. As a `Curve`, its derivatives would cost more than its
/// analysis.
struct HalfCosine {
  using scalar_type = double;
  cb::Point<> start;
  cb::Point<> chord;

  [[nodiscard]] static std::size_t piece_count() { return 1; }
  [[nodiscard]] static cb::PieceKind piece_kind(std::size_t /*piece*/) {
    return cb::PieceKind::smooth;
  }
  [[nodiscard]] cb::Jet<> jet(std::size_t /*piece*/, double t) const {
    const double half = chord.y / 2;
    const double cosine = std::cos(pi * t);
    return {start + cb::Point{chord.x * t, half * (1 - cosine)},
            {chord.x, half * pi * std::sin(pi * t)},
            {0, half * pi * pi * cosine}};
  }
};

inline void draw_half_cosine(Sketch& sketch, std::size_t from, std::size_t to, double depth) {
  const HalfCosine shape{sketch.at(from), sketch.at(to) - sketch.at(from)};
  sketch.member(from, to, whole_of(shape), 1, depth);
}

/// Each half runs back from the apex of the one before. Returns the last apex.
inline std::size_t draw_in_series(Sketch& sketch, std::size_t count, double rise, double mismatch,
                                  double depth) {
  std::size_t apex = sketch.joint({0, 0}, Footing::clamp);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t foot = apex;
    const double own_rise = rise * (1 + mismatch * static_cast<double>(i));
    apex = sketch.guided_joint({i % 2 == 0 ? 0.5 : 0, sketch.at(foot).y + own_rise});
    draw_half_cosine(sketch, foot, apex, depth);
  }
  return apex;
}

/// Two beams, whole or halved, whose apexes a shuttle joins. Returns the shuttle's top.
inline std::size_t draw_in_parallel(Sketch& sketch, bool whole, double rise, double mismatch,
                                    double depth) {
  const double gap = rise * sketch.dice.between(0.8, 5);
  const double thicker = sketch.dice.between(4, 15);
  std::size_t apex = 0;
  for (const double level : {0, 1}) {
    const std::size_t below = apex;
    const cb::Point<> top{0.5, level * gap + rise * (1 + level * mismatch)};
    apex = whole ? sketch.joint(top, Footing::roller) : sketch.guided_joint(top);
    draw_half_cosine(sketch, sketch.joint({0, level * gap}, Footing::clamp), apex, depth);
    if (whole)
      draw_half_cosine(sketch, sketch.joint({1, level * gap}, Footing::clamp), apex, depth);
    if (level > 0) sketch.line(below, apex, std::pow(thicker, 3), thicker * depth);
  }
  return apex;
}

/// Beams in series or in parallel, driven by their travel or by a force near the switching force.
inline RandomFrame bistable_frame(std::uint64_t seed) {
  Sketch sketch(seed);
  Dice& dice = sketch.dice;
  const double mismatch = dice.chance(0.2) ? dice.between(0.02, 0.2) : sketch.mismatch();
  const double rise = dice.between(0.015, 0.06);
  const double depth = rise / dice.between(1.5, 12);
  const bool in_series = dice.chance(0.5);
  const bool whole = !in_series && dice.chance(0.5);
  const std::size_t count = in_series && dice.chance(0.2) ? 3 : 2;
  const std::size_t driven = in_series ? draw_in_series(sketch, count, rise, mismatch, depth)
                                       : draw_in_parallel(sketch, whole, rise, mismatch, depth);
  if (dice.chance(0.65)) {
    const double stroke = 2 * rise * (in_series ? static_cast<double>(count) : 1);
    sketch.move_down(driven, stroke * dice.between(0.2, 1.05));
  } else {
    const double switching_force_of_a_half = 370 * rise;
    const double halves = in_series ? 1 : whole ? 4 : 2;
    sketch.frame.joints[driven].load.y =
        -halves * switching_force_of_a_half * dice.between(0.6, 1.3);
  }
  return sketch.frame;
}

}  // namespace support
