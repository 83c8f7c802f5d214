#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <curvebeam/analysis/modes.hpp>
#include <curvebeam/element/beam/metric.hpp>
#include <curvebeam/structure/assembly.hpp>
#include <utility>

namespace curvebeam::detail {

/// Improves the answer `x` of `Assembly::solve` by conjugate gradients, with the factors as the
/// preconditioner. Rounding spoils only their few softest modes, however badly, and each pass
/// mends one. `imbalance()` gives the loads that `x` leaves unbalanced. A `neutral` mode is left
/// out.
template <Scalar T, std::invocable Imbalance>
void refine(Assembly<T>& assembly, Field<T>& x, const Imbalance& imbalance,
            const SoftestMode<T>* neutral = nullptr) {
  const auto work = [](const Field<T>& loads, const Field<T>& moves) {
    T sum(0);
    for (std::size_t i = 0; i < loads.size(); ++i)
      sum += dot(loads[i].displacement, moves[i].displacement);
    return sum;
  };
  const double size = assembly.model().size;
  const double enough = std::pow(assembly.model().tolerance, 0.7);
  Field<T> direction(x.size());
  Field<T> resistance(x.size());  // −K direction
  T stiffness(1);
  for (int pass = 0; pass < 12; ++pass) {
    const Field<T> left = imbalance();
    Field<T> next = left;
    assembly.solve(next, T(0), T(0));
    if (neutral) neutral->remove_from(next);
    add_to(next, T(work(resistance, next) / stiffness), direction);
    direction = std::move(next);
    resistance = assembly.imbalance(direction, T(0));
    stiffness = -work(resistance, direction);
    const T share = work(left, direction) / stiffness;
    if (!is_finite(share)) return;
    add_to(x, share, direction);
    if (magnitude(share) * peaks_of(direction, size).rotation <=
        enough * peaks_of(x, size).rotation) {
      return;
    }
  }
}

}  // namespace curvebeam::detail
