// Obstacles in space as wire frames, and the contacts of a state.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/io/drawing/options.hpp>
#include <curvebeam/io/drawing/sketch.hpp>
#include <curvebeam/space/analyses.hpp>
#include <curvebeam/space/structure.hpp>
#include <numbers>
#include <optional>
#include <vector>

namespace curvebeam::detail {

/// Its points count from the first end of the structure.
template <Scalar T>
class ContactSketch {
 public:
  using Line = std::vector<Point3<double>>;

  struct Wire {
    Line points;
    std::size_t obstacle;
    std::optional<std::size_t> state;  ///< that it has moved to
  };

  List<Wire> wires;
  List<Line> contacts;

  ContactSketch(const Description<T, Space>& description,
                const std::vector<space::State<T>>& states, double magnification)
      : description_(description),
        origin_(description.position(0)),
        magnification_(magnification),
        has_moved_(description.obstacles.size(), false) {
    if (!description.obstacles.empty()) measure_members();
    for (std::size_t o = 0; o < description.obstacles.size(); ++o) {
      const ObstacleMotion<T, Space>& motion = description.obstacles[o].motion;
      for (Line& line : posed_lines(o, motion.amount.held, motion.growth.held))
        wires.push_back({std::move(line), o, {}});
    }
    for (std::size_t index = 0; index < states.size(); ++index) {
      add_moved_obstacles(states[index], index);
      add_contacts(states[index]);
    }
  }

  /// Whether it only shows where an obstacle was as the stage began.
  [[nodiscard]] bool has_moved_on(const Wire& wire) const {
    return !wire.state && has_moved_[wire.obstacle];
  }

 private:
  using Kind = typename ObstacleShape<T, Space>::Kind;
  static constexpr int ring_parts = 48;
  static constexpr int meshes = 4;  ///< across a wall, and round a cylinder or a channel

  static Line ring(const Point3<double>& centre, const Point3<double>& y, const Point3<double>& z) {
    Line line;
    for (int i = 0; i <= ring_parts; ++i) {
      const Point<> way = direction(2 * std::numbers::pi * i / ring_parts);
      line.push_back(centre + way.x * y + way.y * z);
    }
    return line;
  }

  void measure_members() {
    for (std::size_t m = 0; m < description_.bars.size(); ++m) {
      const Centreline<T, Space> line = description_.centreline(m);
      for (std::uint32_t s = 0; s <= line.end().stretch; ++s) {
        for (const double tau : {0.0, 0.25, 0.5, 0.75, 1.0})
          samples_.push_back(plain(line.position({s, static_cast<T>(tau)}) - origin_));
      }
    }
  }

  /// Between which distances from a point, along a direction, an endless obstacle is shown.
  [[nodiscard]] Range extent(const Point3<double>& from, const Point3<double>& way) const {
    constexpr double margin = 0.15;
    Range range;
    double size = 0;
    for (const Point3<double>& sample : samples_) {
      range.include(dot(sample - from, way));
      size = std::max(size, size_of(sample));
    }
    return {range.low - margin * size, range.high + margin * size};
  }

  [[nodiscard]] List<Line> wall_lines(const Point3<double>& point,
                                      const Frame<double>& axes) const {
    List<Line> lines;
    for (const auto& [along, across] : {std::pair{axes.y, axes.z}, std::pair{axes.z, axes.y}}) {
      const Range length = extent(point, along);
      const Range width = extent(point, across);
      for (int i = 0; i <= meshes; ++i) {
        const Point3<double> foot = point + (width.low + width.width() * i / meshes) * across;
        lines.push_back({foot + length.low * along, foot + length.high * along});
      }
    }
    return lines;
  }

  /// Rings and lines round an axis, which has its frame at each point.
  static List<Line> tube_lines(const Line& axis, const std::vector<Frame<double>>& frames,
                               double radius) {
    constexpr std::size_t points_per_ring = 8;
    List<Line> lines(meshes);
    for (std::size_t i = 0; i < axis.size(); ++i) {
      const Point3<double> y = radius * frames[i].y;
      const Point3<double> z = radius * frames[i].z;
      for (std::size_t k = 0; k < meshes; ++k) {
        const Point<> way = direction(2 * std::numbers::pi * static_cast<double>(k) / meshes);
        lines[k].push_back(axis[i] + way.x * y + way.y * z);
      }
      if (i % points_per_ring == 0 || i + 1 == axis.size()) lines.push_back(ring(axis[i], y, z));
    }
    return lines;
  }

