#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/drawing/svg.hpp>
#include <limits>
#include <string>
#include <string_view>

// Round numbers along an axis or a colour bar.

namespace curvebeam::detail {

struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  [[nodiscard]] double width() const { return high - low; }
  [[nodiscard]] double largest() const { return std::max(std::abs(low), std::abs(high)); }
  [[nodiscard]] double fraction(double value) const { return (value - low) / width(); }

  /// Wide enough to divide, even if all values are the same to rounding.
  [[nodiscard]] Range opened() const {
    if (!(low <= high) || largest() < 1e-290) return {-1, 1};
    return width() > 1e-11 * largest() ? *this : Range{low - largest() / 2, high + largest() / 2};
  }
};

/// The least of 1, 2 and 5 times a power of ten that is at least `size`.
inline double round_step(double size) {
  const double power = std::pow(10.0, std::floor(std::log10(size)));
  const double lead = size / power * (1 - 1e-9);
  return power * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
}

/// With a true minus sign.
inline std::string typeset(std::string number) {
  if (number.starts_with('-')) number.replace(0, 1, "\xE2\x88\x92");
  return number;
}

CURVEBEAM_DETAIL_COLD inline std::string power_of_ten(int exponent) {
  constexpr std::u32string_view raised =
      U"\u2070\u00B9\u00B2\u00B3\u2074\u2075\u2076\u2077\u2078\u2079";
  std::string text = "10";
  for (const char c : std::to_string(exponent)) {
    append_utf8(text, c == '-' ? U'\u207B' : raised[c - '0']);
  }
  return text;
}

struct Axis {
  struct Tick {
    double fraction;
    std::string label;
  };
  Range range;
  List<Tick> ticks;
  std::string title;
  double label_width = 0;

  /// Very large or small numbers leave a power of a thousand to the title.
  CURVEBEAM_DETAIL_COLD Axis(const Range& shown, double most_ticks, const std::string& name)
      : range(shown.opened()), title(name) {
    const double step = round_step(range.width() / std::max(most_ticks, 2.0));
    const auto order = [](double x) { return static_cast<int>(std::floor(std::log10(x) + 1e-9)); };
    const int size = order(range.largest());
    const int exponent = size >= 5 ? size / 3 * 3 : size <= -3 ? (size - 2) / 3 * 3 : 0;
    if (exponent != 0) title += "  (\xC3\x97" + power_of_ten(exponent) + ")";
    const int decimals = std::max(0, exponent - order(step));
    const double first = std::ceil(range.low / step - 1e-9);
    for (int i = 0; (first + i) * step <= range.high + 1e-9 * step; ++i) {
      const double value = (first + i) * step;
      const double scaled = value / std::pow(10.0, exponent);
      ticks.push_back({range.fraction(value),
                       typeset(number_text(scaled, std::chars_format::fixed, decimals))});
      label_width = std::max(label_width, text_width(ticks.back().label));
    }
  }
};

}  // namespace curvebeam::detail
