#define CURVEBEAM_DETAIL_HISTORY template

#include <curvebeam/structure/history/collocated_pieces.hpp>

#include "inner.hpp"
