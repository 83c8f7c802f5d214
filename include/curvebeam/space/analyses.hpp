#pragma once

#include <concepts>
#include <curvebeam/analysis/analyses.hpp>
#include <curvebeam/analysis/stages.hpp>
#include <curvebeam/analysis/vibrations.hpp>
#include <curvebeam/space/linkage.hpp>
#include <curvebeam/space/station.hpp>
#include <curvebeam/space/structure.hpp>
#include <type_traits>
#include <vector>

#ifndef CURVEBEAM_DETAIL_SPACE_DECLARATIONS_ONLY
#include <curvebeam/analysis/results/natural_modes.hpp>
#include <curvebeam/analysis/tracing/analyse.hpp>
#include <curvebeam/space/results/stress.hpp>
#include <curvebeam/structure/stage/begin_stage.hpp>
#endif

namespace curvebeam {
namespace space {

// The results and options of the plane, for structures in space.

template <Scalar T = double>
using State = curvebeam::State<T, detail::Space>;
template <Scalar T = double>
using Contact = curvebeam::Contact<T, detail::Space>;
template <Scalar T = double>
using Mode = curvebeam::Mode<T, detail::Space>;
template <Scalar T = double>
using Vibration = curvebeam::Vibration<T, detail::Space>;
template <Scalar T = double>
using CriticalPoint = curvebeam::CriticalPoint<T, detail::Space>;
template <Scalar T = double>
using Path = curvebeam::Path<T, detail::Space>;
template <Scalar T = double>
using Progress = curvebeam::Progress<T, detail::Space>;
template <Scalar T = double>
using Observer = curvebeam::Observer<T, detail::Space>;
template <Scalar T = double>
using EndMotion = curvebeam::EndMotion<T, detail::Space>;
template <Scalar T = double>
using SolveOptions = curvebeam::SolveOptions<T, detail::Space>;
template <Scalar T = double>
using TraceOptions = curvebeam::TraceOptions<T, detail::Space>;

/// The way up to the last good state of an analysis in space.
template <Scalar T = double>
const Path<T>& path_of(const AnalysisFailed& failure) {
  return failure.path<T, detail::Space>();
}

/// That state.
template <Scalar T = double>
const State<T>& state_of(const AnalysisFailed& failure) {
  return path_of<T>(failure).states().back();
}

}  // namespace space

template <Scalar T>
space::State<T> solve(const space::Structure<T>& structure,
                      const std::type_identity_t<T>& load_factor = T(1),
                      const space::SolveOptions<T>& options = {}) {
  return detail::solve_for(detail::Access::inside(structure), load_factor, options);
}

template <Scalar T>
space::Path<T> trace(const space::Structure<T>& structure, const space::TraceOptions<T>& options) {
  return detail::analyse(detail::Access::inside(structure), options, detail::Analysis::trace);
}

template <Scalar T>
space::Structure<T> next_stage(const space::State<T>& state) {
  space::Structure<T> next;
  detail::begin_stage(detail::Access::inside_to_change(next), detail::Access::inside(state));
  return next;
}

template <Scalar T>
std::vector<space::Vibration<T>> vibrations(const space::Structure<T>& structure,
                                            std::integral auto count) {
  return detail::vibrations_at_rest<T, detail::Space>(
      detail::Access::inside(structure), detail::checked_mode_count(static_cast<double>(count)));
}

}  // namespace curvebeam
