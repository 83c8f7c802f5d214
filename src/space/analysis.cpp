#define CURVEBEAM_DETAIL_SPACE_ANALYSIS template
#define CURVEBEAM_DETAIL_INNER_SPACE_ANALYSIS template

#include <curvebeam/analysis/tracing/analyse.hpp>
#include <curvebeam/space/results/stress.hpp>
#include <curvebeam/structure/stage/begin_stage.hpp>

#include "inner.hpp"
