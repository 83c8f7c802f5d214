#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <curvebeam/analysis.hpp>
#include <functional>
#include <limits>
#include <numbers>
#include <optional>
#include <string_view>
#include <support/random_frame.hpp>
#include <vector>

// Seeded random problems with obstacles, in random units and orientations.

namespace support {

inline constexpr std::array<std::string_view, 9> contact_families{
    "cantilever", "chain", "pressed", "resting", "column", "clip", "linkage", "cable", "sheet"};

/// The first eight take turns, but every ninth round of them goes to the last.
inline std::size_t family_of(std::uint64_t seed) { return seed / 8 % 9 == 5 ? 8 : seed % 8; }

/// With friction, these take turns.
inline constexpr std::array<std::string_view, 11> rough_families{
    "cantilever", "chain", "pressed", "resting", "column", "clip",
    "linkage",    "sheet", "leaves",  "fingers", "stacked"};

enum class Surfaces { smooth, rough };

/// The check's own idea of an obstacle.
struct KnownObstacle {
  cb::Obstacle handle;
  std::function<double(const cb::Point<>&)> distance;  ///< as it is drawn; negative inside
  double offset;
  std::vector<cb::Point<>> corners{};
  double radius = 0;  ///< of those
  cb::Point<> travel{};
  std::vector<cb::Point<>> sheet{};  ///< the corners of an open outline, which has no inside
};

struct KnownMember {
  cb::Member handle;
  double length;
  cb::Point<> spread{};
};

struct KnownEnd {
  cb::End handle;
  cb::Force<> load{};
  bool is_held = false;
};

inline double distance_to_edge(const cb::Point<>& p, const cb::Point<>& from,
                               const cb::Point<>& to) {
  const cb::Point<> edge = to - from;
  const double x = cb::detail::dot(p - from, edge) / cb::detail::dot(edge, edge);
  return cb::detail::size_of(p - from - std::clamp(x, 0.0, 1.0) * edge);
}

class ContactProblem {
 public:
  explicit ContactProblem(std::uint64_t seed, Surfaces surfaces = Surfaces::smooth)
      : dice_(seed),
        length(dice_.decades(-3, 3)),
        force(dice_.decades(-3, 4)),
        angle_(dice_.between(-3.2, 3.2)) {
    shift_.y = dice_.between(-3, 3) * length;
    shift_.x = dice_.between(-3, 3) * length;
    using Maker = void (ContactProblem::*)();
    constexpr std::array<Maker, contact_families.size()> makers{
        &ContactProblem::cantilever, &ContactProblem::chain,  &ContactProblem::pressed,
        &ContactProblem::resting,    &ContactProblem::column, &ContactProblem::clip,
        &ContactProblem::linkage,    &ContactProblem::cable,  &ContactProblem::tip_on_sheet};
    constexpr std::array<Maker, rough_families.size()> rough_makers{
        &ContactProblem::cantilever, &ContactProblem::chain,        &ContactProblem::pressed,
        &ContactProblem::resting,    &ContactProblem::column,       &ContactProblem::clip,
        &ContactProblem::linkage,    &ContactProblem::tip_on_sheet, &ContactProblem::leaves,
        &ContactProblem::fingers,    &ContactProblem::stacked};
    const bool is_rough = surfaces == Surfaces::rough;
    (this->*(is_rough ? rough_makers[seed % rough_makers.size()] : makers[family_of(seed)]))();
    // Without friction between members, their work must add up exactly.
    if (is_rough && (!half_depth || dice_.chance(0.6))) friction = dice_.between(0.05, 0.6);
    std::vector<cb::Member> handles;
    for (const KnownMember& member : members) handles.push_back(member.handle);
    if (half_depth) structure.contact(handles, {.offset = half_depth, .friction = friction});
    for (const KnownObstacle& obstacle : obstacles) {
      for (const KnownMember& member : members)
        structure.contact(member.handle, obstacle.handle,
                          {.offset = obstacle.offset, .friction = friction});
    }
  }

 private:
  Dice dice_;

 public:
  double length;
  double force;
  cb::Structure<> structure;
  std::vector<KnownMember> members;
  std::vector<KnownEnd> ends;
  std::vector<KnownObstacle> obstacles;
  double friction = 0;
  std::optional<double> half_depth;  ///< if the members touch each other

