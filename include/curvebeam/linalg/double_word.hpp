#pragma once

#include <cmath>
#include <concepts>
#include <cstdint>
#include <curvebeam/core/inlining.hpp>
#include <limits>
#include <type_traits>

// Twice the digits of a built-in type, as the unevaluated sum of two of its numbers (Dekker, 1971).
// It has only what a factorisation needs, and is many times faster than a software type.

namespace curvebeam::detail {

template <std::floating_point R>
class DoubleWord {
 public:
  DoubleWord() = default;

  template <class Number>
  requires std::is_arithmetic_v<Number> DoubleWord(Number number)
      : high_(static_cast<R>(number)) {}  // NOLINT(*-explicit-constructor)

  template <class Number>
  requires std::is_arithmetic_v<Number>
  explicit operator Number() const { return static_cast<Number>(high_); }

  friend DoubleWord operator-(const DoubleWord& a) { return {-a.high_, -a.low_}; }

  friend DoubleWord operator+(const DoubleWord& a, const DoubleWord& b) {
    const R sum = rounded(a.high_ + b.high_);
    const R from_b = rounded(sum - a.high_);
    const R lost = rounded(rounded(a.high_ - rounded(sum - from_b)) + rounded(b.high_ - from_b));
    return normalised(sum, lost + (a.low_ + b.low_));
  }

  friend DoubleWord operator*(const DoubleWord& a, const DoubleWord& b) {
    const R product = rounded(a.high_ * b.high_);
    return normalised(product,
                      lost_in(product, a.high_, b.high_) + (a.high_ * b.low_ + a.low_ * b.high_));
  }

  friend DoubleWord operator/(const DoubleWord& a, const DoubleWord& b) {
    const R quotient = rounded(a.high_ / b.high_);
    return normalised(quotient, (a - b * quotient).high_ / b.high_);
  }

  friend DoubleWord operator-(const DoubleWord& a, const DoubleWord& b) { return a + -b; }
  DoubleWord& operator+=(const DoubleWord& b) { return *this = *this + b; }
  DoubleWord& operator-=(const DoubleWord& b) { return *this = *this - b; }
  DoubleWord& operator*=(const DoubleWord& b) { return *this = *this * b; }
  DoubleWord& operator/=(const DoubleWord& b) { return *this = *this / b; }

  friend bool operator==(const DoubleWord& a, const DoubleWord& b) {
    return a.high_ == b.high_ && a.low_ == b.low_;
  }
  friend auto operator<=>(const DoubleWord& a, const DoubleWord& b) {
    return a.high_ == b.high_ ? a.low_ <=> b.low_ : a.high_ <=> b.high_;
  }

  friend DoubleWord abs(const DoubleWord& a) { return a.high_ < 0 ? -a : a; }
  friend DoubleWord sqrt(const DoubleWord& a) {
    const DoubleWord root = std::sqrt(a.high_);
    return a.high_ > 0 ? (root + a / root) / 2 : root;
  }

 private:
  DoubleWord(R high, R low) : high_(high), low_(low) {}

  /// Keeps a compiler that was told to ignore rounding from cancelling what these sums recover.
  static R rounded(R x) {
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(_M_FP_FAST)
    const volatile R kept = x;
    return kept;
#else
    return x;
#endif
  }

  static DoubleWord normalised(R large, R small) {
    small = rounded(small);
    const R sum = rounded(large + small);
    return {sum, rounded(small - rounded(sum - large))};
  }

  /// a · b − product, exactly.
  static R lost_in(R product, R a, R b) {
#if defined(__FMA__) || defined(__FP_FAST_FMA) || defined(__ARM_FEATURE_FMA)
    if constexpr (std::is_same_v<R, double>) return rounded(std::fma(a, b, -product));
#endif
    return lost_in_halves(product, a, b);
  }

  /// Dekker's way. It is too long to repeat at every product, and a call costs little beside it.
  CURVEBEAM_DETAIL_RARE static R lost_in_halves(R product, R a, R b) {
    const auto upper_half = [](R x) {
      constexpr auto shift = std::uint64_t{1} << (std::numeric_limits<R>::digits + 1) / 2;
      const R spread = rounded(x * (static_cast<R>(shift) + 1));
      return rounded(spread - rounded(spread - x));
    };
    const R a_high = upper_half(a);
    const R b_high = upper_half(b);
    const R a_low = rounded(a - a_high);
    const R b_low = rounded(b - b_high);
    const R most = rounded(rounded(a_high * b_high - product) + a_high * b_low);
    return rounded(rounded(most + a_low * b_high) + a_low * b_low);
  }

  R high_ = 0;
  R low_ = 0;
};

}  // namespace curvebeam::detail

template <class R>
class std::numeric_limits<curvebeam::detail::DoubleWord<R>> : public std::numeric_limits<R> {
 public:
  static constexpr int digits = 2 * std::numeric_limits<R>::digits - 2;
  static constexpr int digits10 = 2 * std::numeric_limits<R>::digits10;
  static constexpr R epsilon() {
    return std::numeric_limits<R>::epsilon() * std::numeric_limits<R>::epsilon();
  }
};
