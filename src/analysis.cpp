#define CURVEBEAM_DETAIL_ANALYSIS template
#define CURVEBEAM_DETAIL_INNER_ANALYSIS template

#include <curvebeam/analysis/results/answers.hpp>
#include <curvebeam/analysis/tracing/analyse.hpp>
#include <curvebeam/structure/stage/begin_stage.hpp>

#include "inner.hpp"
