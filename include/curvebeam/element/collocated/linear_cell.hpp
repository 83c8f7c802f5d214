#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/collocated/cell_march.hpp>
#include <curvebeam/element/collocated/projection.hpp>
#include <curvebeam/element/dynamic/row.hpp>
#include <curvebeam/linalg/inverse.hpp>
#include <limits>
#include <utility>

namespace curvebeam::detail {

/// A cell, linearised: the equations of `Slice`, at its Gauss points. All its changes are linear in
/// a *cause*: the change of its first node, then the two parts of a `Drive`.
template <Scalar T, Geometry G>
class LinearCell {
  static constexpr std::size_t dofs = G::dofs;
  using Way = Screw<T, G>;

 public:
  static constexpr std::size_t size = node_size<G>;
  static constexpr std::size_t by_closing = size;
  static constexpr std::size_t by_load = size + 1;
  using Cause = std::array<T, size + 2>;
  using Row = LaneRow<T, size + 2>;  ///< the derivatives of one number by a cause

  std::array<Row, size> transfer;  ///< to the change of the next node
  Node<T, G> mismatch;             ///< where the march ends, less that node
  double law_miss = 0;             ///< the rotation by which its sections miss their laws
  T stretched_length;
  Way jump;  ///< of the force at the next node, if that is an end and balances it

  /// `nodes` start with its own. With `ends_bay`, the `next` is an inner end.
  void linearise(const Beam<T, G>& beam, const Cell<T, G>& cell, const Node<T, G>* nodes,
                 const Node<T, G>& next, bool ends_bay, const LoadLevel<T>& now, double accuracy) {
    const CellShape<T, G>& shape = *cell.shape;
    const auto unknowns = CellUnknowns<T, G>::of(shape, nodes);
    CellMarch<T, G> march(beam, shape, unknowns, now);
    std::array<Equations, cell_points> equations;
    bool feels_position = false;
    law_miss = 0;
    stretched_length = T(0);
    for (std::size_t j = 0; j < cell_points; ++j) {
      Slice<T, G>& slice = march.slices[j];
      const Way gap = linearise_law(cell, j, unknowns.strains[j], accuracy, slice);
      const Way eigenstrain = eigenstrain_in(shape.sites[j].loads.rate(now.stage));
      inlined<T>([&] {
        equations[j] =
            equations_of(slice, shape.sites[j].speed, {gap, eigenstrain}, march.loads[j]);
        note_point(j, shape.sites[j], slice, eigenstrain);
      });
      feels_position = feels_position || slice.is_in_field || slice.pressure != 0;
    }
    const Node<T, G> end = march.node_at(T(1));
    mismatch = {{end.displacement.linear - next.displacement.linear,
                 after(G{}, end.displacement.turn, TurnIn<T, G>(T(-1) * next.displacement.turn))},
                end.force - next.force};
    jump = ends_bay ? std::exchange(mismatch.force, {}) : Way{};

    std::array<Row, size> start;
    const Way point_load = wrench_of(shape.point_load.rate(now.stage));
    unrolled<size>([&](auto i) {
      start[i] = unit(i);
      if constexpr (i >= dofs) start[i].add(point_load[i - dofs], unit(by_load));
      transfer[i] = start[i];
      transfer[i].add(i < dofs ? mismatch.displacement[i % dofs] : mismatch.force[i % dofs],
                      unit(by_closing));
    });
    if (feels_position) {
      collocate<true>(shape, equations, start);
    } else {
      inlined<T>([&] { collocate<false>(shape, equations, start); });
    }
  }

  [[nodiscard]] Way strain_change(std::size_t index, const Row& cause) const {
    const GaussPoint& point = points_[index];
    Way rate;
    Way move;
    unrolled<dofs>([&](auto i) {
      rate[i] = point.rates[i].times(cause);
      if constexpr (i >= G::axes) move[i] = point.spin[i - G::axes].times(cause);
    });
    return into_axes(point.axes, point.per_speed * rate - Way{swing(move.turn, point.velocity)}) -
           cause[by_load] * point.eigenstrain;
  }

  /// How the next node moves if the whole cell takes on strains, all at one of its Gauss points.
  [[nodiscard]] Way dislocation(std::size_t index, const Way& strains) const {
    const GaussPoint& point = points_[index];
    const T length = 1 / point.per_speed;
    const Way step = length * from_axes(point.axes, strains);
    const T arm = length * (1 - CellRule<T>::rule().points[index]);
    return step + Way{swing(step.turn, arm * point.velocity)};
  }

  /// ∫√(|F|/EI) ds with the tangent stiffness, and the like for fields and for a `drag` per length.
  /// The softest point is left out, as one hinge makes no wave.
  [[nodiscard]] double phase(double drag) const {
    double sum = 0;
    double most = 0;
    for (const GaussPoint& point : points_) {
      const double own = wave_number(point.force, point.bed + drag, point.softness) * point.length;
      sum += own;
      most = std::max(most, own);
    }
    return (sum - most) * cell_points / (cell_points - 1);
  }

  [[nodiscard]] double thrust() const { return points_[0].thrust; }

