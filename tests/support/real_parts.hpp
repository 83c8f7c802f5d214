#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <functional>
#include <numbers>
#include <string>
#include <vector>

// Models with what random ones lack: symmetry, repetition, and things that touch exactly as drawn.

namespace support {

namespace cb = curvebeam;

/// A structure that remembers what holds and what loads it.
class RealPart : public cb::Structure<> {
 public:
  static constexpr double pi = std::numbers::pi;
  static inline const cb::Simplified<> law{1e6, 1};

  explicit RealPart(double its_friction) : friction(its_friction) {}

  double friction;

  cb::Member line(const cb::Point<>& from, const cb::Point<>& to) {
    return add(cb::Line{from, to}, law);
  }

  cb::Member ring(const cb::Point<>& centre, double radius) {
    const cb::Member member = add(cb::Arc{centre, radius, 0, 2 * pi}, law);
    join(member.start, member.end);
    return member;
  }

  void hold(const cb::End& end) {
    clamp(end);
    held_.push_back(end);
  }

  void hold_loosely(const cb::End& end) {
    pin(end);
    held_.push_back(end);
  }

  void push(const cb::End& end, double x, double y) {
    load(end, {x, y});
    applied_ = applied_ + cb::Point<>{x, y};
  }

  void weigh(const cb::Member& member, double total, double length) {
    distributed(member, {0, -total / length}, cb::Loading::constant);
    applied_.y -= total;
  }

  template <class Shape>
  cb::Obstacle meet(const std::vector<cb::Member>& members, const Shape& shape, double offset = 0) {
    const cb::Obstacle made = obstacles_.emplace_back(obstacle(shape));
    for (const cb::Member& member : members)
      contact(member, made, {.offset = offset, .friction = friction});
    return made;
  }

  void rub(const cb::Member& a, const cb::Member& b, double offset) {
    contact(a, b, {.offset = offset, .other_offset = offset, .friction = friction});
  }

  /// The sum of all forces on it, over the largest of them.
  [[nodiscard]] double imbalance(const cb::State<>& state) const {
    constexpr double least_force = 1e-3;
    cb::Point<> sum = applied_;
    double largest = std::max(least_force, std::hypot(sum.x, sum.y));
    const auto count = [&](const cb::Force<>& force) {
      sum = sum + cb::Point<>{force.x, force.y};
      largest = std::max(largest, std::hypot(force.x, force.y));
    };
    for (const cb::End& end : held_) count(state.reaction(end));
    for (const cb::Obstacle& own : obstacles_) count(state.reaction(own));
    return std::hypot(sum.x, sum.y) / largest;
  }

