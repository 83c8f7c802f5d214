#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/io/ascii.hpp>
#include <curvebeam/io/file_error.hpp>
#include <string>
#include <string_view>

// From a file's bytes to UTF-8, with one spelling of line ends, spaces and minus signs.

namespace curvebeam::detail {

/// Text in 16- or 32-bit units.
inline std::u32string decode_wide(std::string_view bytes, std::size_t width, bool big_endian) {
  if (bytes.size() % width != 0) {
    refuse_file({"the UTF-", 8 * width, " text ends in the middle of a character; save it again"});
  }
  std::u32string text;
  for (std::size_t at = 0; at < bytes.size(); at += width) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i) {
      unit = unit << 8 | static_cast<unsigned char>(bytes[at + (big_endian ? i : width - 1 - i)]);
    }
    const bool ends_pair = unit >> 10 == 0x37 && !text.empty() && text.back() >> 10 == 0x36;
    if (ends_pair) {
      text.back() = 0x10000 + ((text.back() & 0x3FF) << 10 | (unit & 0x3FF));
    } else {
      text += unit;
    }
  }
  return text;
}

/// UTF-8, with any other byte taken as Latin-1. Numbers are the same in every legacy code page.
inline std::u32string decode_narrow(std::string_view bytes) {
  std::u32string text;
  for (std::size_t at = 0; at < bytes.size();) {
    const char32_t lead = static_cast<unsigned char>(bytes[at++]);
    const std::size_t tail = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    char32_t code = lead & (0x3FU >> tail);
    std::size_t found = 0;
    for (const char c : bytes.substr(at, tail)) {
      if ((c & 0xC0) != 0x80) break;
      code = code << 6 | static_cast<char32_t>(c & 0x3F);
      ++found;
    }
    const bool is_sequence = tail > 0 && found == tail;
    text += is_sequence ? code : lead;
    if (is_sequence) at += tail;
  }
  return text;
}

inline std::u32string decode_characters(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return decode_wide(bytes, 4, false);
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return decode_wide(bytes, 4, true);
  if (bytes.starts_with("\xFF\xFE")) return decode_wide(bytes, 2, false);
  if (bytes.starts_with("\xFE\xFF")) return decode_wide(bytes, 2, true);

  // UTF-16 without a mark shows in the zero halves of its digits.
  const auto zeros = static_cast<std::size_t>(std::count(bytes.begin(), bytes.end(), '\0'));
  if (4 * zeros <= bytes.size() || bytes.size() % 2 != 0) return decode_narrow(bytes);
  std::size_t leading_zeros = 0;
  for (std::size_t i = 0; i < bytes.size(); i += 2) leading_zeros += bytes[i] == '\0' ? 1 : 0;
  return decode_wide(bytes, 2, 2 * leading_zeros > zeros);
}

inline void append_utf8(std::string& text, char32_t code) {
  const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  const char32_t lead_bits = tail == 0 ? 0 : 0xFF80U >> tail;
  text += static_cast<char>(lead_bits | code >> 6 * tail);
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

inline std::string decode_text(std::string_view bytes) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    refuse_file({"this is a workbook or an archive, not text; save the sheet as CSV"});
  }
  const std::u32string codes = decode_characters(bytes);
  const auto is_among = [](char32_t code, std::u32string_view list) {
    return list.find(code) != std::u32string_view::npos;
  };
  std::string text;
  for (std::size_t i = 0; i < codes.size(); ++i) {
    const char32_t code = codes[i];
    const char32_t next = codes[i + 1];  // a string ends with a readable zero
    if (code >= ' ' && code < 0x80) {
      text += static_cast<char>(code);
    } else if (code == 0) {
      refuse_line(1 + static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')),
                  {"a zero byte shows that this is not text; export the points as CSV"});
    } else if (is_among(code, U"\r\f\u2028\u2029")) {
      if (code != '\r' || next != '\n') text += '\n';
    } else if (is_among(code, U"\u00A0\u2009\u202F\u3000")) {
      // Between digits a fixed space groups thousands, and must not come to separate two cells.
      const bool groups = !text.empty() && ascii::is_digit(text.back()) && next >= '0' &&
                          next <= '9' && code != U'\u3000';
      text += groups ? '\'' : ' ';
    } else if (is_among(code, U"\u2212\u2013")) {
      text += '-';
    } else if (code >= U'\uFF01' && code <= U'\uFF5E') {  // full-width forms of ASCII
      text += static_cast<char>(code - U'\uFF01' + '!');
    } else if (code == U'\u2019') {
      text += '\'';
    } else if (!is_among(code, U"\uFEFF\u200B\x1A")) {  // invisible marks, and DOS's end of file
      append_utf8(text, code);
    }
  }
  return text;
}

}  // namespace curvebeam::detail
