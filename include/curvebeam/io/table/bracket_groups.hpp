#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/ascii.hpp>
#include <curvebeam/io/table/number_text.hpp>
#include <curvebeam/io/table/quantity_text.hpp>
#include <optional>
#include <string>
#include <string_view>

// Finds the innermost brackets of a text, and tells whether they hold its points.

namespace curvebeam::detail {

inline constexpr std::string_view opening_brackets = "([{<";
inline constexpr std::string_view closing_brackets = ")]}>";

/// A pair of brackets with none inside.
struct BracketGroup {
  std::size_t open = 0;
  std::size_t close = 0;
  std::optional<std::size_t> list;  ///< where the brackets around these open
  std::size_t quantities = 0;
  bool has_words = false;

  std::string_view inside(std::string_view text) const {
    return text.substr(open + 1, close - open - 1);
  }

  bool is_tuple() const { return quantities >= 2; }
};

struct BracketScan {
  List<BracketGroup> groups;
  std::optional<std::size_t> unmatched;  ///< a bracket that has no partner
};

inline std::size_t line_start(std::string_view text, std::size_t at) {
  return text.substr(0, at).rfind('\n') + 1;
}

inline std::size_t line_end(std::string_view text, std::size_t at) {
  return std::min(text.find('\n', at), text.size());
}

/// The text with spaces in place of its comments, so that all else keeps its position.
inline std::string blank_comments(std::string_view text) {
  std::string code(text);
  bool starts_line = true;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const char c = code[i];
    const bool is_mark =
        c == '#' || text.substr(i).starts_with("//") || c == '%' || (starts_line && c == '!');
    const bool stands_free =
        starts_line || std::string_view(" \t,;)]}").find(code[i - 1]) != std::string_view::npos;
    const auto word = [&] { return text.substr(i, text.find_first_of(")]}>\n", i) - i); };
    if (is_mark && stands_free && !is_missing_value(word())) {
      const std::size_t size = line_end(text, i) - i;
      code.replace(i, size, size, ' ');
    }
    starts_line = c == '\n' || (starts_line && (c == ' ' || c == '\t'));
  }
  return code;
}

inline BracketGroup bracket_group(std::string_view code, std::size_t open, std::size_t close) {
  BracketGroup group{open, close, {}, 0, false};
  const auto words = loose_words(group.inside(code));
  group.quantities = count_quantities(words);
  group.has_words = std::any_of(words.begin(), words.end(), [](std::string_view word) {
    return !is_quantity_text(word) && length_unit(word).empty();
  });
  return group;
}

inline BracketScan scan_brackets(std::string_view code) {
  BracketScan scan;
  List<std::size_t> opened;
  bool is_innermost = false;
  for (std::size_t i = 0; i < code.size(); ++i) {
    if (opening_brackets.find(code[i]) != std::string_view::npos) {
      opened.push_back(i);
      is_innermost = true;
    }
    const std::size_t kind = closing_brackets.find(code[i]);
    if (kind == std::string_view::npos) continue;
    if (opened.empty() || code[opened.back()] != opening_brackets[kind]) {
      scan.unmatched = scan.unmatched.value_or(i);
      continue;
    }
    const std::size_t open = opened.back();
    opened.pop_back();
    if (is_innermost) {
      scan.groups.push_back(bracket_group(code, open, i));
      if (!opened.empty()) scan.groups.back().list = opened.back();
    }
    is_innermost = false;
  }
  if (!scan.unmatched && !opened.empty()) scan.unmatched = opened.back();
  return scan;
}

/// Whether tuples outnumber the lines of bare numbers. Those in a title or a note do not.
inline bool is_bracketed(std::string_view code, const List<BracketGroup>& groups) {
  std::string outside(code);
  List<std::size_t> tuples;
  for (const BracketGroup& group : groups) {
    const std::string_view inside = group.inside(code);
    const bool has_lines = inside.find('\n') != std::string_view::npos;
    if (!group.is_tuple() || (group.has_words && has_lines)) continue;
    // In "( 1 2 )" the brackets are just columns of text, which a table may have.
    const bool is_table = ascii::trim(inside.substr(0, 1)).empty() &&
                          ascii::trim(inside.substr(inside.size() - 1)).empty() &&
                          inside.find_first_of(",;") == std::string_view::npos && !group.list;
    if (is_table) continue;
    outside.replace(group.open + 1, inside.size(), inside.size(), ' ');
    tuples.push_back(group.open);
  }
  if (tuples.empty()) return false;

  std::ptrdiff_t lead = 0;
  auto next = tuples.begin();
  for (std::size_t from = 0; from < outside.size();) {
    const std::size_t to = line_end(outside, from);
    const auto after = std::lower_bound(next, tuples.end(), to);
    const auto words = loose_words(std::string_view(outside).substr(from, to - from));
    lead += count_quantities(words) >= 2 ? -1 : after - next;
    next = after;
    from = to + 1;
  }
  return lead > 0;
}

}  // namespace curvebeam::detail
