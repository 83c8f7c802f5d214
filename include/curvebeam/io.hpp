#pragma once

#include <curvebeam/analysis.hpp>
#include <curvebeam/io/csv.hpp>
#include <curvebeam/io/draw.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/plot.hpp>
#include <curvebeam/io/progress_line.hpp>
#include <curvebeam/io/read_points.hpp>
#include <curvebeam/io/vtk.hpp>
