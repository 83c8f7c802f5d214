#define CURVEBEAM_DETAIL_DYNAMICS template
#include <curvebeam/structure.hpp>
