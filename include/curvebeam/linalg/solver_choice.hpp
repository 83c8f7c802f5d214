#pragma once

#include <curvebeam/core/access.hpp>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/linalg/counting_solver.hpp>

namespace curvebeam {

/// The choice of a factorisation for a symmetric tangent. The default is a sparse LDLᵀ.
template <Scalar R = double>
class SparseSolver {
 public:
  SparseSolver() = default;

 private:
  friend struct detail::Access;
  explicit SparseSolver(typename detail::CountingSolver<R>::Factory factory) : inside_(factory) {}

  typename detail::CountingSolver<R>::Factory inside_ = nullptr;
};

}  // namespace curvebeam
