#pragma once

#include <curvebeam/analysis/path.hpp>
#include <curvebeam/core/linkage.hpp>
#include <curvebeam/io/export/named_end.hpp>
#include <curvebeam/io/file_error.hpp>
#include <filesystem>
#include <vector>

namespace curvebeam {

namespace detail {

template <Scalar T, Geometry G>
void write_path_table(const std::filesystem::path& file, const Path<T, G>& path,
                      const std::vector<NamedEnd>& ends);
template <Scalar T>
void write_state_table(const std::filesystem::path& file, const State<T>& state);

}  // namespace detail

/// Writes a row for each state of a path, with the displacements and reactions of some ends.
template <Scalar T, detail::Geometry G>
void write_csv(const std::filesystem::path& file, const Path<T, G>& path,
               const std::vector<NamedEnd>& ends = {}) {
  detail::write_path_table(file, path, ends);
}

/// Writes a row for each station along every member of a state.
template <Scalar T>
void write_csv(const std::filesystem::path& file, const State<T>& state) {
  detail::write_state_table(file, state);
}

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/io/export/csv_tables.hpp>
#endif
