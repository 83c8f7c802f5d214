#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/cable/links.hpp>
#include <curvebeam/contact/linear.hpp>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/element/axial/axial_group.hpp>
#include <memory>
#include <numbers>
#include <span>
#include <utility>

namespace curvebeam::detail::contact {

/// The tension of each link of a shape, by its first node, from those that a record has.
template <Scalar T>
List<Tension<T>> tensions_on(const CableShape<T>& shape, const Record<T>& record) {
  const CableMesh<T>& mesh = *shape.mesh;
  List<Tension<T>> found(mesh.nodes.size());
  for (std::size_t strand = 0; strand + 1 < mesh.first_node.size(); ++strand) {
    for (std::size_t n = mesh.first_node[strand]; n + 1 < mesh.first_node[strand + 1]; ++n) {
      const double middle = to_double(T(shape.distances[n] + shape.distances[n + 1])) / 2;
      if (record.cable_mesh.get() == &mesh) {
        found[n] = record.tensions[n];
      } else if (record.cable_mesh) {
        const Tension<T>* const first = &record.tensions[record.cable_mesh->first_node[strand]];
        const Tension<T>* const last =
            &record.tensions[record.cable_mesh->first_node[strand + 1] - 2];
        found[n] =
            *std::partition_point(first, last, [&](const auto& own) { return own.end < middle; });
      }
      found[n].end = to_double(shape.distances[n + 1]);
    }
  }
  return found;
}

/// The cables of the group of contacts. Their nodes are the first of its part of a state, and their
/// inner ends the last of all.
template <Scalar T>
class Cables {
  static constexpr std::size_t dofs = Plane::dofs;

 public:
  Cables(const Scene<T>& scene, const GroupSetting& setting)
      : mesh(scene.first_cable_mesh), scene_(&scene), setting_(setting) {}

  std::shared_ptr<const CableMesh<T>> mesh;
  CableShape<T> shape;  ///< in the state that was placed last

  [[nodiscard]] std::size_t size() const { return node_size<Plane> * mesh->nodes.size(); }

  void lay_out(std::size_t first, List<std::uint32_t>& slots) const {
    for (std::size_t end = 0; end < 2 * scene_->strands.size(); ++end) {
      const std::size_t node = mesh->first_node[end / 2 + end % 2] - end % 2;
      slots[2 * scene_->strands[end / 2].piece->index + end % 2] =
          static_cast<std::uint32_t>(first + node_size<Plane> * node);
    }
  }

  void add_inner_ends(std::size_t first, List<std::uint32_t>& slots) const {
    for (std::size_t strand = 0; strand < scene_->strands.size(); ++strand) {
      for (std::size_t n = mesh->first_node[strand] + 1; mesh->is_inner(strand, n); ++n)
        slots.push_back(static_cast<std::uint32_t>(first + node_size<Plane> * n));
    }
  }

  /// Fails if a node has overtaken another.
  bool place(const EndValues<T, dofs>& moves) {
    ends_.clear();
    std::vector<T> state(size(), T(0));
    auto inner = static_cast<std::uint32_t>(moves.size() - mesh->inner_count());
    for (std::size_t strand = 0, n = 0; n < mesh->nodes.size(); ++n) {
      if (n == mesh->first_node[strand + 1]) ++strand;
      const std::size_t end =
          2 * scene_->strands[strand].piece->index + (n > mesh->first_node[strand] ? 1 : 0);
      ends_.push_back(mesh->is_inner(strand, n) ? inner++ : static_cast<std::uint32_t>(end));
      std::copy_n(moves[ends_.back()].begin(), dofs, &state[node_size<Plane> * n]);
    }
    shape = CableShape<T>::of(*mesh, state, setting_.size);
    bool is_in_order = true;
    mesh->for_each_arc([&](std::size_t /*strand*/, std::size_t n) {
      is_in_order = is_in_order && shape.distances[n] < shape.distances[n + 1] &&
                    shape.distances[n + 1] < shape.distances[n + 2] &&
                    is_finite(shape.arc(n).curvature());
    });
    return is_in_order;
  }

  [[nodiscard]] const List<std::uint32_t>& ends() const { return ends_; }

  /// Adds the stencils of the links, and their loads to the `forces`. `pressures` are those of the
  /// contacts on each node.
  void add_links(const Record<T>& record, const List<double>& pressures, const T& load,
                 LinearContacts<T>& linear, EndValues<T, dofs>& forces) {
    tensions_ = tensions_on(shape, record);
    first_link_ = linear.stencils.size();
    linear.carried = ends_;
    mesh->for_each_arc([&](std::size_t strand, std::size_t node) {
      for (const std::size_t link : {0U, 1U})
        add_link(strand, node, link, pressures, load, linear, forces);
    });
  }

  /// Moving a node along the cable changes nothing but the error. A node on a rail is held by that,
  /// and the flow at any other keeps to the line between the nearest such nodes.
  void add_flows(const List<bool>& is_railed, double compliance, LinearContacts<T>& linear) const {
    for (std::size_t strand = 0; strand < scene_->strands.size(); ++strand) {
      for (std::size_t from = mesh->first_node[strand], to = from + 1;
           to < mesh->first_node[strand + 1]; ++to) {
        if (mesh->is_inner(strand, to) && !is_railed[to]) continue;
        for (std::size_t n = from + 1; n < to; ++n) {
          Stencil<T> own{.size = is_railed[from] || is_railed[to] ? 3 * dofs : dofs,
                         .nodes = {ends_[n], ends_[is_railed[from] ? from : n],
                                   ends_[is_railed[to] ? to : n]}};
          own.nodes[3] = own.nodes[2];
          const T share = (shape.distances[n] - shape.distances[from]) /
                          (shape.distances[to] - shape.distances[from]);
          const auto scale = static_cast<T>(setting_.size);
          own.motions[1][Plane::axes] = scale;
          if (is_railed[from]) own.motions[1][dofs + Plane::axes] = (share - 1) * scale;
          if (is_railed[to]) own.motions[1][2 * dofs + Plane::axes] = -share * scale;
          own.forces = own.motions;
          linear.add(own, {.pad_count = 0, .rolling = static_cast<T>(compliance), .has_rail = true},
                     {}, {}, 0);
        }
        from = to;
      }
    }
  }

