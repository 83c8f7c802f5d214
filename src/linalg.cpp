// How Eigen allocates depends on the processor flags. Under a name of its own, none of this file's
// Eigen is merged by the linker with that of a program which has other flags.
#define Eigen curvebeam_eigen  // NOLINT(readability-identifier-naming)

#include <curvebeam/linalg/default_solvers.hpp>
#include <curvebeam/linalg/ordered_ldu.hpp>

namespace curvebeam::detail {

template List<int> elimination_order(const List<int>&, const List<int>&);
template SolverChoice<double> symmetric_solvers<double>();
template SolverChoice<double> unsymmetric_solvers<double>();

}  // namespace curvebeam::detail
