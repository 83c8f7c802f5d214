#pragma once

#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <memory>
#include <numbers>
#include <utility>
#include <vector>

// The reference structures, each of which can be restated in other units and another position.

namespace support {

namespace cb = curvebeam;

inline constexpr double pi = std::numbers::pi;

struct Setting {
  double length = 1;
  double force = 1;
  double angle = 0;
  bool mirrored = false;
  bool reversed = false;
  double offset = 0;     ///< in the original's lengths
  double reference = 1;  ///< multiplies every load

  [[nodiscard]] double hand() const { return mirrored ? -1 : 1; }
  [[nodiscard]] cb::Point<> direction(const cb::Point<>& p) const {
    return cb::detail::from_axes(cb::detail::direction(angle), {p.x, hand() * p.y});
  }
  [[nodiscard]] cb::Point<> original(const cb::Point<>& p) const {
    const cb::Point<> q = cb::detail::into_axes(cb::detail::direction(angle), p);
    return {q.x, hand() * q.y};
  }
};

/// Any shape in a setting. One type for all keeps the tests quick to compile.
class SetShape {
 public:
  using scalar_type = double;

  template <cb::Shape S>
  SetShape(const S& shape, const Setting& setting) : setting_(setting) {
    if (setting.reversed) {
      shape_ = std::make_shared<cb::detail::HeldShape<cb::Placed<S>>>(cb::reversed(shape));
    } else {
      shape_ = std::make_shared<cb::detail::HeldShape<S>>(shape);
    }
  }

  [[nodiscard]] std::size_t piece_count() const { return shape_->piece_count(); }
  [[nodiscard]] cb::PieceKind piece_kind(std::size_t piece) const {
    return shape_->piece_kind(piece);
  }
  [[nodiscard]] cb::Jet<> jet(std::size_t piece, double t) const {
    const cb::Jet<> jet = shape_->jet(piece, t);
    const auto map = [&](const cb::Point<>& p) { return setting_.length * setting_.direction(p); };
    return {map(jet.position + cb::Point{setting_.offset, 0.7 * setting_.offset}),
            map(jet.velocity), map(jet.acceleration)};
  }

 private:
  std::shared_ptr<const cb::detail::AnyShape<double>> shape_;
  Setting setting_;
};

/// A structure that is stated, and whose results are read, in the original's axes and units.
struct Case {
  Setting setting{};
  cb::Structure<> structure{};
  cb::End watched{};
  std::vector<cb::Member> members{};

  /// `law` may also be `Rigid`, a `Truss` or a `Cable`.
  template <cb::Shape S, class L, cb::Scheme... Method>
  cb::Member add_as_given(const S& shape, const L& law, const Method&... scheme) {
    members.push_back(structure.add(SetShape(shape, setting), law, scheme...));
    const cb::Member& added = members.back();
    return setting.reversed ? cb::Member{added.end, added.start} : added;
  }

  template <cb::Shape S, cb::Scheme Method = cb::Adaptive>
  cb::Member add(const S& shape, double axial, double bending, const Method& scheme = {}) {
    const double area = setting.length * setting.length;
    return add_as_given(
        shape, cb::Simplified{axial * setting.force, bending * setting.force * area}, scheme);
  }

  /// Lets the end slide along the original's direction (x, y).
  void slide(const cb::End& end, double x, double y) {
    const cb::Point<> along = setting.direction({x, y});
    if (setting.angle == 0 && x * y == 0)
      return structure.fix(end, x == 0 ? cb::Dof::x : cb::Dof::y);
    structure.roller(end, std::atan2(along.y, along.x));
  }

  void guide(const cb::End& end, double x, double y) {
    slide(end, x, y);
    structure.fix(end, cb::Dof::rotation);
  }

  void move(const cb::End& end, double x, double y) {
    const cb::Point<> by = setting.length * setting.reference * setting.direction({x, y});
    structure.move(end, cb::Dof::x, by.x);
    structure.move(end, cb::Dof::y, by.y);
    watched = end;
  }

  [[nodiscard]] cb::Force<> restated(const cb::Force<>& load) const {
    const double size = setting.force * setting.reference;
    const cb::Point<> force = size * setting.direction({load.x, load.y});
    return {force.x, force.y, size * setting.length * setting.hand() * load.moment};
  }

  void load(const cb::End& end, const cb::Force<>& force) {
    structure.load(end, restated(force));
    watched = end;
  }

  [[nodiscard]] cb::State<> solve(double factor) const {
    return cb::solve(structure, factor / setting.reference);
  }
  [[nodiscard]] double load_factor(const cb::State<>& state) const {
    return state.load_factor() * setting.reference;
  }

