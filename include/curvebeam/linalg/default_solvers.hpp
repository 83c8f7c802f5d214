#pragma once

#include <curvebeam/core/linkage.hpp>
#include <curvebeam/linalg/counting_solver.hpp>

namespace curvebeam::detail {

// The library's own sparse factorisations.

template <Scalar R>
SolverChoice<R> symmetric_solvers();

template <Scalar R>
SolverChoice<R> unsymmetric_solvers();

// src/linalg.cpp holds these, with an Eigen of its own.
#ifdef CURVEBEAM_COMPILED
extern template SolverChoice<double> symmetric_solvers<double>();
extern template SolverChoice<double> unsymmetric_solvers<double>();
#endif

}  // namespace curvebeam::detail

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/linalg/ordered_ldu.hpp>
#endif
