#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/carriage.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/contact/section_contact.hpp>
#include <curvebeam/core/unrolled.hpp>
#include <optional>

namespace curvebeam::detail::contact {

/// A contact between the nodes that carry it: two of each party, or of the first alone.
template <Scalar T, Geometry G = Plane>
struct Stencil {
  static constexpr std::size_t by_load = 2 * Carriage<T, G>::size;
  static constexpr std::size_t rows = row_count<G>;
  using Row = std::array<T, by_load + 1>;

  std::size_t size;  ///< of the entries before the last that it has
  std::array<std::uint32_t, 4> nodes;
  Rows<T, G> values{};  ///< of g, a and u
  std::array<Row, rows> motions{};
  std::array<Row, rows> forces{};
  Row borne{};                             ///< the forces on the nodes that it was linearised with
  std::array<std::size_t, 6> blocks{};     ///< of each party's link, then of those between them
  std::optional<std::size_t> geometric{};  ///< its stiffness, if it bears anything

  [[nodiscard]] std::size_t block_count() const {
    return size > Carriage<T, G>::size ? blocks.size() : 1;
  }

  [[nodiscard]] Rows<T, G> change(const EndValues<T, G::dofs>& moves, const T& load_change) const {
    Rows<T, G> sums;
    unrolled<rows>([&](auto r) { sums[r] = load_change * motions[r][by_load]; });
    for (std::size_t node = 0; G::dofs * node < size; ++node) {
      const auto& move = moves[nodes[node]];
      unrolled<rows * G::dofs>([&](auto n) {
        sums[n % rows] += motions[n % rows][G::dofs * node + n / rows] * move[n / rows];
      });
    }
    return sums;
  }
};

/// −∂forces/∂motions of a stencil, while its N, M and F stay.
template <Scalar T, Geometry G = Plane>
using GeometricStiffness = std::array<typename Stencil<T, G>::Row, Stencil<T, G>::by_load>;

/// Adds its geometric stiffness to a list, if it has one. `flow` is how the slip and the work of
/// friction change with the flow at a cable's node.
template <Scalar T, Geometry G>
Stencil<T, G> stencil_of(const ContactPoint<T, G>& point, const SectionContact<T, G>& sections,
                         const std::array<const Placed<T, G>*, 2>& parties,
                         List<GeometricStiffness<T, G>>& stiffnesses,
                         const std::array<T, 2>& flow = {}) {
  constexpr std::size_t half = Carriage<T, G>::size;
  using Row = typename Stencil<T, G>::Row;
  const CurveSpan<T, G>& first = parties[0]->curve.spans[point.points[0].span];
  const CurveSpan<T, G>& second = parties[1]->curve.spans[point.points[1].span];
  const std::array<Carriage<T, G>, 2> carriages{Carriage<T, G>(first, point.points[0]),
                                                Carriage<T, G>(second, point.points[1])};
  const Screw<T, G>& rate = parties[1]->rate;
  const Screw<T, G> driven = rate + Screw<T, G>{swing(rate.turn, carriages[1].arms[0])};

  Stencil<T, G> made;
  made.size = second.carrier == Carrier::obstacle ? half : 2 * half;
  made.nodes = {first.nodes[0], first.nodes[1], second.nodes[0], second.nodes[1]};
  made.values = {point.least_gap(), point.grip == Grip::skid ? point.least_slope() : point.aside,
                 point.slip};
  if constexpr (!is_plane<G>) made.values[3] = point.bearing.rubbing.side_slip;
  const auto row_of = [&](const SectionForm<T, G>& form) {
    Row row{};
    for (std::size_t j = 0; j < made.size; ++j)
      row[j] = dot(form.parts[j / half], carriages[j / half].moves[j % half]);
    row[made.by_load] = dot(form.parts[1], driven);
    return row;
  };
  for (std::size_t r = 0; r < made.rows; ++r) {
    made.motions[r] = row_of(sections.motions[r]);
    made.forces[r] =
        r < 2 && point.bearing.friction != 0 ? row_of(sections.wrenches[r]) : made.motions[r];
  }
  made.motions[0][made.by_load] -= parties[1]->growth;
  made.motions[2][G::axes] += flow[0];
  made.forces[2][G::axes] += flow[1];
  if (point.bearing.normal == 0) return made;

  for (std::size_t j = 0; j < made.size; ++j)
    made.borne[j] = point.bearing.normal * made.forces[0][j] +
                    point.bearing.rail * made.forces[1][j] +
                    point.bearing.friction * made.forces[2][j];
  made.geometric = stiffnesses.size();
  GeometricStiffness<T, G>& k = stiffnesses.emplace_back();
  for (const auto& [wrench, form] : sections.geometric) {
    const Row column = row_of(wrench);
    const Row row = row_of(form);
    for (std::size_t i = 0; i < made.size; ++i) {
      for (std::size_t j = 0; j < row.size(); ++j) k[i][j] -= column[i] * row[j];
    }
  }
  for (std::size_t party = 0; party < made.size / half; ++party) {
    carriages[party].add_stiffness(
        T(party == 0 ? 1 : -1) * point.force(),
        [&](std::size_t i, std::size_t j) -> T& { return k[half * party + i][half * party + j]; });
  }
  return made;
}

}  // namespace curvebeam::detail::contact
