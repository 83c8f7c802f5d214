#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/analyses.hpp>
#include <curvebeam/analysis/mode.hpp>
#include <curvebeam/structure/dynamics/at_rest.hpp>
#include <curvebeam/structure/dynamics/spectrum.hpp>
#include <memory>
#include <span>
#include <vector>

// From the spectrum of a solution to its `Vibration`s.

namespace curvebeam::detail {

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
    all.push_back({frequency, growth,
                   Access::make<Mode<T, G>>(ModeSource<T, G>{solution, mode.shape}),
                   Access::make<Mode<T, G>>(ModeSource<T, G>{solution, mode.quadrature})});
  }
  return all;
}

template <Scalar T, Geometry G>
std::vector<Vibration<T, G>> vibrations_at_rest(const Description<T, G>& description,
                                                std::size_t count) {
  if (!description.features.has(FeatureKind::mass)) refuse_massless();
  const auto model = model_of(description, &add_inertia_ties<T, G>);
  return vibrations_of(model->is_preloaded()
                           ? Access::inside(solve_for<T, G>(description, T(0), {}))
                           : solution_at_rest(model),
                       count);
}

}  // namespace curvebeam::detail
