#pragma once

#include <cstddef>
#include <curvebeam/io/file_error.hpp>
#include <string>
#include <string_view>
#include <variant>

namespace curvebeam {

namespace limits {

/// Bytes in a file of points.
inline constexpr std::size_t table_bytes = std::size_t{64} << 20;

/// Rows in a file of points, not counting empty ones.
inline constexpr std::size_t table_rows = 1'000'000;

}  // namespace limits

/// Settles what a file of points leaves open. Whatever is left at 0 is worked out from the file.
struct ReadOptions {
  /// A name in the header, or a number counted from 1. Give both columns or neither.
  std::variant<int, std::string> x_column = 0;
  std::variant<int, std::string> y_column = 0;
  char separator = 0;                           ///< ' ' stands for any run of spaces and tabs
  char decimal_mark = 0;                        ///< '.' or ','
  std::size_t skip_lines = 0;                   ///< lines to pass over at the top
  std::variant<int, std::string> z_column = 0;  ///< in space, with the other two
};

namespace detail {

using ColumnChoice = decltype(ReadOptions::x_column);

/// The separators, in the order that settles a tie: "1,5;2,5" has two cells, not three.
inline constexpr std::string_view separators = "\t;| ,";

inline bool is_given(const ColumnChoice& column) { return column != ColumnChoice(0); }

inline void check_read_options(const ReadOptions& options, bool has_z) {
  if (!has_z && is_given(options.z_column))
    refuse_file({"z_column is set; read points in space with space::read_points"});
  if (has_z && (is_given(options.z_column) != is_given(options.x_column) ||
                options.z_column.index() != options.x_column.index()))
    refuse_file(
        {"give x_column, y_column and z_column all as names or all as numbers, or none of them"});
  if (is_given(options.x_column) != is_given(options.y_column)) {
    refuse_file({"only one of x_column and y_column is set; give both or neither"});
  }
  if (options.x_column.index() != options.y_column.index()) {
    refuse_file({"give x_column and y_column both as names or both as numbers"});
  }
  for (const ColumnChoice* column : {&options.x_column, &options.y_column, &options.z_column}) {
    const int* number = std::get_if<int>(column);
    if (number != nullptr ? *number < 0 : std::get<std::string>(*column).empty()) {
      refuse_file({has_z ? "x_column, y_column and z_column" : "x_column and y_column",
                   " must each be a name, or a number counted from 1"});
    }
  }
  if (options.separator != 0 && separators.find(options.separator) == std::string_view::npos) {
    refuse_file({"separator must be a comma, a semicolon, a tab, a space or '|'"});
  }
  if (options.decimal_mark != 0 && options.decimal_mark != '.' && options.decimal_mark != ',') {
    refuse_file({"decimal_mark must be '.' or ','"});
  }
}

}  // namespace detail
}  // namespace curvebeam
