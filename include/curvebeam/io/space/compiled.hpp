#pragma once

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

namespace curvebeam {

CURVEBEAM_DETAIL_SPACE_IO void draw<double>(const std::filesystem::path&, const space::Structure<>&,
                                            const std::vector<space::State<>>&, const DrawOptions&,
                                            const space::View&);
CURVEBEAM_DETAIL_SPACE_IO void write_csv(const std::filesystem::path&, const space::Path<>&,
                                         const std::vector<NamedEnd>&);
CURVEBEAM_DETAIL_SPACE_IO void write_csv(const std::filesystem::path&, const space::State<>&);
CURVEBEAM_DETAIL_SPACE_IO void write_vtk(const std::filesystem::path&, const space::State<>&);
CURVEBEAM_DETAIL_SPACE_IO std::vector<space::Point<>> space::read_points<double>(
    std::istream&, const ReadOptions&);

}  // namespace curvebeam

#endif
