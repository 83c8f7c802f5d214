#define CURVEBEAM_INSTANCE template
#include "instances.hpp"
