#define CURVEBEAM_DETAIL_IO template

#include <curvebeam/io/drawing/chart.hpp>
#include <curvebeam/io/drawing/mode_picture.hpp>
#include <curvebeam/io/drawing/plot.hpp>
#include <curvebeam/io/export/mode_files.hpp>
#include <curvebeam/io/export/vtk_files.hpp>
#include <curvebeam/io/table/point_table.hpp>

#include <curvebeam/io/compiled.hpp>
#include "inner.hpp"

void curvebeam::plot(const std::filesystem::path& file, const std::vector<Series>& series,
                     const PlotOptions& options) {
  detail::write_plot(file, series, options);
}
