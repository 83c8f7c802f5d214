#pragma once

#include <curvebeam/analysis/options.hpp>
#include <curvebeam/analysis/path.hpp>
#include <curvebeam/core/linkage.hpp>
#include <curvebeam/structure/structure.hpp>
#include <type_traits>

namespace curvebeam {
namespace detail {

template <Scalar T, Geometry G>
Path<T, G> analyse(const Description<T, G>& description, const TraceOptions<T, G>& options,
                   Analysis analysis);

template <Scalar T, Geometry G>
State<T, G> solve_for(const Description<T, G>& description, const T& load_factor,
                      const SolveOptions<T, G>& options);

}  // namespace detail

/// The state that the structure reaches when it is loaded slowly from rest. At a bifurcation it
/// takes a stable branch; if there is none, or a limit point comes first, it snaps if it may,
/// and else throws `LimitReached`.
template <Scalar T>
State<T> solve(const Structure<T>& structure, const std::type_identity_t<T>& load_factor = T(1),
               const SolveOptions<T>& options = {}) {
  return detail::solve_for(detail::Access::inside(structure), load_factor, options);
}

/// Follows the equilibrium path, stable or not, until one of the options' conditions stops it.
template <Scalar T>
Path<T> trace(const Structure<T>& structure, const TraceOptions<T>& options) {
  return detail::analyse(detail::Access::inside(structure), options, detail::Analysis::trace);
}

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/analysis/tracing/analyse.hpp>
#endif
