#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/plane.hpp>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// What the groups share whose elements have a node at each of their two ends, and no others.
template <Scalar T>
class TwoNodeGroup : public ElementGroup<T, plane_dofs> {
 public:
  void lay_out(std::size_t& size, List<std::uint32_t>& slots) const override {
    for (const Own& own : elements_) {
      for (const std::size_t side : {0U, 1U})
        slots[2 * own.piece + side] =
            static_cast<std::uint32_t>(std::exchange(size, size + plane_node_size));
    }
  }

  void apply_damping(std::span<T> x) const override {
    for (std::size_t i = 0; i < x.size(); ++i)
      x[i] *= static_cast<T>(drag_on(i / (2 * plane_node_size), i % plane_node_size));
  }

  [[nodiscard]] std::size_t count() const { return elements_.size(); }
  [[nodiscard]] std::size_t end_of(std::size_t element, std::size_t side) const {
    return 2 * elements_[element].piece + side;
  }
  /// The diagonal of D for an entry of either of an element's nodes.
  [[nodiscard]] double drag_on(std::size_t element, std::size_t entry) const {
    const Drags& drags = elements_[element].drags;
    return entry < 2 ? drags.translation : entry == 2 ? drags.rotation : 0;
  }

  static std::array<Node<T>, 2> nodes_of(std::span<const T> own, std::size_t element) {
    const T* const x = &own[2 * plane_node_size * element];
    return {{{{{x[0], x[1]}, x[2]}, {{x[3], x[4]}, x[5]}},
             {{{x[6], x[7]}, x[8]}, {{x[9], x[10]}, x[11]}}}};
  }

  /// Adds the loads on the group's nodes to those on the ends.
  template <Scalar W>
  void pass_loads(std::span<const T> loads, EndValues<W, plane_dofs>& end_loads) const {
    for (std::size_t node = 0; node < 2 * count(); ++node) {
      for (std::size_t i = 0; i < plane_dofs; ++i)
        end_loads[end_of(node / 2, node % 2)][i] += convert<W>(loads[plane_node_size * node + i]);
    }
  }

  template <Scalar W>
  static void write_node(std::span<T> own, std::size_t node, const std::array<W, plane_dofs>& move,
                         const Triple<W>& force) {
    for (std::size_t i = 0; i < plane_dofs; ++i) {
      own[plane_node_size * node + i] = convert<T>(move[i]);
      own[plane_node_size * node + plane_dofs + i] = convert<T>(force[i]);
    }
  }

 protected:
  void add_element(std::size_t piece, const Drags& drags) { elements_.push_back({piece, drags}); }

  /// Adds the forces that the nodes of an element put on its ends.
  void push_ends(std::size_t element, const std::array<Node<T>, 2>& nodes,
                 EndValues<T, plane_dofs>& forces) const {
    add_to(forces[end_of(element, 0)], T(-1) * nodes[0].force);
    add_to(forces[end_of(element, 1)], nodes[1].force);
  }

 private:
  struct Own {
    std::size_t piece;
    Drags drags;
  };

  List<Own> elements_;
};

}  // namespace curvebeam::detail
