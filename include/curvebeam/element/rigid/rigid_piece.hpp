#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/element/field/field_set.hpp>
#include <curvebeam/element/mesh/first_mesh.hpp>
#include <memory>
#include <utility>

namespace curvebeam::detail {

/// A rigid member between two joints, or a link across the gap between two rounded ends.
template <Scalar T, Geometry G = Plane>
struct RigidPiece {
  Beam<T, G> beam;    ///< a link has no bar
  std::size_t index;  ///< among the model's pieces
  PointIn<T, G> chord;
  /// Whether it holds its end's translation and rotation to its start. In a loop, the others may do
  /// that.
  std::array<bool, G::dofs> holds;

  /// One span over it, for the march of a beam that nothing bends.
  [[nodiscard]] Mesh<T> mesh() const {
    constexpr std::size_t field_steps = 4;  // lest a narrow feature of a field go unseen
    const Centreline<T, G> line = beam.centreline();
    Mesh<T> made;
    made.begin_span(0);
    for (std::uint32_t s = beam.first_stretch; s <= beam.last_stretch(); ++s) {
      const LocalShape<T, G> middle = line.at({s, T(0.5)});
      const double turning = magnitude(middle.curvature) * magnitude(middle.speed);
      add_even_steps<T>(made, {{s, T(0)}, {s, T(1)}},
                        (beam.is_in_field() ? field_steps : 1) +
                            static_cast<std::size_t>(turning / step_reach(*beam.bar)));
    }
    made.end_beam();
    return made;
  }
};

/// The beam of a plane one, ready for that march, with its pressure or without.
template <Scalar T>
Beam<T> marched_beam(const Beam<T>& beam, bool with_pressure) {
  BeamLoads<T> loads = beam.loads ? *beam.loads : BeamLoads<T>{};
  if (!beam.loads) loads.stretches = beam.stretches();
  if (!with_pressure) for_each_staged([](LoadValues<T>& q) { q.pressure = T(0); }, loads.uniform);
  loads.factory = &make_field_set<T>;
  Beam<T> copy = beam;
  copy.loads = std::make_shared<const BeamLoads<T>>(std::move(loads));
  return copy;
}

}  // namespace curvebeam::detail
