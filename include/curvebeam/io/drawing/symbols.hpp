#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/drawing/svg.hpp>
#include <initializer_list>
#include <numbers>
#include <string>

// The signs for supports, joints and loads.

namespace curvebeam::detail {

enum class Sign {
  clamp,
  pin,
  roller,
  guide,  ///< slides, but does not turn
  no_turn,
  fork,
  spring,
  coil,
  hinge,
  eye,  ///< where a truss bar or a cable ends
  node,
  mass,
  loose,
  bed,     ///< one of the small springs of a foundation
  push,    ///< an arrow that ends at its point
  pull,    ///< one that starts there
  spread,  ///< one of the small arrows of a load along a member
  turn,
  twist,  ///< a moment in space: an arrow with two heads, along its axis
  overlap
};

enum class Cause { growing_load, constant_load, imposed_move };

struct Symbol {
  Sign sign;
  Point<> at;
  Point<> direction{1, 0};  ///< towards the ground, or of the arrow; for `turn`, x is the sense
  Cause cause = Cause::growing_load;
  double share = 1;  ///< of a full arrow's length
  double gap = 3;    ///< in pixels, between an arrow and its point
};

/// Turns the sizes of loads along members into shares of the largest.
inline void scale_spread_loads(List<Symbol>& symbols) {
  double largest = 0;
  for (const Symbol& symbol : symbols) {
    if (symbol.sign == Sign::spread) largest = std::max(largest, symbol.share);
  }
  for (Symbol& symbol : symbols) {
    if (symbol.sign == Sign::spread) symbol.share /= largest;
  }
}

inline Pen warning_pen() { return {"#d7191c", 1.6}; }

/// Draws in a symbol's own axes, whose x is its direction.
class SymbolPainter {
 public:
  SymbolPainter(Svg& svg, const Symbol& symbol, const Pixel& at, double scale)
      : svg_(&svg),
        symbol_(symbol),
        at_(at),
        axis_(scale * symbol.direction.x, -scale * symbol.direction.y),
        scale_(scale) {}

  CURVEBEAM_DETAIL_COLD void paint() const {
    const Pen solid{"#000", scale_, "#000"};
    switch (symbol_.sign) {
      case Sign::clamp:
        return svg_->path("clamp", ground(0), ink());
      case Sign::pin:
        return bearing("pin", ground(14));
      case Sign::roller:
        return bearing("roller", line({{14, -11}, {14, 11}}) + ground(18));
      case Sign::guide:
        svg_->path("guide", line({{0, -9}, {0, 9}}), {"#000", 2 * scale_});
        return svg_->path("guide", disc({3.5, -5}, 2.3) + disc({3.5, 5}, 2.3) + ground(6.5), ink());
      case Sign::no_turn:
        return svg_->path("no-turn", line({{-4, -4}, {4, -4}, {4, 4}, {-4, 4}}) + "Z", solid);
      case Sign::fork:
        return svg_->path("fork", line({{-5, -7}, {5, -7}}) + line({{-5, 7}, {5, 7}}),
                          {"#000", 2 * scale_});
      case Sign::spring:
        return svg_->path(
            "spring",
            line({{0, 0}, {7, 0}, {9, 5}, {13, -5}, {17, 5}, {21, -5}, {25, 5}, {27, 0}, {32, 0}}) +
                ground(32),
            ink());
      case Sign::coil:
        return svg_->path("spring", outline(spiral(3, 12, 0, 4.5 * std::numbers::pi)), ink());
      case Sign::hinge:
        return svg_->path("hinge", disc({0, 0}, 3.5), ink("#fff"));
      case Sign::eye:
        return svg_->path("eye", disc({0, 0}, 2.2), ink("#fff"));
      case Sign::node:
        return svg_->path("node", disc({0, 0}, 1.8), solid);
      case Sign::mass:
        return svg_->path("mass", disc({0, 0}, 6), ink("#999"));
      case Sign::loose:
        return svg_->path("loose", circle_outline(at_, 8), warning_pen());
      case Sign::overlap:
        return svg_->path(
            "overlap",
            line({{-6, -6}, {6, 6}}) + line({{-6, 6}, {6, -6}}) + circle_outline(at_, 8.5),
            warning_pen());
      case Sign::bed:
        return svg_->path(
            "foundation",
            line({{0, 0}, {3, 0}, {4.5, 2.5}, {7.5, -2.5}, {10.5, 2.5}, {12, 0}, {15, 0}}) +
                line({{15, -5}, {15, 5}}),
            {"#777", 0.9 * scale_});
      case Sign::push:
        return arrow({local({-38, 0}), local({-symbol_.gap, 0})}, 1);
      case Sign::pull:
        return arrow({local({symbol_.gap, 0}), local({38, 0})}, 1);
      case Sign::twist:
        arrow({local({symbol_.gap, 0}), local({30, 0})}, 1);
        return arrow({local({24, 0}), local({38, 0})}, 1);
      case Sign::spread:
        return arrow({local({-7 - 17 * symbol_.share, 0}), local({-2, 0})}, 0.6);
      case Sign::turn:
        // The page's y runs down, so a counter-clockwise turn has falling angles.
        return arrow(spiral(17, 17, 2.2 * symbol_.direction.x, -2.2 * symbol_.direction.x), 0.9);
    }
  }

