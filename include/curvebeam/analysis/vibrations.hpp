#pragma once

#include <concepts>
#include <cstddef>
#include <curvebeam/analysis/analyses.hpp>
#include <curvebeam/analysis/mode.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/linkage.hpp>
#include <memory>
#include <vector>

namespace curvebeam {

namespace detail {

inline std::size_t checked_mode_count(double count) {
  if (count < 1 || count > limits::modes)
    refuse({"the number of modes is ", count, "; give from 1 to ", limits::modes});
  return static_cast<std::size_t>(count);
}

template <Scalar T, Geometry G>
std::vector<Vibration<T, G>> vibrations_of(const std::shared_ptr<const Solution<T, G>>& solution,
                                           std::size_t count);

template <Scalar T, Geometry G>
std::vector<Vibration<T, G>> vibrations_at_rest(const Description<T, G>& description,
                                                std::size_t count);

}  // namespace detail

/// The lowest modes about a state, by rising ω² − γ².
template <Scalar T, detail::Geometry G>
std::vector<Vibration<T, G>> vibrations(const State<T, G>& state, std::integral auto count) {
  return detail::vibrations_of(detail::Access::inside(state),
                               detail::checked_mode_count(static_cast<double>(count)));
}

/// The same at a load factor of zero. Without constant loads, the structure may float freely.
template <Scalar T>
std::vector<Vibration<T>> vibrations(const Structure<T>& structure, std::integral auto count) {
  return detail::vibrations_at_rest<T, detail::Plane>(
      detail::Access::inside(structure), detail::checked_mode_count(static_cast<double>(count)));
}

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/analysis/results/natural_modes.hpp>
#endif
