#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/geometry.hpp>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/linalg/double_word.hpp>
#include <type_traits>

// An assembled matrix loses a soft part's stiffness in the rounding of a stiff neighbour's. Such a
// matrix is assembled and factored with twice the digits, while all else stays as it is.

namespace curvebeam::detail {

/// A multiprecision type has as many digits as its user thought wise.
template <class T>
struct Widening {
  using type = T;
};

template <std::floating_point R>
struct Widening<R> {
  using type = std::conditional_t<std::is_same_v<R, float>, double, DoubleWord<R>>;
};

template <class T, std::size_t Order>
struct Widening<Fvar<T, Order>> {
  using type = Fvar<typename Widening<T>::type, Order>;
};

template <Scalar T>
using Wide = typename Widening<T>::type;

/// Between a scalar and its wide one, with any derivatives.
template <Scalar To, Scalar From>
To convert(const From& x) {
  if constexpr (is_autodiff<To> && !std::is_same_v<To, From>) {
    To result;
    using Part = std::decay_t<decltype(result[0])>;
    for (std::size_t i = 0; i <= derivative_order<To> - derivative_order<Part>; ++i) {
      coefficient(result, i) = convert<Part>(x[i]);
    }
    return result;
  } else {
    return static_cast<To>(x);
  }
}

template <Scalar To, Scalar From>
Point<To> convert(const Point<From>& point) {
  return {convert<To>(point.x), convert<To>(point.y)};
}

template <Scalar To, Scalar From>
Point3<To> convert(const Point3<From>& point) {
  return {Computed{}, convert<To>(point.x), convert<To>(point.y), convert<To>(point.z)};
}

/// What a factorisation tells of its matrix.
struct PivotReport {
  int negative_pivots = 0;
  double growth = 1;  ///< by which small pivots have magnified the entries, and so their rounding

  /// Of two matrices that are eliminated one after the other.
  [[nodiscard]] PivotReport with(const PivotReport& other) const {
    return {negative_pivots + other.negative_pivots, std::max(growth, other.growth)};
  }
};

}  // namespace curvebeam::detail
