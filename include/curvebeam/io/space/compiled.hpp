#pragma once

#include <curvebeam/io/export/modes.hpp>
#include <curvebeam/io/space/draw.hpp>
#include <curvebeam/io/space/export.hpp>
#include <curvebeam/io/space/read_points.hpp>
#include <curvebeam/space/compiled.hpp>
#include <filesystem>
#include <istream>
#include <vector>

// What curvebeam::space holds of this folder. src/space/io.cpp makes these lines definitions.

#ifdef CURVEBEAM_COMPILED_SPACE
#ifndef CURVEBEAM_DETAIL_SPACE_IO
#define CURVEBEAM_DETAIL_SPACE_IO extern template
#endif

namespace curvebeam::detail {

CURVEBEAM_DETAIL_SPACE_IO void draw_states(const std::filesystem::path&, const space::Structure<>&,
                                           const std::vector<space::State<>>&, const DrawOptions&,
                                           const space::View&);
CURVEBEAM_DETAIL_SPACE_IO void draw_modes(const std::filesystem::path&, const space::Structure<>&,
                                          const std::vector<space::Vibration<>>&,
                                          const DrawOptions&, const space::View&);
CURVEBEAM_DETAIL_SPACE_IO void write_path_table(const std::filesystem::path&, const space::Path<>&,
                                                const std::vector<NamedEnd>&);
CURVEBEAM_DETAIL_SPACE_IO void write_state_table(const std::filesystem::path&,
                                                 const space::State<>&);
CURVEBEAM_DETAIL_SPACE_IO void write_mode_table(const std::filesystem::path&,
                                                const std::vector<space::Vibration<>>&);
CURVEBEAM_DETAIL_SPACE_IO void write_path_series(const std::filesystem::path&,
                                                 const space::Path<>&);
CURVEBEAM_DETAIL_SPACE_IO void write_state_polydata(const std::filesystem::path&,
                                                    const space::State<>&);
CURVEBEAM_DETAIL_SPACE_IO void write_mode_polydata(const std::filesystem::path&,
                                                   const std::vector<space::Vibration<>>&);
CURVEBEAM_DETAIL_SPACE_IO std::vector<space::Point<>> read_space_points<double>(std::istream&,
                                                                                const ReadOptions&);
CURVEBEAM_DETAIL_SPACE_IO std::vector<space::Point<>> read_space_points<double>(
    const std::filesystem::path&, const ReadOptions&);

}  // namespace curvebeam::detail

#endif
