#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/scalar.hpp>
#include <optional>

namespace curvebeam {

/// How the grid points of a `FiniteDifference` member are spread.
enum class Spacing {
  arc_length,
  parameter  ///< evenly in the shape's own parameter: for a `Parabola`, in x
};

/// How a scheme wants a member to be marched.
struct Discretisation {
  std::optional<double> tolerance{};  ///< of an adaptive scheme; the scalar's default if empty
  std::int64_t segments = 0;          ///< of a fixed grid
  Spacing spacing = Spacing::arc_length;
};

/// `adaptive` picks the march, and `discretisation()` sets it up.
template <class S>
concept Scheme = requires(const S& scheme) {
  typename std::bool_constant<S::adaptive>;
  { scheme.discretisation() } -> std::same_as<Discretisation>;
};

/// The default scheme: a high-order march with error control, in as many spans as the forces need.
struct Adaptive {
  static constexpr bool adaptive = true;

  Adaptive() = default;
  template <Scalar T>
  explicit Adaptive(const T& tolerance) : tolerance_(detail::to_double(tolerance)) {}

  [[nodiscard]] Discretisation discretisation() const { return {.tolerance = tolerance_}; }

 private:
  std::optional<double> tolerance_;
};

/// The paper's march, in one shot. A member gets at least one segment between any two kinks.
struct FiniteDifference {
  static constexpr bool adaptive = false;

  explicit FiniteDifference(std::integral auto segments, Spacing spacing = Spacing::arc_length)
      : segments_(static_cast<std::int64_t>(segments)), spacing_(spacing) {}

  [[nodiscard]] Discretisation discretisation() const {
    return {.segments = segments_, .spacing = spacing_};
  }

 private:
  std::int64_t segments_;
  Spacing spacing_;
};

/// `automatic` says whether the march's derivatives come from automatic differentiation.
template <class J>
concept JacobianMethod = requires {
  typename std::bool_constant<J::automatic>;
};

/// The default: the march carries its hand-linearised equations along.
struct HandJacobian {
  static constexpr bool automatic = false;
};

/// The plain march, run on Boost.Math autodiff scalars.
struct AutoJacobian {
  static constexpr bool automatic = true;
};

namespace detail {

/// A scheme's settings, checked for a scalar. `segments` is zero for an adaptive one.
struct Resolution {
  double tolerance;
  std::size_t segments;
  Spacing spacing;
};

template <Scalar T, Scheme S>
Resolution resolution_of(const S& scheme) {
  const Discretisation asked = scheme.discretisation();
  if constexpr (S::adaptive) {
    const double tolerance = asked.tolerance.value_or(default_tolerance<T>());
    const double least = std::pow(epsilon<T>(), 0.85);
    if (!is_finite(tolerance) || tolerance < least || tolerance >= 1) {
      refuse({"the tolerance is ", tolerance, "; give one from ", least,
              " to below 1, or use a scalar with more digits"});
    }
    // Any coarser, and the march's own error could pass for a buckling mode.
    return {std::min(tolerance, 1e-4), 0, asked.spacing};
  } else {
    if (asked.segments < 1 || asked.segments > static_cast<std::int64_t>(limits::segments)) {
      refuse({"FiniteDifference has ", asked.segments, " segments; give from 1 to ",
              limits::segments});
    }
    return {default_tolerance<T>(), static_cast<std::size_t>(asked.segments), asked.spacing};
  }
}

}  // namespace detail
}  // namespace curvebeam
