#define CURVEBEAM_DETAIL_CONTACT template

#include <curvebeam/structure/contact/statements.hpp>

#include "inner.hpp"
