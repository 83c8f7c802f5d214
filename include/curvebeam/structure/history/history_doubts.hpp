#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/collocated/cell_history.hpp>
#include <curvebeam/element/collocated/tuning.hpp>
#include <curvebeam/structure/history/cell_view.hpp>
#include <optional>
#include <span>
#include <string>

// What a state with a history warns of, and what may explain a failure.

namespace curvebeam::detail {

/// Whether a cell whose torsion stays elastic has borne a torque that would yield it, by von Mises.
template <Scalar T, Geometry G>
bool is_overtwisted(const Beam<T, G>& beam, const Cell<T, G>& cell) {
  if (!cell.sections[0]) return false;
  const auto fibres =
      beam.bar->fibres(beam.centreline().inner_fraction(within(cell.shape->step, T(0.5))));
  if (!fibres || !fibres->profile.torsion_modulus) return false;
  const RestingSection<T, G>& rest = *cell.shape->sites[1].rest;
  const auto yields = [&](std::size_t way, const T& force) {
    SectionVector<T, G> strains{};
    strains[way] = force * rest.compliance[way][way];
    return rest.history->resist({{}, strains}, default_accuracy).flows;
  };
  const auto torque = static_cast<T>(cell.most_torque);
  const T stress = static_cast<T>(std::sqrt(3.0)) * torque / *fibres->profile.torsion_modulus;
  return yields(0, stress * fibres->profile.area) && !yields(1, 2 * torque);
}

template <Scalar T, Geometry G>
bool lifts_off(const Beam<T, G>& beam) {
  return beam.loads && std::ranges::any_of(beam.loads->fields,
                                           [](const auto& field) { return field->is_one_sided; });
}

inline double rounded_up_to_one_digit(double value) {
  const double unit = std::pow(10.0, std::floor(std::log10(value)));
  return unit * std::ceil(value / unit);
}

/// Whether one of a cell's sections bears mainly tension, and would take no more.
template <Scalar T, Geometry G>
bool is_necking(const Cell<T, G>& cell, double accuracy) {
  if (!cell.sections[0]) return false;
  const std::size_t point = softest_point(cell);
  const RestingSection<T, G>& rest = *cell.shape->sites[point].rest;
  const SectionVector<T, G>& forces = cell.last.forces[point];
  if (!(forces[0] > 0 && 2 * rest.size_of_forces({forces[0]}) > rest.size_of_forces(forces)))
    return false;
  SectionStep<T, G> step{cell.last.strains[point], cell.last.strains[point]};
  step.to[0] += static_cast<T>(cell_tuning::trial_pull) * forces[0] * rest.compliance[0][0];
  return cell.sections[point]->resist(step, accuracy).stiffness[0][0] <
         static_cast<T>(cell_tuning::necking_stiffness) * rest.stiffness[0][0];
}

/// One in a hinge, if there is any.
template <Scalar T, Geometry G>
std::optional<Neck> find_neck(const CellMesh<T, G>& mesh, std::span<const Beam<T, G>> beams) {
  std::optional<Neck> found;
  mesh.for_each_cell([&](std::size_t index, std::size_t piece) {
    const Cell<T, G>& cell = mesh.cells[index];
    if ((!found || !found->is_hinge) && is_necking(cell, mesh.accuracy))
      found = Neck{beams[piece].member, cell.is_hinge};
  });
  return found;
}

/// `beams` are the collocated pieces.
template <Scalar T, Geometry G>
List<std::string> history_doubts(const Solution<T, G>& solution,
                                 std::span<const Beam<T, G>> beams) {
  const CellView<T, G> view(solution);
  const CellMesh<T, G>& mesh = view.mesh();
  List<std::string> all;
  const Shortfalls& shortfalls = mesh.shortfalls;
  if (shortfalls.coarse_member) {
    all.push_back(
        message({"the sections of ", member_name(*shortfalls.coarse_member),
                 " have yielded so deeply that their forces may miss the accuracy tenfold"}));
  }
  if (shortfalls.hinge_error > 0) {
    all.push_back(message(
        {member_name(shortfalls.hinged_member),
         " has a hinge without hardening that has greatly strained its axis, or that formed "
         "at a coarser accuracy, so the result may be off by ",
         rounded_up_to_one_digit(shortfalls.hinge_error)}));
  }
  if constexpr (!is_plane<G>) {
    bool is_told = false;
    mesh.for_each_cell([&](std::size_t cell, std::size_t piece) {
      if (is_told || !is_overtwisted(beams[piece], mesh.cells[cell])) return;
      is_told = true;
      all.push_back(message({member_name(beams[piece].member),
                             " has been twisted past yield, but its torsion stays elastic; only a "
                             "Circle or a Tube of Bilinear yields in torsion"}));
    });
  }
  if (const auto beam = std::ranges::find_if(beams, lifts_off<T, G>); beam != beams.end()) {
    all.push_back(
        message({member_name(beam->member),
                 beam->bar->is_inelastic ? " is Inelastic" : " may touch something",
                 " and lies on ground that only pushes, so stiffnesses, frequencies "
                 "and buckling loads may be off by a percent; motions and forces are not"}));
  }
  if (solution.model->make_watch && !solution.model->conservative) {
    all.push_back(
        "with an Inelastic member or contact, flutter that starts and ends between two states "
        "is not seen");
  }
  if (solution.singularity && solution.singularity->lacks_drift) {
    all.push_back(
        "a contact gives way at a stroke, so the derivatives of this critical point leave out that "
        "it moves along the path");
  }
  if (solution.model->may_yield() && solution.onward && solution.onward->has_met_fork &&
      solution.unstable == 0) {
    all.push_back(
        "the way here has passed a bifurcation, where yielding magnifies the least imperfection, "
        "so the result may have half its digits or fewer; draw the imperfection that the part has");
  }
  return all;
}

}  // namespace curvebeam::detail
