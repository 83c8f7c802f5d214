#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/linalg/eigen/lowest.hpp>
#include <curvebeam/structure/dynamics/harvest.hpp>
#include <curvebeam/structure/dynamics/masses.hpp>
#include <limits>
#include <memory>
#include <utility>

namespace curvebeam::detail {

enum class Shapes { left_out, wanted };

template <Scalar T, Geometry G>
void require_dynamics(const Model<T, G>& model) {
  for (const Beam<T, G>& beam : model.beams)
    about([&] { return member_name(beam.member); }, [&] { require_room_for_mass(*beam.bar); });
}

/// The lowest, by the real part of ω², with the growing one of a complex pair first. There may be
/// fewer than `count`, and under loads without a potential one more, so that no pair is parted.
template <Scalar T, Geometry G>
List<NaturalMode<T, G>> lowest_modes(const Solution<T, G>& solution, std::size_t count,
                                     Shapes shapes) {
  // Of the scale of ω²: far enough below zero for a free body, and too near to crowd the lowest.
  constexpr double shift_share = 1e-4;
  constexpr double spare_half_waves = 2;  // which clamped ends take up
  constexpr double headroom = 1.2;        // since a finer mesh moves the highest a little
  constexpr double most_growth = 16;      // since a mesh that is too coarse may find anything
  const Model<T, G>& model = *solution.model;
  require_dynamics(model);
  if (model.member_masses.empty()) return {};
  const double carried = sizes_of(units_of<G>(model.size), entries_of(solution.field)).force;
  const DynamicMesher<T, G> mesher(solution, carried);
  double mass = mesher.mass();
  for (const auto& [end, inertia] : model.skeleton.end_masses)
    mass += to_double(inertia.mass) + magnitude(inertia.rotary) / (model.size * model.size);
  if (mass == 0) return {};
  // Cables and links may have no stiffness but what their forces give them.
  double force = model.least_force;
  if (carried > 0 && (model.may_be_slack || model.beams.empty())) force = std::min(force, carried);
  if (force == std::numeric_limits<double>::max()) force = 1;

  const double scale = force / (model.size * mass);
  EigenRequest request{
      .count = count,
      .shift = -shift_share * scale,
      .scale = scale,
      .reach = 0,
      .tolerance = std::max(std::min(model.tolerance, default_tolerance<float>() / 10),
                            default_tolerance<double>()),
      .epsilon = std::max(epsilon<T>(), epsilon<double>()),
      .symmetric = model.symmetric || model.is_at_rest,
      .guarded = needs_refinement<T>};
  List<NaturalMode<T, G>> modes;
  for (double square = std::max(-request.shift,
                                mesher.square_for(static_cast<double>(count) + spare_half_waves));
       ;) {
    auto mesh = mesher.mesh(square);
    request.reach = mesh.reach;
    DynamicStiffness<T, G> stiffness(solution, std::move(mesh), request.symmetric, force);
    const EigenReport report =
        lowest_eigenspace<double>(stiffness, request, [&](const Eigenspace& space) {
          modes = Harvest<T, G>(stiffness, request, space, model.tolerance)
                      .modes(shapes == Shapes::wanted ? solution.model : nullptr);
        });
    if (report.outcome == EigenOutcome::found) break;
    if (report.outcome == EigenOutcome::unstable_without_mass) {
      refuse(
          {"the state is unstable in a part that has little or no mass, so that its growth rate ",
           "cannot be found; give that part mass"});
    }
    square = headroom * std::min(report.radius, most_growth * request.reach);
  }

  const auto by_real_part = [](const auto& a, const auto& b) {
    return std::pair(a.rough.real(), a.rough.imag()) < std::pair(b.rough.real(), b.rough.imag());
  };
  // They come by their distance from the shift, which is all that an unsymmetric search goes by.
  modes.erase(std::find_if(modes.begin(), modes.end(),
                           [&](const auto& mode) {
                             return std::abs(mode.rough - request.shift) > request.reach;
                           }),
              modes.end());
  if (request.symmetric) std::stable_sort(modes.begin(), modes.end(), by_real_part);
  std::size_t kept = std::min(count, modes.size());
  while (kept < modes.size() && modes[kept].rough.imag() != 0 &&
         modes[kept].rough.real() == modes[kept - 1].rough.real())
    ++kept;
  modes.erase(modes.begin() + kept, modes.end());
  std::stable_sort(modes.begin(), modes.end(), by_real_part);
  return modes;
}

/// Mass resists a motion as a spring would.
template <Scalar T, Geometry G>
void add_inertia_ties(const Model<T, G>& model, List<Tie<T, G>>& ties) {
  const auto add = [&](std::size_t end, const BodyInertia<T, G>& inertia, const AxesIn<T, G>& axes,
                       const PointIn<T, G>& lever) {
    for (std::size_t i = 0; i < G::dofs; ++i) {
      if (i < G::axes ? inertia.mass > 0 : entry(inertia.rotary, i - G::axes) > 0)
        ties.push_back({end, std::nullopt, from_axes(axes, Screw<T, G>::unit(i)), lever});
    }
  };
  const AxesIn<T, G> global = turned_axes(Screw<T, G>{});
  for (const auto& [end, inertia] : model.skeleton.end_masses) add(end, inertia, global, {});
  for (std::size_t index = 0; index < model.skeleton.drawn; ++index) {
    const Beam<T, G>& piece = model.skeleton.pieces[index];
    const Centreline<T, G> line = piece.centreline();
    const BodyInertia<T, G> inertia = model.member_masses[piece.member].at(*piece.bar, T(0.5));
    for (const std::size_t end : {2 * index, 2 * index + 1}) add(end, {inertia.mass}, global, {});
    for (std::uint32_t s = piece.first_stretch;
         s <= piece.last_stretch() && index < model.skeleton.bending; ++s) {
      for (const double tau : {0.382, 0.71}) {  // Uneven, so that no whole turn makes two alike.
        const Place<T> place{s, static_cast<T>(tau)};
        add(2 * index, inertia, section_axes(piece, place, line.at(place), Screw<T, G>{}),
            line.advance(piece.place_of(0), place).chord);
      }
    }
  }
}

/// A structure without any load, which need not be held where it has mass.
template <Scalar T, Geometry G>
std::shared_ptr<const Solution<T, G>> solution_at_rest(std::shared_ptr<const Model<T, G>> model) {
  const Configuration<T> state =
      assemble<T, G>(*model, Stage::growing_loads, nullptr, {})->at_rest();
  return std::make_shared<const Solution<T, G>>(
      Solution<T, G>{.model = std::move(model),
                     .mesh = beam_mesh(state),
                     .field = field_of<G>(state.coordinates),
                     .load = T(0),
                     .stage = Stage::growing_loads,
                     .unstable = 0,
                     .iterations = 0,
                     .layout = {{}, state.context, state.layout},
                     .scales = {},
                     .largest_motion = 0,
                     .load_rises = true,
                     .neutral = false,
                     .singularity = nullptr});
}

}  // namespace curvebeam::detail
