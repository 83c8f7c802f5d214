#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>

namespace support {

/// The same numbers from every standard library, which its distributions do not promise.
/// Compilers differ on the order of a call's arguments and of an operator's operands, so only one
/// of those may throw the dice. A list in braces is always in order.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  double decades(double low, double high) { return std::pow(10, between(low, high)); }
  std::size_t below(std::size_t count) { return engine_() % count; }
  bool chance(double probability) { return between(0, 1) < probability; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace support
