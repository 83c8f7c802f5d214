#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <curvebeam/io/drawing/axis.hpp>
#include <curvebeam/io/drawing/colours.hpp>
#include <curvebeam/io/drawing/legend.hpp>
#include <curvebeam/io/drawing/options.hpp>
#include <curvebeam/io/drawing/solids.hpp>
#include <curvebeam/io/drawing/svg.hpp>
#include <curvebeam/io/drawing/symbols.hpp>
#include <optional>
#include <string>
#include <vector>

// A picture of a structure, from plain numbers.

namespace curvebeam::detail {

/// One member's centreline, with the value to colour each point by.
struct Strand {
  std::vector<Point<>> points;
  std::vector<double> values;  ///< none if it has no such quantity
  MemberKind kind = MemberKind::beam;
  std::vector<double> depths{};   ///< in space: how near the viewer each point is
  std::vector<Point<>> across{};  ///< and its section's y, as that is seen
};

/// A strand on the page, with a colour for each point.
struct PaintedStrand {
  const Strand* strand;
  Pixels pixels;
  std::vector<std::string> colours;
  double width;
};

/// Paints members in space, the nearer over the farther.
class Relief {
 public:
  virtual ~Relief() = default;
  virtual void paint(Svg& svg, const char* role, const List<PaintedStrand>& strands) const = 0;
  virtual void paint_axes(Svg& svg, const Pixel& origin) const = 0;
};

struct Scene {
  List<Strand> unloaded;
  bool is_later_stage = false;  ///< so that those are the members as it starts
  List<std::size_t> strained;   ///< the members that have an eigenstrain
  List<std::size_t> in_field;   ///< and those that have a potential
  List<Symbol> symbols;
  List<List<Strand>> states;
  std::vector<double> load_factors;
  List<Strand> backdrop;  ///< the state that modes are about
  std::string backdrop_label;
  List<Solid> solids;
  List<Strand> contacts;
  const Relief* relief = nullptr;
};

class ScenePainter {
 public:
  CURVEBEAM_DETAIL_COLD ScenePainter(const Scene& scene, const DrawOptions& options)
      : scene_(scene), options_(options) {
    Range values{0, 0};
    const auto include = [&](const List<Strand>& strands) {
      for (const Strand& strand : strands) {
        for (const Point<>& point : strand.points) {
          x_.include(point.x);
          y_.include(point.y);
        }
        for (const double value : strand.values) values.include(value);
      }
    };
    include(scene.unloaded);
    include(scene.backdrop);
    for (const auto& state : scene.states) include(state);
    include_solids();
    if (options.colour != Colour::state && !scene.states.empty()) {
      if (values.width() == 0) values.high = 1;
      bar_.emplace(values, 7, options.colour_label.empty() ? quantity() : options.colour_label);
    }
    lay_out();
  }

  CURVEBEAM_DETAIL_COLD std::string document() && {
    draw_solids();
    draw_halo("potential", scene_.in_field, {"#d9e8f6", 12 * weight_});
    draw_halo("eigenstrain", scene_.strained, {"#fbe3c0", 8 * weight_});
    const Pen unloaded = scene_.states.empty() ? Pen{scene_.relief ? "#888" : "#000", 2 * weight_}
                                               : Pen{"#888", weight_};
    draw_plain("unloaded", scene_.unloaded, unloaded, scene_.states.empty());
    if (!scene_.states.empty())
      legend_.push_back({scene_.is_later_stage ? "start of the stage" : "unloaded", {"#888", 1}});
    if (!scene_.backdrop.empty()) {
      draw_plain("backdrop", scene_.backdrop, {"#000", 1.2 * weight_}, false);
      legend_.push_back({scene_.backdrop_label, {"#000", 1.2}});
    }
    draw_states();
    if (scene_.relief) {
      scene_.relief->paint(svg_, scene_.states.empty() ? "unloaded" : "state", raised_);
    }
    draw_contacts();
    for (const Symbol& symbol : scene_.symbols) {
      SymbolPainter(svg_, symbol, pixel(symbol.at), weight_).paint();
    }
    const auto shows = [&](Sign sign) {
      return std::any_of(scene_.symbols.begin(), scene_.symbols.end(),
                         [&](const Symbol& own) { return own.sign == sign; });
    };
    if (shows(Sign::loose)) legend_.push_back({"not joined", warning_pen(), Glyph::disc});
    if (shows(Sign::overlap)) legend_.push_back({"passes through", warning_pen(), Glyph::disc});
    if (bar_) draw_colour_bar();
    if (scene_.relief) {
      height_ += axes_room;
      scene_.relief->paint_axes(svg_, {options_.width - 44, top_ + height_ - 4});
    }
    draw_scale_bar();
    if (options_.magnification != 1 && !scene_.states.empty()) {
      legend_.push_back(
          {"displacements \xC3\x97 " + rounded_text(options_.magnification, 4), {}, Glyph::none});
    }
    const double width = options_.width;
    return svg_.document(width, draw_legend(svg_, legend_, top_ + height_ + 16, width) + 4);
  }

