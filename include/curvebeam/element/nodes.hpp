#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <curvebeam/continuation/metric.hpp>
#include <curvebeam/core/staged.hpp>
#include <curvebeam/core/unrolled.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/linalg/wide.hpp>
#include <span>
#include <type_traits>
#include <vector>

// Nodes, as the plain numbers that the engine and the assembly work with.

namespace curvebeam::detail {

/// A node's displacement, then its force.
template <Geometry G>
inline constexpr std::size_t node_size = 2 * G::dofs;

/// In tolerances: what the errors of all the steps of a march may add up to.
inline constexpr double march_noise = 30;

/// The diagonal of a damping matrix at one node.
struct Drags {
  double translation;
  double rotation;

  template <Geometry G>
  [[nodiscard]] double on(std::size_t entry) const {
    return entry < G::axes ? translation : entry < G::dofs ? rotation : 0;
  }
};

/// The drag at each node of a span that moves through a viscous fluid, with `per_length` on every
/// unit of its length. The rotation's is that of the cubic which it bends the span into.
inline Drags drags_of(double length, double per_length) {
  return {per_length * length / 2, per_length * length * length * length / 105};
}

/// What every group of a model is told.
struct GroupSetting {
  Stage stage;
  double size;            ///< the model's
  double damping;         ///< D per unit of length, such that a move by that size has xᵀDx = 1
  bool symmetric = true;  ///< the whole tangent is, so that an element may drop its skew part
  /// Only a trace of a spring holds some part, and any jump in a march's error would move that far.
  bool may_drift = false;
  std::size_t ends = 0;  ///< the model's, with those that hold multipliers
};

/// Translations over `length` count as rotations, and moments over it as forces.
template <Geometry G>
Units units_of(double length) {
  Units units{node_size<G>, G::dofs};
  for (std::size_t i = 0; i < G::dofs; ++i) {
    units.weights[i] = i < G::axes ? 1 / (length * length) : 1;
    units.weights[G::dofs + i] = i < G::axes ? 1 : 1 / (length * length);
  }
  return units;
}

template <Geometry G, Scalar T>
Screw<T, G> screw_of(const std::array<T, G::dofs>& entries) {
  Screw<T, G> screw;
  unrolled<G::dofs>([&](auto i) { screw[i] = entries[i]; });
  return screw;
}

template <Scalar T, Geometry G>
std::array<T, G::dofs> entries_of(const Screw<T, G>& screw) {
  std::array<T, G::dofs> entries;
  unrolled<G::dofs>([&](auto i) { entries[i] = screw[i]; });
  return entries;
}

template <Scalar T, Geometry G>
void add_to(std::array<T, G::dofs>& sum, const Screw<T, G>& part) {
  unrolled<G::dofs>([&](auto i) { sum[i] += part[i]; });
}

template <Scalar To, Scalar From, Geometry G>
Screw<To, G> convert(const Screw<From, G>& screw) {
  return {convert<To>(screw.linear), convert<To>(screw.turn)};
}

/// The node whose entries start at `first`.
template <Scalar W, Geometry G, Scalar T>
Node<W, G> node_at(const T* first) {
  Node<W, G> node;
  unrolled<G::dofs>([&](auto i) {
    node.displacement[i] = convert<W>(first[i]);
    node.force[i] = convert<W>(first[G::dofs + i]);
  });
  return node;
}

template <class T, class W, Geometry G>
inline constexpr bool is_plain_copy = std::is_same_v<T, W>&& std::is_floating_point_v<T> &&
                                      sizeof(Node<W, G>) == node_size<G> * sizeof(T);

template <Scalar T, Scalar W, Geometry G>
void read_field(std::span<const T> entries, Field<W, G>& field) {
  field.resize(entries.size() / node_size<G>);
  if constexpr (is_plain_copy<T, W, G>) {
    if (!field.empty())
      std::memcpy(static_cast<void*>(field.data()), entries.data(), entries.size_bytes());
  } else {
    for (std::size_t n = 0; n < field.size(); ++n)
      field[n] = node_at<W, G>(&entries[node_size<G> * n]);
  }
}

template <Scalar T, Scalar W, Geometry G>
void write_field(const Field<W, G>& field, std::span<T> entries) {
  if constexpr (is_plain_copy<T, W, G>) {
    if (!field.empty()) std::memcpy(entries.data(), field.data(), entries.size_bytes());
  } else {
    T* next = entries.data();
    for (const Node<W, G>& node : field) {
      for (const Screw<W, G>* part : {&node.displacement, &node.force})
        unrolled<G::dofs>([&](auto i) { *next++ = convert<T>((*part)[i]); });
    }
  }
}

/// The node of an end in a field.
template <Scalar T>
std::size_t node_of(const Mesh<T>& mesh, std::size_t end) {
  return end % 2 == 0 ? mesh.first_node(end / 2) : mesh.last_node(end / 2);
}

template <Geometry G, Scalar T>
Field<T, G> field_of(const std::vector<T>& entries) {
  Field<T, G> field;
  read_field<T>(entries, field);
  return field;
}

template <Scalar T, Geometry G>
std::vector<T> entries_of(const Field<T, G>& field) {
  std::vector<T> entries(node_size<G> * field.size());
  write_field<T>(field, entries);
  return entries;
}

/// A node in space whose rotation vector must count its whole turns.
struct TurningNode {
  std::size_t node;
  bool is_coaxial;  ///< it turns about one fixed axis, so that its rotations add
};

/// The engine adds increments to a state's coordinates, and elements are linearised in spins. A
/// chart is the way between the two. In the plane they are the same.
template <Scalar T, Geometry G>
class RotationChart;

template <Scalar T>
class RotationChart<T, Plane> {
 public:
  static void centre(const std::vector<T>& /*coordinates*/, const List<TurningNode>& /*special*/) {}
  static void to_spins(Increment<T>& /*x*/) {}
  static void from_spins(Increment<T>& /*x*/) {}
  static void loads_to_spins(Increment<T>& /*x*/) {}
  static void loads_from_spins(Increment<T>& /*x*/) {}
  static bool wrap(std::vector<T>& /*coordinates*/, const List<TurningNode>& /*special*/) {
    return false;
  }
  static void align(Increment<T>& /*coordinates*/, const Increment<T>& /*others*/) {}
};

}  // namespace curvebeam::detail
