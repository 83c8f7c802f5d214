#define CURVEBEAM_DETAIL_STRUCTURE template
#define CURVEBEAM_DETAIL_INNER_STRUCTURE template

#include <curvebeam/structure/statics.hpp>

#include "inner.hpp"
