#pragma once

#include <curvebeam/core/linkage.hpp>

// As core/linkage.hpp, for what curvebeam::space holds.

#if defined(CURVEBEAM_DOUBLE_ONLY) && defined(CURVEBEAM_COMPILED_SPACE)
#define CURVEBEAM_DETAIL_SPACE_DECLARATIONS_ONLY
#endif
