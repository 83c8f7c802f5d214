#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/contact/cable/mesh.hpp>
#include <curvebeam/contact/stencil.hpp>
#include <curvebeam/element/collocated/cell_march.hpp>

// A link is a contact of the cable with its own length. Its gap is its free length less its length,
// its compliance that of its material, and its normal force the tension. So the active set finds
// which links are slack together with which nodes touch.

namespace curvebeam::detail::contact {

/// How friction acts on a cable's node.
template <Scalar T>
struct NodeFriction {
  T coefficient;
  std::array<T, 2> flow{};  ///< as for `stencil_of`
};

/// Over a kink φ it gets the coefficient that changes the tension by exp(μφ), as on any round edge.
template <Scalar T>
NodeFriction<T> node_friction(const ContactPoint<T>& point, const Bead<T>& bead,
                              const T& coefficient, double scale) {
  using std::cos;
  using std::sin;
  using std::tanh;
  if (coefficient == 0 || !bead.flows) return {coefficient};
  const T flow =
      static_cast<T>(-scale) * dot(point.tangent(), bead.point.tangent) * bead.point.speed;
  const T half = bead.kink / 2;
  if (point.grip != Grip::seat || half == 0) return {coefficient, {flow, flow}};
  return {T(tanh(T(coefficient * half)) / sin(half)), {T(flow * cos(half)), flow}};
}

/// A link, linearised by the three nodes of its arc.
template <Scalar T>
class LinearLink {
  static constexpr std::size_t dofs = Plane::dofs;
  static constexpr std::size_t by_load = Stencil<T>::by_load;
  using Row = typename Stencil<T>::Row;
  using Jet = ChordJet<T>;

 public:
  static constexpr std::size_t size = 3 * dofs;

  T gap;
  T compliance;
  Row opening{};  ///< of that gap; and the forces of a unit of tension
  Row loads{};    ///< the other forces on the nodes
  GeometricStiffness<T> stiffness{};

  /// Of an arc that starts at `node`, in the strand with an `index`. `scale` is the model's size.
  LinearLink(const Strand<T>& strand, std::size_t index, const CableShape<T>& shape,
             std::size_t node, std::size_t link, const T& tension, const LoadLevel<T>& now,
             double scale)
      : link_(link),
        slack_(static_cast<T>(steering::slack_chord) * strand.piece->beam.bar->length_ratio *
               (shape.distances[node + 2 - link] - shape.distances[node + 1 - link])) {
    const AxialPiece<T>& piece = *strand.piece;
    const std::array<T, 2> distances{shape.distances[node + link],
                                     shape.distances[node + link + 1]};
    const T unstretched = piece.beam.bar->length_ratio * (distances[1] - distances[0]);
    const T flow = piece.beam.bar->length_ratio * static_cast<T>(scale);
    for (const std::size_t side : {0U, 1U})
      flows_[side] =
          shape.mesh->is_inner(index, node + link + side) ? T(T(side == 0 ? -1 : 1) * flow) : T(0);

    const CableArc<T> arc = shape.arc(node);
    const Jet turn = arc.half_turn(link);
    Jet energy;
    const Jet length = arc.length(link, turn);
    energy.add(tension, length);
    std::array<T, 2> strain = piece.prestrain(now.stage, now.load_factor);
    if (piece.beam.loads) add_loads(strand, arc, turn, distances, unstretched, now, strain, energy);

    gap = unstretched * (1 + strain[0]) - length.value;
    compliance = unstretched * piece.compliance;
    spread(T(-1), length.slope, opening);
    opening[by_load] = unstretched * strain[1];
    for (const std::size_t side : {0U, 1U}) {
      opening[flow_of(side)] = flows_[side] * (1 + strain[0] + tension * piece.compliance);
      loads[flow_of(side)] -= flows_[side] * tension * tension * piece.compliance / 2;
    }
    for (std::size_t i = 0; i < Jet::size; ++i) {
      spread(T(-1), energy.bend[i], stiffness[dofs * (i / 2) + i % 2]);
      spread(T(1), energy.bend[i], stiffness[dofs * (i / 2 + 1) + i % 2]);
    }
  }

 private:
  [[nodiscard]] std::size_t flow_of(std::size_t side) const {
    return dofs * (link_ + side) + Plane::axes;
  }

  /// Adds derivatives by the chords as those by the nodes.
  static void spread(const T& factor, const std::array<T, Jet::size>& slope, Row& row) {
    for (std::size_t i = 0; i < Jet::size; ++i) {
      row[dofs * (i / 2) + i % 2] -= factor * slope[i];
      row[dofs * (i / 2 + 1) + i % 2] += factor * slope[i];
    }
  }

  /// By Gauss's rule of two points.
  void add_loads(const Strand<T>& strand, const CableArc<T>& arc, const Jet& turn,
                 const std::array<T, 2>& distances, const T& unstretched, const LoadLevel<T>& now,
                 std::array<T, 2>& strain, Jet& energy) {
    const auto beside = static_cast<T>(1 / std::sqrt(12.0));
    std::array<std::array<LoadValues<T, Plane>, 2>, 2> values;  // and their rates, at each point
    for (const std::size_t i : {0U, 1U}) {
      const T share = i == 0 ? T(0.5 - beside) : T(0.5 + beside);
      const auto own = strand.piece->beam.loads->at(
          T((distances[0] + share * (distances[1] - distances[0])) / strand.member_length()));
      values[0][i] = now.acting(own);
      values[1][i] = own.rate(now.stage);
    }
    for (const std::size_t order : {0U, 1U}) {
      const auto& [first, second] = values[order];
      strain[order] += (first.strain + second.strain) / 2;
      const Point<T> mean = T(0.5) * (wrench_of(first).linear + wrench_of(second).linear);
      const Point<T> lean = T(beside / 2) * (wrench_of(second).linear - wrench_of(first).linear);
      const Jet sag = arc.sag(link_, turn, mean, T(slack_ * (1 + strain[0])));
      Row forces{};
      spread(unstretched, sag.slope, forces);
      for (const std::size_t side : {0U, 1U}) {
        const T sign(side == 0 ? 1 : -1);
        for (std::size_t i = 0; i < Plane::axes; ++i)
          forces[dofs * (link_ + side) + i] +=
              unstretched * (entry(mean, i) / 2 - sign * entry(lean, i));
        // What flows in at a node goes to the centroid.
        forces[flow_of(side)] =
            flows_[side] * (sag.value + sign * dot(mean, arc.chords[link_]) / 2);
        if (order == 0) couple_flow(side, sag, T(sign / 2) * mean);
      }
      for (std::size_t i = 0; i < size; ++i) {
        if (order == 0) loads[i] = forces[i];
        if (order == 1) stiffness[i][by_load] = -forces[i];
      }
      if (order == 0) energy.add(T(-unstretched), sag);
    }
  }

  void couple_flow(std::size_t side, Jet sag, const Point<T>& by_chord) {
    for (std::size_t i = 0; i < Plane::axes; ++i) sag.slope[2 * link_ + i] += entry(by_chord, i);
    Row row{};
    spread(T(-flows_[side]), sag.slope, row);
    for (std::size_t i = 0; i < size; ++i) {
      stiffness[flow_of(side)][i] += row[i];
      stiffness[i][flow_of(side)] += row[i];
    }
  }

  std::size_t link_;
  T slack_;                 ///< a chord at which the other link surely is
  std::array<T, 2> flows_;  ///< of its unstretched length, by the flow at each of its ends
};

}  // namespace curvebeam::detail::contact