  [[nodiscard]] bool is_collocated() const { return friction > 0 || half_depth; }

 private:
  using Point = cb::Point<>;
  static constexpr double pi = std::numbers::pi;

  struct Range {
    double low;
    double high;
  };

  [[nodiscard]] Point turned(const Point& p) const {
    return cb::detail::from_axes(cb::detail::direction(angle_), p);
  }
  [[nodiscard]] Point placed(const Point& p) const { return shift_ + length * turned(p); }

  template <class Shape, class Law>
  cb::Member add(const Shape& shape, const Law& law) {
    const cb::Member member = structure.add(shape, law);
    for (int i = 0; i <= 40; ++i) drawn_.push_back(cb::point_at(shape, i / 40.0));
    members.push_back({member, cb::length(shape)});
    return member;
  }

  template <class Shape>
  cb::Member beam(const Shape& shape) {
    const double bending = force * length * length * dice_.decades(-0.2, 0.2);
    const double axial = force * dice_.decades(4, 8);
    if (dice_.chance(0.1))
      return add(shape,
                 cb::WithShear{cb::Simplified{axial, bending}, std::max(axial, 1e5 * force) / 3});
    return add(shape, cb::Simplified{axial, bending});
  }

  /// Straight, or an arc that turns by up to `most`.
  cb::Member beam_between(const Point& a, const Point& b, double most) {
    if (most == 0 || dice_.chance(0.5)) return beam(cb::Line{placed(a), placed(b)});
    const double side = dice_.chance(0.5) ? 1 : -1;
    const double turning = side * dice_.between(0.1, 1) * most;
    const Point middle = 0.5 * (a + b) - std::tan(turning / 4) / 2 * cb::detail::left_of(b - a);
    return beam(cb::arc_through(placed(a), placed(middle), placed(b)));
  }

  void clamp(const cb::End& end) {
    structure.clamp(end);
    ends.push_back({end, {}, true});
  }

  void pin(const cb::End& end) {
    structure.pin(end);
    ends.push_back({end, {}, true});
  }

  void load(const cb::End& end, const Point& own, double moment = 0) {
    const Point p = force * turned(own);
    structure.load(end, ends.emplace_back(KnownEnd{end, {p.x, p.y, moment * force * length}}).load);
  }

  void weigh(double weight) {
    for (KnownMember& member : members) {
      member.spread = force / length * turned({0, -weight});
      structure.distributed(member.handle, {member.spread.x, member.spread.y});
    }
  }

  void move(const cb::End& end, const Point& own) {
    const Point p = length * turned(own);
    structure.move(end, cb::Dof::x, p.x);
    structure.move(end, cb::Dof::y, p.y);
  }

  void move_last_obstacle(const Point& own) {
    const Point p = obstacles.back().travel = length * turned(own);
    structure.move(obstacles.back().handle, {p.x, p.y});
  }

  double offset() { return dice_.chance(0.3) ? length * dice_.between(0.002, 0.02) : 0; }

  /// Keeps an obstacle if it is clear of the members by `clearance`.
  template <class Shape>
  bool offer(const Shape& shape, KnownObstacle known, double clearance) {
    for (const Point& p : drawn_) {
      if (known.distance(p) < known.offset + clearance * length) return false;
    }
    known.handle = structure.obstacle(shape);
    obstacles.push_back(std::move(known));
    return true;
  }

  /// At a gap from the nearest point that is drawn; with none, the members must be straight.
  void wall(double heading, double gap) {
    const Point normal = turned(cb::detail::direction(heading));
    const double own = offset();
    double level = std::numeric_limits<double>::max();
    for (const Point& p : drawn_) level = std::min(level, cb::detail::dot(normal, p - shift_));
    const Point point = shift_ + (level - gap * length - own) * normal;
    offer(cb::Wall{point, normal},
          {{}, [=](const Point& p) { return cb::detail::dot(normal, p - point); }, own}, -1);
  }

  /// The same at a random gap, and tilted from the heading by a random angle.
  void wall(double heading, const Range& tilts, const Range& gaps, double side = 1) {
    const double gap = dice_.between(gaps.low, gaps.high);
    wall(heading + side * dice_.between(tilts.low, tilts.high), gap);
  }

