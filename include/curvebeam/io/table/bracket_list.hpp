#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/ascii.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/bracket_groups.hpp>
#include <curvebeam/io/table/number_text.hpp>
#include <curvebeam/io/table/quantity_text.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

// Rewrites points in brackets as a plain table, which is then read like any other.

namespace curvebeam::detail {

struct UnwrappedList {
  std::string text;
  List<std::size_t> lines;  ///< for each line of `text`, the file's
  std::size_t tuples = 0;   ///< how many points had brackets of their own
};

class ListUnwrapper {
 public:
  /// `code` is `text` without its comments. Both start at the file's line `first_line`.
  ListUnwrapper(std::string_view text, std::string_view code, std::size_t first_line)
      : text_(text), code_(code), line_(first_line) {}

  UnwrappedList unwrap(const BracketScan& scan) && {
    if (scan.unmatched) {
      refuse_at(*scan.unmatched, {"the bracket ", cite(code_.substr(*scan.unmatched, 1)),
                                  " has no partner; check that the list is whole"});
    }
    const List<BracketGroup> rows = rows_among(scan.groups);
    const BracketGroup& first = rows.front();
    copy_lines(0, line_start(code_, first.list.value_or(first.open)));
    std::size_t end = rows.back().close;
    if (rows.size() == 1) {
      add_matrix(first);
    } else {
      add_tuples(rows);
      end = check_ending(rows.back());
    }
    copy_lines(line_end(code_, end) + 1, code_.size());
    return std::move(result_);
  }

 private:
  static constexpr std::size_t npos = std::string_view::npos;

  std::string_view between(std::size_t from, std::size_t to) const {
    return code_.substr(from, to - from);
  }

  /// Counts from the place last asked for, so that a long file is not gone over again and again.
  std::size_t line_at(std::size_t at) {
    const std::string_view passed = between(std::min(at, at_), std::max(at, at_));
    const auto count = static_cast<std::size_t>(std::count(passed.begin(), passed.end(), '\n'));
    line_ = at < at_ ? line_ - count : line_ + count;
    at_ = at;
    return line_;
  }

  [[noreturn]] void refuse_at(std::size_t at, std::initializer_list<Phrase> cause) {
    refuse_line(line_at(at), cause);
  }

  void refuse_words(std::string_view gap) {
    const auto words = loose_words(gap);
    if (words.empty()) return;
    refuse_at(static_cast<std::size_t>(words.front().data() - code_.data()),
              {cite(words.front()), " stands among the points, but is not one in brackets; ",
               "correct it or remove it"});
  }

  /// What stands before a group on its line, back to the bracket before: "P1" or "Point".
  std::string_view label_of(const BracketGroup& group) const {
    return between(code_.substr(0, group.open).find_last_of("\n([{<>}])") + 1, group.open);
  }

  bool has_label(const BracketGroup& group) const { return !loose_words(label_of(group)).empty(); }

  /// The tuples and whatever could be a spoilt one, but not the brackets of a title.
  List<BracketGroup> rows_among(const List<BracketGroup>& groups) const {
    auto model = std::find_if(groups.rbegin(), groups.rend(), [](const BracketGroup& group) {
      return group.is_tuple() && !group.has_words;
    });
    if (model == groups.rend()) {
      model = std::find_if(groups.rbegin(), groups.rend(),
                           [](const BracketGroup& group) { return group.is_tuple(); });
    }
    const bool is_labelled = has_label(*model);
    List<BracketGroup> rows;
    for (const BracketGroup& group : groups) {
      const bool is_numbers = group.is_tuple() && !group.has_words;
      const bool has_value = group.quantities > 0 || is_missing_value(group.inside(code_));
      const bool is_in_list = model->list && group.list == model->list;
      const bool is_alike =
          group.list == model->list && (!has_label(group) || (is_labelled && has_value));
      if (is_numbers || is_in_list || is_alike) rows.push_back(group);
    }
    return rows;
  }

  void add_row(std::string_view row, std::size_t at) {
    result_.lines.push_back(line_at(at));
    for (const char c : row) result_.text += c == '\n' ? ' ' : c;
    result_.text += '\n';
  }

  /// Titles, headers and remarks are left for the table's reader to judge.
  void copy_lines(std::size_t from, std::size_t to) {
    for (; from < to; from = line_end(text_, from) + 1) {
      add_row(text_.substr(from, line_end(text_, from) - from), from);
    }
  }

  /// One pair of brackets around all points: "[0 0; 1 2]", "(0 0, 1 2)", or a point on each line.
  void add_matrix(const BracketGroup& group) {
    const std::string_view inside = ascii::trim(group.inside(code_));
    std::string_view ends = "\n";
    if (inside.find('\n') == npos) {
      const std::string_view start = inside.substr(0, inside.find(','));
      const bool is_pair = count_quantities(loose_words(start)) >= 2;
      ends = inside.find(';') != npos ? ";" : is_pair ? "," : ends;
    }
    for (std::string_view row : loose_words(inside, ends)) {
      row = ascii::trim(row);
      const auto at = static_cast<std::size_t>(row.data() - code_.data());
      if (!row.empty()) add_row(row.substr(0, row.find_last_not_of(",;") + 1), at);
    }
  }

