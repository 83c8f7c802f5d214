#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/cable/arcs.hpp>
#include <curvebeam/contact/tuning.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/axial/axial_piece.hpp>
#include <curvebeam/element/nodes.hpp>
#include <span>

// A cable's nodes need not stay with its material, which may *flow* through them. So the nodes of a
// wrap can stay on their pulley, and one on a corner, however far the cable runs. In a state, an
// inner node has that flow over the model's size in the place of a rotation. Nodes where two arcs
// meet are *knots*, and only they can carry a kink.

namespace curvebeam::detail::contact {

/// A piece of a cable that may touch.
template <Scalar T>
struct Strand {
  const AxialPiece<T>* piece;
  std::uint32_t party;
  std::array<Point<T>, 2> shifts;  ///< from its drawn ends to its joints, less the scene's origin

  [[nodiscard]] T member_length() const { return piece->beam.centreline().length(); }
  [[nodiscard]] T distance_of(std::size_t side) const {
    return (side == 0 ? piece->from : piece->to) * member_length();
  }

  [[nodiscard]] Point<T> shift_at(const T& distance) const {
    const T share = (distance - distance_of(0)) / (distance_of(1) - distance_of(0));
    return shifts[0] + share * (shifts[1] - shifts[0]);
  }

  [[nodiscard]] Point<T> drawn_at(const T& distance) const {
    const Centreline<T> line = piece->beam.centreline();
    return line.position(
               line.place_at(std::clamp<T>(distance / line.length(), piece->from, piece->to))) +
           shift_at(distance);
  }
};

template <Scalar T>
struct CableNode {
  T home;  ///< its distance before anything has flowed
  Point<T> drawn;
};

template <Scalar T>
struct CableMesh {
  List<CableNode<T>> nodes;
  List<std::uint32_t> first_node{0};  ///< of each strand, and one past the last

  void end_strand() { first_node.push_back(static_cast<std::uint32_t>(nodes.size())); }
  [[nodiscard]] std::size_t inner_count() const {
    return nodes.size() - 2 * (first_node.size() - 1);
  }

  /// Calls `visit(strand, node)` with the first node of every arc.
  template <class Visit>
  void for_each_arc(const Visit& visit) const {
    for (std::size_t strand = 0; strand + 1 < first_node.size(); ++strand) {
      for (std::size_t node = first_node[strand]; node + 1 < first_node[strand + 1]; node += 2)
        visit(strand, node);
    }
  }

  [[nodiscard]] bool is_inner(std::size_t strand, std::size_t node) const {
    return node > first_node[strand] && node + 1 < first_node[strand + 1];
  }
};

/// Each corner of the drawing is a knot, so that the cable starts on the route that it is drawn on.
template <Scalar T>
CableMesh<T> first_cable_mesh(std::span<const Strand<T>> strands) {
  CableMesh<T> mesh;
  for (const Strand<T>& strand : strands) {
    const auto node_at = [&](const T& distance) {
      return CableNode<T>{distance, strand.drawn_at(distance)};
    };
    const Beam<T>& beam = strand.piece->beam;
    const double length = to_double(strand.member_length());
    const double longest = to_double(T(strand.distance_of(1) - strand.distance_of(0))) /
                           (steering::first_arcs - steering::sliver);
    const auto add = [&](const auto& self, const CableNode<T>& from,
                         const CableNode<T>& to) -> void {
      const CableNode<T> middle = node_at(T((from.home + to.home) / 2));
      const CableArc<T> arc(from.drawn, middle.drawn, to.drawn);
      const double width = to_double(T(to.home - from.home));
      const double miss = size_of(node_at(T((from.home + middle.home) / 2)).drawn - from.drawn -
                                  arc.way(0, T(0.5)));
      const double rounding = 16 * epsilon<T>() * (length + size_of(strand.shifts[0]));
      if (width > steering::shortest_arc<T>() * length &&
          (width > longest || !(miss <= steering::drawn_arc_error * length + rounding) ||
           magnitude(T(arc.half_turns[0] + arc.half_turns[1])) > steering::arc_turning / 2)) {
        self(self, from, middle);
        return self(self, middle, to);
      }
      mesh.nodes.push_back(middle);
      mesh.nodes.push_back(to);
    };
    mesh.nodes.push_back(node_at(strand.distance_of(0)));
    for (std::uint32_t s = beam.first_stretch; s <= beam.last_stretch(); ++s) {
      const T end = strand.piece->fractions_of(s)[1] * strand.member_length();
      const double room = std::min(to_double(T(end - mesh.nodes.back().home)),
                                   to_double(T(strand.distance_of(1) - end)));
      if (s < beam.last_stretch() && room < steering::shortest_arc<T>() * length) continue;
      add(add, CableNode<T>(mesh.nodes.back()),
          node_at(s == beam.last_stretch() ? strand.distance_of(1) : end));
    }
    mesh.end_strand();
  }
  return mesh;
}

/// The nodes of all strands in a state.
template <Scalar T>
struct CableShape {
  const CableMesh<T>* mesh = nullptr;
  List<Point<T>> positions{};
  List<T> distances{};

  /// `state` starts with the mesh's nodes, or is empty if they are as drawn.
  static CableShape of(const CableMesh<T>& mesh, std::span<const T> state, double size) {
    CableShape made{&mesh};
    for (std::size_t strand = 0, n = 0; n < mesh.nodes.size(); ++n) {
      if (n == mesh.first_node[strand + 1]) ++strand;
      const Triple<T> move = state.empty()
                                 ? Triple<T>{}
                                 : node_at<T, Plane>(&state[node_size<Plane> * n]).displacement;
      made.positions.push_back(mesh.nodes[n].drawn + move.linear);
      made.distances.push_back(mesh.nodes[n].home + (mesh.is_inner(strand, n)
                                                         ? T(static_cast<T>(size) * move.turn)
                                                         : T(0)));
    }
    return made;
  }

  [[nodiscard]] CableArc<T> arc(std::size_t node) const {
    return {positions[node], positions[node + 1], positions[node + 2]};
  }

  /// The link of a strand that a distance lies in, by its first node.
  [[nodiscard]] std::size_t link_at(std::size_t strand, const T& distance) const {
    const T* const found = std::upper_bound(&distances[mesh->first_node[strand] + 1],
                                            &distances[mesh->first_node[strand + 1] - 1], distance);
    return static_cast<std::size_t>(found - distances.data()) - 1;
  }

  /// The position and the tangent there.
  [[nodiscard]] std::array<Point<T>, 2> at(std::size_t strand, const T& distance) const {
    const std::size_t node = link_at(strand, distance);
    const std::size_t link = (node - mesh->first_node[strand]) % 2;
    const T share = (distance - distances[node]) / (distances[node + 1] - distances[node]);
    const CableArc<T> own = arc(node - link);
    return {positions[node] + own.way(link, share), own.tangent(link, share)};
  }
};

}  // namespace curvebeam::detail::contact
