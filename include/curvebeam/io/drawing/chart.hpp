#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/analysis/path.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/drawing/axis.hpp>
#include <curvebeam/io/drawing/chart_line.hpp>
#include <curvebeam/io/drawing/colours.hpp>
#include <curvebeam/io/drawing/legend.hpp>
#include <curvebeam/io/drawing/options.hpp>
#include <curvebeam/io/drawing/svg.hpp>
#include <curvebeam/io/fields.hpp>
#include <curvebeam/io/write_file.hpp>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

// A plot of paths, from plain numbers.

namespace curvebeam::detail {

class Chart {
 public:
  Chart(List<ChartLine> lines, const PlotOptions& options)
      : lines_(std::move(lines)),
        width_(options.width),
        y_(range(&Point<>::y), options.height / 42, name(options.y_label, &ChartLine::y_name)),
        x_(range(&Point<>::x), options.width / 62, name(options.x_label, &ChartLine::x_name)) {
    const double top = svg_.heading(options.title, width_);
    corner_ = {y_.label_width + 38, top + options.height - 46};
    size_ = {width_ - corner_.x - std::max(16.0, x_.label_width / 2), options.height - 58};
    // Long numbers need more room than was allowed for.
    if (x_.label_width > 44) {
      x_ = Axis(x_.range, size_.x / (x_.label_width + 12),
                name(options.x_label, &ChartLine::x_name));
    }
  }

  std::string document() && {
    draw_axes();
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      if (!lines_[i].label.empty()) legend_.push_back({lines_[i].label, {colour(i), 1.8}});
    }
    draw_stretches(Stability::stable, "stable", "");
    draw_stretches(Stability::unstable, "unstable", "5 4.5");
    draw_stretches(Stability::unknown, "stability unknown", "7 4 0.1 4");
    draw_snaps();
    draw_critical(Critical::limit, "limit point", Glyph::disc);
    draw_critical(Critical::bifurcation, "bifurcation", Glyph::diamond);
    draw_critical(Critical::flutter, "flutter", Glyph::triangle);
    return svg_.document(width_, draw_legend(svg_, legend_, corner_.y + 48, width_) + 4);
  }

 private:
  /// With a margin, except at a zero that the data start from.
  [[nodiscard]] Range range(double Point<>::*coordinate) const {
    Range data;
    for (const ChartLine& line : lines_) {
      for (const Point<>& point : line.points) data.include(point.*coordinate);
    }
    data = data.opened();
    const double margin = 0.05 * data.width();
    return {data.low == 0 ? 0 : data.low - margin, data.high == 0 ? 0 : data.high + margin};
  }

  [[nodiscard]] std::string name(const std::string& given, std::string ChartLine::*own) const {
    const auto same = [&](const ChartLine& line) { return line.*own == lines_[0].*own; };
    return given.empty() && std::all_of(lines_.begin(), lines_.end(), same) ? lines_[0].*own
                                                                            : given;
  }

  [[nodiscard]] std::string colour(std::size_t line) const {
    return line_colour(line, lines_.size());
  }
  [[nodiscard]] Pixel inside(double x, double y) const {
    return corner_ + Pixel{x * size_.x, -y * size_.y};
  }
  [[nodiscard]] Pixel pixel(const Point<>& point) const {
    return inside(x_.range.fraction(point.x), y_.range.fraction(point.y));
  }

  void draw_axes() {
    std::string grid;
    std::string zero;
    std::string frame = outline({inside(0, 0), inside(1, 0), inside(1, 1), inside(0, 1)}) + "Z";
    for (const auto& [at, label] : x_.ticks) {
      (at == x_.range.fraction(0) ? zero : grid) += outline({inside(at, 0), inside(at, 1)});
      frame += outline({inside(at, 0), inside(at, 0) + Pixel{0, 4}});
      svg_.text(inside(at, 0) + Pixel{0, 15}, label, Anchor::middle);
    }
    for (const auto& [at, label] : y_.ticks) {
      (at == y_.range.fraction(0) ? zero : grid) += outline({inside(0, at), inside(1, at)});
      frame += outline({inside(0, at), inside(0, at) - Pixel{4, 0}});
      svg_.text(inside(0, at) - Pixel{8, 0}, label, Anchor::end);
    }
    svg_.path("grid", grid, {"#e6e6e6", 0.7});
    svg_.path("grid", zero, {"#999", 0.7});
    svg_.path("frame", frame, {"#000", 0.9});
    svg_.text(inside(0.5, 0) + Pixel{0, 35}, x_.title, Anchor::middle);
    svg_.text({14, inside(0, 0.5).y}, y_.title, Anchor::middle, true);
  }

