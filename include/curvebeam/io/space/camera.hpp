#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/io/drawing/scene.hpp>
#include <curvebeam/io/space/view.hpp>
#include <curvebeam/space/geometry.hpp>
#include <string>
#include <vector>

namespace curvebeam::detail {

/// Projects onto the page, and paints a rod as a ribbon along its section's y. That is wider where
/// it is nearer, has a dark line on its +y edge, and leaves a gap in whatever it passes before.
class Camera final : public Relief {
 public:
  explicit Camera(const space::View& view) {
    require_finite(view.azimuth, "the view's azimuth");
    require_finite(view.elevation, "the view's elevation");
    const Point<> round = direction(view.azimuth);
    const Point<> up = direction(view.elevation);
    axes_.x = {-round.y, round.x, 0};
    axes_.z = {up.x * round.x, up.x * round.y, up.y};
    axes_.y = cross(axes_.z, axes_.x);
  }

  template <Scalar T>
  [[nodiscard]] Point<> seen(const Point3<T>& point) const {
    const Point3<double> own = local(point);
    return {own.x, own.y};
  }

  template <Scalar T>
  [[nodiscard]] double depth(const Point3<T>& point) const {
    return local(point).z;
  }

  void paint(Svg& svg, const char* role, const List<PaintedStrand>& strands) const override {
    Range depths;
    for (const PaintedStrand& own : strands) {
      for (const double depth : own.strand->depths) depths.include(depth);
    }
    List<Segment> segments;
    for (const PaintedStrand& own : strands) add_segments(own, depths.opened(), segments);
    std::stable_sort(segments.begin(), segments.end(),
                     [](const Segment& a, const Segment& b) { return a.depth < b.depth; });
    for (const Segment& segment : segments) {
      const Rim& a = segment.rims[0];
      const Rim& b = segment.rims[1];
      const auto band = [&](double first, double second) {
        return outline({a.side(first), b.side(second), b.side(-second), a.side(-first)}) + "Z";
      };
      const double margin = segment.width / 2 + gap;
      if (segment.has_gap)
        svg.path("gap", band(std::abs(a.half) + margin, std::abs(b.half) + margin),
                 {"none", 0, "#fff"});
      svg.path(role, band(a.half, b.half), {*segment.colour, segment.width, *segment.colour});
      if (a.half == 0 && b.half == 0) continue;
      const auto edge = [&](const Rim& rim) {
        return rim.side(rim.half + std::clamp(rim.half, -segment.width / 2, segment.width / 2));
      };
      svg.path("edge", outline({edge(a), edge(b)}), {"#000", 0.4 * segment.width});
    }
  }

  void paint_axes(Svg& svg, const Pixel& origin) const override {
    constexpr double length = 22;
    for (std::size_t i = 0; i < Space::axes; ++i) {
      const Point<> way = seen(along_axis<Space>(i, length));
      if (size_of(way) < length / 10) continue;
      const Pixel arm{way.x, -way.y};
      svg.path("axes", outline({origin, origin + arm}), {"#666", 0.9});
      svg.text(origin + (1 + 8 / size_of(arm)) * arm, std::string(1, "xyz"[i]), Anchor::middle);
    }
  }

 private:
  /// In pixels.
  static constexpr double gap = 1.6;
  static constexpr double shortest = 3;
  static constexpr double longest = 12;  ///< so that one depth serves a whole segment

  struct Rim {
    Pixel at;
    Pixel normal;
    double half;  ///< of the ribbon's width; positive if the section's y points along the normal

    [[nodiscard]] Pixel side(double way) const { return at + way * normal; }
  };

  struct Segment {
    std::array<Rim, 2> rims;
    double depth;
    double width;
    const std::string* colour;
    bool has_gap;  ///< not at its member's ends, where others may be joined to it
  };

  template <Scalar T>
  [[nodiscard]] Point3<double> local(const Point3<T>& point) const {
    return into_axes<double>(axes_, plain(point));
  }

  /// Places along a strand, in its points, that are evenly enough spaced on the page.
  static std::vector<double> places_on(const Pixels& pixels) {
    std::vector<double> places{0};
    for (std::size_t from = 0, to = 1; to < pixels.size(); ++to) {
      if (to + 1 < pixels.size() && size_of(pixels[to] - pixels[from]) < shortest) continue;
      const int parts = 1 + static_cast<int>(size_of(pixels[to] - pixels[to - 1]) / longest);
      for (int k = 1; k <= parts; ++k)
        places.push_back(static_cast<double>(to - 1) + 1.0 * k / parts);
      from = to;
    }
    return places;
  }

  template <class Value>
  static Value between(const std::vector<Value>& values, double place) {
    const std::size_t before = std::min(static_cast<std::size_t>(place), values.size() - 2);
    return values[before] +
           (place - static_cast<double>(before)) * (values[before + 1] - values[before]);
  }

  static void add_segments(const PaintedStrand& own, const Range& depths, List<Segment>& segments) {
    const Strand& strand = *own.strand;
    const std::vector<double> places = places_on(own.pixels);
    const auto rim = [&](std::size_t i) {
      const Pixel way = between(own.pixels, places[std::min(i + 1, places.size() - 1)]) -
                        between(own.pixels, places[i - (i > 0 ? 1 : 0)]);
      const Pixel normal = size_of(way) > 0 ? (1 / size_of(way)) * left_of(way) : Pixel{0, 1};
      const Point<> y = between(strand.across, places[i]);
      const double nearness = 1.1 + depths.fraction(between(strand.depths, places[i]));
      return Rim{between(own.pixels, places[i]), normal,
                 strand.kind == MemberKind::beam
                     ? nearness * own.width * dot(Pixel{y.x, -y.y}, normal)
                     : 0};
    };
    for (std::size_t i = 0; i + 1 < places.size(); ++i) {
      const double middle = (places[i] + places[i + 1]) / 2;
      segments.push_back({{rim(i), rim(i + 1)},
                          between(strand.depths, middle),
                          own.width,
                          &own.colours[static_cast<std::size_t>(middle)],
                          i > 1 && i + 3 < places.size()});
    }
  }

  Frame<double> axes_;  ///< to the right, up, and towards the viewer
};

}  // namespace curvebeam::detail
