#pragma once

#include <curvebeam/linalg/default_solvers.hpp>
#include <curvebeam/linalg/eigen/lowest.hpp>
#include <curvebeam/linalg/ordering.hpp>
#include <functional>

// What curvebeam::compiled holds of this folder. src/linalg.cpp makes these lines definitions.

#ifdef CURVEBEAM_COMPILED
#ifndef CURVEBEAM_DETAIL_LINALG
#define CURVEBEAM_DETAIL_LINALG extern template
#endif

namespace curvebeam::detail {

CURVEBEAM_DETAIL_LINALG List<int> elimination_order(const List<int>&, const List<int>&);
CURVEBEAM_DETAIL_LINALG SolverChoice<double> symmetric_solvers<double>();
CURVEBEAM_DETAIL_LINALG SolverChoice<double> unsymmetric_solvers<double>();
CURVEBEAM_DETAIL_LINALG List<DensePair<double>> dense_eigenpairs(const Rows<double>&, bool, double);
CURVEBEAM_DETAIL_LINALG EigenReport lowest_eigenspace<double>(
    Pencil&, const EigenRequest&, const std::function<void(const Eigenspace&)>&);

}  // namespace curvebeam::detail

#endif
