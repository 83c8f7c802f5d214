#define CURVEBEAM_DETAIL_SPACE_CONTACT template

#include <curvebeam/space/contact/statements.hpp>

#include "inner.hpp"
