#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/element/collocated/cell.hpp>
#include <curvebeam/element/collocated/tuning.hpp>

// A step takes each section straight from one strain to the next. That is exact unless a fibre
// yields and then turns back within it, or yields under two stresses on a curved way.

namespace curvebeam::detail {

template <Scalar T, Geometry G>
struct PathMiss {
  std::size_t point;
  SectionVector<T, G> strains;  ///< that the straight step has missed there
  double rotation;              ///< their `size_of`, over the whole cell
  double turning;               ///< its share of the piece's scale
};

/// The strains of an increment on a `coarse` mesh, as one on a `fine` mesh that was cut from it.
template <Scalar T, Geometry G>
Field<T, G> strains_on(const CellMesh<T, G>& fine, const CellMesh<T, G>& coarse,
                       const Field<T, G>& increment) {
  Field<T, G> field;
  std::size_t whole = 0;
  fine.for_each_cell([&](std::size_t cell, std::size_t piece) {
    const CellShape<T, G>& shape = *fine.cells[cell].shape;
    if (cell == fine.first_cell[piece]) whole = coarse.first_cell[piece];
    // Elastic cells may have been cut anywhere, and make no error on the way.
    if (!shape.sites[0].rest->history) return field.resize(fine.node_of(cell + 1, piece));
    const CellShape<T, G>& outer = *coarse.cells[whole].shape;
    field.resize(fine.node_of(cell, piece));
    auto own = CellUnknowns<T, G>::of(outer, &increment[coarse.node_of(whole, piece)]);
    if (&shape != &outer)
      own = own.part_of(coarse.cells[whole], {share_in(outer.step, shape.step.from),
                                              share_in(outer.step, shape.step.to)});
    own.append_to(shape, field);
    if (shape.step.to.tau == outer.step.to.tau) ++whole;
  });
  return field;
}

/// Of some strains from the straight way of a step, by `size_of`.
template <Scalar T, Geometry G>
double distance_from(const RestingSection<T, G>& rest, const SectionStep<T, G>& step,
                     const SectionVector<T, G>& strains) {
  const SectionVector<T, G> chord = difference(step.to, step.from);
  const SectionVector<T, G> weighted = product(rest.stiffness, chord);
  const SectionVector<T, G> arm = difference(strains, step.from);
  const T square = inner(weighted, chord);
  const T share = square > 0 ? std::clamp(T(inner(weighted, arm) / square), T(0), T(1)) : T(0);
  return rest.size_of(moved_by(arm, T(-share), chord));
}

/// The two corners of a way that leaves and arrives along the `rates` of a step. A kink that only
/// changes the pace turns nothing back, so there they stay between the step's ends. A way that
/// does turn back may go as far as where the two tangents meet.
template <Scalar T, Geometry G>
std::array<SectionVector<T, G>, 2> detour_of(const RestingSection<T, G>& rest,
                                             const SectionStep<T, G>& step,
                                             const std::array<SectionVector<T, G>, 2>& rates) {
  const SectionVector<T, G> chord = difference(step.to, step.from);
  const SectionVector<T, G> weighted = product(rest.stiffness, chord);
  const double square = to_double(inner(weighted, chord));
  const std::array<double, 2> leads{to_double(inner(weighted, rates[0])),
                                    to_double(inner(weighted, rates[1]))};
  const auto share = [&](std::size_t side) {
    if (leads[0] * leads[1] < 0) {
      const double kink = std::clamp((square - leads[1]) / (leads[0] - leads[1]), 0.0, 1.0);
      // One that gathers pace before it turns has no such corner, but overshoots as a cubic does.
      const double back = std::max(0.0, -leads[side]);
      return static_cast<T>(
          std::max(side == 0 ? kink : 1 - kink, cell_tuning::detour * back / (square + back)));
    }
    const double slower = std::min(leads[0], leads[1]);
    const bool goes_on = slower > 0 && slower < cell_tuning::hasty_ends * square;
    return static_cast<T>(goes_on ? std::min(cell_tuning::detour, square / (2 * leads[side]))
                                  : cell_tuning::detour);
  };
  return {moved_by(step.from, share(0), rates[0]), moved_by(step.to, T(-share(1)), rates[1])};
}

/// Leads one of a cell's sections round a detour, the one that leaves its chord farthest. The
/// `rates` are the changes that the tangents at the step's two ends would make over all of it.
template <Scalar T, Geometry G>
PathMiss<T, G> path_miss_of(const Cell<T, G>& cell, const CellUnknowns<T, G>& end,
                            const std::array<CellUnknowns<T, G>, 2>& rates, double accuracy) {
  using Vector = SectionVector<T, G>;
  const CellShape<T, G>& shape = *cell.shape;
  std::size_t point = 0;
  double swerve = -1;
  std::array<Vector, 2> corners;
  for (std::size_t j = 0; j < cell_points; ++j) {
    const RestingSection<T, G>& rest = *shape.sites[j].rest;
    const SectionStep<T, G> step{cell.last.strains[j], without_shear(end.strains[j])};
    const auto own = detour_of(
        rest, step, {without_shear(rates[0].strains[j]), without_shear(rates[1].strains[j])});
    const double off = distance_from(rest, step, own[0]) + distance_from(rest, step, own[1]);
    if (!(off > swerve)) continue;
    point = j;
    swerve = off;
    corners = own;
  }

  const RestingSection<T, G>& rest = *shape.sites[point].rest;
  const Vector& from = cell.last.strains[point];
  const Vector to = without_shear(end.strains[point]);
  const auto& [first, second] = corners;
  const SectionAnswer<T, G> direct = cell.sections[point]->resist({from, to}, accuracy);
  auto section = cell.sections[point];
  for (const SectionStep<T, G>& leg : {SectionStep<T, G>{from, first}, {first, second}}) {
    if (direct.flows || section->resist(leg, accuracy).flows)
      section = section->after(leg, accuracy);
  }
  PathMiss<T, G> miss{point, {}, 0, shape.length * rest.size_of_forces(direct.forces)};
  if (section == cell.sections[point]) return miss;
  const SectionAnswer<T, G> led = section->resist({second, to}, accuracy);
  const auto spring = static_cast<T>(cell_tuning::spring(shape.share_of_member()));
  double size = 0;
  for (const SectionAnswer<T, G>* answer : {&direct, &led}) {
    const Vector strains = product(inverse_of_sum(answer->stiffness, spring, rest.stiffness),
                                   difference(direct.forces, led.forces));
    if (!(rest.size_of(strains) > size)) continue;
    size = rest.size_of(strains);
    // In a hinge the least detour reverses the whole moment, but still errs only by its own size.
    miss.strains = moved_by(Vector{}, static_cast<T>(std::min(1.0, swerve / size)), strains);
    miss.rotation = shape.length * std::min(size, swerve);
  }
  return miss;
}

}  // namespace curvebeam::detail
