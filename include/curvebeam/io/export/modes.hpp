#pragma once

#include <curvebeam/analysis/vibrations.hpp>
#include <curvebeam/core/linkage.hpp>
#include <curvebeam/io/export/csv.hpp>
#include <filesystem>
#include <vector>

namespace curvebeam {

namespace detail {

template <Scalar T, Geometry G>
void write_mode_table(const std::filesystem::path& file, const std::vector<Vibration<T, G>>& modes);
template <Scalar T, Geometry G>
void write_mode_polydata(const std::filesystem::path& file,
                         const std::vector<Vibration<T, G>>& modes);

}  // namespace detail

/// Writes a row for each mode at each station along every member.
template <Scalar T, detail::Geometry G>
void write_csv(const std::filesystem::path& file, const std::vector<Vibration<T, G>>& modes) {
  detail::write_mode_table(file, modes);
}

/// Writes the state that some modes are about as VTK polydata, with vectors to warp it by for each.
/// Name the file `.vtp`.
template <Scalar T, detail::Geometry G>
void write_vtk(const std::filesystem::path& file, const std::vector<Vibration<T, G>>& modes) {
  detail::write_mode_polydata(file, modes);
}

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/io/export/mode_files.hpp>
#endif
