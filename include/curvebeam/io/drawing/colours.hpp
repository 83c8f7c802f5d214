#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>

// Colours that stay apart for the colour-blind, and that all show on white.

namespace curvebeam::detail {

inline constexpr std::array<const char*, 7> distinct_colours{
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#5b3a94"};

using Palette = std::array<unsigned, 5>;
inline constexpr Palette rising_palette{0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xe8c912};
inline constexpr Palette signed_palette{0x173f94, 0x4a98d6, 0xc4c4c4, 0xee8445, 0xa50f26};

inline std::string palette_colour(const Palette& palette, double fraction) {
  const double place = std::clamp(fraction, 0.0, 1.0) * 4;
  const std::size_t below = std::min<std::size_t>(static_cast<std::size_t>(place), 3);
  const double share = place - static_cast<double>(below);
  std::string text = "#";
  for (const int shift : {16, 8, 0}) {
    const auto level = std::lround(
        std::lerp(palette[below] >> shift & 0xFFU, palette[below + 1] >> shift & 0xFFU, share));
    for (const auto digit : {level / 16, level % 16}) text += "0123456789abcdef"[digit];
  }
  return text;
}

/// The colour of one of `count` lines: distinct while they last, or else in order along a palette.
inline std::string line_colour(std::size_t index, std::size_t count) {
  if (count <= distinct_colours.size()) return distinct_colours[index];
  return palette_colour(rising_palette,
                        static_cast<double>(index) / static_cast<double>(count - 1));
}

}  // namespace curvebeam::detail
