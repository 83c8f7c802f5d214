#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/ascii.hpp>
#include <curvebeam/io/table/number_text.hpp>
#include <optional>
#include <string>
#include <string_view>

// A quantity is a number with a unit of length, or with none: "10.5mm", "10.5 mm" or "10.5".

namespace curvebeam::detail {

/// The usual spelling of the unit of length that `word` names, or nothing.
inline std::string_view length_unit(std::string_view word) {
  static constexpr std::array<std::array<std::string_view, 2>, 12> spellings{{
      {"nm", " nm "},
      {"um", " um \xC2\xB5m \xCE\xBCm micron microns "},
      {"mm", " mm millimetre millimetres millimeter millimeters "},
      {"cm", " cm centimetre centimetres centimeter centimeters "},
      {"dm", " dm "},
      {"m", " m metre metres meter meters "},
      {"km", " km "},
      {"mil", " mil mils thou "},
      {"in", " in in. inch inches \" \"\" \xE2\x80\xB3 \xE2\x80\x9D "},
      {"ft", " ft ft. feet ' \xE2\x80\xB2 "},  // not "foot", which is a common note on an arch
      {"pt", " pt "},
      {"px", " px pixel pixels "},
  }};
  if (word.empty() || word.find(' ') != std::string_view::npos) return {};
  const std::string lower = ascii::lower(word);
  for (const auto& [unit, list] : spellings) {
    if (ascii::is_listed(lower, list)) return unit;
  }
  return {};
}

struct QuantityText {
  std::string_view number;
  std::string_view unit;  ///< in its usual spelling, or empty
};

inline std::optional<QuantityText> split_quantity(std::string_view cell) {
  if (is_number_text(cell)) return QuantityText{cell, {}};
  std::size_t end = cell.find_last_of("0123456789");
  if (end == std::string_view::npos) return {};
  end += cell.substr(end + 1).starts_with('.') ? 2 : 1;
  const QuantityText parts{cell.substr(0, end), length_unit(ascii::trim(cell.substr(end)))};
  if (parts.unit.empty() || !is_number_text(parts.number)) return {};
  return parts;
}

inline bool is_quantity_text(std::string_view cell) { return split_quantity(cell).has_value(); }

/// The words of a text whose separator is not known.
inline List<std::string_view> loose_words(std::string_view text,
                                          std::string_view ends = " \t\n,;|\"") {
  List<std::string_view> words;
  for (std::size_t from = 0; from < text.size();) {
    const std::size_t to = std::min(text.find_first_of(ends, from), text.size());
    if (to > from) words.push_back(text.substr(from, to - from));
    from = to + 1;
  }
  return words;
}

inline std::size_t count_quantities(const List<std::string_view>& words) {
  return static_cast<std::size_t>(std::count_if(words.begin(), words.end(), is_quantity_text));
}

}  // namespace curvebeam::detail
