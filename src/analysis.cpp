#define CURVEBEAM_DETAIL_ANALYSIS template
#include <curvebeam/analysis.hpp>
