#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/dynamic/collocation.hpp>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/element/span/any_section.hpp>
#include <curvebeam/element/span/beam.hpp>
#include <curvebeam/section/inelastic/section_history.hpp>
#include <memory>
#include <optional>
#include <utility>

// A collocated member is cut into *cells*, whose Gauss points stay with the material. The unknowns
// are the node at each cell's start and the strains at its Gauss points. A cell also has a section
// at each of its ends, which only watches for errors. Those six places are its *sites*.

namespace curvebeam::detail {

inline constexpr std::size_t cell_points = 4;
inline constexpr std::size_t start_site = cell_points;
inline constexpr std::size_t end_site = cell_points + 1;
inline constexpr std::size_t cell_sites = cell_points + 2;

template <Scalar T>
using CellRule = Collocation<T, cell_points>;

/// Where a site lies, as a share of its cell.
template <Scalar T>
T share_of_site(std::size_t site) {
  return site < cell_points ? CellRule<T>::rule().points[site] : T(site == start_site ? 0 : 1);
}

/// The same for the site of a part, which lies between two shares.
template <Scalar T>
T share_of_site(std::size_t site, const std::array<T, 2>& part) {
  return part[0] + share_of_site<T>(site) * (part[1] - part[0]);
}

/// The inverse of `within`.
template <Scalar T>
T share_in(const Step<T>& step, const Place<T>& place) {
  return (place.tau - step.from.tau) / (step.to.tau - step.from.tau);
}

template <Scalar T, Geometry G>
SectionVector<T, G> without_shear(const Screw<T, G>& whole) {
  SectionVector<T, G> part;
  for (std::size_t i = 0; i < part.size(); ++i) part[i] = whole[i == 0 ? 0 : G::axes + i - 1];
  return part;
}

template <Scalar T, Geometry G>
Screw<T, G> with_shear(const SectionVector<T, G>& part, Screw<T, G> shear) {
  for (std::size_t i = 0; i < part.size(); ++i) shear[i == 0 ? 0 : G::axes + i - 1] = part[i];
  return shear;
}

/// A section before anything has happened to it.
template <Scalar T, Geometry G>
struct RestingSection {
  using Vector = SectionVector<T, G>;

  std::shared_ptr<const SectionHistory<T, G>> history;  ///< null if it is elastic
  std::shared_ptr<const AnySection<T>>
      law;  ///< of an elastic one in the plane; in space it is linear
  Square<T, fibre_ways<G>> stiffness;
  Square<T, fibre_ways<G>> compliance;
  Screw<T, G> shear_compliance;  ///< in the places of the shear strains
  double softest;                ///< 1/EI about its softest axis

  /// Of an elastic one: the strains under some forces, and the compliance there.
  [[nodiscard]] std::pair<Vector, Square<T, fibre_ways<G>>> respond(const Vector& forces) const {
    if constexpr (is_plane<G>) {
      const auto [strains, c] = law->respond({forces[0], forces[1]});
      return {{strains.strain, strains.curvature_change}, {{{c.nn, c.nm}, {c.nm, c.mm}}}};
    } else {
      return {product(compliance, forces), compliance};
    }
  }

  /// 1/GA, in its softest way.
  [[nodiscard]] double to_shear() const {
    return std::max(to_double(shear_compliance[1]), to_double(shear_compliance[G::axes - 1]));
  }

  /// The curvature about that axis which would hold as much elastic energy as these strains.
  [[nodiscard]] double size_of(const Vector& strains) const {
    return std::sqrt(std::abs(to_double(inner(strains, product(stiffness, strains))) * softest));
  }

  /// The same for the elastic strains that go with some forces.
  [[nodiscard]] double size_of_forces(const Vector& forces) const {
    return std::sqrt(std::abs(to_double(inner(forces, product(compliance, forces))) * softest));
  }
};

template <Scalar T, Geometry G>
struct CellSite {
  T fraction = T(0);
  T speed;  ///< the length for each share of the cell
  PointIn<T, G> position;
  LocalShape<T, G> drawn;
  AxesIn<T, G> axes;
  Staged<LoadValues<T, G>> loads{};
  std::shared_ptr<const RestingSection<T, G>> rest;
  /// From a Gauss point's strains and curvatures to its entries in a state. Each is the force that
  /// would bend the whole member by the point's share, so that it weighs the same in any cell.
  std::array<T, 2> entry_scales{};

