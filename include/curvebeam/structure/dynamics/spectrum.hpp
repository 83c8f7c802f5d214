#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/linalg/eigen/lowest.hpp>
#include <curvebeam/structure/dynamics/harvest.hpp>
#include <curvebeam/structure/masses.hpp>
#include <limits>
#include <memory>
#include <utility>

namespace curvebeam::detail {

/// How much of each mode is wanted. Each costs more than the one before.
enum class Wanted {
  rough_squares,  ///< as doubles, without derivatives
  squares,
  shapes
};

/// An unsymmetric search finds the ω² nearest zero. To put those that grow first, it looks further.
enum class Lowest { by_size, by_real_part };

template <Scalar T, Geometry G>
void require_dynamics(const Model<T, G>& model) {
  for (const Beam<T, G>& beam : std::span(model.skeleton.pieces.data(), model.skeleton.beams))
    about([&] { return member_name(beam.member); }, [&] { require_room_for_mass(*beam.bar); });
}

/// They come by their distance from the shift.
template <Scalar T, Geometry G>
void keep_lowest(List<NaturalMode<T, G>>& modes, const EigenRequest& request) {
  const auto by_real_part = [](const auto& a, const auto& b) {
    return std::pair(a.rough.real(), a.rough.imag()) < std::pair(b.rough.real(), b.rough.imag());
  };
  modes.erase(std::find_if(modes.begin(), modes.end(),
                           [&](const auto& mode) {
                             return std::abs(mode.rough - request.shift) > request.reach;
                           }),
              modes.end());
  if (request.symmetric || request.seeks_growth)
    std::stable_sort(modes.begin(), modes.end(), by_real_part);
  std::size_t kept = std::min(request.count, modes.size());
  while (kept < modes.size() && modes[kept].rough.imag() != 0 &&
         modes[kept].rough.real() == modes[kept - 1].rough.real())
    ++kept;
  modes.erase(modes.begin() + kept, modes.end());
  std::stable_sort(modes.begin(), modes.end(), by_real_part);
}

/// By the real part of ω², with the growing one of a complex pair first. There may be fewer than
/// `count`, or more.
template <Scalar T, Geometry G>
List<NaturalMode<T, G>> lowest_modes(const Solution<T, G>& solution, std::size_t count,
                                     Wanted wanted, Lowest lowest) {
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
  if (carried > 0 && (model.may_be_slack || model.skeleton.beams == 0))
    force = std::min(force, carried);
  if (force == std::numeric_limits<double>::max()) force = 1;

  const bool symmetric = model.symmetric || model.is_at_rest;
  if (!symmetric && lowest == Lowest::by_real_part) count += limits::watched_modes;
  const double scale = force / (model.size * mass);
  EigenRequest request{
      .count = count,
      .shift = -shift_share * scale,
      .scale = scale,
      .reach = 0,
      .tolerance = std::max(std::min(model.tolerance, default_tolerance<float>() / 10),
                            default_tolerance<double>()),
      .epsilon = std::max(epsilon<T>(), epsilon<double>()),
      .symmetric = symmetric,
      .guarded = needs_refinement<T> && wanted != Wanted::rough_squares,
      .seeks_growth = lowest == Lowest::by_real_part};
  List<NaturalMode<T, G>> modes;
  const double guess = mesher.square_for(static_cast<double>(count) + spare_half_waves);
  for (double square = std::max(-request.shift, guess);;) {
    auto mesh = mesher.mesh(square);
    request.reach = mesh.reach;
    DynamicStiffness<T, G> stiffness(solution, std::move(mesh), request.symmetric, force);
    const EigenReport report =
        lowest_eigenspace<double>(stiffness, request, [&](const Eigenspace& space) {
          modes = Harvest<T, G>(stiffness, request, space, model.tolerance)
                      .modes(wanted == Wanted::shapes ? solution.model : nullptr);
        });
    if (report.outcome == EigenOutcome::found) break;
    if (report.outcome == EigenOutcome::unstable_without_mass) {
      refuse(
          {"the state is unstable in a part that has little or no mass, so that its growth rate ",
           "cannot be found; give that part mass"});
    }
    square = headroom * std::min(report.radius, most_growth * request.reach);
  }

  keep_lowest(modes, request);
  const double noise = std::sqrt(model.tolerance) * std::max(force, carried) / (model.size * mass);
  bool has_neutral = solution.neutral;
  for (NaturalMode<T, G>& mode : modes) {
    mode.is_nearly_zero = std::abs(mode.rough) <= noise;
    // Statics has shown a neutral mode to have no stiffness.
    if (mode.is_nearly_zero && std::exchange(has_neutral, false)) mode.square = {};
  }
  return modes;
}

}  // namespace curvebeam::detail
