#define CURVEBEAM_DETAIL_CONTACT template
#include <curvebeam/structure.hpp>