 private:
  [[nodiscard]] Pen ink(const char* fill = "none") const { return {"#000", 1.1 * scale_, fill}; }
  [[nodiscard]] Pixel local(const Pixel& p) const { return at_ + from_axes(axis_, p); }

  [[nodiscard]] std::string line(std::initializer_list<Pixel> points) const {
    Pixels placed;
    for (const Pixel& p : points) placed.push_back(local(p));
    return outline(placed);
  }

  [[nodiscard]] std::string disc(const Pixel& centre, double radius) const {
    return circle_outline(local(centre), radius * scale_);
  }

  [[nodiscard]] std::string ground(double x) const {
    std::string data = line({{x, -12.5}, {x, 12.5}});
    for (int y = -12; y < 12; y += 5) data += line({{x, y}, {x + 5, y + 5}});
    return data;
  }

  [[nodiscard]] Pixels spiral(double first_radius, double last_radius, double from,
                              double to) const {
    Pixels points;
    for (int i = 0; i <= 60; ++i) {
      const double radius = scale_ * std::lerp(first_radius, last_radius, i / 60.0);
      points.push_back(at_ + radius * direction(std::lerp(from, to, i / 60.0)));
    }
    return points;
  }

  CURVEBEAM_DETAIL_COLD void bearing(const char* role, const std::string& base) const {
    svg_->path(role, line({{0, 0}, {14, -8}, {14, 8}}) + "Z", ink("#fff"));
    svg_->path(role, base + disc({0, 0}, 2.6), ink("#fff"));
  }

  /// An imposed displacement has a hollow head.
  CURVEBEAM_DETAIL_COLD void arrow(Pixels shaft, double weight) const {
    const bool moves = symbol_.cause == Cause::imposed_move;
    const char* colour = symbol_.cause == Cause::constant_load ? "#777" : "#222";
    const double head = 10 * weight * scale_;
    const Pixel tip = shaft.back();
    while (shaft.size() > 1 && size_of(shaft.back() - tip) < head) shaft.pop_back();
    const Pixel back = (head / size_of(shaft.back() - tip)) * (shaft.back() - tip);
    const Pixel side = 0.34 * left_of(back);
    shaft.push_back(tip + back);
    const char* role = moves ? "move" : "load";
    svg_->path(role, outline(shaft), {colour, 1.6 * weight * scale_});
    svg_->path(role, outline({tip, tip + back + side, tip + back - side}) + "Z",
               {colour, weight * scale_, moves ? "#fff" : colour});
  }

  Svg* svg_;
  Symbol symbol_;
  Pixel at_;
  Pixel axis_;
  double scale_;
};

}  // namespace curvebeam::detail
