#define CURVEBEAM_DETAIL_RODS template

#include <curvebeam/space/compiled.hpp>
