#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <numbers>
#include <support/near.hpp>
#include <vector>

namespace support {

/// Checks the lowest angular frequencies about a state, or of a structure at rest.
template <class Subject>
void check_frequencies(const Subject& subject, const std::vector<double>& expected,
                       double allowed = 1e-7) {
  const auto modes = curvebeam::vibrations(subject, expected.size());
  REQUIRE(modes.size() == expected.size());
  for (std::size_t i = 0; i < modes.size(); ++i) {
    CAPTURE(i);
    CHECK(modes[i].angular_frequency == near(expected[i], allowed));
    CHECK(modes[i].growth_rate == 0);
  }
}

template <class Subject>
std::vector<double> frequencies(const Subject& subject, std::size_t count) {
  std::vector<double> all;
  for (const auto& mode : curvebeam::vibrations(subject, count))
    all.push_back(mode.angular_frequency);
  return all;
}

/// ω², which is negative for a mode that grows.
template <class Vibration>
double square_of(const Vibration& mode) {
  return mode.angular_frequency * mode.angular_frequency - mode.growth_rate * mode.growth_rate;
}

/// By bisection.
template <class Function>
double root_of(const Function& f, double low, double high) {
  const bool rises = f(low) < 0;
  for (int i = 0; i < 60; ++i) ((f((low + high) / 2) < 0) == rises ? low : high) = (low + high) / 2;
  return low;
}

/// Of unit length, stiffness and mass, along x.
struct UnitBeam {
  curvebeam::Structure<> structure;
  curvebeam::Member member;

  explicit UnitBeam(double axial = 1e8, double mass = 1)
      : member(structure.add(curvebeam::Line{{0, 0}, {1, 0}}, curvebeam::Simplified{axial, 1})) {
    structure.mass(member, mass);
  }

  UnitBeam& clamped() {
    structure.clamp(member.start);
    return *this;
  }

  UnitBeam& on_pin_and_roller() {
    structure.pin(member.start);
    structure.fix(member.end, curvebeam::Dof::y);
    return *this;
  }
};

}  // namespace support
