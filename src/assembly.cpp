#define CURVEBEAM_DETAIL_INNER_ASSEMBLY template

#include "inner.hpp"
