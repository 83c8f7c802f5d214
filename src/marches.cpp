#define CURVEBEAM_DETAIL_SPAN template

#include <curvebeam/element/span/compiled.hpp>
