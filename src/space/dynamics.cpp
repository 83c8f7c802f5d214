#define CURVEBEAM_DETAIL_SPACE_DYNAMICS template
#include <curvebeam/space/compiled.hpp>