  /// ∫|F| ds: how it would resist a turn if it were pulled by its forces.
  [[nodiscard]] double tautness() const {
    double sum = 0;
    for (const GaussPoint& point : points_) sum += point.force * point.length;
    return sum;
  }

  /// The wave number with which its stiffest point could buckle.
  [[nodiscard]] double buckling_wave() const {
    double least = std::numeric_limits<double>::max();
    for (const GaussPoint& point : points_) {
      // A bar without hardening is a mechanism, which no number of cells would follow.
      const double softness =
          std::min(point.softness, point.resting_softness / cell_tuning::least_modulus);
      least = std::min(least, wave_number(point.thrust, point.bed, softness));
    }
    return least;
  }

 private:
  using Equations = std::array<Cause, size>;  ///< the rates by the share of the cell

  struct GaussPoint {
    std::array<Row, dofs> rates;  ///< of its motions
    std::array<Row, dofs - G::axes> spin;
    AxesIn<T, G> axes;
    PointIn<T, G> velocity;
    Way eigenstrain;  ///< by the load factor
    T per_speed;
    double length;
    double softness;
    double resting_softness;
    double force;
    double thrust;
    double bed;  ///< the stiffness of fields
  };

  static double wave_number(double force, double bed, double softness) {
    return std::sqrt(force * softness) + std::sqrt(std::sqrt(bed * softness));
  }

  /// Gives the slice its compliance. Returns the change of its strains if its forces stay.
  Way linearise_law(const Cell<T, G>& cell, std::size_t site, const Way& strains, double accuracy,
                    Slice<T, G>& slice) {
    const RestingSection<T, G>& rest = *cell.shape->sites[site].rest;
    const double share = cell.shape->share_of_member();
    const auto guess = without_shear(strains);
    const auto forces = without_shear(T(-1) * slice.force);
    if (!rest.history) {
      const auto [due, compliance] = rest.respond(forces);
      law_miss += cell.shape->length * rest.size_of(difference(due, guess));
      return with_compliance(rest, compliance, difference(due, guess), strains, slice);
    }
    // In the accepted state itself, a section is as stiff as when it unloads.
    Projected<T, G> found{guess, {cell.last.forces[site], rest.stiffness}};
    if (guess != cell.last.strains[site]) {
      found = Projection<T, G>(rest, *cell.sections[site], cell.last.strains[site],
                               cell_tuning::spring(share), accuracy)
                  .run(guess, forces, cell_tuning::loose_projection);
    }
    const auto moved = difference(found.strains, guess);
    law_miss += cell.shape->length * rest.size_of(moved_by(moved, T(1), found.correction));
    const auto lacking = difference(forces, found.answer.forces);
    const double step = rest.size_of(difference(found.strains, cell.last.strains[site]));
    const double restraint =
        step > 0 ? rest.size_of_forces(lacking) / (cell_tuning::trusted_steps * step) : 0;
    const double slope = std::max(cell_tuning::least_slope<T>(share, accuracy),
                                  std::min(restraint, cell_tuning::spring(share)));
    const auto compliance =
        inverse_of_sum(found.answer.stiffness, static_cast<T>(slope), rest.stiffness);
    return with_compliance(rest, compliance, moved_by(moved, T(1), product(compliance, lacking)),
                           strains, slice);
  }

  /// Completes that with the shear.
  static Way with_compliance(const RestingSection<T, G>& rest,
                             const Square<T, fibre_ways<G>>& compliance,
                             const SectionVector<T, G>& change, const Way& strains,
                             Slice<T, G>& slice) {
    Way gap;
    for (std::size_t i = 1; i < G::axes; ++i) {
      slice.law.compliance[i][i] = rest.shear_compliance[i];
      gap[i] = -rest.shear_compliance[i] * slice.force[i] - strains[i];
    }
    for (std::size_t i = 0; i < compliance.size(); ++i)
      slice.law.compliance[i == 0 ? 0 : G::axes + i - 1] = with_shear<T, G>(compliance[i], {});
    return with_shear<T, G>(change, gap);
  }

  /// `strains` are those that the two parts of a drive add.
  static Equations equations_of(const Slice<T, G>& slice, const T& speed,
                                const std::array<Way, 2>& strains, const LineLoad<T, G>& load) {
    const Square<T, size> rates = rates_of(slice, axes_along(G{}, along_axis<G>(0, T(1))));
    Equations made;
    for (std::size_t i = 0; i < size; ++i)
      unrolled<size>([&](auto k) { made[i][k] = speed * rates[i][k]; });
    for (const std::size_t column : {by_closing, by_load}) {
      const Way motion = from_axes(slice.axes, strains[column - by_closing]);
      Way loading{{}, cross(from_axes(slice.axes, slice.force.linear), motion.linear)};
      if constexpr (is_plane<G>) loading.linear = slice.pressure * left_of(motion.linear);
      if (column == by_load) loading = loading + load.rate;
      unrolled<dofs>([&](auto i) {
        made[i][column] = speed * motion[i];
        made[dofs + i][column] = speed * loading[i];
      });
    }
    return made;
  }

