#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <curvebeam/continuation/metric.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/linalg/wide.hpp>
#include <span>
#include <type_traits>
#include <vector>

// Nodes in the plane, as the plain numbers that the engine and the assembly work with.

namespace curvebeam::detail {

inline constexpr std::size_t plane_dofs = 3;

/// A node's displacement, then its force.
inline constexpr std::size_t plane_node_size = 2 * plane_dofs;

template <Scalar T>
using Matrix6 = Block<T, plane_dofs>;

/// In tolerances: what the errors of all the steps of a march may add up to.
inline constexpr double march_noise = 30;

/// The diagonal of a damping matrix at one node.
struct Drags {
  double translation;
  double rotation;
};

/// The drag at each node of a span that moves through a viscous fluid, with `per_length` on every
/// unit of its length. The rotation's is that of the cubic which it bends the span into.
inline Drags drags_of(double length, double per_length) {
  return {per_length * length / 2, per_length * length * length * length / 105};
}

/// What every group of a model is told.
struct GroupSetting {
  Stage stage;
  double size;     ///< the model's
  double damping;  ///< D per unit of length, such that a move by that size has xᵀDx = 1
};

/// Translations over `length` count as rotations, and moments over it as forces.
inline Units plane_units(double length) {
  const double per_area = 1 / (length * length);
  return {plane_node_size, plane_dofs, {per_area, per_area, 1, 1, 1, per_area}};
}

template <Scalar T>
Triple<T> triple_of(const std::array<T, plane_dofs>& entries) {
  return {{entries[0], entries[1]}, entries[2]};
}

template <Scalar T>
std::array<T, plane_dofs> entries_of(const Triple<T>& triple) {
  return {triple.xy.x, triple.xy.y, triple.turn};
}

template <Scalar T>
void add_to(std::array<T, plane_dofs>& sum, const Triple<T>& part) {
  sum = entries_of(triple_of(sum) + part);
}

template <Scalar To, Scalar From>
Point<To> convert(const Point<From>& point) {
  return {convert<To>(point.x), convert<To>(point.y)};
}

template <Scalar To, Scalar From>
Triple<To> convert(const Triple<From>& triple) {
  return {convert<To>(triple.xy), convert<To>(triple.turn)};
}

template <class T, class W>
inline constexpr bool is_plain_copy = std::is_same_v<T, W>&& std::is_floating_point_v<T> &&
                                      sizeof(Node<W>) == plane_node_size * sizeof(T);

template <Scalar T, Scalar W>
void read_field(std::span<const T> entries, Field<W>& field) {
  field.resize(entries.size() / plane_node_size);
  if constexpr (is_plain_copy<T, W>) {
    std::memcpy(static_cast<void*>(field.data()), entries.data(), entries.size_bytes());
    return;
  }
  const T* next = entries.data();
  for (Node<W>& node : field) {
    node = {{{convert<W>(next[0]), convert<W>(next[1])}, convert<W>(next[2])},
            {{convert<W>(next[3]), convert<W>(next[4])}, convert<W>(next[5])}};
    next += plane_node_size;
  }
}

template <Scalar T, Scalar W>
void write_field(const Field<W>& field, std::span<T> entries) {
  if constexpr (is_plain_copy<T, W>) {
    std::memcpy(entries.data(), field.data(), entries.size_bytes());
    return;
  }
  T* next = entries.data();
  for (const Node<W>& node : field) {
    for (const Triple<W>* part : {&node.displacement, &node.force}) {
      *next++ = convert<T>(part->xy.x);
      *next++ = convert<T>(part->xy.y);
      *next++ = convert<T>(part->turn);
    }
  }
}

/// The node of an end in a field.
template <Scalar T>
std::size_t node_of(const Mesh<T>& mesh, std::size_t end) {
  return end % 2 == 0 ? mesh.first_node(end / 2) : mesh.last_node(end / 2);
}

template <Scalar T>
Field<T> field_of(const std::vector<T>& entries) {
  Field<T> field;
  read_field<T>(entries, field);
  return field;
}

template <Scalar T>
std::vector<T> entries_of(const Field<T>& field) {
  std::vector<T> entries(plane_node_size * field.size());
  write_field<T>(field, entries);
  return entries;
}

}  // namespace curvebeam::detail
