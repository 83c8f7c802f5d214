#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/io/decode_text.hpp>
#include <limits>
#include <locale>
#include <sstream>
#include <string>
#include <string_view>

// Numbers that read the same in every locale, and a user's words that stay words.

namespace curvebeam::detail {

/// `format` is what `std::to_chars` takes after the value.
template <std::floating_point R, class... Format>
std::string number_text(R value, Format... format) {
  std::array<char, 400> digits;  // the largest double has 309 in fixed notation
  const R unsigned_zero = value == 0 ? R(0) : value;
  return {
      digits.data(),
      std::to_chars(digits.data(), digits.data() + digits.size(), unsigned_zero, format...).ptr};
}

/// Enough digits to read the same value back. An autodiff scalar leaves its derivatives out.
template <Scalar T>
std::string exact_text(const T& value) {
  // The `to_chars` of libc++ rounds a long double to a double.
  if constexpr (std::same_as<Real<T>, double> || std::same_as<Real<T>, float>) {
    return number_text(real_part(value));
  } else {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(std::numeric_limits<Real<T>>::max_digits10);
    text << (value == 0 ? Real<T>(0) : real_part(value));
    return text.str();
  }
}

inline std::string rounded_text(double value, int digits) {
  return number_text(value, std::chars_format::general, digits);
}

/// One line of valid UTF-8, without the characters that XML forbids or a terminal obeys.
inline std::string printable(std::string_view words) {
  std::string text;
  for (const char32_t code : decode_narrow(words)) {
    const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    const bool invalid = code >> 11 == 0x1B || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF;
    append_utf8(text, control ? U' ' : invalid ? U'\uFFFD' : code);
  }
  return text;
}

/// For an element's content, or an attribute in double quotes.
inline std::string xml_text(std::string_view words) {
  std::string text;
  for (const char c : printable(words)) {
    text += c == '&'   ? "&amp;"
            : c == '<' ? "&lt;"
            : c == '>' ? "&gt;"
            : c == '"' ? "&quot;"
                       : std::string_view(&c, 1);
  }
  return text;
}

/// One cell. An apostrophe goes before whatever a spreadsheet would run as a formula: at the
/// start, and after a semicolon, where a spreadsheet in another locale begins a new cell.
inline std::string csv_text(std::string_view words) {
  std::string text;
  bool at_start = true;
  for (const char c : printable(words)) {
    if (at_start && (c == '=' || c == '+' || c == '-' || c == '@')) text += '\'';
    at_start = c == ';' || (at_start && (c == ' ' || c == '"'));
    text.append(c == '"' ? 2 : 1, c);
  }
  return text.find_first_of(",;\" ") == std::string::npos ? text : '"' + text + '"';
}

}  // namespace curvebeam::detail
