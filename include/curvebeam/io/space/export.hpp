#pragma once

#include <curvebeam/io/export/csv.hpp>
#include <curvebeam/io/export/vtk.hpp>
#include <curvebeam/space/analyses.hpp>
#include <curvebeam/space/linkage.hpp>
#include <filesystem>

namespace curvebeam {

namespace detail {

template <Scalar T>
void write_state_table(const std::filesystem::path& file, const space::State<T>& state);
template <Scalar T>
void write_state_polydata(const std::filesystem::path& file, const space::State<T>& state);

}  // namespace detail

/// Writes a row for each station along every member of a state in space.
template <Scalar T>
void write_csv(const std::filesystem::path& file, const space::State<T>& state) {
  detail::write_state_table(file, state);
}

/// Writes a state in space as VTK polydata, with the axes of its sections. Name the file `.vtp`.
template <Scalar T>
void write_vtk(const std::filesystem::path& file, const space::State<T>& state) {
  detail::write_state_polydata(file, state);
}

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_SPACE_DECLARATIONS_ONLY
#include <curvebeam/io/export/mode_files.hpp>
#include <curvebeam/io/space/files.hpp>
#endif
