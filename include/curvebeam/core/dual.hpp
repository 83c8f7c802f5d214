#pragma once

#include <cstddef>
#include <curvebeam/core/scalar.hpp>

// Derivatives with respect to a variable of the library's own, on top of any that the user's
// scalar carries. Boost tells variables apart by their depth of nesting, so ours goes innermost.

namespace curvebeam::detail {

template <class T, std::size_t Order>
struct Extension {
  using type = Fvar<T, Order>;
};

template <class T, std::size_t Outer, std::size_t Order>
struct Extension<Fvar<T, Outer>, Order> {
  using type = Fvar<typename Extension<T, Order>::type, Outer>;
};

template <class T, std::size_t Order = 1>
using Dual = typename Extension<T, Order>::type;

/// Boost offers Taylor coefficients for reading only; `x` itself is not const.
template <class T, std::size_t Order>
T& coefficient(Fvar<T, Order>& x, std::size_t power) {
  return const_cast<T&>(x[power]);  // NOLINT(cppcoreguidelines-pro-type-const-cast)
}

template <std::size_t Order = 1, class T>
Dual<T, Order> make_dual(const T& value, const T& slope) {
  Dual<T, Order> result;
  if constexpr (is_autodiff<T>) {
    for (std::size_t i = 0; i <= T::order_sum - derivative_order<std::decay_t<decltype(value[0])>>;
         ++i) {
      coefficient(result, i) = make_dual<Order>(value[i], slope[i]);
    }
  } else {
    coefficient(result, 0) = value;
    coefficient(result, 1) = slope;
    for (std::size_t i = 2; i <= Order; ++i) coefficient(result, i) = T(0);
  }
  return result;
}

/// The Taylor coefficient of the given power in the library's variable.
template <class T, class Inner, std::size_t Order>
T taylor_part(const Fvar<Inner, Order>& x, std::size_t power) {
  if constexpr (is_autodiff<T>) {
    T result;
    for (std::size_t i = 0; i <= Order; ++i) {
      coefficient(result, i) = taylor_part<std::decay_t<decltype(result[0])>>(x[i], power);
    }
    return result;
  } else {
    return x[power];
  }
}

/// `value` as a U, which is T itself or its Dual.
template <class U, class T>
U lift(const T& value) {
  if constexpr (std::is_same_v<U, T>) {
    return value;
  } else {
    return make_dual(value, T(Real<T>(0)));
  }
}

/// Calls `visit` on each real number inside x: the value first, then every derivative.
template <class T, class Visit>
void for_each_part(T& x, Visit&& visit) {
  if constexpr (is_autodiff<T>) {
    constexpr int own_order = derivative_order<T> - derivative_order<std::decay_t<decltype(x[0])>>;
    for (int i = 0; i <= own_order; ++i) {
      for_each_part(coefficient(x, static_cast<std::size_t>(i)), visit);
    }
  } else {
    visit(x);
  }
}

}  // namespace curvebeam::detail
