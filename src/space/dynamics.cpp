#define CURVEBEAM_DETAIL_SPACE_DYNAMICS template

#include <curvebeam/analysis/results/natural_modes.hpp>
#include <curvebeam/space/dynamics.hpp>
#include <curvebeam/space/mechanics.hpp>
#include <curvebeam/structure/dynamics/mass_feature.hpp>

#include "inner.hpp"
