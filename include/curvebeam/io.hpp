#pragma once

#include <curvebeam/analysis.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/io/read_points.hpp>
