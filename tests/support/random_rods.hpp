#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <curvebeam/space.hpp>
#include <support/dice.hpp>
#include <vector>

// Random frames in space, of about unit size, stiffness and load.

namespace support {

namespace cb = curvebeam;
namespace sp = curvebeam::space;

enum class RodKind { plain, sheared, composite, tapered, rigid, truss, cable };

/// An arc or a line, whose section turns evenly about it.
struct RandomRod {
  std::size_t from;
  std::size_t to;
  RodKind kind = RodKind::plain;
  sp::Point<> normal{};  ///< of its plane
  double sweep = 0;
  double roll = 0;
  double twist = 0;
  std::array<double, 6> stiffness{};
  std::array<double, 6> coupling{};  ///< v, in √K (I + vvᵀ) √K
  sp::Point<> spread{};
  double hinge = -1;  ///< the stiffness of a hinge at its start, about `normal`; negative for none
};

enum class RodSupport { none, clamp, pin, axle, driven };

struct RandomRodJoint {
  sp::Point<> at;
  RodSupport support = RodSupport::none;
  sp::Point<> axis{};  ///< of an axle, or the rotation that drives it
  sp::Point<> force{};
  sp::Point<> moment{};
  bool follows = false;
};

struct RandomRods {
  std::vector<RandomRodJoint> joints;
  std::vector<RandomRod> members;
  double length_unit = 1;
  double force_unit = 1;
  sp::Point<> turn{};
  sp::Point<> offset{};
};

class RodDice : public Dice {
 public:
  using Dice::Dice;

  sp::Point<> vector(double size) {
    return {between(-size, size), between(-size, size), between(-size, size)};
  }
  sp::Point<> direction() { return cb::detail::unit_vector(vector(1)); }

