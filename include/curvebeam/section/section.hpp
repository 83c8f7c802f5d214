#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/quadrature.hpp>
#include <curvebeam/core/scalar.hpp>

namespace curvebeam {

/// The range of z, the distance from the centroid towards the member's right, that a section
/// covers.
template <Scalar T = double>
struct Extent {
  T low;
  T high;
};

/// A cross-section. `for_each_fibre(curvature, visit)` calls `visit(z, area)` at the points of a
/// quadrature rule that is accurate for smooth functions divided by powers of 1 + z·curvature.
template <class S>
concept Section = Scalar<typename S::scalar_type> &&
    requires(const S& section, const typename S::scalar_type& curvature,
             void (*visit)(const typename S::scalar_type&, const typename S::scalar_type&)) {
  { section.extent() } -> std::same_as<Extent<typename S::scalar_type>>;
  section.for_each_fibre(curvature, visit);
};

namespace detail {

/// A section that also has such a rule for any layer: `for_each_fibre(curvature, layer, visit)`.
template <class S>
concept LayeredSection = Section<S> &&
    requires(const S& section, const typename S::scalar_type& curvature,
             void (*visit)(const typename S::scalar_type&, const typename S::scalar_type&)) {
  section.for_each_fibre(curvature, section.extent(), visit);
};

/// Refuses a section that reaches its centre of curvature, where a fibre would have no length.
template <Scalar T>
void require_clearance(const Extent<T>& extent, const T& curvature) {
  const T reach = curvature > 0 ? T(-extent.low) : extent.high;
  // Closer than a millionth of the radius, no quadrature resolves the innermost fibres.
  const double share = to_double(reach) * magnitude(curvature);
  if (!is_finite(share) || share >= 1 - 1e-6) {
    refuse({"the section extends ", reach, " from its centroid and so reaches the centre of ",
            "curvature, ", 1 / magnitude(curvature), " away; make it thinner or the bend wider"});
  }
}

/// Cuts [from, to] into panels over which 1 + zκ changes by a factor of 1.5 at most.
template <Scalar T, class Visit>
void for_each_graded_panel(const T& from, const T& to, const T& curvature, Visit&& visit) {
  const double first = 1 + to_double(T(from * curvature));
  const double last = 1 + to_double(T(to * curvature));
  int panels = 1;
  for (double ratio = std::max(first / last, last / first); ratio > 1.5 && panels < 64;
       ratio /= 1.5) {
    ++panels;
  }
  T start = from;
  for (int i = 1; i <= panels; ++i) {
    T end = to;
    if (i < panels) {
      const double stretch = first * std::pow(last / first, static_cast<double>(i) / panels);
      end = from + (to - from) * T((stretch - first) / (last - first));
    }
    visit(start, end);
    start = end;
  }
}

/// The Gauss points of those panels.
template <Scalar T, class Visit>
void for_each_graded_point(const T& from, const T& to, const T& curvature, Visit&& visit) {
  for_each_graded_panel(from, to, curvature, [&](const T& start, const T& end) {
    for_each_gauss_point(start, end, visit);
  });
}

}  // namespace detail

template <Section S>
typename S::scalar_type area(const S& section) {
  using T = typename S::scalar_type;
  if constexpr (requires { section.area(); }) {
    return section.area();
  } else {
    T sum(0);
    section.for_each_fibre(T(0), [&](const T& /*z*/, const T& share) { sum += share; });
    return sum;
  }
}

/// Iκ = ∫ z² / (1 + zκ) dA, which is the ordinary I of a straight member.
template <Section S>
typename S::scalar_type second_moment(
    const S& section, const typename S::scalar_type& curvature = typename S::scalar_type(0)) {
  using T = typename S::scalar_type;
  detail::require_clearance(section.extent(), curvature);
  if constexpr (requires { section.second_moment(curvature); }) {
    return section.second_moment(curvature);
  } else {
    T sum(0);
    section.for_each_fibre(
        curvature, [&](const T& z, const T& share) { sum += share * z * z / (1 + z * curvature); });
    return sum;
  }
}

namespace detail {

template <Section S>
void validate_section(const S& section) {
  using T = typename S::scalar_type;
  if constexpr (requires { section.validate(); }) {
    section.validate();
  } else {
    T moment(0);
    section.for_each_fibre(T(0), [&](const T& z, const T& share) { moment += z * share; });
    require_positive(area(section), "the section's area");
    require_positive(second_moment(section), "the section's second moment");
    const T offset = moment / area(section);
    if (magnitude(offset) > default_tolerance<T>() * to_double(section.extent().high)) {
      refuse({"the section's centroid is at z = ", offset, "; measure z from the centroid"});
    }
  }
}

}  // namespace detail
}  // namespace curvebeam
