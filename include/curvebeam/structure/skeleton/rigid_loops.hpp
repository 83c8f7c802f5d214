#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/structure/skeleton/skeleton.hpp>

namespace curvebeam::detail {

/// A rigid piece that closes a loop in one body holds only what the others leave free: nothing, or
/// at a hinge the rotation.
template <Scalar T, Geometry G = Plane>
void open_rigid_loops(Skeleton<T, G>& skeleton) {
  Groups bodies = skeleton.rotations;
  List<List<std::size_t>> held_at(2 *
                                  skeleton.pieces.size());  // the rigid ends so far at each joint
  skeleton.holds.resize(skeleton.pieces.size());
  // Pieces at hinges come last, so that it is one of them that closes a hinged loop.
  List<std::size_t> order;
  const auto is_hinged = [&](std::size_t end) {
    return skeleton.hinged[skeleton.translations.find(end)];
  };
  for (const bool hinged : {false, true}) {
    for (std::size_t piece = skeleton.beams; piece < skeleton.pieces.size(); ++piece) {
      if (skeleton.is_rigid(piece) && (is_hinged(2 * piece) || is_hinged(2 * piece + 1)) == hinged)
        order.push_back(piece);
    }
  }
  for (const std::size_t piece : order) {
    const std::size_t start = 2 * piece;
    const bool turns_freely = bodies.find(start) != bodies.find(start + 1);
    bool moves_freely =
        turns_freely && skeleton.translations.find(start) != skeleton.translations.find(start + 1);
    for (const std::size_t end : {start, start + 1}) {
      List<std::size_t>& others = held_at[skeleton.translations.find(end)];
      for (const std::size_t other : others)
        moves_freely &= bodies.find(other) != bodies.find(end ^ 1U);
      others.push_back(end);
    }
    for (std::size_t i = 0; i < G::dofs; ++i)
      skeleton.holds[piece][i] = i < G::axes ? moves_freely : turns_freely;
    bodies.unite(start, start + 1);
  }
}

}  // namespace curvebeam::detail
