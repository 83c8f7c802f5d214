#define CURVEBEAM_DETAIL_DYNAMICS template

#include <curvebeam/analysis/results/natural_modes.hpp>
#include <curvebeam/structure/dynamics/mass_feature.hpp>

#include "inner.hpp"
