#define CURVEBEAM_DETAIL_SPACE_ANALYSIS template
#include <curvebeam/space/compiled.hpp>
