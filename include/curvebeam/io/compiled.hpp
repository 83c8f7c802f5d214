#pragma once

#include <curvebeam/io/draw.hpp>
#include <curvebeam/io/export/csv.hpp>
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

namespace curvebeam {

CURVEBEAM_DETAIL_IO void draw<double>(const std::filesystem::path&, const Structure<>&,
                                      const std::vector<State<>>&, const DrawOptions&);
CURVEBEAM_DETAIL_IO void write_csv(const std::filesystem::path&, const Path<>&,
                                   const std::vector<NamedEnd>&);
CURVEBEAM_DETAIL_IO void write_csv(const std::filesystem::path&, const State<>&);
CURVEBEAM_DETAIL_IO void write_vtk(const std::filesystem::path&, const Path<>&);
CURVEBEAM_DETAIL_IO void write_vtk(const std::filesystem::path&, const State<>&);
CURVEBEAM_DETAIL_IO std::vector<Point<>> read_points<double>(std::istream&, const ReadOptions&);
CURVEBEAM_DETAIL_IO std::vector<Point<>> read_points<double>(const std::filesystem::path&,
                                                             const ReadOptions&);

}  // namespace curvebeam

#endif