  [[nodiscard]] List<Line> channel_lines(const Bar<T, Space>& bar, double radius) const {
    constexpr double widest_turn = 0.05;
    const Centreline<T, Space> line(bar, bar.stretches);
    Line axis;
    std::vector<Frame<double>> frames;
    for (std::uint32_t s = 0; s < bar.stretches.size(); ++s) {
      const double turning =
          to_double(line.stretch(s).length) * size_of(line.at({s, T(0.5)}).curvature);
      const int count = 1 + static_cast<int>(turning / widest_turn);
      for (int i = s == 0 ? 0 : 1; i <= count; ++i) {
        const Place<T> place{s, T(T(i) / T(count))};
        const auto axes = bar.axes_at(line, place);
        axis.push_back(plain(line.position(place) - origin_));
        frames.push_back({plain(axes.x), plain(axes.y), plain(axes.z)});
      }
    }
    return tube_lines(axis, frames, radius);
  }

  [[nodiscard]] List<Line> lines_of(const ObstacleShape<T, Space>& shape, double radius) const {
    if (shape.kind == Kind::outline) return channel_lines(*shape.outline, radius);
    const Point3<double> point = plain(shape.point - origin_);
    if (shape.kind == Kind::disc) {
      if (radius == 0) return {Line{point}};
      const auto arm = [&](std::size_t i) { return along_axis<Space>(i, radius); };
      return {ring(point, arm(0), arm(1)), ring(point, arm(1), arm(2)),
              ring(point, arm(2), arm(0))};
    }
    const Frame<double> axes = axes_along(Space{}, plain(shape.normal));
    if (shape.kind == Kind::wall) return wall_lines(point, axes);
    const Range length = extent(point, axes.x);
    return tube_lines({point + length.low * axes.x, point + length.high * axes.x}, {axes, axes},
                      radius);
  }

  [[nodiscard]] List<Line> posed_lines(std::size_t obstacle, const Sextet<T>& move,
                                       const T& growth) const {
    const auto& [shape, motion] = description_.obstacles[obstacle];
    List<Line> lines = lines_of(shape, to_double(T(shape.radius + growth)));
    const Point3<double> pivot = plain(motion.pivot - origin_);
    const auto turn = quaternion_of(plain(move.turn));
    for (Line& line : lines) {
      for (Point3<double>& point : line)
        point = pivot + turn.turned(point - pivot) + plain(move.linear);
    }
    return lines;
  }

  void add_moved_obstacles(const space::State<T>& state, std::size_t index) {
    const Serials& serials = Access::inside(state)->model->serials;
    for (std::size_t o = 0; o < std::min(serials.obstacles.size(), has_moved_.size()); ++o) {
      const space::Displacement<T> whole = state.displacement(obstacle_handle(serials, o));
      const Sextet<T> move{{whole.x, whole.y, whole.z}, whole.rotation};
      const T growth = Query<T, Space>::growth(*Access::inside(state), o);
      const ObstacleMotion<T, Space>& motion = description_.obstacles[o].motion;
      if (is_zero(move - motion.amount.held) && growth == motion.growth.held) continue;
      has_moved_[o] = true;
      const List<Line> before = posed_lines(o, motion.amount.held, motion.growth.held);
      List<Line> after = posed_lines(o, move, growth);
      for (std::size_t k = 0; k < after.size(); ++k) {
        for (std::size_t i = 0; i < after[k].size(); ++i) {
          // A sphere that grows from nothing was one point.
          const Point3<double>& was = before.size() == 1 ? before[0][0] : before[k][i];
          after[k][i] = was + magnification_ * (after[k][i] - was);
        }
        wires.push_back({std::move(after[k]), o, index});
      }
    }
  }

  void add_contacts(const space::State<T>& state) {
    constexpr int parts_per_span = 4;
    const Serials& serials = Access::inside(state)->model->serials;
    for (std::size_t m = 0; m < serials.members.size(); ++m) {
      const Member member = member_handle(serials.members[m], m);
      for (const space::Contact<T>& contact : state.contacts(member)) {
        const int parts =
            contact.to > contact.from ? parts_per_span * static_cast<int>(state.spans(member)) : 0;
        std::vector<T> fractions{contact.from};
        for (int i = 1; i <= parts; ++i)
          fractions.push_back(
              std::min<T>(contact.from + (contact.to - contact.from) * T(i) / T(parts), T(1)));
        Line& line = contacts.push_back({});
        for (const space::Station<T>& s : state.along(member, fractions)) {
          const Point3<T> move{s.displacement.x, s.displacement.y, s.displacement.z};
          line.push_back(plain(s.position - origin_ +
                               exaggeration(description_, {m, s.fraction}, move, magnification_)));
        }
      }
    }
  }

  const Description<T, Space>& description_;
  Point3<T> origin_;
  double magnification_;
  std::vector<bool> has_moved_;
  Line samples_;  ///< of the members, as drawn
};

}  // namespace curvebeam::detail
