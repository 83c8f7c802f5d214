#define CURVEBEAM_DETAIL_SPACE_HISTORY template

#include <curvebeam/space/dynamics.hpp>
#include <curvebeam/space/mechanics.hpp>
#include <curvebeam/structure/history/collocated_pieces.hpp>

#include "inner.hpp"
