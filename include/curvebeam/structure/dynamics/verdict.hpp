#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <curvebeam/structure/dynamics/harvest.hpp>
#include <utility>

namespace curvebeam::detail {

/// How stability can change where the tangent's determinant keeps its sign.
enum class Change {
  meeting,   ///< two ω² meet, and turn complex
  infinite,  ///< one passes through infinity, as a part without mass gives way (Pflüger)
  zero       ///< several pass through zero together
};

/// What the lowest modes of a state say of its stability.
template <Scalar T, Geometry G>
struct ModeVerdict {
  List<NaturalMode<T, G>> modes;  ///< none if it has no frequencies

  [[nodiscard]] int fluttering() const {
    return count([](const NaturalMode<T, G>& mode) { return mode.rough.imag() < 0; });
  }

  [[nodiscard]] int diverging() const {
    return count([](const NaturalMode<T, G>& mode) {
      return mode.rough.imag() == 0 && mode.square.real < 0;
    });
  }

  [[nodiscard]] int growing() const { return fluttering() + diverging(); }

  /// The least `squared_gap` and its index, leaving out the copies of a repeated frequency.
  [[nodiscard]] std::pair<T, std::size_t> narrowest() const {
    std::pair<T, std::size_t> least{T(1), 0};
    for (std::size_t i = 0; i + 1 < modes.size(); ++i) {
      if (const T gap = squared_gap(i); gap != 0 && gap < least.first) least = {gap, i};
    }
    return least;
  }

  /// Passes smoothly through zero at such a change. `near` gives the scale.
  [[nodiscard]] T test(Change change, const ModeVerdict& near) const {
    if (change == Change::meeting || modes.empty()) return narrowest().first;
    if (change == Change::zero) return modes[0].square.real;
    T product(1);
    for (std::size_t i = 0; i < modes.size(); ++i) {
      const std::complex<double>& scale = near.modes[std::min(i, near.modes.size() - 1)].rough;
      product *= static_cast<T>(std::abs(scale)) / modes[i].square.real;
    }
    return product;
  }

 private:
  template <class Test>
  [[nodiscard]] int count(const Test& is_counted) const {
    return static_cast<int>(std::count_if(modes.begin(), modes.end(), is_counted));
  }

  /// (ωⱼ² − ωᵢ²)² over (ωⱼ² + ωᵢ²)², for j = i + 1: negative if they are a complex pair.
  [[nodiscard]] T squared_gap(std::size_t i) const {
    using std::abs;
    const Complex<T>& a = modes[i].square;
    const Complex<T>& b = modes[i + 1].square;
    if (a.imaginary != 0)
      return -a.imaginary * a.imaginary / (a.real * a.real + a.imaginary * a.imaginary);
    if (modes[i].rough == modes[i + 1].rough) return T(0);
    const T gap = (b.real - a.real) / (abs(a.real) + abs(b.real));
    return gap * gap;
  }
};

}  // namespace curvebeam::detail
