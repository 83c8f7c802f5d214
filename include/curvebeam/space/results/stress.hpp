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
  return {T(fibres.modulus * (e.linear.x + at.y * e.turn.y - at.x * e.turn.z)),
          reading.station.fraction, at.x, at.y};
}

/// The greatest normal stress in a section, or else the least.
template <Scalar T>
space::PeakStress<T> outer_stress(const RodFibres<T>& fibres, const Reading<T, Space>& reading,
                                  bool greatest) {
  const Point<T> slope =
      T(greatest ? 1 : -1) * Point<T>{T(-reading.elastic.turn.z), reading.elastic.turn.y};
  const auto& corners = fibres.profile.corners;
  if (corners.empty())
    return fibre_stress(fibres, reading,
                        fibres.profile.radii[1] *
                            (size_of(slope) > 0 ? T(1 / norm(slope)) * slope : Point<T>{1, 0}));
  return fibre_stress(
      fibres, reading,
      *std::max_element(corners.begin(), corners.end(), [&](const Point<T>& a, const Point<T>& b) {
        return dot(a, slope) < dot(b, slope);
      }));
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
  return {T(reading.station.torque / *profile.torsion_modulus), reading.station.fraction,
          is_flat ? half.x : T(0), is_flat ? T(0) : half.y};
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
