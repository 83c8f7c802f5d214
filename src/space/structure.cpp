#define CURVEBEAM_DETAIL_SPACE_STRUCTURE template
#include <curvebeam/space/compiled.hpp>
