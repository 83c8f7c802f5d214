#pragma once

#include <cmath>
#include <cstddef>
#include <curvebeam/io/drawing/axis.hpp>
#include <curvebeam/io/drawing/colours.hpp>
#include <curvebeam/io/drawing/legend.hpp>
#include <curvebeam/io/drawing/svg.hpp>
#include <string>
#include <vector>

namespace bench {

struct Series {
  std::string label;
  std::vector<curvebeam::Point<>> points;
};

/// An SVG document with both axes in decades.
inline std::string log_plot(const std::vector<Series>& all, const char* x_label,
                            const char* y_label) {
  namespace d = curvebeam::detail;
  d::Range x;
  d::Range y;
  for (const Series& series : all) {
    for (const auto& p : series.points) {
      x.include(std::log10(p.x));
      y.include(std::log10(p.y));
    }
  }
  for (d::Range* range : {&x, &y}) *range = {std::floor(range->low), std::ceil(range->high)};
  const auto pixel = [&](double a, double b) {
    return d::Pixel{70 + 470 * x.fraction(a), 340 - 325 * y.fraction(b)};
  };

  d::Svg svg;
  for (auto power = static_cast<int>(x.low); power <= x.high; ++power) {
    svg.path("grid", d::outline({pixel(power, y.low), pixel(power, y.high)}), {"#ddd", 0.7});
    svg.text(pixel(power, y.low) + d::Pixel{0, 15}, d::power_of_ten(power), d::Anchor::middle);
  }
  for (auto power = static_cast<int>(y.low); power <= y.high; ++power) {
    svg.path("grid", d::outline({pixel(x.low, power), pixel(x.high, power)}), {"#ddd", 0.7});
    svg.text(pixel(x.low, power) - d::Pixel{8, 0}, d::power_of_ten(power), d::Anchor::end);
  }
  svg.text({305, 376}, x_label, d::Anchor::middle);
  svg.text({14, 178}, y_label, d::Anchor::middle, true);
  d::List<d::LegendEntry> legend;
  for (const Series& series : all) {
    legend.push_back({series.label, {d::line_colour(legend.size(), all.size()), 1.8}});
    std::vector<d::Pixel> line;
    for (const auto& p : series.points) {
      line.push_back(pixel(std::log10(p.x), std::log10(p.y)));
      svg.path("point", d::circle_outline(line.back(), 2), legend.back().pen);
    }
    svg.path("series", d::outline(line), legend.back().pen);
  }
  return svg.document(560, d::draw_legend(svg, legend, 390, 560) + 4);
}

}  // namespace bench
