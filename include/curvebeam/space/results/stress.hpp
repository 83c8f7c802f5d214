#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/analysis/results/answers.hpp>
#include <curvebeam/analysis/results/peak_search.hpp>
#include <curvebeam/space/results/read.hpp>
#include <optional>
#include <utility>

namespace curvebeam::detail {

template <Scalar T>
RodFibres<T> fibres_at(const Solution<T, Space>& solution, std::size_t member,
                       const Reading<T, Space>& reading) {
  std::optional<RodFibres<T>> fibres = solution.member(member).bar->fibres(reading.fraction);
  if (!fibres)
    refuse({member_name(member),
            ": its law has no section, and so no fibres to give a stress for; ",
            "build the law from a section and its moduli"});
  return std::move(*fibres);
}

/// The normal stress at (y, z).
template <Scalar T>
space::PeakStress<T> fibre_stress(const RodFibres<T>& fibres, const Reading<T, Space>& reading,
                                  const Point<T>& at) {
  const Sextet<T>& e = reading.elastic;
  return {reading.past ? reading.past->fibre(at).stress
                       : T(fibres.modulus * (e.linear.x + at.y * e.turn.y - at.x * e.turn.z)),
          reading.station.fraction, at.x, at.y};
}

/// The fibre that a change of curvature stretches most, or else least.
template <Scalar T>
Point<T> outer_fibre(const Profile<T>& profile, const Point3<T>& curvature, bool most) {
  const Point<T> slope = T(most ? 1 : -1) * Point<T>{T(-curvature.z), curvature.y};
  if (profile.corners.empty())
    return profile.radii[1] * (size_of(slope) > 0 ? T(1 / norm(slope)) * slope : Point<T>{1, 0});
  return *std::max_element(
      profile.corners.begin(), profile.corners.end(),
      [&](const Point<T>& a, const Point<T>& b) { return dot(a, slope) < dot(b, slope); });
}

/// The greatest normal stress in a section, or else the least. A residual one may be inside.
template <Scalar T>
space::PeakStress<T> outer_stress(const RodFibres<T>& fibres, const Reading<T, Space>& reading,
                                  bool greatest) {
  const space::PeakStress<T> outer =
      fibre_stress(fibres, reading, outer_fibre(fibres.profile, reading.elastic.turn, greatest));
  if (!reading.past) return outer;
  const FibreState<T> inner = reading.past->extreme(greatest);
  if (greatest ? inner.stress <= outer.stress : inner.stress >= outer.stress) return outer;
  return {inner.stress, reading.station.fraction, inner.place.x, inner.place.y};
}

/// The larger of those in the two fibres that its permanent curvature strains most, with any shear.
template <Scalar T>
T outer_plastic_strain(const Profile<T>& profile, const Reading<T, Space>& reading) {
  if (!reading.past) return T(0);
  const auto& strains = reading.past->path.back();
  const Point3<T> set = Point3<T>{strains[1], strains[2], strains[3]} - reading.elastic.turn;
  return std::max(reading.past->fibre(outer_fibre(profile, set, false)).plastic_size,
                  reading.past->fibre(outer_fibre(profile, set, true)).plastic_size);
}

/// On a round section that yields in torsion, it is that of the outermost fibres.
template <Scalar T>
T torsional_stress_in(const Profile<T>& profile, const Reading<T, Space>& reading) {
  T stress(0);
  if (reading.past && profile.corners.empty()) {
    // Those on the neutral axis have most of their strength left for it.
    const Point<T> bent = outer_fibre(profile, reading.station.curvature_change, true);
    for (const Point<T>& place : {bent, left_of(bent), T(-1) * bent, T(-1) * left_of(bent)}) {
      const T own = reading.past->fibre(place).shear_stress;
      if (magnitude(own) > magnitude(stress)) stress = own;
    }
  }
  return stress != 0 ? stress : T(reading.station.torque / *profile.torsion_modulus);
}

template <Scalar T>
space::PeakStress<T> outer_stress_at(const Solution<T, Space>& solution, std::size_t member,
                                     const Reading<T, Space>& reading, bool greatest) {
  return outer_stress(fibres_at(solution, member, reading), reading, greatest);
}

template <Scalar T>
T stress_at(const Solution<T, Space>& solution, std::size_t member,
            const Reading<T, Space>& reading, const T& y, const T& z) {
  const RodFibres<T> fibres = fibres_at(solution, member, reading);
  const Profile<T>& profile = fibres.profile;
  const Point<T> at{y, z};
  const double slack = 1 + default_tolerance<T>();
  bool is_inside = is_finite(T(y + z)) && size_of(at) * slack >= to_double(profile.radii[0]);
  if (profile.corners.empty())
    is_inside = is_inside && size_of(at) <= slack * to_double(profile.radii[1]);
  // Of a polygon, only the box round it.
  for (std::size_t i = 0; i < 2 && !profile.corners.empty(); ++i) {
    is_inside =
        is_inside &&
        std::any_of(profile.corners.begin(), profile.corners.end(), [&](const Point<T>& corner) {
          return entry(corner, i) * entry(at, i) >= 0 &&
                 slack * magnitude(entry(corner, i)) >= magnitude(entry(at, i));
        });
  }
  if (!is_inside)
    refuse({member_name(member), ": (y, z) is ", coordinates_of(at), ", outside the section"});
  return fibre_stress(fibres, reading, at).stress;
}

/// It lies all round a circle, and in the middle of a rectangle's longer sides.
template <Scalar T>
space::PeakStress<T> torsional_stress_at(const Solution<T, Space>& solution, std::size_t member,
                                         const Reading<T, Space>& reading, bool /*side*/) {
  const Profile<T> profile = fibres_at(solution, member, reading).profile;
  if (!profile.torsion_modulus)
    refuse({member_name(member),
            ": a torsion constant alone does not tell the shear stress; read the torque instead"});
  const Point<T> half =
      profile.corners.empty() ? Point<T>{profile.radii[1], profile.radii[1]} : profile.corners[0];
  const bool is_flat = half.x <= half.y;
  return {torsional_stress_in(profile, reading), reading.station.fraction, is_flat ? half.x : T(0),
          is_flat ? T(0) : half.y};
}

template <Scalar T>
space::PeakStress<T> peak_stress_in(const Solution<T, Space>& solution, std::size_t member) {
  return PeakSearch<T, Space>(solution, member, &outer_stress_at<T>).run();
}

template <Scalar T>
T OwnQuery<T, Space>::stress(Solved solution, const Member& member, const T& fraction, const T& y,
                             const T& z) {
  return stress_at(solution, index_of(member, solution),
                   readings_at(solution, member, {fraction})[0], y, z);
}

template <Scalar T>
T OwnQuery<T, Space>::plastic_strain(Solved solution, const Member& member, const T& fraction,
                                     const T& y, const T& z) {
  const Reading<T, Space> reading = readings_at(solution, member, {fraction})[0];
  static_cast<void>(
      stress_at(solution, index_of(member, solution), reading, y, z));  // Checks (y, z).
  return reading.past ? reading.past->fibre({y, z}).plastic_strain : T(0);
}

template <Scalar T>
T OwnQuery<T, Space>::torsional_stress(Solved solution, const Member& member, const T& fraction) {
  return torsional_stress_at(solution, index_of(member, solution),
                             readings_at(solution, member, {fraction})[0], true)
      .stress;
}

template <Scalar T>
space::PeakStress<T> OwnQuery<T, Space>::peak_torsional_stress(Solved solution,
                                                               const Member& member) {
  return PeakSearch<T, Space>(solution, index_of(member, solution), &torsional_stress_at<T>).run();
}

}  // namespace curvebeam::detail
