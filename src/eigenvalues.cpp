#define Eigen curvebeam_eigen  // NOLINT(readability-identifier-naming): as in linalg.cpp

#include <curvebeam/linalg/eigen/lowest.hpp>

namespace curvebeam::detail {

template List<DensePair<double>> dense_eigenpairs(const Rows<double>&, bool, double);
template EigenReport lowest_eigenspace<double>(Pencil&, const EigenRequest&,
                                               const std::function<void(const Eigenspace&)>&);

}  // namespace curvebeam::detail
