#pragma once

#include <doctest/doctest.h>

#include <curvebeam/space.hpp>
#include <support/near.hpp>

namespace support {

namespace sp = curvebeam::space;

inline sp::Point<> translation(const sp::Displacement<>& move) { return {move.x, move.y, move.z}; }
inline sp::Point<> resultant(const sp::Force<>& force) { return {force.x, force.y, force.z}; }

inline sp::Force<> force_of(const sp::Point<>& force, const sp::Point<>& moment = {}) {
  return {force.x, force.y, force.z, moment};
}

/// Relative to the length of the vector that is expected.
inline double miss(const sp::Point<>& found, const sp::Point<>& expected) {
  return curvebeam::detail::norm(found - expected) / curvebeam::detail::norm(expected);
}

inline sp::Point<> rotated(const sp::Point<>& rotation, const sp::Point<>& arm) {
  return curvebeam::detail::quaternion_of(rotation).turned(arm);
}

struct Rod {
  sp::Structure<> structure;
  curvebeam::Member member;

  /// Clamped at its start.
  template <class Shape, class Law, class... Rest>
  Rod(const Shape& shape, const Law& law, const Rest&... rest)
      : member(structure.add(shape, law, rest...)) {
    structure.clamp(member.start);
  }

  [[nodiscard]] sp::Point<> tip(const sp::State<>& state) const {
    return translation(state.displacement(member.end));
  }
  [[nodiscard]] sp::Point<> tip(double load_factor = 1) const {
    return tip(curvebeam::solve(structure, load_factor));
  }
};

inline sp::Line<> along_x(double length) { return {{0, 0, 0}, {length, 0, 0}}; }

}  // namespace support
