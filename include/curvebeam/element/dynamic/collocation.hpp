#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/quadrature.hpp>
#include <tuple>
#include <utility>

namespace curvebeam::detail {

/// Gauss's points on [0, 1], in order. Collocation at p of them has the order 2p, and keeps a
/// symmetric problem symmetric.
template <Scalar T, unsigned Order = gauss_order<T>>
struct Collocation {
  static constexpr std::size_t size = Order;
  using Values = std::array<T, size>;

  Values points;
  Values weights;
  std::array<Values, size> integrals;  ///< from 0 to each point, of each Lagrange polynomial
  std::array<Values, size> shares;     ///< the same over the weights

  static const Collocation& rule() {
    static const Collocation made;
    return made;
  }

  /// The Lagrange polynomials at x.
  [[nodiscard]] Values basis(const T& x) const {
    Values values;
    for (std::size_t j = 0; j < size; ++j) {
      values[j] = T(1);
      for (std::size_t k = 0; k < size; ++k) {
        if (k != j) values[j] *= (x - points[k]) / (points[j] - points[k]);
      }
    }
    return values;
  }

  /// Their integrals from 0 to x.
  [[nodiscard]] Values integrals_to(const T& x) const {
    Values sums;
    sums.fill(T(0));
    for (std::size_t k = 0; k < size; ++k) {
      const Values values = basis(x * points[k]);
      for (std::size_t j = 0; j < size; ++j) sums[j] += x * weights[k] * values[j];
    }
    return sums;
  }

 private:
  CURVEBEAM_DETAIL_RARE Collocation() {
    std::array<std::pair<T, T>, size> nodes;
    auto node = nodes.begin();
    for_each_gauss_point<T, Order>(T(0), T(1), [&](const T& x, const T& weight) {
      *node++ = {x, weight};
    });
    std::sort(nodes.begin(), nodes.end());
    for (std::size_t j = 0; j < size; ++j) std::tie(points[j], weights[j]) = nodes[j];
    for (std::size_t i = 0; i < size; ++i) {
      integrals[i] = integrals_to(points[i]);
      for (std::size_t j = 0; j < size; ++j) shares[i][j] = integrals[i][j] / weights[j];
    }
  }
};

}  // namespace curvebeam::detail