  /// In any direction, with a length between the two.
  sp::Point<> offset(double shortest, double longest) {
    const sp::Point<> way = direction();
    return between(shortest, longest) * way;
  }
};

inline RandomRod random_rod(RodDice& dice, const RandomRods& frame, std::size_t from,
                            std::size_t to) {
  RandomRod rod{from, to, static_cast<RodKind>(dice.below(4))};
  rod.normal = cb::detail::unit_vector(
      cb::detail::cross(frame.joints[to].at - frame.joints[from].at, dice.direction()));
  rod.sweep = dice.chance(0.5) ? dice.between(0.2, 4) : 0;
  rod.roll = dice.between(-3, 3);
  rod.twist = dice.chance(0.3) ? dice.between(-6, 6) : 0;
  const double axial = dice.decades(3, 7);
  rod.stiffness = {axial,
                   axial / 3,
                   axial / 4,
                   dice.decades(-0.5, 0.3),
                   dice.decades(0, 0.3),
                   dice.decades(0, 2)};
  for (double& share : rod.coupling) share = dice.between(-0.7, 0.7);
  if (dice.chance(0.3)) rod.spread = dice.vector(1);
  return rod;
}

/// A tree with some loops, under loads of any kind.
inline RandomRods mixed_rods(RodDice& dice, bool has_parts) {
  RandomRods frame;
  frame.joints.push_back({{}, RodSupport::clamp});
  for (std::size_t count = 1 + dice.below(4); count > 0; --count) {
    const std::size_t from = dice.below(frame.joints.size());
    frame.joints.push_back({frame.joints[from].at + dice.offset(0.4, 1)});
    RandomRod& rod =
        frame.members.emplace_back(random_rod(dice, frame, from, frame.joints.size() - 1));
    if (has_parts && from > 0 && dice.chance(0.3)) rod.kind = RodKind::rigid;
    if (has_parts && dice.chance(0.3)) rod.hinge = dice.between(1, 5);
    RandomRodJoint& joint = frame.joints.back();
    joint.force = dice.vector(dice.decades(-1, 0.5));
    joint.follows = dice.chance(0.05);
    if (dice.chance(0.1)) joint.moment = dice.vector(0.7);
  }
  const std::size_t tree = frame.joints.size();
  for (std::size_t count = dice.below(3); count > 0; --count) {
    const std::size_t from = 1 + dice.below(tree - 1);
    frame.joints.push_back({frame.joints[from].at + dice.offset(0.5, 1.2),
                            static_cast<RodSupport>(1 + dice.below(4)), dice.vector(1.5)});
    RandomRod& rod =
        frame.members.emplace_back(random_rod(dice, frame, from, frame.joints.size() - 1));
    if (!has_parts) continue;
    if (dice.chance(0.3) && frame.joints.back().support == RodSupport::clamp) {
      rod.hinge = 0;
    } else if (dice.chance(0.7)) {
      rod = {from, rod.to, dice.chance(0.5) ? RodKind::truss : RodKind::cable, rod.normal};
      rod.stiffness[0] = dice.decades(1, 3);
      if (rod.kind == RodKind::cable) rod.spread = dice.vector(0.3);
      frame.joints.back().support = RodSupport::pin;
    }
  }
  return frame;
}

/// Thin members in one plane, and loaded in it, which may tip out of it.
inline RandomRods flat_rods(RodDice& dice) {
  RandomRods frame;
  frame.joints.push_back({{}, RodSupport::clamp});
  for (std::size_t count = 1 + dice.below(3); count > 0; --count) {
    const double angle = dice.between(-2, 2);
    frame.joints.push_back(
        {frame.joints.back().at +
         dice.between(0.5, 1) * sp::Point<>{std::cos(angle), std::sin(angle), 0}});
    RandomRod rod = random_rod(dice, frame, frame.joints.size() - 2, frame.joints.size() - 1);
    rod.stiffness[5] = dice.decades(1, 3);
    frame.members.push_back({rod.from,
                             rod.to,
                             rod.kind == RodKind::composite ? RodKind::plain : rod.kind,
                             {0, 0, 1},
                             rod.sweep / 2,
                             0,
                             0,
                             rod.stiffness});
    frame.joints.back().force = {dice.between(-3, 3), dice.between(-3, 3), 0};
  }
  if (frame.members.size() > 1 && dice.chance(0.3)) frame.joints.back().support = RodSupport::pin;
  return frame;
}

/// A straight, round column of a few members, whose modes are double.
inline RandomRods round_rods(RodDice& dice) {
  RandomRods frame;
  frame.joints.push_back({{}, RodSupport::clamp});
  const std::size_t count = 1 + dice.below(3);
  for (std::size_t i = 0; i < count; ++i) {
    frame.joints.push_back(
        {frame.joints.back().at +
         sp::Point<>{dice.between(0.7, 1.3) / static_cast<double>(count), 0, 0}});
    const double bending = dice.between(0.7, 1.5);
    const double axial = dice.decades(4, 7);
    frame.members.push_back({i,
                             i + 1,
                             dice.chance(0.3) ? RodKind::sheared : RodKind::plain,
                             {0, 0, 1},
                             0,
                             dice.between(-3, 3),
                             0,
                             {axial, axial / 3, axial / 3, 0.8 * bending, bending, bending}});
  }
  frame.joints.back().force = {-dice.between(1, 8), 0, 0};
  return frame;
}

inline constexpr std::array<const char*, 5> rod_families{"mixed", "parts", "flat", "mixed",
                                                         "round"};

inline RandomRods random_rods(std::uint64_t seed) {
  RodDice dice(seed);
  const std::size_t family = seed % rod_families.size();
  RandomRods frame = family == 2   ? flat_rods(dice)
                     : family == 4 ? round_rods(dice)
                                   : mixed_rods(dice, family == 1);
  frame.length_unit = dice.decades(-6, 6);
  frame.force_unit = dice.decades(-9, 9);
  frame.turn = dice.vector(3);
  frame.offset = dice.vector(10);
  return frame;
}

}  // namespace support
