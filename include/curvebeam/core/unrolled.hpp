#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>

namespace curvebeam::detail {

/// A loop whose index is a compile-time constant, so that its numbers can stay in registers.
template <std::size_t Count, class Body>
void unrolled(const Body& body) {
  [&]<std::size_t... I>(std::index_sequence<I...>) {
    (body(std::integral_constant<std::size_t, I>{}), ...);
  }
  (std::make_index_sequence<Count>{});
}

}  // namespace curvebeam::detail
