#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

namespace curvebeam::detail {

/// How near a part of a member, clamped at both ends, comes to buckling or to ringing. Its `load`
/// bounds the sum of its shares of both, which up to `most_load` stays below one even if the mass
/// and the softness are bunched. A step with that load also has all its digits.
struct WaveDemand {
  static constexpr double step_load = 0.8;
  static constexpr double span_load = 1;  ///< with room for slivers
  static constexpr double most_load = 1.2;

  double length = 0;
  double bending = 0;  ///< ∫ds/EI
  double sliding = 0;  ///< ∫ds/EA, or across a cable ∫ds/T
  double mass = 0;
  double inertia = 0;
  double bed = 0;  ///< ∫|k| ds
  double turn = 0;
  double force = 0;  ///< the largest

  [[nodiscard]] WaveDemand plus(const WaveDemand& b) const {
    return {length + b.length, bending + b.bending,     sliding + b.sliding,
            mass + b.mass,     inertia + b.inertia,     bed + b.bed,
            turn + b.turn,     std::max(force, b.force)};
  }

  /// At ω² = `square`.
  [[nodiscard]] double load(double square) const { return static_load() + square * per_square(); }

  /// The largest ω² that it can take.
  [[nodiscard]] double reach() const {
    return per_square() > 0 ? (most_load - static_load()) / per_square()
                            : std::numeric_limits<double>::max();
  }

  /// The number of equal steps that it needs, or else `most`.
  [[nodiscard]] std::size_t steps(double square, std::size_t most) const {
    std::size_t count = 1;
    while (count < most && !(part(1 / static_cast<double>(count)).load(square) <= step_load))
      count += 1 + count / 16;
    return std::min(count, most);
  }

  /// The phase that bending waves gain over it is this times √ω, and that of all others times ω.
  [[nodiscard]] double bending_phase() const {
    return std::sqrt(length * std::sqrt(mass * bending));
  }
  [[nodiscard]] double sliding_phase() const {
    return std::sqrt(std::max(mass * sliding, inertia * bending));
  }

 private:
  [[nodiscard]] WaveDemand part(double share) const {
    return {share * length,  share * bending, share * sliding, share * mass,
            share * inertia, share * bed,     share * turn,    force};
  }

  /// Against a force at its middle.
  [[nodiscard]] double flexibility() const { return bending * length * length / 128 + sliding / 4; }

  [[nodiscard]] double per_square() const { return mass * flexibility() + inertia * bending / 4; }

  [[nodiscard]] double static_load() const {
    return bed * flexibility() + force * bending * (length + force * sliding) / 16 +
           turn * turn / 9;
  }
};

}  // namespace curvebeam::detail
