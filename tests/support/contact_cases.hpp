#pragma once

#include <curvebeam/analysis.hpp>

// Reference problems with obstacles, which the tests and the benchmarks share.

namespace support {

namespace cb = curvebeam;

/// The units, the direction and the origin that a problem is drawn with.
struct Frame {
  double length = 1;
  double force = 1;
  double angle = 0;
  cb::Point<> origin{};

  [[nodiscard]] cb::Point<> turned(const cb::Point<>& p) const {
    return cb::detail::from_axes(cb::detail::direction(angle), p);
  }
  [[nodiscard]] cb::Point<> at(double x, double y) const {
    return length * (origin + turned({x, y}));
  }
  [[nodiscard]] cb::Force<> down(double size) const {
    const cb::Point<> p = turned({0, -size * force});
    return {p.x, p.y};
  }
  [[nodiscard]] cb::Simplified<> law() const { return {1e8 * force, force * length * length}; }

  [[nodiscard]] cb::Force<> own(const cb::Force<>& f) const {
    const cb::Point<> p = cb::detail::into_axes(turned({1, 0}), {f.x / force, f.y / force});
    return {p.x, p.y, f.moment / (force * length)};
  }
  [[nodiscard]] cb::Displacement<> own(const cb::Displacement<>& d) const {
    const cb::Point<> p = cb::detail::into_axes(turned({1, 0}), {d.x / length, d.y / length});
    return {p.x, p.y, d.rotation};
  }

  void move(cb::Structure<>& structure, const cb::End& end, const cb::Point<>& way) const {
    structure.clamp(end);
    structure.move(end, cb::Dof::x, length * turned(way).x);
    structure.move(end, cb::Dof::y, length * turned(way).y);
  }
};

struct Touching {
  cb::Structure<> structure;
  cb::Member member;
  cb::Obstacle obstacle;

  template <class Shape>
  void meet(const Shape& shape, const cb::ContactOptions<>& options = {}) {
    obstacle = structure.obstacle(shape);
    structure.contact(member, obstacle, options);
  }
};

inline Touching unit_cantilever(const Frame& frame) {
  Touching made;
  made.member = made.structure.add(cb::Line{frame.at(0, 0), frame.at(1, 0)}, frame.law());
  made.structure.clamp(made.member.start);
  return made;
}

inline Touching over_floor(const Frame& frame, double weight) {
  Touching made = unit_cantilever(frame);
  made.structure.distributed(made.member, frame.down(weight / frame.length));
  made.meet(cb::Wall{frame.at(0, -0.1), frame.turned({0, 1})});
  return made;
}

inline Touching mooring_line(const Frame& frame) {
  Touching made;
  made.member = made.structure.add(cb::Line{frame.at(0, 0), frame.at(400, 100)},
                                   cb::Cable{5e8 * frame.force, 450 * frame.length});
  made.structure.pin(made.member.start);
  made.structure.pin(made.member.end);
  made.structure.distributed(made.member, frame.down(800 / frame.length));
  made.meet(cb::Wall{frame.at(0, 0), frame.turned({0, 1})});
  return made;
}

inline Touching on_drum(const Frame& frame) {
  Touching made = unit_cantilever(frame);
  made.structure.load(made.member.end, frame.down(3));
  made.meet(cb::Disc{frame.at(0, -1), frame.length});
  return made;
}

inline Touching over_peg(const Frame& frame) {
  Touching made = unit_cantilever(frame);
  made.structure.load(made.member.end, frame.down(5));
  made.meet(cb::Disc{frame.at(0.5, -0.12), 0.05 * frame.length});
  return made;
}

/// A quarter of it. The load factor is the travel of the plate.
inline Touching squeezed_ring(const Frame& frame) {
  Touching made;
  made.member = made.structure.add(
      cb::Arc{frame.at(0, 0), frame.length, frame.angle, cb::radians(90)}, frame.law());
  made.structure.roller(made.member.start, frame.angle);
  made.structure.roller(made.member.end, frame.angle + cb::radians(90));
  for (const cb::End& end : {made.member.start, made.member.end})
    made.structure.fix(end, cb::Dof::rotation);
  made.meet(cb::Wall{frame.at(0, 1), frame.turned({0, -1})});
  const cb::Point<> travel = frame.turned({0, -frame.length});
  made.structure.move(made.obstacle, {travel.x, travel.y});
  return made;
}

/// The load factor is the travel of its middle.
inline Touching three_point_bend(const Frame& frame, double friction = 0) {
  Touching made;
  made.member = made.structure.add(cb::Line{frame.at(-1.5, 0), frame.at(1.5, 0)}, frame.law());
  frame.move(made.structure, made.structure.node(made.member, 0.5), {0, -1});
  for (const double x : {-0.5, 0.5})
    made.meet(cb::Disc{frame.at(x, 0), 0}, {.side = cb::Side::right, .friction = friction});
  return made;
}

/// The load factor is its shortening.
inline Touching between_walls(const Frame& frame) {
  Touching made = unit_cantilever(frame);
  frame.move(made.structure, made.member.end, {-1, 0});
  for (const double side : {-1.0, 1.0})
    made.meet(cb::Wall{frame.at(0, 0.05 * side), frame.turned({0, -side})});
  return made;
}

}  // namespace support
