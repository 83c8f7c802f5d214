#pragma once

#include <atomic>
#include <cerrno>
#include <curvebeam/io/file_error.hpp>
#include <filesystem>
#include <fstream>
#include <ios>
#include <random>
#include <string>
#include <string_view>
#include <system_error>

namespace curvebeam::detail {

inline std::error_code write_bytes(const std::filesystem::path& path, std::string_view bytes,
                                   std::ios::openmode mode = std::ios::trunc) {
  errno = 0;
  std::ofstream file(path, std::ios::binary | mode);
  file.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  file.close();
  if (file) return {};
  // Streams give no cause, but the calls beneath them leave one.
  return {errno != 0 ? errno : EIO, std::generic_category()};
}

/// The file that `path` stands for, so that a symbolic link is written through, not replaced.
inline std::filesystem::path link_target(std::filesystem::path path) {
  constexpr int most_links = 40;
  std::error_code not_a_link;
  for (int i = 0; i < most_links; ++i) {
    const auto target = std::filesystem::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = path.parent_path() / target;
  }
  return path;
}

/// An unused name in the same folder, since only a rename within one file system is atomic.
inline std::filesystem::path temporary_beside(const std::filesystem::path& path) {
  static std::atomic<unsigned> count = 0;
  const std::string name =
      ".curvebeam-" + std::to_string(std::random_device{}()) + "-" + std::to_string(++count);
  return path.parent_path() / name;
}

inline std::error_code replace_file(const std::filesystem::path& path, std::string_view bytes) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::file_status old = fs::status(path, error);
  if (!fs::status_known(old)) return error;
  if (fs::is_directory(old)) return std::make_error_code(std::errc::is_a_directory);
  if (fs::exists(old)) {
    // A pipe or a device has no contents to keep, and must stay what it is.
    if (!fs::is_regular_file(old)) return write_bytes(path, bytes);
    // A rename would pass over the file's write protection.
    error = write_bytes(path, "", std::ios::app);
    if (error) return error;
  }

  const fs::path target = link_target(path);
  const fs::path temporary = temporary_beside(target);
  std::error_code ignored;
  error = write_bytes(temporary, bytes);
  // Some file systems have no permissions to copy.
  if (!error && fs::exists(old)) fs::permissions(temporary, old.permissions(), ignored);
  if (!error) fs::rename(temporary, target, error);
  if (error) fs::remove(temporary, ignored);
  return error;
}

/// Writes all of `text`, or throws `FileError` and leaves any existing file as it was.
inline void write_file(const std::filesystem::path& path, std::string_view text) {
  if (const std::error_code error = replace_file(path, text)) {
    refuse_file({"cannot write \"", path_text(path), "\": ", error.message()});
  }
}

}  // namespace curvebeam::detail