  bool disc(const Point& at, double radius) {
    const Point centre = placed(at);
    const double r = radius * length;
    return offer(cb::Disc{centre, r},
                 {{},
                  [=](const Point& p) { return cb::detail::size_of(p - centre) - r; },
                  offset(),
                  {centre},
                  r},
                 0.02);
  }

  /// A convex one, whose corners run clockwise.
  bool polygon(std::vector<Point> corners) {
    for (Point& corner : corners) corner = placed(corner);
    corners.push_back(corners.front());
    const auto distance = [=](const Point& p) {
      double nearest = std::numeric_limits<double>::max();
      bool is_inside = true;
      for (std::size_t i = 1; i < corners.size(); ++i) {
        nearest = std::min(nearest, distance_to_edge(p, corners[i - 1], corners[i]));
        is_inside =
            is_inside && cb::detail::cross(corners[i] - corners[i - 1], p - corners[i - 1]) < 0;
      }
      return is_inside ? -nearest : nearest;
    };
    return offer(cb::Outline{cb::Polyline{corners}}, {{}, distance, offset(), corners}, 0.02);
  }

  /// A bent sheet, which faces upwards.
  bool sheet(std::vector<Point> corners) {
    for (Point& corner : corners) corner = placed(corner);
    const auto distance = [=](const Point& p) {
      double nearest = std::numeric_limits<double>::max();
      for (std::size_t i = 1; i < corners.size(); ++i)
        nearest = std::min(nearest, distance_to_edge(p, corners[i - 1], corners[i]));
      return nearest;
    };
    return offer(cb::Outline{cb::Polyline{corners}},
                 {.handle = {}, .distance = distance, .offset = offset(), .sheet = corners}, 0.02);
  }

  bool ellipse(const Point& at, double a, double b) {
    const Point centre = placed(at);
    const Point axis = turned({1, 0});
    const std::array<double, 2> half{a * length, b * length};
    // To first order, which is all that counts near the surface.
    const auto distance = [=](const Point& p) {
      const Point q = cb::detail::into_axes(axis, p - centre);
      const double r = std::hypot(q.x / half[0], q.y / half[1]);
      return r * (r - 1) / std::hypot(q.x / (half[0] * half[0]), q.y / (half[1] * half[1]));
    };
    const cb::Ellipse shape{{0, 0}, half[0], half[1], 0, -2 * pi};
    return offer(cb::Outline{cb::moved(cb::turned(shape, angle_), centre)}, {{}, distance, 0},
                 0.02);
  }

  /// Something that stands in the box between two corners.
  void block(const Point& low, const Point& high) {
    for (int attempt = 0; attempt < 20; ++attempt) {
      const Point at{dice_.between(low.x, high.x), dice_.between(low.y, high.y)};
      const double size = dice_.decades(-1.7, -0.5);
      const std::size_t kind = dice_.below(5);
      std::vector<Point> corners;
      const std::size_t count = 3 + dice_.below(3);
      const double first = dice_.between(0, 2 * pi);
      for (std::size_t i = 0; i < count; ++i) {
        const double turns =
            (static_cast<double>(i) + dice_.between(-0.2, 0.2)) / static_cast<double>(count);
        corners.push_back(at + size * cb::detail::direction(first - 2 * pi * turns));
      }
      if (kind == 0   ? disc(at, 0)
          : kind == 1 ? disc(at, size)
          : kind == 2 ? ellipse(at, size, size * dice_.between(0.3, 1))
                      : polygon(corners))
        return;
    }
  }

  void things_below() {
    if (dice_.chance(0.6)) wall(pi / 2, {-0.3, 0.3}, {0.02, 0.3});
    for (std::size_t i = dice_.below(3) + (obstacles.empty() ? 1 : 0); i > 0; --i)
      block({0.2, -0.5}, {1, -0.05});
  }

  void load_downwards(const cb::End& tip) {
    const bool weighs = dice_.chance(0.6);
    if (weighs) weigh(dice_.decades(0.5, 2.3));
    if (weighs && !dice_.chance(0.3)) return;
    const double moment = dice_.between(-0.5, 0.5);
    const Point way = cb::detail::direction(dice_.between(-2.2, -0.9));
    load(tip, dice_.decades(0, 1.3) * way, moment);
  }