 private:
  std::vector<cb::End> held_;
  std::vector<cb::Obstacle> obstacles_;
  cb::Point<> applied_{};
};

/// Each is built in two sizes, by a `scale` of 1 or 2.
struct PartFamily {
  std::string name;
  std::function<void(RealPart&, int scale)> build;
};

namespace parts {

inline constexpr double pi = RealPart::pi;

inline cb::Wall<> floor_at(double y) { return {{0, y}, {0, 1}}; }
inline cb::Wall<> ceiling_at(double y) { return {{0, y}, {0, -1}}; }

inline void leaf_pack(RealPart& p, int scale) {
  const int count = 1 + 2 * scale;
  std::vector<cb::Member> leaves;
  for (int i = 0; i < count; ++i) {
    leaves.push_back(p.line({0, -0.02 * i}, {1 - 0.8 * i / count, -0.02 * i}));
    p.hold(leaves.back().start);
    if (i > 0) p.rub(leaves[leaves.size() - 2], leaves.back(), 0.01);
  }
  p.push(leaves[0].end, 0, -2.0 * scale);
}

inline void tweezers(RealPart& p, int scale) {
  std::vector<cb::Member> arms;
  for (const double side : {1.0, -1.0}) {
    const cb::Member root = p.line({0, 0.05 * side}, {0.5, 0.06 * side});
    arms.push_back(p.line({0.5, 0.06 * side}, {1, 0.07 * side}));
    p.join(root.end, arms.back().start);
    p.hold(root.start);
    p.push(root.end, 0, -1.2 * scale * side);
  }
  p.rub(arms[0], arms[1], 0.005);
}

inline void battery_finger(RealPart& p, int scale) {
  const cb::Member finger = p.add(cb::Arc{{0, 0.5}, 0.5, -pi / 2, 1.2 * pi}, RealPart::law);
  p.hold(finger.start);
  p.move(p.meet({finger}, ceiling_at(1)), {.y = -0.25 * scale});
}

inline void belt(RealPart& p, int scale) {
  const double r = 0.1 * scale;
  const cb::Member loop =
      p.add(cb::Chain{cb::Line{{0.5, r}, {1, r}}, cb::Arc{{1, 0}, r, pi / 2, -pi},
                      cb::Line{{1, -r}, {0, -r}}, cb::Arc{{0, 0}, r, -pi / 2, -pi},
                      cb::Line{{0, r}, {0.5, r}}},
            cb::Cable{1e3});
  p.join(loop.start, loop.end);
  p.hold_loosely(loop.start);
  p.meet({loop}, cb::Disc{{0, 0}, r});
  p.move(p.meet({loop}, cb::Disc{{1, 0}, r}), {.x = 0.02});
}

inline void straightener(RealPart& p, int scale) {
  const cb::Member strip = p.line({0, 0}, {1.0 + scale, 0});
  p.hold(strip.start);
  p.move(strip.start, cb::Dof::x, -0.2);
  for (int i = 0; i <= 2 * scale; ++i) {
    const double side = i % 2 == 0 ? -1 : 1;
    const cb::Obstacle roller = p.meet({strip}, cb::Disc{{0.5 + 0.4 * i, 0.11 * side}, 0.1}, 0.01);
    if (side > 0) p.move(roller, {.y = -0.05});
  }
}

inline void pawl(RealPart& p, int scale) {
  const cb::Member arm = p.line({0, 0.3}, {1, 0});
  p.hold(arm.start);
  std::vector<cb::Point<>> corners;
  for (int i = 0; i <= 2 * scale; ++i) {
    corners.emplace_back(1 - 0.15 * (2 * scale - i), 0);
    if (i < 2 * scale) corners.emplace_back(1.13 - 0.15 * (2 * scale - i) - 0.11, 0.03);
  }
  corners.insert(corners.end(), {{1.2, 0}, {1.2, -0.2}, {corners[0].x, -0.2}, corners[0]});
  p.move(p.meet({arm}, cb::Outline{cb::Polyline{corners}}), {.x = 0.15 * (2 * scale - 0.5)});
}

inline void seal_in_gland(RealPart& p, int scale) {
  const cb::Member seal = p.ring({0, 0}, 1);
  p.meet({seal}, floor_at(-1));
  for (const double side : {1.0, -1.0}) p.meet({seal}, cb::Wall{{1.1 * side, 0}, {-side, 0}});
  p.move(p.meet({seal}, ceiling_at(1)), {.y = -0.2 * scale});
}

inline void stacked_rings(RealPart& p, int scale) {
  const cb::Member lower = p.ring({0, 0}, 0.5);
  const cb::Member upper = p.ring({0, 1.02}, 0.5);
  p.hold(lower.start);
  p.hold(upper.start);
  p.rub(lower, upper, 0.01);
  p.move(upper.start, cb::Dof::y, -0.1 * scale);
}

inline void hairpin(RealPart& p, int scale) {
  const cb::Member pin =
      p.add(cb::Chain{cb::Line{{1, -0.1}, {0, -0.1}}, cb::Arc{{0, 0}, 0.1, -pi / 2, -pi},
                      cb::Line{{0, 0.1}, {1, 0.1}}},
            RealPart::law);
  p.hold(pin.start);
  p.rub(pin, pin, 0.005);
  p.move(p.meet({pin}, cb::Disc{{0.6, 0.205}, 0.1}, 0.005), {.y = -0.15 * scale});
}

inline void festoon(RealPart& p, int scale) {
  const int bays = 1 + scale;
  const cb::Member rope = p.add(cb::Line{{0, 0}, {1.0 * bays, 0}}, cb::Cable{1e4});
  p.hold_loosely(rope.start);
  p.hold_loosely(rope.end);
  p.weigh(rope, bays, bays);
  p.move(rope.end, cb::Dof::x, -0.02 * bays);
  for (int i = 1; i < bays; ++i) p.meet({rope}, cb::Disc{{1.0 * i, -0.05}, 0.05});
}

inline void dome_switch(RealPart& p, int scale) {
  const double rise = 0.04 * scale;
  const double radius = (0.25 + rise * rise) / (2 * rise);
  const double half = std::asin(0.5 / radius);
  const cb::Member dome =
      p.add(cb::Arc{{0, rise - radius}, radius, pi / 2 + half, -2 * half}, RealPart::law);
  p.hold_loosely(dome.start);
  p.hold_loosely(dome.end);
  p.meet({dome}, floor_at(-0.8 * rise));
  p.move(p.meet({dome}, cb::Disc{{0, rise + 0.1}, 0.1}), {.y = -1.5 * rise});
}

inline void wiped_comb(RealPart& p, int scale) {
  std::vector<cb::Member> teeth;
  for (int i = 0; i < 2 * scale; ++i) {
    teeth.push_back(p.line({0.6 * i, 0}, {0.6 * i, 1}));
    p.hold(teeth.back().start);
  }
  p.move(p.meet(teeth, cb::Disc{{-0.2, 1.1}, 0.2}), {.x = 1.2 * scale + 0.2});
}

inline void circlip(RealPart& p, int scale) {
  std::vector<cb::Member> arms;
  for (const double side : {1.0, -1.0})
    arms.push_back(p.add(cb::Arc{{0, 0}, 1, pi / 2, side * 0.9 * pi}, RealPart::law));
  p.join(arms[0].start, arms[1].start);
  p.resize(p.meet(arms, cb::Disc{{0, 0}, 0.97}, 0.03), 0.05 * scale);
}

inline void ladder(RealPart& p, int scale) {
  const cb::Member rail = p.add(cb::Line{{0.6, 0}, {0, 0.8}}, cb::Simplified{1e6, 2.0 / scale});
  p.weigh(rail, 1, 1);
  p.meet({rail}, floor_at(0));
  p.meet({rail}, cb::Wall{{0, 0}, {1, 0}});
  p.move(p.meet({rail}, cb::Wall{{0.6, 0}, {-1, 0}}), {.x = -0.15 * scale});
}

inline void fed_off_table(RealPart& p, int scale) {
  const cb::Member sheet = p.line({-1, 0}, {0, 0});
  p.hold(sheet.start);
  p.weigh(sheet, 20, 1);
  p.move(sheet.start, cb::Dof::x, 0.3 * scale);
  p.meet({sheet}, cb::Outline{cb::Polyline{{{-1.5, 0}, {0, 0}, {0, -1}, {-1.5, -1}, {-1.5, 0}}}});
}

inline void wiping_die(RealPart& p, int scale) {
  const cb::Inelastic blank{cb::Rectangle{1, 0.02}, cb::Bilinear{1.5e6, 3e3, 1.5e4}};
  const cb::Member tab = p.add(cb::Line{{0, 0}, {1, 0}}, blank);
  p.hold(tab.start);
  p.meet({tab}, cb::Disc{{0.2, -0.21}, 0.2}, 0.01);
  p.move(p.meet({tab}, cb::Disc{{0.7, 0.11}, 0.1}, 0.01), {.y = -0.1 * scale});
}

}  // namespace parts

inline std::vector<PartFamily> real_parts() {
  return {{"leaf_pack", parts::leaf_pack},
          {"tweezers", parts::tweezers},
          {"battery_finger", parts::battery_finger},
          {"belt", parts::belt},
          {"straightener", parts::straightener},
          {"pawl", parts::pawl},
          {"seal_in_gland", parts::seal_in_gland},
          {"stacked_rings", parts::stacked_rings},
          {"hairpin", parts::hairpin},
          {"festoon", parts::festoon},
          {"dome_switch", parts::dome_switch},
          {"wiped_comb", parts::wiped_comb},
          {"circlip", parts::circlip},
          {"ladder", parts::ladder},
          {"fed_off_table", parts::fed_off_table},
          {"wiping_die", parts::wiping_die}};
}

}  // namespace support
