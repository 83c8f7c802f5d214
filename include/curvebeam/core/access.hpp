#pragma once

#include <atomic>
#include <cstdint>
#include <utility>

namespace curvebeam::detail {

/// The library's way into the private parts of its own public classes.
struct Access {
  template <class Public, class... Parts>
  static Public make(Parts&&... parts) {
    return Public(std::forward<Parts>(parts)...);
  }
  template <class Public>
  static const auto& inside(const Public& object) {
    return object.inside_;
  }
  template <class Public>
  static auto& inside_to_change(Public& object) {
    return object.inside_;
  }
};

/// A number that no other call returns, and never zero.
inline std::uint64_t fresh_serial() {
  static std::atomic<std::uint64_t> last{0};
  return ++last;
}

}  // namespace curvebeam::detail
