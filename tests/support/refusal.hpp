#pragma once

#include <curvebeam/core/error.hpp>
#include <string>
#include <string_view>

namespace support {

/// A message that equals any part of itself, so that a failed check prints the whole.
struct Message {
  std::string text;

  bool operator==(std::string_view part) const { return text.find(part) != std::string::npos; }
  template <class Stream>
  friend Stream& operator<<(Stream& out, const Message& message) {
    out << message.text;
    return out;
  }
};

/// What `action` complains of.
template <class Exception = curvebeam::InvalidModel, class Action>
Message refusal(const Action& action) {
  try {
    action();
  } catch (const Exception& error) {
    return {error.what()};
  }
  return {"(accepted)"};
}

}  // namespace support

/// Checks that `statement` throws `InvalidModel` with `words` in its message.
#define CHECK_REFUSED(words, ...) \
  CHECK(support::refusal([&] { static_cast<void>(__VA_ARGS__); }) == std::string_view(words))
