#pragma once

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>
#include <concepts>
#include <vector>

namespace curvebeam::detail {

/// The unknowns of a symmetric pattern, in an order of elimination that fills in little: by
/// approximate minimum degree.
template <std::signed_integral Index>
std::vector<Index> elimination_order(const std::vector<Index>& starts,
                                     const std::vector<Index>& rows) {
  const auto size = static_cast<Eigen::Index>(starts.size()) - 1;
  Eigen::SparseMatrix<float, Eigen::ColMajor, Index> graph(size, size);
  graph.resizeNonZeros(starts.back());
  std::copy(starts.begin(), starts.end(), graph.outerIndexPtr());
  std::copy(rows.begin(), rows.end(), graph.innerIndexPtr());
  std::fill_n(graph.valuePtr(), rows.size(), 0.0F);
  typename Eigen::AMDOrdering<Index>::PermutationType order;
  Eigen::AMDOrdering<Index>()(graph.template selfadjointView<Eigen::Lower>(), order);
  return {order.indices().data(), order.indices().data() + size};
}

}  // namespace curvebeam::detail
