#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/analysis.hpp>
#include <memory>
#include <optional>
#include <random>
#include <support/cases.hpp>
#include <vector>

// Seeded random frames, which can be built as drawn, with members split, or with them reversed.

namespace support {

/// The same numbers from every standard library, which its distributions do not promise.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  double decades(double low, double high) { return std::pow(10, between(low, high)); }
  std::size_t below(std::size_t count) { return engine_() % count; }
  bool chance(double probability) { return between(0, 1) < probability; }

 private:
  std::mt19937_64 engine_;
};

/// A part of a shape, between two values of a parameter that counts its pieces.
struct Part {
  using scalar_type = double;
  std::shared_ptr<const cb::detail::AnyShape<double>> whole;
  double from = 0;
  double to = 0;

  [[nodiscard]] std::size_t first() const { return static_cast<std::size_t>(from); }
  [[nodiscard]] std::size_t piece_count() const {
    return static_cast<std::size_t>(std::ceil(to)) - first();
  }
  [[nodiscard]] cb::PieceKind piece_kind(std::size_t piece) const {
    return whole->piece_kind(first() + piece);
  }
  [[nodiscard]] cb::Jet<> jet(std::size_t piece, double t) const {
    const auto base = static_cast<double>(first() + piece);
    const double low = std::fmax(from - base, 0);
    const double width = std::fmin(to - base, 1) - low;
    const cb::Jet<> jet = whole->jet(first() + piece, low + t * width);
    return {jet.position, width * jet.velocity, width * width * jet.acceleration};
  }
};

enum class LawKind { simplified, consistent, kirchhoff, hencky, sheared, tapered };

struct RandomMember {
  std::array<std::size_t, 2> joints;
  Part shape;
  double length;
  LawKind law;
  double depth;
  double bending;                        ///< EI
  double split;                          ///< where, in the shape's parameter, if it is
  std::array<double, 2> hinges{-1, -1};  ///< the spring in each; negative for a rigid joint
  cb::Force<> spread{};                  ///< per length, times 1 + `spread_slope` s
  double spread_slope = 0;
  double pressure = 0;
  cb::Eigenstrain<> eigenstrain{};
  std::optional<std::pair<double, cb::Force<>>> point_load{};
};

enum class Footing { none, clamp, pin, roller, spring, moved };

struct RandomJoint {
  cb::Point<> position;
  Footing footing = Footing::none;
  double angle = 0;  ///< of the roller, the spring or the imposed move
  double amount = 0;
  cb::Force<> load{};
  bool follows = false;
};

struct RandomFrame {
  Setting setting;
  std::vector<RandomJoint> joints;
  std::vector<RandomMember> members;
};

inline Part random_shape(Dice& dice, const cb::Point<>& a, const cb::Point<>& b, bool straight) {
  const cb::Point<> chord = b - a;
  const auto at = [&](double along, double across) {
    return a + cb::detail::from_axes(chord, {along, across});
  };
  const auto hold = [](const auto& shape) {
    const auto held = std::make_shared<cb::detail::HeldShape<std::decay_t<decltype(shape)>>>(shape);
    return Part{held, 0, static_cast<double>(held->piece_count())};
  };
  const double rise = (dice.chance(0.5) ? 1 : -1) * dice.decades(-1.7, -0.3);
  const double size = cb::detail::norm(chord);
  std::vector<cb::Point<>> points{a};
  for (int i = 1; i < 4; ++i)
    points.push_back(at(0.25 * i + dice.between(-0.05, 0.05), 0.3 * rise * dice.between(-1, 1)));
  points.push_back(b);
  switch (straight ? 0 : dice.below(6)) {
    case 1:
      return hold(cb::arc_through(a, at(0.5, rise), b));
    case 2:
      return hold(
          cb::moved(cb::turned(cb::Parabola{{size / 2, rise * size}, -4 * rise / size, 0, size},
                               std::atan2(chord.y, chord.x)),
                    a));
    case 3:
      return hold(cb::Polyline{points});
    case 4:
      return hold(cb::Spline{points});
    case 5:
      return hold(
          cb::Chain{cb::Line{a, at(0.4, 0)}, cb::arc_through(at(0.4, 0), at(0.7, rise / 2), b)});
    default:
      return hold(cb::Line{a, b});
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
