#pragma once

#include <concepts>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/force.hpp>
#include <curvebeam/core/point.hpp>
#include <functional>
#include <type_traits>

namespace curvebeam {

/// What a potential is told of a section. U is a T with derivatives.
template <class U, Scalar T = double>
struct Here {
  Point<U> position;  ///< where it is now
  Displacement<U> displacement;
  T fraction;  ///< of the member's unloaded length
};

/// A template, such as a generic lambda, from a `Here` to an energy per unloaded length.
template <class F, class T>
concept PotentialFunction = std::copy_constructible<std::decay_t<F>> &&
    requires(const F& energy, const Here<detail::Dual<T, 2>, T>& here) {
  static_cast<detail::Dual<T, 2>>(energy(here));
};

namespace detail {

template <Scalar T>
using PlaneEnergy = std::function<Dual<T, 2>(const Here<Dual<T, 2>, T>&)>;

}  // namespace detail

}  // namespace curvebeam
