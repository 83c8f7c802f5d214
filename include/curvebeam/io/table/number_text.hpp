#pragma once

#include <cmath>
#include <cstddef>
#include <curvebeam/io/ascii.hpp>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>

// Numbers stay text until the very end, so that each scalar type rounds them once, by itself.

namespace curvebeam::detail {

/// Removes the first character if it is one of `choices`, and returns it, or else 0.
inline char take_one_of(std::string_view& text, std::string_view choices) {
  if (text.empty() || choices.find(text.front()) == std::string_view::npos) return 0;
  const char taken = text.front();
  text.remove_prefix(1);
  return taken;
}

inline std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && ascii::is_digit(text[count])) ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

/// `cell` as C spells it, if it is a number that has this decimal mark or none.
inline std::optional<std::string> plain_number(std::string_view cell, char decimal_mark) {
  std::string plain = take_one_of(cell, "+-") == '-' ? "-" : "";
  const std::string_view whole = take_digits(cell);
  plain += whole.empty() ? "0" : whole;

  const std::string_view group_marks = decimal_mark == '.' ? ", '" : ". '";
  bool grouped = false;
  while (take_one_of(cell, group_marks) != 0) {
    const std::string_view group = take_digits(cell);
    if (whole.empty() || whole.size() > 3 || whole.front() == '0' || group.size() != 3) return {};
    plain += group;
    grouped = true;
  }

  std::string_view fraction;
  if (take_one_of(cell, {&decimal_mark, 1}) != 0) {
    fraction = take_digits(cell);
    // "1." is a number to Fortran and NumPy, but "1," is the start of a list.
    if (fraction.empty() && decimal_mark == ',') return {};
    if (!fraction.empty()) plain.append(1, '.').append(fraction);
  }
  if (whole.empty() && fraction.empty()) return {};

  if (!grouped && take_one_of(cell, "eEdD") != 0) {
    plain += take_one_of(cell, "+-") == '-' ? "e-" : "e";
    const std::string_view exponent = take_digits(cell);
    if (exponent.empty() || exponent.size() > 4) return {};
    plain += exponent;
  }
  if (!cell.empty()) return {};
  return plain;
}

inline bool is_number_text(std::string_view cell) {
  return plain_number(cell, '.') || plain_number(cell, ',');
}

inline bool is_digits(std::string_view cell) { return !take_digits(cell).empty() && cell.empty(); }

/// For steering before the decimal mark is known. It is 0 for what is not a number.
inline double rough_value(std::string_view cell) {
  const auto with_point = plain_number(cell, '.');
  std::istringstream stream(with_point ? *with_point : plain_number(cell, ',').value_or("0"));
  stream.imbue(std::locale::classic());
  double value = 0;
  stream >> value;
  return value;
}

/// The value of a count, which a program may write as "61.", "61.000" or "6.1e+01".
inline std::optional<std::size_t> whole_number(std::string_view cell) {
  constexpr double most = 1e9;  // fits 32 bits, and no file has more rows
  if (!is_number_text(cell)) return {};
  const double value = rough_value(cell);
  if (value < 0 || value > most || value != std::floor(value)) return {};
  return static_cast<std::size_t>(value);
}

/// Whether a program wrote this where it had no number to give.
inline bool is_missing_value(std::string_view cell) {
  const std::string word = ascii::lower(cell.substr(0, cell.find_first_of(",;| \t\n")));
  return ascii::is_listed(word,
                          " nan -nan inf -inf na n/a null none #n/a #nv #div/0! #value! #wert!"
                          " #ref! #num! #name? #null! ");
}

}  // namespace curvebeam::detail
