#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/nodes.hpp>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// What the groups share whose elements have a node at each of their two ends, and no others.
template <Scalar T, Geometry G = Plane>
class TwoNodeGroup : public ElementGroup<T, G::dofs> {
 public:
  void lay_out(std::size_t& size, List<std::uint32_t>& slots) const override {
    for (const Own& own : elements_) {
      for (const std::uint32_t end : own.ends) {
        if (are_pieces_) slots[end] = static_cast<std::uint32_t>(size);
        size += node_size<G>;
      }
    }
  }

  void apply_damping(std::span<T> x) const override {
    for (std::size_t i = 0; i < x.size(); ++i)
      x[i] *= static_cast<T>(drag_on(i / (2 * node_size<G>), i % node_size<G>));
  }

  [[nodiscard]] std::size_t count() const { return elements_.size(); }
  [[nodiscard]] std::size_t end_of(std::size_t element, std::size_t side) const {
    return elements_[element].ends[side];
  }
  /// The diagonal of D for an entry of either of an element's nodes.
  [[nodiscard]] double drag_on(std::size_t element, std::size_t entry) const {
    return elements_[element].drags.template on<G>(entry);
  }

  static std::array<Node<T, G>, 2> nodes_of(std::span<const T> own, std::size_t element) {
    const T* const x = &own[2 * node_size<G> * element];
    return {node_at<T, G>(x), node_at<T, G>(x + node_size<G>)};
  }

  /// Adds the loads on the group's nodes to those on the ends.
  template <Scalar W>
  void pass_loads(std::span<const T> loads, EndValues<W, G::dofs>& end_loads) const {
    for (std::size_t node = 0; node < 2 * count() && are_pieces_; ++node) {
      for (std::size_t i = 0; i < G::dofs; ++i)
        end_loads[end_of(node / 2, node % 2)][i] += convert<W>(loads[node_size<G> * node + i]);
    }
  }

  template <Scalar W>
  void write_node(std::span<T> own, std::size_t node, const std::array<W, G::dofs>& move,
                  const Screw<W, G>& force) const {
    for (std::size_t i = 0; i < G::dofs; ++i) {
      own[node_size<G> * node + i] = are_pieces_ ? convert<T>(move[i]) : T(0);
      own[node_size<G> * node + G::dofs + i] = convert<T>(force[i]);
    }
  }

 protected:
  void add_element(std::size_t piece, const Drags& drags) {
    elements_.push_back({link_of(2 * piece, 2 * piece + 1), drags});
  }

  /// In place of a piece, one between the ends of others. Its nodes hold forces only.
  void add_element(const Link& ends) {
    elements_.push_back({ends, {0, 0}});
    are_pieces_ = false;
  }

  /// Adds the forces that the nodes of an element put on its ends.
  void push_ends(std::size_t element, const std::array<Node<T, G>, 2>& nodes,
                 EndValues<T, G::dofs>& forces) const {
    add_to(forces[end_of(element, 0)], T(-1) * nodes[0].force);
    add_to(forces[end_of(element, 1)], nodes[1].force);
  }

 private:
  struct Own {
    Link ends;
    Drags drags;
  };

  List<Own> elements_;
  bool are_pieces_ = true;
};

}  // namespace curvebeam::detail
