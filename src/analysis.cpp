#define CURVEBEAM_DETAIL_ANALYSIS template
#define CURVEBEAM_DETAIL_INNER_ANALYSIS template

#include <curvebeam/analysis/results/answers.hpp>
#include <curvebeam/analysis/tracing/analyse.hpp>

#include "inner.hpp"
