#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <memory>
#include <optional>
#include <support/cases.hpp>
#include <support/dice.hpp>
#include <utility>
#include <vector>

// The description of a seeded random frame, in its own axes and units.

namespace support {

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

template <cb::Shape S>
Part whole_of(const S& shape) {
  const auto held = std::make_shared<cb::detail::HeldShape<S>>(shape);
  return {held, 0, static_cast<double>(held->piece_count())};
}

struct Notch {
  double middle;
  double half_width;
  double depth;  ///< the share of the member's that is left
  bool rounded;
};

/// How a member's depth varies along it.
struct Profile {
  double tip = 1;        ///< the depth at the end, over that at the start
  bool conical = false;  ///< the width varies as the depth does
  std::vector<Notch> notches{};

  [[nodiscard]] double at(double fraction) const {
    double depth = 1 - fraction + tip * fraction;
    for (const Notch& notch : notches) {
      const double across = (fraction - notch.middle) / notch.half_width;
      if (std::abs(across) < 1)
        depth *= notch.depth + (notch.rounded ? (1 - notch.depth) * across * across : 0);
    }
    return depth;
  }
};

enum class LawKind {
  simplified,
  consistent,
  kirchhoff,
  hencky,
  sheared,
  tapered,
  profiled,
  rigid,
  truss,
  cable
};

struct RandomMember {
  std::array<std::size_t, 2> joints;
  Part shape;
  double length;
  LawKind law;
  double depth;
  double bending;  ///< EI
  double split;    ///< where, in the shape's parameter, if it is
  double cut = cb::length(Part{shape.whole, 0, split}) / length;  ///< the same as a fraction
  std::array<double, 2> hinges{-1, -1};  ///< the spring in each; negative for a rigid joint
  cb::Force<> spread{};                  ///< per length, times `spread_at`
  double spread_slope = 0;
  double pressure = 0;
  cb::Eigenstrain<> eigenstrain{};
  std::optional<std::pair<double, cb::Force<>>> point_load{};
  Profile profile{};           ///< for `LawKind::profiled`
  double slack = 1;            ///< a cable's `length` over its shape's
  cb::Foundation<> bed{};      ///< for straight members only
  cb::Displacement<> field{};  ///< the stiffnesses in `field_energy`
  bool has_node = false;       ///< an idle one, when it is reversed

  [[nodiscard]] double axial() const { return 12 * bending / (depth * depth); }
  [[nodiscard]] bool has_field() const { return field.x != 0; }

  /// Cut in two, it would have a joint that nothing holds. It is split lengthwise instead.
  [[nodiscard]] bool splits_lengthwise() const {
    return law == LawKind::truss || (law == LawKind::cable && !has_spread());
  }

  template <class U>
  [[nodiscard]] U field_energy(const U& x, const U& y, const U& rotation) const {
    using std::cos;
    return (field.x * x * x + field.y * y * y) / 2 + field.rotation * (1 - cos(rotation));
  }

  [[nodiscard]] bool has_spread() const { return spread.x != 0 || spread.y != 0; }

  /// Squared on a cone, so that it can be the weight.
  [[nodiscard]] double spread_at(double fraction) const {
    const double size = 1 + spread_slope * fraction;
    return profile.conical ? size * size : size;
  }

  /// Over `depth`.
  [[nodiscard]] double depth_at(double fraction) const {
    if (law == LawKind::tapered) return fraction < 0.37 ? 1.3 - fraction : 0.7;
    return profile.at(fraction);
  }
};

enum class Footing { none, clamp, pin, roller, spring, moved };

struct RandomJoint {
  cb::Point<> position;
  Footing footing = Footing::none;
  double angle = 0;  ///< of the roller, the spring or the imposed move
  double amount = 0;
  cb::Force<> load{};
  bool follows = false;
  bool holds_rotation = false;
};

struct RandomFrame {
  Setting setting;
  std::vector<RandomJoint> joints;
  std::vector<RandomMember> members;
};

}  // namespace support
