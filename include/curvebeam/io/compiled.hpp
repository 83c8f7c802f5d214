#pragma once

#include <curvebeam/io/draw.hpp>
#include <curvebeam/io/draw_modes.hpp>
#include <curvebeam/io/export/csv.hpp>
#include <curvebeam/io/export/modes.hpp>
#include <curvebeam/io/export/vtk.hpp>
#include <curvebeam/io/table/read_points.hpp>
#include <filesystem>
#include <istream>
#include <vector>

// What curvebeam::compiled holds of this folder. src/io.cpp makes these lines definitions.

#ifdef CURVEBEAM_COMPILED
#ifndef CURVEBEAM_DETAIL_IO
#define CURVEBEAM_DETAIL_IO extern template
#endif

namespace curvebeam::detail {

CURVEBEAM_DETAIL_IO void draw_states(const std::filesystem::path&, const Structure<>&,
                                     const std::vector<State<>>&, const DrawOptions&);
CURVEBEAM_DETAIL_IO void draw_modes(const std::filesystem::path&, const Structure<>&,
                                    const std::vector<Vibration<>>&, const DrawOptions&);
CURVEBEAM_DETAIL_IO void write_path_table(const std::filesystem::path&, const Path<>&,
                                          const std::vector<NamedEnd>&);
CURVEBEAM_DETAIL_IO void write_state_table(const std::filesystem::path&, const State<>&);
CURVEBEAM_DETAIL_IO void write_mode_table(const std::filesystem::path&,
                                          const std::vector<Vibration<>>&);
CURVEBEAM_DETAIL_IO void write_path_series(const std::filesystem::path&, const Path<>&);
CURVEBEAM_DETAIL_IO void write_state_polydata(const std::filesystem::path&, const State<>&);
CURVEBEAM_DETAIL_IO void write_mode_polydata(const std::filesystem::path&,
                                             const std::vector<Vibration<>>&);
CURVEBEAM_DETAIL_IO std::vector<Point<>> read_plane_points<double>(std::istream&,
                                                                   const ReadOptions&);
CURVEBEAM_DETAIL_IO std::vector<Point<>> read_plane_points<double>(const std::filesystem::path&,
                                                                   const ReadOptions&);

}  // namespace curvebeam::detail

#endif
