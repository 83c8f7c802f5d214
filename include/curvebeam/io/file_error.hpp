#pragma once

#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/error.hpp>
#include <filesystem>
#include <initializer_list>
#include <string>

namespace curvebeam {

/// A file that cannot be read, understood or written. The message gives the place and the cause.
class FileError : public Error {
 public:
  explicit FileError(const std::string& text, std::size_t line = 0) : Error(text), line_(line) {}

  /// The line at fault, counted from 1, or 0 if no single line is.
  std::size_t line() const noexcept { return line_; }

 private:
  std::size_t line_;
};

namespace detail {

[[noreturn]] inline void refuse_file(std::initializer_list<Phrase> cause) {
  throw FileError(message(cause));
}

[[noreturn]] inline void refuse_line(std::size_t line, std::initializer_list<Phrase> cause) {
  throw FileError(message({"line ", line, ": ", message(cause)}), line);
}

/// In UTF-8, since on Windows `string()` throws for a name outside the code page.
inline std::string path_text(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

}  // namespace detail
}  // namespace curvebeam