  /// A critical state counts as its more stable side, so a step takes after its less stable end.
  static Stability of_step(const ChartLine& line, std::size_t to) {
    const Stability from = line.stability[to - 1];
    return from == Stability::unstable ? from : line.stability[to];
  }

  static bool is_jump(const ChartLine& line, std::size_t to) {
    return line.snaps[to] > line.snaps[to - 1];
  }

  /// No equilibrium lies on a jump, so it is a dotted arrow.
  void draw_snaps() {
    const char* dots = "0.1 4";
    bool any = false;
    for (std::size_t l = 0; l < lines_.size(); ++l) {
      for (std::size_t i = 1; i < lines_[l].points.size(); ++i) {
        if (!is_jump(lines_[l], i)) continue;
        any = true;
        const Pixel from = pixel(lines_[l].points[i - 1]);
        const Pixel way = pixel(lines_[l].points[i]) - from;
        if (norm(way) == 0) continue;
        svg_.path("snap", outline({from, from + way}), {colour(l), 1.8, "none", dots});
        const Pixel along = (std::min(5.0, norm(way) / 2) / norm(way)) * way;
        const Pixel base = from + 0.5 * way - along;
        svg_.path("snap",
                  outline({base + 2.0 * along, base + 0.8 * left_of(along),
                           base - 0.8 * left_of(along)}) +
                      "Z",
                  {colour(l), 0.5, colour(l)});
      }
    }
    if (any) legend_.push_back({"snap", {"#444", 1.8, "none", dots}});
  }

  void draw_stretches(Stability kind, const char* words, const char* dashes) {
    bool any = false;
    for (std::size_t l = 0; l < lines_.size(); ++l) {
      const ChartLine& line = lines_[l];
      std::string data;
      for (std::size_t i = 1; i < line.points.size(); ++i) {
        Pixels run{pixel(line.points[i - 1])};
        for (; i < line.points.size() && !is_jump(line, i) && of_step(line, i) == kind; ++i) {
          run.push_back(pixel(line.points[i]));
        }
        if (run.size() > 1) data += outline(run);
      }
      svg_.path(kind == Stability::unknown ? "unknown" : words, data,
                {colour(l), 1.8, "none", dashes});
      any = any || !data.empty();
    }
    if (any && kind != Stability::stable) legend_.push_back({words, {"#444", 1.5, "none", dashes}});
  }

  void draw_critical(Critical kind, const char* words, Glyph glyph) {
    const bool limit = kind == Critical::limit;
    const Pen pen{"#000", 1.1, limit ? "#000" : "#fff"};
    bool any = false;
    for (const ChartLine& line : lines_) {
      for (const auto& [its_kind, point] : line.critical) {
        if (its_kind != kind) continue;
        svg_.path(critical_name(kind), glyph_outline(glyph, pixel(point)), pen);
        any = true;
      }
    }
    if (any) legend_.push_back({words, pen, glyph});
  }

  List<ChartLine> lines_;
  double width_;
  Axis y_;
  Axis x_;
  Pixel corner_;  ///< the frame's lower left
  Pixel size_;
  List<LegendEntry> legend_;
  Svg svg_;
};

/// Each of the `series` holds a `ChartLine`.
template <class Series>
void write_plot(const std::filesystem::path& file, const std::vector<Series>& series,
                const PlotOptions& options) {
  require_page_size(options.width, options.height);
  if (series.empty()) refuse({"there is nothing to plot; give at least one series"});
  List<ChartLine> lines;
  lines.reserve(series.size());
  for (const Series& one : series) lines.push_back(Access::inside(one));
  write_file(file, Chart(std::move(lines), options).document());
}

}  // namespace curvebeam::detail
