#pragma once

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>
#include <concepts>
#include <curvebeam/core/list.hpp>

namespace curvebeam::detail {

/// The unknowns of a symmetric pattern, in an order of elimination that fills in little: by
/// approximate minimum degree.
template <std::signed_integral Index>
List<Index> elimination_order(const List<Index>& starts, const List<Index>& rows) {
  const auto size = static_cast<Eigen::Index>(starts.size()) - 1;
  Eigen::SparseMatrix<float, Eigen::ColMajor, Index> graph(size, size);
  graph.resizeNonZeros(starts.back());
  std::copy(starts.begin(), starts.end(), graph.outerIndexPtr());
  std::copy(rows.begin(), rows.end(), graph.innerIndexPtr());
  std::fill_n(graph.valuePtr(), rows.size(), 0.0F);
  typename Eigen::AMDOrdering<Index>::PermutationType order;
  Eigen::AMDOrdering<Index>()(graph.template selfadjointView<Eigen::Lower>(), order);
  List<Index> unknowns(starts.size() - 1);
  std::copy_n(order.indices().data(), size, unknowns.begin());
  return unknowns;
}

#ifdef CURVEBEAM_COMPILED
extern template List<int> elimination_order(const List<int>&, const List<int>&);
#endif

}  // namespace curvebeam::detail
