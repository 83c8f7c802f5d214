#pragma once

#include <array>
#include <cerrno>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/io/decode_text.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/table/bracket_list.hpp>
#include <curvebeam/io/table/decimal_mark.hpp>
#include <curvebeam/io/table/number_text.hpp>
#include <curvebeam/io/table/point_cells.hpp>
#include <curvebeam/io/table/point_order.hpp>
#include <curvebeam/io/table/read_options.hpp>
#include <curvebeam/io/table/surfaces.hpp>
#include <curvebeam/io/table/table_layout.hpp>
#include <curvebeam/io/table/table_rows.hpp>
#include <curvebeam/io/table/table_separator.hpp>
#include <curvebeam/io/table/table_units.hpp>
#include <filesystem>
#include <fstream>
#include <ios>
#include <istream>
#include <locale>
#include <optional>
#include <span>
#include <sstream>
#include <string>
#include <string_view>
#include <system_error>
#include <variant>
#include <vector>

// From the bytes of a table to its points.

namespace curvebeam::detail {

inline std::string read_table_bytes(std::istream& input) {
  if (!input) refuse_file({"the stream cannot be read; check that it was opened"});
  // A stream of our own, since the caller's may be set to throw on reaching the end.
  std::istream source(input.rdbuf());
  std::string bytes;
  std::array<char, 4096> block{};
  while (source) {
    source.read(block.data(), block.size());
    bytes.append(block.data(), static_cast<std::size_t>(source.gcount()));
    if (bytes.size() > limits::table_bytes) {
      refuse_file({"the file is over ", limits::table_bytes >> 20, " MiB; export fewer points"});
    }
  }
  if (source.bad()) refuse_file({"reading failed after ", bytes.size(), " bytes"});
  return bytes;
}

/// The rows point into `text`, or into `list` if there is one.
inline List<TableRow> split_table(std::string_view text, const std::optional<UnwrappedList>& list,
                                  char separator, const ReadOptions& options) {
  auto rows = RowSplitter(list ? std::string_view(list->text) : text, separator,
                          list ? 0 : options.skip_lines)
                  .take_rows(limits::table_rows + 1);
  if (list) {
    for (TableRow& row : rows) row.line = list->lines[row.line - 1];
  }
  if (rows.size() > limits::table_rows) {
    refuse_line(rows.back().line,
                {"there are more than ", limits::table_rows, " rows; export fewer points"});
  }
  // Whoever numbers the columns has counted the units among them.
  const bool numbered = is_given(options.x_column) && std::holds_alternative<int>(options.x_column);
  if (separator == ' ' && !numbered) join_units(rows, find_header(rows, separator, options));
  return rows;
}

inline TableForm find_form(std::string_view text, const std::optional<UnwrappedList>& list,
                           const ReadOptions& options) {
  const bool has_tuples = list && list->tuples > 0;
  if (options.separator != 0) return {options.separator, has_tuples};
  return {list ? find_separator(list->text, 0) : find_separator(text, options.skip_lines),
          has_tuples};
}

/// Converts through a stream, which built-in and multiprecision types both read in full.
template <Scalar T>
class CoordinateParser {
 public:
  explicit CoordinateParser(char decimal_mark) : decimal_mark_(decimal_mark) {
    stream_.imbue(std::locale::classic());
  }

  T operator()(std::string_view cell, std::size_t line) {
    const auto plain = plain_number(cell, decimal_mark_);
    if (!plain) {
      refuse_line(line, {cite(cell), " is not a number with a decimal ",
                         decimal_mark_ == '.' ? "point" : "comma", "; check decimal_mark"});
    }
    stream_.clear();
    stream_.str(*plain);
    Real<T> value{};
    if (!(stream_ >> value) || !is_finite(value)) {
      refuse_line(line, {cite(cell), " is out of range; use other units"});
    }
    return T(value);
  }

 private:
  char decimal_mark_;
  std::istringstream stream_;
};

/// A table's text, cut into rows, and the place of the points in it.
struct PointTable {
  std::string text;
  std::optional<UnwrappedList> list;
  TableForm form;
  List<TableRow> rows;
  TableLayout layout;

  PointTable(std::istream& input, const ReadOptions& options, bool has_z) {
    check_read_options(options, has_z);
    text = decode_text(read_table_bytes(input));
    list = unwrap_list(text, options.skip_lines);
    form = find_form(text, list, options);
    form.has_z = has_z;
    rows = split_table(text, list, form.separator, options);
    layout = find_layout(rows, form, options);
    if (layout.columns[0] == layout.columns[1])
      refuse_file({"x_column and y_column are the same column; give two different ones"});
  }
  PointTable(const PointTable&) = delete;
  PointTable& operator=(const PointTable&) = delete;

  /// Those of the two columns that `pair` names.
  [[nodiscard]] List<PointCells> cells(const TableLayout& pair) const {
    List<PointCells> table = point_cells(rows, pair, form.separator);
    if (list && table.size() < list->tuples) {
      refuse_file({"only ", table.size(), " of the ", list->tuples, " brackets of numbers ",
                   "read as points; separate x and y alike in all, or set skip_lines"});
    }
    return table;
  }
};

/// `read(stream)` of a file, whose name starts every message.
template <class Read>
auto read_named(const std::filesystem::path& path, const Read& read) {
  try {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored))
      refuse_file({"this is a folder; name a file in it"});
    errno = 0;
    std::ifstream file(path, std::ios::binary);
    if (!file) {
      const std::error_code cause(errno != 0 ? errno : EIO, std::generic_category());
      refuse_file({"cannot open the file: ", cause.message()});
    }
    return read(file);
  } catch (const FileError& error) {
    throw FileError(message({path_text(path), ": ", error.what()}), error.line());
  }
}

template <Scalar T>
std::vector<Point<T>> read_plane_points(std::istream& input, const ReadOptions& options) {
  const PointTable file(input, options, false);
  const auto& [text, list, form, rows, layout] = file;
  const auto table = file.cells(layout);
  CoordinateParser<T> parse(options.decimal_mark != 0 ? options.decimal_mark
                                                      : find_decimal_mark(table, form.separator));

  std::vector<Point<T>> values;
  List<PlacedPoint> placed;
  for (const PointCells& row : table) {
    values.emplace_back(parse(row.cells[0], row.line), parse(row.cells[1], row.line));
    placed.push_back({{to_double(values.back().x), to_double(values.back().y)}, row.line});
  }
  const bool given = is_given(options.x_column);
  const auto order = curve_order(rows, table, placed, given || layout.header);
  // Counts have no unit.
  require_one_unit(rows, layout, std::span(table).last(order.size()), form.separator, given);

  std::vector<Point<T>> points;
  for (const std::size_t i : order) {
    if (points.empty() || values[i] != points.back()) points.push_back(values[i]);
  }
  if (points.size() < 2) refuse_file({"a shape needs at least two different points"});
  return points;
}

template <Scalar T>
std::vector<Point<T>> read_plane_points(const std::filesystem::path& path,
                                        const ReadOptions& options) {
  return read_named(path, [&](std::istream& file) { return read_plane_points<T>(file, options); });
}

}  // namespace curvebeam::detail
