// How Eigen allocates depends on the processor flags. Under a name of its own, none of this file's
// Eigen is merged by the linker with that of a program which has other flags.
#define Eigen curvebeam_eigen  // NOLINT(readability-identifier-naming)

#define CURVEBEAM_DETAIL_LINALG template
#include <curvebeam/linalg/compiled.hpp>