 private:
  static constexpr int shades = 48;
  static constexpr double margin = 42;  // room for the longest symbol
  static constexpr double axes_room = 22;
  /// Of the line of each `MemberKind`.
  static constexpr std::array<double, 4> widths{1, 2.2, 0.8, 0.5};

  [[nodiscard]] const char* quantity() const {
    return options_.colour == Colour::moment           ? "bending moment"
           : options_.colour == Colour::normal         ? "normal force"
           : options_.colour == Colour::torque         ? "torque"
           : options_.colour == Colour::plastic_strain ? "plastic strain"
                                                       : "largest |stress| in the section";
  }

  /// The picture takes in what is near the members, and cuts off the rest.
  CURVEBEAM_DETAIL_COLD void include_solids() {
    const Point<> centre{x_.low + x_.width() / 2, y_.low + y_.width() / 2};
    const double near = 0.8 * std::hypot(x_.width(), y_.width());
    for (const Solid& solid : scene_.solids) {
      std::vector<Point<>> points = solid.points;
      if (solid.is_wall) {
        const Point<> along = points[1] - points[0];
        points = {points[0] + dot(centre - points[0], along) / dot(along, along) * along};
      }
      for (const Point<>& point : points) {
        if (size_of(point - centre) > near) continue;
        x_.include(point.x);
        y_.include(point.y);
      }
    }
  }

  CURVEBEAM_DETAIL_COLD void draw_solids() {
    constexpr double border = 14;
    for (const Solid& solid : scene_.solids) {
      std::string colour = solid.has_moved_on ? "#bbb" : "#555";
      if (solid.state && !bar_ && scene_.states.size() > 1)
        colour = line_colour(*solid.state, scene_.states.size());
      Pixels pixels;
      for (const Point<>& point : solid.points) pixels.push_back(pixel(point));
      if (pixels.size() == 1)
        svg_.path("obstacle", circle_outline(pixels[0], 4.5), {colour, 1, colour});
      SolidPainter painter({border, top_ + border}, {field_ - border, top_ + height_ - border});
      painter.add(std::move(pixels), solid.is_wall);
      if (!solid.is_wire) svg_.path("obstacle", painter.hatching, {colour, 0.6});
      svg_.path("obstacle", painter.line, {colour, solid.is_wire ? 0.5 : 1.2});
    }
  }

  CURVEBEAM_DETAIL_COLD void draw_contacts() {
    const Pen dot{"#000", 1, "#ffd23f"};
    for (const Strand& contact : scene_.contacts) {
      if (contact.points.size() > 1) {
        svg_.path("contact", data_of(contact), {dot.colour, 5});
        svg_.path("contact", data_of(contact), {dot.fill, 3});
      }
      svg_.path(
          "contact",
          circle_outline(pixel(contact.points.front()), 3) +
              (contact.points.size() > 1 ? circle_outline(pixel(contact.points.back()), 3) : ""),
          dot);
    }
    if (!scene_.contacts.empty()) legend_.push_back({"contact", dot, Glyph::disc});
  }

