#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/io/write_text.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// The page that pictures are drawn on: in pixels, with y down.

namespace curvebeam::detail {

using Pixel = Point<double>;
using Pixels = std::vector<Pixel>;

inline constexpr double font_size = 13;
inline constexpr double line_height = 20;

inline void require_page_size(double width, double height) {
  if (!is_within(width, 240, 1e5) || !is_within(height, 160, 1e5)) {
    refuse({"the picture is ", width, " by ", height,
            " pixels; give a width from 240 and a height from 160, up to 100000"});
  }
}

/// A generous guess, since the viewer picks the font.
inline double text_width(std::string_view words) {
  double ems = 0;
  for (const char32_t code : decode_narrow(words)) ems += code < 0x2E80 ? 0.58 : 1;
  return ems * font_size;
}

inline std::string pixel_text(double value) { return rounded_text(std::round(value * 20) / 20, 8); }

/// Douglas and Peucker's method: drops the points that move the line by less than can be seen.
CURVEBEAM_DETAIL_COLD inline Pixels simplified(const Pixels& points) {
  if (points.size() < 3) return points;
  Pixels kept{points[0]};
  List<std::size_t> targets{points.size() - 1};
  for (std::size_t from = 0; !targets.empty();) {
    const Pixel chord = points[targets.back()] - points[from];
    std::pair<double, std::size_t> farthest{0, 0};
    for (std::size_t i = from + 1; i < targets.back(); ++i) {
      const Pixel arm = points[i] - points[from];
      const double along = std::clamp(dot(arm, chord) / (dot(chord, chord) + 1e-12), 0.0, 1.0);
      farthest = std::max(farthest, {size_of(arm - along * chord), i});
    }
    if (farthest.first > 0.06) {
      targets.push_back(farthest.second);
    } else {
      from = targets.back();
      targets.pop_back();
      kept.push_back(points[from]);
    }
  }
  return kept;
}

/// The data of an SVG path through the points. Several may be appended to one another.
inline std::string outline(const Pixels& points) {
  std::string data;
  for (const Pixel& p : simplified(points)) {
    data += message({data.empty() ? "M" : " ", pixel_text(p.x), ",", pixel_text(p.y)});
  }
  return data;
}

inline std::string circle_outline(const Pixel& centre, double radius) {
  const std::string arc = message({"a", pixel_text(radius), ",", pixel_text(radius), " 0 1 0 "});
  const std::string diameter = pixel_text(std::round(radius * 20) / 10);
  return message(
      {outline({centre - Pixel{radius, 0}}), arc, diameter, ",0", arc, "-", diameter, ",0Z"});
}

struct Pen {
  std::string colour = "#000";
  double width = 1;
  std::string fill = "none";
  std::string dashes{};
};

enum class Anchor { start, middle, end };

class Svg {
 public:
  /// `role` becomes the class, for whoever restyles the picture.
  CURVEBEAM_DETAIL_COLD void path(std::string_view role, std::string_view data, const Pen& pen) {
    if (data.empty()) return;
    body_ += message({"<path class=\"", role, "\" stroke=\"", pen.colour, "\" stroke-width=\"",
                      pixel_text(pen.width), "\" fill=\"", pen.fill});
    if (!pen.dashes.empty()) body_ += "\" stroke-dasharray=\"" + pen.dashes;
    body_ += "\" d=\"";
    // XML parsers limit the length of an attribute, so a very long path goes in parts.
    const std::size_t cut = data.find('M', std::size_t{1} << 18);
    body_.append(data.substr(0, cut)).append("\"/>\n");
    if (cut != std::string_view::npos) path(role, data.substr(cut), pen);
  }

  /// `at` is on the middle of the line of text.
  CURVEBEAM_DETAIL_COLD void text(const Pixel& at, std::string_view words, Anchor anchor,
                                  bool upwards = false) {
    if (words.empty()) return;
    const char* side = anchor == Anchor::start ? "start" : anchor == Anchor::end ? "end" : "middle";
    body_ += message({"<text transform=\"translate(", pixel_text(at.x), " ", pixel_text(at.y),
                      upwards ? ") rotate(-90)" : ")", R"(" y="4.5" text-anchor=")", side, "\">",
                      xml_text(words), "</text>\n"});
  }

  /// Writes a heading in as many lines as it needs, and returns the height that they take.
  CURVEBEAM_DETAIL_COLD double heading(std::string_view words, double width) {
    const std::string all = printable(words);
    double height = 0;
    for (std::string_view rest = all; !rest.empty();) {
      std::size_t cut = rest.find(' ');
      while (cut < rest.size()) {
        const std::size_t next = rest.find(' ', cut + 1);
        if (text_width(rest.substr(0, next)) > width - 16) break;
        cut = next;
      }
      height += line_height;
      text({width / 2, height - 4}, rest.substr(0, cut), Anchor::middle);
      rest = cut < rest.size() ? rest.substr(cut + 1) : std::string_view();
    }
    title_ = all;
    return height + (all.empty() ? 0 : 4);
  }

  [[nodiscard]] CURVEBEAM_DETAIL_COLD std::string document(double width, double height) const {
    const std::string w = pixel_text(std::ceil(width));
    const std::string h = pixel_text(std::ceil(height));
    return message({R"(<?xml version="1.0" encoding="UTF-8"?>)", "\n",
                    R"(<svg xmlns="http://www.w3.org/2000/svg" width=")", w, "\" height=\"", h,
                    "\" viewBox=\"0 0 ", w, " ", h,
                    R"(" font-family="Helvetica, Arial, sans-serif" font-size=")", font_size,
                    R"(" stroke-linecap="round" stroke-linejoin="round">)", "\n",
                    title_.empty() ? "" : "<title>" + xml_text(title_) + "</title>\n",
                    R"(<rect width="100%" height="100%" fill="#fff"/>)", "\n", body_, "</svg>\n"});
  }

 private:
  std::string title_;
  std::string body_;
};

}  // namespace curvebeam::detail
