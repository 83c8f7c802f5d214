// Compiled once for each kind of processor, under the name CURVEBEAM_MODULE.

#include <curvebeam/element/march/lanes.hpp>

#include "common.hpp"

// NB_MODULE would paste the macro's own name.
#define CURVEBEAM_NAMED_MODULE(name) NB_MODULE(name, core)

CURVEBEAM_NAMED_MODULE(CURVEBEAM_MODULE) {
  curvebeam::python::bind_all(core);
  core.attr("lane_count") = curvebeam::lane_count<double>;
}
