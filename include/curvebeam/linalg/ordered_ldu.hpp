#pragma once

#include <concepts>
#include <curvebeam/linalg/ldu.hpp>
#include <curvebeam/linalg/ordering.hpp>

namespace curvebeam::detail {

struct MinimumDegree {
  template <std::signed_integral Index>
  static List<Index> of(const List<Index>& starts, const List<Index>& rows) {
    // Two joints have no fill to avoid.
    return starts.size() <= 3 ? BandOrder::of(starts, rows) : elimination_order(starts, rows);
  }
};

template <Scalar R, bool Symmetric>
using DefaultSolver = Ldu<R, Symmetric, MinimumDegree>;

template <Scalar R>
SolverChoice<R> symmetric_solvers() {
  return {&make_solver<R, DefaultSolver<R, true>>,
          &make_solver<Wide<R>, DefaultSolver<Wide<R>, true>>};
}

template <Scalar R>
SolverChoice<R> unsymmetric_solvers() {
  return {&make_solver<R, DefaultSolver<R, false>>,
          &make_solver<Wide<R>, DefaultSolver<Wide<R>, false>>};
}

}  // namespace curvebeam::detail
