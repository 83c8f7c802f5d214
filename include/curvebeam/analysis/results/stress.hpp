#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/results/peak_search.hpp>
#include <curvebeam/analysis/results/places.hpp>
#include <curvebeam/analysis/results/read.hpp>
#include <curvebeam/core/list.hpp>
#include <vector>

namespace curvebeam::detail {

template <Scalar T>
Fibres<T> fibres_at(const Solution<T>& solution, std::size_t member, const Reading<T>& reading,
                    const T& z) {
  auto fibres = solution.member(member).bar->fibres(reading.site, reading.elastic, z);
  if (!fibres) {
    refuse({member_name(member),
            ": its law has no section, and so no fibres to give a stress for; ",
            "build the law from a section and a modulus"});
  }
  if (reading.past) fibres->stress = reading.past->fibre({T(0), z}).stress;
  return *fibres;
}

/// An elastic stress is monotonic in z, so a section's largest is in one of its two outermost
/// fibres. A residual one may be anywhere.
template <Scalar T>
PeakStress<T> outer_stress(const Solution<T>& solution, std::size_t member,
                           const Reading<T>& reading, bool high_side) {
  if (reading.past) {
    const FibreState<T> fibre = reading.past->extreme(high_side);
    return {fibre.stress, reading.station.fraction, fibre.place.y};
  }
  const Extent<T> extent = fibres_at(solution, member, reading, T(0)).extent;
  const T z = high_side ? extent.high : extent.low;
  return {fibres_at(solution, member, reading, z).stress, reading.station.fraction, z};
}

template <Scalar T>
PeakStress<T> section_peak(const Solution<T>& solution, std::size_t member,
                           const Reading<T>& reading) {
  const PeakStress<T> low = outer_stress(solution, member, reading, false);
  const PeakStress<T> high = outer_stress(solution, member, reading, true);
  return magnitude(high.stress) > magnitude(low.stress) ? high : low;
}

template <Scalar T>
T stress_at(const Solution<T>& solution, std::size_t member, const Reading<T>& reading,
            const T& z) {
  const Fibres<T> fibres = fibres_at(solution, member, reading, z);
  const auto& [low, high] = fibres.extent;
  const T slack = (high - low) * static_cast<T>(default_tolerance<T>());
  if (!is_within(z, low - slack, high + slack)) {
    refuse({member_name(member), ": z is ", z, ", outside the section, which runs from ", low,
            " to ", high});
  }
  return fibres.stress;
}

template <Scalar T>
PeakStress<T> peak_stress_in(const Solution<T>& solution, std::size_t member) {
  return PeakSearch<T, Plane>(solution, member, &outer_stress<T>).run();
}

}  // namespace curvebeam::detail