  /// The turn of the centreline against the section that some strains make, in the drawn axes.
  [[nodiscard]] TurnIn<T, G> lean(const Screw<T, G>& strains) const {
    return from_axes(axes, Screw<T, G>{{}, cross(along_axis<G>(0, T(1)), strains.linear)}).turn;
  }
};

/// A cell as it is drawn.
template <Scalar T, Geometry G>
struct CellShape {
  Step<T> step;
  double length;
  double member_length;
  int fineness;  ///< of its sections' lines
  Staged<LoadValues<T, G>> point_load{};
  std::array<CellSite<T, G>, cell_sites> sites{};
  /// From the force at its start to that node's entries in a state. It is slight where contacts may
  /// act on the node, as their forces pass from node to node while the shape hardly changes.
  double force_weight = 1;
  std::array<double, 2> distances{};  ///< of its ends along the member, if that has bays

  [[nodiscard]] double share_of_member() const { return length / member_length; }

  [[nodiscard]] Node<T, G> entries_of(const Node<T, G>& start) const {
    return {start.displacement, static_cast<T>(force_weight) * start.force};
  }

  [[nodiscard]] Node<T, G> start_of(const Node<T, G>& entries) const {
    return {entries.displacement, static_cast<T>(1 / force_weight) * entries.force};
  }

  // Between a Gauss point's strains and its entries in a state:
  [[nodiscard]] Screw<T, G> entries_of(std::size_t point, const Screw<T, G>& strains) const {
    const auto& [linear, turn] = sites[point].entry_scales;
    return {linear * strains.linear, TurnIn<T, G>(turn * strains.turn)};
  }
  [[nodiscard]] Screw<T, G> strains_of(std::size_t point, const Screw<T, G>& entries) const {
    const auto& [linear, turn] = sites[point].entry_scales;
    return {T(1 / linear) * entries.linear, TurnIn<T, G>(T(1 / turn) * entries.turn)};
  }
};

/// The forces and strains at a cell's sites, in one state.
template <Scalar T, Geometry G>
struct CellRecord {
  std::array<SectionVector<T, G>, cell_sites> forces{};
  std::array<SectionVector<T, G>, cell_sites> strains{};
};

/// The states that have changed a cell's history, the latest first. From them, that of any section
/// between its sites can be made.
template <Scalar T, Geometry G>
struct CellLog {
  CellRecord<T, G> record;
  mutable std::shared_ptr<const CellLog> earlier;

  CellLog(const CellRecord<T, G>& latest, std::shared_ptr<const CellLog> others)
      : record(latest), earlier(std::move(others)) {}
  CellLog(const CellLog&) = delete;
  CellLog& operator=(const CellLog&) = delete;

  /// One by one, as a long log would overflow the stack.
  ~CellLog() {
    while (earlier.use_count() == 1) earlier = std::shared_ptr(std::move(earlier->earlier));
  }
};

/// A cell in the last accepted state.
template <Scalar T, Geometry G>
struct Cell {
  std::shared_ptr<const CellShape<T, G>> shape;
  std::array<std::shared_ptr<const SectionHistory<T, G>>, cell_sites> sections{};
  CellRecord<T, G> last{};
  std::shared_ptr<const CellLog<T, G>> log{};
  bool is_last_logged = true;
  double most_torque = 0;  ///< so far
  TurnIn<T, G> lean{};     ///< the mean shear strain at its start, if contacts see that
  bool is_hinge = false;   ///< it has had too steep a strain, and is split no more

  /// Of the Gauss points, in the strains that a new section at a share of the cell takes on. A
  /// hinge is spread evenly, as no polynomial would keep its rotation.
  [[nodiscard]] std::array<T, cell_points> weights_for_part(const T& share) const {
    return is_hinge ? CellRule<T>::rule().weights : CellRule<T>::rule().basis(share);
  }
};

/// The most that a piece has borne, which its errors are measured against.
struct PieceScale {
  double turning = 0;  ///< the integral of `size_of_forces` along it
  double force = 0;

