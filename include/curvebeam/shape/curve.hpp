#pragma once

#include <concepts>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/shape/concept.hpp>
#include <type_traits>
#include <utility>

namespace curvebeam {

/// A function that automatic differentiation can run: write `[](auto t) { return sin(t); }`,
/// with no `std::` in front of the mathematics.
template <class F, class T>
concept GenericFunction = std::invocable<const F&, detail::Dual<T, 2>>;

/// The curve (x(t), y(t)), for t from `t_from` to `t_to`.
template <Scalar T, GenericFunction<T> X, GenericFunction<T> Y>
class Curve {
 public:
  using scalar_type = T;

  Curve(detail::Passed<X> x_of_t, detail::Passed<Y> y_of_t, const NumberFor<T> auto& t_from,
        const NumberFor<T> auto& t_to)
      : x_(detail::taken(x_of_t)),
        y_(detail::taken(y_of_t)),
        from_(detail::given<T>(t_from)),
        to_(detail::given<T>(t_to)) {}

  template <Scalar U>
  [[nodiscard]] Point<U> position(const U& fraction) const {
    const U t = U(from_) + fraction * U(T(to_ - from_));
    return {U(x_(t)), U(y_(t))};
  }

  void validate() const {
    detail::require_finite(from_, "the curve's first t");
    detail::require_finite(to_, "the curve's last t");
  }

 private:
  X x_;
  Y y_;
  T from_;
  T to_;
};

/// The scalar is that of the range of t.
template <class X, class Y, class From, class To>
Curve(X, Y, From, To) -> Curve<detail::Promoted<From, To>, X, Y>;

}  // namespace curvebeam
