#define CURVEBEAM_DETAIL_INNER_FRICTION template

#include <curvebeam/structure/contact/collocated_contacts.hpp>

#include "inner.hpp"
