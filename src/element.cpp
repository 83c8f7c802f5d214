#define CURVEBEAM_DETAIL_SHAPE template
#define CURVEBEAM_DETAIL_ELEMENT template
#include <curvebeam/element.hpp>
