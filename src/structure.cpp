#define CURVEBEAM_DETAIL_STRUCTURE template
#include <curvebeam/structure.hpp>