  [[nodiscard]] cb::Displacement<> original(const cb::Displacement<>& d) const {
    const cb::Point<> move = (1 / setting.length) * setting.original({d.x, d.y});
    return {move.x, move.y, setting.hand() * d.rotation};
  }
  [[nodiscard]] cb::Displacement<> displacement(const cb::State<>& state) const {
    return original(state.displacement(watched));
  }
  [[nodiscard]] cb::Force<> reaction(const cb::State<>& state) const {
    const cb::Force<> r = state.reaction(watched);
    const cb::Point<> force = (1 / setting.force) * setting.original({r.x, r.y});
    return {force.x, force.y, setting.hand() * r.moment / (setting.force * setting.length)};
  }
};

inline Case cantilever(const cb::Force<>& tip, const Setting& setting = {}, double axial = 1e8) {
  Case c{setting};
  const cb::Member beam = c.add(cb::Line{{0, 0}, {1, 0}}, axial, 1);
  c.structure.clamp(beam.start);
  c.load(beam.end, tip);
  return c;
}

/// The load factor is PR²/EI. Both members run from the clamp towards the pin.
template <cb::Scheme Method = cb::Adaptive>
Case deep_arch(const Setting& setting = {}, const Method& scheme = {}) {
  Case c{setting};
  const double half = cb::radians(107.5);
  const cb::Member right = c.add(cb::Arc{{0, 0}, 100, pi / 2 - half, half}, 1e8, 1e6, scheme);
  const cb::Member left = c.add(cb::Arc{{0, 0}, 100, pi / 2, half}, 1e8, 1e6, scheme);
  c.structure.join(right.end, left.start);
  c.structure.clamp(right.start);
  c.structure.pin(left.end);
  c.load(right.end, {.y = -100});
  return c;
}

/// The left end is moved right by the load factor.
template <cb::Scheme Method = cb::Adaptive>
Case pushed_strip(const Setting& setting = {}, const Method& scheme = {}) {
  Case c{setting};
  const double start = cb::radians(145);
  const cb::Arc arc{{-100 * std::cos(start), -100 * std::sin(start)}, 100, start, -pi / 2};
  const cb::Member strip = c.add(arc, 21000 * 2.5, 21000 * 10 * std::pow(0.25, 3) / 12, scheme);
  c.structure.pin(strip.end);
  c.move(strip.start, 1, 0);
  return c;
}

/// Half of an arch that is pinned at its foot; the load factor is the load on the whole arch.
template <cb::Shape S>
Case half_arch(const S& foot_to_crown, double axial, double bending, const Setting& setting = {}) {
  Case c{setting};
  const cb::Member arch = c.add(foot_to_crown, axial, bending);
  c.structure.pin(arch.start);
  c.guide(arch.end, 0, 1);
  c.load(arch.end, {.y = -0.5});
  return c;
}

inline Case parabolic_arch(double rise, const Setting& setting = {}) {
  return half_arch(cb::Parabola{{0, rise}, -rise / 25, -5, 0}, 4e5, 1e7 * 0.0016 / 12, setting);
}

inline Case semicircle(const Setting& setting = {}) {
  return half_arch(cb::Arc{{0, 0}, 1, pi, -pi / 2}, 64.52 * 127 * 127 / 41.62, 1, setting);
}

inline Case toggle(const Setting& setting = {}) {
  Case c = half_arch(cb::Line{{0, 0}, {12.943, 0.386}}, 1.885e6, 9270, setting);
  c.structure.fix(setting.reversed ? c.members[0].end : c.members[0].start, cb::Dof::rotation);
  return c;
}

inline std::vector<cb::Point<>> zigzag_points() {
  std::vector<cb::Point<>> points{{0, 0}};
  for (int i = 0; i < 9; ++i) points.emplace_back((2 * i + 1) / 18.0, (i % 2 == 0 ? 1 : -1) / 18.0);
  points.emplace_back(1, 0);
  return points;
}

/// A member along x between a pin and a roller, under a unit thrust.
template <cb::Shape S, cb::Scheme Method = cb::Adaptive>
Case strut(const S& shape, double axial, const Setting& setting = {}, const Method& scheme = {}) {
  Case c{setting};
  const cb::Member member = c.add(shape, axial, 1, scheme);
  c.structure.pin(member.start);
  c.slide(member.end, 1, 0);
  c.load(member.end, {.x = -1});
  return c;
}

inline Case pinned_column(const Setting& setting = {}, double axial = 1e10) {
  return strut(cb::Line{{0, 0}, {1, 0}}, axial, setting);
}

inline Case clamped_column(const Setting& setting = {}, double axial = 1e10) {
  Case c = pinned_column(setting, axial);
  for (const cb::End& end : {c.members[0].start, c.members[0].end})
    c.structure.fix(end, cb::Dof::rotation);
  return c;
}

inline Case lee_frame(const Setting& setting = {}) {
  Case c{setting};
  const cb::Member post = c.add(cb::Line{{0, 0}, {0, 120}}, 4320, 1440);
  const cb::Member stub = c.add(cb::Line{{0, 120}, {24, 120}}, 4320, 1440);
  const cb::Member beam = c.add(cb::Line{{24, 120}, {120, 120}}, 4320, 1440);
  c.structure.join_coincident();
  c.structure.pin(post.start);
  c.structure.pin(beam.end);
  c.load(stub.end, {.y = -1});
  return c;
}

inline Case roorda_frame(const Setting& setting = {}) {
  Case c{setting};
  const cb::Member post = c.add(cb::Line{{0, 0}, {0, 1}}, 1e10, 1);
  const cb::Member beam = c.add(cb::Line{{0, 1}, {1, 1}}, 1e10, 1);
  c.structure.join(post.end, beam.start);
  c.structure.pin(post.start);
  c.structure.pin(beam.end);
  c.load(post.end, {.y = -1});
  return c;
}

/// Half of a clamped shape whose middle is moved down by the load factor.
template <cb::Shape S, cb::Scheme Method = cb::Adaptive>
Case pressed_half(const S& shape, double axial, const Setting& setting = {},
                  const Method& scheme = {}) {
  Case c{setting};
  const cb::Member half = c.add(shape, axial, 1, scheme);
  c.structure.clamp(half.start);
  c.structure.fix(half.end, cb::Dof::rotation);
  c.move(half.end, 0, -1);
  return c;
}

inline Case taut_strip(const Setting& setting = {}, double axial = 1.2e7) {
  return pressed_half(cb::Line{{0, 0}, {0.5, 0}}, axial, setting);
}

inline Case bistable_beam(const Setting& setting = {}) {
  const cb::Curve cosine{[](auto x) { return x; },
                         [](auto x) { return 0.03 * (1 - cos(2 * pi * x)); }, 0, 0.5};
  return pressed_half(cosine, 1.2e5, setting);
}

}  // namespace support
