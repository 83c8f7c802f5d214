#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <curvebeam/analysis/analyses.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/structure/dynamics/at_rest.hpp>
#include <curvebeam/structure/dynamics/spectrum.hpp>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace curvebeam {

/// A small free motion about a state: e^{γt} (shape · cos ωt + quadrature · sin ωt), in any amount.
template <Scalar T = double, detail::Geometry G = detail::Plane>
struct Vibration {
  T angular_frequency;    ///< ω; zero for a mode that only grows, or drifts
  T growth_rate;          ///< γ; positive if the state is unstable
  Mode<T, G> shape;       ///< together with the next, it has a mass of 1
  Mode<T, G> quadrature;  ///< zero unless the mode flutters
};

namespace detail {

/// ω and γ, from (ω − iγ)².
template <Scalar T>
std::array<T, 2> rates_of(const Complex<T>& square) {
  using std::abs;
  using std::sqrt;
  if (square.real == 0 && square.imaginary == 0) return {T(0), T(0)};
  if (square.imaginary == 0) {
    const T root = sqrt(T(abs(square.real)));
    return square.real > 0 ? std::array{root, T(0)} : std::array{T(0), root};
  }
  const T size = sqrt(T(square.real * square.real + square.imaginary * square.imaginary));
  const T larger = sqrt(T((size + abs(square.real)) / 2));
  const T smaller = abs(square.imaginary) / (2 * larger);
  const T sign(square.imaginary < 0 ? 1 : -1);
  return square.real > 0 ? std::array{larger, T(sign * smaller)}
                         : std::array{smaller, T(sign * larger)};
}

/// At a flutter point, the frequencies that meet have half their digits, but their mean has all.
template <Scalar T, Geometry G>
void merge_at_flutter(const Solution<T, G>& solution, List<NaturalMode<T, G>>& modes) {
  const auto meets = [&](const NaturalMode<T, G>& mode) {
    return std::abs(mode.rough - solution.transition->square) < solution.transition->radius;
  };
  T sum(0);
  for (const NaturalMode<T, G>& mode : modes) sum += meets(mode) ? mode.square.real : T(0);
  const auto count = std::count_if(modes.begin(), modes.end(), meets);
  for (NaturalMode<T, G>& mode : modes) {
    if (meets(mode)) mode.square = {T(sum / static_cast<T>(count))};
  }
}

inline std::size_t checked_mode_count(double count) {
  if (count < 1 || count > limits::modes)
    refuse({"the number of modes is ", count, "; give from 1 to ", limits::modes});
  return static_cast<std::size_t>(count);
}

[[noreturn]] inline void refuse_massless() {
  refuse({"the structure has no mass that can move; give some with mass or density"});
}

template <Scalar T, Geometry G>
std::vector<Vibration<T, G>> vibrations_of(const std::shared_ptr<const Solution<T, G>>& solution,
                                           std::size_t count) {
  List<NaturalMode<T, G>> modes =
      lowest_modes(*solution, count, Wanted::shapes, Lowest::by_real_part);
  if (modes.empty()) refuse_massless();
  if (modes.size() < count) {
    refuse({count, " modes were asked for, but the masses can move in only ", modes.size(),
            modes.size() == 1 ? " way" : " ways", "; ask for fewer, or give the members mass"});
  }
  if (solution->transition) merge_at_flutter(*solution, modes);
  std::vector<Vibration<T, G>> all;
  for (const NaturalMode<T, G>& mode : std::span(modes).first(count)) {
    const auto [frequency, growth] = rates_of(mode.square);
    all.push_back({frequency, growth, Access::make<Mode<T, G>>(solution, mode.shape),
                   Access::make<Mode<T, G>>(solution, mode.quadrature)});
  }
  return all;
}

template <Scalar T, Geometry G>
std::vector<Vibration<T, G>> vibrations_at_rest(const Description<T, G>& description,
                                                std::size_t count) {
  if (!description.make_watch) refuse_massless();
  const auto model = std::make_shared<const Model<T, G>>(description, &add_inertia_ties<T, G>);
  return vibrations_of(model->loaded.constant
                           ? Access::inside(solve_for<T, G>(description, T(0), {}))
                           : solution_at_rest(model),
                       count);
}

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