  /// As `OneSided::drop_flow`.
  void drop_flow(std::span<T> own) const {
    for (std::size_t strand = 0; strand < scene_->strands.size(); ++strand) {
      for (std::size_t n = mesh->first_node[strand] + 1; mesh->is_inner(strand, n); ++n) {
        T* const move = &own[node_size<Plane> * n];
        const T flow = static_cast<T>(setting_.size) * std::exchange(move[Plane::axes], T(0));
        const Point<T> way = T(flow / (shape.distances[n + 1] - shape.distances[n - 1])) *
                             (shape.positions[n + 1] - shape.positions[n - 1]);
        for (std::size_t i = 0; i < Plane::axes; ++i) move[i] -= entry(way, i);
      }
    }
  }

  /// `found` are the forces of all stencils.
  void note_tensions(const List<Rows<T>>& found, const LinearContacts<T>& linear,
                     Record<T>& record) const {
    record.cable_mesh = mesh;
    record.tensions = tensions_;
    std::size_t next = first_link_;
    mesh->for_each_arc([&](std::size_t /*strand*/, std::size_t node) {
      for (Tension<T>& own : std::span(&record.tensions[node], 2)) {
        own.force = found[next][0];
        own.is_taut = linear.activity(next++).touches();
      }
    });
  }

  [[nodiscard]] StiffnessRange stiffness_range() const {
    StiffnessRange range;
    mesh->for_each_arc([&](std::size_t strand, std::size_t n) {
      const AxialPiece<T>& piece = *scene_->strands[strand].piece;
      const double stiffness = 1 / to_double(piece.compliance);
      const double length = to_double(
          T(piece.beam.bar->length_ratio * (mesh->nodes[n + 1].home - mesh->nodes[n].home)));
      range = range.with(
          {AxialGroup<T>::telling_strain * stiffness, stiffness * setting_.size / length});
    });
    return range;
  }

 private:
  void add_link(std::size_t strand, std::size_t node, std::size_t link,
                const List<double>& pressures, const T& load, LinearContacts<T>& linear,
                EndValues<T, dofs>& forces) const {
    const std::size_t start = node + link;
    const Tension<T>& tension = tensions_[start];
    const LinearLink<T> own(scene_->strands[strand], strand, shape, node, link, tension.force,
                            {load, setting_.stage}, setting_.size);
    Stencil<T> stencil{.size = own.size,
                       .nodes = {ends_[node], ends_[node + 1], ends_[node + 2], ends_[node + 2]},
                       .values = {own.gap},
                       .motions = {own.opening},
                       .forces = {own.opening},
                       .geometric = linear.geometric.size()};
    linear.geometric.push_back(own.stiffness);
    for (std::size_t i = 0; i < own.size; ++i) {
      stencil.borne[i] = tension.force * own.opening[i];
      forces[stencil.nodes[i / dofs]][i % dofs] += own.loads[i];
    }
    for (const std::size_t side : {0U, 1U}) {
      const std::size_t end = node + 2 * side;
      if (mesh->is_inner(strand, end)) continue;
      const T sign(side == 0 ? -1 : 1);
      const std::size_t entry = node_size<Plane> * end + dofs;
      linear.end_shares.push_back({linear.stencils.size(), 2 * side, entry, sign});
      for (std::size_t i = 0; i < Plane::axes; ++i)
        linear.lacking[entry + i] += sign * own.loads[2 * side * dofs + i];
    }
    const double length = to_double(T(shape.distances[start + 1] - shape.distances[start]));
    const auto flow_at = [&](std::size_t n) {
      return mesh->is_inner(strand, n) ? setting_.size / length : 0;
    };
    const double drag =
        drags_of(to_double(scene_->strands[strand].piece->beam.bar->length_ratio) * length,
                 setting_.damping)
            .translation;
    const double waves = setting_.size / (std::numbers::pi * length);
    const double load_on_it =
        std::hypot(to_double(own.loads[dofs]), to_double(own.loads[dofs + 1]));
    linear.cords.push_back(
        {.stencil = linear.stencils.size(),
         .first = link,
         .node = start,
         .chord = plain(shape.positions[start + 1] - shape.positions[start]),
         .flows = {flow_at(start), flow_at(start + 1)},
         .drags = {steering::sliding_drag * drag, 2 * waves * waves * drag},
         .tension = to_double(tension.force) + steering::firming_loads * load_on_it,
         .is_slack = !(tension.force > 0),
         .is_borne = std::min(pressures[start], pressures[start + 1]) > 0 &&
                     to_double(tension.force) < pressures[start] + pressures[start + 1]});
    const double rounding = 16 * epsilon<T>() * (setting_.size + size_of(shape.positions[start]));
    linear.add(stencil, {.pad_count = 1, .compliance = own.compliance},
               {.is_closed = {tension.is_taut, false}}, {tension.force}, rounding);
  }

  const Scene<T>* scene_;
  GroupSetting setting_;
  List<std::uint32_t> ends_;  ///< of the nodes
  List<Tension<T>> tensions_;
  std::size_t first_link_ = 0;  ///< among the stencils
};

}  // namespace curvebeam::detail::contact
