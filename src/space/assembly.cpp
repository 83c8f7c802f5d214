#define CURVEBEAM_DETAIL_INNER_SPACE_ASSEMBLY template

#include "inner.hpp"
