#define CURVEBEAM_DETAIL_SPACE_IO template
#include <curvebeam/io/space/compiled.hpp>
