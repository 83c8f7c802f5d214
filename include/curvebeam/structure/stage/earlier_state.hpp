#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/structure/skeleton/pieces.hpp>
#include <curvebeam/structure/solution.hpp>
#include <optional>

// Reads the state that a later stage starts as, by places on members, since that stage may cut them
// into other pieces. A *side* is 0 for a piece that starts at a place, and 1 for one that ends
// there.

namespace curvebeam::detail {

template <Scalar T, Geometry G>
double largest_force(const Solution<T, G>& earlier) {
  return sizes_of(units_of<G>(earlier.model->size), entries_of(earlier.field)).force;
}

/// A state at which the analysis ended at once may have none of its own.
template <Scalar T, Geometry G>
double force_scale(const Solution<T, G>& earlier) {
  return earlier.scales.force > 0 ? earlier.scales.force : largest_force(earlier);
}

/// The end that is at a place, or else the start of the piece that it lies in.
template <Scalar T, Geometry G>
std::size_t end_on_side(const Skeleton<T, G>& skeleton, const Cut<T>& place, std::size_t side) {
  // Of two cuts that count as one, either may have been kept.
  const std::size_t end =
      end_at<T, G>(skeleton, {place.member, T(place.fraction + static_cast<T>(same_cut<T>() / 2))});
  const bool is_inner_start = end % 2 == 0 && end / 2 > skeleton.member_pieces[place.member][0];
  return side == 1 && is_inner_start ? end - 1 : end;
}

/// The end that was at a place, if any was.
template <Scalar T, Geometry G>
std::optional<std::size_t> earlier_end(const Skeleton<T, G>& earlier, const Cut<T>& place,
                                       std::size_t side = 0) {
  if (place.member >= earlier.member_pieces.size()) return std::nullopt;
  const std::size_t end = end_on_side(earlier, place, side);
  const bool is_there =
      magnitude(T(earlier.place_of(end).fraction - place.fraction)) <= same_cut<T>();
  return is_there ? std::optional(end) : std::nullopt;
}

/// What an end at a place would have had. It is zero on a member that has been added since.
template <Scalar T, Geometry G>
Node<T, G> earlier_node(const Solution<T, G>& earlier, const Cut<T>& cut, std::size_t side = 0) {
  const Skeleton<T, G>& skeleton = earlier.model->skeleton;
  if (cut.member >= skeleton.member_pieces.size()) return {};
  if (const auto end = earlier_end(skeleton, cut, side))
    return earlier.field[earlier.node_of(*end)];
  const Beam<T, G>& member = skeleton.member(cut.member);
  const Centreline<T, G> line = member.centreline();
  Place<T> place = line.place_at(cut.fraction);
  // A point load belongs to the piece that starts at it, so both ends there lie just before it.
  while (place.stretch > 0 && magnitude(T(line.stretch(place.stretch).distance / line.length() -
                                          cut.fraction)) <= same_cut<T>()) {
    const std::uint32_t before = place.stretch - 1;
    const T way = cut.fraction * line.length() - line.stretch(place.stretch).distance;
    // The way is nothing, but it may have a derivative.
    place = {before, line.is_sliver(before)
                         ? T(1)
                         : T(1 + (way - T(real_part(way))) / line.at({before, T(1)}).speed)};
  }
  Node<T, G> node = earlier.nodes_at(cut.member, {place})[0];
  if (is_pin_ended(member.bar->kind)) node.displacement.turn = {};
  return node;
}

}  // namespace curvebeam::detail
