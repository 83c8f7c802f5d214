#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/analysis/analyses.hpp>
#include <curvebeam/analysis/end_results.hpp>
#include <curvebeam/analysis/energy.hpp>
#include <curvebeam/analysis/stress.hpp>
#include <curvebeam/analysis/vibrations.hpp>
#include <memory>
#include <vector>

// What curvebeam::compiled holds of this folder. src/analysis.cpp makes these lines definitions.

#ifdef CURVEBEAM_COMPILED
#ifndef CURVEBEAM_DETAIL_ANALYSIS
#define CURVEBEAM_DETAIL_ANALYSIS extern template
#endif

namespace curvebeam::detail {

CURVEBEAM_DETAIL_ANALYSIS Path<> analyse(const Description<double>&, const TraceOptions<>&,
                                         Analysis);
CURVEBEAM_DETAIL_ANALYSIS Triple<double> reaction_at(const Solution<double>&, std::size_t);
CURVEBEAM_DETAIL_ANALYSIS double stiffness_at(const Solution<double>&, std::size_t, std::size_t);
CURVEBEAM_DETAIL_ANALYSIS std::array<std::array<double, 3>, 3> compliance_at(
    const Solution<double>&, std::size_t);
CURVEBEAM_DETAIL_ANALYSIS List<Reading<double>> read(const Solution<double>&, std::size_t,
                                                     const List<Place<double>>&);
CURVEBEAM_DETAIL_ANALYSIS List<Place<double>> drawing_places(const Solution<double>&, std::size_t);
CURVEBEAM_DETAIL_ANALYSIS PeakStress<> peak_stress_in(const Solution<double>&, std::size_t);
CURVEBEAM_DETAIL_ANALYSIS double member_energy(const Solution<double>&, std::size_t);
CURVEBEAM_DETAIL_ANALYSIS double strain_energy(const Solution<double>&);
CURVEBEAM_DETAIL_ANALYSIS std::vector<Vibration<double, Plane>> vibrations_of(
    const std::shared_ptr<const Solution<double, Plane>>&, std::size_t);
CURVEBEAM_DETAIL_ANALYSIS std::vector<Vibration<double, Plane>> vibrations_at_rest(
    const Description<double, Plane>&, std::size_t);

}  // namespace curvebeam::detail

#endif