  CURVEBEAM_DETAIL_COLD void lay_out() {
    top_ = svg_.heading(options_.title, options_.width);
    field_ = options_.width - (bar_ ? bar_->label_width + 52 : 0);
    const double room = std::max(field_ - 2 * margin, 20.0);
    scale_ = 1 / std::max(x_.width() / room, y_.width() / (options_.height - 2 * margin));
    height_ = scale_ * y_.width() + 2 * margin;
    if (bar_) height_ = std::max(height_, std::min(options_.height, 230.0));
    // Lines and symbols shrink where the members are short, as in a lattice.
    double length = 0;
    for (const Strand& strand : scene_.unloaded) {
      for (std::size_t i = 1; i < strand.points.size(); ++i) {
        length += size_of(scale_ * (strand.points[i] - strand.points[i - 1]));
      }
    }
    weight_ = std::clamp(length / static_cast<double>(scene_.unloaded.size()) / 60, 0.3, 1.0);
  }

  [[nodiscard]] Pixel pixel(const Point<>& p) const {
    return {field_ / 2 + scale_ * (p.x - x_.low - x_.width() / 2),
            top_ + height_ / 2 - scale_ * (p.y - y_.low - y_.width() / 2)};
  }

  [[nodiscard]] std::string data_of(const Strand& strand) const {
    Pixels pixels;
    for (const Point<>& point : strand.points) pixels.push_back(pixel(point));
    return outline(pixels);
  }

  CURVEBEAM_DETAIL_COLD void draw_halo(const char* role, const List<std::size_t>& members,
                                       const Pen& pen) {
    std::string data;
    for (const std::size_t member : members) data += data_of(scene_.unloaded[member]);
    svg_.path(role, data, pen);
  }

  /// Keeps a strand for the relief, which must have them all before it paints any.
  PaintedStrand& raise(const Strand& strand, double width) {
    PaintedStrand& made =
        raised_.push_back({&strand, {}, {}, width * widths[static_cast<std::size_t>(strand.kind)]});
    for (const Point<>& point : strand.points) made.pixels.push_back(pixel(point));
    return made;
  }

  [[nodiscard]] int shade_of(double value) const {
    return std::clamp(static_cast<int>(bar_->range.fraction(value) * shades), 0, shades - 1);
  }

  /// Those that are not coloured by a value.
  CURVEBEAM_DETAIL_COLD void draw_plain(const char* role, const List<Strand>& strands,
                                        const Pen& pen, bool stands_out = true) {
    std::array<std::string, widths.size()> data;
    for (const Strand& strand : strands) {
      if (!strand.values.empty()) continue;
      if (scene_.relief && stands_out) {
        raise(strand, pen.width).colours.assign(strand.points.size(), pen.colour);
      } else {
        data[static_cast<std::size_t>(strand.kind)] += data_of(strand);
      }
    }
    for (std::size_t kind = 0; kind < widths.size(); ++kind) {
      Pen own = pen;
      own.width *= widths[kind];
      svg_.path(role, data[kind], own);
    }
  }

  [[nodiscard]] std::string shade_colour(int shade) const {
    const double fraction = (shade + 0.5) / shades;
    if (options_.colour == Colour::stress || options_.colour == Colour::plastic_strain ||
        (scene_.relief && options_.colour == Colour::moment))
      return palette_colour(rising_palette, fraction);
    const double value = std::lerp(bar_->range.low, bar_->range.high, fraction);
    return palette_colour(signed_palette, 0.5 + value / (2 * bar_->range.largest()));
  }

  /// One path for each shade, and no piece too short to see, keep a lattice's file small.
  CURVEBEAM_DETAIL_COLD void draw_coloured(const List<Strand>& strands) {
    draw_plain("state", strands, {"#555", 2 * weight_});
    std::vector<std::string> all(widths.size() * shades);
    for (const Strand& strand : strands) {
      const auto& [points, values, kind, depths, across] = strand;
      if (values.empty()) continue;
      if (scene_.relief) {
        std::vector<std::string>& colours = raise(strand, 2 * weight_).colours;
        for (const double value : values) colours.push_back(shade_colour(shade_of(value)));
        continue;
      }
      std::string* const data = &all[static_cast<std::size_t>(kind) * shades];
      Pixels run{pixel(points[0])};
      int shade = 0;
      for (std::size_t from = 0, to = 1; to < points.size(); ++to) {
        const Pixel next = pixel(points[to]);
        const bool last = to + 1 == points.size();
        const bool kink = !last && points[to] == points[to + 1];
        if (!last && !kink && size_of(next - run.back()) < 2.5) continue;
        const int wanted = shade_of((values[from + 1] + values[to]) / 2);
        if (wanted != shade && run.size() > 1) {
          data[shade] += outline(run);
          run.erase(run.begin(), run.end() - 1);
        }
        shade = wanted;
        run.push_back(next);
        from = to;
      }
      data[shade] += outline(run);
    }
    for (std::size_t i = 0; i < all.size(); ++i)
      svg_.path("state", all[i],
                {shade_colour(static_cast<int>(i % shades)), 3.2 * weight_ * widths[i / shades]});
  }

