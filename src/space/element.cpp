#define CURVEBEAM_DETAIL_SPACE_ELEMENT template

#include <curvebeam/element/beam/evaluate.hpp>
#include <curvebeam/space/chart.hpp>

#include <curvebeam/space/compiled.hpp>