  void note_point(std::size_t index, const CellSite<T, G>& site, const Slice<T, G>& slice,
                  const Way& eigenstrain) {
    GaussPoint& point = points_[index];
    const T length = CellRule<T>::rule().weights[index] * site.speed;
    stretched_length += length * slice.velocity.x;
    point.axes = slice.axes;
    point.velocity = from_axes(slice.axes, slice.velocity);
    point.eigenstrain = eigenstrain;
    point.per_speed = 1 / site.speed;
    point.length = to_double(length);
    point.resting_softness = site.rest->softest;
    point.force = size_of(slice.force.linear);
    point.thrust = std::max(0.0, to_double(slice.force[0]));
    point.softness = point.bed = 0;
    for (std::size_t i = 0; i < dofs; ++i) {
      if (i < G::axes) point.bed += slice.is_in_field ? size_of(slice.stiffness[i].linear) : 0;
      if (i >= G::axes)
        point.softness = std::max(point.softness, to_double(slice.law.compliance[i][i]));
    }
  }

  static const Row& unit(std::size_t index) {
    static const std::array<Row, size + 2> rows = [] {
      std::array<Row, size + 2> made;
      for (std::size_t i = 0; i < made.size(); ++i) {
        Cause entries{};
        entries[i] = T(1);
        made[i] = Row(entries);
      }
      return made;
    }();
    return rows[index];
  }

  /// The rate of one entry, for the values at a Gauss point: those from `First` to `Last`, and then
  /// the parts of the drive.
  template <std::size_t First, std::size_t Last = size>
  static Row rate_of(const Cause& equation, const std::array<Row, size + 2>& values) {
    Row rate;
    unrolled<Last - First>([&](auto k) { rate.add(equation[First + k], values[First + k]); });
    unrolled<2>([&](auto k) { rate.add(equation[size + k], values[size + k]); });
    return rate;
  }

  /// Solves Yᵢ = y₀ + Σ aᵢⱼ rate(Yⱼ). Unless the loads feel the position, the forces follow from
  /// the loads alone and nothing from the translations, which leaves the rotations and the moments.
  template <bool FeelsPosition>
  void collocate(const CellShape<T, G>& shape, const std::array<Equations, cell_points>& equations,
                 const std::array<Row, size>& start) {
    constexpr std::size_t count = FeelsPosition ? size : 2 * (dofs - G::axes);
    const auto entry_of = [](std::size_t k) {
      return FeelsPosition ? k : G::axes + k + (k < count / 2 ? 0 : G::axes);
    };
    const CellRule<T>& rule = CellRule<T>::rule();
    std::array<std::array<Row, size + 2>, cell_points> values;
    for (std::size_t i = 0; i < cell_points; ++i) {
      values[i][by_closing] = unit(by_closing);
      values[i][by_load] = unit(by_load);
      for (std::size_t row = dofs; row < dofs + G::axes && !FeelsPosition; ++row) {
        T gain(0);
        for (std::size_t j = 0; j < cell_points; ++j)
          gain += rule.integrals[i][j] * equations[j][row][by_load];
        values[i][row] = start[row];
        values[i][row].add(gain, values[i][by_load]);
      }
    }

    Square<T, cell_points * count> matrix;
    std::array<Row, cell_points * count> right;
    std::array<double, cell_points * count> weights;
    const double softness = shape.sites[0].rest->softest * shape.length;
    for (std::size_t c = 0; c < count; ++c) {
      const std::size_t row = entry_of(c);
      std::array<Row, cell_points> known;
      for (std::size_t j = 0; j < cell_points; ++j)
        known[j] = rate_of < dofs,
        FeelsPosition ? dofs : dofs + G::axes > (equations[j][row], values[j]);
      for (std::size_t i = 0; i < cell_points; ++i) {
        const std::size_t own = count * i + c;
        right[own] = start[row];
        right[own].add_sum(rule.integrals[i], known);
        for (std::size_t j = 0; j < cell_points; ++j) {
          for (std::size_t k = 0; k < count; ++k)
            matrix[own][count * j + k] = -rule.integrals[i][j] * equations[j][row][entry_of(k)];
        }
        matrix[own][own] += T(1);
        // Each makes its row an angle.
        weights[own] = row < G::axes          ? 1 / shape.length
                       : row < dofs           ? 1
                       : row < dofs + G::axes ? softness * shape.length
                                              : softness;
      }
    }
    solve_in_place(matrix, weights, right);

    for (std::size_t j = 0; j < cell_points; ++j) {
      for (std::size_t c = 0; c < count; ++c) values[j][entry_of(c)] = right[count * j + c];
      for (std::size_t row = 0; row < size; ++row) {
        const Row rate = rate_of<(FeelsPosition ? 0 : G::axes)>(equations[j][row], values[j]);
        transfer[row].add(rule.weights[j], rate);
        if (row < dofs) points_[j].rates[row] = rate;
      }
      std::copy_n(&values[j][G::axes], dofs - G::axes, points_[j].spin.begin());
    }
  }

  std::array<GaussPoint, cell_points> points_;
};

}  // namespace curvebeam::detail
