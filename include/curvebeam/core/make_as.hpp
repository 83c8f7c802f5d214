#pragma once

#include <concepts>
#include <memory>
#include <utility>

namespace curvebeam::detail {

/// `std::make_unique`, without compiling a `std::unique_ptr<Derived>` on the way.
template <class Base, std::derived_from<Base> Derived, class... Parts>
std::unique_ptr<Base> make_as(Parts&&... parts) {
  return std::unique_ptr<Base>(new Derived(std::forward<Parts>(parts)...));
}

}  // namespace curvebeam::detail
