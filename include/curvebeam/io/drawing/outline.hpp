#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/structure/description.hpp>

// Where a picture has the members before any state: as they are drawn, or as a later stage starts.

namespace curvebeam::detail {

/// The parts of a stretch that show whatever an earlier stage has bent it into.
template <Scalar T, Geometry G>
int parts_as_it_stands(const Description<T, G>& description, std::size_t member,
                       std::uint32_t stretch) {
  if (!description.earlier || member >= description.earlier->members) return 0;
  // A member that fills the page needs more points than one of a lattice.
  const double per_member = description.bars.size() <= 30 ? 256 : 16;
  const Centreline<T, G> line = description.centreline(member);
  return static_cast<int>(
      std::ceil(per_member * to_double(T(line.stretch(stretch).length / line.length()))));
}

template <Scalar T, Geometry G>
Screw<T, G> seat_at(const Description<T, G>& description, std::size_t member,
                    const Place<T>& place) {
  if (!description.earlier) return {};
  return description.seat_at({member, description.centreline(member).fraction(place)});
}

/// What a magnification adds to a position. It enlarges the move since the stage started, which
/// members of all stages have in common.
template <Scalar T, Geometry G>
PointIn<T, G> exaggeration(const Description<T, G>& description, const Cut<T>& place,
                           const PointIn<T, G>& move, double magnification) {
  if (magnification == 1) return {};
  return static_cast<T>(magnification - 1) * (move - description.seat_at(place).linear);
}

}  // namespace curvebeam::detail
