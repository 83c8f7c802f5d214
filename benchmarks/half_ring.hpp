#pragma once

#include <benchmark/benchmark.h>

#include <curvebeam/element.hpp>

// The member that single marches are timed on: a thick half ring, strained by up to a tenth.

namespace bench {

inline const curvebeam::Arc half_ring{{0, 0}, 1, curvebeam::radians(-90), curvebeam::radians(180)};
inline const curvebeam::Rectangle ring_section{1, 0.4};
inline constexpr double ring_modulus = 187.5;
inline constexpr curvebeam::Force<> ring_force{.y = -0.4, .moment = -0.15};

template <class Element>
auto timed_march(Element element) {
  return [element, force = ring_force]() mutable {
    benchmark::DoNotOptimize(force);
    return element.march(force);
  };
}

}  // namespace bench
