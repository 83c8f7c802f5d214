#define CURVEBEAM_DETAIL_SPACE_STRUCTURE template
#define CURVEBEAM_DETAIL_INNER_SPACE_STRUCTURE template

#include <curvebeam/space/mechanics.hpp>
#include <curvebeam/structure/statics.hpp>

#include "inner.hpp"
