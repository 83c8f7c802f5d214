#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/analysis.hpp>
#include <support/random_frame.hpp>
#include <vector>

// Frames that mix every shape, law, joint and load. Particular seeds are regression tests, so the
// order in which the dice are thrown must not change.

namespace support {

inline Part random_shape(Dice& dice, const cb::Point<>& a, const cb::Point<>& b, bool straight) {
  const cb::Point<> chord = b - a;
  const auto at = [&](double along, double across) {
    return a + cb::detail::from_axes(chord, {along, across});
  };
  const double side = dice.chance(0.5) ? 1 : -1;
  const double rise = side * dice.decades(-1.7, -0.3);
  const double size = cb::detail::norm(chord);
  std::vector<cb::Point<>> points{a};
  for (int i = 1; i < 4; ++i) {
    const double across = 0.3 * rise * dice.between(-1, 1);
    points.push_back(at(0.25 * i + dice.between(-0.05, 0.05), across));
  }
  points.push_back(b);
  switch (straight ? 0 : dice.below(6)) {
    case 1:
      return whole_of(cb::arc_through(a, at(0.5, rise), b));
    case 2:
      return whole_of(
          cb::moved(cb::turned(cb::Parabola{{size / 2, rise * size}, -4 * rise / size, 0, size},
                               std::atan2(chord.y, chord.x)),
                    a));
    case 3:
      return whole_of(cb::Polyline{points});
    case 4:
      return whole_of(cb::Spline{points});
    case 5:
      return whole_of(
          cb::Chain{cb::Line{a, at(0.4, 0)}, cb::arc_through(at(0.4, 0), at(0.7, rise / 2), b)});
    default:
      return whole_of(cb::Line{a, b});
  }
}

inline RandomMember random_member(Dice& dice, const RandomFrame& frame, std::size_t from,
                                  std::size_t to, double force, bool straight, bool plain) {
  const Part shape =
      random_shape(dice, frame.joints[from].position, frame.joints[to].position, straight);
  const double length = cb::length(shape);
  const auto law = static_cast<LawKind>(dice.below(plain ? 4 : 6));
  const bool linear = law != LawKind::kirchhoff && law != LawKind::hencky;
  RandomMember m{{from, to},
                 shape,
                 length,
                 law,
                 length * dice.decades(linear ? -5 : -3.5, -1.6),
                 dice.decades(-1, 1),
                 shape.to * dice.between(0.2, 0.8)};
  if (plain) return m;
  const auto some = [&](double size) { return size * dice.between(-1, 1); };
  if (dice.chance(0.2))
    m.spread = {some(force), some(force), dice.chance(0.3) ? some(force / 3) : 0};
  if (dice.chance(0.4)) m.spread_slope = some(1);
  if (dice.chance(0.05)) m.pressure = some(force);
  if (dice.chance(0.1)) m.eigenstrain = {some(std::fmin(0.01, 10 * m.depth * m.depth)), some(1)};
  if (dice.chance(0.15))
    m.point_load = {dice.between(0.01, 0.99), {some(force), some(force), some(force / 4)}};
  return m;
}

/// A tree of members from a clamp, with more members and supports on top, so never a mechanism.
/// Every fourth is a grid of straight members under vertical loads, which are apt to bifurcate.
inline RandomFrame random_frame(std::uint64_t seed) {
  Dice dice(seed);
  const bool upright = seed % 4 == 0;
  const bool plain = upright || seed % 4 == 1;
  const double force = dice.decades(-0.5, upright ? 1.7 : 1.3);
  RandomFrame frame{{.length = dice.decades(-6, 6),
                     .force = dice.decades(-9, 9),
                     .angle = dice.chance(0.5) ? dice.between(-pi, pi) : 0,
                     .offset = dice.chance(0.2) ? dice.decades(0, 4) : 0},
                    {{.position = {0, 0}, .footing = Footing::clamp}},
                    {}};
  const std::size_t count = 2 + dice.below(5);
  while (frame.joints.size() < count) {
    const std::size_t parent = dice.below(frame.joints.size());
    const double angle =
        upright ? pi / 2 * static_cast<double>(dice.below(3)) : dice.between(-pi, pi);
    RandomJoint joint{frame.joints[parent].position +
                      dice.between(0.4, 1.5) * cb::detail::direction(angle)};
    if (dice.chance(0.3)) joint.footing = static_cast<Footing>(1 + dice.below(plain ? 2 : 5));
    joint.angle = dice.between(-pi, pi);
    joint.amount = joint.footing == Footing::spring ? dice.decades(-1, 4) : dice.between(0, 0.01);
    if (frame.joints.size() == 1 && joint.footing != Footing::spring) joint.footing = Footing::none;
    if (frame.joints.size() == 1 || dice.chance(0.5)) {
      joint.load = upright ? cb::Force<>{.y = -force * dice.between(0.3, 1)}
                           : cb::Force<>{force * dice.between(-1, 1), force * dice.between(-1, 1),
                                         dice.chance(0.3) ? force * dice.between(-0.5, 0.5) : 0};
      joint.follows = !plain && dice.chance(0.05);
    }
    frame.joints.push_back(joint);
    frame.members.push_back(
        random_member(dice, frame, parent, frame.joints.size() - 1, force, upright, plain));
    if (!plain && parent > 0 && dice.chance(0.15))
      frame.members.back().hinges[0] = dice.decades(-0.5, 2);
  }
  for (std::size_t extra = dice.below(3); extra > 0; --extra) {
    const std::size_t a = dice.below(count);
    const std::size_t b = dice.below(count);
    if (cb::detail::norm(frame.joints[a].position - frame.joints[b].position) < 0.3) continue;
    frame.members.push_back(random_member(dice, frame, a, b, force, upright, plain));
    for (double& hinge : frame.members.back().hinges) hinge = !plain && dice.chance(0.3) ? 0 : -1;
  }
  return frame;
}

}  // namespace support
