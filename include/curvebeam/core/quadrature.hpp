#pragma once

#include <boost/math/quadrature/gauss.hpp>
#include <cstddef>
#include <curvebeam/core/scalar.hpp>
#include <limits>

namespace curvebeam::detail {

/// Gauss points that give all of T's digits when the integrand's nearest pole is one interval's
/// length away, where each point gains a factor (3 + √8)² = 34.
template <Scalar T>
inline constexpr unsigned gauss_order = [] {
  constexpr unsigned digits = std::numeric_limits<Real<T>>::digits10;
  if (digits <= 7) return 7U;
  if (digits <= 15) return 10U;
  return digits <= 21 ? 15U : digits * 7 / 10;
}();

/// Calls `visit(x, weight)` at the Gauss points of [from, to].
template <Scalar T, unsigned Order = gauss_order<T>, class Visit>
void for_each_gauss_point(const T& from, const T& to, Visit&& visit) {
  using Rule = boost::math::quadrature::gauss<Real<T>, Order>;
  const T middle = (from + to) / 2;
  const T half = (to - from) / 2;
  const auto& abscissae = Rule::abscissa();
  const auto& weights = Rule::weights();
  // Boost lists the positive half; an odd rule starts with the centre.
  for (std::size_t i = Order % 2; i < 2 * abscissae.size(); ++i) {
    const T offset = half * abscissae[i / 2];
    visit(i % 2 == 0 ? T(middle - offset) : T(middle + offset), T(half * weights[i / 2]));
  }
}

}  // namespace curvebeam::detail
