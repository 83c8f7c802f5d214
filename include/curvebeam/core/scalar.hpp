#pragma once

#include <algorithm>
#include <bit>
#include <boost/math/constants/constants.hpp>
#include <boost/math/differentiation/autodiff.hpp>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/opaque.hpp>
#include <limits>
#include <type_traits>

namespace curvebeam {

/// A real number type: built in, Boost.Multiprecision, or Boost.Math autodiff over either.
template <class T>
concept Scalar = std::floating_point<T> ||
    (std::is_class_v<T>&& std::numeric_limits<T>::is_specialized &&
     !std::numeric_limits<T>::is_integer);

/// What may be passed where a T is wanted: any built-in number, or whatever converts by itself.
template <class U, class T>
concept NumberFor = std::is_arithmetic_v<U> ||
    (std::convertible_to<U, T>&& requires(const U& number) { number / number; });

namespace detail {

/// For deduction guides. The cast makes it one atom, which no constructor's constraint outranks.
template <class N>
concept ScalarOrInteger = (static_cast<bool>(Scalar<N> || std::integral<N>));

template <class T, std::size_t Order>
using Fvar = boost::math::differentiation::detail::fvar<T, Order>;

template <class T>
struct ScalarTraits {
  using Real = T;
  static constexpr int derivative_order = 0;
};

template <class T, std::size_t Order>
struct ScalarTraits<Fvar<T, Order>> {
  using Real = typename ScalarTraits<T>::Real;
  static constexpr int derivative_order = ScalarTraits<T>::derivative_order + int{Order};
};

/// T without its derivatives.
template <class T>
using Real = typename ScalarTraits<T>::Real;

template <class T>
inline constexpr bool is_autodiff = !std::is_same_v<T, Real<T>>;

/// An iteration that has converged in value needs this many more passes for its derivatives.
template <class T>
inline constexpr int derivative_order = ScalarTraits<T>::derivative_order;

template <class... Numbers>
struct Promotion {
  using type = double;
};

template <class First, class... Rest>
struct Promotion<First, Rest...> {
  using Others = typename Promotion<Rest...>::type;
  static constexpr bool wins =
      Scalar<First> && (std::is_class_v<First> || (std::is_integral_v<Rest> && ...) ||
                        (!std::is_class_v<Others> && sizeof(First) > sizeof(Others)));
  using type = std::conditional_t<wins, First, Others>;
};

/// The scalar that a mix of arguments stands for. Integers alone give double.
template <class... Numbers>
using Promoted = typename Promotion<Numbers...>::type;

template <class T>
Real<T> real_part(const T& x) {
  return static_cast<Real<T>>(x);
}

/// Step sizes, norms and error estimates only steer the work, so they are doubles for every T.
template <class T>
double to_double(const T& x) {
  return static_cast<double>(real_part(x));
}

template <class T>
double magnitude(const T& x) {
  return std::abs(to_double(x));
}

/// Reads the exponent's bits, because -ffast-math turns `std::isfinite` into `true`.
template <class T>
bool is_finite(const T& x) {
  // Under that flag, Clang drops the branch in which a class converts to an infinite double.
  if constexpr (std::is_class_v<Real<T>> && requires { isfinite(real_part(x)); }) {
    if (!isfinite(real_part(x))) return false;
  }
  constexpr std::uint64_t exponent = 0x7ff0'0000'0000'0000;
  const double value = to_double(x);
  return (std::bit_cast<std::uint64_t>(opaque(value)) & exponent) != exponent;
}

template <Scalar T>
double epsilon() {
  static const auto value = static_cast<double>(std::numeric_limits<Real<T>>::epsilon());
  return value;
}

template <Scalar T>
T pi() {
  return T(boost::math::constants::pi<Real<T>>());
}

// With these, one formula serves scalars and, through argument-dependent lookup, SIMD batches.
inline bool any(bool condition) { return condition; }

template <class T>
T select(bool condition, const T& yes, const T& no) {
  return condition ? yes : no;
}

}  // namespace detail

/// The relative error that analyses in T aim for: five eighths of T's digits.
template <Scalar T = double>
double default_tolerance() {
  static const double value = std::pow(detail::epsilon<T>(), 0.625);
  return value;
}

namespace detail {

/// The relative error that analyses with history aim for, unless they are told otherwise.
inline constexpr double default_accuracy = 1e-5;

/// The least that they can aim for. Below it, the cells of a hinge are lost in the rounding.
template <Scalar T>
double finest_accuracy() {
  return std::max(6 * default_tolerance<T>(), 1e-9);
}

/// A result that may be off by this share gets a warning, unless the tolerance is about as loose.
inline double doubtful_share(double tolerance) { return std::max(1e-5, 10 * tolerance); }

}  // namespace detail

/// Degrees to radians. An integer gives a double.
template <class Number>
requires Scalar<Number> || std::integral<Number>
auto radians(const Number& degrees) -> detail::Promoted<Number> {
  using T = detail::Promoted<Number>;
  return static_cast<T>(degrees) / 180 * detail::pi<T>();
}

}  // namespace curvebeam
