#define CURVEBEAM_DETAIL_SPACE_IO template

#include <curvebeam/io/export/mode_files.hpp>
#include <curvebeam/io/space/pictures.hpp>
#include <curvebeam/io/space/point_table.hpp>

#include <curvebeam/io/space/compiled.hpp>
#include "inner.hpp"
