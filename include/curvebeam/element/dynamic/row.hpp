#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/unrolled.hpp>
#include <curvebeam/element/march/lanes.hpp>
#include <type_traits>

namespace curvebeam::detail {

/// A few numbers that are worked on side by side, in lanes.
template <Scalar T, std::size_t Size>
class LaneRow {
  using S = Lanes<T>;
  static constexpr std::size_t count = (Size + width<S> - 1) / width<S>;

 public:
  LaneRow() { parts_.fill(constant<S>(0)); }
  explicit LaneRow(const std::array<T, Size>& entries) : LaneRow() {
    unrolled<Size>([&](auto i) { set_lane<S>(parts_[i / width<S>], i % width<S>, entries[i]); });
  }

  [[nodiscard]] T operator[](std::size_t i) const {
    return get_lane<S, T>(parts_[i / width<S>], i % width<S>);
  }

  void add(const T& factor, const LaneRow& other) {
    unrolled<count>([&](auto i) { parts_[i] += S(factor) * other.parts_[i]; });
  }

  template <std::size_t Terms>
  void add_sum(const std::array<T, Terms>& factors, const std::array<LaneRow, Terms>& others) {
    if constexpr (std::is_floating_point_v<T>) {
      unrolled<Terms>([&](auto k) { add(factors[k], others[k]); });
    } else {
      for (std::size_t k = 0; k < Terms; ++k) add(factors[k], others[k]);
    }
  }

  [[nodiscard]] T times(const LaneRow& other) const {
    LaneRow product;
    unrolled<count>([&](auto i) { product.parts_[i] = parts_[i] * other.parts_[i]; });
    T sum = product[0];
    unrolled<Size - 1>([&](auto i) { sum += product[i + 1]; });
    return sum;
  }

 private:
  std::array<S, count> parts_;
};

}  // namespace curvebeam::detail
