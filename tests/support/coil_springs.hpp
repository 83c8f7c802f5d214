#pragma once

#include <cmath>
#include <curvebeam/space.hpp>
#include <numbers>

namespace support {

/// A steel spring in millimetres, of radius 10 and wire 1, which the load factor shortens. It
/// rises by `pitch` t + `opening` t² in t turns.
struct CoilSpring {
  curvebeam::space::Structure<> structure;
  curvebeam::Member wire;

  CoilSpring(double turns, double pitch, double opening) {
    namespace sp = curvebeam::space;
    using std::cos;
    using std::sin;
    static constexpr double whole = 2 * std::numbers::pi;
    const sp::Curve helix{[](auto t) { return 10 * cos(whole * t); },
                          [](auto t) { return 10 * sin(whole * t); },
                          [=](auto t) { return pitch * t + opening * t * t; }, 0, turns};
    wire = structure.add(helix, sp::Simplified{curvebeam::Circle{0.5}, 2e5, 8e4});
    structure.clamp(wire.start);
    structure.clamp(wire.end);
    structure.move(wire.end, sp::Dof::z, -1);
    structure.contact(wire, wire);
  }
};

}  // namespace support
