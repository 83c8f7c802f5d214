#pragma once

#include <cstddef>

/// Sizes past which the library refuses, rather than run out of time or memory.
namespace curvebeam::limits {

/// Segments of one `FiniteDifference` member.
inline constexpr std::size_t segments = 1'000'000;

/// Spans of one `Adaptive` member: enough for L√(|F|/EI) of about 40,000.
inline constexpr std::size_t spans = 25'000;

/// Smooth stretches, and steps of the march, in one member.
inline constexpr std::size_t steps = 1'000'000;

/// Corners of a `Polygon` section.
inline constexpr std::size_t corners = 2'000;

/// Smooth pieces of a `Hyperelastic` stress, in tension and again in compression.
inline constexpr std::size_t stress_pieces = 4'000;

/// Points of a `Tabulated` material.
inline constexpr std::size_t table_points = 1'000;

/// The most steps that an analysis may be allowed along a path.
inline constexpr std::size_t path_steps = 1'000'000;

/// Modes that one call of `vibrations` may ask for.
inline constexpr std::size_t modes = 200;

/// The lowest modes, by which states under follower loads are judged.
inline constexpr std::size_t watched_modes = 12;

/// Of a `Nurbs`.
inline constexpr std::size_t degree = 32;

}  // namespace curvebeam::limits
