#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <utility>
#include <vector>

#include "chain.hpp"
#include "limit_load.hpp"
#include "newton.hpp"

// Three classic problems, each a whole analysis from the mesh to the answer.

namespace baseline {

inline void require_elements(int elements, int least) {
  if (elements < least) throw std::invalid_argument("too few elements for this problem");
}

/// The limit load PR²/EI of a 215° arch, pinned and clamped, loaded at the crown. The steps turn
/// the pin, in radians: near the peak the crown hardly moves, and would need far more of them.
inline LimitLoad deep_arch_limit_load(const LimitSettings& settings) {
  constexpr double radius = 100, half_angle = 107.5 * std::numbers::pi / 180;
  constexpr Stiffness stiffness{.axial = 1e8, .bending = 1e6};
  require_elements(settings.elements, 4);
  const int last = settings.elements, crown = last / 2;

  std::vector<Point> nodes(last + 1);
  for (int i = 0; i <= last; ++i) {
    const double angle = half_angle * (i - crown) / (i < crown ? crown : last - crown);
    nodes[i] = {radius * std::sin(angle), radius * std::cos(angle)};
  }
  Chain arch(nodes, stiffness);
  arch.pin(0);
  arch.clamp(last);
  arch.load(y_dof(crown), -stiffness.bending / (radius * radius));
  return first_limit_load(std::move(arch), rotation_dof(0), settings);
}

/// The first limit load of Lee's frame. The steps move the loaded point along y, so are negative.
/// The elements are equally long if their number is a multiple of ten.
inline LimitLoad lee_frame_limit_load(const LimitSettings& settings) {
  constexpr double side = 120, load_x = 24;
  require_elements(settings.elements, 4);
  const int last = settings.elements, corner = last / 2;
  const int loaded = corner + std::max(1, (last + 5) / 10);

  std::vector<Point> nodes;
  nodes.reserve(last + 1);
  for (int i = 0; i < corner; ++i) nodes.push_back({0, side * i / corner});
  for (int i = corner; i < loaded; ++i) {
    nodes.push_back({load_x * (i - corner) / (loaded - corner), side});
  }
  for (int i = loaded; i <= last; ++i) {
    nodes.push_back({load_x + (side - load_x) * (i - loaded) / (last - loaded), side});
  }
  Chain frame(nodes, {.axial = 4320, .bending = 1440});
  frame.pin(0);
  frame.pin(last);
  frame.load(y_dof(loaded), -1);
  return first_limit_load(std::move(frame), y_dof(loaded), settings);
}

struct LoadSettings {
  int elements;
  int steps;               ///< Equal steps of the load.
  double path_tolerance;   ///< Newton's, in all steps but the last.
  double final_tolerance;  ///< Newton's, in the last step.
};

struct TipDisplacement {
  double u;
  double v;
  double rotation;
  int iterations;
};

/// The tip of a cantilever with L = EI = 1 and EA = 1e8, under a downward tip force of 10.
inline TipDisplacement cantilever_tip(const LoadSettings& settings) {
  require_elements(settings.elements, 1);
  const int tip = settings.elements;

  std::vector<Point> nodes(tip + 1);
  for (int i = 0; i <= tip; ++i) nodes[i] = {static_cast<double>(i) / tip, 0};
  Chain cantilever(nodes, {.axial = 1e8, .bending = 1});
  cantilever.clamp(0);
  cantilever.load(y_dof(tip), -10);

  Newton newton(std::move(cantilever));
  for (int i = 1; i < settings.steps; ++i) {
    newton.step_to_load(static_cast<double>(i) / settings.steps, settings.path_tolerance);
  }
  newton.step_to_load(1, settings.final_tolerance);
  return {newton.displacement(x_dof(tip)), newton.displacement(y_dof(tip)),
          newton.displacement(rotation_dof(tip)), newton.iterations()};
}

}  // namespace baseline
