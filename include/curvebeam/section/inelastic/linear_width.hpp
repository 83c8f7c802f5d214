#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/section/polygon.hpp>
#include <curvebeam/section/rectangle.hpp>
#include <optional>

namespace curvebeam::detail {

/// A section's width at the two faces of a layer, if it is known to be linear between them.
template <Section S, class T = typename S::scalar_type>
std::optional<std::array<T, 2>> linear_width(const S& section, const Extent<T>& layer) {
  if constexpr (std::same_as<S, Rectangle<T>>) {
    const T width = section.area() / (section.extent().high - section.extent().low);
    return std::array{width, width};
  } else if constexpr (std::same_as<S, Polygon<T>>) {
    const auto& corners = *Access::inside(section);
    std::array<T, 2> widths{};
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Point<T>& a = corners[i];
      const Point<T>& b = corners[i + 1 < corners.size() ? i + 1 : 0];
      if (a.y > layer.low && a.y < layer.high) return std::nullopt;
      if ((a.y <= layer.low) == (b.y <= layer.low)) continue;
      const T slope = (b.x - a.x) / (b.y - a.y);
      const T sign(b.y > a.y ? 1 : -1);
      widths[0] += sign * (a.x + slope * (layer.low - a.y));
      widths[1] += sign * (a.x + slope * (layer.high - a.y));
    }
    return widths;
  } else if constexpr (requires { section.linear_width(layer); }) {
    return section.linear_width(layer);
  } else {
    return std::nullopt;
  }
}

}  // namespace curvebeam::detail
