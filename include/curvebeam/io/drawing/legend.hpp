#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/drawing/svg.hpp>
#include <string>

namespace curvebeam::detail {

enum class Glyph { line, disc, diamond, triangle, none };

inline std::string glyph_outline(Glyph glyph, const Pixel& at) {
  if (glyph == Glyph::none) return {};
  if (glyph == Glyph::line) return outline({at - Pixel{11, 0}, at + Pixel{11, 0}});
  if (glyph == Glyph::disc) return circle_outline(at, 3.5);
  if (glyph == Glyph::triangle)
    return outline({at + Pixel{0, -5.5}, at + Pixel{5, 3.5}, at + Pixel{-5, 3.5}}) + "Z";
  return outline({at + Pixel{5, 0}, at + Pixel{0, 5}, at - Pixel{5, 0}, at - Pixel{0, 5}}) + "Z";
}

struct LegendEntry {
  std::string words;
  Pen pen;
  Glyph glyph = Glyph::line;
};

/// Sets the entries in centred rows below `top`, where they can hide nothing. Returns the bottom.
CURVEBEAM_DETAIL_COLD inline double draw_legend(Svg& svg, const List<LegendEntry>& entries,
                                                double top, double width) {
  constexpr double gap = 14;
  const auto indent = [&](std::size_t i) { return entries[i].glyph == Glyph::none ? 0.0 : 29.0; };
  const auto room = [&](std::size_t i) { return indent(i) + text_width(entries[i].words) + gap; };
  for (std::size_t first = 0; first < entries.size(); top += line_height) {
    std::size_t last = first + 1;
    double used = room(first);
    while (last < entries.size() && used + room(last) <= width) used += room(last++);
    Pixel at{std::max(4.0, (width - used + gap) / 2), top + line_height / 2};
    for (; first < last; at.x += room(first++)) {
      const auto& [words, pen, glyph] = entries[first];
      svg.path("legend", glyph_outline(glyph, at + Pixel{glyph == Glyph::line ? 11 : 17, 0}), pen);
      svg.text(at + Pixel{indent(first), 0}, words, Anchor::start);
    }
  }
  return top;
}

}  // namespace curvebeam::detail