  void add_tuples(const List<BracketGroup>& rows) {
    const BracketGroup& first = rows.front();
    if (first.list) refuse_words(between(*first.list + 1, first.open - label_of(first).size()));
    const bool one_line = between(first.close, rows.back().open).find('\n') == npos;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const BracketGroup& row = rows[i];
      if (i > 0) {
        check_gap(rows[i - 1], row, one_line);
        // A line of points may start with a name for them all, as in "points = (0, 0), (1, 2)".
        const bool follows_name = i == 1 && one_line && !first.list;
        if (!follows_name && rows[i - 1].quantities > 0) check_labels(rows[i - 1], row);
      }
      // An empty row would vanish from the table.
      if (loose_words(row.inside(code_)).empty()) {
        refuse_at(row.open, {"these brackets are empty; give x and y, or remove them"});
      }
      add_row(row.inside(code_), row.open);
      if (row.quantities > 0) ++result_.tuples;
    }
  }

  void check_gap(const BracketGroup& before, const BracketGroup& row, bool one_line) {
    if (row.list != before.list) {
      refuse_at(row.open, {"a second list of points starts here; keep one curve in a file"});
    }
    std::size_t from = before.close + 1;
    const std::size_t to = row.open - label_of(row).size();
    if (!row.list && !one_line) {
      if (between(from, to).find('\n') == npos) {
        refuse_at(row.open, {"there are several brackets on this line, which could be columns or ",
                             "points; give one point a line, or put brackets around them all"});
      }
      from = check_note(before);
    }
    refuse_words(between(from, to));
  }

  /// A label on one row only may be a title, as "Origin (0, 0)", or what is left of a point.
  void check_labels(const BracketGroup& before, const BracketGroup& row) {
    const auto last = loose_words(label_of(before), " \t,;|\"=:");
    const auto own = loose_words(label_of(row), " \t,;|\"=:");
    if (last.size() != own.size()) {
      const BracketGroup& odd = last.size() > own.size() ? before : row;
      refuse_at(odd.open, {cite(ascii::trim(label_of(odd))), " stands before these brackets, but ",
                           "not before all; remove it, or pass over a title with skip_lines"});
    }
    if (own.empty()) return;
    if (ascii::lower(last.back()) == "x" && ascii::lower(own.back()) == "y") {
      refuse_at(row.open, {"x and y are separate lists; give them in pairs"});
    }
    // A number that does not count the rows may be x, beside an accountant's "(1,250)".
    const auto index = whole_number(last.front());
    if (is_quantity_text(own.front()) && (!index || whole_number(own.front()) != *index + 1)) {
      refuse_at(row.open, {cite(own.front()), " stands outside the brackets, but does not count ",
                           "the rows; put both x and y inside, or write a minus sign"});
    }
  }

  /// Words may follow a point on its line. Returns the end of that line.
  std::size_t check_note(const BracketGroup& row) {
    const std::size_t end = line_end(code_, row.close);
    const auto words = loose_words(between(row.close + 1, end));
    for (const std::string_view word : words) {
      if (is_quantity_text(word)) refuse_words(word);
    }
    const std::string_view unit = words.size() == 1 ? length_unit(words.front()) : "";
    if (!unit.empty() && !unit_.empty() && unit != unit_) {
      refuse_at(row.close, {"the units are mixed: ", cite(unit), " here, but ", cite(unit_),
                            " above; convert x and y to one unit"});
    }
    if (!unit.empty()) unit_ = unit;
    return end;
  }

  /// Returns where the list ends.
  std::size_t check_ending(const BracketGroup& last) {
    if (!last.list) return check_note(last);
    const std::size_t end = code_.find_first_of(closing_brackets, last.close + 1);
    refuse_words(between(last.close + 1, end));
    return end;
  }

  std::string_view text_;
  std::string_view code_;
  std::size_t line_;
  std::size_t at_ = 0;
  std::string_view unit_;
  UnwrappedList result_;
};

/// The text as a plain table, if it has its points in brackets.
inline std::optional<UnwrappedList> unwrap_list(std::string_view text, std::size_t skip_lines) {
  std::size_t line = 1;
  for (; line <= skip_lines && !text.empty(); ++line) {
    text.remove_prefix(std::min(line_end(text, 0) + 1, text.size()));
  }
  if (text.find_first_of(opening_brackets) == std::string_view::npos) return {};
  const std::string code = blank_comments(text);
  const BracketScan scan = scan_brackets(code);
  if (!is_bracketed(code, scan.groups)) return {};
  return ListUnwrapper(text, code, line).unwrap(scan);
}

}  // namespace curvebeam::detail