  void cantilever() {
    const cb::Member member = beam_between({0, 0}, {1, 0}, 1.5);
    clamp(member.start);
    things_below();
    load_downwards(member.end);
  }

  void chain() {
    const std::size_t count = 2 + dice_.below(2);
    const bool is_smooth = dice_.chance(0.3);
    Point from{0, 0};
    for (std::size_t i = 0; i < count; ++i) {
      const double heading = is_smooth ? 0 : dice_.between(-0.8, 0.8);
      const Point to = from + dice_.between(0.3, 0.5) * cb::detail::direction(heading);
      if (i > 0 && dice_.chance(0.2)) {
        add(cb::Line{placed(from), placed(to)}, cb::Rigid{});
      } else {
        beam_between(from, to, is_smooth ? 0 : 1);
      }
      if (i > 0) structure.join(members[i - 1].handle.end, members[i].handle.start);
      from = to;
    }
    clamp(members[0].handle.start);
    things_below();
    load_downwards(members.back().handle.end);
  }

  /// An arch under a plate or a punch.
  void pressed() {
    const double rise = dice_.between(0.1, 0.55);
    const cb::Member member =
        beam(cb::arc_through(placed({0, 0}), placed({0.5, rise}), placed({1, 0})));
    for (const cb::End& end : {member.start, member.end}) dice_.chance(0.6) ? clamp(end) : pin(end);
    const double radius = dice_.chance(0.3) ? 0 : dice_.between(0.02, 0.3);
    if (dice_.chance(0.5) || !disc({dice_.between(0.35, 0.65), rise + radius + 0.05}, radius))
      wall(-pi / 2, {-0.1, 0.1}, {0.01, 0.05});
    move_last_obstacle({0, -0.05 - dice_.between(0.1, 0.5) * rise});
  }

  /// A body without supports, in a groove or on the floor.
  void resting() {
    const bool is_on_floor = dice_.chance(0.4);
    const Point end{1, dice_.chance(0.5) ? 0 : dice_.between(-0.2, 0.2)};
    if (dice_.chance(0.25)) {
      add(cb::arc_through(placed({0, 0}), placed({0.5, -dice_.between(0.15, 0.5)}), placed(end)),
          cb::Rigid{});
    } else {
      beam_between({0, 0}, end, 2);
    }
    if (is_on_floor) {
      wall(pi / 2, dice_.between(0.005, 0.1));
    } else {
      for (const double side : {-1, 1}) wall(pi / 2, {0.3, 1}, {0.005, 0.1}, side);
    }
    weigh(dice_.decades(0, 2));
  }

  /// A crooked column between two walls.
  void column() {
    const cb::Member member = beam(
        cb::arc_through(placed({0, 0}), placed({0.5, dice_.between(0.001, 0.02)}), placed({1, 0})));
    for (const cb::End& end : {member.start, member.end}) dice_.chance(0.6) ? clamp(end) : pin(end);
    const double gap = dice_.between(0.02, 0.1);
    for (const double side : {-1, 1}) wall(side * pi / 2 + dice_.between(-0.03, 0.03), gap);
    move(member.end, {-dice_.between(1, 6) * gap * gap, 0});
  }

  /// A cam that is drawn past the tip of a cantilever.
  void clip() {
    const cb::Member member = beam_between({0, 0}, {0, -1}, 0.5);
    clamp(member.start);
    const double top = -1 + dice_.between(0.02, 0.15);
    const double size = dice_.between(0.05, 0.25);
    if (dice_.chance(0.4)) {
      disc({-0.15 - size, top - size}, size);
    } else {
      polygon({{-0.15 - size, top},
               {-0.15, top - 0.3},
               {-0.15 - size - dice_.between(0.05, 0.3), top - 0.3}});
    }
    move_last_obstacle({dice_.between(0.5, 1.5), 0});
  }

  /// A rigid arm or a truss bar, hinged to a cantilever.
  void linkage() {
    const cb::Member first = beam_between({0, 0}, {0.6, 0}, 1);
    clamp(first.start);
    const Point way = cb::detail::direction(dice_.between(-1, 0.2));
    const Point tip = Point{0.6, 0} + dice_.between(0.3, 0.6) * way;
    const cb::Line line{placed({0.6, 0}), placed(tip)};
    const cb::Member arm = dice_.chance(0.5) ? add(line, cb::Rigid{})
                                             : add(line, cb::Truss{force * dice_.decades(3, 6)});
    structure.hinge(first.end, arm.start);
    wall(pi / 2, {-0.2, 0.2}, {0.01, 0.1});
    if (dice_.chance(0.5)) block({0.2, -0.4}, {1, -0.05});
    weigh(dice_.decades(0.5, 2));
  }

