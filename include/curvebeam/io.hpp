#pragma once

#include <curvebeam/analysis.hpp>
#include <curvebeam/io/compiled.hpp>
#include <curvebeam/io/draw.hpp>
#include <curvebeam/io/draw_modes.hpp>
#include <curvebeam/io/drawing/plot.hpp>
#include <curvebeam/io/export/csv.hpp>
#include <curvebeam/io/export/modes.hpp>
#include <curvebeam/io/export/vtk.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/progress_line.hpp>
#include <curvebeam/io/table/read_points.hpp>
