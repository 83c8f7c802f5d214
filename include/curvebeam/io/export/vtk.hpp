#pragma once

#include <curvebeam/analysis/path.hpp>
#include <curvebeam/core/linkage.hpp>
#include <curvebeam/io/file_error.hpp>
#include <filesystem>

namespace curvebeam {

namespace detail {

template <Scalar T>
void write_state_polydata(const std::filesystem::path& file, const State<T>& state);
template <Scalar T, Geometry G>
void write_path_series(const std::filesystem::path& file, const Path<T, G>& path);

}  // namespace detail

/// Writes a state as VTK polydata, for ParaView. Name the file `.vtp`.
template <Scalar T>
void write_vtk(const std::filesystem::path& file, const State<T>& state) {
  detail::write_state_polydata(file, state);
}

/// Writes a path as a series: `NAME.pvd`, which lists a `NAME_0000.vtp` beside it for each state.
/// The time is the number of the step, since the load factor may fall as well as rise.
template <Scalar T, detail::Geometry G>
void write_vtk(const std::filesystem::path& file, const Path<T, G>& path) {
  detail::write_path_series(file, path);
}

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/io/export/vtk_files.hpp>
#endif
