#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

// <cctype> follows the global locale, and a file must read the same in all of them.

namespace curvebeam::detail::ascii {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

inline bool has_digit(std::string_view text) {
  return std::any_of(text.begin(), text.end(), is_digit);
}

inline std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

inline std::string_view trim(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\n") + 1 - first);
}

/// Whether `word` is in `list`, whose words each have a space on both sides.
inline bool is_listed(std::string_view word, std::string_view list) {
  const std::string padded = std::string(1, ' ').append(word).append(1, ' ');
  return list.find(padded) != std::string_view::npos;
}

}  // namespace curvebeam::detail::ascii
