#pragma once

#include <array>
#include <curvebeam/core/quadrature.hpp>
#include <curvebeam/section/law.hpp>

namespace curvebeam::detail {

/// ∫f dt, where `f(t)` gives its slope too. The rule is right where it leads from that slope back
/// to f and to t f at the ends, which no kink can hide from. Elsewhere the range is halved.
template <Scalar T, class Function>
T integral_of_sloped(const Function& f, const T& from, const T& to, double allowed, int& panels) {
  const T half = (to - from) / 2;
  const T start = f(from)[0];
  const T end = f(to)[0];
  T sum(0);
  T miss = start - end;
  T moment_miss = -half * (start + end);
  for_each_gauss_point(from, to, [&](const T& t, const T& dt) {
    const std::array<T, 2> own = f(t);
    sum += dt * own[0];
    miss += dt * own[1];
    moment_miss += dt * (own[0] + (t - from - half) * own[1]);
  });
  if (--panels < 0 || !(magnitude(T(half * miss)) + magnitude(moment_miss) > allowed)) return sum;
  const T first = integral_of_sloped(f, from, T(from + half), allowed, panels);
  return first + integral_of_sloped(f, T(from + half), to, allowed, panels);
}

/// Work per length done on a section, along a straight path from rest to `forces`.
template <Scalar T, class Prepared>
T stored_energy(const Prepared& section, const SectionForces<T>& forces, const T& shear) {
  const Strains<T> strains = section.respond(forces).strains;
  T energy(0);
  if constexpr (requires { section.energy(strains); }) {
    energy = section.energy(strains);
  } else if constexpr (requires { section.resist(strains); }) {  // A polynomial.
    for_each_gauss_point<T>(T(0), T(1), [&](const T& t, const T& dt) {
      const Strains<T> part{T(t * strains.strain), T(t * strains.curvature_change)};
      energy += dt * work(section.resist(part).forces, strains);
    });
  } else {
    const auto complementary = [&](const T& t) {
      const Response<T> part = section.respond({T(t * forces.normal), T(t * forces.moment)});
      return std::array{work(forces, part.strains), work(forces, apply(part.compliance, forces))};
    };
    int panels = 2000;  // A kink takes some forty. Noise would take them without end.
    const T whole = work(forces, strains);
    energy = whole - integral_of_sloped(complementary, T(0), T(1),
                                        default_tolerance<T>() * magnitude(whole) / 10, panels);
  }
  if constexpr (Shears<Prepared>) energy += section.shear_compliance * shear * shear / 2;
  return energy;
}

}  // namespace curvebeam::detail