  [[nodiscard]] PieceScale with(const PieceScale& other) const {
    return {std::max(turning, other.turning), std::max(force, other.force)};
  }
};

/// Where cells have missed the accuracy so far, and no finer ones were to be had.
struct Shortfalls {
  std::optional<std::size_t> coarse_member{};  ///< one whose sections would have needed more lines
  std::size_t hinged_member = 0;
  double hinge_error = 0;  ///< the greatest that is worth a warning, which that member has made
};

/// The cells of some pieces, with their history. In a state, each cell has its node and then one
/// for the strains of each Gauss point, in the place of a force; each piece ends with a node.
template <Scalar T, Geometry G>
struct CellMesh {
  List<Cell<T, G>> cells;
  List<std::uint32_t> first_cell{0};  ///< of each piece, and one past the last
  List<PieceScale> scales;
  double accuracy = default_accuracy;
  Shortfalls shortfalls{};
  int recuts = 0;  ///< since the last accepted state

  [[nodiscard]] std::size_t piece_count() const { return first_cell.size() - 1; }
  [[nodiscard]] std::size_t node_count() const { return node_of(cells.size(), piece_count()); }

  /// At the start of a cell of a piece. That of one past its last cell is at the piece's end.
  static std::size_t node_of(std::size_t cell, std::size_t piece) {
    return (1 + cell_points) * cell + piece;
  }

  /// Of a piece with bays: the cell at a distance along its member.
  [[nodiscard]] std::size_t cell_at(std::size_t piece, double distance) const {
    const auto is_before = [&](const Cell<T, G>& own) {
      return own.shape->distances[1] <= distance;
    };
    const Cell<T, G>* const first = cells.data();
    return static_cast<std::size_t>(std::partition_point(first + first_cell[piece],
                                                         first + first_cell[piece + 1] - 1,
                                                         is_before) -
                                    first);
  }

  void end_piece(const PieceScale& scale) {
    first_cell.push_back(static_cast<std::uint32_t>(cells.size()));
    scales.push_back(scale);
  }

  /// Calls `visit(cell, piece)` with the indices of every cell.
  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    for (std::size_t piece = 0; piece < piece_count(); ++piece) {
      for (std::size_t cell = first_cell[piece]; cell < first_cell[piece + 1]; ++cell)
        visit(cell, piece);
    }
  }
};

/// A cell's part of a state, or of an increment. Its strains are less any eigenstrain.
template <Scalar T, Geometry G>
struct CellUnknowns {
  Node<T, G> start;
  std::array<Screw<T, G>, cell_points> strains;

  /// From the nodes that begin with its own.
  static CellUnknowns of(const CellShape<T, G>& shape, const Node<T, G>* nodes) {
    CellUnknowns own{shape.start_of(nodes[0]), {}};
    for (std::size_t j = 0; j < cell_points; ++j)
      own.strains[j] = shape.strains_of(j, nodes[1 + j].force);
    return own;
  }

  void append_to(const CellShape<T, G>& shape, Field<T, G>& field) const {
    field.push_back(shape.entries_of(start));
    for (std::size_t j = 0; j < cell_points; ++j)
      field.push_back({{}, shape.entries_of(j, strains[j])});
  }

  [[nodiscard]] Screw<T, G> mixed(const std::array<T, cell_points>& weights) const {
    Screw<T, G> sum;
    for (std::size_t j = 0; j < cell_points; ++j) sum = sum + weights[j] * strains[j];
    return sum;
  }

  [[nodiscard]] Screw<T, G> strains_at(const T& share) const {
    return mixed(CellRule<T>::rule().basis(share));
  }

  /// Those of a part between two shares of their cell, but with the cell's own node.
  [[nodiscard]] CellUnknowns part_of(const Cell<T, G>& whole,
                                     const std::array<T, 2>& shares) const {
    CellUnknowns part{start, {}};
    for (std::size_t j = 0; j < cell_points; ++j)
      part.strains[j] = mixed(whole.weights_for_part(share_of_site(j, shares)));
    return part;
  }
};

}  // namespace curvebeam::detail
