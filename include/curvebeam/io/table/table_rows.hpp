#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/ascii.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/number_text.hpp>
#include <curvebeam/io/table/quantity_text.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace curvebeam::detail {

/// A line of a table. Its cells point into the file's text, and the last is never empty.
struct TableRow {
  std::size_t line = 0;
  bool is_comment = false;
  bool starts_quoted = false;
  std::size_t quoted_cells = 0;
  List<std::string_view> cells;

  std::string_view cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }

  std::size_t count_numbers() const {
    return static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), is_number_text));
  }

  bool could_be_point() const { return !is_comment && count_quantities(cells) >= 2; }

  /// The columns that could be x and y. Beside two plain numbers, "5 mm" is a note.
  List<std::size_t> value_columns() const {
    const auto is_value = count_numbers() >= 2 ? is_number_text : is_quantity_text;
    List<std::size_t> columns;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (is_value(cells[i])) columns.push_back(i);
    }
    return columns;
  }
};

/// A cell for a message: in quotes, and cut short between two characters if it is long.
inline std::string cite(std::string_view cell) {
  std::size_t size = std::min<std::size_t>(cell.size(), 40);
  while (size > 0 && size < cell.size() && (cell[size] & 0xC0) == 0x80) --size;
  return message({"\"", cell.substr(0, size), size < cell.size() ? "...\"" : "\""});
}

/// Cuts text into rows and cells. A cell in double quotes may hold separators and line ends.
class RowSplitter {
 public:
  RowSplitter(std::string_view text, char separator, std::size_t skip_lines)
      : rest_(text),
        ends_(separator == ' ' ? std::string(" \t\n") : std::string{separator, '\n'}),
        padding_(separator == '\t' ? " " : " \t") {
    while (line_ <= skip_lines && !rest_.empty()) {
      take_until("\n");
      advance(1);
    }
  }

  /// The next rows that are not empty, up to `most` of them.
  List<TableRow> take_rows(std::size_t most) {
    List<TableRow> rows;
    while (!rest_.empty() && rows.size() < most) {
      TableRow row = take_row();
      if (!row.cells.empty()) rows.push_back(std::move(row));
    }
    return rows;
  }

 private:
  static constexpr std::size_t npos = std::string_view::npos;

  std::string_view advance(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    line_ += static_cast<std::size_t>(std::count(taken.begin(), taken.end(), '\n'));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view take_until(std::string_view ends) { return advance(rest_.find_first_of(ends)); }
  void skip_padding() { advance(rest_.find_first_not_of(padding_)); }

  /// A spreadsheet's "#N/A" is a point that went wrong, and must not vanish as a comment.
  bool take_comment_mark() {
    if (rest_.empty() || is_missing_value(rest_.substr(0, 8))) return false;
    if (rest_.substr(0, 1).find_first_of("#%!") != 0 && !rest_.starts_with("//")) return false;
    advance(rest_.find_first_not_of("#%!/"));
    return true;
  }

  TableRow take_row() {
    TableRow row;
    row.line = line_;
    skip_padding();
    // Comments are cut up too, since some programs put the header in one.
    row.is_comment = take_comment_mark();
    do {
      skip_padding();
      row.cells.push_back(take_cell(row));
    } while (!rest_.empty() && advance(1) != "\n");
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    return row;
  }

  std::string_view take_cell(TableRow& row) {
    if (rest_.starts_with('"')) {
      if (const auto quoted = take_quoted(row.is_comment)) {
        if (row.cells.empty()) row.starts_quoted = true;
        ++row.quoted_cells;
        return ascii::trim(*quoted);
      }
    }
    std::string_view cell = take_until(ends_);
    if (row.is_comment || row.cells.empty()) return ascii::trim(cell);

    // A comment may follow the last number.
    const std::size_t mark = std::min(cell.find('#'), cell.find("//"));
    const bool after_space =
        mark == 0 && ends_.front() == ' ' && !is_missing_value(cell) && row.could_be_point();
    if (mark != npos && (after_space || is_quantity_text(ascii::trim(cell.substr(0, mark))))) {
      cell = cell.substr(0, mark);
      take_until("\n");
    }
    return ascii::trim(cell);
  }

  /// A quote that does not close at the end of a cell is ordinary text, such as a ditto mark.
  std::optional<std::string_view> take_quoted(bool within_line) {
    std::size_t close = rest_.find('"', 1);
    while (close != npos && rest_.substr(close).starts_with("\"\"")) {
      close = rest_.find('"', close + 2);
    }
    if (close == npos) return {};
    const std::string_view inside = rest_.substr(1, close - 1);
    const std::size_t after =
        ends_.front() == ' ' ? close + 1 : rest_.find_first_not_of(padding_, close + 1);
    if (after < rest_.size() && ends_.find(rest_[after]) == npos) return {};
    if (inside.find('\n') != npos && (within_line || holds_point(inside))) return {};
    advance(after);
    return inside;
  }

  /// Two ditto marks on different lines would otherwise swallow the points between them.
  bool holds_point(std::string_view inside) const {
    inside.remove_prefix(inside.find('\n'));
    int numbers = 0;
    while (!inside.empty() && numbers < 2) {
      if (inside.front() == '\n') numbers = 0;
      inside.remove_prefix(1);
      const std::string_view cell = inside.substr(0, inside.find_first_of(ends_));
      if (is_quantity_text(ascii::trim(cell))) ++numbers;
      inside.remove_prefix(cell.size());
    }
    return numbers == 2;
  }

  std::string_view rest_;
  std::string ends_;
  std::string_view padding_;
  std::size_t line_ = 1;
};

}  // namespace curvebeam::detail