  /// A tip that comes down near a corner or an edge of an open outline.
  void tip_on_sheet() {
    const cb::Member member = beam_between({0, 0}, {1, 0}, 1);
    clamp(member.start);
    for (int attempt = 0; attempt < 20 && obstacles.empty(); ++attempt) {
      const Point corner{dice_.between(0.8, 1.02), -dice_.between(0.05, 0.35)};
      const auto arm = [&](double side) {
        const Point way{side, dice_.between(-1.5, 0.5)};
        return dice_.between(0.03, 0.3) * way;
      };
      std::vector<Point> corners{corner + arm(-1), corner, corner + arm(1)};
      if (dice_.chance(0.3)) corners.erase(corners.begin());
      sheet(corners);
    }
    load_downwards(member.end);
  }

  /// Cantilevers above each other, of which the topmost is loaded.
  void leaves() {
    const double depth = dice_.between(0.005, 0.03);
    half_depth = depth / 2 * length;
    const double pitch = depth + (dice_.chance(0.5) ? 0 : dice_.between(0, 0.05));
    for (std::size_t i = 0, count = 2 + dice_.below(2); i < count; ++i) {
      const double level = -pitch * static_cast<double>(i);
      clamp(beam_between({0, level}, {i == 0 ? 1 : dice_.between(0.4, 1.1), level}, 0).start);
    }
    const double heading = dice_.between(-1.9, -1.2);
    load(members[0].handle.end, dice_.decades(-0.3, 0.8) * cb::detail::direction(heading));
  }

  /// One cantilever is drawn past another, which points the other way.
  void fingers() {
    half_depth = dice_.chance(0.3) ? 0 : dice_.between(0.002, 0.02) * length;
    clamp(beam_between({0, 0}, {1, 0}, 0.5).start);
    const double tip = dice_.between(0.75, 0.97);
    const cb::Member other = beam_between({tip + 1, dice_.between(0.15, 0.4)}, {tip, 0.15}, 0.5);
    clamp(other.start);
    move(other.start, {0, -dice_.between(0.3, 1.2)});
  }

  /// A strip that is pressed onto an arch.
  void stacked() {
    half_depth = dice_.between(0.002, 0.015) * length;
    const double rise = dice_.between(0.1, 0.4);
    const cb::Member arch =
        beam(cb::arc_through(placed({0, 0}), placed({0.5, rise}), placed({1, 0})));
    for (const cb::End& end : {arch.start, arch.end}) dice_.chance(0.6) ? clamp(end) : pin(end);
    const double level = rise + dice_.between(0.04, 0.1);
    const cb::Member strip = beam_between({dice_.between(-0.2, 0.2), level}, {1, level}, 0);
    clamp(strip.start);
    load(strip.end, {0, -dice_.decades(0, 1.3)});
  }

  void cable() {
    const Point top{1, dice_.between(0, 0.6)};
    const double span = cb::detail::size_of(top);
    double surplus = dice_.between(0.02, 0.25);
    if (!dice_.chance(0.5)) surplus *= 0.3;
    const cb::Member member =
        add(cb::Line{placed({0, 0}), placed(top)},
            cb::Cable{force * dice_.decades(2, 6), (span + surplus) * length});
    members.back().length = (span + surplus) * length;
    pin(member.start);
    pin(member.end);
    if (dice_.chance(0.4)) {
      wall(pi / 2, dice_.chance(0.5) && top.y > 2 * surplus ? 0 : dice_.between(0.6, 1) * surplus);
    } else {
      for (std::size_t i = 1 + dice_.below(2); i > 0; --i) block({0.2, -0.3}, {0.8, 0.1});
    }
    if (dice_.chance(0.4)) move(member.end, {dice_.between(0, 0.5) * surplus, 0});
    weigh(1);
  }

  double angle_;
  Point shift_;
  std::vector<Point> drawn_;
};

}  // namespace support
