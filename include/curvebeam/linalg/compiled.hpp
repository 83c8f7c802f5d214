#pragma once

#include <curvebeam/linalg/default_solvers.hpp>
#include <curvebeam/linalg/ordering.hpp>

// What curvebeam::compiled holds of this folder. src/linalg.cpp makes these lines definitions.

#ifdef CURVEBEAM_COMPILED
#ifndef CURVEBEAM_DETAIL_LINALG
#define CURVEBEAM_DETAIL_LINALG extern template
#endif

namespace curvebeam::detail {

CURVEBEAM_DETAIL_LINALG List<int> elimination_order(const List<int>&, const List<int>&);
CURVEBEAM_DETAIL_LINALG SolverChoice<double> symmetric_solvers<double>();
CURVEBEAM_DETAIL_LINALG SolverChoice<double> unsymmetric_solvers<double>();

}  // namespace curvebeam::detail

#endif
