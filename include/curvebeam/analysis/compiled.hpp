#pragma once

#include <cstddef>
#include <curvebeam/analysis/analyses.hpp>
#include <curvebeam/analysis/stages.hpp>
#include <curvebeam/analysis/vibrations.hpp>
#include <curvebeam/structure/compiled.hpp>
#include <memory>
#include <vector>

// What curvebeam::compiled holds of this folder. src/analysis.cpp and src/dynamics.cpp make these
// lines definitions.

#ifdef CURVEBEAM_COMPILED
#ifndef CURVEBEAM_DETAIL_ANALYSIS
#define CURVEBEAM_DETAIL_ANALYSIS extern template
#endif

namespace curvebeam::detail {

CURVEBEAM_DETAIL_ANALYSIS Path<> analyse(const Description<double>&, const TraceOptions<>&,
                                         Analysis);
CURVEBEAM_DETAIL_ANALYSIS State<> solve_for(const Description<double>&, const double&,
                                            const SolveOptions<>&);
CURVEBEAM_DETAIL_ANALYSIS void begin_stage(Editor<double>&,
                                           const std::shared_ptr<const Solution<double>>&);
CURVEBEAM_DETAIL_ANALYSIS struct Query<double, Plane>;
CURVEBEAM_DETAIL_ANALYSIS struct OwnQuery<double, Plane>;

CURVEBEAM_DETAIL_DYNAMICS std::vector<Vibration<double, Plane>> vibrations_of(
    const std::shared_ptr<const Solution<double, Plane>>&, std::size_t);
CURVEBEAM_DETAIL_DYNAMICS std::vector<Vibration<double, Plane>> vibrations_at_rest(
    const Description<double, Plane>&, std::size_t);

}  // namespace curvebeam::detail

#endif