  CURVEBEAM_DETAIL_COLD void draw_states() {
    const std::size_t count = scene_.states.size();
    const bool named = !options_.labels.empty();
    const bool few = count <= distinct_colours.size();
    std::string list = named ? "" : count == 1 ? "load factor " : "load factors ";
    for (std::size_t i = 0; i < count; ++i) {
      const std::string label =
          named ? options_.labels[i] : typeset(rounded_text(scene_.load_factors[i], 4));
      // Of many states, the legend names the first and the last, unless the user named them.
      const bool listed = !label.empty() && (few || named || i == 0 || i + 1 == count);
      if (bar_) {
        draw_coloured(scene_.states[i]);
        if (!listed) continue;
        list += (list.empty() || i == 0 ? "" : few || named ? ", " : " to ") + label;
      } else {
        const std::string colour = line_colour(i, count);
        draw_plain("state", scene_.states[i], {colour, (few ? 2 : 1.3) * weight_});
        if (listed)
          legend_.push_back({named || i > 0 ? label : "load factor " + label, {colour, 2}});
      }
    }
    if (bar_ && !list.empty()) legend_.push_back({list, {shade_colour(shades / 4), 3.2}});
  }

  CURVEBEAM_DETAIL_COLD void draw_colour_bar() {
    const double length = std::min(height_ - 40, 260.0);
    const auto at = [&](double x, double fraction) {
      return Pixel{field_ + x, top_ + height_ / 2 + length * (0.5 - fraction)};
    };
    const auto box = [&](double low, double high) {
      return outline({at(0, low), at(12, low), at(12, high), at(0, high)}) + "Z";
    };
    // Each shade runs on under the later ones, so that no seam shows.
    for (int i = 0; i < shades; ++i) {
      svg_.path("colour-bar", box(1.0 * i / shades, 1), {"none", 0, shade_colour(i)});
    }
    std::string frame = box(0, 1);
    for (const auto& [fraction, label] : bar_->ticks) {
      frame += outline({at(12, fraction), at(16, fraction)});
      svg_.text(at(19, fraction), label, Anchor::start);
    }
    svg_.path("frame", frame, {"#000", 0.8});
    svg_.text(at(bar_->label_width + 35, 0.5), bar_->title, Anchor::middle, true);
  }

  CURVEBEAM_DETAIL_COLD void draw_scale_bar() {
    const double length = round_step(36 / scale_);
    const Pixel from{14, top_ + height_ + 6};
    const Pixel to = from + Pixel{length * scale_, 0};
    const Pixel lip{0, -4};
    svg_.path("scale", outline({from + lip, from, to, to + lip}), {"#000", 0.9});
    const std::string& unit = options_.length_unit;
    svg_.text(to + Pixel{6, -2}, rounded_text(length, 6) + (unit.empty() ? "" : " " + unit),
              Anchor::start);
  }

  const Scene& scene_;
  const DrawOptions& options_;
  Range x_;
  Range y_;
  std::optional<Axis> bar_;
  double top_ = 0;
  double field_ = 0;  ///< the width beside the colour bar
  double height_ = 0;
  double scale_ = 1;   ///< pixels per length
  double weight_ = 1;  ///< of lines and symbols
  List<LegendEntry> legend_;
  List<PaintedStrand> raised_;
  Svg svg_;
};

}  // namespace curvebeam::detail
