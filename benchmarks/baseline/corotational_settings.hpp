#pragma once

#include <array>
#include <limits>

#include "corotational_analyses.hpp"

// The cheapest settings found by a search over steps and tolerances. A setting counts only if, on
// its own mesh and on neighbouring ones, Newton's error is under 1% of the mesh's, so that none
// owes its accuracy to the two cancelling. The mesh's relative error with n elements is 6.9/n² for
// the arch, 2.2/n² for the frame and 0.14/n² for the cantilever. They lie near the edge of Newton's
// reach: for another mesh, search again or take the cautious settings at the end.

namespace baseline {

// For a relative error of 1e-6.
inline constexpr LimitSettings deep_arch_to_1e_6{
    .elements = 2640, .step = 0.065, .path_tolerance = 0.05, .peak_tolerance = 1e-4};
inline constexpr LimitSettings lee_frame_to_1e_6{
    .elements = 1510, .step = -1.8, .path_tolerance = 0.1, .peak_tolerance = 1e-4};
inline constexpr LoadSettings cantilever_to_1e_6{
    .elements = 380, .steps = 3, .path_tolerance = 1, .final_tolerance = 1e-4};

/// A tolerance that any correction meets.
inline constexpr double one_iteration = std::numeric_limits<double>::infinity();

// For plots of error against time. Each mesh has its own steps, since the finer the mesh, the
// shorter the step from which Newton's method converges.
inline constexpr std::array deep_arch_refinements{
    LimitSettings{10, 0.065, 0.1, 1e-4}, LimitSettings{40, 0.08, 0.3, 3e-4},
    LimitSettings{160, 0.07, 0.3, 3e-4}, LimitSettings{640, 0.08, 0.3, 3e-4}, deep_arch_to_1e_6};
inline constexpr std::array lee_frame_refinements{
    LimitSettings{10, -6.2, 0.3, 1e-2}, LimitSettings{40, -6.2, 0.3, 3e-2},
    LimitSettings{160, -5, 0.3, 1e-3}, LimitSettings{640, -2.35, 0.3, 1e-3}, lee_frame_to_1e_6};
inline constexpr std::array cantilever_refinements{
    LoadSettings{10, 2, one_iteration, 0.1}, LoadSettings{40, 2, one_iteration, 1e-3},
    LoadSettings{160, 2, one_iteration, 1e-3}, cantilever_to_1e_6};

// For any mesh from 8 to 5,000 elements: safe rather than cheap, so not for comparing times.
constexpr LimitSettings cautious_deep_arch(int elements) { return {elements, 0.03, 1e-3, 1e-4}; }
constexpr LimitSettings cautious_lee_frame(int elements) { return {elements, -1, 1e-3, 1e-4}; }
constexpr LoadSettings cautious_cantilever(int elements) { return {elements, 30, 1e-4, 1e-5}; }

}  // namespace baseline
