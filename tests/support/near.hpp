#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <iomanip>
#include <ostream>

namespace support {

/// A reference value with its allowance, for `CHECK(value == support::near(...))`.
struct Near {
  double value;
  double allowance;

  friend bool operator==(double actual, const Near& expected) {
    return std::abs(actual - expected.value) <= expected.allowance;
  }
  friend std::ostream& operator<<(std::ostream& out, const Near& expected) {
    return out << std::setprecision(12) << expected.value << " ± " << expected.allowance;
  }
};

inline Near within(double value, double allowance) { return {value, allowance}; }

inline Near near(double value, double relative) { return {value, relative * std::abs(value)}; }

/// A published value: to 1e-7, or to the decimals that are printed if those are fewer.
inline Near printed(double value, int decimals) {
  return {value, std::fmax(1e-7 * std::abs(value), 0.51 * std::pow(10.0, -decimals))};
}

}  // namespace support
