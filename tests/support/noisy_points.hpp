#pragma once

#include <cmath>
#include <curvebeam/shape.hpp>
#include <numbers>
#include <random>
#include <vector>

namespace support {

/// Points on a shape with normal noise, the same with every standard library.
template <curvebeam::Shape S>
std::vector<curvebeam::Point<>> noisy_points(const S& shape, int count, double deviation,
                                             unsigned seed, bool even = true) {
  std::mt19937 dice(seed);
  const auto uniform = [&] { return (static_cast<double>(dice()) + 0.5) / 0x1p32; };
  std::vector<double> fractions{0};
  for (int i = 1; i < count; ++i) {
    fractions.push_back(fractions.back() + (even ? 1 : -std::log(uniform())));
  }
  for (double& fraction : fractions) fraction /= fractions.back();
  auto points = curvebeam::point_at(shape, fractions);
  for (auto& point : points) {
    const double radius = deviation * std::sqrt(-2 * std::log(uniform()));  // Box and Muller
    point = point + radius * curvebeam::detail::direction(2 * std::numbers::pi * uniform());
  }
  return points;
}

}  // namespace support
