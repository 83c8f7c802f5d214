#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/ascii.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>

// Finds the row that names the columns.

namespace curvebeam::detail {

/// A heading in lower case, without its unit and such words as "coordinate": "X pos (mm)" is "x".
inline std::string bare_name(std::string_view heading) {
  const std::string text = ascii::lower(heading.substr(0, heading.find_first_of("([", 1)));
  std::string name;
  for (std::size_t from = 0; from < text.size();) {
    const std::size_t to = std::min(text.find_first_of(" \t\n_-./:,'", from), text.size());
    const std::string word = text.substr(from, to - from);
    if (!ascii::is_listed(word,
                          " coord coordinate pos position point value axis m cm mm um"
                          " \xC2\xB5m \xCE\xBCm in inch inches ft px ")) {
      name += word;
    }
    from = to + 1;
  }
  return name;
}

/// The columns that have this very heading or, failing that, have it as their bare name.
inline List<std::size_t> columns_named(std::span<const std::string_view> headings,
                                       std::string_view name) {
  List<std::size_t> exact;
  List<std::size_t> bare;
  const std::string lower_name = ascii::lower(name);
  for (std::size_t i = 0; i < headings.size(); ++i) {
    if (headings[i] == name) exact.push_back(i);
    if (ascii::lower(headings[i]) == lower_name || bare_name(headings[i]) == lower_name) {
      bare.push_back(i);
    }
  }
  return exact.empty() ? bare : exact;
}

/// The cells of a header. Where spaces separate them, the unit in "x (mm)" is no column.
inline List<std::string_view> headings_of(const TableRow& row, char separator) {
  List<std::string_view> headings = row.cells;
  if (separator == ' ') {
    const auto is_unit = [](std::string_view cell) { return cell.find_first_of("([") == 0; };
    headings.erase(std::remove_if(headings.begin(), headings.end(), is_unit), headings.end());
  }
  return headings;
}

/// The same, each with the unit that follows it.
inline List<std::string_view> headings_with_units(const TableRow& row, char separator) {
  List<std::string_view> headings;
  for (const std::string_view cell : row.cells) {
    if (separator != ' ' || cell.find_first_of("([") != 0) {
      headings.push_back(cell);
    } else if (!headings.empty() && !headings.back().empty()) {
      headings.back() = {headings.back().data(), cell.data() + cell.size()};
    }
  }
  return headings;
}

/// The last row above the points that has both names.
inline std::optional<std::size_t> find_header(std::span<const TableRow> rows, char separator,
                                              std::string_view x_name, std::string_view y_name) {
  std::optional<std::size_t> header;
  bool numbers_above = false;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const TableRow& row = rows[i];
    const auto headings = headings_of(row, separator);
    const bool has_names =
        !columns_named(headings, x_name).empty() && !columns_named(headings, y_name).empty();
    if (has_names) {
      const bool outranked = numbers_above || (header && !rows[*header].is_comment);
      if (!row.is_comment || !outranked) header = i;
    } else if (row.could_be_point()) {
      // Above a header, numbers among words are a title, such as "Arch 3 of 4".
      if (header || row.count_numbers() == row.cells.size()) break;
      numbers_above = true;
    }
  }
  return header;
}

inline std::size_t only_column_named(std::span<const std::string_view> headings,
                                     std::string_view name, std::size_t line) {
  const auto columns = columns_named(headings, name);
  if (columns.size() > 1) {
    refuse_line(line, {"columns ", columns[0] + 1, " and ", columns[1] + 1, " could both be ",
                       cite(name), "; set x_column and y_column to the numbers of those to read"});
  }
  return columns.front();
}

}  // namespace curvebeam::detail
